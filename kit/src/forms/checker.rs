//! Checking and reducing the terms of a table of forms.

use gainsay_engine::{Choices, Class, Diagnostic, Probe, Switch};

use super::{Node, Syntax, Term, entry, text};
use crate::{Environment, Fuel, Fueled, Hypothesis, Judge, Judged, Rewriting, Typing, Variable, out_of_fuel};

/// The rules of a calculus. Two types are equal if they have the same normal form.
pub trait Rules: Syntax {
    /// Its switches: [`SwitchName::ALL`](gainsay_engine::SwitchName::ALL).
    const SWITCHES: &'static [Switch] = &[];

    /// What a term of this form becomes, if it is a redex. Reduction is allowed anywhere in a term.
    fn contract(self, parts: &[Term<Self>]) -> Option<Term<Self>>;

    /// Whether evaluation may end in this form.
    fn is_value(self) -> bool;

    /// The types of the variables that this form binds, the outermost first. It is not asked of a form that binds none.
    fn binds(self, parts: &[Term<Self>]) -> Vec<Term<Self>>;

    /// The type of a term of this form.
    fn infer(self, parts: &[Term<Self>], checker: &mut Checker<'_, Self>) -> Judged<Term<Self>>;

    /// That `ty` may be the type of a term.
    fn well_formed(ty: &Term<Self>, checker: &mut Checker<'_, Self>) -> Judged<()>;

    /// A closed term that is built by the typing rules. The kit makes near misses of it.
    fn generate(choices: &mut Choices) -> Term<Self>;
}

/// What a rule checks its premises with. Most of its methods are those of [`Judge`] and [`Typing`].
pub struct Checker<'a, F: Syntax> {
    probe: &'a Probe,
    fuel: &'a Fuel,
    environment: Environment<Variable<Node<F>>>,
    /// The terms whose rules are being applied, the innermost last.
    conclusions: Vec<Term<F>>,
}

impl<'a, F: Rules> Checker<'a, F> {
    pub(super) fn new(probe: &'a Probe, fuel: &'a Fuel) -> Self {
        Self { probe, fuel, environment: Environment::default(), conclusions: Vec::new() }
    }

    /// Runs `judge` in the scope of the variables that the rule's own term [binds](Rules::binds).
    pub fn inside<T>(&mut self, judge: impl FnOnce(&mut Self) -> T) -> T {
        let variables = self.conclusions.last().map(bound).unwrap_or_default();
        self.under(variables, judge)
    }

    /// The type of `term`, in normal form.
    pub fn infer_normal(&mut self, term: &Term<F>) -> Judged<Term<F>> {
        let ty = self.infer(term)?;
        self.normal(term, &ty)
    }

    /// The error that `term` breaks the rule that is being applied.
    pub fn refuse(&self, term: &Term<F>, message: &str) -> Diagnostic {
        let rule = self.conclusions.last().and_then(|term| term.form()).map_or("conversion", |(form, _)| entry(form).0);
        Diagnostic::new(Class::Type, rule, term.span(), message)
    }

    fn normal(&self, term: &Term<F>, ty: &Term<F>) -> Judged<Term<F>> {
        Reducer::new(self.fuel).normal_form(ty).map_err(|_| out_of_fuel(term))
    }
}

/// The variables that `term` binds.
fn bound<F: Rules>(term: &Term<F>) -> Vec<Variable<Node<F>>> {
    let Node::Form(form, name, parts) = &**term else { return Vec::new() };
    let types = if entry(*form).1.iter().any(|&binders| binders > 0) { form.binds(parts) } else { Vec::new() };
    types.iter().map(|ty| Variable::new(name, ty)).collect()
}

impl<F: Rules> Judge for Checker<'_, F> {
    type Shape = Node<F>;
    type Hypothesis = Variable<Node<F>>;

    crate::judge_fields!(environment);

    fn show_in(&self, scope: &[Self::Hypothesis], term: &Term<F>) -> String {
        text::print(scope.iter().map(Hypothesis::name), term)
    }
}

impl<F: Rules> Typing for Checker<'_, F> {
    fn by_rule(&mut self, term: &Term<F>) -> Judged<Term<F>> {
        match &**term {
            Node::Variable(index) => match self.environment.lookup(*index) {
                Some(variable) => Ok(variable.ty.shift(index.0 + 1)),
                None => Err(self.refuse(term, "this variable is not in scope")),
            },
            Node::Form(form, _, parts) => {
                self.conclusions.push(term.clone());
                let ty = form.infer(parts, self);
                self.conclusions.pop();
                ty
            }
        }
    }

    fn convert(&self, term: &Term<F>, actual: &Term<F>, expected: &Term<F>) -> Judged<()> {
        if actual == expected || self.normal(term, actual)? == self.normal(term, expected)? {
            return Ok(());
        }
        let error = self.refuse(term, "this term does not have the type that is expected");
        Err(error.note(format!("expected {}", self.show(expected))).note(format!("found {}", self.show(actual))))
    }

    fn well_formed(&mut self, ty: &Term<F>) -> Judged<()> {
        F::well_formed(ty, self)
    }

    fn bound_in(&self, term: &Term<F>, position: usize) -> Vec<Self::Hypothesis> {
        let mut variables = bound(term);
        variables.truncate(term.form().map_or(0, |(form, _)| entry(form).1[position] as usize));
        variables
    }
}

/// The calculus's reduction, anywhere in a term.
pub(super) struct Reducer<'a, F>(&'a Fuel, std::marker::PhantomData<F>);

impl<'a, F> Reducer<'a, F> {
    pub(super) fn new(fuel: &'a Fuel) -> Self {
        Self(fuel, std::marker::PhantomData)
    }
}

pub(super) fn contractum<F: Rules>(term: &Term<F>) -> Option<Term<F>> {
    term.form().and_then(|(form, parts)| form.contract(parts))
}

impl<F: Rules> Rewriting for Reducer<'_, F> {
    type Shape = Node<F>;

    fn fuel(&self) -> &Fuel {
        self.0
    }

    fn is_redex(&self, term: &Term<F>) -> bool {
        contractum(term).is_some()
    }

    fn contract(&self, term: &Term<F>) -> Fueled<Term<F>> {
        let reduct = contractum(term).unwrap_or_else(|| term.clone());
        self.0.burn(reduct.nodes() as u64).map(|()| reduct)
    }
}

impl<F: Rules> Term<F> {
    /// The normal form, unless that takes long to reach. A generator needs it of its goals.
    pub fn normal(&self) -> Option<Self> {
        Reducer::new(&Fuel::new(100_000)).normal_form(self).ok()
    }
}
