//! The search for harm: the last declarations of a program are put to use in closed terms, and those are looked at.
//!
//! The program is taken on trust, claims and all, and need not be one that the kernel accepts.

use gainsay_calculi::cic::recursors::check::Kernel;
use gainsay_calculi::cic::recursors::level::Level;
use gainsay_calculi::cic::recursors::local::Local;
use gainsay_calculi::cic::recursors::reference::{Halt, Machine};
use gainsay_calculi::cic::recursors::show;
use gainsay_calculi::cic::recursors::syntax::{Expr, Program, Term, head_constant};
use gainsay_engine::Probe;

use crate::cic::recursors::{Use, closed_uses};

/// The kernel's fuel for one closed term, and the steps of its evaluation.
const FUEL: u64 = 20_000;
const STEPS: u64 = 1000;

/// A closed term that goes wrong.
#[derive(Clone, Debug)]
pub struct Witness {
    pub term: Term,
    pub ty: Term,
    pub wrong: Wrong,
}

#[derive(Clone, Debug)]
pub enum Wrong {
    /// No constructor has its type, or that says that two different constructors are equal.
    Empty,
    /// Its evaluation comes to this term, which needs its own value.
    Diverges(Term),
    /// Its evaluation comes to this term, which is no value and takes no step.
    Stuck(Term),
    /// It has another value than this term, which differs from it only in proofs.
    DependsOnProof(Term),
}

impl Witness {
    pub fn kind(&self) -> &'static str {
        match self.wrong {
            Wrong::Empty => "a closed term has an empty type",
            Wrong::Diverges(_) => "a closed term diverges",
            Wrong::Stuck(_) => "a closed term is stuck",
            Wrong::DependsOnProof(_) => "a value depends on a proof",
        }
    }

    /// What goes wrong, as a sentence without its first capital.
    pub fn explain(&self) -> String {
        let how = match &self.wrong {
            Wrong::Empty => format!("has the type `{}`, which has no value", show(&self.ty)),
            Wrong::Diverges(call) => format!("comes to `{}`, which needs its own value", show(call)),
            Wrong::Stuck(term) => format!("comes to `{}`, which takes no step", show(term)),
            Wrong::DependsOnProof(twin) => {
                format!("has another value than `{}`, which differs from it only in a proof", show(twin))
            }
        };
        format!("the closed term `{}` {how}.", show(&self.term))
    }
}

/// What a search came to.
#[derive(Default)]
pub struct Search {
    pub witness: Option<Witness>,
    /// How many closed terms were looked at for the harm that is wanted, and how many of them had no value within the steps.
    pub tried: usize,
    pub undecided: usize,
    pub steps: u64,
}

/// Searches for any harm.
pub fn find(program: &Program) -> Option<Witness> {
    inhabited_empty_type(program).or_else(|| search(program, 24, &|_| true).witness)
}

/// A definition of an empty type, wherever it stands in the program.
fn inhabited_empty_type(program: &Program) -> Option<Witness> {
    let probe = Probe::repaired();
    let mut kernel = Kernel::trusting(program, &probe, FUEL);
    program.definitions().find_map(|definition| {
        let levels = definition.levels.iter().map(|_| Level::number(1)).collect();
        let term = Term::from(Expr::Constant(definition.name.clone(), levels));
        kernel.refuel();
        let ty = kernel.type_of(&term)?;
        (is_empty(&mut kernel, &ty) && !kernel.is_exhausted()).then_some(Witness { term, ty, wrong: Wrong::Empty })
    })
}

/// Searches `rounds` draws of closed terms for harm of the kind `wanted`.
pub fn search(program: &Program, rounds: usize, wanted: &dyn Fn(&Wrong) -> bool) -> Search {
    let probe = Probe::repaired();
    let mut kernel = Kernel::trusting(program, &probe, FUEL);
    let mut search = Search::default();
    for Use { term, ty, twin } in closed_uses(&kernel.signature, rounds) {
        kernel.refuel();
        let is_empty = is_empty(&mut kernel, &ty) && !kernel.is_exhausted();
        let wrong = if is_empty && wanted(&Wrong::Empty) {
            Some(Wrong::Empty)
        } else if kernel.is_proof(&term) {
            // A proof need not have a normal form, even in a sound theory. So only its type tells anything.
            search.tried += usize::from(wanted(&Wrong::Empty));
            None
        } else {
            evaluate(&mut kernel, &term, twin, &mut search).filter(wanted)
        };
        if let Some(wrong) = wrong {
            search.witness = Some(Witness { term, ty, wrong });
            break;
        }
    }
    search
}

fn evaluate(kernel: &mut Kernel<'_>, term: &Term, twin: Option<Term>, search: &mut Search) -> Option<Wrong> {
    let mut machine = Machine::new(&kernel.signature, STEPS);
    let value = machine.value(term);
    search.tried += 1;
    search.steps += STEPS - machine.steps_left();
    match value {
        Ok(value) => {
            let other = Machine::new(&kernel.signature, STEPS).value(twin.as_ref()?).ok()?;
            twin.filter(|_| clash(kernel, &value, &other)).map(Wrong::DependsOnProof)
        }
        Err(Halt::Diverges(call)) => Some(Wrong::Diverges(call)),
        Err(Halt::Stuck(term)) => Some(Wrong::Stuck(term)),
        Err(Halt::Unknown) => {
            search.undecided += 1;
            None
        }
    }
}

fn is_empty(kernel: &mut Kernel<'_>, ty: &Term) -> bool {
    let (arguments, result) = kernel.telescope(ty);
    if let [predicate, proof] = &arguments[..] {
        return equates_constructors(kernel, predicate, proof.ty(), &result);
    }
    let Some(constructors) = kernel.signature.constructors_for(&result).filter(|_| arguments.is_empty()) else {
        return false;
    };
    constructors.iter().all(|constructor| {
        let Some(own) = kernel.type_of(constructor).map(|ty| kernel.telescope(&ty).1) else { return false };
        own.spine().1.into_iter().zip(result.spine().1).any(|(own, wanted)| clash(kernel, own, wanted))
    })
}

/// Whether this is `Π predicate. predicate a → predicate b`, where `a` and `b` have different constructors.
fn equates_constructors(kernel: &mut Kernel<'_>, predicate: &Local, given: &Term, wanted: &Term) -> bool {
    match (given.shape(), wanted.shape()) {
        (Expr::Apply(one, a), Expr::Apply(other, b)) => *one == predicate.term() && one == other && clash(kernel, a, b),
        _ => false,
    }
}

/// Whether two terms have different constructors in one place that is in no proof.
pub fn clash(kernel: &mut Kernel<'_>, left: &Term, right: &Term) -> bool {
    let (left, right) = (kernel.whnf(left), kernel.whnf(right));
    let whole = |term: &Term| {
        kernel.signature.constructor_of(term).filter(|it| it.parameters + it.fields == term.head().1).cloned()
    };
    let Some((one, other)) = whole(&left).zip(whole(&right)) else { return false };
    let is_data = kernel.type_of(&left).and_then(|ty| kernel.level_of(&ty)).is_some_and(|it| it.is_never_zero());
    let mut fields = left.spine().1.into_iter().zip(right.spine().1).skip(one.parameters);
    is_data
        && one.data == other.data
        && !kernel.is_exhausted()
        && (head_constant(&left) != head_constant(&right)
            || fields.any(|(left, right)| gainsay_kit::deep(|| clash(kernel, left, right))))
}
