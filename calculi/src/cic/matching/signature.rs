//! What the globals stand for, and the rules by which matches and clauses compute.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::cic::matching::syntax::{Clause, Expr, Global, Match, Pattern, Sort, Term, head_global};

#[derive(Clone, Default)]
pub struct Signature(FxHashMap<Global, Rc<Entry>>);

pub struct Entry {
    pub ty: Term,
    pub meaning: Meaning,
}

pub enum Meaning {
    Data(Rc<Datatype>),
    Constructor(Rc<Datatype>),
    Definition(Term),
    Function(Vec<Clause>),
    /// A function whose clauses are still to be checked.
    Pending,
}

pub struct Datatype {
    pub name: Global,
    pub parameters: usize,
    pub indices: usize,
    pub sort: Sort,
    pub is_coinductive: bool,
    pub constructors: Vec<Global>,
    /// The datatypes of its block.
    pub block: Vec<Global>,
}

/// What the clauses of a function make of some arguments.
pub enum Matched {
    /// The body of the first that matches, and the number of arguments that it takes.
    Body(Term, usize),
    /// A pattern needs a constructor where there is this term.
    Blocked(Term),
    TooFewArguments,
    /// None matches, or the first that does is absurd.
    NoClause,
}

/// Evaluates a term far enough to see its constructor.
pub type Force<'a, E> = dyn FnMut(&Term) -> Result<Term, E> + 'a;

impl Signature {
    pub fn insert(&mut self, name: &Global, ty: &Term, meaning: Meaning) {
        self.0.insert(name.clone(), Rc::new(Entry { ty: ty.clone(), meaning }));
    }

    pub fn get(&self, name: &Global) -> Option<&Rc<Entry>> {
        self.0.get(name)
    }

    pub fn meaning(&self, name: &Global) -> Option<&Meaning> {
        self.get(name).map(|entry| &entry.meaning)
    }

    pub fn datatype(&self, name: &Global) -> Option<&Rc<Datatype>> {
        if let Meaning::Data(data) = self.meaning(name)? { Some(data) } else { None }
    }

    /// The datatype of the constructor `name`.
    pub fn owner(&self, name: &Global) -> Option<&Rc<Datatype>> {
        if let Meaning::Constructor(data) = self.meaning(name)? { Some(data) } else { None }
    }

    /// Whether `constructor` builds values that are neither proofs nor infinite.
    pub fn builds_data(&self, constructor: &Global) -> bool {
        self.owner(constructor).is_some_and(|data| !data.sort.is_proposition() && !data.is_coinductive)
    }

    /// The constructor at the head of `term`, and its arguments without the parameters.
    pub fn constructed<'t>(&self, term: &'t Term) -> Option<(&'t Global, Vec<&'t Term>)> {
        let constructor = head_global(term)?;
        let parameters = self.owner(constructor)?.parameters;
        Some((constructor, term.spine().1.get(parameters..)?.to_vec()))
    }

    /// ι: the branch of `it` for `value`, if that starts with a constructor. The lets among its fields are computed.
    pub fn branch(&self, it: &Match, value: &Term) -> Option<Term> {
        let (constructor, fields) = self.constructed(value)?;
        let branch = it.branches.iter().find(|branch| branch.constructor == *constructor)?;
        if branch.names.len() == fields.len() {
            return Some(branch.body.substitute(&fields.into_iter().cloned().collect::<Vec<_>>()));
        }
        let values = entries(&self.get(constructor)?.ty, value.spine().1.into_iter().cloned())?;
        let bound = values.get(self.owner(constructor)?.parameters..)?;
        (bound.len() == branch.names.len()).then(|| branch.body.substitute(bound))
    }

    /// Tries `clauses` in turn, and each one's patterns from left to right. An argument that is forced stays so.
    /// An absurd clause is waited for like any other, as in a case tree.
    pub fn rewrite<E>(
        &self,
        clauses: &mut dyn Iterator<Item = &Clause>,
        arguments: &mut [Term],
        force: &mut Force<'_, E>,
    ) -> Result<Matched, E> {
        for clause in clauses {
            let mut values = Vec::new();
            match (self.bind(&clause.patterns, arguments, force, &mut values)?, &clause.body) {
                (Some(Matched::NoClause), _) => {}
                (Some(failure), _) => return Ok(failure),
                (None, Some(body)) => return Ok(Matched::Body(body.substitute(&values), clause.patterns.len())),
                (None, None) => break,
            }
        }
        Ok(Matched::NoClause)
    }

    /// Matches `arguments` against `patterns`, and adds what each slot gets to `values`. Says why not, if they do not match.
    pub fn bind<E>(
        &self,
        patterns: &[Pattern],
        arguments: &mut [Term],
        force: &mut Force<'_, E>,
        values: &mut Vec<Term>,
    ) -> Result<Option<Matched>, E> {
        for (place, pattern) in patterns.iter().enumerate() {
            let Some(argument) = arguments.get_mut(place) else { return Ok(Some(Matched::TooFewArguments)) };
            let Pattern::Constructor(wanted, parts) = pattern else {
                values.push(argument.clone());
                continue;
            };
            *argument = force(argument)?;
            let failure = match self.constructed(argument) {
                None => Some(Matched::Blocked(argument.clone())),
                Some((constructor, _)) if constructor != wanted => Some(Matched::NoClause),
                Some((_, fields)) => {
                    self.bind(parts, &mut fields.into_iter().cloned().collect::<Vec<_>>(), force, values)?
                }
            };
            if failure.is_some() {
                return Ok(failure);
            }
        }
        Ok(None)
    }
}

/// The value of each parameter, field and let of a constructor of type `ty` that is given `arguments`.
pub fn entries(mut ty: &Term, mut arguments: impl Iterator<Item = Term>) -> Option<Vec<Term>> {
    let mut values = Vec::new();
    loop {
        let (value, rest) = match ty.shape() {
            Expr::Pi(_, _, rest) => (arguments.next()?, rest),
            Expr::Let(_, _, value, rest) => (value.substitute(&values), rest),
            _ => return Some(values),
        };
        values.push(value);
        ty = rest;
    }
}
