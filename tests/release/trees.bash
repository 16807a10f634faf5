# Random trees for the search, and how a tree is described for comparing.
# shellcheck shell=bash disable=SC2154 # the search sets home and place
NAMES=(a ab a.b .ssh id build cache 'b c')
CONTENT_SIZE=3000000

# What files are cut from. Each kind gets another sort of code, and zeros one of a single bit.
make_contents() {
    awk -v size=$CONTENT_SIZE 'BEGIN {
        n = split("the of and a to in is you that it he was for on are Quixotic 1859, (jazz).", word)
        for (made = 0; made < size; made += length(text)) {
            seed = (seed * 48271 + 1) % 2147483647
            text = word[1 + seed % n] (seed % 11 ? " " : "\n")
            printf "%s", text
        }
    }' >prose
    arrays weights >array
    "${programs[old]}/huff" -c prose array >packed
    head -c $CONTENT_SIZE /dev/zero >zeros
    while (($(wc -c <packed) < CONTENT_SIZE)); do cat packed packed >twice && mv twice packed; done
    while (($(wc -c <array) < CONTENT_SIZE)); do cat array array >twice && mv twice array; done
}

# bytes FILE START [COUNT]
bytes() { dd if="$1" bs=64K iflag=skip_bytes,count_bytes skip="$2" ${3:+count=$3} status=none; }

# fill PATH SIZE
fill() {
    local kind start
    pick kind prose prose prose array packed zeros
    below start $((CONTENT_SIZE - $2))
    bytes "$home/$kind" "$start" "$2" >"$1"
}

# grow DIRECTORY DEPTH: makes it, and adds what it makes to files, directories and links.
grow() {
    local name path size mode
    mkdir "$1"
    directories+=("$1")
    for name in "${NAMES[@]}"; do
        path=$1/$name
        chance $((50 - 10 * $2)) || continue
        if chance $((50 - 20 * $2)); then
            grow "$path" $(($2 + 1))
            pick mode 755 755 700 750
        elif chance 10; then
            ln -s a "$path"
            links+=("$path")
            continue
        elif ((${#files[@]})) && chance 10; then
            ln "${files[RANDOM % ${#files[@]}]}" "$path"
            files+=("$path")
            continue
        else
            pick size 1 40 40 3000 3000 3000 70000
            if chance 3; then size=2000000; else below size "$size"; fi
            fill "$path" "$size"
            files+=("$path")
            pick mode 644 644 600 640 755
        fi
        chmod "$mode" "$path"
    done
}

# plant DIRECTORY: a tree with a private file, and sometimes with a large one or a great many small ones.
plant() {
    local size
    files=() directories=() links=()
    grow "$1" 0
    fill "$1/key" 200
    chmod 600 "$1/key"
    files+=("$1/key")
    if chance 20; then bytes "$home/zeros" 0 2000000 >"$1/disk"; fi
    if chance 25; then
        pick size 300 1500 6000
        fill "$place/whole" $((size * (20 + RANDOM % 200)))
        split -b "$size" "$place/whole" "$1/part-"
        chmod 600 "$1"/part-?[aeiou]
    fi
    find "$1" -exec touch -h -d "@$((1000000 + RANDOM))" {} +
}

# sums DIRECTORY: the checksum, size and name of each file.
sums() { (cd "$1" && find . -type f -exec cksum {} + | sort -k 3); }

survey() {
    find "$1" -printf '%P %y %m %U:%G %n %l %Ts\n' | sed -E 's/ [0-9]{10}$/ now/' | sort
    sums "$1"
}
