/* arrays KIND writes 1 MiB of one kind of array. It is the same on every machine. */
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "base/hash.h"

enum { SIZE = 1024 * 1024, CHANNELS = 385, ROW = 512 };

static int32_t below(uint32_t limit)
{
    static uint64_t calls;
    return (int32_t)(hash_mix(++calls) % limit);
}

/* Nearly normal, with that standard deviation. */
static int32_t noise(uint32_t deviation)
{
    const uint32_t limit = 2 * deviation + 1;
    int32_t sum = -3 * (int32_t)deviation;
    for (int i = 0; i < 3; i++)
        sum += below(limit);
    return sum;
}

static uint64_t as_float(int32_t number, float divisor)
{
    const union {
        float value;
        uint32_t bits;
    } result = {(float)number / divisor};
    return result.bits;
}

static uint64_t sparse(int32_t i)
{
    (void)i;
    return below(100) == 0 ? 1 + (uint64_t)below(2) : 0;
}

static uint64_t three(int32_t i)
{
    (void)i;
    const int32_t percent = below(100);
    return (uint64_t)(percent >= 93) + (percent >= 98);
}

static uint64_t as_double(double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static uint64_t walk(int32_t i)
{
    static int32_t hundredths;
    hundredths = i == 0 ? 2000 : hundredths + noise(5);
    return as_double(hundredths / 100.0);
}

static uint64_t counts(int32_t i)
{
    (void)i;
    return as_float(200 + noise(14), 0.729F);
}

static uint64_t coast(int32_t i)
{
    const int32_t x = i % ROW, y = i / ROW;
    return x < 100 + y * (ROW - y) / 700 ? 0x7fc00000
                                         : as_float(x * x * (ROW - x) / 7 + x * y * 9, 77777);
}

static uint64_t channels(int32_t i)
{
    static int32_t levels[CHANNELS];
    return (uint64_t)(levels[i % CHANNELS] += noise(i < CHANNELS ? 1000 : 6));
}

static uint64_t records(int32_t i)
{
    static int32_t fields[4] = {3000000, -50000, 777, 0};
    fields[3] = below(100);
    return as_float(fields[i % 4] += noise(30), i % 4 == 3 ? 100 : 1237);
}

static uint64_t weights(int32_t i)
{
    (void)i;
    return as_float(noise(3000000), 7.7e7F);
}

static uint64_t consecutive(int32_t i)
{
    return (uint64_t)i;
}

/* Red, green and blue, which rise and fall together. */
static uint64_t colours(int32_t i)
{
    static int32_t value;
    value += i % 3 == 0 ? noise(9) - 42 : 20 + below(3);
    return (uint64_t)value;
}

/* Six channels of one sound, which nearly repeats itself every 100 samples. */
static uint64_t tone(int32_t i)
{
    static int32_t wave[100], common;
    const int32_t channel = i % 6, time = i / 6 % 100;
    if (i < 600 && channel == 0)
        wave[time] = (time < 50 ? time : 100 - time) * 5 + noise(5);
    common = channel == 0 ? noise(5) : common;
    const int32_t sample = (wave[time] + common) * (2 + channel * channel % 5) / 2 + below(2);
    return (uint64_t)sample;
}

/* Times in nanoseconds, from a clock that mostly counts in steps of 250. */
static uint64_t ticks(int32_t i)
{
    static uint64_t time;
    time = i == 0 ? UINT64_C(1700000000000000000) : time;
    time += 250 * (uint64_t)below(3000);
    time += below(12) == 0 ? (uint64_t)below(250) : 0;
    return time;
}

/* Times in nanoseconds that are mostly whole seconds. */
static uint64_t seconds(int32_t i)
{
    static uint64_t whole;
    whole = (i == 0 ? 1700000000 : whole) + (uint64_t)below(100);
    return whole * 1000000000 + (below(8) == 0 ? (uint64_t)below(1000000000) : 0);
}

/* Times in milliseconds, as floats, from a clock that counts seconds. */
static uint64_t dates(int32_t i)
{
    static int32_t whole;
    whole = (i == 0 ? 1700000000 : whole) + below(100);
    return as_double(whole * 1000.0);
}

static uint64_t delays(int32_t i)
{
    (void)i;
    return (uint64_t)noise(15);
}

/* Records of 25 fields, which are constants, walks of several speeds, and small noise. */
static uint64_t wide(int32_t i)
{
    static int32_t fields[25];
    const int32_t field = i % 25;
    if (i < 25)
        fields[field] = below(60000);
    if (field % 3 == 1)
        fields[field] += noise((uint32_t)field * 3);
    return (uint64_t)(field % 3 == 2 ? fields[field] + below(4) : fields[field]);
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        uint64_t (*element)(int32_t i);
        int size;
        bool is_big_endian;
    } kinds[] = {
        {"sparse", sparse, 2, false},
        {"three", three, 1, false},
        {"walk", walk, 8, false},
        {"counts", counts, 4, false},
        {"coast", coast, 4, true},
        {"channels", channels, 2, false},
        {"records", records, 4, false},
        {"weights", weights, 4, false},
        {"consecutive", consecutive, 4, false},
        {"colours", colours, 1, false},
        {"tone", tone, 2, false},
        {"ticks", ticks, 8, false},
        {"seconds", seconds, 8, false},
        {"dates", dates, 8, false},
        {"delays", delays, 2, false},
        {"wide", wide, 2, false},
    };
    for (size_t k = 0; argc == 2 && k < COUNT_OF(kinds); k++) {
        if (strcmp(argv[1], kinds[k].name) != 0)
            continue;
        const int size = kinds[k].size;
        for (int32_t i = 0; i < SIZE / size; i++) {
            const uint64_t element = kinds[k].element(i);
            for (int byte = 0; byte < size; byte++)
                putchar(
                    (uint8_t)(element >> 8 * (kinds[k].is_big_endian ? size - 1 - byte : byte)));
        }
        return fflush(stdout) != 0;
    }
    fputs("usage: arrays KIND\n", stderr);
    return 2;
}
