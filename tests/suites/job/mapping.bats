# Extraction knows the parts of its input before it writes, however they are joined or damaged.
# shellcheck disable=SC2154 # run sets stderr
load ../../support/common

make_backup() {
    mkdir -m 700 t
    prose 9000 >t/a
    prose 5000 >t/key
    chmod 600 t/*
    archiver -cp x.huf -r t
    FIRST_TRAILER=$(($(grep -abo HUFCRC x.huf | head -n 1 | cut -d: -f1) - 2))
}

@test "joined streams of any number of pieces are extracted whole" {
    for size in 1 300000 600000; do
        { echo first && head -c $size /dev/urandom; } >all
        for option in -k --numeric; do
            { head -n 1 all | huff && tail -c $size all | huff $option; } >j
            for way in file pipe; do
                quietly from $way j -x -C $way
                cmp $way/stdin all
            done
        done
    done
}

@test "padding changes nothing for a damaged backup" {
    make_backup
    flip x.huf 900
    truncate -s +17M x.huf
    for way in file pipe; do
        for option in -x --checksum; do
            fails t/a from $way x.huf -x $option -C $way$option
            holds $way$option t
        done
        says 3 t/a from $way x.huf -x --keep-going -C $way
        same "$(stat -c %n:%a $way/t/*)" $way/t/key:600
    done
}

@test "a TMPDIR that is full for a moment is a failure, and never the lack of a catalog" {
    needs_faults
    mkdir t
    printf 't/%0250d\0' {1..9000} | xargs -0 mkdir
    archiver -cp x.huf -r t
    for way in file pipe; do
        for ((call = 0; ; call += 7)); do
            run --separate-stderr with_fault "full-once-$call" from $way x.huf -xp -C out
            ((status != 0)) || break
            same "$status $(grep -vc 'No space left' <<<"$stderr")" '1 0'
        done
        ((call > 28))
        diff -r t out/t
    done
}

@test "a bad sector costs no member before it, and no selected member after it" {
    needs_faults
    echo text | tee first >last
    head -c 2000000 /dev/urandom >noise
    archiver -cp x.huf first noise last
    fails 'x.huf: I' with_fault sector archiver -d --keep-going x.huf -C all
    [[ $stderr == *'Input/output error' || $stderr == *'I/O error' ]]
    holds all first
    quietly with_fault sector archiver -d --keep-going x.huf -C some last
    holds some last
}

@test "a backup whose first trailer is damaged in any byte stays private" {
    make_backup
    for offset in {0..20}; do
        cp x.huf bad.huf && flip bad.huf $((FIRST_TRAILER + offset))
        for way in file pipe; do
            run -3 from $way bad.huf -x --keep-going -C "$way$offset"
            same "$offset $(stat -c %a "$way$offset"/t{,/key} | xargs)" "$offset 700 600"
        done
    done
}

@test "a backup that has lost all from within its first trailer up to its last stays private" {
    make_backup
    { head -c $((FIRST_TRAILER + 12)) x.huf && tail -c 21 x.huf; } >bad.huf
    run -3 archiver -d --keep-going bad.huf -C out
    same "$(stat -c %a out/t{,/a} | xargs)" '700 600'
}

@test "a backup cut just before its first trailer gets a warning, and no write ends there" {
    make_backup
    head -c "$FIRST_TRAILER" x.huf >cut.huf
    for way in file pipe; do warns 'found no catalog' from $way cut.huf -xp -C $way; done
    needs_strace
    head -c 50000 /dev/urandom >t/noise
    traced write,writev archiver -cp x.huf -r t >calls
    grep -q HUFCRC calls
    run ! grep -E 'write\(.*HUFCRC|\[\{iov_base="[^"]{0,8}HUFCRC|iov_len=0\}, \{iov_base="[^"]{0,8}HUFCRC' calls
}

@test "a backup that a numeric piece holds verbatim is only content" {
    make_backup
    { head -c 70000 /dev/urandom && cat x.huf && head -c 70000 /dev/urandom; } >all
    huff --numeric=1 <all >outer.huf
    grep -aq 'HUFCRC.*HUFCRC' <(tr -d '\n' <outer.huf)
    for way in file pipe; do
        quietly from $way outer.huf -x -C $way
        holds $way stdin
        cmp $way/stdin all
        for offset in 3 5000; do
            cp outer.huf bad.huf && flip bad.huf $offset
            run from $way bad.huf -x --keep-going -C bad-$way
            [[ $status != 0 && ! -e bad-$way/t ]]
        done
    done
}

@test "a nameless member keeps its catalog" {
    prose 4000 >text
    chmod 600 text
    archiver -cp x.huf --name= text
    for way in file pipe; do
        from $way x.huf | cmp - text
        quietly from $way x.huf -xp -C $way
        same "$(mode_of $way/stdin)" 600
    done
    fails 'a member has a name' huff -t x.huf
}

@test "a gap in a backup hides no archive before it, wherever the trailer's length then leads" {
    head -c 200000 /dev/zero >zeros
    prose 40000 >text
    echo last >last
    archiver -cp tue.huf text last
    for option in -p --checksum -q; do
        archiver -c mon.huf $option zeros
        { cat mon.huf && head -c 1000 tue.huf && tail -c +9001 tue.huf; } >x.huf
        run -3 archiver -d --keep-going x.huf -C "out$option"
        holds "out$option" last zeros
        cmp zeros "out$option/zeros"
        [[ $option != -q ]] || continue
        fails '(member 2, text' archiver -d x.huf -C "first$option"
        holds "first$option" zeros
    done
}

@test "a backup that has lost its catalog is not held against a sound archive before it" {
    make_backup
    echo text >first
    { archiver -c - --checksum first && head -c -30 x.huf; } >joined.huf
    fails 'the catalog is damaged' archiver -d joined.huf -C out
    holds out first
}

@test "a cut archive that runs on into a backup is damaged, wherever its decoder stops" {
    make_backup
    prose 300 >first
    archiver -c whole.huf first
    for size in {100..111}; do
        head -c "$size" whole.huf | cat - x.huf >joined.huf
        run -3 archiver -d --keep-going joined.huf -C "$size"
        diff -r t "$size/t"
    done
    # This member ends with its tenth byte, so the backup's first header seems to be its next.
    forge 'header 97 256 257 258 / 1 1 2' 'text a' 'symbol 256' 'text aa' 'symbol 257' >cut.huf
    cat cut.huf x.huf >joined.huf
    fails 'found a part of a backup' archiver -t joined.huf
}

@test "a backup on a block device is read by its catalog" {
    needs losetup
    make_backup
    truncate -s 1M x.huf
    device=$(losetup --find --show --read-only x.huf 2>/dev/null) ||
        skip 'run as root, with a free loop device'
    run --separate-stderr archiver -d "$device" -C out
    losetup --detach "$device"
    same "$status $stderr $(mode_of out/t/key)" '0  600'
    diff -r t out/t
}

@test "a salvage finds a numeric stream after a cut archive, and no backup inside the stream" {
    make_backup
    { head -c 70000 /dev/urandom && cat x.huf && head -c 70000 /dev/urandom; } >all
    { archiver -c - t/a | head -c 2000 && huff --numeric=1 <all; } >joined.huf
    for way in file pipe; do
        run -3 from $way joined.huf -x --keep-going -C $way
        cmp $way/stdin all
        [[ ! -e $way/t ]]
    done
}

@test "a salvage finds a backup after a cut numeric stream, but not one that the stream held" {
    make_backup
    { head -c 70000 /dev/urandom && cat x.huf && head -c 70000 /dev/urandom; } | huff --numeric=1 >outer.huf
    echo text >later
    { head -c 100000 outer.huf && archiver -cp - later; } >joined.huf
    run -3 archiver -d --keep-going joined.huf -C out
    cmp later out/later
    [[ ! -e out/t ]]
}

@test "-p says which of several joined archives has no catalog" {
    make_backup
    echo text >first
    archiver -c - first | cat - x.huf >joined.huf
    warns 'joined at byte 0 is no backup' archiver -dp joined.huf -C out
    same "$(mode_of out/t/key)" 600
}

@test "many trailers that claim the same bytes do not have them read for each" {
    needs_strace
    head -c 100000 /dev/urandom >noise
    archiver -cp x.huf noise
    first=$(($(grep -abo HUFCRC x.huf | head -n 1 | cut -d: -f1) - 2))
    tail -c +$((first + 18)) x.huf >rest
    size=$(wc -c <x.huf) step=$((17 + $(wc -c <rest)))
    for ((end = size + 100 * step; size < end; size += step)); do
        printf -v length '\\x%02x' $((size & 255)) $((size >> 8 & 255)) $((size >> 16)) 0 0 0 0 0
        printf '\xff\xffHUFCRC\2%b' "$length" && cat rest
    done >>x.huf
    traced pread64 archiver -l --keep-going -j1 x.huf >calls || true
    bytes=$(awk '/pread64/ { n += $NF } END { print n }' calls)
    ((bytes > 100000 && bytes < 7000000))
}
