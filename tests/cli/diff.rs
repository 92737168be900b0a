//! `gainsay diff --command`, with good checkers, wrong ones and ones that misbehave.

use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use serde_json::Value;

use super::{Folder, GAINSAY, Ran, Running, each, example, has_keys, paths_in, tests_folder};

impl Folder {
    pub(super) fn diff_command(&self, arguments: &str, checker: &str) -> Command {
        let mut command = self.command(&format!("diff {arguments} --seed 1 --command"));
        command.arg(checker).env("TMPDIR", self.path("it's a temp"));
        std::fs::create_dir_all(self.path("it's a temp")).unwrap();
        command
    }

    pub(super) fn diff(&self, arguments: &str, checker: &str) -> Ran {
        self.diff_command(arguments, checker).ran()
    }

    /// The signal that ends the comparison, if one does.
    pub(super) fn diff_ends_by(&self, arguments: &str, checker: &str) -> Option<i32> {
        self.diff_command(arguments, checker).output().unwrap().status.signal()
    }

    /// Every process that wrote its id into `ids` is gone, and so is every temporary file.
    #[track_caller]
    pub(super) fn is_left_clean(&self) {
        let ids = self.read("ids");
        assert!(!ids.trim().is_empty());
        for id in ids.split_whitespace() {
            assert!(!signal("0", id), "process {id} is still there");
        }
        assert_eq!(std::fs::read_dir(self.path("it's a temp")).unwrap().count(), 0);
    }
}

pub(super) fn signal(name: &str, id: &str) -> bool {
    let mut kill = Command::new("sh");
    kill.args(["-c", "kill -s $0 $1", name, id]).stderr(Stdio::null()).status().unwrap().success()
}

pub(super) fn ours(flags: &str) -> String {
    format!("'{GAINSAY}' check {flags}")
}

#[track_caller]
pub(super) fn only_disagreement(ran: Ran) -> Value {
    let json = ran.json(1);
    let [disagreement] = each(&json, "disagreements") else { panic!("{json}") };
    disagreement.clone()
}

#[test]
fn a_checker_agrees_with_itself_on_both_verdicts_whatever_the_jobs() {
    let run = |jobs, checker: &str| {
        let mut json = Folder::new().diff(&format!("trellys --cases 30 --json --jobs {jobs}"), checker).json(0);
        json["seconds"].take();
        json["checker"].take();
        json
    };
    let json = run(1, &ours("{}"));
    has_keys(&json, "cases agreed declined disagreements");
    assert!(json["cases"] == 30 && json["agreed"] == 30, "{json}");
    assert!(json["both_accept"].as_u64() >= Some(10) && json["both_reject"].as_u64() >= Some(10), "{json}");
    assert_eq!(json, run(3, &ours("--calculus trellys -")));
}

/// Gives the folder of the disagreement, which must be small and must be one.
#[track_caller]
fn finds(folder: &Folder, switch: &str, programs: &str, most_nodes: u64) -> String {
    let (calculus, _) = switch.split_once('/').unwrap();
    let checker = ours(&format!("--switch {switch} {{}}"));
    let found = only_disagreement(folder.diff(&format!("{calculus} {programs} --jobs 1 --json"), &checker));
    assert!(found["counterexample_nodes"].as_u64().unwrap() <= most_nodes, "{switch}: {found}");
    let program = found["program"].as_str().unwrap();
    let verdict = |flags: &str| folder.feed(&format!("check - --json --calculus {calculus} {flags}"), program).stdout;
    assert!(verdict("").contains(found["ours"].as_str().unwrap()), "{found}");
    assert!(verdict(&format!("--switch {switch}")).contains(found["theirs"].as_str().unwrap()), "{found}");
    assert_ne!(found["ours"], found["theirs"]);
    found["counterexample"].as_str().unwrap().to_owned()
}

#[test]
fn a_wrong_checker_is_caught_and_the_disagreement_can_be_run_again() {
    let folder = Folder::new();
    let saved = finds(&folder, "pts/argument-has-domain-type", "--cases 5000", 12);
    let file = format!("{saved}/counterexample.pts");
    folder.run(&format!("replay {saved}")).complains(2, &format!("gainsay diff pts --file {file}"));
    let wrong = ours("--switch argument-has-domain-type {}");
    let text = folder.diff(&format!("pts --file {file}"), &wrong).exits(1).stdout;
    assert!(text.contains("we reject, they accept") && text.contains("To compare again"), "{text}");
    folder.diff(&format!("pts --file {file}"), &ours("{}")).exits(0);
}

