//! A property for each claim and each lemma of a file.

mod confluence;
mod erasure;
mod lemma;
mod safety;
mod structure;
mod tester;

use std::sync::Arc;

use gainsay_engine::{Choices, Claim, Evidence, NotHeld, Outcome, Probe, Property, Trial, intern};

use self::tester::Tester;
pub(crate) use self::tester::typed;
use crate::cases::{Cases, Layout};
use crate::compile::{Compiled, Subject, choice, values};
use crate::front::{Read, mistake};
use crate::generate::{Generator, Openness};
use crate::model::{RelationId, StandardClaim, Terms, Theorem};

/// One generated program in so many is edited by the grammar alone, which can reach what the generator cannot.
const NEAR_MISS_IN: u32 = 10;

pub(crate) fn properties(compiled: &Arc<Compiled>) -> Read<Vec<Property>> {
    let claims = compiled.book.claims.iter().filter(|claim| claim.theorem != Theorem::Substitution);
    let mut properties = claims.map(|claim| Ok((claim.span, standard(compiled, claim)?))).collect::<Read<Vec<_>>>()?;
    for (index, own) in compiled.lemmas.iter().enumerate() {
        properties.push((own.lemma.span, lemma::property(compiled, index)));
    }
    for (index, (span, property)) in properties.iter().enumerate() {
        if properties[..index].iter().any(|(_, earlier)| earlier.claim().name == property.claim().name) {
            return Err(mistake("claims", *span, format!("`{}` is claimed twice", property.claim().name))
                .note("state the second as a `lemma`, with a name of its own"));
        }
    }
    if properties.is_empty() {
        return Err(mistake("claims", (0..1).into(), "the file claims nothing")
            .note("add a line such as `claims preservation, progress`"));
    }
    Ok(properties.into_iter().map(|(_, property)| property).collect())
}

/// The test of a theorem.
type Test = Box<dyn Fn(&mut Tester<'_>, &Terms) -> Outcome + Send + Sync>;

/// What a standard theorem says, and of which programs.
struct Standard {
    family: &'static str,
    statement: &'static str,
    /// `None` if it is about all terms, typed or not.
    openness: Option<Openness>,
    test: Test,
}

fn standard(compiled: &Arc<Compiled>, claim: &StandardClaim) -> Read<Property> {
    let book = &compiled.book;
    let name = claim.theorem.name();
    let needs = |what: &str| mistake("claims", claim.span, format!("`{name}` needs {what}"));
    let subject = choice::for_claim(book, claim)?.unwrap_or(compiled.subject);
    let sort = &book.grammar[subject.sort].name;
    let typing = || subject.typing.ok_or_else(|| needs(&format!("a judgment whose subject is of the sort `{sort}`")));
    let reduction = || subject.reduction.ok_or_else(|| needs(&format!("a reduction on the sort `{sort}`")));
    let typed_if_possible = subject.typing.map(|_| Openness::Either);
    let mut about = Vec::from_iter(subject.judgment().filter(|_| claim.theorem.is_about_typing()));
    about.extend(subject.reduction.filter(|_| claim.theorem.is_about_steps()));
    let Standard { family, statement, openness, test } = match claim.theorem {
        Theorem::Preservation => safety::preservation(typing()?, reduction()?),
        Theorem::Progress => {
            let lack = || needs(&format!("the values, as in `value v in {sort} ::= …`, or a subset called `answer`"));
            safety::progress(typing()?, reduction()?, values(book, subject.sort).ok_or_else(lack)?)
        }
        Theorem::Termination => safety::termination(subject, reduction()?),
        Theorem::Weakening => structure::weakening(book, typing()?)
            .ok_or_else(|| needs("a context whose entries have a variable and no grade; state it as a `lemma`"))?,
        Theorem::Uniqueness | Theorem::Substitution => structure::uniqueness(typing()?),
        Theorem::Confluence => confluence::confluence(subject, reduction()?, typed_if_possible),
        Theorem::RawConfluence => confluence::confluence(subject, reduction()?, None),
        Theorem::Diamond => confluence::diamond(subject, reduction()?, typed_if_possible),
        Theorem::RawDiamond => confluence::diamond(subject, reduction()?, None),
        Theorem::Erasure => {
            let erasure = choice::for_erasure(book, claim, subject.sort)?.ok_or_else(|| {
                needs("a function on programs, and a reduction on its results")
                    .note("name the function, as in `claims erasure using |a|`")
            })?;
            about.extend(erasure.into_iter().filter(|&relation| Some(relation) != subject.reduction));
            erasure::soundness(typing()?, reduction()?, erasure)
        }
    };
    let layout = if openness.is_some() { Layout::Program(subject) } else { Layout::Raw(subject) };
    let source = intern(claim.source.as_deref().unwrap_or("the rules file"));
    let mut stated = Claim::new(name, family, source, statement);
    let names: Vec<_> = about.iter().map(|&relation| book.grammar.describe(relation)).collect();
    stated.about = Some(intern(&names.join(" and ")));
    if matches!(claim.theorem, Theorem::Diamond | Theorem::RawDiamond) {
        stated = stated.graded(Evidence::Lemma);
    }
    let own = Arc::clone(compiled);
    let generate = move |choices: &mut Choices, probe: &Probe| {
        let near_miss = openness.is_some() && choices.chance(1, NEAR_MISS_IN);
        let subject = Subject { typing: subject.typing.filter(|_| openness.is_some()), ..subject };
        let openness = openness.unwrap_or(Openness::Closed);
        Generator::new(&own.book, &own.variant(probe), choices).case_of(subject, openness, near_miss)
    };
    let property = with_test(compiled, (stated, about), layout, generate, test);
    let property = if claim.theorem == Theorem::Termination { property.claiming_an_end() } else { property };
    Ok(if family == "lemmas" { property } else { property.about_steps() })
}

/// The cases of the property have to use the rules of the relations that its claim is `about`.
fn with_test(
    compiled: &Arc<Compiled>,
    (claim, about): (Claim, Vec<RelationId>),
    layout: Layout,
    generate: impl Fn(&mut Choices, &Probe) -> Terms + Send + Sync + 'static,
    test: Test,
) -> Property {
    // Erasure is claimed of closed terms, and its test takes any, so that a failure can be shrunk to an open one.
    let pool = layout.pool().filter(|_| claim.family != "erasure");
    let cases = Arc::new(Cases { compiled: Arc::clone(compiled), layout });
    let (own, compiled) = (Arc::clone(compiled), Arc::clone(compiled));
    let property = Property::following_rules(claim, cases, generate, move |case: &Terms, trial: &Trial| {
        if case.is_empty() {
            return Err(NotHeld::Discarded("the generator found no case"));
        }
        let variant = compiled.variant(trial.probe());
        let mut tester = Tester::new(&compiled.book, &variant, trial);
        let outcome = test(&mut tester, case);
        tester.finish(outcome)
    })
    .about_rules(move |probe| own.rules_needed(probe, &about));
    pool.into_iter().fold(property, Property::sharing)
}
