//! The premise that the properties of programs share: the checker accepts the program, and its functions cover all cases.

use std::rc::Rc;

use gainsay_calculi::mugda::check::{Atom, Checker, Rejection, Subject};
use gainsay_calculi::mugda::reference::{Halt, Reducer, Run};
use gainsay_calculi::mugda::syntax::{Let, Program, Term};
use gainsay_calculi::mugda::{Premise, Printer};
use gainsay_engine::{Case, Class, NotHeld, Refutation, Trial, patience};
use gainsay_kit::{Fuel, Name};

/// An accepted program, and the checker that holds its signature.
pub(super) struct Accepted<'a> {
    pub(super) program: &'a Program,
    pub(super) checker: Checker<'a>,
    pub(super) trial: &'a Trial,
    /// The program's size, on which the bounds on work depend.
    pub(super) nodes: u64,
}

/// A checker with fuel to suit `program`.
pub(super) fn checker_for<'a>(program: &Program, trial: &'a Trial) -> Checker<'a> {
    Checker::new(trial.probe(), checker_fuel(program))
}

fn checker_fuel(program: &Program) -> u64 {
    20_000 + 100 * program.nodes() as u64
}

impl<'a> Accepted<'a> {
    pub(super) fn new(program: &'a Program, trial: &'a Trial) -> Result<Self, NotHeld> {
        Self::by(checker_for(program, trial), program, trial)?.covering()
    }

    /// The same, and the reference evaluator of the program.
    pub(super) fn with_reducer(program: &'a Program, trial: &'a Trial) -> Result<(Self, Reducer<'a>), NotHeld> {
        Ok((Self::new(program, trial)?, Reducer::new(program, trial.probe())))
    }

    /// The premise, with a checker that keeps each body, in its context and with a type on each λ.
    pub(super) fn keeping_subjects(program: &'a Program, trial: &'a Trial) -> Result<Self, NotHeld> {
        Self::by(checker_for(program, trial).keeping_subjects(), program, trial)?.covering()
    }

    /// The premise without coverage, unless the checker itself asks for that.
    pub(super) fn by(mut checker: Checker<'a>, program: &'a Program, trial: &'a Trial) -> Result<Self, NotHeld> {
        checker.program(program).map_err(discard)?;
        Ok(Self { program, checker, trial, nodes: program.nodes() as u64 })
    }

    fn covering(self) -> Result<Self, NotHeld> {
        if !self.trial.probe().on(Premise::ClausesCover) {
            self.program.blocks().try_for_each(|block| self.checker.covers(block)).map_err(discard)?;
        }
        Ok(self)
    }

    /// The global lets, of which there must be one.
    pub(super) fn lets(&self) -> Result<impl Iterator<Item = &'a Let> + use<'a>, NotHeld> {
        self.program.lets().next().ok_or(NotHeld::Discarded("nothing to evaluate"))?;
        Ok(self.program.lets())
    }

    /// The last `most` of those lets.
    pub(super) fn last_lets(&self, most: usize) -> Result<Vec<&'a Let>, NotHeld> {
        let mut lets: Vec<&Let> = self.lets()?.collect();
        lets.drain(..lets.len().saturating_sub(most));
        Ok(lets)
    }

    /// Whether the claims about steps cover this body. Once repaired, they leave out one with a size variable in scope.
    pub(super) fn may_step(&self, body: &Subject) -> bool {
        !(body.context.types.iter().any(|(_, ty)| ty.is(Atom::Size))
            && self.trial.probe().on(Premise::NoStepUnderSizeBinder))
    }

    pub(super) fn run<'r>(&self, reducer: &'r Reducer<'r>) -> Run<'r> {
        let (steps, nodes) = (500 + 10 * self.nodes, 5_000 + 20 * self.nodes);
        Run::new(reducer, steps * patience(), (nodes * patience()) as usize)
    }

    /// Fuel for normalising a term by small steps.
    pub(super) fn fuel(&self) -> Fuel {
        Fuel::new(100_000 + 500 * self.nodes)
    }

    /// The value of `term`, for a property that says nothing of a term without one.
    pub(super) fn evaluate(&self, run: &mut Run<'_>, term: &Term) -> Result<Term, NotHeld> {
        let before = run.steps();
        let value = run.evaluate(term);
        (before..run.steps()).for_each(|_| self.trial.count_step());
        value.map_err(|halt| match halt {
            Halt::Diverges { .. } => NotHeld::Discarded("diverges"),
            Halt::OutOfFuel => NotHeld::Unknown("out of steps"),
        })
    }

    /// A term for an explanation. Its free variables are called `x`, `x1` and so on.
    pub(super) fn show(&self, term: &Term) -> String {
        self.show_in(term.loose(), term)
    }

    pub(super) fn show_in(&self, variables: u32, term: &Term) -> String {
        Printer::of(self.program, std::iter::repeat_n(&Name::Hint("x"), variables as usize)).excerpt(term)
    }

    /// The refutation by a loop `through` these functions.
    pub(super) fn diverges(&self, through: &[Rc<str>], explanation: String) -> NotHeld {
        let mut picture = self.program.call_graph(self.trial.probe(), checker_fuel(self.program));
        picture.mark_loop(through);
        Refutation::new("diverges", explanation).with_call_graph(picture.to_dot()).into()
    }
}

pub(super) fn discard(Rejection(diagnostic): Rejection) -> NotHeld {
    NotHeld::Discarded(match diagnostic.class {
        Class::Limit => return NotHeld::Unreached("the checker is out of fuel"),
        Class::Positivity => "not strictly positive",
        Class::Coverage => "a case is not covered",
        Class::Admissibility => "not admissible",
        Class::Termination => "fails the size-change criterion",
        _ => "ill typed",
    })
}
