//! Names the shared library, chooses the kernels to compile and, with the `header` feature, generates the C header.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Plain `cargo build` leaves no link of that name, so a program could not find its library.
    if cfg!(feature = "c-library") {
        name_shared_library();
    }
    choose_kernels();
    #[cfg(feature = "header")]
    generate_header();
}

fn name_shared_library() {
    // Not `rustc-cdylib-link-arg`, which would also rename the shared library of a dependent crate.
    let major = env!("CARGO_PKG_VERSION_MAJOR");
    match env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("linux" | "freebsd" | "netbsd" | "openbsd") => {
            println!("cargo::rustc-link-arg=-Wl,-soname,libnclce.so.{major}");
        }
        Ok("macos") => {
            println!("cargo::rustc-link-arg=-Wl,-install_name,@rpath/libnclce.{major}.dylib");
        }
        _ => {}
    }
}

/// The freestanding build has the portable kernel alone.
fn choose_kernels() {
    println!("cargo::rustc-check-cfg=cfg(x86_kernels, neon_kernel)");
    let target = |key| env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    match (target("ARCH").as_str(), target("ENDIAN").as_str()) {
        _ if cfg!(feature = "freestanding") => {}
        ("x86_64", _) => println!("cargo::rustc-cfg=x86_kernels"),
        ("aarch64", "little") => println!("cargo::rustc-cfg=neon_kernel"),
        _ => {}
    }
}

/// Writes `nclce.h` to `OUT_DIR`, the only place where a build script may write.
#[cfg(feature = "header")]
fn generate_header() {
    println!("cargo::rerun-if-changed=src");
    let [major, minor, patch] = ["MAJOR", "MINOR", "PATCH"].map(|part| {
        let digits = env::var(format!("CARGO_PKG_VERSION_{part}")).expect("set by cargo");
        digits.parse::<u32>().expect("a version is made of numbers")
    });
    let number = 10_000 * major + 100 * minor + patch;
    let mut config = cbindgen::Config::from_file("src/ffi/cbindgen.toml").expect("valid settings");
    config.header = config.header.map(|text| {
        text.replace("@VERSION@", env!("CARGO_PKG_VERSION"))
            .replace("@VERSION_NUMBER@", &number.to_string())
    });
    cbindgen::Builder::new()
        .with_config(config)
        .with_src("src/lib.rs")
        .generate()
        .expect("the C boundary parses")
        .write_to_file(format!("{}/nclce.h", env::var("OUT_DIR").expect("set by cargo")));
}
