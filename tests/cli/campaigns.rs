//! Checkpoints, `--resume`, `--keep-going`, shards and `merge`.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Stdio;
use std::time::Duration;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use crate::{Folder, Running, in_repository};

/// Properties that hold and that fail under the printed rules, for several causes.
const AUDIT: &str = "audit coc-mu/progress coc-mu/subject-reduction pts/diamond --seed 7 --strategy random --json";

/// The results without what depends on how the work was split: times, paths, and which cases were seen to repeat.
fn comparable(mut json: Value) -> Value {
    for finding in json["findings"].as_array_mut().unwrap() {
        finding["counterexample"] = Value::Null;
    }
    for result in json["results"].as_array_mut().unwrap() {
        ["seconds", "distinct_share", "counterexample"].iter().for_each(|key| result[key] = Value::Null);
        for failure in result["failures"].as_array_mut().unwrap() {
            failure["counterexample"] = Value::Null;
        }
    }
    json
}

fn saved_failures(folder: &Path) -> BTreeSet<String> {
    let names =
        std::fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names.filter(|name| !name.starts_with('.') && folder.join(name).is_dir()).collect()
}

#[test]
fn merged_shards_are_one_run() {
    for flags in ["--cases 201 --size 12", "--cases 201 --size 12 --keep-going"] {
        let folder = Folder::new();
        let whole = folder.run(&format!("{AUDIT} {flags} --out whole")).json(1);
        (0..4).for_each(|shard| drop(folder.run(&format!("{AUDIT} {flags} --shard {shard}/4 --out s{shard}"))));
        assert_eq!(comparable(folder.run("merge s2 s0 s3 s1 --out merged --json").json(1)), comparable(whole));
        assert_eq!(saved_failures(&folder.path("merged")), saved_failures(&folder.path("whole")));
        folder.run("test --out merged --resume").complains(2, "it is merged from shards");
    }
}

#[test]
#[ignore = "needs Slurm, and root to start it"]
fn four_shards_under_slurm_are_one_run() {
    let (folder, command) = (Folder::new(), format!("{AUDIT} --cases 2000 --keep-going"));
    let mut sbatch = folder.tool(in_repository(".ci/with-slurm"), "sbatch --wait --array=0-3");
    sbatch.arg(in_repository("examples/slurm/gainsay.sbatch")).arg("out").args(command.split(' ')).ran().exits(1);
    let merged = folder.run("merge out/shard-0 out/shard-1 out/shard-2 out/shard-3 --out merged --json").json(1);
    assert_eq!(comparable(merged), comparable(folder.run(&command).json(1)));
}

#[test]
fn merge_notices_a_missing_repeated_mismatched_or_unfinished_shard() {
    let folder = Folder::new().with("empty/file", "").with("broken/campaign.json", "{\n\"version\": 1,\n\"plan\": 3}");
    for (name, flags) in [
        ("a", "--seed 1 --shard 0/2"),
        ("b", "--seed 1 --shard 1/2"),
        ("third", "--seed 1 --shard 1/3"),
        ("seed", "--seed 2 --shard 1/2"),
        ("rules", "--seed 1 --shard 1/2 --rules printed"),
        ("more", "--seed 1 --shard 1/2 pts/confluence"),
    ] {
        folder.run(&format!("test pts/diamond --cases 20 {flags} --out {name}")).exits(0);
    }
    let finished = folder.read("b/campaign.json");
    let folder = folder
        .with("open/campaign.json", finished.replace("\"finished\":true", "\"finished\":false"))
        .with("later/campaign.json", finished.replace("\"version\":1", "\"version\":2"));
    for (shards, cause) in [
        ("a", "1 of 2 shards are missing: 1/2"),
        ("a b b", "shard 1/2 is repeated"),
        ("a third", "third is 1/3 and a is 0/2"),
        ("a seed", "for seed, seed has `2` and a has `1`"),
        ("a rules", "for rules, rules has `printed`"),
        ("a more", "for properties"),
        ("a open", "shard 1/2 in open is not finished"),
        ("a empty", "empty has no campaign"),
        ("a later", "format version 2"),
        ("a broken", "at line 3"),
    ] {
        folder.run(&format!("merge {shards} --out merged")).complains(2, cause);
    }
    folder.run("merge a b --out a").complains(2, "must not be one of the shards");
    assert!(!folder.path("merged").exists());
    assert_eq!(folder.run("merge a b --out merged --json").json(0)["results"][0]["cases"], 20);
    folder.run("test --shard 0/2").complains(2, "--shard needs --seed");
    folder.run("test --shard 2/2 --seed 1").complains(2, "I counts from 0");
}

#[test]
fn a_run_that_keeps_going_groups_its_failures_by_cause() {
    let switches = "--switch pts/substitution-shifts --switch pts/pi-codomain-compared";
    let folder = Folder::new();
    let json =
        folder.run(&format!("test pts/subject-reduction {switches} --cases 3000 --seed 1 --keep-going --json")).json(1);
    assert_eq!(json["results"][0]["cases"], 3000);
    let failures = json["results"][0]["failures"].as_array().unwrap();
    for switch in ["pts/substitution-shifts", "pts/pi-codomain-compared"] {
        let failure = failures.iter().find(|failure| failure["blamed"] == json!([switch])).expect(switch);
        let replayed = folder.run(&format!("replay {} --json", failure["counterexample"].as_str().unwrap())).json(1);
        assert_eq!(replayed["switches"], json!([switch]));
    }
    let cases: u64 = failures.iter().map(|failure| failure["cases"].as_u64().unwrap()).sum();
    assert!(cases > 10 * failures.len() as u64);
}

