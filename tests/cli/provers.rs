//! `--emit` and `diff --with`.

use std::process::Command;

use serde_json::Value;

use super::{Folder, Running, example, in_repository, paths_in};

/// Names that a prover would take for a keyword, a sort, an operator, a numeral or one of the export's own.
const AWKWARD_MUGDA: &str = include_str!("inputs/awkward.ma");
const AWKWARD_PTS: &str = include_str!("inputs/awkward.pts");

#[test]
fn a_file_is_emitted_with_our_normal_forms() {
    let folder = Folder::new().with("a.ma", AWKWARD_MUGDA).with("a.pts", AWKWARD_PTS);
    insta::assert_snapshot!("agda", folder.run("check --emit agda a.ma").exits(0).stdout);
    insta::assert_snapshot!("rocq", folder.run("check --emit rocq a.pts").exits(0).stdout);
}

#[test]
fn a_rejected_file_is_emitted_whole_and_one_without_a_counterpart_is_not() {
    let folder = Folder::new()
        .with("wrong.ma", "data N : Set { z : N } let a : N = N let after : N = z")
        .with("streams.ma", example("mugda/streams.ma"))
        .with("star.pts", "system lambda_star def a = *")
        .with("broken.pts", "def a = (");
    let json = folder.run("check --emit agda wrong.ma --json").json(1);
    let emitted = json["emitted"].as_str().unwrap();
    assert!(json["verdict"] == "rejected" && emitted.contains("after = z") && !emitted.contains("refl"), "{json}");
    for (arguments, status, cause) in [
        ("agda streams.ma", 3, "streams.ma:4:14"),
        ("rocq star.pts", 3, "a rule that Coq lacks"),
        ("rocq broken.pts", 1, "error[parse]"),
        ("rocq wrong.ma", 2, "mugda cannot be exported to rocq"),
    ] {
        let ran = folder.run(&format!("check --emit {arguments}"));
        assert_eq!(ran.stdout, "");
        ran.complains(status, cause);
    }
}

#[test]
fn cic_is_emitted_with_its_normal_forms_or_with_what_goes_wrong() {
    for (prover, good, bad) in [("rocq", "fixpoints", "rocq-21839"), ("agda", "clauses", "agda-8694")] {
        let folder = Folder::new()
            .with("good.cic", example(&format!("cic/accepted/{good}.cic")))
            .with("bad.cic", example(&format!("cic/harmful/{bad}.cic")));
        let emitted = |file, status| folder.run(&format!("check --emit {prover} {file}")).exits(status).stdout;
        insta::assert_snapshot!(format!("cic-{prover}"), emitted("good.cic", 0) + "\n" + &emitted("bad.cic", 1));
        let other = if prover == "rocq" { "agda" } else { "rocq" };
        folder.run(&format!("check --emit {other} good.cic")).complains(3, "this format has no");
    }
}

/// Rocq's `fix` tactic counts the products that it sees, and reduces nothing to find more.
#[test]
fn a_fixpoint_whose_type_hides_its_products_has_no_file_for_rocq() {
    let text = "data N : Set { z : N } def f : N → N = fix f { f 1 : let T : Set = N → N in T = λ(n : N). n }";
    let folder = Folder::new().with("a.cic", text);
    folder.run("check a.cic").exits(0);
    folder.run("check --emit rocq a.cic").complains(3, "have to be reduced to products");
}

#[test]
fn a_syntax_tree_has_a_type_on_every_definition() {
    let cic = include_str!("inputs/clauses-and-fixpoint.cic");
    let folder = Folder::new().with("a.pts", "assume A : * def id = λx : A. x def bad = id id").with("a.cic", cic);
    let trees =
        [folder.run("check --emit json a.pts").exits(1).stdout, folder.run("check --emit json a.cic").exits(0).stdout];
    insta::assert_snapshot!("json", trees.concat());
    let lines = folder.run("gen cic --emit json --near-miss --count 5 --seed 1").exits(0).stdout;
    let harms: Vec<_> =
        lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()["harm"].is_string()).collect();
    assert_eq!(harms, [true; 5]);
}

