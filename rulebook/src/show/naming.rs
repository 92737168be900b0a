//! Gives the variables of a term names, which makes it a phrase that can be printed.

use gainsay_engine::{Span, deep};

use super::printer::{Style, formula, print};
use crate::model::{Atom, Book, Head, Phrase, RelationId, SortId, Term, first_free};

/// An atom is named by its number, unless the user has named it.
#[derive(Clone, Copy)]
pub(crate) struct Names<'a> {
    pub(crate) book: &'a Book,
    pub(crate) given: &'a [(String, Atom)],
    pub(crate) style: Style,
}

impl<'a> Names<'a> {
    pub(crate) fn new(book: &'a Book) -> Self {
        Self { book, given: &[], style: Style::Program }
    }

    pub(crate) fn term(self, term: &Term) -> String {
        print(self.book, self.style, &self.phrase(term, term.atoms_end(), &mut Vec::new()))
    }

    /// A formula, or the call of a function with its result.
    pub(crate) fn formula(self, relation: RelationId, arguments: &[Term]) -> String {
        let parts = arguments.iter().map(|term| self.phrase(term, first_free(arguments), &mut Vec::new()));
        formula(self.book, self.style, relation, parts.collect())
    }

    fn name(self, atom: Atom) -> Phrase {
        let roots = &self.book.grammar[atom.sort].roots;
        let (round, root) = (atom.number as usize / roots.len(), &roots[atom.number as usize % roots.len()]);
        let mut name = if round == 0 { root.clone() } else { format!("{root}{round}") };
        while self.given.iter().any(|(given, _)| *given == name) || self.book.grammar.lexicon.find(&name).is_some() {
            name.push('\'');
        }
        let given = self.given.iter().find(|(_, own)| *own == atom).map(|(name, _)| name.clone());
        Phrase::name(given.unwrap_or(name), atom.sort, Span::default())
    }

    /// `scope` has the binders above `term`. They are numbered from `first_free` on.
    fn phrase(self, term: &Term, first_free: u32, scope: &mut Vec<Atom>) -> Phrase {
        let leaf = |head| Phrase { head, parts: Vec::new(), span: Span::default() };
        let form = match term {
            Term::Hole | Term::Ungraded | Term::Unknown(_) => return leaf(Head::Wildcard(SortId(0))),
            Term::Integer(integer) => return leaf(Head::Integer(*integer)),
            Term::Atom(atom) => return self.name(*atom),
            Term::Bound(index) => {
                let binder = scope.iter().rev().nth(*index as usize);
                return binder.map_or_else(|| leaf(Head::Wildcard(SortId(0))), |&atom| self.name(atom));
            }
            Term::Constant(form) => *form,
            Term::Node(node) => node.form.id,
        };
        let operands = &self.book.grammar[form].operands;
        let outer = scope.len();
        let atom_of = |binder: usize| {
            let earlier = operands[..binder].iter().filter(|operand| operand.is_binder).count();
            // Binders of other children are not in scope, but their numbers are taken all the same.
            Atom { sort: operands[binder].sort, number: first_free + earlier as u32 }
        };
        let own_binders = operands.iter().filter(|operand| operand.is_binder).count() as u32;
        let mut children = term.children().iter();
        let mut parts = Vec::new();
        for (index, operand) in operands.iter().enumerate() {
            if operand.is_binder {
                parts.push(self.name(atom_of(index)));
            } else if let Some(child) = children.next() {
                scope.extend(operand.binders.iter().map(|&binder| atom_of(binder)));
                let first_free = first_free + if operand.binders.is_empty() { 0 } else { own_binders };
                parts.push(deep(|| self.phrase(child, first_free, scope)));
                scope.truncate(outer);
            }
        }
        Phrase::of(form, parts, Span::default())
    }
}
