//! Parallel reduction, A.4. This file builds derivations of `m ⇝p m'`; [`reduces`] decides the relation without them.

mod decide;
mod joinable;

use gainsay_engine::Probe;
use gainsay_kit::{Fueled, OutOfFuel, Shape, deep};

pub use decide::reduces;
pub use joinable::{are_joinable, find_join};

use super::erased::{Erased, Unannotated};
use super::reference::{contract, contraction_size, hole, redex};
use super::rules::Rule;
use super::switches::Premise;
use super::syntax::Relevance::Irrelevant;

/// The most nodes that the contraction of one redex may give.
const LARGEST_REDUCT: usize = 200_000;

/// A derivation of `m ⇝p m'`, for a given `m`.
#[derive(Debug, Default)]
pub struct Reduction {
    pub(crate) root: Root,
    /// A derivation for each child in turn. Those that are left out are SP_REFL.
    pub(crate) children: Vec<Reduction>,
}

/// What happens to a node once its children have been reduced.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Root {
    #[default]
    Stays,
    Contracts,
    Aborts,
}

impl Drop for Reduction {
    fn drop(&mut self) {
        if !self.children.is_empty() {
            deep(|| self.children.clear());
        }
    }
}

impl Reduction {
    /// A derivation that takes each redex of `term` for which `take` says so, in the order in which they are written.
    pub fn choose(term: &Erased, probe: &Probe, take: &mut impl FnMut() -> bool) -> Self {
        Self::choose_at(term, false, probe, take)
    }

    /// `contracting` says that the parent is a redex that is taken.
    fn choose_at(term: &Erased, contracting: bool, probe: &Probe, take: &mut impl FnMut() -> bool) -> Self {
        if !contracting && !has_congruence(term, probe) {
            return Self::default();
        }
        if aborts(term, probe) && take() {
            return Self { root: Root::Aborts, children: Vec::new() };
        }
        let root = if redex(term, probe).is_some() && take() { Root::Contracts } else { Root::Stays };
        // SP_IAPPBETA reduces the body of its λ[] with no help from SP_IABS.
        let opens_body = root == Root::Contracts && matches!(**term, Unannotated::IrrelevantApp(_));
        let mut children = Vec::new();
        let mut position = 0;
        term.descend(|| {
            term.for_each_child(|_, child| {
                let reduction = Self::choose_at(child, opens_body, probe, take);
                if !reduction.is_reflexive() {
                    children.resize_with(position, Self::default);
                    children.push(reduction);
                }
                position += 1;
            });
        });
        Self { root, children }
    }

    /// Every derivation that starts from `term`, the reflexive one first, unless there are more than `limit`.
    pub fn all(term: &Erased, probe: &Probe, limit: usize) -> Option<Vec<Self>> {
        let (mut all, mut answers) = (Vec::new(), Vec::new());
        while all.len() < limit {
            let mut asked = 0;
            all.push(Self::choose(term, probe, &mut || {
                asked += 1;
                answers.resize(answers.len().max(asked), false);
                answers[asked - 1]
            }));
            if 1_usize.checked_shl(asked as u32 / 2).is_none_or(|at_least| at_least > limit) {
                return None;
            }
            while answers.pop_if(|taken| *taken).is_some() {}
            match answers.last_mut() {
                Some(answer) => *answer = true,
                None => return Some(all),
            }
        }
        None
    }

    /// The derivation that mirrors a call-by-value step by `rule` at the end of `path`.
    pub fn call_by_value(rule: Rule, path: impl DoubleEndedIterator<Item = usize>) -> Self {
        let root = if rule == Rule::ScAbort { Root::Aborts } else { Root::Contracts };
        path.rfold(Self { root, children: Vec::new() }, |inner, position| {
            let children = std::iter::repeat_with(Self::default).take(position).chain([inner]).collect();
            Self { root: Root::Stays, children }
        })
    }

    pub fn is_reflexive(&self) -> bool {
        self.root == Root::Stays && self.children.is_empty()
    }

    /// Whether each redex that this takes in `term` is a redex under the switches of `probe`.
    pub fn takes_only_redexes(&self, term: &Erased, probe: &Probe) -> bool {
        let at_root = match self.root {
            Root::Stays => true,
            Root::Contracts => redex(term, probe).is_some(),
            Root::Aborts => aborts(term, probe),
        };
        let mut pairs = self.children.iter().zip(term.children());
        at_root && term.descend(|| pairs.all(|(reduction, (_, child))| reduction.takes_only_redexes(&child, probe)))
    }

