# The options that mean what they do in tar.
load ../../support/common

xattrs_in() {
    (cd "$1" && find t -print0 | sort -z | xargs -0 getfattr -h -d -m - -e hex && find t -printf '%p %m\n' | sort)
}

@test "-C makes inputs and the names in lists relative to a directory, but not the archive or lists" {
    mkdir -p base/d
    touch base/a base/d/b absolute
    echo d/b >list
    quietly archiver -cR x.huf -C base a -T list
    same "$(names_in x.huf)" 'a d/b'
    same "$(archiver -cp - -C base/ -r . "$PWD/absolute" | names_in)" './ a d/ d/b absolute'
    same "$(echo text | archiver -c - -C base - a | names_in)" 'stdin a'
    huff-freq -R -C base a -T list | huff-table | huff-pack | cmp - x.huf
    fails 'missing: No such file' archiver -c y.huf --keep-going -C missing a
}

@test "an empty list of inputs does not replace an archive" {
    touch a
    archiver -c x.huf a
    fails 'no' archiver -cp x.huf -T /dev/null
    same "$(names_in x.huf)" a
}

@test "--one-file-system stores a mount point as an empty directory" {
    mkdir -p t/mounted
    touch t/a
    unshare -rm mount -t tmpfs none t/mounted 2>/dev/null || skip 'run it where unshare -rm is allowed, to mount a tmpfs'
    unshare -rm sh -ec 'mount -t tmpfs none t/mounted && touch t/mounted/b
        archiver -c all.huf -r t && archiver -c one.huf --one-file-system -r t'
    same "$(names_in all.huf), $(names_in one.huf)" 't/a t/mounted/b, t/a t/mounted/'
}

@test "--strip-components shortens names and hard links' targets, after selection and exclusion" {
    mkdir -p t/d/e
    echo text | tee t/top t/d/other >t/d/a
    ln t/d/a t/d/e/b
    chmod 750 t/d/e
    archiver -cp x.huf -r t
    quietly archiver -dp x.huf --strip-components=2 -C two --exclude=t/d/other
    holds two a e e/b
    same "$(stat -c %h two/a) $(mode_of two/e)" '2 750'
    quietly archiver -dp x.huf --strip-components 1 -C one t/d/e/b
    holds one d d/e d/e/b
    same "$(mode_of one/d/e)" 750
    quietly archiver -d - --strip-components=1 -C dots < <(member ./x/y 1)
    holds dots x x/y
}

@test "--sparse turns blocks of zeros into holes, at the end too" {
    { prose 5000 && head -c 3000000 /dev/zero && echo middle && head -c 3000000 /dev/zero; } >a
    head -c 99999 /dev/zero >zeros
    archiver -cp x.huf a zeros
    quietly archiver -d --sparse x.huf -C out
    cmp a out/a
    cmp zeros out/zeros
    (($(stat -c %b out/a) < 200 && $(stat -c %b out/zeros) < 16))
}

@test "--xattrs brings back attributes, ACLs and capabilities, and only when asked" {
    needs_xattrs
    needs_acls
    mkdir -p t/d
    echo text | tee t/a t/d/b >t/run
    setfattr -n user.z -v 0x00ff t/a
    setfattr -n $'user.odd=\tname' t/a
    setfattr -n user.dir -v here t/d
    chmod 400 t/a
    setfacl -m u:77:rw t/a
    setfacl -d -m u:78:rx t/d
    ln -s a t/link
    if ((EUID == 0)); then
        chown 12:34 t/run
        setcap cap_net_raw=p t/run 2>/dev/null || true
        setfattr -h -n trusted.own -v 1 t/link 2>/dev/null || true
    fi
    quietly archiver -cp --xattrs x.huf -r t
    contains "$(catalog_of x.huf)" $'\txattr=user.odd=\\tname=\txattr=user.z=00ff\n'
    for way in file pipe; do
        quietly from $way x.huf -xp --xattrs -C $way
        same "$(xattrs_in $way)" "$(xattrs_in .)"
    done
    quietly archiver -dp --xattrs x.huf -C chosen t/d/b
    same "$(getfattr --only-values -n user.dir chosen/t/d)" here
    quietly archiver -dp x.huf -C without
    same "$(getfattr -R -d without)$(mode_of without/t/a)" 400
    run -1 grep xattr < <(archiver -cp y.huf -r t && catalog_of y.huf)
}

@test "an attribute that cannot be set is a warning, once, and long ones can be read" {
    needs_xattrs
    touch a b
    archiver -c plain.huf a b
    archiver -cp true.huf a b
    catalog_of true.huf | awk '/^f/ {
        for (value = "00"; length(value) < 65536;) value = value value
        for (i = 0; i < 9; i++) $0 = $0 "\txattr=unknown." i "=" value
        $0 = $0 "\tlater=field\txattr=user.kept=31"
    } 1' | with_catalog plain.huf >x.huf
    warns 'a: warning: cannot set the extended attribute unknown.0' archiver -dp --xattrs x.huf -C out
    same "$(getfattr --only-values -n user.kept out/b)" 1
}

@test "over 1 MiB of attributes on a file is refused" {
    needs_xattrs
    big=$(mktemp /dev/shm/huff-test.XXXXXX) || skip 'mount a writable tmpfs on /dev/shm'
    for name in {1..17}; do
        setfattr -n "trusted.$name" -v "$(repeated 65000 x)" "$big" 2>/dev/null || { rm "$big" && skip 'run it as root, with CAP_SYS_ADMIN, for large attributes'; }
    done
    run archiver -cp --xattrs x.huf "$big"
    rm "$big"
    same "$status $output" "1 archiver: $big: has over 1 MiB of extended attributes, too much to store; --keep-going leaves such inputs out"
}

