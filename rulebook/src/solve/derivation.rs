//! The record of a careful search: the inferences that it made, and where it failed.
//!
//! A derivation is made by replaying the record. The replay knows nothing of modes, search or recognised rules: it puts
//! the recorded values into each rule, and checks that the premises are there.

use gainsay_engine::Span;
use gainsay_kit::deep;
use rustc_hash::FxHashMap;

use super::{Frame, Missing, Mode, Pattern, Solver};
use crate::compile::{Clause, Step, members};
use crate::model::{RelationId, Term, Terms};

/// One use of a rule.
pub(crate) struct Inference<'a> {
    clause: &'a Clause,
    slots: Vec<Term>,
    conclusion: Terms,
}

/// A premise that could not be derived.
pub(crate) struct Failure<'a> {
    pub(crate) clause: &'a Clause,
    pub(crate) relation: RelationId,
    pub(crate) premise: Terms,
    /// The place of its subject, or else that of the rule's.
    pub(crate) span: Span,
    /// Whether a rule has applied since, so that the search has found a way around it.
    is_stale: bool,
}

/// A formula of a derivation, with the rule that concludes it and the premises of that, unless it is built in.
pub(crate) struct Line<'a> {
    pub(crate) relation: RelationId,
    pub(crate) arguments: Terms,
    pub(crate) is_negated: bool,
    pub(crate) clause: Option<&'a Clause>,
    /// For each step of the clause, a place among the derivation's lines.
    pub(crate) premises: Vec<usize>,
}

impl<'a> Solver<'a> {
    pub(super) fn record(&mut self, mut frame: Frame<'a>, conclusion: &Terms) {
        if let Some(failure) = &mut self.failure {
            failure.is_stale |= self.grammar.is_judgment(frame.clause.relation);
        }
        let slots = (0..frame.clause.slots.len()).map(Pattern::Slot);
        let slots = slots.map(|slot| self.build(&mut frame, &slot, Missing::Unknown)).collect();
        self.inferences.push(Inference { clause: frame.clause, slots, conclusion: conclusion.clone() });
    }

    pub(super) fn note_failure(&mut self, mut frame: Frame<'a>, step: &Step, goal: &Terms) {
        let definition = self.variant.definition(frame.clause.relation);
        let is_coercion = definition.coercions.iter().any(|clause| std::ptr::eq(clause, frame.clause));
        let is_shown = self.grammar.is_judgment(frame.clause.relation) && frame.clause.name.is_some();
        let variant = self.variant;
        let span_of = |id, terms: &Terms| terms.get(variant.definition(id).subject).map(Term::span).unwrap_or_default();
        let own_span = span_of(frame.clause.relation, goal);
        match &mut self.failure {
            Some(failure) if !failure.is_stale => failure.span = failure.span.or(own_span),
            _ if is_coercion || !is_shown => {}
            _ => {
                for slot in members(!frame.known).take_while(|&slot| slot < frame.clause.slots.len()) {
                    self.slots[frame.base + slot] = Term::Hole;
                }
                let premise = self.build_all(&mut frame, &step.arguments, Missing::Wish);
                let span = span_of(step.relation, &premise).or(own_span);
                self.failure =
                    Some(Failure { clause: frame.clause, relation: step.relation, premise, span, is_stale: false });
            }
        }
    }

    /// The derivation of the `answer` that a careful search has just found. `None` if the record does not bear it out.
    /// Its last line is its conclusion, and each line comes after its premises.
    pub(crate) fn derivation(&mut self, relation: RelationId, answer: &Terms) -> Option<Vec<Line<'a>>> {
        let mut recorded = FxHashMap::default();
        for Inference { clause, slots, conclusion } in std::mem::take(&mut self.inferences) {
            let conclusion: Terms = conclusion.iter().map(|term| self.ground(term)).collect();
            let slots: Vec<_> = slots.iter().map(|term| self.ground(term)).collect();
            recorded.entry((clause.relation, conclusion)).or_insert((clause, slots));
        }
        let plain = Solver::new(self.book, self.variant, Mode::Careful);
        let mut replay = Replay { plain, recorded, places: FxHashMap::default(), lines: Vec::new() };
        replay.line(relation, answer.clone(), false).map(|_| replay.lines)
    }
}

struct Replay<'a> {
    /// Builds instances of patterns, and decides side conditions, whose arguments are all known by now.
    plain: Solver<'a>,
    recorded: FxHashMap<(RelationId, Terms), (&'a Clause, Vec<Term>)>,
    places: FxHashMap<(RelationId, Terms), usize>,
    lines: Vec<Line<'a>>,
}

impl<'a> Replay<'a> {
    fn line(&mut self, relation: RelationId, arguments: Terms, is_negated: bool) -> Option<usize> {
        let definition = self.plain.variant.definition(relation);
        let has_rules = self.plain.grammar.is_judgment(relation) && definition.table.is_none();
        let mut line = Line { relation, arguments, is_negated, clause: None, premises: Vec::new() };
        if is_negated || !has_rules {
            // What a negated premise leaves open stands for any value, so the search's own verdict on it is kept.
            (is_negated || self.plain.prove(relation, &line.arguments).is_ok()).then_some(())?;
            self.lines.push(line);
            return Some(self.lines.len() - 1);
        }
        let mut key = (relation, line.arguments.clone());
        if let Some(by) = definition.normalises {
            for &at in &definition.keys {
                self.plain.start(&key.1);
                key.1[at] = self.plain.normal_form(by, &key.1[at])?;
            }
        }
        if let Some(&place) = self.places.get(&key) {
            return Some(place);
        }
        // An inference is taken out while its premises are replayed, so none can rest on itself.
        let (clause, slots) = self.recorded.remove(&key)?;
        let mut frame = self.plain.enter(clause, &[]);
        for (slot, term) in slots.into_iter().enumerate() {
            self.plain.assign(&mut frame, slot, term);
        }
        (self.plain.build_all(&mut frame, &clause.head, Missing::Wish) == key.1).then_some(())?;
        for step in &clause.steps {
            let premise = self.plain.build_all(&mut frame, &step.arguments, Missing::Wish);
            line.premises.push(deep(|| self.line(step.relation, premise, step.is_negated))?);
        }
        line.clause = Some(clause);
        self.lines.push(line);
        self.places.insert(key, self.lines.len() - 1);
        Some(self.lines.len() - 1)
    }
}
