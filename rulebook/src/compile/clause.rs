//! A rule as the solver runs it: patterns over numbered slots, and steps that each say when they can run.

use gainsay_engine::{RuleId, Span};
use smallvec::SmallVec;

use super::roles::Role;
use crate::model::{Form, NotationId, RelationId, SortId};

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

/// The bound variables of a rule whose names matter.
#[derive(Clone, Copy, Default)]
pub(crate) struct TellingNames {
    /// Those that the rule also uses as a free variable, so that they may have to be any variable of the goal.
    pub(crate) used: Slots,
    /// Those that would capture or let out a variable of the goal, if they had its name. A context declares a variable
    /// only once, so that has to be one that no context declares.
    pub(crate) capturing: Slots,
}

pub(crate) fn has(slots: Slots, slot: usize) -> bool {
    slots >> slot & 1 == 1
}

/// The set with these `members`.
pub(crate) fn set_of(members: impl IntoIterator<Item = usize>) -> Slots {
    members.into_iter().fold(0, |slots, slot| slots | 1 << slot)
}

/// The slots that must be known to build all the `arguments`.
pub(crate) fn needs<'a>(arguments: impl IntoIterator<Item = &'a Argument>) -> Slots {
    arguments.into_iter().fold(0, |slots, argument| slots | argument.needs)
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
            Self::Node(_, children) => {
                children.iter().fold(0, |all, it| all | it.pattern.slots() | set_of(it.binders.iter().copied()))
            }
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
        let best = self.ready_with.iter().find(|(_, needs)| needs & !known == 0);
        best.map_or(Readiness::Unready, |&(readiness, _)| readiness)
    }

    /// Whether it is a call, and its result is among `slots`.
    pub(crate) fn gives(&self, slots: Slots) -> bool {
        self.premise.is_none() && self.arguments.last().is_some_and(|result| result.needs & slots != 0)
    }
}

impl Clause {
    /// The places of the steps that are not `done`.
    pub(crate) fn pending(&self, done: u64) -> impl Iterator<Item = usize> + use<> {
        members(!done & ((1 << self.steps.len()) - 1))
    }

    /// The slots that pass a `test`.
    pub(crate) fn slots_where(&self, test: impl Fn(&Slot) -> bool) -> Slots {
        set_of((0..self.slots.len()).filter(|&slot| test(&self.slots[slot])))
    }

    /// Whether `pattern` matches every term.
    pub(crate) fn is_open(&self, pattern: &Pattern) -> bool {
        pattern.as_slot().is_some_and(|slot| has(self.unconfined, slot))
    }

    /// The best step to take next, of those that are not `done`.
    #[inline]
    pub(crate) fn next_step(&self, known: Slots, done: u64) -> Option<(usize, Readiness)> {
        let mut best: Option<(usize, Readiness)> = None;
        for index in self.pending(done) {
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
        let Some(slot) = self.head[position].pattern.as_slot().filter(|&slot| has(self.unconfined, slot)) else {
            return false;
        };
        let is_only_there = |arguments: &[Argument]| {
            let mut uses = arguments.iter().enumerate().filter(|(_, argument)| has(argument.needs, slot));
            uses.all(|(at, argument)| at == position && argument.pattern.as_slot().is_some())
        };
        let mut uses = self.steps.iter().filter(|step| has(step.slots, slot));
        self.role == Role::Ordinary
            && self.slots[slot].scope == 0
            && is_only_there(&self.head)
            && uses.all(|step| step.relation == self.relation && !step.is_negated && is_only_there(&step.arguments))
    }

    pub(crate) fn title(&self) -> &str {
        self.name.as_deref().unwrap_or("a rule")
    }
}
