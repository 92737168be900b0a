//! The reference evaluator: small steps on expressions, by substitution. It shares nothing with the checker.

mod certificates;
mod convert;
mod matching;
mod run;

use std::rc::Rc;

use gainsay_engine::Probe;
use rustc_hash::FxHashSet;

pub use matching::Firing;
pub use run::{Halt, Run};

use self::matching::{Arguments, Attempt};
use super::syntax::{Clause, Declaration, Expr, Id, Program, Term};
use super::{Premise, Rule};
use gainsay_kit::Shifting;

/// What a constant is, as far as reduction cares.
#[derive(Clone)]
enum Definition {
    Inert,
    Constructor {
        coinductive: bool,
    },
    Function {
        clauses: Rc<[Clause]>,
        /// The number of patterns in a clause. Without clauses, the same as `arrows`.
        arity: usize,
        /// The number of arrows in the type.
        arrows: usize,
        corecursive: bool,
    },
    Let(Term),
}

/// Which redex a step takes.
#[derive(Clone, Copy, Debug)]
pub struct Strategy {
    pub outermost: bool,
    pub rightmost: bool,
    pub reach: Reach,
}

/// Where a strategy looks for a redex. None looks in the type of a let, which evaluation ignores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    OutsideBinders,
    /// Under every binder but that of a size. The λs must be ascribed their types.
    OutsideSizeBinders,
    Everywhere,
}

impl Strategy {
    /// The order of section 2.3.3.
    pub const CALL_BY_VALUE: Self = Self { outermost: false, rightmost: false, reach: Reach::OutsideBinders };
    pub const INNERMOST: Self = Self { reach: Reach::Everywhere, ..Self::CALL_BY_VALUE };
    pub const OUTERMOST: Self = Self { outermost: true, ..Self::INNERMOST };

    fn arguments(self) -> Arguments {
        if self.outermost { Arguments::Unevaluated } else { Arguments::Values }
    }
}

/// A step: its rule, and the whole term after it.
pub struct Step {
    pub rule: Rule,
    pub reduct: Term,
}

/// The search for a redex.
struct Search {
    arguments_are: Arguments,
    strategy: Strategy,
    /// The parts that are known to have none, if they are kept.
    normal: Option<FxHashSet<Term>>,
}

/// A smaller part is cheaper to search again than to look up.
const WORTH_REMEMBERING: usize = 8;

/// The reduction relation of one program.
pub struct Reducer<'p> {
    definitions: Vec<Definition>,
    probe: &'p Probe,
    shifting: Shifting,
}

impl<'p> Reducer<'p> {
    pub fn new(program: &Program, probe: &'p Probe) -> Self {
        let shifting = Shifting::when(probe.on(Premise::SubstitutionShifts));
        let mut reducer = Self { definitions: Vec::new(), probe, shifting };
        for declaration in &program.declarations {
            match declaration {
                Declaration::Let(definition) => {
                    reducer.define(definition.head.name.id, Definition::Let(definition.body.clone()));
                }
                Declaration::Data(data) => {
                    for constructor in &data.constructors {
                        reducer.define(constructor.name.id, Definition::Constructor { coinductive: data.coinductive });
                    }
                }
                Declaration::Block(block) => {
                    for function in &block.functions {
                        let clauses = Rc::clone(&function.clauses);
                        let (arrows, corecursive) = (reducer.arrows(&function.head.ty), block.corecursive);
                        let arity = if clauses.is_empty() { arrows } else { function.arity() };
                        let definition = Definition::Function { clauses, arity, arrows, corecursive };
                        reducer.define(function.head.name.id, definition);
                    }
                }
            }
        }
        reducer
    }

    fn define(&mut self, Id(place): Id, definition: Definition) {
        self.definitions.resize(self.definitions.len().max(place as usize + 1), Definition::Inert);
        self.definitions[place as usize] = definition;
    }

