//! Compiles one rule to a clause. Calls and substitutions become steps of their own, so that patterns are plain.

use gainsay_engine::{Span, deep};
use smallvec::{SmallVec, smallvec};

use super::clause::{
    Allowed, Argument, Child, Clause, Pattern, Readiness, Slot, SlotClass, Slots, Step, TellingNames, members, needs,
    set_of,
};
use super::names::telling_names;
use super::roles::{self, Role};
use super::subject;
use crate::front::{Read, mistake, past_limit};
use crate::model::{Book, Form, Head, Operation, Phrase, RelationId, RelationKind, Rule, SortId, SortKind};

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
    let (grammar, relation) = (&book.grammar, &book.grammar[rule.relation]);
    let inputs = &relation.inputs;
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
        step.inputs = needs(grammar[step.relation].inputs_of(&step.arguments));
        step.ready_with = readiness(book, step, results);
    }
    let (given, outputs) = (needs(relation.inputs_of(&head)), needs(relation.outputs_of(&head)));
    let computed = needs(steps.iter().flat_map(|step| grammar[step.relation].outputs_of(&step.arguments)));
    let own = head.get(subject::position(book, rule.relation)).map_or(0, |subject| subject.needs);
    let parts = results | set_of(members(own).filter(|&slot| slots[slot].class == SlotClass::Any));
    let is_branch = |step: &Step| {
        (grammar.is_judgment(step.relation) || grammar.is_reduction(step.relation))
            && !grammar.is_tabled(step.relation)
            && step.arguments[subject::position(book, step.relation)].needs & parts != 0
    };
    let is_fixed = |slot: usize| slots[slot].subset.is_some() || slots[slot].class == SlotClass::Integer;
    let is_unconfined = |&slot: &usize| slots[slot].class == SlotClass::Any && slots[slot].subset.is_none();
    let clause = Clause {
        name: rule.name.clone(),
        id: None,
        relation: rule.relation,
        role,
        hides_annotation: outputs & !given & !computed != 0,
        is_leaf: !steps.iter().any(is_branch),
        has_fixed_output: members(outputs).all(is_fixed),
        unconfined: set_of((0..slots.len()).filter(is_unconfined)),
        slots,
        binders,
        results,
        head,
        steps,
        telling_names: TellingNames::default(),
    };
    Ok(Clause { telling_names: telling_names(&book.grammar, &clause), ..clause })
}

fn readiness(book: &Book, step: &Step, results: Slots) -> SmallVec<[(Readiness, Slots); 3]> {
    use Readiness::{Backwards, Early, Partly, Ready};
    if step.allowed == Allowed::OneStep {
        return smallvec![(Ready, 0)];
    }
    let outputs = needs(book.grammar[step.relation].outputs_of(&step.arguments));
    let needs = |index: usize| step.arguments[index].needs;
    let last = needs(step.arguments.len() - 1);
    let inputs = step.inputs;
    if step.is_negated {
        return smallvec![(Ready, inputs | outputs), (Partly, inputs)];
    }
    match book.grammar[step.relation].kind {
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
            let mut ready_with = smallvec![(Ready, inputs | (outputs & results)), (Early, inputs)];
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
        let (class, subset) = match self.book.grammar[sort].kind {
            SortKind::Variables => (SlotClass::Variable, None),
            SortKind::Integers => (SlotClass::Integer, None),
            SortKind::Subset { member, .. } => (SlotClass::Any, Some(member)),
            SortKind::Plain | SortKind::Evaluation { .. } => (SlotClass::Any, None),
        };
        let (index, sort) = (self.slots.len(), self.book.grammar.carrier(sort));
        self.slots.push(Slot { name: name.to_owned(), sort, class, subset, scope: 0, span });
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
                    let result = self.slot("", grammar[*id].sort, phrase.span)?;
                    self.results |= 1 << result;
                    patterns.push(Pattern::Slot(result));
                    self.step(function, patterns, phrase.span)?;
                    result
                }
                None if phrase.parts.is_empty() => return Ok(Pattern::Constant(*id)),
                None => return deep(|| self.node(Form::of(*id, &grammar[*id]), phrase, scope)),
            },
        };
        self.slots[slot].scope |= scope;
        Ok(Pattern::Slot(slot))
    }

    fn node(&mut self, form: Form, phrase: &Phrase, scope: Slots) -> Read<Pattern> {
        let mut children = Vec::new();
        for (operand, part) in phrase.operands(&self.book.grammar).filter(|(operand, _)| !operand.is_binder) {
            let binders = operand.binders.iter().map(|&binder| self.binder(&phrase.parts[binder]));
            let binders: SmallVec<[usize; 2]> = binders.collect::<Read<_>>()?;
            children.push(Child { pattern: self.pattern(part, scope | set_of(binders.iter().copied()))?, binders });
        }
        Ok(Pattern::Node(form, children))
    }
}
