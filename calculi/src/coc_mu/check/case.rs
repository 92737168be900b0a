//! (Case) and (Alt) of Figure 8.

use gainsay_engine::{Class, Diagnostic, RuleName};
use gainsay_kit::{Judge, Judged, Level, Shape, Typing};

use super::{Checker, assumed};
use crate::coc_mu::{Alternative, Expr, Premise, Role, Rule, Term, fields};

impl Checker<'_> {
    pub(super) fn case(&mut self, term: &Term, scrutinee: &Term, alternatives: &[Alternative]) -> Judged<Term> {
        let datatype = self.infer(scrutinee)?;
        let mut result: Option<Term> = None;
        for alternative in alternatives {
            let ty = self.alternative(alternative, &datatype)?;
            let first = result.get_or_insert_with(|| ty.clone());
            self.agree_if(Premise::BranchesAgree, Rule::Case, [&alternative.body, &ty, first])?;
        }
        let result = result.ok_or_else(|| self.error(Rule::Case, term, "a `case` needs a branch"))?;
        // A variable that has escaped is the business of another repair.
        let is_large = *result == Expr::Square || self.infer(&result).is_ok_and(|sort| *sort == Expr::Square);
        self.premise(Premise::CaseIsSmall, !is_large, Rule::Case, term, "a `case` cannot give a type or a kind")?;
        self.require(Premise::CaseIsExhaustive, |checker| checker.exhaustive(term, &datatype, alternatives))?;
        Ok(result)
    }

    fn alternative(&mut self, alternative: &Alternative, datatype: &Term) -> Judged<Term> {
        self.probe.fire(Rule::Alt);
        let Alternative { constructor, fields: variables, body } = alternative;
        if self.level_of(constructor).is_none_or(|level| self.context[level].role != Role::Constructor) {
            return Err(self.error(Rule::Alt, constructor, "this is not a constructor"));
        }
        let (declared, result) = fields(&self.infer(constructor)?);
        self.agree_if(Premise::PatternHasScrutineeType, Rule::Case, [constructor, &result, datatype])?;
        if declared.len() != variables.len() {
            let counts = format!("{} and {}", declared.len(), variables.len());
            let message = format!("the constructor and the pattern differ in their number of fields: {counts}");
            return Err(self.error(Rule::Alt, constructor, message));
        }
        for (before, (field, (_, stated))) in declared.iter().zip(variables).enumerate() {
            self.under(assumed(&variables[..before]), |checker| {
                checker.sort_of(stated, Rule::Alt)?;
                let field = field.shift(before as u32);
                checker.agree_if(Premise::PatternHasFieldTypes, Rule::Alt, [stated, stated, &field])
            })?;
        }
        let ty = self.under(assumed(variables), |checker| checker.infer(body))?;
        let is_closed = !ty.mentions_any(0..variables.len() as u32);
        let message = "this branch's type mentions a variable of its pattern";
        self.premise(Premise::BranchTypeIsClosed, is_closed, Rule::Alt, body, message)?;
        let escaped: Vec<_> = variables.iter().map(|(name, _)| Expr::Escaped(name.clone()).into()).collect();
        self.substitute(body, &ty, &escaped)
    }

    fn exhaustive(&self, term: &Term, datatype: &Term, alternatives: &[Alternative]) -> Judged<()> {
        let first = self.level_of(datatype).map_or(self.context.len(), |level| level + 1);
        for (level, constructor) in
            (first..).zip(&self.context[first..]).take_while(|(_, it)| it.role == Role::Constructor)
        {
            let branches = alternatives.iter().filter(|it| self.level_of(&it.constructor) == Some(level)).count();
            if branches != 1 {
                let count = if branches == 0 { "no branch" } else { "more than one branch" };
                let message = format!("this `case` has {count} for `{}`", constructor.name);
                return Err(Diagnostic::new(Class::Coverage, Rule::Case.name(), term.span(), message));
            }
        }
        Ok(())
    }

    fn level_of(&self, term: &Term) -> Option<usize> {
        term.as_variable()?.level(self.context.len() as u32).map(|Level(level)| level as usize)
    }
}
