/*
 * in-memory FILE... races libhuff against Blosc2 on one thread, and checks every round trip. Blosc2
 * is told the size of an element, which is taken from the bits in the file's name, as in x.f32be.
 */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/compiler.h"
#include "base/escape.h"
#include "stream/huff.h"

#ifdef WITH_BLOSC2
#include <blosc2.h>
#include <blosc2/filters-registry.h>
#endif

enum { MOST = 8 * 1024 * 1024, ROOM = 2 * MOST, SMALL = 64 * 1024, RUNS = 15 };

struct call {
    bool unpacks;
    uint8_t *to;
    const uint8_t *from;
    size_t room, size;
};

static struct huff *huff;

static int64_t by_huff(size_t setting, struct call call)
{
    (void)setting;
    return call.unpacks ? huff_unpack(huff, call.to, call.room, call.from, call.size)
                        : huff_pack(huff, call.to, call.room, call.from, call.size, 0);
}

#ifdef WITH_BLOSC2
static blosc2_context *packers[2], *unpacker;

static void prepare_peers(int element_size)
{
    if (!unpacker) {
        blosc2_init();
        unpacker = blosc2_create_dctx(BLOSC2_DPARAMS_DEFAULTS);
    }
    for (size_t i = 0; i < 2; i++) {
        blosc2_cparams settings = BLOSC2_CPARAMS_DEFAULTS;
        settings.typesize = element_size;
        settings.compcode = i == 0 ? BLOSC_ZSTD : BLOSC_LZ4;
        settings.clevel = i == 0 ? 1 : 5;
        settings.filters[4] = i == 0 ? BLOSC_SHUFFLE : BLOSC_NOFILTER;
        settings.filters[5] = i == 0 ? BLOSC_FILTER_BYTEDELTA : BLOSC_BITSHUFFLE;
        settings.filters_meta[5] = i == 0 ? (uint8_t)element_size : 0;
        if (packers[i])
            blosc2_free_ctx(packers[i]);
        packers[i] = blosc2_create_cctx(settings);
    }
}

static int64_t by_blosc2(size_t setting, struct call call)
{
    const int32_t size = (int32_t)call.size, room = (int32_t)call.room;
    return call.unpacks ? blosc2_decompress_ctx(unpacker, call.from, size, call.to, room)
                        : blosc2_compress_ctx(packers[setting], call.from, size, call.to, room);
}
#else
static void prepare_peers(int element_size)
{
    (void)element_size;
}
#endif

static const struct contestant {
    const char *name;
    int64_t (*run)(size_t setting, struct call call);
    size_t setting, chunk;
} contestants[] = {
    {"libhuff", by_huff, 0, MOST},
    {"libhuff, 64 KiB at a time", by_huff, 0, SMALL},
#ifdef WITH_BLOSC2
    {"Blosc2, shuffle, bytedelta, zstd 1", by_blosc2, 0, MOST},
    {"Blosc2, bitshuffle, LZ4", by_blosc2, 1, MOST},
#endif
};

struct result {
    double percent, rates[2]; /* in MB/s, to pack and to unpack */
};

static double microseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

/* Keeps the best rates so far. False if the data does not come back. */
static bool run_once(const struct contestant *who, const uint8_t *data, size_t size,
                     struct result *result)
{
    static uint8_t packed[ROOM], back[MOST];
    size_t ends[MOST / SMALL + 1] = {0};
    memset(back, 0, size);
    for (int unpacks = 0; unpacks < 2; unpacks++) {
        const double start = microseconds();
        for (size_t i = 0, at = 0; at < size; i++, at += who->chunk) {
            const size_t plain = MIN(who->chunk, size - at);
            const int64_t got = who->run(
                who->setting,
                unpacks
                    ? (struct call){true, back + at, packed + ends[i], plain, ends[i + 1] - ends[i]}
                    : (struct call){false, packed + ends[i], data + at, ROOM - ends[i], plain});
            if (got <= 0)
                return false;
            ends[i + 1] = unpacks ? ends[i + 1] : ends[i] + (size_t)got;
            result->percent = 100 * (double)ends[i + 1] / (double)size;
        }
        const double rate = (double)size / (microseconds() - start);
        result->rates[unpacks] = MAX(result->rates[unpacks], rate);
    }
    return memcmp(back, data, size) == 0;
}

static bool race(const char *path, struct result results[COUNT_OF(contestants)])
{
    static uint8_t data[MOST];
    FILE *const file = fopen(path, "rb");
    const size_t size = file ? fread(data, 1, sizeof data, file) : 0;
    const char *const type = strrchr(path, '.');
    if (!file || fclose(file) != 0 || size == 0 || !type)
        return false;
    const long bits = strtol(type + strcspn(type, "0123456789"), NULL, 10);
    prepare_peers((int)MAX(bits / 8, 1));
    for (size_t run = 0; run < RUNS * COUNT_OF(contestants); run++)
        if (!run_once(&contestants[run % COUNT_OF(contestants)], data, size,
                      &results[run % COUNT_OF(contestants)]))
            return false;
    return true;
}

static void print(const char *title, const struct result results[COUNT_OF(contestants)])
{
    printf("\n%-38s %9s %9s %9s\n", title, "percent", "pack", "unpack");
    for (size_t i = 0; i < COUNT_OF(contestants); i++)
        printf("  %-36s %9.1f %9.0f %9.0f\n", contestants[i].name, results[i].percent,
               results[i].rates[0], results[i].rates[1]);
}

int main(int argc, char **argv)
{
    struct result means[COUNT_OF(contestants)];
    for (size_t i = 0; i < COUNT_OF(contestants); i++)
        means[i] = (struct result){0, {1, 1}};
    if (COUNT_OF(contestants) == 2)
        puts("skipping Blosc2: pkg-config does not know blosc2");
    huff = huff_new();
    for (int file = 1; file < argc; file++) {
        struct result results[COUNT_OF(contestants)] = {{0}};
        if (!race(argv[file], results)) {
            fprintf(stderr, "in-memory: file %d cannot be read, or did not come back\n", file);
            return 1;
        }
        const char *const slash = strrchr(argv[file], '/');
        print(SHOWN(slash ? slash + 1 : argv[file]), results);
        for (size_t i = 0; i < COUNT_OF(contestants); i++) {
            means[i].percent += results[i].percent / (argc - 1);
            for (size_t way = 0; way < 2; way++)
                means[i].rates[way] *= pow(results[i].rates[way], 1.0 / (argc - 1));
        }
    }
    print("mean size, and geometric mean MB/s", means);
    return 0;
}
