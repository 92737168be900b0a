//! `docs/your-calculus.md` shows the crate in `examples/tutorial/`, and works for a reader who has only the page.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// What the page has in the place of the repository's address.
const URL: &str = "GAINSAY_URL";

fn page() -> String {
    fs::read_to_string(Path::new(ROOT).join("docs/your-calculus.md")).unwrap()
}

/// Each file that the page gives: a line with its name and a colon, and then a block of code.
fn files(page: &str) -> Vec<(&str, &str)> {
    let parts: Vec<_> = page.split("```").collect();
    let named = parts.chunks_exact(2).filter_map(|pair| {
        let name = pair[0].trim_end().lines().last()?.strip_prefix('`')?.strip_suffix("`:")?;
        Some((name, pair[1].split_once('\n')?.1))
    });
    named.collect()
}

#[test]
fn the_page_has_the_crate_in_at_most_170_lines() {
    let page = page();
    let sources: Vec<_> = files(&page).into_iter().filter(|(name, _)| name.ends_with(".rs")).collect();
    assert_eq!(sources.len(), 5);
    for (name, code) in &sources {
        assert_eq!(fs::read_to_string(Path::new(ROOT).join("examples/tutorial").join(name)).unwrap(), *code, "{name}");
    }
    assert!(sources.iter().map(|(_, code)| code.lines().count()).sum::<usize>() <= 170);
}

#[track_caller]
fn run(command: &mut Command, status: i32) -> String {
    let Output { status: ended, stdout, stderr } = command.output().unwrap();
    let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert_eq!(ended.code(), Some(status), "{command:?}\n{stdout}{stderr}");
    stdout
}

/// A repository with the sources as they are now, committed or not. It keeps its place, so that Cargo keeps one copy.
fn repository() -> String {
    fn copy(from: &Path, to: &Path) {
        if from.join("CACHEDIR.TAG").exists() {
            // A build folder under another name.
        } else if from.is_dir() {
            fs::create_dir_all(to).unwrap();
            let names = fs::read_dir(from).unwrap().map(|entry| entry.unwrap().file_name());
            let sources =
                names.filter(|name| from != Path::new(ROOT) || !["target", "fuzz", ".git"].iter().any(|it| name == it));
            sources.for_each(|name| copy(&from.join(&name), &to.join(&name)));
        } else {
            fs::copy(from, to).unwrap();
        }
    }
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("repository");
    let _ = fs::remove_dir_all(&folder);
    copy(Path::new(ROOT), &folder);
    let identity = ["-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false"];
    for arguments in [&["init"][..], &["add", "."], &["commit", "--message", "Sources"]] {
        run(Command::new("git").args(identity).args(arguments).current_dir(&folder), 0);
    }
    format!("file://{}", folder.display())
}

#[test]
#[ignore = "needs git, and builds a crate"]
fn the_crate_builds_outside_the_checkout_and_finds_the_counterexample() {
    let (page, url, folder) = (page(), repository(), tempfile::tempdir().unwrap());
    for (name, code) in files(&page) {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, code.replace(URL, &url)).unwrap();
    }
    // The versions that we test with.
    for lock in ["Cargo.lock", "fuzz/Cargo.lock"] {
        fs::copy(Path::new(ROOT).join("Cargo.lock"), folder.path().join(lock)).unwrap();
    }
    let cargo = |arguments: &str, status| {
        let mut command = Command::new(env!("CARGO"));
        command.args(arguments.split_whitespace()).current_dir(folder.path());
        command.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("tutorial"));
        // Quicker to build than the page's profile. libFuzzer itself is not needed to check the target.
        command.env("CARGO_PROFILE_DEV_OPT_LEVEL", "0").env("CARGO_PROFILE_DEV_DEBUG", "false");
        run(command.env("CUSTOM_LIBFUZZER_PATH", "/unused/libFuzzer.a"), status)
    };
    let (_, transcript) = page.split_once("$ cargo run -q -- test subject-reduction").unwrap();
    let (flags, shown) = transcript.split_once('\n').unwrap();
    let printed = cargo(&format!("run -q -- test subject-reduction{flags}"), 1);
    let explanation = &shown[shown.find("tiny/subject-reduction is refuted").unwrap()..shown.find("Saved in").unwrap()];
    assert!(printed.contains(explanation), "{printed}");
    let saved = printed.lines().find_map(|line| line.strip_prefix("Saved in ")).unwrap();
    cargo(&format!("run -q -- replay {saved}"), 1);
    cargo(&format!("run -q -- check {saved}/counterexample.tiny"), 1);
    assert!(cargo(&format!("run -q -- eval {saved}/counterexample.tiny --switch else-at-false"), 0).contains("false"));
    assert!(cargo("run -q -- diff tiny --command true --seed 1", 1).contains("we reject, they accept"));
    assert!(!cargo("tree", 0).contains("gainsay-calculi"));
    cargo("check -q --manifest-path fuzz/Cargo.toml", 0);
}

#[test]
fn a_fuzz_target_panics_with_the_counterexample_and_only_then() {
    use gainsay::engine::{Choices, Rules, fuzz};

    let suite = gainsay_properties::pts::suite();
    let first_panic = |rules: Rules| {
        (0..300).find_map(|seed| {
            let choices = &mut Choices::from_seed(seed, 0);
            let input: Vec<_> = (0..1000).map(|_| choices.below(256) as u8).collect();
            let target = std::panic::AssertUnwindSafe(|| fuzz::target(&suite, "subject-reduction", &rules, &input));
            std::panic::catch_unwind(target).err()?.downcast::<String>().ok()
        })
    };
    assert_eq!(first_panic(Rules::default()), None);
    let message = first_panic(Rules::default().flip("pts/substitution-shifts")).unwrap();
    assert!(message.contains("is refuted"));
    let saved = Path::new(message.lines().find_map(|line| line.strip_prefix("Saved in ")).unwrap());
    fs::remove_dir_all(saved).unwrap();
    // The parent stays if it holds anything else.
    fs::remove_dir(saved.parent().unwrap()).ok();
}
