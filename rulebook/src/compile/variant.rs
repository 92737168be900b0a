//! The clauses that are in force under one setting of the switches, arranged for the solver.

use std::sync::Mutex;

use gainsay_engine::RuleId;
use rustc_hash::FxHashMap;

use super::clause::{Allowed, Clause, Pattern, Slot, SlotClass, has};
use super::definition::Definition;
use super::flatten::flatten;
use super::redexes::Redexes;
use super::roles::Role;
use crate::model::{Book, Form, Grammar, NotationId, Operand, Phrase, RelationId, RelationKind, Rule, SortId, Term};
use crate::solve::{Assumption, Support};

pub(crate) struct Variant {
    /// For each relation.
    pub(crate) definitions: Vec<Definition>,
    /// For each notation.
    pub(crate) shapes: Vec<Shape>,
    /// For each sort: whether it is finite, has a table and is no sort of types, so that its members are solved for.
    pub(crate) is_grade: Vec<bool>,
    /// For each sort: whether it is a sort of grades, and rules without a table differ in which of those they take.
    pub(crate) is_matched: Vec<bool>,
    /// For each form, the parts of left sides of reductions that have it at their root and look deeper than that.
    /// Each is given with its reduction and the number of its clause.
    pub(crate) redexes: Vec<Vec<(RelationId, usize, Pattern)>>,
    /// The assumptions about these rules that have been looked into.
    pub(crate) examined: Mutex<FxHashMap<Assumption, Support>>,
}

/// The children of a form.
pub(crate) struct Shape {
    pub(crate) form: Form,
    pub(crate) sorts: Vec<SortId>,
    /// For each child, the sorts of the variables that are bound in it.
    pub(crate) binders: Vec<Vec<SortId>>,
}

impl Variant {
    pub(super) fn new(book: &Book, rules: &[Rule], ids: &FxHashMap<String, RuleId>) -> Self {
        let grammar = &book.grammar;
        let mut definitions: Vec<_> = grammar.relation_ids().map(|_| Definition::default()).collect();
        // Every rule was flattened once when the file was read, so none fails here.
        for mut clause in rules.iter().filter_map(|rule| flatten(book, rule).ok()) {
            clause.id = clause.name.as_ref().and_then(|name| ids.get(name)).copied();
            let definition = &mut definitions[clause.relation.index()];
            match clause.role {
                Role::Symmetry { .. } | Role::Transitivity { .. } if grammar.is_tabled(clause.relation) => {}
                _ if grammar.is_tabled(clause.relation) => definition.clauses.push(clause),
                Role::Conversion { position, .. } | Role::Subsumption { position, .. }
                    if definition.coerced.is_none_or(|it| it == position) =>
                {
                    definition.coerced = Some(position);
                    definition.coercions.push(clause);
                }
                // Only one operand is coerced where it has to match. A rule for another just keeps its subject.
                Role::Conversion { premise, .. } | Role::Subsumption { premise, .. } => {
                    clause.role = Role::Structural { premise };
                    for step in clause.steps.iter_mut().filter(|step| step.premise == Some(premise)) {
                        step.allowed = Allowed::Directed;
                    }
                    definition.clauses.push(clause);
                }
                _ => definition.clauses.push(clause),
            }
        }
        for (relation, definition) in grammar.relation_ids().zip(&mut definitions) {
            definition.arrange(book, relation);
            if grammar.is_reduction(relation) {
                definition.redexes = Redexes::of(book, rules, relation);
            }
        }
        for index in 0..definitions.len() {
            let premises = definitions[index].subsumptions().flat_map(|clause| &clause.steps);
            let by_order = premises.into_iter().find_map(|step| definitions[step.relation.index()].normalises);
            definitions[index].modulo = definitions[index].modulo.or(by_order);
        }
        let shapes: Vec<_> = grammar.notation_ids().map(|id| Shape::of(book, id)).collect();
        let mut is_grade = vec![false; grammar.sorts.len()];
        let mut is_matched = is_grade.clone();
        let tabled = grammar.relation_ids().filter(|&id| grammar.is_tabled(id)).map(|id| &grammar[id]);
        for &sort in tabled.filter(|it| it.kind != RelationKind::Unequal).flat_map(|it| &it.sorts) {
            is_grade[sort.index()] = !is_type(grammar, sort);
        }
        for rule in rules.iter().filter(|rule| !grammar.is_tabled(rule.relation)) {
            let inputs = grammar[rule.relation].inputs_of(&rule.conclusion);
            for form in inputs.flat_map(Phrase::subphrases).filter_map(Phrase::notation) {
                let sort = grammar[form].sort.index();
                is_matched[sort] |= is_grade[sort] && shapes[form.index()].sorts.is_empty();
            }
        }
        let redexes = redexes(book, &definitions);
        Self { definitions, shapes, is_grade, is_matched, redexes, examined: Mutex::default() }
    }

