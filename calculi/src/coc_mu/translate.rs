//! Figure 9: from λCμc to λCμ, by the Scott encoding.

use gainsay_engine::Probe;
use gainsay_kit::lambda::{Entry, Script, arrow};
use gainsay_kit::{Fuel, Judge, Judged, Level, Name, Shape, Shifting, Typing, Variable, deep, out_of_fuel};

use super::check::Checker;
use super::switches::Premise;
use super::syntax::{Alternative, Expr, Language, Program, Role, Term, fields};

/// `let name : ty = value in`, for a datatype or a constructor.
struct Binding {
    name: Name,
    ty: Term,
    value: Term,
}

/// Translates well-typed terms in the scope of a program's variables.
pub struct Translator<'a> {
    checker: Checker<'a>,
    probe: &'a Probe,
    fuel: &'a Fuel,
    bindings: Vec<Binding>,
    /// The environment of the translations: the assumptions, translated.
    pub target: Program,
}

impl<'a> Translator<'a> {
    pub fn new(program: &Program, probe: &'a Probe, fuel: &'a Fuel) -> Judged<Self> {
        let target = Program { language: Language::Mu, script: Script(Vec::new()) };
        let checker = Checker::new(program.language, &[], probe, fuel);
        let mut this = Self { checker, probe, fuel, bindings: Vec::new(), target };
        let mut variables = Vec::new();
        for variable in program.script.variables() {
            variables.push(Variable { ty: this.annotation(&variable.ty)?, ..variable.clone() });
            this.checker.environment_mut().push(variable.clone());
        }
        for declaration in variables.chunk_by(|_, next| next.role == Role::Constructor) {
            match declaration {
                [datatype, constructors @ ..] if datatype.role == Role::Datatype => this.data(datatype, constructors),
                _ => this
                    .target
                    .script
                    .0
                    .extend(declaration.iter().map(|it| Entry::Variable(Variable::new(&it.name, &it.ty)))),
            }
        }
        Ok(this)
    }

    /// (Data). The datatype's variable serves as the variable of its `μ`.
    fn data(&mut self, datatype: &Variable<Expr, Role>, constructors: &[Variable<Expr, Role>]) {
        let own_fields =
            |(siblings, it): (u32, &Variable<Expr, Role>)| it.ty.strengthen(siblings).map(|ty| fields(&ty).0);
        let all_fields: Vec<_> = (0..).zip(constructors).map(own_fields).map(Option::unwrap_or_default).collect();
        // `Ā → α`, where α is the innermost variable.
        let handler =
            |fields: &Vec<Term>| fields.iter().rfold(Term::variable(0), |rest, field| arrow(field.shift(1), &rest));
        let handlers: Vec<_> = all_fields.iter().map(handler).collect();
        let alpha = Name::Hint("r");
        let star = Term::new(Expr::Star);
        let result = handlers.iter().rfold(Term::variable(0), |rest, handler| arrow(handler.clone(), &rest));
        let encoding = Expr::Mu(datatype.name.clone(), Expr::Pi(alpha.clone(), star.clone(), result).into()).into();
        self.bindings.push(Binding { name: datatype.name.clone(), ty: star.clone(), value: encoding });

        for (place, (constructor, fields)) in constructors.iter().zip(&all_fields).enumerate() {
            let first_alike = handlers.iter().position(|other| *other == handlers[place]).unwrap_or(place);
            let chosen = if self.probe.on(Premise::ConstructorSelectsItsBranch) { place } else { first_alike };
            let (arity, count) = (fields.len() as u32, handlers.len() as u32);
            let arguments = (0..arity).rev().map(|index| Term::variable(index + count + 1));
            let call = Term::at_level(Level(chosen as u32), count).applied(arguments);
            let selector = lambdas("c", handlers.iter().map(|handler| handler.shift_under(1, arity)), call);
            let folded = Expr::Fold(Term::variable(arity), Expr::Lambda(alpha.clone(), star.clone(), selector).into());
            let value = lambdas("x", fields.iter().cloned(), folded.into()).shift(place as u32);
            self.bindings.push(Binding { name: constructor.name.clone(), ty: constructor.ty.clone(), value });
        }
    }

