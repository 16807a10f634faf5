load ../../support/common

train() {
    prose 5000 | huff-freq | huff-table --merge "$@" >table
}

@test "codes of every length up to 258 bits go both ways, on every kernel" {
    awk 'BEGIN { for (s = 0; s < 259; s++) print (s + 256) % 259, s < 258 ? s + 1 : 258 }' >table
    for _ in {1..20}; do all_bytes; done >data
    HUFF_KERNEL=portable huff-pack --table table data >expected.huf
    for kernel in portable avx2 avx512; do
        HUFF_KERNEL=$kernel huff-freq </dev/null &>/dev/null || continue # kernels.bats tells of it
        HUFF_KERNEL=$kernel huff-pack --table table data | cmp - expected.huf
        HUFF_KERNEL=$kernel huff-unpack expected.huf | cmp - data
    done
    contains "$(huff-unpack --tables expected.huf)" $'255\t258\t'"$(repeated 258 1)"
}

@test "256 codes of one length go both ways" {
    { seq -f '%g 9' 0 255 && printf '256 2\n257 3\n258 3\n'; } >table
    all_bytes >data
    huff-pack --table table data >x.huf
    forge "header 256 257 258 $(seq 0 255 | xargs) / 0 1 2 0 0 0 0 0 256" 'text data' \
        "symbol 256 $(seq 0 255 | xargs) 258" | cmp - x.huf
    huff-unpack x.huf | cmp - data
}

@test "an edited table is obeyed: its path, its name and its code" {
    printf aab >data
    printf '#file data\n#name b\n97 1\n98 2\n256 3\n258 3\n' | huff-pack >x.huf
    forge 'header 97 98 256 258 / 1 1 2' 'text b' 'symbol 256' 'text aab' 'symbol 258' | cmp - x.huf
}

@test "one table packs any files, and a pipe in one pass with no spool" {
    train --complete
    all_bytes >a
    prose 900000 >b
    prose 900000 | TMPDIR=/nonexistent huff-pack --table table -n piped a - b >x.huf
    same "$(names_in x.huf)" 'a piped b'
    huff-unpack x.huf | cmp - <(cat a b b)
}

@test "members that share a code come back, whatever their lengths" {
    train --complete
    for size in 0 3 700 900 20000 5 300000 40; do prose $size >"f$size"; done
    huff-pack --table table f* | huff-unpack | cmp - <(cat f*)
}

@test "a large member's tables serve the next member only if its code is the same" {
    prose 300000 | tee ab >ba
    tr a-y b-z <ab >other
    huff-freq ab ba other | huff-table | HUFF_KERNEL=portable huff-pack >x.huf
    huff-unpack x.huf | cmp - <(cat ab ba other)
}

@test "an endless pipe flows through" {
    train --complete
    set +o pipefail
    same "$(yes 2>&- | huff-pack --table table | huff-unpack | head -c 3000000 | wc -c | xargs)" 3000000
}

@test "a raw message is the coded content and ARCHIVE_END alone" {
    printf '97 1\n98 2\n258 3\n' >table
    same "$(printf aab | huff-pack --raw --table table | hex)" 34
    same "$(printf aab | huff-pack --raw --table table --dialect=msb | hex)" 2c
    same "$(printf '\064' | huff-unpack --raw --table table)" aab
    same "$(printf '\054\054' | huff-unpack --raw --table table --dialect=msb)" aabaab
    fails 'cut short' huff-unpack --raw --table table < <(printf '\0')
    fails 'some bits are no codeword' huff-unpack --raw --table table < <(printf '\377\377')
}

@test "raw messages of any size come back, one for each operand" {
    train --complete
    touch empty
    prose 2000000 >large
    huff-pack --raw --table table empty large empty table >messages
    huff-unpack --raw --table table messages | cmp - <(cat large table)
}

@test "a byte without a code is named, with a pointer to --complete" {
    train
    echo 'the ~' >the
    fails "the: byte 126 '~' has no code; huff-table --complete" huff-pack --table table -o x the
    touch Z
    fails "Z: byte 90 'Z' of the name has no code; huff-table --complete" \
        huff-pack --table table -o x Z
    holds . Z table the
}

@test "a table that cannot head an archive is refused, with a pointer to --complete" {
    touch a aa
    printf '97 1\n98 1\n' >table
    fails 'cannot head an archive: FILENAME_END has no code; huff-table --complete' \
        huff-pack --table table a
    printf '97 2\n256 2\n258 2\n' >table
    fails 'the code is incomplete; huff-table --complete' huff-pack --table table a
    printf '97 1\n256 2\n258 2\n' >table
    fails 'a: ONE_MORE_FILE has no code; huff-table --complete' huff-pack --table table a aa
}

@test "--table takes one table only" {
    touch a b
    huff-freq a b | huff-table >table
    fails 'table: more than one table; huff-table --merge' huff-pack --table table a
}

@test "data that is gone after counting is never packed as an empty member" {
    echo text | huff-freq | huff-table >table
    fails 'cannot hold both the tables and their data; use huff-freq --spool' huff-pack <table
    mkfifo fifo
    echo text >fifo &
    huff-freq fifo | huff-table >table
    fails 'fifo: cannot be read a second time; use huff-freq --spool' huff-pack table
}

@test "a file that changed is packed as it is now, or refused if a byte has no code" {
    printf abab >a
    huff-freq a | huff-table >table
    printf bbaabbaa >a
    same "$(huff-pack table | huff-unpack)" bbaabbaa
    printf abc >a
    fails "a: file changed since it was counted" huff-pack table -o x.huf
    holds . a table
}

@test "only a directory is stored under a name that ends in a slash" {
    echo text >a
    fails "only a directory's name may end in a slash" archiver -c x.huf -n dir/ a
}

@test "the advice for a code that lacks symbols gives one that packs" {
    printf abacabad >a
    echo a=1 b=2 c=3 d=3 | huff-table --recode >table
    run -1 huff-pack --table table -o x.huf a
    [[ $output =~ huff-table( --[a-z]+)+ ]]
    ${BASH_REMATCH[0]} table >complete
    contains "$(rows <complete)" '97:1:0 98:2:10 '
    huff-pack --table complete -o x.huf a
    huff-unpack x.huf | cmp - a
}
