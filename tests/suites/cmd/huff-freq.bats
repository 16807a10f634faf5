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
