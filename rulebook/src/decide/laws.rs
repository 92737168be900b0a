//! Checks what a search has assumed of the rules: by their shapes where those prove it, and otherwise on generated
//! instances. The seeds are fixed, so the result depends on the rules alone.

use std::sync::PoisonError;

use gainsay_engine::Choices;

use crate::compile::{Clause, Role, Step, Variant, has};
use crate::generate::{Generator, Openness};
use crate::model::{Book, RelationId, RelationKind, Term, Terms};
use crate::solve::{Assumption, Mode, OUT_OF_FUEL, Site, Solver, Support, Unproved};

/// How many instances of a law are tried, and how many of those have to be decided.
const INSTANCES: u64 = 1000;
const FEWEST_DECIDED: u64 = 100;

/// The sizes of the instances, in turn.
const SIZES: [u32; 4] = [3, 6, 10, 16];

/// How well `assumption` is borne out for the rules of `solver`. Each is looked into once.
pub(super) fn support(solver: &Solver<'_>, assumption: Assumption) -> Support {
    let mut examined = solver.variant.examined.lock().unwrap_or_else(PoisonError::into_inner);
    *examined.entry(assumption).or_insert_with(|| Laws { book: solver.book, variant: solver.variant }.check(assumption))
}

pub(super) fn statement(book: &Book, assumption: Assumption) -> String {
    let name = |relation| book.grammar.describe(relation);
    match assumption {
        Assumption::Confluent { by, but_for_annotations: false } => format!("{} is confluent", name(by)),
        Assumption::Confluent { by, .. } => format!("{} is confluent, at least outside annotations", name(by)),
        Assumption::Congruent { by } => format!("conversion by {} is a congruence", name(by)),
        Assumption::Stable { relation, by, .. } => format!("{} respects {}", name(relation), name(by)),
        Assumption::Transitive { order, .. } => format!("the search for {} is transitive", name(order)),
        Assumption::SubsumesOnce(typing) => format!("the order of subsumption in {} is transitive", name(typing)),
    }
}

#[derive(Clone, Copy)]
struct Laws<'a> {
    book: &'a Book,
    variant: &'a Variant,
}

/// Whether a law holds of one instance. `None` if there was no instance to test.
type Sample = Option<bool>;

impl<'a> Laws<'a> {
    fn check(self, assumption: Assumption) -> Support {
        let redexes = |by| &self.variant.definition(by).redexes;
        match assumption {
            Assumption::Confluent { by, .. } if redexes(by).is_orthogonal => Support::Proved,
            Assumption::Confluent { by, but_for_annotations } => {
                let outside_annotations = || self.sample(&|it| it.confluent(by, true));
                match self.sample(&|it| it.confluent(by, false)) {
                    Support::None if but_for_annotations => outside_annotations(),
                    support => support,
                }
            }
            Assumption::Congruent { by } if redexes(by).is_unconditional => Support::Proved,
            Assumption::Congruent { by } => self.sample(&|it| it.congruent(by)),
            Assumption::Stable { relation, by, positions } => self.sample(&|it| it.stable(relation, positions, by)),
            Assumption::Transitive { order, from, to } => match self.book.grammar[order].kind {
                RelationKind::Reduces { .. } | RelationKind::Equal | RelationKind::AtMost | RelationKind::Less => {
                    Support::Proved
                }
                RelationKind::Judgment | RelationKind::Reduction { everywhere: false } => {
                    self.sample(&|it| it.transitive(order, [from, to]))
                }
                _ => Support::None,
            },
            Assumption::SubsumesOnce(typing) => self.subsumes_once(typing),
        }
    }

    fn sample(self, test: &dyn Fn(&mut Instance<'a>) -> Sample) -> Support {
        let mut decided = 0;
        for (seed, size) in (0..INSTANCES).zip(SIZES.into_iter().cycle()) {
            let solver = Solver::new(self.book, self.variant, Mode::Checking);
            match test(&mut Instance { solver, choices: Choices::from_seed(seed, size) }) {
                Some(false) => return Support::None,
                sample => decided += u64::from(sample.is_some()),
            }
        }
        if decided >= FEWEST_DECIDED { Support::Tested } else { Support::None }
    }

    /// There has to be one rule of subsumption, and each of its premises that relates the two types has to be
    /// transitive. Beside a rule of conversion, each has to respect that too.
    fn subsumes_once(self, typing: RelationId) -> Support {
        let definition = self.variant.definition(typing);
        let [clause] = definition.subsumptions().collect::<Vec<&Clause>>()[..] else { return Support::None };
        let Role::Subsumption { premise, position } = clause.role else { return Support::None };
        let (own, sides): (Vec<&Step>, Vec<&Step>) = clause.steps.iter().partition(|it| it.premise == Some(premise));
        let ends = [own[0].arguments[position].needs, clause.head[position].needs];
        let links = sides.into_iter().filter(|step| ends.iter().all(|end| clause.with_operands(step.slots) & end != 0));
        let support = |link: &Step| {
            let place = |end| link.arguments.iter().position(|it| it.pattern.as_slot().is_some() && it.needs == end);
            let ([Some(from), Some(to)], false) = (ends.map(place), link.is_negated) else { return Support::None };
            let stable = definition.conversion.map(|by| {
                self.check(Assumption::Stable { relation: link.relation, by, positions: 1 << from | 1 << to })
            });
            self.check(Assumption::Transitive { order: link.relation, from, to }).min(stable.unwrap_or(Support::Proved))
        };
        links.map(support).min().unwrap_or(Support::None)
    }
}

/// What one instance of a law is made and tested with.
struct Instance<'a> {
    solver: Solver<'a>,
    choices: Choices,
}

