# huff --range and huff --sparse.
load ../../support/common

# slice START LENGTH: of the file "plain".
slice() {
    head -c $(($1 + $2)) plain | tail -c +$(($1 + 1))
}

make_stream() {
    { arrays coast && arrays walk; } >plain
    huff --numeric -o x.huf plain
}

@test "a range is the same from every kind of stream, from a file and from a pipe" {
    make_stream
    huff -o ordinary plain
    {
        slice 0 600000 | huff --numeric && huff --numeric </dev/null
        slice 600000 400000 | huff && slice 1000000 2000000 | huff --numeric && head -c 99 /dev/zero
    } >joined
    for range in 0,0 0,1 262143,2 262144,262144 599999,400002 1000000,7 2097000,1000 2097152,1 3000000,5; do
        slice "${range%,*}" "${range#*,}" >expected
        for stream in x.huf ordinary joined; do
            huff -d --range=$range $stream | cmp - expected
            huff -d --range $range -j2 < <(cat $stream) | cmp - expected
        done
        huff -df --range=$range x.huf plain | cmp - <(cat expected expected)
    done
    huff -d --range=1M,2K x.huf | cmp - <(slice 1048576 2048)
    huff -d --range=2000k x.huf | cmp - <(slice 2048000 99999)
    quietly huff -d --range=16G,18446744073709551615 x.huf
    same "$output" ''
    holds . expected joined ordinary plain x.huf
}

# bytes_read COMMAND...: how much it reads by offset, apart from what loading the program does.
bytes_read() {
    traced '/^open,pread64' "$@" | sed -n '/x\.huf/,$p' | awk '/pread64/ { sum += $NF } END { print sum + 0 }'
}

@test "a range or a listing reads only the headers of the pieces that it does not need" {
    needs_strace
    arrays weights >once
    cat once{,,,,,,,} | huff --numeric >x.huf
    for options in '-d --range=0,1000' '-d --range=8000K,1000' -l; do
        # shellcheck disable=SC2086 # several options
        size=$(bytes_read huff $options x.huf)
        ((size > 1000 && size < 300000))
    done
    cat x.huf <(huff <once) x.huf >joined
    for way in joined <(cat joined); do
        same "$(huff -l "$way" | cut -f2,3)" "$((17 * $(wc -c <once)))"$'\t'"$(wc -c <joined)"
    done
    fails 'cut short' huff -l <(head -c -1 x.huf)
    truncate -s -300000 x.huf
    fails 'cut short' huff -l x.huf
}

@test "a range ends the reading of an endless pipe, but only once it has been verified" {
    echo 'some text' >a
    archiver -c archive --checksum a
    for writer in 'yes some text' 'yes some text | huff' 'yes some text | huff --numeric' \
        'while cat archive; do :; done' 'while huff <a; do :; done'; do
        quietly timeout 20 huff -df --range=15,4 < <(sh -c "$writer" 2>&- 3>&-)
        same "$output" text
    done
    prose 900000 >b
    archiver -c archive --checksum b
    flip archive $(($(wc -c <archive) - 1))
    fails 'checksum mismatch' huff -df --range=0,8 < <(cat archive)
}

@test "damage to a piece that is passed over may fail the run, but never shifts the result" {
    make_stream
    slice 2000000 50 >expected
    second=$(grep -abo HUFN x.huf | sed -n '2s/:.*//p')
    passed=0
    for at in {0..26} $(seq $((second - 23)) $((second + 30))); do
        cp x.huf bad && flip bad "$at"
        if huff -d --range=2000000,50 bad >out 2>message; then
            cmp out expected
            passed=$((passed + 1))
        else
            [[ -s message && ! -s out ]]
        fi
    done
    ((passed > 0))
    third=$(grep -abo HUFN x.huf | sed -n '3s/:.*//p')
    { head -c $((second - 2)) x.huf && tail -c +$((third - 1)) x.huf; } >lost
    fails 'damaged' huff -d --range=1500000,50 lost
    cp x.huf bad && flip bad $(($(wc -c <x.huf) - 100))
    fails 'checksum mismatch' huff -d --range=2000000,50 bad
    fails 'checksum mismatch' huff -d --range=3M,1 <(cat bad x.huf)
    cat bad x.huf >joined
    fails 'checksum mismatch' huff -d --range=3M,1 joined
}

@test "a range never replaces or removes its input, and old abbreviations keep their meanings" {
    make_stream
    cp x.huf before
    quietly huff -d --range=5,6 -o part x.huf
    slice 5 6 | cmp - part
    fails 'both the input and the output' huff -df --range=5,6 -o x.huf x.huf
    for option in --rm -t -l; do misuse --range huff -d $option --range=1 x.huf; done
    misuse --range huff --range=1 x.huf
    for range in -1 '1,' ,1 1,2,3 1T 1KK x 18446744073709551616 17179869184G; do
        misuse '--range needs START' huff -d --range="$range" x.huf
    done
    cmp x.huf before
    mkdir d && echo a >d/a
    huff --re d
    huff -d --r d/a.huf -f
    holds d a
    same "$(echo b | huff --s | huff -d)" b
}

@test "--sparse makes holes in a file, also through standard output, and changes no byte" {
    truncate -s 8M image
    (($(du -k image | cut -f1) < 1000)) || skip 'needs a file system with holes: set TMPDIR to one'
    echo data | dd of=image bs=1 seek=3000001 conv=notrunc 2>/dev/null
    huff -o a.huf image
    huff -d --sparse a.huf
    { echo first && huff -dc --sparse a.huf a.huf && echo last; } >twice
    cmp a image
    cmp twice <(echo first && cat image image && echo last)
    (($(du -k a twice | cut -f1 | sort -n | tail -n 1) < 1000))
    huff -dc --sparse a.huf >>a
    cmp a <(cat image image)
    tr '\0' x <image >old
    huff -dc --sparse a.huf 1<>old
    cmp old image
    huff -dc --sparse a.huf | cmp - image
}

@test "--sparse holds back no zeros while it waits for a pipe" {
    { echo data && head -c 20000 /dev/zero; } >a
    { huff <a && eventually test -e seen && huff <a; } | huff -d --sparse >out 3>&- &
    eventually cmp -s a out
    touch seen
    wait $!
    cmp out <(cat a a)
}
