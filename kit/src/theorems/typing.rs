//! The structural theorems of a type system, over open terms.

use gainsay_engine::statement::{explain, given, then};
use gainsay_engine::{Outcome, Trial};

use super::{UpTo, follow_at_random, keeps_type};
use crate::{Rewriting, Shape, Shifting, Tree, Typing};

/// If `Γ ⊢ M : T` and `M` steps to `N`, then `Γ ⊢ N : T`. It follows a random reduction sequence to its end.
pub fn subject_reduction<J: Typing>(
    judge: &mut J,
    rules: &impl Rewriting<Shape = J::Shape>,
    [term, ty]: [&Tree<J::Shape>; 2],
    trial: &Trial,
) -> Outcome {
    judge.environment_mut().remember();
    follow_at_random(rules, (term.clone(), UpTo::Repeat), trial, |[term, reduct]| {
        keeps_type(judge.check(reduct, ty), [term, ty, reduct], |it| judge.show(it))
    })
}

/// A term that binds one variable in its last child, and a value for that variable.
pub struct Instance<S: Shape> {
    /// The term that binds, such as the λ of a redex.
    pub binder: Tree<S>,
    /// The value, such as the argument of that redex.
    pub value: Tree<S>,
}

/// If `Γ, x : A ⊢ M : B` and `Γ ⊢ N : A`, then `Γ ⊢ [N/x]M : [N/x]B`. The binders inside `M` are the usual `Γ'`.
///
/// It is tested wherever `instance` finds an `M` and an `N` in a subterm, and each counts as a step of the trial.
/// `shifting` is that of the substitution under test.
pub fn substitution<J: Typing>(
    judge: &mut J,
    term: &Tree<J::Shape>,
    instance: impl Fn(&Tree<J::Shape>) -> Option<Instance<J::Shape>>,
    shifting: Shifting,
    trial: &Trial,
) -> Outcome {
    judge.environment_mut().remember();
    judge.for_each_subterm(term, &mut |judge, part| {
        let Some(Instance { binder, value }) = instance(part) else { return Ok(()) };
        let children = binder.children();
        let Some((1, body)) = children.last() else { return Ok(()) };
        let variable = judge.bound_in(&binder, children.len() - 1);
        for variable in &variable {
            given(judge.check(&value, crate::Hypothesis::ty(variable)))?;
        }
        let ty = given(judge.under(variable, |judge| judge.infer(body)))?;
        trial.count_step();
        let values = std::slice::from_ref(&value);
        let result = body.instantiate_within(values, shifting, judge.fuel())?;
        let ty = ty.instantiate_within(values, Shifting::Correct, judge.fuel())?;
        then(judge.check(&result, &ty), "ill-typed instance", || {
            let [binder, value, result, ty] = [&binder, &value, &result, &ty].map(|it| judge.show(it));
            explain([("For the variable of", binder), ("substituting", value), ("gives", result), ("and the type", ty)])
        })
    })
}

/// If `Γ ⊢ M : T` and `Γ, x : A` is well formed, then `Γ, x : A ⊢ M : T`.
///
/// Each variable that a subterm `M` binds is tried as `x`, since its type is known to be well formed in the `Γ` of
/// `M`. Each counts as a step of the trial.
pub fn weakening<J: Typing>(judge: &mut J, term: &Tree<J::Shape>, trial: &Trial) -> Outcome {
    judge.environment_mut().remember();
    judge.for_each_subterm(term, &mut |judge, part| {
        let Some(position) = part.children().iter().position(|(binders, _)| *binders > 0) else { return Ok(()) };
        let variables = judge.bound_in(part, position);
        let count = variables.len() as u32;
        let (weakened, ty) = (part.shift(count), given(judge.infer(part))?.shift(count));
        trial.count_step();
        judge.under(variables, |judge| {
            then(judge.check(&weakened, &ty), "type is lost", || {
                let variable = judge.show_variable(judge.environment().len() - 1);
                let [term, ty] = [&weakened, &ty].map(|it| judge.show(it));
                explain([("The term", term), ("has the type", ty), ("but not once the context also has", variable)])
            })
        })
    })
}

/// If `Γ ⊢ M : T`, then `T` is [well formed](Typing::well_formed) in `Γ`.
pub fn regularity<J: Typing>(judge: &mut J, term: &Tree<J::Shape>) -> Outcome {
    judge.environment_mut().remember();
    judge.for_each_subterm(term, &mut |judge, part| {
        let ty = given(judge.infer(part))?;
        then(judge.well_formed(&ty), "ill-formed type", || {
            explain([("The term", judge.show(part)), ("has the type", judge.show(&ty))])
        })
    })
}
