# The benchmark's inputs. Each maker writes the file it is given, or says what is missing and fails.
# shellcheck disable=SC2154 # bench sets size

missing() {
    echo "skipping $1: $2"
    return 1
}

# repeat FILE OUTPUT: whole copies, until there are at least $size bytes.
repeat() {
    local copies=$(((size - 1) / $(wc -c <"$1") + 1))
    while ((copies--)); do cat "$1"; done >"$2"
}

random_bytes() {
    head -c "$1" /dev/urandom
}

make_text() {
    local dictionary=/usr/share/dictd/gcide.dict.dz
    [[ -r $dictionary ]] || missing text 'apt-get install dict-gcide' || return
    gzip -dc <"$dictionary" >"$1.once"
    repeat "$1.once" "$1"
    rm "$1.once"
}

make_source() {
    [[ -r /usr/include/stdio.h ]] || missing source 'apt-get install libc6-dev' || return
    find /usr/include -type f -print0 | sort -z | xargs -0 cat >"$1.once"
    repeat "$1.once" "$1"
    rm "$1.once"
}

make_russian() {
    local fortunes=/usr/share/games/fortunes/ru
    [[ -d $fortunes ]] || missing russian 'apt-get install fortunes-ru' || return
    find $fortunes -type f ! -name '*.dat' -print0 | sort -z | xargs -0 cat >"$1.once"
    repeat "$1.once" "$1"
    rm "$1.once"
}

make_executable() {
    local cc1
    cc1=$(gcc -print-prog-name=cc1 2>/dev/null) || true
    [[ -f $cc1 ]] || missing executable 'apt-get install gcc' || return
    repeat "$cc1" "$1"
}

make_random() {
    random_bytes "$size" >"$1"
}

make_base64() {
    random_bytes $((size * 3 / 4)) | base64 >"$1"
}

make_four-letters() {
    random_bytes "$size" | tr '\0-\377' '[A*64][C*64][G*64][T*64]' >"$1"
}

# One byte in sixteen is not zero.
make_mostly-zeros() {
    random_bytes "$size" | tr '\20-\377' '\0' >"$1"
}

# make_tree DIRECTORY FILES: copies of the system's headers, cut off at that many files.
make_tree() {
    local left=$2 copy=0 list=$1.list
    (cd /usr/include && find . -type f) | sort >"$list"
    [[ -s $list ]] || missing 'the tree' 'apt-get install libc6-dev' || return
    for (( ; left > 0; left -= $(wc -l <"$list"))); do
        mkdir -p "$1/$((++copy))"
        head -n "$left" "$list" | tar -cf - -C /usr/include -T - | tar -xf - -C "$1/$copy"
    done
    rm "$list"
}

# A table in which z is eleven ones. A decoder that starts anywhere in a run of z reads z, so one
# that starts out of step stays out of step.
stubborn_table() {
    printf "'%s' %s\n" a 1 b 2 c 3 d 4 e 5 f 6 g 7 h 8 y 11 z 11
    printf '%s %s\n' FILENAME_END 9 ARCHIVE_END 10
}
