/* The property tests. Each aborts on the first case that fails, and says which it was. */
#ifndef PROPERTY_PROPERTIES_H
#define PROPERTY_PROPERTIES_H

typedef void property_fn(void);

property_fn huffman_matches_plain, package_merge_matches_brute_force, codewords_match_plain;
property_fn trie_matches_plain, histogram_matches_plain, crc_matches_plain;
property_fn encoder_matches_plain, encoder_stops_at_missing_code, encoder_threads_agree;
property_fn decoder_matches_plain, decoder_reads_noise, decoder_crosses_windows;
property_fn decoder_threads_agree, decoder_takes_uneven_input;
property_fn bit_flips_are_caught, prefixes_are_caught, damage_matches_plain;
property_fn stream_damage_is_caught, streams_come_back_with_threads, samples_cost_little;
property_fn forged_pieces_unpack, arrays_come_back, arrays_pack_alike, decimals_match_plain;
property_fn deep_pieces_stay_in_bounds, numeric_damage_is_caught;
property_fn escapes_come_back, repeats_are_spotted, signal_holds_nest, printed_tables_come_back;
property_fn named_symbols_match_plain;
property_fn string_kernels_match_plain;
property_fn strings_come_back;
property_fn units_match_plain;
property_fn messages_match_plain;

#endif
