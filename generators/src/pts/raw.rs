//! Terms that are well scoped and nothing more.

use gainsay_calculi::pts::{Expr, Sort, Term};
use gainsay_engine::Choices;
use gainsay_kit::generate::{choose, recent_first, when};
use gainsay_kit::{Name, deep};

#[derive(Clone, Copy)]
enum Form {
    Sort,
    Variable,
    Application,
    Abstraction,
    Product,
    Redex,
}

/// A term under `depth` variables.
pub(super) fn raw(choices: &mut Choices, depth: u32, size: u32) -> Term {
    choices.span("raw term", |choices| {
        let forms = [
            (Form::Sort, when(size < 4, 2)),
            (Form::Variable, when(size < 4 && depth > 0, 8)),
            (Form::Application, when(size > 1, 3)),
            (Form::Abstraction, when(size > 1, 3)),
            (Form::Product, when(size > 1, 1)),
            (Form::Redex, when(size > 1, 3)),
        ];
        let form = choose(choices, forms);
        let size = size.saturating_sub(1);
        let part = choices.below(size as usize + 1) as u32;
        let mut next = |depth, size| deep(|| raw(choices, depth, size));
        let name = Name::Hint("x");
        Term::new(match form {
            Form::Sort => Expr::Sort(Sort(0)),
            Form::Variable => return Term::variable(recent_first(choices, (0..depth.min(8)).collect()).unwrap_or(0)),
            Form::Application => Expr::Apply(next(depth, size - part / 2), next(depth, part / 2)),
            Form::Abstraction => Expr::Lambda(name, next(depth, part / 4), next(depth + 1, size - part / 4)),
            Form::Product => Expr::Pi(name, next(depth, part), next(depth + 1, size - part)),
            Form::Redex => {
                let function = Expr::Lambda(name, next(depth, 0), next(depth + 1, size - part / 2));
                Expr::Apply(function.into(), next(depth, part / 2))
            }
        })
    })
}
