#include "bench/contestants.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/cpu.h"
#include "stream/huff.h"

#ifdef WITH_BLOSC2
#include <blosc2.h>
#include <blosc2/filters-registry.h>

static blosc2_context *packer, *unpacker;

/* Blosc2 must be told this. A name gives the bits of an element, as in x.f32be, or is known. */
static int record_size(const char *path, size_t call_size)
{
    static const struct {
        const char *name;
        int size;
    } known[] = {{"lidar.las", 34}, {"quotes.npy", 56}, {"stereo.s16", 4}, {".rgb", 3}};
    const char *const name = strrchr(path, '/'), *const type = strrchr(name, '.');
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (strstr(name, known[i].name))
            return known[i].size;
    /* Blosc2 3.3.5 fails the round trip of these twelve channels if the calls cut a record. */
    if (strstr(name, "heart.s16") && call_size % 24 == 0)
        return 24;
    const long bits = type ? strtol(type + strcspn(type, "0123456789"), NULL, 10) : 0;
    return (int)MAX(bits / 8, 1);
}

/*
 * A context keeps the size of its blocks from call to call, and a file's short last call would make
 * them small for good. So each run gets a new context. That allocates in its first call, which ours
 * need not do, so the first call is made once beforehand.
 */
static void prepare_blosc2(const struct contestant *self, const char *path, struct call first)
{
    blosc2_cparams settings = BLOSC2_CPARAMS_DEFAULTS;
    settings.typesize = record_size(path, first.size);
    if (strcmp(self->variant, "zstd") == 0) {
        settings.compcode = BLOSC_ZSTD;
        settings.clevel = 1;
        settings.filters[4] = BLOSC_SHUFFLE;
        /* The single bytes here are a model's weights, which differences only make larger. */
        settings.filters[5] = settings.typesize > 1 ? BLOSC_FILTER_BYTEDELTA : BLOSC_NOFILTER;
        settings.filters_meta[5] = (uint8_t)settings.typesize;
    } else {
        settings.compcode = BLOSC_LZ4;
        settings.clevel = 5;
        settings.filters[5] = BLOSC_BITSHUFFLE;
    }
    if (packer)
        blosc2_free_ctx(packer);
    packer = blosc2_create_cctx(settings);
    self->run(self, first);
}

static int64_t run_blosc2(const struct contestant *self, struct call call)
{
    (void)self;
    const int32_t size = (int32_t)call.size, room = (int32_t)call.room;
    if (call.way == PACK)
        return blosc2_compress_ctx(packer, call.from, size, call.to, room);
    return blosc2_decompress_ctx(unpacker, call.from, size, call.to, room);
}

static void enter_blosc2(struct contestant *list, size_t *count)
{
    blosc2_init();
    unpacker = blosc2_create_dctx(BLOSC2_DPARAMS_DEFAULTS);
    list[(*count)++] = (struct contestant){"Blosc2, bytedelta, zstd 1", "to Blosc2", "zstd",
                                           prepare_blosc2, run_blosc2};
    list[(*count)++] =
        (struct contestant){"Blosc2, bitshuffle, LZ4", "to LZ4", "lz4", prepare_blosc2, run_blosc2};
}
#endif

/* One build of libhuff, with its working memory. */
struct library {
    struct huff *huff;
    int64_t (*pack)(struct huff *, void *, size_t, const void *, size_t, unsigned);
    int64_t (*unpack)(struct huff *, void *, size_t, const void *, size_t);
};

static struct library ours, old;

static int64_t run_libhuff(const struct contestant *self, struct call call)
{
    const struct library *const library = self->variant ? &ours : &old;
    if (call.way == PACK)
        return library->pack(library->huff, call.to, call.room, call.from, call.size, 0);
    return library->unpack(library->huff, call.to, call.room, call.from, call.size);
}

/* The last release has no call to choose its kernels, so it always runs its best. */
static void prepare_libhuff(const struct contestant *self, const char *path, struct call first)
{
    (void)path;
    (void)first;
    cpu_allow(self->variant, &(struct error){0});
}

/* ISO C has no cast from what dlsym returns to a function's address, so the bytes are copied. */
static bool find_function(void *function, void *handle, const char *name)
{
    void *const address = dlsym(handle, name);
    memcpy(function, &address, sizeof address);
    return address;
}

static bool load_old(const char *path, struct error *error)
{
    struct huff *(*new_huff)(void) = NULL;
    void *const handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!handle || !find_function(&new_huff, handle, "huff_new") ||
        !find_function(&old.pack, handle, "huff_pack") ||
        !find_function(&old.unpack, handle, "huff_unpack"))
        return fail(error, NULL, "%s", dlerror());
    old.huff = new_huff();
    return true;
}

bool contestants_enter(struct contestant list[MOST_CONTESTANTS], size_t *count,
                       const char *old_library, const char *level, struct error *error)
{
    static const char *const levels[][2] = {{"avx512", "libhuff, avx512"},
                                            {"avx2", "libhuff, avx2"},
                                            {"portable", "libhuff, portable"}};
    *count = 0;
#ifdef WITH_BLOSC2
    enter_blosc2(list, count);
#else
    puts("skipping Blosc2: install it, and set PKG_CONFIG_PATH to where blosc2.pc is");
#endif
    if (!old_library)
        puts("skipping the last release: run this in a git clone, or set BENCH_OLD_LIBRARY");
    else if (load_old(old_library, error))
        list[(*count)++] = (struct contestant){"libhuff, the last release", "to the release", NULL,
                                               prepare_libhuff, run_libhuff};
    else
        return false;

    if (!cpu_allow(level, error))
        return false;
    ours = (struct library){huff_new(), huff_pack, huff_unpack};
    /* NEON has no level to ask for. It is what runs when none is named. */
    if (!level && !HAVE_X86_KERNELS && HAVE_VECTORS)
        list[(*count)++] =
            (struct contestant){"libhuff, NEON", NULL, "", prepare_libhuff, run_libhuff};
    for (size_t i = 0; i < COUNT_OF(levels); i++)
        if ((!level || strcmp(level, levels[i][0]) == 0) && cpu_allow(levels[i][0], error))
            list[(*count)++] =
                (struct contestant){levels[i][1], NULL, levels[i][0], prepare_libhuff, run_libhuff};
    return true;
}