    #[inline]
    pub(crate) fn definition(&self, relation: RelationId) -> &Definition {
        &self.definitions[relation.index()]
    }

    pub(crate) fn shape(&self, form: NotationId) -> &Shape {
        &self.shapes[form.index()]
    }

    /// Whether `term` may match `pattern`, as far as one can tell without binding anything or opening any binder.
    #[inline(always)]
    pub(crate) fn may_match(&self, clause: &Clause, pattern: &Pattern, term: &Term) -> bool {
        match (pattern, term) {
            (_, Term::Hole | Term::Ungraded | Term::Unknown(_)) => true,
            (Pattern::Slot(slot), _) if has(clause.unconfined, *slot) => true,
            (Pattern::Constant(own), _) => matches!(term, Term::Constant(form) if own == form),
            _ => self.may_match_inside(clause, pattern, term),
        }
    }

    fn may_match_inside(&self, clause: &Clause, pattern: &Pattern, term: &Term) -> bool {
        match (pattern, term) {
            (Pattern::Slot(slot), _) => match (&clause.slots[*slot], term) {
                (Slot { subset: Some(subset), .. }, _) => self.may_be_member(*subset, term),
                (slot, Term::Atom(atom)) => slot.sort == atom.sort,
                (slot, Term::Bound(_)) => slot.class == SlotClass::Variable,
                (slot, Term::Integer(_)) => slot.class == SlotClass::Integer,
                _ => false,
            },
            (Pattern::Integer(own), Term::Integer(integer)) => own == integer,
            (Pattern::Node(form, children), Term::Node(node)) if form.id == node.form.id => {
                let mut pairs = children.iter().zip(&node.children);
                pairs.all(|(child, term)| term.descend(|| self.may_match(clause, &child.pattern, term)))
            }
            _ => false,
        }
    }

    /// Whether `term` is in a subset. The answer is exact if the term has no gap.
    pub(crate) fn may_be_member(&self, subset: RelationId, term: &Term) -> bool {
        self.may_apply(subset, term)
    }

    /// Whether `terms` may match the conclusion of `clause`.
    #[inline]
    pub(crate) fn may_conclude(&self, clause: &Clause, terms: &[Term]) -> bool {
        clause.head.iter().zip(terms).all(|(own, term)| self.may_match(clause, &own.pattern, term))
    }

    /// Whether a clause of `relation` may match the subject `term`.
    pub(crate) fn may_apply(&self, relation: RelationId, term: &Term) -> bool {
        let definition = self.definition(relation);
        let subject = definition.subject;
        definition.clauses_for(term).any(|clause| self.may_match(clause, &clause.head[subject].pattern, term))
    }
}

/// Whether a judgment that has no table computes a member of `sort`, and nothing else.
fn is_type(grammar: &Grammar, sort: SortId) -> bool {
    let judgments = grammar.relation_ids().filter(|&id| grammar.is_judgment(id) && !grammar.is_tabled(id));
    judgments.map(|id| &grammar[id]).any(|it| it.notation.is_some() && it.outputs_of(&it.sorts).eq([&sort]))
}

fn redexes(book: &Book, definitions: &[Definition]) -> Vec<Vec<(RelationId, usize, Pattern)>> {
    let grammar = &book.grammar;
    let mut redexes = vec![Vec::new(); grammar.notations.len()];
    for relation in grammar.relation_ids().filter(|&id| grammar.is_reduction(id)) {
        for (number, clause) in definitions[relation.index()].clauses.iter().enumerate() {
            // The calls on the left, such as `E[a]`, are the first steps.
            let calls = clause.steps.iter().filter(|step| step.gives(clause.head[0].needs));
            let mut waiting: Vec<_> =
                calls.flat_map(|call| &call.arguments).chain(&clause.head[..1]).map(|it| &it.pattern).collect();
            while let Some(pattern) = waiting.pop() {
                let Pattern::Node(form, children) = pattern else { continue };
                let looks_at =
                    |pattern: &Pattern| pattern.as_slot().is_none_or(|slot| clause.slots[slot].subset.is_some());
                if children.iter().any(|child| looks_at(&child.pattern)) {
                    redexes[form.id.index()].push((relation, number, pattern.clone()));
                }
                waiting.extend(children.iter().map(|child| &child.pattern));
            }
        }
    }
    redexes
}

impl Shape {
    fn of(book: &Book, id: NotationId) -> Self {
        let notation = &book.grammar[id];
        let binders = |child: &Operand| child.binders.iter().map(|&binder| notation.operands[binder].sort).collect();
        let (sorts, binders) = notation.children().map(|child| (child.sort, binders(child))).unzip();
        Self { form: Form::of(id, notation), sorts, binders }
    }
}
