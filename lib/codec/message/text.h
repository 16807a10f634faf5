/* Reading a source as text whose symbols may lie across the ends of reads. */
#ifndef CODEC_MESSAGE_TEXT_H
#define CODEC_MESSAGE_TEXT_H

#include "io/source.h"

/* A stretch of the source. At least SYMBOL_NAME_PADDING readable bytes follow it. */
struct text {
    const char *next;  /* the first byte that has not been taken */
    const char *limit; /* a symbol that starts before this is whole, and so is to be taken now */
    const char *end;
    uint64_t end_offset; /* in the source */
};

static inline uint64_t text_offset(const struct text *text, const char *byte)
{
    return text->end_offset - (uint64_t)(text->end - byte);
}

/* Takes symbols, and leaves `next` at or past the limit. */
typedef bool text_taker(void *context, struct text *text, struct error *error);

/*
 * Hands the whole source to `take`. From any byte before the limit, more than `reach` bytes can be
 * seen, or else all the rest of the source. `reach` is at most 64 KiB. Sets `*size` to the bytes
 * taken. False if reading fails, or if `take` does.
 */
bool text_read(struct source *source, size_t reach, text_taker *take, void *context, uint64_t *size,
               struct error *error);

#endif
