//! Unknowns, and unification.

use gainsay_kit::deep;

use super::{Solver, Terms};
use crate::model::{Atom, SortId, SortKind, Term};

const GUESSED_INDEPENDENT: &str = "an unknown type was taken not to mention a variable";

#[derive(Default)]
pub(crate) struct Store {
    cells: Vec<Cell>,
    /// Each cell that has been changed, as it was before.
    trail: Vec<(u32, Cell)>,
}

#[derive(Clone)]
struct Cell {
    /// It is always locally closed.
    value: Option<Term>,
    sort: SortId,
    /// Its value may mention only the atoms below this number. The others were fresh for it.
    ceiling: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Mark {
    cells: usize,
    trail: usize,
}

impl Store {
    pub(super) fn mark(&self) -> Mark {
        Mark { cells: self.cells.len(), trail: self.trail.len() }
    }

    #[inline]
    pub(super) fn undo(&mut self, mark: Mark) {
        while self.trail.len() > mark.trail {
            if let Some((unknown, cell)) = self.trail.pop() {
                self.cells[unknown as usize] = cell;
            }
        }
        self.cells.truncate(mark.cells);
    }

    pub(crate) fn unknown(&mut self, sort: SortId) -> Term {
        self.cells.push(Cell { value: None, sort, ceiling: u32::MAX });
        Term::Unknown(self.cells.len() as u32 - 1)
    }

    /// Each unknown that has been made, with its sort.
    pub(crate) fn unknowns(&self) -> Vec<(Term, SortId)> {
        (0..).map(Term::Unknown).zip(self.cells.iter().map(|cell| cell.sort)).collect()
    }

    pub(crate) fn sort_of(&self, unknown: u32) -> SortId {
        self.cells[unknown as usize].sort
    }

    /// Whether the resolved `term` has an unknown that was made after `mark`.
    pub(super) fn mentions_later(&self, term: &Term, mark: Mark) -> bool {
        term.unknowns().iter().any(|&unknown| unknown as usize >= mark.cells)
    }

    fn change(&mut self, unknown: u32) -> &mut Cell {
        self.trail.push((unknown, self.cells[unknown as usize].clone()));
        &mut self.cells[unknown as usize]
    }

    /// `term` with each solved unknown replaced by its value.
    #[inline]
    pub(crate) fn resolve(&self, term: &Term) -> Term {
        if term.has_unknown() && self.has_solved(term) { self.replace_solved(term) } else { term.clone() }
    }

    pub(crate) fn resolve_all(&self, terms: &[Term]) -> Terms {
        terms.iter().map(|term| self.resolve(term)).collect()
    }

    fn has_solved(&self, term: &Term) -> bool {
        match term {
            Term::Unknown(unknown) => self.cells[*unknown as usize].value.is_some(),
            _ => term.has_unknown() && term.descend(|| term.children().iter().any(|child| self.has_solved(child))),
        }
    }

    fn replace_solved(&self, term: &Term) -> Term {
        match term {
            Term::Unknown(unknown) => match &self.cells[*unknown as usize].value {
                Some(value) => deep(|| self.resolve(value)),
                None => term.clone(),
            },
            _ if term.has_unknown() => term.map(|_, child| self.replace_solved(child)),
            _ => term.clone(),
        }
    }

    /// `term`, or its value if it is a solved unknown.
    #[inline]
    pub(crate) fn walk(&self, term: &Term) -> Term {
        let mut term = term;
        while let Term::Unknown(unknown) = term
            && let Some(value) = &self.cells[*unknown as usize].value
        {
            term = value;
        }
        term.clone()
    }
}

impl Solver<'_> {
    /// Makes the two terms equal, if it can. If it cannot, the caller has to undo what was bound on the way.
    #[inline]
    pub(crate) fn unify(&mut self, one: &Term, other: &Term) -> bool {
        if one.is_ground() && other.is_ground() { one == other } else { self.unify_open(one, other) }
    }

    fn unify_open(&mut self, one: &Term, other: &Term) -> bool {
        match (self.store.walk(one), self.store.walk(other)) {
            (Term::Hole | Term::Ungraded, _) | (_, Term::Hole | Term::Ungraded) => true,
            (one, other) if one == other => true,
            (Term::Unknown(unknown), value) | (value, Term::Unknown(unknown)) => self.bind(unknown, &value),
            (one @ Term::Node(_), other @ Term::Node(_)) if one.form() == other.form() => {
                one.descend(|| one.children().iter().zip(other.children()).all(|(one, other)| self.unify(one, other)))
            }
            _ => false,
        }
    }

