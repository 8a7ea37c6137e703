#!/bin/sh
# `cargo package`, and the crate as a dependency from a git URL.
# shellcheck source=../support/consumer.sh
. "$(dirname "$0")/../support/consumer.sh"

need cargo
make_repository
build_quickly
export CARGO_TARGET_DIR="$work/cargo"

(cd nclce && cargo package --locked --package nclce)

cargo new --vcs none app
cd app
snippet 'git = ' | sed -e '/^\[dependencies\]/d' -e "s|<URL>|file://$work/nclce|" >>Cargo.toml
snippet 'fn main()' >src/main.rs
check_example cargo run --quiet
