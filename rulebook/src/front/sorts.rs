//! Reads the declarations of sorts: variables, integers, productions, subsets and evaluation contexts.

use gainsay_engine::Span;

use super::chart::{Dialect, parse};
use super::notations::{Annotated, is_word, span_of};
use super::outline::{Declaration, Keyword, Text};
use super::rules::split_condition;
use super::{Read, advised, did_you_mean, mistake, past_limit, require};
use crate::model::lexicon::{Class, Lexeme, cut_production, is_mark};
use crate::model::{
    Book, Condition, Grammar, Head, MAX_CHILDREN, Meaning, Notation, NotationId, Phrase, RelationId, RelationKind,
    Rule, Sort, SortId, SortKind, closure,
};

const MAX_SORTS: usize = 64;

/// What is written in the notation of the whole grammar, and so can be read only when that is complete.
pub(super) enum Postponed<'a> {
    Meaning { sugar: NotationId, text: Text<'a> },
    Member { subset: SortId, text: Text<'a>, condition: Option<Condition> },
    Context { sort: SortId, text: Text<'a>, condition: Option<Condition> },
}

pub(super) fn read<'a>(book: &mut Book, declarations: &[Declaration<'a>]) -> Read<Vec<Postponed<'a>>> {
    add_sort(&mut book.grammar, "formula", Vec::new(), SortKind::Plain, Span::default());
    let mut productions = Vec::new();
    for declaration in declarations {
        if let Some((sort, right)) = declare(&mut book.grammar, declaration)? {
            productions.extend(alternatives(right).into_iter().map(|production| (sort, production)));
        }
    }
    let mut postponed = Vec::new();
    for (sort, production) in productions {
        let (text, condition) = split_condition(book, production)?;
        match book.grammar[sort].kind {
            SortKind::Subset { .. } => postponed.push(Postponed::Member { subset: sort, text, condition }),
            SortKind::Evaluation { .. } => postponed.push(Postponed::Context { sort, text, condition }),
            _ if condition.is_some() => {
                let message = "a production cannot depend on a switch, since a program has to be read in one way";
                return Err(production.mistake("switch", message).note("put the condition on its rules"));
            }
            _ => postponed.extend(add_production(&mut book.grammar, sort, text)?),
        }
    }
    find_reaches(&mut book.grammar);
    book.grammar.find_contexts();
    Ok(postponed)
}

fn add_sort(grammar: &mut Grammar, name: &str, roots: Vec<String>, kind: SortKind, span: Span) -> SortId {
    grammar.sorts.push(Sort { name: name.to_owned(), roots, kind, span, ..Sort::default() });
    SortId(grammar.sorts.len() as u16 - 1)
}

/// Adds the sort of a declaration, and gives the text of its productions if it has any.
fn declare<'a>(grammar: &mut Grammar, declaration: &Declaration<'a>) -> Read<Option<(SortId, Text<'a>)>> {
    let (Declaration { keyword, head, .. }, whole) = (declaration, declaration.whole());
    if grammar.sorts.len() > MAX_SORTS {
        return Err(past_limit(head.span(), format!("a file may have at most {MAX_SORTS} sorts")));
    }
    match keyword {
        Keyword::Variables => add_sort(grammar, "variable", roots(grammar, whole)?, SortKind::Variables, head.span()),
        Keyword::Integers => {
            let is_first = grammar.sorts.iter().all(|sort| sort.kind != SortKind::Integers);
            head.require(is_first, "sort", "the integers are declared twice; list their metavariables together")?;
            add_sort(grammar, "integer", roots(grammar, whole)?, SortKind::Integers, head.span())
        }
        Keyword::Sort | Keyword::Evaluation => {
            let sides = whole.split_once("::=").filter(|(_, right)| !alternatives(*right).is_empty());
            let (left, right) = sides.ok_or_else(|| head.mistake("sort", "expected `::=` and productions"))?;
            return Ok(Some((declare_with_productions(grammar, *keyword, left)?, right)));
        }
        _ => return Ok(None),
    };
    Ok(None)
}

