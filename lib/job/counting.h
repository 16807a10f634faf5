/* The work of huff-freq: a frequency table for each input. */
#ifndef JOB_COUNTING_H
#define JOB_COUNTING_H

#include "codec/message/units.h"
#include "job/select/file_list.h"

struct count_request {
    struct file_list files;
    enum unit unit;    /* any but UNIT_BYTE rules out spool, track, preserve and reread */
    const char *spool; /* a directory, or NULL */
    bool private_spool;
    bool owns_output; /* no other process writes to it, so writes can be large */
    bool content_only;
    bool chart;
    bool track;    /* annotate each table, so that huff-pack can tell what has changed */
    bool preserve; /* also note what a catalog needs, and list directories and symlinks */
    bool reread;   /* huff-pack shares standard input, so a file there needs no copy */
};

bool count_inputs(const struct count_request *request, const struct job *job, struct error *error);

#endif
