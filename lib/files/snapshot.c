#include "files/snapshot.h"

#include "base/descriptor.h"

struct snapshot snapshot_begin(const struct stat *file)
{
    const int64_t parts[] = {file->st_size, file->st_mtim.tv_sec, file->st_mtim.tv_nsec,
                             file->st_ctim.tv_sec, file->st_ctim.tv_nsec};
    struct snapshot snapshot = {.identity = file_identity(file)};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        snapshot.stamp = hash_mix(snapshot.stamp + (uint64_t)parts[i]);
    return snapshot;
}

/* Fletcher's two sums, side by side: they see order, and on any processor cost next to nothing. */
static uint64_t add_fingerprint(uint64_t fingerprint, const uint8_t *bytes, size_t size)
{
    enum { WAYS = 8 };
    uint64_t sums[WAYS] = {0};
    uint64_t weighted[WAYS] = {0};
    for (; size >= sizeof sums; size -= sizeof sums, bytes += sizeof sums) {
        UNROLLED
        for (size_t i = 0; i < WAYS; i++) {
            uint64_t word = 0;
            memcpy(&word, bytes + i * sizeof word, sizeof word);
            sums[i] += word;
            weighted[i] += sums[i];
        }
    }
    uint64_t rest[WAYS] = {0};
    memcpy(rest, bytes, size);
    for (size_t i = 0; i < WAYS; i++)
        fingerprint = hash_mix(hash_mix(hash_mix(fingerprint + sums[i]) + weighted[i]) + rest[i]);
    return fingerprint;
}

static bool add(void *context, const struct iovec *spans, size_t count, struct error *error)
{
    (void)error;
    struct snapshot *const snapshot = context;
    for (size_t i = 0; i < count; i++) {
        snapshot->size += spans[i].iov_len;
        snapshot->fingerprint =
            add_fingerprint(snapshot->fingerprint, spans[i].iov_base, spans[i].iov_len);
    }
    return true;
}

struct sink snapshot_sink(struct snapshot *snapshot)
{
    return (struct sink){add, snapshot};
}

bool snapshot_is_current(const struct snapshot *snapshot, const struct stat *file)
{
    const struct snapshot now = snapshot_begin(file);
    return now.identity == snapshot->identity && now.stamp == snapshot->stamp;
}
