#!/bin/sh
# Both libraries export the functions of the header and nothing else, and no list of them is behind.
# shellcheck source=../support/consumer.sh
. "$(dirname "$0")/../support/consumer.sh"

install_nclce
check_exports "$libdir/libnclce.so"
check_exports "$libdir/libnclce.a"

declared_functions >functions
while read -r name; do
    cat "$checkout"/docs/*.md | grep -qw "$name" || fail "the manual does not mention $name"
    grep -qw "$name" "$prefix/share/man/man3/nclce.3" || fail "the man page does not mention $name"
    grep -qw "$name" "$prefix/include/nclce.f90" || fail "the Fortran module lacks $name"
done <functions

sed -n 's/^CONSTANT(\(.*\), \(.*\))$/\1 = \2/p' "$checkout/c-tests/abi.def" >constants
while read -r constant; do
    grep -qw "$constant" "$prefix/include/nclce.f90" || fail "the Fortran module lacks $constant"
done <constants
