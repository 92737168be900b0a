//! The calls among functions that a term binds for itself, by `rec`, μ or `fix`, and the loops through them.

use rustc_hash::FxHashMap;

use super::picture::Picture;
use crate::{Name, Shape, Tree};

/// The steps within which a loop is looked for, and the largest term on the way.
const MOST_STEPS: usize = 1000;
const MOST_NODES: usize = 10_000;

/// A syntax with binders for recursive functions.
pub trait Recursion: Shape {
    /// If the child at `position`, which is under so many `binders`, is the body of a recursive function: which.
    fn body_at(&self, position: usize, binders: u32) -> Option<Body<'_>>;
}

/// The body of a recursive function.
pub struct Body<'a> {
    /// The function.
    pub of: &'a Name,
    /// For each of the first variables that are bound in it, from the outermost: the function that it is, if any.
    pub sees: Vec<Option<&'a Name>>,
}

impl<'a> Body<'a> {
    /// That of a function which is the first variable that is bound in it.
    pub fn of(name: &'a Name) -> Self {
        Self { of: name, sees: vec![Some(name)] }
    }
}

impl Picture {
    /// Adds the recursive functions in `term`, and their calls. A function also calls each that is written inside it.
    pub fn add_binders<S: Recursion>(&mut self, term: &Tree<S>) {
        self.add_within(None, &mut Vec::new(), term);
    }

    /// `scope` has the function, if any, that each variable is, from the outermost.
    fn add_within<S: Recursion>(&mut self, caller: Option<&Name>, scope: &mut Vec<Option<Name>>, term: &Tree<S>) {
        if let (Some(caller), Some(Some(callee))) = (caller, term.as_variable().and_then(|index| index.entry(scope))) {
            self.add_call(caller.as_str(), callee.as_str());
        }
        let outside = scope.len();
        for (position, (binders, child)) in term.children().into_iter().enumerate() {
            let body = term.body_at(position, binders);
            if let Some(Body { of, sees }) = &body {
                match caller {
                    Some(caller) => self.add_call(caller.as_str(), of.as_str()),
                    None => self.add_function(of.as_str()),
                }
                scope.extend(sees.iter().map(|name| name.cloned()));
            }
            scope.resize(outside + binders as usize, None);
            term.descend(|| self.add_within(body.map(|body| body.of).or(caller), scope, &child));
            scope.truncate(outside);
        }
    }
}

/// One step of an evaluation.
pub struct Unfolding<S: Shape> {
    /// The recursive function that it unfolds, if any.
    pub function: Option<Name>,
    /// The whole term after it.
    pub reduct: Tree<S>,
}

/// The functions that are unfolded in one turn of a loop from `term`, or none if no loop is found. There is one if a term
/// comes back as one of the `needed` parts of a later one.
pub fn unfolded_in_loop<S: Shape>(
    mut term: Tree<S>,
    step: &dyn Fn(&Tree<S>) -> Option<Unfolding<S>>,
    needed: &dyn Fn(&Tree<S>) -> Vec<Tree<S>>,
) -> Vec<String> {
    let (mut times, mut unfolded) = (FxHashMap::default(), Vec::new());
    while unfolded.len() < MOST_STEPS
        && let Some(Unfolding { function, reduct }) = step(&term).filter(|it| it.reduct.nodes() <= MOST_NODES)
    {
        times.insert(term, unfolded.len());
        unfolded.push(function);
        if let Some(&since) = needed(&reduct).iter().find_map(|part| times.get(part)) {
            return unfolded[since..].iter().flatten().map(Name::to_string).collect();
        }
        term = reduct;
    }
    Vec::new()
}
