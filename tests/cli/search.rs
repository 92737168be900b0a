//! `test`, `audit`, `mutants` and `replay`.

use serde_json::{Value, json};

use crate::{Folder, each, example, has, has_keys};

const RESULT: &str = "property calculus family source status cases discarded unknown seconds median_nodes \
                      counterexample counterexample_nodes";

#[test]
fn the_headline_families_hold_and_leave_nothing_behind() {
    let folder = Folder::new();
    // The tests of each calculus show that its properties hold. This is one of each family.
    let families = "pts/subject-reduction cedilleum/erasure-substitution pts/confluence pts/termination";
    let json = folder.run(&format!("test {families} --cases 500 --seed 3 --json")).json(0);
    assert_eq!(json["seed"], 3);
    for result in each(&json, "results") {
        has_keys(result, RESULT);
        has(result, json!({ "status": "held", "counterexample": null }));
        assert!(result["cases"].as_u64() >= Some(100), "{result}");
    }
    let families: std::collections::BTreeSet<_> =
        each(&json, "results").iter().map(|result| result["family"].as_str()).collect();
    assert_eq!(families.len(), 4);
    assert!(!folder.path("gainsay-failures").exists());
}

#[test]
fn jobs_change_no_result() {
    let test = "test trellys/subject-reduction mugda/subject-reduction --cases 500 --seed 5 --json";
    for flags in ["", "--size 12 --switch mugda/substitution-shifts --switch trellys/substitution-shifts"] {
        let with = |jobs| {
            let ran = Folder::new().run(&format!("{test} {flags} --jobs {jobs}"));
            let mut json = ran.json(i32::from(!flags.is_empty()));
            json["results"].as_array_mut().unwrap().iter_mut().for_each(|result| result["seconds"] = Value::Null);
            json
        };
        assert_eq!(with(1), with(2));
    }
}

#[test]
fn a_failure_is_shown_saved_and_replayed() {
    let folder = Folder::new();
    let shown = folder.run("test mugda/termination --switch calls-in-let --seed 1 --out found").exits(1).stdout;
    assert!(shown.contains("REFUTED") && shown.contains("--switch mugda/calls-in-let --seed 1"), "{shown}");
    let saved = shown.lines().find_map(|line| line.strip_prefix("Saved in ")).unwrap();
    let read = |name| std::fs::read_to_string(folder.path(saved).join(name)).unwrap();
    assert!(read("counterexample.ma").lines().count() <= 15);
    assert!(read("call-graph.dot").contains("color=red") && read("call-graph.svg").starts_with("<svg"));
    assert!(shown.contains(&format!("Its call graph is {saved}/call-graph.dot")), "{shown}");
    assert!(shown.contains(&read("explanation.txt")));

    let replayed = folder.run(&format!("replay {saved} --json")).json(1);
    has_keys(&replayed["results"][0], RESULT);
    assert_eq!(replayed["results"][0]["program"], read("counterexample.ma"));
    // With the premise back, the program is rejected, so it is no case of the property.
    folder.run(&format!("replay {saved} --rules repaired")).exits(3);
    assert_eq!(folder.run(&format!("check {saved}/counterexample.ma --json")).json(1)["class"], "termination");
    let evaluated = folder.run(&format!("eval {saved}/counterexample.ma --switch calls-in-let --json")).json(1);
    assert_eq!(evaluated["results"][0]["outcome"], "diverges");
}

#[test]
fn a_failure_that_cannot_be_saved_is_not_lost() {
    let ran = Folder::new().with("gainsay-failures", "").run("audit coc-mu/progress --seed 1 --json");
    assert!(ran.stderr.contains("cannot save this failure") && ran.stderr.contains("eval main = *"), "{}", ran.stderr);
    assert_eq!(ran.json(1)["results"][0]["status"], "refuted");
}

