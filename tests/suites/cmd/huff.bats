load ../../support/common

@test "with no file, or -, huff filters in silence, and takes gzip's levels" {
    prose 700000 >a
    huff <a >packed 2>messages
    for level in -{1..9} --fast --best -k; do huff "$level" - <a | cmp - packed; done
    huff -d <packed 2>>messages | cmp - a
    huff </dev/null | huff -d | cmp - /dev/null
    same "$(cat messages)" ''
}

@test "a result takes its input's mode and time, both ways, and inputs are kept" {
    prose 999 | tee a >b
    chmod 640 a
    chmod 4711 b
    touch -d '1999-01-02 03:04:05.678' a b
    quietly huff a b
    mkdir out && mv ./*.huf out
    quietly huff -d out/a.huf out/b.huf
    for file in a b; do
        cmp $file out/$file
        same "$(stat -c '%a %y' $file out/$file out/$file.huf | uniq | wc -l)" 1
    done
}

@test "a result takes its input's owner where allowed, and its ACL" {
    needs_acls
    echo text >a
    chmod 600 a
    setfacl -m u:nobody:r a
    ((EUID != 0)) || chown 12:34 a
    huff a
    same "$(acl_of a.huf) $(stat -c %u:%g a.huf)" "$(acl_of a) $(stat -c %u:%g a)"
}

@test "what must be skipped gets a message and status 1, and the others go on" {
    mkdir d
    mkfifo fifo
    echo text | tee a b.huf c >c.huf
    fails 'd: is a directory' huff d a
    fails 'fifo: is not a regular file' huff fifo
    fails 'b.huf: already ends in .huf' huff b.huf
    fails 'a: does not end in .huf' huff -d a
    fails 'c.huf: exists; -f replaces it' huff c
    fails 'missing: No such file' huff -f missing c
    fails 'a: is both the input and the output' sh -c 'huff -c a >>a'
    same "$(huff -dc a.huf c.huf | xargs)" 'text text'
    holds . a a.huf b.huf c c.huf d fifo
}

@test "a result appears whole or not at all" {
    prose 900000 >a
    huff -c a | head -c 300000 >b.huf || true
    echo old >b
    fails 'cut short' huff -d -f --rm b.huf
    fails 'File too large' sh -c 'ulimit -f 20; huff --rm a'
    same "$(cat b)" old
    holds . a b b.huf
}

@test "--rm removes an input after its result is synced, and not if it changed" {
    needs_faults
    echo text >a
    fails 'a.huf: I' with_fault fsync huff --rm a
    holds . a
    quietly huff --rm a
    quietly huff -d --rm a.huf
    holds . a
    repeated 3000000 x >a
    fails 'a: changed while it was read; not removed' with_fault scribble huff --rm a
    holds . a a.huf
}

@test "packed data goes to a terminal, or comes from one, only with -f" {
    needs_terminal
    touch a
    run -1 on_terminal 'huff -c a'
    contains "$output" 'will not write packed data to a terminal'
    run -1 on_terminal 'huff -d'
    contains "$output" 'will not read packed data from a terminal'
    on_terminal 'huff -cf a' >/dev/null
}

@test "-t tests, -l lists and -v reports" {
    repeated 8000 x >a
    says 0 'huff: a: 8000 bytes, 1031 packed' huff -v a
    quietly huff -t a.huf
    same "$output$(huff -l a.huf)" $'a\t8000\t1031\t0.129'
}

@test "--numeric takes widths up to 255, and -v tells of multiples and relative columns" {
    arrays walk | tail -c 100000 >a
    for width in 33 254 255; do huff -c --numeric=$width a | huff -d | cmp - a; done
    misuse 'a width from 1 to 255' huff --numeric=256 a
    numbers() {
        printf %b "$(awk 'function put(n) { printf "\\0%03o\\0%03o", n % 256, n / 256 }
            BEGIN { for (i = 0; i < 8000; i++) { '"$1"' } }')"
    }
    numbers 'n = (n + 653 + int(rand() * 5)) % 655; put(100 * n)' >hundreds
    numbers 'n = (n + int(rand() * 999)) % 30000; put(n); put(n + 30000 + int(rand() * 3))' >stereo
    run -0 huff -v --numeric hundreds stereo
    contains "$output" 'stereo: little-endian, 2 bytes, records of 2, relative columns'
    contains "$output" 'hundreds: little-endian, 2 bytes, multiples of 100'
}

@test "any other archive is refused in favour of archiver -d, but for -dcf" {
    echo text >a
    archiver -c named --checksum a
    huff <a | head -c -21 >bare
    huff-freq <a | huff-table >table
    huff-pack --checksum --dialect=msb table <a >msb
    for archive in named bare msb; do
        fails 'archiver -d' huff -dc $archive
        same "$output" ''
        fails 'archiver -d' huff -tf $archive
        same "$(huff -dcf $archive)" text
    done
    fails 'this is a gzip file' huff -d < <(gzip <a)
}

@test "tar -I huff works both ways" {
    tar --version | grep -q GNU || skip 'needs GNU tar: install it as tar'
    mkdir -p d/sub out
    prose 900000 >d/sub/a
    quietly tar -I huff -cf d.tar.huf d
    quietly tar -I huff -xf d.tar.huf -C out
    diff -r d out/d
}

@test "sort compresses its temporary files with huff" {
    sort --help | grep -q compress-program || skip 'needs GNU sort: install coreutils'
    prose 600000 >a
    sort -S 200k --compress-program=huff a | cmp - <(sort a)
}

@test "logrotate compresses with huff, with no options set" {
    PATH=$PATH:/usr/sbin
    needs logrotate
    prose 5000 | tee original >app.log
    printf '%s\n' "$PWD/app.log {" 'rotate 2' compress "compresscmd $BUILD/huff" 'compressext .huf' '}' >conf
    quietly logrotate -f -s state conf
    huff -dc app.log.1.huf | cmp - original
}

@test "GNU parallel packs blocks that join into one input" {
    parallel --version 2>/dev/null | grep -q GNU || skip 'needs GNU parallel: install parallel'
    prose 1500000 >a
    HOME=$PWD parallel --pipe --block 400k --keep-order huff <a >a.huf
    huff -dc a.huf | cmp - a
}
