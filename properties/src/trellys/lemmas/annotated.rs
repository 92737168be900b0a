//! B.1 and B.7: the lemmas about `Γ ⊢ a : A`. Each subterm of a program, in its context, is an instance.

use gainsay_calculi::trellys::check::Preference;
use gainsay_calculi::trellys::context::Context;
use gainsay_calculi::trellys::program::Program;
use gainsay_calculi::trellys::switches::Premise;
use gainsay_calculi::trellys::syntax::Relevance::Relevant;
use gainsay_calculi::trellys::syntax::{Argument, Case, Expr, Term, TermExt};
use gainsay_engine::{Choices, NotHeld, Outcome, Property};
use gainsay_generators::trellys::{self as generate, Aim};
use gainsay_kit::{Level, Name};

use crate::shared::{LEMMAS, each};
use crate::trellys::premises::{Accepted, unmet};
use crate::trellys::samples::{cast_or_any, pick, programs};

/// The rules leave two things open: which declaration a constructor has, and the type of a case with no branches.
pub(crate) fn unique_types() -> Property {
    let statement = "A term has at most one type in Γ, and the checker computes it.";
    LEMMAS.theorem("unique-types", "Lemmas 4 and 16", statement, programs(Aim::Any), |program, trial| {
        let mut accepted = Accepted::annotated(program, trial)?;
        let test = |accepted: &mut Accepted, term: &Term, ty: &Term| {
            // As printed, `return A` is not a part of the term, so another annotation is another derivation of it.
            let again = match &**term {
                Expr::Case(case) if !trial.probe().on(Premise::EmptyCaseIsAnnotated) => {
                    let other =
                        if *ty == Term::star() { Term::equation(Term::star(), Term::star()) } else { Term::star() };
                    Expr::Case(Case { result: Some(other), ..case.clone() }).into()
                }
                _ => term.clone(),
            };
            let other = accepted.checker.preferring(Preference::Oldest).infer(&again).map_err(|error| unmet(&error))?;

            accepted.expect(other == *ty, "two types", |explanation| {
                let unannotated = match &**term {
                    Expr::Case(case) => Expr::Case(Case { result: None, ..case.clone() }).into(),
                    _ => term.clone(),
                };
                explanation.say("One term has two types.");
                explanation.term("the term", &unannotated).term("one type", ty).term("another", &other);
            })
        };
        let is_empty_case = |term: &Term| matches!(&**term, Expr::Case(case) if case.branches.is_empty());
        let is_constructor = |term: &Term| matches!(**term, Expr::Con(..));
        let outcomes = [accepted.each_subterm(is_empty_case, test), accepted.each_subterm(is_constructor, test)];
        each(outcomes, "no subterm of the kind", |outcome| outcome)
    })
}

/// The checker has a test of its own for this, and a fault in that would agree with itself.
fn has_unbound(term: &Term, context: &Context) -> bool {
    term.loose() > context.depth()
        || term.contains(|part| matches!(part.shape(), Expr::Assumed(name) if context.assumption(name).is_none()))
}

/// So a term is rejected once a leaf of it is an unbound variable.
pub(crate) fn free_variables() -> Property {
    let statement = "If Γ ⊢ a : A, then FV(a) ⊆ dom(Γ) and FV(A) ⊆ dom(Γ).";
    LEMMAS.theorem("typed-free-variables", "Lemma 49", statement, programs(Aim::Any), |program, trial| {
        let unbound = Term::new(Expr::Assumed("unbound?".into()));
        Accepted::annotated(program, trial)?.each_judgment(|accepted, judgment| {
            let mut leaves = judgment.term.subterms();
            leaves.retain(|part| part.term.nodes() == 1);
            let edit = |leaf: usize| judgment.term.replace_subterm(leaves[leaf].position, &unbound);
            let edited = pick(leaves.len(), trial).into_iter().map(edit);
            each(edited.chain([judgment.term.clone()]), "no term", |term| match accepted.checker.infer(&term) {
                Ok(ty) if [&term, &ty].into_iter().any(|it| has_unbound(it, &accepted.checker.context)) => {
                    let mut explanation = accepted.explanation();
                    explanation.say("A term has a type, although it has a variable that is not in the context.");
                    Err(explanation.term("the term", &term).term("its type", &ty).refutes("unbound variable"))
                }
                Err(error) if error.is_limit() => Err(unmet(&error)),
                _ => Ok(()),
            })
        })
    })
}

