//! The command line, as a user meets it.

mod campaigns;
#[cfg(unix)]
mod diff;
#[cfg(unix)]
mod diff_faults;
mod excuses;
mod files;
mod hard_files;
mod lean;
#[cfg(target_os = "linux")]
mod limits;
mod provers;
mod reports;
mod rules;
mod rules_verdicts;
mod search;
mod typesetting;
mod verdicts;

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

const GAINSAY: &str = env!("CARGO_BIN_EXE_gainsay");

/// An empty working folder.
struct Folder(TempDir);

struct Ran {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
        self
    }

    fn with_tree(self, name: &str, source: &Path) -> Self {
        paths_in(source).fold(self, |folder, path| {
            let name = format!("{name}/{}", path.file_name().unwrap().display());
            if path.is_dir() {
                folder.with_tree(&name, &path)
            } else {
                folder.with(&name, std::fs::read(path).unwrap())
            }
        })
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        self.tool(GAINSAY, arguments)
    }

    /// Another program, which finds ours as `$GAINSAY`.
    fn tool(&self, program: impl AsRef<OsStr>, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env("GAINSAY", GAINSAY).env("LC_ALL", "C.UTF-8");
        command
    }

    #[cfg(unix)]
    fn shell(&self, script: &str) -> Ran {
        self.tool("sh", "-c").arg(script).ran()
    }

    fn start(&self, arguments: &str) -> Child {
        self.command(arguments).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
    }

    /// Changes the JSON in the file `name`.
    fn edit(&self, name: &str, change: impl FnOnce(&mut Value)) {
        let mut json = serde_json::from_str(&self.read(name)).unwrap();
        change(&mut json);
        std::fs::write(self.path(name), json.to_string()).unwrap();
    }

    fn run(&self, arguments: &str) -> Ran {
        self.feed(arguments, "")
    }

    fn feed(&self, arguments: &str, input: &str) -> Ran {
        let mut command = self.command(arguments);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        // A command that has no use for its input may be gone already.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        child.wait_with_output().unwrap().into()
    }

    /// Installs a shell script as a program. Another thread may fork while this one has a file open, and a file that is
    /// open for writing cannot be run.
    #[cfg(unix)]
    fn with_program(self, name: &str, script: &str) -> Self {
        let folder = self.with("script", format!("#!/bin/sh\n{script}\n"));
        folder.shell(&format!("cp script {name}; chmod +x {name}")).exits(0);
        folder
    }
}

trait Running {
    fn ran(&mut self) -> Ran;
}

impl Running for Command {
    fn ran(&mut self) -> Ran {
        self.output().unwrap().into()
    }
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Ran {
    #[track_caller]
    fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    fn complains(self, status: i32, cause: &str) {
        assert!(self.stderr.contains(cause), "no `{cause}` in: {}", self.stderr);
        self.exits(status);
    }

    /// Exits with `status`, and prints each of `parts`.
    #[track_caller]
    fn shows(self, status: i32, parts: &[&str]) -> Self {
        for part in parts {
            assert!(self.stdout.contains(part), "no `{part}` in: {}", self.stdout);
        }
        self.exits(status)
    }

    #[track_caller]
    fn json(self, status: i32) -> Value {
        let json: Value = serde_json::from_str(&self.exits(status).stdout).unwrap();
        assert_eq!(json["version"], 1);
        json
    }
}

#[track_caller]
fn has_keys(object: &Value, keys: &str) {
    for key in keys.split_whitespace() {
        assert!(object.get(key).is_some(), "no `{key}` in {object}");
    }
}

/// `object` has all that `wanted` has.
#[track_caller]
fn has(object: &Value, wanted: Value) {
    for (key, value) in wanted.as_object().unwrap() {
        assert_eq!(&object[key], value, "`{key}` in {object}");
    }
}

fn each<'a>(json: &'a Value, key: &str) -> &'a [Value] {
    json[key].as_array().unwrap()
}

fn in_repository(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

fn paths_in(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

fn example(name: &str) -> Vec<u8> {
    std::fs::read(in_repository("examples").join(name)).unwrap()
}

/// A folder with a copy of each file of `tests/NAME`.
fn tests_folder(name: &str) -> Folder {
    Folder::new().with_tree(".", &in_repository("tests").join(name))
}

fn with_faults() -> Folder {
    tests_folder("faults/rules")
}

#[test]
fn list_gives_every_name_with_its_source() {
    let list = Folder::new().run("list --json").json(0);
    assert_eq!(
        list["calculi"],
        serde_json::json!(["trellys", "mugda", "pts", "coc-mu", "cedilleum", "caledon", "cic"])
    );
    for (key, name, keys) in
        [("properties", "property", "calculus family source"), ("switches", "switch", "calculus source")]
    {
        let items = list[key].as_array().unwrap();
        items.iter().for_each(|item| has_keys(item, keys));
        let names: std::collections::BTreeSet<_> = items.iter().map(|item| item[name].as_str().unwrap()).collect();
        assert_eq!(names.len(), items.len(), "a {name} is named twice");
    }
    let text = Folder::new().run("list pts/diamond").exits(0).stdout;
    assert!(text.contains("pts/diamond") && !text.contains("pts/confluence") && !text.contains("mugda"), "{text}");
}

#[test]
fn wrong_usage_exits_2_and_names_the_cause() {
    let folder = Folder::new().with("a.txt", "").with("a.ma", "");
    for (arguments, cause) in [
        ("test confluense", "did you mean `confluence`?"),
        ("test --switch mugda/calls-in-lett", "did you mean `mugda/calls-in-let`?"),
        ("test --switch substitution-shifts", "could be `trellys/substitution-shifts` or"),
        ("test pts --switch mugda/calls-in-let", "has no effect on pts"),
        ("test --cases 0", "--cases"),
        ("test --time -1", "-1"),
        ("test --time nan", "a number of seconds"),
        ("test --cases 5 --time 5", "cannot be used with"),
        ("test erasure --file a.ma --calculus pts", "none of the selected properties"),
        ("check missing.ma", "cannot read missing.ma"),
        ("check a.txt", "name it with --calculus"),
        ("check -", "cannot tell the calculus of standard input"),
        ("check a.ma --dot a.ma", "would overwrite the program"),
        ("gen agda", "there is no calculus `agda`"),
        ("gen pts --out a.txt", "cannot create a.txt"),
        ("replay .", "manifest.json"),
        ("replay a.ma", "use `gainsay test --file`"),
    ] {
        folder.run(arguments).complains(2, cause);
    }
}
