# What make install puts beside the programs, tried in the real shells and in file.
load ../../support/common

# typed SHELL_COMMAND SETUP LINE: what the line has become after a tab, in an interactive shell.
typed() {
    rm -f line ready
    {
        printf '%s; touch ready\n' "$2"
        eventually test -e ready
        printf '%s\t\001echo >line \n' "$3"
        eventually test -s line
        printf 'exit\n'
    } | HOME=$PWD TERM=vt100 SHELL=$BASH script -qec "$1" /dev/null >/dev/null
    cat line
}

# completes FUNCTION: which gives a line as it is after a tab.
completes() {
    mkdir sub
    touch summary 'odd name'
    same "$($1 'archiver --pres')" 'archiver --preserve'
    same "$($1 'huff-unpack --dialect=lsb-')" 'huff-unpack --dialect=lsb-fill'
    same "$($1 'huff-pack --dialect t')" 'huff-pack --dialect txt'
    [[ $($1 'archiver -C su') == 'archiver -C sub'* ]]
    same "$($1 'huff -d od')" 'huff -d odd name'
}

in_bash() {
    typed 'bash --norc' "for f in '$BUILD'/share/bash-completion/completions/*; do . \"\$f\"; done" "$1"
}

in_zsh() {
    typed 'zsh -f' "fpath+=('$BUILD/share/zsh/site-functions'); bindkey -e; autoload compinit; compinit -uD" "$1"
}

in_fish() {
    HOME=$PWD fish -c "set fish_complete_path '$BUILD/share/fish/vendor_completions.d'
        complete -C '$1'" | cut -f1 | sed "s|^|${1% *} |"
}

@test "bash completes options, their values and files" {
    needs_terminal
    completes in_bash
}

@test "zsh completes options, their values and files" {
    needs zsh
    needs_terminal
    completes in_zsh
}

@test "fish completes options, their values and files" {
    needs fish
    completes in_fish
}

@test "every option of every tool has a completion in each shell" {
    for tool in archiver huff huff-{freq,table,pack,unpack}; do
        helped=$($tool --help | sed -E '/^  (-.\|)?--/ { s/  /\n/g; }' |
            sed -nE 's/^(  -., |      |-.\|)?--([a-z-]+).*/\2/p' | xargs)
        cd "$BUILD/share"
        same "$(sed -nE "s/.*-W '(--[^']*)'.*/\1/p" bash-completion/completions/"$tool")" "--${helped// / --}"
        same "$(sed -nE "s/^ *'\*--([a-z-]+).*/\1/p" zsh/site-functions/_"$tool" | xargs)" "$helped"
        same "$(sed -E 's/.* -l ([a-z-]+) .*/\1/' fish/vendor_completions.d/"$tool".fish | xargs)" "$helped"
    done
}

@test "file knows checksummed archives and streams by their last trailer" {
    needs file
    prose 600000 >a
    archiver -c plain a
    archiver -c summed --checksum --dialect=msb a
    archiver -cp catalogued a
    huff <a >stream
    for name in summed catalogued stream; do
        same "$(file -b -m "$BUILD/share/huff/magic" $name)" 'Huffman archive or stream, with a CRC-32C'
    done
    same "$(file -b -m "$BUILD/share/huff/magic" plain)" data
}
