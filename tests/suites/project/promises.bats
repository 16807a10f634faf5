# What a release has stored opens in every later one, and the same options write the same bytes.
load ../../support/common

FIXTURES=$ROOT/tests/fixtures

make_inputs() {
    printf abracadabra >a.txt
    { all_bytes && prose 300; } >b.txt
}

# stored NAME: the bytes of a fixture. A line is a number of times, and bytes in hexadecimal.
stored() {
    printf %b "$(awk '!/^#/ { while ($1-- > 0) for (i = 2; i <= NF; i++) printf "\\x%s", $i }' "$FIXTURES/$1.hex")"
}

# kept NAME COMMAND...: the fixture is what the command writes today.
kept() {
    stored "$1" >x.huf
    "${@:2}" | cmp - x.huf
}

@test "the published archive, in each dialect, with and without a checksum" {
    make_inputs
    for dialect in lsb msb msb-fill lsb-fill txt; do
        for checksum in '' --checksum; do
            kept "2f4ea61/$dialect${checksum#-}" archiver -c - --dialect=$dialect $checksum a.txt b.txt
            rm -rf out
            archiver -d x.huf --dialect=$dialect $checksum -C out
            cmp a.txt out/a.txt
            cmp b.txt out/b.txt
        done
    done
    kept 2f4ea61/lsb archiver -c - a.txt b.txt
}

@test "joined archives" {
    make_inputs
    kept 2f4ea61/joined sh -c 'archiver -c - --checksum a.txt && archiver -c - --dialect=msb b.txt'
    same "$(names_in x.huf)" 'a.txt b.txt'
    huff-unpack x.huf | cmp - <(cat a.txt b.txt)
}

@test "both kinds of table, and raw messages" {
    make_inputs
    huff-freq a.txt b.txt | cmp - "$FIXTURES/2f4ea61/counts.txt"
    quietly huff-table "$FIXTURES/2f4ea61/counts.txt"
    same "$output" "$(<"$FIXTURES/2f4ea61/codes.txt")"
    kept 2f4ea61/lsb huff-pack "$FIXTURES/2f4ea61/codes.txt"
    huff-freq a.txt | huff-table >table
    kept 2f4ea61/raw huff-pack --raw --table table a.txt a.txt
    same "$(huff-unpack --raw --table table x.huf)" abracadabraabracadabra
}

@test "a stream" {
    { repeated 32768 a && repeated 32768 b && repeated 200000 c && prose 300; } >data
    stored stream | huff -d | cmp - data
}

@test "a catalog" {
    mkdir d
    printf abracadabra >d/a
    ln d/a d/b
    kept catalog huff-pack -p "$FIXTURES/catalog-tables.txt"
    for way in file pipe; do
        quietly from $way x.huf -x -C $way
        same "$(cd $way && stat -c '%n %a %Y' d d/a && stat -c '%n %Y' d/c)" $'d 750 1766311200\nd/a 600 1766311200\nd/c -2'
        same "$(cat $way/d/c) $(stat -c %h $way/d/b)" 'abracadabra 2'
    done
}
