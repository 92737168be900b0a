//! No false refutation and no empty pass.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::{Folder, Running, each, in_repository, paths_in};

#[test]
fn a_run_of_trivial_or_repeated_cases_is_inconclusive_and_says_why() {
    let test = "test pts/subject-reduction --switch argument-has-domain-type --seed 1";
    for (flags, cause) in [("--size 0 --cases 500", "trivial"), ("--strategy enumerate --cases 300", "because")] {
        Folder::new().run(&format!("{test} {flags}")).shows(3, &["inconclusive, because", cause]);
    }
}

#[test]
fn a_pass_says_how_large_its_cases_were() {
    let remark = "What held was tested on cases with a median of";
    Folder::new().run("test pts/diamond --cases 100 --seed 1").shows(0, &[remark]);
}

#[test]
fn an_empty_file_is_no_pass() {
    for calculus in each(&Folder::new().run("list --json").json(0), "calculi") {
        let ran = Folder::new()
            .with("empty", "\n")
            .run(&format!("test --file empty --calculus {}", calculus.as_str().unwrap()));
        assert_ne!(ran.status, 0, "{calculus}: {}", ran.stdout);
    }
}

#[test]
fn a_text_is_not_replayed_as_an_artifact() {
    let name = format!("crash-{}", "0f".repeat(20));
    let folder = Folder::new().with("notes.txt", "Some notes.\n").with("empty", "").with(&name, "eval");
    folder.run("replay notes.txt").complains(2, "neither a saved failure nor a libFuzzer artifact");
    folder.run("replay empty").exits(2);
    folder.run(&format!("replay {name}")).exits(0);
}

/// The examples that are meant to be accepted, and to go right.
fn accepted_examples(folder: &Path) -> Vec<PathBuf> {
    let is_program = |path: &Path| {
        path.extension()
            .is_some_and(|it| ["trellys", "ma", "pts", "cocmu", "ced", "ncc", "cic"].iter().any(|own| it == *own))
    };
    let inside = |path: PathBuf| match path.file_name().unwrap().to_str().unwrap() {
        "findings" | "harmful" | "rejected" | "agda" | "rocq" => Vec::new(),
        _ if path.is_dir() => accepted_examples(&path),
        _ => Vec::from_iter(is_program(&path).then_some(path)),
    };
    paths_in(folder).flat_map(inside).collect()
}

#[test]
fn every_accepted_example_passes_as_a_users_file() {
    let examples = accepted_examples(&in_repository("examples"));
    assert!(examples.len() >= 30);
    let folder = Folder::new();
    let fails = |path: &PathBuf| {
        let ran = folder.command("test --seed 1 --cases 3 --file").arg(path).ran();
        (ran.status != 0).then(|| format!("{}\n{}", path.display(), ran.stdout))
    };
    // For this file, the premises of one property run out of fuel in a third of the cases.
    let (open, others): (Vec<_>, Vec<_>) = examples.iter().partition(|path| path.ends_with("caledon/church.ncc"));
    assert_eq!(others.into_iter().filter_map(fails).collect::<String>(), "");
    let report = fails(open[0]).unwrap();
    assert!(report.contains("search-is-complete (section 5.2): inconclusive"), "{report}");
    assert!(report.contains("17 held, 1 inconclusive"), "{report}");
}

#[test]
fn an_import_is_not_taken_for_a_fault_of_the_printer() {
    let folder = Folder::new()
        .with("lib.ced", "module Lib .\ndata Bool : ★ = | tt : Bool .\n")
        .with("main.ced", "module Main .\nimport lib .\nx = tt .\n");
    folder.run("test --file main.ced --seed 1").exits(0);
}

#[test]
fn no_find_of_mutants_refutes_with_its_switch_restored() {
    let folder = Folder::new();
    let mutants = "mutants subject-reduction --switch pts/argument-has-domain-type --trials 3 --seed 1 --jobs 1";
    let json = folder.run(&format!("{mutants} --out found --json")).json(0);
    assert!(json["results"][0]["kind"] == "rule" && json["blind"] == false, "{json}");
    let saved = gainsay::engine::SavedFailure::folders_in(&folder.path("found")).unwrap();
    assert!(!saved.is_empty());
    for failure in saved {
        folder.command("replay").arg(&failure).ran().exits(1);
        assert_ne!(folder.command("replay --rules repaired").arg(&failure).ran().status, 1);
    }
}

#[test]
fn evidence_counts_one_grade() {
    let folder = Folder::new();
    let json = folder.run("mutants pts/argument-has-domain-type --blind --evidence harm --seed 1 --json").json(0);
    assert!(json["blind"] == true && json["results"][0]["evidence"] == "harm", "{json}");
    let json = folder.run("audit coc-mu --evidence harm --cases 300 --seed 1 --json").json(1);
    assert!(each(&json, "results").iter().all(|it| it["status"] != "refuted" || it["evidence"] == "harm"), "{json}");
    folder.run("test print-then-parse --evidence harm").complains(2, "evidence of the grade `harm`");
}

