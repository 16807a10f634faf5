# The search's jobs of reading what the release has written, sound or damaged.
# shellcheck shell=bash disable=SC2154 # the search and trees.bash set the shared variables

# add_part NUMBER: appends an archive, a backup or a stream to the input, and what it holds to the
# list of right answers, after its number.
add_part() {
    local kind size tree=t$1 options=()
    pick kind archive checksummed backup backup backup backup stream numeric
    kinds+=("$kind")
    starts+=("$(wc -c <input)")
    case $kind in
    stream | numeric)
        pick size 100 70000 700000
        fill data "$size"
        [[ $kind == stream ]] || options=(--numeric)
        "${programs[old]}/huff" "${options[@]}" <data >>input
        cat data >>streams
        echo "$1 $(cksum <data) ./stdin"$'\n'"$1 $(cksum <streams) ./stdin" >>answers
        ;;
    *)
        if chance 25; then tree=t0; fi
        mkdir "source$1" && cd "source$1" && plant "$tree" && cd ..
        names+=("${files[@]}" "${directories[@]}")
        case $kind in checksummed) options=(--checksum) ;; backup) options=(-p) ;; esac
        if chance 10; then options+=(--dialect=msb); fi
        "${programs[old]}/archiver" -cqRr - "${options[@]}" -C "source$1" "$tree" >>input
        sums "source$1" | sed "s/^/$1 /" >>answers
        # Only a backup has modes. From any other archive, a file gets what the umask leaves.
        find "source$1" -mindepth 1 ! -type l -printf "$([[ $kind == backup ]] && echo %m || echo 755) %P\n" >>modes
        ;;
    esac
    log "at ${starts[-1]}: $kind ${options[*]}"
    if chance 15; then
        pick size 1 7 512 70000
        head -c "$size" /dev/zero >>input
        log "and $size zeros"
    fi
}

make_input() {
    local count part
    kinds=() starts=() may_hide_damage='' names=(stdin)
    : >input
    echo '644 stdin' >modes
    pick count 1 1 2 2 2 3
    for ((part = 0; part < count; part++)); do add_part $part; done
}

# choose_offset SIZE: in any of the parts, however small, and often near its start or its end.
choose_offset() {
    local part=$((RANDOM % ${#starts[@]}))
    local start=${starts[part]} end=${starts[part + 1]-$1}
    [[ ${kinds[part]} != archive ]] || may_hide_damage=1
    below offset $((end > start ? end - start : 1))
    if chance 20; then offset=$((RANDOM % 1200)); elif chance 15; then offset=$((end - start - RANDOM % 400)); fi
    offset=$((start + offset))
    ((offset >= 0 && offset < $1)) || offset=0
}

damage() {
    local how offset length size byte
    size=$(wc -c <input)
    ((size > 0)) || return 0
    choose_offset "$size"
    pick how flipped flipped zeroed cut lost lost lost repeated repeated
    pick length 1 1 3 512 4096 32768 65536 65536
    log "$how: $length at $offset of $size"
    {
        bytes input 0 "$offset"
        case $how in
        flipped)
            byte=$(od -An -tu1 -j "$offset" -N 1 input)
            printf -v byte '\\0%o' $((byte ^ 1 << RANDOM % 8))
            printf %b "$byte" && bytes input $((offset + 1))
            ;;
        zeroed) head -c "$length" /dev/zero && bytes input $((offset + length)) 2>/dev/null ;;
        lost) bytes input $((offset + length)) 2>/dev/null ;;
        repeated) bytes input "$offset" "$length" && bytes input "$offset" ;;
        esac
    } >damaged
    mv damaged input
}

# Sets `way`, and for a block device also `device`. A device holds whole sectors.
choose_way() {
    pick way file file pipe pipe device
    if [[ $way == device ]]; then
        truncate -s %512 input
        device=$(losetup --find --show --read-only input 2>/dev/null) || way='file'
    fi
    log "from a $way"
}

# read_input SIDE TOOL ARGUMENT...: an @ among the arguments stands for the input.
read_input() {
    case $way in
    file) perform "${@/#@/$place/input}" ;;
    pipe) perform "${@/#@/-}" < <(cat "$place/input") ;;
    device) perform "${@/#@/$device}" ;;
    esac
}

release_way() { [[ $way != device ]] || losetup --detach "$device"; }

# Two directories to extract into, which may hold older files.
make_targets() {
    mkdir target
    if [[ -d source0 ]] && chance 20; then
        log 'over older files'
        cp -a source0/. target
        find target -type f -name '*a*' -exec truncate -s 3 {} +
        find target -exec touch -h -d @5 {} +
    fi
    cp -a target old && cp -a target new
}

reset_target() { chmod -R u+rwx "$1" && rm -r "$1" && cp -a target "$1"; }

choose_reading() {
    local name
    pick tool archiver archiver archiver archiver huff-unpack huff
    case $tool in
    huff) pick action -dc -t -l && options=("$action") && return ;;
    huff-unpack) pick action -q -l -lv -t --tables ;;
    archiver) pick action -d -d -dp -dp -dk -dO -l -t ;;
    esac
    options=("$action")
    if chance 20; then options+=(--keep-going); fi
    if chance 15; then pick name "${PATTERNS[@]}" && options+=("--exclude=$name"); fi
    if [[ $action == -d || $action == -dp ]] && chance 15; then options+=(--strip-components=1); fi
    if chance 25; then pick name "${names[@]}" '*a' && members=("$name"); fi
}

