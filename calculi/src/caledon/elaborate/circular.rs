//! The types of `unsound` declarations that mention one another. Each is first sketched, with unknowns for what it
//! leaves out, and then elaborated against the sketches.

use gainsay_kit::Judged;

use super::Elaborator;
use crate::caledon::program::Declaration;
use crate::caledon::search::Leftovers;
use crate::caledon::syntax::{Expr, Mode, Sort, Term, TermExt};
use crate::caledon::unify::Origin;

impl Elaborator<'_> {
    pub(super) fn circular_types(&mut self, members: &[&Declaration]) -> Judged<Vec<Term>> {
        let named = |types: &[Term]| members.iter().map(|member| member.name.clone()).zip(types.to_vec()).collect();
        // Only the products at the front of these are looked at.
        self.unifier.provisional = members.iter().map(|member| (member.name.clone(), member.ty.clone())).collect();
        let sketches = members.iter().map(|member| self.sketch(&member.ty)).collect::<Judged<Vec<_>>>()?;
        self.unifier.provisional = named(&sketches);
        let mut types = Vec::new();
        for (member, sketch) in members.iter().zip(&sketches) {
            self.unifier.place = member.place.0;
            let ty = self.check_type(&member.ty)?;
            self.include(&ty, sketch, "this circular type is not what its uses need")?;
            types.push(ty);
        }
        self.unifier.provisional = named(&types);
        self.settle(Leftovers::All)?;
        types.iter().map(|ty| self.resolved(ty)).collect()
    }

    /// `term` with an unknown for each hole, and for each implicit argument that a constant's type shows to be missing.
    fn sketch(&mut self, term: &Term) -> Judged<Term> {
        self.at(term, |this| match &**term {
            Expr::Hole | Expr::Find(..) => this.anything(),
            Expr::Ascribe(inner, _) => this.sketch(inner),
            Expr::Pi(mode, name, domain, body) | Expr::Lambda(mode, name, domain, body) => {
                let domain = this.sketch(domain)?;
                let body = this.under(name, &domain, |this| this.sketch(body))?;
                let binder = if matches!(**term, Expr::Pi(..)) { Expr::Pi } else { Expr::Lambda };
                Ok(binder(mode.clone(), name.clone(), domain, body).into())
            }
            _ => {
                let (head, arguments) = term.spine();
                let mut ty = this.unifier.type_of_leaf(head).cloned();
                let mut function = if head.same(term) { head.clone() } else { this.sketch_head(head)? };
                for argument in arguments.into_iter().map(Some).chain([None]) {
                    while let Some(Expr::Pi(mode, _, _, rest)) = ty.clone().as_deref() {
                        ty = Some(rest.clone());
                        if *mode == Mode::Explicit || argument.is_some_and(|(given, _)| given == mode) {
                            break;
                        }
                        function = function.applied(mode.clone(), this.anything()?);
                    }
                    if let Some((mode, argument)) = argument {
                        function = function.applied(mode.clone(), this.sketch(argument)?);
                    }
                }
                Ok(function)
            }
        })
    }

    fn sketch_head(&mut self, head: &Term) -> Judged<Term> {
        if matches!(**head, Expr::Constant(_)) { Ok(head.clone()) } else { self.sketch(head) }
    }

    fn anything(&mut self) -> Judged<Term> {
        let ty = self.fresh(&Term::sort(Sort::TYPE), Origin::Hole)?;
        self.fresh(&ty, Origin::Hole)
    }
}
