//! A whole rules file, read but not yet compiled.

use gainsay_engine::{Span, Switch};

use super::grammar::{Grammar, NotationId, RelationId};
use super::phrase::Phrase;

#[derive(Default)]
pub(crate) struct Book {
    pub(crate) name: String,
    pub(crate) citation: String,
    pub(crate) grammar: Grammar,
    /// Each production that is short for another phrase, with that phrase.
    pub(crate) sugar: Vec<(NotationId, Phrase)>,
    /// The switches that the file declares.
    pub(crate) switches: Vec<Switch>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) claims: Vec<StandardClaim>,
    pub(crate) lemmas: Vec<Lemma>,
    pub(crate) examples: Vec<Example>,
    /// The names of the rules that no well-typed term is expected to use.
    pub(crate) unused: Vec<String>,
    /// Whether it is a copy that the first release of rules files saved, and is read as it was then.
    pub(crate) is_of_first_reading: bool,
}

/// An inference rule, an equation of a function, or a production of a subset.
#[derive(Clone)]
pub(crate) struct Rule {
    /// Equations and productions need none.
    pub(crate) name: Option<String>,
    pub(crate) relation: RelationId,
    pub(crate) premises: Vec<Premise>,
    /// The arguments of the conclusion.
    pub(crate) conclusion: Vec<Phrase>,
    pub(crate) condition: Option<Condition>,
    pub(crate) span: Span,
}

#[derive(Clone)]
pub(crate) struct Premise {
    pub(crate) relation: RelationId,
    pub(crate) arguments: Vec<Phrase>,
    pub(crate) is_negated: bool,
    pub(crate) condition: Option<Condition>,
    pub(crate) span: Span,
}

/// `when NAME` or `unless NAME`: what it is attached to is there only while that switch is on, or off.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Condition {
    /// A place in [`Book::switches`].
    pub(crate) switch: usize,
    pub(crate) is_on: bool,
}

/// One word after `claims`.
pub(crate) struct StandardClaim {
    pub(crate) theorem: Theorem,
    /// The relations after `using`.
    pub(crate) using: Vec<RelationId>,
    pub(crate) source: Option<String>,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Theorem {
    Preservation,
    Progress,
    Substitution,
    Weakening,
    Uniqueness,
    Confluence,
    RawConfluence,
    Diamond,
    RawDiamond,
    Erasure,
    Termination,
}

impl Theorem {
    pub(crate) const ALL: [(Self, &str); 11] = [
        (Self::Preservation, "preservation"),
        (Self::Progress, "progress"),
        (Self::Substitution, "substitution"),
        (Self::Weakening, "weakening"),
        (Self::Uniqueness, "uniqueness"),
        (Self::Confluence, "confluence"),
        (Self::RawConfluence, "raw-confluence"),
        (Self::Diamond, "diamond"),
        (Self::RawDiamond, "raw-diamond"),
        (Self::Erasure, "erasure"),
        (Self::Termination, "termination"),
    ];

    pub(crate) fn is_about_steps(self) -> bool {
        !matches!(self, Self::Substitution | Self::Weakening | Self::Uniqueness)
    }

    pub(crate) fn is_about_typing(self) -> bool {
        !matches!(self, Self::RawConfluence | Self::RawDiamond)
    }

    pub(crate) fn name(self) -> &'static str {
        Self::ALL.iter().find(|(theorem, _)| *theorem == self).map_or("", |(_, name)| name)
    }
}

#[derive(Clone)]
pub(crate) struct Lemma {
    pub(crate) name: String,
    pub(crate) source: Option<String>,
    /// As it is written.
    pub(crate) statement: String,
    pub(crate) premises: Vec<Premise>,
    /// One of these lists of formulas has to hold. There is none if the conclusion is `false`.
    pub(crate) alternatives: Vec<Vec<Premise>>,
    /// Whether it is our statement of a standard theorem.
    pub(crate) is_standard: bool,
    pub(crate) span: Span,
}

/// A program after `accepts` or `rejects`.
pub(crate) struct Example {
    pub(crate) is_accepted: bool,
    pub(crate) text: String,
    /// Where it starts in the file.
    pub(crate) offset: usize,
}

impl Book {
    pub(crate) fn rules_of(&self, relation: RelationId) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(move |rule| rule.relation == relation)
    }
}

impl Rule {
    /// A rule with no name and no condition.
    pub(crate) fn new(relation: RelationId, premises: Vec<Premise>, conclusion: Vec<Phrase>, span: Span) -> Self {
        Self { name: None, relation, premises, conclusion, condition: None, span }
    }

    /// The arguments of its premises, and then those of its conclusion.
    pub(crate) fn phrases(&self) -> impl Iterator<Item = &Phrase> {
        self.premises.iter().flat_map(|premise| &premise.arguments).chain(&self.conclusion)
    }

    /// Whether it says no more than that two operands may be the same, as `G |- A <: A` does.
    pub(crate) fn is_reflexivity(&self) -> bool {
        let repeats = |pair: &[Phrase]| pair[0] == pair[1];
        self.premises.is_empty()
            && self.conclusion.iter().all(|operand| operand.as_name().is_some())
            && self.conclusion.windows(2).any(repeats)
    }

    /// What to call it in a message.
    pub(crate) fn title(&self) -> String {
        self.name.as_ref().map_or_else(|| "this rule".to_owned(), |name| format!("the rule {name}"))
    }
}

impl Premise {
    pub(crate) fn new(relation: RelationId, arguments: Vec<Phrase>, span: Span) -> Self {
        Self { relation, arguments, is_negated: false, condition: None, span }
    }
}
