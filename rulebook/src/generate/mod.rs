//! Generates derivations by the rules that are under test. It knows no calculus, and takes no hint from a file.
//!
//! A goal is a judgment whose arguments are *wishes*: terms that may have holes. The generator never goes back into a
//! premise that it has made. It may be wrong about a side condition, since each case is checked afterwards.

mod at_hand;
mod filling;
mod grades;
mod moves;
mod planning;
mod rule;
mod scope;
mod syntax;
mod weights;

use gainsay_engine::Choices;
use gainsay_kit::generate::{Generate, choose};

pub(crate) use self::scope::{Generator, Openness};
use crate::compile::{Subject, Variant};
use crate::model::{Atom, Book, RelationId, SortId, Term, Terms, atoms_in, first_free};
use crate::solve::{Mode, Site, Solver};

/// How often a whole case is started again.
const ATTEMPTS: usize = 6;

/// The most entries of a context at the root.
const MAX_ENTRIES: usize = 6;

impl<'a, 'c> Generator<'a, 'c> {
    pub(crate) fn new(book: &'a Book, variant: &'a Variant, choices: &'c mut Choices) -> Self {
        Self {
            grammar: &book.grammar,
            variant,
            solver: Solver::new(book, variant, Mode::Generating),
            choices,
            moves: 0,
            patience: u32::MAX,
            limit: u32::MAX,
            swarm: 0,
            made: Vec::with_capacity(32),
            focus: Vec::new(),
            unmet: Vec::new(),
            is_in_type: false,
            depth: 0,
        }
    }

    /// A case about `subject` that is likely to be accepted, or one that is nearly so. It is empty if none is found.
    pub(crate) fn case_of(&mut self, subject: Subject, openness: Openness, near_miss: bool) -> Terms {
        let Some((typing, position)) = subject.typing else { return [self.raw(subject.sort)].into() };
        let mut case = self.program(typing, openness).unwrap_or_else(Terms::new);
        if near_miss && !case.is_empty() {
            self.choices.note_near_miss("edit");
            case[position] = self.near_miss(Site::root(&case[position], subject.sort, first_free(&case)));
        }
        case
    }

    /// The inputs of a typing judgment that is likely to hold, with holes for its outputs.
    pub(crate) fn program(&mut self, typing: RelationId, openness: Openness) -> Option<Terms> {
        let (grammar, own, subject) = (self.grammar, &self.grammar[typing], self.variant.definition(typing).subject);
        self.case(typing, &mut |this| {
            let wish = |(index, &sort): (usize, &SortId)| match own.inputs[index] {
                true if grammar.is_context(sort) && index != subject => this.context(sort, openness),
                true if this.variant.is_grade[sort.index()] => {
                    this.choices.pick(&grammar[sort].forms).copied().map_or(Term::Hole, Term::Constant)
                }
                _ => Term::Hole,
            };
            own.sorts.iter().enumerate().map(wish).collect()
        })
    }

    /// The inputs of a lemma's `premises` that are likely to meet them, with holes for the rest.
    pub(crate) fn instance(&mut self, premises: RelationId) -> Option<Terms> {
        self.meeting_wishes(premises, &self.grammar[premises].sorts.iter().map(|_| Term::Hole).collect())
    }

    /// The inputs of a judgment that is likely to hold, and meets the `wishes`.
    pub(crate) fn meeting_wishes(&mut self, relation: RelationId, wishes: &Terms) -> Option<Terms> {
        self.case(relation, &mut |_| wishes.clone())
    }

    /// Any term of the grammar, rich in redexes.
    pub(crate) fn raw(&mut self, sort: SortId) -> Term {
        let size = self.start();
        let free = self.grammar[sort].includes.iter().filter(|&&own| self.grammar.is_variable(own));
        let numbers = 0..self.choices.below(2) as u32;
        let scope: Vec<_> = free.zip(numbers).map(|(&sort, number)| Atom { sort, number }).collect();
        self.syntax(sort, &Term::Hole, size, &scope)
    }

    /// Draws which rules are common in a case, and gives its size.
    fn start(&mut self) -> u32 {
        let most = self.choices.size();
        let size = most.min(4) + self.choices.below(most as usize) as u32;
        self.swarm = self.choices.below(1 << 16) as u32;
        size
    }

