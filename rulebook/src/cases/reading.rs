//! Reads a case from its text.

use gainsay_engine::{Span, deep};

use super::{Cases, Layout};
use crate::compile::Subject;
use crate::front::chart::{Dialect, parse, parse_as};
use crate::front::{Read, check_invisible, mistake, without_comments};
use crate::model::{Atom, Book, FORMULA, Form, Head, Phrase, SortId, Term, Terms};

/// A case, with the names of its free variables.
pub(crate) struct Written {
    pub(crate) case: Terms,
    pub(crate) names: Vec<(String, Atom)>,
    /// The first place of each free variable.
    pub(crate) places: Vec<Span>,
    pub(crate) span: Span,
}

struct Reader<'a> {
    book: &'a Book,
    written: Written,
    /// The binders around the phrase at hand, the innermost last.
    scope: Vec<Head>,
}

impl Cases {
    /// Reads `text`, which starts at the byte `offset` of its file.
    pub(crate) fn read(&self, text: &str, offset: usize) -> Read<Written> {
        let book = &self.compiled.book;
        let text = without_comments(&book.grammar, text);
        check_invisible(&text, offset)?;
        let span = (offset + text.len() - text.trim_start().len()..offset + text.trim_end().len()).into();
        let written = Written { case: Terms::new(), names: Vec::new(), places: Vec::new(), span };
        let mut reader = Reader { book, written, scope: Vec::new() };
        reader.written.case = match &self.layout {
            &Layout::Program(Subject { typing: Some((typing, subject)), sort, .. }) => {
                let is_typing = |head: &Head| {
                    !matches!(*head, Head::Notation(id) if book.grammar[id].sort == FORMULA)
                        || head.relation(&book.grammar) == Some(typing)
                };
                let phrase = parse_as(book, &text, offset, &[sort, FORMULA], Dialect::Programs, &is_typing)?;
                let arity = book.grammar[typing].sorts.len();
                let argument = |position: usize| match phrase.relation(&book.grammar).map(|_| &phrase.parts[position]) {
                    Some(Phrase { head: Head::Wildcard(_), .. }) if position != subject => {
                        Ok(self.unstated(typing, position))
                    }
                    Some(part) => reader.term(part),
                    None if position == subject => reader.term(&phrase),
                    None => Ok(self.unstated(typing, position)),
                };
                (0..arity).map(argument).collect::<Read<_>>()?
            }
            Layout::Raw(subject @ Subject { typing: Some((_, position)), .. }) => {
                let program =
                    Self { compiled: self.compiled.clone(), layout: Layout::Program(*subject) }.read(&text, offset)?;
                return Ok(Written { case: [program.case[*position].clone()].into(), ..program });
            }
            Layout::Program(subject) | Layout::Raw(subject) => {
                [reader.term(&parse(book, &text, offset, subject.sort, Dialect::Programs)?)?].into()
            }
            Layout::Named(names) => reader.assignments(&text, names)?,
        };
        Ok(reader.written)
    }
}

impl Reader<'_> {
    /// One line `NAME := TERM` for each of the `names`, in their order.
    fn assignments(&mut self, text: &str, names: &[(String, SortId)]) -> Read<Terms> {
        let mut lines = text
            .split_inclusive('\n')
            .scan(0, |offset, line| Some((std::mem::replace(offset, *offset + line.len()), line)));
        let mut case = Terms::new();
        for (name, sort) in names {
            let (offset, line) = lines.find(|(_, line)| !line.trim().is_empty()).unwrap_or((text.len(), ""));
            let value = line.split_once(":=").filter(|(left, _)| left.trim() == name).map(|(_, value)| value);
            let place = (offset..offset + line.trim_end().len()).into();
            let value = value.ok_or_else(|| mistake("case", place, format!("expected `{name} := …`")))?;
            let (offset, sort) = (offset + line.len() - value.len(), self.book.grammar.carrier(*sort));
            case.push(self.term(&parse(self.book, value, offset, sort, Dialect::Programs)?)?);
        }
        Ok(case)
    }

    fn term(&mut self, phrase: &Phrase) -> Read<Term> {
        let id = match &phrase.head {
            Head::Integer(integer) => return Ok(Term::Integer(*integer)),
            Head::Wildcard(_) => {
                let message = "`_` can stand only for a binder, or for a whole type that is left out";
                return Err(mistake("syntax", phrase.span, message));
            }
            Head::Name(name, sort) => return Ok(self.variable(phrase, name, *sort)),
            Head::Notation(id) => *id,
        };
        let notation = &self.book.grammar[id];
        let mut children = Terms::new();
        for (operand, part) in notation.operands.iter().zip(&phrase.parts).filter(|(operand, _)| !operand.is_binder) {
            self.scope.extend(operand.binders.iter().map(|&binder| phrase.parts[binder].head.clone()));
            children.push(deep(|| self.term(part))?);
            self.scope.truncate(self.scope.len() - operand.binders.len());
        }
        Ok(Term::node_at(Form::of(id, notation), children, phrase.span))
    }

    fn variable(&mut self, phrase: &Phrase, name: &str, sort: SortId) -> Term {
        if let Some(index) = self.scope.iter().rev().position(|binder| *binder == phrase.head) {
            return Term::Bound(index as u32);
        }
        let Written { names, places, .. } = &mut self.written;
        let known = names.iter().find(|(known, atom)| known == name && atom.sort == sort).map(|(_, atom)| *atom);
        Term::Atom(known.unwrap_or_else(|| {
            let atom = Atom { sort, number: names.len() as u32 };
            names.push((name.to_owned(), atom));
            places.push(phrase.span);
            atom
        }))
    }
}
