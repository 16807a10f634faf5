# The published format's exact bytes, and other programs' archives, from beside the checkout.
load ../../support/common

find_interop() {
    interop=${HUFF_INTEROP:-$ROOT/../shared/interop}
    [[ -f $interop/manifest.tsv ]] || skip "set HUFF_INTEROP to a directory of other programs' archives, with a manifest.tsv"
}

@test "several files are stored exactly as the format's description says, ties included" {
    printf abracadabra >a
    : >b
    printf aab >c
    members=(
        'header 97 114 98 99 100 256 257 258 / 1 0 1 6' 'text a' 'symbol 256' 'text abracadabra' 'symbol 257'
        'header 98 256 257 258 / 0 4' 'text b' 'symbol 256 257'
        'header 97 258 98 99 256 257 / 0 2 4' 'text c' 'symbol 256' 'text aab' 'symbol 258'
    )
    forge "${members[@]}" >expected
    archiver -c - a b c | cmp - expected
    archiver -c - --dialect=msb a b c | cmp - <(forge 'dialect msb' "${members[@]}")
    quietly archiver -d expected -C out
    for name in a b c; do cmp $name out/$name; done
}

@test "the reference archives come out byte for byte" {
    find_interop
    for name in a empty master mountains new_lines; do
        archiver -c - --dialect=msb "$interop/reference/$name"/* | cmp - "$interop/reference/$name.arc"
    done
}

@test "every archive in the manifest extracts to its inputs, under its names, with no flag" {
    find_interop
    count=0
    while IFS=$'\t' read -r archive dialect inputs names _; do
        echo "$archive"
        out=$((++count))
        same "$(archiver -d "$interop/$archive" -C "$out" 2>&1)" ''
        same "$(archiver -l -v "$interop/$archive" 2>/dev/null | cut -f5 | uniq)" "$dialect"
        same "$(find "$out" -type f | wc -l)" "$(find "$interop/$inputs" -type f | wc -l)"
        for name in ${names//,/ }; do
            cmp "$out/$name" "$(find "$interop/$inputs" -type f -name "${name##*/}")"
        done
    done < <(tail -n +2 "$interop/manifest.tsv")
    ((count >= 110))
}