    /// Runs `make` with more terms in `focus`, for a subject that may be used as a type.
    fn focusing<T>(&mut self, focus: &[Option<Term>], is_in_type: bool, make: impl FnOnce(&mut Self) -> T) -> T {
        let make = |this: &mut Self| this.with(|it| &mut it.is_in_type, is_in_type, make);
        self.within(|it| &mut it.focus, focus.iter().flatten().cloned(), make)
    }

    fn case(&mut self, relation: RelationId, wishes: &mut dyn FnMut(&mut Self) -> Terms) -> Option<Terms> {
        let mut attempt = |this: &mut Self| {
            let size = this.start();
            this.made.clear();
            this.unmet.clear();
            this.solver.start(&[]);
            this.solver.fuel += 300 * u64::from(size);
            let wishes = wishes(this);
            this.derive(relation, &wishes, size).and_then(|answer| this.graded(relation, &answer))
        };
        (0..ATTEMPTS).find_map(|_| self.span("case", &mut attempt))
    }

    /// A context whose entries are made by the premises that the rules put on them.
    fn context(&mut self, sort: SortId, openness: Openness) -> Term {
        let grammar = self.grammar;
        let mut context = grammar[sort].empty_context.map_or(Term::Hole, Term::Constant);
        let shapes = grammar[sort].forms.iter().map(|&form| self.variant.shape(form));
        let forms: Vec<_> = shapes.filter(|it| !it.sorts.is_empty()).collect();
        self.repeat("entry", MAX_ENTRIES, |this, count| {
            let is_due = count == 0 && openness == Openness::Open;
            let goes_on = is_due || (openness != Openness::Closed && this.choices.chance(3, 4));
            if let Some(shape) = goes_on.then(|| this.choices.pick(&forms)).flatten() {
                let holes = shape.sorts[1..].iter().map(|_| Term::Hole);
                let wish = Term::node(shape.form, std::iter::once(context.clone()).chain(holes).collect());
                context = this.entry(sort, &wish).unwrap_or_else(|| context.clone());
            }
            goes_on
        });
        context
    }

    /// The context `wish`, with its last entry filled in.
    fn entry(&mut self, sort: SortId, wish: &Term) -> Option<Term> {
        let entry = self.grammar.entry_judgment(sort)?;
        let size = choose(self.choices, [(2, 3), (4, 3), (6, 2), (9, 1)]);
        // What was declared earlier gets used, so that a type is likely to have an inhabitant.
        let earlier: Vec<_> = wish.keys().map(Term::Atom).collect();
        let focus = self.choices.chance(2, 3).then(|| self.choices.pick(&earlier).cloned()).flatten();
        let context = self.focusing(&[focus], true, |this| this.derive(entry, &[wish.clone()].into(), size));
        Some(context?[0].clone())
    }

    /// A term that `reduction` takes to `term` in one step. It is made by the grammar, so it is seldom well formed.
    pub(crate) fn expansion(&mut self, reduction: RelationId, term: &Term) -> Option<Term> {
        let clause = self.choices.pick(&self.variant.definition(reduction).clauses)?;
        let step = self.by_rule(clause, &[Term::Hole, term.clone()].into(), 1, None)?;
        Some(self.solver.ground(&step[0])).filter(Term::is_ground)
    }

    /// A `whole` term with one subterm replaced: by another, by a variable, or by a small term of the grammar.
    fn near_miss(&mut self, whole: Site<'_>) -> Term {
        let (term, position) = (whole.term, self.choices.below(whole.term.nodes()));
        let mut edited = whole.replace_at(self.variant, position, &mut |site| {
            let scope: Vec<_> = site.scope.iter().copied().chain(atoms_in(std::slice::from_ref(term))).collect();
            let others = self.subterms(std::slice::from_ref(term), site.sort);
            let other = self.choices.chance(1, 2).then(|| self.choices.pick(&others).copied().cloned()).flatten();
            vec![other.unwrap_or_else(|| self.syntax(site.sort, &Term::Hole, 2, &scope))]
        });
        edited.pop().unwrap_or_else(|| term.clone())
    }
}
