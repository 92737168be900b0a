//! Reads judgments, reductions and functions: first their notations, and then their rules and equations.

use gainsay_engine::{Diagnostic, Span};

use super::chart::{Dialect, parse, parse_as};
use super::layout::{self, Written};
use super::notations::{Annotated, is_word};
use super::outline::{Declaration, Keyword, Text};
use super::{Read, did_you_mean, mistake};
use crate::model::lexicon::{Lexeme, cut_production};
use crate::model::{Book, Condition, FORMULA, Grammar, Head, Meaning, Phrase, Premise, RelationId, RelationKind, Rule};

/// Adds the notation of each judgment, reduction and function, and gives its declaration with its relation.
pub(super) fn declare<'a, 'b>(
    book: &mut Book,
    declarations: &'b [Declaration<'a>],
) -> Read<Vec<(&'b Declaration<'a>, RelationId)>> {
    let mut relations = Vec::new();
    for declaration in declarations {
        let declare = match declaration.keyword {
            Keyword::Judgment => declare_judgment,
            Keyword::Reduction => declare_reduction,
            Keyword::Function => declare_function,
            _ => continue,
        };
        let head = declaration.head;
        if head.is_empty() {
            return Err(mistake("notation", (head.offset - 1..head.offset).into(), "expected a notation on this line"));
        }
        let relation = declare(&mut book.grammar, &cut_production(head.text, head.offset), head.span())?;
        relations.push((declaration, relation));
    }
    Ok(relations)
}

