load ../../support/common

make_tree() {
    find . -maxdepth 0 -printf '' || skip 'needs GNU find: install findutils'
    mkdir -p t/{bin,empty,locked/deep,private,only-links}
    prose 5000 >t/a
    echo secret >t/private/key
    echo 'exit 0' | tee t/bin/run t/bin/su t/locked/deep/f $'t/odd \n\t\\\377 name ' >t/-
    : >t/nothing
    ln t/a t/bin/a2
    ln t/a t/private/a3
    ln -s a t/latest
    ln -s $'../no\twhere ' t/only-links/dangling
    ln -s /etc t/outside
    chmod 600 t/private/key
    chmod 755 t/bin/run
    chmod 1777 t/empty
    if ((EUID == 0)); then chown -h 12:34 t/latest t/bin/su t/private; fi
    chmod 6755 t/bin/su
    touch -d '1960-02-03 04:05:06.25' t/a t/empty
    touch -d @-0.5 t/nothing
    touch -h -d @1234567890.123456789 t/latest
    chmod 700 t/private
    chmod 555 t/locked/deep t/locked
}

teardown() {
    chmod -R u+rwx .
}

survey() {
    (cd "$1" && find t -printf '%p %y %m %U %G %n %T@ %l\n' | sort && find t -type f -exec cksum {} + | sort)
}

@test "-p gives a tree back as it was, from a file and from a pipe, in any bit order" {
    make_tree
    for dialect in lsb msb; do
        quietly archiver -cp x.huf --dialect=$dialect -r t
        for way in file pipe; do
            quietly from $way x.huf -xp -C $way$dialect
            same "$(survey $way$dialect)" "$(survey .)"
            holds $way$dialect/t/empty
            same "$(ls -A $way$dialect)" t
        done
    done
}

@test "read-only directories work without root's rights, also over an earlier restore" {
    needs_as_user
    make_tree
    chown -hR "$EUID:$(id -g)" t
    archiver -cp x.huf -r t
    for _ in 1 2; do
        quietly as_user archiver -dp x.huf -C file
        quietly as_user archiver -dp - -C pipe < <(cat x.huf)
        same "$(survey file)" "$(survey .)"
        same "$(survey pipe)" "$(survey .)"
    done
}

@test "without -p the umask applies, and neither owners nor set-id bits come back" {
    make_tree
    archiver -cp x.huf -r t
    umask 027
    from file x.huf -x -C file
    from pipe x.huf -x -C pipe
    same "$(survey pipe)" "$(survey file)"
    same "$(stat -c '%a %u' file/t/{bin/su,empty,private/key} | xargs)" "750 $EUID 1750 $EUID 600 $EUID"
    same "$(stat -c '%h %y' file/t/a)" "$(stat -c '%h %y' t/a)"
}

@test "set-id bits are dropped where the owner cannot be restored" {
    needs_as_user
    echo x >a
    archiver -c plain.huf a
    archiver -cp x.huf a
    catalog_of x.huf | awk -v OFS='\t' '/^f/ { $2 = 6755; $3 = $4 = 4242 } 1' | with_catalog plain.huf >y.huf
    quietly as_user archiver -dp y.huf -C out
    same "$(mode_of out/a)" 755
}

