//! `|T| =β |T'|`, bounded by fuel, with definitions unfolded as they are needed.

use gainsay_engine::Diagnostic;
use gainsay_kit::{Fueled, Index, Judge, Judged, Name, Shifting, deep, try_all};

use super::{Checker, Role, out_of_fuel};
use crate::cedilleum::{Case, Expr, Match, Mode, Premise, Rule, Term, apply_all, erase, erase_type, spine};

impl Checker<'_> {
    /// A type in weak head normal form, still annotated.
    pub fn whnf(&self, ty: &Term) -> Judged<Term> {
        let mut current = ty.clone();
        loop {
            if !matches!(*current, Expr::Apply(..) | Expr::Variable(_)) {
                return Ok(current);
            }
            let (head, arguments) = spine(&current);
            let (reduct, used) = match (&**head, arguments.first()) {
                (Expr::Lambda(_, _, Some(domain), body), Some((_, argument))) => {
                    (self.instantiate(body, domain, argument)?, 1)
                }
                (Expr::Variable(index), _) => match self.entry(*index).and_then(|entry| entry.value.as_ref()) {
                    Some(value) => (value.shift(index.0 + 1), 0),
                    None => return Ok(current),
                },
                _ => return Ok(current),
            };
            self.burn(ty, reduct.nodes() + arguments.len())?;
            current = apply_all(reduct, arguments.into_iter().skip(used));
        }
    }

    pub(super) fn types_agree(&self, term: &Term, actual: &Term, expected: &Term) -> Judged<()> {
        if actual != expected {
            self.probe.fire(Rule::Conversion);
        }
        if self.types_convert(actual, expected).map_err(|_| out_of_fuel(term))? {
            Ok(())
        } else {
            Err(self.misfit(term, "type", actual, expected))
        }
    }

    /// Figure 7 has no rule of conversion.
    pub(super) fn kinds_agree(&self, ty: &Term, actual: &Term, expected: &Term) -> Judged<()> {
        let converts = || self.types_convert(actual, expected).map_err(|_| out_of_fuel(ty));
        if actual == expected
            || (converts()? && (self.probe.on(Premise::KindsConvert) || erase_type(actual) == erase_type(expected)))
        {
            return Ok(());
        }
        Err(self.misfit(ty, "kind", actual, expected))
    }

    fn misfit(&self, term: &Term, what: &str, actual: &Term, expected: &Term) -> Diagnostic {
        let error = self.error(Rule::Conversion, term, format!("this does not have the {what} that is expected"));
        error.note(format!("expected {}", self.show(expected))).note(format!("found {}", self.show(actual)))
    }

    pub fn types_convert(&self, one: &Term, other: &Term) -> Fueled<bool> {
        if one == other {
            return Ok(true);
        }
        self.fuel.burn((one.nodes() + other.nodes()) as u64)?;
        self.convertible(0, &erase_type(one), &erase_type(other))
    }

    pub fn terms_convert(&self, one: &Term, other: &Term) -> Judged<bool> {
        self.burn(one, one.nodes() + other.nodes())?;
        self.convertible(0, &erase(one), &erase(other)).map_err(|_| out_of_fuel(one))
    }

    /// Of two erased terms or types, under `depth` binders.
    fn convertible(&self, depth: u32, one: &Term, other: &Term) -> Fueled<bool> {
        if one == other {
            return Ok(true);
        }
        let (one, mut other) = (self.erased_whnf(depth, one)?, self.erased_whnf(depth, other)?);
        if let (Expr::Product(mode, ..), Expr::Product(other_mode, name, domain, codomain)) = (&*one, &*other)
            && mode != other_mode
            && self.probe.premise(Premise::ProductModesDiffer, false)
        {
            other = Expr::Product(*mode, name.clone(), domain.clone(), codomain.clone()).into();
        }
        let Some(pairs) = one.zip(&other) else { return Ok(false) };
        try_all(pairs, |(binders, one, other)| deep(|| self.convertible(depth + binders, &one, &other)))
    }

    /// What the variable `index` is defined to be, erased, under `depth` binders.
    fn unfolded(&self, depth: u32, Index(index): Index) -> Option<Term> {
        let entry = self.entry(Index(index.checked_sub(depth)?))?;
        let value = match &entry.role {
            Role::Abstract(concrete) if !self.probe.on(Premise::RecursionIsOnAbstractType) => concrete,
            _ => entry.value.as_ref()?,
        };
        Some(if entry.classifier.is_kind() { erase_type(value) } else { erase(value) }.shift(index + 1))
    }

    /// The weak head normal form, by a machine with a stack. It shares no code with the reference evaluator.
    fn erased_whnf(&self, depth: u32, term: &Term) -> Fueled<Term> {
        let mut head = term.clone();
        // The applications and matches around the head, the innermost last. Their first children are out of date.
        let mut stack: Vec<Term> = Vec::new();
        loop {
            self.fuel.burn(STEP)?;
            head = match (&*head, stack.last().map(|frame| &**frame)) {
                (Expr::Apply(_, function, _), _) => {
                    stack.push(head.clone());
                    function.clone()
                }
                (Expr::Match(matching), _) => {
                    stack.push(head.clone());
                    matching.scrutinee.clone()
                }
                (Expr::Lambda(.., body), Some(Expr::Apply(_, _, argument))) => {
                    let reduct =
                        body.instantiate_within(std::slice::from_ref(argument), Shifting::Correct, self.fuel)?;
                    stack.pop();
                    reduct
                }
                (Expr::Variable(index), _) => match self.unfolded(depth, *index) {
                    Some(value) => self.fuel.burn(value.nodes() as u64).map(|()| value)?,
                    None => match self.taken_case(&head, &mut stack)? {
                        Some(body) => body,
                        None => break,
                    },
                },
                _ => break,
            };
        }
        Ok(stack.iter().rfold(head, |inner, frame| frame.with_child(0, &inner)))
    }

    /// If the innermost match on the stack has a case for `constructor` with the arguments inside that match: the
    /// body of the case, with those frames taken off the stack.
    fn taken_case(&self, constructor: &Term, stack: &mut Vec<Term>) -> Fueled<Option<Term>> {
        let argument =
            |frame: &Term| if let Expr::Apply(_, _, argument) = &**frame { Some(argument.clone()) } else { None };
        let arguments: Vec<_> = stack.iter().rev().map_while(argument).collect();
        let Some(place) = stack.len().checked_sub(arguments.len() + 1) else { return Ok(None) };
        let Expr::Match(matching) = &*stack[place] else { return Ok(None) };
        let fits = |case: &&Case| case.constructor == *constructor && case.binders.len() == arguments.len();
        let Some(case) = matching.cases.iter().find(fits) else { return Ok(None) };
        let mut values = Vec::new();
        if let Some(name) = &matching.recursion {
            let again = Match { scrutinee: Expr::Hole.into(), ..(**matching).clone() }.into_term();
            let function =
                Expr::Lambda(Mode::Kept, Name::Hint("v"), None, again.shift(1).with_child(0, &Term::variable(0)));
            self.fuel.burn(again.nodes() as u64)?;
            values.extend([Expr::Escaped(name.clone()).into(), Expr::identity(), function.into()]);
        }
        values.extend(arguments);
        let body = case.body.instantiate_within(&values, Shifting::Correct, self.fuel)?;
        stack.truncate(place);
        Ok(Some(body))
    }
}

/// The fuel for one move of the machine.
const STEP: u64 = 2;
