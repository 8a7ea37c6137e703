//! The checked-in C header is the one that the source generates.

use std::{env, fs};

const GENERATED: &str = include_str!(concat!(env!("OUT_DIR"), "/nclce.h"));
const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/include/nclce.h");

#[test]
fn every_name_in_the_header_has_the_prefix() {
    let starts = ["#define ", "typedef struct "];
    let names =
        GENERATED.lines().filter_map(|line| starts.iter().find_map(|it| line.strip_prefix(it)));
    let foreign: Vec<_> = names.filter(|name| !name.to_lowercase().starts_with("nclce_")).collect();
    assert!(foreign.is_empty(), "cbindgen exports each `pub` constant: {foreign:?}");
}

#[test]
fn the_checked_in_header_is_current() {
    if env::var_os("NCLCE_UPDATE_HEADER").is_some() {
        fs::write(PATH, GENERATED).unwrap();
    }
    let checked_in = fs::read_to_string(PATH).unwrap();
    assert!(checked_in == GENERATED, "include/nclce.h is stale: run `make header`");
}
