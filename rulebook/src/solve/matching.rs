//! Matches terms against the patterns of a clause, and builds terms from them.

use smallvec::SmallVec;

use super::{Mode, Solver};
use crate::compile::{Argument, Child, Clause, Pattern, SlotClass, Slots, has, members};
use crate::model::{Atom, RelationId, SortId, Term, Terms, first_free};

/// One application of a clause. It is copied at each choice, so going back to a choice forgets what came after.
#[derive(Clone, Copy)]
pub(crate) struct Frame<'a> {
    pub(crate) clause: &'a Clause,
    /// Where its slots start among the solver's.
    pub(crate) base: usize,
    pub(crate) known: Slots,
    /// The steps that have been taken.
    pub(crate) done: u64,
    /// No atom from this number on occurs in the goal or in a slot.
    pub(crate) next_atom: u32,
    /// The reduction up to which a term is compared with a slot that is known already, if there is one.
    pub(crate) modulo: Option<RelationId>,
    /// In a careful search: the [loose](super::assumptions) slots, and the reduction up to which they are known.
    pub(super) loose: Slots,
    pub(super) loose_by: Option<RelationId>,
}

/// What to put for a slot that is not known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Missing {
    /// A new unknown, which the slot then has.
    Unknown,
    /// What the generator wishes for it: a hole, or a term with holes.
    Wish,
}

impl Frame<'_> {
    pub(crate) fn knows(&self, slots: Slots) -> bool {
        slots & !self.known == 0
    }
}

