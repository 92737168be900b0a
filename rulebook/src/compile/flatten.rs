//! Compiles one rule to a clause. Calls and substitutions become steps of their own, so that patterns are plain.

use gainsay_engine::{Span, deep};
use smallvec::{SmallVec, smallvec};

use super::clause::{Allowed, Argument, Child, Clause, Pattern, Readiness, Slot, SlotClass, Slots, Step, members};
use super::names::{TellingNames, telling_names};
use super::roles::{self, Role};
use super::subject;
use super::tables::is_tabled;
use crate::front::{Read, mistake, past_limit};
use crate::model::book::{Book, Rule};
use crate::model::grammar::{Operation, RelationId, RelationKind, SortId, SortKind};
use crate::model::phrase::{Head, Phrase};
use crate::model::term::Form;

/// The most metavariables and calls in a rule, and the most premises and calls.
const MAX_SLOTS: usize = 63;

struct Flattener<'a> {
    book: &'a Book,
    slots: Vec<Slot>,
    binders: Slots,
    results: Slots,
    steps: Vec<Step>,
}

pub(super) fn flatten(book: &Book, rule: &Rule) -> Read<Clause> {
    let role = roles::role_of(book, rule);
    let inputs = &book.grammar.relations[rule.relation].inputs;
    let mut flattener = Flattener { book, slots: Vec::new(), binders: 0, results: 0, steps: Vec::new() };
    let mut head = vec![Pattern::Integer(0); inputs.len()];
    // The outputs come last, so that a guard is tested before what it guards is computed.
    for index in (0..inputs.len()).filter(|&index| inputs[index]) {
        head[index] = flattener.pattern(&rule.conclusion[index], 0)?;
    }
    for (index, premise) in rule.premises.iter().enumerate() {
        let patterns = premise.arguments.iter().map(|phrase| flattener.pattern(phrase, 0)).collect::<Read<_>>()?;
        let step = flattener.step(premise.relation, patterns, premise.span)?;
        step.is_negated = premise.is_negated;
        step.premise = Some(index);
        step.allowed = match role {
            Role::Structural { premise } | Role::Symmetry { premise } if premise == index => Allowed::Directed,
            Role::Transitivity { first, .. } if first == index => Allowed::OneStep,
            _ => Allowed::All,
        };
    }
    let first_new = flattener.slots.len();
    for index in (0..inputs.len()).filter(|&index| !inputs[index]) {
        head[index] = flattener.pattern(&rule.conclusion[index], 0)?;
    }
    // A variable that only an output has, such as a new location, is fresh, just as a bound one is.
    for slot in first_new..flattener.slots.len() {
        flattener.binders |= u64::from(flattener.slots[slot].class == SlotClass::Variable) << slot;
    }
    let Flattener { slots, binders, results, mut steps, .. } = flattener;
    let head: Vec<_> =
        head.into_iter().map(|pattern| Argument { needs: pattern.slots() & !binders, pattern }).collect();
    for step in &mut steps {
        for argument in &mut step.arguments {
            argument.needs &= !binders;
        }
        step.inputs = needs_of(book, step, true);
        step.ready_with = readiness(book, step, results);
    }
    let of_head =
        |is_input| head.iter().zip(inputs).filter(|(_, own)| **own == is_input).fold(0, |all, (it, _)| all | it.needs);
    let computed = steps.iter().fold(0, |all, step| all | needs_of(book, step, false));
    let hides_annotation = of_head(false) & !of_head(true) & !computed != 0;
    let own = head.get(subject::position(book, rule.relation)).map_or(0, |subject| subject.needs);
    let parts =
        members(own).filter(|&slot| slots[slot].class == SlotClass::Any).fold(results, |all, slot| all | 1 << slot);
    let is_branch = |step: &Step| {
        matches!(book.grammar.relations[step.relation].kind, RelationKind::Judgment | RelationKind::Reduction { .. })
            && !is_tabled(&book.grammar, step.relation)
            && step.arguments[subject::position(book, step.relation)].needs & parts != 0
    };
    let is_leaf = !steps.iter().any(is_branch);
    let is_fixed = |slot: usize| slots[slot].subset.is_some() || slots[slot].class == SlotClass::Integer;
    let has_fixed_output = members(of_head(false)).all(is_fixed);
    let is_unconfined = |&slot: &usize| slots[slot].class == SlotClass::Any && slots[slot].subset.is_none();
    let unconfined = (0..slots.len()).filter(is_unconfined).fold(0, |all, slot| all | 1 << slot);
    let clause = Clause {
        name: rule.name.clone(),
        id: None,
        relation: rule.relation,
        role,
        slots,
        binders,
        results,
        unconfined,
        head,
        steps,
        hides_annotation,
        is_leaf,
        has_fixed_output,
        telling_names: TellingNames::default(),
    };
    Ok(Clause { telling_names: telling_names(&book.grammar, &clause), ..clause })
}

