//! Inputs on which `gainsay diff` must neither pass, accuse nor excuse without cause.

use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::diff::{only_disagreement, ours, signal};
use super::{Folder, Running, each, example, tests_folder};

const HIDDEN: &str = include_str!("inputs/hidden-projection.cic");

fn faults() -> Folder {
    tests_folder("faults/diff")
}

impl Folder {
    /// Compares the file `name` with a kernel that gives every export the verdict `true` or `false`.
    fn export(&self, name: &str, verdict: &str, status: i32) -> Value {
        self.diff(&format!("cic --emit lean-export --file {name}.cic --shrink-time 0.01 --json"), verdict).json(status)
    }
}

#[test]
fn a_projection_from_a_type_whose_sort_is_stuck_is_rejected_and_its_proof_of_false_is_shown() {
    let folder = faults();
    assert_eq!(folder.run("check stuck-sort.cic --json").json(1)["class"], "type");
    let json = folder.export("stuck-sort", "true", 1);
    assert_eq!(json["causes"][0]["kind"], "a closed term has an empty type", "{json}");
    assert!(folder.read(json["causes"][0]["prover_file"].as_str().unwrap()).contains("boom"));
}

#[test]
fn harm_is_a_finding_when_both_accept() {
    let folder = Folder::new()
        .with("recursors.cic", HIDDEN)
        .with("fixpoint.cic", "data N : Set { z : N } def f : N → N = fix f { f 1 : N → N = λ(n : N). f n }")
        .with("loop.ma", "data N : Set { z : N } fun f : N -> N { f n = let m : N = f n in m } let a : N = z");
    for flags in [
        "cic --emit lean-export --file recursors.cic --switch projection-keeps-proofs",
        "cic --emit rocq --file fixpoint.cic --switch fixpoint-is-guarded",
        "cic --emit json --file fixpoint.cic --switch fixpoint-is-guarded",
        "mugda --emit agda --file loop.ma --switch calls-in-let",
    ] {
        let json = folder.diff(&format!("{flags} --shrink-time 0.01 --json"), "true").json(1);
        assert!(json["causes"][0]["evidence"] == "harm" && json["disagreements"][0]["ours"] == "accepted", "{json}");
    }
}

#[test]
fn harm_counts_only_in_what_the_checker_accepted() {
    let folder = faults();
    assert!(!folder.run("check --emit lean-export harm-never-sent.cic").exits(1).stdout.contains("junk"));
    assert_eq!(folder.export("harm-never-sent", "true", 3)["explained_causes"], json!({ "stuck-on-proof": 1 }));
    // A kernel may have ignored this lie, and have accepted the last definition for another reason.
    let lie = include_str!("inputs/ignored-lie.cic");
    assert_eq!(folder.with("lie.cic", lie).export("lie", "true", 1)["causes"][0]["evidence"], "disagreement");
}

#[test]
fn a_corner_that_the_verdict_does_not_turn_on_is_no_excuse() {
    let folder = faults();
    assert_eq!(folder.export("unused-imax", "false", 1)["explained"], 0);
    assert_eq!(folder.export("computed-prop", "true", 1)["explained"], 0);
    let folder = folder.with("a.cic", "data N : Set { z : N } def a : Set = z");
    assert_eq!(folder.diff("cic --emit rocq --file a.cic --json", "true").json(1)["explained"], 0);
}

#[test]
fn neither_verdict_is_a_disagreement_where_both_are_allowed() {
    let folder = faults();
    for (name, ours, other, corner) in [
        ("either-eta-ctor", "false", "true", "eta-is-not-transitive"),
        ("either-let-value-type-mismatch", "false", "true", "let-is-substituted"),
        ("either-nested-nonuniform-param", "true", "false", "non-uniform-occurrence"),
    ] {
        assert_eq!(folder.export(name, ours, 0)["agreed"], 1);
        assert_eq!(folder.export(name, other, 3)["explained_causes"], json!({ corner: 1 }));
    }
}

/// The same seed gives the same programs with and without `--out`, but for those that a corpus leaves out.
#[test]
fn a_corpus_leaves_out_the_programs_that_either_verdict_is_right_for() {
    let programs = |flags: &str| {
        let command = format!("gen cic --emit lean-export --near-miss --seed 1 --size 10 --count 250 --json {flags}");
        let json = Folder::new().run(&command).json(0);
        each(&json, "results").iter().map(|it| it["program"].to_string()).collect::<Vec<_>>()
    };
    let (all, corpus) = (programs(""), programs("--out corpus"));
    let is_honest_let = |program: &&String| program.contains("letE") && !corpus.contains(program);
    assert!(all.iter().filter(is_honest_let).count() > 0);
    assert!(all.iter().filter(|program| corpus.contains(program)).count() > 180);
}

