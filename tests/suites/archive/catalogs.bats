# A catalog is input like any other.
load ../../support/common

# lie SCRIPT: x.huf has the files a and b, and its catalog as that sed script leaves it.
lie() {
    echo text | tee a >b
    archiver -c plain.huf a b
    archiver -cp true.huf a b
    catalog_of true.huf | sed "$1" | with_catalog plain.huf >x.huf
}

entry() {
    printf '%s\\t0777\\t0\\t0\\t5.000000000\\t0\\t-\\t-\\t%s\\t%s\\n' "$@"
}

make_victim() {
    mkdir -m 700 victim
    echo text >victim/file
    chmod 600 victim/file
    BEFORE=$(stat -c '%a %h %y' victim victim/file)
}

check_victim() {
    same "$(stat -c '%a %h %y' victim victim/file)" "$BEFORE"
    holds victim file
}

@test "nothing is done through a symlink, old or new, or outside the target" {
    make_victim
    lie "s|^#end|$(entry l new "$PWD/victim" d new/ '' d new/sub/ '' l new/x y d old/ '' l old/x y \
        d ../victim/ '' d "$PWD/victim/" '' l ../victim/x y d ../ '')#end|"
    for way in file pipe; do
        mkdir -m 750 $way
        ln -s ../victim $way/old
        run -1 from $way x.huf -x -C $way
        contains "$output" 'new is a symlink, which is never followed'
        contains "$output" 'old is a symlink, which is never followed'
        check_victim
        from $way x.huf -xpq -C $way
        [[ -d $way/new/sub && ! -L $way/new && ! -L $way/old ]]
        check_victim
        same "$(mode_of $way)" 750
    done
}

@test "a hard link leads only to a file that this run extracted" {
    make_victim
    for target in ../victim/file "$PWD/victim/file" link/file there b; do
        lie "3s|^f\\(.*\\)|h\\1\\t$target|"
        for way in file pipe; do
            rm -rf $way && mkdir $way
            ln -s ../victim $way/link
            echo text >$way/there
            quietly from $way x.huf -xp -C $way
            same "$(stat -c %h $way/b $way/there | xargs) $(cat $way/b)" '1 1 text'
            check_victim
        done
    done
}

@test "a file's attributes do not follow a symlink that has taken its name" {
    make_victim
    lie "2s|^|$(entry l a ../victim/file)|"
    for way in file pipe; do
        from $way x.huf -xp -C $way
        check_victim
    done
}

@test "an entry that disagrees with its member's name, size or CRC is damage" {
    for script in '3s/b$/c/' '3s/\t5\t/\t6\t/' '3s/\t5\t/\t18446744073709551615\t/' '3s/\t5\t[0-9a-f]*/\t5\t00000000/'; do
        lie "$script"
        for way in file pipe; do
            fails "expected the catalog's" from $way x.huf -x -C $way
            holds $way a
        done
    done
}

@test "a member that the catalog leaves out, or has twice, is damage" {
    for script in 3d 2d 3p; do
        lie $script
        for way in file pipe; do
            run -1 from $way x.huf -t
            contains "$output" damaged
        done
    done
}

@test "a malformed catalog is refused with its line, and further fields are ignored" {
    for script in '1s/1/2/' '2s/^f/x/' '2s/0644/644/' '2s/\.[0-9]*/.5/' '2s/a$/\\x00/' '2s/a$/a\//' \
        "\$d" "\$p" "2s/a\$/$(repeated 5000 a)/" "2s/\$/$(repeated 70000 a)/"; do
        lie "$script"
        for way in file pipe; do
            fails 'the catalog is damaged' from $way x.huf -t
            contains "${stderr?}" .huff-catalog:
            fails 'the catalog is damaged' from $way x.huf --explain
            fails 'the catalog is damaged' from $way x.huf -x -C out
            [[ ! -e out ]]
        done
    done
    lie '2,3s/$/\tmore\tfields/'
    quietly archiver -t x.huf
}

@test "a damaged catalog is reported even if the first member could be a stream's piece" {
    forge "$(full_header)" 'symbol 256' 'text one' 'symbol 257' \
        "$(full_header)" 'text b' 'symbol 256' 'text two' 'symbol 258' >members
    echo 'no catalog' | with_catalog members >x.huf
    for way in file pipe; do
        fails 'the catalog is damaged' from "$way" x.huf -xp -C out
        [[ ! -e out/b ]]
    done
}
