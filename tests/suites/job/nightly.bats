# What a backup from cron needs: quiet nights, markers, warnings, and the manual's own script.
load ../../support/common

SIGNATURE='Signature: 8a477f597d28d172789f06886806bc55'

@test "the manual's script backs up, checks and restores a week, in cron's bare environment" {
    blocks archiver.1 EXAMPLES
    mkdir -p .local/bin docs/sub
    ln -s "$BUILD/archiver" .local/bin
    # shellcheck disable=SC2016 # the stand-in for date expands these
    printf '#!/bin/sh\ncase $1 in *V) echo week ;; *) echo "night$NIGHT" ;; esac\n' >.local/bin/date
    chmod +x .local/bin/date
    cron() {
        env -i HOME="$PWD" PATH="${3-}/usr/bin:/bin" NIGHT="$1" /bin/sh "$2"
    }
    echo one | tee docs/a docs/doomed >'docs/sub/b c'
    sleep 0.02
    quietly cron 1 block2
    quietly cron 2 block2
    same "$output$(names_in backups/week/night2.huf)" ''
    sleep 0.02
    echo two | tee docs/a >docs/sub/new
    chmod 600 'docs/sub/b c'
    quietly cron 3 block2
    same "$output$(names_in backups/week/night3.huf | tr ' ' '\n' | sort | xargs)" \
        'c docs/a docs/sub/ docs/sub/b docs/sub/new'
    quietly cron 3 block3 "$PWD/.local/bin:"
    diff -r docs restored/docs
    same "$(mode_of 'restored/docs/sub/b c')" 600
    rm docs/doomed
    run -3 cron 4 block2
    same "$output" $'docs/doomed\tmissing'

    # A find that fails costs neither that night's backup, nor what it missed.
    echo three >docs/doomed
    printf '#!/bin/sh\nexit 1\n' >.local/bin/find
    chmod +x .local/bin/find
    sleep 0.02
    run -3 cron 5 block2
    [[ -e backups/week/night5.huf ]]
    rm .local/bin/find
    quietly cron 6 block2
}

@test "--allow-empty writes a backup that tests, lists and extracts as nothing" {
    fails 'no files to pack; --allow-empty' archiver -cpR x.huf -T /dev/null
    misuse '--allow-empty needs --preserve' archiver -c x.huf --allow-empty -T /dev/null
    quietly archiver -cpR x.huf --allow-empty -T /dev/null
    mkdir -m 700 out && touch out/old
    for way in file pipe; do
        for options in -t -l '-xp -C out' '--diff -r' -q; do
            # shellcheck disable=SC2086
            quietly from $way x.huf $options
            same "$output" ''
        done
    done
    holds out old
    same "$(mode_of out)" 700
    same "$({ cat x.huf && archiver -cp - out/old && cat x.huf; } | names_in)" old
}

@test "--allow-empty does not excuse a run in which every input failed" {
    run -1 archiver -cp x.huf --allow-empty --keep-going missing
    [[ $output != *--allow-empty* ]]
    holds .
}

@test "--exclude-caches keeps only the directory and its tag, if the tag has the signature" {
    mkdir -p t/{cache/deep,false,fifo}
    touch t/{cache/{c,deep/d},false/f}
    echo "$SIGNATURE, and more" >t/cache/CACHEDIR.TAG
    echo "${SIGNATURE%5}" >t/false/CACHEDIR.TAG
    mkfifo t/fifo/CACHEDIR.TAG
    expected='t/ t/cache/ t/cache/CACHEDIR.TAG t/false/ t/false/CACHEDIR.TAG t/false/f t/fifo/'
    same "$(archiver -cpqr - --exclude-caches t | names_in)" "$expected"
    same "$(find t | sort | archiver -cpqR - --exclude-caches -T - | names_in)" "$expected"
    same "$(archiver -cr - --exclude-caches t/cache t/cache/c | names_in)" 'cache/CACHEDIR.TAG c'
}

