//! Functions by clauses.

use gainsay_calculi::cic::matching::check::Uncovered;
use gainsay_calculi::cic::matching::features::Feature;
use gainsay_calculi::cic::matching::signature::Meaning;
use gainsay_calculi::cic::matching::syntax::{Block, Clause, Function, Global, Pattern, Term, map_slots, slots};
use gainsay_kit::generate::Generate;
use gainsay_kit::{Index, Level, Name};

use super::features::NearMiss;
use super::scope::{Callee, Generator, Group, Size};

const MOST_CLAUSES: usize = 8;

/// A function whose clauses are being built.
struct Head<'h> {
    ty: &'h Term,
    /// The place of the argument that it recurses on, if any.
    structural: Option<usize>,
    group: &'h Group,
}

impl Generator<'_> {
    /// A function of type `ty`, perhaps with a mutual one.
    pub(super) fn functions_by_clauses(&mut self, ty: Term, size: i32) -> Option<Block> {
        let normal = self.kernel.normal_form(&ty).ok()?;
        let places = self.structural_places(&normal);
        let (place, block) = self.choices.pick(&places).cloned().unzip();
        let group = Group { first: 0, block: block.unwrap_or_default() };
        let mut heads = vec![(ty, place)];
        if place.is_some() && self.uses(Feature::Mutual) {
            heads.push(match self.ignores(NearMiss::Termination) && self.choices.chance(1, 2) {
                true => (self.function_type()?, Some(0)),
                false => self.partner(&normal, place, &group.block)?,
            });
        }
        let mut block = Block::default();
        for (ty, argument) in &heads {
            let name = self.names.fresh("f");
            self.kernel.signature.insert(&name, ty, Meaning::Pending);
            if argument.is_some() {
                let (head, ty) = (name.term(), self.kernel.normal_form(ty).ok()?);
                self.recursion.callees.push(Callee { head, ty, depth: 0, argument: *argument, group: group.clone() });
            }
            block.functions.push(Function { name, ty: ty.clone(), clauses: Vec::new() });
        }
        for (function, (ty, structural)) in block.functions.iter_mut().zip(&heads) {
            let head = Head { ty, structural: *structural, group: &group };
            function.clauses = self.scoped("clauses", |this| this.clauses(&head, size / heads.len() as i32))?;
        }
        Some(block)
    }

    /// The clauses of `function`, which is declared with the datatypes `block`, and recurses on its first argument.
    pub(super) fn clauses_in_block(&mut self, function: &Function, block: Vec<Global>) -> Option<Vec<Clause>> {
        self.scoped("clauses", |this| {
            let (group, ty) = (Group { first: 0, block }, function.ty.clone());
            let head = function.name.term();
            this.recursion.callees.push(Callee { head, ty, depth: 0, argument: Some(0), group: group.clone() });
            this.clauses(&Head { ty: &function.ty, structural: Some(0), group: &group }, 6)
        })
    }

    /// A first clause, perhaps some that overlap, and then one for each case that is missing.
    fn clauses(&mut self, head: &Head<'_>, size: i32) -> Option<Vec<Clause>> {
        let most = head.ty.arrows().0.len();
        let least = head.structural.map_or(0, |place| place + 1).min(most);
        let width = if self.choices.chance(1, 5) { least } else { most };
        let mut clauses = Vec::new();
        loop {
            let own =
                if self.uses(Feature::ShortClause) { least + self.choices.below(most - least + 1) } else { width };
            let blank = vec![Pattern::Variable(Name::Hint("x")); own];
            let clause = self.span("clause", |this| {
                let row = this.next_row(head, &clauses, blank)?;
                Some(row.map(|row| this.scoped("body", |this| this.clause(head, row, size))))
            })?;
            match clause {
                Some(clause) if clauses.len() <= MOST_CLAUSES => clauses.push(clause?),
                Some(_) => return None,
                None => break,
            }
        }
        // The order matters only where clauses overlap, and there either may be the one that is reached.
        let rotation = self.choices.below(clauses.len());
        clauses.rotate_left(rotation);
        for place in (1..clauses.len()).rev() {
            if !self.features.has(Feature::Unreachable) && self.kernel.is_unreachable(head.ty, &clauses, place).ok()? {
                clauses.remove(place);
            }
        }
        match self.kernel.uncovered(head.ty, &clauses).ok()? {
            Some(Uncovered::Missing(_)) if self.ignores(NearMiss::Coverage) => Some(clauses),
            uncovered => uncovered.is_none().then_some(clauses),
        }
    }

    /// The patterns that follow `clauses`, no fewer than are `blank`. The inner `None` says that none follow.
    fn next_row(&mut self, head: &Head<'_>, clauses: &[Clause], blank: Vec<Pattern>) -> Option<Option<Vec<Pattern>>> {
        let is_free = clauses.is_empty() || (clauses.len() < 4 && self.uses(Feature::Overlap));
        Some(match self.kernel.uncovered(head.ty, clauses).ok()? {
            _ if is_free => self.refined(head, blank, clauses.is_empty()),
            Some(Uncovered::Missing(_)) if self.ignores(NearMiss::Coverage) && self.choices.chance(1, 32) => None,
            Some(Uncovered::Missing(_)) if clauses.len() >= MOST_CLAUSES => Some(blank),
            Some(Uncovered::Missing(case)) => Some([&case[..], blank.get(case.len()..).unwrap_or_default()].concat()),
            Some(Uncovered::Undecided) => return None,
            None => None,
        })
    }

    /// `row`, with a few of its variables replaced by constructors.
    fn refined(&mut self, head: &Head<'_>, mut row: Vec<Pattern>, is_first: bool) -> Option<Vec<Pattern>> {
        let target = self.kernel.sort_of(head.ty).ok()?;
        for round in 0..4 {
            let is_due = is_first && round == 0;
            if !self.choices.chance(if is_due { 9 } else { 5 }, 10) || self.kernel.bind_row(head.ty, &row).is_err() {
                break;
            }
            let any = self.choices.below(self.kernel.depth() as usize);
            let slot = Level(head.structural.filter(|_| is_due).unwrap_or(any) as u32);
            let Some(index) = slot.index(self.kernel.depth()) else { break };
            let may_split = self.instance_of(index).is_some_and(|it| self.may_eliminate(&it, target));
            if may_split && self.value_at(slot).is_none() {
                let mut rows = self.kernel.refinements(&row, slot.0).ok().unwrap_or_default();
                rows.retain(|row| self.kernel.bind_row(head.ty, row).is_ok());
                row = self.choices.pick(&rows).cloned().unwrap_or(row);
            }
        }
        Some(row)
    }

    fn clause(&mut self, head: &Head<'_>, patterns: Vec<Pattern>, size: i32) -> Option<Clause> {
        self.kernel.leave_to(0);
        let row = self.kernel.bind_row(head.ty, &patterns).ok()?;
        let is_catchall = self.uses(Feature::Catchall);
        if let Some(slot) = self.absurd_slot(head, &patterns) {
            let patterns =
                map_slots(&patterns, &mut |place, leaf| if place == slot { Pattern::Absurd } else { leaf.clone() });
            return Some(Clause { patterns, body: None, is_catchall });
        }
        if let Some(place) = head.structural.filter(|place| *place < patterns.len()) {
            let first = slots(&patterns[..place]).len() as u32;
            let is_part = matches!(patterns[place], Pattern::Constructor(..));
            let levels = (first..).take(slots(&patterns[place..=place]).len()).map(Level);
            self.recursion.sizes.extend(levels.map(|level| Size { level, group: head.group.clone(), is_part }));
        }
        let size = self.choices.below(size.max(1) as usize / 2 + 1) as i32;
        let repeated = self.repeated_call(&row.arguments, &row.result, size);
        let body = repeated.or_else(|| self.term(&row.result, size))?;
        let patterns = map_slots(&patterns, &mut |slot, leaf| {
            let level = Level(slot as u32);
            let is_unused = level.index(self.kernel.depth()).is_some_and(|Index(index)| !body.mentions(index));
            let forced = self.value_at(level).filter(|_| is_unused && self.uses(Feature::Dot));
            forced.and_then(|value| self.kernel.normal_form(&value).ok()).map_or_else(|| leaf.clone(), Pattern::Dot)
        });
        Some(Clause { patterns, body: Some(body), is_catchall })
    }

    /// In a near miss, a body that may use what the patterns stand for, whole or in part, as it uses variables.
    fn repeated_call(&mut self, arguments: &[Term], goal: &Term, size: i32) -> Option<Term> {
        if !self.ignores(NearMiss::Termination) || !self.choices.chance(1, 2) {
            return None;
        }
        let mut parts = Vec::new();
        for argument in arguments {
            argument.for_each_subterm(&mut |depth, part| {
                let is_built = depth == 0 && self.kernel.signature.constructed(part).is_some();
                parts.extend(is_built.then(|| part.clone()));
            });
        }
        let depth = self.kernel.depth();
        for (count, part) in (0..).zip(&parts) {
            let part = part.shift(count);
            let ty = self.kernel.type_of(&part).ok()?;
            self.kernel.bind(&Name::Hint("x"), &ty, Some(&part));
        }
        let body = self.term(&goal.shift(parts.len() as u32), size);
        self.kernel.leave_to(depth);
        Some(body?.substitute(&parts))
    }

    /// A slot that no constructor fits, or in a near miss one of which that cannot be told, or seldom any.
    fn absurd_slot(&mut self, head: &Head<'_>, patterns: &[Pattern]) -> Option<usize> {
        let count = self.kernel.depth();
        (0..count as usize).find(|slot| {
            let level = Level(*slot as u32);
            let instance = level.index(count).and_then(|index| self.instance_of(index));
            let may_be_empty = instance.is_some_and(|it| it.data.constructors.is_empty() || !it.indices.is_empty());
            if !may_be_empty || !self.features.has(Feature::Absurd) || self.value_at(level).is_some() {
                return false;
            }
            match self.kernel.is_inhabited(head.ty, patterns, *slot as u32).ok() {
                Some(false) => true,
                Some(true) => self.ignores(NearMiss::Coverage) && self.choices.chance(1, 16),
                None => self.ignores(NearMiss::Coverage),
            }
        })
    }
}