/// Each file is named after the switch that its checker has off. `cargo bench --bench provers` searches for them anew.
#[test]
fn many_wrong_checkers_are_caught() {
    let folder = tests_folder("faults/checkers");
    let mut caught = 0;
    for calculus in ["pts", "mugda", "trellys"] {
        for path in paths_in(&folder.path(calculus)) {
            let [file, switch] =
                [path.file_name(), path.file_stem()].map(|it| format!("{calculus}/{}", it.unwrap().display()));
            finds(&folder, &switch, &format!("--file {file} --shrink-time 0.01"), 40);
            caught += 1;
        }
    }
    assert_eq!(caught, 12);
}

#[test]
fn patterns_read_the_verdict_of_a_checker_that_only_prints() {
    let folder = Folder::new().with("prints.sh", r#""$GAINSAY" check "$1"; exit 0"#);
    for patterns in ["--accept-if accepted$", "--reject-if ^error", "--accept-if accepted --reject-if rejected"] {
        let json = folder.diff(&format!("pts --cases 6 --json {patterns}"), "sh prints.sh {}").json(0);
        assert!(json["agreed"] == 6 && json["both_reject"] != 0, "{json}");
    }
    let json = folder.diff("pts --cases 6 --json --accept-if yes --reject-if nope", "sh prints.sh {}").json(3);
    assert_eq!(json["declined_causes"]["neither pattern matches"], 6);
}

#[test]
fn a_checker_that_declines_is_inconclusive() {
    Folder::new().diff("pts --cases 4", "sh -c 'echo unknown flag; exit 2'").complains(3, "    unknown flag");
}

#[test]
fn the_command_goes_to_no_shell() {
    let folder = Folder::new();
    folder
        .diff("pts --cases 1", "true {} ; touch a $(touch b) > c")
        .complains(3, "no program that both checkers reject");
    assert!(["a", "b", "c"].iter().all(|name| !folder.path(name).exists()));
}

#[test]
fn a_checker_that_misbehaves_is_reported_and_leaves_nothing_behind() {
    for (script, timeout, theirs, cause) in [
        ("wait", "0.5", "hang", "did not end within 0.5 s"),
        ("exec >&- 2>&-; wait", "0.5", "hang", "did not end within 0.5 s"),
        ("kill -s SEGV $$", "60", "crash", "SIGSEGV"),
        (
            "printf 'panicked \\033[2J\\377'; exit 101",
            "60",
            "crash",
            "101). It prints:\n    panicked \u{fffd}[2J\u{fffd}",
        ),
        ("yes", "60", "flood", "more than 1 MiB"),
        ("yes >&2", "60", "flood", "more than 1 MiB"),
    ] {
        let folder = Folder::new().with("bad.sh", format!("trap '' TERM; sleep 600 & echo $$ $! >> ids; {script}"));
        let flags = format!("pts --json --jobs 2 --timeout {timeout} --shrink-time 0.3");
        let found = only_disagreement(folder.diff(&flags, "sh bad.sh {}"));
        assert!(found["theirs"] == theirs && found["explanation"].as_str().unwrap().contains(cause), "{found}");
        folder.is_left_clean();
    }
}

#[test]
fn a_crash_is_shrunk_to_what_causes_it() {
    let folder = Folder::new().with("bad.sh", r#"grep -q mutual "$1" && exit 101; exit 2"#);
    let found = only_disagreement(folder.diff("mugda --json --jobs 1", "sh bad.sh {}"));
    let program = found["program"].as_str().unwrap();
    assert!(program.contains("mutual") && found["counterexample_nodes"].as_u64() <= Some(12), "{found}");
}

#[test]
#[cfg(target_os = "linux")]
fn a_process_that_leaves_its_group_is_killed_too() {
    let script = "mkfifo left; setsid sh -c 'echo $$ >> ids; echo > left; exec sleep 600' & cat left";
    let folder = Folder::new().with("daemon.sh", script);
    folder.diff("pts --cases 1", "sh daemon.sh {}").exits(3);
    folder.is_left_clean();
}

fn ignores_hangups() -> bool {
    Command::new("sh").args(["-c", "kill -s HUP $$"]).status().unwrap().success()
}

#[test]
fn an_interrupt_kills_the_checker() {
    // A child inherits an ignored hangup, as under `nohup`, and does not inherit a handler.
    let is_fatal = std::sync::Arc::new((!ignores_hangups()).into());
    signal_hook::flag::register_conditional_default(signal_hook::consts::SIGHUP, is_fatal).unwrap();
    for (name, number) in [("HUP", 1), ("INT", 2), ("TERM", 15)] {
        let script = format!("sleep 600 & echo $$ $! >> ids; kill -s {name} $PPID; wait");
        let folder = Folder::new().with("slow.sh", script);
        assert_eq!(folder.diff_ends_by("pts --jobs 1 --timeout 600", "sh slow.sh {}"), Some(number));
        folder.is_left_clean();
    }
}

#[test]
fn a_hangup_is_ignored_under_nohup() {
    let folder = Folder::new().with("hangs-up.sh", "kill -s HUP $PPID");
    folder
        .tool("nohup", "")
        .args([GAINSAY, "diff", "pts", "--cases", "1", "--command", "sh hangs-up.sh"])
        .ran()
        .exits(3);
}

#[test]
fn a_rejection_counts_though_the_checker_then_hangs() {
    let folder = Folder::new().with("loops.sh", "echo does not terminate; sleep 600").with("a.pts", "def a = * *");
    let json = folder.diff("pts --file a.pts --json --reject-if terminate$ --timeout 600", "sh loops.sh").json(0);
    assert_eq!(json["both_reject"], 1);
}

/// The checker kills us outright once a disagreement is on the disk, long before the search would end.
#[test]
fn a_disagreement_is_saved_before_the_search_goes_on() {
    let folder = Folder::new().with("kills.sh", "ls out/*/cause.json && kill -s KILL $PPID; exit 1");
    assert_eq!(folder.diff_ends_by("pts --jobs 1 --keep-going --out out", "sh kills.sh"), Some(9));
    assert_eq!(gainsay::engine::SavedFailure::folders_in(&folder.path("out")).unwrap().len(), 1);
}

#[test]
fn an_interrupt_while_shrinking_keeps_the_disagreement_and_asks_no_more() {
    let folder = Folder::new().with("a.sh", "echo >> runs; [ $(wc -l < runs) -eq 2 ] && kill -s INT $PPID; exit 1");
    let signal = folder.diff_ends_by("mugda --jobs 1 --size 100 --out out", "sh a.sh");
    assert_eq!((signal, folder.read("runs").lines().count()), (Some(2), 2));
    assert_eq!(gainsay::engine::SavedFailure::folders_in(&folder.path("out")).unwrap().len(), 1);
}

#[test]
fn disagreements_are_grouped_by_cause_and_known_ones_are_passed_over() {
    let (folder, wrong) = (Folder::new(), ours("--switch argument-has-domain-type --switch product-has-rule {}"));
    let json = folder.diff("pts --size 20 --cases 90 --keep-going --json --out first", &wrong).json(1);
    let causes = each(&json, "causes");
    let cases: u64 = causes.iter().map(|cause| cause["cases"].as_u64().unwrap()).sum();
    assert!(causes.len() == 2 && cases > 2 && json["agreed"] == 90 - cases, "{json}");
    has_keys(&causes[0], "evidence cases counterexample prover_file");
    let json = folder.diff("pts --size 20 --cases 90 --json --known first", &wrong).json(0);
    assert_eq!(json["known"], cases);
}

#[test]
fn shards_and_a_resumed_run_add_up_to_one_run() {
    let (folder, wrong) = (Folder::new(), ours("--switch argument-has-domain-type {}"));
    let counts = |json: Value| {
        let causes: Vec<_> = each(&json, "causes").iter().map(|cause| cause["cases"].clone()).collect();
        (causes, ["cases", "both_accept", "both_reject"].map(|key| json[key].clone()))
    };
    let run = |flags: &str| folder.diff(&format!("pts --keep-going --json --size 10 {flags}"), &wrong);
    let whole = counts(run("--cases 12").json(1));
    run("--cases 5 --out resumed");
    assert_eq!(counts(run("--cases 12 --out resumed --resume").json(1)), whole);
    run("--cases 12 --out resumed --resume --switch weakening-shifts").complains(2, "holds another comparison");
    run("--cases 12 --out resumed --resume --reject-if error").complains(2, "its --reject-if is none, not `error`");
    run("--cases 12 --out resumed --resume --timeout 5").complains(2, "its --timeout is `10`, not `5`");
    run("--cases 12 --out a --shard 0/2");
    run("--cases 12 --out b --shard 1/2");
    folder.run("merge a --out all").complains(2, "shard 1/2 is missing");
    let merged = folder.run("merge a b --out all --json").json(1);
    let saved = merged["causes"][0]["counterexample"].as_str().unwrap();
    assert!(saved.starts_with("all/") && folder.path(saved).join("cause.json").is_file(), "{saved}");
    assert_eq!(counts(merged), whole);
    folder.run("report all --junit all.xml").exits(0);
    let page = folder.read("all/report.html");
    assert!(page.contains("cases: 12") && page.contains("we reject, they accept"), "{page}");
    let xml = folder.read("all.xml");
    assert!(roxmltree::Document::parse(&xml).unwrap().descendants().any(|node| node.has_tag_name("failure")), "{xml}");
}

#[test]
#[ignore = "needs Python 3.10"]
fn the_example_adapter_declines_nothing_and_a_bug_in_its_checker_is_found() {
    let (adapter, checker) = (example("adapter/adapter.py"), example("adapter/checker.py"));
    assert!(adapter.iter().filter(|byte| **byte == b'\n').count() <= 40);
    let folder = Folder::new().with("adapter.py", adapter).with("checker.py", checker);
    let json = folder.diff("pts --emit json --cases 60 --timeout 60 --json", "python3 adapter.py").json(0);
    assert!(
        json["agreed"] == 60 && json["both_reject"].as_u64() >= Some(20) && json["normal_forms"].as_u64() >= Some(20),
        "{json}"
    );
    let flags = "pts --emit json --timeout 60 --shrink-time 300 --json";
    let found = only_disagreement(folder.diff(flags, "python3 adapter.py --careless"));
    assert!(found["theirs"] == "accepted" && found["counterexample_nodes"].as_u64() <= Some(30), "{found}");
}

#[test]
fn a_checker_of_syntax_trees_may_print_its_normal_forms() {
    let folder = Folder::new()
        .with("a.pts", "assume A : * assume a : A assume b : A def c = (λx : A. x) a")
        .with("prints.sh", r#"printf '{"name": "c", "normal_form": {"var": "%s"}}' "$1""#);
    assert_eq!(folder.diff("pts --emit json --file a.pts --json", "sh prints.sh a").json(0)["normal_forms"], 1);
    let json = folder.diff("pts --emit json --file a.pts --json", "sh prints.sh b").json(1);
    assert_eq!(json["disagreements"][0]["theirs"], "different-normal-form");
    assert!(folder.read(json["causes"][0]["prover_file"].as_str().unwrap()).contains(r#""define":"c""#));
}

#[test]
fn wrong_usage_names_the_cause() {
    let folder = Folder::new().with("data", "").with("a.pts", "def a = λx : *. x");
    for (arguments, checker, cause) in [
        ("pts", "no-such-checker {}", "cannot run no-such-checker: No such file"),
        ("pts", "./data {}", "cannot run ./data: Permission denied"),
        ("pts", " ", "must start with a program"),
        ("pts", "check 'unclosed", "missing closing quote"),
        ("pts --accept-if (", "true", "--accept-if"),
        ("pts --with rocq", "true", "cannot be used with"),
        ("pts --file missing.pts", "true", "cannot read missing.pts"),
        ("pts --out data", "false", "cannot create data"),
        ("pts --out data --file a.pts", "false", "cannot save the disagreement"),
        ("pts --without let", "true", "there is no feature `let`"),
        ("pts --known missing", "true", "cannot read missing"),
    ] {
        folder.diff(arguments, checker).complains(2, cause);
    }
    folder.run("diff pts").complains(2, "--command");
    folder.run("diff trellys --with agda").complains(2, "trellys cannot be exported to agda");
}
