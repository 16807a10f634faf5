load ../../support/common

# x.huf holds a, b, c and d, of about 2 KB each when packed.
make_archive() {
    for name in a b c d; do
        { echo "this is $name" && prose 4000; } >$name
    done
    archiver -c x.huf "$@" a b c d
}

# Damages the content of the members with these numbers, or their headers if the offset is small.
spoil() {
    local member
    for member in "${@:2}"; do
        flip x.huf $(($(archiver -l x.huf 2>/dev/null | head -n $((member - 1)) | awk '{ n += $3 } END { print n + 0 }') + $1))
    done
}

all_right() {
    local name
    holds "$@"
    for name in "${@:2}"; do cmp "$1/$name" "$name"; done
}

@test "with a catalog, a damaged member is named and does not take its name" {
    make_archive -p
    spoil 999 2
    for way in file pipe; do
        mkdir $way && echo old >$way/b
        fails '(member 2, b, byte' from $way x.huf -x -C $way
        same "$(cat $way/b)" old
    done
    holds file a b
    holds pipe a b
}

@test "--keep-going extracts every other member, and -t names all the damaged ones" {
    for offset in 999 3; do
        make_archive -p
        spoil $offset 1 3
        for way in file pipe; do
            rm -rf $way
            run -3 from $way x.huf -x --keep-going -C $way
            contains "$output" '(member 1, a,'
            contains "$output" ', c,'
            all_right $way b d
        done
        run -1 archiver -t x.huf
        same "$(grep -oE 'member ., .' <<<"$output" | xargs)" 'member 1, a member 3, c'
    done
}

@test "-l reads only the catalog, and a selection only its members" {
    make_archive -p
    spoil 3 1 2 4
    same "$(names_in x.huf)" 'a b c d'
    archiver -dO x.huf c | cmp - c
    contains "$(archiver -lv x.huf 2>&1)" 'verified only for the catalog'
    run -1 archiver -t x.huf c
}

@test "a catalog that is damaged or cut off is reported, and --keep-going extracts unverified" {
    make_archive -p
    head -c -30 x.huf >cut.huf
    head -c $(($(archiver -c - a b c d | wc -c) + 21)) x.huf >gone.huf
    flip x.huf $(($(wc -c <x.huf) - 40))
    for archive in x.huf cut.huf gone.huf; do
        fails 'the catalog is damaged or cut off' archiver -d $archive -C none
        [[ ! -e none ]]
        for way in file pipe; do
            fails 'the catalog is damaged or cut off' from $way $archive -l
            same "${#lines[@]}" 4
            run -3 from $way $archive -x --keep-going -C $way$archive
            contains "$output" unverified
            all_right $way$archive a b c d
        done
        same "$(mode_of file$archive/a) $(mode_of pipe$archive/a)" '600 600'
    done
}

@test "with only a checksum, a file is verified first, and nothing comes out on a mismatch" {
    make_archive --checksum
    flip x.huf 7000
    fails 'checksum mismatch' archiver -d x.huf -C out
    fails 'checksum mismatch' archiver -dO x.huf
    same "$output" ''
    [[ ! -e out ]]
}

@test "--keep-going searches for the next header, in any dialect, and replaces nothing" {
    for options in --checksum --dialect=msb --dialect=lsb-fill; do
        make_archive $options
        cp x.huf sound.huf
        for member in 1 2; do
            cp sound.huf x.huf
            printf '\377\377\377' | dd of=x.huf bs=1 conv=notrunc 2>/dev/null \
                seek=$(((member - 1) * $(archiver -c - a | wc -c) + 3))
            for way in file pipe; do
                rm -rf $way && mkdir $way && echo old | tee $way/a >$way/d
                run -3 from $way x.huf -x --keep-going -C $way
                contains "$output" 'any of it may be wrong'
                same "$(cat $way/a $way/d | xargs)" 'old old'
                cmp c $way/c
            done
        done
    done
}

@test "--keep-going gives what is left of a stream as one file" {
    prose 900000 | tee data | huff >x.huf
    flip x.huf $(($(grep -abo HUFCRC x.huf | head -n 1 | cut -d: -f1) + 20))
    run -3 archiver -d --keep-going x.huf -C out
    cmp out/stdin <(head -c 262144 data && tail -c +524289 data)
}

@test "--keep-going changes nothing for a sound archive, and fails on noise" {
    make_archive
    mkdir out && echo old >out/a
    quietly archiver -d --keep-going x.huf -C out
    all_right out a b c d
    prose 99999 | gzip | tail -c +9 >noise
    run -1 archiver -d --keep-going noise -C out
    contains "$output" 'nothing could be recovered'
}

