//! μ' and μ.

use gainsay_engine::{Class, Diagnostic};
use gainsay_kit::{Index, Judge, Judged, Name, Shape, deep};

use super::{Checker, Entry, Role};
use crate::cedilleum::{Case, Expr, Flavour, Match, Mode, Premise, Rule, Term, apply_all, erase, spine};

type Arguments = Vec<(Flavour, Term)>;

/// The datatype of a scrutinee.
#[derive(Clone)]
pub struct Family {
    /// `I Ts`: the datatype, applied to its parameters.
    pub concrete: Term,
    pub indices: Arguments,
    /// The abstract type that stands for it in the constructors' arguments, if one does.
    abstracted: Option<Index>,
}

impl Family {
    /// The same datatype within the cases of a μ, where the arguments have that μ's abstract type.
    pub fn within_mu(&self) -> Self {
        Self { concrete: self.concrete.shift(3), indices: Vec::new(), abstracted: Some(Index(2)) }
    }

    pub fn is_abstract(&self) -> bool {
        self.abstracted.is_some()
    }
}

/// A kind `Π Gd. ★`, taken apart.
struct Indices(Vec<(Name, Term)>);

impl Indices {
    fn of(mut kind: &Term) -> Self {
        let mut indices = Vec::new();
        while let Expr::Product(_, name, classifier, rest) = &**kind {
            indices.push((name.clone(), classifier.clone()));
            kind = rest;
        }
        Self(indices)
    }

    fn count(&self) -> u32 {
        self.0.len() as u32
    }

    /// `head Gd`, under the indices and `more` variables. `head` is outside them all.
    fn applied(&self, head: &Term, mode: Mode, more: u32) -> Term {
        let variables = self.0.iter().zip((0..self.count()).rev());
        let arguments =
            variables.map(|((_, classifier), index)| (Flavour::of(mode, classifier), Term::variable(index + more)));
        apply_all(head.shift(self.count() + more), arguments)
    }

    fn around(&self, inner: Term, bind: impl Fn(Name, Term, Term) -> Expr) -> Term {
        self.0.iter().rfold(inner, |inner, (name, classifier)| bind(name.clone(), classifier.clone(), inner).into())
    }
}

/// An argument of a type, as the argument of a term that abstracts over the same variable.
fn as_erased((flavour, argument): &(Flavour, Term)) -> (Flavour, Term) {
    (if *flavour == Flavour::Type { Flavour::Type } else { Flavour::Erased }, argument.clone())
}

fn product(mode: Mode) -> impl Fn(Name, Term, Term) -> Expr {
    move |name, domain, codomain| Expr::Product(mode, name, domain, codomain)
}

