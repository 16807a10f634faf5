# The manual's examples and recipes, run as printed.
load ../../support/common

make_files() {
    mkdir docs
    prose 3000 | tee a.log b.log docs/plain >notes.txt
    echo café >'docs/menu du jour'
    archiver -c notes.huf notes.txt
    header='{"bias":{"dtype":"F32","shape":[500],"data_offsets":[1000,3000]}}'
    { printf %b "\\0$(printf %o ${#header})\\0\\0\\0\\0\\0\\0\\0$header" && cat a.log; } >model.safetensors
}

recipe() {
    make_files
    blocks huff.7 RECIPES
    mv "block$1" recipe
}

@test "the examples of every tool's page run" {
    needs dot
    needs jq
    for page in "$ROOT"/man/*.1; do
        mkdir "$BATS_TEST_TMPDIR/${page##*/}"
        cd "$BATS_TEST_TMPDIR/${page##*/}"
        make_files
        blocks "${page##*/}" EXAMPLES
        for block in block*; do
            quietly sh -e "$block"
        done
    done
}

@test "the example in every --help runs" {
    make_files
    for tool in archiver huff huff-freq huff-table huff-pack huff-unpack; do
        quietly sh -ec "$($tool --help | sed -n 's/^Example: //p')"
    done
    holds restored docs 'docs/menu du jour' docs/plain notes.txt
}

@test "the archives on the format's page are the real ones" {
    blocks huff-archive.5 EXAMPLES
    printf abracadabra >a
    same "$(archiver -c - a | hex && archiver -c - --dialect=msb a | hex)" "$(cat block2)"
    same "$(archiver -c - --checksum a | tail -c 21 | hex)" "$(cat block3)"
}

@test "the tables on their page all give the same code" {
    blocks huff-tables.5 EXAMPLES
    holds . block{1..7}
    for block in block*; do
        quietly huff-table "$block"
        same "$(rows <<<"$output")" '97:1:0 32:2:10 55:2:11'
    done
}

@test "the example of a range takes out just that tensor" {
    needs jq
    make_files
    blocks huff.1 EXAMPLES
    quietly sh -e block3
    tail -c 2000 a.log | cmp - bias.f32
}

@test "every recipe has its test below" {
    blocks huff.7 RECIPES
    same "$(sed -n 's/^    recipe \([0-9]*\)$/block\1/p' "$BATS_TEST_FILENAME" | sort | xargs)" "$(echo block*)"
}

@test "the recipe for opcodes packs four of them in two bytes" {
    recipe 1
    quietly sh -e recipe
    same "$(xargs <<<"$output") $(wc -c <ops.bin)" 'ADD ADD MUL SUB 2'
}

@test "the recipe for words packs a message with a new word, and the firmware's decoder reads it" {
    recipe 2
    quietly sh -e recipe
    same "$output" 'it is in the zoo'
    (($(wc -c <message) < 17))
    needs cc
    rm -r docs
    recipe 3
    quietly sh -e recipe
    same "$output" 'it is in the zoo'
}

@test "the recipe for GNU parallel packs shards that join into the file" {
    parallel --version 2>/dev/null | grep -q GNU || skip 'needs GNU parallel: install parallel'
    recipe 4
    prose 250000 >piece
    for _ in {1..90}; do cat piece; done >big.log
    HOME=$PWD quietly sh -e recipe
    same "$(names_in big.huf)" 'stdin stdin stdin'
}

@test "the makefile rule makes its archive once" {
    recipe 5
    make -f recipe
    same "$(names_in logs.huf)" 'a.log b.log'
    make -q -f recipe
}

@test "the awk recipe finds the commonest bytes" {
    recipe 6
    printf 'abracadabra r' >notes.txt
    same "$(sh recipe)" "5 'a'"$'\n'"3 'r'"$'\n'"2 'b'"
}

@test "the awk recipe finds the files with bytes outside ASCII" {
    recipe 7
    same "$(sh recipe)" 'docs/menu du jour'
}

@test "the awk recipe shortens the codes of digits" {
    recipe 8
    quietly sh -e recipe
    huff-freq notes.txt | huff-table --merge --complete >plain.table
    (($(awk '$1 == 57 { print $2 }' digits.table) < $(awk '$1 == 57 { print $2 }' plain.table)))
}

@test "the recipes for huff give back what went in" {
    parallel --version 2>/dev/null | grep -q GNU || skip 'needs GNU parallel: install parallel'
    recipe 9
    cp a.log big.log
    HOME=$PWD quietly sh -e recipe
    huff -dc big.log.huf | cmp - big.log
    sort big.log | cmp - sorted.log
    same "$(tar -I huff -tf docs.tar.huf | wc -l)" 3
}

@test "the recipe for implementers shows what differs" {
    recipe 10
    archiver -c mine.huf --dialect=msb notes.txt
    quietly sh -e recipe
    contains "$output" $'\n# note: archiver -c writes the dialect lsb'
    contains "$output" $'\n> # archive at byte 0, dialect msb'
}