# read_with SIDE: does the chosen reading in that side's directory.
read_with() {
    cd "$1" && read_input "$1" "$tool" "${options[@]}" @ "${members[@]}" && cd ..
    survey "$1" >"$1.tree"
}

excuse_reading() {
    if said old 'which only huff -d reads' && [[ $(status_of new) != 1 || $(status_of old) == 1 ]]; then
        accepted 'every reader takes a numeric stream' && return
    fi
    # The release is given another try, from a file, and must then agree.
    [[ $way == device ]] || return
    reset_target old
    way='file' read_with old
    agree status output tree && accepted 'a block device is read as a file is'
}

try_sound_input() {
    local side tool action options members=()
    make_input
    make_targets
    choose_reading
    choose_way
    for side in old new; do read_with $side; done
    release_way
    agree status output tree || excuse_reading || differ status output tree
}

# is_replaced NAME: whether a later part has a symlink or a directory there, which is restored.
is_replaced() {
    [[ -L new/$1 && (-L source1/$1 || -L source2/$1) ]] || [[ -d new/$1 && (-d source1/$1 || -d source2/$1) ]]
}

# Prints each file that the release restored rightly, but today's programs did not, or only from an
# earlier part. Where two parts have the same file, today's programs get the benefit of the doubt.
lost_files() {
    local name
    awk '{ part = FILENAME == "answers" ? $1 : ""; sub(part == "" ? "^" : "^[0-9]+ ", "") }
        { name = $0; sub(/^[0-9]+ [0-9]+ /, "", name) }
        FILENAME == "answers" { last[$0] = part + 1; if (!($0 in first)) first[$0] = part + 1 }
        FILENAME == "new.sums" { restored[name] = last[$0] }
        FILENAME == "old.sums" && first[$0] > restored[name] + 0 { print name }' answers new.sums old.sums |
        while IFS= read -r name; do is_replaced "$name" || echo "$name"; done
}

# Prints each name that gives others more access than the release did, and than was stored.
widened_names() {
    local mode name
    local -A allowed=()
    while read -r mode name; do
        allowed[$name]=$((8#$mode))
    done < <(find old -mindepth 1 ! -type l -printf '%m %P\n')
    while read -r mode name; do
        [[ ! ${allowed[$name]-} ]] || allowed[$name]=$((${allowed[$name]} | 8#$mode))
    done <modes
    while read -r mode name; do
        if ((8#$mode & 8#077 & ~${allowed[$name]-8#777})); then echo "$name"; fi
    done < <(find new -mindepth 1 ! -type l -printf '%m %P\n')
}

# What the release wrote rightly before the damage in a stream, today's huff must write too.
compare_unpacked() {
    local side
    for side in old new; do read_input $side huff -dc @; done
    cmp -s -n "$(wc -c <old.output)" old.output streams || return 0
    cmp -s -n "$(wc -c <old.output)" old.output new.output || log 'FAULT: less of the stream'
}

# salvage_with SIDE
salvage_with() {
    read_input "$1" archiver "${options[@]}" @ -C "$1"
    sums "$1" >"$1.sums"
}

# is_in_the_way NAME: whether something of another type, from an earlier part, kept it out.
is_in_the_way() {
    grep -F ": ${1#./}: " new.errors | grep -E 'a directory is in the way|Not a directory' >/dev/null
}

# is_kept NAME: whether this run restored a right, earlier version, and said that it keeps that.
is_kept() {
    [[ ! -e target/$1 ]] && said new ": ${1#./}: exists, and is not replaced" &&
        grep -qF " $(cksum <"new/$1") $1" answers
}

excuse_each_loss() {
    local name
    while IFS= read -r name; do
        { is_in_the_way "$name" && accepted 'what an earlier part restores can stand in the way'; } ||
            { is_kept "$name" && accepted 'a damaged archive replaces no file'; } || return
    done <lost
}

excuse_loss() {
    excuse_each_loss && return
    if [[ $(<lost) == ./stdin && ${kinds[*]} == *numeric* ]] && said old 'stdin: is followed by damage'; then
        accepted 'nothing is taken from inside a damaged numeric piece' && return
    fi
    sums target >target.sums
    if [[ $may_hide_damage ]] && cmp -s target.sums old.sums; then
        accepted 'without a checksum, a damaged archive can pass for sound' && return
    fi
    # A release that saw no trailer on a device wrote what it would not have trusted from a file.
    [[ $way == device ]] || return
    reset_target old
    way='file' salvage_with old
    [[ ! $(lost_files) ]] && accepted 'a block device is read as a file is'
}

try_damaged_input() {
    local side count options=(-d)
    make_input
    make_targets
    pick count 1 1 1 2 3 6
    for (( ; count > 0; count--)); do damage; done
    if chance 75; then options+=(--keep-going); fi
    if chance 50; then options+=(-p); fi
    choose_way
    for side in old new; do salvage_with $side; done
    lost_files >lost
    widened_names >widened
    [[ ! -s lost ]] || excuse_loss || log "FAULT: $(wc -l <lost) lost: $(head -n 5 lost | paste -s)"
    [[ ! -s widened ]] || log "FAULT: $(wc -l <widened) widened: $(head -n 5 widened | paste -s)"
    [[ ! -e streams ]] || compare_unpacked
    release_way
}
