# shellcheck shell=sh
# Installs and fetches tools, for scripts that have set $checkout. What is fetched stays under target/tools.
tools=${checkout:?}/target/tools

fail() {
    echo "$(basename "$0"): $*" >&2
    exit 1
}

# Usage: install_packages DEBIAN_PACKAGE...
install_packages() {
    if ! command -v apt-get >/dev/null; then
        echo "Going on as if these Debian packages were installed: $*" >&2
    elif ! dpkg --status "$@" >/dev/null 2>&1; then
        as_root='env'
        [ "$(id -u)" -eq 0 ] || as_root='sudo'
        $as_root apt-get update -qq
        $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@"
    fi
}

# Usage: fetch DIRECTORY [MICROMAMBA_OPTION...] CONDA_PACKAGE...
# The lock is for scripts that run side by side. A fetch that was cut short is done again.
fetch() (
    directory=$1
    shift
    mkdir -p "$tools"
    exec 9>"$tools/lock"
    flock 9
    [ "$(cat "$directory/fetched" 2>/dev/null)" != "$*" ] || exit 0
    command -v micromamba >/dev/null || fail "install micromamba, which fetches $*"
    rm -rf "$directory"
    # Its output is kept for a failure, of which --quiet would say nothing.
    log=$(micromamba create --yes --prefix "$directory" --channel conda-forge "$@" 2>&1) || fail "$log"
    echo "$*" >"$directory/fetched"
)

# Sets old_cc to an x86-64 gcc 7.5 for glibc 2.12, and old_sysroot to the root directory with that glibc.
# shellcheck disable=SC2034
use_old_gcc() {
    # A new libgcc_s would need a newer glibc.
    fetch "$tools/gcc-7.5" gcc_impl_linux-64=7.5 sysroot_linux-64=2.12 libgcc-ng=9.5
    old_cc=$tools/gcc-7.5/bin/x86_64-conda-linux-gnu-gcc
    old_sysroot=$("$old_cc" -print-sysroot)
}

# Usage: has_std TRIPLE
has_std() {
    ls "$(rustc --print target-libdir --target "$1")"/libcore-*.rlib >/dev/null 2>&1
}

# Usage: use_oldest_rust TRIPLE
# Puts the oldest Rust that Cargo.toml allows on the path, with a standard library for the target.
use_oldest_rust() {
    rust_version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$checkout/Cargo.toml")
    rust=$tools/rust-$rust_version
    # A standard library must come from the same build as its compiler, so the whole toolchain is fetched.
    fetch "$rust" --no-deps "rust=$rust_version" "rust-src=$rust_version" \
        "rust-std-x86_64-unknown-linux-gnu=$rust_version" "rust-std-aarch64-unknown-linux-gnu=$rust_version" \
        "rust-std-wasm32-unknown-unknown=$rust_version"
    export PATH="$rust/bin:$PATH" CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_LINKER=cc
    ! has_std "$1" || return 0

    # conda-forge has none for this target, so cargo builds one.
    export RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_unwind
    case $1 in
    *-none-*) CARGO_UNSTABLE_BUILD_STD=core,alloc ;;
    *-windows-gnu) build_startup_objects "$1" ;;
    esac
}

# Rust links these two into every DLL, and cargo does not build them with the standard library.
build_startup_objects() {
    objects=$(rustc --print target-libdir --target "$1")
    mkdir -p "$objects"
    for object in rsbegin rsend; do
        [ -f "$objects/$object.o" ] || rustc --target "$1" --emit=obj -O -o "$objects/$object.o" \
            "$rust/lib/rustlib/src/rust/library/rtstartup/$object.rs"
    done
}
