//! The checker's evaluator, for T_JOIN. It is big-step, and counts the small steps that it stands for.
//!
//! It finds and contracts redexes by rules of its own, so that a fault in those shows against the reference evaluator.

use gainsay_engine::Probe;
use gainsay_kit::{Fuel, Fueled, Name, OutOfFuel, deep};
use rustc_hash::FxHashSet;

use super::MAX_NODES;
use super::erased::{Erased, Unannotated, substitute};
use super::reference::contraction_cost;
use super::switches::Premise;
use super::syntax::Relevance::{Irrelevant, Relevant};

/// The term that takes no step and that `term` evaluates to, with the number of steps, if that is at most `limit`.
pub fn evaluate(term: &Erased, limit: u32, probe: &Probe, fuel: &Fuel) -> Fueled<Option<(Erased, u32)>> {
    let mut evaluator = Evaluator { steps: 0, limit, probe, fuel };
    match evaluator.evaluate(term.clone()) {
        Ok(result) => Ok(Some((result, evaluator.steps))),
        Err(Stop::Limit) => Ok(None),
        Err(Stop::OutOfFuel) => Err(OutOfFuel),
    }
}

/// Whether a reduct of `left` within `limits.0` steps is a reduct of `right` within `limits.1`.
pub fn meet(left: &Erased, right: &Erased, limits: (u32, u32), probe: &Probe, fuel: &Fuel) -> Fueled<bool> {
    if left == right {
        return Ok(true);
    }
    // Evaluation is deterministic, so two evaluations that end have met if and only if they end alike.
    if let Some((left, _)) = evaluate(left, limits.0, probe, fuel)?
        && let Some((right, _)) = evaluate(right, limits.1, probe, fuel)?
    {
        return Ok(left == right);
    }
    Ok(!reducts(left, limits.0, probe, fuel)?.is_disjoint(&reducts(right, limits.1, probe, fuel)?))
}

fn reducts(term: &Erased, limit: u32, probe: &Probe, fuel: &Fuel) -> Fueled<FxHashSet<Erased>> {
    let evaluator = Evaluator { steps: 0, limit, probe, fuel };
    let mut reducts = FxHashSet::from_iter([term.clone()]);
    let mut term = term.clone();
    for _ in 0..limit {
        let Some(reduct) = evaluator.step(&term)? else { break };
        if reduct.nodes() > MAX_NODES {
            return Err(OutOfFuel);
        }
        if !reducts.insert(reduct.clone()) {
            break;
        }
        term = reduct;
    }
    Ok(reducts)
}

/// The fuel for one frame of a reduct that is kept, which bounds memory.
const FRAME_COST: u64 = 16;

enum Stop {
    Limit,
    OutOfFuel,
}

/// A body, and the values of its variables.
struct Redex {
    body: Erased,
    values: Vec<Erased>,
    /// Whether the body is that of a `rec`, which takes the place of the function and not of the application.
    is_unrolling: bool,
}

struct Evaluator<'a> {
    steps: u32,
    limit: u32,
    probe: &'a Probe,
    fuel: &'a Fuel,
}

