# Turns a readable description of a bit stream into escapes for printf %b. One command a line:
#   dialect NAME               the bit order from here on; lsb at first
#   header SYMBOL... / COUNT...  a header, whose code the next two commands then use
#   text STRING                the codes of the rest of the line
#   symbol NUMBER...           the codes of these symbols
#   reversed                   from here on, each codeword is written from its last bit
#   field NUMBER...            9-bit fields
#   pad BIT                    that bit, up to the end of the byte; the stream ends with zeros

function put(bit) {
    byte += bit * 2 ^ (from_bit_7 ? 7 - filled : filled)
    if (++filled == 8) {
        printf "\\0%03o", byte
        byte = filled = 0
    }
}

function field(value,    i) {
    for (i = 0; i < 9; i++)
        put(int(value / 2 ^ (high_first ? 8 - i : i)) % 2)
}

function encode(symbol,    i) {
    if (!(symbol in words)) {
        print "forge: no code for " symbol >"/dev/stderr"
        exit 1
    }
    for (i = 1; i <= length(words[symbol]); i++)
        put(substr(words[symbol], reversed ? length(words[symbol]) + 1 - i : i, 1))
}

function successor(word,    zeros) {
    while (sub(/1$/, "", word))
        zeros = zeros "0"
    sub(/0$/, "1", word)
    return word zeros
}

function header(    size, i, n, rank, word) {
    for (size = 0; $(size + 2) != "/"; size++)
        continue
    field(size)
    for (i = 2; i <= NF; i++)
        if ($i != "/")
            field($i)
    split("", words)
    rank = 2
    for (i = size + 3; i <= NF; i++) {
        word = word "0"
        for (n = 0; n < $i && rank < size + 2; n++) {
            words[$rank >= 384 ? $rank - 256 : $rank] = word
            word = successor(word)
            rank++
        }
    }
}

BEGIN { for (i = 1; i < 256; i++) ordinal[sprintf("%c", i)] = i }
$1 == "dialect" { from_bit_7 = $2 ~ /^msb/; high_first = $2 == "msb" || $2 == "lsb-fill" }
$1 == "reversed" { reversed = 1 }
$1 == "header" { header() }
$1 == "text" { for (i = 6; i <= length($0); i++) encode(ordinal[substr($0, i, 1)]) }
$1 == "symbol" { for (i = 2; i <= NF; i++) encode($i) }
$1 == "field" { for (i = 2; i <= NF; i++) field($i) }
$1 == "pad" { while (filled > 0) put($2) }
END { while (filled > 0) put(0) }
