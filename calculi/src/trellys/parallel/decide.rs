//! A decision procedure for `m ⇝p m'`, which neither enumerates reducts nor builds them.
//!
//! The difficulty is SP_APPBETA: to match `(λx. m) u` with a target one must guess `m'` and `u'`. Instead `m` is
//! matched with the target while `x` is *pending*. The first time that `x` is met, the target there is taken as `u'`
//! and `u` is matched with it; at each later occurrence the target must be that same `u'`.

use std::rc::Rc;

use gainsay_engine::Probe;
use gainsay_kit::{Fuel, Fueled, Index, Level, deep};

use super::{aborts, has_congruence};
use crate::trellys::erased::{Erased, Unannotated};
use crate::trellys::reference::{matching_branch, redex};
use crate::trellys::syntax::Relevance;

/// Whether `source ⇝p target`.
pub fn reduces(source: &Erased, target: &Erased, probe: &Probe) -> Fueled<bool> {
    let fuel = Fuel::new(200_000 + 8 * source.nodes() as u64);
    let place = Place { scope: None, depth: 0, frozen: false };
    Ok(!Matcher { probe, fuel }.matches(source, target, &place, &Vec::new())?.is_empty())
}

/// For each pending variable, the reduct that has been put for it so far.
type Guesses = Vec<Option<Erased>>;

/// Every way in which the guesses can be extended to make a match.
type Matches = Fueled<Vec<Guesses>>;

/// Where a subterm of the source is being matched.
#[derive(Clone)]
struct Place {
    /// The source's binders above it, innermost first.
    scope: Option<Rc<Scope>>,
    /// The number of the target's binders above it.
    depth: u32,
    /// Only SP_REFL applies here.
    frozen: bool,
}

struct Scope {
    binding: Binding,
    outer: Option<Rc<Scope>>,
}

impl Drop for Scope {
    fn drop(&mut self) {
        deep(|| drop(self.outer.take()));
    }
}

enum Binding {
    /// The target has the binder too, at this level.
    Kept(Level),
    /// The binder is contracted, and a reduct of `argument`, which is written at `place`, is put for its variable.
    Pending { guess: usize, argument: Erased, place: Place },
    /// The binder is contracted, and its variable is an erased one.
    Escaped,
}

impl Place {
    fn bind(&self, binding: Binding) -> Self {
        Self { scope: Some(Rc::new(Scope { binding, outer: self.scope.clone() })), ..*self }
    }

    fn under_kept(&self, binders: u32) -> Self {
        let keep = |place: Self, _| Self { depth: place.depth + 1, ..place.bind(Binding::Kept(Level(place.depth))) };
        (0..binders).fold(self.clone(), keep)
    }

    /// The variable's binding, or its index outside the whole source.
    fn lookup(&self, Index(mut index): Index) -> Result<&Binding, u32> {
        let mut scope = &self.scope;
        while let Some(entry) = scope {
            if index == 0 {
                return Ok(&entry.binding);
            }
            (scope, index) = (&entry.outer, index - 1);
        }
        Err(index)
    }
}

struct Matcher<'a> {
    probe: &'a Probe,
    fuel: Fuel,
}

