//! A relay is a fixpoint that counts down, and meanwhile passes values from one of its arguments to another. When the
//! count ends, one of them holds the part that was taken out. This one carries the `n` of `f n`, past the decoy `d`:
//!
//! ```text
//! (fix g { λv k. match k { z ⇒ f v; s k ⇒ g n k } }) d (s z)
//! ```
//!
//! One that has no argument but its counter carries nothing, and comes to the whole term when the count ends.

use gainsay_calculi::cic::matching::check::Instance;
use gainsay_calculi::cic::matching::features::Feature;
use gainsay_calculi::cic::matching::syntax::{Expr, Fix, Recursive, Term, arrow};
use gainsay_kit::generate::{Generate, choose};
use gainsay_kit::{Level, Name};

use super::{CARRIED, DECOY, Gap};
use crate::cic::matching::scope::{Generator, body_position};

/// How many plans are drawn in search of one that delivers the part.
const PLANS: usize = 8;

/// What is passed in a slot, which is an argument other than the counter.
#[derive(Clone, Copy, PartialEq)]
enum Source {
    Part,
    Decoy,
    /// What the caller has in this slot.
    Slot(usize),
}

struct Call {
    callee: usize,
    slots: Vec<Source>,
}

struct Plan {
    /// The call from outside.
    start: Call,
    /// For each of the mutual functions, the call that it makes while the count goes on.
    steps: Vec<Call>,
    count: usize,
    /// The place of the counter among the arguments.
    counter: usize,
}

impl Plan {
    /// The function in which the count ends, and those of its slots that then hold the part.
    fn delivery(&self) -> (usize, Vec<usize>) {
        let mut function = self.start.callee;
        let mut slots = self.start.slots.clone();
        for _ in 0..self.count {
            let call = &self.steps[function];
            let passed = |source: &Source| if let Source::Slot(own) = source { slots[*own] } else { *source };
            slots = call.slots.iter().map(passed).collect();
            function = call.callee;
        }
        (function, (0..slots.len()).filter(|slot| slots[*slot] == Source::Part).collect())
    }
}

/// A datatype to count in. Its first constructor is the end.
#[derive(Clone)]
struct Counter {
    ty: Term,
    instance: Instance,
    /// The numbers of a constructor, and of a field of it that has the rest of the count.
    constructor: usize,
    field: usize,
}

struct Relay<'g> {
    gap: &'g Gap,
    plan: Plan,
    counter: Counter,
    /// The function in which the count ends, and the slot that it then reads, if there are slots.
    exit: (usize, Option<usize>),
}

