# libhuff, as its users meet it: installed, and found by pkg-config. The programs here are built with
# the flags of the build under test, and so with its sanitizers.
load ../../support/common

PLACE=$BATS_FILE_TMPDIR/.local

setup_file() {
    [[ -f $BUILD/libhuff.so ]] || return 0
    MAKEFLAGS='' make -s -C "$ROOT" install-library BUILD="$BUILD" prefix="$PLACE"
    # shellcheck disable=SC2086 # a command with options
    ${HUFF_CC:-cc -pthread} -std=c99 -pedantic -Wall -Werror -I"$PLACE/include" -o "$PLACE/user" \
        "$ROOT/tests/library/user.c" -L"$PLACE/lib" -lhuff -lm
}

# Sets the environment as the manual says to after installing in ~/.local.
installed() {
    [[ -d $PLACE ]] || skip 'needs a shared library: build without -static'
    needs pkg-config
    blocks libhuff.3 EXAMPLES
    # shellcheck source=/dev/null
    HOME=$BATS_FILE_TMPDIR source ./block1
    ln -s "$PLACE/user" user
}

# build PROGRAM SOURCE OPTION...
build() {
    # shellcheck disable=SC2046 # lists of options
    ${HUFF_CC:-cc -pthread} -o "$1" "${@:3}" "$2" $(pkg-config --cflags --libs huff | xargs)
}

@test "the library writes what huff --numeric writes, and reads whatever huff -d reads" {
    installed
    { prose 70000 && arrays coast && arrays walk; } >a
    ./user pack a | cmp - <(huff --numeric <a)
    { huff <a && huff --numeric <a && huff </dev/null && head -c 500 /dev/zero; } >joined
    ./user unpack joined | cmp - <(cat a a)
}

@test "buffers of exactly the needed size are enough, and one byte less is refused" {
    installed
    head -c 600000 /dev/urandom >noise
    for kind in walk counts channels; do arrays $kind >"./$kind"; done
    for file in noise walk counts channels; do ./user sizes $file; done
    ./user mistakes noise
}

@test "threads that each have a struct huff need nothing else" {
    installed
    { arrays records | tail -c 200000 && arrays sparse | tail -c 200000; } >a
    ./user threads a
}

@test "the library opens no file, starts no thread and handles no signal" {
    needs_strace
    installed
    [[ $HUFF_CC != *sanitize* ]] || skip 'a sanitizer does all three: build without -fsanitize'
    arrays coast | tee a | cat - a a >big
    traced %file,%process,%signal ./user pack big >calls
    same "$(sed '1,/"big"/d' calls | grep -v -e exit -e stat)" ''
}

@test "a stream's length is found whatever follows it, and not before all of it has come" {
    installed
    { prose 280000 && arrays counts | tail -c 100000; } >a
    for input in a /dev/null; do
        for option in -k --numeric; do
            huff $option <$input >stream
            ./user framing stream
        done
    done
}

@test "code lengths are those of huff-table" {
    installed
    { prose 99999 && all_bytes; } >a
    for limit in '' --max-length=9; do
        huff-freq --content-only a | huff-table $limit | awk '!/^#/ && $1 < 256 { print $1, $2 }' | sort -n | cut -d' ' -f2
    done >expected
    ./user lengths a | cmp - expected
}

@test "the caller's floating-point traps, flags and rounding neither matter nor change" {
    installed
    ./user floats /dev/null
}

@test "a static program links, even if it has names that the library uses inside" {
    installed
    [[ -f $BUILD/libhuff.a ]] || skip 'needs a static library: install binutils'
    [[ $HUFF_CC != *sanitize* ]] || skip 'a sanitizer cannot be static: build without -fsanitize'
    echo 'int main(void) { return 0; }' >empty.c
    build empty empty.c -static 2>/dev/null || skip 'needs a static C library, such as glibc-static'
    echo 'int crc32c(void) { return 0; } int error_set(void) { return 0; }' >clash.c
    # shellcheck disable=SC2046 # lists of options
    ${HUFF_CC:-cc} -static -o alone clash.c "$ROOT/tests/library/user.c" \
        $(pkg-config --static --cflags --libs huff | xargs) -lm
    arrays walk >a
    env -i ./alone pack a | cmp - <(huff --numeric <a)
}

@test "only the calls of huff.h are exported, and the programs do not need the library" {
    installed
    needs nm
    calls=$(sed -n 's/^[a-z].*\(huff_[a-z_]*\)(.*/\1/p' "$PLACE/include/huff.h" | sort | xargs)
    contains "$calls" 'huff_pack huff_packed_size'
    same "$(nm -D --defined-only "$PLACE/lib/libhuff.so" | awk '$3 !~ /^_/ { print $3 }' | sort | xargs)" "$calls"
    same "$(nm -g --defined-only "$PLACE/lib/libhuff.a" | awk '$3 { print $3 }' | sort | xargs)" "$calls"
    same "huff $(pkg-config --modversion huff)" "$(huff -V)"
    run -1 grep -wE '_?exit|printf|fputs' < <(nm -D --undefined-only "$PLACE/lib/libhuff.so")
    run -1 grep -c libhuff.so "$BUILD/huff"
}

@test "the header works as C++" {
    needs c++
    installed
    echo '#include <huff.h>
        int main() { huff *state = huff_new(); huff_free(state); return !state; }' >user.cc
    c++ -c -pedantic -Wall -Werror -I"$PLACE/include" user.cc
    build user++ user.o
    ./user++
}

@test "the manual's examples in C run" {
    installed
    mv block2 demo.c && mv block3 receive.c
    build demo demo.c -Wall -Werror
    quietly ./demo
    contains "$output" ' bytes, ending in 55.99'

    build receive receive.c -Wall -Werror
    arrays walk >a
    { echo first | huff && eventually test -e seen && huff --numeric <a && huff </dev/null && huff <a; } |
        ./receive >out 3>&- &
    eventually grep -q first out
    touch seen
    wait $!
    cmp out <(echo first && cat a a)
    run -1 ./receive < <(huff --numeric <a | head -c 9999)
    run -1 ./receive <a
}

@test "the manual's example in Python runs" {
    needs python3
    installed
    [[ $HUFF_CC != *sanitize* && $HUFF_CC != *musl* ]] ||
        skip 'needs a library that Python can load: build without musl or -fsanitize'
    cat block4 - >example.py <<-'EOF'
	from array import array
	numbers = array("i", range(100000))
	open("numbers.huf", "wb").write(pack(numbers))
	assert unpack(pack(numbers, 4)) == numbers.tobytes() and unpack(pack(b"")) == b""
	unpack(pack(b"cut")[:-1])
	EOF
    run -1 python3 example.py
    contains "${lines[-1]}" 'ValueError: the stream is cut short'
    same "$(huff -dc numbers.huf | od -An -v -td4 | tr -s ' ' '\n' | grep .)" "$(seq 0 99999)"
}