/// The slots in the inputs of `step`, or in its outputs.
fn needs_of(book: &Book, step: &Step, is_input: bool) -> Slots {
    let arguments = step.arguments.iter().zip(&book.grammar.relations[step.relation].inputs);
    arguments.filter(|(_, own)| **own == is_input).fold(0, |all, (argument, _)| all | argument.needs)
}

fn readiness(book: &Book, step: &Step, results: Slots) -> SmallVec<[(Readiness, Slots); 3]> {
    use Readiness::{Backwards, Early, Partly, Ready};
    if step.allowed == Allowed::OneStep {
        return smallvec![(Ready, 0)];
    }
    let needs = |index: usize| step.arguments[index].needs;
    let last = needs(step.arguments.len() - 1);
    let inputs = step.inputs;
    if step.is_negated {
        return smallvec![(Ready, inputs | needs_of(book, step, false)), (Partly, inputs)];
    }
    match book.grammar.relations[step.relation].kind {
        RelationKind::Equal => smallvec![(Ready, needs(0)), (Ready, last)],
        RelationKind::Convertible { .. } => {
            smallvec![(Ready, inputs), (Early, needs(0) | (last & results)), (Early, last | (needs(0) & results))]
        }
        RelationKind::Fresh => smallvec![(Ready, inputs), (Partly, last)],
        RelationKind::Lookup { .. } => smallvec![(Ready, inputs), (Backwards, last)],
        RelationKind::Substitute => smallvec![(Ready, inputs), (Partly, needs(0) | last)],
        RelationKind::Arithmetic(Operation::Plus | Operation::Minus) => {
            smallvec![(Ready, inputs), (Backwards, needs(0) | last), (Backwards, needs(1) | last)]
        }
        RelationKind::Function if subject::is_invertible(book, step.relation) => {
            smallvec![(Ready, inputs), (Backwards, last)]
        }
        RelationKind::Judgment | RelationKind::Reduction { .. } | RelationKind::Reduces { .. } => {
            let mut ready_with = smallvec![(Ready, inputs | (needs_of(book, step, false) & results)), (Early, inputs)];
            let keys = subject::keys(book, step.relation);
            SmallVec::extend(&mut ready_with, keys.into_iter().map(|key| (Partly, needs(key))));
            ready_with
        }
        _ => smallvec![(Ready, inputs)],
    }
}

