//! The cases of a calculus's properties, as text: a program, or a value for each metavariable of a lemma.

mod assuming;
mod reading;
mod shrinking;

use std::sync::Arc;

use gainsay_engine::{Diagnostic, Grammar, Probe, intern};

pub(crate) use self::reading::Written;
use crate::compile::Compiled;
use crate::compile::subject::Subject;
use crate::model::{RelationId, SortId, Term, Terms};
use crate::show::Names;

/// What the terms of a case stand for.
#[derive(Clone)]
pub(crate) enum Layout {
    /// The arguments of the typing judgment, with a hole for each that is not stated. If the calculus has no such
    /// judgment, one term.
    Program(Subject),
    /// One term, which need not have a type.
    Raw(Subject),
    /// A value for each of these metavariables.
    Named(Vec<(String, SortId)>),
}

impl Layout {
    /// What the properties [share](gainsay_engine::Property::sharing) that have such cases: the programs of one
    /// judgment, or all the terms of one sort.
    pub(crate) fn pool(&self) -> Option<&'static str> {
        match self {
            Self::Program(Subject { typing: Some((typing, _)), .. }) => {
                Some(intern(&format!("judgment {}", typing.index())))
            }
            Self::Program(subject) | Self::Raw(subject) => Some(intern(&format!("sort {}", subject.sort.index()))),
            Self::Named(_) => None,
        }
    }
}

/// Reads, prints and shrinks the cases of one layout. A case with no terms is one that the generator could not make.
pub(crate) struct Cases {
    pub(crate) compiled: Arc<Compiled>,
    pub(crate) layout: Layout,
}

impl Cases {
    pub(crate) fn sorts(&self) -> Vec<SortId> {
        let grammar = &self.compiled.book.grammar;
        match &self.layout {
            Layout::Program(Subject { typing: Some((typing, _)), .. }) => grammar[*typing].sorts.clone(),
            Layout::Program(subject) | Layout::Raw(subject) => vec![subject.sort],
            Layout::Named(names) => names.iter().map(|(_, sort)| grammar.carrier(*sort)).collect(),
        }
    }

    /// What stands for an argument of the typing judgment that a program leaves out: the empty context, or a hole.
    fn unstated(&self, typing: RelationId, position: usize) -> Term {
        let grammar = &self.compiled.book.grammar;
        let relation = &grammar[typing];
        let empty = grammar[relation.sorts[position]].empty_context;
        empty.filter(|_| relation.inputs[position]).map_or(Term::Hole, Term::Constant)
    }
}

impl Grammar for Cases {
    type Case = Terms;

    fn extension(&self) -> &'static str {
        match self.layout {
            Layout::Program(_) | Layout::Raw(_) => intern(&self.compiled.book.name),
            Layout::Named(_) => "case",
        }
    }

    fn print(&self, case: &Terms) -> String {
        let names = Names::new(&self.compiled.book);
        match &self.layout {
            _ if case.is_empty() => String::new(),
            &Layout::Program(Subject { typing: Some((typing, subject)), .. }) => {
                let is_bare = (0..case.len())
                    .all(|position| position == subject || case[position] == self.unstated(typing, position));
                (if is_bare { names.term(&case[subject]) } else { names.formula(typing, case) }) + "\n"
            }
            Layout::Program(_) | Layout::Raw(_) => names.term(&case[0]) + "\n",
            Layout::Named(own) => {
                own.iter().zip(case).map(|((name, _), it)| format!("{name} := {}\n", names.term(it))).collect()
            }
        }
    }

    fn parse(&self, text: &str) -> Result<Terms, Diagnostic> {
        self.read(text, 0).map(|written| written.case)
    }

    /// An empty context and an unstated type do not count.
    fn nodes(&self, case: &Terms) -> usize {
        let grammar = &self.compiled.book.grammar;
        let is_context =
            |term: &Term| term.form().is_some_and(|it| grammar[grammar[it].sort].empty_context == Some(it));
        case.iter().filter(|term| **term != Term::Hole && !is_context(term)).map(Term::nodes).sum()
    }

    fn simplifications(&self, case: &Terms) -> Vec<Terms> {
        shrinking::simplifications(self, &self.compiled.variant(&Probe::repaired()), case)
    }
}
