//! A phrase as it is written: a term, a pattern or a formula.

use gainsay_engine::{Span, deep};

use super::grammar::{Grammar, Meaning, Notation, NotationId, Operand, RelationId, SortId};

#[derive(Clone, Debug)]
pub(crate) struct Phrase {
    pub(crate) head: Head,
    /// One for each operand of its notation, binders included.
    pub(crate) parts: Vec<Phrase>,
    pub(crate) span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Head {
    /// A metavariable in a rule, or a variable in a program.
    Name(String, SortId),
    Integer(i64),
    /// `_`.
    Wildcard(SortId),
    Notation(NotationId),
}

impl Head {
    pub(crate) fn relation(&self, grammar: &Grammar) -> Option<RelationId> {
        let Self::Notation(id) = *self else { return None };
        if let Meaning::Relation(relation) = grammar[id].meaning { Some(relation) } else { None }
    }
}

/// Places do not count.
impl PartialEq for Phrase {
    fn eq(&self, other: &Self) -> bool {
        self.head == other.head && deep(|| self.parts == other.parts)
    }
}

impl Phrase {
    pub(crate) fn name(name: impl Into<String>, sort: SortId, span: Span) -> Self {
        Self { head: Head::Name(name.into(), sort), parts: Vec::new(), span }
    }

    pub(crate) fn of(notation: NotationId, parts: Vec<Self>, span: Span) -> Self {
        Self { head: Head::Notation(notation), parts, span }
    }

    /// A notation as it is declared.
    pub(crate) fn generic(grammar: &Grammar, id: NotationId) -> Self {
        let Notation { operands, span, .. } = &grammar[id];
        let name =
            |it: &Operand| Self::name(&it.name, grammar.sort_of_metavariable(&it.name).unwrap_or(it.sort), *span);
        Self::of(id, operands.iter().map(name).collect(), *span)
    }

    pub(crate) fn as_name(&self) -> Option<&str> {
        if let Head::Name(name, _) = &self.head { Some(name) } else { None }
    }

    /// The sort of a name.
    pub(crate) fn sort(&self) -> Option<SortId> {
        if let Head::Name(_, sort) = self.head { Some(sort) } else { None }
    }

    /// Whether it is the name of a variable.
    pub(crate) fn is_variable(&self, grammar: &Grammar) -> bool {
        self.sort().is_some_and(|sort| grammar.is_variable(sort))
    }

    /// Each of its parts, with the operand at which that stands.
    pub(crate) fn operands<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = (&'a Operand, &'a Self)> {
        self.notation().into_iter().flat_map(|form| &grammar[form].operands).zip(&self.parts)
    }

    pub(crate) fn notation(&self) -> Option<NotationId> {
        if let Head::Notation(notation) = self.head { Some(notation) } else { None }
    }

    /// The relation that it is a formula about, or the function that it calls.
    pub(crate) fn relation(&self, grammar: &Grammar) -> Option<RelationId> {
        self.head.relation(grammar)
    }

    /// This phrase and all inside it, each before its parts.
    pub(crate) fn subphrases(&self) -> Vec<&Self> {
        let mut found = Vec::new();
        let mut waiting = vec![self];
        while let Some(phrase) = waiting.pop() {
            found.push(phrase);
            waiting.extend(phrase.parts.iter().rev());
        }
        found
    }

    /// Each occurrence of a name.
    pub(crate) fn names(&self) -> Vec<&str> {
        self.subphrases().into_iter().filter_map(Self::as_name).collect()
    }

    /// This phrase with each outermost part for which `replace` has another replaced.
    pub(crate) fn rewrite(&self, replace: &mut dyn FnMut(&Self) -> Option<Self>) -> Self {
        replace(self).unwrap_or_else(|| Self {
            head: self.head.clone(),
            parts: deep(|| self.parts.iter().map(|part| part.rewrite(replace)).collect()),
            span: self.span,
        })
    }
}
