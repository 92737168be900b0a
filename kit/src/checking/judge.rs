//! The plumbing of a checker, so that its own code is its rules.

use gainsay_engine::{Class, Diagnostic, Probe, RuleName, SwitchName};

use crate::{Environment, Fuel, Hypothesis, Index, OutOfFuel, Shape, Shifting, Tree, deep};

/// What a judgment gives, or why it has no derivation.
pub type Judged<T> = Result<T, Diagnostic>;

/// A checker with an environment. It gives five things, and gets binders, premises and error messages.
pub trait Judge: Sized {
    /// The syntax that it checks.
    type Shape: Shape;

    /// What it knows of a variable. As a rule this is [`Variable`](crate::Variable).
    type Hypothesis: Hypothesis<Shape = Self::Shape>;

    /// The switches that it obeys.
    fn probe(&self) -> &Probe;

    /// The work that it may still do.
    fn fuel(&self) -> &Fuel;

    /// Γ.
    fn environment(&self) -> &Environment<Self::Hypothesis>;

    /// Γ, to extend it.
    fn environment_mut(&mut self) -> &mut Environment<Self::Hypothesis>;

    /// The text of a term whose free variables are `scope`.
    fn show_in(&self, scope: &[Self::Hypothesis], term: &Tree<Self::Shape>) -> String;

    /// The text of a term in the environment.
    fn show(&self, term: &Tree<Self::Shape>) -> String {
        self.show_in(self.environment(), term)
    }

    /// `x : A`, for the variable at `level`.
    fn show_variable(&self, level: usize) -> String {
        let variables = self.environment();
        let name = self.show_in(&variables[..=level], &Tree::variable(0));
        format!("{name} : {}", self.show_in(&variables[..level], variables[level].ty()))
    }

    /// Runs `judge` in the scope of more variables.
    fn under<T>(
        &mut self,
        variables: impl IntoIterator<Item = Self::Hypothesis>,
        judge: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let depth = self.environment().len();
        for variable in variables {
            self.environment_mut().push(variable);
        }
        let result = judge(self);
        self.environment_mut().truncate(depth);
        result
    }

    /// The type of the variable `term` as it was declared. Shift it by one more than `index`.
    fn declared_type(&self, rule: impl RuleName, term: &Tree<Self::Shape>, index: Index) -> Judged<&Tree<Self::Shape>> {
        let variable = self.environment().lookup(index);
        let ty = variable.ok_or_else(|| self.error(rule, term, "this variable is not in scope"))?.ty();
        self.burn(term, ty.nodes()).map(|()| ty)
    }

    /// A premise that is itself a judgment. See [`required`].
    fn require<T>(&mut self, premise: impl SwitchName, judge: impl FnOnce(&mut Self) -> Judged<T>) -> Judged<()> {
        let judgment = judge(self);
        required(self.probe(), premise, judgment)
    }

    /// A premise of `rule` that is a plain fact about `term`. `message` says what is wrong if it is false.
    fn premise(
        &self,
        premise: impl SwitchName,
        holds: bool,
        rule: impl RuleName,
        term: &Tree<Self::Shape>,
        message: &str,
    ) -> Judged<()> {
        if self.probe().premise(premise, holds) { Ok(()) } else { Err(self.error(rule, term, message)) }
    }

    /// Pays for work on `term`.
    fn burn(&self, term: &Tree<Self::Shape>, units: usize) -> Judged<()> {
        self.fuel().burn(units as u64).map_err(|_| out_of_fuel(term))
    }

    /// `[values/x̄] body`, as work on `term`.
    fn substitute(
        &self,
        term: &Tree<Self::Shape>,
        body: &Tree<Self::Shape>,
        values: &[Tree<Self::Shape>],
    ) -> Judged<Tree<Self::Shape>> {
        body.instantiate_within(values, Shifting::Correct, self.fuel()).map_err(|_| out_of_fuel(term))
    }

    /// The error that `term` breaks `rule`.
    fn error(&self, rule: impl RuleName, term: &Tree<Self::Shape>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Class::Type, rule.name(), term.span(), message)
    }

    /// The error that `term` breaks `rule`, with its type `ty` in a note.
    fn ill_typed(&self, rule: impl RuleName, [term, ty]: [&Tree<Self::Shape>; 2], message: &str) -> Diagnostic {
        self.error(rule, term, message).note(format!("its type is {}", self.show(ty)))
    }

    /// The error that `term` has the type `actual`, where `rule` wants `expected`.
    fn mismatch(&self, rule: impl RuleName, [term, actual, expected]: [&Tree<Self::Shape>; 3]) -> Diagnostic {
        self.error(rule, term, "this term does not have the type that is expected")
            .note(format!("expected {}", self.show(expected)))
            .note(format!("found {}", self.show(actual)))
    }
}

