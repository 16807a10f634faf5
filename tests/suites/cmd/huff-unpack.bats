load ../../support/common

make_archive() {
    mkdir -p d/sub
    printf abracadabra >d/a
    prose 5000 >d/sub/b
    touch d/sub2
    archiver -c x.huf -r d
}

@test "contents go to standard output, from a file or a pipe" {
    make_archive
    huff-unpack x.huf | cmp - <(cat d/a d/sub/b)
    huff-unpack <(cat x.huf) | cmp - <(cat d/a d/sub/b)
    huff-unpack <x.huf | cmp - <(cat d/a d/sub/b)
}

@test "-x extracts from a file or a pipe, and -C makes its directory" {
    make_archive
    quietly huff-unpack -x -C one/two/ x.huf
    quietly huff-unpack -x -C piped - < <(cat x.huf)
    diff -r d one/two/d
    diff -r d piped/d
    fails 'x.huf: Not a directory' huff-unpack -x -C x.huf x.huf
}

@test "-l lists name, size, packed size and ratio" {
    repeated 8000 'a' >a
    touch e
    same "$(archiver -c - a e | huff-unpack -l)" $'a\t8000\t1010\t0.126\ne\t0\t9\t-'
}

@test "-t decodes everything and writes nothing" {
    make_archive
    rm -r d
    quietly huff-unpack -t x.huf
    same "$output" ''
    holds . x.huf
}

@test "a member is selected by its name, or by a directory above it" {
    make_archive
    same "$(names_in x.huf d/sub2 d/a d/a)" 'd/a d/sub2'
    same "$(names_in x.huf d/sub) $(names_in x.huf d/sub/)" 'd/sub/b d/sub/b'
    same "$(huff-unpack x.huf d/a)" abracadabra
}

@test "a member that is not there fails the run, after the others are served" {
    make_archive
    fails 'd/su: not in the archive' huff-unpack -x -C out x.huf d/su d/a
    holds out d d/a
}

@test "a member with no name is called stdin" {
    member '' text >x.huf
    same "$(names_in x.huf stdin)" stdin
    huff-unpack -x x.huf
    same "$(cat stdin)" text
}

@test "--tables prints the tables that packed the archive" {
    make_archive
    huff-unpack --tables x.huf >tables
    huff-freq -r d | huff-table | cmp - tables
    huff-pack tables | cmp - x.huf
}

@test "--tables leaves out #end when it fails" {
    make_archive
    fails 'cut short' huff-unpack --tables < <(head -c 99 x.huf)
    [[ $output != *'#end'* ]]
    fails 'not in the archive' huff-unpack --tables x.huf nothing
    [[ $output != *'#end'* ]]
}

@test "an archive that is cut short, empty or not an archive gets one line" {
    make_archive
    for size in 1 9 30 999 $(($(wc -c <x.huf) - 1)); do
        head -c "$size" x.huf >short
        fails 'cut short' huff-unpack -t short
    done
    fails 'standard input: not an archive: it is empty' huff-unpack </dev/null
    fails 'd/sub/b: not an archive' archiver -t d/sub/b
    fails '/dev/zero: not an archive' huff-unpack /dev/zero
    fails 'd: Is a directory' huff-unpack d
    fails 'missing: No such file' archiver -d missing -C out
    [[ ! -e out ]]
}

@test "gzip, zip, xz, zstd and tar files are named as such" {
    prose 999 >a
    fails 'this is a gzip file, not a Huffman archive' huff-unpack < <(gzip <a)
    fails 'this is a tar file' archiver -l - < <(tar cf - a)
    fails 'this is a zip file' huff-unpack < <(printf 'PK\3\4\24\0' && cat a)
    fails 'this is an xz file' huff-unpack < <(printf '\3757zXZ\0' && cat a)
    fails 'this is a zstd file' huff-unpack < <(printf '\50\265\57\375' && cat a)
}

@test "the archive is not read from a terminal, nor appended to itself" {
    make_archive
    fails 'x.huf: is both the archive and the output' sh -c 'huff-unpack x.huf >>x.huf'
    huff-unpack -t x.huf
    needs_terminal
    run -1 on_terminal huff-unpack
    contains "$output" 'will not read an archive from a terminal'
}
