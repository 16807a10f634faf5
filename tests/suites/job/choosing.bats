# Which files go in and come out, and under what names.
load ../../support/common

make_tree() {
    mkdir -p docs/{sub/deep,empty}
    for name in a.c b.o sub/a.c sub/deep/c.o; do echo $name >docs/$name; done
}

@test "-R stores paths as given, less what would lead outside" {
    make_tree
    same "$(cd docs/sub && archiver -c - -R ./a.c ../b.o deep/../../sub/deep/c.o | names_in)" \
        'a.c b.o sub/deep/c.o'
    same "$(archiver -c - -R "$PWD/docs/a.c" | names_in)" "${PWD#/}/docs/a.c"
    same "$(archiver -c - -R -r docs/sub | names_in)" 'docs/sub/a.c docs/sub/deep/c.o'
}

@test "find and -R restore the tree, with or without -r, and store each file once" {
    make_tree
    for options in '' -r; do
        for order in '' -depth; do
            find docs $order | quietly archiver -c x.huf -R $options -T - ./docs/a.c
            rm -rf out
            quietly archiver -d x.huf -C out
            diff -r docs out/docs
        done
    done
    find docs | sort | archiver -c - -R -T - | cmp - <(archiver -c - -r docs)
}

@test "two files under one name are still refused, and the message mentions -R where there is one" {
    make_tree
    fails 'and so would docs/a.c; -R ' archiver -c x.huf docs/a.c docs/sub/a.c
    cd docs/sub
    fails 'would be stored as a.c' archiver -c x.huf -R a.c ../a.c
    fails 'would be stored as a.c' huff-pack < <(huff-freq a.c ../a.c | huff-table)
    [[ ${stderr?} != *-R* ]]
}

@test "--exclude matches a name, its tails and its directories, in every mode" {
    make_tree
    archiver -c all.huf -r docs
    kept() {
        same "$(archiver -c - -r docs "${@:2}" | names_in)" "$1"
        same "$(names_in all.huf "${@:2}")" "$1"
    }
    kept 'docs/a.c docs/empty/ docs/sub/a.c' --exclude '*.o' --exclude=deep
    kept 'docs/a.c docs/b.o' --exclude=sub/ --exclude 'e*y'
    kept 'docs/a.c docs/b.o docs/empty/ docs/sub/deep/c.o' --exclude sub/a.c --exclude ub --exclude ./a.c
    archiver -d all.huf -C out --exclude='docs/[b-z]*'
    holds out docs docs/a.c
    same "$(find docs -type f | archiver -c - -R -T - --exclude sub --exclude '?.c' | names_in)" docs/b.o
}

@test "an excluded directory is not entered" {
    make_tree
    mkfifo docs/sub/fifo
    quietly archiver -c x.huf -r docs --exclude sub
}

@test "lists work as UTF-16, with CR line ends, and with blanks that the name lacks" {
    needs iconv
    touch a 'b ' é😀 z
    printf 'a  \r\nb \r\né😀\r\n' >crlf
    tr -d '\n' <crlf >cr
    for order in LE BE; do printf '\357\273\277' | cat - crlf | iconv -f UTF-8 -t UTF-16$order >$order; done
    for list in crlf cr LE BE; do
        same "$(archiver -c - -T $list | names_in)" 'a b\x20 é😀'
        same "$(archiver -c - -X $list a 'b ' é😀 z | names_in)" z
    done
}

@test "an error about a listed file gives the list and the line" {
    make_tree
    printf 'docs/a.c\n\nmissing\n' >list
    fails 'list:3: missing: No such file' archiver -c x.huf -T list
    says 3 'list:3: missing: No such file' archiver -c x.huf -T list --keep-going
    printf 'docs/a.c\ndocs/sub/a.c\n' >list
    fails 'list:2: docs/sub/a.c: would be stored as' archiver -c x.huf -T list
}

@test "a member is chosen with dots and slashes, by its escaped name, or else by a pattern" {
    make_tree
    touch docs/a1 'docs/a[1]' $'docs/t\tb'
    archiver -c x.huf -r docs
    chosen() {
        same "$(names_in x.huf "$1")" "$2"
        same "$(names_in - "$1" < <(cat x.huf))" "$2"
    }
    chosen ./docs/sub/ 'docs/sub/a.c docs/sub/deep/c.o'
    chosen 'docs/t\tb' 'docs/t\tb'
    chosen '*.o' 'docs/b.o docs/sub/deep/c.o'
    chosen 'docs/s?b/d*p' docs/sub/deep/c.o
    chosen 'docs/a[1]' 'docs/a[1]'
    chosen 'docs/a[12]' docs/a1
    fails '*.h: not in the archive' archiver -t x.huf '*.h'
}

@test "a second archive among the members gets a word of explanation" {
    member a text | tee a.huf >b.huf
    fails 'b.huf: not in the archive; one archive is read at a time' archiver -t a.huf b.huf
}
