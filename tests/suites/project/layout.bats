load ../../support/common

@test "an include that points up the list of folders fails the lint" {
    mkdir -p lib/io
    echo '#include "base/error.h"' >lib/io/good.c
    echo '#include "job/job.h"' >lib/io/bad.c
    quietly "$ROOT/tests/layers" lib/io/good.c
    run -1 "$ROOT/tests/layers" lib/io/*.c
    same "$output" 'lib/io/bad.c:1: io may not include job/job.h'
}

@test "make builds a program by its name, with what it needs to run" {
    linked() {
        make -C "$ROOT" -n BUILD="$PWD" "$1" | sed -n "s|.* -o $PWD/\([a-z-]*\) .*|\1|p" | sort | xargs
    }
    same "$(linked huff-table)" huff-table
    same "$(linked archiver)" 'archiver huff-freq huff-pack huff-table huff-unpack'
}
