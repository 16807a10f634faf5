load ../../support/common

@test "files come back from an archive, in silence" {
    cp "$ROOT/README.md" "$ROOT/Makefile" .
    quietly archiver -c demo.huf README.md Makefile
    quietly archiver -d demo.huf -C some/dir
    holds some/dir Makefile README.md
    cmp README.md some/dir/README.md
    cmp Makefile some/dir/Makefile
}

@test "the long options do the same, and extraction defaults to the current directory" {
    prose 999 >a
    archiver --compress a.huf a
    mv a original
    archiver --decompress a.huf
    cmp a original
}

@test "archiver writes the bytes that the three filters write" {
    prose 300000 >a
    all_bytes >b
    huff-freq a b | huff-table | huff-pack >piped.huf
    archiver -c - a b | cmp - piped.huf
}

@test "the worked example comes out bit for bit" {
    printf abracadabra >a
    same "$(archiver -c - a | hex)" '08 c2 c8 11 33 86 0c c0 80 02 03 00 08 60 c0 aa 68 a3 e2 01'
    same "$(archiver -c - --dialect=msb a | hex)" \
        '04 18 4e 46 23 19 92 01 01 81 00 40 00 10 33 55 16 c5 47 80'
}

@test "empty files in any position, one repeated byte and all 256 bytes come back" {
    mkdir in
    touch in/{a,c,d,f}
    repeated 100000 x >in/b
    all_bytes >in/e
    archiver -c x.huf in/*
    archiver -d x.huf -C out
    diff -r in out
}

@test "any name comes back, in any locale" {
    mkdir in
    for name in 'a b' $'tab\t' $'new\nline' -dash - é漢 $'\xff\xfe' ' edge ' 'back\n' '#end' \
        $'cr\r' 'a,b;;' '"q"' "\$(touch hacked)" '%s%n' "$(repeated 255 n)"; do
        printf %s "$name" >"in/$name"
    done
    for locale in C C.UTF-8; do
        (cd in && LC_ALL=$locale archiver -c ../x.huf ./* && LC_ALL=$locale archiver -c ../r.huf -r .)
        for archive in x r; do
            LC_ALL=$locale archiver -d $archive.huf -C $archive-$locale
            diff -r in $archive-$locale
        done
    done
}

@test "-- ends the options, for files, archives and members" {
    echo text >-x
    archiver -c -- -a.huf -x
    same "$(archiver -d -O -- -a.huf -x)" text
}

@test "a file is stored under the last component of its path" {
    mkdir -p d/e
    touch d/e/f
    same "$(archiver -c - "$PWD/d/e/f" | names_in)" f
}

@test "-r stores paths from the directory's own name down, in bytewise order" {
    mkdir -p top/d/{a,empty}
    touch top/d/{B,a.c,a/x,a0}
    expected='d/B d/a.c d/a/x d/a0 d/empty/'
    same "$(archiver -c - -r top/d | names_in)" "$expected"
    same "$(archiver -c - -r top/d// | names_in)" "$expected"
    same "$(cd top && archiver -c - -r . | names_in)" "$expected"
    same "$(cd top/d && archiver -c - -r .. | names_in)" "$expected"
    archiver -c - -r top | archiver -d - -C out
    diff -r top out/top
}

@test "-T takes names by line, and with -0 by NUL, after the operands" {
    touch a b ./- $'c\nd'
    printf 'b\n\n-' >list
    same "$(archiver -c - -T list a | names_in)" 'a b -'
    same "$(printf 'c\nd\0a\0' | archiver -c - -0 -T - | names_in)" 'c\nd a'
    printf 'a\0b\0' >list
    fails 'list:1: a NUL byte; give -0' archiver -c x.huf -T list
}

@test "a list saved on Windows works, but a file's real name wins" {
    touch a b $'c\r' c
    printf '\357\273\277a\r\nb\r\nc\r\n' >list
    same "$(archiver -c - -T list | names_in)" 'a b c\r'
}

@test "standard input is stored as stdin, or as -n says" {
    touch a
    same "$(echo x | archiver -c - a - | names_in)" 'a stdin'
    same "$(echo x | archiver -c - -n log a - | names_in)" 'a log'
    same "$(archiver -c - -n other a | names_in)" other
}

@test "pipes, FIFOs and process substitutions are spooled, and the spool is removed" {
    prose 700000 >a
    mkfifo fifo
    cat a >fifo &
    prose 50 | archiver -c x.huf fifo <(cat a) -
    archiver -d -O x.huf | cmp - <(cat a a && prose 50)
    holds "$TMPDIR"
}

@test "standard input from a file is taken from where it stands, by any name" {
    printf 'first\nsecond\n' >a
    same "$({ read -r && archiver -c - -; } <a | archiver -d -O -)" second
    echo piped | archiver -c x.huf /dev/stdin
    same "$(archiver -d -O x.huf)" piped
}

@test "TMPDIR is needed only for what cannot be read twice" {
    touch a
    TMPDIR=$PWD/missing quietly archiver -c x.huf a
    TMPDIR=$PWD/missing fails 'cannot spool here: No such file' archiver -c y.huf <(echo)
    holds . a x.huf
}

@test "tar goes through archiver and comes out whole" {
    mkdir -p dir/sub out
    prose 50000 >dir/sub/a
    tar cf - dir | archiver -c - - | archiver -d - -O | tar xf - -C out
    diff -r dir out/dir
}

@test "-l, -t, -k and member selection reach huff-unpack" {
    printf abracadabra >a
    echo b >b
    archiver -c x.huf a b
    quietly archiver -l x.huf a
    same "$output" $'a\t11\t20\t1.818'
    quietly archiver -t x.huf
    same "$output" ''
    archiver -d x.huf b -C out
    holds out b
    echo mine >out/b
    archiver -d x.huf -k -C out
    same "$(cat out/a out/b)" abracadabramine
}

@test "-v reports each member once, and -q silences warnings" {
    mkdir d
    printf abracadabra >a
    ln -s nowhere d/link
    says 0 'archiver: a: 11 bytes, 20 packed' archiver -v -c x.huf a
    warns 'd/link: warning: symlink skipped' archiver -c y.huf -r d
    quietly archiver -q -c y.huf -r d
    run archiver -v -d x.huf -C out
    same "${lines[0]}" 'archiver: a: 11 bytes, 20 packed'
}

@test "the tools are found beside archiver, through a symlink, in an empty environment" {
    echo text >a
    ln -s "$BUILD/archiver" link
    env -i ./link -c x.huf a
    same "$(env -i ./link -d -O x.huf)" text
}

@test "the tools are found on PATH, and a missing one is named" {
    [[ ! -e /usr/local/bin/huff-unpack ]] || skip 'uninstall the tools from /usr/local/bin, where archiver would find them'
    cp "$BUILD/archiver" .
    touch a
    PATH=/missing:$PATH quietly ./archiver -c x.huf a
    fails 'huff-unpack: not found beside archiver' env -i ./archiver -t x.huf
}

@test "no descriptor is kept per file or per directory" {
    deep=in$(printf '/d%.0s' {1..60})
    mkdir -p "$deep"
    touch in/{1..200} "$deep/f"
    (ulimit -n 32 && archiver -c x.huf -r in && archiver -d x.huf -C out)
    diff -r in out/in
}
