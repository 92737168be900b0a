//! Edits that keep a program's meaning, and hide a part of a declared type behind a let, an alias or a stuck call.
//!
//! A checker that looks only at what is written then takes the program for another.

use std::rc::Rc;

use gainsay_calculi::mugda::syntax::{
    Block, Clause, Constant, Data, Declaration, Expr, Function, Pattern, Place, Program, Term, Typed,
};
use gainsay_engine::Choices;
use gainsay_kit::generate::pick_by;
use gainsay_kit::{Index, Name};

use super::scope::{Names, functions, pi};

#[derive(Clone, Copy, PartialEq)]
enum Disguise {
    /// `let X : Set = S in T[X]`.
    Let,
    /// `N S`, after `fun N { N X = T[X] }`.
    Alias,
    /// `N u S`, where `N` matches on `u`, a new argument of the constant that is declared.
    StuckCall,
}

/// `program` with one argument type `T[S]` of a constructor or a function disguised.
pub(super) fn disguised(choices: &mut Choices, program: &Program) -> Option<Program> {
    let mut candidates = Vec::new();
    for (number, declaration) in program.declarations.iter().enumerate() {
        // How many parameters and sizes a constructor takes before its fields.
        let (heads, parameters, sizes) = match declaration {
            Declaration::Data(data) => (data.constructors.iter().collect(), data.parameters.len(), data.sized.into()),
            Declaration::Block(_) => (declaration.heads(), 0, 0),
            Declaration::Let(_) => continue,
        };
        for head in heads {
            let domains = head.ty.arrows().0.into_iter().enumerate().skip(sizes);
            let small = domains.filter(|(_, domain)| !matches!(domain.arrows().1.shape(), Expr::Set | Expr::Size));
            candidates.extend(small.map(|(arrow, domain)| (domain, arrow, head, number, parameters, sizes)));
        }
    }
    let chosen = pick_by(choices, &candidates, |(domain, ..)| domain.nodes().min(8) as u32)?;
    let &(domain, arrow, head, number, parameters, sizes) = chosen;
    let mut parts = Vec::new();
    small_types(domain, 0, &mut parts);
    // What is left around the part moves in front of the declaration, so it must not mention that.
    let own = program.declarations[number].heads()[0].name.id;
    let around = |part: &Term| domain.shift(1).replace_everywhere(&part.shift(1), &Term::variable(0));
    parts.retain(|part| around(part).loose() <= 1 && !around(part).names(own));
    let part = choices.pick(&parts)?;
    let body = around(part);

    let mut names = Names(program.declarations.iter().flat_map(Declaration::heads).map(|it| it.name.id.0 + 1).max()?);
    let with_type = |ty: Term| program.map_terms(|_, term| if term.same(&head.ty) { ty.clone() } else { term.clone() });
    let set = || Term::new(Expr::Set);
    let variable = Pattern::Variable(Name::Hint("X"), Index(0));
    let (mut edited, new) = match *choices.pick(&[Disguise::Alias, Disguise::Let, Disguise::StuckCall])? {
        Disguise::Let => {
            let hidden = Expr::Let(Name::Hint("X"), set(), part.clone(), body).into();
            (with_type(with_domain(&head.ty, arrow, &hidden)), Vec::new())
        }
        Disguise::Alias => {
            let alias = names.fresh('N', pi(set(), set()));
            let edited = with_type(with_domain(&head.ty, arrow, &alias.name.term().applied([part.clone()])));
            (edited, vec![function(alias, vec![variable], body)])
        }
        Disguise::StuckCall => {
            let unit = names.fresh('U', set());
            let only = names.fresh('u', unit.name.term());
            let alias = names.fresh('N', pi(unit.name.term(), pi(set(), set())));
            let argument = Term::variable((arrow - sizes) as u32);
            let call = alias.name.term().applied([argument, part.shift_under((arrow - sizes) as u32, 1)]);
            let ty = with_domain(&with_argument(&head.ty, sizes, &unit.name.term()), arrow + 1, &call);
            let edited = with_longer_uses(&with_type(ty), &head.name, parameters + sizes, &only.name);
            let patterns = vec![Pattern::Constructor(only.name.clone(), Vec::new(), Place::default()), variable];
            let data =
                Data { head: unit, sized: false, coinductive: false, parameters: Vec::new(), constructors: vec![only] };
            (edited, vec![Declaration::Data(data), function(alias, patterns, body)])
        }
    };
    edited.declarations.splice(number..number, new);
    Some(edited)
}

fn function(head: Typed, patterns: Vec<Pattern>, body: Term) -> Declaration {
    let clauses = [Clause { patterns, body, place: Place::default() }].into();
    Declaration::Block(Block { corecursive: false, functions: vec![Function { head, clauses }] })
}

/// Collects `ty` and the domains and codomains inside it, as far as they make sense outside its `depth` binders.
fn small_types(ty: &Term, depth: u32, found: &mut Vec<Term>) {
    found.extend(ty.strengthen(depth));
    if let Expr::Pi(_, domain, codomain) = ty.shape() {
        small_types(domain, depth, found);
        small_types(codomain, depth + 1, found);
    }
}

/// `ty` with another domain for the product that has `arrow` others before it.
fn with_domain(ty: &Term, arrow: usize, domain: &Term) -> Term {
    match ty.shape() {
        Expr::Pi(_, _, codomain) if arrow > 0 => ty.with_child(1, &with_domain(codomain, arrow - 1, domain)),
        _ => ty.with_child(0, domain),
    }
}

/// `ty` with one more product, after the first `arrow`.
fn with_argument(ty: &Term, arrow: usize, domain: &Term) -> Term {
    match ty.shape() {
        Expr::Pi(_, _, codomain) if arrow > 0 => ty.with_child(1, &with_argument(codomain, arrow - 1, domain)),
        _ => pi(domain.clone(), ty.shift(1)),
    }
}

/// `program` with the constructor `argument` at `position` in each application of `name`, and in each pattern for it.
fn with_longer_uses(program: &Program, name: &Constant, position: usize, argument: &Constant) -> Program {
    fn in_term(term: &Term, name: &Constant, position: usize, argument: &Constant) -> Term {
        let inside = term.map(|_, child| in_term(child, name, position, argument));
        let is_here = term.head_constant() == Some(name) && term.head().1 == position;
        inside.applied(is_here.then(|| argument.term()))
    }
    fn in_patterns(owner: &Constant, patterns: &mut Vec<Pattern>, name: &Constant, position: usize, new: &Pattern) {
        for pattern in patterns.iter_mut() {
            if let Pattern::Constructor(constructor, parts, _) = pattern {
                in_patterns(constructor, parts, name, position, new);
            }
        }
        if owner == name && position <= patterns.len() {
            patterns.insert(position, new.clone());
        }
    }
    let mut program = program.map_terms(|_, term| in_term(term, name, position, argument));
    let new = Pattern::Constructor(argument.clone(), Vec::new(), Place::default());
    for Function { head, clauses } in functions(&mut program) {
        for clause in Rc::make_mut(clauses) {
            in_patterns(&head.name, &mut clause.patterns, name, position, &new);
        }
    }
    program
}
