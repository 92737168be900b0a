//! The notation that every calculus has: parentheses, substitution, equality, freshness, lookup, conversion and sums.

use gainsay_engine::Span;

use super::Read;
use super::notations::{Annotated, Side};
use super::outline::{Declaration, Keyword, Text};
use crate::model::lexicon::cut_production;
use crate::model::{
    FORMULA, Grammar, Meaning, Notation, NotationId, Operation, Piece, RelationId, RelationKind, SortId, SortKind,
    level,
};

const OPERATIONS: [(&str, Operation); 5] = [
    ("plus", Operation::Plus),
    ("minus", Operation::Minus),
    ("times", Operation::Times),
    ("max", Operation::Max),
    ("min", Operation::Min),
];

/// A notation of `sort` from a `shape` in which each `$` is the next of the `operands`, and `^` joins two pieces.
fn notation(grammar: &mut Grammar, sort: SortId, shape: &str, operands: &[SortId]) -> Notation {
    let mut notation = Notation::empty(sort, Meaning::Parentheses, Span::default());
    notation.is_built_in = true;
    let mut operands = operands.iter().copied().peekable();
    for (index, piece) in shape.split(' ').flat_map(|word| word.split('^').enumerate()) {
        match operands.next_if(|_| piece == "$") {
            Some(sort) => notation.push_operand(sort, &grammar[sort].roots[0], index == 0),
            None => notation.push_token(grammar, piece, index == 0),
        }
    }
    notation
}

fn add_relation(grammar: &mut Grammar, kind: RelationKind, sort: SortId, shape: &str, operands: &[SortId]) -> Read<()> {
    let mut notation = notation(grammar, sort, shape, operands);
    if kind == RelationKind::Substitute {
        notation.set_levels(Some((Side::Left, level::SUBSTITUTION)));
    }
    grammar.add_relation(kind, notation).map(drop)
}

