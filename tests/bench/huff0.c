/*
 * A command-line driver for Huff0, the Huffman coder inside zstd, to benchmark against. It gives
 * Huff0 its best case: 128 KiB blocks, four streams, BMI2, no checksum. Only the static libzstd
 * exports these functions; the declarations are those of version 1.5.4.
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

size_t HUF_compress4X_repeat(void *dst, size_t dst_size, const void *src, size_t src_size,
                             unsigned max_symbol, unsigned table_log, void *work, size_t work_size,
                             size_t *table, int *repeat, int flags);
size_t HUF_decompress4X_hufOnly_wksp(uint32_t *table, void *dst, size_t dst_size, const void *src,
                                     size_t src_size, void *work, size_t work_size, int flags);
unsigned HUF_isError(size_t code);

enum { BLOCK = 128 * 1024, TABLE_LOG = 11, MAX_TABLE_LOG = 12, USE_BMI2 = 1 };

/* packed == plain marks a stored block, packed == 1 a run of one byte. */
struct frame {
    uint32_t plain, packed;
};

static unsigned char plain[BLOCK], packed[2 * BLOCK];
static uint64_t work[4096];

static _Noreturn void die(const char *why)
{
    fprintf(stderr, "huff0: %s\n", why);
    exit(1);
}

static size_t get(void *to, size_t size)
{
    size_t done = 0;
    for (ssize_t n = 1; done < size && n > 0; done += (size_t)n) {
        n = read(STDIN_FILENO, (char *)to + done, size - done);
        if (n < 0)
            die("read failed");
    }
    return done;
}

static void put(const void *from, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t n = write(STDOUT_FILENO, (const char *)from + done, size - done);
        if (n < 0)
            die("write failed");
        done += (size_t)n;
    }
}

static void compress(void)
{
    size_t table[258];
    for (size_t size = 0; (size = get(plain, BLOCK)) > 0;) {
        int repeat = 0;
        const size_t n = HUF_compress4X_repeat(packed, sizeof packed, plain, size, 255, TABLE_LOG,
                                               work, sizeof work, table, &repeat, USE_BMI2);
        if (HUF_isError(n))
            die("compression failed");
        const struct frame frame = {(uint32_t)size, (uint32_t)(n ? n : size)};
        put(&frame, sizeof frame);
        put(n ? packed : plain, frame.packed);
    }
}

static void decompress(void)
{
    static uint32_t table[1 + (1 << MAX_TABLE_LOG)] = {MAX_TABLE_LOG * 0x01000001};
    struct frame frame;
    while (get(&frame, sizeof frame) == sizeof frame) {
        if (frame.plain > BLOCK || frame.packed > BLOCK ||
            get(packed, frame.packed) != frame.packed)
            die("damaged input");
        if (frame.packed == frame.plain) {
            put(packed, frame.plain);
            continue;
        }
        if (frame.packed == 1)
            memset(plain, packed[0], frame.plain);
        else if (HUF_isError(HUF_decompress4X_hufOnly_wksp(
                     table, plain, frame.plain, packed, frame.packed, work, sizeof work, USE_BMI2)))
            die("damaged block");
        put(plain, frame.plain);
    }
}

int main(int argc, char **argv)
{
    if (argc == 2 && strcmp(argv[1], "-c") == 0)
        compress();
    else if (argc == 2 && strcmp(argv[1], "-d") == 0)
        decompress();
    else
        die("usage: huff0 -c|-d <input >output");
    return 0;
}
