load ../../support/common

orders=(lsb msb msb-fill lsb-fill)
example=('header 97 114 98 99 100 256 257 258 / 1 0 1 6' 'text a' 'symbol 256' 'text abracadabra')

# refuses CAUSE LINE...: as the first header in every bit order, and as a later one.
refuses() {
    for order in "${orders[@]}"; do
        fails "$1" huff-unpack --dialect="$order" < <(forge "dialect $order" "${@:2}" 'field 0 0 0')
    done
    fails "$1" huff-unpack < <(forge "${example[@]}" 'symbol 257' "${@:2}" 'field 0 0 0')
}

txt_member() {
    forge "$(full_header)" "text $1" 'symbol 256 258'
}

@test "each bit order is written as an independent writer writes it, and is detected" {
    printf abracadabra >a
    for order in "${orders[@]}"; do
        forge "dialect $order" "${example[@]}" 'symbol 258' >x.huf
        archiver -c - --dialect="$order" a | cmp - x.huf
        same "$(archiver -d -O x.huf)" abracadabra
        same "$(archiver -l -v - < <(cat x.huf) 2>/dev/null | cut -f 1,5)" $'a\t'"$order"
    done
}

@test "large members come back in every dialect" {
    prose 2500000 >a.txt
    all_bytes >b.txt
    for dialect in "${orders[@]}" txt; do
        archiver -c - --dialect="$dialect" a.txt b.txt | archiver -d - -C "$dialect"
        cat "$dialect"/{a,b}.txt | cmp - <(cat a.txt b.txt)
    done
}

@test "--dialect overrides detection, and says what the archive looks like" {
    forge 'dialect msb' "${example[@]}" 'symbol 258' >x.huf
    quietly archiver -t --dialect=msb x.huf
    fails 'not in the lsb dialect; it looks like msb' archiver -t --dialect=lsb x.huf
    fails 'not in the txt dialect' archiver -t --dialect=txt - < <(member a.txt content)
}

@test "txt is written as name, content, FILENAME_END, terminator" {
    printf tt >x.txt
    printf '116 1\n120 2\n46 3\n256 4\n258 4\n' >table
    forge 'header 116 120 46 256 258 / 1 1 1 2' 'text x.txttt' 'symbol 256 258' >expected
    huff-pack --dialect=txt --table table x.txt | cmp - expected
}

@test "txt is read unasked where the lsb name could not be a path" {
    for content in "$(repeated 251 x)" "$(printf 'abc/%.0s' {1..1100})"; do
        quietly huff-unpack - a.txt < <(txt_member "a.txt$content")
        same "$output" "$content"
    done
    forge "$(full_header)" 'text a.txt' 'symbol 0 256 257' "$(full_header)" 'text b.txtshort' \
        'symbol 256 258' >x.huf
    same "$(huff-unpack -l -v x.huf 2>/dev/null | cut -f 1,2,5 | xargs)" 'a.txt 1 txt b.txt 5 txt'
}

@test "where it could be a path with white space, lsb is kept with a warning" {
    txt_member 'a.txthello world' >x.huf
    warns '--dialect=txt' huff-unpack -x x.huf
    [[ -f 'a.txthello world' ]]
    quietly huff-unpack --dialect=txt x.huf a.txt
    same "$output" 'hello world'
}

@test "members read as lsb before txt became certain get a warning" {
    forge "$(full_header)" 'text a.txt.bak' 'symbol 256 257' "$(full_header)" 'text b.txt' \
        'symbol 0 256 258' >x.huf
    warns 'earlier members were read as empty files; try --dialect=txt' huff-unpack -t x.huf
}

@test "our own archives are never mistaken for txt" {
    touch notes.txt.bak "a.txt$(repeated 250 x)"
    echo content >'b.txt and more'
    for name in *; do
        quietly huff-unpack -lq < <(archiver -c - "$name")
        same "${output%%$'\t'*}" "$name"
    done
    fails 'would be read back as txt' archiver -c x.huf -n "a.txt$(repeated 251 x)" notes.txt.bak
}

@test "the txt writer refuses names that would not come back" {
    touch a.c a.txt.txt notes.txt.bak
    for name in *; do
        fails "a name must end at its first .txt, and '$name'" archiver -c x.huf --dialect=txt "$name"
    done
    [[ ! -e x.huf ]]
}

@test "symbols may be unsorted within a length, and --tables shows their true codes" {
    forge 'header 258 98 256 97 / 0 4' 'text a' 'symbol 256' 'text abba' 'symbol 258' >x.huf
    same "$(huff-unpack x.huf)" abba
    same "$(huff-unpack --tables x.huf | rows)" '258:2:00 98:2:01 256:2:10 97:2:11'
}