/// Reads `term a, b`, `value v in term`, or what follows `evaluation`: `E in term`.
fn declare_with_productions(grammar: &mut Grammar, keyword: Keyword, left: Text<'_>) -> Read<SortId> {
    let (first, after) = left.first_word();
    let (name, rest) = if keyword == Keyword::Evaluation { ("evaluation context", left) } else { (first.text, after) };
    let (before, last) = rest.last_word();
    let (listed, word) = before.last_word();
    let span = left.span();
    if word.text != "in" {
        let message = "expected the sort that these are contexts in, as in `evaluation E in term`";
        left.require(keyword != Keyword::Evaluation, "sort", message)?;
        return Ok(add_sort(grammar, name, roots(grammar, rest)?, SortKind::Plain, span));
    }
    let plain = || grammar.sort_ids().filter(|&sort| grammar[sort].kind == SortKind::Plain);
    let Some(of) = plain().find(|&sort| grammar[sort].name == last.text) else {
        let advice = did_you_mean(last.text, plain().map(|sort| grammar[sort].name.as_str()));
        let error = last.mistake("sort", format!("no sort `{}` with productions is declared above", last.text));
        return Err(advised(error, advice));
    };
    let roots = roots(grammar, listed)?;
    if keyword == Keyword::Sort {
        let member = grammar.add_hidden(RelationKind::Member, vec![of], vec![true]);
        return Ok(add_sort(grammar, name, roots, SortKind::Subset { of, member }, span));
    }
    let root = roots[0].clone();
    let sort = add_sort(grammar, name, roots, SortKind::Evaluation { of, plug: grammar.next_relation() }, span);
    let mut plug = Notation::empty(of, Meaning::Form, span);
    plug.is_built_in = true;
    plug.push_operand(sort, &root, false);
    plug.push_token(grammar, "[", false);
    plug.push_operand(of, &grammar[of].roots[0].clone(), false);
    plug.push_token(grammar, "]", false);
    grammar.add_relation(RelationKind::Function, plug)?;
    Ok(sort)
}

fn roots(grammar: &Grammar, listed: Text<'_>) -> Read<Vec<String>> {
    let mut roots: Vec<String> = Vec::new();
    for root in listed.commas() {
        let lexemes = cut_production(root.text, root.offset);
        let is_marked = root.text.contains(|it| is_mark(it) || it == '_');
        if is_marked || !matches!(&lexemes[..], [word] if word.class == Class::Word) {
            let error = mistake("metavariable", root.span().or(listed.span()), "expected the name of a metavariable");
            return Err(error.note("write the sort's name, then its metavariables without marks: `term a, b ::= …`"));
        }
        let is_new = grammar.sort_of_metavariable(root.text).is_none() && roots.iter().all(|known| known != root.text);
        root.require(is_new, "metavariable", format!("the metavariable `{}` is declared twice", root.text))?;
        roots.push(root.text.to_owned());
    }
    Ok(roots)
}

/// The productions between bars. A bar separates only if it stands alone.
fn alternatives(right: Text<'_>) -> Vec<Text<'_>> {
    let lexemes = cut_production(right.text, right.offset);
    let is_bar = |at: usize| {
        let stands_alone =
            (at == 0 || lexemes[at].follows_space) && lexemes.get(at + 1).is_none_or(|next| next.follows_space);
        is_word(&lexemes[at], "|") && stands_alone
    };
    let mut start = right.offset;
    let mut productions = Vec::new();
    for bar in (0..lexemes.len()).filter(|&at| is_bar(at)).map(|at| &lexemes[at].range) {
        productions.push(right.between(start, bar.start));
        start = bar.end;
    }
    productions.push(right.between(start, right.end()));
    productions.retain(|production| !production.is_empty());
    productions
}

fn add_production<'a>(grammar: &mut Grammar, sort: SortId, text: Text<'a>) -> Read<Option<Postponed<'a>>> {
    let lexemes = cut_production(text.text, text.offset);
    let means = (1..lexemes.len()).find(|&at| is_word(&lexemes[at], "means"));
    let annotated = Annotated::read(&lexemes[..means.unwrap_or(lexemes.len())])?;
    if let Some(included) = included_sort(grammar, annotated.lexemes) {
        let has_home = grammar.sorts.iter().any(|other| other.includes.contains(&included));
        if has_home && grammar.is_variable(included) {
            let error = text.mistake("sort", "these variables already stand for the members of a sort");
            return Err(error.note("declare other variables for this sort, as in `variables X, Y`"));
        }
        grammar[sort].includes.push(included);
        return Ok(None);
    }
    let notation = annotated.notation(grammar, sort, if means.is_some() { Meaning::Sugar } else { Meaning::Form })?;
    if let Some(operand) =
        notation.operands.iter().find(|it| matches!(grammar[it.sort].kind, SortKind::Evaluation { .. }))
    {
        let message = format!("the evaluation context `{}` cannot be part of a term", operand.name);
        let advice = "keep it as a term under a binder: declare `cont x. e   bind x in e`, and build `cont x. E[x]`";
        return Err(mistake("sort", notation.span, message).note(advice));
    }
    let id = grammar.add_notation(notation)?;
    let Some(means) = means else {
        grammar[sort].forms.push(id);
        return Ok(None);
    };
    let text = text.between(lexemes[means].range.end, text.end());
    Ok(Some(Postponed::Meaning { sugar: id, text }))
}

