//! Untyped terms: well scoped, and nothing more.

use gainsay_calculi::cedilleum::{Case, Entry, Expr, Flavour, Match, Mode, Role, Term, apply_all, explicit_arity};
use gainsay_kit::generate::{Generate, choose, recent_first, when};
use gainsay_kit::{Name, deep};

use super::features::NearMiss;
use super::scope::Generator;

#[derive(Clone, Copy)]
enum Form {
    Variable,
    Lambda,
    Application,
    Redex,
    Constructor,
    Match,
}

impl Generator<'_> {
    pub(super) fn raw(&mut self, size: i32) -> Term {
        let forms = [
            (Form::Variable, when(size < 4, 6)),
            (Form::Lambda, when(size > 1, 1)),
            (Form::Application, when(size > 1, 2)),
            (Form::Redex, when(size > 1, 4)),
            (Form::Constructor, when(size > 1, 2)),
            (Form::Match, when(size > 1, 3)),
        ];
        self.span("untyped term", |this| {
            let form = choose(this.choices, forms);
            let part = this.choices.below(size.max(1) as usize) as i32 / 2;
            let rest = size - 1 - part;
            deep(|| match form {
                Form::Variable => this.raw_variable(),
                Form::Lambda => this.raw_lambda(size - 1),
                Form::Application => apply_all(this.raw(rest), [(Flavour::Explicit, this.raw(part))]),
                Form::Redex => apply_all(this.raw_lambda(rest), [(Flavour::Explicit, this.raw(part))]),
                Form::Constructor => this.raw_constructor(size),
                Form::Match => this.raw_match(part, rest),
            })
        })
    }

    /// As a near miss, a type variable.
    fn raw_variable(&mut self) -> Term {
        let candidates = match self.near_miss(NearMiss::Untyped) {
            true => self.variables().filter(|(_, entry)| entry.classifier.is_kind()).map(|(index, _)| index).collect(),
            false => self.usable(),
        };
        recent_first(self.choices, candidates).map_or_else(Expr::identity, Term::variable)
    }

    /// The body of a binder, whose variables get a type that nothing matches.
    fn raw_under(&mut self, variables: &[bool], size: i32) -> Term {
        let entry =
            |&is_term: &bool| Entry::variable(&Name::Hint("y"), &if is_term { Expr::Hole } else { Expr::Star }.into());
        self.under(variables.iter().map(|is_term| (Mode::Kept, entry(is_term))), |this| this.raw(size))
    }

    /// As a near miss, a Λ, whose variable erasure leaves behind.
    fn raw_lambda(&mut self, size: i32) -> Term {
        let mode = if self.near_miss(NearMiss::Untyped) { Mode::Erased } else { Mode::Kept };
        Expr::Lambda(mode, Name::Hint("y"), None, self.raw_under(&[true], size)).into()
    }

    /// Each constructor in scope, with its number of explicit arguments.
    fn arities(&self) -> Vec<(Term, usize)> {
        let constructors = self.variables().filter(|(_, entry)| entry.role == Role::Constructor);
        constructors.map(|(index, entry)| (Term::variable(index), explicit_arity(&entry.classifier))).collect()
    }

    fn raw_constructor(&mut self, size: i32) -> Term {
        let arities = self.arities();
        let Some((constructor, arity)) = self.choices.pick(&arities).cloned() else { return Expr::identity() };
        apply_all(constructor, (0..arity).map(|_| (Flavour::Explicit, self.raw((size - 1) / arity as i32))))
    }

    fn raw_match(&mut self, part: i32, rest: i32) -> Term {
        let scrutinee = if self.choices.chance(1, 3) { self.raw(part) } else { self.raw_constructor(part) };
        let recursion = self.choices.chance(1, 2).then_some(Name::Hint("rec"));
        let mut arities = self.arities();
        arities.retain(|_| !self.choices.chance(1, 3));
        arities.truncate(3);
        let share = rest / arities.len().max(1) as i32;
        let cases = arities.into_iter().map(|(constructor, arity)| {
            let of_mu: &[bool] = if recursion.is_some() { &[false, false, true] } else { &[] };
            let body = self.raw_under(&[of_mu, &vec![true; arity]].concat(), share);
            Case { constructor, binders: vec![(Flavour::Explicit, Name::Hint("y")); arity], body }
        });
        let cases = cases.collect();
        Expr::Match(Box::new(Match { recursion, scrutinee, motive: None, cases })).into()
    }
}