impl Evaluator<'_> {
    fn evaluate(&mut self, mut term: Erased) -> Result<Erased, Stop> {
        while !term.is_value() {
            let mut redex = self.redex(&term);
            if redex.is_none() {
                term = deep(|| self.operands(&term))?;
                redex = self.redex(&term);
            }
            let Some(redex) = redex else { break };
            self.count(FRAME_COST + contraction_cost(&term))?;
            term = self.contract(&term, redex);
            if term.nodes() > MAX_NODES {
                return Err(Stop::OutOfFuel);
            }
        }
        if term.nodes() > MAX_NODES { Err(Stop::OutOfFuel) } else { Ok(term) }
    }

    /// One step alone, for an evaluation that does not end within its limit.
    fn step(&self, term: &Erased) -> Fueled<Option<Erased>> {
        if let Some(redex) = self.redex(term) {
            self.fuel.burn(contraction_cost(term))?;
            return Ok(Some(self.contract(term, redex)));
        }
        self.fuel.burn(FRAME_COST)?;
        let mut operands = term.children().into_iter().take(self.strict_children(term)).enumerate();
        match operands.find(|(_, (_, child))| !child.is_value()) {
            Some((_, (_, child))) if child.is_abort() => Ok(Some(child)),
            Some((position, (_, child))) => Ok(deep(|| self.step(&child))?.map(|it| term.with_child(position, &it))),
            None => Ok(None),
        }
    }

    fn contract(&self, term: &Erased, Redex { body, values, is_unrolling }: Redex) -> Erased {
        let instance = substitute(&body, &values, self.probe);
        if is_unrolling { term.with_child(0, &instance) } else { instance }
    }

    /// How many of the first children of `term` are evaluated.
    fn strict_children(&self, term: &Erased) -> usize {
        match &**term {
            Unannotated::App(..) => 2,
            Unannotated::Con(..) if self.probe.on(Premise::CheckerEvaluatesEveryField) => usize::MAX,
            Unannotated::Con(..) | Unannotated::IrrelevantApp(_) | Unannotated::Case(..) => 1,
            _ => 0,
        }
    }

    /// A.3, for the root of `term`.
    fn redex(&self, term: &Erased) -> Option<Redex> {
        let unbound = |name: &Name| Erased::new(Unannotated::Escaped(name.clone()));
        let redex = |body: &Erased, values, is_unrolling| Some(Redex { body: body.clone(), values, is_unrolling });
        let (function, argument) = match &**term {
            Unannotated::App(function, argument) => (function, Some(argument)),
            Unannotated::IrrelevantApp(function) => (function, None),
            Unannotated::Case(scrutinee, branches) if scrutinee.is_value() => {
                let Unannotated::Con(name, fields) = &**scrutinee else { return None };
                return branches.iter().filter(|branch| branch.constructor == *name).find_map(|branch| {
                    let mut left = fields.relevant().cloned();
                    let mut values = Vec::with_capacity(branch.fields.len() + 1);
                    for (relevance, name) in &branch.fields {
                        values.push(if *relevance == Relevant { left.next()? } else { unbound(name) });
                    }
                    values.push(unbound(&branch.equation));
                    if left.next().is_some() { None } else { redex(&branch.body, values, false) }
                });
            }
            _ => return None,
        };
        match (&**function, argument) {
            (Unannotated::Lam(Relevant, _, body), Some(argument))
                if self.probe.premise(Premise::BetaTakesValue, argument.is_value()) =>
            {
                redex(body, vec![argument.clone()], false)
            }
            (Unannotated::Lam(Irrelevant, name, body), None) => redex(body, vec![unbound(name)], false),
            (Unannotated::Rec(_, body), _) if function.is_value() && argument.is_none_or(|it| it.is_value()) => {
                redex(body, vec![function.clone()], true)
            }
            _ => None,
        }
    }

    /// Evaluates the strict children from left to right, until one aborts or is stuck, or the node is a redex.
    fn operands(&mut self, term: &Erased) -> Result<Erased, Stop> {
        let strict = self.strict_children(term);
        let mut term = term.clone();
        for (position, (_, child)) in term.children().into_iter().take(strict).enumerate() {
            if child.is_value() {
                continue;
            }
            let result = self.evaluate(child)?;
            if result.is_abort() {
                return self.count(1).map(|()| result);
            }
            term = term.with_child(position, &result);
            if !result.is_value() || self.redex(&term).is_some() {
                break;
            }
        }
        Ok(term)
    }

    fn count(&mut self, work: u64) -> Result<(), Stop> {
        if self.steps == self.limit {
            return Err(Stop::Limit);
        }
        self.steps += 1;
        self.fuel.burn(work).map_err(|OutOfFuel| Stop::OutOfFuel)
    }
}
