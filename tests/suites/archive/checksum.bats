load ../../support/common

# Two members, with a flipped bit in the second that still decodes.
make_damaged() {
    echo new >a
    repeated 4000 x | sed 's/xxxx/wxyz/g' >b
    archiver -c x.huf "$@" a b
    archiver -c plain.huf a b
    for offset in {500..520}; do
        cp plain.huf trial.huf
        flip trial.huf "$offset"
        if huff-unpack -t trial.huf 2>/dev/null; then break; fi
    done
    flip x.huf "$offset"
    rm plain.huf trial.huf
}

@test "--checksum appends the trailer, and changes nothing before it" {
    printf abracadabra >a
    same "$(archiver -c - --checksum a | hex)" "$(archiver -c - a | hex) \
ff ff 48 55 46 43 52 43 01 14 00 00 00 00 00 00 00 9f 0c e1 f4"
}

@test "-t -v says whether there was a checksum" {
    touch a
    archiver -c with.huf --checksum a
    archiver -c without.huf a
    contains "$(archiver -t -v with.huf 2>&1)" 'with.huf: dialect lsb, checksum verified'
    contains "$(archiver -t -v without.huf 2>&1)" 'without.huf: dialect lsb, no checksum'
    contains "$(cat with.huf without.huf | archiver -t -v - 2>&1)" 'checksum on only 1 of 2 joined'
}

@test "without a checksum, a flipped bit can decode to wrong data unnoticed" {
    make_damaged
    huff-unpack x.huf b >wrong
    run -1 cmp -s wrong b
}

@test "with a checksum, that bit fails every way of reading, from a file or a pipe" {
    make_damaged --checksum
    for action in -t -l -- --tables; do
        fails 'x.huf: damaged: checksum mismatch' huff-unpack $action x.huf
    done
    fails 'checksum mismatch' huff-unpack -x -C out < <(cat x.huf)
    [[ ! -e out ]]
}

@test "a damaged archive in a file replaces no existing file, not even with a good member" {
    make_damaged --checksum
    echo old >a
    fails 'checksum mismatch' archiver -d x.huf
    member c text | cat x.huf - >joined.huf
    fails 'checksum mismatch' archiver -d joined.huf
    flip x.huf $(($(wc -c <x.huf) - 18))
    fails 'trailing data' archiver -d x.huf
    same "$(cat a)" old
}

@test "a sound archive does replace existing files, in every dialect" {
    prose 3000000 >a.txt
    echo new >b.txt
    mkdir out
    for dialect in lsb msb msb-fill lsb-fill txt; do
        archiver -c x.huf --checksum --dialect=$dialect a.txt b.txt
        echo old | tee out/a.txt >out/b.txt
        quietly archiver -d x.huf -C out
        cmp a.txt out/a.txt
        cmp b.txt out/b.txt
        quietly archiver -t - < <(cat x.huf)
    done
}

@test "a trailer that is cut short, or of a later version, fails" {
    touch a
    archiver -c x.huf --checksum a
    size=$(wc -c <x.huf)
    fails 'the checksum trailer is cut short' huff-unpack < <(head -c $((size - 1)) x.huf)
    fails 'trailing data' huff-unpack < <(head -c $((size - 20)) x.huf)
    flip x.huf $((size - 13))
    fails 'of a later version' huff-unpack x.huf
}

@test "an archive of checksummed archives is not mistaken for one" {
    prose 999 >a
    archiver -c inner.huf --checksum a
    archiver -c outer.huf --dialect=msb inner.huf
    huff-unpack outer.huf | cmp - inner.huf
}
