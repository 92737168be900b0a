//! Detours: a part of a clause's body reaches its place in a roundabout way, and the body computes what it did.
//!
//! A block that loops still does so after any detour, so a checker that then admits it has lost track of a call.

use gainsay_calculi::mugda::check::{Kind, Value};
use gainsay_calculi::mugda::syntax::{Block, Clause, Constant, Expr, Function, Pattern, Place, Term};
use gainsay_kit::generate::{Generate, choose, pick_by};
use gainsay_kit::{Index, Level, Name, Shape};

use super::features::NearMiss;
use super::parts::Part;
use super::scope::{Generator, Scope, name_for, pi};

/// The ways round for the part `s` of a body `B[s]`.
#[derive(Clone, Copy)]
enum Detour {
    /// `let z : S = s in B[z]`.
    Let,
    /// `let g : S -> R = \z -> B[z] in g s`.
    Lambda,
    /// `g xs s`, where `g xs z = B[z]` is a new function of the block.
    Function,
    /// `g xs (c s)`, where `g xs (c z) = B[z]` is a new function of the block.
    Constructor,
}

const DETOURS: [(Detour, u32); 4] =
    [(Detour::Let, 2), (Detour::Lambda, 2), (Detour::Function, 3), (Detour::Constructor, 3)];

/// Where a body stands.
#[derive(Clone)]
pub(super) struct Site {
    pub(super) scope: Scope,
    /// The variables in scope, outermost first, each with its type as written.
    pub(super) variables: Vec<(Name, Term)>,
    pub(super) result: Value,
    pub(super) corecursive: bool,
}