    pub(super) fn bind(&mut self, unknown: u32, value: &Term) -> bool {
        // A wish of the generator's says too little to bind anything.
        if value.has_hole() {
            return true;
        }
        let value = self.store.resolve(value);
        let Cell { sort, ceiling, .. } = self.store.cells[unknown as usize];
        let fits = match (self.grammar[sort].kind, &value) {
            (SortKind::Integers, Term::Integer(_)) | (SortKind::Variables, Term::Atom(_)) => true,
            (kind, _) => !kind.is_leaf() || matches!(value, Term::Unknown(_)),
        };
        let inner = value.unknowns();
        if !fits || !value.is_locally_closed() || value.atoms_end() > ceiling || inner.contains(&unknown) {
            return false;
        }
        for other in inner {
            self.lower(other, ceiling);
        }
        self.store.change(unknown).value = Some(value);
        true
    }

    /// Says whether the ceiling was higher.
    fn lower(&mut self, unknown: u32, ceiling: u32) -> bool {
        let is_higher = self.store.cells[unknown as usize].ceiling > ceiling;
        if is_higher {
            self.store.change(unknown).ceiling = ceiling;
        }
        is_higher
    }

    /// Keeps `atom`, and all later ones, out of the unknowns of the resolved `term`. Says whether that loses any.
    pub(super) fn keep_out(&mut self, term: &Term, atom: Atom) -> bool {
        let mut rules_out = false;
        for unknown in term.unknowns() {
            rules_out |=
                self.grammar.can_contain(self.store.sort_of(unknown), atom.sort) && self.lower(unknown, atom.number);
        }
        rules_out
    }

    /// `term` resolved, and fit to have `atom` bound or replaced in it. An unknown cannot follow that operation, so it
    /// is taken not to mention the atom, which is a guess unless the atom was fresh for it.
    pub(super) fn independent_of(&mut self, term: &Term, atom: Atom) -> Term {
        let term = self.store.resolve(term);
        if term.has_unknown() && self.keep_out(&term, atom) {
            self.doubt(GUESSED_INDEPENDENT);
        }
        term
    }

    /// `term`, of `sort`, with a new unknown for each gap.
    pub(crate) fn with_unknowns(&mut self, term: &Term, sort: SortId) -> Term {
        match term.form() {
            _ if term.is_ground() => term.clone(),
            None => self.store.unknown(sort),
            Some(form) => term.map(|index, child| self.with_unknowns(child, self.variant.shape(form).sorts[index])),
        }
    }

    /// `term` with a small member of its sort for each unknown. Nothing constrains those any more, so any will do.
    pub(crate) fn ground(&mut self, term: &Term) -> Term {
        let term = self.store.resolve(term);
        for unknown in term.unknowns() {
            let members = self.small_members(self.store.sort_of(unknown));
            if self.store.cells[unknown as usize].value.is_none() && !members.is_empty() {
                self.store.change(unknown).value = Some(members[self.preferred(unknown, members.len())].clone());
            }
        }
        self.store.resolve(&term)
    }

    /// Which of `count` options to try first for `unknown`.
    pub(super) fn preferred(&self, unknown: u32, count: usize) -> usize {
        (self.preference.wrapping_mul(unknown.wrapping_mul(2_654_435_761) | 1).wrapping_mul(40_503) >> 12) as usize
            % count.max(1)
    }

    /// The constants of a sort. If it has none, it is one free variable, or one form over constants.
    pub(crate) fn small_members(&self, sort: SortId) -> Vec<Term> {
        self.members_within(sort, 3)
    }

    fn members_within(&self, sort: SortId, depth: u32) -> Vec<Term> {
        let own = &self.grammar[sort];
        let shapes = || own.forms.iter().map(|&form| self.variant.shape(form));
        let mut members: Vec<_> = match own.kind {
            SortKind::Integers => (0..6).map(Term::Integer).collect(),
            SortKind::Variables => vec![Term::Atom(Atom { sort, number: 0 })],
            _ => shapes().filter(|shape| shape.sorts.is_empty()).map(|shape| Term::Constant(shape.form.id)).collect(),
        };
        if members.is_empty() && depth > 0 {
            let first = |sort: &SortId| self.members_within(*sort, depth - 1).into_iter().next();
            let built = shapes()
                .filter(|shape| !shape.sorts.contains(&sort))
                .find_map(|shape| Some(Term::node(shape.form, shape.sorts.iter().map(first).collect::<Option<_>>()?)));
            members.extend(built.or_else(|| own.includes.iter().find_map(first)));
        }
        members
    }
}
