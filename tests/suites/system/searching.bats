# Searches for faults that no other test thinks of. `make test-search` runs them for longer.
load ../../support/common

SEED=${PROPERTY_SEED:-1} CASES=${SEARCH_CASES:-12} STRIDE=${SEARCH_STRIDE:-9}

needs_gnu_tar() {
    needs_linux_calls
    needs getfattr
    [[ $(tar --version) == *'GNU tar'* ]] || skip 'needs GNU tar: install it as tar'
}

@test "random backups restore as they do with GNU tar" {
    needs_gnu_tar
    if ((EUID == 0)) && unshare -m true; then
        MOUNTS=1 unshare -m "$ROOT/tests/search/against-tar" "$SEED" "$CASES"
    else
        "$ROOT/tests/search/against-tar" "$SEED" "$CASES"
    fi
}

@test "random backups restore as they do with GNU tar, for a user" {
    needs_gnu_tar
    ((EUID == 0)) || skip 'run it as root; the test before this one has run as a user'
    needs_as_user
    # The test's own directory, and the build, may be closed to others.
    place=$(mktemp -d /tmp/huff.XXXXXX)
    cp "$BUILD"/{archiver,huff-{freq,table,pack,unpack}} "$ROOT/tests/search/against-tar" "$place"
    chown -R nobody "$place"
    cd "$place"
    PATH=$place:$PATH TMPDIR=$place run setpriv --reuid=nobody --regid=nogroup --clear-groups \
        ./against-tar $((SEED + CASES)) "$CASES"
    cd "$BATS_TEST_TMPDIR" && rm -rf "$place"
    same "$status" 0
}

search_failing_calls() {
    needs_faults
    needs getfattr
    "$ROOT/tests/search/failing-call" "$1" "$SEED" "$STRIDE"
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
