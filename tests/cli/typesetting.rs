//! What we print as LaTeX compiles.

use crate::{Folder, example, in_repository, with_faults};

/// Tokens and names that mean something to TeX.
const ODD_TOKENS: &str = include_str!("inputs/odd-tokens.rules");

#[track_caller]
fn compiles(folder: &Folder, command: &str) {
    std::fs::write(folder.path("page.tex"), folder.run(command).exits(0).stdout).unwrap();
    let output = folder.tool("pdflatex", "-interaction=nonstopmode -halt-on-error page.tex").output().unwrap();
    assert!(output.status.success(), "{command}\n{}", String::from_utf8_lossy(&output.stdout));
}

#[test]
#[ignore = "needs pdfLaTeX"]
fn the_gallery_and_odd_tokens_are_typeset() {
    let gallery = in_repository("examples/rules");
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