impl Generator<'_> {
    pub(super) fn by_relay(&mut self, gap: &Gap) -> Option<Term> {
        let counter = self.counter()?;
        let functions = 1 + usize::from(self.uses(Feature::Mutual));
        let slots = choose(self.choices, [(0, 1), (1, 3), (2, 1)]);
        let (plan, exit) = (0..PLANS).find_map(|_| {
            let plan = self.plan(functions, slots)?;
            let (function, holders) = plan.delivery();
            let slot = if slots == 0 { None } else { Some(*self.choices.pick(&holders)?) };
            Some((plan, (function, slot)))
        })?;
        let relay = Relay { gap, plan, counter, exit };

        let mut domains = vec![gap.part_type.clone(); slots];
        domains.insert(relay.plan.counter, relay.counter.ty.clone());
        let ty = domains.into_iter().rev().fold(gap.whole_type.clone(), |result, domain| arrow(domain, &result));
        let member =
            |body| Recursive { name: Name::Hint("g"), argument: Some(relay.plan.counter), ty: ty.clone(), body };
        let outline = Fix { functions: vec![member(Term::variable(0)); functions], chosen: relay.plan.start.callee };
        let mut fixpoint = Term::from(Expr::Fix(Box::new(outline)));
        for function in 0..functions {
            fixpoint =
                self.inside(&fixpoint, body_position(function), &mut |this, _| this.leg(&relay, function, Vec::new()))?;
        }

        let Counter { instance, constructor, field, .. } = &relay.counter;
        let mut count = self.constructed(instance, 0, None)?;
        for _ in 0..relay.plan.count {
            count = self.constructed(instance, *constructor, Some((*field, &count)))?;
        }
        Some(fixpoint.applied(self.arguments(&relay, &relay.plan.start, &[], count)?))
    }

    fn counter(&mut self) -> Option<Counter> {
        let mut counters = Vec::new();
        for ty in self.simple.clone() {
            let Some(instance) = self.kernel.instance(&ty).ok().filter(|it| !it.data.is_coinductive) else { continue };
            for (constructor, name) in instance.data.constructors.iter().enumerate() {
                for field in self.fields_of_type(&instance, name, &ty) {
                    counters.push(Counter { ty: ty.clone(), instance: instance.clone(), constructor, field });
                }
            }
        }
        self.choices.pick(&counters).cloned()
    }

    fn plan(&mut self, functions: usize, slots: usize) -> Option<Plan> {
        let start = self.draw_call(functions, slots, false)?;
        let steps = (0..functions).map(|_| self.draw_call(functions, slots, true)).collect::<Option<_>>()?;
        let count = choose(self.choices, [(0, 1), (1, 3), (2, 2)]);
        Some(Plan { start, steps, count, counter: self.choices.below(slots + 1) })
    }

    fn draw_call(&mut self, functions: usize, slots: usize, is_inner: bool) -> Option<Call> {
        let mut sources = vec![(Source::Part, 2), (Source::Decoy, if is_inner { 1 } else { 4 })];
        sources.extend((0..slots).filter(|_| is_inner).map(|slot| (Source::Slot(slot), 2)));
        let slots = (0..slots).map(|_| self.one_of(&sources)).collect::<Option<_>>()?;
        Some(Call { callee: self.choices.below(functions), slots })
    }

    /// The rest of the body of `function`, whose arguments so far are at the levels `bound`.
    fn leg(&mut self, relay: &Relay<'_>, function: usize, mut bound: Vec<Level>) -> Option<Term> {
        let slot_type = self.moved(relay.gap, &relay.gap.part_type);
        if bound.len() > relay.plan.start.slots.len() {
            let counter = bound.remove(relay.plan.counter);
            return self.count_down(relay, function, counter, &bound);
        }
        if self.uses(Feature::Let) && self.choices.chance(1, 2) {
            let value = self.decoy(&slot_type)?;
            self.kernel.bind(&DECOY, &slot_type, Some(&value));
            return Some(Expr::Let(DECOY, slot_type, value, self.leg(relay, function, bound)?).into());
        }
        let is_counter = bound.len() == relay.plan.counter;
        let (name, domain) =
            if is_counter { (Name::Hint("k"), relay.counter.ty.clone()) } else { (CARRIED, slot_type) };
        bound.push(self.next_level());
        self.kernel.bind(&name, &domain, None);
        Some(Expr::Lambda(name, domain, self.leg(relay, function, bound)?).into())
    }

    /// The match on the counter. It and the `slots` are given by their levels.
    fn count_down(&mut self, relay: &Relay<'_>, function: usize, counter: Level, slots: &[Level]) -> Option<Term> {
        let Relay { gap, plan, exit, .. } = relay;
        let ty = self.moved(gap, &gap.whole_type);
        let matching = self.cases(self.variable(counter), &ty, &mut |this, branch, first| {
            if branch == relay.counter.constructor {
                let rest = this.variable(*this.fields_from(first).get(relay.counter.field)?);
                let call = &plan.steps[function];
                let callee = this.variable(gap.bound(call.callee));
                Some(callee.applied(this.arguments(relay, call, slots, rest)?))
            } else if branch == 0 && function == exit.0 {
                Some(exit.1.map_or_else(|| this.moved(gap, &gap.whole), |slot| this.filled(gap, slots[slot])))
            } else {
                this.decoy(&this.moved(gap, &gap.whole_type))
            }
        })?;
        Some(Expr::Match(Box::new(matching)).into())
    }

    /// The arguments of `call`, for a caller whose slots are at the levels `slots`.
    fn arguments(&mut self, relay: &Relay<'_>, call: &Call, slots: &[Level], count: Term) -> Option<Vec<Term>> {
        let gap = relay.gap;
        let mut arguments = Vec::new();
        for source in &call.slots {
            arguments.push(match source {
                Source::Part => self.moved(gap, &gap.part),
                Source::Decoy => self.decoy(&self.moved(gap, &gap.part_type))?,
                Source::Slot(slot) => self.variable(slots[*slot]),
            });
        }
        arguments.insert(relay.plan.counter, count);
        Some(arguments)
    }
}
