//! What the tests of all theorems share. No failure is reported before it has been [decided](crate::decide).

use gainsay_engine::statement::explain;
use gainsay_engine::{NotHeld, Outcome, Trial, patience};
use gainsay_kit::theorems::{Reached, UpTo, follow};

use crate::compile::Variant;
use crate::decide::{Decision, decide};
use crate::model::{Book, Grammar, Relation, RelationId, Term, Terms};
use crate::show::Names;
use crate::solve::{Mode, OUT_OF_FUEL, Solver, Unproved};

/// The most nodes of a term that takes another step.
pub(super) const MAX_NODES: usize = 1500;

/// The most steps after each of which a claim is checked.
pub(super) const CHECKED_STEPS: usize = 12;

/// See [`Tester::finish`].
const LAST_IS_TYPED_IN: usize = 7;

/// The fuel that is burnt in the time that a test takes for one node.
const FUEL_OF_A_NODE: u64 = 20;

/// The most by which the bounds on fuel, steps and nodes are multiplied for a suspect.
const MAX_PATIENCE: u64 = 8;

/// `bound`, or more for a suspect.
pub(super) fn patiently(bound: usize) -> usize {
    bound * patience().min(MAX_PATIENCE) as usize
}

/// A conclusion for which no derivation was found.
pub(super) struct Underived {
    /// Why there may be one all the same.
    pub(super) doubt: Option<&'static str>,
    /// The lines that say where the search failed.
    lines: String,
}

impl Underived {
    /// The first phrase if there is no derivation, and the second if there may be one.
    pub(super) fn say(&self, certainly: &'static str, perhaps: &'static str) -> &'static str {
        if self.doubt.is_none() { certainly } else { perhaps }
    }

    /// The same, after these `facts`.
    pub(super) fn after(self, facts: String) -> Self {
        Self { lines: facts + &self.lines, ..self }
    }
}

pub(super) struct Tester<'a> {
    pub(super) solver: Solver<'a>,
    pub(super) trial: &'a Trial,
    pub(super) names: Names<'a>,
    /// The typing of the case, and the last term that it has come to.
    typed: Option<(RelationId, Terms)>,
    last_reduct: Option<Term>,
}

/// The positions of the contexts that a typing judgment is given, beside its subject.
pub(super) fn assumed(grammar: &Grammar, (typing, subject): (RelationId, usize)) -> impl Iterator<Item = usize> {
    let Relation { sorts, inputs, .. } = &grammar[typing];
    (0..sorts.len()).filter(move |&at| at != subject && inputs[at] && grammar.is_context(sorts[at]))
}

/// The typing judgment of a program with its outputs, if its contexts are well formed and it holds.
pub(crate) fn typed(solver: &mut Solver<'_>, typing: RelationId, program: &Terms) -> Result<Terms, Unproved> {
    let (grammar, subject) = (solver.grammar, solver.variant.definition(typing).subject);
    let mut declared = Vec::new();
    for position in assumed(grammar, (typing, subject)).filter(|&at| !program[at].children().is_empty()) {
        let Some(well_formed) = grammar.well_formedness(grammar[typing].sorts[position]) else { continue };
        solver.prove(well_formed, &[program[position].clone()].into())?;
        declared.extend(program[position].keys());
    }
    // Two contexts may not declare one variable either.
    if (1..declared.len()).any(|index| declared[..index].contains(&declared[index])) {
        return Err(Unproved::No);
    }
    solver.prove(typing, program)
}

/// For a premise of a theorem.
pub(super) fn given<T>(premise: Result<T, Unproved>, otherwise: &'static str) -> Result<T, NotHeld> {
    premise.map_err(|unproved| match unproved {
        Unproved::No => NotHeld::Discarded(otherwise),
        Unproved::Unknown(reason) => NotHeld::Unreached(reason),
    })
}

