//! A property: a claim, a generator of cases and a test of one case.

use std::cell::{Cell, RefCell, RefMut};
use std::hash::Hash;
use std::sync::Arc;

use crate::cause::Cause;
use crate::choices::{Choices, DEFAULT_SIZE};
use crate::counterexample::Counterexample;
use crate::diagnostic::Diagnostic;
use crate::outcome::{Outcome, Refutation};
use crate::probe::Probe;
use crate::programs::{self, OfTexts};
use crate::shrink::Shrunk;
use crate::subject::{Conditions, Subject, Typed};
use crate::switch::{Rules, Switch};

/// What a property is tested on: as a rule, a program. Its text is all that a saved failure keeps of it.
///
/// A case stays on the thread that made it. Its hash tells distinct cases apart, so it should ignore names.
pub trait Case: Hash + Sized + 'static {
    /// The extension of a file that holds such a case, without the dot.
    const EXTENSION: &'static str;

    /// The text of the case.
    fn print(&self) -> String;

    /// Reads what [`print`](Self::print) or a user wrote.
    fn parse(text: &str) -> Result<Self, Diagnostic>;

    /// The number of constructors in the syntax tree, annotations included.
    fn nodes(&self) -> usize;

    /// Cases like this one with fewer nodes, the boldest first: a declaration dropped, a subterm hoisted.
    /// They must be well scoped, and need not be well typed.
    fn simplifications(&self) -> Vec<Self> {
        Vec::new()
    }
}

/// What a test gets beside its case.
pub struct Trial {
    probe: Probe,
    sampler: RefCell<Choices>,
    steps: Cell<u32>,
}

impl Trial {
    /// A trial under the switches of `probe`, whose samples depend on `salt` alone.
    pub fn new(probe: Probe, salt: u64) -> Self {
        Self { probe, sampler: RefCell::new(Choices::from_seed(salt, DEFAULT_SIZE)), steps: Cell::new(0) }
    }

    /// The switches to obey, and the record of what was exercised.
    pub fn probe(&self) -> &Probe {
        &self.probe
    }

    /// Choices for what a statement quantifies over beside the case, such as which reduct to take.
    /// A saved failure keeps their seed.
    ///
    /// # Panics
    /// If the result of an earlier call is still alive.
    pub fn sampler(&self) -> RefMut<'_, Choices> {
        self.sampler.borrow_mut()
    }

    /// Records that the case took one more reduction step.
    pub fn count_step(&self) {
        self.steps.set(self.steps.get().saturating_add(1));
    }

    /// The number of steps recorded so far.
    pub fn steps(&self) -> u32 {
        self.steps.get()
    }

    /// Whether the test drew a sample, so that another salt could give another outcome.
    pub(crate) fn sampled(self) -> bool {
        !self.sampler.into_inner().finish().0.values.is_empty()
    }
}

/// What a property says, and who says so.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Claim {
    /// The name within its calculus, such as `diamond`.
    pub name: &'static str,
    /// The family, such as `confluence`.
    pub family: &'static str,
    /// The place in the paper, such as `Lemma 24`.
    pub source: &'static str,
    /// The statement, in a sentence.
    pub statement: &'static str,
}

impl Claim {
    /// A claim from its parts.
    pub const fn new(name: &'static str, family: &'static str, source: &'static str, statement: &'static str) -> Self {
        Self { name, family, source, statement }
    }
}

/// A claim, with the means to test it.
#[derive(Clone)]
pub struct Property {
    claim: Claim,
    pub(crate) subject: Arc<dyn Subject>,
    pub(crate) home: Home,
    pub(crate) of_texts: OfTexts,
}

/// What a property knows of its calculus, once it is in a suite.
#[derive(Clone, Copy, Default)]
pub(crate) struct Home {
    pub(crate) calculus: &'static str,
    pub(crate) switches: &'static [Switch],
    pub(crate) rules: &'static [&'static str],
}

impl Property {
    /// A property that holds if `test` holds of every case, those of `generate` among them.
    pub fn new<C: Case>(
        claim: Claim,
        generate: impl Fn(&mut Choices) -> C + Send + Sync + 'static,
        test: impl Fn(&C, &Trial) -> Outcome + Send + Sync + 'static,
    ) -> Self {
        Self::of(claim, Typed { generate: Arc::new(generate), test: Arc::new(test) }, programs::of_texts::<C>)
    }

    pub(crate) fn of(claim: Claim, subject: impl Subject + 'static, of_texts: OfTexts) -> Self {
        Self { claim, subject: Arc::new(subject), home: Home::default(), of_texts }
    }

    /// What the property says.
    pub fn claim(&self) -> &Claim {
        &self.claim
    }

    /// The name of its calculus.
    pub fn calculus(&self) -> &'static str {
        self.home.calculus
    }

    /// Its full name, `CALCULUS/NAME`.
    pub fn name(&self) -> String {
        format!("{}/{}", self.home.calculus, self.claim.name)
    }

    /// The extension of the files that hold its cases: [`Case::EXTENSION`].
    pub fn extension(&self) -> &'static str {
        self.subject.extension()
    }

    /// Shrinks the case of `choices`, which is known to refute the property with `refutation`.
    #[doc(hidden)]
    pub fn shrink(&self, choices: Choices, rules: &Rules, refutation: Refutation) -> Counterexample {
        let conditions = Conditions { probe: &self.probe(rules), salt: 0 };
        self.blaming_no_switch(rules, self.subject.shrink(choices, conditions, refutation))
    }

    /// The same as [`shrink`](Self::shrink), for the case in `text`.
    #[doc(hidden)]
    pub fn shrink_text(&self, text: &str, rules: &Rules, refutation: Refutation) -> Counterexample {
        let conditions = Conditions { probe: &self.probe(rules), salt: 0 };
        self.blaming_no_switch(rules, self.subject.shrink_text(text, conditions, refutation))
    }

    /// For a test that does not consult its trial's switches.
    fn blaming_no_switch(&self, rules: &Rules, shrunk: Shrunk) -> Counterexample {
        Counterexample { cause: Cause::default(), ..Counterexample::new(self, rules, shrunk) }
    }

    /// This property with the generator of `other`, if that makes cases of the same type for the same calculus.
    pub(crate) fn on_cases_of(&self, other: &Self) -> Option<Self> {
        let subject = self.subject.on_cases_of(&*other.subject).filter(|_| self.calculus() == other.calculus())?;
        Some(Self { subject, ..*self })
    }

    pub(crate) fn probe(&self, rules: &Rules) -> Probe {
        Probe::under(rules, self.home.calculus, self.home.switches)
    }
}
