# libhuff, as its users meet it: installed, and found by pkg-config. The programs here are built with
# the flags of the build under test, and so with its sanitizers.
load ../../support/common

PLACE=$BATS_FILE_TMPDIR/usr

setup_file() {
    [[ -f $BUILD/libhuff.so ]] || return 0
    MAKEFLAGS='' make -s -C "$ROOT" install-library BUILD="$BUILD" prefix="$PLACE" libdir="$PLACE/lib64"
}

installed() {
    [[ -d $PLACE ]] || skip 'needs a shared library'
    needs pkg-config
    export PKG_CONFIG_PATH=$PLACE/lib64/pkgconfig LD_LIBRARY_PATH=$PLACE/lib64
}

# build PROGRAM SOURCE OPTION...
build() {
    installed
    # shellcheck disable=SC2046 # lists of options
    ${HUFF_CC:-cc -pthread} -o "$1" "${@:3}" "$2" $(pkg-config --cflags --libs huff | xargs)
}

build_user() {
    build user "$ROOT/tests/library/user.c" -std=c99 -pedantic -Wall -Werror
}

@test "the library writes what huff --numeric writes, and reads whatever huff -d reads" {
    build_user
    { prose 70000 && arrays coast && arrays walk; } >a
    ./user pack a | cmp - <(huff --numeric <a)
    { huff <a && huff --numeric <a && huff </dev/null && head -c 500 /dev/zero; } >joined
    ./user unpack joined | cmp - <(cat a a)
}

@test "buffers of exactly the needed size are enough, and one byte less is refused" {
    build_user
    head -c 600000 /dev/urandom >noise
    for kind in walk counts channels; do arrays $kind >"./$kind"; done
    for file in noise walk counts channels; do ./user sizes $file; done
    ./user mistakes noise
}

@test "threads that each have a struct huff need nothing else" {
    build_user
    { arrays records | tail -c 200000 && arrays sparse | tail -c 200000; } >a
    ./user threads a
}

@test "the library opens no file, starts no thread and handles no signal" {
    needs_strace
    build_user
    [[ $HUFF_CC != *sanitize* ]] || skip 'a sanitizer does all three'
    arrays coast | tee a | cat - a a >big
    traced %file,%process,%signal ./user pack big >calls
    same "$(sed '1,/"big"/d' calls | grep -v -e exit -e stat)" ''
}

@test "only the eight calls are exported, and the programs do not need the library" {
    installed
    needs nm
    same "$(nm -D --defined-only "$PLACE/lib64/libhuff.so" | awk '$3 !~ /^_/ { print $3 }' | sort | xargs)" \
        'huff_bound huff_error huff_free huff_new huff_pack huff_size huff_unpack huff_unpack_range'
    run -1 grep -wE '_?exit|printf|fputs' < <(nm -D --undefined-only "$PLACE/lib64/libhuff.so")
    run -1 grep -c libhuff.so "$BUILD/huff"
}

@test "the header works as C++" {
    needs c++
    installed
    echo '#include <huff.h>
        int main() { huff *state = huff_new(); huff_free(state); return !state; }' >user.cc
    c++ -c -pedantic -Wall -Werror -I"$PLACE/include" user.cc
    build user user.o
    ./user
}

@test "the manual's example in C runs" {
    blocks libhuff.3 EXAMPLES
    mv block1 demo.c
    build demo demo.c -Wall -Werror
    quietly ./demo
    contains "$output" ' bytes, ending in 55.99'
}

@test "the manual's example in Python runs" {
    needs python3
    installed
    [[ $HUFF_CC != *sanitize* && $HUFF_CC != *musl* ]] || skip 'needs a library that Python can load'
    blocks libhuff.3 EXAMPLES
    quietly python3 block2
    same "$(huff -dc numbers.huf | od -An -v -td4 | tr -s ' ' '\n' | grep .)" "$(seq 0 99999)"
}
