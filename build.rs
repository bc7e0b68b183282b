//! With the `header` feature, generates `lcis.h` into `OUT_DIR`. Without it, does nothing.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "header")]
    write_header();
}

#[cfg(feature = "header")]
fn write_header() {
    println!("cargo::rerun-if-changed=cbindgen.toml");
    println!("cargo::rerun-if-changed=src");
    let variable = |name: &str| std::env::var(name).expect("cargo sets it");
    let define = |part| format!("\n#define LCIS_VERSION_{part} {}", variable(&format!("CARGO_PKG_VERSION_{part}")));
    let mut config = cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml is valid");
    let version = ["MAJOR", "MINOR", "PATCH"].map(define).concat();
    config.after_includes =
        Some(format!("\n/** The version of this header. lcis_version gives the library's. */{version}"));
    let header = cbindgen::Builder::new().with_config(config).with_src("src/lib.rs").generate();
    header.expect("cbindgen can parse src").write_to_file(format!("{}/lcis.h", variable("OUT_DIR")));
}
