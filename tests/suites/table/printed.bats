# Tables as programs print them.
load ../../support/common

CASES=$ROOT/../shared/cases/printed

# lengths_of TEXT [OPTION...]: the code for that table, as SYMBOL:LENGTH.
lengths_of() {
    printf %b "$1" >table
    huff-table "${@:2}" table | rows | sed -E 's/:[01]+( |$)/\1/g'
}

# gives EXPECTED TEXT [OPTION...]
gives() {
    quietly lengths_of "${@:2}"
    same "$output" "$1"
}

refuses() {
    printf %b "$2" >table
    fails "table:$1" huff-table "${@:3}" table
}

# case_gives FILE FIRST_SYMBOL SECOND_SYMBOL [OPTION...]
case_gives() {
    gives "$2:1 $3:3 $(($3 + 1)):3 $(($3 + 2)):3 $(($3 + 3)):4 $(($3 + 4)):4" \
        "$(sed 's/\\/&&/g' "$CASES/$1")" "${@:4}"
}

@test "the collected examples of printed tables are read" {
    [[ -d $CASES ]] || skip 'put the collected examples in ../shared/cases/printed'
    for file in space-{first,first-tight,inside}.txt one-line.txt space-cell.md counter.txt \
        byte-dict.txt pairs.txt records.json floats.json; do
        case_gives "$file" 32 98
    done
    case_gives newline.txt 10 98
    case_gives comma.txt 44 98
    case_gives digits.json 48 49
    case_gives weights.txt 0 1 --columns=count
    case_gives lengths.txt 0 1 --recode --columns=length
    case_gives codewords.txt 32 98 --recode
    case_gives arrows.txt 32 98 --recode
}

@test "random counts come back from every printed form, and a spoilt one is never silent" {
    properties printed_tables_come_back
}

