#!/bin/sh
# Without cargo, both builds say what to install.
# shellcheck source=../support/consumer.sh
. "$(dirname "$0")/../support/consumer.sh"

! make -C "$checkout" CARGO=no-such-cargo >make.out 2>&1 || fail "make went on without cargo"
grep -F rustup.rs make.out

# An empty value stands for a search that found nothing.
! "$CMAKE" -S "$checkout" -B build -DNCLCE_CARGO= >cmake.out 2>&1 || fail "CMake went on without cargo"
grep -F rustup.rs cmake.out
