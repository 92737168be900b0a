//! Terms that differ from a given one in one place. Some are convertible with it, and some only look so.

use gainsay_calculi::cic::recursors::features::Feature;
use gainsay_calculi::cic::recursors::local::{Local, close, lambda, terms};
use gainsay_calculi::cic::recursors::syntax::{Declaration, Expr, Global, Term, generic};
use gainsay_kit::generate::{Generate, when};

use super::scope::Generator;
use super::terms::without_redexes;

/// How many changes are tried for one that has the effect that is wanted.
const TRIES: usize = 6;

impl Generator<'_> {
    /// A term that the kernel finds convertible with `term`.
    pub(super) fn convertible_with(&mut self, term: &Term) -> Term {
        (0..TRIES).find_map(|_| self.varied(term, true)).unwrap_or_else(|| term.clone())
    }

    /// A term with a part that the kernel tells from that of `term`. The whole may be convertible with it all the same.
    pub(super) fn differing(&mut self, term: &Term) -> Term {
        (0..2 * TRIES).find_map(|_| self.varied(term, false)).unwrap_or_else(|| term.clone())
    }

    fn varied(&mut self, term: &Term, keeps_meaning: bool) -> Option<Term> {
        if term.nodes() == 1 || self.choices.chance(2, 5) {
            let new = self.changed(term, keeps_meaning).filter(|new| new != term)?;
            return (self.kernel.convertible(term, &new).ok()? == keeps_meaning).then_some(new);
        }
        let (head, arguments) = term.spine();
        if !arguments.is_empty() {
            // The last arguments are seldom types of the others, so a change there leaves more terms well typed.
            let weights: Vec<_> = (1..=arguments.len() as u32 + 1).collect();
            let mut parts: Vec<_> = [head].into_iter().chain(arguments).cloned().collect();
            let place = self.choices.weighted(&weights)?;
            parts[place] = self.varied(&parts[place], keeps_meaning)?;
            return Some(parts.remove(0).applied(parts));
        }
        let children = term.children();
        let place = if self.choices.chance(1, 2) { children.len() - 1 } else { self.choices.below(children.len()) };
        let child = match (&children[place], term.shape()) {
            ((0, child), _) => self.varied(child, keeps_meaning)?,
            ((_, body), Expr::Pi(name, ty, _) | Expr::Lambda(name, ty, _) | Expr::Let(name, ty, ..)) => {
                let variable = [Local::new(name, ty.clone())];
                let body = body.substitute_one(&variable[0].term());
                close(&variable, &self.under(&variable, |it| it.varied(&body, keeps_meaning))?)
            }
            _ => return None,
        };
        Some(term.with_child(place, &child))
    }

    fn changed(&mut self, term: &Term, keeps_meaning: bool) -> Option<Term> {
        let reduces = self.kernel.step(term).is_ok() && keeps_meaning;
        let levels =
            if matches!(term.shape(), Expr::Sort(_)) { 16 } else { when(!term.head().0.levels().is_empty(), 2) };
        let is_stuck = self.kernel.signature.recursor_of(term).is_some();
        let ty = &without_redexes(&self.kernel.type_of(term).ok()?);
        self.by_one(&[
            ("step", when(reduces, 12), &|it| it.kernel.step(term).ok().map(|(_, reduct)| reduct)),
            ("weak head normal form", when(reduces, 12), &|it| it.kernel.whnf(term).ok()),
            ("normal form", when(reduces, 6) + when(keeps_meaning, 1), &|it| it.kernel.normal_form(term).ok()),
            ("another term", 6, &|it| Some(if it.choices.chance(1, 3) { it.assume(ty) } else { it.term(ty, 1) })),
            ("a part", when(term.nodes() > 1, 2), &|it| it.part_of(term).filter(|part| it.has_type(part, ty))),
            ("η-expansion", 2 + self.features.if_on(Feature::Projection, 2), &|it| it.expanded(term, ty)),
            ("forced step", when(is_stuck, 12), &|it| it.forced(term).filter(|reduct| it.has_type(reduct, ty))),
            ("a name for a part", when(keeps_meaning, 2), &|it| {
                let part = it.part_of(term)?;
                let variable = it.kernel.type_of(&part).ok().map(|ty| it.variable(ty))?;
                let body = term.replace_everywhere(&part, &variable.term());
                it.binding(variable, part, &body).filter(|bound| it.kernel.checked_type_of(bound).is_ok())
            }),
            ("definition", when(keeps_meaning, 2), &|it| it.named(term, ty)),
            ("projection of a pair", self.features.if_on(Feature::Projection, 1), &|it| it.packed(term, ty)),
            ("another level", levels, &|it| {
                let (head, arguments) = term.spine();
                let old = it.choices.pick(head.levels())?;
                let new = it.level_like(old);
                let head = head.map_levels(|own| if std::ptr::eq(own, old) { new.clone() } else { own.clone() })?;
                Some(Term::new(head).applied(arguments.into_iter().cloned()))
            }),
            ("another head", when(!keeps_meaning, 3), &|it| it.renamed(term).filter(|new| it.has_type(new, ty))),
        ])
    }

    fn has_type(&mut self, term: &Term, ty: &Term) -> bool {
        self.kernel.checked_type_of(term).is_ok_and(|own| self.kernel.convertible(&own, ty) == Ok(true))
    }

    /// A subterm that mentions no variable which is bound in `term`.
    fn part_of(&mut self, term: &Term) -> Option<Term> {
        let parts: Vec<_> = term.subterms().into_iter().filter(|part| part.term.loose() == 0).collect();
        self.choices.pick(&parts).map(|part| part.term.clone())
    }

    /// `λx. f x`, or a constructor of the projections of `term`.
    fn expanded(&mut self, term: &Term, ty: &Term) -> Option<Term> {
        let ty = self.kernel.whnf(ty).ok()?;
        let Expr::Pi(name, domain, _) = ty.shape() else {
            return self.kernel.signature.expanded(term, &ty).filter(|it| self.has_type(it, &ty));
        };
        let variable = [Local::new(name, domain.clone())];
        Some(lambda(&variable, &term.clone().applied(terms(&variable))))
    }

    /// A recursor goes on as if its major premise were a constructor.
    fn forced(&mut self, term: &Term) -> Option<Term> {
        let place = self.kernel.signature.recursor_of(term)?.major_place();
        let (head, arguments) = term.spine();
        let mut arguments: Vec<_> = arguments.into_iter().cloned().collect();
        let major = arguments.get_mut(place)?;
        let ty = self.kernel.whnf_type_of(major).ok()?;
        *major = match self.kernel.signature.expanded(major, &ty).filter(|it| self.kernel.checked_type_of(it).is_ok()) {
            Some(expanded) => expanded,
            None => {
                let constructors = self.kernel.signature.constructors_for(&ty)?;
                let constructor = self.choices.pick(&constructors)?;
                self.saturated(constructor.clone(), 0, false)?
            }
        };
        let (_, reduct) = self.kernel.step(&head.clone().applied(arguments)).ok()?;
        Some(if self.choices.chance(1, 4) { reduct } else { self.kernel.whnf(&reduct).ok()? })
    }

    /// A call of a new definition whose body is `term`. It may take an argument that it does not need.
    fn named(&mut self, term: &Term, ty: &Term) -> Option<Term> {
        let spare = if self.choices.chance(1, 3) { self.any_call_of_variable(0) } else { None };
        let arguments = self.scope.needed_by(&[term, ty, spare.as_ref().unwrap_or(term)]);
        let definition = self.defined(&arguments, term, ty);
        let call = generic(&definition.name, &definition.levels).applied(terms(&arguments));
        self.offer(Declaration::Definition(definition), false).then_some(call)
    }

    /// `term` is put into a constructor, and projected out.
    fn packed(&mut self, term: &Term, ty: &Term) -> Option<Term> {
        let level = self.kernel.level_of(ty).ok()?;
        let data = Global("Pair".into());
        let constructor = self.kernel.signature.datatype(&data)?.constructors.first()?.clone();
        let head = Term::new(Expr::Constant(constructor, [level.clone(), level].into()));
        let family = lambda(&[Local::named("x", ty.clone())], ty);
        let mut fields = [term.clone(), self.term(ty, 0)];
        fields.rotate_left(self.choices.below(2));
        Some(Expr::Project(data, self.choices.below(2), head.applied([ty.clone(), family]).applied(fields)).into())
    }

    /// A constant gives way to another, or a projection to that of another field.
    fn renamed(&mut self, term: &Term) -> Option<Term> {
        let (head, arguments) = term.spine();
        let head = match head.shape() {
            Expr::Project(data, _, value) => Expr::Project(data.clone(), self.choices.below(3), value.clone()),
            Expr::Constant(name, levels) => {
                let ty = self.kernel.signature.get(name)?.ty.clone();
                Expr::Constant(self.constant(|it| it.name != *name && it.ty == ty)?.name.clone(), levels.clone())
            }
            _ => {
                let ty = self.kernel.type_of(head).ok()?;
                self.assume(&ty).shape().clone()
            }
        };
        Some(Term::new(head).applied(arguments.into_iter().cloned()))
    }
}
