# Codes over named symbols, on one core. BENCH_PARTS=symbols runs these races alone.
# shellcheck disable=SC2154 # bench sets work

word_counters() {
    # shellcheck disable=SC2016 # for awk
    entry 'mawk, counting fields' 1 "$work/text" /dev/null \
        mawk '{ for (i = 1; i <= NF; i++) n[$i]++ } END { for (w in n) print w, n[w] }'
    entry 'huff-freq --by=word' 1 "$work/text" /dev/null huff-freq --by=word
}

word_packers() {
    entry 'gzip -1' 1 "$work/text" "$work/text.gz" gzip -1
    entry 'huff-pack --raw' 1 "$work/text" "$work/message" huff-pack --raw --table "$work/words"
}

word_unpackers() {
    entry 'gzip -d' 1 "$work/text.gz" /dev/null gzip -d
    entry 'huff-unpack --raw' 1 "$work/message" /dev/null huff-unpack --raw --table "$work/words"
}

table_makers() {
    entry 'sort -k2,2n' 1 /dev/null /dev/null sort -k2,2n "$work/million"
    entry huff-table 1 /dev/null /dev/null huff-table "$work/million"
}

# A million named symbols in no order, with counts that follow Zipf's law.
make_million() {
    awk 'BEGIN {
        print "#huff-freq 2"
        for (i = 1; i <= 1000000; i++)
            printf "w%x\t%d\n", i * 611953 % 1000003, 1 + 10000000 / (1 + i * 7919 % 1000003)
        print "#end"
    }' >"$1"
}

bench_symbols() {
    # shellcheck disable=SC2034 # for make_text
    local bytes size=${BENCH_SIZE:-200000000}
    make_million "$work/million"
    race 'a million named symbols, code' "$(wc -c <"$work/million")" table_makers

    make_text "$work/text" || return 0
    bytes=$(wc -c <"$work/text")
    if command -v mawk >/dev/null; then
        race 'words, count' "$bytes" word_counters
    else
        missing 'counting words' 'apt-get install mawk' || true
    fi
    huff-freq --by=word "$work/text" | huff-table >"$work/words"
    race 'words, pack' "$bytes" word_packers
    huff-unpack --raw --table "$work/words" "$work/message" | cmp - "$work/text"
    race 'words, unpack' "$bytes" word_unpackers
}
