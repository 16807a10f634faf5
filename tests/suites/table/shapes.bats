# Tables as people type and export them: read as they were meant, or refused.
load ../../support/common

# The counts that a table on standard input gives, as SYMBOL:LENGTH and the total.
summary() {
    printf %b "$1" >table
    { huff-table "${@:2}" table | rows | sed -E 's/:[01]+( |$)/\1/g' &&
        huff-table --stats "${@:2}" table 2>/dev/null | awk '$1 == "total" { print $2 }'; } | xargs
}

# gives EXPECTED FORMAT [OPTION...]
gives() {
    quietly summary "${@:2}"
    same "$output" "$1"
}

# Each of these means that a, b and c occur 45, 30 and 25 times.
all_mean_abc() {
    local format
    for format; do
        echo "$format"
        gives '97:1 98:2 99:2 100' "$format"
    done
}

refuses() {
    printf %b "$2" >table
    fails "table:$1" huff-table "${@:3}" table
}

warns_and_gives() {
    warns --columns summary "${@:2}"
    same "$output" "$1"
}

recodes() {
    printf %b "$2" >table
    quietly huff-table --recode "${@:3}" table
    same "$(rows <<<"$output")" "$1"
}

@test "headings say which column is which, in any order and case, among others" {
    all_mean_abc 'No,symbol,count\n1,97,45\n2,98,30\n3,99,25\n' \
        'COUNT\tByte value\n45\t97\n30\t98\n25\t99\n' \
        'ЧАСТОТА;Символ\n45;97\n30;98\n25;99\n' \
        '№;Буква;Доля, %;Кол-во\n1;a;1;45\n2;b;1;30\n3;c;2;25\n' \
        'Hex,Freq\n61,45\n62,30\n0x63,25\n' 'oct n\n141 45\n142 30\n143 25\n' \
        'char,name,code,cumulative count,count\na,small a,97,45,45\nb,,98,75,30\nc,"c, too",99,100,25\n' \
        'Byte value Count\n97 45\n98 30\n99 25\n' 'Symbol\tCount\n97\t\t45\n98\t\t30\n99\t\t25\n' \
        ',symbol,count\n0,97,45\n1,98,30\n2,99,25\n' '  symbol count\n1 97 45\n2 98 30\n3 99 25\n' \
        '#,symbol,count\n1,97,45\n2,98,30\n3,99,25\n' '# count symbol\n45 97\n30 98\n25 99\n' \
        '# my counts\n97 45\n98 30\n99 25\n' '# symbol count\n97 45 9%\n98 30 8%\n99 25 7%\n' \
        'Byte value Count\n97 45 a\n98 30 b\n99 25 c\n' 'name count\na 45\nb 30\nc 25\n' \
        ',count\na,45\nb,30\nc,25\n' 'code,count\n97,45\n98,30\n99,25\n'
}

@test "a heading that is not known is no licence to guess" {
    warns_and_gives '97:1 98:1 3' 'Zeichen,Anzahl\n97,1\n98,2\n'
    warns_and_gives '97:1 98:1 3' 'label count\n97 1\n98 2\n'
    refuses '2: two columns could be the counts' 'symbol foo bar\n97 3 7\n98 5 8\n'
    refuses '1: the headings name no column of symbols' 'Count,Zeichen\n1,97\n2,98\n'
    refuses '1: the headings name no column of symbols' 'No,Zeichen,Count\n1,97,5\n'
    refuses '1: the headings name no column of counts' 'Nr,Symbol,Anzahl\n1,97,5\n'
    refuses '1: the headings name no column of counts' 'symbol,length\n97,1\n98,1\n'
}

