//! The clauses of one relation, with what the solver and the generator have to know of them all.

use smallvec::SmallVec;

use super::clause::{Argument, Clause, Pattern, SlotClass, needs, set_of};
use super::orders::Order;
use super::redexes::Redexes;
use super::roles::Role;
use super::subject;
use crate::model::{Book, NotationId, RelationId, RelationKind, SortKind, Term, form_bit};

/// The arguments of a relation on finite sorts.
pub(crate) type Row = SmallVec<[NotationId; 4]>;

#[derive(Default)]
pub(crate) struct Definition {
    /// Those of a judgment are in order of cost: the leaves first, and the recognised ones last.
    pub(crate) clauses: Vec<Clause>,
    /// The rules of conversion and subsumption, which are not searched.
    pub(crate) coercions: Vec<Clause>,
    /// The position of the type that those change.
    pub(crate) coerced: Option<usize>,
    /// The position of its type: that one, or else its first output.
    pub(crate) ty: Option<usize>,
    /// The clause and the step of each premise that asks for a form of type for a part of the subject.
    pub(crate) principal_premises: Vec<(usize, usize)>,
    /// The reduction up to which its types are compared, if there is one.
    pub(crate) conversion: Option<RelationId>,
    /// If it is an order that contains a conversion: the reduction by which its operands are normalised first.
    pub(crate) normalises: Option<RelationId>,
    /// The reduction up to which it holds of its type, or of its operands if it normalises them. It has this from a
    /// rule of conversion, or from subsumption along an order that contains one.
    pub(crate) modulo: Option<RelationId>,
    /// The forms whose rules all [hand down](Clause::hands_down) their type. Subsumption after such a rule could as
    /// well come before it, so a type that is expected goes straight to the premises.
    handing_down: Vec<NotationId>,
    /// If it has a rule of transitivity.
    pub(crate) order: Option<Order>,
    /// If it is a reduction.
    pub(crate) redexes: Redexes,
    pub(crate) subject: usize,
    /// The arguments of which one has to be known for a clause to be picked.
    pub(crate) keys: Vec<usize>,
    /// A bit for each argument at which some conclusion does not match every term.
    pub(crate) constrained: u64,
    pub(crate) is_invertible: bool,
    /// Whether it is the function that fills the hole of an evaluation context.
    pub(crate) is_plug: bool,
    pub(crate) table: Option<Vec<Row>>,
    /// The bits of the forms that a subject of its clauses can have at its root.
    pub(crate) roots: u64,
    /// Whether the one rule for a variable only looks it up, so that the variable has the type of its entry.
    pub(crate) lookup: Option<Lookup>,
    /// For each form, the clauses that may match a subject with it. The last entry is for any other subject.
    by_form: Vec<Vec<usize>>,
    all: Vec<usize>,
}

/// The rule `G |- x : A  if x : A in G`: the form of the entry, and the positions of `G` and `A` in the judgment.
#[derive(Clone, Copy)]
pub(crate) struct Lookup {
    pub(crate) entry: NotationId,
    pub(crate) context: usize,
    pub(crate) ty: usize,
}

impl Definition {
    pub(super) fn arrange(&mut self, book: &Book, relation: RelationId) {
        if self.clauses.is_empty() && self.coercions.is_empty() {
            self.by_form = vec![Vec::new()];
            return;
        }
        let own = &book.grammar[relation];
        self.subject = subject::position(book, relation);
        self.keys = subject::keys(book, relation);
        self.is_invertible = own.kind == RelationKind::Function && subject::is_invertible(book, relation);
        let first = own.sorts.first().map(|&sort| book.grammar[sort].kind);
        self.is_plug = matches!(first, Some(SortKind::Evaluation { plug, .. }) if plug == relation);
        if self.is_invertible {
            self.keys.push(own.sorts.len() - 1);
        }
        if own.kind == RelationKind::Judgment {
            self.clauses.sort_by_key(|clause| (clause.role != Role::Ordinary, !clause.is_leaf));
        }
        self.coercions.sort_by_key(|clause| !matches!(clause.role, Role::Conversion { .. }));
        let conversion_in = |clause: &Clause| {
            let operands = needs(self.keys.iter().map(|&key| &clause.head[key]));
            let mut steps = clause.steps.iter().filter(|step| step.slots == operands);
            steps.find_map(|step| book.grammar[step.relation].conversion())
        };
        self.normalises = self.clauses.iter().find_map(conversion_in).filter(|_| self.keys.len() == 2);
        self.conversion = self.coercions.iter().find_map(|clause| match clause.role {
            Role::Conversion { by, .. } => Some(by),
            _ => None,
        });
        self.modulo = self.conversion.or(self.normalises);
        self.order = Order::of(&book.grammar, &self.clauses);
        self.all = (0..self.clauses.len()).collect();
        let root = |index: usize| self.clauses[index].head.get(self.subject).map(|argument| &argument.pattern);
        let form_of = |index: usize| root(index).and_then(Pattern::form);
        let class_of = |index: usize| Some(self.clauses[index].slots[root(index)?.as_slot()?].class);
        let is_open = |index: usize| class_of(index).is_none_or(|class| class == SlotClass::Any);
        let all = || self.all.iter().copied();
        let for_form = |form| all().filter(|&it| form_of(it).map_or(is_open(it), |own| own == form)).collect();
        let for_others = all().filter(|&it| form_of(it).is_none()).collect();
        self.by_form = book.grammar.notation_ids().map(for_form).chain([for_others]).collect();
        self.roots = all().fold(0, |roots, it| roots | form_of(it).map_or(u64::MAX, form_bit));
        for clause in self.clauses.iter().chain(&self.coercions) {
            self.constrained |= set_of((0..clause.head.len()).filter(|&at| !clause.is_open(&clause.head[at].pattern)));
        }
        self.handing_down = self.forms_handing_down(book);
        self.lookup = self.plain_lookup(book);
        self.ty = self.coerced.or_else(|| own.inputs.iter().position(|input| !input));
        self.principal_premises = self.ty.map(|ty| self.premises_asking_at(relation, ty)).unwrap_or_default();
    }

