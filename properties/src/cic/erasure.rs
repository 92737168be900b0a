//! Proofs can be erased: a value does not depend on them.

use gainsay_calculi::cic::matching::check::Kernel;
use gainsay_calculi::cic::matching::reference::{Halt, Machine};
use gainsay_calculi::cic::matching::show;
use gainsay_calculi::cic::matching::signature::entries;
use gainsay_calculi::cic::matching::syntax::{Branch, Declaration, Expr, Program, Sort, Term};
use gainsay_engine::statement::{expect, explain};
use gainsay_engine::{Claim, NotHeld, Outcome, Trial};

use super::FUEL;
use super::theorems::closed_terms;

const STEPS: u64 = 2000;

pub(super) const CLAIM: Claim = Claim::new(
    "proofs-erase",
    "erasure",
    "Paulin-Mohring, Extracting Fω's Programs from Proofs in the Calculus of Constructions",
    "A closed term evaluates to the same constructors once its proofs are erased.",
);

pub(super) fn proofs_erase(program: &Program, trial: &Trial) -> Outcome {
    let (mut kernel, terms) = closed_terms(program, trial)?;
    let declarations = program.declarations.iter().map(|it| erase_declaration(&mut kernel, it)).collect();
    let erased = Kernel::trusting(&Program { declarations, ..*program }, trial.probe(), FUEL);
    for (term, _) in terms {
        let value = Machine::new(&kernel.signature, STEPS)
            .normal_form(&term)
            .map_err(|_| NotHeld::Unknown("no normal form"))?;
        let (expected, without_proofs) = (erase(&mut kernel, &value), erase(&mut kernel, &term));
        let found = match Machine::new(&erased.signature, STEPS).normal_form(&without_proofs) {
            Ok(found) | Err(Halt::Stuck(found)) if !kernel.is_exhausted() => found,
            _ => return Err(NotHeld::Unknown("out of fuel")),
        };
        trial.count_step();
        expect(same_constructors(&kernel, &expected, &found), "a value depends on a proof", || {
            explain([
                ("The term", show(&term, [])),
                ("evaluates to", show(&value, [])),
                ("and without proofs to", show(&found, [])),
            ])
        })?;
    }
    Ok(())
}

/// Whether `found` has the constructors that `expected` starts with.
fn same_constructors(kernel: &Kernel<'_>, expected: &Term, found: &Term) -> bool {
    let Some((constructor, fields)) = kernel.signature.constructed(expected) else { return true };
    // A function, which may be a constructor that lacks arguments, is not looked into.
    kernel.arity(constructor) != Some(expected.head().1)
        || kernel.signature.constructed(found).is_some_and(|(other, others)| {
            constructor == other
                && fields
                    .iter()
                    .zip(others)
                    .all(|(one, other)| expected.descend(|| same_constructors(kernel, one, other)))
        })
}

fn erase_declaration(kernel: &mut Kernel<'_>, declaration: &Declaration) -> Declaration {
    let mut erased = declaration.clone();
    match &mut erased {
        Declaration::Definition(definition) => definition.body = erase(kernel, &definition.body),
        Declaration::Block(block) => {
            for function in &mut block.functions {
                for clause in &mut function.clauses {
                    if kernel.bind_row(&function.ty, &clause.patterns).is_ok() {
                        clause.body = clause.body.as_ref().map(|body| erase(kernel, body));
                    }
                    kernel.leave_to(0);
                }
            }
        }
    }
    erased
}

/// `term`, with a term that is no constructor for each proof. A match on a proof with one constructor is its branch.
fn erase(kernel: &mut Kernel<'_>, term: &Term) -> Term {
    let erased = Sort::Strict.term();
    if kernel.sort_of_value(term).is_some_and(Sort::is_proposition) {
        return erased;
    }
    let inside = kernel.map_inside(term, &mut |kernel, _, child| erase(kernel, child));
    match (term.shape(), inside.shape()) {
        (Expr::Match(typed), Expr::Match(it)) if it.scrutinee == erased && it.branches.len() == 1 => {
            only_branch(kernel, &typed.scrutinee, &it.branches[0]).unwrap_or_else(|| inside.clone())
        }
        _ => inside,
    }
}

/// The erased `branch` of a match on `proof`. Its fields are erased too, but a let among them may be data, and is computed.
fn only_branch(kernel: &mut Kernel<'_>, proof: &Term, branch: &Branch) -> Option<Term> {
    let count = kernel.signature.owner(&branch.constructor)?.parameters;
    let constructor = kernel.signature.get(&branch.constructor)?.ty.clone();
    let ty = kernel.type_of(proof)?;
    let ty = kernel.whnf(&ty);
    let parameters: Vec<_> = ty.spine().1.into_iter().take(count).map(|it| erase(kernel, it)).collect();
    let arguments = parameters.into_iter().chain(std::iter::repeat(Sort::Strict.term()));
    let values = entries(&erase(kernel, &constructor), arguments)?;
    values.get(count..).filter(|it| it.len() == branch.names.len()).map(|it| branch.body.substitute(it))
}
