//! The protocol that Agda has for editors: it goes on to the next file after an error.

use std::path::Path;
use std::{fs, io};

use serde_json::Value;

use crate::answer::{Answer, Theirs};
use crate::prover::{Phrases, Request};

const PROMPT: &str = "JSON> ";

const PHRASES: Phrases = Phrases {
    faults: &[
        "An internal error has occurred",
        "Panic:",
        "Parse error",
        "ParseError",
        "Lexical error",
        "Could not parse",
        "Not in scope",
        "Multiple definitions",
        "Ambiguous name",
        "Failed to find source",
        "Unrecognized option",
        "when scope checking",
    ],
    internal: |error| error.split_once("__IMPOSSIBLE")?.1.split_once("called at ")?.1.split(' ').next(),
    rejections: &[
        ("Termination checking failed", "termination"),
        ("not strictly positive", "positivity"),
        ("Incomplete pattern matching", "coverage"),
        ("I'm not sure if there should be a case", "coverage"),
        ("should be empty", "coverage"),
        ("is not less or equal than", "universe"),
        ("does not fit in the sort", "universe"),
        ("Failed to solve the following constraints", "type"),
        ("Unsolved meta", "type"),
        ("when checking", "type"),
    ],
};

fn file_name(request: &Request<'_>) -> String {
    format!("Program{}.agda", request.number)
}

/// Agda refuses a file that asks to be safe if a flag turns one of its checks off.
pub(super) fn not_safe(program: &str) -> String {
    program.replacen("OPTIONS --safe", "OPTIONS", 1)
}

pub(super) fn request(request: &Request<'_>) -> io::Result<String> {
    let name = file_name(request);
    let program = if request.has_flags { not_safe(&request.file.program) } else { request.file.program.clone() };
    fs::write(request.folder.join(&name), program + &request.file.equations)?;
    Ok(format!("IOTCM \"{name}\" None Direct (Cmd_load \"{name}\" [])\n"))
}

pub(super) fn reply(request: &Request<'_>, output: &str) -> Option<Answer> {
    let lines = output.strip_suffix(PROMPT)?.lines().map(|line| line.trim_start_matches(PROMPT));
    let responses = lines.filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let info = responses.filter_map(|response| response.get("info").cloned()).find(|info| info["kind"].is_string())?;
    let list = |key: &str| info[key].as_array().into_iter().flatten();
    let errors: Vec<_> = match info["kind"].as_str()? {
        // With a fatal error, the errors before it come as warnings, among some that are only warnings.
        "Error" => {
            let earlier = list("warnings").map(message).filter(|warning| is_error(warning));
            earlier.chain([message(&info["error"])]).collect()
        }
        "AllGoalsWarnings" => {
            let goals = list("invisibleGoals").chain(list("visibleGoals")).map(|goal| format!("Unsolved meta: {goal}"));
            list("errors").map(message).chain(goals).collect()
        }
        _ => return Some(Answer::new(Theirs::Crashed("an unknown reply".to_owned()), vec![output.to_owned()])),
    };
    let errors = errors.iter().map(|error| without_path(error, request.folder, &file_name(request)));
    let last_line = request.file.program.lines().count();
    let (equations, program) = errors.partition(|error| line(error).is_some_and(|line| line > last_line));
    Some(PHRASES.reply(program, equations))
}

/// The lines that are no part of the protocol, such as those of a runtime that is out of memory.
pub(super) fn last_words(_: &Request<'_>, output: &str) -> Vec<String> {
    let lines = output.lines().map(|line| line.trim_start_matches(PROMPT));
    lines.filter(|line| !line.starts_with('{')).map(str::to_owned).collect()
}

fn message(error: &Value) -> String {
    error["message"].as_str().map_or_else(|| error.to_string(), str::to_owned)
}

/// Since 2.6.4 or so, a message says whether it is an error. Before, only the words tell.
fn is_error(warning: &str) -> bool {
    let is_rejection = PHRASES.rejections.iter().any(|(phrase, reason)| *reason != "type" && warning.contains(phrase));
    warning.contains(": error: [") || is_rejection
}

/// `error`, with each place in the file `name` given by its line and column alone. Agda writes the whole path, with
/// links resolved and the system's own separator.
fn without_path(error: &str, folder: &Path, name: &str) -> String {
    let resolved = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
    let paths = [resolved.join(name), folder.join(name)].map(|path| format!("{}:", path.display()));
    // On Windows a resolved path has a prefix that Agda leaves out.
    paths.iter().fold(error.to_owned(), |error, path| error.replace(path.trim_start_matches(r"\\?\"), "line "))
}

fn line(error: &str) -> Option<usize> {
    error.strip_prefix("line ")?.split(|it: char| !it.is_ascii_digit()).next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::Exported;

    fn reply_to(folder: &str, message: &str) -> Answer {
        let file = Exported { program: "one\ntwo\n".to_owned(), ..Exported::default() };
        let request = Request { file: &file, number: 0, folder: Path::new(folder), has_flags: false };
        let message = message.replace("FILE", &request.folder.join("Program0.agda").to_string_lossy());
        let response = json!({ "info": { "kind": "Error", "error": { "message": message }, "warnings": [] } });
        assert!(reply(&request, &format!("{PROMPT}{response}\n")).is_none(), "the prompt is still to come");
        reply(&request, &format!("{PROMPT}{response}\n{PROMPT}")).unwrap()
    }

    #[test]
    fn only_a_known_rejection_is_one() {
        for message in ["FILE:2.7: error: [ParseError]\n=<ERROR>", "FILE:2,7: Parse error"] {
            assert!(matches!(reply_to("/a", message).theirs, Theirs::Crashed(_)), "{message}");
        }
        assert!(matches!(reply_to("/a", "FILE:1.1: error: [New]").theirs, Theirs::Objected));
        let internal =
            "An internal error has occurred.\nLocation of the error: __IMPOSSIBLE__, called at A.hs:1:2 in B";
        assert!(matches!(reply_to("/a", internal).theirs, Theirs::Crashed(cause) if cause.ends_with(": A.hs:1:2")));
        let rejection = reply_to("/a", "FILE:2.5-6: error: [UnequalTerms]\nSet !=< N\nwhen checking that N has type N");
        assert!(rejection.theirs == Theirs::Rejected && rejection.reason == Some("type"));
    }

    #[test]
    fn a_place_is_found_whatever_the_folder_is_called() {
        for folder in ["/tmp/a b", r"C:\Users\a b\Temp"] {
            let reply = reply_to(folder, "FILE:3,1-2\nwhen checking x (at FILE:3,1)");
            assert!(reply.theirs == Theirs::WrongNormalForm);
            assert_eq!(reply.messages, ["line 3,1-2\nwhen checking x (at line 3,1)"]);
        }
    }
}