impl Generator<'_> {
    /// `body` with up to `count` detours.
    pub(super) fn with_detours(&mut self, site: &Site, body: Term, count: u32) -> Term {
        if count == 0 {
            return body;
        }
        self.span("detour", |this| this.detour(site, &body, count - 1)).unwrap_or(body)
    }

    fn detour(&mut self, site: &Site, body: &Term, more: u32) -> Option<Term> {
        let detour = choose(self.choices, DETOURS);
        let mut parts = self.parts_of(&site.scope, body);
        if matches!(detour, Detour::Constructor) {
            parts.retain(|part| !self.containers(&part.ty).is_empty());
        }
        let part = pick_by(self.choices, &parts, |part| if part.term.as_variable().is_some() { 1 } else { 3 })?;
        let (name, ty) = (name_for(&part.ty), self.stated(&site.scope, &part.ty)?);
        let value = match detour {
            Detour::Let => self.value(&site.scope, &part.term)?,
            _ => self.evaluator.fresh().into(),
        };
        let mut inside = Site { scope: self.bind(&site.scope, value, &part.ty)?, ..site.clone() };
        inside.variables.push((name.clone(), ty.clone()));
        let rest = part.abstracted(body);
        let result = self.quote(&site.scope, &site.result)?;
        let call = match detour {
            Detour::Let => {
                return Some(Expr::Let(name, ty, part.term.clone(), self.with_detours(&inside, rest, more)).into());
            }
            Detour::Lambda => {
                let function = Expr::Lambda(name.clone(), self.with_detours(&inside, rest, more)).into();
                let (call, ty) = (Term::variable(0).applied([part.term.shift(1)]), Expr::Pi(name, ty, result.shift(1)));
                return Some(Expr::Let(Name::Hint("g"), ty.into(), function, call).into());
            }
            Detour::Function => {
                self.helper(site, ty, vec![(Pattern::Variable(name, Index(0)), rest)])?.applied([part.term.clone()])
            }
            Detour::Constructor => self.through_a_constructor(site, part, &rest)?,
        };
        Some(self.with_detours(site, call, more))
    }

    /// How `ty` is written, which for a near miss may be a little off.
    fn stated(&mut self, scope: &Scope, ty: &Value) -> Option<Term> {
        let written = self.quote(scope, ty)?;
        let other = self.takes(NearMiss::OtherPart, 1, 2).then(|| self.with_another_part(scope, &written));
        Some(other.flatten().unwrap_or(written))
    }

    /// The constructors whose fields are independent and include one of the type `ty`, each with that field's place.
    fn containers(&self, ty: &Value) -> Vec<(Constant, usize)> {
        let mut containers = Vec::new();
        for entry in self.evaluator.signature.entries() {
            let is_declared = matches!(&entry.kind, Kind::Constructor(it) if self.datatypes.contains(&it.id));
            let Some(fields) = is_declared.then(|| self.evaluator.telescope(&entry.ty).ok()).flatten() else {
                continue;
            };
            if matches!(fields.result, Value::Atom(_)) {
                let places = fields.arguments.iter().enumerate().filter(|(_, (_, field))| self.fits(ty, field));
                containers.extend(places.map(|(place, _)| (entry.name.clone(), place)));
            }
        }
        containers
    }

    /// `rest` is the body under a variable for `part`.
    fn through_a_constructor(&mut self, site: &Site, part: &Part, rest: &Term) -> Option<Term> {
        let (constructor, place) = self.choices.pick(&self.containers(&part.ty)).cloned()?;
        let fields = self.evaluator.telescope(&self.evaluator.signature.get(constructor.id)?.ty).ok()?;
        let mut packed = constructor.term();
        for (position, (_, field)) in fields.arguments.iter().enumerate() {
            let field = if position == place { part.term.clone() } else { self.without_calls(&site.scope, field)? };
            packed = packed.applied([field]);
        }
        let count = fields.arguments.len() as u32;
        let variables = (0..count).rev().map(|index| Pattern::Variable(Name::Hint("x"), Index(index)));
        let body = rest.shift_under(1, count).substitute_one(&Term::at_level(Level(place as u32), count));
        let mut clauses =
            vec![(Pattern::Constructor(constructor.clone(), variables.collect(), Place::default()), body)];
        if self.evaluator.signature.family_of(constructor.id)?.constructors.len() > 1 {
            let otherwise = self.without_calls(&site.scope, &site.result)?;
            clauses.push((Pattern::Variable(Name::Hint("x"), Index(0)), otherwise.shift(1)));
        }
        Some(self.helper(site, self.quote(&site.scope, &fields.result)?, clauses)?.applied([packed]))
    }

    /// A small term that calls no function of the block.
    pub(super) fn without_calls(&mut self, scope: &Scope, ty: &Value) -> Option<Term> {
        (0..3).find_map(|_| self.term(scope, ty, -2).filter(|term| !self.is_recursive(term)))
    }

    /// Adds a function to the block, which takes the variables in scope and then an argument of the type `domain`.
    /// Each of `clauses` is a pattern for that, and a body. Gives the function, applied to the variables.
    fn helper(&mut self, site: &Site, domain: Term, clauses: Vec<(Pattern, Term)>) -> Option<Term> {
        let last = pi(domain, self.quote(&site.scope, &site.result)?.shift(1));
        let ty = site.variables.iter().rfold(last, |rest, (name, ty)| Expr::Pi(name.clone(), ty.clone(), rest).into());
        let indices = || (0..site.scope.depth).rev();
        let clauses = clauses.into_iter().map(|(last, body)| {
            let bound = last.to_term().loose();
            let passed = site.variables.iter().zip(indices());
            let passed = passed.map(|((name, _), index)| Pattern::Variable(name.clone(), Index(index + bound)));
            Clause { patterns: passed.chain([last]).collect(), body, place: Place::default() }
        });
        let function = Function { head: self.names.fresh('f', ty), clauses: clauses.collect() };
        let block = Block { corecursive: site.corecursive, functions: vec![function.clone()] };
        self.evaluator.declare_block(&block).ok()?;
        let call = function.head.name.term().applied(indices().map(Term::variable));
        self.helpers.push(function);
        Some(call)
    }
}
