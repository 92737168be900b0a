//! `diff --with lean`, `--emit lean` and `--emit lean-export`.

use serde_json::Value;

use super::{Folder, Running, example};

const LIE: &str = "dialect recursors data B : Type { yes : B; no : B } claim B.rec k 1";

fn lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn a_program_is_emitted_as_source_and_as_an_export() {
    let text = include_str!("inputs/box.cic");
    let folder = Folder::new().with("a.cic", text);
    insta::assert_snapshot!("lean", folder.run("check --emit lean a.cic").exits(0).stdout);
    let export = folder.run("check --emit lean-export a.cic").exits(0).stdout;
    assert_eq!(lines(&export)[0]["meta"]["format"]["version"], "3.1.0");
    insta::assert_snapshot!("lean-export", export.split_once('\n').unwrap().1);
}

#[test]
fn an_export_tells_the_lie_that_its_program_claims() {
    let folder = Folder::new().with("lie.cic", LIE).with("other.cic", example("cic/accepted/fixpoints.cic"));
    let export = lines(&folder.run("check --emit lean-export lie.cic").exits(1).stdout);
    assert_eq!(export.last().unwrap()["inductive"]["recs"][0]["k"], true);
    folder.run("check --emit lean lie.cic").complains(3, "derives what a `claim` is about");
    folder.run("check --emit lean-export other.cic").complains(3, "dialect recursors");
    folder.run("check --emit rocq lie.cic").complains(3, "has no recursors");
}

#[test]
fn a_corpus_is_sorted_by_verdict_and_cites_nothing_before_it_is_written() {
    let folder = Folder::new();
    let files = folder.run("gen cic --emit lean-export --count 40 --seed 1 --out corpus").exits(0).stdout;
    for verdict in ["accept", "reject"] {
        assert_eq!(std::fs::read_dir(folder.path("corpus").join(verdict)).unwrap().count(), 20);
    }
    assert!(files.contains("-conversion.ndjson"), "{files}");
    for file in files.lines() {
        let entries = lines(&folder.read(file));
        for (table, first) in [("in", 1), ("il", 1), ("ie", 0)] {
            let numbers: Vec<_> = entries.iter().filter_map(|entry| entry[table].as_u64()).collect();
            assert!(numbers.iter().copied().eq(first..first + numbers.len() as u64), "{table} in {file}");
        }
        for entry in entries.iter().filter(|entry| entry["app"].is_object()) {
            assert!(entry["app"]["fn"].as_u64().max(entry["app"]["arg"].as_u64()) < entry["ie"].as_u64(), "{file}");
        }
    }
}

#[test]
#[cfg(unix)]
fn a_kernel_that_accepts_all_is_excused_an_unused_lie_and_no_harm() {
    let wrong = include_str!("inputs/wrong-transport.cic");
    let folder = Folder::new().with("lie.cic", LIE).with("wrong.cic", wrong);
    let compare = |file, status| {
        folder.run(&format!("diff cic --emit lean-export --command true --json --file {file}")).json(status)
    };
    assert_eq!(compare("lie.cic", 3)["explained_causes"]["lie-is-ignored"], 1);
    let json = compare("wrong.cic", 1);
    assert_eq!(json["causes"][0]["evidence"], "harm", "{json}");
    assert!(json["causes"][0]["prover_file"].as_str().unwrap().ends_with("program.ndjson"));
}

/// The programs that the findings cite.
const FINDINGS: [(&str, i32); 8] = [
    ("computed-sort", 0),
    ("extra-level", 1),
    ("k-is-believed", 1),
    ("nested-in-itself", 1),
    ("projection-from-a-sum", 1),
    ("recursive-beside-empty", 0),
    ("reduced-result", 1),
    ("unbound-level", 1),
];

#[test]
#[ignore = "needs Lean"]
fn lean_is_on_our_side_in_each_finding() {
    for (name, status) in FINDINGS {
        let text = String::from_utf8(example(&format!("cic/findings/{name}.cic"))).unwrap();
        let honest: Vec<_> = text.lines().filter(|line| !line.starts_with("claim")).collect();
        let folder = Folder::new().with("a.cic", honest.join("\n"));
        let json = folder.run("diff cic --with lean --file a.cic --timeout 60 --json").json(0);
        assert_eq!(json[if status == 0 { "both_accept" } else { "both_reject" }], 1, "{name}");
    }
}

#[test]
#[ignore = "needs Lean"]
fn lean_agrees_with_us() {
    let json = Folder::new().run("diff cic --with lean --cases 3000 --seed 1 --timeout 60 --json").json(0);
    for (key, least) in [("agreed", 2900), ("both_accept", 900), ("both_reject", 900), ("normal_forms", 10)] {
        assert!(json[key].as_u64() >= Some(least), "{key} in {json}");
    }
}

/// If a corner were too wide, or the script too forgiving, these would go unseen.
#[test]
#[ignore = "needs Lean"]
fn lean_catches_our_kernel_when_it_is_wrong_and_the_finding_stands_alone() {
    for switch in ["k-compares-indices", "unit-has-no-fields", "projection-keeps-proofs", "strictly-positive"] {
        let folder = Folder::new();
        let flags = format!("--switch {switch} --cases 20000 --seed 1 --timeout 60 --shrink-time 2 --json");
        let json = folder.run(&format!("diff cic --with lean {flags}")).json(1);
        assert_eq!(json["disagreements"][0]["theirs"], "rejected", "{json}");
        let ran = folder.tool("lean", json["causes"][0]["prover_file"].as_str().unwrap()).ran();
        assert!(ran.stdout.contains("(kernel)"), "{json}");
    }
}

#[test]
#[ignore = "needs Lean"]
fn lean_accepts_an_emitted_file_with_its_equations() {
    let awkward = "data def' : Type { α : def' } eval _fun : def' = def'.α";
    let folder = Folder::new().with("a.cic", [example("cic/accepted/recursors.cic"), awkward.into()].concat());
    let emitted = folder.run("check --emit lean a.cic").exits(0).stdout;
    assert!(emitted.contains("two.has_value"));
    let folder = folder.with("A.lean", emitted);
    folder.tool("lean", "A.lean").ran().exits(0);
    assert_eq!(folder.run("diff cic --with lean --file a.cic --timeout 60 --json").json(0)["normal_forms"], 3);
}
