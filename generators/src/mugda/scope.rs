//! The generator's state, and what is in scope while a term is built.

use gainsay_calculi::mugda::check::{Atom, Environment, Evaluator, Generic, Kind, Stack, Value};
use gainsay_calculi::mugda::syntax::{Constant, Declaration, Expr, Function, Id, Place, Program, Term, Typed};
use gainsay_engine::Choices;
use gainsay_kit::generate::{Cost, Features, Generate, Retry, Tactics};
use gainsay_kit::{Fuel, Name};

use super::features::{Feature, NearMiss};

/// The evaluator's fuel for one declaration.
pub(super) const FUEL: u64 = 6_000;

/// Roughly how many more nodes a term should have. Below zero, a term takes only what its type demands.
pub(super) type Budget = i32;

/// A term, and the number of variables that were in scope where it was built.
#[derive(Clone)]
pub(super) struct Placed {
    pub(super) term: Term,
    pub(super) depth: u32,
}

impl Placed {
    /// The term, for use in a scope that extends its own.
    pub(super) fn at(&self, scope: &Scope) -> Term {
        self.term.shift(scope.depth - self.depth)
    }

    /// The size after this one.
    pub(super) fn successor(&self) -> Self {
        Self { term: Expr::Successor(self.term.clone()).into(), depth: self.depth }
    }
}

/// Something that can stand at the head of an application.
#[derive(Clone)]
pub(super) struct Head {
    pub(super) placed: Placed,
    pub(super) ty: Value,
    pub(super) outline: Outline,
    pub(super) role: Role,
}

impl Head {
    pub(super) fn is_recursive(&self) -> bool {
        matches!(self.role, Role::Recursive { .. })
    }
}

/// A type at a glance: enough to tell which heads could fit a goal.
#[derive(Clone, Copy)]
pub(super) struct Outline {
    pub(super) arrows: usize,
    /// The head of the type after the arrows, unless it depends on the arguments.
    pub(super) tip: Option<Atom>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Variable,
    /// A pattern variable that is smaller than the argument on which the function recurses.
    Smaller,
    /// The value that a constructor pattern matched, built again.
    Rebuilt,
    /// A type that the program has already written.
    TypeInPlay,
    Datatype,
    Constructor {
        fields: usize,
        recursive: bool,
    },
    Defined,
    /// A function of the block that is being defined, and the argument on which it recurses.
    Recursive {
        principal: usize,
    },
}

#[derive(Clone, Default)]
pub(super) struct Scope {
    pub(super) values: Environment,
    pub(super) depth: u32,
    /// The local heads, the newest first. A variable that has none is in scope, and is not used.
    pub(super) heads: Stack<Head>,
    /// Inside a clause: the arguments that its patterns matched, the last first.
    pub(super) arguments: Stack<Head>,
    /// The size variables, and the variables whose types mention one.
    pub(super) sized: Stack<Generic>,
}

impl Scope {
    /// This scope with a variable that will not be used.
    pub(super) fn hiding(&self, value: Value) -> Self {
        Self { values: self.values.with(value), depth: self.depth + 1, ..self.clone() }
    }

    pub(super) fn place(&self, term: Term) -> Placed {
        Placed { term, depth: self.depth }
    }
}

/// The next number that no constant has.
pub(super) struct Names(pub(super) u32);

impl Names {
    /// A new constant of the type `ty`, whose name starts with `letter`.
    pub(super) fn fresh(&mut self, letter: char, ty: Term) -> Typed {
        let name = Constant { id: Id(self.0), name: format!("{letter}{}", self.0).into() };
        self.0 += 1;
        Typed { name, ty, place: Place::default() }
    }
}

/// What a clause matches.
pub(super) struct LeftSide {
    pub(super) function: Id,
    /// The clause's variables, outermost first, with their types.
    pub(super) variables: Vec<(Generic, Value)>,
    /// The patterns, as terms over those variables.
    pub(super) arguments: Vec<Term>,
    pub(super) result: Value,
    /// Whether the body calls a function of the block, or applies a variable.
    pub(super) is_busy: bool,
}

pub(super) struct Generator<'a> {
    pub(super) choices: &'a mut Choices,
    pub(super) evaluator: Evaluator<'a>,
    pub(super) features: Features<Feature>,
    /// The side conditions that it is still free to ignore.
    pub(super) granted: Features<NearMiss>,
    pub(super) declarations: Vec<Declaration>,
    /// The constants that terms may use, and the types that are in play.
    pub(super) globals: Vec<Head>,
    pub(super) datatypes: Vec<Id>,
    pub(super) names: Names,
    /// How many more attempts at a term the current declaration may make.
    pub(super) effort: u32,
    /// How many more clauses the current function may have before nothing more is split.
    pub(super) spare_clauses: usize,
    /// The clauses of the current block, from which calls are made that reach them.
    pub(super) left_sides: Vec<LeftSide>,
    /// The functions that detours have added to the current block.
    pub(super) helpers: Vec<Function>,
    /// The empty datatype, if the program aims at one.
    pub(super) empty: Option<Term>,
}

impl Generate for Generator<'_> {
    const TACTICS: Tactics = Tactics { tries: 4, retry: Retry::Never, cost: Cost::Try };

    fn source(&mut self) -> &mut Choices {
        self.choices
    }

    fn effort(&mut self) -> Option<&mut u32> {
        Some(&mut self.effort)
    }
}

