//! Whole programs: datatypes, assumptions, definitions, and a term to evaluate.

use gainsay_calculi::trellys::program::{Declaration, Named, Program, Role};
use gainsay_calculi::trellys::syntax::Relevance::Irrelevant;
use gainsay_calculi::trellys::syntax::{Expr, Symbol, Term, TermExt};
use gainsay_kit::generate::{Generate, NearMisses};

use super::features::NearMiss;
use super::scope::{Generator, Typed, binder, full_effort};

/// What a program's last term is built round, for the statements that speak of one kind of term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    /// A computation of any type.
    Any,
    /// A closed computation.
    Closed,
    /// A closed irrelevant application, with many more inside.
    Irrelevant,
    /// A closed proof of an equation.
    Proof,
    /// A function applied to a value, under assumptions.
    Instance,
    /// A λ, a `rec` or a constructor under casts.
    Cast,
}

/// The names of each datatype and of its constructors, and in how many programs of eight it is declared.
const DATATYPES: [(&str, [&str; 3], u32); 3] =
    [("D", ["d", "e", "k"], 6), ("T", ["t", "u", "v"], 3), ("R", ["r", "s", "w"], 1)];
const ASSUMPTIONS: [&str; 3] = ["h", "i", "j"];
const DEFINITIONS: [&str; 2] = ["first", "second"];

impl Generator<'_> {
    pub(super) fn program(mut self, aim: Aim) -> Program {
        if aim == Aim::Irrelevant {
            self.features.irrelevance = 9;
        }
        // A near miss in a declaration is seldom near harm, so most near misses keep theirs for the last term.
        let waits = self.near_misses.focus().is_some_and(|it| it != NearMiss::ReusedName && !self.choices.chance(1, 8));
        let mut declarations = match waits {
            true => self.with(|it| &mut it.near_misses, NearMisses::NONE, |this| this.declarations(aim)),
            false => self.declarations(aim),
        };
        let size = self.choices.size();
        let main = self.afresh(4, full_effort(self.choices), |this, _| this.goal("main", |this| this.main(aim, size)));
        let term = main.unwrap_or_else(Term::star);
        declarations.push(Declaration::Named(Named { role: Role::Evaluated, name: "main".into(), ty: None, term }));
        Program { declarations }
    }

    fn declarations(&mut self, aim: Aim) -> Vec<Declaration> {
        let size = self.choices.size();
        let mut declarations = Vec::new();
        for (name, constructors, eighths) in DATATYPES {
            let datatype = self.perhaps("datatype", eighths, 8, |this| this.datatype(name, constructors));
            declarations.extend(datatype.map(Declaration::Data));
        }
        let eighths = match aim {
            Aim::Closed | Aim::Irrelevant | Aim::Proof => 0,
            Aim::Instance => 5,
            Aim::Any | Aim::Cast => 1,
        };
        for name in ASSUMPTIONS {
            declarations.extend(self.perhaps("assumption", eighths, 8, |this| this.assumption(name, size / 6)));
        }
        for name in DEFINITIONS {
            declarations.extend(self.perhaps("definition", 1, 12, |this| this.definition(name, size / 4)));
        }
        declarations
    }

    fn definition(&mut self, name: &str, size: u32) -> Declaration {
        let Typed { term, ty } = self.anything(size);
        self.learn(Typed { term: term.clone(), ty: ty.clone() });
        Declaration::Named(Named { role: Role::Definition, name: name.into(), ty: Some(ty), term })
    }

    fn main(&mut self, aim: Aim, size: u32) -> Option<Term> {
        let wanted = if matches!(aim, Aim::Any | Aim::Closed) { self.wanted_functions() } else { Vec::new() };
        match aim {
            _ if !wanted.is_empty() && self.choices.chance(1, 2) => self.supplied(&wanted, size),
            Aim::Any | Aim::Closed if self.choices.chance(1, 7) => {
                let applied = self.dependent_binding(size / 3, size / 2)?;
                Some(self.refine_often(applied, size / 3).term)
            }
            Aim::Any | Aim::Closed if self.choices.chance(1, 4) => {
                let mut function = self.function(size * 2 / 3)?;
                if self.odds(self.features.casts, 1) {
                    function = self.recast(&function, size / 6).unwrap_or(function);
                }
                let applied = self.apply(&function, size / 6)?;
                Some(self.refine_often(applied, size / 3).term)
            }
            Aim::Any | Aim::Closed => {
                let goal = self.irrelevantly(|this| this.ty(size / 10));
                self.computation(&goal, size)
            }
            Aim::Irrelevant => {
                let (goal, argument) = self.irrelevantly(|this| (this.ty(size / 10), this.any_value(size / 5)));
                let parameter = binder(Irrelevant, argument.ty);
                self.binding(&parameter, argument.term, &goal, size)
            }
            Aim::Proof => {
                let proof = self.proof(size / 2)?;
                if self.choices.chance(1, 3) { self.computation(&proof.ty, size / 2) } else { Some(proof.term) }
            }
            Aim::Instance => {
                let function = self.function(size)?;
                let Expr::Pi(parameter, _) = &*function.ty else { return None };
                let value = self.at(parameter.relevance, |this| this.value(&parameter.ty, size / 4))?;
                Some(function.term.apply(parameter.argument(value)))
            }
            Aim::Cast => {
                let value =
                    if self.choices.chance(1, 2) { self.construction(size / 2) } else { self.function(size / 2) }?;
                let cast = self.recast(&value, size / 4)?;
                Some(self.refine_often(cast, size / 3).term)
            }
        }
    }

    /// The closed function types that constructors take.
    fn wanted_functions(&self) -> Vec<Term> {
        let fields = self.datatypes.iter().flat_map(|datatype| datatype.constructors()).flat_map(|it| &it.fields);
        fields.map(|field| field.ty.clone()).filter(|ty| matches!(**ty, Expr::Pi(..)) && ty.loose() == 0).collect()
    }

    /// A function of one of the `wanted` types, applied. The function is a fact from then on, so that its own argument
    /// can be built from it.
    fn supplied(&mut self, wanted: &[Term], size: u32) -> Option<Term> {
        let ty = self.choices.pick(wanted)?.clone();
        let function = Typed { term: self.value(&ty, size / 2)?, ty };
        self.scoped(|this| {
            this.learn(function.clone());
            let applied = this.apply(&function, size / 6)?;
            Some(this.refine_often(applied, size / 3).term)
        })
    }

    fn assumption(&mut self, name: &str, size: u32) -> Declaration {
        let ty = if !self.odds(self.features.equations, 2) { self.ty(size) } else { self.claim(size) };
        let name = Symbol::from(name);
        self.context.assume(&name, &ty);
        self.learn(Typed { term: Expr::Assumed(name.clone()).into(), ty: ty.clone() });
        Declaration::Assume(name, ty)
    }
}
