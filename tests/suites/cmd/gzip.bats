# huff in the places where scripts have gzip.
load ../../support/common

@test "any number of zero bytes may follow a stream, and nothing else" {
    prose 300000 >a
    for option in -k --numeric; do
        huff $option <a >a.huf
        for zeros in 1 2 511 700000; do
            { cat a.huf && head -c $zeros /dev/zero; } | tee padded | huff -d | cmp - a
            quietly huff -t padded
            for more in x $'\n'; do fails 'trailing data' huff -t < <(cat padded && printf %s "$more"); done
        done
        fails 'trailing data' huff -t < <(cat padded a.huf)
    done
    fails 'promises more' huff -t < <(huff <a | head -c $(($(huff <a | grep -abo HUFCRC | head -n 1 | cut -d: -f1) + 19)) && head -c 999 /dev/zero)
}

@test "bsdtar packs with huff, padding and all" {
    needs bsdtar
    mkdir d out && prose 9000 >d/a
    bsdtar --use-compress-program huff -cf - d | tee d.tar.huf | huff -d | tar -xf - -C out
    cmp d/a out/d/a
    bsdtar --use-compress-program 'huff -d' -xOf d.tar.huf d/a | cmp - d/a
}

@test "-dcf copies what is not ours, from a file or a pipe" {
    : >empty
    echo a >short
    prose 3000000 >long
    gzip <long >zipped
    huff <short >inner.huf && tar -cf inner.tar inner.huf
    { head -c 2000 long && cat inner.huf; } >embedded
    for file in empty short long zipped inner.tar embedded "$BUILD/huff"; do
        huff -dcf "$file" | cmp - "$file"
        huff -df < <(cat "$file") | cmp - "$file"
    done
    cp short short.huf
    fails 'not in huff format' huff -df short.huf
}

@test "-dcf still fails on a stream whose first header is damaged or gone" {
    prose 600000 >a
    for option in -k --numeric; do
        huff $option <a >sound
        cp sound flipped && flip flipped 0
        tail -c +3 sound >beheaded
        head -c 999 sound >short
        for file in flipped beheaded short; do
            fails ', byte ' huff -dcf $file
            same "$output" ''
            fails ', byte ' huff -dcf < <(cat $file)
        done
    done
}

@test "zgrep searches packed and plain files with huff as its gzip" {
    needs zgrep
    mkdir bin && ln -s "$BUILD/huff" bin/gzip
    prose 9000 >plain && printf '\na needle\n' >>plain
    huff -c plain >packed.huf
    same "$(PATH=$PWD/bin:$PATH zgrep needle plain packed.huf | xargs)" 'plain:a needle packed.huf:a needle'
}

@test "with threads, a write that fails is reported while input is still awaited" {
    prose 5300000 >a
    huff <a >a.huf
    archiver -c x.huf a
    huff-freq a | huff-table --complete >table
    while read -r input blocks command; do
        # A new one each time, since the last writer may still hold the old one and its data.
        rm -f fifo && mkfifo fifo
        { cat "$input" || true; exec sleep 60; } >fifo 2>/dev/null 3>&- &
        fails 'File too large' timeout 30 bash -c "ulimit -f $blocks; exec $command <fifo >out"
        kill $!
    done <<END
a $(($(wc -c <a.huf) / 1024 - 150)) huff -j2
a.huf 5000 huff -d -j2
x.huf 4500 huff-unpack -j2
a $(($(wc -c <x.huf) / 1024 - 300)) huff-pack -j2 --table table
a 5000 archiver -j2 -c - -
END
}

@test "--rm works in a directory that may be written to but not read" {
    needs_as_user
    needs_linux_calls
    mkdir box && echo text >box/f
    chmod 1333 box
    quietly as_user huff --rm box/f
    quietly as_user huff -d --rm box/f.huf
    chmod 755 box
    holds box f
}

@test "a common mistake gets its plain cause, with no offset" {
    prose 9000 >text
    archiver -c named.huf text
    run -1 huff -d <text
    same "$output" 'huff: standard input: not in huff format'
    run -1 huff -t < <(gzip <text)
    same "$output" 'huff: standard input: not in huff format: this is a gzip file'
    run -1 huff -t named.huf
    same "$output" 'huff: named.huf: not a stream: a member has a name; archiver -d reads archives'
    run -1 archiver -l text
    same "$output" 'archiver: text: not an archive; if it should be, huff-unpack --explain shows the fault'
}

@test "-r takes the files in a tree, follows no symlink, and passes over what is done already" {
    mkdir -p d/sub outside
    echo text | tee d/a d/sub/b outside/c >d/.hidden
    huff <d/a >d/done.huf
    ln -s ../outside d/link
    warns 'd/link: warning: symlink skipped' huff -r --rm d
    holds d .hidden.huf a.huf done.huf link sub sub/b.huf
    fails 'd/link: symlink skipped' huff -r d/link d/a.huf
    for option in -rt -rl -rd -rdc; do fails 'd/link: symlink skipped' huff $option d/link; done
    echo plain >d/plain
    quietly huff -tr d
    same "$(huff -dcr d/ | xargs)" 'text text text text'
    quietly huff -d --recursive --rm d
    holds d .hidden a 'done' link plain sub sub/b
    holds outside c
}