pub(super) fn add(grammar: &mut Grammar, declarations: &[Declaration<'_>]) -> Read<()> {
    add_conversions(grammar, declarations)?;
    for reduction in reductions(grammar) {
        add_many_steps(grammar, reduction)?;
    }
    for sort in grammar.sort_ids() {
        match grammar[sort].kind {
            SortKind::Subset { .. } => continue,
            SortKind::Plain => add_for_plain(grammar, sort)?,
            SortKind::Variables | SortKind::Evaluation { .. } => {}
            SortKind::Integers => {
                add_relation(grammar, RelationKind::Less, FORMULA, "$ < $", &[sort; 2])?;
                add_relation(grammar, RelationKind::AtMost, FORMULA, "$ <= $", &[sort; 2])?;
                for (name, operation) in OPERATIONS {
                    let shape = format!("{name}^(^$^, $^)");
                    add_relation(grammar, RelationKind::Arithmetic(operation), sort, &shape, &[sort; 2])?;
                }
            }
        }
        add_relation(grammar, RelationKind::Equal, FORMULA, "$ = $", &[sort; 2])?;
        add_relation(grammar, RelationKind::Unequal, FORMULA, "$ != $", &[sort; 2])?;
    }
    Ok(())
}

fn add_for_plain(grammar: &mut Grammar, sort: SortId) -> Read<()> {
    let parentheses = notation(grammar, sort, "(^$^)", &[sort]);
    grammar.add_notation(parentheses)?;
    for variables in grammar.sort_ids().filter(|&it| grammar.is_variable(it)).collect::<Vec<_>>() {
        add_relation(grammar, RelationKind::Fresh, FORMULA, "$ # $", &[variables, sort])?;
        let home = grammar.sort_ids().find(|&home| grammar[home].includes.contains(&variables));
        if grammar.can_contain(sort, variables) {
            let operands = [sort, home.unwrap_or(variables), variables];
            add_relation(grammar, RelationKind::Substitute, sort, "$^[^$^/^$^]", &operands)?;
        }
    }
    let Some(empty) = grammar.empty_list(sort) else { return Ok(()) };
    for entry in grammar[sort].forms.clone().into_iter().filter(|&form| form != empty) {
        let mut lookup = entry_alone(grammar, entry, FORMULA);
        lookup.push_token(grammar, "in", true);
        lookup.push_operand(sort, &grammar[sort].roots[0], true);
        let relation = grammar.add_relation(RelationKind::Lookup { entry }, lookup)?;
        let sorts = grammar[relation].sorts.clone();
        let is_input = |(index, &own): (usize, &SortId)| own == sort || (index == 0 && grammar.is_variable(own));
        grammar[relation].inputs = sorts.iter().enumerate().map(is_input).collect();
        let mut first = entry_alone(grammar, entry, sort);
        first.meaning = Meaning::FirstEntry { empty, entry };
        grammar.add_notation(first)?;
    }
    Ok(())
}

/// The notation of `entry` without the context before it and the separator: `x : A` for `G, x : A`.
fn entry_alone(grammar: &mut Grammar, entry: NotationId, sort: SortId) -> Notation {
    let Notation { items, operands, span, .. } = &grammar[entry];
    let has_separator = matches!(&items[1].piece, Piece::Token(_, text) if !text.starts_with(['(', '[', '{']));
    let items = items[1 + usize::from(has_separator)..].to_vec();
    let operands = operands.clone();
    let mut alone = Notation::empty(sort, Meaning::Form, *span);
    alone.is_built_in = true;
    for item in items {
        match &item.piece {
            Piece::Token(_, text) => alone.push_token(grammar, text, item.follows_space),
            Piece::Operand(index) => {
                alone.push_operand(operands[*index].sort, &operands[*index].name, item.follows_space)
            }
        }
    }
    alone
}

fn reductions(grammar: &Grammar) -> Vec<RelationId> {
    grammar.relation_ids().filter(|&id| grammar.is_reduction(id)).collect()
}

/// The arrow of a reduction that is written `a ARROW b`.
fn arrow(grammar: &Grammar, reduction: RelationId) -> Option<&str> {
    let [_, middle, _] = &grammar[grammar[reduction].notation?].items[..] else { return None };
    middle.piece.token()
}

/// `a ~>* b`, for the reduction `a ~> b`.
fn add_many_steps(grammar: &mut Grammar, by: RelationId) -> Read<()> {
    let Some(starred) = arrow(grammar, by).map(|arrow| format!("{arrow}*")) else { return Ok(()) };
    let sort = grammar[by].sorts[0];
    let mut notation = notation(grammar, FORMULA, "$", &[sort]);
    notation.push_token(grammar, &starred, true);
    notation.push_operand(sort, &grammar[sort].roots[0], true);
    let relation = grammar.add_relation(RelationKind::Reduces { by }, notation)?;
    grammar[relation].inputs[1] = false;
    Ok(())
}

/// Reads each `conversion A == B by ~>`. A sort that has none gets `==`, by its first reduction that holds everywhere.
fn add_conversions(grammar: &mut Grammar, declarations: &[Declaration<'_>]) -> Read<()> {
    let mut has_one = Vec::new();
    for Declaration { head, body, .. } in declarations.iter().filter(|it| it.keyword == Keyword::Conversion) {
        let (before, written) = head.last_word();
        let (shape, by) = before.last_word();
        let lexemes = cut_production(shape.text, shape.offset);
        let notation = Annotated::read(&lexemes)?.notation(grammar, FORMULA, Meaning::Form)?;
        let ([left, right], "by", []) = (&notation.operands[..], by.text, &body[..]) else {
            let message = "expected a notation and a reduction's arrow, as in `conversion A == B by ~>`";
            return Err(head.mistake("conversion", message));
        };
        shape.require(left.sort == right.sort, "conversion", "the two sides of a conversion have to be of one sort")?;
        let by = reduction_for(grammar, left.sort, written)?;
        has_one.push(left.sort);
        grammar.add_relation(RelationKind::Convertible { by }, notation)?;
    }
    for by in reductions(grammar) {
        let sort = grammar[by].sorts[0];
        if grammar.is_everywhere(by) && !has_one.contains(&sort) {
            has_one.push(sort);
            add_relation(grammar, RelationKind::Convertible { by }, FORMULA, "$ == $", &[sort; 2])?;
        }
    }
    Ok(())
}

/// The reduction with the arrow that is `written`, for a conversion on `sort`. It is one on that sort, or else one that
/// holds everywhere on a sort inside it.
fn reduction_for(grammar: &Grammar, sort: SortId, written: Text<'_>) -> Read<RelationId> {
    let has_arrow = |&reduction: &RelationId| {
        let own = arrow(grammar, reduction).and_then(|arrow| grammar.lexicon.find(arrow));
        own.is_some() && own == grammar.lexicon.find(written.text)
    };
    let mut named: Vec<_> = reductions(grammar).into_iter().filter(has_arrow).collect();
    let sort_of = |reduction: RelationId| grammar[reduction].sorts[0];
    named.sort_by_key(|&reduction| (sort_of(reduction) != sort, !grammar.can_contain(sort, sort_of(reduction))));
    let wrong = |message: String| Err(written.mistake("conversion", message));
    let Some(&by) = named.first() else { return wrong(format!("no reduction has the arrow `{}`", written.text)) };
    let [whole, part] = [sort, sort_of(by)].map(|sort| &grammar[sort].name);
    if !grammar.can_contain(sort, sort_of(by)) {
        wrong(format!("this reduces the sort `{part}`, and the sort `{whole}` has no part of that sort"))
    } else if sort != sort_of(by) && !grammar.is_everywhere(by) {
        wrong(format!(
            "this reduces the sort `{part}`, so it converts the sort `{whole}` only if it holds `everywhere`"
        ))
    } else {
        Ok(by)
    }
}
