//! A typing derivation as text or as LaTeX.

use std::fmt::Write;

use gainsay_engine::{Judgment, latex_symbol};

use crate::arguments::DerivationFormat;
use crate::exit::Error;

/// The most levels that text is indented by. Deeper judgments give their depth as a number.
const MAX_INDENT: usize = 60;

/// A part of a tree that is wider than this many characters, or taller than this many rules, goes on a page of its own.
/// TeX has no length above 16,384 points, which is about 3,000 characters.
const MAX_WIDTH: usize = 300;
const MAX_HEIGHT: usize = 100;

/// The commands that draw some trees side by side, and their size.
#[derive(Default)]
struct Trees {
    commands: String,
    count: usize,
    width: usize,
    height: usize,
}

/// `judgments` are missing if there were too many to record.
pub(crate) fn render(judgments: Option<&[Judgment]>, format: DerivationFormat) -> Result<String, Error> {
    let too_long = || Error::Limit("the derivation is past the limit on its size, 16 MiB".to_owned());
    Ok(match format {
        DerivationFormat::Text => text(judgments.ok_or_else(too_long)?),
        DerivationFormat::Latex => latex(judgments.ok_or_else(too_long)?),
    })
}

/// Each judgment on a line, with its rule, and with its premises indented below it.
fn text(judgments: &[Judgment]) -> String {
    let line = |judgment: &Judgment| {
        let Judgment { depth, statement, .. } = judgment;
        let indent = "  ".repeat(MAX_INDENT.min(*depth));
        let deeper = if *depth > MAX_INDENT { format!("[{depth}] ") } else { String::new() };
        let label = label(judgment, "FAILS");
        let label = if label.is_empty() { label } else { format!("  ({label})") };
        format!("{indent}{deeper}{}{label}", one_line(statement))
    };
    judgments.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// A document with a `prooftree` of the package `ebproof` for each derivation, each on a page of its own size. A large
/// part comes first, under a name by which the rest refers to it.
fn latex(judgments: &[Judgment]) -> String {
    let mut document = "\\documentclass[multi=prooftree,border=8pt]{standalone}\n\\usepackage[T1]{fontenc}\n\
                        \\usepackage{amsmath,amssymb,ebproof}\n\\frenchspacing\n\\begin{document}\n"
        .to_owned();
    // The judgments that wait for their premises, each with the trees of those that it has so far.
    let mut open: Vec<(&Judgment, Trees)> = Vec::new();
    let mut parts = 0;
    for next in judgments.iter().map(Some).chain([None]) {
        while let Some((judgment, premises)) = open.pop_if(|(open, _)| next.is_none_or(|next| next.depth <= open.depth))
        {
            let mut tree = concluded(judgment, premises);
            let Some((_, siblings)) = open.last_mut() else {
                document += &page(&tree.commands);
                continue;
            };
            if siblings.width + tree.width > MAX_WIDTH || tree.height > MAX_HEIGHT {
                parts += 1;
                let name = format!("\\mathcal{{D}}_{{{parts}}}");
                document += &page(&format!("{}\\infer[no rule]{{1}}{{({name})}}\n", tree.commands));
                tree = Trees { commands: format!("\\hypo{{{name}}}\n"), count: 1, width: 4, height: 1 };
            }
            siblings.commands += &tree.commands;
            siblings.count += 1;
            siblings.width += tree.width;
            siblings.height = siblings.height.max(tree.height);
        }
        open.extend(next.map(|next| (next, Trees::default())));
    }
    document + "\\end{document}"
}

/// The one tree that has `judgment` below its `premises`.
fn concluded(judgment: &Judgment, premises: Trees) -> Trees {
    let Trees { mut commands, count, width, height } = premises;
    let label = label(judgment, "fails");
    let text = one_line(&judgment.statement);
    let statement = judgment.math.clone().unwrap_or_else(|| format!("\\texttt{{{}}}", escaped(&text)));
    let _ = writeln!(commands, "\\infer{{{count}}}[{{\\textsf{{{}}}}}]{{{statement}}}", escaped(&label));
    Trees { commands, count: 1, width: width.max(text.chars().count()) + label.len(), height: height + 1 }
}

fn page(commands: &str) -> String {
    format!("\\begin{{prooftree}}\n{commands}\\end{{prooftree}}\n")
}

/// The rule of a judgment, and the word `fails` if it does not hold.
fn label(judgment: &Judgment, fails: &str) -> String {
    judgment.rule.into_iter().chain((!judgment.holds).then_some(fails)).collect::<Vec<_>>().join(", ")
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// `text` in ASCII, with nothing that TeX would obey. A character that pdfLaTeX may lack is given by its code point.
fn escaped(text: &str) -> String {
    let escape = |character: char| match latex_symbol(character) {
        Some(command) => format!("$\\{command}$"),
        None if character == '′' => "$'$".to_owned(),
        None if character.is_ascii_alphanumeric() || " ().,:;=+*/|!?@'".contains(character) => character.to_string(),
        None if "-<>[]".contains(character) => format!("{{{character}}}"),
        None if character.is_ascii_graphic() => format!("{{\\char{}}}", u32::from(character)),
        None => format!("(U+{:04X})", u32::from(character)),
    };
    text.chars().map(escape).collect()
}
