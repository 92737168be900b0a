//! Every command with a rules file.

use crate::{Folder, each, example};

fn with_tiny() -> Folder {
    Folder::new().with("tiny.rules", example("rules/tiny.rules")).with("id.tiny", r"(\A : Type. \x : A. x) Bool true")
}

#[test]
fn a_rules_file_is_tested_listed_and_typeset() {
    let folder = with_tiny();
    assert_eq!(each(&folder.run("test tiny.rules --cases 100 --seed 1 --json").json(0), "results").len(), 5);
    folder.run("test --spec tiny.rules subject-reduction --cases 100 --seed 1").exits(0);
    let list = folder.run("list tiny.rules --json").json(0);
    assert_eq!(list["calculi"][0], "tiny");
    assert!(list["remarks"][0].as_str().unwrap().contains("Conv is recognised"), "{list}");
    folder.run("typeset tiny.rules").shows(0, &["\\dfrac"]);
    folder.run("check tiny.rules").complains(2, "is a rules file, not a program");
    let folder = folder.with("bad.rules", "calculus bad\nterm a ::= x\nclaims progres");
    folder.run("test bad.rules").complains(2, " --> bad.rules:3:8\n");
}

#[test]
fn programs_are_checked_run_generated_and_compared() {
    let folder = with_tiny();
    folder.run("eval --spec tiny.rules id.tiny").shows(0, &["main = true"]);
    let derivation = folder.run("check --spec tiny.rules id.tiny --derivation latex").exits(0).stdout;
    assert!(derivation.contains("\\vdash") && derivation.contains("\\textsf{App}") && !derivation.contains("texttt"));
    folder.run("test tiny.rules --file id.tiny --seed 1").exits(0);
    for (flag, status) in [("", 0), ("--near-miss", 1)] {
        let path = folder.run(&format!("gen tiny.rules --seed 1 --out programs {flag}")).exits(0).stdout;
        folder.run(&format!("check --spec tiny.rules {path}")).exits(status);
    }
    #[cfg(unix)]
    folder.run("diff tiny --spec tiny.rules --command true --seed 1").shows(1, &["we reject, they accept"]);
}

#[test]
fn a_lemma_is_tested_on_a_case_that_is_no_program() {
    let folder = with_tiny().with("own.case", "G := .\na := true\nx := x\na' := x\n").with("bad.case", "G := .\n");
    folder.run("test tiny.rules --file own.case --seed 1").exits(0);
    folder.run("test tiny.rules --file own.case --switch Var-same-A-1 --seed 1").exits(1);
    assert!(folder.run("test tiny.rules --file bad.case --seed 1").exits(1).stderr.contains("expected `a := …`"));
}

#[test]
fn a_saved_failure_and_a_campaign_hold_their_rules() {
    let folder = with_tiny();
    let json = folder.run("test tiny.rules preservation --switch If-instance-3 --seed 1 --out run --json").json(1);
    let saved = json["results"][0]["counterexample"].as_str().unwrap();
    let mutants = folder.run("mutants tiny.rules --switch App-premise-2 --blind --seed 1 --json").json(0);
    assert_eq!(mutants["results"][0]["found"], 1);
    std::fs::remove_file(folder.path("tiny.rules")).unwrap();
    folder.run(&format!("replay {saved}")).exits(1);
    folder.run("test --out run --resume").exits(1);
    folder.run("report run").exits(0);
    assert!(folder.read("run/report.html").contains("If-instance-3"));
}