impl<'a> Instance<'a> {
    fn generator(&mut self) -> Generator<'a, '_> {
        Generator::new(self.solver.book, self.solver.variant, &mut self.choices)
    }

    fn judgment(&mut self, relation: RelationId) -> Option<Terms> {
        let goal = self.generator().program(relation, Openness::Either)?;
        self.solver.prove(relation, &goal).ok()
    }

    fn confluent(&mut self, by: RelationId, is_bare: bool) -> Sample {
        let sort = self.solver.grammar[by].sorts[0];
        let (term, solver) = (self.generator().raw(sort), &mut self.solver);
        solver.start(std::slice::from_ref(&term));
        let reducts = solver.reducts(by, &term);
        let mut normal = |it: &Term| if is_bare { solver.bare_normal_form(by, it) } else { solver.normal_form(by, it) };
        let own = normal(&term)?;
        Some(reducts.iter().filter_map(normal).all(|other| other == own))
    }

    fn congruent(&mut self, by: RelationId) -> Sample {
        let sort = self.solver.grammar[by].sorts[0];
        let (term, value, solver) = (self.generator().raw(sort), self.generator().raw(sort), &mut self.solver);
        solver.start(std::slice::from_ref(&term));
        let mut pairs = Vec::new();
        for position in 0..term.nodes() {
            let reducts = Site::root(&term, sort, term.atoms_end()).replace_at(solver.variant, position, &mut |site| {
                if site.sort == sort { solver.reducts(by, site.term) } else { Vec::new() }
            });
            pairs.extend(reducts.into_iter().take(1).map(|reduct| [term.clone(), reduct]));
        }
        let mut variable = None;
        term.for_each(&mut |part| {
            variable = part.as_atom().filter(|it| solver.grammar.accepts(sort, it.sort)).or(variable)
        });
        let instance =
            pairs.first().zip(variable).map(|(pair, it)| pair.each_ref().map(|side| side.substitute(it, &value)));
        for [one, other] in pairs.into_iter().chain(instance) {
            if solver.normal_form(by, &one)? != solver.normal_form(by, &other)? {
                return Some(false);
            }
        }
        Some(true)
    }

    fn stable(&mut self, relation: RelationId, positions: u64, by: RelationId) -> Sample {
        let (own, definition) = (&self.solver.grammar[relation], self.solver.variant.definition(relation));
        (own.kind == RelationKind::Judgment).then_some(())?;
        let mut judgment = self.judgment(relation)?;
        self.solver.start(&judgment);
        let is_result = |at: usize| !own.inputs[at] && definition.modulo_at(at).is_none();
        for position in (0..judgment.len()).filter(|&at| has(positions, at) || is_result(at)) {
            judgment[position] = self.solver.normal_form(by, &judgment[position])?;
        }
        self.holds(relation, &judgment)
    }

    /// A second instance is made to go on from the first, or to lead up to it.
    fn transitive(&mut self, order: RelationId, [from, to]: [usize; 2]) -> Sample {
        let first = self.judgment(order)?;
        let (near, far) = if self.choices.chance(1, 2) { (to, from) } else { (from, to) };
        let wishes = first.with(near, &first[far]).with(far, &Term::Hole);
        let second = self.generator().meeting_wishes(order, &wishes).and_then(|it| self.solver.prove(order, &it).ok());
        let goes_on = |second: &Terms| (0..first.len()).all(|at| at == far || second[at] == wishes[at]);
        let Some(second) = second.filter(goes_on) else { return Some(true) };
        if first[near] == second[far] { Some(true) } else { self.holds(order, &first.with(far, &second[far])) }
    }

    /// An instance that is not decided for want of fuel is left out. Any other doubt counts against the law.
    fn holds(&mut self, relation: RelationId, judgment: &Terms) -> Sample {
        let answer = self.solver.prove(relation, judgment);
        (answer != Err(Unproved::Unknown(OUT_OF_FUEL))).then_some(answer.is_ok())
    }
}
