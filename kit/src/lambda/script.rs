//! A file: variables that make up the context, and terms to check in it.

use std::hash::Hash;

use gainsay_engine::{Choices, NotHeld, Outcome};

use super::{Beta, Core};
use crate::generate::{Editable, edit};
use crate::{Change, Declarations, Fuel, Judge, Name, Rewriting, Shape, Tree, Variable};

/// Each entry is in the scope of the variables before it. `R` tells what kind of variable each is.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Script<S: Shape, R>(pub Vec<Entry<S, R>>);

/// One line of a [`Script`].
#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Entry<S: Shape, R> {
    /// An assumption, or whatever else the calculus keeps in the context.
    Variable(Variable<S, R>),
    /// A term to check.
    Definition(Definition<S>),
}

/// A term with a name. The name only abbreviates it: the parser writes the term out wherever it is used.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Definition<S: Shape> {
    /// The name.
    pub name: Name,
    /// The type, if one is stated.
    pub ty: Option<Tree<S>>,
    /// The term.
    pub term: Tree<S>,
    /// Whether `gainsay eval` runs it.
    pub evaluate: bool,
}

impl<S: Shape, R: Copy> Entry<S, R> {
    /// Its type and its term, as far as it has them.
    pub fn terms(&self) -> impl Iterator<Item = &Tree<S>> {
        match self {
            Self::Variable(variable) => [Some(&variable.ty), None],
            Self::Definition(definition) => [definition.ty.as_ref(), Some(&definition.term)],
        }
        .into_iter()
        .flatten()
    }
}

impl<S: Shape, R: Copy> Declarations for Entry<S, R> {
    type Shape = S;

    fn with_terms(&self, replace: &mut Change<'_, S>) -> Self {
        match self {
            Self::Variable(Variable { name, role, ty }) => {
                Self::Variable(Variable { name: name.clone(), role: *role, ty: replace(ty) })
            }
            Self::Definition(Definition { name, ty, term, evaluate }) => Self::Definition(Definition {
                name: name.clone(),
                ty: ty.as_ref().map(&mut *replace),
                term: replace(term),
                evaluate: *evaluate,
            }),
        }
    }
}

impl<S: Shape, R: Copy> Clone for Entry<S, R> {
    fn clone(&self) -> Self {
        self.with_terms(&mut Tree::clone)
    }
}

impl<S: Core, R: Copy> Script<S, R> {
    /// The nodes of all its terms and types.
    pub fn nodes(&self) -> usize {
        self.0.iter().flat_map(Entry::terms).map(Tree::nodes).sum()
    }

    /// The context, the outermost first.
    pub fn variables(&self) -> impl Iterator<Item = &Variable<S, R>> {
        self.0.iter().filter_map(|entry| if let Entry::Variable(variable) = entry { Some(variable) } else { None })
    }

    /// Each definition, with the number of variables before it.
    pub fn definitions(&self) -> impl Iterator<Item = (usize, &Definition<S>)> {
        let mut depth = 0;
        self.0.iter().filter_map(move |entry| match entry {
            Entry::Variable(_) => {
                depth += 1;
                None
            }
            Entry::Definition(definition) => Some((depth, definition)),
        })
    }

    /// The first `depth` variables.
    pub fn context(&self, depth: usize) -> Vec<Variable<S, R>> {
        self.variables().take(depth).cloned().collect()
    }

    /// Gives `each` every definition's term with its type, which `types` has. `judge` starts with nothing in scope, and
    /// has the variables before the definition. A script with no definition is discarded.
    pub fn for_each_judgment<J>(
        &self,
        mut judge: J,
        types: &[Tree<S>],
        each: &mut dyn FnMut(&mut J, [&Tree<S>; 2]) -> Outcome,
    ) -> Outcome
    where
        J: Judge<Hypothesis = Variable<S, R>>,
        R: Eq + Hash,
    {
        let mut variables = self.variables();
        for ((depth, definition), ty) in self.definitions().zip(types) {
            for variable in variables.by_ref().take(depth - judge.environment().len()) {
                judge.environment_mut().push(variable.clone());
            }
            each(&mut judge, [&definition.term, ty])?;
        }
        if types.is_empty() { Err(NotHeld::Discarded("no term")) } else { Ok(()) }
    }

