//! The well-typed programs of any calculus, as a type that `quickcheck` and `arbitrary` can draw.

use std::any::TypeId;
use std::cell::RefCell;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::sample::{Generator, Sample};
use crate::choices::{Choices, DEFAULT_SIZE};
use crate::language::diagnostic::Diagnostic;
use crate::language::probe::Probe;
use crate::property::calculus::{Calculus, Evaluation};
use crate::property::case::Grammar;
use crate::property::suite::Suite;
use crate::property::texts::{Text, Texts};
use crate::property::{Case, lemma};

/// How many programs are drawn from a sample's own choices, and then from seeds, until one is accepted.
const TRIES: usize = 4;
const SEEDS: u64 = 10_000;

/// A calculus as a type, for [`WellTyped`]. `gainsay-properties` has one for each built-in calculus.
pub trait Programs: 'static {
    /// Its suite. It is asked for once in a thread.
    fn suite() -> Suite;

    /// The text of a program that is likely to be accepted.
    fn generate(calculus: &dyn Calculus, choices: &mut Choices) -> String {
        calculus.generate(choices, false)
    }

    /// Whether an accepted program is of the kind that is wanted.
    fn includes(_text: &str) -> bool {
        true
    }
}

/// A program that the checker of `P` accepts under the repaired rules. So are all those that it is shrunk to.
pub type WellTyped<P> = Sample<Accepted<P>>;

/// What a [`WellTyped`] dereferences to.
pub struct Accepted<P>(Text, PhantomData<fn() -> P>);

impl<P: Programs> Accepted<P> {
    /// Its text, in the calculus's own syntax.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// Its syntax tree, for a calculus that has one in Rust.
    ///
    /// # Panics
    /// If `C` is the syntax of another calculus.
    #[track_caller]
    pub fn syntax<C: Case>(&self) -> C {
        match C::parse(self.text()) {
            Ok(syntax) => syntax,
            Err(mistake) => panic!("{}", mistake.render("the program", self.text())),
        }
    }

    /// What the reference evaluator makes of each of its terms within 2,000 steps, as `gainsay eval` shows it.
    /// It is `None` if there is no term to evaluate, or one runs out of fuel. Such a case is for a test to discard.
    pub fn evaluate(&self) -> Option<Vec<Evaluation>> {
        lemma::evaluate(home::<P>().suite.calculus(), self.text(), &Probe::repaired()).ok()
    }

    fn read(text: String) -> Self {
        Self(home::<P>().texts.read(text), PhantomData)
    }
}

impl<P: Programs> Generator for Accepted<P> {
    type Case = Self;

    fn generate(choices: &mut Choices) -> Self {
        let home = home::<P>();
        let draw =
            |choices: &mut Choices| Some(Self::read(P::generate(home.suite.calculus(), choices))).filter(Self::admits);
        // The simplest choices give the same program every time, and that may be none of those that are wanted.
        let accepted = (0..TRIES).find_map(|_| choices.span("program", draw)).or_else(|| {
            let first = choices.below(1 << 30) as u64;
            (first..first + SEEDS)
                .find_map(|seed| draw(&mut Choices::from_seed(seed, choices.size().max(DEFAULT_SIZE))))
        });
        accepted.unwrap_or_else(|| panic!("none of {SEEDS} programs of {} is accepted", home.suite.calculus().name()))
    }

    fn admits(case: &Self) -> bool {
        P::includes(case.text()) && home::<P>().suite.calculus().check(case.text(), &Probe::repaired()).verdict.is_ok()
    }
}

impl<P: Programs> Case for Accepted<P> {
    const EXTENSION: &'static str = "txt";

    fn print(&self) -> String {
        self.text().to_owned()
    }

    fn parse(text: &str) -> Result<Self, Diagnostic> {
        home::<P>().suite.calculus().check(text, &Probe::repaired()).verdict.map(|()| Self::read(text.to_owned()))
    }

    fn nodes(&self) -> usize {
        home::<P>().texts.nodes(&self.0)
    }

    fn simplifications(&self) -> Vec<Self> {
        home::<P>().texts.simplifications(&self.0).into_iter().map(|text| Self(text, PhantomData)).collect()
    }
}

impl<P> Hash for Accepted<P> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

struct Home {
    suite: Suite,
    texts: Texts,
}

fn home<P: Programs>() -> Rc<Home> {
    thread_local!(static HOMES: RefCell<FxHashMap<TypeId, Rc<Home>>> = RefCell::default());
    HOMES.with_borrow(|homes| homes.get(&TypeId::of::<P>()).cloned()).unwrap_or_else(|| {
        let suite = P::suite();
        let home = Rc::new(Home { texts: suite.texts(), suite });
        HOMES.with_borrow_mut(|homes| homes.insert(TypeId::of::<P>(), Rc::clone(&home)));
        home
    })
}
