/*
 * in-memory DIRECTORY... races libhuff against its peers on one thread, and checks every round
 * trip. The files are packed whole, and again in small calls. A figure is the best of several runs,
 * in processor time, and the contestants take turns, so a busy machine disturbs the ratios little.
 *
 *   BENCH_CALLS        the sizes of a call in KiB, where 0 is a whole file (0 16 4)
 *   BENCH_RUNS         runs of each contestant (5)
 *   BENCH_EACH_FILE    if set, there is a table for each file, and not only for the means
 *   BENCH_OLD_LIBRARY  the shared library of the last release
 *   HUFF_KERNEL        races only this level of our kernels, and not each that can run here
 */
#include <errno.h>
#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/compiler.h"
#include "base/escape.h"
#include "bench/contestants.h"

enum { MOST_PLAIN = 8 * 1024 * 1024, MOST_PACKED = 2 * MOST_PLAIN, KIB = 1024 };

static struct contestant contestants[MOST_CONTESTANTS];
static size_t contestant_count;

/* Sums over some files. A rate is in MB/s, and its logarithm is summed, for a geometric mean. */
struct tally {
    unsigned files;
    struct {
        double percent, log_rates[WAYS];
    } of[MOST_CONTESTANTS];
};

/* One contestant's best so far, on one file. */
struct result {
    size_t packed_size;
    double rates[WAYS];
};

static _Noreturn void die(const char *subject, const char *problem)
{
    fprintf(stderr, "in-memory: %s: %s\n", SHOWN(subject), problem);
    exit(1);
}

static const char *setting(const char *name, const char *otherwise)
{
    const char *const value = getenv(name);
    return value && *value ? value : otherwise;
}

static double microseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

static void keep_best(double *best_rate, size_t size, double start)
{
    const double rate = (double)size / (microseconds() - start);
    *best_rate = MAX(*best_rate, rate);
}

/* False if a call fails, or the data does not come back. */
static bool run_once(const struct contestant *who, const char *path, const uint8_t *data,
                     size_t size, size_t call_size, struct result *result)
{
    static uint8_t packed[MOST_PACKED], back[MOST_PLAIN];
    static size_t starts[MOST_PLAIN / KIB + 1];
    who->prepare(who, path, (struct call){PACK, packed, MOST_PACKED, data, MIN(call_size, size)});
    memset(back, 0, size);

    double start = microseconds();
    for (size_t i = 0, at = 0; at < size; i++, at += call_size) {
        const struct call call = {PACK, packed + starts[i], MOST_PACKED - starts[i], data + at,
                                  MIN(call_size, size - at)};
        const int64_t written = who->run(who, call);
        if (written <= 0)
            return false;
        starts[i + 1] = starts[i] + (size_t)written;
        result->packed_size = starts[i + 1];
    }
    keep_best(&result->rates[PACK], size, start);

    start = microseconds();
    for (size_t i = 0, at = 0; at < size; i++, at += call_size) {
        const struct call call = {UNPACK, back + at, MIN(call_size, size - at), packed + starts[i],
                                  starts[i + 1] - starts[i]};
        if (who->run(who, call) != (int64_t)call.room)
            return false;
    }
    keep_best(&result->rates[UNPACK], size, start);
    return memcmp(back, data, size) == 0;
}

/* Only the first MOST_PLAIN bytes of a larger file are raced. */
static size_t load(uint8_t data[MOST_PLAIN], const char *path)
{
    FILE *const file = fopen(path, "rb");
    const size_t size = file ? fread(data, 1, MOST_PLAIN, file) : 0;
    if (!file || ferror(file) || fclose(file) != 0)
        die(path, strerror(errno));
    if (size == 0)
        die(path, "the file is empty");
    return size;
}

