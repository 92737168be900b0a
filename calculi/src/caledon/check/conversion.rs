//! Conversion, and the inclusion of one universe in another.

use gainsay_engine::Span;
use gainsay_kit::{Fueled, OutOfFuel, deep, try_all};

use super::{Checker, System};
use crate::caledon::Mode;
use crate::caledon::reduce::{MAX_DEPTH, Reduce};
use crate::caledon::switches::Premise;
use crate::caledon::syntax::{Expr, Term, TermExt};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Relation {
    Equal,
    Included,
}

impl Checker<'_> {
    /// Whether the two are convertible.
    pub fn convertible(&mut self, one: &Term, other: &Term) -> Fueled<bool> {
        self.related(one, other, Relation::Equal, self.place)
    }

    /// Whether `one` converts to `other`, with larger universes in its codomains and smaller ones in its domains.
    pub(super) fn included(&mut self, one: &Term, other: &Term, span: Span) -> Fueled<bool> {
        self.related(one, other, Relation::Included, span)
    }

    fn related(&mut self, one: &Term, other: &Term, relation: Relation, span: Span) -> Fueled<bool> {
        self.fuel.burn(1)?;
        if one == other {
            return Ok(true);
        }
        if self.depth == MAX_DEPTH {
            return Err(OutOfFuel);
        }
        let (one, other) = (self.whnf(one)?, self.whnf(other)?);
        self.depth += 1;
        let answer = deep(|| self.heads_related(&one, &other, relation, span));
        self.depth -= 1;
        answer
    }

    fn heads_related(&mut self, one: &Term, other: &Term, relation: Relation, span: Span) -> Fueled<bool> {
        let (probe, has_eta) = (self.probe, self.system == System::Cicc);
        Ok(match (&**one, &**other) {
            (Expr::Sort(lower), Expr::Sort(upper)) => {
                self.universes.include(*lower, *upper, span)
                    && (relation == Relation::Included || self.universes.include(*upper, *lower, span))
            }
            (Expr::Pi(mode, _, domain, codomain), Expr::Pi(other_mode, _, other_domain, other_codomain)) => {
                probe.premise(Premise::PiNamesCompared, mode == other_mode)
                    && probe.premise(Premise::PiDomainCompared, self.related(other_domain, domain, relation, span)?)
                    && probe
                        .premise(Premise::PiCodomainCompared, self.related(codomain, other_codomain, relation, span)?)
            }
            (Expr::Lambda(mode, _, _, body), Expr::Lambda(other_mode, _, _, other_body)) => {
                mode == other_mode && self.related(body, other_body, Relation::Equal, span)?
            }
            (Expr::Lambda(mode, _, _, body), _) if has_eta => self.is_expansion(mode, body, other, span)?,
            (_, Expr::Lambda(mode, _, _, body)) if has_eta => self.is_expansion(mode, body, one, span)?,
            (Expr::Apply(..), Expr::Apply(..)) => {
                let ((head, arguments), (other_head, others)) = (one.spine(), other.spine());
                if arguments.len() != others.len() || !self.related(head, other_head, Relation::Equal, span)? {
                    return Ok(false);
                }
                try_all(arguments.into_iter().zip(others), |((mode, argument), (other_mode, other))| -> Fueled<bool> {
                    let mut agree = || self.related(argument, other, Relation::Equal, span);
                    Ok(mode == other_mode && probe.premise(Premise::ArgumentsCompared, agree()?))
                })?
            }
            _ => one == other,
        })
    }

    /// η: whether `λx. body` is `λx. neutral x`.
    fn is_expansion(&mut self, mode: &Mode, body: &Term, neutral: &Term, span: Span) -> Fueled<bool> {
        let expanded = self.shifted(neutral, 1)?.applied(mode.clone(), Term::variable(0));
        self.related(body, &expanded, Relation::Equal, span)
    }
}
