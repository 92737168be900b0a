//! Smaller programs like a given one, for the shrinker. They are well scoped, and often ill typed.

mod datatypes;
mod terms;

use std::rc::Rc;

use gainsay_engine::Case as _;
use gainsay_kit::{Change, Declarations};

use super::context::Context;
use super::erasure::{subject, unerase};
use super::program::{Datatype, Declaration, Named, Program, Role};
use super::syntax::{Binder, Expr, Symbol, Term};

/// A program with more nodes than this only loses declarations, since each other edit copies a term.
const LARGEST: usize = 1_500;

pub(super) fn simplifications(program: &Program) -> Vec<Program> {
    let nodes = program.nodes();
    let mut found: Vec<_> =
        (0..program.declarations.len()).rev().filter_map(|position| without(program, position)).collect();
    if nodes <= LARGEST {
        let leaves = terms::leaves(program);
        let mut context = Context::default();
        program.datatypes().for_each(|datatype| context.declare(&datatype));
        for (position, declaration) in program.declarations.iter().enumerate() {
            let with = |declaration| with(program, position, declaration);
            match declaration {
                Declaration::Data(datatype) => found.extend(datatypes::smaller(program, position, datatype)),
                Declaration::Assume(name, ty) => {
                    let types = terms::smaller(ty, &leaves).into_iter();
                    found.extend(types.map(|ty| with(Declaration::Assume(name.clone(), ty))));
                    context.assume(name, ty);
                }
                Declaration::Named(named) => {
                    let smaller = smaller_named(named, &leaves, &mut context);
                    found.extend(smaller.map(Declaration::Named).map(with));
                }
            }
        }
        found.extend(terms::with_copies_changed_alike(program, &leaves));
    }
    found.retain(|candidate| candidate.nodes() < nodes);
    found.sort_by_cached_key(Program::nodes);
    found
}

fn smaller_named(named: &Named, leaves: &[Term], context: &mut Context) -> impl Iterator<Item = Named> {
    let mut smaller = terms::smaller(&named.term, leaves);
    if named.role == Role::Raw {
        // An annotation that is left out is not a term, so it must not end up where one is needed.
        smaller.iter_mut().for_each(|term| *term = unerase(&subject(term)));
    } else {
        smaller.extend(terms::smaller_by_types(&named.term, context));
    }
    smaller.into_iter().chain([named.term.clone()]).map(|term| Named { term, ty: None, ..named.clone() })
}

fn with(program: &Program, position: usize, declaration: Declaration) -> Program {
    let mut program = program.clone();
    program.declarations[position] = declaration;
    program
}

fn mentions(program: &Program, name: &Symbol) -> bool {
    let names = |node: &Expr| match node {
        Expr::Case(case) => case.branches.iter().any(|branch| branch.constructor == *name),
        _ => node.symbol() == Some(name),
    };
    program.declarations.iter().flat_map(Declaration::terms).any(|term| term.contains(|part| names(part)))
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

/// Raw terms are left as they are.
impl Declarations for Declaration {
    type Shape = Expr;

    fn with_terms(&self, replace: &mut Change<'_, Expr>) -> Self {
        let mut telescope =
            |binders: &[Binder]| binders.iter().map(|binder| binder.with_type(replace(&binder.ty))).collect();
        match self {
            Self::Data(datatype) => {
                let mut datatype = Datatype { parameters: telescope(&datatype.parameters), ..(**datatype).clone() };
                for constructor in datatype.constructors.iter_mut().flatten() {
                    constructor.fields = telescope(&constructor.fields);
                }
                Self::Data(Rc::new(datatype))
            }
            Self::Assume(name, ty) => Self::Assume(name.clone(), replace(ty)),
            Self::Named(Named { role: Role::Raw, .. }) => self.clone(),
            Self::Named(named) => Self::Named(Named {
                ty: named.ty.as_ref().map(&mut *replace),
                term: replace(&named.term),
                ..named.clone()
            }),
        }
    }
}
