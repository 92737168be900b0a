//! Walks the folders `programs` and `errors`, which have a file for each calculus.

use gainsay_engine::{Rules, Status, Suite};

use crate::harness::{evaluate, example, printed, test, values, verdict, without};

/// Each suite but that of `cic`, which has tests of its own, with its file in `folder`.
fn files(folder: &str) -> impl Iterator<Item = (Suite, String)> {
    gainsay_properties::suites().into_iter().filter(|suite| suite.calculus().name() != "cic").map(move |suite| {
        let path = format!("{}/tests/calculi/{folder}/{}.txt", env!("CARGO_MANIFEST_DIR"), suite.calculus().name());
        (suite, std::fs::read_to_string(path).unwrap())
    })
}

/// A line `== TITLE` starts a program, and a line `<< NAME` in that stands for the file `examples/NAME`. Lines
/// `=> RULES QUESTION: ANSWER` follow. The rules are `repaired`, `printed`, `both`, or a switch to flip. [`answer`] has
/// the questions.
#[test]
fn each_program_gives_its_answers() {
    for (suite, file) in files("programs") {
        for entry in format!("\n{file}").split("\n== ").skip(1) {
            let (title, rest) = entry.split_once('\n').unwrap();
            let (program, questions) = rest.split_once("\n=> ").expect(title);
            let paste = |line: &str| line.strip_prefix("<< ").map_or(format!("{line}\n"), |name| example(&suite, name));
            let text: String = program.lines().map(paste).collect();
            for line in questions.trim_end().split("\n=> ") {
                let (words, expected) = line.split_once(": ").expect(title);
                let words: Vec<_> = words.split(' ').collect();
                let all_rules = match words[0] {
                    "repaired" => vec![Rules::default()],
                    "printed" => vec![printed()],
                    "both" => vec![Rules::default(), printed()],
                    switch => vec![without(&suite, switch)],
                };
                for rules in all_rules {
                    let found = answer(&suite, &rules, &text, &words[1..]).unwrap_or_else(|| "none".to_owned());
                    assert!(fits(&found, expected), "{title}\n=> {line}\nThe answer is: {found}");
                }
            }
        }
    }
}

/// In `expected`, a `…` at the end, or at both ends, stands for any text.
fn fits(found: &str, expected: &str) -> bool {
    let Some(start) = expected.strip_suffix('…') else { return found == expected };
    start.strip_prefix('…').map_or(found.starts_with(start), |part| found.contains(part))
}

fn answer(suite: &Suite, rules: &Rules, text: &str, question: &[&str]) -> Option<String> {
    let checked = || suite.calculus().check(text, &suite.probe(rules));
    let first = |trace| evaluate(suite, rules, text, trace).remove(0);
    // A property is tested once, unless a number of tries follows its name.
    let report = || test(suite, question[1], rules, text, question.get(2).map_or(1, |tries| tries.parse().unwrap()));
    let yes_if = |holds| if holds { "yes" } else { "no" }.to_owned();
    Some(match question[0] {
        "accepts" => yes_if(checked().verdict.is_ok()),
        "check" => checked().verdict.map_or_else(|error| error.class.name(), |()| "accepted").to_owned(),
        "rule" => checked().verdict.err()?.rule.to_owned(),
        "message" => checked().verdict.err()?.message,
        "warning" => checked().warnings.first()?.message.clone(),
        "graph" => checked().call_graph?,
        "evaluates" => yes_if(suite.calculus().evaluate(text, &suite.probe(rules), &Default::default()).is_ok()),
        "values" => values(suite, rules, text).join(" | "),
        "value" => values(suite, rules, text).get(question[1].parse::<usize>().unwrap() - 1)?.clone(),
        "certificate" => first(false).value?,
        "steps" => first(true).trace[1..].join(" | "),
        "status" => report().status().name().to_owned(),
        "refutes" => yes_if(report().status() == Status::Refuted),
        "kind" => report().counterexample?.kind.to_owned(),
        "counts" => {
            let report = Some(report()).filter(|report| report.counterexample.is_none())?;
            format!("{} held, {} unknown", report.cases, report.unknown)
        }
        other => panic!("there is no question `{other}`"),
    })
}

/// A line `==` starts a program. What comes before the first is the start of each.
#[test]
fn bad_input_gets_a_located_error() {
    for (suite, file) in files("errors") {
        let (start, programs) = file.split_once("==\n").unwrap();
        let diagnostic = |program: &str| {
            let (path, text) = (format!("input.{}", suite.calculus().extension()), format!("{start}{program}"));
            verdict(&suite, &Rules::default(), &text).expect_err(&text).render(&path, &text)
        };
        let diagnostics: Vec<_> = programs.trim_end().split("\n==\n").map(diagnostic).collect();
        insta::assert_snapshot!(suite.calculus().name(), diagnostics.join("\n\n"));
    }
}
