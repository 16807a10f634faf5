# Writing an archive destroys nothing, whatever goes wrong.
load ../../support/common

make_old_archive() {
    echo old >old
    archiver -c x.huf old
    prose 300000 >new
}

old_archive_stands() {
    same "$(huff-unpack x.huf)" old
    holds . new old x.huf
}

@test "a missing input fails with one message, and the old archive stands" {
    make_old_archive
    fails 'archiver: missing: No such file or directory' archiver -c x.huf new missing
    old_archive_stands
}

@test "an unreadable input fails with one message" {
    needs_no_root
    mkdir -p d/closed
    touch a
    chmod 0 a d/closed
    fails 'a: Permission denied' archiver -c x.huf a
    fails 'd/closed/: Permission denied' archiver -c x.huf -r d
    chmod 700 d/closed
    holds . a d d/closed
}

@test "a directory without -r fails with one message" {
    mkdir d
    fails 'd: is a directory; -r takes' archiver -c x.huf d
    holds . d
}

@test "an output that cannot be made fails at once, even while input stalls" {
    mkfifo fifo
    mkdir d
    fails 'no/x.huf: No such file or directory' archiver -c no/x.huf fifo
    fails 'd: Is a directory' archiver -c d fifo
    fails "'': No such file or directory" archiver -c '' fifo
    holds "$TMPDIR"
}

@test "the old archive stands through a full disk, a failed sync, close or read" {
    needs_faults
    make_old_archive
    fails 'x.huf: No space left on device' with_fault full archiver -c x.huf new
    fails 'x.huf: I' with_fault fsync archiver -c x.huf new
    fails 'uota exceeded' with_fault close archiver -c x.huf new
    fails 'new: I' with_fault read archiver -c x.huf new
    fails 'uota exceeded' with_fault close archiver -c fresh.huf new
    old_archive_stands
}

@test "the old archive stands through a file size limit" {
    make_old_archive
    fails 'x.huf: File too large' sh -c 'ulimit -f 20; archiver -c x.huf new'
    old_archive_stands
}

@test "replacing an archive needs no flag, and keeps its mode" {
    make_old_archive
    same "$(mode_of x.huf)" 644
    chmod 660 x.huf
    quietly archiver -c x.huf new
    same "$(names_in x.huf) $(mode_of x.huf)" 'new 660'
    holds . new old x.huf
}

@test "a file that is not an archive is replaced only with -f, unless it is empty" {
    echo notes >notes.txt
    echo todo >todo.txt
    fails 'notes.txt: exists and is not an archive; -f' archiver -c notes.txt todo.txt
    fails 'notes.txt: is both an input and the output' archiver -f -c notes.txt ./*.txt
    same "$(cat notes.txt)" notes
    quietly archiver -f -c notes.txt todo.txt
    touch empty
    quietly archiver -c empty todo.txt
    cmp empty notes.txt
}

@test "a symlink is written through, and its target is kept through a failure" {
    make_old_archive
    ln -s x.huf link
    fails missing archiver -c link new missing
    same "$(names_in x.huf)" old
    archiver -c link new
    same "$(names_in x.huf) $(readlink link)" 'new x.huf'
    mkdir d
    ln -s made.huf d/dangling
    archiver -c d/dangling old
    same "$(names_in d/made.huf)" old
}

@test "a device, a FIFO and /dev/stdout are written through" {
    echo text >a
    mkfifo fifo
    archiver -c fifo a &
    same "$(huff-unpack fifo)" text
    wait $!
    [[ -p fifo ]]
    ln -s /dev/null null
    quietly archiver -c null a
    [[ -c null ]]
    archiver -c twice.huf a
    archiver -c /dev/stdout a >>twice.huf
    same "$(names_in twice.huf)" 'a a'
}

@test "an archive goes to a terminal only with -f" {
    needs_terminal
    touch a
    run -1 on_terminal 'archiver -c - a'
    contains "$output" 'will not write an archive to a terminal without -f'
    on_terminal 'archiver -f -c - a' >/dev/null
}

@test "the archive is never its own input, by any name or link" {
    touch a b
    for _ in 1 2; do
        quietly archiver -c all.huf ./*
        same "$(names_in all.huf)" 'a b'
    done
    ln all.huf hard
    ln -s all.huf soft
    quietly archiver -c all.huf a hard soft
    same "$(names_in all.huf)" a
    fails 'all.huf: no files to pack' archiver -c all.huf all.huf
    same "$(names_in all.huf)" a
}

@test "under -r the archive skips itself and its temporary file" {
    prose 200000 >a
    for _ in 1 2; do
        quietly archiver -c out.huf -r .
        same "$(names_in out.huf)" a
    done
    archiver -c - -r . >out.huf
    same "$(names_in out.huf)" a
}

@test "two inputs with one name are refused, naming both" {
    mkdir a b
    touch a/x b/x y
    fails 'b/x: would be stored as x, and so would a/x' archiver -c x.huf a/x y b/x
    holds . a a/x b b/x y
}

@test "under -r, symlinks and special files are skipped with a warning, and no FIFO blocks" {
    mkdir d
    touch d/file
    mkfifo d/fifo
    warns 'd/fifo: warning: special file skipped' archiver -c x.huf -r d
    warns 'd/fifo: warning: special file skipped' archiver -c y.huf -r d/*
    rm d/fifo
    ln -s .. d/loop
    warns 'd/loop: warning: symlink skipped' archiver -c z.huf -r d
    same "$(cat ./?.huf | names_in)" 'd/file file d/file'
}

@test "under -r, a process substitution is still read" {
    mkdir d
    same "$(archiver -c - -r d <(echo text) | huff-unpack)" text
}

@test "a name over 4096 bytes is refused" {
    touch a
    fails 'a: the name is over 4096 bytes' archiver -c x.huf -n "$(repeated 4097 n)" a
    huff-freq a | huff-table --complete >table
    fails 'a: the name is over 4096 bytes' huff-pack --table table -n "$(repeated 4097 n)" a
}

@test "a directory that cannot be written to fails creating and extracting" {
    needs_no_root
    mkdir closed
    chmod 555 closed
    touch a
    fails 'closed/x.huf: Permission denied' archiver -c closed/x.huf a
    fails 'closed/a: Permission denied' archiver -d - < <(member closed/a 1 && member b 2)
    holds . a b closed
}

@test "an empty list makes no archive" {
    fails 'x.huf: no files to pack' archiver -c x.huf -T /dev/null
    holds .
}

@test "a file and a directory of one name are refused, in either order" {
    mkdir -p a b/foo/deep c/foo
    touch a/foo b/foo/deep/bar
    fails 'with a/foo that makes foo both a file and a directory' archiver -c x.huf -r a/foo b/foo
    fails 'a/foo: would be stored as foo, and with b/foo' archiver -c x.huf -r b/foo a/foo
    fails 'both a file and a directory' archiver -c x.huf -r c/foo a/foo
    [[ ! -e x.huf ]]
    same "$(archiver -c - -r b/foo c/foo | names_in)" 'foo/deep/bar foo/'
}
