//! Where the search for harm starts: the last declarations of a program are put to use in closed terms. The program's
//! claims are believed.

use gainsay_calculi::cic::recursors::check::Kernel;
use gainsay_calculi::cic::recursors::level::Level;
use gainsay_calculi::cic::recursors::reference::Machine;
use gainsay_calculi::cic::recursors::syntax::{Expr, Program, Term, head_constant};
use gainsay_calculi::cic::{Answer, Halt};
use gainsay_engine::{NotHeld, Probe};
use gainsay_kit::{Fueled, OutOfFuel, deep, try_all, try_any};

use super::uses::{Use, closed_uses};
use crate::cic::harm::{self, Aim, Examined, Examiner, Found, Reach, Theorem, Witness, Wrong};

/// The kernel's fuel for one closed term, and the steps of its evaluation.
const FUEL: u64 = 20_000;
const STEPS: u64 = 1000;

/// Searches for any harm.
pub fn find(program: &Program) -> Option<Witness<Expr>> {
    inhabited_empty_type(program).or_else(|| search(program, 24, None).witness.ok()?)
}

/// A definition of an empty type, wherever it stands in the program.
fn inhabited_empty_type(program: &Program) -> Option<Witness<Expr>> {
    let probe = Probe::repaired();
    let mut kernel = Kernel::trusting(program, &probe, FUEL).ok()?;
    program.definitions().find_map(|definition| {
        let levels = definition.levels.iter().map(|_| Level::number(1)).collect();
        let term = Term::from(Expr::Constant(definition.name.clone(), levels));
        kernel.refuel();
        let ty = kernel.type_of(&term).ok()?;
        is_empty(&mut kernel, &ty).ok()?.then(|| Witness { term, ty: ty.clone(), wrong: Wrong::Empty(ty) })
    })
}

/// Searches `rounds` draws of closed terms for what refutes `theorem`, or any theorem.
pub fn search(program: &Program, rounds: usize, theorem: Option<Theorem>) -> Found<Expr> {
    let probe = Probe::repaired();
    let Ok(kernel) = Kernel::trusting(program, &probe, FUEL) else { return OutOfFuel.into() };
    let uses = closed_uses(&kernel.signature, rounds);
    let given: Vec<_> = uses.iter().map(|it| (it.term.clone(), it.ty.clone())).collect();
    harm::search(&mut Observer { kernel, uses }, &given, theorem, Reach::Combined)
}

struct Observer<'a> {
    kernel: Kernel<'a>,
    uses: Vec<Use>,
}

impl Examiner for Observer<'_> {
    type Shape = Expr;

    fn type_of(&mut self, term: &Term) -> Option<Term> {
        self.kernel.refuel();
        let ty = self.kernel.checked_type_of(term).ok()?;
        self.kernel.whnf(&ty).ok()
    }

    fn examine(&mut self, term: &Term, ty: &Term, aim: &mut Aim) -> Examined<Expr> {
        self.kernel.refuel();
        let is_about_types = aim.includes(Theorem::Consistency);
        if is_about_types && is_empty(&mut self.kernel, ty)? {
            return Ok(Some(Wrong::Empty(ty.clone())));
        }
        // A proof need not have a normal form, even in a sound theory. So only its type tells anything.
        if self.kernel.is_proof(term)? {
            return if is_about_types { Ok(None) } else { Err(NotHeld::Discarded("no closed term")) };
        }
        let mut machine = Machine::new(&self.kernel.signature, STEPS);
        let value = machine.value(term);
        aim.steps += STEPS - machine.steps_left();
        let value = match value {
            Ok(value) => value,
            Err(Halt::Diverges(call)) => return Ok(Some(Wrong::Diverges(call))),
            Err(Halt::Stuck(term)) => return Ok(Some(Wrong::Stuck(term))),
            Err(Halt::Unknown) => return Err(NotHeld::Unknown("no value")),
        };
        for twin in self.uses.iter().filter(|it| it.term == *term).flat_map(|it| &it.twin) {
            if let Ok(other) = Machine::new(&self.kernel.signature, STEPS).value(twin)
                && clash(&mut self.kernel, &value, &other)?
            {
                return Ok(Some(Wrong::DependsOnProof(twin.clone())));
            }
        }
        Ok(None)
    }
}

/// Whether no constructor has the type `ty`, or that says that two different constructors are equal.
fn is_empty(kernel: &mut Kernel<'_>, ty: &Term) -> Fueled<bool> {
    let (arguments, result) = kernel.telescope(ty)?;
    // `Π predicate. predicate a → predicate b`
    if let [predicate, proof] = &arguments[..]
        && let (Expr::Apply(one, a), Expr::Apply(other, b)) = (proof.ty().shape(), result.shape())
    {
        return Ok(*one == predicate.term() && one == other && clash(kernel, a, b)?);
    }
    let Some(constructors) = kernel.signature.constructors_for(&result).filter(|_| arguments.is_empty()) else {
        return Ok(false);
    };
    try_all(&constructors, |constructor| {
        let Some(ty) = kernel.type_of(constructor).defined()? else { return Ok(false) };
        let own = kernel.telescope(&ty)?.1;
        try_any(own.spine().1.into_iter().zip(result.spine().1), |(own, wanted)| clash(kernel, own, wanted))
    })
}

/// Whether two terms have different constructors in one place that is in no proof.
fn clash(kernel: &mut Kernel<'_>, left: &Term, right: &Term) -> Fueled<bool> {
    let (left, right) = (kernel.whnf(left)?, kernel.whnf(right)?);
    let whole = |term: &Term| {
        kernel.signature.constructor_of(term).filter(|it| it.parameters + it.fields == term.head().1).cloned()
    };
    let Some((one, other)) = whole(&left).zip(whole(&right)) else { return Ok(false) };
    let is_data = kernel.type_of(&left).and_then(|ty| kernel.level_of(&ty)).is(|level| level.is_never_zero())?;
    let fields = left.spine().1.into_iter().zip(right.spine().1).skip(one.parameters);
    Ok(is_data
        && one.data == other.data
        && (head_constant(&left) != head_constant(&right)
            || try_any(fields, |(left, right)| deep(|| clash(kernel, left, right)))?))
}
