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

use self::scope::atoms_in;
use crate::compile::subject::Subject;
use crate::compile::variant::Variant;
use crate::model::book::Book;
use crate::model::grammar::{RelationId, RelationKind, SortId, SortKind};
use crate::model::term::{Atom, Term, Terms};
use crate::solve::sites::replace_at;
use crate::solve::{Mode, Solver, entries, key};

pub(crate) use self::scope::{Generator, Openness};

/// How often a whole case is started again.
const ATTEMPTS: usize = 6;

/// The most entries of a context at the root.
const MAX_ENTRIES: usize = 6;

impl<'a, 'c> Generator<'a, 'c> {
    pub(crate) fn new(book: &'a Book, variant: &'a Variant, choices: &'c mut Choices) -> Self {
        let solver = Solver::new(book, variant, Mode::Generating);
        Self {
            solver,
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

    /// The inputs of a typing judgment that is likely to hold, with holes for its outputs.
    pub(crate) fn program(&mut self, typing: RelationId, openness: Openness) -> Option<Terms> {
        let book = self.solver.book;
        let subject = self.solver.variant.definition(typing).subject;
        self.case(typing, &mut |generator| {
            let own = &book.grammar.relations[typing];
            let wish = |(index, (&sort, &is_input)): (usize, (&SortId, &bool))| match book.grammar.empty_context(sort) {
                Some(_) if is_input && index != subject => generator.context(sort, openness),
                None if is_input && generator.solver.variant.is_grade[sort.index()] => {
                    let grade = generator.choices.pick(&book.grammar.sorts[sort].forms);
                    grade.copied().map_or(Term::Hole, Term::Constant)
                }
                _ => Term::Hole,
            };
            own.sorts.iter().zip(&own.inputs).enumerate().map(wish).collect()
        })
    }

    /// The inputs of a lemma's `premises` that are likely to meet them, with holes for the rest.
    pub(crate) fn instance(&mut self, premises: RelationId) -> Option<Terms> {
        let arity = self.solver.book.grammar.relations[premises].sorts.len();
        self.case(premises, &mut |_| (0..arity).map(|_| Term::Hole).collect())
    }

    /// The inputs of a judgment that is likely to hold, and meets the `wishes`.
    pub(crate) fn meeting_wishes(&mut self, relation: RelationId, wishes: &Terms) -> Option<Terms> {
        self.case(relation, &mut |_| wishes.clone())
    }

    /// Any term of the grammar, rich in redexes.
    pub(crate) fn raw(&mut self, subject: Subject) -> Term {
        let size = self.size();
        self.swarm = self.choices.below(1 << 16) as u32;
        let sorts = &self.solver.book.grammar.sorts;
        let free = sorts[subject.sort].includes.iter().filter(|&&sort| sorts[sort].kind == SortKind::Variables);
        let scope: Vec<_> =
            free.zip(0..self.choices.below(2) as u32).map(|(&sort, number)| Atom { sort, number }).collect();
        self.syntax(subject.sort, &Term::Hole, size, &scope)
    }

    fn size(&mut self) -> u32 {
        let most = self.choices.size();
        most.min(4) + self.choices.below(most as usize) as u32
    }

    /// Runs `make` with more terms in `focus`, for a subject that may be used as a type.
    fn focusing<T>(
        &mut self,
        focus: impl IntoIterator<Item = Term>,
        is_in_type: bool,
        make: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outside = self.focus.len();
        self.focus.extend(focus);
        let made = self.with(|it| &mut it.is_in_type, is_in_type, make);
        self.focus.truncate(outside);
        made
    }

    /// What `input` makes of `terms` at the inputs of `relation`, and holes for the rest.
    fn inputs(&self, relation: RelationId, terms: &Terms, input: impl Fn(&Term) -> Term) -> Terms {
        let own = terms.iter().zip(&self.solver.book.grammar.relations[relation].inputs);
        own.map(|(term, &is_input)| if is_input { input(term) } else { Term::Hole }).collect()
    }

    fn case(&mut self, relation: RelationId, wishes: &mut dyn FnMut(&mut Self) -> Terms) -> Option<Terms> {
        let mut attempt = |this: &mut Self| {
            let size = this.size();
            this.swarm = this.choices.below(1 << 16) as u32;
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
        let grammar = &self.solver.book.grammar;
        let mut context = grammar.empty_context(sort).map_or(Term::Hole, Term::Constant);
        let shapes = grammar.sorts[sort].forms.iter().map(|&form| self.solver.variant.shape(form));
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
        let grammar = &self.solver.book.grammar;
        let RelationKind::WellFormed { entry } = grammar.relations[grammar.well_formedness(sort)?].kind else {
            return None;
        };
        let size = choose(self.choices, [(2, 3), (4, 3), (6, 2), (9, 1)]);
        // What was declared earlier gets used, so that a type is likely to have an inhabitant.
        let earlier: Vec<_> = entries(wish).filter_map(key).map(Term::Atom).collect();
        let focus = self.choices.chance(2, 3).then(|| self.choices.pick(&earlier).cloned()).flatten();
        let context =
            self.focusing(focus, true, |this| this.derive(entry, &[wish.clone()].into_iter().collect(), size));
        Some(context?.into_term(0))
    }

    /// A term that `reduction` takes to `term` in one step. It is made by the grammar, so it is seldom well formed.
    pub(crate) fn expansion(&mut self, reduction: RelationId, term: &Term) -> Option<Term> {
        let clause = self.choices.pick(&self.solver.variant.definition(reduction).clauses)?;
        let step = self.by_rule(clause, &[Term::Hole, term.clone()].into_iter().collect(), 1, None)?;
        Some(self.solver.ground(&step[0])).filter(Term::is_ground)
    }

    /// `term` with one subterm replaced: by another of its subterms, a variable, or a small term of the grammar.
    pub(crate) fn near_miss(&mut self, term: &Term, sort: SortId, first_free: u32) -> Term {
        let position = self.choices.below(term.nodes());
        let mut edited = replace_at(self.solver.variant, (term, sort), position, first_free, &mut |site| {
            let scope: Vec<_> = site.scope.iter().copied().chain(atoms_in(std::slice::from_ref(term))).collect();
            let others = self.subterms(std::slice::from_ref(term), site.sort);
            let other = self.choices.chance(1, 2).then(|| self.choices.pick(&others).copied().cloned()).flatten();
            vec![other.unwrap_or_else(|| self.syntax(site.sort, &Term::Hole, 2, &scope))]
        });
        edited.pop().unwrap_or_else(|| term.clone())
    }
}
