//! `report`, JUnit XML, derivations, and the terminal.

use std::io::Read;
use std::process::Stdio;

use crate::hard_files::numeral;
use crate::{Folder, example};

/// Text that would do something in HTML, SVG, XML, DOT or LaTeX if it were not escaped.
const HOSTILE: &str = r#"</pre></text><script>document.title='owned'</script> "q" \b \\ ]]> &amp; \input{x}"#;

/// A folder `run` with a campaign, a scoreboard, and [`HOSTILE`] text wherever a user can put some.
fn results_with_hostile_text() -> Folder {
    let folder = Folder::new();
    folder
        .run("test mugda/termination mugda/confluence --switch mutual-calls-recorded --seed 1 --cases 2000 --out run")
        .exits(1);
    folder.run("mutants pts/substitution-shifts pts/weakening-shifts --seed 1 --out run").exits(0);
    folder.edit("run/campaign.json", |campaign| {
        campaign["plan"]["specification"] = HOSTILE.into();
        let results = campaign["results"].as_array_mut().unwrap();
        let row =
            results.iter_mut().map(|it| &mut it["row"]).find(|row| row["heading"]["family"] == "termination").unwrap();
        ["source", "statement"].iter().for_each(|key| row["heading"][key] = HOSTILE.into());
        let failure = &mut row["report"]["failures"][0];
        ["program", "kind", "explanation"].iter().for_each(|key| failure[key] = format!("{HOSTILE}\u{1}").into());
        let quoted = HOSTILE.replace('\\', "\\\\").replace('"', "\\\"");
        failure["call_graph"] =
            format!("digraph calls {{ \"{quoted}\" -> g [label=\"{quoted}\"]; g -> g [label=\"[<]\"]; }}").into();
    });
    assert_eq!(folder.run("report run --junit run/junit.xml").exits(0).stdout.trim(), "run/report.html");
    folder
}

