# Searches for faults that no other test thinks of. `make test-search` runs them for longer.
load ../../support/common

SEED=${PROPERTY_SEED:-1} CASES=${SEARCH_CASES:-12} STRIDE=${SEARCH_STRIDE:-9}
HALF=$(((CASES + 1) / 2))

needs_gnu_tar() {
    needs_linux_calls
    needs getfattr
    [[ $(tar --version) == *'GNU tar'* ]] || skip 'needs GNU tar: install it as tar'
}

# in_halves COMMAND...: runs it twice at once, in two directories, with a last argument of 0 and of 1.
in_halves() {
    local second=0
    mkdir -m 777 0 1
    (cd 0 && "$@" 0) 3>&- &
    (cd 1 && "$@" 1) || second=$?
    wait $! && ((second == 0))
}

against_tar() {
    local apart=()
    if ((EUID == 0)) && unshare -m true; then apart=(env MOUNTS=1 unshare -m); fi
    "${apart[@]}" "$ROOT/tests/search/against-tar" $((SEED + $1 * HALF)) "$HALF"
}

against_tar_as_nobody() {
    setpriv --reuid=nobody --regid=nogroup --clear-groups \
        ../against-tar $((SEED + (2 + $1) * HALF)) "$HALF"
}

failing_call() {
    "$ROOT/tests/search/failing-call" "$1" $((SEED + $2 * STRIDE)) $((2 * STRIDE))
}

@test "random backups restore, and compare, as they do with GNU tar" {
    needs_gnu_tar
    in_halves against_tar
}

@test "random backups restore, and compare, as they do with GNU tar, for a user" {
    needs_gnu_tar
    ((EUID == 0)) || skip 'run it as root; the test before this one has run as a user'
    needs_as_user
    # The test's own directory, and the build, may be closed to others.
    place=$(mktemp -d /tmp/huff.XXXXXX)
    cp "$BUILD"/{archiver,huff-{freq,table,pack,unpack}} "$ROOT/tests/search/against-tar" "$place"
    chown -R nobody "$place"
    cd "$place"
    PATH=$place:$PATH TMPDIR=$place run in_halves against_tar_as_nobody
    cd "$BATS_TEST_TMPDIR" && rm -rf "$place"
    same "$status" 0
}

search_failing_calls() {
    needs_faults
    needs getfattr
    in_halves failing_call "$1"
}

@test "one failing call costs a backup nothing but its status" {
    search_failing_calls backup
}

@test "one failing call costs a restore nothing but its status" {
    search_failing_calls restore
}

@test "one failing call costs an extraction from a pipe nothing but its status" {
    search_failing_calls pipe
}

@test "one failing call costs huff --rm nothing but its status" {
    search_failing_calls remove
}
