#!/bin/sh
# Usage: dist.sh linux CARGO_LIBRARY_DIR | dist.sh windows
#
# Packs an installed tree into target/dist. The one for Linux runs on glibc 2.12 (2.17 on other
# processors than x86-64), or on that of the root directory that SYSROOT names.
set -eu
unset DESTDIR
: "${CMAKE:=cmake}" "${CC:=cc}"
checkout=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=tools.sh
. "$checkout/cmake/tools.sh"

[ "$(uname -s)" = Linux ] || fail "the archives are built on Linux only; elsewhere use make install"
output=$checkout/target/dist
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Usage: install_tree PLATFORM_NAME [CMAKE_OPTION...]
# Sets version, and name to the tree's directory in $work.
install_tree() {
    platform_name=$1
    shift
    "$CMAKE" -S "$checkout" -B "$work/build" --log-level=WARNING -DCMAKE_INSTALL_LIBDIR=lib "$@"
    "$CMAKE" --build "$work/build"
    version=$(sed -n 's/^Version: //p' "$work/build/package/nclce.pc")
    name=nclce-$version-$platform_name
    "$CMAKE" --install "$work/build" --prefix "$work/$name" >/dev/null
    cp -R "$checkout/examples" "$work/$name/share/doc/nclce"
    mkdir -p "$output"
}

# Usage: relink COMPILER [OPTION...]
# Symbol versions are chosen at link time, so for an older glibc the sealed archive only has to be
# linked again. -z defs proves that nothing is missing there, and that Libs.private is complete.
relink() {
    sed -n 's/^Libs.private: //p' "$work/$name/lib/pkgconfig/nclce.pc" >"$work/system-libraries"
    echo '{ global: nclce_*; local: *; };' >"$work/exports"
    "$@" -shared -s -o "$work/$name/lib/libnclce.so.$version" -Wl,-soname,"libnclce.so.${version%%.*}" \
        -Wl,-z,defs,-z,relro,-z,now,-z,noexecstack,--gc-sections,--as-needed,--version-script="$work/exports" \
        -Wl,--whole-archive "$work/$name/lib/libnclce.a" -Wl,--no-whole-archive "@$work/system-libraries"
}

pack_linux() {
    machine=$(uname -m)
    install_tree "$machine-linux-gnu" -DNCLCE_PREBUILT_DIR="$(cd "$1" && pwd)"
    if [ -z "${SYSROOT:-}" ] && [ "$machine" = x86_64 ]; then
        # The unwinder can be linked in only if it was built for that glibc too.
        use_old_gcc
        relink "$old_cc" -static-libgcc
    else
        if [ -z "${SYSROOT:-}" ]; then
            fetch "$tools/glibc-2.17" "sysroot_linux-$machine=2.17"
            SYSROOT=$tools/glibc-2.17/$machine-conda-linux-gnu/sysroot
        fi
        relink "$CC" --sysroot="$SYSROOT" -B"$SYSROOT/usr/lib64" -L"$SYSROOT/usr/lib64" -L"$SYSROOT/lib64"
    fi
    tar -C "$work" --sort=name --owner=0 --group=0 --numeric-owner -czf "$output/$name.tar.gz" "$name"
    needed=$(readelf --version-info "$work/$name/lib/libnclce.so" | grep -o 'GLIBC_[0-9.]*' | sort -V | tail -n 1)
    echo "$output/$name.tar.gz needs $needed"
}

pack_windows() {
    command -v x86_64-w64-mingw32-gcc >/dev/null || fail "install MinGW, such as Debian's gcc-mingw-w64-x86-64-win32"
    has_std x86_64-pc-windows-gnu || use_oldest_rust x86_64-pc-windows-gnu
    install_tree x86_64-windows-gnu -DCMAKE_TOOLCHAIN_FILE="$checkout/cmake/mingw.cmake" \
        -DNCLCE_CARGO_TARGET_DIR="$output/windows/cargo"
    x86_64-w64-mingw32-strip "$work/$name/bin/nclce.dll"
    (cd "$work" && "$CMAKE" -E tar cf "$output/$name.zip" --format=zip "$name")
    echo "$output/$name.zip"
}

case ${1:-} in
linux) pack_linux "$2" ;;
windows) pack_windows ;;
*) fail "the platform is linux or windows, not '${1:-}'" ;;
esac