@test "--exclude-if-present leaves out each directory that holds one of the names" {
    mkdir -p t/{a/deep,b/.git,kept,parent/only}
    touch t/{a/{.skip,deep/f},kept/f,parent/only/.skip}
    options=(--exclude-if-present=.skip --exclude-if-present .git)
    same "$(archiver -cr - "${options[@]}" t t/a | names_in)" 't/kept/f t/parent/'
    same "$(find t | sort | archiver -cR - "${options[@]}" -T - | names_in)" 't/kept/f t/parent/'
    misuse 'needs the name of a file' archiver -cr x.huf --exclude-if-present= t
}

@test "an operand of -r that has become a symlink is warned of, unless its directory is stored" {
    mkdir -p disk/home/u
    touch disk/home/u/f
    ln -s disk/home home
    warns 'home: warning: is a symlink, so only the link is stored; name home/ ' archiver -cpr x.huf home
    echo home | warns 'name home/ ' archiver -cpr x.huf -T -
    warns 'name home/ ' archiver -cpr x.huf -C "$PWD" home
    for other in disk home/u home/u/f; do
        quietly archiver -cpr x.huf home $other
        quietly archiver -cpr x.huf $other home
    done
    warns 'name home/ ' archiver -cpr x.huf home disk --exclude=disk/home
    quietly archiver -cpr x.huf home/
    same "$(names_in x.huf)" 'home/ home/u/ home/u/f'
}

@test "a backup and its check leave access times alone" {
    needs_linux_calls
    mkdir t
    echo text | tee t/found named >control
    touch -a -d @1000 t t/found named control
    cat control
    [[ $(stat -c %X control) != 1000 ]] || skip 'set TMPDIR to a file system that is not mounted noatime'
    archiver -cpr x.huf t named
    archiver --diff -r x.huf
    same "$(stat -c %X t t/found named | xargs)" '1000 1000 1000'
}

@test "a member may be named by the absolute path that it was stored from" {
    mkdir docs && echo text | tee docs/a.txt >docs/b.log
    archiver -cpRr x.huf "$PWD/docs"
    same "$(archiver -dO x.huf "$PWD/docs/a.txt")" text
    same "$(names_in x.huf "/$PWD/*.log")" "${PWD#/}/docs/b.log"
    fails '/absent: not in the archive' archiver -t x.huf /absent
    same "$(member /odd text | huff-unpack - /odd)" text
}

@test "an absolute name that proves to be a member's is not a pattern as well" {
    same "$({ member 'a*' one && member /ab two; } | huff-unpack - '/a*')" one
}

@test "-T and -0 name members, and an empty list selects nothing" {
    touch a b $'c\nd' e
    archiver -c x.huf a b $'c\nd' e
    printf '\357\273\277a\r\n\r\nc\\nd\r\n' >list
    same "$(archiver -l x.huf -T list e | cut -f1 | xargs -d '\n')" 'a c\nd e'
    printf 'c\nd\0' | quietly archiver -d x.huf -C out -0 -T -
    [[ -e out/$'c\nd' && ! -e out/a ]]
    quietly archiver -d x.huf -C nothing -T /dev/null
    [[ ! -e nothing/a ]]
    same "$(archiver -l x.huf -T /dev/null)" ''
    echo list | fails 'list: not in the archive' archiver -t x.huf -T -
    misuse 'standard input cannot serve both' archiver -t - -T -
}

@test "archiver -x suggests -d" {
    for option in -x -xvf --extract; do misuse '-d extracts' archiver $option x.huf; done
}

@test "the new options leave every abbreviation its meaning" {
    touch a b
    echo b >list
    quietly archiver --comp x.huf a b --exclude- list
    same "$(names_in x.huf)" a
    quietly archiver --de x.huf --dir out --dia lsb
    quietly huff-unpack x.huf --exclude- list --ext --dir out
    misuse '--raw needs --table' huff-unpack --r x.huf
    same "$(huff-freq --exclude- list a b | grep -c '^#file')" 1
}
