//! A lemma of the user's: each instance of its premises has to meet its conclusion.

use std::sync::Arc;

use gainsay_engine::{Choices, Claim, Evidence, NotHeld, Outcome, Probe, Property, intern};

use super::tester::{CHECKED_STEPS, MAX_NODES, Tester, choose, given};
use super::with_test;
use crate::cases::Layout;
use crate::compile::{Compiled, CompiledLemma};
use crate::generate::Generator;
use crate::model::{Grammar, Lemma, Premise, RelationId, Term, Terms};
use crate::solve::{Asked, Missing, Unproved};

/// The most instances of the premises that are tried for one case.
const MAX_INSTANCES: usize = 4;

/// In one case of so many, a type that the premises compute is also tried in another form.
const EXPANDED_IN: u32 = 4;

pub(super) fn property(compiled: &Arc<Compiled>, index: usize) -> Property {
    let own @ CompiledLemma { lemma, names, inputs, premises, .. } = &compiled.lemmas[index];
    let (inputs, premises) = (*inputs, *premises);
    let source = intern(lemma.source.as_deref().unwrap_or("the rules file"));
    let mut claim = Claim::new(intern(&lemma.name), "lemmas", source, intern(&lemma.statement));
    if lemma.alternatives.is_empty() {
        claim = claim.graded(Evidence::Harm);
    }
    if lemma.is_standard {
        claim.about = Some(intern(&compiled.book.grammar.describe(lemma.premises[0].relation)));
    }
    let places = places_in_program(compiled, own);
    let layout =
        if places.is_some() { Layout::Program(compiled.subject) } else { Layout::Named(names[..inputs].to_vec()) };
    let arity = compiled.subject.judgment().map_or(0, |typing| compiled.book.grammar[typing].sorts.len());
    let (own, own_places) = (Arc::clone(compiled), places.clone());
    let generate = move |choices: &mut Choices, probe: &Probe| {
        let Some(instance) = Generator::new(&own.book, &own.variant(probe), choices).instance(premises) else {
            return Terms::new();
        };
        let Some(places) = &own_places else { return instance[..inputs].iter().cloned().collect() };
        let input_at = |position| places.iter().position(|&place| place == position);
        (0..arity).map(|position| input_at(position).map_or(Term::Hole, |input| instance[input].clone())).collect()
    };
    let own = Arc::clone(compiled);
    let test = move |tester: &mut Tester<'_>, case: &Terms| {
        let lemma = &own.lemmas[index];
        let input = |input: usize| case[places.as_ref().map_or(input, |places| places[input])].clone();
        let goal = (0..lemma.names.len()).map(|at| if at < inputs { input(at) } else { Term::Hole }).collect();
        test_along_steps(tester, lemma, goal)
    };
    with_test(compiled, (claim, vec![premises]), layout, generate, Box::new(test))
}

/// Tests the instances of the premises that fit `goal`, and then those for a reduct if there is a step among them.
fn test_along_steps(tester: &mut Tester<'_>, lemma: &CompiledLemma, mut goal: Terms) -> Outcome {
    let step = step_in_premises(tester.solver.grammar, lemma);
    for steps in 0..CHECKED_STEPS {
        let (instances, ending) = tester.solver.answers(lemma.premises, &goal, MAX_INSTANCES);
        let Some(first) = instances.first() else {
            return if steps == 0 { given(Err(ending.unwrap_or(Unproved::No)), "a premise fails") } else { Ok(()) };
        };
        for instance in &instances {
            conclude(tester, lemma, instance)?;
        }
        if let Some(expanded) = with_expanded_type(tester, lemma, first) {
            conclude(tester, lemma, &expanded)?;
        }
        let Some((from, to)) = step else { break };
        goal[from] = instances[choose(tester.trial, instances.len())][to].clone();
        if goal[from].nodes() > MAX_NODES {
            break;
        }
    }
    Ok(())
}

