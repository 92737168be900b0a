//! B.1 and B.7: the lemmas about `Γ ⊢ a : A`. Each subterm of a program, in its context, is an instance.

use gainsay_calculi::trellys::check::Preference;
use gainsay_calculi::trellys::context::Context;
use gainsay_calculi::trellys::program::Program;
use gainsay_calculi::trellys::switches::Premise;
use gainsay_calculi::trellys::syntax::Relevance::Relevant;
use gainsay_calculi::trellys::syntax::TermExt;
use gainsay_calculi::trellys::syntax::{Argument, Case, Expr, Term};
use gainsay_engine::{NotHeld, Outcome, Property, Trial};
use gainsay_generators::trellys::{self as generate, Aim};
use gainsay_kit::Name;

use super::{any, cast_or_any, instance, lemma};
use crate::trellys::premises::{Accepted, each, unmet};
use crate::trellys::samples::pick;

pub(super) fn properties() -> Vec<Property> {
    vec![
        lemma(
            "unique-types",
            "Lemmas 4 and 16",
            "A term has at most one type in Γ, and the checker computes it.",
            any,
            unique_types,
        ),
        lemma(
            "typed-free-variables",
            "Lemma 49",
            "If Γ ⊢ a : A, then FV(a) ⊆ dom(Γ) and FV(A) ⊆ dom(Γ).",
            any,
            free_variables,
        ),
        lemma("weakening", "Lemma 51", "If Γ ⊢ a : A and ⊢ Γ, Γ', then Γ, Γ' ⊢ a : A.", any, weakening),
        lemma(
            "substitution",
            "Lemma 55",
            "If Γ₁, x : A₁, Γ₂ ⊢ a : A and Γ₁ ⊢ v : A₁, then Γ₁, [v/x]Γ₂ ⊢ [v/x]a : [v/x]A.",
            instance,
            |program, trial| instances(Accepted::annotated(program, trial)?, &[]),
        ),
        lemma(
            "substitution-in-section-2",
            "Lemma 1",
            "If Γ₁, x : A₁, Γ₂ ⊢ a : A, then Γ₁, [v/x]Γ₂ ⊢ [v/x]a : [v/x]A.",
            instance,
            |program, trial| {
                let any_values =
                    if trial.probe().on(Premise::SubstitutedValueIsTyped) { Vec::new() } else { vec![Term::star()] };
                instances(Accepted::annotated(program, trial)?, &any_values)
            },
        ),
        lemma(
            "inversion",
            "Lemma 56",
            "The parts of a well-typed function type are types, and the sides of an equation have types.",
            instance,
            |program, trial| inversion(Accepted::annotated(program, trial)?),
        ),
        lemma(
            "regularity",
            "Lemmas 2 and 57",
            "If Γ ⊢ a : A, then Γ ⊢ A : ⋆ and ⊢ Γ.",
            cast_or_any,
            |program, trial| regularity(Accepted::annotated(program, trial)?),
        ),
        lemma(
            "strengthening",
            "Lemma 58",
            "A variable that is free nowhere in a judgment may be dropped from its context.",
            any,
            strengthening,
        ),
        lemma(
            "admissible-applications",
            "Lemmas 3, 59 and 60",
            "A function may be applied to any value of its domain, and a non-dependent one to any term of it.",
            |choices| {
                if choices.chance(1, 2) { instance(choices) } else { generate::well_typed(choices, Aim::Instance) }
            },
            admissible_applications,
        ),
    ]
}