    /// (Pgm): the translation of `term`, inside its declarations.
    pub fn term(&mut self, term: &Term) -> Judged<Term> {
        let translated = self.translate(term)?;
        self.close(translated, self.probe.on(Premise::DatatypesAreSubstituted))
    }

    /// The type that the translation of a term of type `ty` should have.
    pub fn ty(&mut self, ty: &Term) -> Judged<Term> {
        let translated = self.annotation(ty)?;
        self.close(translated, true)
    }

    fn close(&self, body: Term, by_substitution: bool) -> Judged<Term> {
        self.bindings.iter().try_rfold(body, |body, Binding { name, ty, value }| {
            if by_substitution {
                body.instantiate_within(std::slice::from_ref(value), Shifting::Correct, self.fuel)
                    .map_err(|_| out_of_fuel(&body))
            } else {
                Ok(Expr::Apply(Expr::Lambda(name.clone(), ty.clone(), body).into(), value.clone()).into())
            }
        })
    }

    /// Figure 9 copies types as they are.
    fn annotation(&mut self, ty: &Term) -> Judged<Term> {
        if self.probe.on(Premise::TypesAreTranslated) { self.translate(ty) } else { Ok(ty.clone()) }
    }

    fn translate(&mut self, term: &Term) -> Judged<Term> {
        self.fuel.burn(1).map_err(|_| out_of_fuel(term))?;
        deep(|| match &**term {
            Expr::Pi(..) | Expr::Mu(..) if !self.probe.on(Premise::TypesAreTranslated) => Ok(term.clone()),
            Expr::Pi(name, domain, codomain) => {
                let translated = self.translate(domain)?;
                Ok(Expr::Pi(name.clone(), translated, self.under(name, domain, |this| this.translate(codomain))?)
                    .into())
            }
            Expr::Mu(name, body) => {
                Ok(Expr::Mu(name.clone(), self.under(name, &Expr::Star.into(), |this| this.translate(body))?).into())
            }
            Expr::Lambda(name, domain, body) => self.function(&[(name.clone(), domain.clone())], body),
            Expr::Let(name, ty, bound, body) => {
                Ok(Expr::Apply(self.function(&[(name.clone(), ty.clone())], body)?, self.translate(bound)?).into())
            }
            Expr::Case(scrutinee, alternatives) => {
                let result = self.checker.infer(term)?;
                let mut sorted: Vec<&Alternative> = alternatives.iter().collect();
                if self.probe.on(Premise::BranchesAreSorted) {
                    sorted.sort_by_key(|alternative| std::cmp::Reverse(alternative.constructor.as_variable()));
                }
                let head = Expr::Apply(Expr::Unfold(self.translate(scrutinee)?).into(), self.annotation(&result)?);
                let handlers: Result<Vec<_>, _> =
                    sorted.into_iter().map(|it| self.function(&it.fields, &it.body)).collect();
                Ok(Term::new(head).applied(handlers?))
            }
            _ => term.try_map(|_, child| self.translate(child)),
        })
    }

    /// (Lam) and (Alt).
    fn function(&mut self, variables: &[(Name, Term)], body: &Term) -> Judged<Term> {
        let [(name, ty), rest @ ..] = variables else { return self.translate(body) };
        let domain = self.annotation(ty)?;
        Ok(Expr::Lambda(name.clone(), domain, self.under(name, ty, |this| deep(|| this.function(rest, body)))?).into())
    }

    fn under<T>(&mut self, name: &Name, ty: &Term, work: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.checker.environment().len();
        self.checker.environment_mut().push(Variable::new(name, ty));
        let result = work(self);
        self.checker.environment_mut().truncate(depth);
        result
    }
}

/// `λx₁:A₁. … λxₙ:Aₙ. body`, where every `A` is outside all the binders.
fn lambdas(name: &'static str, domains: impl DoubleEndedIterator<Item = Term> + ExactSizeIterator, body: Term) -> Term {
    domains
        .enumerate()
        .rfold(body, |body, (before, domain)| Expr::Lambda(Name::Hint(name), domain.shift(before as u32), body).into())
}