@test "the archive is the ordinary one, a trailer, and a catalog of this form" {
    mkdir d
    printf abracadabra >d/a
    ln d/a d/b
    ln -s a d/c
    chmod 600 d/a
    touch -h -d @1766311200.25 d/* d
    touch -h -d @-1.25 d/c
    archiver -cq plain.huf -r d
    archiver -cp x.huf -r d
    ids="$EUID $(id -g)"
    tr ' ' '\t' <<END | sed '1s/\t/ /' | with_catalog plain.huf | cmp - x.huf
#huff-catalog 1
d 0755 $ids 1766311200.250000000 0 - - d/
f 0600 $ids 1766311200.250000000 11 2c3858ea 0 d/a
h 0600 $ids 1766311200.250000000 11 2c3858ea 172 d/b d/a
l 0777 $ids -1.250000000 0 - - d/c a
#end
END
    huff-freq -p -r d | huff-table | huff-table --recode | huff-pack -p | cmp - x.huf
    huff-freq -p -r d | huff-table >tables
    warns 'only -p stores' huff-pack tables -o y.huf
    cmp y.huf plain.huf
}

@test "a tree of only directories and links works, and a named link stays one with -r" {
    mkdir -p d/e empty
    ln -s e d/link
    ln -s nowhere dangling
    archiver -cp x.huf -r d/link dangling
    archiver -cp y.huf dangling
    (cd empty && archiver -cp ../z.huf -r .)
    for way in file pipe; do
        quietly from $way x.huf -x -C $way
        holds $way dangling link
        same "$(readlink $way/link) $(from $way y.huf -l | cut -f1) $(from $way z.huf -l | cut -f1)" 'e dangling ./'
    done
}

@test "an entry describes the bytes that were packed, even if the file changed" {
    echo old >a
    huff-freq -p a | huff-table >tables
    echo 'newer, and longer' >a
    chmod 640 a
    touch -d @1000 a
    huff-pack -pq tables -o x.huf
    quietly archiver -d x.huf -C out
    same "$(stat -c '%a %Y %s' out/a)" '640 1000 18'
}

@test "selections, --exclude, -k and -O work, and hard links find their content" {
    make_tree
    archiver -cp x.huf -r t
    for way in file pipe; do
        quietly from $way x.huf -x -C $way t/bin/a2 't/priv*' --exclude key
        holds $way t t/bin t/bin/a2 t/private t/private/a3
        cmp $way/t/bin/a2 t/a
        same "$(stat -c %h $way/t/bin/a2) $(mode_of $way/t) $(mode_of $way/t/private)" '2 755 700'
        echo mine | tee $way/t/a >$way/t/latest
        chmod 750 $way/t/bin
        quietly from $way x.huf -xk -C $way
        same "$(cat $way/t/{a,latest} | xargs) $(stat -c %a $way/t/{a,bin} | xargs)" 'mine mine 644 750'
        same "$(from $way x.huf t/private/key t/latest)" secret
    done
}

@test "-l gives the same rows from the catalog as by decoding, and -lv adds to them" {
    make_tree
    archiver -cp x.huf -r t
    archiver -cq plain.huf -r t
    same "$(archiver -l x.huf | awk -F '\t' '$3 > 0')" "$(archiver -l plain.huf)"
    same "$(from pipe x.huf -lv 2>/dev/null)" "$(from file x.huf -lv 2>/dev/null)"
    same "$(TZ=UTC archiver -lv x.huf t/latest 2>/dev/null | cut -f 1-6,8-)" \
        $'t/latest\t0\t0\t-\tlsb\tlrwxrwxrwx\t2009-02-13 23:31:30\ta'
    same "$(archiver -lv x.huf t/{bin/su,empty,bin/a2} 2>/dev/null | cut -f6 | xargs)" 'hrw-r--r-- -rwsr-sr-x drwxrwxrwt'
}

@test "joined and padded archives keep their catalogs, and a user's .huff-catalog stays a file" {
    echo text | tee a b c >.huff-catalog
    chmod 600 a b c
    { archiver -cp - .huff-catalog a && archiver -c - b && archiver -cp - c && head -c 999 /dev/zero; } >x.huf
    for way in file pipe; do
        warns 'is no backup, so -p cannot restore' from $way x.huf -xp -C $way
        same "$(cd $way && stat -c %n:%a .huff-catalog a b c | xargs)" '.huff-catalog:644 a:600 b:644 c:600'
        same "$(from $way x.huf -l | cut -f1 | xargs)" '.huff-catalog a b c'
    done
    same "$(huff -dcf x.huf | xargs) $(huff-unpack --tables x.huf | grep -c '#file')" 'text text text text 4'
}

@test "from a file, nothing is made more readable than it ends up" {
    needs_strace
    mkdir -m 700 d
    touch d/key
    chmod 600 d/key
    find d -depth | archiver -cpR x.huf -T -
    mkdir out
    traced '/mkdir|open|chmod' archiver -d x.huf -C out >calls
    same "$(grep -oE ', 0[0-7]{3}\)' calls | sort -u | xargs)" ', 0600) , 0700)'
}

@test "the txt dialect is told by the catalog's names" {
    printf hello >hi.txt
    archiver -cp x.huf --dialect=txt hi.txt
    quietly archiver -dO x.huf
    same "$output" hello
}

@test "with -p and no catalog after all, a replacement keeps the mode of what it replaces" {
    prose 300000 | huff >x.huf
    for way in file pipe; do
        mkdir $way && touch $way/stdin && chmod 640 $way/stdin
        warns 'found no catalog' from $way x.huf -xp -C $way
        same "$(stat -c '%a %s' $way/stdin) $(ls -A $way)" '640 300000 stdin'
    done
}