    /// How many arguments a function of the type `ty` takes. A let, a definition or a call may hide some of its arrows.
    fn arrows(&self, ty: &Term) -> usize {
        const MOST_STEPS: usize = 1000;
        const MOST_NODES: usize = 100_000;
        let lazily = Strategy { outermost: true, ..Strategy::CALL_BY_VALUE };
        let (mut count, mut rest) = (0, ty.clone());
        for _ in 0..MOST_STEPS {
            let (domains, result) = rest.arrows();
            count += domains.len();
            let is_family = result.head_constant().is_some() && matches!(self.definition(result), Definition::Inert);
            let may_compute = !is_family && result.nodes() <= MOST_NODES;
            let Some(step) = may_compute.then(|| self.step(result, lazily)).flatten() else { break };
            rest = step.reduct;
        }
        count
    }

    /// What the constant at the head of `term` is.
    fn definition(&self, term: &Term) -> &Definition {
        term.head_constant().and_then(|head| self.definitions.get(head.id.0 as usize)).unwrap_or(&Definition::Inert)
    }

    /// If `term` has a constructor at its head: whether that is coinductive.
    pub fn constructor_is_coinductive(&self, term: &Term) -> Option<bool> {
        if let Definition::Constructor { coinductive } = self.definition(term) { Some(*coinductive) } else { None }
    }

    /// Whether `term` applies a cofun to all the arguments that its clauses take.
    fn is_suspended(&self, term: &Term) -> bool {
        let Definition::Function { corecursive: true, arity, .. } = self.definition(term) else { return false };
        term.head().1 >= *arity
    }

    /// Whether `term` applies a cofun to all the arguments that its type takes.
    pub fn is_corecursive_call(&self, term: &Term) -> bool {
        let Definition::Function { corecursive: true, arrows, .. } = self.definition(term) else { return false };
        term.head().1 >= *arrows
    }

    /// One step, or `None` if `strategy` finds no redex.
    pub fn step(&self, term: &Term, strategy: Strategy) -> Option<Step> {
        self.step_given(strategy.arguments(), term, strategy)
    }

    /// Each [`step`](Self::step) from `term` in turn. A part without a redex is searched only once.
    pub fn steps(&self, term: &Term, strategy: Strategy) -> impl Iterator<Item = Step> {
        let mut search = Search { arguments_are: strategy.arguments(), strategy, normal: Some(FxHashSet::default()) };
        let mut term = term.clone();
        std::iter::from_fn(move || self.search(&mut search, &term).inspect(|step| term = step.reduct.clone()))
    }

    fn step_given(&self, arguments_are: Arguments, term: &Term, strategy: Strategy) -> Option<Step> {
        self.search(&mut Search { arguments_are, strategy, normal: None }, term)
    }

    fn search(&self, search: &mut Search, term: &Term) -> Option<Step> {
        let is_large = term.nodes() >= WORTH_REMEMBERING;
        if is_large && search.normal.as_ref().is_some_and(|normal| normal.contains(term)) {
            return None;
        }
        let (arguments_are, outermost) = (search.arguments_are, search.strategy.outermost);
        let here = || self.contract(term, arguments_are).map(|(step, _)| step);
        let mut inside = || term.descend(|| self.search_inside(search, term));
        let step = if outermost { here().or_else(inside) } else { inside().or_else(here) };
        if let Some(normal) = search.normal.as_mut().filter(|_| is_large && step.is_none()) {
            normal.insert(term.clone());
        }
        step
    }

