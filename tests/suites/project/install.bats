# Building, installing and the README, each from a copy of the sources.
load ../../support/common

# Leaves the current directory in the unpacked tarball, and the tested build off PATH.
unpack_sources() {
    PATH=${PATH//"$BUILD:"/}
    export CFLAGS=-O0 MAKEFLAGS='-s -j4'
    unset CC CPPFLAGS LDFLAGS
    make -C "$ROOT" dist BUILD="$PWD/dist"
    tar xzf dist/huff-*.tar.gz
    mv huff-* sources
    cd sources || return
}

main_job_runs() {
    prose 9999 >a
    ln -sf "$1" link
    env -i ./link -c a.huf a
    env -i "$1" -d a.huf -C out
    cmp a out/a
    [[ ! -e ${1%/*}/huff-pack ]] || env -i "${1%/*}/huff" -c a | env -i "${1%/*}/huff" -d | cmp - a
}

@test "from the tarball, the tools install, outlive their sources and uninstall" {
    unpack_sources
    make install prefix="${PWD%/*}/usr"
    rm build/obj/{shared,static}
    run -1 grep 'No s' < <(MAKEFLAGS='' make prefix="${PWD%/*}/usr" 2>&1)
    make install CC=false prefix="${PWD%/*}/usr"
    make install DESTDIR="$PWD/../stage area" PREFIX=/opt bindir=/opt/tools mandir=/opt/pages
    same "$(cd '../stage area/opt' && echo tools/* pages/*/*)" "tools/archiver tools/huff tools/huff-freq \
tools/huff-pack tools/huff-table tools/huff-unpack pages/man1/archiver.1 pages/man1/huff-freq.1 \
pages/man1/huff-pack.1 pages/man1/huff-table.1 pages/man1/huff-unpack.1 pages/man1/huff.1 \
pages/man3/libhuff.3 pages/man5/huff-archive.5 \
pages/man5/huff-tables.5 pages/man7/huff-internals.7 pages/man7/huff.7"
    same "$(cd '../stage area/opt/share' && echo */*/*huff.fish */*/*archiver huff/*)" \
        "fish/vendor_completions.d/huff.fish bash-completion/completions/archiver \
zsh/site-functions/_archiver huff/magic"
    holds '../stage area/opt/lib' libhuff.a libhuff.so libhuff.so.1 libhuff.so.1.1.0 pkgconfig pkgconfig/huff.pc
    make uninstall DESTDIR="$PWD/../stage area" PREFIX=/opt bindir=/opt/tools mandir=/opt/pages
    same "$(find '../stage area' ! -type d)" ''
    cd "$BATS_TEST_TMPDIR/work"
    rm -r sources
    main_job_runs "$PWD/usr/bin/archiver"
    mv usr/bin/archiver alone
    main_job_runs "$PWD/alone"
}

@test "where a library cannot be made, the rest is still built and installed" {
    unpack_sources
    cat >cc <<-'EOF'
	#!/bin/sh
	case "$*" in *-shared*) exit 1 ;; esac
	exec cc "$@"
	EOF
    chmod +x cc
    run -0 make install CC="$PWD/cc" OBJCOPY=true prefix="$PWD/usr"
    contains "$output" 'No shared library'
    contains "$output" 'No static library'
    contains "$output" 'libhuff is not installed'
    [[ ! -e usr/include ]]
    main_job_runs "$PWD/usr/bin/archiver"
    rm build/obj/static
    quietly make install CC="$PWD/cc" prefix="$PWD/usr"
    holds usr/lib libhuff.a pkgconfig pkgconfig/huff.pc
}

@test "from a git clone, the README's examples run as printed, and a rebuild does what it must" {
    needs git
    unpack_sources
    git init -q
    git add .
    git -c user.name=test -c user.email=test@example.invalid commit -q -m sources
    git clone -q "file://$PWD" ../clone
    cd ../clone
    mkdir ../home

    awk '/^```/ { on = $0 == "```sh"; next } on && $0 != "make test"' README.md >../examples
    HOME=$PWD/../home quietly sh -e ../examples
    cmp README.md restored/README.md
    awk '/^```/ { on = $0 == "```console"; next } on' README.md >../session
    same "$(PATH=$PWD/build:$PATH sh -c "$(sed -n 's/^\$ //p' ../session)")" "$(sed 1d ../session)"

    make
    same "$(MAKEFLAGS='' make | grep -e ' -c ' || true)" ''
    touch -t 209901010000 lib/format/txt.h
    contains "$(MAKEFLAGS='' make 2>&1)" 'lib/archive/writer.c'
    contains "$(MAKEFLAGS='' make -n CC=mycc CPPFLAGS=-Dmine CFLAGS=-O9 2>&1 | grep escape.c)" \
        'mycc -Ilib -Icmd -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64 -Dmine'
    contains "$(MAKEFLAGS='' make -n LDFLAGS=-Lmine 2>&1)" '-O0 -Lmine -o build/archiver'
    cd "$BATS_TEST_TMPDIR/work"
    rm -rf clone sources
    main_job_runs "$PWD/home/.local/bin/archiver"
}
