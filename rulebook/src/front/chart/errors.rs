//! Says why a text has no reading, or two.

use gainsay_engine::{Diagnostic, Span};

use super::{Chart, Dialect, Found};
use crate::front::{advised, did_you_mean, mistake};
use crate::model::lexicon::{Class, Lexeme};
use crate::model::{Head, SortId};
use crate::show::{Style, print};

impl Chart<'_> {
    pub(super) fn ambiguous(&self, one: usize, other: usize) -> Diagnostic {
        let mut error = mistake("ambiguous", self.trees[one].span, "this can be read in two ways");
        for (tree, word) in [(one, "as"), (other, "or as")] {
            match (self.reading(tree, 0), &self.trees[tree].head) {
                (Err(inner), _) => return inner,
                (Ok(phrase), &Head::Notation(id)) => {
                    let shape = self.book.grammar[id].shape();
                    error = error.note(format!("{word} `{shape}`: {}", print(self.book, Style::Bracketed, &phrase)));
                }
                (Ok(_), _) => error = error.note(format!("{word} a single name or number")),
            }
        }
        error.note("add parentheses, or give the productions levels, such as `left 6` or `right 2`")
    }

    pub(super) fn unreadable(&mut self, all: &[Found], sort: SortId, whole: Span) -> Diagnostic {
        let grammar = &self.book.grammar;
        let named = |sort: SortId| with_article(&grammar[sort].name);
        let wrong_sort = |span, wanted, own| {
            mistake("sort", span, format!("expected {}, but this is {}", named(wanted), named(own)))
        };
        let wanted = named(sort);
        let is_unknown = |lexeme: &&Lexeme<'_>| {
            let is_name = self.dialect == Dialect::Programs || grammar.sort_of_metavariable(lexeme.text).is_some();
            let is_leaf =
                lexeme.text == "_" || lexeme.class == Class::Number || (lexeme.class == Class::Word && is_name);
            lexeme.id.is_none() && !is_leaf
        };
        if let Some(unknown) = self.lexemes.iter().find(is_unknown) {
            let what = if unknown.class == Class::Word { "neither a metavariable nor a token" } else { "not a token" };
            let error = mistake("unknown", unknown.span(), format!("`{}` is {what} of this calculus", unknown.text));
            let items = grammar.notations.iter().flat_map(|notation| &notation.items);
            return advised(error, did_you_mean(unknown.text, items.filter_map(|item| item.piece.token())));
        }
        if let Some(other) = all.iter().find(|found| found.end == self.lexemes.len() && found.sort != sort) {
            return wrong_sort(whole, sort, other.sort);
        }
        if let Some((found, wanted)) = self.misfit.filter(|_| self.furthest.0 == self.lexemes.len()) {
            return wrong_sort(self.trees[found.tree].span, wanted, found.sort);
        }
        let (at, mut expected) = std::mem::take(&mut self.furthest);
        expected.sort();
        expected.dedup();
        expected.truncate(6);
        let expected = match &expected[..] {
            [] if at == 0 => format!("expected {wanted}"),
            [] => format!("the phrase before this cannot go on so in {wanted}"),
            _ => format!("expected {}", expected.join(" or ")),
        };
        match self.lexemes.get(at) {
            None if self.lexemes.is_empty() => mistake("syntax", whole, expected),
            None => {
                let message = format!("this is not {wanted}: it ends too soon, or its parts have the wrong sorts");
                mistake("syntax", whole, message).note(format!("at its end, {expected}"))
            }
            Some(lexeme) => {
                let sort = grammar.sort_of_metavariable(lexeme.text).filter(|_| self.dialect != Dialect::Programs);
                let found = sort.map(|sort| format!("`{}` is {}", lexeme.text, named(sort)));
                advised(mistake("syntax", lexeme.span(), expected), found)
            }
        }
    }
}

pub(super) fn with_article(noun: &str) -> String {
    format!("{} {noun}", if noun.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" })
}