    fn search_inside(&self, search: &mut Search, term: &Term) -> Option<Step> {
        let strategy = search.strategy;
        let enters = |domain: Option<&Term>| match strategy.reach {
            Reach::OutsideBinders => false,
            Reach::OutsideSizeBinders => domain.is_none_or(|domain| *domain.shape() != Expr::Size),
            Reach::Everywhere => true,
        };
        let mut children = match term.shape() {
            Expr::Apply(function, argument) => [Some((0, function)), Some((1, argument))],
            Expr::Successor(size) => [Some((0, size)), None],
            Expr::Lambda(_, body) => [enters(None).then_some((0, body)), None],
            Expr::Pi(_, domain, codomain) => [Some((0, domain)), enters(Some(domain)).then_some((1, codomain))],
            Expr::Let(_, _, bound, body) => [Some((1, bound)), enters(None).then_some((2, body))],
            Expr::Ascribed(lambda, ty) => {
                let domain = if let Expr::Pi(_, domain, _) = ty.shape() { Some(domain) } else { None };
                [enters(domain).then_some((0, lambda)), None]
            }
            _ => return None,
        };
        if strategy.rightmost {
            children.reverse();
        }
        let (place, step) =
            children.into_iter().flatten().find_map(|(place, child)| Some((place, self.search(search, child)?)))?;
        Some(Step { rule: step.rule, reduct: term.with_child(place, &step.reduct) })
    }

    /// The step at the root of `term`, with the clause that it uses.
    fn contract(&self, term: &Term, arguments_are: Arguments) -> Option<(Step, Option<Firing>)> {
        let step = |rule, reduct| {
            self.probe.fire(rule);
            Some((Step { rule, reduct }, None))
        };
        let substitute = |body: &Term, value: &Term| body.instantiate(std::slice::from_ref(value), self.shifting);
        match term.shape() {
            Expr::Let(_, _, bound, body) => return step(Rule::Let, substitute(body, bound)),
            Expr::Successor(size)
                if *size.shape() == Expr::Infinity && self.probe.on(Premise::InfinityAbsorbsSuccessor) =>
            {
                return step(Rule::SuccInfty, size.clone());
            }
            Expr::Apply(function, argument) => {
                let function = if let Expr::Ascribed(lambda, _) = function.shape() { lambda } else { function };
                if let Expr::Lambda(_, body) = function.shape() {
                    return step(Rule::Beta, substitute(body, argument));
                }
            }
            _ => {}
        }
        match self.definition(term) {
            Definition::Let(body) if term.nodes() == 1 => step(Rule::Unfold, body.clone()),
            Definition::Function { corecursive: false, arity, .. }
                if term.head().1 == self.arguments_needed(*arity) =>
            {
                self.fire(self.attempt(term, arguments_are), Rule::Match)
            }
            _ => None,
        }
    }

    /// As printed, `app f ◇ = f`, so a fun needs an argument even if it has no patterns.
    fn arguments_needed(&self, arity: usize) -> usize {
        if arity > 0 || self.probe.on(Premise::NullaryFunUnfolds) { arity } else { 1 }
    }

    /// One step towards unrolling a suspended call.
    fn unroll(&self, term: &Term, arguments_are: Arguments) -> Option<(Step, Option<Firing>)> {
        self.is_suspended(term).then(|| self.fire(self.attempt(term, arguments_are), Rule::Force))?
    }

    fn fire(&self, attempt: Attempt, rule: Rule) -> Option<(Step, Option<Firing>)> {
        let (rule, reduct, firing) = match attempt {
            Attempt::Fires(reduct, firing) => (rule, reduct, firing),
            Attempt::Forces(reduct, firing) => (Rule::Force, reduct, firing),
            Attempt::Waits => return None,
        };
        self.probe.fire(rule);
        Some((Step { rule, reduct }, Some(firing)))
    }

    /// A call in a value, outside all binders, that has the arguments that its fun takes and yet did not reduce.
    pub fn stuck_call(&self, value: &Term) -> Option<Term> {
        let (head, arguments) = value.spine();
        let inside = value.descend(|| match head.shape() {
            Expr::Pi(_, part, _) | Expr::Successor(part) => self.stuck_call(part),
            _ => arguments.iter().find_map(|argument| self.stuck_call(argument)),
        });
        let is_stuck = match (self.definition(value), head.shape()) {
            (Definition::Function { corecursive: false, arity, .. }, _) => {
                arguments.len() >= self.arguments_needed(*arity)
            }
            (_, Expr::Constant(_) | Expr::Variable(_)) => false,
            _ => !arguments.is_empty(),
        };
        inside.or_else(|| is_stuck.then(|| value.clone()))
    }
}
