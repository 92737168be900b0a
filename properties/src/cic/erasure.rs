//! Proofs can be erased: a value does not depend on them.

use gainsay_calculi::cic::matching::check::Kernel;
use gainsay_calculi::cic::matching::reference::Machine;
use gainsay_calculi::cic::matching::show;
use gainsay_calculi::cic::matching::signature::entries;
use gainsay_calculi::cic::matching::syntax::{Branch, Declaration, Expr, Program, Sort, Term};
use gainsay_calculi::cic::{Answer, Halt, Missing, Partial};
use gainsay_engine::statement::{expect, explain};
use gainsay_engine::{Claim, NotHeld, Outcome, Trial};
use gainsay_kit::{Fueled, OutOfFuel};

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
    let declarations =
        program.declarations.iter().map(|it| erase_declaration(&mut kernel, it)).collect::<Fueled<_>>()?;
    let erased = Kernel::trusting(&Program { declarations, ..*program }, trial.probe(), FUEL)?;
    for (term, _) in terms {
        let value = Machine::new(&kernel.signature, STEPS)
            .normal_form(&term)
            .map_err(|_| NotHeld::Unknown("no normal form"))?;
        let (expected, without_proofs) = (erase(&mut kernel, &value)?, erase(&mut kernel, &term)?);
        let found = match Machine::new(&erased.signature, STEPS).normal_form(&without_proofs) {
            Ok(found) | Err(Halt::Stuck(found)) => found,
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

fn erase_declaration(kernel: &mut Kernel<'_>, declaration: &Declaration) -> Fueled<Declaration> {
    let mut erased = declaration.clone();
    match &mut erased {
        Declaration::Definition(definition) => definition.body = erase(kernel, &definition.body)?,
        Declaration::Block(block) => {
            for function in &mut block.functions {
                for clause in &mut function.clauses {
                    // The clauses have been checked, so only a lack of fuel keeps their patterns from being bound.
                    kernel.bind_row(&function.ty, &clause.patterns).or(Err(OutOfFuel))?;
                    clause.body = clause.body.as_ref().map(|body| erase(kernel, body)).transpose()?;
                    kernel.leave_to(0);
                }
            }
        }
    }
    Ok(erased)
}

/// `term`, with a term that is no constructor for each proof. A match on a proof with one constructor is its branch.
fn erase(kernel: &mut Kernel<'_>, term: &Term) -> Fueled<Term> {
    let erased = Sort::Strict.term();
    if kernel.sort_of_value(term).is(Sort::is_proposition)? {
        return Ok(erased);
    }
    let inside = kernel.map_inside(term, &mut |kernel, _, child| erase(kernel, child))?;
    if let (Expr::Match(typed), Expr::Match(it)) = (term.shape(), inside.shape())
        && let [branch] = &it.branches[..]
        && it.scrutinee == erased
        && let Some(body) = only_branch(kernel, &typed.scrutinee, branch).defined()?
    {
        return Ok(body);
    }
    Ok(inside)
}

/// The erased `branch` of a match on `proof`. Its fields are erased too, but a let among them may be data, and is computed.
fn only_branch(kernel: &mut Kernel<'_>, proof: &Term, branch: &Branch) -> Partial<Term> {
    let constructor = kernel.type_applied(&branch.constructor, &[])?;
    let instance = kernel.type_of(proof).and_then(|ty| kernel.instance(&ty))?;
    let parameters = instance.parameters.iter().map(|it| erase(kernel, it)).collect::<Fueled<Vec<_>>>()?;
    let arguments = parameters.into_iter().chain(std::iter::repeat(Sort::Strict.term()));
    let values = entries(&erase(kernel, &constructor)?, arguments).ok_or(Missing::Undefined)?;
    let own = values.get(instance.parameters.len()..).filter(|own| own.len() == branch.names.len());
    own.map(|own| branch.body.substitute(own)).ok_or(Missing::Undefined)
}