@test "--checksum insists on one" {
    make_archive
    archiver -c summed.huf --checksum a
    archiver -cp catalogued.huf a
    cat summed.huf x.huf catalogued.huf >joined.huf
    for archive in x.huf joined.huf; do
        fails 'has no checksum' archiver -t --checksum $archive
        fails 'has no checksum' archiver -d --checksum $archive -C out
    done
    [[ ! -e out ]]
    quietly archiver -t --checksum - < <(cat summed.huf catalogued.huf)
    quietly archiver -d --checksum catalogued.huf -C out
}

# Run by bash alone, since bats would trace each of its thousands of commands.
flip_everywhere() {
    local offset way name said
    for ((offset = 0; offset < $(wc -c <x.huf); offset++)); do
        cp x.huf y.huf && flip y.huf "$offset"
        for way in file 'file --keep-going' pipe 'pipe --keep-going'; do
            read -r way option <<<"$way"
            if said=$(from "$way" y.huf -x -C "out/$offset$way$option" ${option:+"$option"} 2>&1); then
                echo "byte $offset went unnoticed from a $way"
            fi
            for name in one two; do
                [[ -e out/$offset$way$option/$name && $(<"out/$offset$way$option/$name") != "$(<$name)" &&
                $said != *$name* ]] && echo "byte $offset left $name wrong from a $way $option"
            done
        done
    done
    echo "$offset"
}

@test "no flip in any byte leaves wrong content under a member's name unnamed" {
    echo abracadabra >one
    echo sesame >two
    archiver -cp x.huf one two
    export -f flip_everywhere flip from
    same "$(bash -c flip_everywhere)" "$(wc -c <x.huf)"
}

@test "damage that looks like the end of one archive and the start of another is still named" {
    echo text | tee a >b
    archiver -cp true.huf a b
    { member a wrong && archiver -c - b; } >plain.huf
    catalog_of true.huf | awk -v OFS='\t' -v bit=$((8 * $(member a wrong | wc -c))) '$9 == "b" { $8 = bit } 1' |
        with_catalog plain.huf >x.huf
    for way in file pipe; do
        run -3 from $way x.huf -x --keep-going -C $way
        contains "$output" '(member 1, a,'
        all_right $way b
    done
    fails '(member 1, a,' from pipe x.huf -t
}

@test "a member whose name is damaged into another's never ends up under that name" {
    echo one >a
    echo two >b
    archiver -cp true.huf a b
    forge "$(full_header)" 'text b' 'symbol 256' 'text one' 'symbol 10 257' \
        "$(full_header)" 'text b' 'symbol 256' 'text TWO' 'symbol 10 258' >plain.huf
    catalog_of true.huf | with_catalog plain.huf >x.huf
    run -1 from pipe x.huf -x -C out
    holds out
}

# splice FROM TO: prints x.huf up to one offset, and from another. That loses or repeats bytes.
splice() {
    head -c "$1" x.huf
    tail -c +$(($2 + 1)) x.huf
}

# The offset of the member of that name in x.huf.
offset_of() {
    catalog_of x.huf | awk -F '\t' -v name="$1" '$9 == name { print int($8 / 8) }'
}

