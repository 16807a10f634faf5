load ../../support/common

figure() {
    awk -v key="$1" '$1 == key { print $2 }'
}

@test "the worked example gets its code, in canonical order" {
    printf abracadabra >a
    huff-freq a >counts
    quietly huff-table counts
    same "$output" "$(printf '%s\n' '#huff-table 1' '#file a' $'97\t1\t0\t\'a\'' \
        $'114\t3\t100\t\'r\'' $'98\t4\t1010\t\'b\'' $'99\t4\t1011\t\'c\'' $'100\t4\t1100\t\'d\'' \
        $'256\t4\t1101\tFILENAME_END' $'257\t4\t1110\tONE_MORE_FILE' \
        $'258\t4\t1111\tARCHIVE_END' '#end')"
}

@test "abracadabra gets the codes that the sources teach" {
    printf abracadabra | huff-freq --content-only >counts
    same "$(huff-table counts | rows)" '97:1:0 114:2:10 98:3:110 99:4:1110 100:4:1111'
    same "$(huff-table --max-length=3 counts | rows)" '97:1:0 98:3:100 99:3:101 100:3:110 114:3:111'
}

@test "of equal weights, the subtree with the smallest symbol is taken first" {
    same "$(printf '1 1\n2 1\n3 2\n4 2\n' | huff-table | rows)" '4:1:0 3:2:10 1:3:110 2:3:111'
    same "$(printf '3 1\n4 1\n1 2\n2 2\n' | huff-table | rows)" '1:2:00 2:2:01 3:2:10 4:2:11'
}

@test "a table of one symbol gets a 1-bit code" {
    same "$(echo 65 9 | huff-table | rows)" '65:1:0'
}

@test "Fibonacci counts give codes over 64 bits" {
    a=1 b=1
    for symbol in {0..89}; do
        echo "$symbol $a"
        c=$((a + b)) a=$b b=$c
    done >counts
    same "$(huff-table --stats counts | figure longest)" 89
}

@test "joined streams and several operands give a table each" {
    touch a b
    echo 65 1 >typed
    { huff-freq a && huff-freq b; } | huff-table - typed typed >tables
    same "$(grep '^#' tables | xargs)" '#huff-table 1 #file a #file b #file - #file - #end'
}

@test "--merge sums every table into one" {
    printf aaab >one
    printf bbbbbc >two
    huff-freq --content-only one two | huff-table --merge >merged
    printf '97 3\n98 6\n99 1\n' | huff-table | cmp - merged
}

@test "--merge and --complete refuse a sum past 64 bits" {
    echo 1 18446744073709551615 >big
    echo 2 1 >small
    fails 'small: with --merge, the sum of the counts does not fit' huff-table --merge big small
    fails 'big: with --complete, the sum of the counts does not fit' huff-table --complete big
}

@test "--merge takes the tables of huff-freqs that share a pipe" {
    for size in {1..12}; do prose $((size * 50)) >"f$size"; done
    for unit in byte word; do
        huff-freq --by=$unit f* | huff-table --merge >expected
        for files in 1 3; do
            printf '%s\n' f* | xargs -P4 -n$files huff-freq --by=$unit | huff-table --merge | cmp - expected
        done
    done
}

@test "overlapping streams are read only if every table is whole, and every stream is closed" {
    open='#huff-freq 1\n' a="97\t2\t'a'\n" b="98\t1\t'b'\n"
    printf %b "$open#file x\n$a$open#file y\n$b#end\n#file z\n$b#end\n" >table
    same "$(huff-table table | grep '^#' | xargs)" '#huff-table 1 #file x #file y #file z #end'
    printf '#huff-freq 2\n#huff-freq 2\n#file x\n%s\t1\n\\$\t1\n#end\n#end\n' "$(repeated 4096 w)" >table
    same "$(huff-table table | grep -vc '^#')" 2
    for mixed in "$open$open#file x\n$a#end\n" \
        "$open#file x\n$a$open$b#end\n#end\n" \
        "$open$open#file x\n$a#file y\n$b#end\n$b#end\n" \
        "$open$open#file x\n97\t2#file y\n$b#end\n3\t'a'\n#end\n" \
        "$open#file x\n97\t2$open#file y\n$b#end\n3\t'a'\n#end\n" \
        "$open#huff-freq 2\n#file x\n$a#end\n#end\n" \
        "#huff-freq 2\n#file x\n$(repeated 4096 w)\t1\n#huff-freq 2\n#file y\nb\t1\nz\t1\n#end\n#end\n" \
        "#huff-freq 2\n#huff-freq 2\n#file x\n$(repeated 4085 w)\t1\n#file y\nb\t1\nz\t1\n#end\n#end\n" \
        "#huff-freq 2\n#huff-freq 2\n#file x\n$(repeated 4096 w)\t1\n#end\n#end\n"; do
        printf %b "$mixed" >table
        fails '#end is missing' huff-table --merge table
        [[ $output != *'#end'* ]]
    done
}

