//! A rule as the solver runs it: patterns over numbered slots, and steps that each say when they can run.

use gainsay_engine::{RuleId, Span};
use smallvec::SmallVec;

use super::names::TellingNames;
use super::roles::Role;
use crate::model::grammar::{NotationId, RelationId, SortId};
use crate::model::term::Form;

/// A set of slots, a bit for each.
pub(crate) type Slots = u64;

/// A pattern has no function call and no substitution. Each of those is a step, with a slot for its result.
#[derive(Clone, Debug)]
pub(crate) enum Pattern {
    Slot(usize),
    Constant(NotationId),
    Integer(i64),
    Node(Form, Vec<Child>),
}

#[derive(Clone, Debug)]
pub(crate) struct Child {
    /// The slots of the variables that are bound in it, the outermost first.
    pub(crate) binders: SmallVec<[usize; 2]>,
    pub(crate) pattern: Pattern,
}

/// An argument of a conclusion or of a step.
#[derive(Clone)]
pub(crate) struct Argument {
    pub(crate) pattern: Pattern,
    /// The slots that must be known to build it. A bound variable is never among them, since any fresh one will do.
    pub(crate) needs: Slots,
}

/// A metavariable, or the result of a call.
pub(crate) struct Slot {
    pub(crate) name: String,
    pub(crate) sort: SortId,
    /// Whether it can hold only a variable, or only an integer.
    pub(crate) class: SlotClass,
    /// The subset to which it is confined.
    pub(crate) subset: Option<RelationId>,
    /// The bound variables in whose scope it stands somewhere in the rule.
    pub(crate) scope: Slots,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SlotClass {
    Any,
    Variable,
    Integer,
}

/// How good a moment it is to run a step. The solver takes the first step with the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Readiness {
    /// All that it needs is known.
    Ready,
    /// It can run, though something that it should agree with is still to be computed.
    Early,
    /// A function can be run backwards, or a context can be searched.
    Backwards,
    /// Enough is known to pick a rule. The rest is left to unification.
    Partly,
    /// It has to guess.
    Unready,
}

/// Which rules may derive a premise.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Allowed {
    All,
    /// Not one that keeps the subject, which is what the rule of this premise does.
    Directed,
    /// Only an axiom that takes one step up an order. This is the first premise of transitivity.
    OneStep,
}

pub(crate) struct Step {
    pub(crate) relation: RelationId,
    pub(crate) arguments: Vec<Argument>,
    /// The slots of its arguments, and those that its inputs need.
    pub(crate) slots: Slots,
    pub(crate) inputs: Slots,
    pub(crate) is_negated: bool,
    pub(crate) allowed: Allowed,
    /// Each readiness that it can have, the best first, with the slots that must be known for that.
    pub(crate) ready_with: SmallVec<[(Readiness, Slots); 3]>,
    /// Its place among the rule's premises, if it is one of those.
    pub(crate) premise: Option<usize>,
    pub(crate) span: Span,
}

pub(crate) struct Clause {
    pub(crate) name: Option<String>,
    pub(crate) id: Option<RuleId>,
    pub(crate) relation: RelationId,
    pub(crate) role: Role,
    pub(crate) slots: Vec<Slot>,
    /// The slots of bound variables, and those of the results of calls.
    pub(crate) binders: Slots,
    pub(crate) results: Slots,
    /// The slots that can hold any member of their sort.
    pub(crate) unconfined: Slots,
    pub(crate) head: Vec<Argument>,
    pub(crate) steps: Vec<Step>,
    /// Whether an output has a part that neither the inputs nor the premises give, as the domain of an unannotated λ.
    pub(crate) hides_annotation: bool,
    /// Whether no premise is a judgment about a part of its subject, so that a derivation can end with it.
    pub(crate) is_leaf: bool,
    /// Whether its outputs are much the same for every subject, as the sort of a type is.
    pub(crate) has_fixed_output: bool,
    pub(crate) telling_names: TellingNames,
}

/// The numbers of the slots in a set.
pub(crate) fn members(mut slots: Slots) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (slots != 0).then(|| slots.trailing_zeros() as usize)?;
        slots &= slots - 1;
        Some(first)
    })
}

impl Pattern {
    pub(crate) fn slots(&self) -> Slots {
        match self {
            Self::Slot(slot) => 1 << slot,
            Self::Constant(_) | Self::Integer(_) => 0,
            Self::Node(_, children) => children.iter().fold(0, |slots, child| {
                child.binders.iter().fold(slots | child.pattern.slots(), |slots, binder| slots | 1 << binder)
            }),
        }
    }

    pub(crate) fn as_slot(&self) -> Option<usize> {
        if let Self::Slot(slot) = self { Some(*slot) } else { None }
    }

    pub(crate) fn form(&self) -> Option<NotationId> {
        match self {
            Self::Constant(form) => Some(*form),
            Self::Node(form, _) => Some(form.id),
            Self::Slot(_) | Self::Integer(_) => None,
        }
    }
}

impl Step {
    pub(crate) fn readiness(&self, known: Slots) -> Readiness {
        self.ready_with
            .iter()
            .find(|(_, needs)| needs & !known == 0)
            .map_or(Readiness::Unready, |&(readiness, _)| readiness)
    }
}

impl Clause {
    /// The best step to take next, of those that are not `done`.
    #[inline]
    pub(crate) fn next_step(&self, known: Slots, done: u64) -> Option<(usize, Readiness)> {
        let mut best: Option<(usize, Readiness)> = None;
        for index in members(!done & ((1 << self.steps.len()) - 1)) {
            let readiness = self.steps[index].readiness(known);
            if readiness == Readiness::Ready {
                return Some((index, readiness));
            }
            if best.is_none_or(|(_, known)| readiness < known) {
                best = Some((index, readiness));
            }
        }
        best
    }

    /// `slots`, with the operands of each call whose result is among them.
    pub(crate) fn with_operands(&self, mut slots: Slots) -> Slots {
        for call in self.steps.iter().rev().filter(|step| step.premise.is_none()) {
            if call.slots & !call.inputs & self.results & slots != 0 {
                slots |= call.inputs;
            }
        }
        slots
    }

    /// Whether its type, at `position`, is just that of some of its premises, as with a conditional.
    pub(crate) fn hands_down(&self, position: usize) -> bool {
        let Some(slot) = self.head[position].pattern.as_slot().filter(|slot| self.unconfined >> slot & 1 == 1) else {
            return false;
        };
        let is_only_there = |arguments: &[Argument]| {
            arguments.iter().enumerate().all(|(at, it)| {
                it.needs >> slot & 1 == 0 || (at == position && it.needs == 1 << slot && it.pattern.as_slot().is_some())
            })
        };
        let mut uses = self.steps.iter().filter(|step| step.slots >> slot & 1 == 1);
        self.role == Role::Ordinary
            && self.slots[slot].scope == 0
            && is_only_there(&self.head)
            && uses.all(|step| step.relation == self.relation && !step.is_negated && is_only_there(&step.arguments))
    }

    pub(crate) fn title(&self) -> &str {
        self.name.as_deref().unwrap_or("a rule")
    }
}
