//! Terms that are well scoped and nothing more.

use gainsay_calculi::pts::{Expr, Sort, Term};
use gainsay_engine::Choices;
use gainsay_kit::generate::{Generate, recent_first, when};
use gainsay_kit::{Name, deep};

/// A term under `depth` variables.
pub(super) fn raw(choices: &mut Choices, depth: u32, size: u32) -> Term {
    let (name, rest) = (|| Name::Hint("x"), size.saturating_sub(1));
    let lambda = |choices: &mut Choices, domain, body| {
        Expr::Lambda(name(), raw(choices, depth, domain), raw(choices, depth + 1, body)).into()
    };
    let build = |choices: &mut Choices| {
        let part = choices.below(rest as usize + 1) as u32;
        choices.by_one(&[
            ("sort", when(size < 4, 2), &|_| Expr::Sort(Sort(0)).into()),
            ("variable", when(size < 4 && depth > 0, 8), &|choices| {
                Term::variable(recent_first(choices, (0..depth.min(8)).collect()).unwrap_or(0))
            }),
            ("application", when(size > 1, 3), &|choices| {
                Expr::Apply(raw(choices, depth, rest - part / 2), raw(choices, depth, part / 2)).into()
            }),
            ("abstraction", when(size > 1, 3), &|choices| lambda(choices, part / 4, rest - part / 4)),
            ("product", when(size > 1, 1), &|choices| {
                Expr::Pi(name(), raw(choices, depth, part), raw(choices, depth + 1, rest - part)).into()
            }),
            ("redex", when(size > 1, 3), &|choices| {
                Expr::Apply(lambda(choices, 0, rest - part / 2), raw(choices, depth, part / 2)).into()
            }),
        ])
    };
    deep(|| choices.span("raw term", build))
}
