# A backup gives nobody what its inputs did not.
load ../../support/common

# The tests' own directory is private, which alone would make every archive so.
setup_file() {
    PUBLIC=$(mktemp -d /tmp/huff-test.XXXXXX)
    chmod 755 "$PUBLIC"
    export PUBLIC
}

teardown_file() {
    rm -rf "$PUBLIC"
}

go_public() {
    mkdir "$PUBLIC/$BATS_TEST_NUMBER"
    cd "$PUBLIC/$BATS_TEST_NUMBER" || return
    mkdir -p top/d
    touch top/d/a top/d/b
}

# gives MODE ARGUMENT...: archiver -cp makes a new archive with that mode.
gives() {
    rm -f x.huf
    archiver -cp x.huf "${@:2}"
    same "$(mode_of x.huf)" "$1"
}

@test "an archive is readable only by those who can read every input" {
    go_public
    for modes in 644:644 640:640 600:600 604:600; do
        chmod "${modes%:*}" top/d/b
        gives "${modes#*:}" -r top
    done
    chmod 644 top/d/b x.huf
    for modes in 744:600 711:600 750:640 700:600; do
        chmod "${modes%:*}" top/d
        gives "${modes#*:}" -r top
    done
    echo secret | gives 600 -
    gives 600 - <top/d/a
}

@test "every directory on an input's way counts, however the input was named" {
    go_public
    ln -s top/d/a link
    ln -s top/d shortcut
    for modes in 755:644 711:644 700:600; do
        chmod "${modes%:*}" top
        find top -type f | gives "${modes#*:}" -R -T -
        gives "${modes#*:}" link
        gives "${modes#*:}" shortcut/a
        gives "${modes#*:}" -C top/d a
        (cd top/d && gives "${modes#*:}" a)
    done
}

@test "an ACL on the way, or where the archive is made, leaves it at 600 with no ACL" {
    needs_acls
    go_public
    for place in top top/d top/d/a; do
        setfacl -m u:77:- $place
        gives 600 -r top/d
        setfacl -b $place
    done
    chmod 640 top/d/a
    setfacl -m u:77:r x.huf
    archiver -cp x.huf -r top
    same "$(acl_of x.huf)" 'user::rw- group::--- other::---'
    setfacl -d -m u:77:r .
    gives 600 -r top
    same "$(acl_of x.huf)" 'user::rw- group::--- other::---'
}

@test "an ACL's mask is not stored as the group's access" {
    needs_acls
    mkdir -m 700 d
    touch d/f d/g
    chmod 600 d/f
    chmod 660 d/g
    setfacl -m u:77:rwx d d/f
    setfacl -m u:77:r,m::r d/g
    archiver -cp x.huf -r d
    archiver -dp x.huf -C out
    same "$(stat -c %a out/d out/d/f out/d/g | xargs)" '700 600 640'
}

@test "a file that another user left in a shared directory hands on neither its owner nor its mode" {
    ((EUID == 0)) || skip 'run it as root, to give files away'
    mkdir -m 1777 shared
    echo secret >a
    archiver -c a.huf a
    for command in 'archiver -c shared/a a' 'archiver -cp shared/a a' 'archiver -d a.huf -C shared' \
        'huff-pack -o shared/a table'; do
        huff-freq a | huff-table >table
        rm -f shared/a && touch shared/a && chown 77:77 shared/a && chmod 666 shared/a
        (umask 077 && $command)
        same "$(stat -c '%u %g %a' shared/a)" '0 0 600'
    done
}

@test "the owner of an old archive keeps it only if they could read every input" {
    ((EUID == 0)) || skip 'run it as root, to give files away'
    go_public
    chmod 600 top/d/a
    for owners in 77:77 0:0; do
        chown "${owners%:*}" top/d/a
        : >x.huf && chown 77 x.huf
        archiver -cp x.huf -r top
        same "$(stat -c '%u %a' x.huf)" "${owners#*:} 600"
    done
}

@test "directories that merge get a warning, and only the access that both allow" {
    mkdir -p alice/docs bob/docs
    touch alice/docs/a bob/docs/b
    chmod 710 alice/docs
    chmod 745 bob/docs
    warns 'bob/docs/: warning: is merged with another directory as docs/' archiver -cp x.huf -r alice/docs bob/docs
    contains "${stderr?}" -R
    archiver -dp x.huf -C out
    same "$(mode_of out/docs)" 700
    quietly archiver -cpR x.huf -r alice/docs bob/docs
}

@test "a pattern excludes by the path as given, as well as by the stored name" {
    mkdir -p home/u/.ssh
    touch home/u/.ssh/key home/u/notes
    for pattern in home/u/.ssh home/u/.ssh/ u/.ssh './home/*/.ssh' 'home/*/.s?h/'; do
        same "$(archiver -c - --exclude="$pattern" -r home/u/ | names_in)" u/notes
    done
    same "$(archiver -c - --exclude="$PWD/home/u/.ssh" -r "$PWD/home/u" | names_in)" u/notes
    same "$(find home -type f | archiver -c - --exclude=home/u/.ssh -T - | names_in)" notes
    same "$(cd home && archiver -c - --exclude='.*' -r ../home/u | names_in)" u/notes
    same "$(archiver -c - --exclude=home -C home -r u --exclude=u/.ssh | names_in)" u/notes
}

@test "a found file that has become a symlink is left out, whichever error O_NOFOLLOW gives" {
    needs_faults
    mkdir d && touch d/a d/b
    huff-freq --track -r d | huff-table >tables
    ln -sf b d/a
    warns 'd/a: warning: is gone' with_fault nofollow huff-pack tables -o x.huf
    same "$(names_in x.huf)" d/b
}

@test "huff -o opens its result to nobody whom a FIFO shuts out" {
    for modes in 600:600 640:640 666:644; do
        mkfifo -m "${modes%:*}" "p$modes"
        echo text >"p$modes" &
        huff -o named "p$modes"
        echo text >"p$modes" &
        huff -o redirected <"p$modes"
        same "$(stat -c %a named redirected | xargs)" "${modes#*:} ${modes#*:}"
        rm named redirected
    done
    echo text | huff -o piped
    same "$(mode_of piped)" 644
}

@test "an archive that holds a trusted attribute is private" {
    needs_xattrs
    setfattr -n trusted.t -v 1 "$TMPDIR" 2>/dev/null || skip 'run it as root, with CAP_SYS_ADMIN, for trusted attributes'
    place=$(mktemp -d /tmp/huff.XXXXXX)
    chmod 755 "$place" && touch "$place/f"
    setfattr -n security.s -v 1 "$place/f" && archiver -cp --xattrs open.huf "$place/f"
    setfattr -n trusted.t -v 1 "$place/f" && archiver -cp --xattrs closed.huf "$place/f"
    rm -r "$place"
    same "$(stat -c %a open.huf closed.huf | xargs)" '644 600'
}
