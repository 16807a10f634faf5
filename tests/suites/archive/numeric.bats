load ../../support/common

NUMERIC=${HUFF_NUMERIC:-$ROOT/../shared/numeric}
RECORDS=${HUFF_RECORDS:-$ROOT/../shared/records}
CASES=$ROOT/../shared/cases/numeric

# samples COUNT: a wave with some noise, as little-endian numbers of four bytes.
samples() {
    awk -v count="$1" 'BEGIN {
        for (i = 0; i < count; i++) {
            seed = (seed * 75 + 74) % 65537
            for (v = int(2000000000 + 90000000 * sin(i / 300)) + seed % 200; ++k % 5; v = int(v / 256))
                printf "%02x", v % 256
        }
    }' | unhex
}

unhex() {
    printf %b "$(tr -d ' \n' | sed 's/../\\x&/g')"
}

# piece HEX: a stream of that one piece, with a checksum that matches.
piece() {
    unhex <<<"ff ff 48 55 46 4e $1" >piece
    chain piece
}

# at_most PER_MILLE FILE SIZE: with --numeric the file comes back, from that share of SIZE or less.
at_most() {
    huff --numeric <"$2" >x.huf
    huff -d <x.huf | cmp - "$2"
    (($(wc -c <x.huf) * 1000 <= $1 * $3))
}

@test "the example on the format's page unpacks, and its checksum is the real one" {
    sed -n '/^ff ff 48 55 46 4e/,/^\.Ed/p' "$ROOT/man/huff-archive.5" | grep -v Ed | sed 's/   .*//' | unhex >x.huf
    same "$(huff -dc x.huf | hex)" 'e8 03 e9 03 ea 03 eb 03 ec 03 ed 03 ee 03 ed 03'
}

@test "a stream with every kind of column and string, made by another writer, unpacks" {
    [[ -f $CASES/every-kind.huf ]] || skip 'needs the test cases in ../shared/cases'
    for kernel in '' portable; do
        HUFF_KERNEL=$kernel huff -dc "$CASES/every-kind.huf" | cmp - "$CASES/every-kind"
        HUFF_KERNEL=$kernel huff -dc "$CASES/version-3.huf" | cmp - "$CASES/version-3"
    done
}

@test "--numeric finds the width at any offset, alike for any kernel and threads, and -v tells it" {
    samples 40000 >once
    { echo 'a header' && cat once once once once once once once once once; } >a
    run -0 huff -v --numeric a
    contains "$output" 'a: width 4'
    contains "$output" 'a: little-endian, 4 bytes'
    (($(wc -c <a.huf) * 3 < $(huff <a | wc -c) * 2))
    for threads in 1 3; do
        HUFF_KERNEL=portable huff --numeric -j$threads < <(cat a) | cmp - a.huf
        huff -d --numeric -j$threads < <(cat a.huf) | cmp - a
    done
    same "$(huff -l a.huf | cut -f 1-3)" "a"$'\t'"$(wc -c <a)"$'\t'"$(wc -c <a.huf)"
    contains "$(huff -vc --numeric=7 a 2>&1 >/dev/null)" 'a: width 7'
    run -1 grep -q HUFN < <(huff <a)
}

@test "numeric and ordinary streams join, and tar passes the option both ways" {
    samples 999 >a
    { huff --numeric <a && huff <a && huff --numeric </dev/null && huff --numeric <a; } >x.huf
    huff -dc x.huf | cmp - <(cat a a a)
    quietly huff -t x.huf
    tar --version | grep -q GNU || skip 'install GNU tar'
    tar -I 'huff --numeric' -cf a.tar.huf a
    tar -I 'huff --numeric' -xOf a.tar.huf | cmp - a
}

@test "data that is no array grows by at most 0.5%" {
    prose 700000 >text
    head -c 700000 /dev/urandom >noise
    head -c 700000 /dev/zero >zeros
    for file in text noise zeros "$BUILD/huff"; do
        at_most 1005 "$file" "$(huff <"$file" | wc -c)"
    done
}

