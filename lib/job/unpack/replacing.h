/* The one rule for what a member may do to the target directory. huff-internals(7) has it too. */
#ifndef JOB_UNPACK_REPLACING_H
#define JOB_UNPACK_REPLACING_H

#include "archive/read/reader.h"

enum permission {
    MAY_WRITE,           /* with the mode of the file that it replaces, or of any new file */
    MAY_WRITE_PRIVATELY, /* for its owner alone, until an entry gives it its mode, or for good */
    MAY_NOT_WRITE,
};

/*
 * In every case the file takes its name only after the whole member has been read, and has matched
 * any entry. `may_be_secret` says that a catalog, now lost, may have given it a strict mode.
 *
 * Telling a sound archive from a cut one takes a pass over it. So the assurance may be unknown
 * where it makes no difference: if the name is free, and nothing suggests a lost catalog.
 */
static inline enum permission member_permission(enum assurance assurance, bool name_is_taken,
                                                bool may_be_secret)
{
    switch (assurance) {
    case ASSURED_BY_ENTRY:
        return MAY_WRITE_PRIVATELY;
    case ASSURED_BY_CHECKSUM:
    case ASSURED_BY_DECODING:
        return MAY_WRITE;
    case ASSURED_BY_NOTHING:
    case ASSURANCE_UNKNOWN:
        break;
    }
    return name_is_taken ? MAY_NOT_WRITE : may_be_secret ? MAY_WRITE_PRIVATELY : MAY_WRITE;
}

#endif