@test "--columns settles any table" {
    printf abracadabra >f
    same "$(od -An -v -tu1 -w1 f | sort | uniq -c | huff-table --columns=count,symbol | rows)" \
        "$(huff-freq --content-only f | huff-table | rows)"
    gives '97:1 98:1 3' 'foo,bar,baz\n7,2,61\n7,1,62\n' --columns=-,count,hex
    gives '8:1 97:1 3' '141 2\n10 1\n' --columns=octal,count
    gives '97:1 98:1 3' '97,1,5\n98,2,7\n' --columns=symbol,count,-
    gives '32:2 44:2 49:2 59:2 4' "$(printf ' 1,;' | fold -w1 | uniq -c)" --columns=count,char
    gives '97:1 98:1 3' '97 1 98 2\n' --columns=symbol,count,symbol,count
    recodes '66:1:0 65:2:10 67:2:11' '1 65 00\n2 66 1\n3 67 01\n' --columns=-,symbol,code
    refuses '1: --columns names no column of counts' '97 1\n' --columns=symbol,length
    refuses '1: "97" is not a symbol: give one character' '97 1\n' --columns=char,count
    misuse '--columns needs a list' huff-table --columns=symbol,,count
}

@test "padding that uniq -c would not print does not swap the columns" {
    warns_and_gives '0:1 5:1 8' '      0 1\n      5 7\n'
    warns_and_gives '69:1 84:2 90:2 239' '     69     136\n     84      64\n     90      39\n'
}

@test "counts before symbols are kept as they were read, with a warning" {
    warns_and_gives '5:1 13:1 195' '   5   97\n  13   98\n'
    warns_and_gives '9:1 12:2 45:2 294' '45 97\n9 99\n12 98\n'
    refuses '1: symbol 300 is out of range: the last is 258; if the symbols come second' '300 97\n2 98\n'
    all_mean_abc '45 a\n30 b\n25 c\n' '1,a,45\n2,b,30\n3,c,25\n'
}

@test "nothing that looks like data is dropped as a label" {
    all_mean_abc "'a' 45 'b' 30 'c' 25\n" 'a 45 c 25\nb 30\n' \
        'a: 45, b: 30, c: 25\n' '{"a": 45, "b": 30, "c": 25}\n' 'a=45;b=30;c=25' \
        'Char Freq Char Freq\na 45 b 30\nc 25\n' '97 45 a\n98 30 the letter b\n99 25 25%\n'
    warns_and_gives '97:1 98:2 99:2 100' '97 45 98 30 99 25\n'
    warns_and_gives '97:1 98:2 99:2 100' '97 45 98 30\n99 25\n'
    warns_and_gives '97:1 98:1 3' '97 1 0.33\n98 2 0.67\n'
    refuses '1: two columns could be the counts' '1,97,45\n2,98,30\n3,99,25\n'
    warns_and_gives '97:1 98:1 40' '97,10,25\n98,30,75\n'
    refuses '1: "4,5" may be one count' "'a',4,5\n'b',1,3\n"
    refuses '3: "1,25" may be one count' 'symbol,count\n97,4\n98,1,25\n'
    refuses '2: the count is missing' 'symbol,count,symbol,count\n97,4,98\n'
}

@test "a table may lie sideways" {
    all_mean_abc 'Char a b c\n45 30 25\n' 'a b c\n45 30 25\n' '97 98 99\n45 30 25\n' \
        'symbol,97,98,99\ncount,45,30,25\n' ',a,b,c,Total\nFrequency (in thousands),45,30,25,100\n' \
        'Figure\n| | a | b | c |\n|-|-|-|-|\n| Code | 0 | 10 | 11 |\n| Frequency | 45 | 30 | 25 |\n' \
        'Буква\ta\tb\tc\nВероятность\t0,45\t0,30\t0,25\n'
    refuses 1: 'Char a b c\n45 30\n'
}

@test "characters may be bare or named, and then digits are characters too" {
    all_mean_abc 'a 45\nb 30\nc 25\n' 'a: 45\nb:30\nc : 25' 'a = 45\nb -> 30\nc - 25\n'
    gives '32:2 35:2 55:2 97:2 4' 'a 1\n7 1\nspace 1\n# 1\n'
    gives '10:2 32:2 44:2 58:2 4' ', 1\n: 1\n\\n 1\n ,1\n'
    gives '55:1 97:1 2' '"a","1"\n"7","1"\n'
    gives '7:1 97:1 2' "'a' 1\n7 1\n"
    gives '48:1 49:1 2' 'digit,count\n0,1\n1,1\n'
}