/// If a case of the lemma is just a program, the position in the typing judgment of each of its metavariables.
/// The lemma can then be tested on a user's file.
fn places_in_program(compiled: &Compiled, lemma: &CompiledLemma) -> Option<Vec<usize>> {
    let (typing, _) = compiled.subject.typing?;
    let inputs = &compiled.book.grammar[typing].inputs;
    let premise = lemma.lemma.premises.iter().find(|premise| premise.relation == typing && !premise.is_negated)?;
    let place =
        |(name, _): &(String, _)| premise.arguments.iter().position(|argument| argument.as_name() == Some(name));
    let places: Vec<_> = lemma.names[..lemma.inputs].iter().map(place).collect::<Option<_>>()?;
    (0..inputs.len()).all(|position| inputs[position] == places.contains(&position)).then_some(places)
}

/// If a premise is a step from a term of the case, the places of both its sides among the metavariables. The reduct is
/// then the next case, as it is for `preservation`.
fn step_in_premises(grammar: &Grammar, lemma: &CompiledLemma) -> Option<(usize, usize)> {
    let mut steps = lemma.lemma.premises.iter().filter(|it| grammar.is_reduction(it.relation) && !it.is_negated);
    steps.find_map(|premise| {
        let (from, to) = (lemma.place(&premise.arguments[0])?, lemma.place(&premise.arguments[1])?);
        (from < lemma.inputs && to >= lemma.inputs).then_some((from, to))
    })
}

/// A lemma speaks of every type of a term, and not only of the one that is inferred. So now and then a type is replaced
/// by a term that reduces to it. `None` if the premises do not hold of that.
fn with_expanded_type(tester: &mut Tester<'_>, lemma: &CompiledLemma, instance: &Terms) -> Option<Terms> {
    let (book, variant) = (tester.solver.book, tester.solver.variant);
    let (place, by) = lemma.lemma.premises.iter().find_map(|premise| {
        let definition = variant.definition(premise.relation);
        let place = lemma.place(&premise.arguments[definition.coerced?]).filter(|&place| place >= lemma.inputs);
        place.zip(definition.conversion)
    })?;
    let mut sampler = tester.trial.sampler();
    sampler.chance(1, EXPANDED_IN).then_some(())?;
    let mut goal: Terms = instance.clone();
    goal[lemma.inputs..].fill(Term::Hole);
    goal[place] = Generator::new(book, variant, &mut sampler).expansion(by, &instance[place])?;
    tester.solver.prove(lemma.premises, &goal).ok()
}

fn conclude(tester: &mut Tester<'_>, lemma: &CompiledLemma, instance: &Terms) -> Result<(), NotHeld> {
    let Some(why) = tester.why_not(lemma.conclusion, instance) else { return Ok(()) };
    let Lemma { premises, alternatives, .. } = &lemma.lemma;
    let mut facts =
        "The premises hold:".to_owned() + &formulas(tester, lemma.premises, instance, std::slice::from_ref(premises));
    if !alternatives.is_empty() {
        facts += why.say("\nThe conclusion does not:", "\nNo derivation of the conclusion was found:");
        facts += &formulas(tester, lemma.conclusion, instance, alternatives);
    }
    Err(tester.failed((lemma.premises, instance), "false conclusion", why.after(facts)))
}

/// The formulas that the user wrote for each clause of `relation`, at `instance`, each on a line of its own.
fn formulas(tester: &mut Tester<'_>, relation: RelationId, instance: &Terms, written: &[Vec<Premise>]) -> String {
    let solver = &mut tester.solver;
    let mut lines = Vec::new();
    solver.start(instance);
    for (clause, written) in solver.variant.definition(relation).clauses.iter().zip(written) {
        let mut frame = solver.enter(clause, instance);
        let mut text = String::new();
        let applies = solver.matches_all(&mut frame, &clause.head, instance);
        for step in clause.steps.iter().filter(|_| applies) {
            let goal = solver.build_all(&mut frame, &step.arguments, Missing::Wish);
            let is_computable = step.premise.is_none() && !goal[..goal.len() - 1].iter().any(Term::has_hole);
            if step.premise.is_some_and(|index| index < written.len()) {
                let negation = if step.is_negated { "not " } else { "" };
                text += &format!("\n    {negation}{}", tester.names.formula(step.relation, &goal));
            } else if is_computable && let Some(answer) = solver.first(step.relation, &goal) {
                solver.matches_holes(&mut frame, Asked { step, goal: &goal, answer: &answer });
            }
        }
        solver.slots.truncate(frame.base);
        lines.push(text);
    }
    lines.join("\nnor")
}
