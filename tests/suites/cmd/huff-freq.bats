load ../../support/common

@test "a table counts the name, the content and each service symbol once" {
    printf abracadabra >a
    quietly huff-freq a
    same "$output" "$(printf '%s\n' '#huff-freq 1' '#file a' $'97\t6\t\'a\'' $'98\t2\t\'b\'' \
        $'99\t1\t\'c\'' $'100\t1\t\'d\'' $'114\t2\t\'r\'' $'256\t1\tFILENAME_END' \
        $'257\t1\tONE_MORE_FILE' $'258\t1\tARCHIVE_END' '#end')"
}

@test "labels hold no white space, and each reads back as its symbol" {
    all_bytes | huff-freq >table
    same "$(awk '!/^#/ && NF != 3' table)" ''
    contains "$(cut -f3 table | tr -d '\n')" "'\\x1f''\\x20''!'"
    awk '!/^#/ { print $3, $1 + 1 }' table | huff-table >by-label
    awk '!/^#/ { print $1, $1 + 1 }' table | huff-table | cmp - by-label
}

@test "standard input has no name unless -n gives one" {
    same "$(printf aa | huff-freq | rows)" '97:2 256:1 257:1 258:1'
    printf aa | huff-freq -n b >table
    same "$(rows <table)" '97:2 98:1 256:1 257:1 258:1'
    same "$(grep '^#[fn]' table | xargs)" '#file - #name b'
}

@test "backslashes, control bytes and spaces at the ends of a path are escaped" {
    touch $' a\\b\tc\n\e d '
    same "$(huff-freq $' a\\b\tc\n\e d ' | sed -n 2p)" '#file \x20a\\b\tc\n\x1b d\x20'
}

@test "--content-only counts no name and no service symbols" {
    printf abb >zzz
    same "$(huff-freq --content-only zzz | rows)" '97:1 98:2'
}

@test "--spool copies only what cannot be read twice, and names the copy" {
    echo file >a
    echo piped | huff-freq --spool spool -n p a - >tables
    same "$(cat spool/*)" piped
    same "$(grep '^#[fn]' tables | xargs)" "#file a #file $(echo spool/*) #name p"
    same "$(huff-table tables | huff-pack | huff-unpack | xargs)" 'file piped'
}

@test "a failure leaves out #end, and so fails the whole pipeline in plain sh" {
    echo good >good
    fails 'huff-freq: missing: No such file or directory' huff-freq good missing
    [[ $output != *'#end'* ]]
    run -1 sh -c 'huff-freq good missing | huff-table | huff-pack -o x'
    contains "$output" 'huff-pack: standard input:'
    run -1 sh -c 'huff-freq --bogus | huff-table | huff-pack -o x'
    holds . good
}

@test "--chart sorts its bars and fits them to the width, in ASCII outside UTF-8" {
    printf bbbbaaaaaaaacc >x
    COLUMNS=29 quietly huff-freq --content-only --chart x
    same "$output" "#file x
'a' 8  57.1% ################
'b' 4  28.6% ########
'c' 2  14.3% ####"
}

@test "--chart draws with blocks in a UTF-8 locale" {
    locale -a | grep -qi '^c\.utf-\?8$' || skip 'install the C.UTF-8 locale (Debian: libc-bin)'
    printf bbbbaaaaaaaac >x
    same "$(COLUMNS=17 LC_ALL=C.UTF-8 huff-freq --content-only --chart x | cut -b 14- | xargs)" \
        '████ ██ ▌'
}

@test "--chart takes its width from the terminal" {
    needs_terminal
    prose 5000 >x
    same "$(on_terminal 'stty cols 50; huff-freq --chart x' | tr -d '\r' | sed -n 2p | wc -c | xargs)" 51
}

@test "-v reports each file on standard error" {
    printf abc >a
    says 0 'huff-freq: a: 3 bytes' huff-freq -v a
}

# The rows of a table of version 2, on one line.
named_rows() {
    grep -av '^#' | tr '\t' : | paste -s -d ' ' -
}

@test "--by=word counts runs of letters, and every other byte alone" {
    printf 'to be, to_2 10 9 #\303\251\n' >name
    quietly huff-freq --by=word name
    same "$output" "$(printf '%s\n' '#huff-freq 2' '#file name' $'9\t1' $'10\t1' $'\\n\t1' \
        $'\\x20\t5' $'\\x23\t1' $',\t1' $'be\t1' $'to\t1' $'to_2\t1' $'\303\251\t1' $'\\$\t1' '#end')"
}

@test "--by=char counts UTF-8 characters, and the bytes that are part of none" {
    same "$(printf 'a\303\251\303a\355\240\200\303\251\342\202' | huff-freq --by=char | named_rows)" \
        $'a:2 \\x80:1 \\x82:1 \\xa0:1 \\xc3:1 \303\251:2 \\xe2:1 \\xed:1 \\$:1'
}

@test "--by=line counts a line with its newline, if it has one" {
    same "$(printf 'a b\n\na b\na b' | huff-freq --by=line --content-only | named_rows)" \
        '\n:1 a\x20b:1 a\x20b\n:2'
}

@test "--by cuts a word or a line every 4,096 bytes" {
    for unit in word line; do
        same "$(repeated 8193 x | huff-freq --by=$unit --content-only |
            awk '!/^#/ { print length($1) ":" $2 }' | xargs)" '1:1 4096:2'
    done
}

@test "--by gives each file its own table, and a directory none" {
    mkdir -p d/empty
    printf 'a a' >d/a
    printf b >d/b
    says 0 'd/a: 3 bytes' huff-freq --by=word -v d/a
    same "$(huff-freq --by=word -r d | tr '\t\n' ': ')" \
        '#huff-freq 2 #file d/a \x20:1 a:2 \$:1 #file d/b b:1 \$:1 #end '
    fails 'missing: No such file' huff-freq --by=word d/a missing
    [[ $output != *'#end'* ]]
    says 3 'left out' huff-freq --by=word --keep-going missing d/b
    contains "$output" $'b\t1\n\\$\t1\n#huff-omitted'
}

@test "--by=byte is the default" {
    printf abracadabra >a
    huff-freq --by=word --by=byte --track a | cmp - <(huff-freq --track a)
}

@test "--by draws its symbols with --chart" {
    printf 'so.so.so.up' >x
    COLUMNS=24 quietly huff-freq --by=word --content-only --chart x
    same "$output" '#file x
.  3  42.9% ############
so 3  42.9% ############
up 1  14.3% ####'
}

@test "--by refuses an unknown unit, and the options that serve only archives" {
    misuse "--by takes byte, char, word or line, not 'words'" huff-freq --by=words
    for option in --name=x --preserve --track --spool=s --reread; do
        misuse "${option%=*} does not go with --by=line" huff-freq --by=line $option
    done
    holds .
}

@test "each write holds only whole tables, and fits what a pipe keeps together" {
    needs_strace
    for i in {1..40}; do prose $((100 * i)) >"f$i"; done
    traced write,writev -s 5000 huff-freq f* | grep 'write' >writes
    (($(wc -l <writes) > 3))
    same "$(awk -v most="$(getconf PIPE_BUF .)" '$NF > most || !/^[^"]*"#(huff-freq|file|end)/' writes)" ''
}