@test "after any number of gaps and repeats, each member that survives comes back, with its mode" {
    prose 40000 | split -b 2000 -a 1 - ''
    for name in {a..t}; do mv "$name" "$name.txt"; done
    chmod 640 ./*.txt
    for dialect in lsb msb txt; do
        archiver -cp x.huf --dialect=$dialect ./*.txt
        read -r b f g k p s < <(for name in b f g k p s; do offset_of $name.txt; done | xargs)
        splice $((s + 300)) $((s + 301)) >y.huf && mv y.huf x.huf
        splice $((p + 300)) $((k + 300)) >y.huf && mv y.huf x.huf
        splice $((f + 300)) $((g + 300)) >y.huf && mv y.huf x.huf
        splice 0 $((b + 300)) >y.huf
        for way in file pipe; do
            run -3 from $way y.huf -x --keep-going -C $way$dialect
            all_right $way$dialect {c,d,e,h,i,j,k,l,m,n,o,p,q,r,t}.txt
            same "$(stat -c %a $way$dialect/* | uniq)" 640
        done
        run -1 archiver -t y.huf
        same "$(grep -oE '[a-t].txt, byte' <<<"$output" | cut -c1 | xargs)" 'a b f g s'
    done
}

@test "damage to a long member, which is passed over unsearched, costs no other" {
    prose 200000 | tee a b >d
    echo short >c
    archiver -cp x.huf a b c d
    b=$(offset_of b)
    for place in "$((b + 9000)) $((b + 9001))" "$((b + 9000)) $((b + 8000))" "$((b + 3)) $((b + 9))"; do
        # shellcheck disable=SC2086 # two numbers
        splice $place >y.huf
        rm -rf out
        says 3 '(member 2, b,' archiver -d --keep-going y.huf -C out
        all_right out a c d
    done
}

@test "repeated bytes are damage even if every member is sound, and even if they take in a trailer" {
    make_archive -p
    trailer=$(archiver -c - a b c d | wc -c)
    for repeat in '3000 1000' "$((trailer + 50)) $((trailer - 500))"; do
        # shellcheck disable=SC2086 # two numbers
        splice $repeat >y.huf
        rm -rf out
        run -3 archiver -d --keep-going y.huf -C out
        all_right out a b c d
        same "$(stat -c %a out/* | uniq)" 644
        run -1 archiver -t y.huf
    done
}

@test "a gap across the join of two backups loses no file that only the first one has" {
    make_archive -p
    echo only >only
    archiver -cp first.huf a only b c d
    { head -c 3000 first.huf && splice 0 3000; } >y.huf
    run -3 archiver -d --keep-going y.huf -C out
    for name in a only c d; do cmp $name out/$name; done
    same "$(mode_of out/only) $(mode_of out/d)" '600 644'
}

@test "stray bytes in a backup, from its own start or from another, cost only the member they hit" {
    make_archive -p
    c=$(offset_of c)
    for name in {p..z}; do echo "$name" >"$name"; done
    archiver -c - {p..z} | tail -c +20 | head -c 200 >foreign
    { head -c $((c + 500)) x.huf && head -c 300 x.huf && splice 0 $((c + 500)); } >repeated.huf
    { head -c $((c + 500)) x.huf && cat foreign && splice 0 $((c + 500)); } >inserted.huf
    for damage in repeated inserted; do
        fails '(member 3, c,' archiver -d $damage.huf -C $damage
        all_right $damage a b
        archiver -dO $damage.huf b d | cmp - <(cat b d)
    done
    says 3 '(member 3, c,' archiver -dk --keep-going repeated.huf -C out
    all_right out a b d
    same "$(stat -c %a out/* | uniq)" 644
}

@test "a backup that was cut short is salvaged for the files that the next one has lost" {
    make_archive -p
    head -c $(($(offset_of d) + 500)) x.huf >y.huf
    cp b old && echo more >>b
    archiver -cp x.huf a b c d
    splice $(($(offset_of b) + 500)) $(($(offset_of b) + 501)) >>y.huf
    run -3 archiver -d --keep-going y.huf -C out
    cmp old out/b
}

# only_b_suffers DIALECT DISTANCE...: flips the bit at each distance before the end of member 2.
only_b_suffers() {
    for name in a b c d; do echo "this is $name" >$name.txt; done
    printf '  ' >>a.txt # in lsb, this has member 2 end with a byte
    archiver -cp x.huf --dialect="$1" ./*.txt
    end=$(catalog_of x.huf | awk -F '\t' '$9 == "c.txt" { print $8 }')
    for distance in "${@:2}"; do
        cp x.huf y.huf && flip y.huf $(((end - distance) / 8)) $(((end - distance) % 8))
        says 3 '(member 2, b.txt,' archiver -dk --keep-going y.huf -C "$1$distance"
        all_right "$1$distance" {a,c,d}.txt
        same "$(stat -c %a "$1$distance"/* | uniq)" 644
    done
}

@test "a damaged FILENAME_END after .txt does not have the other members read as txt" {
    only_b_suffers lsb {38..41}
}

@test "a member that damage has renamed, or ended with ARCHIVE_END, is not from another archive" {
    only_b_suffers txt 57 58 59
    only_b_suffers lsb 6 12
}

@test "damage before a backup is not held against the sound archives after it" {
    prose 3000 >a
    archiver -cp backup.huf a
    for gap in 0 50; do
        { huff --numeric <a | head -c 99 && tail -c +$((gap + 1)) backup.huf && huff --numeric <a; } >x.huf
        run -3 archiver -dp --keep-going x.huf -C $gap
        cmp a $gap/stdin
    done
}

@test "a backup that is cut short after one with a damaged catalog stays private" {
    echo secret >key
    prose 3000 | tee first >last
    archiver -cp x.huf first
    flip x.huf $(($(wc -c <x.huf) - 30))
    archiver -cp y.huf key last
    head -c 500 y.huf >>x.huf
    run -3 archiver -d --keep-going x.huf -C out
    same "$(mode_of out/key)" 600
}
