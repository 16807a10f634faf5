# Owners, modes, times and attributes are optional: failing at one costs no content, and opens nothing.
load ../../support/common

EPERM=1 EIO=5 ENOMEM=12 EACCES=13 ENOSPC=28 EROFS=30 EOVERFLOW=75 EDQUOT=122

make_backup() {
    mkdir t
    echo text >t/a
    chmod 640 t/a
    touch -d @1000 t/a
    archiver -cp x.huf -r t
}

only_chown() {
    setpriv --bounding-set=-all,+chown --inh-caps=-all "$@"
}

@test "a restore treats any refusal as EPERM, fails after a real failure, and keeps the content" {
    needs_faults
    make_backup
    for case in 'chown 0 640' 'chmod 1 600' 'utimens 1 640'; do
        read -r call refused mode <<<"$case"
        for cause in $EPERM $EACCES $EOVERFLOW; do
            run "-$refused" with_fault "$call-$cause" huff-unpack -xp x.huf -C "$call$cause"
            same "$(cat "$call$cause/t/a") $(mode_of "$call$cause/t/a")" "text $mode"
        done
        run -1 with_fault "$call-$EIO" huff-unpack -xp x.huf -C "$call"
        contains "$output" 't/a: cannot restore its mode, owner or time: '
        same "$(cat "$call/t/a")" text
    done
    same "$(stat -c '%a %Y' chown/t/a chmod/t/a | xargs)" '600 1000 600 1000'
}

@test "a directory that was there, and whose mode cannot be set, still gets its files" {
    needs_faults
    mkdir -m 755 t
    echo text >t/a
    archiver -cp x.huf -C t -r .
    for case in "$EACCES 0" "$EROFS 0" "$EIO 1"; do
        rm -rf out && mkdir -m 775 out
        run with_fault "chmod-${case% *}" huff-unpack -xp x.huf -C out
        same "$(cat out/a)" text
        same "$(grep -c '^huff-unpack: \.: warning: cannot restore' <<<"$output")" $((1 - ${case#* }))
    done
}

@test "a replacement whose owner or mode cannot be set has the new content, and is no more open" {
    needs_faults
    echo new >a
    for call in chown chmod; do
        for cause in $EOVERFLOW $EIO $ENOSPC $EDQUOT $ENOMEM; do
            mkdir -p out && echo old >out/a && : >x.huf && chmod 640 out/a x.huf
            expected=$((cause != EOVERFLOW))
            run "-$expected" with_fault "$call-$cause" archiver -c x.huf a
            run "-$expected" with_fault "$call-$cause" huff-unpack -x x.huf -C out
            same "$(cat out/a) $(mode_of x.huf) $(mode_of out/a)" 'new 600 600'
        done
    done
    contains "$output" 'a: is written, but its mode, owner or time cannot be set'
}

@test "huff keeps its result if it cannot set metadata, and after a real failure its input too" {
    needs_faults
    for call in chown chmod utimens; do
        echo text >a && chmod 640 a
        fails 'a.huf: is written, but' with_fault "$call-$EIO" huff -f --rm a
        same "$(huff -dc a.huf) $(cat a)" 'text text'
        quietly with_fault "$call-$EOVERFLOW" huff -f --rm -o b.huf a
        same "$(huff -dc b.huf)" text
        holds . a.huf b.huf
    done
}

@test "a new file is not taken to be ours: the owner is set, and if that is refused, the group" {
    needs_faults
    echo text >a
    fails 'a.huf: is written, but' with_fault "owner-$EIO" huff a
    ((EUID == 0)) || return 0
    chgrp 34 a
    archiver -cp x.huf a
    quietly with_fault "owner-$EPERM" archiver -dp x.huf -C out
    same "$(stat -c %g out/a)" 34
}

@test "with CAP_CHOWN alone, every file gets its content, mode, time and owner" {
    ((EUID == 0)) || skip 'run it as root, to have CAP_CHOWN'
    needs_as_user
    make_backup
    ln -s a t/link
    chown -hR 12:34 t
    archiver -cp x.huf -r t
    survey() { (cd "$1" && find t -printf '%p %m %U:%G %T@ %s\n' | sort); }
    quietly only_chown archiver -dp x.huf -C out
    same "$(survey out)" "$(survey .)"

    # In a sticky directory, only its owner or the file's may rename a file.
    mkdir -m 1777 shared && chown 56 shared
    quietly only_chown archiver -dp x.huf -C shared --strip-components=1 t/a
    same "$(stat -c '%a %u:%g %Y' shared/a)" '640 12:34 1000'
    holds shared a
    chmod 644 t/a
    quietly only_chown huff -o shared/a.huf t/a
    same "$(stat -c '%a %u:%g %Y' shared/a.huf)" '644 12:34 1000'
}

@test "an ACL that cannot be restored takes from the mode what it denied" {
    needs_acls
    needs_faults
    echo text | tee denies >grants
    setfacl -m u:77:- denies
    setfacl -m u:77:rw grants
    archiver -cp --xattrs x.huf denies grants
    warns 'cannot set the extended' with_fault "setxattr-$EROFS" archiver -dp --xattrs x.huf -C out
    same "$(mode_of out/denies) $(mode_of out/grants)" '600 644'
    run -1 with_fault "setxattr-$ENOSPC" archiver -dp --xattrs x.huf -C full
    same "$(cat full/denies) $(mode_of full/denies)" 'text 600'
}

@test "an ACL that cannot be read changes no mode in silence, and ends no --keep-going backup" {
    needs_linux_calls
    needs_faults
    echo text >a
    warns 'a: warning: cannot read its ACL' with_fault "getxattr-$EACCES" archiver -cp x.huf a
    fails '--keep-going stores it without' with_fault "getxattr-$EIO" archiver -cp y.huf a
    says 3 'no access for its group' with_fault "getxattr-$EIO" archiver -cp y.huf a --keep-going
    for archive in x.huf y.huf; do
        same "$(huff-unpack $archive) $(catalog_of $archive | awk '/^f/ { print $2 }')" 'text 0604'
    done
}

@test "a backup ends even if the root directory has an ACL" {
    needs_acls
    needs_faults
    echo text >a
    quietly with_fault root-acl timeout 10 archiver -cp x.huf a
    same "$(mode_of x.huf)" 600
}

@test "ACLs and hard links cost a deep tree no more calls for each directory than a shallow one" {
    needs_acls
    needs_strace
    path=t
    mkdir t && echo text >first
    for _ in {1..60}; do path+=/d && paths+=("$path"); done
    mkdir -p "$path"
    for path in "${paths[@]}"; do ln first "$path/f"; done
    setfacl -m u:77:rx "${paths[@]}"
    (($(traced openat archiver -cp x.huf -r t | grep -c openat) < 60 * 15))
    (($(traced openat archiver -dp x.huf -C out | grep -c openat) < 60 * 15))
    same "$(stat -c %h out/t/d/f)" 60
}
