# Directories get their modes from the right entry, are never more open meanwhile, and cost little.
load ../../support/common

teardown() {
    chmod -R u+rwx .
}

@test "the later of two joined backups decides the mode of a parent that was not selected" {
    mkdir d && echo monday >d/f && archiver -cp mon -r d
    chmod 700 d && echo tuesday >d/f && archiver -cp tue -r d
    cat mon tue >j
    for way in file pipe; do
        warns repeated from $way j -xp -C $way d/f
        same "$(mode_of $way/d) $(cat $way/d/f)" '700 tuesday'
    done
}

@test "a stripped parent takes the mode of the member's own" {
    mkdir -p a/d b/d && touch a/d/f && chmod 700 a/d
    archiver -cp x.huf -r a b
    quietly archiver -dp x.huf --strip-components=1 -C out a/d/f
    same "$(mode_of out/d)" 700
}

@test "a directory whose entry comes last is private from its first file on" {
    mkdir -m 700 t t/d
    echo text >t/d/a
    prose 9000 >t/d/z
    printf '%s\n' ./d/a ./d/z ./d . | archiver -cpR x.huf -C t -T -
    flip x.huf 2000
    for way in file pipe; do
        mkdir -p old-$way/d
        for target in $way old-$way; do
            fails d/z from $way x.huf -xp -C "$target"
            same "$(stat -c %a "$target" "$target/d" | xargs)" '700 700'
        done
    done
}

@test "--xattrs leaves no default ACL that the backup did not have" {
    needs_acls
    mkdir -p t/plain t/shared
    setfacl -d -m u:77:r t/shared
    archiver -cp --xattrs x.huf -r t
    for way in file pipe; do
        mkdir $way && setfacl -d -m u:88:rwx $way
        quietly from $way x.huf -xp --xattrs -C $way
        for name in t t/plain t/shared; do same "$(acl_of $way/$name)" "$(acl_of $name)"; done
    done
}

@test "a user restores under any umask, and below directories that an earlier run closed" {
    needs_as_user
    mkdir -p d/s/deep && echo text >d/s/deep/f && chmod 555 d
    archiver -cp x.huf -r d
    for mask in 177 277 777; do
        quietly as_user sh -c "umask $mask && exec archiver -dp x.huf -C $mask/new"
        same "$(stat -c %a $mask/new/d $mask/new/d/s/deep/f | xargs)" '555 644'
    done
    for mode in 555 444 0; do
        chmod 755 177/new/d && rm -r 177/new/d/s && chmod $mode 177/new/d
        quietly as_user archiver -dp x.huf -C 177/new d/s
        same "$(mode_of 177/new/d)" $mode
    done
}

@test "a directory keeps its set-group-ID bit if only its group can be restored" {
    needs_as_user
    ((EUID == 0)) || skip 'run it as root, to give a directory away'
    mkdir d && chown 12:0 d && chmod 2775 d
    archiver -cp x.huf -r d
    quietly as_user archiver -dp x.huf -C out
    same "$(stat -c %a:%u out/d)" 2775:0
}

@test "a symlink that takes a file's name is warned of, and a link joins only its like" {
    mkdir a b && echo text >a/x && ln -s nowhere b/x
    archiver -cp x.huf -r a b
    chmod 644 a/x && archiver -cp mon -r a
    chmod 600 a/x && ln a/x a/y && archiver -cp tue -r a
    cat mon tue >j
    for way in file pipe; do
        warns 'x: warning: the name is repeated' from $way x.huf -x --strip-components=1 -C $way
        quietly from $way j -xpkq -C kept-$way
        same "$(stat -c %a:%h kept-$way/a/[xy] | xargs)" '644:1 600:1'
    done
}

@test "a deep directory costs no more system calls than a shallow one" {
    needs_strace
    deep=$(printf 'd/%.0s' {1..100})
    mkdir -p "$deep"{1..100}
    archiver -cp x.huf -r d
    calls=$(traced %file,%desc huff-unpack -xp x.huf -C out | wc -l)
    diff -r d out/d
    ((calls < 200 * 20))
}
