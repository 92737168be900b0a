//! Turns off libFuzzer's tracing of comparisons in the targets that generate programs.
//!
//! `cargo fuzz` has every comparison reported, so that libFuzzer can copy the operands into its inputs. That helps with
//! a text, but not with choices, and it takes about a third of the time of a case.

/// The functions that instrumented code calls, after `__sanitizer_cov_trace_`.
const TRACERS: [&str; 10] =
    ["cmp1", "cmp2", "cmp4", "cmp8", "const_cmp1", "const_cmp2", "const_cmp4", "const_cmp8", "switch", "pc_indir"];

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=fuzz_targets");
    if std::env::var("CARGO_CFG_TARGET_OS").as_deref() != Ok("linux") {
        return Ok(());
    }
    for file in std::fs::read_dir("fuzz_targets")? {
        let name = file?.file_name().to_string_lossy().replace('_', "-");
        let Some(target) = name.strip_suffix(".rs").filter(|target| !target.starts_with("parse-")) else { continue };
        for tracer in TRACERS {
            println!(
                "cargo::rustc-link-arg-bin={target}=-Wl,--defsym=__sanitizer_cov_trace_{tracer}=__sanitizer_ignore"
            );
        }
    }
    Ok(())
}
