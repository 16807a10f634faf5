load ../../support/common

@test "Huffman lengths, ties included, match a plain implementation" {
    properties huffman_matches_plain
}

@test "length-limited codes cost what brute force finds" {
    properties package_merge_matches_brute_force
}

@test "canonical codewords of up to 258 bits match a plain implementation" {
    properties codewords_match_plain
}

@test "the trie finds every codeword, and refuses just those that break the prefix rule" {
    properties trie_matches_plain
}

@test "the histogram matches counting one by one" {
    properties histogram_matches_plain
}

@test "CRC-32C matches its check value and a bitwise implementation" {
    properties crc_matches_plain
}

@test "every encoder writes the plain coder's bits, at every size and bit offset" {
    properties encoder_matches_plain
}

@test "every encoder stops exactly at a byte that has no code" {
    properties encoder_stops_at_missing_code
}

@test "encoding with threads writes the plain coder's bits, from files and pipes" {
    properties encoder_threads_agree
}

@test "every decoder reads what the plain coder wrote, ending around every lane boundary" {
    properties decoder_matches_plain
}

@test "every decoder reads random bits as the plain decoder does" {
    properties decoder_reads_noise
}

@test "every decoder crosses the edge of its buffer, also in a stream cut short" {
    properties decoder_crosses_windows
}

@test "decoding with threads is exact, also in streams that never resynchronise" {
    properties decoder_threads_agree
}

@test "every single-bit flip of a checksummed archive fails" {
    properties bit_flips_are_caught
}

@test "every proper prefix of a plain archive fails" {
    properties prefixes_are_caught
}

@test "damaged archives read as the plain reader reads them" {
    properties damage_matches_plain
}

@test "any name escapes to printable text and comes back" {
    properties escapes_come_back
}

@test "repeated names are spotted, with the path that came first" {
    properties repeats_are_spotted
}

@test "every cut and every single-bit flip of a stream fails, after only whole sound pieces" {
    properties stream_damage_is_caught
}

@test "streams of mixed data come back, and are the same with threads" {
    properties streams_come_back_with_threads
}

@test "every decoder takes input whose density is uneven" {
    properties decoder_takes_uneven_input
}

@test "holding signals nests" {
    properties signal_holds_nest
}

@test "codes made from samples stay within 2% of the best, on data built to mislead a sample" {
    properties samples_cost_little
}

@test "numeric pieces that are written by random choices unpack, as the plain decoder reads them" {
    properties forged_pieces_unpack
}

@test "arrays come back for every width, and sizes around each edge, also by the plain decoder" {
    properties arrays_come_back
}

@test "arrays pack to the same bytes with any kernels, and under any rounding mode" {
    properties arrays_pack_alike
}

@test "decimals are rounded as the C library rounds them" {
    properties decimals_match_plain
}

@test "the deepest pieces that the format allows fit in the reader's memory" {
    properties deep_pieces_stay_in_bounds
}

@test "no cut or flipped bit in a numeric piece lets wrong data out" {
    properties numeric_damage_is_caught
}

@test "named symbols are counted, sorted and spelt as a plain implementation does it" {
    properties named_symbols_match_plain
}

@test "the kernels for forks, tables, planes, records and sums match their definitions" {
    properties string_kernels_match_plain
}

@test "strings come back, and are hardly longer than Huffman's code makes them" {
    properties strings_come_back
}

@test "characters, words and lines are counted as a plain cutter counts them" {
    properties units_match_plain
}

@test "raw messages over any symbols pack, unpack and fail as the plain coder's do" {
    properties messages_match_plain
}
