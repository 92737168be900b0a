//! Reads what a file claims: standard theorems, lemmas, examples, and which rules are of no use.

use gainsay_engine::Diagnostic;

use super::chart::{Dialect, parse_as};
use super::layout::after_bar;
use super::outline::{Declaration, Keyword, Text};
use super::rules::premises;
use super::{Read, advised, did_you_mean, mistake, plain_name};
use crate::model::{Book, Example, FORMULA, Lemma, RelationId, StandardClaim, Theorem};

pub(super) fn read(book: &mut Book, declaration @ Declaration { keyword, body, .. }: &Declaration<'_>) -> Read<()> {
    let whole = declaration.whole();
    match keyword {
        Keyword::Claims => standard(book, whole),
        Keyword::Lemma => lemma(book, whole, body),
        Keyword::Accepts | Keyword::Rejects => {
            let is_accepted = *keyword == Keyword::Accepts;
            book.examples.push(Example { is_accepted, text: whole.text.to_owned(), offset: whole.offset });
            Ok(())
        }
        Keyword::Unused => unused(book, whole),
        _ => Ok(()),
    }
}

/// `E-Wrong, T-Absurd`.
fn unused(book: &mut Book, whole: Text<'_>) -> Read<()> {
    for name in whole.commas() {
        let names = || book.rules.iter().filter_map(|rule| rule.name.as_deref());
        if names().all(|known| known != name.text) {
            let error = mistake("unused", name.span().or(whole.span()), format!("there is no rule `{}`", name.text));
            return Err(advised(error, did_you_mean(name.text, names())));
        }
        book.unused.push(name.text.to_owned());
    }
    Ok(())
}

/// `preservation "Theorem 1", progress   using G |- a : A   a ~> b`.
fn standard(book: &mut Book, whole: Text<'_>) -> Read<()> {
    let is_unquoted = |&at: &usize| whole.text[..at].matches('"').count().is_multiple_of(2);
    let word = whole.text.match_indices("using").map(|(at, _)| at).find(is_unquoted);
    let sides = word.map(|at| whole.without(whole.between(whole.offset + at, whole.offset + at + "using".len())));
    let (mut rest, using) = sides.map_or((whole, Vec::new()), |(names, using)| (names, using.segments()));
    let using = using.into_iter().map(|text| relation_of(book, text)).collect::<Read<Vec<_>>>()?;
    loop {
        let (name, after) = rest.until(|it| it.is_whitespace() || it == ',' || it == '"');
        let Some(&(theorem, _)) = Theorem::ALL.iter().find(|(_, known)| *known == name.text) else {
            let names = Theorem::ALL.map(|(_, name)| name);
            let advice =
                did_you_mean(name.text, names.into_iter()).unwrap_or_else(|| format!("they are {}", names.join(", ")));
            return Err(name.mistake("claims", format!("`{}` is not a standard theorem", name.text)).note(advice));
        };
        let (quotes, after) = after.quotes()?;
        let source = quotes.into_iter().next();
        book.claims.push(StandardClaim { theorem, using: using.clone(), source, span: name.span() });
        rest = after.split_once(",").filter(|(before, _)| before.is_empty()).map_or(after, |(_, rest)| rest);
        if rest.is_empty() {
            return Ok(());
        }
    }
}

fn relation_of(book: &Book, text: Text<'_>) -> Read<RelationId> {
    let sorts: Vec<_> = std::iter::once(FORMULA).chain(book.grammar.sort_ids()).collect();
    let phrase = parse_as(book, text.text, text.offset, &sorts, Dialect::Rules, &|_| true)?;
    let has_rules = |&id: &RelationId| book.is_of_first_reading || book.rules_of(id).next().is_some();
    let relation = phrase.relation(&book.grammar).filter(has_rules);
    relation.ok_or_else(|| text.mistake("claims", "expected a judgment, a reduction or a function"))
}

/// What stands between the premises of a lemma and its conclusion. The calculus may have the same arrow, so one with a
/// gap on each side comes before one inside a formula.
fn arrow<'a>(statement: Text<'a>, body: &[Text<'a>]) -> Option<Text<'a>> {
    const ARROWS: [&str; 2] = ["==>", "⟹"];
    let bar = body.iter().copied().find(|line| after_bar(*line).is_some_and(Text::is_empty));
    let alone = || statement.segments().into_iter().find(|segment| ARROWS.contains(&segment.text));
    bar.or_else(alone).or_else(|| ARROWS.into_iter().find_map(|arrow| statement.find(arrow)))
}

/// `name "source": premises ==> conclusions`. A line of dashes may stand for the arrow.
fn lemma(book: &mut Book, whole: Text<'_>, body: &[Text<'_>]) -> Read<()> {
    let wrong = |what: &str| -> Diagnostic {
        mistake("lemma", whole.first_word().0.span(), format!("expected {what}"))
            .note("as in `lemma regular:  G |- a : A  ==>  G |- A : Type`")
    };
    let (name, rest) = whole.until(|it| it.is_whitespace() || it == ':');
    let (quotes, rest) = rest.quotes()?;
    let Some((Text { text: "", .. }, statement)) = rest.split_once(":") else {
        return Err(wrong("`:` after the lemma's name"));
    };
    let sides = arrow(statement, body).map(|arrow| statement.without(arrow));
    let Some((left, right)) = sides.filter(|(left, right)| !left.is_empty() && !right.is_empty()) else {
        return Err(wrong("premises, `==>` and a conclusion"));
    };
    let segments = right.segments();
    let alternatives = segments.split(|segment| segment.text == "or").filter(|_| right.text != "false");
    let one_line = |text: Text<'_>| {
        let formulas: Vec<_> = text.segments().iter().map(|segment| segment.text).collect();
        formulas.join(" and ").replace(" and or and ", " or ")
    };
    let lemma = Lemma {
        name: plain_name(name)?.to_owned(),
        source: quotes.into_iter().next(),
        statement: match right.text {
            "false" => format!("It is never so that {}.", one_line(left)),
            _ => format!("If {}, then {}.", one_line(left), one_line(right)),
        },
        premises: premises(book, &left.segments())?,
        alternatives: alternatives.map(|segments| premises(book, segments)).collect::<Read<_>>()?,
        is_standard: false,
        span: name.span(),
    };
    if lemma.premises.is_empty() || lemma.alternatives.iter().any(Vec::is_empty) {
        return Err(wrong("a formula on each side of `==>`, and of each `or`"));
    }
    book.lemmas.push(lemma);
    Ok(())
}
