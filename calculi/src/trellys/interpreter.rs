//! An evaluator of annotated terms that erases nothing: it evaluates irrelevant arguments and the proofs of `conv`,
//! and substitutes for irrelevant variables. Erasure is harmless if it makes no difference to the result.

use super::syntax::{Annotated, Proof, Steps, Term};
use crate::shared::{Fuel, deep};

/// Why there is no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Abort,
    Stuck,
    OutOfFuel,
}

/// The value of `term`, with the casts at its head removed.
pub fn interpret(term: &Term, fuel: &Fuel) -> Result<Term, Halt> {
    let operand = |term: &Term| deep(|| interpret(term, fuel));
    let mut term = term.clone();
    loop {
        let open_nodes = if matches!(*term, Annotated::Con(..)) { 1 } else { term.nodes() as u64 };
        fuel.burn(open_nodes).map_err(|_| Halt::OutOfFuel)?;
        term = match &*term {
            Annotated::Abort(_) => return Err(Halt::Abort),
            Annotated::Conv(conv) => {
                for proof in &conv.proofs {
                    if let Proof::Value(proof) = proof {
                        operand(proof)?;
                    }
                }
                conv.subject.clone()
            }
            Annotated::Con(name, parameters, fields) => {
                let fields = fields.iter().map(|field| Ok(field.with_term(operand(&field.term)?)));
                return Ok(Annotated::Con(name.clone(), parameters.clone(), fields.collect::<Result<_, _>>()?).into());
            }
            Annotated::App(function, argument) => {
                let (function, value) = (operand(function)?, operand(&argument.term)?);
                match &*function {
                    Annotated::Lam(binder, body) if binder.relevance == argument.relevance => {
                        body.substitute_one(&value)
                    }
                    Annotated::Rec(_, _, body) => body.substitute_one(&function).apply(argument.with_term(value)),
                    _ => return Err(Halt::Stuck),
                }
            }
            Annotated::Case(case) => {
                let scrutinee = operand(&case.scrutinee)?;
                let Annotated::Con(name, _, fields) = &*scrutinee else { return Err(Halt::Stuck) };
                let branch = case.branches.iter().find(|branch| branch.constructor == *name);
                let branch = branch.filter(|branch| branch.fields.len() == fields.len()).ok_or(Halt::Stuck)?;
                let equation = Annotated::Join(scrutinee.clone(), scrutinee.clone(), Steps::DEFAULT).into();
                let values: Vec<_> = fields.iter().map(|field| field.term.clone()).chain([equation]).collect();
                branch.body.substitute(&values)
            }
            _ => return Ok(term),
        };
    }
}
