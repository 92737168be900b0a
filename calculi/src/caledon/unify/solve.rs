//! Cases 8 to 11: equations with an unknown at the head.
//!
//! The thesis imitates or projects one head at a time. For a pattern those steps are forced, so they are taken all at
//! once, by inverting the pattern's variables.

use gainsay_kit::{Index, Level};

use super::unknowns::Telescope;
use super::{Failure, Relation, Unified, Unifier, flexible};
use crate::caledon::reduce::{NODE, Reduce};
use crate::caledon::rules::Rule;
use crate::caledon::switches::Premise;
use crate::caledon::syntax::{Expr, Mode, Term, TermExt, Unknown, mark};

/// A partial map from the variables of one context to those of another.
struct Renaming {
    /// For each level of the source, the level in the target.
    levels: Vec<Option<u32>>,
    target_depth: u32,
    /// The unknown that must not occur.
    solving: Option<Unknown>,
}

impl Renaming {
    fn rename(&self, index: u32, depth: u32) -> Option<u32> {
        let Some(outer) = index.checked_sub(depth) else { return Some(index) };
        let level = (*Index(outer).entry(&self.levels)?)?;
        Some(Level(level).within(self.target_depth + depth).0)
    }
}

/// Whether a part of a term is sure to stay, whatever the unknowns become.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Rigid,
    Flexible,
}

impl Position {
    fn refuse(self, reason: &'static str) -> Failure {
        if self == Self::Rigid { Failure::Clash(reason) } else { Failure::Blocked }
    }
}

