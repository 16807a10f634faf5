# Other programs' archives, read in place from beside the checkout.
load ../../support/common

find_interop() {
    interop=${HUFF_INTEROP:-$ROOT/../shared/interop}
    [[ -f $interop/manifest.tsv ]] || skip "needs other programs' archives, in HUFF_INTEROP"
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