@test "weights are scaled exactly" {
    all_mean_abc 'a 0.45\nb .3\nc 0.25\n' 'a 45%\nb 30%\nc 25%\n' 'a;0,45\nb;0,3\nc;0,25\n' 'a 4.5\nb 3\nc 2.5\n' \
        'a,"0,45"\nb,"0,30"\nc,"0,25"\n' 'a 45%\nb 0.3\nc 1/4\n'
    gives '97:1 98:2 99:2 6' 'a 1/2\nb 1/3\nc 1/6\n'
    gives '98:1 97:2 99:2 20943' 'a 8.167\nb 12.702\nc 0.074\n'
    gives '97:1 98:2 99:2 30000000000000001' 'c 0.10000000000000000\nb 0.1\na 0.10000000000000001\n'
    refuses '2: the count "1.234" may have a fraction or a thousands' 'a 987\nb 1.234\n'
    refuses '2: the count "13" has no % sign' 'a 45%\nb 13\n'
    refuses '1: the count "1/0" is not a number' 'a 1/0\n'
    gives '97:1 98:1 1999999999999900' 'a 1/9999999999999\nb 1/9999999999998\n'
    printf 'a 0.5\nb 0.5\n' >halves
    gives '99:1 97:2 98:2 200' 'b 0.25\nc 0.75\n' --merge halves
}

@test "titles, totals, Markdown and UTF-16 are seen through" {
    all_mean_abc 'Letter counts, chapter 1\n\nLetter,Count\na,45\nb,30\nc,25\nTotal,100\n' \
        'No;Символ;Частота\n1;a;45\n2;b;30\n3;c;25\n;Итого;100\n' \
        '# A table\n\n| symbol | share |\n|:--|--:|\n| \0140a\0140 | 45% |\n| b | 30 % |\n| c | **25%** |\n| **Total** | 100% |\n' \
        'symbol | count\n--- | ---\na | 45\nb | 30\nc | 25\n' 'Frequencies\na 45\nb 30\nc 25\n'
    gives '99:1 97:2 98:2 99' 'a 0.33\nb 0.33\nc 0.33\nsum 1\n'
    refuses '3: the total "4" is not the sum' 'a 1\nb 2\nTotal 4\n'
    warns 'line 1: "Chapter" is read as a named symbol' summary 'Chapter 1\na 1\n'
    same "$(printf '\377\376a\0\t\0001\0\r\0\n\0b\0\t\0002\0' | huff-table | rows)" '97:1:0 98:1:1'
}

@test "--recode takes codewords with no lengths" {
    for format in "symbol,code\n'A',11\n'B',0\n'C',101\n'D',100\n" 'A = 11\nB = 0\nC = 101\nD = 100\n' \
        '65 11\n66 0\n67 101\n68 100\n' 'A B C D\n11 0 101 100\n' \
        'Код;Частота;Буква\n11;3;A\n0;9;B\n101;1;C\n100;1;D\n' 'Symbol Code length\nA 2\nB 1\nC 3\nD 3\n' \
        'Byte value Code length Codeword\n65 2 11\n66 1 0\n67 3 101\n68 3 100\n' \
        'symbol n word\n65 2\n66 1\n67 3\n68 3\n'; do
        recodes '66:1:0 65:2:10 67:3:110 68:3:111' "$format"
    done
    refuses '2: not a prefix code' 'A 0\nB 01\n' --recode
    printf '65 10\n66 11\n' >table
    warns '--columns=symbol,code or' huff-table --recode table
    contains "$output" $'65\t10\t0000000000'
}

@test "one of our streams that went through sort is one table, or an error" {
    prose 999 >a
    for stream in 'huff-freq a' 'huff-freq a | huff-table'; do
        for options in '' -r -n -rn -k2 -k2n -k2,2nr '-s -n' '-s -rn' '-s -k2,2nr' -k3 -k3r; do
            # shellcheck disable=SC2086 # several options
            sh -c "$stream" | sort $options >table
            if [[ $stream == *table ]]; then run huff-table --recode table; else run huff-table table; fi
            ((status == 1)) || same "$(grep -c '^#file' <<<"$output") $(grep -vc '^#' <<<"$output")" "0 $(grep -vc '^#' table)" ||
                same "$options" 'an error, or one table'
        done
    done
}