#[test]
fn a_syntax_tree_of_mugda_has_the_types_that_its_text_leaves_out() {
    let text = include_str!("inputs/addition.ma");
    let json: Value =
        serde_json::from_str(&Folder::new().with("a.ma", text).run("check --emit json a.ma").exits(0).stdout).unwrap();
    let (clause, number) =
        (&json["declarations"][1]["functions"][0]["clauses"][1], serde_json::json!({ "global": "N" }));
    assert_eq!([&clause["patterns"][0]["arguments"][0]["type"], &clause["body"]["lambda"]], [&number; 2], "{json}");
    assert_eq!(json["normal_forms"]["one"]["apply"]["global"], "s", "{json}");
}

#[test]
fn a_missing_prover_is_named_with_what_to_install() {
    for (arguments, package) in
        [("mugda --with agda", "agda-bin"), ("pts --with rocq", "install coq"), ("cic --with lean", "`lean4`")]
    {
        Folder::new().command(&format!("diff {arguments}")).env("PATH", "").ran().complains(2, package);
    }
}

/// Neither silence, nor a syntax error, nor one answer to everything may pass for a verdict.
#[test]
#[cfg(unix)]
fn a_broken_installation_is_refused() {
    let always =
        |error| format!("while read line; do case $line in Locate*) printf '{error}\\n\\n%s' \"$line\";; esac; done");
    for (script, cause) in [
        ("exit 0".to_owned(), "good program, it gives no verdict (exit status: 0)"),
        (always("Error: Syntax error"), "good program, it gives no verdict (it says `Syntax error`)"),
        (always("Error: The term has type"), "good program, it rejects it"),
        (always("Error: No library"), "good program, it gives an error that we do not know"),
        (always(""), "bad program, it accepts it"),
    ] {
        let folder = Folder::new().with_program("mock", &script);
        folder.run("diff pts --with rocq --prover ./mock").complains(2, cause);
    }
}

/// Sentences may name a prover: a switch cites its bugs, and a comment says why. Code may not.
#[test]
fn no_code_outside_their_crate_names_a_prover() {
    let crates = paths_in(&in_repository(""));
    let mut paths: Vec<_> = crates.filter(|it| !it.ends_with("provers")).map(|it| it.join("src")).collect();
    paths.push(in_repository("src"));
    let mut files = 0;
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(paths_in(&path));
        } else if path.extension().is_some_and(|it| it == "rs") && !path.ends_with("switches.rs") {
            files += 1;
            let text = std::fs::read_to_string(&path).unwrap().to_lowercase();
            let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            let mut words = code.flat_map(|line| line.split(|it: char| !it.is_alphabetic()));
            assert_eq!(words.find(|word| ["agda", "rocq", "coq", "lean"].contains(word)), None, "{}", path.display());
        }
    }
    assert!(files > 100);
}

/// Runs `diff` against `prover`, which is a program and its flags.
fn diff_with(folder: &Folder, arguments: &str, prover: &str) -> Value {
    let ran = folder.command(&format!("diff {arguments} --timeout 60 --json --prover")).arg(prover).ran();
    serde_json::from_str(&ran.stdout).unwrap_or_else(|_| panic!("{}", ran.stderr))
}

#[test]
#[ignore = "needs Agda and Coq"]
fn a_smaller_subpattern_is_excused_unless_the_program_loops() {
    let harmless = include_str!("inputs/smaller-subpattern.ma");
    let looping = include_str!("inputs/looping-subpattern.ma");
    let folder = Folder::new().with("harmless.ma", harmless).with("looping.ma", looping);
    let json = diff_with(&folder, "mugda --with agda --file harmless.ma", "agda");
    assert_eq!(json["explained_causes"]["subpattern-is-smaller"], 1, "{json}");
    assert!(json["checker_version"].as_str().unwrap().starts_with("Agda version"));
    let json = diff_with(&folder, "mugda --with agda --file looping.ma", "agda --no-termination-check");
    assert_eq!(json["causes"][0]["evidence"], "harm", "{json}");
}

#[test]
#[ignore = "needs Agda and Coq"]
fn an_agda_without_one_of_its_checks_is_caught() {
    for (flag, class) in [("--no-termination-check", "termination"), ("--no-positivity-check", "positivity")] {
        let folder = Folder::new();
        let json = diff_with(&folder, "mugda --with agda --seed 1 --shrink-time 2", &format!("agda {flag}"));
        let program = json["disagreements"][0]["program"].as_str().unwrap_or_else(|| panic!("{json}"));
        assert_eq!(folder.feed("check - --calculus mugda --json", program).json(1)["class"], class);
    }
}