fn causes(json: &Value) -> Vec<String> {
    let failures = each(json, "results").iter().flat_map(|result| each(result, "failures"));
    failures.map(|failure| format!("{} {} {}", failure["kind"], failure["blamed"], failure["cases"])).collect()
}

#[test]
fn blame_is_the_same_after_a_resume_and_a_merge() {
    let folder = Folder::new();
    let audit = "audit coc-mu/case-progress --seed 41 --cases 1000 --keep-going --json";
    let whole = causes(&folder.run(&format!("{audit} --out whole")).json(1));
    let without_counts: BTreeSet<_> = whole.iter().map(|cause| cause.rsplit_once(' ').unwrap().0).collect();
    assert_eq!(without_counts.len(), whole.len(), "a cause is listed twice: {whole:?}");
    assert_eq!(causes(&folder.run(&format!("{audit} --out whole --resume")).json(1)), whole);
    for shard in 0..2 {
        folder.run(&format!("{audit} --shard {shard}/2 --out {shard}")).exits(1);
    }
    assert_eq!(causes(&folder.run("merge 0 1 --out merged --json").json(1)), whole);
}

#[test]
fn an_audit_and_its_page_lead_with_one_finding_for_each_cause() {
    let folder = Folder::new();
    let audit = "audit coc-mu/subject-reduction coc-mu/progress coc-mu/case-progress \
        --seed 1 --cases 300 --size 12 --keep-going";
    let shown = folder.run(&format!("{audit} --out audit")).exits(1).stdout;
    assert!(shown.starts_with("Finding 1 of ") && !shown.contains("Rules: repaired"), "{shown}");
    assert!(["Grade: harm", "Repair: ", "Refutes:"].iter().all(|part| shown.contains(part)), "{shown}");
    let json = folder.run(&format!("{audit} --json")).json(1);
    let blamed: BTreeSet<_> = each(&json, "findings").iter().map(|finding| finding["blamed"].to_string()).collect();
    assert_eq!(blamed.len(), shown.matches("\nRepair: ").count());
    assert!(blamed.len() < causes(&json).len());
    folder.run("report audit").exits(0);
    let page = folder.read("audit/report.html");
    assert!(page.find("id=\"findings\"").unwrap() < page.find("id=\"theorems\"").unwrap());
}

#[test]
fn junit_of_a_stopped_campaign_passes_only_what_has_finished() {
    let folder = Folder::new();
    folder.run("test pts/diamond pts/confluence pts/subject-reduction --cases 50 --seed 1 --out run").exits(0);
    // What a checkpoint holds when the second property has been started under a larger budget.
    folder.edit("run/campaign.json", |campaign| {
        campaign["finished"] = false.into();
        campaign["plan"]["limit"]["cases"] = 100.into();
        campaign["results"].as_array_mut().unwrap().pop();
    });
    folder.run("report run --junit junit.xml").complains(3, "not finished");
    let xml = folder.read("junit.xml");
    assert!(xml.contains("tests=\"3\" failures=\"0\" errors=\"3\""), "{xml}");
}

#[cfg(unix)]
#[test]
fn a_job_array_may_count_from_one() {
    let folder = Folder::new();
    let task = |id: u32, min: u32, max: u32| {
        let mut command = folder.tool("bash", "");
        command
            .arg(in_repository("examples/slurm/gainsay.sbatch"))
            .args("out test pts/diamond --seed 1 --cases 100".split(' '));
        for (name, value) in [("ID", id), ("MIN", min), ("MAX", max), ("COUNT", 2)] {
            command.env(format!("SLURM_ARRAY_TASK_{name}"), value.to_string());
        }
        command.ran().status
    };
    assert_eq!([task(1, 1, 2), task(2, 1, 2), task(3, 3, 7)], [0, 0, 2]);
    folder.run("merge out/shard-0 out/shard-1 --out merged").exits(0);
}

#[test]
fn a_function_is_no_unproductive_value_however_its_type_is_written() {
    let with_let = include_str!("../faults/function-valued-cofun.ma");
    let with_alias =
        "codata D : Set { c : D -> D }\nlet F : Set = D -> D\ncofun f : F { f = \\x -> x }\neval let t : F = f\n";
    for program in [with_let, with_alias] {
        let json = Folder::new().with("a.ma", program).run("test --file a.ma --seed 1 --json").json(0);
        assert!(each(&json, "results").iter().all(|it| it["property"] != "mugda/productivity"), "{json}");
    }
}

#[test]
fn a_case_that_ends_with_more_fuel_is_no_suspect() {
    let json = Folder::new().run("test pts/normalisation --seed 20270 --cases 1200 --json").json(0);
    assert!(json["results"][0]["undecided"] == 1 && json["results"][0]["suspect"].is_null(), "{json}");
}

#[test]
fn every_rule_of_a_built_in_calculus_is_one_that_some_claim_is_about() {
    for suite in gainsay_properties::suites() {
        let needed: BTreeSet<_> =
            suite.properties().iter().flat_map(|it| it.rules_needed(&Default::default())).collect();
        assert_eq!(needed, suite.calculus().rules().iter().copied().collect(), "{}", suite.calculus().name());
    }
}
