#!/bin/sh
# Tests on processors other than this x86-64 one, and with the oldest Rust that Cargo.toml allows.
# Usage: cross.sh [nehalem] [aarch64] [i686]
set -eu
cd "$(dirname "$0")/.."
: "${CMAKE:=cmake}"
cross=$PWD/target/cross
jobs=$(getconf _NPROCESSORS_ONLN)

need() {
    command -v "$1" >/dev/null || { echo "test-cross needs $1: install $2" >&2; exit 1; }
}

# Usage: c_tests NAME [CMAKE_OPTION...]
c_tests() {
    build=$cross/$1
    shift
    "$CMAKE" -S . -B "$build" -DNCLCE_BUILD_TESTS=ON -DNCLCE_TEST_CONSUMERS=OFF "$@"
    "$CMAKE" --build "$build" --parallel "$jobs"
    CTEST_OUTPUT_ON_FAILURE=1 CTEST_PARALLEL_LEVEL=$jobs "$CMAKE" --build "$build" --target test
}

# Usage: cross_c_tests PROCESSOR LAUNCHER
cross_c_tests() {
    c_tests "$1" -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR="$1" -DCMAKE_C_COMPILER="$1-linux-gnu-gcc" \
        -DCMAKE_CXX_COMPILER="$(command -v "$1-linux-gnu-g++" || echo NOTFOUND)" -DNCLCE_CARGO="$(command -v cargo)" \
        -DNCLCE_RUST_TARGET="$1-unknown-linux-gnu" -DNCLCE_TEST_LAUNCHER="$2"
}

# A standard library must come from the same build as its compiler, so the whole toolchain is fetched.
use_oldest_rust() {
    version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
    toolchain=$cross/rust-$version
    if [ ! -x "$toolchain/bin/cargo" ]; then
        need micromamba micromamba
        micromamba create --quiet --yes --prefix "$toolchain" --channel conda-forge \
            "rust=$version" "rust-src=$version" "rust-std-aarch64-unknown-linux-gnu=$version"
    fi
    export PATH="$toolchain/bin:$PATH" CARGO_TARGET_DIR="$cross/cargo" CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_LINKER=cc
}

# The ordinary build, on a processor without AVX.
nehalem() {
    need qemu-x86_64 qemu-user
    c_tests nehalem -DNCLCE_PREBUILT_DIR="$PWD/target/release" -DNCLCE_TEST_LAUNCHER='qemu-x86_64 -cpu Nehalem'
}

aarch64() {
    need qemu-aarch64 qemu-user
    need aarch64-linux-gnu-gcc gcc-aarch64-linux-gnu
    use_oldest_rust
    emulator='qemu-aarch64 -L /usr/aarch64-linux-gnu'
    CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc \
        CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=$emulator \
        cargo test --locked --target aarch64-unknown-linux-gnu --package nclce --lib --test suite -- \
        kernel runs:: alphabets:: --skip every_binary_text
    cross_c_tests aarch64 "$emulator"
}

# conda-forge has no standard library for this target, so cargo builds one. The programs run natively.
i686() {
    need i686-linux-gnu-gcc gcc-i686-linux-gnu
    use_oldest_rust
    export RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_unwind
    cross_c_tests i686 '/usr/i686-linux-gnu/lib/ld-linux.so.2 --library-path /usr/i686-linux-gnu/lib'
}

[ $# -gt 0 ] || set -- nehalem aarch64 i686
for processor; do
    echo "== $processor"
    case $processor in
    nehalem) (nehalem) ;;
    aarch64) (aarch64) ;;
    i686) (i686) ;;
    *) echo "usage: $0 [nehalem] [aarch64] [i686]" >&2 && exit 2 ;;
    esac
done
