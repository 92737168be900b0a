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
mod syntax;
mod weights;

use gainsay_engine::Choices;

use crate::compile::subject::Subject;
use crate::compile::variant::Variant;
use crate::model::book::Book;
use crate::model::grammar::{RelationId, RelationKind, SortId};
use crate::model::term::{Term, Terms};
use crate::solve::sites::replace_at;
use crate::solve::{Mode, Solver, entries, key};

/// How often a whole case is started again.
const ATTEMPTS: usize = 6;

/// The most entries of a context at the root.
const MAX_ENTRIES: usize = 6;

/// The work that one check may take, and how much more for each node.
const CHECK_FUEL: u64 = 300;
const CHECK_FUEL_FOR_A_NODE: u64 = 30;

pub(crate) struct Generator<'a, 'c> {
    solver: Solver<'a>,
    choices: &'c mut Choices,
    /// How many moves have been tried, and the number after which the goal at hand only has to be finished somehow.
    moves: u32,
    patience: u32,
    /// Decides which rules are common in this case, and which are rare.
    swarm: u32,
    /// The judgments that have been made, so that their subjects can be used again.
    made: Vec<(RelationId, Terms)>,
    /// Terms that the subject at hand should use: the variable of a family, or what is substituted into it.
    focus: Vec<Term>,
    /// The goals that could not be met. They are not tried again in this case.
    unmet: Vec<(RelationId, Terms)>,
    /// Whether the subject at hand is one that a rule uses as a type.
    is_in_type: bool,
    /// How many goals are open.
    depth: u32,
}

/// Whether a program has a context.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Openness {
    Closed,
    Either,
    Open,
}

impl<'a, 'c> Generator<'a, 'c> {
    pub(crate) fn new(book: &'a Book, variant: &'a Variant, choices: &'c mut Choices) -> Self {
        let solver = Solver::new(book, variant, Mode::Generating);
        Self {
            solver,
            choices,
            moves: 0,
            patience: u32::MAX,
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
            let sorts =
                book.grammar.relations[typing].sorts.iter().zip(&book.grammar.relations[typing].inputs).enumerate();
            let wish = |(index, (&sort, &is_input)): (usize, (&SortId, &bool))| match book.grammar.empty_context(sort) {
                Some(_) if is_input && index != subject => generator.context(sort, openness),
                None if is_input && generator.solver.variant.is_grade[sort.index()] => generator
                    .choices
                    .pick(&book.grammar.sorts[sort].forms)
                    .map_or(Term::Hole, |&grade| Term::Constant(grade)),
                _ => Term::Hole,
            };
            sorts.map(wish).collect()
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
        let variables = self.solver.book.grammar.sorts[subject.sort].includes.iter().copied();
        let free = variables
            .filter(|&sort| self.solver.book.grammar.sorts[sort].kind == crate::model::grammar::SortKind::Variables);
        let scope: Vec<_> = free
            .zip(0..self.choices.below(2) as u32)
            .map(|(sort, number)| crate::model::term::Atom { sort, number })
            .collect();
        self.syntax(subject.sort, &Term::Hole, size, &scope)
    }

    /// Runs a `check` of `terms` with little fuel, so that one that does not end spares the rest of the case.
    fn briefly<T>(&mut self, terms: &[Term], check: impl FnOnce(&mut Self) -> T) -> T {
        let nodes = terms.iter().map(Term::nodes).sum::<usize>() as u64;
        let spared = self.solver.fuel.saturating_sub(CHECK_FUEL + CHECK_FUEL_FOR_A_NODE * nodes);
        self.solver.fuel -= spared;
        let result = check(self);
        self.solver.fuel += spared;
        result
    }

    fn size(&mut self) -> u32 {
        let most = self.choices.size();
        most.min(4) + self.choices.below(most as usize) as u32
    }

    fn case(&mut self, relation: RelationId, wishes: &mut dyn FnMut(&mut Self) -> Terms) -> Option<Terms> {
        (0..ATTEMPTS).find_map(|_| {
            let span = self.choices.open("case");
            let size = self.size();
            self.swarm = self.choices.below(1 << 16) as u32;
            self.made.clear();
            self.unmet.clear();
            self.solver.start(&[]);
            self.solver.fuel += 300 * u64::from(size);
            let wishes = wishes(self);
            let case = self.derive(relation, &wishes, size).and_then(|answer| self.graded(relation, &answer));
            self.choices.close(span);
            case
        })
    }

    /// A context whose entries are made by the premises that the rules put on them.
    fn context(&mut self, sort: SortId, openness: Openness) -> Term {
        let grammar = &self.solver.book.grammar;
        let mut context = grammar.empty_context(sort).map_or(Term::Hole, Term::Constant);
        let forms: Vec<_> = grammar.sorts[sort]
            .forms
            .iter()
            .map(|&form| self.solver.variant.shape(form))
            .filter(|it| !it.sorts.is_empty())
            .collect();
        for count in 0..MAX_ENTRIES {
            let span = self.choices.open("entry");
            let goes_on = openness != Openness::Closed
                && ((count == 0 && openness == Openness::Open) || self.choices.chance(3, 4));
            if let Some(shape) = goes_on.then(|| self.choices.pick(&forms)).flatten() {
                let holes = shape.sorts[1..].iter().map(|_| Term::Hole);
                context = self
                    .entry(sort, &Term::node(shape.form, std::iter::once(context.clone()).chain(holes).collect()))
                    .unwrap_or(context);
            }
            self.choices.close(span);
            if !goes_on {
                break;
            }
        }
        context
    }

    /// The context `wish`, with its last entry filled in.
    fn entry(&mut self, sort: SortId, wish: &Term) -> Option<Term> {
        let grammar = &self.solver.book.grammar;
        let RelationKind::WellFormed { entry } = grammar.relations[grammar.well_formedness(sort)?].kind else {
            return None;
        };
        let size = [2, 4, 6, 9][self.choices.weighted(&[3, 3, 2, 1])?];
        // What was declared earlier gets used, so that a type is likely to have an inhabitant.
        let earlier: Vec<_> = entries(wish).filter_map(key).map(Term::Atom).collect();
        let outer = (self.focus.len(), std::mem::replace(&mut self.is_in_type, true));
        self.focus.extend(self.choices.chance(2, 3).then(|| self.choices.pick(&earlier).cloned()).flatten());
        let context = self.derive(entry, &[wish.clone()].into_iter().collect(), size);
        self.focus.truncate(outer.0);
        self.is_in_type = outer.1;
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
            let scope: Vec<_> =
                site.scope.iter().copied().chain(syntax::atoms_in(std::slice::from_ref(term))).collect();
            let others = self.subterms(std::slice::from_ref(term), site.sort);
            let other = self.choices.chance(1, 2).then(|| self.choices.pick(&others).copied().cloned()).flatten();
            vec![other.unwrap_or_else(|| self.syntax(site.sort, &Term::Hole, 2, &scope))]
        });
        edited.pop().unwrap_or_else(|| term.clone())
    }
}
