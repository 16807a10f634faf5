# huff-pack --raw and huff-unpack --raw, with named symbols, with tokens, and with no end symbol.
load ../../support/common

# named SYMBOL CODEWORD...: writes a code of version 2 to the file `table`.
named() {
    printf '%s\t%s\n' "$@" | awk 'BEGIN { print "#huff-table 2" }
        { print $1 "\t" length($2) "\t" $2 } END { print "#end" }' >table
}

pack() {
    huff-pack --raw --table table "$@"
}

unpack() {
    huff-unpack --raw --table table "$@"
}

# coded TEXT HEX OPTION...: the text packs to those bytes, which unpack to the text.
coded() {
    printf %s "$1" >text
    pack "${@:3}" text >message
    same "$(hex <message | tr -d ' ')" "$2"
    unpack "${@:3}" message | cmp - text
}

@test "the longest symbol that fits is taken, in either bit order" {
    named a 00 ab 01 abra 10 r 110 '\$' 111
    # abra ab a r, and the end symbol
    coded abraabar c90e
    coded abraabar 9370 --dialect=msb
}

@test "any text comes back in the code that was made for it, through pipes" {
    { prose 300000 && all_bytes && repeated 9000 x && seq 40000 && printf '\320\260\320'; } >text
    for unit in char word line; do
        huff-freq --by=$unit text >counts
        huff-table counts >table
        pack < <(cat text) | tee message | unpack | cmp - text
        # It was cut as it was counted, if it takes just the bits that the counts foretell.
        same "$(wc -c <message | xargs)" "$(awk -F '\t' '/^#/ { next }
            NR == FNR { count["x" $1] = $2; next }
            { bits += count["x" $1] * $2 } END { print int((bits + 7) / 8) }' counts table)"
    done
}

@test "with --complete, text that was not counted comes back too" {
    prose 3000 | huff-freq --by=word | huff-table --complete >table
    { echo theyouare Quixotically && all_bytes; } >text
    pack text | unpack | cmp - text
}

@test "messages with an end symbol follow each other, and are members" {
    named ab 0 c 10 '\$' 11
    printf ababc >one
    touch empty
    pack one empty one -o messages
    same "$(unpack messages)" ababcababc
    same "$(unpack -l messages | cut -f 2 | xargs)" '5 0 5'
    quietly unpack -t messages
    fails 'the symbols have names' unpack --tables messages
}

@test "input that no symbol fits fails with its offset and advice, and leaves no file" {
    named ab 0 c 10 '\$' 11
    { repeated 300000 c && printf 'aba\n'; } >text
    fails "text: no symbol fits at offset 300002, before 'a\\n'; huff-table --complete" \
        pack --keep-going -o message text
    holds . table text
}

@test "symbols that nearly fit everywhere are passed over" {
    named a 0 "$(repeated 4095 a)b" 10 '\$' 11
    { repeated 100000 a && printf b; } >text
    pack text >message
    same "$(wc -c <message | xargs)" $(((100000 - 4095 + 2 + 2 + 7) / 8))
    unpack message | cmp - text
}

@test "a named code is refused for an archive, with advice" {
    echo some words >text
    huff-freq --by=word text | huff-table >table
    fails 'serves --raw --table alone' huff-pack table
    fails 'serves --raw --table alone' huff-pack --raw table
    fails 'serves --raw --table alone' huff-pack --table table text
}

@test "tokens are spelt as in the table, and come back one to a line" {
    named ADD 0 'a\x20b' 10 '\x23' 110 '\$' 111
    coded $'ADD\nADD\n\\x23\na\\x20b\n' ac03 --tokens
    printf ' ADD\t\\x41DD\r\n\n# a\\x20b' | pack --tokens | cmp - message
    same "$(unpack message)" 'ADDADD#a b'
}

@test "tokens in version 1 are numbers, service symbols among them" {
    printf '7 1\n256 2\n257 3\n258 3\n' >table
    coded $'7\n7\n257\n256\n' ac03 --tokens
    fails 'the token 258 at offset 2 is the end symbol' pack --tokens <<<'7 258'
    fails 'the token 8 at offset 0 has no code' pack --tokens <<<8
    fails 'the token a at offset 0 is no number from 0 to 257' pack --tokens <<<a
}

