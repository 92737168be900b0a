//! The search for harm in a calculus of λ and Π: a program's terms and their parts are applied to one another.

use gainsay_engine::{NotHeld, Outcome};

use super::{Forward, Known, Outline, no_harm};
use crate::{Shape, Tree};

/// The most terms that the search starts from.
const SEEDS: usize = 16;

/// A larger term is not built on.
const LARGEST: usize = 120;

/// What the search needs of a calculus. All terms are in one context.
pub trait Applying {
    /// The syntax of the terms.
    type Shape: Shape;

    /// The type that the checker under test gives `term`, in a form that shows whether it is a product.
    fn type_of(&mut self, term: &Tree<Self::Shape>) -> Option<Tree<Self::Shape>>;

    /// The domain and the codomain of `ty`, if it is a product.
    fn product(ty: &Tree<Self::Shape>) -> Option<[&Tree<Self::Shape>; 2]>;

    /// `function`, whose type is the product `ty`, applied to `argument`.
    fn apply(function: &Tree<Self::Shape>, ty: &Tree<Self::Shape>, argument: &Tree<Self::Shape>) -> Tree<Self::Shape>;

    /// What else can be done with `term`, such as to unfold it. The checker says which of these are admitted.
    fn eliminations(_term: &Tree<Self::Shape>) -> Vec<Tree<Self::Shape>> {
        Vec::new()
    }

    /// That `term`, of type `ty`, does not go wrong.
    fn is_harmless(&mut self, term: &Tree<Self::Shape>, ty: &Tree<Self::Shape>) -> Outcome;
}

/// No application goes wrong that is built from `constants`, and from those parts of `terms` that are in their context.
pub fn no_harm_in_uses<A: Applying>(
    calculus: A,
    terms: &[&Tree<A::Shape>],
    constants: impl IntoIterator<Item = Tree<A::Shape>>,
) -> Outcome {
    let mut parts = Vec::new();
    for term in terms {
        term.for_each_subterm(&mut |binders, part| {
            if parts.len() < SEEDS && part.nodes() <= LARGEST {
                parts.extend(part.strengthen(binders).filter(|part| !parts.contains(part)));
            }
        });
    }
    let constants: Vec<_> = constants.into_iter().filter(|it| !parts.contains(it)).take(SEEDS).collect();
    let mut uses = Uses(calculus);
    let seeds = parts.into_iter().chain(constants).filter_map(|term| uses.known(term)).collect();
    no_harm(&mut uses, seeds)
}

struct Uses<A>(A);

/// A term and its type.
type Typed<S> = (Tree<S>, Tree<S>);

impl<A: Applying> Uses<A> {
    /// `term`, or else what it can be eliminated to, if that is a function.
    fn known(&mut self, term: Tree<A::Shape>) -> Option<Known<Typed<A::Shape>>> {
        let mut typed = (term.clone(), self.0.type_of(&term)?);
        if A::product(&typed.1).is_none() {
            let mut opened =
                A::eliminations(&term).into_iter().filter_map(|it| Some((it.clone(), self.0.type_of(&it)?)));
            typed = opened.find(|(_, ty)| A::product(ty).is_some()).unwrap_or(typed);
        }
        let takes = A::product(&typed.1).map(|[domain, _]| outline::<A>(domain));
        // An application of a variable takes no step, so it tells little.
        let wait = if typed.0.nodes() == 1 { 6 } else { 0 };
        Some(Known { gives: outline::<A>(&typed.1), takes, wait, typed })
    }
}

/// How many arguments a `ty` takes, and what it ends in, if that is plain to see.
fn outline<A: Applying>(mut ty: &Tree<A::Shape>) -> Outline {
    let mut arguments = 0;
    while let Some([_, codomain]) = A::product(ty) {
        ty = codomain;
        arguments += 1;
    }
    if ty.nodes() == 1 { Outline::of((arguments, ty)) } else { Outline::Any }
}

impl<A: Applying> Forward for Uses<A> {
    type Typed = Typed<A::Shape>;

    const TERMS: usize = 10;

    fn combine(&mut self, (function, ty): &Self::Typed, (argument, _): &Self::Typed) -> Option<Known<Self::Typed>> {
        (function.nodes() + argument.nodes() <= LARGEST).then(|| self.known(A::apply(function, ty, argument)))?
    }

    fn examine(&mut self, (term, ty): &Self::Typed) -> Result<Outline, NotHeld> {
        self.0.is_harmless(term, ty).map(|()| Outline::of(term))
    }
}