#[test]
fn an_artifact_is_shrunk_into_a_program() {
    let bytes = |seed: u32| {
        (0..600_u32)
            .map(|at| (at.wrapping_add(seed * 1000).wrapping_mul(2_654_435_761) >> 13) as u8)
            .collect::<Vec<_>>()
    };
    let switches =
        "--switch trellys/substitution-shifts --switch pts/substitution-shifts --switch coc-mu/substitution-shifts";
    let replay = |seed| {
        let folder = Folder::new().with("subject-reduction/crash-0", bytes(seed));
        let ran = folder.run(&format!("replay subject-reduction/crash-0 {switches} --json"));
        (ran.status == 1).then_some((folder, ran))
    };
    let (folder, ran) = (0..100).find_map(replay).unwrap();
    let json = ran.json(1);
    assert!(json["results"][0]["program"].as_str().unwrap().lines().count() <= 15);
    folder.run(&format!("replay {}", json["results"][0]["counterexample"].as_str().unwrap())).exits(1);
    folder.run("replay subject-reduction/crash-0").shows(0, &["makes no fuzz target fail"]);
}

#[test]
fn a_users_file_is_tested() {
    let folder = Folder::new()
        .with("data.cocmu", example("coc-mu/data.cocmu"))
        .with("bad.cocmu", "eval * *")
        .with("open.cocmu", "assume A : * eval A");
    folder.run("test translation --file data.cocmu").exits(0);
    folder.run("test --file open.cocmu").complains(0, "coc-mu/progress does not apply: not closed");
    folder.run("test coc-mu/progress --file open.cocmu").exits(3);
    folder.run("audit translation --file data.cocmu").exits(1);
    folder.run("test --file bad.cocmu").complains(1, " --> bad.cocmu:1:6\n");
}

#[test]
fn enumeration_runs_on_every_calculus() {
    let ran = Folder::new().run("test print-then-parse --strategy enumerate --cases 200 --json");
    let json: Value = serde_json::from_str(&ran.stdout).unwrap();
    let results = each(&json, "results");
    assert!(results.len() >= 5);
    assert!(results.iter().all(|result| result["cases"] == 200 && result["status"] != "refuted"), "{json}");
}

#[test]
fn mutants_times_each_switch() {
    let json =
        Folder::new().run("mutants pts/pi-codomain-compared subject-reduction --trials 2 --seed 1 --json").json(0);
    let [result] = each(&json, "results") else { panic!("{json}") };
    has_keys(result, "median_seconds median_cases property counterexample_nodes");
    has(result, json!({ "switch": "pts/pi-codomain-compared", "trials": 2, "found": 2 }));
    // Printing has nothing to do with this switch.
    let missed = Folder::new().run("mutants pts/pi-codomain-compared print-then-parse --time 0.01 --json").json(3);
    assert!(missed["results"][0]["found"] == 0 && missed["results"][0]["median_seconds"].is_null());
}

#[test]
fn several_calculi_get_one_screen_unless_they_are_selected() {
    let folder = Folder::new();
    let rows = |shown: &str| shown.lines().filter(|line| line.starts_with("pts/") && line.contains("  held  ")).count();
    let whole = folder.run("test --cases 20 --seed 1").exits(3).stdout;
    let table: Vec<_> = whole.lines().take_while(|line| !line.is_empty()).collect();
    assert!(table.len() == 8 && table[0].starts_with("calculus ") && table[3].starts_with("pts "), "{whole}");
    assert!(rows(&whole) == 0 && whole.contains("\ntrellys/subject-reduction "), "{whole}");
    assert!(rows(&folder.run("test print-then-parse --cases 20 --seed 1").exits(0).stdout) > 0);
}

#[test]
fn a_guided_search_is_the_same_on_any_number_of_threads() {
    let found = |jobs| {
        let flags =
            format!("--switch irrelevant-field-is-value --strategy guided --cases 300 --seed 1 --jobs {jobs} --json");
        let json = Folder::new().run(&format!("test trellys/erasure {flags}")).json(1);
        json["results"].as_array().unwrap().iter().map(|result| result["program"].clone()).collect::<Vec<_>>()
    };
    assert_eq!(found(1), found(2));
}