    /// The `m'` of this derivation, whose `m` is `term`, unless it is too large.
    pub fn apply(&self, term: &Erased, probe: &Probe) -> Fueled<Erased> {
        if self.is_reflexive() {
            probe.fire(Rule::SpRefl);
            return Ok(term.clone());
        }
        probe.fire(self.rule(term, probe));
        if self.root == Root::Aborts {
            return Ok(Unannotated::Abort.into());
        }
        let mut children = self.children.iter();
        let inside = term
            .try_map(|_, child| children.next().map_or_else(|| Ok(child.clone()), |next| next.apply(child, probe)))?;
        if self.root == Root::Contracts { contract_within_bounds(&inside, probe) } else { Ok(inside) }
    }

    /// The last rule of this derivation.
    fn rule(&self, term: &Erased, probe: &Probe) -> Rule {
        match (self.root, redex(term, probe), &**term) {
            (Root::Aborts, ..) => Rule::SpAbort,
            (Root::Contracts, Some(Rule::ScAppBeta), _) => Rule::SpAppBeta,
            (Root::Contracts, Some(Rule::ScAppRec), _) => Rule::SpAppRec,
            (Root::Contracts, Some(Rule::ScIAppBeta), _) => Rule::SpIAppBeta,
            (Root::Contracts, Some(Rule::ScIAppRec), _) => Rule::SpIAppRec,
            (Root::Contracts, Some(Rule::ScCaseBeta), _) => Rule::SpCaseBeta,
            (.., Unannotated::Rec(..)) => Rule::SpRec,
            (.., Unannotated::Lam(relevance, ..)) => Rule::by(*relevance, Rule::SpAbs, Rule::SpIAbs),
            (.., Unannotated::Pi(relevance, ..)) => Rule::by(*relevance, Rule::SpPi, Rule::SpIPi),
            (.., Unannotated::Eq(..)) => Rule::SpEq,
            (.., Unannotated::App(..)) => Rule::SpApp,
            (.., Unannotated::IrrelevantApp(_)) => Rule::SpIApp,
            (.., Unannotated::Data(..)) => Rule::SpTCon,
            (.., Unannotated::Con(..)) => Rule::SpDCon,
            (.., Unannotated::Case(..)) => Rule::SpCase,
            _ => Rule::SpRefl,
        }
    }
}

/// The complete development of `term`, in which every redex that it has is contracted at once, unless it is too large.
pub fn develop(term: &Erased, probe: &Probe) -> Fueled<Erased> {
    let inside = |term: &Erased| term.try_map(|_, child| develop(child, probe));
    match (redex(term, probe), &**term) {
        _ if aborts(term, probe) => Ok(Unannotated::Abort.into()),
        (Some(_), Unannotated::IrrelevantApp(function)) => {
            contract_within_bounds(&term.with_child(0, &inside(function)?), probe)
        }
        (Some(_), _) => contract_within_bounds(&inside(term)?, probe),
        (None, _) if term.nodes() > 1 && has_congruence(term, probe) => inside(term),
        (None, _) => Ok(term.clone()),
    }
}

/// One parallel step can make a term exponentially larger, so each contraction is bounded before it is made.
fn contract_within_bounds(redex: &Erased, probe: &Probe) -> Fueled<Erased> {
    const SURELY_SMALL: usize = 1_000;
    if redex.nodes() > SURELY_SMALL && contraction_size(redex) > LARGEST_REDUCT {
        Err(OutOfFuel)
    } else {
        Ok(contract(redex, probe))
    }
}

/// Whether some rule of A.4 reduces the children of `term` and keeps its root.
fn has_congruence(term: &Erased, probe: &Probe) -> bool {
    !matches!(**term, Unannotated::Lam(Irrelevant, ..)) || probe.on(Premise::IrrelevantLambdaCongruence)
}

/// SP_ABORT: whether `term` is `E[abort]`.
fn aborts(term: &Erased, probe: &Probe) -> bool {
    let inside_type = match &**term {
        Unannotated::Data(_, parameters) => parameters.iter().any(|parameter| parameter.is_abort()),
        Unannotated::Eq(left, right) => left.is_abort() || right.is_abort(),
        _ => return hole(term).is_some_and(|(_, inner)| inner.is_abort()),
    };
    inside_type && probe.premise(Premise::AbortStaysInsideTypes, false)
}
