load ../../support/common

# Long enough for every stage to start its helpers, and uneven enough to upset their guesses.
make_data() {
    prose 500000 >piece
    { cat piece piece piece piece && repeated 700001 '\377' && gzip <piece && cat piece piece; } >data
}

@test "the archive's bytes do not depend on the number of threads, from a file or a pipe" {
    make_data
    archiver -j1 -c expected.huf --checksum data piece
    for threads in 2 3 8; do
        archiver -j $threads -c - --checksum data piece | cmp - expected.huf
        archiver -j $threads -c - --checksum -n data - piece < <(cat data) | cmp - expected.huf
    done
}

@test "any number of threads restores every member, from a file or a pipe" {
    make_data
    cp data again
    for dialect in lsb msb; do
        archiver -c x.huf --checksum --dialect=$dialect data piece again
        for threads in 1 2 3 8; do
            huff-unpack -j $threads x.huf | cmp - <(cat data piece data)
            huff-unpack -j $threads <(cat x.huf) | cmp - <(cat data piece data)
        done
    done
}

@test "threads encode a pipe under a shared table, and stop at a byte without a code" {
    make_data
    huff-freq data | huff-table >table
    huff-pack -j1 --table table <data >expected.huf
    huff-pack -j4 --table table < <(cat data) | cmp - expected.huf
    huff-freq piece | huff-table >table
    fails "byte 255 '\\xff' has no code" huff-pack -j4 --table table -o x.huf <data
}

@test "threads give one error for an archive cut short" {
    make_data
    archiver -c x.huf data
    head -c $(($(wc -c <x.huf) - 9999)) x.huf >short.huf
    fails 'cut short' huff-unpack -j4 -t short.huf
}

clones() {
    traced clone,clone3 "$@" | awk '/ clone.* = [0-9]|clone.? resumed.* = [0-9]/ { n++ } END { print n + 0 }'
}

@test "small inputs start no helper, and large ones do" {
    needs_strace
    make_data
    archiver -c small.huf piece
    archiver -c large.huf data
    same "$(clones huff-freq -j3 piece) $(clones huff-unpack -j3 small.huf)" '0 0'
    same "$(clones huff-freq -j1 data) $(clones huff-unpack -j1 large.huf)" '0 0'
    (($(clones huff-freq -j3 data) >= 2 && $(clones huff-unpack -j3 large.huf) >= 2))
}

@test "a stream gets helpers by its plain size, not by its number of pieces" {
    needs_strace
    printf a | archiver -c tiny -n '' -
    chain tiny{,,,,,,,,,,,,,,,,,,,,,,,,,,,,,} >stream
    cat stream{,,,,,,,,,} >many
    same "$(huff -dc many | wc -c) $(clones huff -t -j2 many)" '300 0'
    for size in 2000000 9000000; do
        head -c $size /dev/zero | tee $size | huff --numeric >$size.huf
    done
    same "$(clones huff -c -j2 2000000) $(clones huff -t -j2 2000000.huf)" '0 0'
    (($(clones huff -c -j2 9000000) > 0 && $(clones huff -t -j2 9000000.huf) > 0))
}

@test "a write that fails while threads are at work gives one error" {
    prose 500000 >piece
    for _ in {1..20}; do cat piece; done >data
    archiver -c x.huf data
    fails 'File too large' bash -c 'ulimit -f 6000; huff-unpack -j4 x.huf >out'
    fails 'File too large' bash -c 'ulimit -f 3000; archiver -j4 -c y.huf data'
}
