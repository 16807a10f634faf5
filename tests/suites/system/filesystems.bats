# Real systems: slow mounts, ACLs, leases, /proc, containers and older processors.
load ../../support/common

make_old_archive() {
    echo old >a
    archiver -c x.huf a
    echo new >a
}

@test "an interrupted close publishes nothing" {
    needs_faults
    make_old_archive
    for archive in x.huf fresh.huf; do
        fails "$archive: Interrupted" with_fault close-interrupted archiver -c $archive a
    done
    fails 'a: Interrupted' with_fault close-interrupted archiver -d x.huf
    same "$(huff-unpack x.huf) $(cat a)" 'old new'
    holds . a x.huf
}

@test "a file has no name before its writes are confirmed" {
    needs_faults
    needs_strace
    touch a
    run traced linkat env FAULT=close LD_PRELOAD="$BUILD/tests/faults.so" archiver -c x.huf a
    contains "$output" 'uota exceeded'
    [[ $output != *linkat* ]]
}

@test "progress on a terminal sets no timer that could interrupt a call" {
    needs_terminal
    needs_strace
    touch a
    ASAN_OPTIONS=detect_leaks=0 on_terminal 'strace -f -o calls archiver -c x.huf a'
    contains "$(cat calls)" execve
    run -1 grep -E 'alarm\(|setitimer\(|timer_create\(' calls
}

@test "a sync that is interrupted or unknown, or a refused link, does not stop a replacement" {
    needs_faults
    for fault in fsync-interrupted fsync-unsupported link; do
        make_old_archive
        chmod 640 x.huf
        quietly with_fault $fault archiver -c x.huf a
        same "$(huff-unpack x.huf) $(mode_of x.huf)" 'new 640'
    done
    quietly with_fault link archiver -c y.huf a x.huf
    quietly with_fault link archiver -d y.huf -k -C out
    cmp x.huf out/x.huf
    same "$(mode_of out/a)" 644
    holds . a out out/a out/x.huf x.huf y.huf
}

@test "a link whose target is out of reach is not taken for a dangling one" {
    needs_faults
    make_old_archive
    mkdir tree
    ln -s tree stale
    fails 'stale: Stale' with_fault stale archiver -c x.huf -r stale a
    same "$(huff-unpack x.huf)" old
    ln -s nowhere dangling
    warns 'dangling: warning: symlink skipped' archiver -c x.huf -r dangling a
}

@test "what may not be looked at is not taken to be absent, or to be something else" {
    needs_no_root
    make_old_archive
    mkdir -p closed/tree
    ln -s closed/tree link
    chmod 0 closed
    fails 'link: Permission denied' archiver -c x.huf -r link a
    chmod 700 closed
    chmod 200 x.huf
    fails 'x.huf: exists and cannot be read (Permission denied)' archiver -c x.huf a
}

@test "a replacement keeps the ACL, of an archive and of an extracted file" {
    needs_acls
    make_old_archive
    chmod 600 a x.huf
    setfacl -m u:nobody:rw a x.huf
    before=$(acl_of a)
    archiver -c x.huf a
    archiver -d x.huf
    same "$(acl_of x.huf) $(acl_of a)" "$before $before"
}

@test "an ACL that cannot be carried over leaves the replacement private" {
    needs_acls
    needs_faults
    make_old_archive
    setfacl -m u:nobody:- a
    with_fault acl archiver -d x.huf
    same "$(acl_of a)" 'user::rw- group::--- other::---'
}

@test "a replacement gains nothing from the directory's default ACL" {
    needs_acls
    make_old_archive
    chmod 640 a
    setfacl -d -m u:nobody:rw .
    archiver -d x.huf
    same "$(acl_of a)" 'user::rw- group::r-- other::---'
}

@test "the name of a descriptor means that descriptor, with its offset and its append mode" {
    echo text >a
    archiver -c all.huf a
    ln -s /dev/fd/5 link
    for name in /dev/fd/5 /dev//fd/5 link; do archiver -c $name a 5>>all.huf; done
    archiver -c /dev/stderr a 2>>all.huf
    same "$(names_in all.huf)" 'a a a a a'
    { echo head >&5 && archiver -c /dev/fd/5 a; } 5>framed
    same "$({ read -r -u 5 && huff-unpack /dev/fd/5; } 5<framed)" text
    fails '/dev/fd/9: Bad file descriptor' archiver -c /dev/fd/9 a 9>&-
}

