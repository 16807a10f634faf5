# --diff tells whether a backup still matches its tree, and writes nothing.
load ../../support/common

teardown() {
    chmod -R u+rwx .
}

make_backup() {
    mkdir -p t/{d,empty}
    for name in a b d/c; do echo "text $name" >t/$name; done
    ln t/a t/hard
    ln -s a t/soft
    archiver -cpr x.huf t
}

# differs LINES OPTION...: from a file and from a pipe, x.huf gives these, with a space for each tab.
differs() {
    local way
    for way in file pipe; do
        run --separate-stderr from $way x.huf --diff "${@:2}"
        same "${stderr?}" ''
        same "$(tr '\t\n' ' ;' <<<"$output")" "$1;"
        same "$status" $((${#1} > 0 ? 3 : 0))
    done
}

@test "a tree that matches gives silence, whatever the times of its directories" {
    make_backup
    touch -d @5 t/d
    differs '' -r
    quietly archiver --diff x.huf
    same "$output" ''
    mv t/d/c t/d/renamed
    run -3 archiver --diff -rq x.huf
    same "$output" $'t/d/c\tmissing\nt/d/renamed\textra'
}

@test "each kind of difference has its word, and content is judged by neither size nor time" {
    make_backup
    touch -r t/b time && echo 'text B' >t/b && touch -r time t/b
    cp -p t/a copy && mv copy t/hard
    ln -sfn b t/soft
    rmdir t/empty && touch t/empty
    chmod 700 t/d
    echo more >>t/d/c && chmod 600 t/d/c && touch -d @5 t/d/c
    touch -h -d @5 t/soft
    differs 't/b content;t/d/ mode;t/d/c content,mode,time;t/empty/ type;t/hard link;t/soft link,time' -r
    ((EUID == 0)) || return 0
    chown 12 t/a
    differs 't/a owner' t/a
}

@test "a difference is found at the start, the middle or the end of a large file" {
    prose 700000 >whole
    cp whole a
    archiver -c x.huf a
    differs ''
    for offset in 0 131072 699999; do
        cp whole a && flip a $offset
        differs 'a content'
    done
    head -c 699999 whole >a
    differs 'a content'
    { cat whole && echo; } >a
    differs 'a content'
}

@test "without a catalog only presence, type and content count, and a nameless member is stdin" {
    mkdir -p t/empty
    echo text | tee t/a t/b $'t/c\td' >stdin
    { archiver -cr - t && huff <stdin; } >x.huf
    chmod 600 t/a && touch -d @5 t/a
    differs '' -r
    rm -r t/empty t/b && mkdir t/b
    echo other | tee $'t/c\td' stdin >t/new
    differs 't/b type;t/c\td content;t/empty/ missing;stdin content;t/new extra' -r
}

@test "no symlink is followed, and no FIFO is waited on" {
    make_backup
    mv t/d elsewhere && ln -s ../elsewhere t/d && touch elsewhere/new
    rm t/b && mkfifo t/b t/fifo
    differs 't/b type;t/d/ type;t/d/c missing' -r
}

@test "in joined backups the later member counts" {
    make_backup
    echo new >t/b
    rm t/a && echo unlinked >t/a
    echo added >t/d/added
    archiver -cpR - t/a t/b t/d/added >>x.huf
    differs '' -r
    echo 'text b' >t/b && touch -d @5 t/b
    differs 't/b content,time'
}

@test "-C, members, --exclude and --strip-components choose what is compared, and with what" {
    make_backup
    mv t moved
    rm moved/b moved/d/c
    touch moved/new moved/d/new
    differs 'b missing;d/c missing;d/new extra;new extra' -rC moved --strip-components=1
    differs 'd/c missing;d/new extra' -rC moved --strip-components=1 t/d
    differs 'b missing;new extra' -rC moved --strip-components=1 --exclude=t/d
    fails 'nothing: not in the archive' archiver --diff x.huf nothing
    fails 'absent: No such file' archiver --diff x.huf -C absent
    [[ ! -e absent ]]
}

@test "an extra directory is named once, and the archive, or what is above a stored directory, never" {
    mkdir -p home/{u,other}
    touch home/u/a
    archiver -cpRr home/u/x.huf home/u
    mkdir -p home/u/new/deep && ln -s a home/u/link
    run -3 archiver --diff -r home/u/x.huf
    same "$output" $'home/u/link\textra\nhome/u/new/\textra'
}

@test "what the options for excluding left out of the backup is not extra" {
    mkdir -p home/u/{.ssh,cache,skipped,tmp}
    touch home/u/{.ssh/id,cache/c,skipped/.nobackup,tmp/f,a.o}
    echo 'Signature: 8a477f597d28d172789f06886806bc55' >home/u/cache/CACHEDIR.TAG
    options=(--exclude='*.o' --exclude="$PWD/home/u/tmp" --exclude=home/u/.ssh --exclude-caches
        --exclude-if-present=.nobackup)
    archiver -cpr x.huf "${options[@]}" "$PWD/home/u"
    differs '' -rC home "${options[@]}"
    differs 'u/.ssh/ extra;u/a.o extra;u/cache/c extra;u/skipped/ extra;u/tmp/ extra' -rC home \
        --exclude=home --exclude='*/home' --exclude='*/u/*'
    archiver -cpr x.huf -C home/u --exclude='*/tmp' .
    differs '' -rC home/u --exclude='*/tmp'
}

@test "a pattern hides an extra name just if it kept such names out of the backup" {
    mkdir -p srv/app/cache
    touch srv/app/{a,cache/c}
    archiver -cpr x.huf --exclude='*/app/cache' srv/app
    differs '' -rC srv --exclude='*/app/cache'
    archiver -cpr x.huf --exclude="$PWD/srv/app/cache" -C srv app
    touch srv/app/cache/new
    differs 'app/cache/new extra' -rC srv --exclude="$PWD/srv/app/cache"
}

@test "an ACL is no difference of mode, and --xattrs compares it with the other attributes" {
    needs_xattrs
    needs_acls
    touch a b
    setfacl -m u:77:rw a
    setfattr -n user.n -v 1 b
    archiver -cp --xattrs x.huf a b
    differs '' --xattrs
    setfacl -m u:78:r a
    setfattr -x user.n b
    differs ''
    differs 'a xattrs;b xattrs' --xattrs
}

@test "an attribute that cannot be read fails the run, and is neither the same nor different" {
    needs_xattrs
    needs_faults
    touch a b
    setfattr -n user.n -v 1 a
    archiver -cp --xattrs x.huf a b
    setfattr -n user.n -v 1 b
    for name in a b; do
        fails "$name: cannot be compared" with_fault getxattr-13 archiver --diff --xattrs x.huf $name
    done
}

@test "damage fails the run, and is not taken for a difference" {
    mkdir t
    prose 5000 | tee t/a >t/b
    archiver -cpr x.huf t
    flip x.huf 1000
    rm t/b
    for options in -r '-r --keep-going'; do
        # shellcheck disable=SC2086
        run -1 --separate-stderr archiver --diff x.huf $options
        contains "$stderr" 't/a'
        same "$output" $'t/b\tmissing'
    done
}

@test "a file or a directory that cannot be read fails the run, and the rest is compared" {
    needs_as_user
    make_backup
    chmod 0 t/b && chmod 300 t/empty
    rm t/d/c
    run -1 --separate-stderr as_user archiver --diff -r x.huf
    same "$output" $'t/d/c\tmissing\nt/empty/\tmode'
    contains "$stderr" 't/b: cannot be compared: Permission denied'
    contains "$stderr" 't/empty: cannot look for extra names: Permission denied'
}

@test "a large pipe is compared as it comes, with no copy" {
    needs_faults
    repeated 20000000 x >a
    archiver -cp x.huf a
    quietly with_fault full archiver --diff - < <(cat x.huf)
}
