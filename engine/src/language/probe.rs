//! What code under test holds: the switches that it obeys, and a record of what it exercised.

use std::cell::RefCell;
use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use crate::language::derivation::{Judgment, OpenJudgment, Recorder};
use crate::language::set::Set;
use crate::language::switch::{Edition, RuleName, Rules, Switch, SwitchName};

/// What one test exercised.
#[derive(Clone, Debug, Default)]
pub(crate) struct Exercised {
    /// The rules that fired.
    pub(crate) fired: Set,
    /// How many times one did.
    pub(crate) firings: u64,
    /// The switches whose condition failed.
    pub(crate) failed: Set,
    /// What was [observed](Probe::observe).
    pub(crate) shapes: Set,
    /// Whether the code asked about a switch that is off.
    pub(crate) consulted_off_switch: bool,
}

/// The switches of one calculus, and a record of the rules that fired and the premises that failed.
#[derive(Clone, Debug, Default)]
pub struct Probe {
    off: Set,
    exercised: RefCell<Exercised>,
    derivation: Option<Box<RefCell<Recorder>>>,
}

impl Probe {
    /// How many switches, and how many rules, a probe holds without allocating. A calculus may have more.
    pub const CAPACITY: usize = u128::BITS as usize;

    /// A probe with every switch on.
    pub fn repaired() -> Self {
        Self::default()
    }

    /// A probe with the repairs among the switches `S` off.
    pub fn printed<S: SwitchName>() -> Self {
        Self::under(&Rules::new(Edition::Printed), "", S::ALL)
    }

    /// This probe with one switch flipped, and nothing recorded.
    #[must_use]
    pub fn flip(&self, switch: impl SwitchName) -> Self {
        Self::with_off(self.off.toggled(switch.index()))
    }

    pub(crate) fn under(rules: &Rules, calculus: &str, switches: &[Switch]) -> Self {
        let mut off = Set::default();
        for (index, switch) in switches.iter().enumerate() {
            let off_in_edition = switch.is_repair && rules.edition() == Edition::Printed;
            if off_in_edition != rules.flipped_in(calculus).any(|name| name == switch.name) {
                off.insert(index);
            }
        }
        Self::with_off(off)
    }

    pub(crate) fn with_off(off: Set) -> Self {
        Self { off, ..Self::default() }
    }

    pub(crate) fn off(&self) -> &Set {
        &self.off
    }

    pub(crate) fn take_exercised(&self) -> Exercised {
        self.exercised.take()
    }

    pub(crate) fn has_fired(&self, rule: usize) -> bool {
        self.exercised.borrow().fired.contains(rule)
    }

    /// A probe with the same switches, and nothing recorded.
    #[must_use]
    pub fn fresh(&self) -> Self {
        Self::with_off(self.off.clone())
    }

    /// Whether `switch` is on. Ask only where the answer matters: if it is no, a guided [`Hunt`](crate::Hunt) tests
    /// the case a second time.
    #[inline]
    pub fn on(&self, switch: impl SwitchName) -> bool {
        let is_off = self.off.contains(switch.index());
        if is_off {
            self.exercised.borrow_mut().consulted_off_switch = true;
        }
        !is_off
    }

    /// Whether a rule may go ahead: its side condition `holds`, or is switched off. Records a condition that fails.
    #[inline]
    #[must_use]
    pub fn premise(&self, switch: impl SwitchName, holds: bool) -> bool {
        if !holds {
            self.exercised.borrow_mut().failed.insert(switch.index());
        }
        holds || !self.on(switch)
    }

    /// Records that `rule` was used.
    #[inline]
    pub fn fire(&self, rule: impl RuleName) {
        self.record(rule, false);
    }

    /// The same as [`fire`](Self::fire), for a rule that is the open judgment's own though others fired before it.
    #[inline]
    pub fn conclude(&self, rule: impl RuleName) {
        self.record(rule, true);
    }

    #[inline]
    fn record(&self, rule: impl RuleName, overrules: bool) {
        let mut exercised = self.exercised.borrow_mut();
        exercised.fired.insert(rule.index());
        exercised.firings += 1;

        if let Some(recorder) = &self.derivation {
            recorder.borrow_mut().name(rule.name(), overrules);
        }
    }

    /// Records something else that tells cases apart, such as the shape of a call matrix. A guided search varies
    /// the cases with rare shapes. Shapes share 128 counters, so keep them coarse.
    pub fn observe(&self, shape: impl Hash) {
        self.exercised.borrow_mut().shapes.insert(FxBuildHasher.hash_one(shape) as usize % Self::CAPACITY);
    }

    /// Starts a judgment. Those that start before it is closed are its premises, and the first rule to fire outside
    /// them is its own. This costs nothing unless a [`derivation`](Self::derivation) is being recorded.
    #[inline]
    pub fn open(&self) -> OpenJudgment {
        OpenJudgment(self.derivation.as_ref().and_then(|recorder| recorder.borrow_mut().open()))
    }

    /// Ends a judgment, which `holds` if it was derived.
    #[inline]
    pub fn close(&self, judgment: OpenJudgment, holds: bool, statement: impl FnOnce() -> String) {
        if let Some((index, recorder)) = judgment.0.zip(self.derivation.as_ref()) {
            let is_full = recorder.borrow().is_full();
            let statement = if is_full { String::new() } else { statement() };
            recorder.borrow_mut().close(index, holds, statement, None);
        }
    }

    /// The same as [`close`](Self::close), with the statement both as text and as LaTeX mathematics.
    pub fn close_with_math(&self, judgment: OpenJudgment, holds: bool, statements: impl FnOnce() -> (String, String)) {
        if let Some((index, recorder)) = judgment.0.zip(self.derivation.as_ref()) {
            let is_full = recorder.borrow().is_full();
            let (statement, math) = if is_full { Default::default() } else { statements() };
            recorder.borrow_mut().close(index, holds, statement, Some(math));
        }
    }

    /// Whether a [`derivation`](Self::derivation) is being recorded, so that no judgment should be taken from a cache.
    #[inline]
    pub fn is_deriving(&self) -> bool {
        self.derivation.is_some()
    }

    /// Runs `check` under these switches, and also gives the judgments that it made, each before its premises.
    /// There are none to give if they take more than 16 MiB.
    pub fn derivation<T>(&self, check: impl FnOnce(&Self) -> T) -> (T, Option<Vec<Judgment>>) {
        let probe = Self { derivation: Some(Box::default()), ..self.fresh() };
        (check(&probe), probe.derivation.and_then(|recorder| recorder.into_inner().finish()))
    }
}
