//! Programs, built by the typing rules towards a goal. A near miss ignores one kind of side condition.
//!
//! Each case draws its own few [`Feature`]s and leaves the rest out, so that unusual forms meet each other often.

mod claims;
mod clauses;
mod data;
mod expansions;
pub mod harm;
mod heads;
mod recursion;
mod strays;
mod terms;
mod types;

use gainsay_calculi::cic::matching::check::Kernel;
use gainsay_calculi::cic::matching::features::Feature;
use gainsay_calculi::cic::matching::syntax::{Declaration, Definition, Global, Program, Sort, Term, names_any};
use gainsay_engine::{Choices, Probe};
use gainsay_kit::Name;

use self::recursion::Recursion;

/// The kernel's fuel for one declaration.
const FUEL: u64 = 30_000;

/// How many goals may be tried in one declaration, for each unit of its size.
const GOALS_PER_SIZE: u32 = 10;

/// How many declarations a near miss tries in search of harm.
const TRIES_FOR_HARM: usize = 6;

/// How functions are defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// By `match`, `fix` and `cofix`.
    Fixpoints,
    /// By clauses. There is no `Prop` but the strict one, and no let among fields.
    Clauses,
}

impl Dialect {
    pub fn name(self) -> &'static str {
        match self {
            Self::Fixpoints => "fixpoints",
            Self::Clauses => "clauses",
        }
    }
}

/// The side condition that a near miss ignores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum NearMiss {
    Termination,
    /// The two sides of an equation need not be convertible.
    Conversion,
    Positivity,
    Universe,
    Elimination,
    /// A case may be left out, or be called absurd.
    Coverage,
    /// A branch may have another type than its motive gives.
    Motive,
    /// A cofixpoint may build a value of an inductive type.
    Coinduction,
}

/// Which programs to generate.
#[derive(Clone, Copy, Debug)]
pub struct Order<'a> {
    pub dialect: Dialect,
    pub near_miss: bool,
    /// The features that are not to be drawn. Some can still come about by chance.
    pub without: &'a [Feature],
}

struct Generator<'a> {
    choices: &'a mut Choices,
    kernel: Kernel<'a>,
    dialect: Dialect,
    near_miss: Option<NearMiss>,
    /// The weight of each feature in this case. Most are zero.
    weights: [u32; Feature::ALL.len()],
    without: &'a [Feature],
    program: Program,
    /// The globals that terms may use, each with the normal form of its type.
    globals: Vec<(Global, Term)>,
    /// The closed datatypes in `Set` that have values.
    simple: Vec<Term>,
    /// The empty type, and the identity type, if they are declared.
    empty: Option<Term>,
    identity: Option<Global>,
    /// The datatypes whose constructors are being built. Nothing can be done with a value of one yet.
    open: Vec<Global>,
    recursion: Recursion,
    /// How many more goals may be tried.
    effort: u32,
    names: u32,
}

pub fn program(choices: &mut Choices, order: Order<'_>) -> Program {
    let probe = Probe::repaired();
    let near_miss = if order.near_miss { draw_near_miss(choices, order.dialect) } else { None };
    let weights = draw_weights(choices, order, near_miss);
    let mut generator = Generator {
        choices,
        kernel: Kernel::new(&probe, FUEL),
        dialect: order.dialect,
        near_miss,
        weights,
        without: order.without,
        program: Program::default(),
        globals: Vec::new(),
        simple: Vec::new(),
        empty: None,
        identity: None,
        open: Vec::new(),
        recursion: Recursion::default(),
        effort: 0,
        names: 0,
    };
    generator.declarations();
    without_unused_datatypes(generator.program)
}

fn draw_near_miss(choices: &mut Choices, dialect: Dialect) -> Option<NearMiss> {
    // The weights, for fixpoints and for clauses, follow where provers have had bugs, and how seldom a kind does harm.
    let kinds = [
        (NearMiss::Termination, [56, 16]),
        (NearMiss::Conversion, [8, 4]),
        (NearMiss::Positivity, [8, 14]),
        (NearMiss::Universe, [2, 6]),
        (NearMiss::Elimination, [4, 4]),
        (NearMiss::Coverage, [0, 24]),
        (NearMiss::Motive, [1, 0]),
        (NearMiss::Coinduction, [3, 0]),
    ];
    choices.weighted(&kinds.map(|(_, weights)| weights[dialect as usize])).map(|place| kinds[place].0)
}

