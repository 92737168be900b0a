//! Smaller programs like a given one, for the shrinker. They are well scoped, and often ill typed.

use std::rc::Rc;

use gainsay_engine::{Case as _, Span};
use rustc_hash::FxHashMap;

use super::erasure::{subject, unerase};
use super::evidence::casts::Peeled;
use super::program::{Constructor, Datatype, Declaration, Named, Program, Role};
use super::syntax::{Annotated, Binder, Case, Conv, Steps, Symbol, Term};
use crate::shared::{Shape, Shifting};

/// Terms with more nodes than this are left as they are, since each edit copies the term.
const LARGEST: usize = 1_500;

/// How far down a subterm may be hoisted from.
const REACH: u32 = 6;

pub(super) fn simplifications(program: &Program) -> Vec<Program> {
    let mut found = Vec::new();
    for (position, declaration) in program.declarations.iter().enumerate().rev() {
        found.extend(without(program, position));
        if let Declaration::Data(datatype) = declaration {
            found.extend(smaller_datatypes(program, position, datatype));
        }
    }
    for (position, declaration) in program.declarations.iter().enumerate().rev() {
        let edited: Vec<_> = match declaration {
            Declaration::Named(named) => {
                let unannotated = named.ty.is_some().then(|| Named { ty: None, ..named.clone() });
                // An annotation that is left out is not a term, so it must not end up where one is needed.
                let written = |term: Term| if named.role == Role::Raw { unerase(&subject(&term)) } else { term };
                let terms = smaller_terms(program, &named.term)
                    .into_iter()
                    .map(|term| Named { term: written(term), ..named.clone() });
                unannotated.into_iter().chain(terms).map(Declaration::Named).collect()
            }
            Declaration::Assume(name, ty) => {
                smaller_terms(program, ty).into_iter().map(|ty| Declaration::Assume(name.clone(), ty)).collect()
            }
            Declaration::Data(_) => Vec::new(),
        };
        found.extend(edited.into_iter().map(|declaration| with(program, position, declaration)));
    }
    let nodes = program.nodes();
    found.retain(|candidate| candidate.nodes() < nodes);
    found.sort_by_cached_key(Program::nodes);
    found
}

fn with(program: &Program, position: usize, declaration: Declaration) -> Program {
    let mut program = program.clone();
    program.declarations[position] = declaration;
    program
}

fn mentions(program: &Program, name: &Symbol) -> bool {
    let names = |node: &Annotated| match node {
        Annotated::Case(case) => case.branches.iter().any(|branch| branch.constructor == *name),
        _ => node.symbol() == Some(name),
    };
    program.declarations.iter().flat_map(Declaration::terms).any(|term| term.contains(names))
}

/// The program without one declaration, unless the rest needs it.
fn without(program: &Program, position: usize) -> Option<Program> {
    let mut rest = program.clone();
    let removed = rest.declarations.remove(position);
    let needs_constructor = matches!(&removed, Declaration::Data(datatype)
        if datatype.constructors().iter().any(|constructor| is_dangling(&rest, &constructor.name)));
    (!mentions(&rest, removed.name()) && !needs_constructor).then_some(rest)
}

fn is_dangling(program: &Program, constructor: &Symbol) -> bool {
    mentions(program, constructor)
        && !program.datatypes().any(|datatype| datatype.constructors().iter().any(|other| other.name == *constructor))
}

/// The program with a constructor or a field dropped, from the declaration and wherever it is used.
fn smaller_datatypes(program: &Program, position: usize, datatype: &Datatype) -> Vec<Program> {
    let mut found = Vec::new();
    let edited = |edit: &dyn Fn(&mut Vec<Constructor>)| {
        let mut datatype = datatype.clone();
        datatype.constructors.iter_mut().for_each(edit);
        with(program, position, Declaration::Data(Rc::new(datatype)))
    };
    for (which, constructor) in datatype.constructors().iter().enumerate() {
        let name = &constructor.name;
        let fewer = edited(&|constructors| drop(constructors.remove(which)));
        let unmatched = rewrite(&fewer, &|node| match node {
            Annotated::Case(case) => {
                let branches = case.branches.iter().filter(|branch| branch.constructor != *name).cloned().collect();
                Some(Annotated::Case(Case { branches, ..case.clone() }))
            }
            _ => None,
        });
        found.extend([fewer, unmatched].into_iter().find(|candidate| !is_dangling(candidate, name)));
        for field in 0..constructor.fields.len() {
            if let Some(fields) = drop_binder(&constructor.fields, field) {
                let declared = edited(&|constructors| constructors[which].fields.clone_from(&fields));
                found.push(rewrite(&declared, &|node| drop_field(node, name, field)));
            }
        }
    }
    found
}

/// The telescope without one binder, unless a later type mentions it.
fn drop_binder(telescope: &[Binder], dropped: usize) -> Option<Vec<Binder>> {
    let later = (0..)
        .zip(telescope.get(dropped + 1..)?)
        .map(|(index, binder)| Some(binder.with_type(drop_variable(&binder.ty, index)?)));
    telescope[..dropped].iter().cloned().map(Some).chain(later).collect()
}

