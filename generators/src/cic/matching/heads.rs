//! Applications of variables, globals and constructors.

use gainsay_calculi::cic::matching::check::Instance;
use gainsay_calculi::cic::matching::syntax::{Expr, Global, Term, head_global};
use gainsay_kit::generate::{Cost, Generate, Retry, Tactics, match_goal, weight_in};

use super::scope::Generator;

/// How many heads are tried for one goal.
const FOR_HEADS: Tactics = Tactics { tries: 3, retry: Retry::Never, cost: Cost::Nothing };

/// The argument at one place of an application, if it is not to be any term: it gets its type and a size.
pub(super) type Special<'s, 'a> = (usize, &'s mut dyn FnMut(&mut Generator<'a>, &Term, i32) -> Option<Term>);

impl<'a> Generator<'a> {
    pub(super) fn head(&mut self, goal: &Term, size: i32) -> Option<Term> {
        let mut heads = Vec::new();
        let (is_on_the_way, has_globals) = (self.is_on_the_way(size), !self.wants_other_variables());
        let cost = |arguments: usize| match (arguments, size > 0) {
            (0, _) if is_on_the_way => 0,
            (0, false) => 12,
            (0, true) => 3,
            (_, false) => 1,
            (_, true) => 6,
        };
        for index in self.free_variables() {
            let ty = self.kernel.type_of_variable(index)?;
            let ty = self.kernel.normal_form(&ty).ok()?;
            if let Some(holes) = fit(&ty, goal).filter(|holes| holes.is_empty() || size >= 0) {
                let weight = cost(holes.len()) * self.preference(index) * if holes.is_empty() { 1 } else { 3 };
                heads.push(((Term::variable(index), ty), weight));
            }
        }
        for (global, ty) in &self.globals {
            let is_constructor = self.kernel.signature.owner(global).is_some();
            if let Some(holes) = fit(ty, goal).filter(|_| has_globals && (is_constructor || size >= 0)) {
                let unknown = holes.iter().filter(|hole| hole.is_none()).count();
                // A constant does not depend on anything, and so tells little.
                let times = weight_in(&[
                    ("a constant", unknown == 0, 1),
                    ("a constructor", is_constructor, 3),
                    ("a function", true, 4),
                ]);
                heads.push(((global.term(), ty.clone()), cost(unknown) * times));
            }
        }
        self.try_each(FOR_HEADS, &heads, |this, (head, ty)| this.apply(head.clone(), ty, goal, size, None))
    }

    /// `head`, whose type has the normal form `ty`, with the arguments that give it the type `goal`.
    pub(super) fn apply(
        &mut self,
        mut head: Term,
        ty: &Term,
        goal: &Term,
        size: i32,
        mut special: Option<Special<'_, 'a>>,
    ) -> Option<Term> {
        let holes = fit(ty, goal)?;
        let (mut ty, mut left) = (ty.clone(), size);
        let mut unknown = holes.iter().filter(|hole| hole.is_none()).count();
        for (place, hole) in holes.into_iter().enumerate() {
            let product = self.kernel.whnf(&ty).ok()?;
            let Expr::Pi(_, domain, codomain) = product.shape() else { return None };
            let is_fixed =
                hole.is_some() || (self.is_on_the_way(left) && special.as_ref().is_some_and(|it| it.0 == place));
            let (own, rest) = match unknown {
                _ if is_fixed => (0, left - 1),
                1 => (left - 1, 0),
                _ => self.split(left),
            };
            unknown -= usize::from(hole.is_none());
            left = if hole.is_some() || left <= 0 { left } else { rest + 1 };
            let argument = match (hole, &mut special) {
                (None, Some((wanted, build))) if *wanted == place => build(self, domain, own)?,
                (Some(_), Some((wanted, _))) if *wanted == place => return None,
                (Some(known), _) => known,
                (None, _) => self.term(domain, own)?,
            };
            ty = codomain.substitute_one(&argument);
            head = head.applied([argument]);
        }
        // What the goal fixed may not be of the right type, such as a large type for a small one.
        (self.kernel.convertible(&ty, goal).ok()? && self.kernel.has_fitting_arguments(&head).ok()?).then_some(head)
    }

    /// A `constructor` of `instance` with all its fields, and its type. `field` gets the number and the type of each.
    pub(super) fn with_fields(
        &mut self,
        instance: &Instance,
        constructor: &Global,
        field: &mut dyn FnMut(&mut Self, usize, &Term) -> Option<Term>,
    ) -> Option<(Term, Term)> {
        let mut ty = self.kernel.type_applied(constructor, &instance.parameters).ok()?;
        let mut fields = Vec::new();
        while let Expr::Pi(_, domain, codomain) = self.kernel.whnf(&ty).ok()?.shape() {
            let value = field(self, fields.len(), domain)?;
            ty = codomain.substitute_one(&value);
            fields.push(value);
        }
        Some((instance.constructor(constructor).applied(fields), ty))
    }
}

/// The arguments that make a function of type `ty` give a `goal`, as far as that fixes them. Both are normal forms.
pub(super) fn fit(ty: &Term, goal: &Term) -> Option<Vec<Option<Term>>> {
    let (domains, result) = ty.arrows();
    let (wanted, wanted_result) = goal.arrows();
    if head_global(result).zip(head_global(wanted_result)).is_some_and(|(one, other)| one != other) {
        return None;
    }
    let count = domains.len().checked_sub(wanted.len())?;
    match_goal(ty.after_products(count), count as u32, 0, goal)
}
