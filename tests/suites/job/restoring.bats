# A restore replaces nothing that it cannot vouch for, and a pipe gives the same tree as a file.
load ../../support/common

teardown() {
    chmod -R u+rwx .
}

survey() {
    (cd "$1" && find . -mindepth 1 -printf '%p %y %m %U %n %l\n' | sort && find . -type f -exec cksum {} + | sort)
}

# cut.huf is a backup of t, with a flipped bit in its first member, and cut inside its second.
make_cut_backup() {
    mkdir -m 700 t
    for name in a b c; do { echo $name && repeated 400000 x | sed 's/xxxx/wxyz/g'; } >t/$name; done
    chmod 600 t/*
    archiver -cp whole.huf -r t
    head -c 150000 whole.huf >cut.huf
    for offset in {500..520}; do
        cp whole.huf trial.huf && flip trial.huf "$offset"
        if [[ $(huff-unpack -t trial.huf 2>&1) == *'checksum mismatch'* ]]; then break; fi
    done
    flip cut.huf "$offset"
}

@test "a cut backup replaces no file, and says which it kept" {
    make_cut_backup
    for way in file pipe; do
        for options in -x -xp; do
            mkdir $way$options && cp -a t $way$options
            before=$(survey $way$options)
            run -1 from $way cut.huf $options -C $way$options
            contains "$output" 't/a: exists, and is not replaced'
            contains "$output" 'cut short'
            same "$(survey $way$options)" "$before"
        done
    done
}

@test "what a cut backup gives is private with -p, and as any new file without" {
    make_cut_backup
    for way in file pipe; do
        fails 'cut short' from $way cut.huf -xp -C $way
        fails 'cut short' from $way cut.huf -x -C plain$way
        same "$(stat -c %a {,plain}$way/{t,t/a} | xargs)" '700 600 755 644'
    done
}

@test "a signal during the transfer leaves the old tree untouched, and makes no directory" {
    prose 6000000 >a
    archiver -cp x.huf a
    mkdir out && echo old >out/a
    mkfifo fifo
    for target in out out/new/deep; do
        huff-unpack -xp -C $target <fifo 3>&- &
        exec 5>fifo
        head -c -30 x.huf >&5
        kill $!
        wait $! || same $? 143
        exec 5>&-
        holds out a
        same "$(cat out/a)" old
    done
}

@test "no room for the copy of a pipe names the directory and changes nothing; -O, -t, -l need none" {
    needs_faults
    prose 6000000 >a
    archiver -cp x.huf a
    mkdir out && echo old >out/a
    fails 'out: cannot hold a temporary copy' with_fault full archiver -dp - -C out < <(cat x.huf)
    holds out a
    same "$(cat out/a)" old
    for option in -dO -t -l; do
        with_fault full archiver $option - < <(cat x.huf) | cat >/dev/null
    done
}

@test "the copy of a pipe is freed behind the reader, which can still verify what is left" {
    needs_linux_calls
    needs_strace
    prose 12000000 >a
    echo new >b
    export TMPDIR=/missing
    for option in -q --checksum -p; do
        archiver -c x.huf $option a b
        rm -rf out && mkdir out && echo old >out/b
        contains "$(traced fallocate archiver -d -j1 - -C out < <(cat x.huf))" PUNCH_HOLE
        cmp a out/a
        cmp b out/b
    done
}

@test "a catalog is used however much follows it" {
    mkdir -m 700 t
    echo secret >t/key
    chmod 600 t/key
    ln -s key t/link
    head -c 17000000 /dev/urandom >noise
    { archiver -cp - -r t && head -c 17000000 /dev/zero; } >padded.huf
    { archiver -cp - -r t && archiver -c - noise; } >joined.huf
    for archive in padded.huf joined.huf; do
        for way in file pipe; do
            for options in -x -xp -xk; do
                rm -rf out
                quietly from $way $archive $options -qC out
                same "$(stat -c %a out/t out/t/key | xargs) $(readlink out/t/link)" '700 600 key'
            done
            chmod 644 out/t/key
            quietly from $way $archive -x -C out
            same "$(mode_of out/t/key)" 600
            same "$(from $way $archive -l t | cut -f1 | xargs)" 't/ t/key t/link'
        done
    done
}

@test "a file and a pipe give the same tree and status over existing files" {
    needs_acls
    mkdir -p t/locked
    echo one | tee t/a t/b >t/locked/f
    archiver -cp first.huf -r t
    echo two >t/a
    { archiver -c - -r t && cat first.huf; } >joined.huf
    for archive in first.huf joined.huf; do
        for options in -x -xp -xk; do
            for way in file pipe; do
                mkdir -p $way/t/locked
                echo old | tee $way/t/b >$way/t/locked/f
                setfacl -m u:77:rw,m::- $way/t/b
                if ((EUID == 0)); then chown 12:34 $way/t/b; fi
                chmod 555 $way/t/locked
                run -0 from $way $archive $options -C $way
                expected='one one one'
                if [[ $options == -xk ]]; then expected='one old old'; fi
                if [[ $options == -xk && $archive == joined.huf ]]; then expected='two old old'; fi
                same "$(cat $way/t/{a,b,locked/f} | xargs)" "$expected"
                echo "$status ${output/standard input/$archive} $(survey $way) $(acl_of $way/t/b)" >$way.result
                chmod -R u+w $way && rm -r $way
            done
            same "$(cat pipe.result)" "$(cat file.result)"
        done
    done
}

make_as() {
    case $1 in
    file) echo "$3" >"$2" ;;
    link) ln -s "../$3" "$2" ;;
    empty) mkdir "$2" ;;
    full) mkdir "$2" && echo "$3" >"$2/$3" ;;
    esac
}

@test "with -p a name gets its old type back, unless a full directory is in the way" {
    mkdir now
    for was in file link empty full; do
        rm -rf t && mkdir t && make_as $was t/x was
        archiver -cp x.huf -r t
        find t -depth | archiver -cpR depth.huf -T -
        for now in file link empty full; do
            for how in 'file x.huf' 'pipe x.huf' 'file depth.huf'; do
                rm -rf t && mkdir t && make_as $now t/x now
                if [[ $now == full && $was =~ file|link ]]; then
                    fails 't/x: a directory is in the way' from "${how% *}" "${how#* }" -xp
                    same "$(cat t/x/now)" now
                    continue
                fi
                quietly from "${how% *}" "${how#* }" -xp
                case $was in
                file) [[ ! -L t/x && $(<t/x) == was ]] ;;
                link) same "$(readlink t/x)" ../was ;;
                empty) [[ ! -L t/x && -d t/x ]] ;;
                full) [[ ! -L t/x && $(<t/x/was) == was ]] ;;
                esac
                holds now
            done
        done
    done
}

@test "a selected member's new parents get their own modes and owners, and old ones are left alone" {
    mkdir -p home/u/.ssh
    touch home/u/.ssh/key
    chmod 750 home/u
    chmod 700 home/u/.ssh
    if ((EUID == 0)); then chown -R 12:34 home/u; fi
    find home -depth | archiver -cpR x.huf -T -
    for way in file pipe; do
        mkdir -p $way/home && chmod 711 $way/home
        quietly from $way x.huf -xp -C $way home/u/.ssh/key
        same "$(cd $way && stat -c '%a %u %y' home/u home/u/.ssh)" "$(stat -c '%a %u %y' home/u home/u/.ssh)"
        same "$(mode_of $way/home)" 711
    done
    mkdir linked && ln -s ../file/home linked/home
    fails 'home is a symlink' archiver -dp x.huf -C linked home/u/.ssh/key
}

@test "with -k, the names of a hard link that are not kept are still one file" {
    mkdir t
    echo text >t/a
    for name in b c d; do ln t/a t/$name; done
    archiver -cp x.huf -r t
    for way in file pipe; do
        mkdir -p $way/t && echo mine | tee $way/t/a >$way/t/c
        quietly from $way x.huf -xk -C $way
        same "$(cat $way/t/* | xargs) $(stat -c %h $way/t/* | xargs)" 'mine text mine text 1 2 1 2'
    done
}
