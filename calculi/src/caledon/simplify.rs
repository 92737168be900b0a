//! Smaller programs, for the shrinker to try.

use gainsay_engine::Case;
use gainsay_kit::{Change, Declarations, Shifting};

use super::program::{Item, Program, Role};
use super::syntax::{Expr, Sort, Term, TermExt, mark};

impl Declarations for Program {
    type Shape = Expr;

    fn with_terms(&self, replace: &mut Change<'_, Expr>) -> Self {
        self.map(replace)
    }
}

impl Program {
    pub(super) fn smaller(&self) -> Vec<Self> {
        let mut simpler: Vec<_> = (0..self.declarations.len()).rev().filter_map(|place| self.without(place)).collect();
        simpler.extend((0..self.problem.len()).rev().filter_map(|place| self.without_item(place)));
        let constants = self.declarations.iter().filter(|it| it.role != Role::Query).take(6);
        let leaves: Vec<Term> =
            constants.map(|it| Expr::Constant(it.name.clone()).into()).chain([Term::sort(Sort::Prop)]).collect();
        for (place, declaration) in self.declarations.iter().enumerate() {
            // Two declarations can often be one.
            for earlier in
                self.declarations[..place].iter().filter(|it| it.ty == declaration.ty && it.role != Role::Query)
            {
                simpler.extend(self.replacing(place, &Expr::Constant(earlier.name.clone()).into()));
            }
            simpler.extend(declaration.value().and_then(|value| self.replacing(place, value)));
        }
        simpler.extend(self.with_one_term(&mut |_, term| term.simplifications(&leaves, &contractum)));
        // A type often stands in several places, and can change only in all of them at once.
        for old in Term::repeated(self.terms()).iter().filter(|old| old.loose() == 0) {
            for new in old.hoistings(1).iter().chain(&leaves) {
                simpler.push(self.with_copies_replaced(old, new));
            }
        }
        simpler.retain(|program| program.nodes() < self.nodes());
        simpler
    }

    /// The program without one declaration, if nothing else refers to it.
    fn without(&self, place: usize) -> Option<Self> {
        let mut rest = self.clone();
        let name = &self.declarations[place].name;
        rest.declarations.remove(place);
        let mut is_used =
            rest.declarations.iter().any(|it| matches!(&it.role, Role::Axiom(family, _) if family == name));
        for term in rest.terms() {
            term.for_each_marked(mark::CONSTANT, &mut |leaf| is_used |= **leaf == Expr::Constant(name.clone()));
        }
        (!is_used).then_some(rest)
    }

    fn replacing(&self, place: usize, value: &Term) -> Option<Self> {
        let constant = Expr::Constant(self.declarations[place].name.clone()).into();
        self.with_copies_replaced(&constant, value).without(place)
    }

    /// The problem without an equation or an unused variable, or with a planted value put for its variable.
    fn without_item(&self, place: usize) -> Option<Self> {
        let mut rest = self.clone();
        let mut inner = 0;
        let removed = rest.problem.remove(place);
        for item in rest.problem[place..].iter_mut().filter(|_| removed.binds()) {
            let value = match &removed {
                Item::Exists(_, _, Some(value)) => value.clone(),
                _ if item.terms().any(|term| term.mentions(inner)) => return None,
                _ => Expr::Hole.into(),
            };
            *item = item.map(|term| term.instantiate_under(inner, std::slice::from_ref(&value), Shifting::Correct));
            inner += u32::from(item.binds());
        }
        Some(rest)
    }
}

fn contractum(term: &Term) -> Option<Term> {
    let Expr::Apply(_, function, argument) = &**term else { return None };
    if let Expr::Lambda(_, _, _, body) = &**function { Some(body.substitute_one(argument)) } else { None }
}
