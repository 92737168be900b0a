//! μ' and μ.

use gainsay_calculi::cedilleum::{Case, Expr, Family, Flavour, Match, Mode, Role, Term};
use gainsay_kit::generate::{Generate, recent_first};
use gainsay_kit::{Index, Level, Name, Shape};

use super::features::NearMiss;
use super::scope::{Generator, Typed, written};

impl Generator<'_> {
    pub(super) fn matching(&mut self, goal: &Term, size: i32) -> Option<Term> {
        let (scrutinee, ty) = self.scrutinee(size / 3)?;
        let family = self.checker.family(&ty)?;
        let constant = self.checker.motive(&family, None, Some(goal)).ok()??;
        let stated = self.by_one(&[
            ("omitted", 1, &|_| None),
            ("constant", 1, &|_| written(&constant)),
            ("dependent", 1, &|this| this.dependent(&constant, &family, &scrutinee, goal)),
        ]);
        let motive = stated.clone().unwrap_or(constant);
        let recursion = (!family.is_abstract() && self.choices.chance(1, 2)).then_some(Name::Hint("rec"));
        let mut constructors = self.checker.constructors(&family);
        let place = self.choices.below(constructors.len());
        if self.near_miss(NearMiss::Cases) {
            constructors.truncate(place);
        } else if self.choices.chance(1, 4) {
            constructors.rotate_left(place);
        }
        let share = size * 2 / 3 / constructors.len().max(1) as i32;
        let cases = |this: &mut Self, of_mu, family: &Family, motive: &Term| {
            constructors.iter().map(|it| this.case(it, of_mu, family, motive, share)).collect::<Option<_>>()
        };
        let cases = match &recursion {
            None => cases(self, 0, &family, &motive),
            Some(name) => {
                let entries =
                    self.checker.variables_of_mu(name, &family, &motive).ok()?.map(|entry| (Mode::Kept, entry));
                self.under(entries, |this| cases(this, 3, &family.within_mu(), &motive.shift(3)))
            }
        }?;
        Some(Expr::Match(Box::new(Match { recursion, scrutinee, motive: stated, cases })).into())
    }

    /// A bound variable of a datatype, or else a new term of one.
    fn scrutinee(&mut self, size: i32) -> Option<Typed> {
        let mut candidates = self.usable();
        let is_bound = |index| Index(index).level(self.depth()) >= Some(Level(self.declarations.len() as u32));
        let is_data = |index| self.variable(index).is_some_and(|(_, ty)| self.checker.family(&ty).is_some());
        candidates.retain(|&index| is_bound(index) && is_data(index));
        if !candidates.is_empty() && self.choices.chance(2, 3) {
            return recent_first(self.choices, candidates).and_then(|index| self.variable(index));
        }
        let ty = self.of_datatype(1)?;
        let term = self.inhabit_or_miss(&ty, size + 1)?;
        let synthesises = match *term {
            Expr::Variable(_) | Expr::Apply(..) => true,
            Expr::Chi(..) => self.choices.chance(3, 4),
            _ => self.checker.infer(&term).is_ok_and(|own| own == ty),
        };
        Some((if synthesises { term } else { Expr::Chi(self.annotation(&ty)?, term).into() }, ty))
    }

    /// The `constant` motive, with its own variables for those of the scrutinee and its indices that are variables.
    fn dependent(&mut self, constant: &Term, family: &Family, scrutinee: &Term, goal: &Term) -> Option<Term> {
        // A constructor stays as it is: it may head a pattern, where a variable cannot.
        let is_constructor = |index: &Index| self.checker.entry(*index).is_some_and(|it| it.role == Role::Constructor);
        let terms = family.indices.iter().map(|(_, index)| index).chain([scrutinee]);
        let actual: Vec<_> = terms.map(|term| term.as_variable().filter(|index| !is_constructor(index))).collect();
        let count = actual.len() as u32;
        let body = goal.shift(count).map_free(0, &mut |depth, index| {
            let place_of = |outside| actual.iter().rev().position(|it| *it == Some(Index(outside)));
            let own = index.checked_sub(count).and_then(place_of);
            Term::variable(depth + own.map_or(index, |own| own as u32))
        });
        let motive = written(&constant.replace_subterm(constant.nodes() - goal.nodes(), &body))?;
        self.checker.motive(family, Some(&motive), None).ok()?
    }

    fn case(&mut self, constructor: &Term, of_mu: u32, family: &Family, motive: &Term, size: i32) -> Option<Case> {
        let (mut fields, goal) = self.checker.branch(&constructor.shift(of_mu), family, motive).ok()?;
        fields.iter_mut().for_each(|(flavour, _)| *flavour = self.flavour(*flavour));
        let binders = fields.iter().map(|(flavour, entry)| (*flavour, entry.name.clone())).collect();
        let mode = |flavour| if flavour == Flavour::Explicit { Mode::Kept } else { Mode::Erased };
        let entries = fields.into_iter().map(|(flavour, entry)| (mode(flavour), entry));
        let body = self.under(entries, |this| this.inhabit_or_miss(&goal, size + 1))?;
        Some(Case { constructor: constructor.clone(), binders, body })
    }
}