/// Implements the accessors of [`Judge`] for a checker with the fields `probe: &Probe` and `fuel: &Fuel`, given the
/// field that holds Γ. `Probe` must be in scope.
#[macro_export]
macro_rules! judge_fields {
    ($environment:ident) => {
        fn probe(&self) -> &Probe {
            self.probe
        }

        fn fuel(&self) -> &$crate::Fuel {
            self.fuel
        }

        fn environment(&self) -> &$crate::Environment<Self::Hypothesis> {
            &self.$environment
        }

        fn environment_mut(&mut self) -> &mut $crate::Environment<Self::Hypothesis> {
            &mut self.$environment
        }
    };
}

/// A checker that infers the type of every term. The [`theorems`](crate::theorems) about open terms ask for this.
pub trait Typing: Judge {
    /// The type of `term`, by the rule for its form. Call [`infer`](Self::infer) for the premises.
    fn by_rule(&mut self, term: &Tree<Self::Shape>) -> Judged<Tree<Self::Shape>>;

    /// That `term`, whose type is `actual`, also has the type `expected`: conversion, or subtyping.
    fn convert(&self, term: &Tree<Self::Shape>, actual: &Tree<Self::Shape>, expected: &Tree<Self::Shape>)
    -> Judged<()>;

    /// That `ty` may be the type of a term: it has a sort, or is the highest.
    fn well_formed(&mut self, ty: &Tree<Self::Shape>) -> Judged<()>;

    /// The variables that `term` binds in the child at `position`, the outermost first.
    fn bound_in(&self, term: &Tree<Self::Shape>, position: usize) -> Vec<Self::Hypothesis>;

    /// `Γ ⊢ term : ?`. It pays for the work, uses what the environment remembers, and records the judgment for
    /// `gainsay check --derivation`.
    #[inline(never)]
    fn infer(&mut self, term: &Tree<Self::Shape>) -> Judged<Tree<Self::Shape>> {
        self.burn(term, 1)?;
        if let Some(ty) = self.environment().recall(term) {
            return Ok(ty);
        }
        let judgment = self.probe().open();
        let inferred = deep(|| self.by_rule(term));
        if let Ok(ty) = &inferred {
            self.environment_mut().keep(term, ty);
        }
        self.probe().close(judgment, inferred.is_ok(), || {
            let ty = inferred.as_ref().ok().map(|ty| self.show(ty));
            sequent(self.environment().len(), |level| self.show_variable(level), &self.show(term), ":", ty)
        });
        inferred
    }

    /// `Γ ⊢ term : expected`, for a type that is well formed.
    fn check(&mut self, term: &Tree<Self::Shape>, expected: &Tree<Self::Shape>) -> Judged<()> {
        let actual = self.infer(term)?;
        self.convert(term, &actual, expected)
    }

    /// Visits `term` and everything in it, each in its own environment, up to the first error.
    fn for_each_subterm<E>(&mut self, term: &Tree<Self::Shape>, visit: &mut Visit<'_, Self, E>) -> Result<(), E> {
        visit(self, term)?;
        for (position, (binders, child)) in term.children().into_iter().enumerate() {
            let variables = if binders == 0 { Vec::new() } else { self.bound_in(term, position) };
            self.under(variables, |judge| child.descend(|| judge.for_each_subterm(&child, visit)))?;
        }
        Ok(())
    }
}

type Visit<'a, J, E> = dyn FnMut(&mut J, &Tree<<J as Judge>::Shape>) -> Result<(), E> + 'a;

/// A premise that is itself a `judgment`: its failure is forgiven if the switch is off. Running out of fuel never is.
pub fn required<T>(probe: &Probe, premise: impl SwitchName, judgment: Judged<T>) -> Judged<()> {
    match judgment {
        Err(error) if error.class == Class::Limit || !probe.premise(premise, false) => Err(error),
        _ => Ok(()),
    }
}

/// The diagnostic for a checker whose fuel ran out at `term`.
pub fn out_of_fuel<S: Shape>(term: &Tree<S>) -> Diagnostic {
    let mut error = Diagnostic::from(OutOfFuel);
    error.span = term.span();
    error
}

/// How many variables of its context a sequent shows.
const SHOWN: usize = 3;

/// `Γ ⊢ term relation ty`, for a derivation. `entry` gives the variable at each level below `depth` with its type, and
/// only the innermost are shown. There is no type if none could be inferred.
pub fn sequent(
    depth: usize,
    entry: impl Fn(usize) -> String,
    term: &str,
    relation: &str,
    ty: Option<String>,
) -> String {
    let elided = (depth > SHOWN).then(|| "…".to_owned());
    let context: Vec<_> = elided.into_iter().chain((depth.saturating_sub(SHOWN)..depth).map(entry)).collect();
    format!("{} ⊢ {term} {relation} {}", context.join(", "), ty.as_deref().unwrap_or("?")).trim().to_owned()
}
