//! B.3 to B.5: the lemmas about `H ⊢ m : M`. Each conclusion is shown by the derivation that the paper's proof builds.

use gainsay_calculi::trellys::evidence::casts::{
    Peeled, convert_fields, convert_variable, reflexive, symmetric, transitive,
};
use gainsay_calculi::trellys::syntax::Relevance::Relevant;
use gainsay_calculi::trellys::syntax::{Argument, Binder, Expr, Steps, Term, TermExt};
use gainsay_engine::{NotHeld, Property};
use gainsay_generators::trellys::Aim;

use super::annotated::{instances, parts_have_types, types_are_well_formed};
use crate::shared::LEMMAS;
use crate::trellys::premises::{Accepted, Explanation, expect};
use crate::trellys::samples::{cast_or_any, programs};

pub(crate) fn regularity() -> Property {
    let statement = "If H ⊢ m : M, then H ⊢ M : ⋆, and each type in H is a type.";
    LEMMAS.theorem("erased-regularity", "Lemmas 31, 32 and 35", statement, cast_or_any, |program, trial| {
        types_are_well_formed(Accepted::unannotated(program, trial)?)
    })
}

pub(crate) fn substitution() -> Property {
    let statement = "If H₁, x : M₁, H₂ ⊢ m : M and H₁ ⊢ u : M₁, then H₁, [u/x]H₂ ⊢ [u/x]m : [u/x]M.";
    LEMMAS.theorem("erased-substitution", "Lemmas 10 and 34", statement, programs(Aim::Instance), |program, trial| {
        instances(Accepted::unannotated(program, trial)?, &[])
    })
}

pub(crate) fn inversion() -> Property {
    let statement = "If H ⊢ m = n : M, then m and n have types; the parts of a function type are types.";
    LEMMAS.theorem("erased-inversion", "Lemma 37", statement, programs(Aim::Proof), |program, trial| {
        parts_have_types(Accepted::unannotated(program, trial)?)
    })
}

/// If `H, x : M, H' ⊢ n : N` and `H ⊢ join : M = M'` and `H ⊢ M' : ⋆`, then `H, x : M', H' ⊢ n : N`.
/// `M'` is a constant function that returns `M`, applied, and `H'` is made of the binders in `n`.
pub(crate) fn context_conversion() -> Property {
    let statement = "A variable's type may be replaced by one that is provably equal.";
    LEMMAS.theorem("context-conversion", "Lemma 33", statement, programs(Aim::Instance), |program, trial| {
        let is_lambda = |term: &Term| matches!(**term, Expr::Lam(..));
        Accepted::unannotated(program, trial)?.each_subterm(is_lambda, |accepted, term, ty| {
            let (Expr::Lam(binder, body), Expr::Pi(_, range)) = (&**term, &**ty) else { return Ok(()) };
            let constant = Term::new(Expr::Lam(Binder::new(Relevant, "a", Term::star()), binder.ty.shift(1)));
            let other = constant.apply(Argument::relevant(Term::star()));
            let proof = Term::new(Expr::Join(other.clone(), binder.ty.clone(), Steps::Parallel));
            accepted.type_of(&proof)?;
            accepted.checker.context.push(&binder.name, &other);
            accepted.conclude("ill typed after conversion", &convert_variable(body, &proof), range, |explanation| {
                explanation.say(format!("A term loses its type when `{}` is given an equal type.", binder.name));
                explanation.term("the term", body).term("its type", range);
                explanation.unbind().term("from", &binder.ty).term("to", &other);
            })
        })
    })
}

pub(crate) fn unique_constructors() -> Property {
    let statement = "In a well-formed H, a constructor has one datatype and one telescope.";
    LEMMAS.theorem("unique-constructors", "Lemma 36", statement, programs(Aim::Any), |program, trial| {
        let accepted = Accepted::unannotated(program, trial)?;
        for datatype in program.datatypes() {
            for constructor in datatype.constructors() {
                let declarations = accepted.checker.context.constructors(&constructor.name);
                let is_unique =
                    declarations.iter().all(|it| it.datatype.name == datatype.name && it.fields == constructor.fields);
                expect(is_unique, "two declarations", (program, &[]), |explanation| {
                    let name = &constructor.name;
                    explanation
                        .say(format!("The context is well formed, and declares `{name}` twice with different fields."));
                })?;
            }
        }
        Ok(())
    })
}

