#!/bin/sh
# add_subdirectory and FetchContent, which run cargo and must leave the source tree as it was.
# shellcheck source=../support/consumer.sh
. "$(dirname "$0")/../support/consumer.sh"

need cargo
make_repository
build_quickly

check_untouched() {
    changes=$(git -C "$1" status --porcelain --ignored)
    [ -z "$changes" ] || fail "the build wrote into the source tree: $changes"
}

check_subdirectory() {
    check_cmake_project "$@" -DNCLCE_CARGO_TARGET_DIR="$work/cargo"
    check_untouched nclce
}
snippet 'add_subdirectory(' >route.cmake
for_each_cmake check_subdirectory

# Each fetch would cost a fresh cargo build, so the second takes the libraries from above.
check_fetched() {
    check_cmake_project "$@"
    check_untouched build/_deps/nclce-src
}
snippet FetchContent_Declare | sed "s|<URL>|file://$work/nclce|" >route.cmake
check_fetched "$CMAKE" 'Unix Makefiles'
if have "$oldest_cmake" && have ninja; then check_fetched "$oldest_cmake" Ninja -DNCLCE_PREBUILT_DIR="$work/cargo/release"; fi
