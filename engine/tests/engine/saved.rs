use std::fs;
use std::path::Path;

use gainsay_engine::{Counterexample, Rules, SavedFailure, Status, Trial, testing};

use crate::toy;

fn counterexample() -> Counterexample {
    testing::assert_refuted(&toy::suite(), "it", &toy::unsound(), 5000)
}

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn a_failure_replays_from_its_text_whatever_the_generator_has_become() {
    let parent = tempfile::tempdir().unwrap();
    let folder = counterexample().save(parent.path()).unwrap();
    assert_eq!(names(&folder), ["counterexample.toy", "explanation.txt", "manifest.json"]);
    assert_eq!(SavedFailure::folder_of(&folder.join("manifest.json")), Some(folder.as_path()));

    let later = toy::suite_of(|_| toy::Term::One, toy::safety);
    let mut saved = SavedFailure::load(&folder).unwrap();
    let replayed = saved.replay(&later.properties()[0]).unwrap().counterexample.unwrap();
    assert_eq!(replayed.to_string(), counterexample().to_string());
    saved.rules = Rules::default();
    assert_eq!(saved.replay(&later.properties()[0]).unwrap().status(), Status::Inconclusive);
}

#[test]
fn saving_again_neither_repeats_a_failure_nor_overwrites_an_edit() {
    let parent = tempfile::tempdir().unwrap();
    let folder = counterexample().save(parent.path()).unwrap();
    assert_eq!(counterexample().save(parent.path()).unwrap(), folder);
    fs::write(folder.join("counterexample.toy"), "1").unwrap();
    assert_ne!(counterexample().save(parent.path()).unwrap(), folder);
    assert_eq!(SavedFailure::load(&folder).unwrap().program, "1");
    assert_eq!(names(parent.path()).len(), 2);
}

/// Version 1 as it is written. Every later release must read this.
const VERSION_1: &str = r#"{
  "version": 1, "property": "toy/it", "rules": "printed", "switches": ["toy/branches-agree"],
  "kind": "stuck term", "nodes": 6, "salt": "00000000000000ff", "program": "counterexample.toy"
}"#;

fn load(manifest: &str) -> Result<SavedFailure, String> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("manifest.json"), manifest).unwrap();
    fs::write(folder.path().join("counterexample.toy"), "+ 1 if false 1 false\r\n").unwrap();
    SavedFailure::load(folder.path()).map_err(|error| error.to_string())
}

#[test]
fn version_1_opens() {
    let report = load(VERSION_1).unwrap().replay(&toy::suite().properties()[0]).unwrap();
    assert_eq!(report.status(), Status::Refuted);
}

#[test]
fn a_bad_manifest_is_an_error_that_names_the_file_and_the_cause() {
    for (from, to, cause) in [
        ("\"version\": 1", "\"version\": 2", "format version 2"),
        ("\"printed\"", "\"painted\"", "unknown variant `painted`"),
        ("00000000000000ff", "salty", "`salt` must be hexadecimal"),
        ("counterexample.toy", "../other.toy", "must name a file in the folder"),
        ("\"nodes\": 6,", "", "missing field `nodes`"),
        ("}", "", "line 4"),
    ] {
        let error = load(&VERSION_1.replace(from, to)).unwrap_err();
        assert!(error.contains("manifest.json: ") && error.contains(cause), "{error}");
    }
}

#[test]
fn kept_failures_are_tested_under_the_repaired_rules() {
    let parent = tempfile::tempdir().unwrap();
    counterexample().save(parent.path()).unwrap();
    fs::create_dir(parent.path().join(".draft.partial")).unwrap();
    assert_eq!(testing::assert_saved_hold(&toy::suite(), "it", parent.path()), 1);
    assert_eq!(testing::assert_saved_hold(&toy::suite(), "it", &parent.path().join("missing")), 0);

    // The bug is back, and the generator no longer reaches it.
    let unsound = |trial: &Trial| Trial::new(trial.probe().flip(toy::Premise::BranchesAgree), 0);
    let regressed = || toy::suite_of(|_| toy::Term::One, move |term, trial| toy::safety(term, &unsound(trial)));
    let panic = std::panic::catch_unwind(|| testing::assert_saved_hold(&regressed(), "it", parent.path()));
    assert!(panic.unwrap_err().downcast_ref::<String>().unwrap().contains("Saved in "));
}