    /// Makes one [`edit`].
    pub fn edit(&mut self, choices: &mut Choices)
    where
        S: Editable,
    {
        edit(choices, &mut |visit| {
            let mut depth = 0;
            for entry in &mut self.0 {
                let is_variable = matches!(entry, Entry::Variable(_));
                *entry = entry.with_terms(&mut |term| visit(term, depth, if is_variable { 1 } else { 3 }));
                depth += u32::from(is_variable);
            }
        });
    }

    /// The script without its entry at `place`, if nothing after it refers to it.
    pub fn without(&self, place: usize) -> Option<Self> {
        let mut rest = self.0.clone();
        if let Entry::Variable(_) = rest.remove(place) {
            let mut index = 0;
            for entry in &mut rest[place..] {
                if entry.terms().any(|term| term.mentions(index)) {
                    return None;
                }
                *entry = entry.with_terms(&mut |term| term.without_variable(index).unwrap_or_else(|| term.clone()));
                index += u32::from(matches!(entry, Entry::Variable(_)));
            }
        }
        Some(Self(rest))
    }

    /// Scripts with an entry or a stated type left out, a subterm hoisted, or a redex contracted.
    fn simplifications(&self) -> Vec<Self> {
        let mut simpler: Vec<_> = (0..self.0.len()).rev().filter_map(|place| self.without(place)).collect();
        for (place, entry) in self.0.iter().enumerate().rev() {
            let mut propose = |edited| simpler.push(Self([&self.0[..place], &[edited], &self.0[place + 1..]].concat()));
            if let Entry::Definition(definition @ Definition { ty: Some(_), name, term, .. }) = entry {
                let untyped = Definition { name: name.clone(), ty: None, term: term.clone(), ..*definition };
                propose(Entry::Definition(untyped));
            }
            entry.with_one_term(&mut |_, term| term.simplifications(&[], &contractum)).into_iter().for_each(propose);
        }
        simpler
    }
}

impl<S: Core, R: Copy + Default> Script<S, R> {
    /// Smaller scripts, for the shrinker to try. `type_of` types a term in the scope of all the variables.
    pub fn smaller(&self, type_of: impl FnMut(&Tree<S>) -> Option<Tree<S>>) -> impl Iterator<Item = Self> {
        self.simplifications().into_iter().chain(self.generalisations(type_of))
    }

    /// Scripts in which a part of the last term is an assumption instead.
    fn generalisations(&self, mut type_of: impl FnMut(&Tree<S>) -> Option<Tree<S>>) -> Vec<Self> {
        let Some((last @ Entry::Definition(Definition { term, .. }), before)) = self.0.split_last() else {
            return Vec::new();
        };
        let mut parts = Vec::new();
        if term.nodes() <= MAX_GENERALISED {
            term.for_each_subterm(&mut |depth, subterm| {
                parts.extend(subterm.strengthen(depth).filter(|it| it.nodes() > 2))
            });
        }
        let generalise = |part: Tree<S>| {
            let assumption =
                Entry::Variable(Variable { name: Name::Hint("a"), role: R::default(), ty: type_of(&part)? });
            let edited =
                last.with_terms(&mut |term| term.shift(1).replace_everywhere(&part.shift(1), &Tree::variable(0)));
            Some(Self([before, &[assumption, edited]].concat()))
        };
        parts.into_iter().filter_map(generalise).collect()
    }
}

/// A larger term has too many parts to try each as an assumption.
const MAX_GENERALISED: usize = 2000;

fn contractum<S: Core>(term: &Tree<S>) -> Option<Tree<S>> {
    let fuel = Fuel::new(100_000);
    let beta = Beta::new(&fuel);
    beta.is_redex(term).then(|| beta.contract(term).ok())?
}