@test "what our own tools print draws no warning, even without its # lines or labels" {
    for text in 0123456789 abracadabra 10 '1 1 0' $'\1\2\2'; do
        printf %s "$text" | huff-freq --content-only >counts
        for filter in cat "grep -v ^#" 'cut -f1,2'; do
            $filter <counts >table
            quietly huff-table table
            same "$(rows <<<"$output")" "$(huff-table counts | rows)"
            huff-table counts | $filter >table
            quietly huff-table --recode table
            same "$(rows <<<"$output")" "$(huff-table counts | rows)"
        done
    done
}

@test "an endless table is refused" {
    fails 'standard input:2: symbol 97' huff-table < <(yes 'a 1')
    fails 'a table is over 4096 lines' huff-table < <(yes '# 1')
}

@test "a column that numbers the rows, or repeats the symbols, is not the counts if another can be" {
    all_mean_abc '1. a 45\n2. b 30\n3. c 25\n' '3) c 25\n1) a 45\n2) b 30\n' 'a 1 45\nb 2 30\nc 3 25\n' \
        '97 a 45\n98 b 30\n99 c 25\n' 'a 97 45\nb 98 30\nc 99 25\n' 'a,0x61,45\nb,0x62,30\nc,0x63,25\n' \
        '1 97 a 45\n2 98 b 30\n3 99 c 25\n'
    gives '110:1 119:2 120:2 100' 'n 1 45\nw 2 30\nx 3 25\n'
    gives '97:1 98:2 99:2 6' '1 a 3\n2 b 1\n3 c 2\n'
    gives '99:1 97:2 98:2 6' 'a 1\nb 2\nc 3\n'
    gives '99:1 97:2 98:2 294' '97 a\n98 b\n99 c\n'
    gives '2:1 0:2 1:2 13' '0,1\n1,5\n2,7\n'
    recodes '97:1:0 98:2:10 99:2:11' '97 a 1E+00\n98 b 2E+00\n99 c 2\n'
    refuses '1: the length "1.5E+00" is not a whole number' 'a 1.5E+00\nb 1\n' --recode
}

@test "tables are read as pandas, R, Go and Java print and save them" {
    all_mean_abc '   0   1\n0  a  45\n1  b  30\n2  c  25\n' '0,1\na,45\nb,30\nc,25\n' ',0\na,45\nb,30\nc,25\n' \
        ',0,1\n0,a,45\n1,b,30\n2,c,25\n' 'a    45\nb    30\nc    25\nName: count, dtype: int64\n' \
        '  char  count\n2    c     25\n1    b     30\n0    a     45\n' \
        '  char  count\n7    c     25\n1    b     30\n4    a     45\n' \
        '   byte  count\n2    99     25\n1    98     30\n0    97     45\n' \
        '"","Var1","Freq"\n"1","a",45\n"2","b",30\n"3","c",25\n' 'map[a:45 b:30 c:25]\n'
    for format in '{ =7, a=4}' '{a=4,  =7}' 'map[ :7 a:4]'; do gives '32:1 97:1 11' "$format"; done
    gives '44:1 61:1 11' '{,=7, ==4}'
    warns_and_gives '0:1 10:1 21' ' 0  1\n10 20\n'
}

@test "where two columns could be the counts, the table is refused with choices that work" {
    refuses '1: two columns could be the counts; say which with huff-table --columns=char,count,- or =char,-,count' \
        'a 7 45\nb 9 30\nc 20 25\n'
    gives '97:1 98:2 99:2 100' 'a 7 45\nb 9 30\nc 20 25\n' --columns=char,-,count
    refuses '1: two columns' '5 a 45\n9 b 30\n7 c 25\n'
    # None of these can be counts beside the first: shares, a running sum, lengths, codes, ranks.
    for more in '50 33 17' '0.5 0.33 0.17' '30 50 60' '1 2 2' '0 10 11' '1 2 3'; do
        read -r a b c <<<"$more"
        warns_and_gives '97:1 98:2 99:2 60' "a 30 $a\nb 20 $b\nc 10 $c\n"
    done
}
