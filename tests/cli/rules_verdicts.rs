//! The verdicts on the rules files of `tests/faults/rules`, each of which invites a wrong one.

use serde_json::{Value, json};

use crate::{Folder, each, tests_folder, with_faults};

/// The result of one claim on a few hundred cases. The command has to exit with `status`.
#[track_caller]
fn result(selectors: &str, status: i32) -> Value {
    with_faults().run(&format!("test {selectors} --seed 1 --jobs 1 --cases 300 --json")).json(status)["results"][0]
        .take()
}

#[test]
fn a_premise_is_tried_at_the_normal_form_of_an_inferred_type() {
    assert_eq!(result("side-condition.rules", 0)["status"], "held");
    let folder = with_faults().with("a.small", "box (true : same Bool)").with("b.small", "box Bool");
    folder.run("check --spec side-condition.rules a.small").exits(0);
    folder.run("check --spec side-condition.rules b.small").exits(1);
}

#[test]
fn a_conversion_whose_side_premise_fails_is_made_further_inside() {
    let json = with_faults().run("test no-regularity.rules --file no-regularity.noreg --seed 1 --json").json(0);
    assert!(json["results"][0]["status"] == "held" && json["results"][0]["stepped_share"] == 1.0, "{json}");
}

#[test]
fn subsumption_is_repeated_where_its_order_is_not_transitive() {
    assert_eq!(result("subsumption.rules", 0)["status"], "held");
    let folder = with_faults().with("up.sub", r"(\x : Real. x) zero").with("down.sub", "x : Real |- x : Nat");
    let derivation = folder.run("check --spec subsumption.rules up.sub --derivation").exits(0).stdout;
    assert_eq!(derivation.matches("(Sub)").count(), 2);
    folder.run("check --spec subsumption.rules down.sub").exits(1);
}

#[test]
fn a_claim_is_about_the_outer_reduction_and_says_so() {
    assert_eq!(result("layered.rules progress", 0)["about"], "`G |- e : T` and `e ~> e'`");
    for command in ["list layered.rules", "test layered.rules --seed 1 --cases 100"] {
        with_faults().run(command).shows(0, &["about `G |- e : T` and `e ~> e'`."]);
    }
}

#[test]
fn a_claim_is_about_the_typing_judgment_wherever_that_is_declared() {
    let found = result("first-judgment.rules preservation", 1);
    assert!(found["program"] == "test zero\n" && found["about"] == "`G |- e : T` and `e ~> e'`", "{found}");
}

#[test]
fn a_claim_with_an_unused_rule_is_inconclusive_until_the_file_says_that_it_is_meant() {
    let doubted = result("unused-rule.rules preservation", 3);
    assert_eq!(doubted["rules_unused"], json!(["Open", "BoxI"]));
    let folder = with_faults();
    let advice = ["No case used the rules Open, BoxI.", "`unused Open, BoxI`"];
    folder.run("test unused-rule.rules preservation --seed 1 --cases 300").shows(3, &advice);
    let meant = folder.read("unused-rule.rules") + "unused Open, BoxI\n";
    folder.with("meant.rules", meant).run("test meant.rules preservation --seed 1 --cases 300").exits(0);
}

#[test]
fn a_built_in_claim_is_inconclusive_until_its_rules_are_used() {
    let json = Folder::new().run("test trellys/progress --seed 1 --cases 30 --json").json(3);
    assert!(json["results"][0]["rules_unused"].as_array().unwrap().contains(&json!("T_IINJRNG")), "{json}");
}

#[test]
fn rules_whose_faults_show_only_as_undecided_cases_do_not_hold() {
    for command in [
        "audit pi-forall.rules --cases 100",
        "audit cumulative.rules --time 0.2",
        "test pi-forall.rules progress --cases 100",
    ] {
        let json = with_faults().run(&format!("{command} --seed 1 --json")).json(3);
        for result in each(&json, "results") {
            assert!(result["status"] == "inconclusive" && result["advice"][0].is_string(), "{result}");
        }
    }
}

#[test]
fn a_wrapped_premise_stays_with_its_rule() {
    assert_eq!(result("wrapped-premise.rules", 0)["status"], "held");
    let page = with_faults().run("typeset wrapped-premise.rules").exits(0).stdout;
    let premises = |rule: &str| page.lines().find(|line| line.contains(rule)).unwrap().matches("\\vdash").count() - 1;
    assert_eq!([premises("mathsf{If}"), premises("mathsf{App}")], [3, 2]);
}

