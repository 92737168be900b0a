//! The generator's state: what is in scope, and which of it may be used at run time.

use gainsay_calculi::cedilleum::{Checker, Declaration, Entry, Expr, Form, Mode, Term, erase};
use gainsay_engine::Choices;
use gainsay_kit::generate::{Generate, NearMisses, largest_type};
use gainsay_kit::{Index, Level, Name};

use super::features::{Features, NearMiss};

/// A term and its type.
pub(super) type Typed = (Term, Term);

/// A size may go a little below zero, where only a variable, applied if need be, can be had.
pub(super) const SMALLEST: i32 = -3;

pub(super) struct Generator<'a> {
    pub(super) choices: &'a mut Choices,
    /// The context, and conversion.
    pub(super) checker: Checker<'a>,
    /// For each variable, whether it is erased.
    pub(super) erased: Vec<bool>,
    /// The erased variables below this level may be used, since the term at hand is itself erased there.
    pub(super) erased_from: Level,
    /// The level of the datatype that is being declared, which only its own rule for fields may mention.
    pub(super) hidden: Option<Level>,
    /// The level of a definition of the identity on types. What is disguised with it needs the checker to unfold it.
    pub(super) identity: Option<Level>,
    pub(super) ignores_polarity: bool,
    /// Whether the type of a constructor is yet to be edited by the grammar alone.
    pub(super) edits_a_constructor: bool,
    pub(super) declarations: Vec<Declaration>,
    pub(super) features: Features,
    pub(super) near_misses: NearMisses<NearMiss>,
    pub(super) patience: u32,
}

impl Generate for Generator<'_> {
    fn source(&mut self) -> &mut Choices {
        self.choices
    }

    fn effort(&mut self) -> Option<&mut u32> {
        Some(&mut self.patience)
    }
}

impl Generator<'_> {
    pub(super) fn declare(&mut self, form: Form, entry: Entry) {
        self.declarations.push(Declaration { name: entry.name.clone(), form, imported: false });
        self.checker.context.push(entry);
        self.erased.push(false);
    }

    /// A definition has a `stated` classifier or an `inferred` one.
    pub(super) fn define(&mut self, name: &'static str, stated: Option<Term>, term: Term, inferred: Option<Term>) {
        let classifier = stated.clone().or(inferred).unwrap_or_else(|| Expr::Hole.into());
        let entry = Entry { value: Some(term.clone()), ..Entry::variable(&Name::Hint(name), &classifier) };
        self.declare(Form::Definition(stated, term), entry);
    }

    /// The number of variables in scope.
    pub(super) fn depth(&self) -> u32 {
        self.erased.len() as u32
    }

    /// The nearest variables, each with its index.
    pub(super) fn variables(&self) -> impl Iterator<Item = (u32, &Entry)> {
        let hidden = self.hidden.and_then(|level| level.index(self.depth()));
        (0..28).zip(self.checker.context.iter().rev()).filter(move |(index, _)| Some(Index(*index)) != hidden)
    }

    /// The classifier of the variable `index`, in its own scope.
    pub(super) fn declared(&self, index: u32) -> Option<&Term> {
        self.checker.entry(Index(index)).map(|entry| &entry.classifier)
    }

    pub(super) fn variable(&self, index: u32) -> Option<Typed> {
        Some((Term::variable(index), self.declared(index)?.shift(index + 1)))
    }

    pub(super) fn is_usable(&self, index: u32) -> bool {
        Index(index).entry(&self.erased) == Some(&false) || Index(index).level(self.depth()) < Some(self.erased_from)
    }

    /// Whether a part of a goal may stand at run time.
    pub(super) fn can_run(&self, term: &Term) -> bool {
        let mut usable = true;
        erase(term).for_each_free(0, &mut |index| usable &= self.is_usable(index));
        usable
    }

    pub(super) fn under<T>(
        &mut self,
        entries: impl IntoIterator<Item = (Mode, Entry)>,
        build: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let depth = self.erased.len();
        for (mode, entry) in entries {
            self.erased.push(mode == Mode::Erased);
            self.checker.context.push(entry);
        }
        let built = build(self);
        self.erased.truncate(depth);
        self.checker.context.truncate(depth);
        built
    }

    pub(super) fn under_one<T>(&mut self, mode: Mode, domain: &Term, build: impl FnOnce(&mut Self) -> T) -> T {
        self.under([(mode, Entry::variable(&name_for(domain), domain))], build)
    }

    /// Builds something that erasure removes.
    pub(super) fn erased<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        self.with(|it| &mut it.erased_from, Level(self.depth()), build)
    }

    pub(super) fn mode(&mut self) -> Mode {
        if self.choices.chance(self.features.erasure, 8) { Mode::Erased } else { Mode::Kept }
    }

    /// The mode for a variable of this `classifier`. A type is always erased.
    pub(super) fn mode_for(&mut self, classifier: &Term) -> Mode {
        if classifier.is_kind() { Mode::Erased } else { self.mode() }
    }

    pub(super) fn instantiate(&self, body: &Term, domain: &Term, value: &Term) -> Option<Term> {
        self.checker.instantiate(body, domain, value).ok().filter(|ty| ty.nodes() <= 2 * largest_type(self.choices))
    }

    pub(super) fn near_miss(&mut self, condition: NearMiss) -> bool {
        self.near_misses.strike(self.choices, condition)
    }
}

/// A part of a goal, if it can be written in a program.
pub(super) fn written(term: &Term) -> Option<Term> {
    (!term.contains(|part| matches!(**part, Expr::Twin(..) | Expr::Escaped(_)))).then(|| term.clone())
}

/// A name that hints at what a variable with this classifier is.
pub(super) fn name_for(classifier: &Term) -> Name {
    Name::Hint(match **classifier {
        Expr::Star => "A",
        _ if classifier.is_kind() => "P",
        Expr::Product(..) => "f",
        Expr::Equal(..) => "e",
        _ => "x",
    })
}

pub(super) fn product(mode: Mode, domain: Term, codomain: Term) -> Term {
    Expr::Product(mode, name_for(&domain), domain, codomain).into()
}
