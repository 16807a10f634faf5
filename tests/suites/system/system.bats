# The tools under a hostile system: full disks, closed pipes, signals and terminals.
load ../../support/common

make_inputs() {
    prose 600000 >a
    huff-freq a >counts
    huff-table counts >code
    huff-pack code >x.huf
}

every_writer=('huff-freq a' 'huff-table counts' 'huff-pack code' 'huff-unpack x.huf'
    'huff-unpack -l x.huf' 'archiver -c - a' 'archiver -d -O x.huf' 'archiver --help' 'huff-table -V')

@test "a full disk fails every tool with the system's reason, however small the output" {
    [[ -w /dev/full ]] || skip 'run it on a system that has /dev/full'
    make_inputs
    for command in "${every_writer[@]}"; do
        fails 'standard output: No space left on device' sh -c "$command >/dev/full"
    done
}

into_file() {
    "$@" >out
}

@test "an error at close fails every tool" {
    needs_faults
    make_inputs
    for command in "${every_writer[@]}"; do
        read -ra words <<<"$command"
        fails 'uota exceeded' into_file with_fault close "${words[@]}"
    done
}

@test "a spool that fills up fails the run, and is removed" {
    fails 'File too large' sh -c 'ulimit -f 20; archiver -c x.huf -' < <(prose 600000 2>&-)
    holds .
    holds "$TMPDIR"
}

@test "short and interrupted reads and writes change nothing" {
    needs_faults
    make_inputs
    with_fault short archiver -c y.huf a
    cmp x.huf y.huf
    prose 600000 | with_fault short archiver -c - -n a - | cmp - x.huf
    with_fault short archiver -d x.huf -C out
    cmp a out/a
    with_fault short archiver -d -O <(cat x.huf) | cmp - a
}

@test "pipes that another program left non-blocking are waited for" {
    dd oflag=nonblock </dev/null 2>/dev/null | cat || skip 'needs GNU dd: install coreutils'
    prose 3000000 >a
    nonblocking() {
        dd iflag=nonblock oflag=nonblock count=0 2>/dev/null
        "$@"
    }
    { sleep 0.2 && cat a; } | nonblocking archiver -c - - | nonblocking huff-unpack |
        { sleep 0.5 && cmp - a; }
}

@test "a read error in an archive fails with the system's reason" {
    needs_faults
    make_inputs
    fails 'x.huf: I' with_fault read archiver -d x.huf -C out
    holds out
}

@test "a filter that cannot start, or fails without a word, fails the run" {
    cp "$BUILD"/{archiver,huff-freq,huff-pack} .
    printf '#!/bin/sh\nexit 9\n' >huff-table
    chmod +x huff-table
    fails 'huff-table: failed with status 9' ./archiver -c x.huf huff-table
    printf '#!/bin/sh\n' >huff-table
    fails 'the pipeline broke off' ./archiver -c x.huf huff-table
    printf '#!/missing\n' >huff-table
    fails 'huff-table: No such file' ./archiver -c x.huf huff-table
    [[ ! -e x.huf ]]
}

@test "a closed pipe ends each tool silently, even where SIGPIPE was ignored" {
    make_inputs
    mkfifo pipe
    for command in "${every_writer[@]}"; do
        run -141 bash -c "trap '' PIPE; exec 5<>pipe 6>pipe 5<&-; $command >&6"
        same "$output" ''
    done
}

@test "closed standard descriptors are harmless" {
    make_inputs
    archiver -c y.huf a <&- >&- 2>&-
    cmp x.huf y.huf
    archiver -v -d y.huf -C out <&- >&- 2>&-
    cmp a out/a
    fails 'standard output: Bad file descriptor' sh -c 'archiver -d -O x.huf >&-'
    fails 'standard input: Bad file descriptor' sh -c 'archiver -c z.huf - <&-'
    [[ ! -e z.huf ]]
}

# stall COMMAND...: starts it as $pid, leading a process group. It has read most of `feed` from its
# standard input, and waits for more.
stall() {
    needs pgrep
    mkfifo "$BATS_TEST_TMPDIR/stall"
    set -m
    # The leak checker's own helper would count as a process left behind.
    ASAN_OPTIONS=detect_leaks=0 "$@" <"$BATS_TEST_TMPDIR/stall" 2>"$BATS_TEST_TMPDIR/stderr" 3>&- &
    pid=$!
    set +m
    exec 7>"$BATS_TEST_TMPDIR/stall"
    rm "$BATS_TEST_TMPDIR/stall"
    cat "$BATS_TEST_TMPDIR/feed" >&7
}