@test "the public arrays come within a point of the best that the format allows" {
    [[ -f $NUMERIC/README.md ]] || skip 'set HUFF_NUMERIC to the directory of public arrays'
    checked=0
    while IFS='| ' read -r _ name _ _ _ _ _ best _; do
        for skipped in 1 2; do
            tail -c +$skipped "$NUMERIC/$name" >data
            at_most $((${best/./} + 10)) data "$(wc -c <data)"
        done
        checked=$((checked + 1))
    done < <(grep -E '^\| [a-z0-9.]+ \| [0-9]' "$NUMERIC/README.md")
    ((checked > 0))
}

@test "the public records come within a point of their targets, at any offset and with their widths given" {
    [[ -f $RECORDS/README.md ]] || skip 'set HUFF_RECORDS to the directory of public records'
    while read -r name width target; do
        size=$(wc -c <"$RECORDS/$name")
        tail -c +2 "$RECORDS/$name" >data
        at_most $((target + 10)) data "$size"
        at_most $((target + 10)) "$RECORDS/$name" "$size"
        (($(huff --numeric="$width" <"$RECORDS/$name" | wc -c) <= $(wc -c <x.huf) + size / 200))
    done <<-EOF
	lidar.las 34 229
	quotes.npy 56 102
	portrait.rgb 3 515
	tissue.rgb 3 416
	stereo.s16 4 487
	times.s64 8 219
	weights.q8 1 923
	EOF
}

@test "what version 3 adds is found at any offset, and -v says so" {
    while read -r kind per_mille found; do
        arrays "$kind" >whole
        for skipped in 0 1; do
            head -c $((300000 + skipped)) whole | tail -c 300000 >data
            at_most "$per_mille" data 300000
            same "$(head -c 7 x.huf | tail -c 1 | hex)" 03
            contains "$(huff -v --numeric <data 2>&1 >/dev/null)" "$found"
        done
    done <<-EOF
	colours 380 1 byte, records of 3, relative columns
	tone 220 2 bytes, records of 6
	ticks 225 8 bytes, multiples of 250
	seconds 220 8 bytes, multiples of 1000000000
	dates 112 8 bytes, multiples of
	delays 390 2 bytes
	wide 195 2 bytes, records of 25
	EOF
}

@test "a kilobyte of narrow records is cut into columns" {
    awk 'BEGIN {
        for (i = 0; i < 60; i++) {
            seed = (seed * 75 + 74) % 65537
            printf "%02x 000000 %02x 00 %02x 0000 4142 %02x 0000000000", i, seed % 256, seed % 7, i * 3
        }
    }' | unhex >data
    at_most 240 data 1020
}

@test "lines of text that all have one length are packed as records" {
    awk 'BEGIN {
        for (i = 0; i < 2000; i++) {
            seed = (seed * 75 + 74) % 65537
            printf "%-8s= %20d / %-47s", "NAXIS" seed % 9, seed, seed % 3 ? "length of data axis" : "unit"
        }
    }' >data
    at_most 80 data "$(wc -c <data)"
}

@test "lines of one length are not packed as records where plain bytes do better" {
    prose 16000 | paste -d ' ' - - - - |
        awk '{ printf "%-80s", NR % 3 ? "HISTORY " $0 : toupper($1) " = " NR * 7919 }' >data
    for option in --numeric --numeric=1 --numeric=80; do
        (($(huff $option <data | wc -c) <= $(wc -c <data) * 28 / 100))
    done
}

@test "padded text that repeats its words gets a dictionary" {
    prose 60000 | paste -d ' ' - - - - - | awk '{ printf "%-80s", $0 }' >data
    at_most 210 data "$(wc -c <data)"
}