#[test]
fn a_users_text_stays_text_in_the_page_its_pictures_and_the_xml() {
    let folder = results_with_hostile_text();
    let page = folder.read("run/report.html");
    assert!(!page.contains("<script") && !page.contains('\u{1}') && !page.contains("src="), "{page}");
    for part in
        ["Theorems", "Findings", "Rules fired", "Premises failed", "Cases by nodes", "Cases by steps", "Mutants"]
    {
        assert!(page.contains(part), "no {part}");
    }
    let pictures: Vec<_> =
        page.match_indices("<svg").map(|(at, _)| &page[at..at + page[at..].find("</svg>").unwrap() + 6]).collect();
    let labels = |picture: &&str| {
        let picture = roxmltree::Document::parse(picture).unwrap();
        let texts = picture.descendants().filter(|node| node.has_tag_name("text"));
        texts.filter_map(|it| it.text().map(str::to_owned)).collect()
    };
    let [hostile, found]: [Vec<String>; 2] = pictures.iter().map(labels).collect::<Vec<_>>().try_into().unwrap();
    assert_eq!(hostile.iter().filter(|label| *label == HOSTILE).count(), 2, "{hostile:?}");
    assert!(found.iter().any(|label| label.starts_with("! [")), "{found:?}");

    let xml = folder.read("run/junit.xml");
    let xml = roxmltree::Document::parse(&xml).unwrap();
    let counts = ["tests", "failures", "errors"].map(|name| xml.root_element().attribute(name));
    assert_eq!(counts, ["2", "1", "0"].map(Some));
    let failure = xml.descendants().find(|node| node.has_tag_name("failure")).unwrap();
    assert!(failure.attribute("message").unwrap().starts_with(HOSTILE) && failure.text().unwrap().contains(HOSTILE));
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_fits_a_wide_and_a_narrow_window_and_runs_nothing() {
    let probe = include_str!("inputs/probe.html");
    let folder = results_with_hostile_text().with("probe.html", probe);
    let is_root = folder.tool("id", "-u").output().is_ok_and(|id| id.stdout == b"0\n");
    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
        --disable-component-update --disable-sync --allow-file-access-from-files --dump-dom";
    let mut chromium = folder.tool("chromium", flags);
    chromium.args(is_root.then_some("--no-sandbox"));
    chromium.arg(format!("--user-data-dir={}", folder.path("profile").display()));
    let shown = chromium.arg(format!("file://{}", folder.path("probe.html").display())).output().unwrap();
    let sound = r#"{"title":"Gainsay report","scripts":0,"overflows":false,"pictures":2,"cut":0,"dangling":0}"#;
    assert!(String::from_utf8_lossy(&shown.stdout).contains(&format!("{sound} {sound}")), "{shown:?}");
}

#[test]
fn a_folder_of_failures_alone_has_a_report_and_an_empty_one_has_none() {
    let folder = Folder::new().with("empty/file", "");
    let found = folder.run("test mugda/termination --switch calls-in-let --seed 1 --json").json(1);
    let dot = format!("{}/call-graph.dot", found["results"][0]["counterexample"].as_str().unwrap());
    for graph in ["digraph { a -> ", "digraph { }", "digraph { a [shape=record, label=\"{|<\"]; a:x -> a:y }"] {
        std::fs::write(folder.path(&dot), graph).unwrap();
        folder.run("report gainsay-failures --out page.html").exits(0);
        assert!(folder.read("page.html").contains("which in turn needs its own value"));
    }
    folder.run("report empty").complains(2, "holds no results");
    folder.run("report missing").complains(2, "cannot read missing");
}

#[test]
fn a_suspect_is_shown_and_changes_no_verdict() {
    let folder = Folder::new();
    folder.run("test pts/termination --seed 1 --cases 200 --out run").exits(0);
    let suspects = serde_json::json!([{ "program": "eval a<b", "nodes": 3, "reason": "fuel", "place": [0, 0] }]);
    folder.edit("run/campaign.json", |campaign| campaign["results"][0]["row"]["report"]["suspects"] = suspects);
    folder.run("report run").exits(0);
    let page = folder.read("run/report.html");
    assert!(page.contains("Suspects") && page.contains("eval a&lt;b"), "{page}");
    folder.run("merge run --out merged").shows(0, &["pts/normalisation has a suspect: fuel"]);
    assert_eq!(folder.run("merge run --out again --json").json(0)["results"][0]["suspect"]["nodes"], 3);
}

#[test]
fn what_was_never_generated_is_shown() {
    let folder = Folder::new();
    let verbose = folder.run("test trellys/progress --seed 1 --cases 30 --verbose --out other").exits(3).stdout;
    folder.run("report other").exits(0);
    let gap = verbose.lines().find(|line| line.contains(" in part ")).unwrap().trim();
    assert!(folder.read("other/report.html").contains(&format!("<li>{gap}</li>")), "{gap}");
}

#[test]
fn junit_never_shows_an_inconclusive_property_as_a_pass() {
    let folder = Folder::new().with("open.cocmu", "assume A : * eval A");
    folder.run("test coc-mu/progress --file open.cocmu --junit out.xml").exits(3);
    assert!(folder.read("out.xml").contains("<error type=\"inconclusive\""));
}

#[test]
fn a_derivation_is_shown_as_text_or_latex() {
    let folder = Folder::new()
        .with("id.pts", "def id = λA : *. λx : A. x")
        .with("bad.pts", "assume A : *\nassume f : A → A\ndef bad = f A")
        .with("odd.ma", "let f_1' : (Size -> Set) -> Set = \\g_2' -> g_2' ($ #)");
    let shown = |arguments, status| folder.run(arguments).exits(status).stdout;
    let all =
        [("check --derivation id.pts", 0), ("check bad.pts --derivation", 1), ("check odd.ma --derivation latex", 0)];
    insta::assert_snapshot!(all.map(|(arguments, status)| shown(arguments, status)).join("\n"));
    assert!(folder.run("check id.pts --derivation --json").json(0)["derivation"].as_str().unwrap().contains('⊢'));
}

#[test]
fn every_calculus_gives_a_derivation_with_named_rules() {
    for calculus in Folder::new().run("list --json").json(0)["calculi"].as_array().unwrap() {
        let (folder, calculus) = (Folder::new(), calculus.as_str().unwrap());
        let program = folder.run(&format!("gen {calculus} --seed 1")).exits(0).stdout;
        let derivation = folder.feed(&format!("check - --calculus {calculus} --derivation"), &program).exits(0).stdout;
        let named = derivation.lines().filter(|line| line.contains('⊢') && line.ends_with(')')).count();
        assert!(named > 5 && derivation.lines().any(|line| line.starts_with("    ")), "{calculus}: {derivation}");
    }
}

#[test]
fn a_derivation_past_its_limit_is_refused() {
    let numeral = format!("assume A : *\nassume s : A → A\nassume z : A\ndef n = {}", numeral(10_000));
    Folder::new().with("deep.pts", numeral).run("check deep.pts --derivation").complains(3, "16 MiB");
}

#[test]
fn colour_is_for_terminals_unless_no_color_is_set() {
    let folder = Folder::new().with("a.pts", example("pts/church.pts"));
    let is_coloured = |variables: &[&str]| {
        let mut command = folder.command("test pts/diamond --cases 5");
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE").envs(variables.iter().map(|name| (name, "1")));
        let ran = command.output().unwrap();
        assert_eq!(ran.stderr, b"", "progress shows on a pipe");
        ran.stdout.contains(&0x1b)
    };
    assert_eq!([&[][..], &["CLICOLOR_FORCE"], &["CLICOLOR_FORCE", "NO_COLOR"]].map(is_coloured), [false, true, false]);
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let folder = Folder::new();
    let mut child = folder.command("gen pts --count 1000000000 --seed 1");
    let mut child = child.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr), (Some(0), Vec::new()));
}

#[test]
fn completions_know_the_commands_flags_and_names() {
    for shell in ["bash", "zsh", "fish"] {
        let words = ["merge", "keep-going", "guided", "mugda/calls-in-let"];
        Folder::new().run(&format!("completions {shell}")).shows(0, &words);
    }
}
