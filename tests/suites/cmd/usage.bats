load ../../support/common

tools=(archiver huff huff-freq huff-table huff-pack huff-unpack)

@test "each --help fits a tall screen, and ends with an example" {
    for tool in "${tools[@]}"; do
        quietly "$tool" --help
        ((${#lines[@]} <= 35))
        same "$(awk 'length > 80' <<<"$output")" ''
        [[ ${lines[0]} == "usage: $tool "* && ${lines[-1]} == 'Example: '*$tool* ]]
        same "$("$tool" -h)" "$output"
    done
}

@test "each tool prints its name and the one version" {
    version=$(sed -n 's/^#define HUFF_VERSION "\(.*\)"/\1/p' "$ROOT/lib/stream/huff.h")
    for tool in "${tools[@]}"; do
        same "$("$tool" -V) $("$tool" --version)" "$tool $version $tool $version"
    done
}

@test "each --help and its manual page have the same options" {
    for tool in "${tools[@]}"; do
        helped=$(options_of "$tool")
        paged=$(awk '/^\.It Fl / {
            n = 0
            for (i = 3; i <= NF; i++) {
                if ($(i - 1) != "Fl") continue
                if ($i !~ /^-/) { letters[++n] = $i; continue }
                do print letters[n], substr($i, 2); while (--n > 0)
                n = 0
            }
        }' "$ROOT/man/$tool.1" | sort)
        contains "$helped" 'h help'
        same "$paged" "$helped"
    done
}

@test "an unknown option gets one line, a pointer to the help, and status 2" {
    for tool in "${tools[@]}"; do
        misuse "$tool: unknown or ambiguous option --bogus" "$tool" --bogus
        misuse 'unknown option -Z' "$tool" -Z
        misuse '--help takes no value' "$tool" --help=me
    done
    misuse 'option --\x1b[2J' archiver x $'--\e[2J'
}

@test "archiver needs one mode, an archive and files" {
    misuse 'one of -c, -d, -l and -t' archiver
    misuse 'no archive is named' archiver -d
    misuse 'no files to archive in x.huf' archiver -c x.huf
    misuse '--decompress does not go with --compress' archiver -c -d x.huf a
    holds .
}

@test "an option that would have no effect is refused" {
    misuse '--directory needs --decompress' archiver -t x.huf -C dir
    misuse '--xattrs needs --preserve' archiver -c x.huf a --xattrs
    misuse '--reproducible needs --preserve' archiver -c x.huf a --reproducible
    misuse '--sparse needs --decompress' archiver -c x.huf a --sparse
    misuse '--recursive needs --compress or --diff' archiver -t x.huf -r
    misuse '--directory does not go with --to-stdout' archiver -d -O -C dir x.huf
    misuse '--directory needs --extract' huff-unpack -C dir x.huf
    misuse '--raw needs --table' huff-unpack --raw x
    misuse '--null needs --files-from' huff-freq -0 a
    misuse '--name needs standard input, or a sole file' archiver -c x.huf -n name a b
    misuse '--merge does not go with --recode' huff-table --recode --merge
    misuse '--checksum does not go with --raw' huff-pack --raw --checksum
}

@test "a bad value is refused once, not by each stage" {
    misuse "--threads needs a whole number from 0 up, not 'many'" archiver -c x.huf a -j many
    misuse "unknown dialect 'big'" archiver -c x.huf a --dialect big
    misuse '--max-length needs a whole number from 1 up' huff-table --max-length 0
    misuse '--output needs a value' huff-pack -o
    HUFF_KERNEL=turbo misuse 'HUFF_KERNEL=turbo: no such kernels' archiver -c x.huf a
}

@test "no list, and no standard input, is dropped in favour of another" {
    misuse '--files-from may be given only once' archiver -c x.huf -T one -T two
    misuse 'standard input cannot serve both' archiver -c x.huf -T - -
    misuse 'standard input cannot serve both' huff-pack --table -
}

@test "an abbreviation keeps its meaning when a later option starts the same way" {
    mkdir d out
    echo new >d/a
    archiver --com --re x.huf d
    mkdir out/d && echo old >out/d/a
    for keep in --k --ke --keep; do
        archiver -d $keep x.huf -C out
        huff-unpack --ex $keep x.huf -C out
    done
    same "$(cat out/d/a)" old
    same "$(huff-freq --re d | huff-table --co | grep -vc '^#')" 259
    same "$(archiver -c - --rel --keep-g d/a | names_in)" d/a
    misuse 'unknown or ambiguous option --d' archiver --d x.huf
}
