//! What the checker admits does no harm, however it is used.

use gainsay_calculi::trellys::erasure::erase;
use gainsay_calculi::trellys::program::{Constructor, Datatype, Program};
use gainsay_calculi::trellys::syntax::{Binder, Expr, Relevance, Term, TermExt};
use gainsay_engine::{NotHeld, Outcome, Property, Trial};
use gainsay_generators::trellys::edited_program;
use gainsay_kit::theorems::{self, Forward, Known, Outline};

use super::premises::{Accepted, is_closed};
use super::progress::{equations_are_true, has_canonical_form, is_true, never_stuck, progresses, values_are_canonical};
use super::samples;
use super::subject_reduction::keeps_types;
use crate::shared::{self, all_of};

/// The most parts of the program that the search starts from.
const SEEDS: usize = 16;

/// A larger term is not built on.
const LARGEST: usize = 160;

pub(super) fn no_harm() -> Property {
    let statement = "An accepted program keeps its types. No closed term over it gets stuck, has a value of another \
                     form than its type, or proves a false equation.";
    shared::no_harm(statement, edited_program, |program, trial| {
        all_of(program, trial, &[progresses, keeps_types, values_are_canonical, equations_are_true, uses])
    })
}

fn uses(program: &Program, trial: &Trial) -> Outcome {
    let mut uses = Uses { accepted: Accepted::annotated(program, trial)?, trial };
    let seeds = uses.seeds();
    theorems::no_harm(&mut uses, seeds)
}

enum Piece {
    /// A closed term and its type.
    Term(Term, Term),
    /// `injdom`, which takes a proof as a function takes an argument.
    Domain,
    /// `injtcon`, for the parameter at this place.
    Parameter(usize),
}

struct Uses<'a> {
    accepted: Accepted<'a>,
    trial: &'a Trial,
}

impl Uses<'_> {
    /// The closed parts of the program's terms, its constructors, and the rules that take an equation apart.
    fn seeds(&mut self) -> Vec<Known<Piece>> {
        let mut terms = Vec::new();
        for judgment in self.accepted.judgments.iter().rev() {
            judgment.term.for_each_subterm(&mut |_, part| {
                if terms.len() < SEEDS && part.nodes() <= LARGEST && is_closed(part) && !terms.contains(part) {
                    terms.push(part.clone());
                }
            });
        }
        for datatype in self.accepted.program.datatypes() {
            terms.extend(datatype.constructors().iter().map(|constructor| as_function(&datatype, constructor)));
        }
        let mut seeds: Vec<_> = terms.into_iter().filter_map(|term| self.known(term)).collect();
        let rules = [Piece::Domain, Piece::Parameter(0), Piece::Parameter(1)];
        let rule = |typed| Known { typed, gives: Outline::of("rule"), takes: Some(Outline::of("=")), wait: 1 };
        seeds.extend(rules.map(rule));
        seeds
    }

    fn known(&mut self, term: Term) -> Option<Known<Piece>> {
        let ty = self.accepted.checker.infer(&term).ok()?;
        let takes = match &*ty {
            Expr::Pi(binder, _) => Some(outline(&binder.ty)),
            Expr::Eq(left, right) if left != right => Some(Outline::Any),
            _ => None,
        };
        Some(Known { gives: outline(&ty), takes, wait: 0, typed: Piece::Term(term, ty) })
    }

    /// `subject`, of type `ty`, with `from` rewritten in that type by `proof`. There must be something to rewrite.
    fn transported(&mut self, (subject, ty): (&Term, &Term), proof: &Term, from: &Term) -> Option<Known<Piece>> {
        let template = ty.shift(1).replace_everywhere(from, &Term::variable(0));
        self.known(template.mentions(0).then(|| subject.cast(proof.clone(), template))?)
    }
}

/// `λ[Δ⁺]. λΔ. d [Δ⁺] Δ`
fn as_function(datatype: &Datatype, constructor: &Constructor) -> Term {
    let count = constructor.fields.len() as u32;
    let parameters = (0..datatype.parameters.len() as u32).rev().map(|index| Term::variable(count + index));
    let fields = constructor.fields.iter().zip((0..count).rev()).map(|(field, at)| field.argument(Term::variable(at)));
    let body = Expr::Con(constructor.name.clone(), parameters.collect(), fields.collect()).into();
    let erased = datatype.parameters.iter().map(|it| Binder { relevance: Relevance::Irrelevant, ..it.clone() });
    let binders: Vec<_> = erased.chain(constructor.fields.iter().cloned()).collect();
    binders.into_iter().rfold(body, |body, binder| Expr::Lam(binder, body).into())
}

/// Types are compared as they are written, so their first form tells most of them apart.
fn outline(ty: &Term) -> Outline {
    match &**ty {
        Expr::Star => Outline::of("*"),
        Expr::Eq(..) => Outline::of("="),
        Expr::Pi(binder, _) => Outline::of(binder.relevance),
        Expr::Data(name, _) => Outline::of(name),
        _ => Outline::of("computed"),
    }
}

impl Forward for Uses<'_> {
    type Typed = Piece;

    const TERMS: usize = 12;

    fn combine(&mut self, function: &Piece, argument: &Piece) -> Option<Known<Piece>> {
        let Piece::Term(argument, its_type) = argument else { return None };
        let (function, ty) = match function {
            Piece::Domain => return self.known(Expr::InjDom(argument.clone()).into()),
            Piece::Parameter(place) => return self.known(Expr::InjTCon(*place, argument.clone()).into()),
            Piece::Term(function, ty) => (function, ty),
        };
        match &**ty {
            _ if function.nodes() + argument.nodes() > LARGEST => None,
            Expr::Pi(binder, _) => self.known(function.apply(binder.argument(argument.clone()))),
            Expr::Eq(left, _) => self.transported((argument, its_type), function, left).or_else(|| {
                let is_of_functions = matches!(&**left, Expr::Pi(..));
                self.known(is_of_functions.then(|| Expr::InjRng(function.clone(), argument.clone()).into())?)
            }),
            _ => None,
        }
    }

    fn examine(&mut self, piece: &Piece) -> Result<Outline, NotHeld> {
        let Piece::Term(term, ty) = piece else { return Err(NotHeld::Discarded("no term")) };
        let erased = samples::small(erase(term, self.trial.probe()))?;
        never_stuck(self.accepted.program, term, ty, &erased, self.trial)?;
        let outcomes =
            [has_canonical_form(&self.accepted, term, ty, self.trial), is_true(&self.accepted, term, ty, self.trial)];
        let failure = outcomes.into_iter().filter_map(Result::err).find(|it| !matches!(it, NotHeld::Discarded(_)));
        failure.map_or_else(|| Ok(Outline::of((erased, ty))), Err)
    }
}
