//! Smaller programs, for the shrinker to try.

use gainsay_kit::{Change, Declarations, Index};

use super::syntax::{Declaration, Expr, Form, Match, Program, Term};

impl Declarations for Form {
    type Shape = Expr;

    fn with_terms(&self, replace: &mut Change<'_, Expr>) -> Self {
        self.map(replace)
    }
}

impl Program {
    pub(super) fn smaller(&self) -> Vec<Self> {
        let mut simpler: Vec<_> = (0..self.0.len()).rev().filter_map(|place| self.without(place)).collect();
        for (place, declaration) in self.0.iter().enumerate().rev() {
            let mut propose = |form| {
                let mut edited = self.clone();
                edited.0[place].form = form;
                simpler.push(edited);
            };
            match &declaration.form {
                // The parameters stand in the datatype and in each constructor, and cannot change in one alone.
                Form::Datatype(1.., _) => continue,
                Form::Definition(Some(ty), term) if !ty.is_kind() => propose(Form::Definition(None, term.clone())),
                _ => {}
            }
            let forms = declaration.form.with_one_term(&mut |_, term| term.simplifications(&[], &unannotated));
            forms.into_iter().for_each(propose);
        }
        simpler
    }

    /// The program without one declaration, and without the cases for it, if nothing else refers to it.
    fn without(&self, place: usize) -> Option<Self> {
        let mut kept = self.0[..place].to_vec();
        for (index, later) in (0..).zip(&self.0[place + 1..]) {
            let form = later.form.map(|term| without_cases(term, index));
            if form.terms().any(|term| term.mentions(index)) {
                return None;
            }
            let form = form.map(|term| term.map_free(index, &mut |depth, outside| Term::variable(depth + outside - 1)));
            kept.push(Declaration { form, ..later.clone() });
        }
        Some(Self(kept))
    }
}

fn without_cases(term: &Term, constructor: u32) -> Term {
    if term.loose() <= constructor {
        return term.clone();
    }
    let inner = term.map(|binders, child| without_cases(child, constructor + binders));
    let Expr::Match(matching) = &*inner else { return inner };
    let cases = matching.cases.iter().filter(|case| *case.constructor != Expr::Variable(Index(constructor)));
    Match { cases: cases.cloned().collect(), ..(**matching).clone() }.into_term()
}

/// `term` without the part of it that is optional.
fn unannotated(term: &Term) -> Option<Term> {
    Some(Term::new(match &**term {
        Expr::Lambda(mode, name, Some(_), body) => Expr::Lambda(*mode, name.clone(), None, body.clone()),
        Expr::Match(matching) if matching.motive.is_some() => {
            Expr::Match(Box::new(Match { motive: None, ..(**matching).clone() }))
        }
        Expr::Beta(Some(_)) => Expr::Beta(None),
        _ => return None,
    }))
}