/// If `H ⊢ u : m = n`, then `join` has the types `m = m`, `m = n` and `n = m`, and `n = n` by transitivity.
pub(crate) fn equality_equivalence() -> Property {
    let statement = "What a value proves, join proves, and provable equality is an equivalence.";
    LEMMAS.theorem("equality-equivalence", "Lemmas 38 and 39", statement, programs(Aim::Proof), |program, trial| {
        let may_prove = |term: &Term| {
            !matches!(**term, Expr::Star | Expr::Pi(..) | Expr::Data(..) | Expr::Eq(..) | Expr::Con(..) | Expr::Lam(..))
        };
        Accepted::unannotated(program, trial)?.each_subterm(may_prove, |accepted, proof, ty| {
            let (Expr::Eq(left, right), true) = (&**ty, proof.is_value()) else {
                return Err(NotHeld::Discarded("no proof of an equation"));
            };
            let reversed = symmetric(proof, left);
            let consequences = [
                (reflexive(left), [left, left]),
                (transitive(&reflexive(left), proof, left), [left, right]),
                (transitive(&reversed, proof, right), [right, right]),
                (reversed, [right, left]),
            ];
            consequences.into_iter().try_for_each(|(evidence, [from, to])| {
                let equation = Term::equation(from.clone(), to.clone());
                accepted.conclude("unprovable consequence", &evidence, &equation, |explanation| {
                    explanation.say("A value proves an equation, but join does not prove a consequence of it.");
                    explanation.term("proved", ty).term("not proved", &equation);
                })
            })
        })
    })
}

/// If a λ, a `rec` or a constructor has the type `M`, then `join` proves that `M` is the type that its own rule gives.
/// If `M` is `D N̄`, a constructor's values have the types of its fields at `N̄`.
pub(crate) fn introduction_inversion() -> Property {
    let statement = "The type of a λ, a rec or a constructor provably equals the one that its own rule gives.";
    let source = "Lemmas 11 and 40 to 44";
    LEMMAS.theorem("introduction-inversion", source, statement, programs(Aim::Cast), |program, trial| {
        let is_introduction = |term: &Term| matches!(**term, Expr::Lam(..) | Expr::Rec(..) | Expr::Con(..));
        let is_cast = |term: &Term| match &**term {
            Expr::Conv(conv) => is_introduction(&conv.subject) || matches!(*conv.subject, Expr::Conv(_)),
            _ => false,
        };
        Accepted::unannotated(program, trial)?.each_subterm(is_cast, |accepted, term, used| {
            let peeled = Peeled::new(term);
            if !is_introduction(peeled.core) {
                return Err(NotHeld::Discarded("no subterm of the kind"));
            }
            let own = accepted.type_of(peeled.core)?;
            let both_types = |explanation: &mut Explanation| {
                explanation.term("the term", term).term("its own type", &own).term("it is used at", used);
            };
            let equation = Term::equation(own.clone(), used.clone());
            accepted.conclude("unprovable equation", &peeled.equation(&own, used), &equation, |explanation| {
                both_types(explanation.say("A term has two types that join does not prove equal."));
            })?;
            let same_datatype = own.symbol().is_some() && own.symbol() == used.symbol();
            match convert_fields(&mut accepted.checker.context, term).filter(|_| same_datatype && term.is_value()) {
                Some(converted) if fields_are_well_formed(accepted, &converted) => {
                    accepted.conclude("ill-typed fields", &converted, used, |explanation| {
                        both_types(
                            explanation.say("A constructor's fields do not have their types at equal parameters."),
                        );
                    })
                }
                _ => Ok(()),
            }
        })
    })
}

/// The premise `⊢ H, [N̄/ȳ] Ξ` of Lemma 44, for a constructor at the parameters `N̄`.
fn fields_are_well_formed(accepted: &mut Accepted, constructor: &Term) -> bool {
    let Expr::Con(name, parameters, _) = &**constructor else { return false };
    let Some(declared) = accepted.checker.context.constructors(name).last() else { return false };
    let telescope =
        declared.fields_at(parameters).into_iter().rfold(Term::star(), |range, field| Expr::Pi(field, range).into());
    accepted.checker.infer(&telescope).is_ok()
}
