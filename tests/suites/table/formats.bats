# huff-table --format.
# shellcheck disable=SC2016 # \$ is the end symbol
load ../../support/common

# A code whose symbols would each break a careless generator, and a text that has them all.
awkward_code() {
    {
        printf '%s\n' '"' "\\" '*/' '/*' '??/' '??=' "'" '%s' 'é' '@$' $'\x01''7' $'\xff''f' $'\xe2\x80\xa8'
        printf 'a\0b\n'
        repeated 4095 '?'
        echo
        repeated 4094 '"'
        echo
    } >text
    huff-freq --by=line text | huff-table >table
}

# decoder COMPILER...: builds ./decode, which writes the symbols of the message on its input.
decoder() {
    cat >decode.c <<-'EOF'
	#include <stdio.h>
	#include "code.h"
	#include "code.h"

	int main(void)
	{
	    static uint8_t bytes[65536];
	    const size_t bit_count = 8 * fread(bytes, 1, sizeof bytes, stdin);
	    size_t position = 0;
	    for (long i; (i = code_next(bytes, bit_count, &position)) >= 0;) {
	        uint32_t word = 0;
	        for (size_t at = position - code_lengths[i]; at < position; at++)
	#ifdef CODE_HIGH_BIT_FIRST
	            word = 2 * word + ((bytes[at / 8] >> (7 - at % 8)) & 1 ? 1U : 0U);
	#else
	            word = 2 * word + ((bytes[at / 8] >> (at % 8)) & 1 ? 1U : 0U);
	#endif
	        if (word != code_words[i])
	            return 2;
	#ifdef NAMED
	        if (!code_symbols[i])
	            return 0;
	        fwrite(code_symbols[i], 1, code_sizes[i], stdout);
	#else
	        if (code_symbols[i] > 255)
	            return 0;
	        putchar(code_symbols[i]);
	#endif
	    }
	    return 1;
	}
	EOF
    quietly "$@" -pedantic -Wall -Wextra -Wconversion -Wshadow -Werror -o decode decode.c
}

decodes_awkward_text() {
    needs "$1"
    awkward_code
    huff-table --recode --format=c table >code.h
    quietly "$@" -pedantic -Wall -Wextra -Werror -fsyntax-only - <code.h
    decoder "$@" -DNAMED
    huff-pack --raw --table table text | ./decode | cmp - text
}

@test "the C header decodes a raw message of awkward symbols, under gcc" {
    decodes_awkward_text gcc -std=c99 -x c
}

@test "the C header decodes a raw message of awkward symbols, under clang" {
    decodes_awkward_text clang -std=c99 -x c
}

@test "the C header decodes a raw message of awkward symbols, under g++" {
    decodes_awkward_text g++ -std=c++11 -x c++
}

@test "the C header reads bytes from their highest bit, and stops at bits that are no codeword" {
    needs cc
    printf '97 1\n98 2\n99 9\n258 32\n' | huff-table --recode --format=c >code.h
    decoder cc -std=c99 -DCODE_HIGH_BIT_FIRST
    printf '\x58\x0c\x08\0\0\0' >message
    quietly ./decode <message
    same "$output" abc
}

@test "--prefix renames all that the header defines" {
    awkward_code
    huff-table --recode --format=c --prefix=Op_2 table >code.h
    huff-table --recode --format=c table | sed 's/code_/Op_2_/g; s/CODE_/OP_2_/g' | cmp - code.h
    same "$(grep -E '^(static|#define)' code.h | grep -Evc ' (Op|OP)_2_')" 0
    for prefix in '' 2x _x 'a b' 'a*/' "$(repeated 49 x)"; do
        misuse '--prefix needs a name for C' huff-table --format=c --prefix="$prefix"
    done
    misuse '--prefix needs --format=c' huff-table --format=json --prefix=op
}

@test "the C header refuses an empty code, and a codeword of over 32 bits" {
    fails 'no symbol has a code' huff-table --format=c <<<'97 0'
    fails 'a codeword has 33 bits, and the C header holds 32; make the code with --max-length=32' \
        huff-table --recode --format=c <<<$'97 1\n98 33'
    same "$output" ''
}

@test "JSON gives numbers, strings, lists of bytes, and null for the end symbol" {
    needs jq
    same "$(printf '97 2\n258 1\n0 1\n' | huff-table --format=json | jq -c .)" \
        '[{"symbol":97,"length":1,"code":"0"},{"symbol":0,"length":2,"code":"10"},{"symbol":258,"length":2,"code":"11"}]'
    awkward_code
    huff-table --recode --format=json table >code.json
    same "$(jq -r '.[] | "\(.length)\t\(.code)"' code.json)" "$(grep -v '^#' table | cut -f2,3)"
    same "$(jq -c '[.[].symbol | select(type != "string")]' code.json)" '[[255,102,10],null]'
    jq -j '.[].symbol | strings' code.json | sort | cmp - <(grep -av $'\xff' text | sort)
    same "$(huff-table --format=json <<<'97 0' | jq -c .)" '[]'
}

@test "lengths are listed by number, with 0 for an absent symbol" {
    same "$(printf '4 1\n1 2\n3 1\n' | huff-table --format=lengths)" '0 1 0 2 2'
    printf '#huff-freq 2\n300\t2\n20\t1\n9\t1\n#end\n' | huff-table --format=lengths >lengths
    same "$(tr ' ' '\n' <lengths | grep -nvx 0 | xargs)" '10:2 21:2 301:1'
    for name in -1 16777216 07 ADD '\$'; do
        printf '#huff-freq 2\n1\t1\n%s\t1\n#end\n' "$name" >counts
        fails "counts: the symbol $name is not a number from 0 to 16,777,215" huff-table --format=lengths counts
        same "$output" ''
    done
}

@test "DEFLATE's fixed code comes out exactly, and goes back to its lengths" {
    awk 'BEGIN { for (i = 0; i < 288; i++) print i < 144 ? 8 : i < 256 ? 9 : i < 280 ? 7 : 8 }' | xargs >lengths
    huff-table --recode --columns=length lengths >table
    same "$(grep -E '^(0|144|256|287)\s' table | cut -f1,3 | xargs)" \
        '256 0000000 0 00110000 287 11000111 144 110010000'
    huff-table --recode --format=lengths table | cmp - lengths
}

@test "a run that fails prints no part of a code" {
    echo 97 1 >good
    printf '#huff-freq 1\n98 1\n' >unclosed
    for format in json lengths c; do
        fails 'good: more than one table, but --format prints one code; --merge' \
            huff-table --format=$format good good
        same "$output" ''
        fails '#end is missing' huff-table --format=$format --merge good unclosed
        same "$output" ''
        fails 'no table' huff-table --format=$format <<<$'#huff-freq 1\n#end'
        same "$output" ''
    done
}

@test "--format=table is the default, and other names are refused" {
    echo 97 1 >counts
    same "$(huff-table --format=table counts)" "$(huff-table counts)"
    misuse "--format needs table, json, lengths or c, not 'xml'" huff-table --format=xml
    misuse '--stats' huff-table --format=json --stats
}
