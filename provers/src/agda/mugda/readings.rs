//! Programs rewritten to say what Agda takes them to say.

use gainsay_calculi::mugda::reference::{Reducer, Strategy};
use gainsay_calculi::mugda::syntax::{
    Block, Clause, Constant, Declaration, Expr, Function, Id, Pattern, Program, Term,
};
use gainsay_engine::Probe;
use gainsay_kit::{Fuel, Index, Name};

use crate::exporting::NORMAL_FORM_FUEL;

/// Without sizes a cofun must descend on an inductive argument, so its values are finite, and are exported as data.
pub(super) fn codata_as_data(program: &Program) -> Program {
    let mut program = program.clone();
    for declaration in &mut program.declarations {
        match declaration {
            Declaration::Data(data) => data.coinductive = false,
            Declaration::Block(block) => block.corecursive = false,
            Declaration::Let(_) => {}
        }
    }
    program
}

/// Every `λx. f x` in a type, a dot pattern or a body as `f`.
pub(super) fn eta_contracted(program: &Program) -> Program {
    fn contract(term: &Term) -> Term {
        let term = term.map(|_, child| contract(child));
        let Expr::Lambda(_, body) = term.shape() else { return term };
        let Expr::Apply(function, argument) = body.shape() else { return term };
        function.strengthen(1).filter(|_| *argument == Term::variable(0)).unwrap_or(term)
    }
    let mut leaf = |it: &Pattern| if let Pattern::Dot(term) = it { Pattern::Dot(contract(term)) } else { it.clone() };
    let mut program = program
        .map_bodies(|patterns, body| (patterns.iter().map(|it| it.map_leaves(&mut leaf)).collect(), contract(body)));
    for declaration in &mut program.declarations {
        let heads = match declaration {
            Declaration::Data(data) => std::iter::once(&mut data.head).chain(&mut data.constructors).collect(),
            Declaration::Block(block) => block.functions.iter_mut().map(|function| &mut function.head).collect(),
            Declaration::Let(definition) => vec![&mut definition.head],
        };
        heads.into_iter().for_each(|head| head.ty = contract(&head.ty));
    }
    program
}

/// The clauses by which a call is reduced before Agda's termination checker looks at it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Clauses {
    None,
    /// The first that matches, unless it is recursive.
    UpToRecursive,
    /// The first that matches of those that are not recursive. This is unsound.
    AllButRecursive,
}

/// `program`, which ends in a well-typed block, with the lets and redexes in that block's bodies reduced away.
pub(super) fn reduced(program: &Program, clauses: Clauses) -> Option<Program> {
    let (Declaration::Block(block), earlier) = program.declarations.split_last()? else { return None };
    let ending_in = |block| Program { declarations: [earlier, &[Declaration::Block(block)]].concat() };
    let mut block = normalised(block, &Program::default())?;
    if clauses != Clauses::None {
        block = normalised(&block, &ending_in(without_recursion(&block, clauses)))?;
    }
    Some(ending_in(block))
}

/// `program`, reduced, with a pattern in each clause of a function of its last block for each λ that starts a body.
pub(super) fn with_lambdas_as_patterns(program: &Program) -> Option<Program> {
    let mut program = reduced(program, Clauses::UpToRecursive)?;
    let Some(Declaration::Block(block)) = program.declarations.last_mut() else { return None };
    for function in &mut block.functions {
        let lambdas = |clause: &Clause| {
            let inside = |term: &Term| if let Expr::Lambda(_, body) = term.shape() { Some(body.clone()) } else { None };
            std::iter::successors(inside(&clause.body), inside).count() as u32
        };
        let added = function.clauses.iter().map(lambdas).max().unwrap_or(0);
        let mut shift = |leaf: &Pattern| match leaf {
            Pattern::Variable(name, Index(index)) => Pattern::Variable(name.clone(), Index(index + added)),
            dot => Pattern::Dot(dot.to_term().shift(added)),
        };
        let expand = |clause: &Clause| {
            let new = (0..added).rev().map(|index| Pattern::Variable(Name::Hint("x"), Index(index)));
            let patterns = clause.patterns.iter().map(|it| it.map_leaves(&mut shift)).chain(new).collect();
            let body = clause.body.shift(added).applied((0..added).rev().map(Term::variable));
            Clause { patterns, body, place: clause.place }
        };
        function.clauses = function.clauses.iter().map(expand).collect();
    }
    reduced(&program, Clauses::None)
}

/// A call that is not to be reduced has this added to the id of its function, so that no clause is found for it.
const HELD: u32 = 1 << 31;

fn normalised(block: &Block, definitions: &Program) -> Option<Block> {
    fn release(term: &Term) -> Term {
        match term.shape() {
            Expr::Constant(Constant { id, name }) => Constant { id: Id(id.0 & !HELD), name: name.clone() }.term(),
            _ => term.map(|_, child| release(child)),
        }
    }
    let (probe, fuel) = (Probe::repaired(), Fuel::new(NORMAL_FORM_FUEL));
    let reducer = Reducer::new(definitions, &probe);
    let clause = |clause: &Clause| {
        let body = release(&reducer.normalise(&clause.body, &fuel, || Strategy::INNERMOST).ok()?);
        Some(Clause { body, ..clause.clone() })
    };
    let function =
        |it: &Function| Some(Function { clauses: it.clauses.iter().map(clause).collect::<Option<_>>()?, ..it.clone() });
    Some(Block { functions: block.functions.iter().map(function).collect::<Option<_>>()?, ..*block })
}

fn without_recursion(block: &Block, clauses: Clauses) -> Block {
    let function = |function: &Function| {
        let Constant { id, name } = &function.head.name;
        let held = Constant { id: Id(id.0 | HELD), name: name.clone() }.term();
        let callers = callers(block, *id);
        let clause = |clause: &Clause| match (callers.iter().any(|&caller| clause.body.names(caller)), clauses) {
            (false, _) => Some(clause.clone()),
            (true, Clauses::AllButRecursive) => None,
            (true, _) => Some(Clause {
                body: held.clone().applied(clause.patterns.iter().map(Pattern::to_term)),
                ..clause.clone()
            }),
        };
        Function { head: function.head.clone(), clauses: function.clauses.iter().filter_map(clause).collect() }
    };
    Block { corecursive: false, functions: block.functions.iter().map(function).collect() }
}

/// `function`, and the functions of `block` that lead to it.
fn callers(block: &Block, function: Id) -> Vec<Id> {
    let mut found = vec![function];
    let is_new = |it: &Function, found: &[Id]| {
        !found.contains(&it.head.name.id) && it.clauses.iter().any(|it| found.iter().any(|&id| it.body.names(id)))
    };
    while let Some(caller) = block.functions.iter().find(|it| is_new(it, &found)) {
        found.push(caller.head.name.id);
    }
    found
}