static struct tally race_file(const char *path, size_t call_size)
{
    static uint8_t data[MOST_PLAIN];
    const size_t size = load(data, path);
    const long runs = strtol(setting("BENCH_RUNS", "5"), NULL, 10);
    struct result results[MOST_CONTESTANTS] = {{0}};
    for (long run = 0; run < MAX(runs, 1); run++) {
        for (size_t i = 0; i < contestant_count; i++) {
            if (!run_once(&contestants[i], path, data, size, call_size, &results[i]))
                die(contestants[i].name, "a file did not come back");
        }
    }
    struct tally tally = {.files = 1};
    for (size_t i = 0; i < contestant_count; i++) {
        tally.of[i].percent = 100 * (double)results[i].packed_size / (double)size;
        for (size_t way = 0; way < WAYS; way++)
            tally.of[i].log_rates[way] = log(results[i].rates[way]);
    }
    return tally;
}

static void add_tally(struct tally *sum, const struct tally *part)
{
    sum->files += part->files;
    for (size_t i = 0; i < contestant_count; i++) {
        sum->of[i].percent += part->of[i].percent;
        for (size_t way = 0; way < WAYS; way++)
            sum->of[i].log_rates[way] += part->of[i].log_rates[way];
    }
}

static double mean_rate(const struct tally *tally, size_t who, enum way way)
{
    return exp(tally->of[who].log_rates[way] / tally->files);
}

static void print_tally(const char *path, size_t call_size, const struct tally *tally)
{
    const char *const slash = strrchr(path, '/');
    printf("\n%s, ", SHOWN(slash && slash[1] ? slash + 1 : path));
    if (call_size < MOST_PLAIN)
        printf("in calls of %zu KiB\n", call_size / KIB);
    else
        puts("whole");
    printf("%40s %7s %7s", "percent", "pack", "unpack");
    for (size_t peer = 0; peer < contestant_count; peer++)
        if (contestants[peer].ratio_heading)
            printf(" %14s", contestants[peer].ratio_heading);
    for (size_t i = 0; i < contestant_count; i++) {
        const double pack = mean_rate(tally, i, PACK), unpack = mean_rate(tally, i, UNPACK);
        printf("\n  %-30s %7.2f %7.0f %7.0f", contestants[i].name,
               tally->of[i].percent / tally->files, pack, unpack);
        for (size_t peer = 0; peer < contestant_count; peer++)
            if (contestants[peer].ratio_heading)
                printf(" %8.2f %5.2f", pack / mean_rate(tally, peer, PACK),
                       unpack / mean_rate(tally, peer, UNPACK));
    }
    putchar('\n');
    fflush(stdout);
}

static struct tally race_directory(const char *directory, size_t call_size)
{
    char pattern[4096];
    glob_t files;
    snprintf(pattern, sizeof pattern, "%s/*", directory);
    if (glob(pattern, 0, NULL, &files) != 0)
        die(directory, "no files are found there");
    struct tally sum = {0};
    for (size_t i = 0; i < files.gl_pathc; i++) {
        if (strstr(strrchr(files.gl_pathv[i], '/'), "/README"))
            continue;
        const struct tally tally = race_file(files.gl_pathv[i], call_size);
        if (setting("BENCH_EACH_FILE", NULL))
            print_tally(files.gl_pathv[i], call_size, &tally);
        add_tally(&sum, &tally);
    }
    globfree(&files);
    return sum;
}

int main(int argc, char **argv)
{
    struct error error;
    if (!contestants_enter(contestants, &contestant_count, setting("BENCH_OLD_LIBRARY", NULL),
                           setting("HUFF_KERNEL", NULL), &error))
        die("the race cannot start", error.text);
    puts(
        "\nIn memory, sizes are means, and rates are geometric means of the best runs, in MB/s.\n"
        "Each pair of ratios is for packing and for unpacking.");
    for (const char *calls = setting("BENCH_CALLS", "0 16 4"); *calls;) {
        char *end = NULL;
        const unsigned long kib = strtoul(calls, &end, 10);
        if (end == calls || kib > MOST_PLAIN / KIB)
            die("BENCH_CALLS", "each must be a number of KiB, up to 8192");
        calls = end + strspn(end, " ");
        const size_t call_size = kib > 0 ? kib * KIB : MOST_PLAIN;
        struct tally all = {0};
        for (int i = 1; i < argc; i++) {
            const struct tally tally = race_directory(argv[i], call_size);
            print_tally(argv[i], call_size, &tally);
            add_tally(&all, &tally);
        }
        if (argc > 2)
            print_tally("all files", call_size, &all);
    }
    return 0;
}