@test "no input can get the deleted archive's inode number, and so be left out" {
    make_old_archive
    prose 200000 >big
    mkfifo first second
    huff-freq big | huff-table >big.table
    huff-pack -o x.huf first second 3>&- &
    cat big.table >first
    inode=$(stat -c %i x.huf)
    rm x.huf
    touch new{1..20}
    huff-freq new* | huff-table >second
    wait $!
    same "$(huff-unpack -l x.huf | wc -l)" 21
    same "$(find . -inum "$inode")" ''
    # That shows something only if the number is given out again once huff-pack has let go of it.
    touch later{1..20}
    [[ $(find . -inum "$inode") ]] || skip 'set TMPDIR to a file system that reuses inode numbers, such as ext4'
}

@test "files in /proc are read once, in order" {
    [[ -r /proc/uptime ]] || skip 'run it on Linux, with /proc mounted'
    needs_strace
    quietly archiver -c x.huf /proc/uptime /proc/version
    huff-unpack x.huf version | cmp - /proc/version
    same "$(traced openat archiver -c y.huf /proc/uptime | grep -c /proc/uptime)" 1
    huff-freq /proc/version | huff-table | huff-pack | huff-unpack | cmp - /proc/version
    quietly archiver -c y.huf -r /proc/sys/kernel/random
    same "$(huff-unpack y.huf random/uuid | wc -c)" 37
}

@test "a kernel is used only if the processor has all that it was compiled for" {
    needs qemu-x86_64
    if [[ $(uname -m) != x86_64 ]] || grep -q '__[at]san_init' "$BUILD/huff-unpack"; then
        skip 'run it on x86-64, with a build that has no sanitizer'
    fi
    prose 300000 >a
    archiver -c x.huf a
    for feature in abm bmi1,-bmi2 popcnt; do
        HUFF_KERNEL=avx2 run -2 qemu-x86_64 -cpu "max,-$feature" "$BUILD/huff-unpack" x.huf
    done
    qemu-x86_64 -cpu max,-abm "$BUILD/huff-unpack" x.huf | cmp - a
}

@test "a file under a lease is waited for" {
    needs_faults
    mkdir d
    echo text >d/a
    archiver -c x.huf d/a
    quietly with_fault lease archiver -c x.huf -r d
    same "$(huff-unpack x.huf d/a)" text
}

@test "only a pipe that has proved busy is widened, and only to one chunk" {
    needs_linux_calls
    needs_strace
    same "$(echo text | traced fcntl archiver -c x.huf - | grep -c SETPIPE)" 0
    contains "$(repeated 5000000 x | traced fcntl huff-freq | grep SETPIPE)" 'SETPIPE_SZ, 262144'
}

@test "the default number of threads keeps within the CPU quota of any cgroup above" {
    needs_linux_calls
    needs_faults
    needs_strace
    (($(nproc) > 1)) || skip 'run it on two cores or more'
    repeated 3000000 x >a
    threads() {
        traced clone,clone3 env FAULT=cgroup LD_PRELOAD="$BUILD/tests/faults.so" huff-freq "$@" a |
            awk '/clone.* = [0-9]/ { n++ } END { print n + 1 }'
    }
    mkdir -p root/proc/self root/sys/fs/cgroup/{,cpu/}up/down
    echo 0::/up/down >root/proc/self/cgroup
    echo max 100000 >root/sys/fs/cgroup/up/down/cpu.max
    echo 150000 100000 >root/sys/fs/cgroup/up/cpu.max
    same "$(threads)" 2
    echo 50000 100000 >root/sys/fs/cgroup/up/cpu.max
    same "$(threads) $(threads -j2)" '1 2'
    echo 4:cpu,cpuacct:/up >root/proc/self/cgroup
    echo 100000 | tee root/sys/fs/cgroup/cpu/up/cpu.cfs_{quota,period}_us
    same "$(threads)" 1
}

@test "each system gets the feature macros that show all of its calls" {
    flags() {
        make -C "$ROOT" -n -B BUILD="$PWD" SYSTEM="$1" | grep escape.c
    }
    contains "$(flags Linux)" -D_XOPEN_SOURCE=700
    contains "$(flags Darwin)" -D_DARWIN_C_SOURCE
    [[ $(flags Darwin && flags FreeBSD) != *_XOPEN_SOURCE* ]]
}
