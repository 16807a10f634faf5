# The search's job of running huff on files in place, as gzip is run.
# shellcheck shell=bash disable=SC2154 # the search and trees.bash set the shared variables

# The bytes of a stream are the writer's choice, so each is described by what the release unpacks.
survey_unpacked() {
    local path
    find "$1" -type f -name '*.huf' -print0 | while IFS= read -r -d '' path; do
        "${programs[old]}/huff" -dc "$path" >unpacked 2>&1 || true
        echo "${path#*/} $(cksum <unpacked)"
    done | sort
    survey "$1" | sed '/^[0-9].*\.huf$/d'
}

excuse_converting() {
    local path
    [[ ${options[*]} == *-r* ]] && agree output tree || return
    for path in "${operands[@]}"; do
        [[ -L source/$path ]] || continue
        [[ $(status_of new) == 1 ]] && accepted 'with -r, a symlink that is named fails'
        return
    done
    if [[ $(status_of old) == 0 ]] && said new ': damaged'; then
        accepted 'with -r, a stream that is named is read whatever its name'
        return
    fi
    [[ $(status_of new) == 0 ]] && { said old skipped || said old 'not in huff format'; } &&
        accepted 'with -r, any other name is passed over as one in a tree is'
}

try_converting() {
    local side path action options=() operands=()
    plant source
    for path in "${files[@]}"; do
        if chance 50; then "${programs[old]}/huff" -q "$path" || true; fi
        if [[ -e $path.huf ]] && chance 70; then rm "$path"; fi
    done
    pick action -q -q -d -d -t -l
    options=("$action")
    if chance 70; then options+=(-r); fi
    # Without -r, a FIFO is read, and would be waited for.
    if [[ ${options[*]} == *-r* ]] && chance 25; then mkfifo source/fifo; fi
    if chance 20; then options+=(-f); fi
    if [[ $action == -[qd] ]] && chance 30; then options+=(--rm); fi
    operands=(source/*)
    operands=("${operands[@]#source/}")
    if chance 40; then pick path . "${operands[@]}" && operands=("$path"); fi
    for side in old new; do
        cp -a source $side
        cd $side && perform $side huff "${options[@]}" "${operands[@]}" && cd ..
        survey_unpacked $side >$side.tree
    done
    agree status output tree || excuse_converting || differ status output tree
}