#[test]
#[ignore = "needs Agda and Coq"]
fn the_provers_agree_with_us() {
    for checker in ["mugda --with agda", "pts --with rocq"] {
        let json = Folder::new().run(&format!("diff {checker} --cases 300 --seed 1 --timeout 60 --json")).json(0);
        let at_least = |key: &str, count| assert!(json[key].as_u64().unwrap() >= count, "{key} in {json}");
        at_least("agreed", 210);
        at_least("both_accept", 90);
        at_least("both_reject", 90);
        at_least("normal_forms", 90);
    }
}

/// If a named cause were too wide, or the export too forgiving, these would go unseen.
#[test]
#[ignore = "needs Agda and Coq"]
fn the_provers_catch_our_checker_when_it_is_wrong() {
    for (checker, switch, theirs) in [
        ("mugda --with agda", "clauses-cover", "rejected"),
        ("mugda --with agda", "fields-are-small", "rejected"),
        ("mugda --with agda", "substitution-evaluates", "accepted"),
        ("pts --with rocq", "argument-has-domain-type", "rejected"),
        ("pts --with rocq", "weakening-shifts", "accepted"),
        ("pts --with rocq", "substitution-shifts", "different-normal-form"),
    ] {
        let flags = format!("--switch {switch} --cases 2000 --seed 1 --timeout 60 --shrink-time 1 --json");
        let json = Folder::new().run(&format!("diff {checker} {flags}")).json(1);
        assert_eq!(json["disagreements"][0]["theirs"], theirs, "{json}");
    }
}

#[test]
#[ignore = "needs Agda and Coq"]
fn each_named_cause_has_an_example_and_is_in_the_manual() {
    let manual = std::fs::read_to_string(in_repository("docs/provers/agda-and-rocq.md")).unwrap();
    for (calculus, prover) in [("mugda", "agda"), ("pts", "rocq")] {
        for path in paths_in(&in_repository(&format!("examples/{calculus}/{prover}"))) {
            let cause = path.file_stem().unwrap().to_str().unwrap();
            let folder = Folder::new().with("program", std::fs::read(&path).unwrap());
            let timeout = if cause.starts_with("unfolds") { 2 } else { 60 };
            let ran = folder.run(&format!("diff {calculus} --with {prover} --file program --timeout {timeout} --json"));
            let json: Value = serde_json::from_str(&ran.stdout).unwrap();
            let is_excused = json["explained_causes"] == serde_json::json!({ cause: 1 });
            // A bug is a finding if the program goes wrong, and a later Agda may be rid of it.
            let is_reported = json["disagreements"][0]["explanation"].as_str().is_some_and(|it| it.contains(cause));
            assert!(is_excused || (cause.starts_with("agda-bug") && (is_reported || ran.status == 0)), "{json}");
            assert!(manual.contains(&format!("`{cause}`")), "{cause}");
        }
    }
}

#[test]
#[ignore = "needs Agda and Coq"]
fn emitted_files_get_our_verdict_from_the_provers_own_commands() {
    for (calculus, prover, command, awkward) in
        [("mugda", "agda", &["agda", "--no-libraries"][..], AWKWARD_MUGDA), ("pts", "rocq", &["coqc"], AWKWARD_PTS)]
    {
        let folder = Folder::new();
        let accepts = |file: &str| {
            let (path, mut prover) = (folder.path(file), Command::new(command[0]));
            prover.args(&command[1..]).arg(path.file_name().unwrap()).current_dir(path.parent().unwrap());
            prover.output().unwrap().status.success()
        };
        let verdicts = |flags| {
            let files = folder.run(&format!("gen {calculus} --emit {prover} --count 4 --seed 1 {flags}")).exits(0);
            files.stdout.lines().map(accepts).collect::<Vec<_>>()
        };
        assert_eq!(verdicts("--out good"), [true; 4]);
        // The prover accepts some near misses, for the named causes.
        assert!(verdicts("--out bad --near-miss").contains(&false));
        let file = if prover == "agda" { "Awkward.agda" } else { "Awkward.v" };
        let emitted = folder.feed(&format!("check - --calculus {calculus} --emit {prover}"), awkward).exits(0).stdout;
        std::fs::write(folder.path(file), emitted).unwrap();
        assert!(accepts(file), "{file}");
    }
}