@test "kinds of array that xz is good at come out smaller, and -v says what they are" {
    needs xz
    while read -r kind found; do
        arrays "$kind" >data
        at_most 1000 data "$(xz <data | wc -c)"
        run -0 huff -fv --numeric data
        contains "$output" "$found"
    done <<-EOF
	three 1 byte
	walk little-endian, 8 bytes, 2 decimal places
	counts 4 bytes, a dictionary
	coast big-endian, 4 bytes, rows of 512
	channels 2 bytes, rows of 385
	records 4 bytes, records of 4
	EOF
    arrays sparse >data
    at_most 1000 data "$(xz <data | wc -c)"
    for skipped in 1 2 3 4; do
        arrays consecutive | tail -c +$skipped >data
        at_most 9 data "$(wc -c <data)"
    done
}

@test "arrays at different offsets in one file pack nearly as they do apart" {
    arrays weights >all
    for i in 0 1 2 3 4 5 6 7; do
        tail -c +$((i * 40000 + 1)) all | head -c 40000 && printf 'name%s' $i
    done >model
    at_most 1010 model "$(head -c 320000 all | huff --numeric | wc -c)"
}

# second LENGTH SIZE PLACE REST: a piece of version 2, whose three numbers are each one byte.
second() {
    piece "02 ${1}000000 ${2}000000 ${3}00000000000000 $4"
}

@test "version 2: whatever is out of range is named with its offset" {
    same "$(second 1e 03 00 '01 00 01 00  00 00 61' | huff -d)" aaa
    while IFS='|' read -r fields rest message; do
        # shellcheck disable=SC2086 # three words
        fails "$message" huff -d < <(second $fields "$rest")
        same "$output" ''
    done <<-EOF
	1e 03 05|01 00 01 00  00 00 61|before it: found 5, expected 0 (piece 1, byte 15)
	1e 03 00|03 00 01 00  00 00 61|the size of an element: found 3
	1e 03 00|01 02 01 00  00 00 61|the byte order: found 2
	1e 08 00|08 00 05 00  00 00 61|columns: found 5, expected 1 to 4 (piece 1, byte 25)
	1e 03 00|01 00 01 04  00 00 61|head: found 4, expected 0 to 3
	1e 03 00|01 00 01 00  05 00 61|the kind of a column: found 5, expected 0 to 4 (piece 1, byte 27)
	1e 03 00|01 00 01 00  03 00 61|for this kind of column: found 1
	1e 03 00|01 00 01 00  00 07 61|the kind of a string: found 7
	1e 03 00|01 00 01 00  00 06 61|the bytes that a field needs: found 3
	1f 03 00|01 00 01 00  00 00 61 00|the columns: found 30, expected 31
	21 03 00|01 00 01 00  02 01 0000 00 61|a lag: found 0
	26 02 00|02 00 01 00  04 0000 00 0061 0061 00 0001|an index into a dictionary: found 1, expected 0
	32 04 00|04 00 01 00  03 00 00000000 00 0000 0000 0000 0000 0000 0000 0000 0000|the CRC of decimals
	EOF
}

