load ../../support/common

# reads FORMAT: a table printed so means that a, b and the comma occur 6, 2 and 1 times.
reads() {
    printf %b "$1" >table
    quietly huff-table table
    same "$(rows <<<"$output")" '97:1:0 44:2:10 98:2:11'
}

# refuses MESSAGE FORMAT [COMMAND...]
refuses() {
    printf %b "$2" >table
    (($# > 2)) || set -- "$@" huff-table
    fails "$3: table:$1" "${@:3}" table
    [[ $output != *'#end'* ]]
}

@test "rows may come in any order, among blank lines and comments, with no # lines at all" {
    reads '\n98\t2\n# a note\n#filed under c\n44\t1\n  \n97\t6'
}

@test "tabs, spaces, commas and semicolons all separate fields" {
    for separator in '\t' ' ' ',' ';' ', ' ' ; ' '   ' '\t\t'; do
        reads "97${separator}6\n 98${separator}2${separator}label\n44${separator}1${separator}\n"
    done
}

@test "CRLF, CR alone and a byte-order mark change nothing" {
    reads '97,6\r\n98,2\r\n44,1\r\n'
    reads '97,6\r98,2\r44,1\r'
    reads '\0357\0273\027797,6\n98,2\n44,1\n'
    reads '\0357\0273\0277#huff-freq 1\r\n97,6\r\n98,2\r\n44,1\r\n#end\r\n\0032'
}

@test "a symbol may be a number, a quoted character or a service name" {
    reads "'a',6\n0x62,2\n',',1\n"
    reads '"a" 6\n"\\x62" 2\n"," 1\n'
    printf '%s\n' "' ' 1" "'\\n' 1" "'\\'' 1" "'#' 1" '"""" 1' "'\\\\' 1" 'ARCHIVE_END 1' \
        'filename_end 1' >table
    same "$(huff-table table | cut -f1 | grep -v '#' | xargs)" '10 32 34 35 39 92 256 258'
}

@test "what spreadsheets add is seen through" {
    reads 'symbol,count,label\n97,6,a\n98,2,b\n44,1,","\n,,\n'
    reads 'sep=;\n"Byte value";"Count"\n"97";"6"\n"98";"2.0"\n"44";"1"\n'
    reads "#huff-freq 1,,\n\"'a'\",6,\n\"'b'\",2,\n\"','\",1,\n#end,,\n"
    printf '#huff-freq 1;;\n"#file a;b;";;\n#name c;;\n97;1;\n#end;;\n' >table
    same "$(huff-table table | grep '^#[fn]' | xargs)" '#file a;b; #name c'
}

@test "a zero count means that the symbol is absent" {
    reads '97 6\n98 2\n99 0\n44 1\n'
}

@test "a bad count is refused, with its line and its cause" {
    refuses '2: the count "-3" is negative' '97 1\n98 -3\n'
    refuses '1: the count "many" is not a number' '97 many\n'
    refuses '1: the count is missing' '97,,6\n'
    refuses '1: the count "18446744073709551616" does not fit' '97 18446744073709551616\n'
    refuses '2: the sum of the counts does not fit' '97 18446744073709551615\n98 1\n'
    refuses '1: the count "1.2E+" is not a number' '97,1.2E+\n'
}

@test "a count with a separator in it is never read as a smaller one" {
    for row in '97\t1,234' '97,1,234' '97;1,5' '97 1 234' '97\t1 234' '97,"1,234"' '97;1.234' \
        '97;1.000' '97;1\0302\0240234' "97;1'234"; do
        refuses '1: ' "$row\n"
        contains "${stderr?}" 'thousands separator'
    done
}

@test "a bad symbol is refused, with its line and its cause" {
    refuses "3: symbol 97 'a' is repeated from line 1" "97 1\n98 1\n'a' 0\n"
    refuses '1: symbol 259 is out of range' '259 1\n'
    refuses '2: "-1" is not a symbol' '#huff-freq 1\n-1 1\n#end\n'
    refuses "2: 'é' is more than one byte" "#huff-freq 1\n'é' 1\n#end\n"
    refuses '1: "7" could be symbol 7 or the character' '"7",5\n'
}

@test "a row with a slip in it never passes for a heading" {
    warns 'line 1: "ab" is read as a named symbol' huff-table <<<$'ab,5\n98,1'
    refuses '1: the count "five" is not a number' 'a,five\n98,1\n'
    refuses '1: the count "count" is not a number' 'space,count\n98,1\n'
    refuses '1: the count "x" is not a number' 'ARCHIVE_END,x\n98,1\n'
    refuses '2: "symbol" is not a symbol' '98,1\nsymbol,count\n'
    refuses '2: the count "x" is not a number' 'symbol,count\na,x\nb,1\n'
}

@test "a spoilt or empty cell never drops a row or shifts its fields" {
    for cell in '#DIV/0!' '#N/A' '#NAME?' '"#REF!"'; do
        refuses "2: a spreadsheet's error" "97,1\n$cell,5\n"
    done
    reads '#NOTE! 97 is a\n97 6\n98 2\n44 1\n'
    refuses '2: only some rows start with a tab' '97\t1\t0\n\t2\t10\n' huff-pack
    refuses '2: only some rows start with a tab' '\t2\t10\n97\t1\t0\n' huff-pack
    refuses '1: "10" may be a code whose length is missing' '97\t\t10\n' huff-pack
    reads '\t97.0\t6.0\n\t98\t2\n\t44\t1\n'
}

@test "damaged UTF-16, binary data and a line over 64 KiB are named as such" {
    refuses ' the text is marked as UTF-16, but is damaged' '\0377\03769\00007\0000,\00001'
    refuses '1: a NUL byte' '9\00007\0000,\00001\0000'
    refuses '2: the line is over 64 KiB' "97 1\n#$(repeated 65536 x)\n"
    fails 'standard input:1: the line is over 64 KiB' huff-table < <(tr '\0' x </dev/zero 2>&-)
}

@test "the wrong kind of table is refused, with or without its # lines" {
    refuses '1: a code table, not a frequency table' '#huff-table 1\n#end\n'
    refuses '1: this is a row of a code table' "97\t1\t0\t'a'\n"
    refuses '1: a frequency table, not a code table' '#huff-freq 1\n#end\n' huff-pack
    refuses '1: the length 999 is over 258; is this a frequency table?' '97 999\n' huff-pack
    refuses '1: tables of version 3 are unknown' '#huff-freq 3\n#end\n'
}

@test "a code may be left out, but one that is given must be the canonical one" {
    printf '256 2\n258,2,,end\n97 1 0\n' >table
    same "$(printf aaa | huff-pack table | huff-unpack)" aaa
    refuses "1: the canonical code of 'a' is 0; huff-table --recode" '97 1 1\n98 1 0\n' huff-pack
    refuses '1: the code 1 does not have the length 2; did a spreadsheet' '97,2,1\n' huff-pack
    refuses '1: the code "12" is not made of 0 and 1' '97 2 12\n' huff-pack
    refuses '3: the code is over-subscribed' '1 1\n2 1\n3 1\n' huff-pack
}

@test "an opened stream must be closed, wherever it is cut" {
    touch a
    huff-freq a >whole
    for ((size = 10; size < $(wc -c <whole) - 1; size += 3)); do
        head -c $size whole >table
        fails '#end is missing' huff-table table
    done
    refuses '3: #end is missing' '#huff-freq 1\n97 1\n#huff-freq 1\n98 1\n#end\n'
}

@test "empty input is an error" {
    for tool in huff-table huff-pack; do
        fails 'standard input: no table' $tool </dev/null
        fails 'standard input: no table' $tool <<<'symbol,count'
    done
}

@test "a bad #file or #name line is refused" {
    refuses '1: unknown escape' '#file C:\\data\n'
    refuses '1: a name cannot hold a NUL' '#name a\\x00b\n'
    refuses '1: #file needs a path' '#file\n'
    refuses '2: a second #name' '#name a\n#name b\n'
    refuses '1: the name is over 4096 bytes' "#name $(repeated 4097 n)\n"
}
