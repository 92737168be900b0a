//! The fuzzing of a parser, whose input is the text of a file.

use crate::language::switch::Rules;
use crate::language::text;
use crate::property::calculus::EvalOptions;
use crate::property::panics;
use crate::property::suite::Suite;

/// Parses, checks and evaluates `input` as a file of the suite's calculus. If any of that panics, gives the message.
pub fn panic_on_file(suite: &Suite, rules: &Rules, input: &[u8]) -> Option<String> {
    let text = text::decode(input);
    let options = EvalOptions { fuel: 200, trace: true };
    let read = || {
        let evaluated = suite.calculus().evaluate(&text, &suite.probe(rules), &options);
        evaluated.map_err(|diagnostic| (diagnostic.render("input", &text), diagnostic.position(&text)))
    };
    panics::catch("The code under test", read).err().map(|refutation| refutation.explanation)
}

/// If [`panic_on_file`] finds a panic: a short text that panics in the same place, and the message.
pub fn shrink_file(suite: &Suite, rules: &Rules, input: &[u8]) -> Option<(String, String)> {
    let mut message = panic_on_file(suite, rules, input)?;
    let mut kept: Vec<char> = text::decode(input).chars().collect();
    let mut tries = 0..20_000;
    let widths = std::iter::successors(Some(kept.len()), |width| Some(width / 2)).take_while(|&width| width > 0);
    // One cut can free another, so the widths come round again.
    for width in std::iter::repeat_n(widths, 3).flatten() {
        let mut start = 0;
        while start < kept.len() && tries.next().is_some() {
            let shorter: String = kept[..start].iter().chain(kept.iter().skip(start + width)).collect();
            match panic_on_file(suite, rules, shorter.as_bytes()) {
                Some(other) if other.lines().next() == message.lines().next() => {
                    (kept, message) = (shorter.chars().collect(), other);
                }
                _ => start += width,
            }
        }
    }
    Some((kept.into_iter().collect(), message))
}
