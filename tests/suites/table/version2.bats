# Tables of named symbols, as the tools write them.
# shellcheck disable=SC2016 # \$ is the end symbol
load ../../support/common

# named KIND ROW...: a table of version 2. Spaces in a row become tabs.
named() {
    echo "#huff-$1 2"
    printf '%s\n' "${@:2}" | tr ' ' '\t'
    echo '#end'
}

# The rows on standard input, on one line.
joined() {
    grep -v '^#' | tr '\t' : | paste -s -d ' ' -
}

@test "named counts give a code table of version 2" {
    named freq 'SUB 20' 'ADD 40' 'NOP 0' 'MUL 5' >counts
    quietly huff-table counts
    same "$output" "$(named table 'ADD 1 0' 'MUL 2 10' 'SUB 2 11')"
}

@test "integers come first by value, then other names by their bytes, and last the end symbol" {
    order='-9223372036854775808 -1 0 9 10 9223372036854775807 \x00 +1 -0 007 9223372036854775808 a a\x00 é \xff \$'
    tr ' ' '\n' <<<"$order" | sort -r | sed 's/$/ 1/' >rows
    same "$(named freq "$(<rows)" | huff-table | grep -v '^#' | cut -f1 | paste -s -d ' ' -)" "$order"
}

@test "a symbol is always one field, and never starts a comment" {
    named freq '\x23a#\x20b 8' '"#end 4' '\x41\t\\\"\x9b 2' '\\$ 1' '\$ 1' >counts
    same "$(huff-table counts | joined)" '\x23a#\x20b:1:0 "#end:2:10 A\t\\"\x9b:3:110 \\$:4:1110 \$:4:1111'
}

@test "a byte-order mark that starts a symbol is not lost with the # lines, or to --columns" {
    printf '\357\273\277to be' | huff-freq --by=word --content-only >counts
    expected=$(huff-table counts | joined)
    contains "$expected" '\xef\xbb\xbfto:'
    same "$(huff-table --columns=name,count counts | joined)" "$expected"
    same "$(grep -v '^#' counts | huff-table --columns=name,count | joined)" "$expected"
}

@test "--columns that describes our own rows leaves the quotes in their symbols" {
    named freq '"a" 1' "'b' 2" 'a 5' >counts
    huff-table counts >table
    huff-table --columns=name,count counts | cmp - table
    huff-table --recode --columns=name,length,code table | cmp - table
}

@test "a bad row is refused, with its line and its cause" {
    fails ':3: symbol a is repeated from line 2' huff-table <(named freq 'a 1' '\x61 2')
    fails ':2: the symbol has an unknown escape' huff-table <(named freq 'a\$ 1')
    fails ':2: the symbol is over 4,096 bytes' huff-table <(named freq "$(repeated 4097 a) 1")
    fails ':3: the sum of the counts does not fit' huff-table <(named freq 'a 18446744073709551615' 'b 1')
    fails '#end is missing' huff-table < <(named freq 'a 1' 'b 12' | head -c -7)
    same "$output" '#huff-table 1'
}

@test "a stream that went through sort is refused, not read as several tables" {
    prose 500 | huff-freq --by=word >counts
    fails 'as after sort' huff-table < <(sort -k2,2nr counts)
    fails '#end is missing' huff-table < <(sort counts)
}

@test "an archive refuses named symbols, and says what they are for" {
    named table 'a 1 0' '\$ 1 1' >code
    fails 'code: the symbols have names, but an archive holds only bytes; such a code serves --raw --table' \
        huff-pack code
    fails '--raw --table' huff-pack --table code code
}

@test "streams of both versions may be joined, and each keeps its own" {
    { named freq 'ab 1' && echo 97 1 && named freq 'cd 1'; } | huff-table >tables
    same "$(grep -v '^#file' tables | cut -f1 | xargs)" \
        '#huff-table 2 ab #end #huff-table 1 97 #end #huff-table 2 cd #end'
    huff-table --recode tables | cmp - tables
}

@test "a run over both versions prints no #end if it fails, however much it had to print" {
    echo 97 1 >bytes
    seq 9000 | huff-freq --by=line >lines
    huff-table bytes lines bytes | grep -v '^#file' >tables
    for table in bytes lines bytes; do huff-table $table; done | grep -v '^#file' | cmp - tables
    fails 'absent: No such file' huff-table bytes lines bytes absent
    same "$output" "$(huff-table bytes | sed '$d')"
}