/// Each program under `examples/cic/harmful` is accepted by Debian's release, and is named after its report.
#[test]
#[ignore = "needs Agda 2.6.2.2 and Coq 8.16.1"]
fn known_bugs_can_be_written_in_cic_and_their_files_stand_alone() {
    for path in paths_in(&in_repository("examples/cic/harmful")) {
        let prover = &path.file_name().unwrap().to_str().unwrap()[..4];
        let folder = Folder::new().with("a.cic", std::fs::read(&path).unwrap());
        let json =
            folder.run(&format!("diff cic --with {prover} --file a.cic --timeout 60 --shrink-time 1 --json")).json(1);
        assert_eq!(json["causes"][0]["evidence"], "harm", "{json}");
        let file = folder.path(json["causes"][0]["prover_file"].as_str().unwrap());
        let text = std::fs::read_to_string(&file).unwrap();
        assert!(text.contains(json["checker_version"].as_str().unwrap()), "{text}");
        let proves_false = ["a closed term has an empty type", "an inductive value is a part of itself"];
        let kind = json["causes"][0]["kind"].as_str().unwrap();
        assert_eq!(text.replace('_', "-").contains("proof-of-false"), proves_false.contains(&kind));
        let command = text.lines().find_map(|line| line.split_once("Run: ")).unwrap().1.trim_end_matches(" *)");
        let (program, arguments) = command.split_once(' ').unwrap();
        folder.tool(program, arguments).current_dir(file.parent().unwrap()).ran().exits(0);
    }
}

#[test]
#[ignore = "needs Agda and Coq"]
fn a_prover_without_one_of_its_checks_accepts_a_harmful_program() {
    for (with, prover, class) in [
        ("rocq", "coqtop -unset 'Guard Checking'", "termination"),
        ("rocq", "coqtop -unset 'Positivity Checking'", "positivity"),
        ("rocq", "coqtop -unset 'Universe Checking'", "universe"),
        ("agda", "agda --no-termination-check", "termination"),
        ("agda", "agda --no-positivity-check", "positivity"),
        ("agda", "agda --type-in-type", "universe"),
    ] {
        let folder = Folder::new();
        // Without these, no bug of the release comes first.
        let plain = "--without overlap --without bare-fixpoint --without nested-call \
            --without computed-type --without let-field";
        let json =
            diff_with(&folder, &format!("cic --with {with} --seed 1 --cases 5000 --shrink-time 2 {plain}"), prover);
        assert_eq!(json["causes"][0]["evidence"], "harm", "{json}");
        let program = json["disagreements"][0]["program"].as_str().unwrap();
        assert_eq!(folder.feed("check - --calculus cic --json", program).json(1)["class"], class, "{json}");
    }
}

#[test]
#[ignore = "needs Agda 2.6.2.2 and Coq 8.16.1"]
fn the_search_finds_a_real_bug_in_each_prover() {
    for (flags, kind) in
        [("agda --seed 101", "a closed term has an empty type"), ("rocq --seed 203", "different normal forms")]
    {
        let json = Folder::new()
            .run(&format!("diff cic --with {flags} --cases 1000 --timeout 60 --shrink-time 5 --json"))
            .json(1);
        assert_eq!(json["causes"][0]["kind"], kind, "{json}");
        // Up to there it has agreed with us, on good programs and on harmful ones.
        assert!(json["agreed"].as_u64() >= Some(30) && json["normal_forms"].as_u64() >= Some(10), "{json}");
    }
}

/// Agda has no admissibility, and that is no excuse when a later declaration makes a loop of it.
#[test]
#[ignore = "needs Agda and Coq"]
fn no_difference_excuses_a_loop_in_a_later_declaration() {
    let folder = Folder::new().with("a.ma", example("mugda/findings/size-only-as-index.ma"));
    let json = diff_with(&folder, "mugda --with agda --file a.ma --shrink-time 0.1", "agda");
    assert_eq!(json["causes"][0]["evidence"], "harm", "{json}");
}