/// Here `Γ'` is a type and a variable of that type.
pub(crate) fn weakening() -> Property {
    let statement = "If Γ ⊢ a : A and ⊢ Γ, Γ', then Γ, Γ' ⊢ a : A.";
    LEMMAS.theorem("weakening", "Lemma 51", statement, programs(Aim::Any), |program, trial| {
        let wanted = |term: &Term| term.loose() > 0 || term.nodes() > 2;
        Accepted::annotated(program, trial)?.each_subterm(wanted, |accepted, term, ty| {
            accepted.checker.context.push(&Name::Hint("b"), &Term::star());
            accepted.checker.context.push(&Name::Hint("z"), &Term::variable(0));
            let (term, ty) = (term.shift(2), ty.shift(2));
            accepted.conclude("ill typed after weakening", &term, &ty, |explanation| {
                explanation.say("A term loses its type when `b : ⋆` and `z : b` are added.");
                explanation.term("the term", &term).term("its type", &ty);
            })
        })
    })
}

/// If `Γ₁, x : A₁, Γ₂ ⊢ a : A` and `x` is not free in `Γ₂`, `a` or `A`, then `Γ₁, Γ₂ ⊢ a : A`.
pub(crate) fn strengthening() -> Property {
    let statement = "A variable that is free nowhere in a judgment may be dropped from its context.";
    LEMMAS.theorem("strengthening", "Lemma 58", statement, programs(Aim::Any), |program, trial| {
        let wanted = |term: &Term| term.loose() > 1 || matches!(**term, Expr::Con(..) | Expr::Conv(_));
        Accepted::annotated(program, trial)?.each_subterm(wanted, |accepted, term, ty| {
            let variables = accepted.checker.context.variables().to_vec();
            let without = |level: usize| {
                let index = Level(level as u32).within(variables.len() as u32).0;
                let (term, ty) = (term.without_variable(index)?, ty.without_variable(index)?);
                let later = (0..)
                    .zip(&variables[level + 1..])
                    .map(|(index, (name, ty))| Some((name.clone(), ty.without_variable(index)?)));
                let rest: Vec<_> = variables[..level].iter().cloned().map(Some).chain(later).collect::<Option<_>>()?;
                Some((&variables[level].0, rest, term, ty))
            };
            let strengthened = pick(variables.len(), trial).into_iter().filter_map(without);
            each(strengthened, "no unused variable", |(dropped, rest, term, ty)| {
                accepted.enter(&rest);
                accepted.conclude("ill typed after strengthening", &term, &ty, |explanation| {
                    explanation.say(format!("A term loses its type when the unused `{dropped}` is dropped."));
                    explanation.term("the term", &term).term("its type", &ty);
                })
            })
        })
    })
}

pub(crate) fn substitution() -> Property {
    let statement = "If Γ₁, x : A₁, Γ₂ ⊢ a : A and Γ₁ ⊢ v : A₁, then Γ₁, [v/x]Γ₂ ⊢ [v/x]a : [v/x]A.";
    LEMMAS.theorem("substitution", "Lemma 55", statement, programs(Aim::Instance), |program, trial| {
        instances(Accepted::annotated(program, trial)?, &[])
    })
}

pub(crate) fn substitution_in_section_2() -> Property {
    let statement = "If Γ₁, x : A₁, Γ₂ ⊢ a : A, then Γ₁, [v/x]Γ₂ ⊢ [v/x]a : [v/x]A.";
    LEMMAS.theorem("substitution-in-section-2", "Lemma 1", statement, programs(Aim::Instance), |program, trial| {
        let any_values = if trial.probe().on(Premise::SubstitutedValueIsTyped) { vec![] } else { vec![Term::star()] };
        instances(Accepted::annotated(program, trial)?, &any_values)
    })
}

/// If `Γ₁, x : A₁, Γ₂ ⊢ a : A` and `Γ₁ ⊢ v : A₁`, then `Γ₁, [v/x] Γ₂ ⊢ [v/x] a : [v/x] A`: for each `(λx : A₁. a) v`,
/// where `Γ₂` is made of the binders in `a`. The `untyped` values are tried as well as `v`.
pub(super) fn instances(mut accepted: Accepted, untyped: &[Term]) -> Outcome {
    let is_redex = |term: &Term| matches!(&**term, Expr::App(function, _) if matches!(**function, Expr::Lam(..)));
    accepted.each_subterm(is_redex, |accepted, term, _| {
        let Expr::App(function, Argument { term: value, .. }) = &**term else { return Ok(()) };
        let function_type = accepted.type_of(function)?;
        let (Expr::Lam(binder, body), Expr::Pi(_, range)) = (&**function, &*function_type) else {
            return Ok(());
        };
        let is_typed_value = value.is_value() && accepted.checker.check_against(value, &binder.ty).is_ok();
        each(untyped.iter().chain(is_typed_value.then_some(value)), "no value to substitute", |value| {
            let [instance, its_type] = [body, range].map(|it| it.substitute_one(value));
            accepted.conclude("ill typed after substitution", &instance, &its_type, |explanation| {
                explanation.say(format!("A term loses its type when a value is put for `{}`.", binder.name));
                explanation.term("the value", value);
                explanation.term("the variable's type", &binder.ty);
                explanation.bind(&binder.name).term("the term", body).term("its type", range);
            })
        })
    })
}

