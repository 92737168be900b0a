//! The search for harm: each function of a program is applied to small closed values, and the result is looked at.
//!
//! The program is taken on trust, and need not be one that the kernel accepts. What is found is a closed term with a
//! type, so a prover that accepts the program can be asked to accept that too.

mod values;

use gainsay_calculi::cic::matching::check::Kernel;
use gainsay_calculi::cic::matching::reference::{Halt, Machine};
use gainsay_calculi::cic::matching::show;
use gainsay_calculi::cic::matching::syntax::{Declaration, Global, Program, Term};
use gainsay_engine::Probe;

use self::values::Values;

/// The kernel's fuel for the arguments of one function.
const FUEL: u64 = 20_000;

/// The steps for one application.
const STEPS: u64 = 250;

/// After this many applications of a function have run out of steps, the rest are not evaluated.
const MOST_UNDECIDED: usize = 2;

/// How many constructors of a coinductive value are asked for.
const OBSERVATIONS: usize = 4;

/// A closed term that goes wrong.
#[derive(Clone, Debug)]
pub struct Witness {
    pub term: Term,
    pub ty: Term,
    pub wrong: Wrong,
}

#[derive(Clone, Debug)]
pub enum Wrong {
    /// No constructor has its type, which has this normal form.
    Empty(Term),
    /// Its evaluation comes to this call, which needs its own value.
    Diverges(Term),
    /// Its evaluation comes to this term, which is no value and takes no step.
    Stuck(Term),
    /// It has such a value in it. Induction refutes that.
    Circular(Circle),
}

/// A value of an inductive type that is one of its own fields.
#[derive(Clone, Debug)]
pub struct Circle {
    pub value: Term,
    /// The constructor that it unfolds to.
    pub constructor: Global,
    /// For each field of that, whether it is the value itself.
    pub is_itself: Vec<bool>,
}

impl Witness {
    pub fn kind(&self) -> &'static str {
        match self.wrong {
            Wrong::Empty(_) => "a closed term has an empty type",
            Wrong::Diverges(_) => "a closed term diverges",
            Wrong::Stuck(_) => "a closed term is stuck",
            Wrong::Circular(_) => "an inductive value is a part of itself",
        }
    }

    /// What goes wrong, as a sentence about the term called `name`.
    pub fn explain(&self, name: &str) -> String {
        let brief = |term: &Term| if term.nodes() <= 20 { format!(" `{}`", show(term, [])) } else { String::new() };
        match &self.wrong {
            Wrong::Empty(ty) => format!("{name} is closed, and no constructor has its type{}.", brief(ty)),
            Wrong::Diverges(call) => {
                format!("{name} has no normal form: it comes to a call{} that needs its own value.", brief(call))
            }
            Wrong::Stuck(term) => format!("{name} comes to a closed term{} that takes no step.", brief(term)),
            Wrong::Circular(Circle { value, .. }) => {
                format!("{name} comes to a value{} of an inductive type that is a part of itself.", brief(value))
            }
        }
    }

    /// The term, in the syntax of `cic`.
    pub fn show(&self) -> String {
        show(&self.term, [])
    }
}

/// What a search came to.
#[derive(Default)]
pub struct Search {
    pub witness: Option<Witness>,
    /// How many closed terms were looked at, and how many of them ran out of steps.
    pub tried: usize,
    pub undecided: usize,
    pub steps: u64,
}

/// Searches for any harm.
pub fn find(program: &Program) -> Option<Witness> {
    search(program, &|_| true).witness
}

/// Searches the last declaration alone.
pub fn find_in_last(program: &Program) -> Option<Witness> {
    search_last(1, program, &|_| true).witness
}

/// Searches for the harm that is `wanted`, from the last declaration to the first.
pub fn search(program: &Program, wanted: &dyn Fn(&Wrong) -> bool) -> Search {
    search_last(usize::MAX, program, wanted)
}

fn search_last(count: usize, program: &Program, wanted: &dyn Fn(&Wrong) -> bool) -> Search {
    let probe = Probe::repaired();
    let mut values = Values::new(Kernel::trusting(program, &probe, FUEL), program);
    let mut search = Search::default();
    // A prover with clauses drops the types on binders before it looks for calls.
    let has_clauses = program.declarations.iter().any(|declaration| !declaration.functions().is_empty());
    for subject in program.declarations.iter().rev().take(count).flat_map(subjects) {
        let mut undecided = 0;
        values.kernel.refuel();
        for (term, ty) in values.applications(subject) {
            search.tried += 1;
            let mut wrong = values.empty(&ty).map(Wrong::Empty).filter(wanted);
            if wrong.is_none() && undecided < MOST_UNDECIDED {
                let mut machine = Machine::new(&values.kernel.signature, STEPS);
                machine.normalises_annotations = !has_clauses;
                match evaluate(&mut machine, &values.kernel, &term) {
                    Err(Halt::Diverges(call)) => wrong = Some(Wrong::Diverges(call)),
                    Err(Halt::Stuck(term)) => wrong = Some(Wrong::Stuck(term)),
                    Err(Halt::OutOfFuel) => undecided += 1,
                    Ok(circular) => wrong = circular.map(Wrong::Circular),
                }
                search.steps += STEPS - machine.steps_left();
            }
            if let Some(wrong) = wrong.filter(wanted) {
                search.witness = Some(Witness { term, ty, wrong });
                return search;
            }
        }
        search.undecided += undecided;
    }
    search
}

/// Closed applications of each function of `program`, with their types.
pub fn applications(program: &Program) -> Vec<(Term, Term)> {
    let probe = Probe::repaired();
    let mut values = Values::new(Kernel::trusting(program, &probe, FUEL), program);
    program.declarations.iter().flat_map(subjects).flat_map(|subject| values.applications(subject)).collect()
}

fn subjects(declaration: &Declaration) -> Vec<&Global> {
    match declaration {
        Declaration::Definition(definition) => vec![&definition.name],
        Declaration::Block(block) => block.functions.iter().map(|function| &function.name).collect(),
    }
}

/// Finds the normal form of `term`, and the first few constructors of it if it is coinductive. Gives a circle,
/// if it meets one.
fn evaluate(machine: &mut Machine<'_>, kernel: &Kernel<'_>, term: &Term) -> Result<Option<Circle>, Halt> {
    let mut pending = vec![machine.normal_form(term)?];
    for _ in 0..OBSERVATIONS {
        let Some(value) = pending.pop() else { break };
        let unfolded = machine.force(&value)?;
        let Some((constructor, fields)) = kernel.signature.constructed(&unfolded) else { continue };
        let is_data =
            kernel.signature.owner(constructor).is_some_and(|it| !it.is_coinductive && !it.sort.is_proposition());
        if is_data && fields.contains(&&value) {
            let is_itself = fields.iter().map(|field| **field == value).collect();
            return Ok(Some(Circle { value, constructor: constructor.clone(), is_itself }));
        }
        pending.extend(fields.into_iter().cloned());
    }
    Ok(None)
}
