//! What we print as LaTeX compiles.

use std::path::Path;
use std::process::Command;

use crate::{Folder, example, with_faults};

/// Tokens and names that mean something to TeX.
const ODD_TOKENS: &str = r"
calculus odd
variables x
type T ::= [T] | T ^ T' | # | T '*' | $ | T ~ T' | & | {T}
term e ::= x | _|_ | \x. e   bind x in e | '%' e | e ′
  | e '
judgment [ e ] : T   in, out
  A_1^2: [ _|_ ] : #
  B'': [ e_a' ' ] : T''   if [ e_a' ] : T''   [ e_a' ] : T * *   [ e_a' ] : $   [ e_a' ] : {&}
claims uniqueness
";

#[track_caller]
fn compiles(folder: &Folder, command: &str) {
    std::fs::write(folder.path("page.tex"), folder.run(command).exits(0).stdout).unwrap();
    let mut latex = Command::new("pdflatex");
    let output =
        latex.args(["-interaction=nonstopmode", "-halt-on-error", "page.tex"]).current_dir(folder.path("")).output();
    let output = output.unwrap();
    assert!(output.status.success(), "{command}\n{}", String::from_utf8_lossy(&output.stdout));
}

#[test]
#[ignore = "needs pdfLaTeX"]
fn the_gallery_and_odd_tokens_are_typeset() {
    let gallery = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/rules");
    let folder = with_faults().with_tree(".", &gallery).with("odd.rules", ODD_TOKENS);
    let names = std::fs::read_dir(gallery).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    for name in names.chain(["prime.rules", "odd.rules"].map(String::from)) {
        compiles(&folder, &format!("typeset {name}"));
    }
}

#[test]
#[ignore = "needs pdfLaTeX"]
fn a_derivation_is_typeset() {
    let folder = with_faults()
        .with("tiny.rules", example("rules/tiny.rules"))
        .with("id.tiny", r"(\A : Type. \x : A. x) Bool true")
        .with("a.pr", "fn x'. x' ' '")
        .with("church.pts", example("pts/church.pts"));
    for program in ["--spec tiny.rules id.tiny", "--spec prime.rules a.pr", "church.pts"] {
        compiles(&folder, &format!("check {program} --derivation latex"));
    }
}
