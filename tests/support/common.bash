# What every suite shares. Each test starts in an empty directory, with the tools on PATH.
# shellcheck disable=SC2154 # bats' run sets status, output and stderr
bats_require_minimum_version 1.5.0

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
BUILD=${HUFF_BUILD:-$ROOT/build}

setup() {
    export PATH=$BUILD:$BUILD/tests:$PATH LC_ALL=C TMPDIR=$BATS_TEST_TMPDIR/tmp
    unset COLUMNS MAKEFLAGS MAKELEVEL
    mkdir "$BATS_TEST_TMPDIR/work" "$TMPDIR"
    cd "$BATS_TEST_TMPDIR/work" || return
    umask 022
    set -o pipefail
}

# needs COMMAND: a skip names Debian's package, where that is called something else.
needs() {
    local package=$1
    command -v "$1" >/dev/null && return
    case $1 in
    dot) package=graphviz ;;
    [gs]etfattr) package=attr ;;
    [gs]etfacl) package=acl ;;
    [gs]etcap | capsh) package=libcap2-bin ;;
    bsdtar) package=libarchive-tools ;;
    c++) package=g++ ;;
    nm) package=binutils ;;
    xz) package=xz-utils ;;
    zgrep) package=gzip ;;
    qemu-*) package=qemu-user ;;
    pgrep | pkill | ps) package=procps ;;
    flock | losetup | prlimit | setpriv | taskset | unshare) package=util-linux ;;
    esac
    skip "needs $1: install $package"
}

needs_no_root() {
    ((EUID != 0)) || skip 'run it as an ordinary user, since root may read and write anything'
}

same() {
    [[ $1 == "$2" ]] || {
        printf 'got:      %s\nexpected: %s\n' "$1" "$2" >&2
        return 1
    }
}

contains() {
    [[ $1 == *"$2"* ]] || same "$1" "...$2..."
}

# says STATUS TEXT COMMAND...: it exits so, with one line on standard error, which holds the text.
says() {
    run --separate-stderr "${@:3}"
    contains "$stderr" "$2"
    same "${#stderr_lines[@]}" 1
    same "$status" "$1"
}

fails() {
    says 1 "$@"
}

warns() {
    says 0 "$@"
    contains "$stderr" 'warning: '
}

misuse() {
    says 2 "$@"
    contains "$stderr" "; try '$2 --help'"
}

# Succeeds with nothing on standard error. Standard output is left in $output.
quietly() {
    run --separate-stderr "$@"
    same "$stderr" ''
    same "$status" 0
}

# holds DIRECTORY [PATH...]: exactly these, hidden ones included, in sorted order.
holds() {
    same "$(cd "$1" && find . ! -name . | sed 's|^\./||' | sort | xargs)" "${*:2}"
}

# options_of TOOL: each option in its --help, as its letter if it has one, a space and its name.
options_of() {
    "$1" --help | sed -E '/^  (-.\|)?--/ { s/  /\n/g; }' |
        sed -nE -e 's/^  (-(.),|   ) --([a-z-]+).*/\2 \3/p' -e 's/^(-(.)\|)?--([a-z-]+).*/\2 \3/p' | sort
}

names_in() {
    huff-unpack -l "$@" | cut -f1 | paste -s -d ' ' -
}

hex() {
    od -An -v -tx1 | xargs
}

mode_of() {
    stat -c %a "$1" 2>/dev/null || stat -f %Lp "$1"
}

# The rows of the tables on standard input, without labels, on one line.
rows() {
    awk -F '\t' '!/^#/ { row = $1; for (i = 2; i < NF; i++) row = row ":" $i; print row }' | xargs
}

# prose BYTES: text that is the same every time.
prose() {
    awk -v size="$1" 'BEGIN {
        n = split("the of and a to in is you that it he was for on are Quixotic 1859, (jazz).", word)
        for (left = size; left > 0; left -= length(line)) {
            seed = (seed * 75 + 74) % 65537
            line = word[1 + seed % n] " " word[1 + seed % 7] " " word[1 + seed % 5] "\n"
            printf "%s", substr(line, 1, left)
        }
    }'
}

all_bytes() {
    printf %b "$(awk 'BEGIN { for (i = 0; i < 256; i++) printf "\\0%03o", i }')"
}

repeated() {
    head -c "$1" /dev/zero | tr '\0' "$2"
}

# forge LINE...: an archive made without the product. See forge.awk.
forge() {
    printf %b "$(printf '%s\n' "$@" | awk -f "$ROOT/tests/support/forge.awk")"
}

