//! Erasure keeps typing, substitution and values, and what it removes does not matter.

use gainsay_calculi::trellys::check::{Checker, System};
use gainsay_calculi::trellys::erased::{Erased, substitute_one};
use gainsay_calculi::trellys::erasure::{erase, subject};
use gainsay_calculi::trellys::interpreter::{Halt, interpret};
use gainsay_calculi::trellys::syntax::Relevance::Relevant;
use gainsay_calculi::trellys::syntax::{Argument, Expr, Term, TermExt};
use gainsay_engine::{Ending, NotHeld, Property, Trial};
use gainsay_generators::trellys::Aim;
use gainsay_kit::Fuel;

use super::premises::{Accepted, Explanation, closed, expect, is_closed, unmet};
use super::progress::{never_stuck, run};
use super::samples::programs;
use super::untypable::{MAY_HAVE_ANOTHER, erased_variable, untypable};
use crate::shared::ERASURE;

/// The nodes that the evaluation of an annotated term may visit.
const INTERPRETER_FUEL: u64 = 1_000_000;

/// If `· ⊢ a : A`, then `|a|` evaluates to a value or to `abort`, or for ever.
pub(super) fn safety() -> Property {
    let statement = "The erasure of a closed well-typed program never gets stuck.";
    let cases = programs(Aim::Closed);
    ERASURE.theorem("erasure-safety", "Lemma 17 with Theorems 45 and 48", statement, cases, |program, trial| {
        Accepted::annotated(program, trial)?.each_judgment(|_, judgment| {
            never_stuck(program, &judgment.term, &judgment.ty, &erase(closed(&judgment.term)?, trial.probe()), trial)
        })
    })
}

/// It holds if `a`, read rule by rule, is a derivation in A.6. If it is not, `|a|` might have another derivation, so
/// a refutation also needs an ill-formed context (Lemma 31), or an erasure that is [`untypable`].
pub(super) fn typing() -> Property {
    let statement = "If Γ ⊢ a : A, then |Γ| ⊢ |a| : |A|.";
    ERASURE.theorem("erasure-typing", "Lemmas 5 and 17", statement, programs(Aim::Any), |program, trial| {
        let accepted = Accepted::annotated(program, trial)?;
        let Err(error) = Checker::new(System::Unannotated, trial.probe()).program(program) else { return Ok(()) };
        if error.is_limit() {
            return Err(unmet(&error));
        }
        let mut explanation = Explanation::new(program, &[]);
        explanation.say("The program is accepted by A.5, but its derivation does not erase to one of A.6.");
        explanation.error(&error);
        if error.rule() == "ENV_WF_DTYPE" && accepted.checker.context.is_ambiguous() {
            return Err(explanation
                .say("No term has a type in a context that is not well formed.")
                .refutes("ill-formed context"));
        }
        let harm = accepted
            .judgments
            .iter()
            .find_map(|it| untypable(&subject(&it.term), is_closed(&it.term), &mut explanation, trial));
        Err(harm.map_or(MAY_HAVE_ANOTHER, |kind| explanation.refutes(kind)))
    })
}

/// Here `b` is under a binder of the program, and `a` is a subterm from outside it.
pub(super) fn substitution() -> Property {
    let statement = "|[a/x]b| = [|a|/x]|b|.";
    ERASURE.theorem("erasure-substitution", "Lemma 52", statement, programs(Aim::Any), |program, trial| {
        let probe = trial.probe();
        let is_binder = |term: &Term| matches!(**term, Expr::Lam(..) | Expr::Pi(..) | Expr::Rec(..));
        Accepted::annotated(program, trial)?.each_subterm(is_binder, |accepted, term, _| {
            let (Expr::Lam(_, body) | Expr::Pi(_, body) | Expr::Rec(_, _, body)) = &**term else {
                return Ok(());
            };
            let variable = (accepted.checker.context.depth() > 0).then(|| Term::variable(0));
            let itself =
                Some(term.clone()).filter(|term| term.nodes() * body.nodes() <= super::samples::LARGEST_REDUCT);
            for argument in [Term::star()].into_iter().chain(variable).chain(itself) {
                let first = erase(&body.substitute_one(&argument), probe);
                let second = substitute_one(&erase(body, probe), &erase(&argument, probe), probe);
                accepted.expect(first == second, "different terms", |explanation| {
                    explanation.say("Substitution for a bound variable does not commute with erasure.");
                    explanation.term("under", term);
                    explanation.term("put", &argument).erased("substituted, then erased", &first);
                    explanation.erased("erased, then substituted", &second);
                })?;
            }
            Ok(())
        })
    })
}

