//! Theorem 4.2.9. Subtyping is undecidable, so the converse derivation is built as the thesis's proof builds it.

use gainsay_calculi::caledon::derivation::{erase, subject};
use gainsay_calculi::caledon::{
    Checker, Declaration, Expr, Mode, Premise, Program, Reduce, Role, System, Term, TermExt,
};
use gainsay_engine::{NotHeld, Property, Trial};
use gainsay_generators::caledon::coercion;
use gainsay_kit::{Fuel, deep};

use super::{CICC, drawn, in_cicc, show};
use crate::shared::{LEMMAS, expect, explain, given, then};

/// Of every definition that derives `x : B` for a constant `x : A`.
pub(super) fn symmetry() -> Property {
    let statement = "In CICC⁻, if A ≤ B, then B ≤ A.";
    LEMMAS.theorem("symmetry", "Theorem 4.2.9", statement, drawn(coercion, CICC), |case, trial| {
        let fuel = Fuel::for_case(case);
        let (program, mut kernel) = in_cicc(case, System::Derivations, trial, &fuel)?;
        let mut outcome = Err(NotHeld::Discarded("no subtyping"));
        for (declaration, derivation) in program.definitions() {
            let Expr::Constant(name) = &**subject(derivation).0 else { continue };
            let Some(lower) = kernel.global(name).map(|global| global.ty.clone()).filter(|_| derivation.height() > 1)
            else {
                continue;
            };
            kernel.declare(&Declaration::new("?y".into(), declaration.ty.clone(), Role::Constant));
            let mut mirror = Mirror { kernel: &mut kernel, program: &program, trial, subject: subject(derivation).0 };
            let converse = mirror.converse(derivation, Term::constant("?y"))?;
            let facts = || {
                explain([
                    ("The type", show(&lower)),
                    ("is a subtype of", show(&declaration.ty)),
                    ("and the proof's derivation of the converse, from ?y of the latter type, is", show(&converse)),
                ])
            };
            then(kernel.check(&converse, &lower), "no converse", facts)?;
            expect(erase(&converse) == Term::constant("?y"), "no converse", facts)?;
            outcome = Ok(());
        }
        outcome
    })
}

struct Mirror<'a, 'k> {
    kernel: &'a mut Checker<'k>,
    program: &'a Program,
    trial: &'a Trial,
    subject: &'a Term,
}

impl Mirror<'_, '_> {
    /// From a `derivation` of `x : B` and one of `y : B`, a derivation of `y : A`.
    fn converse(&mut self, derivation: &Term, known: Term) -> Result<Term, NotHeld> {
        self.trial.count_step();
        let is_restricted = self.trial.probe().on(Premise::SymmetryIsForVacuousProducts);
        let dependent = NotHeld::Discarded("a product uses its variable");
        deep(|| match &**derivation {
            // Case 2: abs/f undoes inst/f.
            Expr::Apply(mode @ Mode::Silent(_), premise, argument) => {
                let product = given(self.kernel.infer(premise)).and_then(|ty| Ok(self.kernel.normal(&ty)?))?;
                let Expr::Pi(_, name, domain, codomain) = &*product else { return Err(NotHeld::Discarded("inst/f")) };
                // As printed, a type keeps no trace of its own derivation, which abs/f now needs.
                self.kernel.infer(&product).map_err(|_| NotHeld::Unknown("no derivation is built for a type"))?;
                let mut body = known.shift(1);
                if codomain.mentions(0) {
                    if is_restricted {
                        return Err(dependent);
                    }
                    body = Expr::Witness(codomain.clone(), argument.shift(1), body).into();
                }
                self.converse(premise, Expr::Lambda(mode.clone(), name.clone(), domain.clone(), body).into())
            }
            // Cases 1 and 3: inst/f undoes abs/f, under an assumption that strength then drops.
            Expr::Lambda(_, name, domain, body) | Expr::Strengthen(name, domain, body) => {
                let (witness, premise) = match &**body {
                    Expr::Witness(_, witness, premise) => (witness.clone(), premise),
                    _ => (Term::variable(0), body),
                };
                let mut known = known.shift(1);
                if let Expr::Lambda(mode, ..) = &**derivation {
                    known = known.applied(mode.clone(), witness);
                    let product = given(self.kernel.infer(derivation)).and_then(|ty| Ok(self.kernel.normal(&ty)?))?;
                    if is_restricted && matches!(&*product, Expr::Pi(_, _, _, codomain) if codomain.mentions(0)) {
                        return Err(dependent);
                    }
                }
                self.kernel.context.push((name.clone(), self.kernel.embedded(domain)));
                let inner = self.converse(premise, known);
                self.kernel.context.pop();
                match inner? {
                    inner if is_restricted && inner.mentions(0) => {
                        let inhabitant = self.inhabitant(domain)?;
                        Ok(self.kernel.instantiate(&inner, &inhabitant)?)
                    }
                    inner => Ok(Expr::Strengthen(name.clone(), domain.clone(), inner).into()),
                }
            }
            _ => Ok(known),
        })
    }

    /// A variable, or a constant other than the subject, of the type `ty`.
    fn inhabitant(&mut self, ty: &Term) -> Result<Term, NotHeld> {
        let variables = (0..self.kernel.context.len() as u32).map(Term::variable);
        let declared = self.program.declarations.iter().filter(|it| it.value().is_none());
        let constants = declared.map(|it| Term::constant(&it.name));
        let wanted = self.kernel.embedded(ty);
        for leaf in variables.chain(constants).filter(|leaf| leaf != self.subject) {
            if let Ok(actual) = self.kernel.infer(&leaf)
                && self.kernel.convertible(&actual, &wanted)?
            {
                return Ok(leaf);
            }
        }
        Err(NotHeld::Discarded("a domain has no evident inhabitant"))
    }
}