impl Flattener<'_> {
    fn step(&mut self, relation: RelationId, patterns: Vec<Pattern>, span: Span) -> Read<&mut Step> {
        if self.steps.len() == MAX_SLOTS {
            return Err(past_limit(span, format!("a rule may have at most {MAX_SLOTS} premises and calls")));
        }
        let slots = patterns.iter().fold(0, |all, pattern| all | pattern.slots());
        let arguments = patterns.into_iter().map(|pattern| Argument { needs: pattern.slots(), pattern }).collect();
        let index = self.steps.len();
        self.steps.push(Step {
            relation,
            arguments,
            slots,
            inputs: 0,
            is_negated: false,
            allowed: Allowed::All,
            ready_with: SmallVec::new(),
            premise: None,
            span,
        });
        Ok(&mut self.steps[index])
    }

    /// The slot of the metavariable `name`. One with no name is new each time.
    fn slot(&mut self, name: &str, sort: SortId, span: Span) -> Read<usize> {
        if let Some(known) = self.slots.iter().position(|slot| slot.name == name && !name.is_empty()) {
            return Ok(known);
        }
        if self.slots.len() == MAX_SLOTS {
            return Err(past_limit(span, format!("a rule may have at most {MAX_SLOTS} metavariables and calls")));
        }
        let (class, subset) = match self.book.grammar.sorts[sort].kind {
            SortKind::Variables => (SlotClass::Variable, None),
            SortKind::Integers => (SlotClass::Integer, None),
            SortKind::Subset { member, .. } => (SlotClass::Any, Some(member)),
            SortKind::Plain | SortKind::Evaluation { .. } => (SlotClass::Any, None),
        };
        let index = self.slots.len();
        self.slots.push(Slot {
            name: name.to_owned(),
            sort: self.book.grammar.carrier(sort),
            class,
            subset,
            scope: 0,
            span,
        });
        if let Some(member) = subset {
            self.step(member, vec![Pattern::Slot(index)], span)?;
        }
        Ok(index)
    }

    fn binder(&mut self, phrase: &Phrase) -> Read<usize> {
        let slot = match &phrase.head {
            Head::Name(name, sort) => self.slot(name, *sort, phrase.span)?,
            Head::Wildcard(sort) => self.slot("", *sort, phrase.span)?,
            _ => return Err(mistake("binder", phrase.span, "expected a variable to bind")),
        };
        self.binders |= 1 << slot;
        Ok(slot)
    }

    /// `scope` has the slots of the variables that are bound around `phrase`.
    fn pattern(&mut self, phrase: &Phrase, scope: Slots) -> Read<Pattern> {
        let grammar = &self.book.grammar;
        let slot = match &phrase.head {
            Head::Integer(integer) => return Ok(Pattern::Integer(*integer)),
            Head::Name(name, sort) => self.slot(name, *sort, phrase.span)?,
            Head::Wildcard(sort) => self.slot("", *sort, phrase.span)?,
            Head::Notation(id) => match phrase.relation(grammar) {
                Some(function) => {
                    let mut patterns =
                        deep(|| phrase.parts.iter().map(|part| self.pattern(part, scope)).collect::<Read<Vec<_>>>())?;
                    let result = self.slot("", grammar.notations[*id].sort, phrase.span)?;
                    self.results |= 1 << result;
                    patterns.push(Pattern::Slot(result));
                    self.step(function, patterns, phrase.span)?;
                    result
                }
                None if phrase.parts.is_empty() => return Ok(Pattern::Constant(*id)),
                None => return deep(|| self.node(Form::of(*id, &grammar.notations[*id]), phrase, scope)),
            },
        };
        self.slots[slot].scope |= scope;
        Ok(Pattern::Slot(slot))
    }

    fn node(&mut self, form: Form, phrase: &Phrase, scope: Slots) -> Read<Pattern> {
        let mut children = Vec::new();
        for (operand, part) in self.book.grammar.notations[form.id].operands.iter().zip(&phrase.parts) {
            if !operand.is_binder {
                let binders: SmallVec<[usize; 2]> =
                    operand.binders.iter().map(|&binder| self.binder(&phrase.parts[binder])).collect::<Read<_>>()?;
                let scope = binders.iter().fold(scope, |scope, binder| scope | 1 << binder);
                children.push(Child { binders, pattern: self.pattern(part, scope)? });
            }
        }
        Ok(Pattern::Node(form, children))
    }
}