#[test]
fn a_run_with_an_empty_side_is_no_pass() {
    let folder = Folder::new();
    for (patterns, cause) in [
        ("--accept-if acepted --reject-if rejected", "programs that we accept"),
        ("--accept-if accepted --reject-if rejeted", "programs that we reject"),
    ] {
        let ran = folder.diff(&format!("pts --cases 12 {patterns}"), &ours("{}"));
        assert!(ran.stdout.contains(": inconclusive") && ran.stderr.contains("program.pts: "), "{}", ran.stderr);
        ran.complains(3, cause);
    }
    // Every third program is a good one, so this shard has no others. The whole is judged when it is merged.
    folder.diff("pts --cases 6 --shard 0/3", &ours("{}")).exits(0);
}

#[test]
fn a_crash_with_the_status_of_a_refusal_is_a_crash_and_any_refusal_is_shown() {
    let sometimes = |message: &str| {
        let script =
            format!(r#"[ $(($(wc -c < "$1") % 5)) = 0 ] && echo '{message}' >&2 && exit 2; "$GAINSAY" check "$1""#);
        Folder::new().with("a.sh", script).diff("pts --cases 20 --json --shrink-time 0.01", "sh a.sh {}")
    };
    for message in ["Fatal error: exception Not_found", "panic: runtime error: index out of range [3]"] {
        let found = only_disagreement(sometimes(message));
        assert!(found["theirs"] == "crash" && found["explanation"].as_str().unwrap().contains(message), "{found}");
    }
    sometimes("lets are not supported").complains(0, "    lets are not supported");
}

#[test]
fn a_checker_whose_output_does_not_match_is_judged_by_its_status() {
    let folder = Folder::new().with("a.pts", "def a = * *");
    assert_eq!(folder.diff("pts --file a.pts --reject-if x --json", "false").json(0)["both_reject"], 1);
    assert_eq!(only_disagreement(folder.diff("pts --file a.pts --reject-if x --json", "true"))["theirs"], "accepted");
}

#[test]
fn a_rules_file_is_compared_and_its_finding_can_be_compared_again() {
    let folder = Folder::new().with("tiny.rules", example("rules/tiny.rules"));
    folder.diff("tiny.rules --cases 3 --size 8", &ours("--spec tiny.rules {}")).exits(0);
    folder.diff("tiny.rules --spec tiny.rules", "true").complains(2, "--spec has no place");
    for calculus in ["tiny.rules", "tiny --spec tiny.rules"] {
        let found = only_disagreement(folder.diff(&format!("{calculus} --size 8 --json --shrink-time 0.1"), "false"));
        let again = shell_words::split(found["explanation"].as_str().unwrap().lines().last().unwrap()).unwrap();
        let saved = found["counterexample"].as_str().unwrap();
        folder.command("").args(&again[1..]).current_dir(folder.path(saved)).ran().exits(1);
        folder.run(&format!("replay {saved}")).complains(2, &format!("--spec {saved}/calculus.rules"));
    }
}

#[test]
fn a_finding_that_could_not_be_saved_is_saved_on_resuming() {
    let folder = Folder::new();
    let run = |out: &str| folder.diff(&format!("pts --emit json --size 5 --json --resume --out {out}"), "false");
    let first = only_disagreement(run("first"));
    // A link to nowhere stands where the finding is to go.
    let saved = first["counterexample"].as_str().unwrap();
    let blocked = saved.replace("first", "second");
    std::fs::create_dir(folder.path("second")).unwrap();
    std::os::unix::fs::symlink("nowhere", folder.path(&blocked)).unwrap();
    run("second").complains(2, "cannot save the disagreement");
    std::fs::remove_file(folder.path(&blocked)).unwrap();
    assert_eq!(only_disagreement(run("second"))["counterexample"], blocked);
    for file in ["counterexample.pts", "explanation.txt", "manifest.json", "cause.json", "program.json"] {
        assert_eq!(folder.read(&format!("{blocked}/{file}")), folder.read(&format!("{saved}/{file}")));
    }
}

#[test]
fn shards_with_different_numbers_of_cases_are_not_merged() {
    let folder = Folder::new();
    let shard = |flags: &str| folder.diff(&format!("pts --size 5 --resume {flags}"), &ours("{}")).exits(0);
    shard("--cases 10 --shard 0/2 --out a");
    shard("--cases 4 --shard 1/2 --out b");
    folder.run("merge a b --out all").complains(2, "b was run with --cases 4, and an earlier shard with --cases 10");
    // A record that does not say how many cases it was given still shows where it ends.
    folder.edit("b/diff.json", |record| drop(record.as_object_mut().unwrap().remove("budget")));
    folder.run("merge a b --out some").complains(0, "from number 6 to 9 are incomplete");
    shard("--cases 10 --shard 1/2 --out b");
    let merged = folder.run("merge a b --out all --json");
    assert_eq!(merged.stderr, "");
    assert_eq!(merged.json(0)["cases"], 10);
}

#[test]
fn a_checker_at_a_relative_path_is_found_again_from_the_saved_folder() {
    let folder = Folder::new().with("no.sh", "exit 1");
    let found = only_disagreement(folder.diff("pts --size 8 --json --shrink-time 0.1", "sh no.sh {}"));
    let again = shell_words::split(found["explanation"].as_str().unwrap().lines().last().unwrap()).unwrap();
    let saved = folder.path(found["counterexample"].as_str().unwrap());
    let text = folder.command("").args(&again[1..]).current_dir(saved).ran().exits(1).stdout;
    assert!(again.contains(&"--command".to_owned()) && text.contains("we accept, they reject"), "{text}");
    assert!(again.iter().any(|word| word.starts_with("sh ") && word.contains("/no.sh")), "{again:?}");
}

/// `tests/stored/diff-v1` is two shards as the first release of `diff` wrote them. It is never written again.
#[test]
fn a_stored_comparison_is_merged_resumed_and_known() {
    let script = r#""$GAINSAY" check --switch argument-has-domain-type "$1""#;
    let folder = tests_folder("stored/diff-v1").with("checker.sh", script);
    let merged = folder.run("merge shard-0 shard-1 --out all --json").json(1);
    assert_eq!([&merged["cases"], &merged["both_accept"], &merged["causes"][0]["cases"]], [12, 7, 5]);
    folder.run("report all").exits(0);
    assert!(folder.read("all/report.html").contains("we reject, they accept"));
    let run = |flags: &str| folder.diff(&format!("pts --size 10 --keep-going --json {flags}"), "sh checker.sh {}");
    assert_eq!(run("--cases 14 --shard 0/2 --out shard-0 --resume").json(1)["cases"], 7);
    assert_eq!(run("--known shard-1 --file shard-0/pts-diff-0e673bb4/counterexample.pts").json(3)["known"], 1);
}

/// The bounds are far below what a checker that hangs would take, and far above what is needed.
#[test]
fn shrinking_and_the_search_end_in_time_though_the_checker_hangs() {
    let clock = Instant::now();
    // The first program crashes the checker, and every later one hangs it.
    let folder = Folder::new().with("a.sh", "echo $$ >> ids; [ -e seen ] && exec sleep 600; : > seen; exit 101");
    let found = only_disagreement(folder.diff("mugda --json --jobs 1 --timeout 600 --shrink-time 0.2", "sh a.sh"));
    assert!(found["explanation"].as_str().unwrap().contains("Shrinking was cut short"), "{found}");
    let found =
        only_disagreement(folder.diff("cic --json --jobs 1 --size 80 --timeout 0.5 --shrink-time 0.6", "sh a.sh"));
    let explanation = found["explanation"].as_str().unwrap();
    assert!(found["theirs"] == "hang" && explanation.contains("Shrinking was cut short"), "{found}");
    folder.diff("pts --jobs 2 --timeout 600 --time 0.1", "sh a.sh").complains(3, "before the checker had answered");
    assert!(clock.elapsed() < Duration::from_secs(20));
    folder.is_left_clean();
}

/// This `lean` picks its release by the working folder, as elan does.
#[test]
fn the_version_of_a_prover_is_that_of_the_one_that_is_run() {
    let script = include_str!("inputs/lean.sh");
    let folder = Folder::new().with_program("lean", script).with("lean-toolchain", "mine");
    let folder = folder.with("a.cic", "dialect recursors def bad : Type = Prop");
    let json = folder.run("diff cic --with lean --prover ./lean --file a.cic --shrink-time 0.01 --json").json(1);
    assert_eq!(json["checker_version"], "Lean (version mine)");
    assert!(json["disagreements"][0]["explanation"].as_str().unwrap().contains("by mine"), "{json}");
}

/// This top level answers each `Locate`, and never ends the reduction `simpl`.
#[test]
fn a_hang_of_rocq_names_the_reduction_and_has_no_prompts() {
    let script = include_str!("inputs/rocq.sh");
    let folder = Folder::new().with_program("rocq", script);
    let folder = folder.with("a.cic", "data N : Set { z : N } def f : N → N = λ(n : N). n");
    let flags = "--prover ./rocq --file a.cic --timeout 1 --shrink-time 0.01 --json";
    let found = only_disagreement(folder.run(&format!("diff cic --with rocq {flags}")));
    let explanation = found["explanation"].as_str().unwrap();
    assert!(explanation.contains("the reduction `simpl` of `f`") && !explanation.contains("Rocq <"), "{explanation}");
}

#[test]
fn a_checker_dies_with_us_when_we_are_killed_outright() {
    let script = "sleep 600 & echo $$ $! > ids; kill -s KILL $PPID; wait";
    let folder = Folder::new().with("a.sh", script);
    assert_eq!(folder.diff_ends_by("pts --jobs 1 --timeout 600", "sh a.sh"), Some(9));
    // A process that is dead may wait long for someone to collect it.
    let is_zombie = |id| std::fs::read_to_string(format!("/proc/{id}/stat")).is_ok_and(|it| it.contains(") Z "));
    let (ids, clock) = (folder.read("ids"), Instant::now());
    while ids.split_whitespace().any(|id| signal("0", id) && !is_zombie(id)) {
        assert!(clock.elapsed() < Duration::from_secs(20), "one of {ids} is still there");
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[test]
fn a_number_past_a_limit_is_unknown_and_not_rejected() {
    let check = |text: &str| Folder::new().feed("check - --calculus cic", text);
    for text in [
        "dialect recursors def a : Sort 203 = Sort 202",
        "dialect recursors def a.{u} : Sort (u + 99999999999999999999999) = Prop",
        "dialect recursors def a : Prop = proj P 201 p",
        "dialect recursors data D 201 : Type {}",
        "def a : Type1002 = Type1001",
        "def a : Type99999999999999999999999 = Set",
        "termination_depth 1001",
        "def f : Set = fix f { f 1001 : Set = f }",
    ] {
        check(text).complains(3, "the highest number that is supported");
    }
    check("dialect recursors def a : Sort 200 = Sort 199").exits(0);
    check("def a : Type1000 = Type999").exits(0);
    check("dialect recursors def a : Prop = proj P 0 p").complains(1, "a number from 1");
}

#[test]
fn no_variable_in_a_file_for_rocq_is_a_constructor_of_its_prelude() {
    let emitted = faults().run("check --emit rocq prelude-names.cic").exits(0).stdout;
    assert!(emitted.contains("| both left1 right1 => left1"), "{emitted}");
}

#[test]
#[ignore = "needs Coq"]
fn rocq_compiles_the_file_that_diff_agrees_on() {
    let folder = faults();
    assert_eq!(folder.run("diff cic --with rocq --file prelude-names.cic --json").json(0)["both_accept"], 1);
    let emitted = folder.run("check --emit rocq prelude-names.cic").exits(0).stdout;
    let folder = folder.with("A.v", emitted);
    folder.tool("coqc", "A.v").ran().exits(0);
}

#[test]
#[ignore = "needs Lean 4.33.0"]
fn lean_is_accused_of_the_proof_of_false_that_it_accepts_and_of_no_other() {
    let run = |name: &str, status| {
        faults()
            .run(&format!("diff cic --with lean --file {name}.cic --timeout 60 --shrink-time 1 --json"))
            .json(status)
    };
    assert_eq!(run("stuck-sort", 1)["causes"][0]["kind"], "a closed term has an empty type");
    assert_eq!(run("harm-never-sent", 3)["explained_causes"], json!({ "stuck-on-proof": 1 }));
}

/// The findings give this command, so the generator must keep to it.
#[test]
#[ignore = "needs Agda 2.6.2.2 or 2.8.0"]
fn seed_6121_finds_the_loop_by_which_agda_proves_false() {
    let folder = Folder::new().with("A.agda", example("cic/findings/swapped-arguments.agda"));
    let command = "diff cic --with agda --seed 6121 --cases 9173 --shard 9172/9173 --timeout 60 --json";
    assert_eq!(folder.run(command).json(1)["causes"][0]["kind"], "a closed term diverges");
    folder.tool("agda", "--no-libraries A.agda").ran().exits(0);
}