/// One of so many options. Nothing is drawn if there is no choice, so that shrinking need not try other draws.
pub(super) fn choose(trial: &Trial, options: usize) -> usize {
    if options > 1 { trial.sampler().below(options) } else { 0 }
}

impl<'a> Tester<'a> {
    pub(super) fn new(book: &'a Book, variant: &'a Variant, trial: &'a Trial) -> Self {
        let solver = Solver::new(book, variant, Mode::Checking).probed(trial.probe(), 1);
        Self { solver, trial, names: Names::new(book), typed: None, last_reduct: None }
    }

    fn careful(&self) -> Solver<'a> {
        let mut careful = Solver::new(self.solver.book, self.solver.variant, Mode::Careful);
        careful.patience *= patiently(1) as u64;
        careful
    }

    pub(super) fn typed(&mut self, typing: RelationId, program: &Terms) -> Result<Terms, NotHeld> {
        let judgment = given(typed(&mut self.solver, typing, program), "ill typed")?;
        self.typed = Some((typing, judgment.clone()));
        Ok(judgment)
    }

    /// Ends a test. Some rules type only what a program comes to, such as a location. So that they count as used by a
    /// claim that is about those terms too, the last term is typed in some cases.
    pub(super) fn finish(mut self, outcome: Outcome) -> Outcome {
        if let (Ok(()), Some((typing, mut judgment)), Some(last)) =
            (&outcome, self.typed.take(), self.last_reduct.take())
            && last.nodes().is_multiple_of(LAST_IS_TYPED_IN)
        {
            judgment[self.solver.variant.definition(typing).subject] = last;
            let _ = self.solver.prove(typing, &judgment);
        }
        self.count_work(&self.solver);
        outcome
    }

    fn decide(&self, relation: RelationId, goal: &Terms) -> Decision<'a> {
        decide(&|| self.careful(), &|solver| {
            let answer = solver.prove(relation, goal);
            self.count_work(solver);
            answer
        })
    }

    fn count_work(&self, solver: &Solver<'_>) {
        self.trial.count_work((solver.burnt / FUEL_OF_A_NODE) as usize);
    }

    /// Confirms a judgment that a counterexample rests on, by replaying its derivation.
    pub(super) fn confirm(&self, relation: RelationId, judgment: &Terms) -> Result<(), NotHeld> {
        let replays = |goal: &Terms| {
            let Decision { answer, mut solver } = self.decide(relation, goal);
            let is_same =
                |answer: &Terms| answer.iter().zip(judgment).all(|(own, term)| own == term || term.has_hole());
            answer.ok().filter(is_same).and_then(|answer| solver.derivation(relation, &answer)).is_some()
        };
        // It may be easier to infer a type again than to check it.
        let open = judgment.at_inputs(&self.solver.grammar[relation], Term::clone);
        (replays(judgment) || replays(&open)).then_some(()).ok_or_else(|| {
            let premise = self.names.formula(relation, judgment);
            let explanation =
                format!("The conclusion seems to fail, but this premise could not be confirmed:\n    {premise}");
            NotHeld::suspected("a derivation does not replay", explanation)
        })
    }

    /// The outcome of a case that has the `premise`, and whose conclusion was not derived.
    pub(super) fn failed(&self, premise: (RelationId, &Terms), kind: &'static str, why: Underived) -> NotHeld {
        let Some(reason) = why.doubt else { return self.refuted(premise, kind, why.lines) };
        let caveat = format!("\nThis refutes nothing, since the search is not complete: {reason}.");
        let suspected = if reason == OUT_OF_FUEL { NotHeld::cut_short } else { NotHeld::suspected };
        suspected(reason, why.lines + &caveat)
    }

    /// A refutation, if the `premise` of its case is confirmed.
    pub(super) fn refuted(&self, premise: (RelationId, &Terms), kind: &'static str, facts: String) -> NotHeld {
        self.confirm(premise.0, premise.1).err().unwrap_or_else(|| NotHeld::refuted(kind, facts))
    }

    /// `None` if the goal holds.
    pub(super) fn why_not(&mut self, relation: RelationId, goal: &Terms) -> Option<Underived> {
        self.solver.prove(relation, goal).err()?;
        let decision = self.decide(relation, goal);
        let doubt = decision.answer.as_ref().err()?.doubt();
        let mut why = String::new();
        if let Some(failure) = &decision.solver.failure {
            let premise = self.names.formula(failure.relation, &failure.premise);
            why += &format!("\nThe rule {} would need\n    {premise}", failure.clause.title());
        }
        for law in if doubt.is_none() { decision.tested_laws() } else { Vec::new() } {
            why += &format!("\nThe search rests on a law that was tested, and not proved: {law}.");
        }
        Some(Underived { doubt, lines: why })
    }

    /// Takes up to [`CHECKED_STEPS`] random steps from `term`. `judge` gets both sides of each.
    pub(super) fn follow(
        &mut self,
        by: RelationId,
        term: &Term,
        mut judge: impl FnMut(&mut Self, [&Term; 2]) -> Outcome,
    ) -> Result<Reached<Term>, NotHeld> {
        let step = |this: &mut Self, term: &Term| Ok(this.step(by, term)?.map(|reduct| ((), reduct)));
        follow(self, (term.clone(), UpTo::Steps(CHECKED_STEPS)), step, |this, (), sides| judge(this, sides))
    }

    /// One of the steps of `term`, drawn at random. `None` if none is found.
    pub(super) fn step(&mut self, reduction: RelationId, term: &Term) -> Result<Option<Term>, NotHeld> {
        self.try_step(reduction, term).map_err(NotHeld::Unreached)
    }

    /// The same as [`step`](Self::step), with the limit that ran out for an error.
    pub(super) fn try_step(&mut self, reduction: RelationId, term: &Term) -> Result<Option<Term>, &'static str> {
        if term.nodes() > patiently(MAX_NODES) {
            return Err("a term grew too large");
        }
        match self.solver.any_step(reduction, term, |options| choose(self.trial, options)) {
            Ok(reduct) => {
                self.trial.count_step();
                self.last_reduct = Some(reduct.clone());
                Ok(Some(reduct))
            }
            Err(unproved) => unproved.doubt().map_or(Ok(None), Err),
        }
    }

    /// A step of `term`, for where it matters that there is none.
    pub(super) fn careful_step(&self, reduction: RelationId, term: &Term) -> Result<Term, Underived> {
        let answer = decide(&|| self.careful(), &|solver| Ok([solver.step(reduction, term)?].into())).answer;
        answer.map(|reduct| reduct[0].clone()).map_err(|it| Underived { doubt: it.doubt(), lines: String::new() })
    }

    /// `None` if the two have a common reduct. Otherwise they have finitely many, and these are the last of each.
    pub(super) fn apart(&mut self, by: RelationId, one: &Term, other: &Term) -> Result<Option<[String; 2]>, NotHeld> {
        let pair = [one.clone(), other.clone()];
        self.solver.start(&pair);
        let normal = [one, other].map(|term| self.solver.normal_form(by, term));
        if one == other || (normal[0].is_some() && normal[0] == normal[1]) {
            return Ok(None);
        }
        let mut careful = self.careful();
        careful.start(&pair);
        let Err(unproved) = careful.join(by, one, other) else { return Ok(None) };
        let [one, other] = [0, 1].map(|side| self.names.term(normal[side].as_ref().unwrap_or(&pair[side])));
        match unproved {
            Unproved::No => Ok(Some([one, other])),
            Unproved::Unknown(reason) if normal.contains(&None) => Err(NotHeld::Unknown(reason)),
            Unproved::Unknown(reason) => {
                let facts = explain([("Two terms that should meet have the normal forms", one), ("and", other)]);
                let caveat = "\nThis refutes nothing, since they have other reducts that may meet.";
                Err(NotHeld::suspected(reason, facts + caveat))
            }
        }
    }
}