fn draw_weights(choices: &mut Choices, order: Order<'_>, near_miss: Option<NearMiss>) -> [u32; Feature::ALL.len()] {
    use Feature::*;
    let foreign: &[Feature] = match order.dialect {
        Dialect::Fixpoints => &[Overlap, Unreachable, Catchall, ShortClause, Absurd, Dot, TerminationDepth],
        Dialect::Clauses => {
            &[Cast, CompiledCast, ComputedScrutinee, InnerFixpoint, BareFixpoint, Cofixpoint, LetField, Prop]
        }
    };
    // A side condition can only be ignored where there is something that it is about.
    let needed: &[Feature] = match near_miss {
        Some(NearMiss::Elimination) => &[StrictProp],
        Some(NearMiss::Coverage) => &[Absurd, Index],
        Some(NearMiss::Universe) => &[Polymorphism],
        Some(NearMiss::Coinduction) => &[Cofixpoint],
        _ => &[],
    };
    let mut weights = Feature::ALL.map(|(feature, _)| {
        let weight = choices.weighted(&[4, 1, 1]).map_or(0, |level| [0, 2, 6][level]);
        let weight = if needed.contains(&feature) { weight.max(2) } else { weight };
        if foreign.contains(&feature) || order.without.contains(&feature) { 0 } else { weight }
    });
    // One feature is of no use without another.
    for (feature, basis) in [(BareFixpoint, InnerFixpoint), (Catchall, Overlap), (Unreachable, Overlap), (Dot, Index)] {
        if !order.without.contains(&basis) {
            weights[basis as usize] = weights[basis as usize].max(weights[feature as usize]);
        }
    }
    weights
}

/// A prover spends time on each declaration.
fn without_unused_datatypes(mut program: Program) -> Program {
    for place in (1..program.declarations.len()).rev() {
        let (declaration, later) = (&program.declarations[place - 1], &program.declarations[place..]);
        let globals = declaration.globals();
        if declaration.functions().is_empty()
            && !declaration.data().is_empty()
            && !later.iter().any(|it| it.names_any(&globals))
        {
            program.declarations.remove(place - 1);
        }
    }
    program
}

impl<'a> Generator<'a> {
    fn weight(&self, feature: Feature) -> u32 {
        self.weights[feature as usize]
    }

    /// Whether to use `feature` here: never, or about one or two times in three.
    fn uses(&mut self, feature: Feature) -> bool {
        let weight = self.weight(feature);
        weight > 0 && self.choices.chance(weight, weight + 4)
    }

    fn ignores(&self, condition: NearMiss) -> bool {
        self.near_miss == Some(condition)
    }

    /// One of `options`, each with its weight.
    fn one_of<T: Clone>(&mut self, options: &[(T, u32)]) -> Option<T> {
        let weights: Vec<_> = options.iter().map(|(_, weight)| *weight).collect();
        self.choices.weighted(&weights).map(|place| options[place].0.clone())
    }

    /// Runs `build` in a span of choices, and then forgets what it bound.
    fn scoped<T>(&mut self, label: &'static str, build: impl FnOnce(&mut Self) -> T) -> T {
        let (span, depth, recursion) = (self.choices.open(label), self.kernel.depth(), self.recursion.mark());
        let built = build(self);
        self.kernel.leave_to(depth);
        self.recursion.restore(recursion);
        self.choices.close(span);
        built
    }

    /// The variables that a term may use as it likes.
    fn free_variables(&self) -> Vec<u32> {
        let is_open = |index| self.kernel.type_of_variable(index).is_some_and(|ty| names_any(&ty, &self.open));
        (0..self.kernel.depth())
            .filter(|index| !self.is_callee(*index) && (self.open.is_empty() || !is_open(*index)))
            .collect()
    }

    fn fresh(&mut self, hint: &str) -> Global {
        self.names += 1;
        Global(format!("{hint}{}", self.names).into())
    }

    /// Datatypes, then a few helpers that keep to the rules, then what the case is about, and then its uses.
    fn declarations(&mut self) {
        // Most bugs show in a small program, and a prover answers about it sooner.
        let size = self.choices.size() * [2, 3, 4, 6][self.choices.below(4)] / 6;
        if self.uses(Feature::TerminationDepth) {
            self.program.termination_depth = Some(2 + self.choices.below(2) as u32);
        }
        self.datatypes();
        let near_miss = self.near_miss.take();
        self.some("helper", (1, 5), 2, &mut |this| this.function(size / 4));
        self.near_miss = near_miss;
        let claims = match near_miss {
            Some(NearMiss::Conversion) => true,
            Some(NearMiss::Elimination) => self.choices.chance(2, 3),
            other => other.is_none() && self.choices.chance(1, 3),
        };
        let declare: &mut dyn FnMut(&mut Self) -> Option<Declaration> = match near_miss {
            _ if claims => &mut |this| this.claim(size / 4),
            Some(NearMiss::Coinduction) => &mut Self::inductive_cofixpoint,
            Some(NearMiss::Positivity | NearMiss::Universe) => &mut |this| this.function(size / 4),
            _ => &mut |this| this.function(size / 2),
        };
        if claims && self.dialect == Dialect::Clauses {
            self.attempt(&mut |this| this.function(size / 2));
        }
        match near_miss {
            None | Some(NearMiss::Termination) => drop((0..3).find(|_| self.attempt(declare))),
            Some(_) => self.until_harm(declare),
        }
        if near_miss.is_none() {
            self.attempt(&mut Self::evaluation);
            self.some("use", (1, 4), 2, &mut Self::evaluation);
        }
    }

