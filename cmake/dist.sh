#!/bin/sh
# Usage: dist.sh CARGO_LIBRARY_DIR OUTPUT_DIR
#
# Packs an installed tree that runs on glibc 2.17. SYSROOT names a root directory with that glibc;
# without it, micromamba fetches one into OUTPUT_DIR.
set -eu
unset DESTDIR
glibc=2.17
: "${CMAKE:=cmake}" "${CC:=cc}"

fail() {
    echo "dist: $*" >&2
    exit 1
}

[ "$(uname -s)" = Linux ] || fail "the archive is built on Linux only; elsewhere use make install"
source_dir=$(cd "$(dirname "$0")/.." && pwd)
libraries=$(cd "$1" && pwd)
mkdir -p "$2"
output=$(cd "$2" && pwd)
machine=$(uname -m)

if [ -z "${SYSROOT:-}" ]; then
    SYSROOT=$output/glibc/$machine-conda-linux-gnu/sysroot
    if [ ! -d "$SYSROOT" ]; then
        command -v micromamba >/dev/null || fail "install micromamba, or set SYSROOT to a root with glibc $glibc"
        micromamba create --quiet --yes --prefix "$output/glibc" --channel conda-forge \
            "sysroot_linux-${machine#x86_}=$glibc"
    fi
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
"$CMAKE" -S "$source_dir" -B "$work/build" --log-level=WARNING \
    -DNCLCE_PREBUILT_DIR="$libraries" -DCMAKE_INSTALL_LIBDIR=lib
"$CMAKE" --build "$work/build"
pc=$work/build/package/nclce.pc
version=$(sed -n 's/^Version: //p' "$pc")
name=nclce-$version-$machine-linux-gnu
"$CMAKE" --install "$work/build" --prefix "$work/$name" >/dev/null
cp -R "$source_dir/examples" "$work/$name/share/doc/nclce"

# Symbol versions are chosen at link time and Rust's own code asks for nothing newer than glibc 2.17,
# so the sealed archive only has to be linked again. -z defs proves that Libs.private is complete there.
shared=$work/$name/lib/libnclce.so.$version
sed -n 's/^Libs.private: //p' "$pc" >"$work/system-libraries"
"$CC" -shared -s -o "$shared" --sysroot="$SYSROOT" -B"$SYSROOT/usr/lib64" -L"$SYSROOT/usr/lib64" -L"$SYSROOT/lib64" \
    -Wl,-soname,"libnclce.so.${version%%.*}" -Wl,-z,defs,-z,relro,-z,now,-z,noexecstack,--gc-sections,--as-needed \
    -Wl,--whole-archive "$work/$name/lib/libnclce.a" -Wl,--no-whole-archive "@$work/system-libraries"

needed=$(readelf --version-info "$shared" | grep -o 'GLIBC_[0-9.]*' | sort -V | tail -n 1)
[ "$(printf '%s\n' "$needed" "GLIBC_$glibc" | sort -V | tail -n 1)" = "GLIBC_$glibc" ] ||
    fail "the shared library needs $needed, which is newer than glibc $glibc"

tar -C "$work" --sort=name --owner=0 --group=0 --numeric-owner -czf "$output/$name.tar.gz" "$name"
echo "$output/$name.tar.gz needs $needed"
