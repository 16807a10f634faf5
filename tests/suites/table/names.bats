# Typed tables whose symbols have names, tables from uniq -c, and tables of any length.
load ../../support/common

# lengths_of TEXT [OPTION...]: the table's version, and its code as SYMBOL:LENGTH.
lengths_of() {
    printf %b "$1" >table
    huff-table "${@:2}" table >code || return
    awk -F '\t' 'NR == 1 { printf "%s", substr($0, 13) } !/^#/ { printf " %s:%s", $1, $2 }' code
}

# gives EXPECTED TEXT [OPTION...]
gives() {
    echo "$2"
    quietly lengths_of "${@:2}"
    same "$output" "$1"
}

# doubts WARNING EXPECTED TEXT [OPTION...]
doubts() {
    warns "$1" lengths_of "${@:3}"
    same "$output" "$2"
}

refuses() {
    printf %b "$2" >table
    fails "table:$1" huff-table "${@:3}" table
}

OPCODES='2 ADD:1 MUL:2 SUB:2'

@test "names are read from the forms that bytes are" {
    for text in 'ADD 40, SUB 25, MUL 5' 'ADD=40 SUB=25\nMUL=5' 'ADD;0,5\nSUB;0,3\nMUL;0,2' \
        'ADD 0,5\nSUB 0,3\nMUL 0,2' 'ADD = 40 # most\nSUB -> 25\nMUL 5' 'ADD\t\t40\nSUB\t25\nMUL\t5' \
        'Opcodes in 2024\n\nop count note\nADD 40 a sum\nSUB 25 less\nMUL 5' \
        '# count op\n40 ADD\n25 SUB\n5 MUL' '1. ADD 40\n2. SUB 25\n3. MUL 5' \
        ',word,count\n0,ADD,40\n1,SUB,25\n2,MUL,5' 'ADD SUB MUL\n40 25 5' \
        'op\nADD  40\nSUB  25\nMUL   5\nName: count, dtype: int64' \
        '| op | ADD | SUB | MUL |\n|-|-|-|-|\n| count | 40 | 25 | 5 |'; do
        gives "$OPCODES" "$text"
    done
    gives '2 A:1 MUL:2 SUB:2' 'A 40, SUB 25, MUL 5'
    gives '2 \x20:1 é:2 \n:4 г:4 д:4 б:5 в:5' 'é: 5\n : 9\n\n: 2\nб: 1\nв: 1\nг: 1\nд: 1'
    gives '1 97:1 98:1' 'a 5, rank 1\nb 3, rank 2'
}

@test "a name is taken as it is written, but for quotes, and escapes beside tabs" {
    gives '2 0x41:2 a,:2 space:2 x\\n:2' 'space 1\n0x41 1\na, 1\nx\\n 1' --columns=name,count
    gives '2 New\x20York:1 a\n:2 \$:2' 'New York\t5\na\\n\t1\n\\$\t1'
    gives '2 "Hello:2 "a":2 a":2 it:2' '"Hello 1\n"a" 1\na" 1\nit 1'
    gives '2 "Hello:2 "a":2 a":2 it:2' '"Hello\t1\n"a"\t1\na"\t1\nit\t1'
    gives '2 \x23a:1 \x23b\n:1' '"#a","1"\n"#b\n","1"'
    gives '2 \x20a:2 \x23a:2 a\nb:2 a,"b:2' ' a,1\n"#a",1\n"a\nb",1\n"a,""b",1'
    gives '2 a\x00:2 😀:2 \xff:2 \$:2' '{"a\\u0000": 1, "\\ud83d\\ude00": 1, b"\\xff": 1, "\\$": 1}'
    refuses '2: the symbol has an unknown escape' 'ab\t1\nC:\\data\t1'
    refuses '1: the symbol is over 4,096 bytes' "$(repeated 4097 a) 1"
}

@test "a line that starts with # is no comment within a string" {
    gives '2 \x23\x20a:1 bc:1' '{\n "bc": 1,\n "# a": 2\n}'
    gives '2 \x23a:1 bc:1' '[[\n "#a",\n 1\n], [\n "bc",\n 2\n]]'
    gives '2 bc:1 \x23\x20a:2 \x23\x20b:2' '"# a",1\n"# b",1\n"bc",3'
    gives '2 \n#:1 bc:1' 'bc,1\n"\n#",2'
    gives '2 \n#:1 bc:1' 'count,word\n1,bc\n2,"\n#"'
    gives '2 bc:1 de:1' 'bc,1\n"# one, two",\nde,2'
}

