#!/bin/sh
# Both libraries export the functions of the header and nothing else, and no list of them is behind.
# shellcheck source=../support/consumer.sh
. "$(dirname "$0")/../support/consumer.sh"

install_nclce
"$CC" -E "$prefix/include/nclce.h" | grep -o 'nclce_[a-z0-9_]*(' | tr -d '(' | sort -u >declared
grep -qx nclce_runs declared

for library in libnclce.so libnclce.a; do
    readelf --wide --symbols "$libdir/$library" |
        awk '($5 == "GLOBAL" || $5 == "WEAK" || $5 == "UNIQUE") && $7 != "UND" { print $8 }' | sort -u >exported
    diff declared exported || fail "$library and the header differ"
done

while read -r name; do
    cat "$checkout"/docs/*.md | grep -qw "$name" || fail "the manual does not mention $name"
    grep -qw "$name" "$prefix/share/man/man3/nclce.3" || fail "the man page does not mention $name"
    grep -qw "$name" "$prefix/include/nclce.f90" || fail "the Fortran module lacks $name"
done <declared

sed -n 's/^CONSTANT(\(.*\), \(.*\))$/\1 = \2/p' "$checkout/c-tests/abi.def" >constants
while read -r constant; do
    grep -qw "$constant" "$prefix/include/nclce.f90" || fail "the Fortran module lacks $constant"
done <constants