pub(crate) fn inversion() -> Property {
    let statement = "The parts of a well-typed function type are types, and the sides of an equation have types.";
    LEMMAS.theorem("inversion", "Lemma 56", statement, programs(Aim::Instance), |program, trial| {
        parts_have_types(Accepted::annotated(program, trial)?)
    })
}

/// If `(x : A) → B` or `[x : A] → B` has a type, then `A` and `B` are types. If `a = b` has one, then so do `a` and `b`.
/// Both are looked for in terms and in their types.
pub(super) fn parts_have_types(mut accepted: Accepted) -> Outcome {
    let is_former = |term: &Term| matches!(**term, Expr::Pi(..) | Expr::Eq(..));
    let wanted = |term: &Term| is_former(term) || matches!(**term, Expr::Lam(..) | Expr::Join(..));
    accepted.each_subterm(wanted, |accepted, term, ty| {
        let former = if is_former(term) { term } else { ty };
        accepted.type_of(former)?;
        let checker = &mut accepted.checker;
        let parts = match &**former {
            Expr::Pi(binder, range) => checker.check_against(&binder.ty, &Term::star()).and_then(|()| {
                checker.context.push(&binder.name, &binder.ty);
                let result = checker.check_against(range, &Term::star());
                checker.context.truncate(checker.context.depth() - 1);
                result
            }),
            Expr::Eq(left, right) => checker.infer(left).and_then(|_| checker.infer(right)).map(drop),
            _ => Ok(()),
        };
        accepted.require("ill-typed part", parts, |explanation| {
            explanation.say("A type is well formed, but a part of it is not.").term("the type", former);
        })
    })
}

pub(crate) fn regularity() -> Property {
    let statement = "If Γ ⊢ a : A, then Γ ⊢ A : ⋆ and ⊢ Γ.";
    LEMMAS.theorem("regularity", "Lemmas 2 and 57", statement, cast_or_any, |program, trial| {
        types_are_well_formed(Accepted::annotated(program, trial)?)
    })
}

/// If `Γ ⊢ a : A`, then `Γ ⊢ A : ⋆` and `⊢ Γ`. The last type in `Γ` is checked; the others are last for other subterms.
pub(super) fn types_are_well_formed(mut accepted: Accepted) -> Outcome {
    let has_computed_type = |term: &Term| {
        !matches!(**term, Expr::Star | Expr::Data(..) | Expr::Eq(..)) && (term.nodes() > 1 || term.symbol().is_none())
    };
    accepted.each_subterm(has_computed_type, |accepted, term, ty| {
        accepted.conclude("ill-formed type", ty, &Term::star(), |explanation| {
            explanation.say("A term has a type that is not well formed.").term("the term", term).term("its type", ty);
        })?;
        let Some((name, declared)) = accepted.checker.context.variables().last().cloned() else { return Ok(()) };
        accepted.checker.context.truncate(accepted.checker.context.depth() - 1);
        accepted.conclude("ill-formed context", &declared, &Term::star(), |explanation| {
            explanation.say(format!("A term is typed under `{name}`, whose type is not well formed."));
            explanation.term("that type", &declared);
        })
    })
}

/// APP_VAL and APP_NONDEP. The value is a new variable of the domain, and the term that is not one is `abort`.
pub(crate) fn admissible_applications() -> Property {
    let statement = "A function may be applied to any value of its domain, and a non-dependent one to any term of it.";
    let source = "Lemmas 3, 59 and 60";
    LEMMAS.theorem("admissible-applications", source, statement, instances_with_fewer_misses, |program, trial| {
        let may_be_function = |term: &Term| {
            matches!(**term, Expr::Lam(..) | Expr::Rec(..) | Expr::Conv(_) | Expr::App(..) | Expr::Assumed(_))
        };
        Accepted::annotated(program, trial)?.each_subterm(may_be_function, |accepted, function, ty| {
            let (binder, range) = match &**ty {
                Expr::Pi(binder, range) if binder.relevance == Relevant => (binder, range),
                _ => return Err(NotHeld::Discarded("no function")),
            };
            accepted.checker.check_against(&binder.ty, &Term::star()).map_err(|error| unmet(&error))?;
            accepted.checker.context.push(&binder.name, &binder.ty);
            let failure = (!range.mentions(0)).then(|| Expr::Abort(binder.ty.shift(1)).into());
            [Term::variable(0)].into_iter().chain(failure).try_for_each(|argument| {
                let application = function.shift(1).apply(Argument::relevant(argument));
                accepted.conclude("application rejected", &application, range, |explanation| {
                    explanation.say("T_APP does not give an application that should be admissible.");
                    explanation.term("the application", &application);
                })
            })
        })
    })
}

fn instances_with_fewer_misses(choices: &mut Choices) -> Program {
    let generate = if choices.chance(1, 2) { generate::program } else { generate::well_typed };
    generate(choices, Aim::Instance)
}
