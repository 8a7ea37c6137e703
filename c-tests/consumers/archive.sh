#!/bin/sh
# The archive of `make dist`, used with no Rust toolchain in reach.
# shellcheck source=../support/consumer.sh
. "$(dirname "$0")/../support/consumer.sh"

need pkg-config
need micromamba
unset SYSROOT
make -C "$checkout" dist CMAKE="$CMAKE"
tar -xzf "$checkout/target/dist/nclce-$NCLCE_VERSION-$(uname -m)-linux-gnu.tar.gz"
use_tree "$(echo "$work"/nclce-*)"

mkdir no_rust
for tool in cargo rustc; do ln -s /bin/false no_rust/$tool; done
PATH=$work/no_rust:$PATH

run_snippet 'cc runs.c'
check_demo ./runs
run_snippet 'cc -static'
check_demo ./runs
snippet 'find_package(nclce' >route.cmake
check_cmake_project "$CMAKE" 'Unix Makefiles'

# This library was linked apart from cargo's, so it gets checks of its own, threads included.
for test in abi runs; do
    "$CC" -I"$prefix/include" "$checkout/c-tests/$test.c" -L"$libdir" -lnclce -o $test
    ./$test
done
check_exports "$libdir/libnclce.so"
readelf --dynamic --version-info "$libdir/libnclce.so" >needs
! grep -E 'GLIBC_2\.(1[3-9]|[2-9][0-9])' needs || fail "glibc 2.12 is not enough"
! grep libgcc_s needs || fail "the library needs libgcc_s"