impl Checker<'_> {
    pub(super) fn matching(&mut self, term: &Term, matching: &Match, expected: Option<&Term>) -> Judged<Option<Term>> {
        let ty = self.infer(&matching.scrutinee)?;
        let family = self.family_of(&matching.scrutinee, &ty)?;
        let Some(motive) = self.motive(&family, matching.motive.as_ref(), expected)? else { return Ok(None) };
        self.coverage(term, matching, &family)?;
        match &matching.recursion {
            None => matching.cases.iter().try_for_each(|case| self.case(case, 0, &family, &motive))?,
            Some(_) if family.is_abstract() => {
                let message = "μ needs a term of the datatype itself, not of an abstract type";
                return Err(self.error(Rule::Mu, &matching.scrutinee, message));
            }
            Some(name) => {
                let entries = self.variables_of_mu(name, &family, &motive)?;
                let (inner, motive) = (family.within_mu(), motive.shift(3));
                self.under(entries, |checker| {
                    matching.cases.iter().try_for_each(|case| checker.case(case, 3, &inner, &motive))
                })?;
            }
        }
        matching.motive.as_ref().map(|_| self.result(&family, &motive, &matching.scrutinee)).transpose()
    }

    /// The datatype of `scrutinee`, whose type is `ty`.
    pub(super) fn family_of(&self, scrutinee: &Term, ty: &Term) -> Judged<Family> {
        let no_datatype = || self.ill_typed(Rule::MuPrime, [scrutinee, ty], "this is not of a datatype");
        self.family(&self.whnf(ty)?).ok_or_else(no_datatype)
    }

    /// The datatype that `ty` is, if it is one.
    pub fn family(&self, ty: &Term) -> Option<Family> {
        let normal = self.whnf(ty).ok()?;
        let (head, mut arguments) = spine(&normal);
        let index = head.as_variable()?;
        match &self.entry(index)?.role {
            &Role::Datatype(parameters) if arguments.len() >= parameters as usize => {
                let indices = arguments.split_off(parameters as usize);
                Some(Family { concrete: apply_all(head.clone(), arguments), indices, abstracted: None })
            }
            Role::Abstract(concrete) => {
                Some(Family { concrete: concrete.shift(index.0 + 1), indices: arguments, abstracted: Some(index) })
            }
            _ => None,
        }
    }

    /// The kind of `I Ts`, taken apart.
    fn indices(&self, family: &Family) -> Judged<Indices> {
        let (head, parameters) = spine(&family.concrete);
        Ok(Indices::of(&self.applied_to(&self.classifier(head, head.as_variable().unwrap_or(Index(0)))?, &parameters)?))
    }

    /// What remains of the products of `classifier` after `arguments`.
    fn applied_to(&self, classifier: &Term, arguments: &[(Flavour, Term)]) -> Judged<Term> {
        arguments.iter().try_fold(classifier.clone(), |classifier, (flavour, argument)| match &*classifier {
            Expr::Product(_, _, domain, codomain) => self.instantiate(codomain, domain, argument),
            _ => Err(self.misapplied(Rule::MuPrime, argument, *flavour, &classifier)),
        })
    }

    /// `Π Gd. I Ts Gd ➔ ★`. The motive of a match on an abstract type is about the concrete one too.
    fn motive_kind(&self, family: &Family) -> Judged<Term> {
        let indices = self.indices(family)?;
        let datatype = indices.applied(&family.concrete, Mode::Kept, 0);
        let last = Expr::Product(Mode::Kept, Name::Hint("x"), datatype, Expr::Star.into());
        Ok(indices.around(last.into(), product(Mode::Kept)))
    }

    /// The motive that is `stated`, with any classifiers that it leaves out; or else the one that is always `expected`.
    pub fn motive(&mut self, family: &Family, stated: Option<&Term>, expected: Option<&Term>) -> Judged<Option<Term>> {
        let kind = self.motive_kind(family)?;
        let Some(stated) = stated else {
            let all = Indices::of(&kind);
            let lambda = |name, domain, body| Expr::Lambda(Mode::Kept, name, Some(domain), body);
            return Ok(expected.map(|ty| all.around(ty.shift(all.count()), lambda)));
        };
        let motive = annotated(stated, &kind);
        self.check_kind(&motive, &kind).map(|()| Some(motive))
    }

    /// `P ss t`.
    pub fn result(&self, family: &Family, motive: &Term, scrutinee: &Term) -> Judged<Term> {
        let concrete = match family.abstracted {
            Some(Index(index)) => apply_all(
                Term::variable(index - 1),
                family.indices.iter().map(as_erased).chain([(Flavour::Explicit, scrutinee.clone())]),
            ),
            None => scrutinee.clone(),
        };
        self.whnf(&apply_all(motive.clone(), family.indices.iter().cloned().chain([(Flavour::Explicit, concrete)])))
    }

    /// The abstract type `I/rec`, the function `toI/rec` out of it, and `rec`.
    pub fn variables_of_mu(&self, name: &Name, family: &Family, motive: &Term) -> Judged<[Entry; 3]> {
        let datatype = spine(&family.concrete).0.as_variable().and_then(|index| self.entry(index));
        let abstract_name = format!("{}/{name}", datatype.map_or("", |entry| entry.name.as_str()));
        let kind = self.indices(family)?.around(Expr::Star.into(), product(Mode::Kept));
        let abstracted = Entry {
            role: Role::Abstract(family.concrete.clone()),
            ..Entry::variable(&Name::written(&abstract_name), &kind)
        };
        let function = |indices: &Indices, abstracted: u32, result: Term| {
            let domain = indices.applied(&Term::variable(abstracted), Mode::Kept, 0);
            indices.around(Expr::Product(Mode::Kept, Name::Hint("x"), domain, result).into(), product(Mode::Erased))
        };
        let indices = Indices::of(&kind.shift(1));
        let ty = function(&indices, 0, indices.applied(&family.concrete.shift(1), Mode::Kept, 1));
        let value = indices.around(Expr::identity(), |name, _, body| Expr::Lambda(Mode::Erased, name, None, body));
        let to = Entry { value: Some(value), ..Entry::variable(&Name::written(&format!("to{abstract_name}")), &ty) };

        let indices = Indices::of(&kind.shift(2));
        let concrete =
            Expr::Apply(Flavour::Explicit, indices.applied(&Term::variable(0), Mode::Erased, 1), Term::variable(0));
        let instance =
            Expr::Apply(Flavour::Explicit, indices.applied(&motive.shift(2), Mode::Kept, 1), concrete.into());
        let recursion = Entry::variable(name, &function(&indices, 1, self.reduced(&instance.into())?));
        Ok([abstracted, to, recursion])
    }

    /// A motive's application, with the β-steps at its head taken. It looks up no variable, so any scope will do.
    fn reduced(&self, ty: &Term) -> Judged<Term> {
        Checker::new(self.probe, self.fuel).whnf(ty)
    }

    /// The constructors of a family, in order.
    pub fn constructors(&self, family: &Family) -> Vec<Term> {
        let datatype = spine(&family.concrete).0.as_variable().map_or(0, |index| index.0);
        let is_constructor =
            |&index: &u32| self.entry(Index(index)).is_some_and(|entry| entry.role == Role::Constructor);
        (0..datatype).rev().take_while(is_constructor).map(Term::variable).collect()
    }

    fn coverage(&self, term: &Term, matching: &Match, family: &Family) -> Judged<()> {
        let constructors = self.constructors(family);
        self.burn(term, constructors.len() * matching.cases.len())?;
        if let Some(foreign) = matching.cases.iter().find(|case| !constructors.contains(&case.constructor)) {
            let message = format!("this is not a constructor of {}", self.show(&family.concrete));
            return Err(self.error(Rule::MuPrime, &foreign.constructor, message));
        }
        for constructor in &constructors {
            let cases = matching.cases.iter().filter(|case| case.constructor == *constructor).count();
            if !self.probe.premise(Premise::MatchIsExhaustive, cases == 1) {
                let count = if cases == 0 { "no case" } else { "more than one case" };
                let message = format!("this match has {count} for `{}`", self.show(constructor));
                return Err(Diagnostic::new(Class::Coverage, "μ'", term.span(), message));
            }
        }
        Ok(())
    }

    /// The type of a constructor after the family's parameters.
    pub(super) fn constructor_type(&self, constructor: &Term, family: &Family) -> Judged<Term> {
        let (datatype, parameters) = spine(&family.concrete);
        let mut ty = self.classifier(constructor, constructor.as_variable().unwrap_or(Index(0)))?;
        if let Some((Index(abstracted), Index(datatype))) = family.abstracted.zip(datatype.as_variable()) {
            ty = Abstraction { datatype, abstracted, parameters: parameters.len() }.in_fields(&ty, 0);
        }
        self.applied_to(&ty, &parameters)
    }

    /// The variables that a pattern for `constructor` binds, each with its flavour, and the type of the branch under them.
    pub fn branch(&self, constructor: &Term, family: &Family, motive: &Term) -> Judged<(Vec<(Flavour, Entry)>, Term)> {
        let (_, parameters) = spine(&family.concrete);
        let mut ty = self.constructor_type(constructor, family)?;
        let mut fields = Vec::new();
        while let Expr::Product(mode, name, domain, rest) = &*ty.clone() {
            fields.push((Flavour::of(*mode, domain), Entry::variable(name, domain)));
            ty = rest.clone();
        }
        let count = fields.len() as u32;
        let head = match family.abstracted {
            Some(Index(abstracted)) => Expr::Twin(Term::variable(abstracted), constructor.clone()).into(),
            None => apply_all(constructor.clone(), parameters.iter().map(as_erased)),
        };
        let variables =
            fields.iter().zip((0..count).rev()).map(|((flavour, _), index)| (*flavour, Term::variable(index)));
        let value = apply_all(head.shift(count), variables);
        let indices = spine(&ty).1.into_iter().skip(parameters.len());
        Ok((fields, self.reduced(&apply_all(motive.shift(count), indices.chain([(Flavour::Explicit, value)])))?))
    }

    /// The context has the `of_mu` variables of μ, which the case's constructor is outside.
    fn case(
        &mut self,
        Case { constructor, binders, body }: &Case,
        of_mu: u32,
        family: &Family,
        motive: &Term,
    ) -> Judged<()> {
        let (fields, goal) = self.branch(&constructor.shift(of_mu), family, motive)?;
        let pairs = || fields.iter().zip(binders).map(|((declared, _), (written, _))| (*declared, *written));
        let same_sorts = fields.len() == binders.len()
            && pairs().all(|(declared, written)| (declared == Flavour::Type) == (written == Flavour::Type));
        let same_flavours = pairs().all(|(declared, written)| declared == written);
        if !same_sorts || !self.probe.premise(Premise::PatternFlavoursMatch, same_flavours) {
            let ty = self.constructor_type(&constructor.shift(of_mu), family)?;
            let error = self.error(Rule::MuPrime, constructor, "this pattern does not bind what the constructor takes");
            return Err(error.note(format!("the constructor's type is {}", self.show(&ty))));
        }
        let entries =
            fields.iter().zip(binders).map(|((_, entry), (_, name))| Entry { name: name.clone(), ..entry.clone() });
        self.under(entries, |checker| checker.check(body, &goal))?;
        if binders.iter().all(|(flavour, _)| *flavour != Flavour::Erased) {
            return Ok(());
        }
        self.burn(body, body.nodes() * binders.len())?;
        let erased = erase(body);
        let variables = (0..).zip(binders.iter().rev());
        for (index, (_, name)) in variables.filter(|(_, (flavour, _))| *flavour == Flavour::Erased) {
            let message = format!("the erased variable `{name}` is used at run time");
            self.premise(Premise::ErasedBindersAreUnused, !erased.mentions(index), Rule::MuPrime, body, &message)?;
        }
        Ok(())
    }
}