/// There is at most one `A` with `Γ ⊢ a : A`. The rules leave two things open: which declaration a constructor has,
/// and the type of a case with no branches.
fn unique_types(program: &Program, trial: &Trial) -> Outcome {
    let mut accepted = Accepted::annotated(program, trial)?;
    let test = |accepted: &mut Accepted, term: &Term, ty: &Term| {
        // As printed, `return A` is not a part of the term, so another annotation is another derivation of it.
        let again = match &**term {
            Expr::Case(case) if !trial.probe().on(Premise::EmptyCaseIsAnnotated) => {
                let other = if *ty == Term::star() { Term::equation(Term::star(), Term::star()) } else { Term::star() };
                Expr::Case(Case { result: Some(other), ..case.clone() }).into()
            }
            _ => term.clone(),
        };
        let other = accepted.checker.preferring(Preference::Oldest).infer(&again).map_err(|error| unmet(&error))?;
        if other == *ty {
            return Ok(());
        }
        let unannotated = match &**term {
            Expr::Case(case) => Expr::Case(Case { result: None, ..case.clone() }).into(),
            _ => term.clone(),
        };
        let mut explanation = accepted.explanation();
        explanation.say("One term has two types.").term("the term", &unannotated);
        Err(explanation.term("one type", ty).term("another", &other).refutes("two types"))
    };
    let is_empty_case = |term: &Term| matches!(&**term, Expr::Case(case) if case.branches.is_empty());
    let is_constructor = |term: &Term| matches!(**term, Expr::Con(..));
    let outcomes = [accepted.each_subterm(is_empty_case, test), accepted.each_subterm(is_constructor, test)];
    each(outcomes, "no subterm of the kind", |outcome| outcome)
}

/// The checker has a test of its own for this, and a fault in that would agree with itself.
fn has_unbound(term: &Term, context: &Context) -> bool {
    term.loose() > context.depth()
        || term.contains(|part| matches!(part.shape(), Expr::Assumed(name) if context.assumption(name).is_none()))
}

