#!/bin/sh
# Usage: seal.sh HEADER CARGO_ARCHIVE SEALED_ARCHIVE [OBJCOPY_OPTION...]
#
# Cargo's archive exports Rust's runtime, which clashes with any other Rust library in the same
# program. This links it into one object in which only the header's functions stay global.
set -eu
header=$1 input=$2 output=$3
shift 3

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The names come from the header because nm misreads Rust's archive when an older LLVM plugin is installed.
grep -o 'nclce_[a-z0-9_]*(' "$header" | tr -d '(' | sort -u | sed 's/^/--undefined=/' >"$work/roots"

# On Windows the archive holds import stubs, which work only as members of their own. The system's
# import libraries have the same ones.
cp "$input" "$work/input.a"
"${AR:-ar}" t "$input" | grep '\.dll' >"$work/stubs" && "${AR:-ar}" d "$work/input.a" "@$work/stubs"

# Without --force-group-allocation the final link would merge our section groups with another
# Rust library's, and the program would crash at its first panic.
"${LD:-ld}" -r --gc-sections --force-group-allocation "@$work/roots" "$work/input.a" -o "$work/all.o"
# LLVM turns some calls of memcmp into bcmp, which standard C does not have.
"${OBJCOPY:-objcopy}" --wildcard --keep-global-symbol='nclce_*' --redefine-sym bcmp=memcmp \
    -R .llvmbc -R .llvmcmd --strip-debug "$@" "$work/all.o" "$work/nclce.o"
rm -f "$output"
"${AR:-ar}" rcsD "$output" "$work/nclce.o"