@test "a stream of version 2 keeps its escapes when its tabs are replaced" {
    printf 'it is\\ "so"\n' | huff-freq --by=word >counts
    huff-table counts >expected
    for separator in ' ' ';'; do
        tr '\t' "$separator" <counts | huff-table | cmp - expected
    done
}

@test "blanks in a cell are a part of its name, unless they lay the table out" {
    gives '2 \x20a:2 \x20of:2 \x20the:2 ing:2' ' the,1\n of,1\ning,1\n a,1'
    gives '2 \x20\x20\x20\x20}:2 \x20\x20}:2 \x20x:2 }:2' '  }\t1\n    }\t1\n x\t1\n}\t1'
    gives '2 a,\x20b:1 c,\x20d:2 e\x20:2' '"a, b",3\n"c, d",1\ne ,1'
    gives '2 \x20a:1 \x20the:2 the:2' ',word,count\n0, a,3\n1, the,1\n2,the,1'
    gives '2 3\x20:1 ab:1' 'count,word\n1,ab\n2,3 '
    gives "$OPCODES" 'ADD,40\n  SUB,25\n  MUL,5 '
    gives '2 ADD:1 OR:2 é:2' ' ADD,40\n  OR,25\n   é,5'
}

@test "a line of a cell in quotes does not choose the delimiter" {
    gives '2 0;:2 ;\n:2 ab:2 cd:2' 'ab,1\ncd,1\n";\n",1\n0;,1'
}

@test "--recode takes named lengths, codewords, and what huff-table printed" {
    for text in 'ADD 1\nSUB 2\nMUL 2' 'ADD=1, SUB=00, MUL=01' 'ADD\t1\t0\nMUL\t2\t10\nSUB\t2\t11'; do
        gives "$OPCODES" "$text" --recode
    done
    printf '%s\t1\n' 'a\x00' '\xff' '\$' 300 | huff-table >expected
    huff-table --recode --format=json expected | huff-table --recode | cmp - expected
    refuses '2: not a prefix code' 'ADD 1\nSUB 10' --recode
}

@test "a slip is refused, though any word can be a symbol" {
    refuses '1: the count "forty" is not a number' 'ADD forty\nSUB 20'
    refuses '1: the count is missing' 'ADD\nSUB 20'
    refuses '2: the count "n/a" is not a number' 'word,count\nthe,n/a\nof,20'
    refuses '2: the count "many" is not a number' 'the 5\nname many\nof 20'
    refuses '1: the count is missing' 'A 8, SUB 4, MUL'
    refuses '2: the symbol is missing' 'ADD -> 40\n -> 20'
    refuses '2: the count "1 234" has a thousands' 'Paris;5\nRoute 66;1 234'
    refuses '2: the symbol is missing' 'ADD,40\n,20\nMUL,5'
    refuses '1: "ADD 40, SUB, MUL" may be more than a symbol' 'ADD 40, SUB, MUL 5'
    refuses '1: "SUB" follows the number' 'ADD=40, SUB'
    refuses '3: the tab that sets off the number' 'Route 1\t8\nParis\t2\nRoute 66'
    refuses '1: "1 234" may be one count' 'ADD 1 234\nSUB 20'
    refuses '2: the count "y" is not a number' 'a 5\nb y 3'
    refuses '1: the count "ADD" is not a number; if the counts come first' '40 ADD\n20 SUB'
    refuses '1: two columns could be the counts; say which with huff-table --columns=name,count,-' \
        'ADD 7 45\nSUB 9 20'
    refuses '2: "ADD" is not a symbol' '#huff-freq 1\nADD 5\n#end\n'
    refuses '1: "SUB" is not a symbol: give hexadecimal' 'SUB 5' --columns=hex,count
}

@test "what may be a slip draws a warning that names its row, unless --columns has name" {
    local warning expected text
    while IFS='|' read -r warning expected text; do
        doubts "$warning" "$expected" "$text"
        gives "$expected" "$text" --columns=name,count
    done <<'END'
line 3: "spcae"|2 spcae:1 a:2 b:2|a 5\nb 3\nspcae 9
line 1: "я"|2 b:1 я:1|я 1\nb 2
line 3: "All"|2 All:1 ADD:2 SUB:2|ADD 40\nSUB 20\nAll 60
line 2: "#define 20"|2 ADD:1 MUL:1|ADD 40\n#define 20\nMUL 3
line 1: "Counts for"|2 Counts\x20for:1 ADD:2 SUB:2|Counts for 2024\nADD 40\nSUB 20
line 2: "4o1"|2 402:1 400:2 4o1:2|400 1\n4o1 2\n402 4
END
    doubts 'line 1: this is taken for a title' '2 ADD:1 SUB:1' 'Firmware\nADD 40\nSUB 20'
    doubts 'line 2: a quote is not closed' '2 "SUB:1 ADD:1' '"ADD" 40\n"SUB 20'
}