impl<'a> Solver<'a> {
    /// Makes room for the slots of `clause`. The caller frees it, by cutting the slots back to the frame's base.
    #[inline]
    pub(crate) fn enter(&mut self, clause: &'a Clause, goal: &[Term]) -> Frame<'a> {
        let base = self.slots.len();
        self.slots.resize(base + clause.slots.len(), Term::Hole);
        let next_atom = first_free(goal);
        if clause.binders != 0 && goal.iter().any(Term::has_unknown) {
            for binder in members(clause.binders) {
                for term in goal {
                    self.keep_out(term, Atom { sort: clause.slots[binder].sort, number: next_atom });
                }
            }
        }
        Frame { clause, base, known: 0, done: 0, next_atom, modulo: None, loose: 0, loose_by: None }
    }

    #[inline]
    pub(crate) fn assign(&mut self, frame: &mut Frame<'a>, slot: usize, term: Term) {
        frame.known |= 1 << slot;
        frame.next_atom = frame.next_atom.max(term.atoms_end());
        self.slots[frame.base + slot] = term;
    }

    /// The atom in the slot of a variable. If it has none yet, it gets a fresh one.
    pub(crate) fn atom(&mut self, frame: &mut Frame<'a>, slot: usize) -> Option<Atom> {
        if !frame.knows(1 << slot) {
            self.assign(frame, slot, Term::Atom(Atom { sort: frame.clause.slots[slot].sort, number: frame.next_atom }));
        }
        let atom = self.store.walk(&self.slots[frame.base + slot]).as_atom();
        if atom.is_none() {
            self.doubt("a variable is not known");
        }
        atom
    }

    /// Whether each of `terms` [matches](Self::matches) its argument.
    #[inline]
    pub(crate) fn matches_all(&mut self, frame: &mut Frame<'a>, arguments: &[Argument], terms: &[Term]) -> bool {
        arguments.iter().zip(terms).all(|(argument, term)| self.matches(frame, &argument.pattern, term))
    }

    /// If it fails, the caller has to undo what was bound on the way.
    pub(crate) fn matches(&mut self, frame: &mut Frame<'a>, pattern: &Pattern, term: &Term) -> bool {
        match (pattern, term) {
            (_, Term::Hole) => true,
            (Pattern::Slot(slot), _) => self.matches_slot(frame, *slot, term),
            (Pattern::Node(form, children), Term::Node(node)) => {
                form.id == node.form.id
                    && children.iter().zip(&node.children).all(|(child, term)| self.matches_child(frame, child, term))
            }
            (Pattern::Constant(own), Term::Constant(form)) => own == form,
            (Pattern::Integer(own), Term::Integer(integer)) => own == integer,
            (_, Term::Ungraded) => true,
            (_, Term::Unknown(_)) => match self.store.walk(term) {
                Term::Unknown(unknown) => {
                    let built = self.build(frame, pattern, Missing::Unknown);
                    self.bind(unknown, &built)
                }
                solved => self.matches(frame, pattern, &solved),
            },
            _ => false,
        }
    }

    #[inline]
    fn matches_slot(&mut self, frame: &mut Frame<'a>, slot: usize, term: &Term) -> bool {
        if frame.knows(1 << slot) {
            let known = self.slots[frame.base + slot].clone();
            return self.agree(&known, term, frame.modulo);
        }
        if !has(frame.clause.unconfined, slot) {
            let own = &frame.clause.slots[slot];
            let term = self.store.resolve(term);
            if let (Term::Unknown(unknown), true) = (&term, own.class != SlotClass::Any)
                && self.store.sort_of(*unknown) != own.sort
            {
                let narrower = self.store.unknown(own.sort);
                self.assign(frame, slot, narrower.clone());
                return self.bind(*unknown, &narrower);
            }
            if !self.variant.may_match(frame.clause, &Pattern::Slot(slot), &term) {
                return false;
            }
        }
        if term.has_hole() {
            self.slots[frame.base + slot] = term.clone();
        } else {
            self.assign(frame, slot, term.clone());
        }
        true
    }

    /// Makes two terms equal, or convertible by the reduction `modulo`.
    pub(crate) fn agree(&mut self, one: &Term, other: &Term, modulo: Option<RelationId>) -> bool {
        match modulo {
            Some(by) => self.convertible(by, one, other),
            None => self.unify(one, other),
        }
    }

    #[inline]
    fn matches_child(&mut self, frame: &mut Frame<'a>, child: &Child, term: &Term) -> bool {
        if child.binders.is_empty() {
            return self.matches(frame, &child.pattern, term);
        }
        frame.next_atom = frame.next_atom.max(term.atoms_end());
        let Some(atoms) = self.atoms(frame, child) else { return false };
        // A rule can use one variable for two binders. That is no instance of it if the variable is free in the body.
        if atoms.iter().any(|&atom| term.mentions(atom)) {
            self.doubt("a bound variable has to be renamed");
            return false;
        }
        self.matches(frame, &child.pattern, &term.open(&atoms))
    }

    fn atoms(&mut self, frame: &mut Frame<'a>, child: &Child) -> Option<SmallVec<[Atom; 2]>> {
        child.binders.iter().map(|&binder| self.atom(frame, binder)).collect()
    }

    pub(crate) fn build_all(&mut self, frame: &mut Frame<'a>, arguments: &[Argument], missing: Missing) -> Terms {
        arguments.iter().map(|argument| self.build(frame, &argument.pattern, missing)).collect()
    }

    #[inline(always)]
    pub(crate) fn build(&mut self, frame: &mut Frame<'a>, pattern: &Pattern, missing: Missing) -> Term {
        match pattern {
            Pattern::Slot(slot) if frame.knows(1 << slot) => self.store.resolve(&self.slots[frame.base + slot]),
            _ => self.build_new(frame, pattern, missing),
        }
    }

    fn build_new(&mut self, frame: &mut Frame<'a>, pattern: &Pattern, missing: Missing) -> Term {
        match pattern {
            Pattern::Constant(form) => Term::Constant(*form),
            Pattern::Integer(integer) => Term::Integer(*integer),
            Pattern::Slot(slot) => {
                self.fill(frame, *slot, missing);
                self.store.resolve(&self.slots[frame.base + slot])
            }
            Pattern::Node(form, children) => {
                let mut terms = Terms::new();
                for child in children {
                    if child.binders.is_empty() {
                        terms.push(self.build(frame, &child.pattern, missing));
                        continue;
                    }
                    let atoms = self.atoms(frame, child).unwrap_or_default();
                    let mut term = self.build(frame, &child.pattern, missing);
                    for &atom in &atoms {
                        term = self.independent_of(&term, atom);
                    }
                    terms.push(term.close(&atoms));
                }
                Term::node(*form, terms)
            }
        }
    }

    fn fill(&mut self, frame: &mut Frame<'a>, slot: usize, missing: Missing) {
        let own = &frame.clause.slots[slot];
        if has(frame.clause.binders, slot) || (own.class == SlotClass::Variable && missing == Missing::Unknown) {
            self.atom(frame, slot);
        } else if missing == Missing::Unknown {
            let unknown = self.fresh_unknown(own.sort);
            self.assign(frame, slot, unknown);
        }
    }

    pub(crate) fn fresh_unknown(&mut self, sort: SortId) -> Term {
        if self.mode == Mode::Generating && self.variant.is_grade[sort.index()] {
            Term::Ungraded
        } else {
            self.store.unknown(sort)
        }
    }
}
