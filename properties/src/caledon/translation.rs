//! Section 2.3: the projection into the Calculus of Constructions, whose checker and evaluator are those of `pts`.

use gainsay_calculi::caledon::reference::Reducer;
use gainsay_calculi::caledon::{
    Checker, Expr, Mode, Premise, Program, Projection, Reduce, Role, System, Term, TermExt, Universes, groups, mark,
};
use gainsay_calculi::pts;
use gainsay_engine::{Diagnostic, NotHeld, Probe, Property, Trial};
use gainsay_generators::caledon::{Request, program};
use gainsay_kit::lambda::{self, Beta, Definition, Entry, Script};
use gainsay_kit::theorems::random_step;
use gainsay_kit::{Fuel, Name, Rewriting, Shifting, Subterm, Variable};

use super::confluence::reachable;
use super::{CICC, TYPED, drawn, in_cicc, inlined, oracle, show};
use crate::shared::{TRANSLATION, accepted, expect, explain, given, then};

/// Programs of CC.
const EXPLICIT: Request = Request { implicits: false, ..CICC };

/// A program that the projection is defined on, and the projection with its constants in scope.
struct Source<'a> {
    program: Program,
    projection: Projection<'a>,
    fuel: &'a Fuel,
}

impl<'a> Source<'a> {
    fn new(case: &Program, trial: &'a Trial, fuel: &'a Fuel) -> Result<Self, NotHeld> {
        let mut program = inlined(&in_cicc(case, System::Cicc, trial, fuel)?.0, fuel)?;
        if !trial.probe().on(Premise::ProjectionForgetsNames) {
            let mut kernel = oracle(&program, trial.probe(), fuel);
            let mut outcome = Ok(());
            program = program.map(|term| {
                annotated(&mut kernel, term).map_err(|cause| outcome = Err(cause)).unwrap_or_else(|()| term.clone())
            });
            outcome?;
        }
        let mut projection = Projection::new(trial.probe());
        program.declarations.iter().filter(|it| it.value().is_none()).for_each(|it| projection.assume(&it.name));
        Ok(Self { program, projection, fuel })
    }

    fn project(&self, term: &Term, depth: u32) -> Result<pts::Term, NotHeld> {
        project(&self.projection, term, depth, self.fuel)
    }

    fn show(&self, term: &pts::Term) -> String {
        let assumed = self.program.declarations.iter().filter(|it| it.value().is_none());
        let names: Vec<_> = assumed.map(|it| Variable::<_>::new(&Name::Written(it.name.clone()), term)).collect();
        lambda::show(&&*self.projection.system(), &names, term)
    }

    fn target(&self) -> Beta<'a, pts::Expr> {
        let mut beta = Beta::new(self.fuel);
        beta.eta = true;
        beta
    }
}

fn project(projection: &Projection<'_>, term: &Term, depth: u32, fuel: &Fuel) -> Result<pts::Term, NotHeld> {
    let image = projection.project(term, depth).ok_or(NotHeld::Discarded("outside the projection's domain"))?;
    Ok(fuel.burn(image.nodes() as u64).map(|()| image)?)
}

/// `term` with each named argument in the form `{n : T = E}`.
fn annotated(kernel: &mut Checker<'_>, term: &Term) -> Result<Term, NotHeld> {
    let Expr::Apply(mode @ Mode::Implicit(_), function, argument) = &**term else {
        return kernel.map_children(term, annotated);
    };
    let ty = given(kernel.infer(function))?;
    let Expr::Pi(_, _, domain, _) = &*kernel.whnf(&ty)? else { return Err(NotHeld::Discarded("app")) };
    let argument = Expr::Ascribe(annotated(kernel, argument)?, annotated(kernel, domain)?).into();
    Ok(annotated(kernel, function)?.applied(mode.clone(), argument))
}

/// CC's verdict, with βη as its conversion, on the projection of a program whose definitions are written out.
fn verdict_of_cc(program: &Program, probe: &Probe, fuel: &Fuel) -> Result<Result<(), Diagnostic>, NotHeld> {
    let mut projection = Projection::new(probe);
    let mut entries = Vec::new();
    for declaration in &program.declarations {
        let (name, ty) = (Name::Written(declaration.name.clone()), project(&projection, &declaration.ty, 0, fuel)?);
        entries.push(match declaration.value() {
            Some(value) => {
                let term = project(&projection, value, 0, fuel)?;
                Entry::Definition(Definition { name, ty: Some(ty), term, evaluate: false })
            }
            None => {
                projection.assume(&declaration.name);
                Entry::Variable(Variable { name, role: (), ty })
            }
        });
    }
    let image = pts::Program { system: projection.system(), script: Script(entries) };
    Ok(pts::Checker::program(&image, &Probe::repaired().flip(pts::Premise::ConversionHasNoEta), fuel).map(drop))
}

pub(super) fn typing() -> Property {
    let statement = "If Γ ⊢ M : T in CICC, then ⟦Γ⟧ ⊢ ⟦M⟧ : ⟦T⟧ in CC.";
    TRANSLATION.theorem("projection-typing", "Definition 2.3.5", statement, drawn(program, CICC), |case, trial| {
        let fuel = Fuel::for_case(case);
        let verdict = verdict_of_cc(&Source::new(case, trial, &fuel)?.program, trial.probe(), &fuel)?;
        then(verdict, "ill-typed projection", || {
            "The program checks in CICC, and its projection does not in CC.".to_owned()
        })
    })
}