/// If `Γ ⊢ a : A`, then `FV(a)` and `FV(A)` are in `Γ`. So a term is rejected once a leaf of it is an unbound variable.
fn free_variables(program: &Program, trial: &Trial) -> Outcome {
    let unbound = Term::new(Expr::Assumed("unbound?".into()));
    Accepted::annotated(program, trial)?.each_judgment(|accepted, judgment| {
        let mut leaves = Vec::new();
        let mut positions = 0..;
        judgment
            .term
            .for_each_subterm(&mut |_, subterm| leaves.extend(positions.next().filter(|_| subterm.nodes() == 1)));
        let edited =
            pick(leaves.len(), trial).into_iter().map(|leaf| judgment.term.replace_subterm(leaves[leaf], &unbound));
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
}

/// If `Γ ⊢ a : A` and `⊢ Γ, Γ'`, then `Γ, Γ' ⊢ a : A`. Here `Γ'` is a type and a variable of that type.
fn weakening(program: &Program, trial: &Trial) -> Outcome {
    Accepted::annotated(program, trial)?.each_subterm(
        |term| term.loose() > 0 || term.nodes() > 2,
        |accepted, term, ty| {
            accepted.checker.context.push(&Name::Hint("b"), &Term::star());
            accepted.checker.context.push(&Name::Hint("z"), &Term::variable(0));
            let (term, ty) = (term.shift(2), ty.shift(2));
            accepted.conclude("ill typed after weakening", &term, &ty, |explanation| {
                explanation
                    .say("A term loses its type when `b : ⋆` and `z : b` are added.")
                    .term("the term", &term)
                    .term("its type", &ty);
            })
        },
    )
}

/// If `Γ₁, x : A₁, Γ₂ ⊢ a : A` and `x` is not free in `Γ₂`, `a` or `A`, then `Γ₁, Γ₂ ⊢ a : A`.
fn strengthening(program: &Program, trial: &Trial) -> Outcome {
    let wanted = |term: &Term| term.loose() > 1 || matches!(**term, Expr::Con(..) | Expr::Conv(_));
    Accepted::annotated(program, trial)?.each_subterm(wanted, |accepted, term, ty| {
        let variables = accepted.checker.context.variables().to_vec();
        let without = |level: usize| {
            let index = (variables.len() - level - 1) as u32;
            let (term, ty) = (term.without_variable(index)?, ty.without_variable(index)?);
            let later = (0..)
                .zip(&variables[level + 1..])
                .map(|(index, (name, ty))| Some((name.clone(), ty.without_variable(index)?)));
            let rest: Vec<_> = variables[..level].iter().cloned().map(Some).chain(later).collect::<Option<_>>()?;
            Some((&variables[level].0, rest, term, ty))
        };
        each(
            pick(variables.len(), trial).into_iter().filter_map(without),
            "no unused variable",
            |(dropped, rest, term, ty)| {
                accepted.enter(&rest);
                accepted.conclude("ill typed after strengthening", &term, &ty, |explanation| {
                    explanation.say(format!("A term loses its type when the unused `{dropped}` is dropped."));
                    explanation.term("the term", &term).term("its type", &ty);
                })
            },
        )
    })
}

/// If `Γ₁, x : A₁, Γ₂ ⊢ a : A` and `Γ₁ ⊢ v : A₁`, then `Γ₁, [v/x] Γ₂ ⊢ [v/x] a : [v/x] A`: for each `(λx : A₁. a) v`,
/// where `Γ₂` is made of the binders in `a`. The `untyped` values are tried as well as `v`.
pub(super) fn instances(mut accepted: Accepted, untyped: &[Term]) -> Outcome {
    let is_redex = |term: &Term| matches!(&**term, Expr::App(function, _) if matches!(**function, Expr::Lam(..)));
    accepted.each_subterm(is_redex, |accepted, term, _| {
        let Expr::App(function, Argument { term: value, .. }) = &**term else { return Ok(()) };
        let function_type = accepted.checker.infer(function).map_err(|error| unmet(&error))?;
        let (Expr::Lam(binder, body), Expr::Pi(_, range)) = (&**function, &*function_type) else {
            return Ok(());
        };
        let is_typed_value = value.is_value() && accepted.checker.check_against(value, &binder.ty).is_ok();
        each(untyped.iter().chain(is_typed_value.then_some(value)), "no value to substitute", |value| {
            accepted.conclude(
                "ill typed after substitution",
                &body.substitute_one(value),
                &range.substitute_one(value),
                |explanation| {
                    explanation
                        .say(format!("A term loses its type when a value is put for `{}`.", binder.name))
                        .term("the value", value);
                    explanation
                        .term("the variable's type", &binder.ty)
                        .bind(&binder.name)
                        .term("the term", body)
                        .term("its type", range);
                },
            )
        })
    })
}

/// If `(x : A) → B` or `[x : A] → B` has a type, then `A` and `B` are types. If `a = b` has one, then so do `a` and `b`.
/// Both are looked for in terms and in their types.
pub(super) fn inversion(mut accepted: Accepted) -> Outcome {
    let is_former = |term: &Term| matches!(**term, Expr::Pi(..) | Expr::Eq(..));
    let wanted = |term: &Term| is_former(term) || matches!(**term, Expr::Lam(..) | Expr::Join(..));
    accepted.each_subterm(wanted, |accepted, term, ty| {
        let former = if is_former(term) { term } else { ty };
        let checker = &mut accepted.checker;
        checker.infer(former).map_err(|error| unmet(&error))?;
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

/// If `Γ ⊢ a : A`, then `Γ ⊢ A : ⋆` and `⊢ Γ`. The last type in `Γ` is checked; the others are last for other subterms.
pub(super) fn regularity(mut accepted: Accepted) -> Outcome {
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
            explanation
                .say(format!("A term is typed under `{name}`, whose type is not well formed."))
                .term("that type", &declared);
        })
    })
}

/// APP_VAL and APP_NONDEP. The value is a new variable of the domain, and the term that is not one is `abort`.
fn admissible_applications(program: &Program, trial: &Trial) -> Outcome {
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
                explanation
                    .say("T_APP does not give an application that should be admissible.")
                    .term("the application", &application);
            })
        })
    })
}