@test "--reproducible gives two checkouts the same bytes" {
    for copy in 1 2; do
        mkdir -p $copy/t
        echo text | tee $copy/t/new >$copy/t/old
        touch -d @500.25 $copy/t/old
        touch -d @200$copy.5 $copy/t/new
        if ((EUID == 0)); then chown -R $copy:$copy $copy; fi
        SOURCE_DATE_EPOCH=1000 archiver -cp --reproducible $copy.huf -C $copy --re t
    done
    cmp 1.huf 2.huf
    same "$(catalog_of 1.huf | awk '!/^#/ { print $3, $4, $5 }' | xargs)" \
        '0 0 1000.000000000 0 0 1000.000000000 0 0 500.250000000'
    env -u SOURCE_DATE_EPOCH archiver -cp --reproducible 0.huf 1/t/old
    contains "$(catalog_of 0.huf)" $'\t0\t0\t0.000000000\t'
    SOURCE_DATE_EPOCH=soon misuse SOURCE_DATE_EPOCH archiver -cp --reproducible x.huf 1/t/old
}

@test "--one-file-system walks every operand, even one that is a mount point in another" {
    mkdir -p root/home root/empty
    touch root/a
    unshare -rm mount -t tmpfs none root/home 2>/dev/null || skip 'run it where unshare -rm is allowed, to mount a tmpfs'
    printf '%s\n' root root/home root/empty >list
    unshare -rm sh -ec 'mount -t tmpfs none root/home && mount -t tmpfs none root/empty
        touch root/home/b
        archiver -cpRr 1.huf --one-file-system root root/home root/empty root
        archiver -cpRr 2.huf --one-file-system root/home root
        archiver -cpRr 3.huf --one-file-system -C . -T list
        archiver -cRr 4.huf --one-file-system -T list' 2>messages
    same "$(<messages)" ''
    for archive in [123].huf; do
        same "$(archiver -l "$archive" | cut -f1 | sort | xargs)" 'root/ root/a root/empty/ root/home/ root/home/b'
    done
    contains "$(names_in 4.huf)" root/home/b
}

@test "a symlink that a walk skipped is still stored if it is named" {
    mkdir t && echo text >a && ln -s ../a t/link
    warns 'symlink skipped' archiver -cRr x.huf t t/link
    same "$(huff-unpack x.huf t/link)" text
}

@test "a pattern counts on all of a listed path, and one with a slash on all of an operand" {
    mkdir -p p/{.ssh,cache/deep} build/proj docs
    touch p/{notes,.ssh/id,.ssh/id2,cache/deep/c} build/proj/f docs/d
    stores() {
        quietly archiver -c x.huf "${@:2}"
        same "$(names_in x.huf)" "$1"
    }
    for start in p ./p "$PWD/p" ../work/p; do
        find "$start" -type f | sort >list
        for pattern in .ssh '*/.ssh' '.*' 'p/.s?h'; do stores 'c notes' -T list --exclude="$pattern"; done
        stores 'id id2 notes' -T list --exclude='p/cache/*'
    done
    stores notes --exclude=p/.ssh p/notes p/.ssh/*
    stores notes -R --exclude=.ssh -C p notes .ssh/id

    warns 'p/.ssh/id: warning: is not left out' archiver -c x.huf --exclude=.ssh p/notes p/.ssh/*
    same "$(names_in x.huf)" 'notes id id2'
    stores proj/f -r --exclude=build "$PWD/build/proj"
    for pattern in '*/build' "$PWD/build"; do
        warns 'proj: warning: is left out' archiver -cr x.huf --exclude="$pattern" "$PWD"/build/proj{,} docs
        same "$(names_in x.huf)" docs/d
    done
    stores docs/d -r --exclude=build/proj build/proj docs
}

@test "a pattern counts on the path as typed, unless it has no slash and matches above an operand" {
    mkdir -p build/proj/build .config/app home/u/.ssh docs
    touch build/proj/{f,build/o} .config/app/{f,.cache} home/u/{f,.ssh/id} docs/d
    archiver -cr x.huf --exclude build "$PWD/build/proj" docs
    same "$(names_in x.huf)" 'proj/f docs/d'
    archiver -cr x.huf --exclude '.*' "$PWD/.config/app"
    same "$(names_in x.huf)" app/f
    warns 'is not left out' archiver -cr x.huf --exclude 'b*d' build/proj/f
    same "$(names_in x.huf)" f
    for pattern in home/u/.ssh 'h*/.ssh'; do
        archiver -cr x.huf --exclude="$pattern" home/u
        same "$(names_in x.huf)" u/f
    done
    for pattern in '*/.ssh' '.*' ./.ssh; do
        for relative in -r -rR; do
            archiver -c $relative x.huf -C home/u --exclude "$pattern" .
            same "$(names_in x.huf)" f
        done
    done
}

@test "--reproducible drops a set-ID bit along with its owner or group" {
    touch a b c
    if ((EUID == 0)); then chown 12:34 a && chown 0:34 b && chown 12:0 c; fi
    chmod 6755 a b c
    warns 'a: warning: --reproducible drops its set-ID bit' archiver -cp x.huf --reproducible a b c
    expected='0755 0755 0755'
    if ((EUID == 0)); then expected='0755 4755 2755'; fi
    same "$(catalog_of x.huf | grep -oE '\b[0-7]755\b' | xargs)" "$expected"
}
