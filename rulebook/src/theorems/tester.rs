//! What the tests of all theorems share. No failure is reported before it has been [decided](crate::decide).

use gainsay_engine::statement::explain;
use gainsay_engine::{NotHeld, Outcome, Trial, patience};

use crate::compile::variant::Variant;
use crate::decide::{Decision, decide};
use crate::model::book::Book;
use crate::model::grammar::RelationId;
use crate::model::term::{Term, Terms};
use crate::show::Names;
use crate::solve::{Mode, OUT_OF_FUEL, Solver, Unproved, entries, key};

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
    doubt: Option<&'static str>,
    /// The lines that say where the search failed.
    why: String,
}

impl Underived {
    pub(super) fn is_for_want_of_fuel(&self) -> bool {
        self.doubt == Some(OUT_OF_FUEL)
    }

    /// The first phrase if there is no derivation, and the second if there may be one.
    pub(super) fn say(&self, certainly: &'static str, perhaps: &'static str) -> &'static str {
        if self.doubt.is_none() { certainly } else { perhaps }
    }

    /// A refutation of this `kind`, or only a suspicion.
    fn outcome(self, kind: &'static str, facts: String) -> NotHeld {
        match self.doubt {
            None => NotHeld::refuted(kind, facts + &self.why),
            Some(reason) => {
                let caveat = format!("\nThis refutes nothing, since the search is not complete: {reason}.");
                let suspected = if reason == OUT_OF_FUEL { NotHeld::cut_short } else { NotHeld::suspected };
                suspected(reason, facts + &self.why + &caveat)
            }
        }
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

/// The typing judgment of a program with its outputs, if its contexts are well formed and it holds.
pub(crate) fn typed(solver: &mut Solver<'_>, typing: RelationId, program: &Terms) -> Result<Terms, Unproved> {
    let grammar = &solver.book.grammar;
    let relation = &grammar.relations[typing];
    let subject = solver.variant.definition(typing).subject;
    let mut declared = Vec::new();
    for position in
        (0..program.len()).filter(|&at| at != subject && relation.inputs[at] && !program[at].children().is_empty())
    {
        let Some(well_formed) = grammar.well_formedness(relation.sorts[position]) else { continue };
        solver.prove(well_formed, &program[position..=position].iter().cloned().collect())?;
        declared.extend(entries(&program[position]).filter_map(key));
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
        let mut solver = Solver::new(book, variant, Mode::Checking);
        solver.probe = Some(trial.probe());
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
        let inputs = judgment.iter().zip(&self.solver.book.grammar.relations[relation].inputs);
        let open: Terms = inputs.map(|(term, &is_input)| if is_input { term.clone() } else { Term::Hole }).collect();
        (replays(judgment) || replays(&open)).then_some(()).ok_or_else(|| {
            let premise = self.names.formula(relation, judgment);
            let explanation =
                format!("The conclusion seems to fail, but this premise could not be confirmed:\n    {premise}");
            NotHeld::suspected("a derivation does not replay", explanation)
        })
    }

    /// The outcome of a case that has the `premise`, and whose conclusion was not derived.
    pub(super) fn failed(
        &self,
        premise: (RelationId, &Terms),
        why: Underived,
        kind: &'static str,
        facts: String,
    ) -> NotHeld {
        let unconfirmed = why.doubt.is_none().then(|| self.confirm(premise.0, premise.1).err()).flatten();
        unconfirmed.unwrap_or_else(|| why.outcome(kind, facts))
    }

    /// `None` if the goal holds.
    pub(super) fn why_not(&mut self, relation: RelationId, goal: &Terms) -> Option<Underived> {
        self.solver.prove(relation, goal).err()?;
        let decision = self.decide(relation, goal);
        let doubt = match decision.answer {
            Ok(_) => return None,
            Err(Unproved::No) => None,
            Err(Unproved::Unknown(reason)) => Some(reason),
        };
        let mut why = String::new();
        if let Some(failure) = &decision.solver.failure {
            let premise = self.names.formula(failure.relation, &failure.premise);
            why += &format!("\nThe rule {} would need\n    {premise}", failure.clause.title());
        }
        for law in if doubt.is_none() { decision.tested_laws() } else { Vec::new() } {
            why += &format!("\nThe search rests on a law that was tested, and not proved: {law}.");
        }
        Some(Underived { doubt, why })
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
        let trial = self.trial;
        match self.solver.any_step(reduction, term, &mut |options| choose(trial, options)) {
            Ok(reduct) => {
                trial.count_step();
                self.last_reduct = Some(reduct.clone());
                Ok(Some(reduct))
            }
            Err(Unproved::No) => Ok(None),
            Err(Unproved::Unknown(reason)) => Err(reason),
        }
    }

    /// A step of `term`, for where it matters that there is none.
    pub(super) fn careful_step(&self, reduction: RelationId, term: &Term) -> Result<Term, Underived> {
        let step = |solver: &mut Solver<'a>| solver.step(reduction, term).map(|reduct| [reduct].into_iter().collect());
        match decide(&|| self.careful(), &step).answer {
            Ok(reduct) => Ok(reduct.into_term(0)),
            Err(Unproved::No) => Err(Underived { doubt: None, why: String::new() }),
            Err(Unproved::Unknown(reason)) => Err(Underived { doubt: Some(reason), why: String::new() }),
        }
    }

    /// `None` if the two have a common reduct. Otherwise they have finitely many reducts, and these are the last of each.
    pub(super) fn apart(
        &mut self,
        reduction: RelationId,
        one: &Term,
        other: &Term,
    ) -> Result<Option<[String; 2]>, NotHeld> {
        let pair = [one.clone(), other.clone()];
        self.solver.start(&pair);
        let normal = [one, other].map(|term| self.solver.normal_form(reduction, term));
        if one == other || (normal[0].is_some() && normal[0] == normal[1]) {
            return Ok(None);
        }
        let mut careful = self.careful();
        careful.start(&pair);
        match careful.join(reduction, one, other) {
            Ok(()) => Ok(None),
            Err(Unproved::No) => {
                Ok(Some([0, 1].map(|side| self.names.term(normal[side].as_ref().unwrap_or(&pair[side])))))
            }
            Err(Unproved::Unknown(reason)) => Err(match &normal {
                [Some(one), Some(other)] => {
                    let [one, other] = [one, other].map(|term| self.names.term(term));
                    let facts = explain([("Two terms that should meet have the normal forms", one), ("and", other)]);
                    NotHeld::suspected(
                        reason,
                        facts + "\nThis refutes nothing, since they have other reducts that may meet.",
                    )
                }
                _ => NotHeld::Unknown(reason),
            }),
        }
    }
}
