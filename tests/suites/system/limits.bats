# Input past a limit in huff(7) is refused at once, and nothing is allocated on its word.
load ../../support/common

# Sanitizers reserve more address space than this.
confined() {
    if (ulimit -v 262144 && huff -V) &>/dev/null; then ulimit -v 262144; fi
    "$@"
}

endless() {
    tr '\0' "$1" </dev/zero 2>&-
}

@test "a name over 4096 bytes, in an option, a table or an archive" {
    echo text >a
    fails 'the name is over 4096 bytes' confined archiver -c x.huf -n "$(repeated 4097 n)" a
    fails 'the name is over 4096 bytes' confined huff-table <<<"#name $(repeated 4097 n)"
    fails 'a name is over 4096 bytes' confined huff-unpack -l < <(forge 'header 97 256 258 / 1 2' && endless '\0')
}

@test "a line over 64 KiB, in a table or a list" {
    fails 'the line is over 64 KiB' confined huff-pack < <(endless x)
    fails 'the line is over 64 KiB' confined archiver -c x.huf -T - < <(endless x)
    fails 'the line is over 64 KiB' confined huff-freq -X - /dev/null < <(endless x)
}

@test "a catalog entry over 3 MiB" {
    echo text >a
    archiver -c plain.huf a
    { echo '#huff-catalog 1' && repeated 4000000 x; } | with_catalog plain.huf >x.huf
    for way in file pipe; do
        fails '.huff-catalog:2: the line is over 3104 KiB' confined from $way x.huf -t
    done
}

@test "a tree as deep as a name allows comes back, and a deeper one is refused" {
    chunk=$(repeated 400 d | sed 's|d|&&&&&&&&&/|g')
    mkdir -p "t/$chunk"
    echo text >"t/${chunk}f"
    quietly confined archiver -cp x.huf -r t
    quietly confined archiver -d x.huf -C o
    same "$(cd o && cat "t/${chunk}f")" text
    (cd "t/$chunk" && mkdir -p "$chunk")
    fails 'the name is over 4096 bytes' confined archiver -c x.huf -r t
}

@test "a trailer that claims a huge length" {
    echo text >a
    archiver -cp x.huf a
    huff a
    for archive in x.huf a.huf; do
        flip $archive $(($(wc -c <$archive) - 5))
        fails 'the length does not match' confined archiver -d $archive -C out
    done
    fails 'the length does not match' confined huff -t a.huf
}
