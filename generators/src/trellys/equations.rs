//! Stating equations, true or false, proving those that can be proved, and drawing consequences from any.

use gainsay_calculi::trellys::erasure::subject;
use gainsay_calculi::trellys::evaluator::{evaluate, meet};
use gainsay_calculi::trellys::syntax::Relevance::Relevant;
use gainsay_calculi::trellys::syntax::{Argument, Expr, Steps, Term, TermExt};
use gainsay_engine::Probe;
use gainsay_kit::Fuel;
use gainsay_kit::generate::{Generate, when};

use super::features::NearMiss;
use super::scope::{Generator, Typed, binder};
use super::variants::Edit;

/// The steps within which the two sides of a generated `join` meet.
const STEPS: u32 = 40;

impl Generator<'_> {
    /// An equation, which need not be true.
    pub(super) fn claim(&mut self, size: u32) -> Term {
        let (first, second) = self.split(size);
        let left = self.by_one(&[
            ("type", 3, &|_| None),
            ("term", 2, &|this| Some(this.anything(first).term)),
            ("arrow", self.features.equations, &|this| (size > 0).then(|| this.arrow(first))),
            ("datatype", 1, &|this| this.datatypes.last().cloned().and_then(|newest| this.instance(&newest, first))),
        ]);
        let left = left.filter(|left| self.is_small(left)).unwrap_or_else(|| self.ty(first + u32::from(size > 0)));
        let mut right = self.by_one(&[
            ("equal", 4, &|this| this.variant(&left, Edit::Equal, second)),
            ("similar", 3, &|this| this.variant(&left, Edit::Arbitrary, second)),
            ("any", 2, &|this| {
                Some(this.anything(second / 2).term).filter(|it| this.is_small(it)).unwrap_or_else(Term::nat)
            }),
        ]);
        if right == left && self.choices.chance(3, 4) {
            right = self.ty(second.min(2) + u32::from(size > 0));
        }
        if self.choices.chance(1, 3) { Term::equation(right, left) } else { Term::equation(left, right) }
    }

    /// A value that proves some equation.
    pub(super) fn proof(&mut self, size: u32) -> Option<Typed> {
        let attempt = |this: &mut Self| {
            let ty = this.claim(size);
            if this.choices.chance(1, 3) {
                let is_proof = |follows: &Typed| follows.term.is_value() && matches!(*follows.ty, Expr::Eq(..));
                return this.consequence(&ty, size / 2).filter(is_proof);
            }
            let Expr::Eq(left, right) = &*ty else { return None };
            Some(Typed { term: this.prove(left, right)?, ty })
        };
        self.irrelevantly(|this| (0..3).find_map(|_| this.goal("proof", attempt))).filter(|it| self.may_use(&it.term))
    }

    /// A value of type `left = right`: a `join`, or `left = left` with its right side converted.
    pub(super) fn prove(&mut self, left: &Term, right: &Term) -> Option<Term> {
        self.join(left, right).or_else(|| {
            let cast = self.conversion(left, right)?;
            Some(cast.on_right_of(left).of(reflexive(left)))
        })
    }

    /// A proof of `left = right` in one step: a fact, either way round, or a `join`.
    pub(super) fn prove_directly(&mut self, left: &Term, right: &Term) -> Option<Term> {
        let known = self.equations().into_iter().find(|(_, from, to)| from == left && to == right);
        known.map(|(proof, ..)| proof).or_else(|| self.join(left, right)).or_else(|| {
            self.misses(NearMiss::NonValueProof, 16).then(|| self.failure(&Term::equation(left.clone(), right.clone())))
        })
    }

    fn join(&mut self, left: &Term, right: &Term) -> Option<Term> {
        let probe = Probe::repaired();
        let fuel = Fuel::new(5_000);
        let (this, that) = (subject(left), subject(right));
        let join = |steps| Term::new(Expr::Join(left.clone(), right.clone(), steps));
        if meet(&this, &that, (STEPS, STEPS), &probe, &fuel) != Ok(true) {
            return self.misses(NearMiss::Join, 2).then(|| join(Steps::DEFAULT));
        }
        let count = |side| Some(evaluate(side, STEPS, &probe, &fuel).ok()??.1);
        let exact = self.choices.chance(1, 4).then(|| Some(Steps::CallByValue(count(&this)?, count(&that)?)));
        Some(join(exact.flatten().unwrap_or(Steps::DEFAULT)))
    }

    /// The equations that values in scope prove, each both ways round, as a proof and its two sides.
    pub(super) fn equations(&self) -> Vec<(Term, Term, Term)> {
        let mut equations = Vec::new();
        for fact in self.facts(|ty| matches!(ty, Expr::Eq(..))).into_iter().filter(|fact| fact.term.is_value()) {
            if let Expr::Eq(left, right) = &*fact.ty {
                equations.push((fact.term.clone(), left.clone(), right.clone()));
                equations.push((symmetric(&fact.term, left), right.clone(), left.clone()));
            }
        }
        equations
    }

    /// Another term of type `ty` that a fact equates with `term`.
    pub(super) fn equal_by_fact(&mut self, term: &Term, ty: &Term) -> Option<Term> {
        let others =
            self.equations().into_iter().filter(|(_, left, _)| left == term).map(|(.., right)| right).collect();
        self.pick_recent(others).filter(|other| self.context.type_of(other).as_ref() == Some(ty) && self.may_use(other))
    }

    /// Something that follows from `claim`, whose proof is written in place.
    pub(super) fn consequence(&mut self, claim: &Term, size: u32) -> Option<Typed> {
        let Expr::Eq(left, right) = &**claim else { return None };
        let is_split = self.splits(left, right) && self.choices.chance(2, 3);
        let missed = if is_split { NearMiss::NonValueOperand } else { NearMiss::NonValueProof };
        let proof = self.irrelevantly(|this| this.required_value(claim, 0, missed))?;
        if is_split {
            self.injectivity(&proof, left, right, size)
        } else {
            self.use_equation(&proof, left, right, size)
        }
    }

    /// Something that follows from `proof : left = right`: a cast, or another equation.
    pub(super) fn use_equation(&mut self, proof: &Term, left: &Term, right: &Term, size: u32) -> Option<Typed> {
        let is_type = |this: &mut Self, side| this.context.type_of(side) == Some(Term::star());
        let casts = is_type(self, left) && (is_type(self, right) || self.misses(NearMiss::Dependency, 1));
        self.by_one(&[
            ("cast", when(casts, 8), &|this| {
                let term = this.attempt(left, size)?.cast(proof.clone(), Term::variable(0));
                Some(Typed { term, ty: right.clone() })
            }),
            ("injectivity", when(self.splits(left, right), 16), &|this| this.injectivity(proof, left, right, size)),
            ("symmetry", 1, &|_| {
                Some(Typed { term: symmetric(proof, left), ty: Term::equation(right.clone(), left.clone()) })
            }),
            ("congruence", if casts { 1 } else { 6 }, &|this| this.congruence(proof, left, right, size)),
        ])
    }

    /// Whether an injectivity rule applies to `left = right`. For a near miss, it is enough that they have one form.
    fn splits(&self, left: &Term, right: &Term) -> bool {
        let is_careless = self.near_misses.focus() == Some(NearMiss::Injectivity);
        match (&**left, &**right) {
            (Expr::Pi(this, _), Expr::Pi(that, _)) => this.relevance == that.relevance || is_careless,
            (Expr::Data(this, parameters), Expr::Data(that, _)) => {
                (this == that || is_careless) && !parameters.is_empty()
            }
            _ => false,
        }
    }

    fn injectivity(&mut self, proof: &Term, left: &Term, right: &Term, size: u32) -> Option<Typed> {
        let is_careless = self.near_misses.focus() == Some(NearMiss::Injectivity);
        let shape = match (&**left, &**right) {
            (Expr::Pi(this, _), Expr::Pi(that, _))
                if (this.ty == that.ty || is_careless) && self.choices.chance(4, 5) =>
            {
                let argument = self.irrelevantly(|it| it.required_value(&this.ty, size, NearMiss::NonValueOperand))?;
                Expr::InjRng(proof.clone(), argument)
            }
            (Expr::Data(_, parameters), _) => Expr::InjTCon(self.choices.below(parameters.len()), proof.clone()),
            _ => Expr::InjDom(proof.clone()),
        };
        let term = Term::new(shape);
        let ty = self.context.type_of(&term)?;
        match &*ty {
            Expr::Eq(left, right) if self.splits(left, right) && self.choices.chance(1, 2) => {
                self.injectivity(&term, left, right, size)
            }
            _ => Some(Typed { term, ty }),
        }
    }

    /// `F left = F right`, for a new family of types `F`. This is how an equation between data comes to matter.
    fn congruence(&mut self, proof: &Term, left: &Term, right: &Term, size: u32) -> Option<Typed> {
        let domain = self.context.type_of(left).filter(|ty| self.context.type_of(right).as_ref() == Some(ty))?;
        let parameter = binder(Relevant, domain);
        let body = self.irrelevantly(|this| {
            this.under(&parameter, |this, variable| this.using(variable, &Term::star(), size + 2))
        })?;
        let family = Term::new(Expr::Lam(parameter, body));
        let at = |argument: &Term| family.apply(Argument::relevant(argument.clone()));
        let template = Term::equation(at(left).shift(1), family.shift(1).apply(Argument::relevant(Term::variable(0))));
        let ty = Term::equation(at(left), at(right));
        Some(Typed { term: reflexive(&at(left)).cast(proof.clone(), template), ty })
    }
}

fn reflexive(term: &Term) -> Term {
    Expr::Join(term.clone(), term.clone(), Steps::DEFAULT).into()
}

fn symmetric(proof: &Term, left: &Term) -> Term {
    reflexive(left).cast(proof.clone(), Term::equation(Term::variable(0), left.shift(1)))
}