pub(super) fn values() -> Property {
    let statement = "A well-typed value erases to a value.";
    ERASURE.theorem("erasure-values", "Section 2.3", statement, programs(Aim::Any), |program, trial| {
        let wanted = |term: &Term| term.nodes() > 1 && !matches!(**term, Expr::App(..) | Expr::Case(_));
        Accepted::annotated(program, trial)?.each_subterm(wanted, |accepted, term, _| {
            if !term.is_value() {
                return Err(NotHeld::Discarded("no value"));
            }
            let erased = erase(term, trial.probe());
            accepted.expect(erased.is_value(), "not a value", |explanation| {
                explanation.say("A value erases to a term that is not one.").term("the value", term);
                explanation.erased("its erasure", &erased);
            })
        })
    })
}

pub(super) fn scope() -> Property {
    let statement = "No erased variable is free in the erasure of a well-typed term or of its type.";
    ERASURE.theorem("erasure-scope", "Lemma 30 with Lemma 17", statement, programs(Aim::Any), |program, trial| {
        Accepted::annotated(program, trial)?.each_judgment(|_, judgment| {
            for erased in [&judgment.term, &judgment.ty].map(|term| erase(term, trial.probe())) {
                if let Some(name) = erased_variable(&erased) {
                    let mut explanation = Explanation::new(program, &[]);
                    explanation.say(format!(
                        "Erasure removes the binder of `{name}`, but `{name}` is still there at run time."
                    ));
                    return Err(explanation.erased("the erasure", &erased).refutes("erased variable"));
                }
            }
            Ok(())
        })
    })
}

/// How a program ends when nothing is erased until the end.
fn unerased_result(term: &Term, trial: &Trial) -> Result<Result<Erased, Halt>, NotHeld> {
    match interpret(term, &Fuel::new(INTERPRETER_FUEL)) {
        Err(Halt::OutOfFuel) => Err(NotHeld::Unknown("the length of a trace")),
        ended => Ok(ended.map(|value| erase(&value, trial.probe()))),
    }
}

/// How the erasure of a program ends.
fn erased_result(term: &Term, trial: &Trial) -> Result<Result<Erased, Halt>, NotHeld> {
    let run = run(&erase(term, trial.probe()), trial)?;
    match run.ending {
        Ending::Value => Ok(Ok(run.term)),
        Ending::Abort => Ok(Err(Halt::Abort)),
        Ending::Stuck => Ok(Err(Halt::Stuck)),
        _ => Err(NotHeld::Discarded("no result")),
    }
}

fn describe(explanation: &mut Explanation, label: &str, result: &Result<Erased, Halt>) {
    match result {
        Ok(value) => explanation.erased(label, value),
        Err(Halt::Abort) => explanation.say(format!("  {label}: abort")),
        Err(_) => explanation.say(format!("  {label}: it gets stuck")),
    };
}

/// Replacing irrelevant arguments does not change the result, even if they are evaluated and substituted.
/// Each is replaced by a variable, which stands for every value at once.
pub(super) fn irrelevance() -> Property {
    let statement = "Replacing the irrelevant arguments of a well-typed program never changes its erased result.";
    ERASURE.theorem("irrelevance", "Section 2.3", statement, programs(Aim::Irrelevant), |program, trial| {
        Accepted::annotated(program, trial)?.each_judgment(|_, judgment| {
            let replaced = with_unknown_arguments(&judgment.term, &Expr::Assumed("?".into()).into());
            if replaced == judgment.term {
                return Err(NotHeld::Discarded("no irrelevant argument"));
            }
            // A program that loops has no result to compare.
            drop(erased_result(&judgment.term, trial)?);
            let (before, after) = (unerased_result(&judgment.term, trial)?, unerased_result(&replaced, trial)?);
            expect(before == after, "different results", (program, &[]), |explanation| {
                explanation.say("The result depends on an irrelevant argument.").term("with `?` for each", &replaced);
                describe(explanation, "the result as written", &before);
                describe(explanation, "the result with `?`", &after);
            })
        })
    })
}

fn with_unknown_arguments(term: &Term, unknown: &Term) -> Term {
    let replace = |argument: &Argument| {
        argument.with_term(if argument.relevance == Relevant { &argument.term } else { unknown }.clone())
    };
    let inside = term.map(|_, child| with_unknown_arguments(child, unknown));
    match &*inside {
        Expr::App(function, argument) => function.apply(replace(argument)),
        Expr::Con(name, parameters, fields) => {
            Expr::Con(name.clone(), parameters.clone(), fields.iter().map(replace).collect()).into()
        }
        _ => inside,
    }
}

pub(super) fn simulation() -> Property {
    let statement = "A closed well-typed program has the same result whether it is erased before or after it is run.";
    ERASURE.theorem("erasure-simulation", "Section 2.3", statement, programs(Aim::Closed), |program, trial| {
        Accepted::annotated(program, trial)?.each_judgment(|_, judgment| {
            let erased_first = erased_result(closed(&judgment.term)?, trial)?;
            let erased_last = unerased_result(&judgment.term, trial)?;
            expect(erased_first == erased_last, "different results", (program, &[]), |explanation| {
                explanation.say("Erasure changes the result of a well-typed program.");
                describe(explanation, "run, then erased", &erased_last);
                describe(explanation, "erased, then run", &erased_first);
            })
        })
    })
}