    fn forms_handing_down(&self, book: &Book) -> Vec<NotationId> {
        let is_for_any_subject = |clause: &Clause| {
            let subject = clause.head[self.subject].needs;
            clause.steps.iter().filter(|step| step.slots & subject != 0).count() == 1
        };
        let subsumes_any = self.has_subsumption() && self.coercions.iter().all(is_for_any_subject);
        let Some(position) = self.coerced.filter(|_| subsumes_any) else { return Vec::new() };
        let hands_down = |form: &NotationId| {
            let clauses = &self.by_form[form.index()];
            !clauses.is_empty() && clauses.iter().all(|&clause| self.clauses[clause].hands_down(position))
        };
        book.grammar.notation_ids().filter(hands_down).collect()
    }

    /// Whether the type that `goal` expects goes straight to the premises of its rule.
    pub(crate) fn hands_down(&self, goal: &[Term]) -> bool {
        goal[self.subject].form().is_some_and(|form| self.handing_down.contains(&form))
            && self.coerced.is_some_and(|position| !goal[position].has_hole())
    }

    fn premises_asking_at(&self, relation: RelationId, ty: usize) -> Vec<(usize, usize)> {
        let mut found = Vec::new();
        for (number, clause) in self.clauses.iter().enumerate() {
            for (index, step) in clause.steps.iter().enumerate() {
                let is_part = |slot: usize| clause.slots[slot].scope == 0;
                if step.relation == relation
                    && !step.is_negated
                    && step.arguments[self.subject].pattern.as_slot().is_some_and(is_part)
                    && step.arguments[ty].pattern.as_slot().is_none()
                {
                    found.push((number, index));
                }
            }
        }
        found
    }

    fn plain_lookup(&self, book: &Book) -> Option<Lookup> {
        let [only] = self.by_form.last()?[..] else { return None };
        let clause = &self.clauses[only];
        let [step] = &clause.steps[..] else { return None };
        let RelationKind::Lookup { entry } = book.grammar[step.relation].kind else { return None };
        let place = |argument: &Argument| {
            let slot = argument.pattern.as_slot()?;
            clause.head.iter().position(|own| own.pattern.as_slot() == Some(slot))
        };
        let [variable, ty, context] = &step.arguments[..] else { return None };
        let is_plain = place(variable)? == self.subject && clause.head.len() == 3 && !step.is_negated;
        is_plain.then_some(Lookup { entry, context: place(context)?, ty: place(ty)? })
    }

    /// The clauses whose subject has the same root as `subject`, or any.
    #[inline]
    pub(crate) fn clauses_for(&self, subject: &Term) -> impl ExactSizeIterator<Item = &Clause> {
        let others = self.by_form.len() - 1;
        let indices = match subject {
            Term::Hole | Term::Ungraded | Term::Unknown(_) => &self.all,
            _ => &self.by_form[subject.form().map_or(others, |form| form.index().min(others))],
        };
        indices.iter().map(|&index| &self.clauses[index])
    }

    /// Whether `goal` has a type, and is solved by way of the goal with none.
    pub(crate) fn infers_first(&self, goal: &[Term]) -> bool {
        self.coerced.is_some_and(|at| !matches!(goal[at], Term::Hole)) && !self.has_subsumption()
    }

    /// The reduction up to which it holds of the argument at `position`, if there is one.
    pub(crate) fn modulo_at(&self, position: usize) -> Option<RelationId> {
        self.modulo
            .filter(|_| self.coerced == Some(position) || (self.normalises.is_some() && self.keys.contains(&position)))
    }

    pub(crate) fn subsumptions(&self) -> impl Iterator<Item = &Clause> {
        self.coercions.iter().filter(|clause| matches!(clause.role, Role::Subsumption { .. }))
    }

    pub(crate) fn only_subsumes(&self) -> bool {
        self.conversion.is_none() && self.has_subsumption()
    }

    pub(crate) fn has_subsumption(&self) -> bool {
        self.coercions.last().is_some_and(|clause| matches!(clause.role, Role::Subsumption { .. }))
    }
}
