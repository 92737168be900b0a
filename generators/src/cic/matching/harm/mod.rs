//! Where the search for harm starts: each function of a program is applied to small closed values.

mod values;

use gainsay_calculi::cic::matching::check::Kernel;
use gainsay_calculi::cic::matching::reference::Machine;
use gainsay_calculi::cic::matching::signature::Signature;
use gainsay_calculi::cic::matching::syntax::{Declaration, Expr, Global, Program, Term};
use gainsay_calculi::cic::{Answer, Halt};
use gainsay_engine::Probe;
use gainsay_kit::{Fueled, OutOfFuel, deep, try_all, try_any};

use self::values::Values;
use crate::cic::harm::{self, Aim, Examined, Examiner, Found, Reach, Theorem, Witness, Wrong};

/// The kernel's fuel for the arguments of one function.
const FUEL: u64 = 20_000;

/// The steps for one application.
const STEPS: u64 = 250;

/// After this many applications of a function have run out of steps, the rest are not evaluated.
const MOST_UNDECIDED: usize = 2;

/// How many constructors of a coinductive value are asked for.
const OBSERVATIONS: usize = 4;

/// Searches for any harm.
pub fn find(program: &Program, reach: Reach) -> Option<Witness<Expr>> {
    search_in(&program.declarations, program, None, reach).witness.ok()?
}

/// Whether the last declaration does harm at once.
pub(super) fn is_in_last(program: &Program) -> bool {
    let last = &program.declarations[program.declarations.len().saturating_sub(1)..];
    matches!(search_in(last, program, None, Reach::Given).witness, Ok(Some(_)))
}

/// Searches for what refutes `theorem`.
pub fn search(program: &Program, theorem: Theorem) -> Found<Expr> {
    search_in(&program.declarations, program, Some(theorem), Reach::Combined)
}

/// Starts from the functions of `declarations`, the last first.
fn search_in(declarations: &[Declaration], program: &Program, theorem: Option<Theorem>, reach: Reach) -> Found<Expr> {
    let probe = Probe::repaired();
    let Ok(mut values) = Values::new(program, &probe) else { return OutOfFuel.into() };
    let given: Vec<_> = declarations.iter().rev().flat_map(subjects).flat_map(|it| values.applications(it)).collect();
    let has_clauses = program.declarations.iter().any(|declaration| !declaration.functions().is_empty());
    harm::search(&mut Observer { kernel: values.kernel, has_clauses, undecided: Vec::new() }, &given, theorem, reach)
}

/// Closed applications of each function of `program`, with their types.
pub fn applications(program: &Program) -> Fueled<Vec<(Term, Term)>> {
    let probe = Probe::repaired();
    let mut values = Values::new(program, &probe)?;
    Ok(program.declarations.iter().flat_map(subjects).flat_map(|subject| values.applications(subject)).collect())
}

fn subjects(declaration: &Declaration) -> Vec<&Global> {
    match declaration {
        Declaration::Definition(definition) => vec![&definition.name],
        Declaration::Block(block) => block.functions.iter().map(|function| &function.name).collect(),
    }
}

struct Observer<'a> {
    kernel: Kernel<'a>,
    /// A prover with clauses drops the types on binders before it looks for calls.
    has_clauses: bool,
    /// The function of each application that has run out of steps.
    undecided: Vec<Term>,
}

impl Examiner for Observer<'_> {
    type Shape = Expr;

    fn type_of(&mut self, term: &Term) -> Option<Term> {
        self.kernel.refuel();
        let ty = self.kernel.has_fitting_arguments(term).ok()?.then(|| self.kernel.type_of(term).ok())??;
        self.kernel.whnf(&ty).ok()
    }

    fn examine(&mut self, term: &Term, ty: &Term, aim: &mut Aim) -> Examined<Expr> {
        self.kernel.refuel();
        if aim.includes(Theorem::Consistency) && is_empty(&mut self.kernel, ty)? {
            return Ok(Some(Wrong::Empty(self.kernel.normal_form(ty)?)));
        }
        let function = term.head().0;
        if self.undecided.iter().filter(|earlier| *earlier == function).count() == MOST_UNDECIDED {
            return Err(OutOfFuel.into());
        }
        let mut machine = Machine::new(&self.kernel.signature, STEPS);
        machine.normalises_annotations = !self.has_clauses;
        let ending = evaluate(&mut machine, &self.kernel.signature, term);
        aim.steps += STEPS - machine.steps_left();
        match ending {
            Ok(circle) => Ok(circle),
            Err(Halt::Diverges(call)) => Ok(Some(Wrong::Diverges(call))),
            Err(Halt::Stuck(term)) => Ok(Some(Wrong::Stuck(term))),
            Err(Halt::Unknown) => {
                self.undecided.push(function.clone());
                Err(OutOfFuel.into())
            }
        }
    }
}

/// Finds the normal form of `term`, and the first few constructors of it if it is coinductive. Gives a circle,
/// if it meets one.
fn evaluate(machine: &mut Machine<'_>, signature: &Signature, term: &Term) -> Result<Option<Wrong<Expr>>, Halt<Term>> {
    let mut pending = vec![machine.normal_form(term)?];
    for _ in 0..OBSERVATIONS {
        let Some(value) = pending.pop() else { break };
        let unfolded = machine.force(&value)?;
        let Some((constructor, fields)) = signature.constructed(&unfolded) else { continue };
        if signature.builds_data(constructor) && fields.contains(&&value) {
            return Ok(Some(Wrong::Circular { value, unfolded }));
        }
        pending.extend(fields.into_iter().cloned());
    }
    Ok(None)
}

/// Whether the closed type `ty` is a datatype that no constructor can have.
fn is_empty(kernel: &mut Kernel<'_>, ty: &Term) -> Fueled<bool> {
    let Some(instance) = kernel.instance(ty).defined()? else { return Ok(false) };
    if instance.indices.is_empty() {
        return Ok(instance.data.constructors.is_empty());
    }
    try_all(&instance.data.constructors, |constructor| {
        kernel.scoped(|kernel| {
            let Some(own) = kernel.type_applied(constructor, &instance.parameters).defined()? else { return Ok(false) };
            let result = kernel.bind_domains(&own, usize::MAX)?;
            let indices = kernel.instance(&result).defined()?.map(|own| own.indices).unwrap_or_default();
            try_any(indices.iter().zip(&instance.indices), |(one, other)| clash(kernel, one, other))
        })
    })
}

/// Whether two terms have different constructors in the same place, and are neither proofs nor infinite there.
fn clash(kernel: &Kernel<'_>, one: &Term, other: &Term) -> Fueled<bool> {
    let (one, other) = (kernel.whnf(one)?, kernel.whnf(other)?);
    let whole = |term| kernel.signature.constructed(term).filter(|(name, _)| kernel.arity(name) == Some(term.head().1));
    let (Some((left, lefts)), Some((right, rights))) = (whole(&one), whole(&other)) else { return Ok(false) };
    Ok(kernel.signature.builds_data(left)
        && (left != right || try_any(lefts.iter().zip(rights), |(one, other)| deep(|| clash(kernel, one, other)))?))
}