#[test]
fn a_token_that_could_start_a_comment_is_a_token() {
    assert_eq!(result("percent.rules", 1)["program"], "0 + 0\n");
    let folder = with_faults().with("a.pct", "% A remainder.\n1 % true");
    folder.run("check --spec percent.rules a.pct").complains(1, "this premise does not hold");
    let json = folder.run("test percent-read-back.rules --seed 1 --json").json(1);
    folder.run(&format!("replay {}", json["results"][0]["counterexample"].as_str().unwrap())).exits(1);
}

#[test]
fn a_binder_without_bind_is_an_error_at_its_production() {
    let folder = with_faults();
    folder.run("test no-bind.rules substitution").complains(2, "no-bind.rules:10:5");
    let bound = folder.read("no-bind.rules").replace("  | \\x : T. e\n", "  | \\x : T. e   bind x in e\n");
    let page = folder.with("bound.rules", bound).run("typeset bound.rules").exits(0).stdout;
    assert!(page.contains("\\text{bind }{x}\\text{ in }{e}"), "{page}");
}

#[test]
fn dots_are_not_taken_for_a_token() {
    with_faults().run("list dots.rules").complains(2, "a list cannot be written with dots");
}

#[test]
fn the_size_is_kept_to_where_types_have_only_variables() {
    let held = result("huge-cases.rules", 0);
    assert!(held["median_nodes"].as_u64() < Some(60) && held["largest_nodes"].as_u64() < Some(1000), "{held}");
}

#[test]
fn gen_follows_the_rules_that_are_asked_for() {
    for (rules, has, lacks) in [("printed", "bad", "good"), ("repaired", "good", "bad")] {
        let shown = with_faults().run(&format!("gen printed-form.rules --rules {rules} --count 40 --seed 1")).exits(0);
        assert!(shown.stdout.contains(has) && !shown.stdout.contains(lacks), "{}", shown.stdout);
    }
}

#[test]
fn a_token_with_an_underscore_leaves_the_placeholder_alone() {
    let folder = with_faults();
    let lone = folder.read("bottom-token.rules").replace("_|_", "hole _");
    let folder = folder.with("lone.rules", lone);
    for file in ["bottom-token.rules", "lone.rules"] {
        folder.run(&format!("gen {file} --count 1 --seed 1")).shows(0, &[": _ @"]);
    }
}

#[test]
fn a_conversion_may_be_by_the_reduction_of_a_sort_inside() {
    let folder = with_faults();
    folder.run("list conversion-other-sort.rules").complains(2, "the file claims nothing");
    let file = folder.read("conversion-other-sort.rules") + "rejects P x == P 0\nclaims raw-confluence\n";
    let folder = folder.with("claiming.rules", &file).with("at-the-root.rules", file.replace(", everywhere", ""));
    folder.run("list claiming.rules").exits(0);
    folder.run("list at-the-root.rules").complains(2, "only if it holds `everywhere`");
}

#[test]
fn an_undecided_example_is_reported_and_the_file_loads() {
    with_faults().run("list undecided-example.rules").complains(0, "the example on line 71 is undecided");
}

#[test]
fn what_the_first_release_of_rules_files_saved_means_what_it_meant() {
    let folder = tests_folder("stored/v1-rules");
    for (saved, about) in [
        ("campaign/layered-progress-0040537c", "`G |- e : T` and `e --> e'`"),
        ("two-preservation-9e372809", "`|- e : T` and `e ~> e'`"),
        ("lists-substitution-dff7df3e", "`G |- e : T`"),
        ("pct-preservation-2e0beb99", "`|- e : T` and `e ~> e'`"),
    ] {
        assert_eq!(folder.run(&format!("replay {saved} --json")).json(1)["results"][0]["about"], about);
    }
    folder.run("list two-preservation-9e372809/calculus.rules").complains(2, "it is unclear whether");
    folder.run("report campaign").exits(0);
    let resumed = folder.run("test --out campaign --resume --json").json(1);
    assert_eq!(resumed["results"][0]["about"], "`G |- e : T` and `e --> e'`");
    folder.run(&format!("replay {}", resumed["results"][0]["counterexample"].as_str().unwrap())).exits(1);
}
