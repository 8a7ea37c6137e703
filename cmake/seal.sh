#!/bin/sh
# Usage: seal.sh HEADER CARGO_ARCHIVE SEALED_ARCHIVE
#
# Cargo's archive exports Rust's runtime, which clashes with any other Rust library in the same
# program. This links it into one object in which only the header's functions stay global.
set -eu
header=$1 input=$2 output=$3

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The names come from the header because nm misreads Rust's archive when an older LLVM plugin is installed.
grep -o 'nclce_[a-z0-9_]*(' "$header" | tr -d '(' | sort -u | sed 's/^/--undefined=/' >"$work/roots"

# Without --force-group-allocation the final link would merge our section groups with another
# Rust library's, and the program would crash at its first panic.
"${LD:-ld}" -r --gc-sections --force-group-allocation "@$work/roots" "$input" -o "$work/all.o"
"${OBJCOPY:-objcopy}" --wildcard --keep-global-symbol='nclce_*' -R .llvmbc -R .llvmcmd --strip-debug \
    "$work/all.o" "$work/nclce.o"
rm -f "$output"
"${AR:-ar}" rcsD "$output" "$work/nclce.o"
