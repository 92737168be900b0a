//! `Γ ⊢ a : A` for datatypes, constructors and `case`, and `Γ ⊢ ā : Δ` for their arguments.

use gainsay_engine::Class;

use super::{Checked, Checker, Preference};
use crate::trellys::context::ConstructorOf;
use crate::trellys::program::Constructor;
use crate::trellys::rules::Rule;
use crate::trellys::switches::Premise;
use crate::trellys::syntax::Relevance::{self, Irrelevant, Relevant};
use crate::trellys::syntax::{Argument, Binder, Branch, Case, Expr, Symbol, Term};

impl Checker<'_> {
    /// T_TCON, T_ABSTCON
    pub(super) fn datatype(&mut self, term: &Term, name: &Symbol, parameters: &[Term]) -> Checked<Rule> {
        let datatype = self.context.datatype(name).cloned().ok_or_else(|| self.undeclared(Rule::TCon, term, name))?;
        let rule = if datatype.constructors.is_some() { Rule::TCon } else { Rule::AbsTCon };
        self.require_count(rule, term, name, "parameter", &datatype.parameters, parameters)?;
        self.list(&[], &datatype.parameters, parameters.iter().map(|parameter| (Relevant, parameter)))?;
        Ok(rule)
    }

    /// T_DCON. The printed rules allow several declarations of one name: each is tried, those of `wanted` first.
    pub(super) fn constructor(&mut self, term: &Term, wanted: Option<&Symbol>) -> Checked<Term> {
        let Expr::Con(name, parameters, fields) = &**term else { return self.infer(term) };
        let mut declarations = self.context.constructors(name).to_vec();
        if self.preference == Preference::Newest {
            declarations.reverse();
        }
        declarations.sort_by_key(|declared| Some(&declared.datatype.name) != wanted);
        let mut first_error = None;
        for declared in &declarations {
            match self.constructor_of(term, declared, parameters, fields) {
                Err(error) if !error.is_limit() => first_error = first_error.or(Some(error)),
                decided => return decided,
            }
        }
        Err(first_error.unwrap_or_else(|| self.undeclared(Rule::DCon, term, name)))
    }

    fn constructor_of(
        &mut self,
        term: &Term,
        declared: &ConstructorOf,
        parameters: &[Term],
        fields: &[Argument],
    ) -> Checked<Term> {
        let (name, datatype) = (&declared.name, &declared.datatype);
        self.require_count(Rule::DCon, term, name, "bracketed parameter", &datatype.parameters, parameters)?;
        self.require_count(Rule::DCon, term, name, "field", &declared.fields, fields)?;
        self.list(&[], &datatype.parameters, parameters.iter().map(|parameter| (Relevant, parameter)))?;
        self.list(parameters, &declared.fields, fields.iter().map(|field| (field.relevance, &field.term)))?;
        Ok(Expr::Data(datatype.name.clone(), parameters.to_vec()).into())
    }

    /// TL_EMPTY, TL_CONS, TL_ICONS: `Γ ⊢ arguments : [parameters/Δ⁺] telescope`.
    fn list<'t>(
        &mut self,
        parameters: &[Term],
        telescope: &[Binder],
        arguments: impl Iterator<Item = (Relevance, &'t Term)>,
    ) -> Checked<()> {
        let mut earlier = parameters.to_vec();
        for (binder, (relevance, argument)) in telescope.iter().zip(arguments) {
            let rule = Rule::by(binder.relevance, Rule::ListCons, Rule::ListICons);
            self.require_relevance(rule, argument, binder.relevance, relevance)?;
            let ty = self.substitute(&binder.ty, &earlier)?;
            self.check(rule, argument, &ty)?;
            self.check_result(rule, argument, &ty)?;
            if relevance == Irrelevant {
                self.require_value(rule, Premise::IrrelevantFieldIsValue, argument, "an irrelevant field")?;
            }
            self.probe.fire(rule);
            earlier.push(argument.clone());
        }
        self.probe.fire(Rule::ListEmpty);
        Ok(())
    }

    /// T_CASE
    pub(super) fn case(&mut self, term: &Term, case: &Case) -> Checked<Term> {
        let scrutinee_type = self.infer(&case.scrutinee)?;
        let declared = match &*scrutinee_type {
            Expr::Data(name, parameters) => self.context.datatype(name).cloned().zip(Some(parameters)),
            _ => None,
        };
        let usable = declared
            .filter(|(data, parameters)| data.constructors.is_some() && data.parameters.len() == parameters.len());
        let Some((datatype, parameters)) = usable else {
            let message = "this is matched, but its type is not a datatype with constructors";
            let error = self.error(Rule::Case, &case.scrutinee, message);
            return Err(error.with("the term", &case.scrutinee).with("its type", &scrutinee_type));
        };
        let mut unmatched: Vec<&Constructor> = datatype.constructors().iter().collect();
        let mut result = case.result.clone();
        for branch in &case.branches {
            let Some(position) = unmatched.iter().position(|constructor| constructor.name == branch.constructor) else {
                let (name, datatype) = (&branch.constructor, &datatype.name);
                let message = format!("`{name}` has a branch already, or is not a constructor of `{datatype}`");
                return Err(self.error(Rule::Case, &branch.body, message));
            };
            let ty = self.branch(case, branch, unmatched.remove(position), parameters)?;
            let expected = result.get_or_insert_with(|| ty.clone());
            if !self.probe.premise(Premise::CaseBranchesAgree, self.same(&ty, expected)) {
                let error =
                    self.error(Rule::Case, &branch.body, "this branch does not have the type of the whole case");
                return Err(error.with("its type", &ty).with("expected", expected));
            }
        }
        if !self.probe.premise(Premise::CaseIsExhaustive, unmatched.is_empty()) {
            let message = format!("there is no branch for `{}`", unmatched[0].name);
            return Err(self.error(Rule::Case, term, message).of_class(Class::Coverage));
        }
        let untyped =
            || self.error(Rule::Case, term, "a case with no branches needs its type, as in `case b return Nat of { }`");
        let result = result.ok_or_else(untyped)?;
        self.check_result(Rule::Case, term, &result)?;
        Ok(result)
    }

    /// `Γ, [B̄/Δ⁺] Δ, y : b = d Δ ⊢ a : A`, and what `a` may not use at run time. Gives `A`, in `Γ`.
    fn branch(
        &mut self,
        case: &Case,
        branch: &Branch,
        constructor: &Constructor,
        parameters: &[Term],
    ) -> Checked<Term> {
        let body = &branch.body;
        self.require_count(Rule::Case, body, &constructor.name, "field", &constructor.fields, &branch.fields)?;
        let open = parameters.iter().chain([&case.scrutinee]).filter(|term| term.loose() > 0);
        self.burn(open.map(|term| term.nodes() as u64).sum(), body)?;
        let declared = constructor.fields_at(parameters);
        self.under(&[], |this| {
            for (field, declared) in branch.fields.iter().zip(&declared) {
                this.require_relevance(Rule::Case, &field.ty, declared.relevance, field.relevance)?;
                if !this.same(&field.ty, &declared.ty) {
                    let message = format!("`{}` must be written with the type of its field", field.name);
                    return Err(this.error(Rule::Case, &field.ty, message).with("expected", &declared.ty));
                }
                this.bind(&field.name, &field.ty)?;
            }
            this.context.push(&case.equation, &branch.equation(&case.scrutinee, parameters));
            let ty = this.infer(body)?;
            this.require_erased(Rule::Case, Premise::CaseEquationIsUnused, body, 0, &case.equation)?;
            for (index, field) in
                (1..).zip(branch.fields.iter().rev()).filter(|(_, field)| field.relevance == Irrelevant)
            {
                this.require_erased(Rule::Case, Premise::ErasedFieldIsUnused, body, index, &field.name)?;
            }
            let escapes = || this.error(Rule::Case, body, "the type of this branch mentions a variable of its pattern");
            ty.strengthen(branch.binders()).ok_or_else(|| escapes().with("its type", &ty))
        })
    }

    fn require_relevance(&self, rule: Rule, at: &Term, declared: Relevance, written: Relevance) -> Checked<()> {
        match (declared, written) {
            (Irrelevant, Relevant) => Err(self.error(rule, at, "this field is irrelevant, so it goes in brackets")),
            (Relevant, Irrelevant) => Err(self.error(rule, at, "this field is relevant, so it takes no brackets")),
            _ => Ok(()),
        }
    }

    fn require_count<T>(
        &self,
        rule: Rule,
        at: &Term,
        name: &str,
        what: &str,
        declared: &[Binder],
        written: &[T],
    ) -> Checked<()> {
        let (declared, written) = (declared.len(), written.len());
        if declared == written {
            return Ok(());
        }
        let plural = if declared == 1 { "" } else { "s" };
        Err(self.error(rule, at, format!("`{name}` takes {declared} {what}{plural}, and here has {written}")))
    }

    fn undeclared(&self, rule: Rule, at: &Term, name: &str) -> Box<super::TypeError> {
        self.error(rule, at, format!("`{name}` is not declared")).of_class(Class::Scope)
    }
}