impl Generator<'_> {
    /// `scope` with a variable of the type `ty`.
    pub(super) fn bind(&self, scope: &Scope, value: Value, ty: &Value) -> Option<Scope> {
        let sized = value.as_generic().filter(|_| ty.is(Atom::Size) || self.has_open_size(scope, ty));
        let mut inside = scope.hiding(value);
        inside.sized = sized.map_or(inside.sized.clone(), |generic| inside.sized.with(generic));
        self.offer(&inside, Term::variable(0), ty, Role::Variable)
    }

    /// Whether a value involves a size variable, so that subtyping may have a part in its typing.
    pub(super) fn has_open_size(&self, scope: &Scope, value: &Value) -> bool {
        scope.sized.iter().any(|generic| self.may_mention(value, *generic))
    }

    pub(super) fn may_mention(&self, value: &Value, generic: Generic) -> bool {
        self.evaluator.occurs(Atom::Generic(generic), value) != Ok(false)
    }

    /// `scope` with `term` among its heads.
    pub(super) fn offer(&self, scope: &Scope, term: Term, ty: &Value, role: Role) -> Option<Scope> {
        Some(Scope { heads: scope.heads.with(self.head(scope.place(term), ty, role)?), ..scope.clone() })
    }

    pub(super) fn head(&self, placed: Placed, ty: &Value, role: Role) -> Option<Head> {
        Some(Head { placed, ty: ty.clone(), outline: self.outline(ty)?, role })
    }

    /// A constant of the signature, as a head.
    pub(super) fn global(&self, id: Id, role: Role) -> Option<Head> {
        let entry = self.evaluator.signature.get(id)?;
        self.head(Placed { term: entry.term.clone(), depth: 0 }, &entry.ty, role)
    }

    pub(super) fn outline(&self, ty: &Value) -> Option<Outline> {
        let telescope = self.evaluator.telescope(ty).ok()?;
        let tip = match telescope.result.spine().0 {
            Value::Atom(Atom::Generic(tip)) if telescope.arguments.iter().any(|(generic, _)| generic == tip) => None,
            Value::Atom(Atom::Constant(id)) if !matches!(self.evaluator.signature.kind(*id), Some(Kind::Data(_))) => {
                None
            }
            Value::Atom(tip) => Some(*tip),
            _ => None,
        };
        Some(Outline { arrows: telescope.arguments.len(), tip })
    }

    /// Whether a type is in `Set`.
    pub(super) fn is_small(&self, ty: &Value) -> bool {
        self.evaluator.telescope(ty).is_ok_and(|telescope| {
            !matches!(telescope.result, Value::Atom(Atom::Set | Atom::Size))
                && telescope.arguments.iter().all(|(_, domain)| self.is_small(domain))
        })
    }

    pub(super) fn has(&self, feature: Feature) -> bool {
        self.features.has(feature)
    }

    pub(super) fn grants(&self, near_miss: NearMiss) -> bool {
        self.granted.has(near_miss)
    }

    /// True about `times` in `out_of` if the feature is on, and never otherwise.
    pub(super) fn uses(&mut self, feature: Feature, times: u32, out_of: u32) -> bool {
        self.has(feature) && self.choices.chance(times, out_of)
    }

    /// True about `times` in `out_of` if the near miss is granted, and never otherwise.
    pub(super) fn takes(&mut self, near_miss: NearMiss, times: u32, out_of: u32) -> bool {
        let is_taken = self.grants(near_miss) && self.choices.chance(times, out_of);
        if is_taken {
            self.choices.note_near_miss(near_miss);
        }
        is_taken
    }

    /// Renews the bounds on work.
    pub(super) fn refresh(&mut self) {
        self.evaluator.fuel = Fuel::new(FUEL);
        self.effort = 30 + 2 * self.choices.size().min(500);
    }

    pub(super) fn value(&self, scope: &Scope, term: &Term) -> Option<Value> {
        self.evaluator.evaluate(term, &scope.values).ok()
    }

    /// A value as a term, if all that it mentions is in scope and it is of a reasonable size.
    pub(super) fn quote(&self, scope: &Scope, value: &Value) -> Option<Term> {
        const MOST_NODES: usize = 200;
        let term = self.evaluator.quote(value, &scope.values).ok()?;
        (term.loose() <= scope.depth && term.nodes() <= MOST_NODES).then_some(term)
    }
}

/// A name that suits a variable of the type `ty`.
pub(super) fn name_for(ty: &Value) -> Name {
    Name::Hint(match ty {
        Value::Atom(Atom::Set) => "A",
        Value::Atom(Atom::Size) => "i",
        Value::Pi(_) => "g",
        _ => "x",
    })
}

pub(super) fn pi(domain: Term, codomain: Term) -> Term {
    Expr::Pi(Name::Hint("x"), domain, codomain).into()
}

pub(super) fn functions(program: &mut Program) -> Vec<&mut Function> {
    let blocks = program.declarations.iter_mut().filter_map(|declaration| match declaration {
        Declaration::Block(block) => Some(&mut block.functions),
        _ => None,
    });
    blocks.flatten().collect()
}