/// The sort of variables or integers whose metavariable is all that a production has.
fn included_sort(grammar: &Grammar, lexemes: &[Lexeme<'_>]) -> Option<SortId> {
    let [only] = lexemes else { return None };
    let sort = grammar.sort_of_metavariable(only.text).filter(|_| only.class == Class::Word)?;
    matches!(grammar[sort].kind, SortKind::Variables | SortKind::Integers).then_some(sort)
}

fn find_reaches(grammar: &mut Grammar) {
    for start in grammar.sort_ids() {
        grammar[start].reaches = closure(vec![start], |sort| {
            let Sort { kind, forms, includes, .. } = &grammar[sort];
            let children = forms.iter().flat_map(|&form| grammar[form].children()).map(|child| child.sort);
            match *kind {
                SortKind::Subset { of, .. } | SortKind::Evaluation { of, .. } => vec![of],
                _ => children.chain(includes.iter().copied()).collect(),
            }
        });
    }
}

/// Reads what was postponed. An evaluation context comes last, since its forms are notations that nothing else may use.
pub(super) fn finish(book: &mut Book, mut postponed: Vec<Postponed<'_>>) -> Read<()> {
    postponed.sort_by_key(|item| matches!(item, Postponed::Context { .. }));
    let mut has_hole = Vec::new();
    for item in postponed {
        match item {
            Postponed::Meaning { sugar, text } => {
                let phrase = parse(book, text.text, text.offset, book.grammar[sugar].sort, Dialect::Rules)?;
                check_meaning(&book.grammar, sugar, &phrase)?;
                book.sugar.push((sugar, phrase));
            }
            Postponed::Member { subset, text, condition } => {
                let SortKind::Subset { of, member } = book.grammar[subset].kind else { continue };
                let phrase = apart(&parse(book, text.text, text.offset, of, Dialect::Rules)?, &book.grammar);
                if takes_in(book, &phrase, subset) {
                    let message = format!("`{}` is defined by itself here", book.grammar[subset].name);
                    return Err(text.mistake("sort", message).note("remove this production"));
                }
                book.rules.push(axiom(member, vec![phrase], condition, text.span()));
            }
            Postponed::Context { sort, text, condition } if has_hole.contains(&sort) => {
                add_context(book, sort, text, condition)?
            }
            Postponed::Context { sort, text, .. } => {
                has_hole.push(sort);
                add_hole(book, sort, text)?;
            }
        }
    }
    Ok(())
}

/// Whether `phrase` is a metavariable of `subset`, or of another subset that has all its members.
fn takes_in(book: &Book, phrase: &Phrase, subset: SortId) -> bool {
    let included = |sort: SortId| match book.grammar[sort].kind {
        SortKind::Subset { member, .. } => book.rules_of(member).filter_map(|rule| rule.conclusion[0].sort()).collect(),
        _ => Vec::new(),
    };
    closure(Vec::from_iter(phrase.sort()), included).contains(&subset)
}

/// Only a binder may be new in what a production is short for. It is then one that nothing mentions.
fn check_meaning(grammar: &Grammar, sugar: NotationId, phrase: &Phrase) -> Read<()> {
    let operands = &grammar[sugar].operands;
    for part in phrase.subphrases() {
        let is_allowed = match &part.head {
            Head::Name(name, sort) => {
                operands.iter().any(|operand| operand.name == *name) || grammar.is_variable(*sort)
            }
            Head::Wildcard(sort) => grammar.is_variable(*sort),
            Head::Notation(notation) => grammar[*notation].meaning == Meaning::Form,
            Head::Integer(_) => true,
        };
        require(is_allowed, "means", part.span, "only productions and the operands on the left may stand here")?;
    }
    Ok(())
}

fn axiom(relation: RelationId, conclusion: Vec<Phrase>, condition: Option<Condition>, span: Span) -> Rule {
    Rule { condition, ..Rule::new(relation, Vec::new(), conclusion, span) }
}

/// In a production, two occurrences of a metavariable need not be equal. So each repetition gets a prime.
fn apart(phrase: &Phrase, grammar: &Grammar) -> Phrase {
    let mut seen: Vec<String> = Vec::new();
    phrase.rewrite(&mut |part| {
        let Head::Name(name, sort) = &part.head else { return None };
        let mut name = name.clone();
        while seen.contains(&name) && !grammar.is_variable(*sort) {
            name.push('\'');
        }
        seen.push(name.clone());
        Some(Phrase::name(name, *sort, part.span))
    })
}

/// The first production of an evaluation context is its hole: `[][a] = a`.
fn add_hole(book: &mut Book, sort: SortId, text: Text<'_>) -> Read<()> {
    let SortKind::Evaluation { of, plug } = book.grammar[sort].kind else { return Ok(()) };
    let lexemes = cut_production(text.text, text.offset);
    let is_hole = lexemes.iter().all(|lexeme| book.grammar.sort_of_metavariable(lexeme.text).is_none());
    require(is_hole, "evaluation", span_of(&lexemes), "the first production has to be the hole, such as `[]`")?;
    let hole = Phrase::of(add_form(&mut book.grammar, sort, text)?, Vec::new(), text.span());
    let filler = Phrase::name("(filler)", of, text.span());
    book.rules.push(axiom(plug, vec![hole, filler.clone(), filler], None, text.span()));
    Ok(())
}

/// A production such as `v E` gives a form, and the equation `(v E)[a] = v E[a]`.
fn add_context(book: &mut Book, sort: SortId, text: Text<'_>, condition: Option<Condition>) -> Read<()> {
    let SortKind::Evaluation { of, plug } = book.grammar[sort].kind else { return Ok(()) };
    let written = apart(&parse(book, text.text, text.offset, of, Dialect::Contexts)?, &book.grammar);
    let grammar = &mut book.grammar;
    let is_context =
        |part: &Phrase| part.sort().is_some_and(|own| matches!(grammar[own].kind, SortKind::Evaluation { .. }));
    let names: Vec<_> = written.subphrases().into_iter().filter(|part| part.as_name().is_some()).cloned().collect();
    let has_one = names.iter().filter(|name| is_context(name)).count() == 1 && written.as_name().is_none();
    text.require(has_one, "evaluation", "expected a term with one evaluation context inside it")?;
    let operands = written.subphrases().into_iter().flat_map(|part| part.operands(grammar));
    let bodies = operands.filter(|(operand, _)| !operand.binders.is_empty());
    if bodies.flat_map(|(_, body)| body.subphrases()).any(is_context) {
        let error = text.mistake("evaluation", "an evaluation context cannot go under a binder");
        return Err(error.note("write a rule with a premise for this step, or declare the reduction `everywhere`"));
    }
    let filler = Phrase::name("(filler)", of, text.span());
    let filled = written.rewrite(&mut |part| {
        let SortKind::Evaluation { plug, .. } = grammar[part.sort()?].kind else { return None };
        Some(Phrase::of(grammar[plug].notation?, vec![part.clone(), filler.clone()], part.span))
    });
    let form = add_form(grammar, sort, text)?;
    let is_written_out = grammar[form].operands.len() == names.len();
    text.require(is_written_out, "evaluation", "write this production out, with no `_` and no abbreviation")?;
    book.rules.push(axiom(plug, vec![Phrase::of(form, names, text.span()), filler, filled], condition, text.span()));
    Ok(())
}

/// The form of an evaluation context keeps each of its metavariables as a child. Only the hole is ever read.
fn add_form(grammar: &mut Grammar, sort: SortId, text: Text<'_>) -> Read<NotationId> {
    let lexemes = cut_production(text.text, text.offset);
    let mut notation = Notation::empty(sort, Meaning::Form, text.span());
    let is_read = grammar[sort].forms.is_empty() && text.text != "_";
    for lexeme in &lexemes {
        match grammar.sort_of_metavariable(lexeme.text) {
            None if is_read => notation.push_token(grammar, lexeme.text, lexeme.follows_space),
            Some(own) => notation.push_operand(grammar.carrier(own), lexeme.text, lexeme.follows_space),
            None => notation.push_unread_token(grammar, lexeme.text, lexeme.follows_space),
        }
    }
    if notation.operands.len() > MAX_CHILDREN {
        return Err(past_limit(text.span(), "this production has too many operands"));
    }
    notation.set_levels(None);
    let id = grammar.add_notation(notation)?;
    grammar[sort].forms.push(id);
    Ok(id)
}
