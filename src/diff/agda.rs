//! Agda, through the protocol that it has for editors: it goes on to the next file after an error.

use std::fs;
use std::path::Path;

use gainsay_engine::export::Exported;
use serde_json::Value;

use super::checker::{Answer, Theirs};
use super::prover::{Protocol, answer};

pub(super) const PROTOCOL: Protocol = Protocol {
    commands: &[("agda", &["--no-libraries", "--interaction-json"])],
    how_to_install: "install Agda, on Debian with `apt install agda-bin`",
    script,
    answers,
};

const PROMPT: &str = "JSON> ";

const FAULTS: &[&str] = &[
    "An internal error has occurred",
    "Panic:",
    "Parse error",
    "Lexical error",
    "Could not parse",
    "Not in scope",
    "Multiple definitions",
    "Ambiguous name",
    "Failed to find source",
    "Unrecognized option",
];

fn file_name(place: usize) -> String {
    format!("Program{place}.agda")
}

fn script(folder: &Path, files: &[&Exported]) -> std::io::Result<String> {
    let load = |(place, file): (usize, &&Exported)| {
        let name = file_name(place);
        fs::write(folder.join(&name), [&*file.program, &file.equations].concat())?;
        Ok(format!("IOTCM \"{name}\" None Direct (Cmd_load \"{name}\" [])\n"))
    };
    files.iter().enumerate().map(load).collect()
}

fn answers(output: &str, files: &[&Exported]) -> Vec<Answer> {
    let replies = output.split(PROMPT).skip(1);
    replies.zip(files).enumerate().map_while(|(place, (reply, file))| read(reply, &file_name(place), file)).collect()
}

/// `None` if Agda did not come to the end of the file.
fn read(reply: &str, name: &str, file: &Exported) -> Option<Answer> {
    let responses = reply.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let info = responses.map(|mut response| response["info"].take()).find(|info| info["kind"].is_string())?;
    let list = |key: &str| info[key].as_array().into_iter().flatten();
    let errors: Vec<_> = match info["kind"].as_str()? {
        // With a fatal error, the errors before it come as warnings.
        "Error" => list("warnings").chain([&info["error"]]).map(message).collect(),
        "AllGoalsWarnings" => {
            let goals = list("invisibleGoals").chain(list("visibleGoals")).map(|goal| format!("Unsolved meta: {goal}"));
            list("errors").map(message).chain(goals).collect()
        }
        _ => return Some(Answer::new(Theirs::Crashed("an unknown reply".to_owned()), vec![reply.to_owned()])),
    };
    let errors = errors.iter().map(|error| without_folder(error, name));
    let last_line = file.program.lines().count();
    let (equations, program) = errors.partition(|error| line(error).is_some_and(|line| line > last_line));
    Some(answer(file, program, equations, FAULTS))
}

fn message(error: &Value) -> String {
    error["message"].as_str().map_or_else(|| error.to_string(), str::to_owned)
}

/// `error`, with each place given by its line and column alone.
fn without_folder(error: &str, name: &str) -> String {
    let shorten = |line: &str| match (line.find('/'), line.split_once(&format!("{name}:"))) {
        (Some(start), Some((before, place))) if start < before.len() => format!("{}line {place}", &before[..start]),
        _ => line.to_owned(),
    };
    error.lines().map(shorten).collect::<Vec<_>>().join("\n")
}

fn line(error: &str) -> Option<usize> {
    error.strip_prefix("line ")?.split(|it: char| !it.is_ascii_digit()).next()?.parse().ok()
}