/// Puts an abstract type for `I Gp`.
struct Abstraction {
    datatype: u32,
    abstracted: u32,
    parameters: usize,
}

impl Abstraction {
    /// In the arguments of a constructor's type, but not in its result.
    fn in_fields(&self, ty: &Term, depth: u32) -> Term {
        let Expr::Product(mode, name, domain, rest) = &**ty else { return ty.clone() };
        Expr::Product(*mode, name.clone(), self.anywhere(domain, depth), deep(|| self.in_fields(rest, depth + 1)))
            .into()
    }

    fn anywhere(&self, term: &Term, depth: u32) -> Term {
        let (head, arguments) = spine(term);
        if *head == Term::variable(depth + self.datatype) && arguments.len() == self.parameters {
            Term::variable(depth + self.abstracted)
        } else if term.loose() > depth + self.datatype {
            term.map(|binders, part| self.anywhere(part, depth + binders))
        } else {
            term.clone()
        }
    }
}

/// The specification writes a motive's variables with λ or Λ and no classifier. This takes those from its `kind`.
fn annotated(motive: &Term, kind: &Term) -> Term {
    let (Expr::Lambda(_, name, stated, body), Expr::Product(_, _, domain, rest)) = (&**motive, &**kind) else {
        return motive.clone();
    };
    let body = deep(|| annotated(body, rest));
    let domain = stated.as_ref().unwrap_or(domain).clone();
    Term::at(motive.span(), Expr::Lambda(Mode::Kept, name.clone(), Some(domain), body))
}
