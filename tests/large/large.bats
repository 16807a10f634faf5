load ../support/common

@test "a member over 4 GiB, with one count over 2^32, comes back" {
    printf start >huge
    printf end | dd of=huge bs=1 seek=4400000005 2>/dev/null
    same "$(huff-freq --content-only huge | awk '$1 == "0" { print $2 }')" 4400000000
    echo after >small
    archiver -c x.huf --checksum huge small
    same "$(archiver -l x.huf | cut -f 1,2 | xargs)" 'huge 4400000008 small 6'
    archiver -d -O x.huf | cmp - <(cat huge small)
}

@test "an archive over 4 GiB flows through a pipe, and its checksum holds" {
    { seq -f '%g 9' 0 255 && printf '256 2\n258 2\n'; } >table
    head -c 4000000000 /dev/zero | huff-pack --table table --checksum | huff-unpack -lv >list 2>notes
    same "$(cut -f 2,3 list | xargs)" "4000000000 $(((9 * (1 + 258 + 9) + 2 + 9 * 4000000000 + 2) / 8))"
    contains "$(cat notes)" 'checksum verified'
}

@test "over 4 GiB flows through huff and back in bounded memory" {
    same "$(head -c 4400000000 /dev/zero | (ulimit -v 262144 && huff -j2 | huff -d -j2) | cksum)" \
        "$(head -c 4400000000 /dev/zero | cksum)"
}