@test "symbols 384 to 511 stand for the bytes 128 to 255" {
    same "$(forge 'header 384 511 256 258 / 0 4' 'symbol 256 128 255 258' | huff-unpack | hex)" '80 ff'
}

@test "a terminator that is not used needs no code" {
    forge 'header 97 256 257 / 1 2' 'symbol 97 256 97 257' 'header 98 256 258 / 1 2' \
        'symbol 98 256 98 258' >x.huf
    same "$(huff-unpack x.huf)" ab
}

@test "any padding, and then zero bytes or a line end, may follow the end" {
    for order in "${orders[@]}"; do
        forge "dialect $order" "${example[@]}" 'symbol 258' 'pad 1' >x.huf
        for tail in '' '\0' '\n' '\r\n' '\0\0\n'; do
            same "$({ cat x.huf && printf %b "$tail"; } | huff-unpack)" abracadabra
        done
    done
    head -c 999999 /dev/zero | cat x.huf - x.huf | huff-unpack -t
    for tail in x '\0\0x' '\n\n' '\r'; do
        fails 'trailing data after byte 20' huff-unpack < <(cat x.huf && printf %b "$tail")
    done
}

@test "a bad code is refused, with its own cause" {
    refuses 'the code is over-subscribed' 'header 97 256 258 / 3'
    refuses 'the code is incomplete' 'header 97 256 258 / 0 3'
    refuses 'a symbol is repeated' 'header 97 97 256 258 / 0 4'
    refuses 'a symbol is repeated' 'header 128 384 256 258 / 0 4'
    refuses 'a symbol is out of range' 'header 259 97 256 258 / 0 4'
    refuses 'a symbol is out of range' 'header 383 97 256 258 / 0 4'
    refuses 'the counts per length overshoot' 'header 97 256 258 / 1 3'
    refuses 'the counts per length never reach' "header 256 258 / $(repeated 258 0 | sed 's/./& /g')"
    refuses 'the number of symbols is not between' 'field 260'
    refuses 'FILENAME_END has no code' 'header 97 257 258 / 1 2'
    refuses 'neither ONE_MORE_FILE nor ARCHIVE_END' 'header 97 256 / 2'
}

@test "the cause is named even when the bit order has to be guessed" {
    for order in "${orders[@]}"; do
        fails 'the code is incomplete' huff-unpack < <(forge "dialect $order" \
            'header 97 98 99 256 258 / 0 0 5' 'field 0 0 0')
        fails 'a symbol is repeated' huff-unpack < <(forge "dialect $order" \
            "header $(seq 60 120 | xargs) 97 256 258 / 0 0 0 0 0 64")
    done
}

@test "a misplaced service symbol is refused" {
    refuses 'misplaced ARCHIVE_END in a name' "${example[0]}" 'symbol 97 258'
    refuses 'misplaced ONE_MORE_FILE in a name' "${example[0]}" 'symbol 257'
    fails 'misplaced ARCHIVE_END in a txt member' huff-unpack -t \
        < <(forge "$(full_header)" "text a.txt$(repeated 5000 x)" 'symbol 258')
    refuses "misplaced FILENAME_END in a member's content" "${example[@]}" 'symbol 256 258'
}

@test "archives joined with cat read as one, in any dialects, with or without checksums" {
    for dialect in "${orders[@]}" txt; do
        prose 999 >"$dialect.txt"
        archiver -c - --dialect="$dialect" "$dialect.txt"
        archiver -c - --dialect="$dialect" --checksum -n "sum-$dialect.txt" "$dialect.txt"
    done >x.huf
    same "$(huff-unpack -l -v x.huf 2>/dev/null | cut -f5 | uniq | xargs)" "${orders[*]} txt"
    huff-unpack <(cat x.huf) | cmp - <(cat ./*.txt ./*.txt)
}

@test "a joined archive may start with a zero byte, or with a line feed" {
    forge "header $(seq 0 253 | xargs) 256 258 / 0 0 0 0 0 0 0 256" 'symbol 256 97 258' >zero.huf
    forge "header $(seq 97 104 | xargs) 256 258 / 0 0 6 4" 'symbol 256 98 258' >feed.huf
    same "$(head -c 1 zero.huf | hex) $(head -c 1 feed.huf | hex)" '00 0a'
    same "$(cat feed.huf zero.huf feed.huf <(printf '\0\0') zero.huf | huff-unpack)" baba
}