@test "-r * does what -r . does, with files of the other kind and FIFOs among them" {
    echo text | tee a >b
    huff --rm a
    mkfifo fifo
    quietly huff -rt ./*
    quietly huff -rl ./*
    same "$(cut -f1,2 <<<"$output")" $'./a\t5'
    quietly huff -dr --rm ./*
    holds . a b fifo
    huff --rm a
    warns 'fifo: warning: special file skipped' huff -r ./*
    holds . a.huf b b.huf fifo
    fails 'missing: No such file' huff -rt missing
}

@test "with -r, a stream that is named is read whatever its name" {
    prose 3000 >plain
    huff <plain >backup
    huff -rdc ./* | cmp - plain
    huff -rdcf ./* | cmp - <(cat plain plain)
    same "$(huff -rl ./* | cut -f1,2)" $'./backup\t3000'
    flip backup 1000
    fails 'backup: ' huff -rt ./*
}

@test "-S changes the suffix, which must be one" {
    echo text | tee a >b
    huff --rm -S .z a
    huff --rm b
    holds . a.z b.huf
    huff -d --rm --suffix=.z a.z b.huf
    holds . a b
    misuse 'must not be empty, or have a slash' huff -S '' a
    misuse 'must not be empty, or have a slash' huff -S /x a
}

@test "-o names the result, which is as safe as any other" {
    prose 900000 >a
    chmod 640 a
    quietly huff -o packed a
    same "$(mode_of packed)" 640
    fails 'packed: exists; -f replaces it' huff -o packed a
    fails 'a: is both the input and the output' huff -f -o a a
    echo old >b && chmod 600 b
    fails 'cut short' huff -df -o b < <(head -c 300000 packed)
    same "$(cat b)" old
    quietly huff -df --output=b < <(cat packed)
    cmp a b
    same "$(mode_of b)" 600
    quietly huff -f -o /dev/null a
    fails 'could lose the only copy' huff --rm -o /dev/null a
    huff -o - a | cmp - packed
    misuse 'takes only one input' huff -o c a b
    [[ -c /dev/null ]]
    holds . a b packed
}

@test "other programs' spellings are accepted, -N is not, and old abbreviations keep their meaning" {
    echo text | tee a >b
    same "$(huff -T2 -n --to-stdout a | huff --uncompress --no-name -T 0)" text
    misuse 'a stream holds no name or time' huff -N a
    same "$(huff --s a | huff --d) $(huff --st a | huff --de)" 'text text'
    huff --r b
    holds . a b.huf
}

@test "--synchronous syncs each result" {
    needs_faults
    echo text >a
    fails 'a.huf: I' with_fault fsync huff --synchronous a
    holds . a
    quietly with_fault fsync huff a
}

@test "with --flush-timeout each line gets through while the input stays open" {
    mkfifo fifo
    for options in '-j1' '-j2 --numeric' -j2; do
        # shellcheck disable=SC2086 # several options
        { huff $options --flush-timeout=50 <fifo | tee x.huf | huff -d -j2 >out; } 3>&- &
        exec 5>fifo
        : >sent
        for size in 5 40 3000000 7 1; do
            prose $size | tee -a sent >&5
            eventually cmp -s sent out
        done
        exec 5>&-
        wait $!
        huff -dc x.huf | cmp - sent
    done
}

@test "a log whose writer was killed, and which grew later, names the command that recovers it" {
    prose 300000 >first
    echo second >second
    for option in -k --numeric; do
        # The last piece of a stream with a timeout is empty, and is written only when the input ends.
        huff $option --flush-timeout=9000 < <(cat first) >whole
        size=$(($(grep -abo HUFCRC whole | tail -n 2 | head -n 1 | cut -d: -f1) + 19))
        { head -c $size whole && echo second | huff $option --flush-timeout=9000; } >log.huf
        for options in -dc -dcf -t; do
            fails 'the one before never ended' huff $options log.huf
            fails '; huff-unpack --keep-going recovers the rest' huff $options log.huf
        done
        run -3 sh -c 'huff-unpack --keep-going log.huf >log'
        cat first second | cmp - log
        { head -c $((size - 999)) whole && huff $option <second; } >log.huf
        fails '; huff-unpack --keep-going recovers the rest' huff -t log.huf
        run -3 sh -c 'huff-unpack --keep-going log.huf >log'
        cmp -n 262144 first log
        tail -c 7 log | cmp - second
        for missing in 1 4 12 13; do # bytes of a trailer
            { head -c $((size - missing)) whole && huff $option <second; } >log.huf
            run -3 sh -c 'huff-unpack --keep-going log.huf >log'
            tail -c 7 log | cmp - second
        done
    done
}
