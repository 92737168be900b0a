//! The reference evaluator: Figure 2 for λC, and Figure 5 for the others.
//!
//! The draft gives λCμc no reduction rules of its own. Here `let` steps as its sugar does, and `case` evaluates its
//! scrutinee to a constructor and takes the first branch for it.

use gainsay_engine::Probe;
use gainsay_kit::{Fuel, Fueled, Shifting, Variable, deep};

use super::rules::Rule;
use super::switches::Premise;
use super::syntax::{Expr, Language, Role, Term};

/// The rule that contracts the redex, and the reduct.
pub type Step = (Rule, Term);

pub struct Reducer<'a> {
    pub language: Language,
    pub probe: &'a Probe,
    pub fuel: &'a Fuel,
}

impl Reducer<'_> {
    /// Whether `term`, in the scope of `context`, is a value.
    pub fn is_value(&self, context: &[Variable<Expr, Role>], term: &Term) -> bool {
        match **term.head().0 {
            Expr::Variable(index) => index.entry(context).is_some_and(|it| it.role != Role::Assumption),
            _ => self.is_core_value(term),
        }
    }

    fn is_core_value(&self, term: &Term) -> bool {
        match **term {
            Expr::Lambda(..) | Expr::Pi(..) | Expr::Fold(..) => true,
            Expr::Star => self.probe.on(Premise::SortsAreValues),
            _ => false,
        }
    }

    pub fn step(&self, term: &Term) -> Fueled<Option<Step>> {
        match self.language {
            Language::Plain => Ok(self.by_value(term)?.into_iter().next()),
            Language::Mu | Language::MuCase => self.by_name(term),
        }
    }

    /// Every step that Figure 2 allows.
    pub fn by_value(&self, term: &Term) -> Fueled<Vec<Step>> {
        self.fuel.burn(1)?;
        let Expr::Apply(function, argument) = &**term else { return Ok(Vec::new()) };
        let mut steps = Vec::new();
        // R-Beta
        if let Expr::Lambda(_, _, body) = &**function
            && self.probe.premise(Premise::BetaNeedsValue, self.is_core_value(argument))
        {
            steps.extend(self.instance(Rule::ValueBeta, body, argument)?);
        }
        // R-AppL
        for (rule, reduct) in deep(|| self.by_value(function))? {
            self.probe.fire(Rule::AppL);
            steps.push((rule, Expr::Apply(reduct, argument.clone()).into()));
        }
        // R-AppR
        if self.is_core_value(function) {
            for (rule, reduct) in deep(|| self.by_value(argument))? {
                self.probe.fire(Rule::AppR);
                steps.push((rule, Expr::Apply(function.clone(), reduct).into()));
            }
        }
        Ok(steps)
    }

    fn by_name(&self, term: &Term) -> Fueled<Option<Step>> {
        self.fuel.burn(1)?;
        Ok(match &**term {
            Expr::Apply(function, argument) => match &**function {
                Expr::Lambda(_, _, body) => self.instance(Rule::AppLam, body, argument)?,
                _ => self.inside(Rule::AppL, function, |reduct| Expr::Apply(reduct, argument.clone()))?,
            },
            Expr::Unfold(operand) => match &**operand {
                Expr::Fold(_, folded) => self.contract(Rule::UnfoldFold, folded.clone()),
                _ => self.inside(Rule::InUnfold, operand, Expr::Unfold)?,
            },
            Expr::Mu(_, body) => self.instance(Rule::Unroll, body, term)?,
            // R-Beta as printed.
            Expr::Beta(operand) if !self.probe.on(Premise::BetaCancelsFold) => {
                self.contract(Rule::InBeta, operand.clone())
            }
            Expr::Beta(operand) => match &**operand {
                Expr::Fold(_, folded) => self.contract(Rule::BetaFold, folded.clone()),
                _ => self.inside(Rule::InBeta, operand, Expr::Beta)?,
            },
            Expr::Let(_, _, bound, body) => self.instance(Rule::LetBeta, body, bound)?,
            Expr::Case(scrutinee, alternatives) => {
                let (head, arguments) = scrutinee.spine();
                match alternatives.iter().find(|it| it.constructor == *head && it.fields.len() == arguments.len()) {
                    Some(branch) => {
                        let arguments: Vec<_> = arguments.into_iter().cloned().collect();
                        self.contract(Rule::CaseConstructor, self.substitute(&branch.body, &arguments)?)
                    }
                    None => self.inside(Rule::InCase, scrutinee, |reduct| Expr::Case(reduct, alternatives.clone()))?,
                }
            }
            _ => None,
        })
    }

    /// A contraction to `[value/x] body`.
    fn instance(&self, rule: Rule, body: &Term, value: &Term) -> Fueled<Option<Step>> {
        Ok(self.contract(rule, self.substitute(body, std::slice::from_ref(value))?))
    }

    fn contract(&self, rule: Rule, reduct: Term) -> Option<Step> {
        self.probe.fire(rule);
        Some((rule, reduct))
    }

    fn inside(&self, congruence: Rule, part: &Term, rebuild: impl FnOnce(Term) -> Expr) -> Fueled<Option<Step>> {
        let step = deep(|| self.by_name(part))?.inspect(|_| self.probe.fire(congruence));
        Ok(step.map(|(rule, reduct)| (rule, rebuild(reduct).into())))
    }

    pub fn substitute(&self, body: &Term, values: &[Term]) -> Fueled<Term> {
        body.instantiate_within(values, Shifting::when(self.probe.on(Premise::SubstitutionShifts)), self.fuel)
    }
}
