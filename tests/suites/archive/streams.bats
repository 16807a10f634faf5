load ../../support/common

# Several blocks, some of which are worth cutting further.
make_stream() {
    prose 300000 >piece
    { cat piece && repeated 100000 '\0' && gzip <piece && cat piece piece piece piece piece; } >data
    huff <data >data.huf
}

# Leaves each piece, with its trailer, in piece1, piece2, ...
split_stream() {
    local start=0 at n=0
    while IFS=: read -r at _; do
        n=$((n + 1))
        head -c $((at + 19)) data.huf | tail -c +$((start + 1)) >piece$n
        start=$((at + 19))
    done < <(grep -abo HUFCRC data.huf)
}

@test "input that fits one piece gives an ordinary checksummed archive" {
    for size in 0 1 20000; do
        prose $size >a
        huff-freq <a | huff-table >table
        huff <a | cmp - <(huff-pack --checksum table <a)
    done
}

@test "a stream's bytes depend on neither threads nor kernels nor the pipe, and need no TMPDIR" {
    make_stream
    export TMPDIR=/missing
    for threads in 1 2 5; do
        dd bs=4099 <data 2>/dev/null | huff -j$threads | cmp - data.huf
        dd bs=4099 <data.huf 2>/dev/null | huff -d -j$threads | cmp - data
        huff -d -j$threads <data.huf | cmp - data
    done
    HUFF_KERNEL=portable huff <data | cmp - data.huf
}

@test "sizes around a block's come back" {
    prose 524289 >a
    for size in 32769 262143 262144 262145 524288 524289; do
        head -c $size a | huff | huff -d | cmp - <(head -c $size a)
    done
}

@test "random bytes grow by under 0.2%, and mixed data beats one code" {
    head -c 4000000 /dev/urandom >noise
    huff -k noise
    huff -dc noise.huf | cmp - noise
    (($(wc -c <noise.huf) < 4008000))
    make_stream
    archiver -c one-code.huf data
    (($(wc -c <data.huf) < $(wc -c <one-code.huf)))
}

@test "output flows while input is still coming, in both directions" {
    make_stream
    { cat data && eventually test -e flowed; } | huff | huff -d >out 3>&- &
    has_most() { (($(wc -c <out) > 1200000)); }
    eventually has_most
    touch flowed
    wait $!
    cmp data out
}

@test "a lost, repeated or swapped piece, or a cut between two, fails with the offset" {
    make_stream
    split_stream
    for order in 1 '1 2 3' '2 3' '1 3 4' '1 2 2 3' '1 3 2 4'; do
        for n in $order; do cat "piece$n"; done >bad
        fails ', byte ' huff -t bad
        fails ', byte ' archiver -t bad
    done
    head -c 1 data.huf | cat data.huf - >bad
    fails ', byte ' huff -t bad
}

@test "no byte of a damaged piece is written, and every piece before it is" {
    make_stream
    split_stream
    for n in 1 4; do
        cp data.huf bad
        before=0
        for ((i = 1; i < n; i++)); do before=$((before + $(wc -c <"piece$i"))); done
        flip bad $((before + 999))
        for options in -dc -dcf; do
            run -1 sh -c "huff $options bad >out"
            sizes=$(head -c $before data.huf | { huff -d 2>/dev/null || true; } | wc -c)
            cmp out <(head -c "$sizes" data)
            (((n == 1) == (sizes == 0)))
        done
    done
}

# long_piece FILE: one piece, under a code that gives most bytes over 200 bits.
long_piece() {
    awk 'BEGIN {
        print "#huff-table 1"
        for (n = 1; n <= 259; n++) {
            print (n + 255) % 259 "\t" (n < 259 ? n : 258) "\t" ones (n < 259 ? "0" : "")
            if (n < 259) ones = ones "1"
        }
        print "#end"
    }' >steep
    huff-pack --checksum --table steep <"$1"
}

@test "pieces far longer than a pipe's history are read in little memory" {
    prose 400000 | tr '\0-\177' '\200-\377' >a
    long_piece a >p
    (($(wc -c <p) > 10000000))
    cat p p | huff -d | cmp - <(cat a a)
    cat p p | huff -df | cmp - <(cat a a)
    if (ulimit -v 20000 && huff -j1 </dev/null) &>/dev/null; then (ulimit -v 20000 && huff -j1 -t p); fi
    fails 'cut short' huff -t < <(head -c 9000000 p)
    flip p $(($(wc -c <p) - 1))
    fails "checksum mismatch" huff -dc p
    same "$output" ''
}

@test "archiver lists a stream as one row, and joins what has no name" {
    make_stream
    same "$(archiver -l data.huf | cut -f 1,2)" "stdin"$'\t'"$(wc -c <data)"
    { cat data.huf && member '' one && member '' two && member a three; } >joined
    same "$(names_in joined)" 'stdin stdin stdin a'
    quietly archiver -d - -C out < <(cat joined)
    cmp out/stdin <(cat data && printf onetwo)
    cat data.huf data.huf | huff -d | cmp - <(cat data data)
}
