//! A property: a claim, a generator of cases and a test of one case.

use std::marker::PhantomData;
use std::sync::Arc;

use super::calculus::Calculus;
use super::case::{AnyCase, Case, Grammar, GrammarOf};
use super::claim::{Claim, Evidence};
use super::oracle::Oracle;
use super::outcome::Outcome;
use super::panics;
use super::subject::Subject;
use super::trial::Trial;
use crate::choices::Choices;
use crate::language::probe::Probe;
use crate::language::set::Set;
use crate::language::switch::{Rules, Switch};

/// A claim, with the means to test it.
#[derive(Clone)]
pub struct Property {
    claim: Claim,
    pub(crate) subject: Subject,
    /// Its judge, if that is outside this process.
    pub(crate) oracle: Option<Arc<dyn Oracle>>,
    pub(crate) home: Home,
    scope: Scope,
    pub(crate) is_about_steps: bool,
    pub(crate) is_mostly_rejected: bool,
    pub(crate) claims_an_end: bool,
    about_rules: Option<Arc<AboutRules>>,
}

type AboutRules = dyn Fn(&Probe) -> Vec<&'static str> + Send + Sync;

type Generate<C> = Box<dyn Fn(&mut Choices, &Set) -> C + Send + Sync>;
type Test<C> = Box<dyn Fn(&C, &Trial) -> Outcome + Send + Sync>;

/// What a property knows of its calculus, once it is in a suite.
#[derive(Clone, Default)]
pub(crate) struct Home {
    pub(crate) calculus: &'static str,
    pub(crate) switches: &'static [Switch],
    pub(crate) rules: &'static [&'static str],
    pub(crate) definition: Option<&'static str>,
    /// The calculus itself, which draws call graphs.
    pub(crate) whole: Option<Arc<dyn Calculus>>,
}

/// The cases of which a property is claimed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    /// Those of its own generator, and no others.
    Generated,
    /// Those, and a user's files.
    Own,
    /// Those, and the cases of each property that shares this pool.
    Shared(&'static str),
}

impl Property {
    /// A property that holds if `test` holds of the cases of `generate`, and of any that a user gives it.
    pub fn new<C: Case>(
        claim: Claim,
        generate: impl Fn(&mut Choices) -> C + Send + Sync + 'static,
        test: impl Fn(&C, &Trial) -> Outcome + Send + Sync + 'static,
    ) -> Self {
        Self::with_grammar(claim, Arc::new(GrammarOf(PhantomData)), generate, test)
    }

    /// The same as [`new`](Self::new), for cases that a `grammar` reads and prints.
    pub fn with_grammar<G: Grammar>(
        claim: Claim,
        grammar: Arc<G>,
        generate: impl Fn(&mut Choices) -> G::Case + Send + Sync + 'static,
        test: impl Fn(&G::Case, &Trial) -> Outcome + Send + Sync + 'static,
    ) -> Self {
        Self::of(claim, grammar, Box::new(move |choices, _| generate(choices)), Box::new(test))
    }

    /// The same as [`with_grammar`](Self::with_grammar), for a generator that is derived from the rules under test.
    /// Its probe tells it which rules are in force, and not which of them is in doubt.
    pub fn following_rules<G: Grammar>(
        claim: Claim,
        grammar: Arc<G>,
        generate: impl Fn(&mut Choices, &Probe) -> G::Case + Send + Sync + 'static,
        test: impl Fn(&G::Case, &Trial) -> Outcome + Send + Sync + 'static,
    ) -> Self {
        let generate = move |choices: &mut Choices, off: &Set| generate(choices, &Probe::with_off(off.clone()));
        Self::of(claim, grammar, Box::new(generate), Box::new(test))
    }

    /// The types of the closures are hidden, so that this is compiled once for a calculus, and not for each property.
    fn of<G: Grammar>(claim: Claim, grammar: Arc<G>, generate: Generate<G::Case>, test: Test<G::Case>) -> Self {
        let subject = Subject {
            grammar: grammar.clone(),
            generate: Arc::new(move |choices, off| AnyCase::new(&*grammar, generate(choices, off))),
            test: Arc::new(move |case, trial| test(case.get(), trial)),
            evidence: claim.evidence(),
        };
        Self {
            claim,
            subject,
            oracle: None,
            home: Home::default(),
            scope: Scope::Own,
            is_about_steps: false,
            is_mostly_rejected: false,
            claims_an_end: false,
            about_rules: None,
        }
    }

