# Extraction replaces a file only with a whole member, and stays inside its directory.
load ../../support/common

@test "an existing file is replaced and keeps its mode, unless -k keeps the file" {
    member a new >x.huf
    echo old >a
    chmod 600 a
    quietly archiver -d -k x.huf
    same "$(cat a)" old
    quietly archiver -d x.huf
    same "$(cat a) $(mode_of a)" 'new 600'
    holds . a x.huf
}

@test "a member that is cut short replaces nothing, and the whole ones before it stay" {
    echo first >a
    prose 400000 >b
    archiver -c x.huf a b
    mkdir out
    echo old >out/b
    fails 'the archive is cut short' archiver -d - -C out < <(head -c 150000 x.huf)
    same "$(cat out/a out/b | xargs)" 'first old'
    holds out a b
}

@test "a member whose end is followed by garbage is not trusted" {
    echo old >a
    fails 'trailing data after byte' archiver -d - < <(member a new && echo garbage)
    forge "$(full_header)" 'text a' 'symbol 256 110 257' 'field 2 97 97' >x.huf
    fails 'damaged header' archiver -d x.huf
    same "$(cat a)" old
    holds . a x.huf
}

@test "a full disk, a size limit or a failed close replaces nothing" {
    needs_faults
    prose 300000 >a
    archiver -c x.huf a
    echo old >a
    fails 'a: No space left on device' with_fault full archiver -d x.huf
    fails 'uota exceeded' with_fault close archiver -d x.huf
    fails 'uota exceeded' with_fault close archiver -d x.huf -C fresh
    fails 'a: File too large' sh -c 'ulimit -f 20; archiver -d x.huf'
    same "$(cat a)" old
    holds . a fresh x.huf
}

@test "the archive being read is never overwritten" {
    member x.huf evil >copy
    cp copy x.huf
    fails 'x.huf: is the archive being read' archiver -d x.huf
    fails 'x.huf: is the archive being read' archiver -d - <x.huf
    cmp x.huf copy
}

@test "a repeated name warns, and the later member wins unless -k is given" {
    { member a one && member ./a two; } >x.huf
    warns 'a: warning: the name is repeated' archiver -d x.huf -C last
    warns 'a: warning: the name is repeated' archiver -d x.huf -k -C first
    same "$(cat first/a last/a)" onetwo
}

@test "a leading slash, and all up to the last .., are dropped with a warning" {
    warns "taken as ${PWD#/}/absolute" archiver -d - -C out < <(member "$PWD/absolute" text)
    same "$(cat "out$PWD/absolute")" text
    rm -r out
    for name in ../a x/../../b ../y/../c/d; do
        warns "$name: warning: leads outside" archiver -d - -C out < <(member $name text)
    done
    quietly archiver -d - -C out < <(member './..e//f..' text)
    holds . out out/..e out/..e/f.. out/a out/b out/c out/c/d
}

@test "content with no file name to go under fails the run, and the rest is extracted" {
    for name in .. / . a/.. dir/; do
        fails 'has content, but the name of a directory' archiver -q -d - -C out \
            < <(member $name text && member ok text)
    done
    holds . out out/ok
}

@test "a symlink below the target is never followed" {
    mkdir -p out/real outside
    echo precious >outside/file
    ln -s ../../outside out/real/dir
    ln -s ../outside/file out/file
    fails 'real/dir/file: real/dir is a symlink' archiver -d - -C out < <(member real/dir/file evil)
    quietly archiver -d - -C out < <(member file new)
    [[ ! -L out/file ]]
    same "$(cat outside/file out/file | xargs)" 'precious new'
    holds outside file
}

@test "the target itself may be a symlink, and a hard link is not written through" {
    mkdir real
    ln -s real link
    echo precious >other
    ln other real/a
    member a new | archiver -d - -C link
    same "$(cat other real/a | xargs)" 'precious new'
}

@test "a member that has no place fails the run, and the rest is extracted" {
    mkdir dir
    touch file
    fails 'dir: a directory is in the way' archiver -d - < <(member dir 1 && member a 2)
    fails 'file/x: file: Not a directory' archiver -d - < <(member file/x 1 && member b 2)
    fails 'ame too long' archiver -d - < <(member "$(repeated 300 n)" 1 && member c 2)
    holds . a b c dir file
}

@test "a NUL in a name, or a name over 4096 bytes, is refused at once" {
    forge "$(full_header)" 'symbol 97 0 98 256 99 258' >x.huf
    fails 'a name holds a NUL byte' archiver -d x.huf
    forge 'header 97 256 258 / 1 2' >start
    fails 'a name is over 4096 bytes' archiver -d - < <(cat start /dev/zero 2>&-)
    holds . start x.huf
    longest=$(printf 'abcdefg/%.0s' {1..511})abcdefgh
    same "$(member "$longest" text | names_in)" "$longest"
}

@test "control characters in names are escaped in listings and messages" {
    member $'\e[2J\tx\x9b' text >x.huf
    same "$(names_in x.huf)" '\x1b[2J\tx\x9b'
    mkdir $'\e[2J\tx\x9b'
    fails '\x1b[2J\tx\x9b: a directory is in the way' archiver -d x.huf
    fails 'new\nline: No such file' archiver -c y.huf $'new\nline'
}

@test "many small files come out the same on one or two threads, repeats and clashes included" {
    mkdir d
    for name in {1..200}; do prose $((name * 9)) >"d/$name"; done
    prose 600000 >d/150
    ln d/160 d/link
    {
        archiver -cp - -r d
        member new first && member new second && member late file && member late/below clash
    } >x.huf
    for threads in 1 2; do
        run -1 huff-unpack -x -j$threads x.huf -C out$threads
        contains "$output" 'late/below: late: Not a directory'
        diff -r d out$threads/d
        same "$(cat out$threads/{new,late}) $(stat -c %h out$threads/d/link)" 'secondfile 2'
    done
}

@test "a small file that the second of two threads cannot write is reported" {
    mkdir d
    for name in {100..160}; do echo small >"d/$name"; done
    prose 9999 >d/150
    archiver -c x.huf -r d
    fails 'd/150: File too large' bash -c 'ulimit -f 4 && huff-unpack -x -j2 x.huf -C out'
    [[ ! -e out/d/150 && -e out/d/149 ]]
}
