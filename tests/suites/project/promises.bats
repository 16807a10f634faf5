# What a release has stored opens in every later one, and the same options write the same bytes.
load ../../support/common

FIXTURES=$ROOT/tests/fixtures

make_inputs() {
    printf abracadabra >a.txt
    { all_bytes && prose 300; } >b.txt
}

# Constant planes, a slow rise of 16-bit numbers, and floats: they need every method and step.
numbers() {
    yes abc | head -c 262144
    printf %b "$(awk 'BEGIN {
        for (i = 0; i < 600; i++) printf "\\0%03o\\0%03o", int(i * i / 7) % 256, int(i * i / 1792)
    }')"
}

floats() {
    printf %b "$(awk 'BEGIN {
        for (i = 0; i < 800; i++) {
            seed = (seed * 75 + 74) % 65537
            value = seed % 2 * 32768 + (126 + seed % 3) * 128 + int(seed / 6) % 128
            printf "\\0%03o\\0%03o", value % 256, int(value / 256)
        }
    }')"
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

@test "tables of version 2, and raw messages of words" {
    printf '# 10 apples,\t9 pears\n\\ caf\303\251 \377\000 10 apples\n' >words.txt
    codes=$FIXTURES/e94b719/named-codes.txt
    huff-freq --by=word words.txt | cmp - "$FIXTURES/e94b719/named-counts.txt"
    huff-table "$FIXTURES/e94b719/named-counts.txt" | cmp - "$codes"
    kept e94b719/named-raw huff-pack --raw --table "$codes" words.txt words.txt
    huff-unpack --raw --table "$codes" x.huf | cmp - <(cat words.txt words.txt)
}

@test "a stream of several pieces" {
    { repeated 32768 a && repeated 32768 b && repeated 200000 c && prose 300; } >data
    stored bcdcb34/stream | huff -d | cmp - data
}

@test "a catalog" {
    mkdir d
    printf abracadabra >d/a
    ln d/a d/b
    kept bcdcb34/catalog huff-pack -p "$FIXTURES/bcdcb34/catalog-tables.txt"
    for way in file pipe; do
        quietly from $way x.huf -x -C $way
        same "$(cd $way && stat -c '%n %a %Y' d d/a && stat -c '%n %Y' d/c)" $'d 750 1766311200\nd/a 600 1766311200\nd/c -2'
        same "$(cat $way/d/c) $(stat -c %h $way/d/b)" 'abracadabra 2'
    done
}

@test "a numeric stream" {
    stored 3cfe701/numeric | huff -d | cmp - <(numbers && floats)
}

@test "numeric streams of version 2, with every kind of column" {
    while read -r kind start size; do
        arrays "$kind" >whole
        head -c $((start + size)) whole | tail -c "$size"
    done >expected <<-EOF
	three 0 900
	weights 0 1200
	coast 1999 1500
	walk 1 1500
	counts 0 2400
	records 0 1200
	consecutive 0 600000
	sparse 0 9000
	EOF
    stored 613f3f3/numeric >x.huf
    huff -dc x.huf | cmp - expected
    HUFF_KERNEL=portable huff -dc x.huf | cmp - expected
    huff -d --range=300K,99 x.huf | cmp - <(head -c 307299 expected | tail -c 99)
}

@test "numeric streams of version 3, with every new kind of column" {
    while read -r kind start size; do
        arrays "$kind" >whole
        head -c $((start + size)) whole | tail -c "$size"
    done >expected <<-EOF
	colours 1 1500
	ticks 0 3200
	delays 0 1200
	wide 0 9000
	EOF
    stored da61aaf/numeric >x.huf
    huff -dc x.huf | cmp - expected
    HUFF_KERNEL=portable huff -dc x.huf | cmp - expected
}

@test "a catalog with extended attributes" {
    stored 9e7f83e/xattrs >x.huf
    same "$(huff-unpack x.huf)" abracadabra
    needs_xattrs
    for way in file pipe; do
        quietly from $way x.huf -xp --xattrs -C $way
        same "$(cd $way && getfattr -d -e hex d d/a | xargs)" \
            '# file: d user.kind=0x646972 # file: d/a user.colour=0x726564 user.raw=0x00ff'
    done
}
