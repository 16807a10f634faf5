/*
 * Finding the members of a damaged backup. A catalog gives the bit at which each member starts, but
 * once bytes have been lost or repeated, those positions are wrong, and so is the trailer's word on
 * where the backup starts. A survey believes neither. It searches for headers, decodes what follows
 * each, and knows a member by its name, size and CRC, wherever it lies.
 */
#ifndef ARCHIVE_READ_SURVEY_H
#define ARCHIVE_READ_SURVEY_H

#include "archive/map.h"
#include "archive/read/reading.h"
#include "base/hash_table.h"

#define SURVEY_NOT_FOUND UINT64_MAX

/* Starts as all zeros. */
struct survey {
    struct hash_table numbers; /* a member's size, CRC and name -> its index in `findings` */
    struct buffer findings;

    /*
     * The backup's part of the map may begin with other archives, if they have no trailer or have
     * lost it. All of their members start before this bit.
     */
    uint64_t first_bit;
};

struct survey_request {
    const struct source *source;
    const struct reading_style *style;
    struct workers *workers;
    struct catalog *catalog;
    const struct part *backup;
    uint64_t stated_length; /* of the archive, according to its trailer */
    uint64_t earliest;      /* a salvage looks from this offset for members not in the part */
};

/* Damage is no error here. Call survey_free even if this fails. */
bool survey_make(struct survey *survey, const struct survey_request *request, struct error *error);

/* Leaves the survey empty and usable. */
void survey_free(struct survey *survey);

/* The bit at which an undamaged copy of the entry's member starts, or SURVEY_NOT_FOUND. */
uint64_t survey_find(const struct survey *survey, const struct entry *entry);

#endif