# ends STATUS MESSAGE: the stalled command ends so, and leaves no process and no spool.
ends() {
    local status=0
    wait "$pid" || status=$?
    exec 7>&-
    same "$status $(cat "$BATS_TEST_TMPDIR/stderr")" "$1 $2"
    run -1 pgrep -g "$pid"
    holds "$TMPDIR"
}

# More than a pipe holds, so that the reader must have started on it.
feed_text() {
    repeated 3000000 x >"$BATS_TEST_TMPDIR/feed"
}

feed_half_an_archive() {
    [[ -e $BATS_FILE_TMPDIR/whole ]] ||
        repeated 24000000 x | archiver -c "$BATS_FILE_TMPDIR/whole" -n a -
    head -c 2500000 "$BATS_FILE_TMPDIR/whole" >"$BATS_TEST_TMPDIR/feed"
}

needs_signal() {
    run bash -c "kill -$1 \$\$"
    ((status > 128)) || skip "start the tests in the foreground, so that SIG$1 is not ignored"
}

interrupt() {
    needs_signal "$1"
    member old text >x.huf
    echo old >a
    for group in '' -; do
        feed_text
        stall archiver -c x.huf -
        kill "-$1" -- "$group$pid"
        ends "$2" ''
        feed_half_an_archive
        stall archiver -d -
        kill "-$1" -- "$group$pid"
        ends "$2" ''
        same "$(names_in x.huf) $(cat a)" 'old old'
        holds . a x.huf
    done
}

@test "INT, to archiver or its group, leaves nothing behind, and archiver dies of it" {
    interrupt INT 130
}

@test "TERM, to archiver or its group, leaves nothing behind, and archiver dies of it" {
    interrupt TERM 143
}

@test "HUP, to archiver or its group, leaves nothing behind, and archiver dies of it" {
    interrupt HUP 129
}

@test "QUIT, to archiver or its group, leaves nothing behind, and archiver dies of it" {
    ulimit -c 0
    interrupt QUIT 131
}

@test "a failure ends the run even where TERM is ignored" {
    mkfifo fifo
    fails 'no/x.huf: No such file' timeout -s KILL 10 sh -c "trap '' TERM; archiver -c no/x.huf fifo"
}

@test "under nohup, HUP is ignored" {
    feed_text
    stall nohup archiver -c x.huf - >/dev/null
    kill -HUP -- "-$pid"
    exec 7>&-
    ends 0 ''
    huff-unpack x.huf | cmp - "$BATS_TEST_TMPDIR/feed"
}

@test "any killed stage fails the run with one message, and makes no archive" {
    feed_text
    for stage in huff-freq huff-table huff-pack; do
        stall archiver -c x.huf -
        eventually pkill -KILL -P "$pid" -x $stage
        ends 1 "archiver: $stage: killed by signal 9 (Killed)"
        [[ ! -e x.huf ]]
    done
}

@test "kill -9 leaves no partial file under a member's name" {
    feed_half_an_archive
    stall huff-unpack -x
    kill -KILL "$pid"
    ends 137 ''
    [[ ! -e a ]]
}

@test "slow work shows one progress line on a terminal, and erases it" {
    needs_terminal
    prose 3000000 >a
    archiver -c x.huf a
    pause='until [ -e go ]; do sleep 0.1; done'
    on_terminal "{ cat a; $pause; } | archiver -q -c - - >q.huf" >quiet &
    bash -c "{ cat a; $pause; } | archiver -c - - >r.huf" 2>redirected &
    on_terminal "{ cat a; $pause; } | archiver -c - - >y.huf" >counting &
    on_terminal "archiver -d -O x.huf | { $pause; cat >/dev/null; }" >unpacking &
    eventually grep -q 'counting: 3.0 MB, ' counting || true
    eventually grep -q 'unpacking: .* left' unpacking || true
    touch go
    wait
    [[ $(<counting) == *$'\rcounting: 3.0 MB, '*$'B/s\e[K'*$'\r\e[K' ]]
    [[ $(<unpacking) == *$'\runpacking: '*'%, '*'/s, '*$' left\e[K'*$'\r\e[K' ]]
    same "$(cat counting unpacking | tr -cd '\n' | hex)$(cat quiet redirected)" ''
}