@test "two columns of numbers past 258 are refused unless something says which are the symbols" {
    for text in '300 5\n301 7' '[(300, 5), (301, 7)]' ' 300 5\n 301 7' 'foo,bar\n300,5\n301,7'; do
        refuses '' "$text"
        contains "${stderr?}" '--columns=name,count or =count,name'
    done
    for text in 'token,count\n300,5\n301,7' 'count,id\n5,300\n7,301' '{"300": 5, "301": 7}' \
        '      5 300\n      5 301'; do
        gives '2 300:1 301:1' "$text"
    done
    gives '2 300:1 301:1' '5 300\n7 301' --columns=count,name
    gives '1 5:1 7:1' '      5 300\n      7 301'
}

@test "after uniq's count and one space, the rest of the line is the symbol" {
    gives '2 the:1 a\x20b\x20:2 \x20y:3 \x23x:3' '1234567 the\n      3 a b \n      1 #x\n      1  y'
    gives '2 the:1 the\r:1' '      5 the\r\n      3 the\n'
    gives '2 of:1 the:1' '   5 the\r\n   3 of\r\n'
    doubts 'line 1: the symbol is empty' '2 of:1 the:1' '      9 \n      5 the\n      3 of'
}

@test "od's bytes are read as uniq counts them" {
    printf 'a b\033[0m\a\n\t\303\251 12\\ aa\0' >mixed
    printf '1 22\n' >digits
    printf '\033\001\001\303' >controls
    for file in mixed digits controls; do
        for type in -tu1 -c -to1; do
            LC_ALL=C od -An -v $type -w1 $file | sort | uniq -c >table || skip "install GNU's od"
            quietly huff-table table
            same "$(rows <<<"$output")" "$(huff-freq --content-only $file | huff-table | rows)"
        done
    done
    gives '1 27:1 97:1' 'a 5\n033 2'
    gives '1 33:1 97:1' '      5  033\n      3   97'
    doubts 'could be characters' '1 1:1 3:1' '      2    1\n      1    3'
    gives '1 49:1 51:1' '      2    1\n      1    3' --columns=count,char
    doubts hexadecimal '2 61:1 0a:1' '      1  0a\n      5  61'
    doubts hexadecimal '1 61:1 62:1' '      1  61\n      5  62'
    gives '1 10:1 97:1' '      1  0a\n      5  61' --columns=count,hex
}

@test "a list of over 259 values has named symbols, however it is laid out" {
    seq 8192 | sed 's/.*/13/' >column
    huff-table --recode --columns=length column >expected
    same "$(sed -n '1p; 2p; 8193p' expected | cut -f1,2 | xargs)" '#huff-table 2 0 13 8191 13'
    paste -s -d ' ' column | huff-table --recode --columns=length | cmp - expected
    echo "[$(paste -s -d , column)]" | huff-table --recode --columns=length | cmp - expected
}

@test "the first rows of a long table settle how the rest are read" {
    seq 9000 | sed 's/.*/w&,1/' >long
    refuses '9001: the count is missing' "$(<long)\nw 5"
    refuses '9001: symbol w1 is repeated from line 1' "$(<long)\nw1,5"
    refuses '1: the count "1.234" may have a fraction' "w0,1.234\n$(<long)"
    { cat long && echo last,1/3; } | huff-table --stats >stats
    contains "$(<stats)" $'total\t27001\n'
    warns 'line 9001: "Total"' huff-table < <(cat long && echo Total,9000)
    for name in '(1920' '(é' 'f(){' 'argv[]'; do
        { echo "$name,1" && cat long; } | huff-table --stats >stats
        contains "$(<stats)" $'total\t9001\n'
    done
    gives '1 97:1 98:1' "a 1$(repeated 9000 '\n' && echo b 1)"
}

@test "a name that is a blank is not read from before its start" {
    refuses '2: the count "9x" is not a number' 'é: 1\n : 9x\n\n: 2\nб: 1\nв: 1\nг: 1\nд: 1\n'
}
