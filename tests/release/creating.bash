# The search's job of making an archive. Both sides must write the same bytes.
# shellcheck shell=bash disable=SC2154 # the search and trees.bash set the shared variables
PATTERNS=(a .ssh '*/.ssh' p/.ssh 'p/cache/*' 'a*' '*.b' build '*/build' '.*' cache/ ./p/a case)

choose_operands() {
    local count path
    paths=() is_listed=
    if chance 25; then
        paths=("${files[@]}")
    else
        for ((count = 1 + RANDOM % 3; count > 0; count--)); do
            pick path "${directories[@]}" "${directories[@]}" "${files[@]}" "${links[@]}"
            paths+=("$path")
        done
    fi
    if chance 15; then paths=("${paths[@]/#/./}"); elif chance 20; then paths=("${paths[@]/#/$PWD/}"); fi
    operands=("${paths[@]}")
    if chance 40; then
        printf '%s\n' "${paths[@]}" >list
        log "list: ${paths[*]}"
        operands=(-T list) is_listed=1
    fi
}

# matches_above PATTERN: whether it matches a directory above one of the operands.
matches_above() {
    local path pattern=${1%/}
    for path in "${paths[@]}"; do
        while [[ $path == ?*/* ]]; do
            path=${path%/*}
            # shellcheck disable=SC2053 # it is a pattern
            if [[ $path == $pattern || $path == */$pattern || ./$path == $pattern ]]; then return; fi
        done
    done
    return 1
}

# stores_more SIDE OTHER: a run that fails because two files get one name has taken more, too.
stores_more() {
    said "$2" 'would be stored as' && return 1
    said "$1" 'would be stored as' || [[ $(comm -23 "$1.names" "$2.names") ]]
}

names_a_link_twice() {
    local path
    for path in "${paths[@]}"; do
        [[ -L $path ]] && said old "${path##*/}: warning: symlink skipped" && return
    done
    return 1
}

excuse_creating() {
    local pattern counts_above='' is_spared=''
    for pattern in "${patterns[@]}"; do
        matches_above "$pattern" || continue
        if [[ $is_listed || ${pattern%/} == */* ]]; then counts_above=1; else is_spared=1; fi
    done
    stores_more old new || stores_more new old || return
    if stores_more old new; then
        [[ $counts_above ]] && accepted 'a pattern counts against the whole path, as typed or listed' || return
    fi
    if stores_more new old; then
        { [[ $is_spared ]] && accepted 'a pattern without a slash spares what is above an operand'; } ||
            { names_a_link_twice && accepted 'a symlink that a walk skips is still taken if it is named'; }
    fi
}

try_creating() {
    local options=() option side
    plant p
    choose_operands
    patterns=()
    while chance 45; do pick option "${PATTERNS[@]}" && patterns+=("$option"); done
    if chance 80; then options+=(-r); fi
    if chance 60; then options+=(-R); fi
    if chance 50; then options+=(-p); elif chance 30; then options+=(--checksum); fi
    if chance 15; then options+=(--keep-going); fi
    if chance 15; then pick option msb msb-fill lsb-fill && options+=("--dialect=$option"); fi
    for side in old new; do
        perform $side archiver -c - "${options[@]}" "${patterns[@]/#/--exclude=}" "${operands[@]}"
        # How much a failed run has written to a pipe is a matter of timing.
        [[ $(status_of $side) != 1 ]] || : >$side.output
        { "${programs[new]}/huff-unpack" -l $side.output 2>/dev/null || true; } | cut -f 1 | sort >$side.names
    done
    agree status output || excuse_creating || differ status names output
}