/// `G |- a : A   in, in, out`.
fn declare_judgment(grammar: &mut Grammar, lexemes: &[Lexeme<'_>], span: Span) -> Read<RelationId> {
    let is_mode = |lexeme: &&Lexeme<'_>| ["in", "out", ","].iter().any(|word| is_word(lexeme, word));
    let (shape, modes) = lexemes.split_at(lexemes.len() - lexemes[1..].iter().rev().take_while(is_mode).count());
    let inputs: Vec<_> = modes.iter().filter(|mode| mode.text != ",").map(|mode| mode.text == "in").collect();
    let notation = Annotated::read(shape)?.notation(grammar, FORMULA, Meaning::Form)?;
    let operands = notation.operands.len();
    if inputs.len() != operands || !inputs.contains(&true) {
        let names: Vec<_> = notation.operands.iter().map(|operand| operand.name.as_str()).collect();
        let message = format!("expected a mode for each of the {operands} operands: {}", names.join(", "));
        let advice = "write `in` for what is given and `out` for what is computed, as in `G |- a : A   in, in, out`";
        return Err(mistake("mode", span, message).note(advice));
    }
    let relation = grammar.add_relation(RelationKind::Judgment, notation)?;
    grammar[relation].inputs = inputs;
    Ok(relation)
}

/// `a ~> b`, or `a ~> b, everywhere`.
fn declare_reduction(grammar: &mut Grammar, lexemes: &[Lexeme<'_>], span: Span) -> Read<RelationId> {
    let (shape, everywhere) = match lexemes {
        [shape @ .., comma, last] if is_word(comma, ",") && is_word(last, "everywhere") => (shape, true),
        [shape @ .., last] if is_word(last, "everywhere") => (shape, true),
        _ => (lexemes, false),
    };
    let notation = Annotated::read(shape)?.notation(grammar, FORMULA, Meaning::Form)?;
    if !matches!(&notation.operands[..], [from, to] if from.sort == to.sort) {
        let error = mistake("reduction", span, "a reduction has two operands of one sort, as in `a ~> b`");
        return Err(error.note("to reduce a term with a store, declare a sort of configurations, such as `<S, e>`"));
    }
    let relation = grammar.add_relation(RelationKind::Reduction { everywhere }, notation)?;
    grammar[relation].inputs[1] = false;
    Ok(relation)
}

/// `p + q = r   left 6`.
fn declare_function(grammar: &mut Grammar, lexemes: &[Lexeme<'_>], span: Span) -> Read<RelationId> {
    let mut annotated = Annotated::read(lexemes)?;
    let message = "expected a call, `=`, and a metavariable for the result, as in `function join(A, B) = C`";
    let [call @ .., equals, result] = annotated.lexemes else { return Err(mistake("function", span, message)) };
    let sort = grammar.sort_of_metavariable(result.text).filter(|_| is_word(equals, "=") && !call.is_empty());
    let sort = sort.ok_or_else(|| mistake("function", span, message))?;
    annotated.lexemes = call;
    let notation = annotated.notation(grammar, grammar.carrier(sort), Meaning::Form)?;
    grammar.add_relation(RelationKind::Function, notation)
}

/// Takes `when NAME` or `unless NAME` off the end of `text`.
pub(super) fn split_condition<'a>(book: &Book, text: Text<'a>) -> Read<(Text<'a>, Option<Condition>)> {
    let (before, name) = text.last_word();
    let (rest, word) = before.last_word();
    if !matches!(word.text, "when" | "unless") {
        return Ok((text, None));
    }
    match book.switches.iter().position(|switch| switch.name == name.text) {
        Some(switch) => Ok((rest, Some(Condition { switch, is_on: word.text == "when" }))),
        None if book.grammar.lexicon.find(word.text).is_some() => Ok((text, None)),
        None => {
            let advice = did_you_mean(name.text, book.switches.iter().map(|switch| switch.name));
            let advice =
                advice.unwrap_or_else(|| format!("declare it: `repair {} \"what holds while it is on\"`", name.text));
            Err(name.mistake("switch", format!("there is no switch `{}`", name.text)).note(advice))
        }
    }
}

/// Reads the rules or equations under a declaration.
pub(super) fn read(book: &mut Book, declaration: &Declaration<'_>, relation: RelationId) -> Read<()> {
    for written in layout::rules(book, declaration)? {
        let rule = match written {
            Written::Tall { above, bar, label, below } => {
                let (name, condition) = split_condition(book, label)?;
                let name = name.text.trim_matches(['(', ')', '[', ']', ':', ' ']);
                let is_word = !name.is_empty() && !name.contains(char::is_whitespace);
                bar.require(is_word, "rule", "expected the rule's name after the dashes, as one word")?;
                let premises = premises(book, &above.iter().flat_map(|line| line.segments()).collect::<Vec<_>>())?;
                let conclusion = conclusion(book, relation, below)?;
                Rule { name: Some(name.to_owned()), relation, premises, conclusion, condition, span: label.span() }
            }
            Written::Flat { name, text } => flat_rule(book, relation, name, text)?,
        };
        book.rules.push(rule);
    }
    Ok(())
}

/// `conclusion   if premise   premise   when NAME`.
fn flat_rule(book: &Book, relation: RelationId, name: Option<&str>, line: Text<'_>) -> Read<Rule> {
    let mut segments = line.segments();
    let first_premise = layout::first_premise(&segments);
    let (shortened, mut condition) = split_condition(book, line)?;
    let mut written = shortened;
    let mut premises = Vec::new();
    if let Some(first) = first_premise {
        written = line.through(&segments[first - 1]);
        let is_of_rule = segments.last().is_some_and(|last| last.after("when").or(last.after("unless")).is_some());
        if is_of_rule && condition.is_some() {
            check_owner(line, &segments[first..])?;
            segments.pop();
        } else {
            condition = None;
        }
        segments[first] = segments[first].first_word().1;
        let segments: Vec<_> =
            segments[first..].iter().map(|segment| segment.after("where").unwrap_or(*segment)).collect();
        premises = self::premises(book, &segments)?;
    }
    let conclusion = conclusion(book, relation, written).map_err(|error| match written.text.contains(" if ") {
        true => error.note("if premises follow, put two or more spaces before their `if`"),
        false => error,
    })?;
    Ok(Rule { name: name.map(str::to_owned), relation, premises, conclusion, condition, span: written.span() })
}

/// The last of the `segments` of `rule` is a condition after a gap. Beside a premise on a further line, it looks like
/// that premise's own.
fn check_owner(rule: Text<'_>, segments: &[Text<'_>]) -> Read<()> {
    let Some((_, last_line)) = rule.text.rsplit_once(['\n', '\r']) else { return Ok(()) };
    let last_line = last_line.trim_start();
    match segments.last() {
        Some(condition) if condition.text != last_line && !last_line.starts_with("where") => Err(condition
            .mistake("switch", "it is ambiguous whether this belongs to the rule or the premise")
            .note("for the premise, put a single space before it; for the rule, put it on a line of its own")),
        _ => Ok(()),
    }
}

fn conclusion(book: &Book, relation: RelationId, text: Text<'_>) -> Read<Vec<Phrase>> {
    let grammar = &book.grammar;
    let expected =
        |what| format!("expected {what} {}, under whose declaration this stands", grammar.describe(relation));
    if grammar[relation].kind != RelationKind::Function {
        let formula = parse(book, text.text, text.offset, FORMULA, Dialect::Rules)?;
        text.require(formula.relation(grammar) == Some(relation), "rule", expected("a conclusion of the form"))?;
        return Ok(formula.parts);
    }
    let is_equation = |head: &Head| head.relation(grammar).is_some_and(|it| grammar[it].kind == RelationKind::Equal);
    let mut sides = parse_as(book, text.text, text.offset, &[FORMULA], Dialect::Rules, &is_equation)?.parts;
    let mut call = sides.remove(0);
    text.require(call.relation(grammar) == Some(relation), "rule", expected("an equation for"))?;
    call.parts.append(&mut sides);
    Ok(call.parts)
}

/// Reads one premise from each segment. A segment that is only a condition belongs to the premise before it.
pub(super) fn premises(book: &Book, segments: &[Text<'_>]) -> Read<Vec<Premise>> {
    let mut premises: Vec<Premise> = Vec::new();
    for &segment in segments.iter().filter(|segment| !segment.is_empty()) {
        let (text, condition) = split_condition(book, segment)?;
        if let Some(last) = premises.last_mut().filter(|_| text.is_empty()) {
            last.condition = condition;
            continue;
        }
        let formula = |text: Text<'_>| parse(book, text.text, text.offset, FORMULA, Dialect::Rules);
        let (formula, is_negated) = match (formula(text), text.after("not").or(text.after("¬"))) {
            (Err(_), Some(negated)) => (formula(negated).map_err(about_gaps)?, true),
            (formula, _) => (formula.map_err(about_gaps)?, false),
        };
        let relation = formula.relation(&book.grammar).ok_or_else(|| text.mistake("rule", "expected a formula"))?;
        premises.push(Premise { relation, arguments: formula.parts, is_negated, condition, span: text.span() });
    }
    Ok(premises)
}

fn about_gaps(error: Diagnostic) -> Diagnostic {
    if matches!(error.rule, "syntax" | "sort") {
        error.note("two or more spaces separate formulas, and a formula has single spaces inside it")
    } else {
        error
    }
}
