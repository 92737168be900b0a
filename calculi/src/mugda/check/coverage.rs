//! Coverage, which section 3.5.2 assumes: split cases until each is matched by a clause, or is absurd.

use gainsay_engine::{Class, Diagnostic};

use super::evaluate::Evaluating;
use super::substitution::Substitution;
use super::unify::Unified;
use super::value::{Generic, Value};
use super::{Checker, Checking, Context, Rejection};
use crate::mugda::syntax::{Block, Clause, Function, Pattern};
use gainsay_kit::{Name, deep, try_all, try_any};

/// How many splits deep to look for the reason that a case without a clause is absurd.
const ABSURDITY_DEPTH: u32 = 2;

/// A set of argument lists: all instances of `arguments`.
struct Case {
    arguments: Vec<Value>,
    /// The generic values that are still open, with their types.
    unknowns: Vec<(Generic, Value)>,
    /// The type of the function after `arguments`.
    rest: Value,
}

/// How a clause fits a case. Of several patterns, the first of the highest rank decides.
#[derive(Clone, Copy)]
enum Fit {
    Always,
    DependsOn(Generic),
    /// Never, or it depends on a computation. Either way, later clauses must cover the case.
    Unreliable,
}

impl Checker<'_> {
    /// Checks that every function of a block, which must be in the signature, covers all cases.
    pub fn covers(&self, block: &Block) -> Checking<()> {
        self.covers_within(block, ABSURDITY_DEPTH)
    }

    /// The same, where a case without a clause must be absurd within `splits` more splits.
    pub fn covers_within(&self, block: &Block, splits: u32) -> Checking<()> {
        block.functions.iter().try_for_each(|function| {
            let case = Case { arguments: Vec::new(), unknowns: Vec::new(), rest: self.declared_type(&function.head)? };
            self.cover(function, &function.clauses, case, splits)
        })
    }

    /// The place of the first argument of `function` that can be no constructor of its datatype.
    pub fn absurd_argument(&self, function: &Function) -> Option<usize> {
        let telescope = self.evaluator.telescope(&self.declared_type(&function.head).ok()?).ok()?;
        let case = Case { arguments: Vec::new(), unknowns: telescope.arguments, rest: telescope.result };
        case.unknowns.iter().position(|(it, _)| matches!(self.split(&case, *it), Ok(Some(cases)) if cases.is_empty()))
    }

    fn cover(&self, function: &Function, clauses: &[Clause], mut case: Case, splits: u32) -> Checking<()> {
        let arity = if function.clauses.is_empty() { usize::MAX } else { function.arity() };
        while let Value::Pi(pi) = case.rest.clone()
            && case.arguments.len() < arity
        {
            let generic = self.evaluator.fresh();
            case.arguments.push(generic.into());
            case.unknowns.push((generic, pi.domain.clone()));
            case.rest = self.evaluator.instantiate(&pi.codomain, generic.into())?;
        }
        for (position, clause) in clauses.iter().enumerate() {
            self.evaluator.fuel.burn(1)?;
            match self.fit(&clause.patterns, &case.arguments) {
                Fit::Always if case.arguments.len() == arity => return Ok(()),
                Fit::Always | Fit::Unreliable => {}
                Fit::DependsOn(unknown) => {
                    let Some(cases) = self.split(&case, unknown)? else {
                        let message = "this clause matches on an argument whose type is not known to be a datatype";
                        return Err(Diagnostic::new(Class::Coverage, "coverage", clause.place.0, message).into());
                    };
                    return cases
                        .into_iter()
                        .try_for_each(|case| deep(|| self.cover(function, &clauses[position..], case, splits)));
                }
            }
        }
        if self.is_absurd(&case, splits)? { Ok(()) } else { Err(self.missing(function, &case)) }
    }

    fn fit(&self, patterns: &[Pattern], values: &[Value]) -> Fit {
        patterns.iter().zip(values).fold(Fit::Always, |so_far, (pattern, value)| {
            let fit = match (pattern, self.evaluator.signature.as_constructed(value)) {
                // At run time every size is the limit, which is a successor.
                (Pattern::Variable(..) | Pattern::Dot(_) | Pattern::Successor(..), _) => Fit::Always,
                (Pattern::Constructor(name, parts, _), Some((id, fields))) if name.id == id => self.fit(parts, fields),
                (Pattern::Constructor(..), _) => value.as_generic().map_or(Fit::Unreliable, Fit::DependsOn),
            };
            if matches!(so_far, Fit::Always) || matches!(fit, Fit::Unreliable) { fit } else { so_far }
        })
    }

    /// The cases in which `unknown` is each constructor that it can be. `None` if its type is no datatype.
    fn split(&self, case: &Case, unknown: Generic) -> Evaluating<Option<Vec<Case>>> {
        let evaluator = &self.evaluator;
        let Some((_, ty)) = case.unknowns.iter().find(|(generic, _)| *generic == unknown) else { return Ok(None) };
        let Some((family, _)) = evaluator.signature.as_data(ty) else { return Ok(None) };
        let mut cases = Vec::new();
        for constructor in family.constructors.iter().filter_map(|&id| evaluator.signature.get(id)) {
            let fields = evaluator.telescope(&constructor.ty)?;
            let mut solution = Substitution::default();
            // An equation that is undecided is dropped, which makes the case larger and so is safe.
            match evaluator.unify(&|generic| generic != unknown, &mut solution, &fields.result, ty)? {
                Unified::Absurd => continue,
                Unified::Undecided => self.has_hard_split.set(true),
                Unified::Solved
                    if self.has_patterns_for_indices(ty) && self.has_patterns_for_indices(&fields.result) => {}
                Unified::Solved => self.has_hard_split.set(true),
            }
            let parts = fields.arguments.iter().map(|(generic, _)| Value::from(*generic)).collect();
            let value = evaluator.substitute(&solution, &Value::from(constructor.name.id).with_arguments(parts))?;
            evaluator.assign(&mut solution, unknown, value)?;
            let refine = |value| evaluator.substitute(&solution, value);
            let open =
                case.unknowns.iter().chain(&fields.arguments).filter(|(generic, _)| solution.get(*generic).is_none());
            cases.push(Case {
                arguments: case.arguments.iter().map(refine).collect::<Evaluating<_>>()?,
                unknowns: open.map(|(generic, ty)| Ok((*generic, refine(ty)?))).collect::<Evaluating<_>>()?,
                rest: refine(&case.rest)?,
            });
        }
        Ok(Some(cases))
    }

    fn has_patterns_for_indices(&self, ty: &Value) -> bool {
        let data = self.evaluator.signature.as_data(ty);
        data.is_some_and(|(family, arguments)| arguments.iter().skip(family.parameters()).all(|it| self.is_pattern(it)))
    }

    fn is_pattern(&self, value: &Value) -> bool {
        let parts = self.evaluator.signature.as_constructed(value).map(|(_, parts)| parts);
        value.as_generic().is_some() || parts.is_some_and(|parts| parts.iter().all(|it| deep(|| self.is_pattern(it))))
    }

    /// Whether splitting one of the unknowns, at most `depth` deep, leaves no case.
    fn is_absurd(&self, case: &Case, depth: u32) -> Evaluating<bool> {
        try_any(&case.unknowns, |(unknown, _)| {
            let Some(cases) = self.split(case, *unknown)? else { return Ok(false) };
            try_all(&cases, |case| Ok(depth > 1 && self.is_absurd(case, depth - 1)?))
        })
    }

    fn missing(&self, function: &Function, case: &Case) -> Rejection {
        let name = Name::Hint("x");
        let context = case
            .unknowns
            .iter()
            .fold(Context::default(), |context, (generic, ty)| context.with(&name, *generic, ty.clone()));
        let call = self.show(&context, &Value::from(function.head.name.id).with_arguments(case.arguments.clone()));
        Diagnostic::new(Class::Coverage, "coverage", function.head.place.0, format!("no clause matches `{call}`"))
            .into()
    }
}