@test "the counts of a C header come back, in any order and with any separator" {
    cat "$ROOT"/lib/table/import/*.h >header
    expected=$(huff-freq --content-only header | huff-table | rows)
    for separator in ': ' : ' = ' ' -> '; do
        for order in -n -rn -k2n; do
            huff-freq --content-only header | grep -v '^#' | sort $order |
                awk -v separator="$separator" '{ printf "%c%s%d\n", $1, separator, $2 }' >table
            quietly huff-table table
            same "$(rows <<<"$output")" "$expected"
        done
    done
}

@test "the other rows decide whether a line counts a space, a newline or its separator" {
    gives '32:1 98:1' ' : 45\nb: 13\n'
    gives '58:1 98:1' ' : 45\n b 13\n'
    gives '10:1 98:1' '\n : 45\nb : 13\n'
    gives '32:1 98:1' 'Counts\n\n  45\nb 13\n'
    gives '10:1 13:1' '\r: 4\n\n: 5\n7: 0\n'
    gives '32:1 49:1' ' : 45\n1: 13\n'
    gives '32:1' ' : 45\n'
    gives '58:1' 'Counts\n\n: -> 45\n'
    gives '32:1 98:1' 'b     3\n     45\n'
    gives '10:1 98:1' 'b     3\n\n    45\n'
    gives '55:1 97:1' 'a 1\n  7 1\n'
}

@test "no line that could be a row is passed over in silence" {
    gives '35:1 97:1' '# -> 5\n# a note\na -> 3\n'
    gives '35:1 97:1' '#: 5 times\na: 3 times\n'
    warns 'line 2: this is taken for a comment' lengths_of '97 1\n# 5\n'
    warns 'line 1: this is taken for a title' lengths_of ':45\nsymbol count\n97 1\n'
    warns 'line 2: the separator is taken for the symbol' lengths_of 'a: 1\n: 45\n'
    refuses '1: ' ':45\n97 1\n'
    gives '97:1' '#huff-freq 1\n# 5\na 1\n#end\n'
}

@test "any number of comments may surround the rows" {
    gives '97:1 98:1' "$(yes '# a note' | head -n 50000)\na 1\n$(yes '# more' | head -n 50000)\nb 2"
}

@test "JSON and Python literals are objects, pairs or records" {
    for text in '{"a": "3", "b": "2", "7": "1",}' "OrderedDict([('a', 3), ('b', 2), ('7', 1)])" \
        "defaultdict(<class 'int'>, {b'a': 3, b'b': np.int64(2), b'7': 1})" '{a=3, b=2, 7=1}' \
        "counts = {\n  'a': 3,  # the most\n  98: 2,\n  55: 1,\n};\n" "[[3, 'a'], [2, 'b'], [1, '7']]" \
        '[{"a": 3}, {"b": 2}, {"7": 1}]' '[["char", "count"], ["a", 3], ["b", 2], ["7", 1]]' \
        '{"symbol": "a", "n": 3}\n{"n": 2, "symbol": "b"}\n{"symbol": "7", "n": 1}\n' \
        '\0140\0140\0140json\n{"a": 3, "b": 2, "7": 1}\n\0140\0140\0140\n'; do
        gives '97:1 55:2 98:2' "$text"
    done
    gives '0:2 7:2 12:2 92:2' '{"\\u0000": 1, 7: 1, "\\f": 1, "\\\\": 1}'
    gives '97:1 98:2 99:2' '{"a": "1", "b": "00", "c": "01"}' --recode
    gives '9:1 97:1' '{"9": 1, "97": 2}'
    gives '49:1 57:1' '{"9": 1, "1": 2}'
    warns 'a quoted digit is read as that character' lengths_of "{'9': 1, 97: 2}"
    refuses '1: not a prefix code' '{"n":"0","e":"1","s":"10","w":"110"}' --recode
    gives '9:1 97:1' '{"9": 1, "97": 2}' --columns=symbol,count
}

@test "a literal that is cut, too deep or uneven is refused" {
    refuses '2: a bracket or a quote is never closed' '{"a": 1,\n"b": 2'
    refuses '1: brackets nest too deeply' "$(repeated 60000 '[')"
    refuses '1: brackets nest too deeply' '{"a": [1]}'
    refuses '1: some values have a key' '{"a": 1,234, "b": 2}'
    refuses '2: this record does not have the keys' '[{"char": "a", "count": 1},\n{"char": "b"}]'
    refuses '1: more follows the closing bracket' '{"a": 1} "b": 2'
    refuses '1: the symbol has an unknown escape' '{"\\q": 1}'
    refuses '1: brackets nest too deeply' '{"char":{"0":"a","1":"b"},"count":{"0":45,"1":30}}'
    contains "${stderr?}" "to_json(orient='records')"
}

@test "floating-point weights are rounded only if they must be, and never to zero" {
    gives '97:1 98:2 99:2' 'a;4,5E+01\nb;3E+1\nc;2.5e1\n'
    same "$(huff-table --stats table | awk '$1 == "total" { print $2 }')" 100
    gives '97:1 98:2 99:3 100:3' 'a 1e30\nb 0.12345678901234567890123e25\nc 1e-30\nd 1e-400\n'
    gives '99:1 97:2 98:2' 'a 1e-31\nb 1e-31\nc 3e-31\n'
    gives '97:1 98:2 99:2' 'a 0.66666666666666663\nb 0.33333333333333331\nc 1.1102230246251565e-16\nTotal 1\n'
    printf 'b 5e-31\n' >other
    gives '98:1 97:2 99:2' 'a 1e-31\nb 1e-31\nc 3e-31\n' --merge other
    refuses '1: the count "1e999" is too large' 'a 1e999\n'
}

@test "a bare list is pairs with a warning, or the values of the symbols from 0" {
    for text in '4 1 0 2\n' '4, 1,\n0, 2\n' '[4, 1, 0, 2]'; do
        gives '0:1 1:2 3:2' "$text" --columns=count
    done
    gives '0:1 1:2 3:2' 'length\n1\n2\n0\n2\n' --recode --columns=length
    warns --columns=count lengths_of '4 1 0 2\n'
    same "$output" '0:1 4:1'
    for text in '4 1 0 2 7\n' '4\n1\n' '3 3 3 3\n'; do
        refuses '1: ' "$text"
        contains "${stderr?}" --columns=count
    done
}

@test "counts that form a prefix code get a warning that names --recode" {
    warns --recode lengths_of 'a: 0\nb: 10\nc: 11\n'
    gives '97:1 98:1' 'a: 1\nb: 10\n'
    gives '97:1 98:1' 'a: 10\nb: 11\n' --columns=symbol,count
}