fn drop_variable(term: &Term, index: u32) -> Option<Term> {
    (!term.mentions(index)).then(|| term.instantiate_under(index, &[Term::star()], Shifting::Correct))
}

fn drop_field(node: &Annotated, constructor: &Symbol, dropped: usize) -> Option<Annotated> {
    let mut node = node.clone();
    match &mut node {
        Annotated::Con(name, _, fields) if name == constructor && dropped < fields.len() => {
            drop(fields.remove(dropped))
        }
        Annotated::Case(case) => {
            let branch = case.branches.iter_mut().find(|branch| branch.constructor == *constructor)?;
            let fields = drop_binder(&branch.fields, dropped)?;
            branch.body = drop_variable(&branch.body, (branch.fields.len() - dropped) as u32)?;
            branch.fields = fields;
        }
        _ => return None,
    }
    Some(node)
}

/// The program with `edit` tried at every node of its assumptions and terms, children first.
fn rewrite(program: &Program, edit: &dyn Fn(&Annotated) -> Option<Annotated>) -> Program {
    fn everywhere(term: &Term, edit: &dyn Fn(&Annotated) -> Option<Annotated>) -> Term {
        let term = term.map(|_, child| everywhere(child, edit));
        edit(&term).map_or(term, Term::new)
    }
    let declarations = program.declarations.iter().map(|declaration| match declaration {
        Declaration::Data(_) => declaration.clone(),
        Declaration::Assume(name, ty) => Declaration::Assume(name.clone(), everywhere(ty, edit)),
        Declaration::Named(named) => {
            let ty = named.ty.as_ref().map(|ty| everywhere(ty, edit));
            Declaration::Named(Named { ty, term: everywhere(&named.term, edit), ..named.clone() })
        }
    });
    Program { declarations: declarations.collect() }
}

fn smaller_terms(program: &Program, term: &Term) -> Vec<Term> {
    if term.nodes() > LARGEST {
        return Vec::new();
    }
    let mut leaves = vec![Term::star()];
    if program.prelude().is_some() {
        leaves.extend([Term::nat(), Term::numeral(0, Span::default())]);
    }
    let mut found = term.hoistings(REACH);
    let mut seen = FxHashMap::<Term, usize>::default();
    let mut position = 0;
    term.for_each_subterm(&mut |_, subterm| {
        if subterm.nodes() > 1 {
            let smaller = leaves.iter().cloned().chain(reducts(subterm));
            found.extend(smaller.map(|smaller| term.replace_subterm(position, &smaller)));
            *seen.entry(subterm.clone()).or_default() += 1;
        }
        position += 1;
    });
    // An annotated term repeats its types, and stays well typed only if every copy changes alike.
    let mut repeated: Vec<_> = seen.into_iter().filter(|(subterm, count)| *count > 1 && subterm.loose() == 0).collect();
    repeated.sort_by_key(|(subterm, count)| std::cmp::Reverse(subterm.nodes() * count));
    for (subterm, _) in &repeated {
        let mut parts: Vec<_> = leaves.iter().cloned().chain(reducts(subterm)).collect();
        subterm.for_each_child(|binders, child| parts.extend(child.strengthen(binders)));
        found.extend(parts.iter().map(|part| replace_all(term, subterm, part)));
    }
    found
}

fn replace_all(term: &Term, old: &Term, new: &Term) -> Term {
    match term {
        _ if term == old => new.clone(),
        _ if term.nodes() <= old.nodes() => term.clone(),
        _ => term.map(|_, child| replace_all(child, old, new)),
    }
}

/// What a subterm comes to by a step of computation, or by losing a part that it may not need.
fn reducts(term: &Term) -> Vec<Term> {
    match &**term {
        Annotated::App(function, argument) => match &**Peeled::new(function).core {
            Annotated::Lam(_, body) => vec![body.substitute_one(&argument.term)],
            _ => Vec::new(),
        },
        Annotated::Case(case) => {
            let unannotated =
                case.result.is_some().then(|| Annotated::Case(Case { result: None, ..case.clone() }).into());
            unannotated.into_iter().chain(taken_branch(case)).collect()
        }
        Annotated::Conv(conv) => {
            let without = |(dropped, hole)| {
                let mut proofs = conv.proofs.clone();
                proofs.remove(dropped);
                let template = drop_variable(&conv.template, hole)?;
                Some(Annotated::Conv(Conv { subject: conv.subject.clone(), proofs, template }).into())
            };
            (0..conv.proofs.len() as u32).rev().enumerate().filter_map(without).collect()
        }
        _ => Vec::new(),
    }
}

fn taken_branch(case: &Case) -> Option<Term> {
    let Annotated::Con(name, _, fields) = &**Peeled::new(&case.scrutinee).core else { return None };
    let branch =
        case.branches.iter().find(|branch| branch.constructor == *name && branch.fields.len() == fields.len())?;
    let equation = Annotated::Join(case.scrutinee.clone(), case.scrutinee.clone(), Steps::DEFAULT).into();
    Some(branch.body.substitute(&fields.iter().map(|field| field.term.clone()).chain([equation]).collect::<Vec<_>>()))
}
