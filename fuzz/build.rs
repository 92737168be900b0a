//! Builds the search a second time, without instrumentation, and lets the targets link to it.
//!
//! `cargo fuzz` instruments every crate, which makes a case about 2.5 times slower, and stable Cargo has no way to exempt
//! one. libFuzzer reads the coverage of only one case in a turn of the search, so the others can do without.

use std::env;
use std::error::Error;
use std::path::PathBuf;
use std::process::Command;

/// The crates that `plain/` is built from.
const CRATES: [&str; 6] = ["engine", "kit", "calculi", "generators", "properties", "rulebook"];

/// Whoever asks for a sanitiser, or for a report of coverage, wants it of every case.
const FOR_EVERY_CASE: [&str; 2] = ["sanitizer=", "instrument-coverage"];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rustc-check-cfg=cfg(has_plain_build)");
    let own = ["Cargo.toml", "Cargo.lock", "plain", "src/suites.rs", "../src/allocator"].map(str::to_owned);
    let others = CRATES.iter().flat_map(|name| ["src", "Cargo.toml"].map(|part| format!("../{name}/{part}")));
    own.into_iter().chain(others).for_each(|path| println!("cargo::rerun-if-changed={path}"));

    let flags = env::var("CARGO_ENCODED_RUSTFLAGS")?;
    if env::var_os("CARGO_CFG_FUZZING").is_none() || FOR_EVERY_CASE.iter().any(|flag| flags.contains(flag)) {
        return Ok(());
    }
    let (folder, target) = (PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?), env::var("TARGET")?);
    let mut cargo = Command::new(env::var_os("CARGO").ok_or("CARGO is not set")?);
    cargo
        .args(["build", "--profile", "plain", "--package", "gainsay-plain", "--target", &target, "--target-dir"])
        .arg(&folder);
    // The metadata gives its symbols other names than those of the instrumented crates.
    if !cargo.env("CARGO_ENCODED_RUSTFLAGS", "-Cmetadata=plain").status()?.success() {
        return Err("the search could not be built without instrumentation".into());
    }
    let built = folder.join(target).join("plain");
    println!("cargo::rustc-link-search=crate={}", built.display());
    for dependencies in [built.join("deps"), folder.join("plain/deps")] {
        println!("cargo::rustc-link-search=dependency={}", dependencies.display());
    }
    println!("cargo::rustc-cfg=has_plain_build");
    Ok(())
}
