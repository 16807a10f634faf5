# Backing up a tree that is in use.
load ../../support/common

# A first file that is larger than any pipe, so that huff-pack waits while the rest change.
make_tree() {
    mkdir -p d/sub
    repeated 3000000 a >d/0
    printf abab | tee d/log d/sub/file >d/z
}

# between CHANGE [OPTION...]: counts d, runs the shell command, and only then packs.
between() {
    huff-freq --track -r d | huff-table >tables
    sh -ec "$1"
    huff-pack -o x.huf "${@:2}" tables
}

# while_packing CHANGE: runs the shell command when archiver has started on d/0, into a pipe.
while_packing() {
    archiver -c - -r d | { dd bs=1 count=1 2>/dev/null && sh -ec "$1" && cat; } >x.huf
}

@test "without --track, the tables are as ever, and with it an unchanged tree gives the same bytes" {
    make_tree
    same "$(huff-freq -r d | grep -c '^#huff-')" 1
    huff-freq -r d | huff-table | huff-pack | cmp - <(archiver -c - -r d)
}

@test "a file that only grew is stored in silence, whatever bytes it gained" {
    make_tree
    quietly between 'echo NEW >>d/log'
    same "$(huff-unpack x.huf d/log)" ababNEW
    quietly while_packing 'echo NEW >>d/0'
    huff-unpack x.huf d/0 | cmp - <(repeated 3000000 a)
}

@test "a file that was rewritten, replaced or cut is stored as it is now, with a warning" {
    for change in 'printf baba >d/log' 'printf bbaaXYZ >d/log' 'printf a >d/log' ': >d/log' \
        'printf abab >new; mv new d/log'; do
        make_tree
        warns 'd/log: warning: changed since it was counted' between "$change"
        archiver -c - -r d | cmp - x.huf
    done
}

@test "a file that changes while it goes into a pipe gets a warning, and status 3 if it is not whole" {
    make_tree
    warns 'd/0: warning: changed while' while_packing 'printf d | dd of=d/0 conv=notrunc 2>/dev/null'
    for change in 'printf Z | dd of=d/0 bs=1 seek=2999999 conv=notrunc 2>/dev/null' ': >d/0'; do
        make_tree
        says 3 'd/0: warning: changed while it was being packed; its member ends' while_packing "$change"
        same "$(huff-unpack x.huf d/z)" abab
    done
}

@test "a member that could not be completed is taken back from a file, and packed again" {
    needs_faults
    for archive in x.huf /dev/fd/5; do
        make_tree
        huff-freq --track d/log d/0 d/z | huff-table >tables
        warns '0: warning: changed while' with_fault scribble huff-pack --checksum -f -o $archive tables 5>x.huf
        huff-unpack x.huf | cmp - <(cat d/log d/0 d/z)
    done
}

@test "what -r found and is then gone is left out with a warning, even the last or the only one" {
    make_tree
    warns 'd/z: warning: is gone' between 'rm d/z'
    same "$(names_in x.huf)" 'd/0 d/log d/sub/file'
    warns 'd/sub/file: warning: is gone' between 'rm -r d/sub'
    rm d/log
    warns 'd/0: warning: is gone' between 'rm d/0'
    same "$(names_in x.huf)" d/
}

@test "an operand that is gone still fails the run" {
    touch a b
    huff-freq --track a b | huff-table >tables
    rm a
    fails 'a: No such file or directory; --keep-going' huff-pack -o x.huf tables
    says 3 'a: No such file or directory; left out' huff-pack --keep-going -o x.huf tables
    same "$(names_in x.huf)" b
}

@test "what has become a symlink or a FIFO, or lies behind a symlink, is not followed or waited on" {
    mkdir -p secret/sub
    printf abab | tee secret/{0,log,z,file} >secret/sub/file
    for change in 'ln -sf ../../secret/file d/sub/file' 'rm d/sub/file; mkfifo d/sub/file' \
        'rm -r d/sub; ln -s ../secret d/sub'; do
        rm -rf d && make_tree
        warns 'd/sub/file: warning: is gone' between "$change"
        same "$(names_in x.huf)" 'd/0 d/log d/z'
    done
    rm -rf d && make_tree
    between 'mv d old; ln -s secret d' -q
    same "$(names_in x.huf)" d/
}

@test "--keep-going reports what it leaves out, and ends with status 3, also in a plain pipeline" {
    touch a b
    says 3 'missing: No such file or directory; left out' archiver -q -c x.huf --keep-going a missing b
    same "$(names_in x.huf)" 'a b'
    says 3 'the name is over 4096' archiver -c y.huf --keep-going -n "$(repeated 4097 n)" a - </dev/null
    run -3 sh -c 'huff-freq --keep-going a missing b | huff-table | huff-pack -o y.huf'
    cmp x.huf y.huf
    run -1 archiver -c x.huf --keep-going missing
    run -1 archiver -c no/x.huf --keep-going a missing
    cmp x.huf y.huf
}

@test "--keep-going gets past unreadable files and directories" {
    needs_no_root
    mkdir -p d/closed
    touch d/{a,b}
    chmod 0 d/a d/closed
    run -3 archiver -c x.huf --keep-going -r d
    chmod 700 d/closed
    same "${#lines[@]} $(names_in x.huf)" '2 d/b'
}

@test "--keep-going takes back a member whose file fails half way" {
    needs_faults
    make_tree
    huff-freq d/log d/0 d/z | huff-table >tables
    says 3 'd/0: I' with_fault read huff-pack --keep-going --checksum -o x.huf tables
    archiver -c - --checksum d/log d/z | cmp - x.huf
}

@test "standard input that is a file is read twice in place, and used up" {
    printf 'first\nsecond\n' >a
    # shellcheck disable=SC2094 # the file is only read
    same "$({ read -r && TMPDIR=/missing archiver -c x.huf - a && cat; } <a)" ''
    same "$(huff-unpack x.huf stdin)" second
    TMPDIR=$PWD/missing fails "$PWD/missing/archiver-" archiver -c x.huf <(echo)
    contains "${stderr?}" TMPDIR
}

# Appends to, rewrites, renames and deletes the files in busy, by a seeded sequence, until told.
churn() {
    RANDOM=12
    until [[ -e stop ]]; do
        local file=tree/busy/$((RANDOM % 3))/$((RANDOM % 9))
        case $((RANDOM % 40)) in
        0) rm -rf "${file%/*}" && mkdir "${file%/*}" ;;
        1 | 2) rm -f "$file" ;;
        3 | 4) mv "$file" "tree/busy/$((RANDOM % 3))/$((RANDOM % 9))" 2>/dev/null || true ;;
        [12]?) printf "%$((RANDOM * 4))s\\$((RANDOM % 70 / 10))$((RANDOM % 8))1" '' >"$file" ;;
        *) printf "\\2$((RANDOM % 8))$((RANDOM % 8))%s" $RANDOM >>"$file" ;;
        esac
    done
}

@test "a tree that is being changed all the while gives a sound archive fifty times of fifty" {
    mkdir -p tree/{a,z} tree/busy/{0,1,2}
    for size in 0 9 70000; do prose $size | tee tree/a/$size >tree/z/$size; done
    cat tree/[az]/* >untouched
    (trap - DEBUG && churn) 3>&- &
    for run in {1..50}; do
        archiver -c "$run.huf" --checksum -r tree 2>>messages || break
    done
    touch stop
    wait $!
    for run in {1..50}; do
        huff-unpack "$run.huf" tree/a tree/z | cmp - untouched
    done
    same "$(grep -v ': warning: ' messages)" ''
}