@test "version 3: what it adds is read, checked, and still damage in version 2" {
    local lengths='000000 02000000 0000000000000000'
    while IFS='|' read -r length rest plain message; do
        same "$(piece "03 $length$lengths $rest" | huff -d)" "$plain"
        fails "$message" huff -d < <(piece "02 $length$lengths $rest")
    done <<-EOF
	23|01 00 02 00  00 0061  05 01 00 0001|ab|the kind of a column: found 5, expected 0 to 4
	24|01 00 01 00  06 30 00 0002 00 060102|ab|the kind of a column: found 6, expected 0 to 4
	20|01 00 01 00  02 00 06c2c4|ab|the number of lags: found 0, expected 1 to 3
	40|01 00 21 00  00 0061 00 0062 $(printf %062d 0)|ab|columns: found 33, expected 1 to 32
	EOF
    while IFS='|' read -r length rest message; do
        fails "$message" huff -d < <(piece "03 $length$lengths $rest")
    done <<-EOF
	20|01 00 01 00  05 01 00 0061|the first column cannot be relative (piece 1, byte 27)
	23|01 00 02 00  00 0061  05 00 00 0001|an earlier column: found 0, expected 1 (piece 1, byte 31)
	23|01 00 02 00  00 0061  05 02 00 0001|an earlier column: found 2, expected 1 (
	25|01 00 02 00  00 0061  05 01 05 01 00 0001|cannot hold another (piece 1, byte 32)
	23|01 00 01 00  06 30 06 0002 00 0001|the kind of a column: found 6, expected 0 to 2
	1e|01 00 01 00  07 0061|the kind of a column: found 7, expected 0 to 6
	1e|02 00 80 00  00 0061|columns: found 128, expected 1 to 127
	1e|01 00 01 03  00 0061|head: found 3, expected 0 to 2
	EOF
}

@test "version 2: an index beyond a dictionary is found at any place, by any kernels" {
    local place indexes
    for place in 0 17 31 32 287 288 299; do
        indexes=$(printf '%0*d%0*d' $((2 * place + 2)) 81 $((600 - 2 * place)) 0)
        for kernel in "${HUFF_KERNEL-}" portable; do
            HUFF_KERNEL=$kernel fails 'found 129, expected 0 to 1 (' huff -t < <(piece \
                "02 51010000 58020000 0000000000000000 02 00 01 00  04 0100 00 0061 0061 00 06 ${indexes:0:600}")
            HUFF_KERNEL=$kernel fails 'found 385, expected 0 to 256 (' huff -t < <(piece \
                "02 53010000 58020000 0000000000000000 02 00 01 00  04 0001 00 0061 0061 00 06 ${indexes:0:600} 0001")
        done
    done
}

@test "version 1: a field out of range, or a body of the wrong size, is named with its offset" {
    same "$(piece '01 02 00 09000000 00 01 05000000 01 00 01000000 0a02020202 7f' | huff -d | hex)" \
        '0a 7f 0c 7f 0e 7f 10 7f 12'
    fails 'the version, which may be a later one: found 4, expected 1 to 3 (piece 1, byte 6)' \
        huff -t < <(piece '04 01 00 01000000 00 00 01000000 61')
    fails 'the width: found 33, expected 1 to 32 (piece 1, byte 7)' \
        huff -t < <(piece '01 21 00 01000000 00 00 01000000 61')
    fails 'shift: found 2' huff -t < <(piece '01 01 02 01000000 00 00 01000000 61')
    fails 'the size: found 1048577' huff -t < <(piece '01 01 00 01001000 01 00 01000000 61')
    fails 'method: found 3, expected 0 to 2 (piece 1, byte 13)' \
        huff -t < <(piece '01 01 00 01000000 03 00 01000000 61')
    fails 'differences: found 3' huff -t < <(piece '01 01 00 01000000 00 03 01000000 61')
    fails "body: found 4294967295" huff -t < <(piece '01 01 00 01000000 02 00 ffffffff 61')
    body=$(printf aa | huff | head -c -21 | hex)
    length=$(printf %02x000000 $(((${#body} + 1) / 3)))
    same "$(piece "01 01 00 02000000 02 00 $length $body" | huff -d)" aa
    fails 'found 2, expected 3 (piece 1, byte 19)' huff -d < <(piece "01 01 00 03000000 02 00 $length $body")
    fails 'expected one of 1 bytes' huff -d < <(piece "01 01 00 01000000 02 00 $length $body")
    same "$output" ''
}

@test "the archivers read a numeric stream as one member, and a width must be from 1 to 255" {
    prose 700000 | tee text | huff --numeric >x.huf
    for way in file pipe; do
        from $way x.huf | cmp - text
        quietly from $way x.huf -x -C $way
        cmp $way/stdin text
        same "$(from $way x.huf -l | cut -f1,2)" $'stdin\t700000'
    done
    fails 'a numeric stream has no code tables' huff-unpack --tables x.huf
    fails 'numeric stream' huff-unpack --explain x.huf
    for width in 0 256 x ''; do misuse '--numeric needs a' huff --numeric=$width; done
    needs file
    contains "$(file -m "$ROOT/man/huff.magic" x.huf)" 'Huffman numeric stream, version 2'
}