#[test]
fn twenty_kills_lose_no_failure_and_leave_a_folder_that_resumes() {
    let (folder, mut moments) = (Folder::new(), Xoshiro256PlusPlus::seed_from_u64(1));
    let command = format!("{AUDIT} --cases 1500 --size 12 --keep-going --jobs 1");
    let mut known = BTreeSet::new();
    for _ in 0..20 {
        let mut child = folder.start(&format!("{command} --out run --resume"));
        std::thread::sleep(Duration::from_millis(moments.random_range(0..60)));
        child.kill().unwrap();
        assert_ne!(child.wait().unwrap().code(), Some(2));
        let saved = saved_failures(&folder.path("run"));
        assert!(saved.is_superset(&known), "{saved:?} has lost one of {known:?}");
        saved.difference(&known).for_each(|new| drop(folder.run(&format!("replay run/{new}")).exits(1)));
        known = saved;
    }
    let resumed = folder.run(&format!("{command} --out run --resume")).json(1);
    assert_eq!(comparable(resumed), comparable(folder.run(&format!("{command} --out whole")).json(1)));
    assert_eq!(saved_failures(&folder.path("run")), saved_failures(&folder.path("whole")));
}

#[test]
fn resume_takes_the_plan_from_the_folder_and_refuses_another() {
    // The first cases of an enumeration are too small to pass for a test.
    for (strategy, status) in [("random", 0), ("enumerate", 3)] {
        let (folder, command) = (Folder::new(), format!("test pts/diamond --seed 3 --strategy {strategy} --json"));
        folder.run(&format!("{command} --cases 100 --out run")).exits(status);
        let longer = folder.run("test --out run --resume --cases 300 --json").json(status);
        assert_eq!(comparable(longer), comparable(folder.run(&format!("{command} --cases 300")).json(status)));
        folder.run("test --out run --resume --seed 4").complains(2, "for seed it has `3`, not `4`");
        folder.run("test mugda --out run --resume").complains(2, "for properties it has `pts/diamond`");
        folder.run("audit --out run --resume").complains(2, "for rules it has `repaired`");
        folder.run("test pts/confluence --cases 100 --seed 3 --out run").complains(0, "earlier-1-campaign.json");
    }
    Folder::new().run("test --resume").complains(2, "--out");
}

#[cfg(unix)]
#[test]
fn ctrl_c_writes_a_checkpoint_and_a_second_writer_is_refused() {
    use std::os::unix::process::ExitStatusExt;
    let folder = Folder::new();
    let mut child = folder.command("test pts/diamond --cases 1000000000 --seed 1 --jobs 1 --out run");
    let child = child.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let has_cases = || std::fs::read_to_string(folder.path("run/campaign.json")).is_ok_and(|it| it.contains("heading"));
    let began = (0..6000).any(|_| has_cases() || (std::thread::sleep(Duration::from_millis(10)), false).1);
    let second = folder.run("test pts/diamond --cases 1 --out run");
    folder.shell(&format!("kill -INT {}", child.id()));
    let ended = child.wait_with_output().unwrap();
    assert!(began);
    second.complains(2, "another gainsay is writing to run");
    assert_eq!(ended.status.signal(), Some(2));
    assert!(String::from_utf8_lossy(&ended.stderr).contains("--resume goes on from run"));
    assert!(folder.run("test --out run --resume --cases 1 --json").json(0)["results"][0]["cases"].as_u64() > Some(0));
}

#[cfg(unix)]
#[test]
fn when_the_disk_is_full_the_last_checkpoint_stays() {
    let folder = Folder::new();
    folder.run(&format!("{AUDIT} --cases 200 --keep-going --out run")).exits(1);
    let before = std::fs::read(folder.path("run/campaign.json")).unwrap();
    // A limit of no bytes on the size of a file makes every write fail, as a full disk does.
    let full = folder.shell(r#"trap '' XFSZ; ulimit -f 0; exec "$GAINSAY" test --out run --resume --cases 600"#);
    assert!(full.stdout.contains("REFUTED"));
    full.complains(2, "error: cannot write run/campaign.json");
    assert_eq!(std::fs::read(folder.path("run/campaign.json")).unwrap(), before);
    let resumed = folder.run("test --out run --resume --cases 600 --json").json(1);
    assert_eq!(comparable(resumed), comparable(folder.run(&format!("{AUDIT} --cases 600 --keep-going")).json(1)));
}

/// `tests/stored` holds what earlier releases wrote. It is never written again.
#[test]
fn what_format_1_stored_still_opens() {
    let folder = Folder::new().with_tree("v1", &in_repository("tests/stored/v1"));
    let failures = saved_failures(&folder.path("v1"));
    assert_eq!(failures.len(), 1);
    failures.iter().for_each(|failure| drop(folder.run(&format!("replay v1/{failure}")).exits(1)));
    folder.run("report v1").exits(0);
    let page = folder.read("v1/report.html");
    assert!(["1 held, 1 refuted", "<svg", "id=\"mutants\""].iter().all(|part| page.contains(part)), "{page}");
    let results = &folder.run("test --out v1 --resume --cases 60 --json").json(1)["results"];
    assert_eq!(json!([results[0]["status"], results[1]["cases"]]), json!(["refuted", 60]));
}