    /// Declares that this property is also claimed of the cases of every other property of its calculus that shares
    /// the `pool`, and they of its cases. A guided search then tests a promising case with them all.
    /// The cases of a pool must have one type.
    #[must_use]
    pub fn sharing(self, pool: &'static str) -> Self {
        Self { scope: Scope::Shared(pool), ..self }
    }

    /// Declares that this property is a claim about its own generator, so that it says nothing of a user's file.
    #[must_use]
    pub fn about_its_generator(self) -> Self {
        Self { scope: Scope::Generated, ..self }
    }

    /// Declares that this property is vacuous on a case that [takes no step](Trial::count_step). A run in which
    /// hardly any case does is then inconclusive.
    #[must_use]
    pub fn about_steps(self) -> Self {
        Self { is_about_steps: true, ..self }
    }

    /// Declares which of the [calculus's rules](crate::Calculus::rules) the claim is about, under the switches of a
    /// probe. A run in which no case [fired](Probe::fire) one of them is then inconclusive.
    #[must_use]
    pub fn about_rules(self, rules: impl Fn(&Probe) -> Vec<&'static str> + Send + Sync + 'static) -> Self {
        Self { about_rules: Some(Arc::new(rules)), ..self }
    }

    /// The rules that it [is about](Self::about_rules) under `rules`.
    pub fn rules_needed(&self, rules: &Rules) -> Vec<&'static str> {
        self.about_rules.as_ref().map(|about| about(&self.probe(rules))).unwrap_or_default()
    }

    /// Declares that its generator breaks programs on purpose, and leaves it to the checker which are admitted. A run
    /// is then inconclusive if under a twentieth of its tries are admitted, where it otherwise needs half.
    #[must_use]
    pub fn mostly_rejected(self) -> Self {
        Self { is_mostly_rejected: true, ..self }
    }

    /// Declares that the claim is one of termination or of decidability. A small case that runs out of fuel is then
    /// shown as a [`Suspect`](crate::Suspect), though it refutes nothing.
    #[must_use]
    pub fn claiming_an_end(self) -> Self {
        Self { claims_an_end: true, ..self }
    }

    /// This property with its claim [graded](Claim::graded).
    #[must_use]
    pub fn graded(mut self, evidence: Evidence) -> Self {
        self.claim = self.claim.graded(evidence);
        self.subject.evidence = evidence;
        self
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
        self.subject.grammar.file_extension()
    }

    /// Whether it is claimed of a user's files: it is not [about its generator](Self::about_its_generator).
    pub fn applies_to_files(&self) -> bool {
        self.scope != Scope::Generated
    }

    /// Whether the two [share](Self::sharing) their cases.
    pub(crate) fn shares_with(&self, other: &Self) -> bool {
        matches!(self.scope, Scope::Shared(_)) && self.scope == other.scope && self.calculus() == other.calculus()
    }

    /// This property with the generator of `other`, if the two share their cases.
    pub(crate) fn on_cases_of(&self, other: &Self) -> Option<Self> {
        self.shares_with(other).then(|| {
            let subject = Subject { generate: Arc::clone(&other.subject.generate), ..self.subject.clone() };
            Self { subject, oracle: None, about_rules: None, home: self.home.clone(), ..*self }
        })
    }

    /// The [call graph](Calculus::call_graph) of the case in `text`, if that is a program.
    pub(crate) fn call_graph(&self, text: &str, rules: &Rules) -> Option<String> {
        let calculus = self.home.whole.as_ref().filter(|calculus| calculus.extension() == self.extension())?;
        panics::catch("The call graph", || calculus.call_graph(text, &self.probe(rules))).ok()?
    }

    pub(crate) fn probe(&self, rules: &Rules) -> Probe {
        Probe::under(rules, self.home.calculus, self.home.switches)
    }
}
