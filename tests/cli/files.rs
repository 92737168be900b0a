//! `check`, `eval` and `gen`.

use serde_json::json;

use crate::{Folder, Running, example, has, has_keys};

const NAT: &str = "data Nat : Set { zero : Nat; succ : Nat -> Nat }\n";

#[test]
fn check_gives_a_verdict_and_locates_a_rejection() {
    let folder = Folder::new().with("good.ma", NAT).with("bad.MA", format!("{NAT}let one : Nat = succ Nat"));
    assert_eq!(folder.run("check good.ma").exits(0).stdout, "good.ma: accepted\n");
    assert_eq!(folder.feed("check - --calculus mugda --json", NAT).json(0)["verdict"], "accepted");
    let rejection = folder.run("check bad.MA --json").json(1);
    has_keys(&rejection, "rule message");
    has(&rejection, json!({ "verdict": "rejected", "class": "type", "line": 2, "column": 22 }));
    folder.run("check bad.MA").complains(1, " --> bad.MA:2:22\n");
}

#[test]
fn malformed_text_is_a_located_error_in_every_calculus() {
    for extension in ["trellys", "ma", "pts", "cocmu", "ced", "ncc"] {
        for text in [&b"\n\n  )"[..], b"\n\n  \xff\x00"] {
            let name = format!("bad.{extension}");
            let rejection = Folder::new().with(&name, text).run(&format!("check {name} --json")).json(1);
            has(&rejection, json!({ "file": name, "class": "parse", "line": 3, "column": 3 }));
        }
    }
}

#[test]
fn past_a_limit_the_verdict_is_unknown() {
    let folder =
        Folder::new().with("deep.pts", format!("eval {}", "(".repeat(100_000))).with("large.ma", vec![b' '; 17 << 20]);
    has(&folder.run("check deep.pts --json").json(3), json!({ "verdict": "unknown", "rule": "nesting" }));
    folder.run("check large.ma").complains(3, "the limit on file size");
}

#[test]
fn eval_reports_each_outcome_with_its_own_status() {
    let folder = Folder::new().with("data.cocmu", example("coc-mu/data.cocmu")).with("loop.cocmu", "eval loop = μx. x");
    assert_eq!(folder.run("eval data.cocmu").exits(0).stdout, "three = suc (suc (suc zero))\ntwo = suc (suc zero)\n");
    let first = |arguments, status| folder.run(arguments).json(status)["results"][0].clone();
    let three = json!({ "name": "three", "outcome": "value", "value": "suc (suc (suc zero))", "trace": [] });
    assert_eq!(first("eval data.cocmu --json", 0), three);
    assert_eq!(first("eval data.cocmu --json --fuel 2", 3)["outcome"], "out-of-fuel");
    assert_eq!(first("eval loop.cocmu --json", 1)["outcome"], "diverges");
    assert_eq!(
        folder.run("eval loop.cocmu --trace").exits(1).stdout,
        "  μx. x\n  → (R-Mu) μx. x\nloop diverges: μx. x\n"
    );
}

#[test]
fn gen_writes_programs_that_check_and_near_misses_that_do_not() {
    for calculus in ["trellys", "mugda", "pts", "coc-mu", "cedilleum", "caledon", "cic"] {
        let folder = Folder::new();
        for (flag, status) in [("--out good", 0), ("--out bad --near-miss", 1)] {
            let paths = folder.run(&format!("gen {calculus} --count 5 --seed 1 {flag}")).exits(0).stdout;
            assert_eq!(paths.lines().count(), 5);
            paths.lines().for_each(|path| drop(folder.run(&format!("check {path}")).exits(status)));
        }
        let printed = folder.run(&format!("gen {calculus} --seed 1 --size 0")).exits(0).stdout;
        folder.feed(&format!("check - --calculus {calculus}"), &printed).exits(0);
    }
}

