//! What goes wrong in `cic`, and the kit's search for it. Each language says which closed terms to start from, and how
//! to look at one.
//!
//! A program is taken on trust, and need not be one that the kernel accepts. What is found is a closed term with a
//! type, so a prover that accepts the program can be asked to accept that too.

use gainsay_engine::{NotHeld, Outcome};
use gainsay_kit::theorems::{Applying, each, no_harm_in_uses};
use gainsay_kit::{Applicative, OutOfFuel, Shape, Tree};

/// A larger term is left out of an explanation, unless it is the witness.
const MOST_SHOWN: usize = 60;

/// A closed term that goes wrong.
pub struct Witness<S: Shape> {
    pub term: Tree<S>,
    pub ty: Tree<S>,
    pub wrong: Wrong<S>,
}

pub enum Wrong<S: Shape> {
    /// Its type, which is this, has no value.
    Empty(Tree<S>),
    /// Its evaluation comes to this call, which needs its own value.
    Diverges(Tree<S>),
    /// Its evaluation comes to this term, which is no value and takes no step.
    Stuck(Tree<S>),
    /// It holds a `value` of an inductive type that is a field of what it has `unfolded` to. Induction refutes that.
    Circular { value: Tree<S>, unfolded: Tree<S> },
    /// It has another value than this term, which differs from it only in proofs.
    DependsOnProof(Tree<S>),
}

/// The theorem that a kind of harm refutes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Theorem {
    Consistency,
    Normalisation,
    Progress,
    Erasure,
}

impl<S: Shape> Wrong<S> {
    pub fn refutes(&self) -> Theorem {
        match self {
            Self::Empty(_) => Theorem::Consistency,
            Self::Diverges(_) | Self::Circular { .. } => Theorem::Normalisation,
            Self::Stuck(_) => Theorem::Progress,
            Self::DependsOnProof(_) => Theorem::Erasure,
        }
    }
}

impl<S: Shape> Witness<S> {
    pub fn kind(&self) -> &'static str {
        match self.wrong {
            Wrong::Empty(_) => "a closed term has an empty type",
            Wrong::Diverges(_) => "a closed term diverges",
            Wrong::Stuck(_) => "a closed term is stuck",
            Wrong::Circular { .. } => "an inductive value is a part of itself",
            Wrong::DependsOnProof(_) => "a value depends on a proof",
        }
    }

    /// What goes wrong, as a sentence without its first capital.
    pub fn explain(&self, show: impl Fn(&Tree<S>) -> String) -> String {
        let brief =
            |term: &Tree<S>| if term.nodes() <= MOST_SHOWN { format!(" `{}`", show(term)) } else { String::new() };
        let how = match &self.wrong {
            Wrong::Empty(ty) => format!("has a type{} that has no value", brief(ty)),
            Wrong::Diverges(call) => format!("comes to a call{} that needs its own value", brief(call)),
            Wrong::Stuck(term) => format!("comes to a term{} that takes no step", brief(term)),
            Wrong::Circular { value, .. } => {
                format!("comes to an inductive value{} that is a part of itself", brief(value))
            }
            Wrong::DependsOnProof(twin) => {
                format!("has another value than `{}`, which differs from it only in a proof", show(twin))
            }
        };
        format!("the closed term `{}` {how}.", show(&self.term))
    }
}

/// What a language makes of closed terms.
pub(super) trait Examiner {
    type Shape: Applicative;

    /// The type of `term` in weak head normal form, if its arguments fit.
    fn type_of(&mut self, term: &Tree<Self::Shape>) -> Option<Tree<Self::Shape>>;

    /// What is wrong with `term`, which has the type `ty`. It adds its steps to `aim`.
    fn examine(&mut self, term: &Tree<Self::Shape>, ty: &Tree<Self::Shape>, aim: &mut Aim) -> Examined<Self::Shape>;
}

pub(super) type Examined<S> = Result<Option<Wrong<S>>, NotHeld>;

/// What a search is for, and how many steps of evaluation it has taken.
pub(super) struct Aim {
    /// The one theorem to refute, if not any.
    theorem: Option<Theorem>,
    pub(super) steps: u64,
}

impl Aim {
    pub(super) fn includes(&self, theorem: Theorem) -> bool {
        self.theorem.is_none_or(|wanted| wanted == theorem)
    }
}

/// How far a search goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// It looks at the closed terms that the language starts from.
    Given,
    /// It goes on to apply those, and their parts, to one another.
    Combined,
}

/// What a search came to.
pub struct Found<S: Shape> {
    /// If there is no witness: why that is no pass, unless it is one.
    pub witness: Result<Option<Witness<S>>, NotHeld>,
    pub steps: u64,
}

impl<S: Shape> From<OutOfFuel> for Found<S> {
    fn from(cause: OutOfFuel) -> Self {
        Self { witness: Err(cause.into()), steps: 0 }
    }
}

/// Searches for what refutes `theorem`, or any theorem, from the closed terms that are `given` with their types.
pub(super) fn search<S: Applicative>(
    examiner: &mut dyn Examiner<Shape = S>,
    given: &[(Tree<S>, Tree<S>)],
    theorem: Option<Theorem>,
    reach: Reach,
) -> Found<S> {
    let mut search = Search { examiner, aim: Aim { theorem, steps: 0 }, witness: None };
    let mut outcome = each(given, "no closed term", |(term, ty)| search.look_at(term, ty));
    if outcome.is_ok() && reach == Reach::Combined {
        outcome = no_harm_in_uses(&mut search, &given.iter().map(|(term, _)| term).collect::<Vec<_>>(), []);
    }
    let witness = if search.witness.is_some() { Ok(search.witness) } else { outcome.map(|()| None) };
    Found { witness, steps: search.aim.steps }
}

struct Search<'a, S: Shape> {
    examiner: &'a mut dyn Examiner<Shape = S>,
    aim: Aim,
    witness: Option<Witness<S>>,
}

impl<S: Applicative> Search<'_, S> {
    /// Keeps a witness, and ends the search with a refutation that has no explanation yet.
    fn look_at(&mut self, term: &Tree<S>, ty: &Tree<S>) -> Outcome {
        let wrong = self.examiner.examine(term, ty, &mut self.aim)?;
        let Some(wrong) = wrong.filter(|wrong| self.aim.includes(wrong.refutes())) else { return Ok(()) };
        let witness = self.witness.insert(Witness { term: term.clone(), ty: ty.clone(), wrong });
        Err(NotHeld::refuted(witness.kind(), ""))
    }
}

impl<S: Applicative> Applying for &mut Search<'_, S> {
    type Shape = S;

    fn type_of(&mut self, term: &Tree<S>) -> Option<Tree<S>> {
        self.examiner.type_of(term)
    }

    fn product(ty: &Tree<S>) -> Option<[&Tree<S>; 2]> {
        ty.as_pi().map(Into::into)
    }

    fn apply(function: &Tree<S>, _: &Tree<S>, argument: &Tree<S>) -> Tree<S> {
        function.clone().applied([argument.clone()])
    }

    /// A function is looked at once it has its arguments.
    fn is_harmless(&mut self, term: &Tree<S>, ty: &Tree<S>) -> Outcome {
        if ty.as_pi().is_some() { Ok(()) } else { self.look_at(term, ty) }
    }
}