@test "--complete gives all 259 symbols a code" {
    echo 97 1000 | huff-table --complete >table
    same "$(grep -vc '^#' table)" 259
    same "$(all_bytes | huff-pack --table table | huff-unpack | hex)" "$(all_bytes | hex)"
}

@test "--max-length gives the best code within the limit" {
    printf '1 1\n2 1\n3 2\n4 4\n5 8\n' >counts
    same "$(huff-table --max-length 3 counts | rows)" '5:1:0 1:3:100 2:3:101 3:3:110 4:3:111'
    same "$(huff-table --max-length 4 counts)" "$(huff-table counts)"
    fails '--max-length 2 is too small: 5 symbols need 3 bits' huff-table --max-length 2 counts
    fails '259 symbols need 9 bits' huff-table --complete --max-length 8 counts
}

@test "--recode turns any prefix code into the canonical one" {
    printf "'A' 2 11\n'B' 1 0\n'C' 3 101\n'D' 3 100\n" >code
    same "$(huff-table --recode code | rows)" '66:1:0 65:2:10 67:3:110 68:3:111'
    printf "'A' 1 1\n'B' 2 10\n" >code
    fails "code:2: not a prefix code: the code of 'B' starts with that of 'A'" \
        huff-table --recode code
}

@test "--stats gives the figures of a known table" {
    printf abracadabra >a
    same "$(huff-freq a | huff-table --stats | xargs)" "#file a symbols 8 total 15 entropy 2.6062 \
mean 2.6667 longest 4 coded-bits 28 member-bits 153 member-bytes 20"
}

@test "--recode --stats gives the figures that need no counts" {
    same "$(echo A=11 B=0 C=101 D=100 | huff-table --recode --stats | xargs)" 'symbols 4 longest 3'
}

@test "--stats gives the exact size that each member will have" {
    for size in 0 1 77 1000 54321; do prose $size >"f$size"; done
    for options in --max-length=258 --complete --max-length=6; do
        huff-freq f* | huff-table $options --stats >stats
        huff-freq f* | huff-table $options | huff-pack >x.huf
        same "$(figure member-bytes <stats)" "$(huff-unpack -l x.huf | cut -f3)"
        (($(wc -c <x.huf) == ($(figure member-bits <stats | paste -s -d + -) + 7) / 8))
    done
}

@test "--stats is exact past 64 bits" {
    printf '1 6000000000000000000\n2 6000000000000000000\n3 6000000000000000000\n' >counts
    same "$(huff-table --stats counts | figure coded-bits)" 30000000000000000000
}

@test "--dot marks each edge 0 or 1, and ends each path in its symbol" {
    printf '97 2\n98 1\n99 1\n' | huff-table --dot >graph
    same "$(grep -e '->' graph | tr -d ' \n')" \
        'n->n0[label="0"];n->n1[label="1"];n1->n10[label="0"];n1->n11[label="1"];'
    contains "$(grep 'n10 .shape' graph)" "label=\"'b'\""
}

@test "Graphviz shows awkward names and symbols as they are" {
    needs dot
    all_bytes | huff-freq -n '"]; x \N &lt;' | huff-table --dot >graph
    quietly dot -Tsvg graph
    contains "$output" '>&quot;]; x \\N &amp;lt;<'
    same "$(grep -c 'class="node"' <<<"$output")" 517
}