#[test]
fn a_specification_serves_every_command() {
    let folder = Folder::new()
        .with("hol.spec", example("pts/hol.spec"))
        .with("bad.spec", "sorts *\naxioms * : □")
        .with("kind.pts", "def kind : △ = □\ndef family = * → □")
        .with("nat.ma", NAT);
    let rejection = folder.run("check kind.pts --spec hol.spec --json").json(1);
    has(&rejection, json!({ "file": "kind.pts", "line": 2, "message": "the system has no rule (□, △)" }));
    folder.run("gen pts --spec hol.spec").shows(0, &["\nsorts * □ △\n"]);
    folder.run("test --spec hol.spec --cases 100 --seed 1").exits(0);
    let refuted =
        folder.run("test subject-reduction --spec hol.spec --switch substitution-shifts --seed 1 --json").json(1);
    folder.run(&format!("replay {}", refuted["results"][0]["counterexample"].as_str().unwrap())).exits(1);
    folder.run("test --spec bad.spec").complains(2, " --> bad.spec:2:12\n");
    folder.run("check nat.ma --spec hol.spec").complains(2, "--spec is for pts, not mugda");
}

#[test]
fn imports_are_found_and_their_faults_are_placed_in_the_right_file() {
    let folder = Folder::new()
        .with("lib/nat.ced", example("cedilleum/nat.ced"))
        .with("lib/vec.ced", example("cedilleum/vec.ced"))
        .with("both.ced", "module Both .\nimport vec .\nimport nat .\nn = add length length .")
        .with("a.ced", "module A .\nimport b .")
        .with("b.ced", "module B .\n\nimport a .")
        .with("broken.ced", "module Broken .\n\n\nf = g .")
        .with("user.ced", "module User .\nimport broken .");
    assert_eq!(folder.run("eval both.ced --include lib").exits(0).stdout, "n = suc (suc zero)\n");
    for (file, place, message) in [
        ("both.ced", json!(["both.ced", 2]), "cannot find `vec.ced`"),
        ("a.ced", json!(["./b.ced", 3]), "the imports form a cycle: a.ced → b.ced → a.ced"),
        ("user.ced", json!(["./broken.ced", 4]), "`g` is not in scope"),
    ] {
        let rejection = folder.run(&format!("check {file} --json")).json(1);
        assert_eq!((json!([rejection["file"], rejection["line"]]), &rejection["message"]), (place, &json!(message)));
    }
}

#[test]
fn a_caledon_program_includes_a_file_once_and_uses_the_terminal() {
    let folder = Folder::new()
        .with("lib/base.ncc", example("caledon/base.ncc"))
        .with("lib/echo.ncc", example("caledon/echo.ncc"))
        .with("main.ncc", "#include \"lib/echo.ncc\"\n#include <lib/base.ncc>\nquery dot = putChar '.'");
    let printed = folder.feed("eval main.ncc", "world\r\n").exits(0).stdout;
    assert!(printed.starts_with("hello, world\n.\nmain = lineRead \"world\""), "{printed}");
    assert_eq!(folder.feed("eval main.ncc --json", "world").json(0)["output"], "hello, world\n.");
    assert_eq!(folder.run("eval main.ncc --json").json(1)["results"][0]["outcome"], "stuck");
}

fn call_graph_of_a_loop() -> Folder {
    let folder = Folder::new()
        .with("loop.ma", format!("{NAT}fun f' : Nat -> Nat {{ f' zero = zero; f' (succ n) = f' (succ n) }}"));
    assert_eq!(folder.run("check loop.ma --dot calls.dot --json").json(1)["class"], "termination");
    folder
}

#[test]
fn a_rejected_program_still_gets_its_call_graph() {
    insta::assert_snapshot!(call_graph_of_a_loop().read("calls.dot"));
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_the_call_graph() {
    let drawn = call_graph_of_a_loop().tool("dot", "-Tsvg calls.dot").ran();
    assert_eq!(drawn.stderr, "");
    assert!(drawn.stdout.contains("≤"));
}
