//! The reference evaluator: the call-by-value steps of A.3, by substitution, one at a time.

use gainsay_engine::{Ending, Probe};
use gainsay_kit::{Fuel, Name};
use rustc_hash::FxHashSet;

use super::MAX_NODES;
use super::erased::{Erased, ErasedBranch, Fields, Unannotated, substitute, substitute_one, substitution_cost};
use super::rules::Rule;
use super::switches::Premise;
use super::syntax::Relevance::{Irrelevant, Relevant};

/// The rule of A.3 by which `term` is a redex, if it is one. A.4 has the same five kinds of redex.
pub(crate) fn redex(term: &Erased, probe: &Probe) -> Option<Rule> {
    match &**term {
        Unannotated::App(function, argument) => match &**function {
            Unannotated::Lam(Relevant, ..) => {
                probe.premise(Premise::BetaTakesValue, argument.is_value()).then_some(Rule::ScAppBeta)
            }
            Unannotated::Rec(..) => (function.is_value() && argument.is_value()).then_some(Rule::ScAppRec),
            _ => None,
        },
        Unannotated::IrrelevantApp(function) => match &**function {
            Unannotated::Lam(Irrelevant, ..) => Some(Rule::ScIAppBeta),
            Unannotated::Rec(..) => function.is_value().then_some(Rule::ScIAppRec),
            _ => None,
        },
        Unannotated::Case(scrutinee, branches) => {
            (scrutinee.is_value() && matching_branch(scrutinee, branches).is_some()).then_some(Rule::ScCaseBeta)
        }
        _ => None,
    }
}

/// The first branch whose pattern fits `scrutinee`, and the arguments of the constructor.
pub(crate) fn matching_branch<'a>(
    scrutinee: &'a Erased,
    branches: &'a [ErasedBranch],
) -> Option<(&'a ErasedBranch, &'a Fields)> {
    let Unannotated::Con(name, fields) = &**scrutinee else { return None };
    let variables =
        |branch: &ErasedBranch| branch.fields.iter().filter(|(relevance, _)| *relevance == Relevant).count();
    let fits = |branch: &&ErasedBranch| branch.constructor == *name && variables(branch) == fields.relevant().count();
    Some((branches.iter().find(fits)?, fields))
}

/// The right-hand side of the rule for a redex. Any other term is left as it is.
pub(crate) fn contract(term: &Erased, probe: &Probe) -> Erased {
    let escaped = |name: &Name| Erased::new(Unannotated::Escaped(name.clone()));
    match &**term {
        Unannotated::App(function, argument) => match &**function {
            // SC_APPBETA
            Unannotated::Lam(_, _, body) => substitute_one(body, argument, probe),
            // SC_APPREC
            Unannotated::Rec(_, body) => {
                Unannotated::App(substitute_one(body, function, probe), argument.clone()).into()
            }
            _ => term.clone(),
        },
        Unannotated::IrrelevantApp(function) => match &**function {
            // SC_IAPPBETA
            Unannotated::Lam(_, name, body) => substitute_one(body, &escaped(name), probe),
            // SC_IAPPREC
            Unannotated::Rec(_, body) => Unannotated::IrrelevantApp(substitute_one(body, function, probe)).into(),
            _ => term.clone(),
        },
        // SC_CASEBETA
        Unannotated::Case(scrutinee, branches) => {
            let Some((branch, fields)) = matching_branch(scrutinee, branches) else { return term.clone() };
            let mut relevant = fields.relevant();
            let values = branch.fields.iter().map(|(relevance, name)| {
                (*relevance == Relevant).then(|| relevant.next().cloned()).flatten().unwrap_or_else(|| escaped(name))
            });
            substitute(&branch.body, &values.chain([escaped(&branch.equation)]).collect::<Vec<_>>(), probe)
        }
        _ => term.clone(),
    }
}

/// A bound on the work of [`contract`].
pub(crate) fn contraction_cost(redex: &Erased) -> u64 {
    match &**redex {
        Unannotated::App(function, _) | Unannotated::IrrelevantApp(function) => substitution_cost(function),
        _ => substitution_cost(redex),
    }
}

/// A bound on the nodes that [`contract`] gives, found without building them.
pub(crate) fn contraction_size(redex: &Erased) -> usize {
    let instance = |body: &Erased, binders, value: &Erased| {
        let mut occurrences = 0_usize;
        body.for_each_free(0, &mut |index| occurrences += usize::from(index < binders));
        occurrences.saturating_mul(value.nodes()).saturating_add(body.nodes())
    };
    match &**redex {
        Unannotated::App(function, _) | Unannotated::IrrelevantApp(function) => match (&**function, &**redex) {
            (Unannotated::Lam(_, _, body), Unannotated::App(_, argument)) => instance(body, 1, argument),
            (Unannotated::Rec(_, body), _) => instance(body, 1, function).saturating_add(redex.nodes()),
            _ => redex.nodes(),
        },
        Unannotated::Case(scrutinee, branches) => matching_branch(scrutinee, branches)
            .map_or(0, |(branch, _)| instance(&branch.body, branch.binders(), scrutinee)),
        _ => redex.nodes(),
    }
}