impl Unifier<'_> {
    /// `x y₁ … yₙ ≐ other`.
    pub(super) fn solve(&mut self, pattern: &Term, other: &Term) -> Unified {
        let unknown = flexible(pattern).ok_or(Failure::Blocked)?;
        let variables = self.pattern(&pattern.spine().1)?.ok_or(Failure::Blocked)?;
        self.fuel.burn(self.context.len() as u64)?;
        let mut renaming = Renaming { levels: vec![None; self.context.len()], target_depth: 0, solving: Some(unknown) };
        for index in variables {
            let Level(level) = Index(index).level(self.context.len() as u32).ok_or(Failure::Blocked)?;
            renaming.levels[level as usize] = Some(renaming.target_depth);
            renaming.target_depth += 1;
        }
        let telescope = self.telescope(unknown, Some(renaming.target_depth as usize))?;
        let body = self.invert(other, &renaming, 0, Position::Rigid)?;
        if self.state.is_solved(unknown) {
            // Pruning a type reached it.
            return self.relate(Relation::Equal, pattern, other);
        }
        self.probe.fire(Rule::GvarUvar);
        self.state.assign(unknown, telescope.close(Expr::Lambda, body.clone()));
        if !self.probe.on(Premise::SolutionHasType) {
            return Ok(());
        }
        let typed =
            self.within(telescope.context, |unifier| unifier.relate(Relation::HasType, &body, &telescope.target));
        typed.map_err(|failure| match failure {
            Failure::Clash(_) if !self.probe.premise(Premise::SolutionHasType, false) => {
                Failure::Clash("the only solution has the wrong type")
            }
            _ => failure,
        })
    }

    /// Gvar-Gvar-Same: the unknown can depend only on the arguments that are the same on both sides.
    pub(super) fn same_unknown(&mut self, unknown: Unknown, left: &Term, right: &Term) -> Unified {
        let (Some(ones), Some(others)) = (self.pattern(&left.spine().1)?, self.pattern(&right.spine().1)?) else {
            return if self.normal(left)? == self.normal(right)? { Ok(()) } else { Err(Failure::Blocked) };
        };
        if ones.len() != others.len() {
            return Err(Failure::Blocked);
        }
        if ones == others {
            return Ok(());
        }
        self.probe.fire(Rule::GvarGvarSame);
        let is_kept = |(one, other)| match one == other {
            true => self.probe.on(Premise::SameUnknownKeepsAgreement),
            false => !self.probe.on(Premise::SameUnknownDropsDisagreement),
        };
        self.prune(unknown, &ones.into_iter().zip(others).map(is_kept).collect::<Vec<_>>())
    }

    /// Definition 3.2.2: the arguments as indices, if they are distinct variables.
    fn pattern(&mut self, arguments: &[(&Mode, &Term)]) -> Unified<Option<Vec<u32>>> {
        let Some(variables) = self.variables(arguments)?.into_iter().collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let mut sorted = variables.clone();
        sorted.sort_unstable();
        let are_distinct = sorted.windows(2).all(|pair| pair[0] != pair[1]);
        Ok(self.probe.premise(Premise::PatternVariablesAreDistinct, are_distinct).then_some(variables))
    }

    fn variables(&mut self, arguments: &[(&Mode, &Term)]) -> Unified<Vec<Option<u32>>> {
        self.fuel.burn(arguments.len() as u64)?;
        arguments.iter().map(|(_, argument)| self.variable(argument)).collect()
    }

    /// The variable that `term` is, up to βη.
    fn variable(&mut self, term: &Term) -> Unified<Option<u32>> {
        let mut body = self.whnf(term)?;
        let mut modes = Vec::new();
        while let Expr::Lambda(mode, _, _, inner) = &*body {
            self.fuel.burn(NODE)?;
            modes.push(mode.clone());
            body = self.whnf(inner)?;
        }
        let ((head, arguments), binders) = (body.spine(), modes.len() as u32);
        let Expr::Variable(index) = **head else { return Ok(None) };
        let is_expansion = arguments.iter().map(|(mode, _)| *mode).eq(&modes)
            && (binders == 0
                || self.nested(|unifier| unifier.variables(&arguments))?.into_iter().eq((0..binders).rev().map(Some)));
        Ok(index.0.checked_sub(binders).filter(|_| is_expansion))
    }

    /// `term`, which is under `depth` binders of its own, in the target of `renaming`.
    fn invert(&mut self, term: &Term, renaming: &Renaming, depth: u32, position: Position) -> Unified<Term> {
        if term.loose() <= depth && !term.has(mark::UNKNOWN) {
            return Ok(term.clone());
        }
        self.nested(|unifier| {
            let term = unifier.force(term)?;
            let (head, arguments) = term.spine();
            let applied = |unifier: &mut Self, head: Term, position| {
                arguments.iter().try_fold(head, |function, &(mode, argument)| {
                    Ok(function.applied(mode.clone(), unifier.invert(argument, renaming, depth, position)?))
                })
            };
            match **head {
                Expr::Variable(index) => {
                    let renamed = renaming.rename(index.0, depth);
                    if !unifier.probe.premise(Premise::SolutionIsInScope, renamed.is_some()) {
                        return Err(position.refuse("a variable would escape its scope"));
                    }
                    applied(unifier, Term::variable(renamed.unwrap_or(index.0)), position)
                }
                Expr::Unknown(unknown) => {
                    let variables: Option<Vec<u32>> = unifier.variables(&arguments)?.into_iter().collect();
                    if renaming.solving == Some(unknown) {
                        return Err(match position {
                            Position::Rigid if variables.is_some() => unifier.occurs(),
                            _ => Failure::Blocked,
                        });
                    }
                    let is_visible = |index: &u32| renaming.rename(*index, depth).is_some();
                    let kept: Vec<_> = variables.iter().flatten().map(is_visible).collect();
                    if position == Position::Rigid
                        && kept.contains(&false)
                        && unifier.probe.on(Premise::UnknownsArePruned)
                    {
                        unifier.prune(unknown, &kept)?;
                        return unifier.invert(&term, renaming, depth, position);
                    }
                    let inside = if unifier.probe.on(Premise::PruningIsRigid) { Position::Flexible } else { position };
                    applied(unifier, head.clone(), inside)
                }
                // A definition is kept folded unless it may drop the argument that is in the way.
                Expr::Constant(_) if unifier.value(head).is_some() => {
                    match applied(unifier, head.clone(), Position::Flexible) {
                        Err(Failure::Blocked) => unifier.invert(&unifier.whnf(&term)?, renaming, depth, position),
                        folded => folded,
                    }
                }
                _ if head.height() == 1 => applied(unifier, head.clone(), position),
                _ => {
                    let head =
                        head.try_map(|binders, child| unifier.invert(child, renaming, depth + binders, position))?;
                    applied(unifier, head, position)
                }
            }
        })
    }

    /// What comes of an unknown that occurs rigidly in its own solution.
    fn occurs(&self) -> Failure {
        if self.probe.premise(Premise::OccursCheck, false) {
            Failure::Loops
        } else {
            Failure::Clash("an unknown would occur in its own solution")
        }
    }

    /// Solves `unknown` by a new one that takes only the arguments that are `kept`.
    pub(in crate::caledon) fn prune(&mut self, unknown: Unknown, kept: &[bool]) -> Unified {
        let old = self.telescope(unknown, Some(kept.len()))?;
        let mut new = Telescope { context: Vec::new(), modes: Vec::new(), target: old.target.clone() };
        let mut renaming = Renaming { levels: Vec::new(), target_depth: 0, solving: Some(unknown) };
        let narrowed = |unifier: &mut Self, ty, renaming: &Renaming| {
            let inverted = unifier.invert(ty, renaming, 0, Position::Rigid);
            inverted.map_err(|failure| if failure == Failure::OutOfFuel { failure } else { Failure::Blocked })
        };
        for ((mode, (name, ty)), &is_kept) in old.modes.iter().zip(&old.context).zip(kept) {
            if is_kept {
                new.context.push((name.clone(), narrowed(self, ty, &renaming)?));
                new.modes.push(mode.clone());
            }
            renaming.levels.push(is_kept.then_some(renaming.target_depth));
            renaming.target_depth += u32::from(is_kept);
        }
        let ty = new.close(Expr::Pi, narrowed(self, &old.target, &renaming)?);
        let entry = self.state.entry(unknown);
        let narrower = self.state.add(ty, entry.origin, entry.span);
        self.state.assign(unknown, old.close(Expr::Lambda, old.apply(narrower, |level| kept[level])));
        Ok(())
    }

    /// Makes the unknown at the head of `term` ignore the arguments that keep it from being a pattern, if there are any.
    pub(super) fn make_pattern(&mut self, term: &Term) -> Unified<bool> {
        let Some(unknown) = flexible(term).filter(|&unknown| !self.state.is_solved(unknown)) else { return Ok(false) };
        let variables = self.variables(&term.spine().1)?;
        let is_last =
            |(at, variable): (usize, &Option<u32>)| variable.is_some() && !variables[at + 1..].contains(variable);
        let kept: Vec<_> = variables.iter().enumerate().map(is_last).collect();
        match kept.contains(&false).then(|| self.prune(unknown, &kept)) {
            None | Some(Err(Failure::Blocked)) => Ok(false),
            Some(outcome) => outcome.map(|()| true),
        }
    }
}