@test "a bad token is named, with its offset" {
    named ADD 0 '\$' 1
    fails 'the token DIV at offset 4 has no code; add a row' pack --tokens <<<'ADD DIV'
    fails 'the token \$ at offset 4 is the end symbol' pack --tokens <<<'ADD \$'
    fails 'at offset 0 has an unknown escape' pack --tokens <<<'\q'
    fails '... at offset 0 is over 4,096 bytes' pack --tokens < <(repeated 400000 x)
    misuse '--tokens needs --raw' huff-pack --tokens --table table
    misuse '--tokens needs --table' huff-pack --tokens --raw
    misuse '--tokens needs --raw' huff-unpack --tokens
}

@test "a message that is cut short or holds no codeword fails, after what was sound" {
    named ab 0 '\$' 10
    fails 'cut short' unpack < <(printf '\0')
    same "$output" abababababababab
    fails 'some bits are no codeword (member 1, byte 0, bit 2)' unpack < <(printf '\014')
    same "$output" abab
}

@test "with no end symbol, the one message is padded with 1 bits, and may be empty" {
    named ab 0 c 10
    coded abc fa
    coded '' ''
    printf '97 1\n98 2\n' >table
    coded ab fa
    coded ab 5f --dialect=msb
    coded '' ''
    quietly unpack -x message
    [[ -f stdin && ! -s stdin ]]
}

@test "with no end symbol, anything but up to seven 1 bits is damage" {
    printf '97 1\n256 2\n98 9\n' >table
    same "$(printf '\376' | unpack)" a
    fails 'no codeword (member 1, byte 1, bit 0)' unpack < <(printf '\0\377')
    fails 'no padding of up to seven 1 bits (member 1, byte 0, bit 5)' unpack < <(printf '\140')
    fails 'found symbol 256 or 257' unpack < <(printf '\372')
    same "$(printf '\372' | unpack --tokens | xargs)" '97 256'
}

@test "with no end symbol, padding that would be read as a symbol is refused" {
    named ab 0 c 10 d 11
    fails 'would be read as d; add a row for the end symbol, \$' pack -o padded < <(printf ccc)
    [[ ! -e padded ]]
    coded cccab 95
    printf '97 1\n98 1\n' >table
    fails "would be read as 'b'; add a row for the end symbol, ARCHIVE_END" pack < <(printf a)
}

@test "with no end symbol, several files are refused" {
    printf aaaaaaab >a
    named a 0 b 1
    fails 'no end symbol, so it cannot part several files' pack a a
    same "$output" ''
    same "$(huff-freq --content-only a | huff-table | huff-pack --raw | hex)" 80
    fails 'no end symbol' huff-pack --raw -o both <(huff-freq --content-only a a | huff-table)
    [[ ! -e both ]]
}

@test "HPACK's examples come out exactly, both ways" {
    local lengths=$ROOT/../shared/cases/codes/hpack.lengths
    [[ -r $lengths ]] || skip 'needs the test cases in ../shared/cases'
    huff-table --recode --columns=length "$lengths" >table
    coded www.example.com f1e3c2e5f23a6ba0ab90f4ff --dialect=msb
    coded no-cache a8eb10649cbf --dialect=msb
    coded custom-key 25a849e95ba97d7f --dialect=msb
    coded 'Mon, 21 Oct 2013 20:13:21 GMT' d07abe941054d444a8200595040b8166e082a62d1bff --dialect=msb
    fails 'symbol 256' unpack --dialect=msb < <(printf '\377\377\377\377')
}

@test "DEFLATE's fixed code comes out exactly, both ways" {
    awk 'BEGIN { for (i = 0; i < 288; i++) print i < 144 ? 8 : i < 256 ? 9 : i < 280 ? 7 : 8 }' |
        huff-table --recode --columns=length >table
    coded $'0\n144\n256\n287\n' 30c800c7 --tokens --dialect=msb
    coded $'0\n144\n256\n287\n' 0c1300e3 --tokens
    coded $'0\n256\n' 0c80 --tokens
}
