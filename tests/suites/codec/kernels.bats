load ../../support/common

# The property tests run on every level that this processor has. Here each level that it lacks is
# either emulated or a visible skip.

# writes_portable_bytes HUFF...: that command packs as the plain C does, and unpacks the result.
writes_portable_bytes() {
    local kind option
    { prose 700000 && cat "$BUILD/huff" && all_bytes; } >data
    for kind in sparse walk counts coast channels records weights; do
        arrays $kind | tail -c +2
    done >>data
    for option in -c --numeric; do
        HUFF_KERNEL=portable huff $option <data >expected.huf
        "$@" $option <data | cmp - expected.huf
        "$@" -d <expected.huf | cmp - data
    done
}

needs_level() {
    run env HUFF_KERNEL="$1" huff --numeric -c /dev/null
    [[ $output != *'cannot run these kernels'* ]] ||
        skip "run it on a processor with $1, and build without -DHUFF_PORTABLE"
}

needs_emulation() {
    [[ ${HUFF_EMULATED-} ]] || skip "run it with 'make test-kernels'"
    [[ -x $BUILD/$1/huff ]] || skip "install $2"
}

@test "the AVX2 kernels, on this processor" {
    needs_level avx2
    writes_portable_bytes env HUFF_KERNEL=avx2 huff
}

@test "the AVX-512 kernels, on this processor" {
    needs_level avx512
    writes_portable_bytes env HUFF_KERNEL=avx512 huff
}

@test "the AVX-512 kernels, through SIMDe" {
    needs_level avx2
    needs_emulation simde 'gcc and SIMDe 0.8.2, and set SIMDE to the directory that holds simde/'
    writes_portable_bytes env HUFF_KERNEL=avx512 "$BUILD/simde/huff"
    HUFF_KERNEL=avx512 "$BUILD/simde/tests/properties" kernels
}

@test "the NEON kernels, under qemu" {
    needs_emulation neon 'gcc-aarch64-linux-gnu and libc6-dev-arm64-cross'
    needs qemu-aarch64
    writes_portable_bytes qemu-aarch64 "$BUILD/neon/huff"
    HUFF_KERNEL='' qemu-aarch64 "$BUILD/neon/tests/properties" kernels
}
