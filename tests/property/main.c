/*
 * properties [NAME...] runs those property tests, or all, on each level of kernels that this
 * machine has, or else on the one in HUFF_KERNEL. The name "kernels" stands for all that use them.
 */
#include <stdio.h>
#include <stdlib.h>

#include "base/cpu.h"
#include "property/properties.h"
#include "property/samples.h"

#define PROPERTY(function, uses_kernels)                                                           \
    {                                                                                              \
#function, function, uses_kernels                                                          \
    }

static const struct property {
    const char *name;
    property_fn *run;
    bool uses_kernels;
} properties[] = {
    PROPERTY(huffman_matches_plain, false),
    PROPERTY(package_merge_matches_brute_force, false),
    PROPERTY(codewords_match_plain, false),
    PROPERTY(trie_matches_plain, false),
    PROPERTY(histogram_matches_plain, true),
    PROPERTY(crc_matches_plain, true),
    PROPERTY(encoder_matches_plain, true),
    PROPERTY(encoder_stops_at_missing_code, true),
    PROPERTY(encoder_threads_agree, true),
    PROPERTY(decoder_matches_plain, true),
    PROPERTY(decoder_reads_noise, true),
    PROPERTY(decoder_crosses_windows, true),
    PROPERTY(decoder_threads_agree, true),
    PROPERTY(decoder_takes_uneven_input, true),
    PROPERTY(bit_flips_are_caught, false),
    PROPERTY(prefixes_are_caught, false),
    PROPERTY(damage_matches_plain, false),
    PROPERTY(stream_damage_is_caught, false),
    PROPERTY(streams_come_back_with_threads, true),
    PROPERTY(samples_cost_little, true),
    PROPERTY(forged_pieces_unpack, true),
    PROPERTY(arrays_come_back, true),
    PROPERTY(arrays_pack_alike, true),
    PROPERTY(decimals_match_plain, true),
    PROPERTY(deep_pieces_stay_in_bounds, false),
    PROPERTY(numeric_damage_is_caught, false),
    PROPERTY(escapes_come_back, false),
    PROPERTY(repeats_are_spotted, false),
    PROPERTY(signal_holds_nest, false),
    PROPERTY(named_symbols_match_plain, false),
    PROPERTY(string_kernels_match_plain, true),
    PROPERTY(strings_come_back, true),
    PROPERTY(units_match_plain, false),
    PROPERTY(messages_match_plain, false),
    PROPERTY(printed_tables_come_back, false),
};

static void run(const struct property *property, uint64_t seed)
{
    static const char *const levels[] = {"", "avx2", "portable"};
    const char *const only = getenv("HUFF_KERNEL");
    unsigned previous = ~0U;
    for (size_t i = 0; i < (property->uses_kernels ? COUNT_OF(levels) : 1); i++) {
        const char *const level = only ? only : levels[i];
        if (!cpu_allow(level, &(struct error){0}))
            continue;
        const unsigned features =
            (unsigned)(cpu_has(CPU_CRC32C) + cpu_has(CPU_VECTORS) + cpu_has(CPU_AVX512));
        if (features == previous)
            continue;
        previous = features;
        printf("%s, %s kernels\n", property->name, *level ? level : "the best");
        fflush(stdout);
        random_seed(seed + i);
        property->run();
    }
    REQUIRE(previous != ~0U);
}

int main(int argc, char **argv)
{
    const char *const seed = getenv("PROPERTY_SEED");
    const bool for_kernels = argc == 2 && strcmp(argv[1], "kernels") == 0;
    int ran = 0;
    for (size_t i = 0; i < COUNT_OF(properties); i++) {
        bool wanted = argc == 1 || (for_kernels && properties[i].uses_kernels);
        for (int j = 1; j < argc; j++)
            wanted = wanted || strcmp(argv[j], properties[i].name) == 0;
        if (wanted)
            run(&properties[i], seed ? strtoull(seed, NULL, 10) : 1);
        ran += wanted;
    }
    if (ran < argc - 1)
        fputs("properties: no such test\n", stderr);
    return ran < argc - 1;
}