@test "--merge adds named counts up, but never mixes them with bytes" {
    named freq 'b 2' 'c 3' >one
    named freq 'c 3' 'a 1' 'b 1' >two
    same "$(huff-table --merge one two | joined)" 'c:1:0 a:2:10 b:2:11'
    echo c 0.5, ab 0.25, e 6.25 >typed
    same "$(huff-table --merge typed one | joined)" 'e:1:0 c:2:10 ab:3:110 b:3:111'
    echo 97 1 >bytes
    fails 'bytes: --merge cannot mix named symbols with bytes' huff-table --merge one bytes
    fails '--columns=name,count' huff-table --merge bytes one
    same "$(huff-table --merge --columns=name,count bytes one | joined)" 'c:1:0 97:2:10 b:2:11'
}

@test "--complete adds each single byte and the end symbol, to counts or to a code" {
    named freq 'the 1000' 'e 500' 'gone 0' | huff-table --complete >table
    same "$(grep -vc '^#' table) $(head -n 3 table | joined)" '258 the:1:0 e:2:10'
    same "$(grep -c '^\\\$' table)" 1
    named table 'the 1 0' 'e 2 10' 'of 2 11' >code
    huff-table --recode --complete code >table
    same "$(grep -vc '^#' table)" 259
    all_bytes >data
    huff-pack --raw --table table data | huff-unpack --raw --table table | cmp - data
}

@test "--max-length, --recode and --stats work on named symbols" {
    named freq 'a 5' 'bb 2' 'c 1' 'dd 1' '\$ 2' >counts
    same "$(huff-table --max-length=3 counts | joined)" 'a:1:0 bb:3:100 c:3:101 dd:3:110 \$:3:111'
    fails '5 symbols need 3 bits' huff-table --max-length=2 counts
    same "$(huff-table --stats counts | xargs)" \
        'symbols 5 total 11 entropy 2.0404 mean 2.0909 longest 4 coded-bits 19'
    same "$(named table 'no 1 1' 'yes 2 00' | huff-table --recode | joined)" 'no:1:0 yes:2:10'
    fails ':2: not a prefix code: the code of yes starts with that of no' \
        huff-table --recode <(named table 'yes 2 10' 'no 1 1')
}

@test "codewords of over 64 bits are read back, and held to the canonical ones" {
    a=1 b=1
    for symbol in {0..89}; do
        echo "s$symbol $a"
        c=$((a + b)) a=$b b=$c
    done >rows
    named freq "$(<rows)" 'end 0' | huff-table >table
    huff-table --recode table | cmp - table
    sed '$d' table | sed '$s/1$/0/' | cat - <(echo '#end') >wrong
    fails 'not a prefix code' huff-table --recode wrong
    fails "the canonical code of s1 is $(repeated 89 1)" huff-pack --raw --table wrong /dev/null
}

@test "a large table gets the code that its counts call for" {
    awk 'BEGIN { print "#huff-freq 2"; for (i = 0; i < 65536; i++) print "s" i * 7919 % 65536 "\t3"; print "#end" }' |
        huff-table >table
    same "$(sed -n '2p; 65537p' table | joined)" "s0:16:$(repeated 16 0) s9999:16:$(repeated 16 1)"
    huff-table --recode table | cmp - table
}

@test "Graphviz shows awkward and long symbols as they are spelt" {
    needs dot
    named freq '"];x\\N&lt; 2' '\x00\n\xff 1' '\$ 1' | huff-table --dot >graph
    quietly dot -Tsvg graph
    contains "$output" '>&quot;];x\\N&amp;lt;<'
    contains "$output" '>\x00\n\xff<'
    contains "$output" '>\$<'
    named freq "$(repeated 4096 z | sed 's/z/\\x01/g') 1" | huff-table --dot >graph
    quietly nop graph
}

@test "a chart lines up characters of any width, and cuts a long symbol" {
    printf '%s\n' 日本 日本 é "$(repeated 99 x)" | COLUMNS=40 huff-freq --by=line --content-only --chart >chart
    same "$(grep -v '^#' chart)" '日本\n               2  50.0% ##########
xxxxxxxxxxxxxxxxx... 1  25.0% #####
é\n                  1  25.0% #####'
}