    /// A hole in a checker is often two steps from harm. So this declares one thing after another, a few times, and
    /// takes most of them back if they do none.
    fn until_harm(&mut self, declare: &mut dyn FnMut(&mut Self) -> Option<Declaration>) {
        for left in (0..TRIES_FOR_HARM).rev() {
            let (globals, declarations) = (self.globals.len(), self.program.declarations.len());
            if self.attempt(declare) && harm::find_in_last(&self.program).is_some() {
                return;
            } else if left > 0 && !self.choices.chance(1, 8) {
                self.globals.truncate(globals);
                self.program.declarations.truncate(declarations);
            }
        }
    }

    /// Declares up to `most` things, each with the chance `odds`.
    fn some(
        &mut self,
        label: &'static str,
        odds: (u32, u32),
        most: usize,
        declare: &mut dyn FnMut(&mut Self) -> Option<Declaration>,
    ) {
        for _ in 0..most {
            let goes_on = self.scoped(label, |this| this.choices.chance(odds.0, odds.1).then(|| this.attempt(declare)));
            if goes_on.is_none() {
                break;
            }
        }
    }

    /// Adds what `declare` builds to the program, and says whether it built anything.
    fn attempt(&mut self, declare: &mut dyn FnMut(&mut Self) -> Option<Declaration>) -> bool {
        self.kernel.refuel();
        self.recursion.has_strayed = false;
        self.effort = GOALS_PER_SIZE * (self.choices.size() + 10);
        let declaration = self.scoped("declaration", declare).filter(|_| !self.kernel.is_exhausted());
        declaration.map(|declaration| self.declare(declaration)).is_some()
    }

    fn declare(&mut self, declaration: Declaration) {
        self.kernel.assume(&declaration);
        for global in declaration.globals() {
            if let Some(ty) = self.kernel.type_applied(&global, &[]) {
                let ty = self.kernel.normal_form(&ty);
                self.globals.push((global, ty));
            }
        }
        self.program.declarations.push(declaration);
    }

    fn function(&mut self, size: u32) -> Option<Declaration> {
        let ty = self.function_type()?;
        self.function_of(ty, size)
    }

    fn function_of(&mut self, ty: Term, size: u32) -> Option<Declaration> {
        if self.dialect == Dialect::Clauses {
            return self.functions_by_clauses(ty, size as i32).map(Declaration::Block);
        }
        if self.ignores(NearMiss::Termination) && self.choices.chance(7, 8) {
            return self.straying_fixpoint(&ty);
        }
        let goal = self.kernel.normal_form(&ty);
        let is_recursive = self.ignores(NearMiss::Termination) || self.choices.chance(1, 2);
        let recursive = if is_recursive { self.fixpoint(&goal, size as i32) } else { None };
        let body = recursive.or_else(|| self.term(&goal, size as i32))?;
        let body = if self.near_miss.is_none() { self.perhaps_expanded(body) } else { body };
        Some(Declaration::Definition(Definition { name: self.fresh("f"), ty, body, evaluate: false }))
    }

    /// Now and then `term` is written in a longer way, if the kernel still accepts that, and takes it for the same.
    fn perhaps_expanded(&mut self, term: Term) -> Term {
        if self.dialect != Dialect::Fixpoints || !self.choices.chance(1, 3) {
            return term;
        }
        let steps = 1 + self.choices.below(2);
        let expanded = self.expanded(&term, steps);
        if self.kernel.is_term(&expanded) && self.kernel.convertible(&expanded, &term) { expanded } else { term }
    }

    /// A closed value that comes of the latest function, if one can.
    fn evaluation(&mut self) -> Option<Declaration> {
        let latest = self.globals.iter().rev().find(|(name, _)| name.0.starts_with('f')).cloned();
        let result = latest.as_ref().map(|(_, ty)| ty.arrows().1.clone()).filter(|result| self.simple.contains(result));
        let ty = result.or_else(|| self.choices.pick(&self.simple).cloned())?;
        let call = latest.and_then(|(name, own)| self.apply(name.term(), &own, &ty, 6, None));
        let body = call.or_else(|| self.term(&ty, 8))?;
        Some(Declaration::Definition(Definition { name: self.fresh("v"), ty, body, evaluate: true }))
    }
}

/// A name for a variable of type `ty`.
fn name_for(ty: &Term) -> Name {
    Name::Hint(match ty.arrows() {
        (_, result) if *result == Sort::SET.term() => "A",
        (domains, _) if domains.is_empty() => "x",
        _ => "g",
    })
}