/// The frame `E ::= • m | u • | • [] | d ū • m̄ | case • of …` that `term` is, if it has a non-value in its hole:
/// the position of that child, and the child.
pub(crate) fn hole(term: &Erased) -> Option<(usize, &Erased)> {
    let unfinished = |(_, child): &(usize, &Erased)| !child.is_value();
    match &**term {
        Unannotated::App(function, argument) => [function, argument].into_iter().enumerate().find(unfinished),
        Unannotated::IrrelevantApp(first) | Unannotated::Case(first, _) => Some((0, first)).filter(unfinished),
        Unannotated::Con(_, fields) => fields.relevant().enumerate().find(unfinished),
        _ => None,
    }
}

/// One call-by-value step.
#[derive(Clone, Debug)]
pub struct Step {
    /// The axiom that is used under the frames of SC_CTX.
    pub rule: Rule,
    /// Its left-hand side.
    pub redex: Erased,
}

/// A term under evaluation, kept as `E₁[… Eₙ[focus]]` so that a step does not search from the root again.
pub struct Reducer<'a> {
    frames: Vec<(Erased, usize)>,
    focus: Erased,
    /// The fewest frames that there were during the last step.
    shallowest: usize,
    probe: &'a Probe,
}

impl<'a> Reducer<'a> {
    pub fn new(term: &Erased, probe: &'a Probe) -> Self {
        Self { frames: Vec::new(), focus: term.clone(), shallowest: 0, probe }
    }

    /// The whole term.
    pub fn term(&self) -> Erased {
        self.frames.iter().rfold(self.focus.clone(), |inner, (frame, position)| frame.with_child(*position, &inner))
    }

    /// The way from the root to where the last step was taken, as positions of children.
    pub fn path(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.frames.iter().map(|&(_, position)| position)
    }

    /// Takes a step, unless the term is a value, `abort`, or stuck.
    pub fn step(&mut self) -> Option<Step> {
        while self.focus.is_value() || self.focus.is_abort() {
            let (frame, position) = self.frames.pop()?;
            self.focus = frame.with_child(position, &self.focus);
        }
        self.shallowest = self.frames.len();
        let (rule, reduct) = loop {
            if let Some(rule) = redex(&self.focus, self.probe) {
                break (rule, contract(&self.focus, self.probe));
            }
            let (position, inner) = hole(&self.focus).map(|(position, inner)| (position, inner.clone()))?;
            // SC_ABORT
            if inner.is_abort() {
                break (Rule::ScAbort, inner);
            }
            // SC_CTX
            self.probe.fire(Rule::ScCtx);
            self.frames.push((std::mem::replace(&mut self.focus, inner), position));
        };
        self.probe.fire(rule);
        Some(Step { rule, redex: std::mem::replace(&mut self.focus, reduct) })
    }

    /// How a term that takes no step has ended.
    fn ending(&self) -> Ending {
        match &self.focus {
            focus if focus.is_value() => Ending::Value,
            focus if focus.is_abort() => Ending::Abort,
            _ => Ending::Stuck,
        }
    }
}

/// The reduct of `term` by one call-by-value step.
pub fn step(term: &Erased, probe: &Probe) -> Option<Erased> {
    let mut machine = Reducer::new(term, probe);
    machine.step().map(|_| machine.term())
}

/// An evaluation, as far as it went.
#[derive(Clone, Debug)]
pub struct Run {
    pub ending: Ending,
    /// The last term; or, if it diverges, a redex `r` with `r ⇝⁺ E₁[… Eₙ[r]]`.
    pub term: Erased,
    /// The subterm where evaluation stopped.
    pub focus: Erased,
    pub steps: u64,
}

/// The nodes that an evaluation may visit for each step of its fuel, on average.
const WORK_PER_STEP: u64 = 1_000;

/// The most redexes that are remembered in the search for a loop.
const REMEMBERED: usize = 1 << 16;

/// Evaluates `term` for at most `fuel` steps, and calls `observe` after each.
pub fn run(term: &Erased, probe: &Probe, fuel: u64, mut observe: impl FnMut(&Step, &Reducer)) -> Run {
    let mut machine = Reducer::new(term, probe);
    let work = Fuel::new(fuel.saturating_mul(WORK_PER_STEP).saturating_add(MAX_NODES as u64));
    // The redexes whose evaluation has not finished, each with the number of frames round it.
    let mut unfinished: Vec<(usize, Erased)> = Vec::new();
    let mut seen = FxHashSet::default();
    let mut steps = 0;
    let ending = loop {
        let Some(step) = machine.step() else { break machine.ending() };
        if steps == fuel || machine.focus.nodes() > MAX_NODES || work.burn(contraction_cost(&step.redex)).is_err() {
            break Ending::OutOfFuel;
        }
        steps += 1;
        observe(&step, &machine);
        let forget_all = unfinished.len() >= REMEMBERED;
        while let Some((_, redex)) = unfinished.pop_if(|(depth, _)| forget_all || *depth > machine.shallowest) {
            seen.remove(&redex);
        }
        if step.rule != Rule::ScAbort {
            if !seen.insert(step.redex.clone()) {
                return Run { ending: Ending::Diverges, term: step.redex.clone(), focus: step.redex, steps };
            }
            unfinished.push((machine.frames.len(), step.redex));
        }
    };
    let term = machine.term();
    let ending = if term.nodes() > MAX_NODES { Ending::OutOfFuel } else { ending };
    Run { ending, term, focus: machine.focus, steps }
}
