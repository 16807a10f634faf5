load ../../support/common

# The member a, holding abracadabra, as archiver writes it.
header='header 97 114 98 99 100 256 257 258 / 1 0 1 6'
body=('text a' 'symbol 256' 'text abracadabra' 'symbol 258')

notes() {
    forge "$@" >x.huf
    huff-unpack --explain x.huf | sed -n 's/^# note: //p'
}

# explained FOUND PLACE LINE...: --explain says so of that archive.
explained() {
    forge "${@:3}" >x.huf
    fails "$1" huff-unpack --explain x.huf
    contains "${stderr?}" "$2"
    same "$(grep -c '^# ^ WRONG' <<<"$output")" 1
}

# The same, where enough is right to show that it is an archive, so that -t gives the detail too.
wrong() {
    fails "$1" huff-unpack -t <(forge "${@:3}")
    contains "${stderr?}" "$2"
    explained "$@"
}

@test "--explain gives each item its offset, bits, value and meaning" {
    printf abracadabra >a
    archiver -c x.huf --checksum a
    quietly huff-unpack --explain x.huf
    for line in $'0\t000100000\t8\theader: number of symbols' $'18\t010011100\t114\theader: symbol 2 \'r\'' \
        $'108\t011000000\t6\theader: codes of length 4' $'-\t1010\t98\tcodeword of \'b\'' \
        $'117\t0\t97\tname: \'a\'' '# ... 3 more bytes' $'149\t1111\t258\tterminator: ARCHIVE_END' \
        $'153\t0000000\t-\tpadding' $'296\t9f 0c e1 f4\tf4e10c9f\ttrailer'; do
        contains "$output" $'\n'"$line"
    done
    [[ $output != *note:* ]]
    same "$(huff-unpack --explain -v <x.huf | awk -F '\t' '/content:/ { printf "%c", $3 }')" abracadabra
}

@test "--explain follows every dialect, joined archives, streams and catalogs" {
    prose 300000 >a.txt
    for dialect in lsb msb msb-fill lsb-fill txt; do
        archiver -cp - --dialect=$dialect a.txt
    done >x.huf
    { huff <a.txt && printf '\0\0\r\n'; } >>x.huf
    quietly huff-unpack --explain - < <(cat x.huf)
    same "$(grep -c '^# member' <<<"$output") $(grep -c 'trailer: CRC' <<<"$output")" '12 12'
    contains "$output" 'from here the dialect is txt'
    contains "$output" 'filler: 4 bytes'
}

@test "each mistake in a header is told with its field, its value and its place" {
    wrong 'found 300, expected 1 to 259' 'member 2, byte 19, bit 1' "$header" "${body[@]:0:3}" 'symbol 257' 'field 300 0'
    explained 'found 300 as symbol 4 of 8, expected 0 to 258' 'member 1, byte 4, bit 4' 'field 8 97 114 98 300 0 0'
    explained 'found 98 as symbol 4 of 8, expected one not yet' 'byte 4, bit 4' 'field 8 97 114 98 98 0 0'
    fails 'not an archive; if it should be, huff-unpack --explain shows' huff-unpack -t x.huf
    symbols='field 8 97 114 98 99 100 256 257 258'
    wrong 'found 7 codes of length 4, expected at most 6' 'byte 13, bit 4' "$symbols 1 0 1 7 0"
    wrong 'found 3 codes of length 2, expected at most 2' 'byte 11, bit 2' "$symbols 1 3 0 4 0"
    wrong 'found 7 codes of the last length, 4, expected 8' 'byte 13, bit 4' "$symbols 1 0 0 7 0"
    wrong 'found 4 other symbols, expected 256' 'byte 4, bit 4' 'field 4 97 98 257 258 0 4 0'
    wrong 'found the end of the input' 'byte 10, bit 1' "$symbols"
    explained 'as msb' 'byte 13, bit 4' 'dialect msb' "$symbols 1 0 1 7 0"
}

@test "a mistake after the header is marked, after all that came before it" {
    wrong 'expected' 'byte 14, bit 6' "$header" 'text a' 'symbol 258'
    wrong 'FILENAME_END' 'byte 15, bit 3' "$header" 'text a' 'symbol 256' 'text a' 'symbol 256'
    contains "$output" $'content: \'a\'\n123\t1101\t256\tterminator: FILENAME_END\n# ^ WRONG'
    printf abracadabra >a
    archiver -c x.huf --checksum a
    flip x.huf 40
    fails 'checksum mismatch: found f5e10c9f, expected f4e10c9f' huff-unpack --explain x.huf
}

@test "--explain remarks on what archiver -c would write otherwise" {
    same "$(notes "$header" "${body[@]}")" ''
    contains "$(notes 'dialect msb' "$header" "${body[@]}")" 'writes the dialect lsb'
    contains "$(notes "${header/98 99/99 98}" "${body[@]}")" "unsorted: archiver -c puts 'b' before 'c'"
    contains "$(notes 'header 97 98 99 100 114 256 257 258 / 0 0 8' "${body[@]}")" 'not optimal: it takes 45 bits'
    contains "$(notes 'header 97 98 99 100 114 256 257 258 / 1 0 1 6' "${body[@]}")" 'ties broken otherwise'
    contains "$(notes "$(full_header)" 'text d/a' 'symbol 256 258')" 'the name is a path'
    contains "$(notes "$header" "${body[@]}" 'pad 1')" 'padding is not all zeros'
}

@test "--tables prints a sound header's table even when what follows is broken" {
    fails misplaced huff-unpack --tables < <(forge "$header" 'text a' 'symbol 258')
    contains "$(rows <<<"$output")" '97:1:0 114:3:100'
}

@test "an empty member whose name goes on after .txt gets a warning, unless a suffix explains it" {
    printf hello >hi.txt
    warns 'hi.txthello; try --dialect=txt' huff-unpack -l < <(archiver -c - --dialect=txt hi.txt)
    for name in a.txt{,.gz,.1,-20261221,_old,\~,.bak.2,/b}; do
        quietly huff-unpack -l < <(archiver -c - -n "$name" /dev/null)
    done
}

@test "the txt layout is named even where the name has no .txt" {
    forge "$(full_header)" 'text data.binhello' 'symbol 10 256 258' >x.huf
    warns 'data.binhello\n; the txt layout puts FILENAME_END after' huff-unpack -t x.huf
    contains "$(huff-unpack --explain x.huf)" 'note: this name may be a name and content: the txt layout'
    forge "$(full_header)" 'text data.bin' 'symbol 1 0 2 256 258' >x.huf
    run -1 huff-unpack --explain x.huf
    contains "$output" 'the txt layout'
    quietly huff-unpack -t < <(member $'data.bin\t' content)
    quietly huff-unpack -t < <(member $'two\twords' '')
}

@test "--explain tells when each codeword's bits are reversed, and blames no later member" {
    for text in abracadabra abcdr dbarcaarc bbrrccdd; do
        for dialect in lsb msb; do
            explained 'each codeword is reversed' '(member 1, byte 14, bit 5)' "dialect $dialect" \
                "$header" reversed 'text a' 'symbol 256' "text $text" 'symbol 258'
            [[ $output != *'# member 2'* ]]
        done
    done
    forge "$header" reversed "${body[@]:0:3}" 'symbol 257' "$header" "${body[@]}" >x.huf
    fails 'each codeword is reversed' from pipe x.huf --explain
}