impl Matcher<'_> {
    fn matches(&self, source: &Erased, target: &Erased, place: &Place, guesses: &Guesses) -> Matches {
        self.fuel.burn(1 + guesses.len() as u64 / 8)?;
        if let Unannotated::Var(index) = **source {
            return self.variable(index, target, place, guesses);
        }
        // SP_REFL, and SP_ABORT
        if (source.loose() == 0 && source == target)
            || (!place.frozen && target.is_abort() && aborts(source, self.probe))
        {
            return Ok(vec![guesses.clone()]);
        }
        deep(|| {
            let mut found = self.congruence(source, target, place, guesses)?;
            if !place.frozen && redex(source, self.probe).is_some() {
                merge(&mut found, self.contraction(source, target, place, guesses)?);
            }
            Ok(found)
        })
    }

    fn variable(&self, index: Index, target: &Erased, place: &Place, guesses: &Guesses) -> Matches {
        self.fuel.burn(u64::from(index.0) / 8)?;
        let agrees = match place.lookup(index) {
            Err(outside) => **target == Unannotated::Var(Index(place.depth + outside)),
            Ok(Binding::Kept(level)) => **target == Unannotated::Var(level.within(place.depth)),
            Ok(Binding::Escaped) => matches!(**target, Unannotated::Escaped(_)),
            Ok(Binding::Pending { guess, argument, place: origin }) => {
                let Some(reduct) = target.strengthen(place.depth - origin.depth) else { return Ok(Vec::new()) };
                match &guesses[*guess] {
                    Some(earlier) => *earlier == reduct,
                    None => {
                        let mut found = deep(|| self.matches(argument, &reduct, origin, guesses))?;
                        found.iter_mut().for_each(|guesses| guesses[*guess] = Some(reduct.clone()));
                        return Ok(found);
                    }
                }
            }
        };
        Ok(if agrees { vec![guesses.clone()] } else { Vec::new() })
    }

    /// SP_REC, SP_ABS, SP_IABS, SP_PI, SP_IPI, SP_EQ, SP_APP, SP_IAPP, SP_TCON, SP_DCON and SP_CASE.
    fn congruence(&self, source: &Erased, target: &Erased, place: &Place, guesses: &Guesses) -> Matches {
        let Some(pairs) = source.zip(target) else { return Ok(Vec::new()) };
        let place = Place { frozen: place.frozen || !has_congruence(source, self.probe), ..place.clone() };
        pairs.into_iter().try_fold(vec![guesses.clone()], |found, (binders, source, target)| {
            self.matches_after(&found, &source, &target, &place.under_kept(binders))
        })
    }

    fn contraction(&self, source: &Erased, target: &Erased, place: &Place, guesses: &Guesses) -> Matches {
        let (function, argument) = match &**source {
            Unannotated::App(function, argument) => (function, Some(argument)),
            Unannotated::IrrelevantApp(function) => (function, None),
            // SP_CASEBETA
            Unannotated::Case(scrutinee, branches) => {
                let Some((branch, fields)) = matching_branch(scrutinee, branches) else { return Ok(Vec::new()) };
                let mut relevant = fields.relevant();
                let arguments =
                    branch.fields.iter().map(|field| (field.0 == Relevance::Relevant).then(|| relevant.next())?);
                let arguments: Vec<_> = arguments.chain([None]).collect();
                return self.instance(&branch.body, &arguments, target, place, guesses);
            }
            _ => return Ok(Vec::new()),
        };
        match (&**function, argument, &**target) {
            // SP_APPBETA, SP_IAPPBETA
            (Unannotated::Lam(_, _, body), ..) => self.instance(body, &[argument], target, place, guesses),
            // SP_APPREC
            (Unannotated::Rec(_, body), Some(argument), Unannotated::App(unfolded, reduct)) => {
                self.matches_after(&self.unfolding(function, body, unfolded, place, guesses)?, argument, reduct, place)
            }
            // SP_IAPPREC
            (Unannotated::Rec(_, body), None, Unannotated::IrrelevantApp(unfolded)) => {
                self.unfolding(function, body, unfolded, place, guesses)
            }
            _ => Ok(Vec::new()),
        }
    }

    /// Matches `target` with `[ū'/x̄] body'`. An argument that is `None` is an erased one.
    fn instance(
        &self,
        body: &Erased,
        arguments: &[Option<&Erased>],
        target: &Erased,
        place: &Place,
        guesses: &Guesses,
    ) -> Matches {
        let found = self.with_pending(body, arguments, target, place, guesses)?;
        Ok(forget(found, guesses.len()))
    }

    /// Matches `target` with `[rec f. u'/f] u'`, where both copies of `u'` must be the same reduct.
    fn unfolding(&self, rec: &Erased, body: &Erased, target: &Erased, place: &Place, guesses: &Guesses) -> Matches {
        let mut found = self.with_pending(body, &[Some(rec)], target, place, guesses)?;
        let unfolds =
            |reduct: &Erased| matches!(&**reduct, Unannotated::Rec(_, body) if body.substitute_one(reduct) == *target);
        found.retain(|extended| extended[guesses.len()].as_ref().is_none_or(unfolds));
        Ok(forget(found, guesses.len()))
    }

    fn with_pending(
        &self,
        body: &Erased,
        arguments: &[Option<&Erased>],
        target: &Erased,
        place: &Place,
        guesses: &Guesses,
    ) -> Matches {
        let (mut inside, mut guesses) = (place.clone(), guesses.clone());
        for argument in arguments {
            inside = inside.bind(argument.map_or(Binding::Escaped, |argument| {
                guesses.push(None);
                Binding::Pending { guess: guesses.len() - 1, argument: argument.clone(), place: place.clone() }
            }));
        }
        self.matches(body, target, &inside, &guesses)
    }

    fn matches_after(&self, earlier: &[Guesses], source: &Erased, target: &Erased, place: &Place) -> Matches {
        let mut found = Vec::new();
        for guesses in earlier {
            merge(&mut found, self.matches(source, target, place, guesses)?);
        }
        Ok(found)
    }
}

/// Keeps only the first `count` guesses of each match.
fn forget(mut matches: Vec<Guesses>, count: usize) -> Vec<Guesses> {
    matches.iter_mut().for_each(|guesses| guesses.truncate(count));
    let mut distinct = Vec::new();
    merge(&mut distinct, matches);
    distinct
}

fn merge(found: &mut Vec<Guesses>, more: Vec<Guesses>) {
    for guesses in more {
        if !found.contains(&guesses) {
            found.push(guesses);
        }
    }
}