pub(super) fn completeness() -> Property {
    let statement = "What has a type in CC has it in CICC.";
    TRANSLATION.theorem("completeness", "Theorem 2.3.10", statement, drawn(program, EXPLICIT), |program, trial| {
        let fuel = Fuel::for_case(program);
        let repaired = Probe::repaired();
        let is_implicit = |part: &Term| match &**part {
            Expr::Apply(mode, ..) | Expr::Lambda(mode, ..) | Expr::Pi(mode, ..) => *mode != Mode::Explicit,
            _ => false,
        };
        let is_cc = !program.has(mark::TYPE) && !program.terms().any(|term| term.contains(is_implicit));
        given(groups(program, &repaired, &fuel))?;
        let mut program = inlined(program, &fuel)?;
        is_cc.then_some(()).ok_or(NotHeld::Discarded("not a program of CC"))?;
        given(verdict_of_cc(&program, &repaired, &fuel)?)?;
        // CC has no families.
        program.declarations.iter_mut().filter(|it| it.value().is_none()).for_each(|it| it.role = Role::Constant);
        accepted(Checker::new(System::Cicc, Universes::floating(), trial.probe(), &fuel).program(&program))
    })
}

/// Of the body and the argument of every redex.
pub(super) fn substitution() -> Property {
    let statement = "⟦[A/x]B⟧ = [⟦A⟧/x]⟦B⟧.";
    TRANSLATION.theorem("projection-substitution", "Theorem 2.3.6", statement, drawn(program, TYPED), |case, trial| {
        let fuel = Fuel::for_case(case);
        let source = Source::new(case, trial, &fuel)?;
        let reference = Reducer { probe: trial.probe(), fuel: &fuel, eta: false };
        let subterms = source.program.definitions().flat_map(|(_, term)| term.subterms());
        let redexes: Vec<_> = subterms.filter(|part| reference.is_redex(&part.term)).collect();
        redexes.first().ok_or(NotHeld::Discarded("no redex"))?;
        redexes.iter().try_for_each(|Subterm { depth, term: redex, .. }| {
            let Expr::Apply(_, function, argument) = &**redex else { return Ok(()) };
            let Expr::Lambda(_, _, _, body) = &**function else { return Ok(()) };
            let value = if let Expr::Ascribe(value, _) = &**argument { value } else { argument };
            trial.count_step();
            let before = source.project(&reference.substitute(body, value)?, *depth)?;
            let (body, value) = (source.project(body, depth + 1)?, source.project(value, *depth)?);
            let after = body.instantiate_within(&[value], Shifting::Correct, &fuel)?;
            expect(before == after, "different projections", || {
                format!("{}\nprojecting and substituting do not commute.", explain([("For the redex", show(redex))]))
            })
        })
    })
}

/// Different normal forms are the evidence that no sequence of steps joins the two.
pub(super) fn reduction() -> Property {
    let statement = "If M →βη N, then ⟦M⟧ →βη* ⟦N⟧.";
    TRANSLATION.theorem("projection-reduction", "Lemma 2.3.7", statement, drawn(program, TYPED), |case, trial| {
        let fuel = Fuel::for_case(case);
        let source = Source::new(case, trial, &fuel)?;
        let (reference, target) = (Reducer { probe: trial.probe(), fuel: &fuel, eta: true }, source.target());
        let mut outcome = Ok(());
        for (_, term) in source.program.definitions() {
            let Some(reduct) = random_step(&reference, term, trial)? else { continue };
            let (from, to) = (source.project(term, 0)?, source.project(&reduct, 0)?);
            if !target.reduces_to(&from, &to)? {
                let (one, other) = (target.normal_form(&from)?, target.normal_form(&to)?);
                expect(one == other, "step is lost", || {
                    let step = explain([("The term", show(term)), ("steps to", show(&reduct))]);
                    let [one, other] = [&one, &other].map(|it| source.show(it));
                    let normal_forms = explain([("but their projections have the normal forms", one), ("and", other)]);
                    format!("{step}\n{normal_forms}")
                })?;
                outcome = Err(NotHeld::Unknown("the projections only convert"));
            }
        }
        outcome
    })
}

/// With `≡` read as conversion, M' = M would do, so it is read as identity.
pub(super) fn equivalence() -> Property {
    let statement = "If ⟦M⟧ → N', then N' is ⟦M'⟧ for some M →βη* M'.";
    TRANSLATION.theorem("semantic-equivalence", "Theorem 2.3.8", statement, drawn(program, TYPED), |case, trial| {
        let fuel = Fuel::for_case(case);
        let source = Source::new(case, trial, &fuel)?;
        let reference = Reducer { probe: trial.probe(), fuel: &fuel, eta: true };
        let mut target = source.target();
        target.eta = !trial.probe().on(Premise::EquivalenceIsForBeta);
        source.program.definitions().try_for_each(|(_, term)| {
            let Some(image) = random_step(&target, &source.project(term, 0)?, trial)? else { return Ok(()) };
            let is_matched = reachable(&reference, term, |reduct| Ok(source.project(reduct, 0)? == image))?;
            expect(is_matched, "step has no source", || {
                let step = explain([("The projection of", show(term)), ("steps to", source.show(&image))]);
                format!("{step}\nwhich is the projection of none of its reducts.")
            })
        })
    })
}