# A header for forge that has a code for every symbol.
full_header() {
    echo "header $(seq 0 258 | xargs) / 0 0 0 0 0 0 0 253 6"
}

# member NAME CONTENT: an archive of one member, whatever the name.
member() {
    forge "$(full_header)" "text $1" 'symbol 256' "text $2" 'symbol 258'
}

# flip FILE OFFSET [BIT]: changes that bit of that byte, or else its lowest.
flip() {
    local byte
    byte=$(od -An -tu1 -j "$2" -N 1 "$1")
    printf %b "\\0$(printf %o $((byte ^ 1 << ${3:-0})))" | dd of="$1" bs=1 seek="$2" conv=notrunc 2>/dev/null
}

# with_fault FAULT COMMAND...: see faults.c.
with_fault() {
    FAULT=$1 LD_PRELOAD=$BUILD/tests/faults.so ASAN_OPTIONS=verify_asan_link_order=0 "${@:2}"
}

needs_faults() {
    [[ -f $BUILD/tests/faults.so ]] || skip 'needs Linux, for LD_PRELOAD'
}

needs_xattrs() {
    needs_linux_calls
    needs setfattr
    setfattr -n user.test -v 1 "$TMPDIR" 2>/dev/null || skip 'set TMPDIR to a file system with user attributes'
}

needs_linux_calls() {
    grep -q /proc/self/fd/%d "$BUILD/huff-pack" || skip 'needs a build on Linux, without -DHUFF_PORTABLE'
}

needs_acls() {
    needs_linux_calls
    needs setfacl
    setfacl -m u:nobody:r "$TMPDIR" 2>/dev/null || skip 'set TMPDIR to a file system with ACLs'
}

acl_of() {
    getfacl -c "$1" | xargs
}

needs_strace() {
    needs strace
    strace -o /dev/null true 2>/dev/null || skip 'run it where ptrace is allowed'
}

# traced CALLS COMMAND...: prints those system calls of the command and its children.
traced() {
    ASAN_OPTIONS=detect_leaks=0:verify_asan_link_order=0 \
        strace -f -o "$BATS_TEST_TMPDIR/trace" -e "trace=$1" "${@:2}" >/dev/null
    cat "$BATS_TEST_TMPDIR/trace"
}

# Waits up to ten seconds for a command to succeed.
eventually() {
    local tries
    for ((tries = 0; tries < 500; tries++)); do
        if "$@"; then return; fi
        sleep 0.02
    done
    "$@"
}

# on_terminal SCRIPT: runs it with a terminal for all three streams.
on_terminal() {
    SHELL=$BASH script -qefc "$1" /dev/null </dev/null
}

needs_terminal() {
    on_terminal true &>/dev/null || skip "needs util-linux's script: install bsdutils"
}

# as_user COMMAND...: without root's rights, if the tests have them.
as_user() {
    if ((EUID == 0)); then
        setpriv --bounding-set=-all --inh-caps=-all "$@"
    else
        "$@"
    fi
}

needs_as_user() {
    as_user true 2>/dev/null || skip 'needs setpriv, to do without the rights of root: install util-linux'
}

# The text of the catalog in an archive.
catalog_of() {
    local at
    at=$(grep -abo HUFCRC "$1" | cut -d: -f1 | tail -n 2 | head -n 1)
    tail -c +$((at + 20)) "$1" | head -c -21 | huff-unpack
}

# with_catalog ARCHIVE: that archive, with standard input as its catalog.
with_catalog() {
    archiver -c - -n .huff-catalog - >"$BATS_TEST_TMPDIR/catalog"
    chain "$1" "$BATS_TEST_TMPDIR/catalog"
}

# from WAY ARCHIVE OPTION...: runs huff-unpack on it as a "file" or through a "pipe".
from() {
    if [[ $1 == file ]]; then
        huff-unpack "$2" "${@:3}"
    else
        huff-unpack - "${@:3}" < <(LD_PRELOAD='' cat "$2")
    fi
}

# blocks PAGE SECTION: writes that section's literal blocks, as they print, to block1, block2, ...
blocks() {
    sed -n "/^\\.Sh $2\$/,/^\\.Sh /p" "$ROOT/man/$1" |
        sed -e "s/\\\\(aq/'/g" -e 's/\\(dq/"/g' -e 's/\\(ha/^/g' -e 's/\\&//g' -e 's/\\e/\\/g' |
        awk '/^\.Ed/ { file = "" } file { print >file } /^\.Bd -literal/ { file = "block" ++n }'
}
