//! Drops a constructor, a field or a parameter, from its declaration and wherever it is used.

use std::rc::Rc;

use gainsay_kit::Declarations;

use super::{is_dangling, with};
use crate::trellys::program::{Constructor, Datatype, Declaration, Program};
use crate::trellys::syntax::{Binder, Expr, Symbol};

pub(super) fn smaller(program: &Program, position: usize, datatype: &Datatype) -> Vec<Program> {
    let declaring = |datatype| with(program, position, Declaration::Data(Rc::new(datatype)));
    let edited = |edit: &dyn Fn(&mut Vec<Constructor>)| {
        let mut datatype = datatype.clone();
        datatype.constructors.iter_mut().for_each(edit);
        declaring(datatype)
    };
    let mut found = Vec::new();
    for (which, constructor) in datatype.constructors().iter().enumerate() {
        let name = &constructor.name;
        let fewer = edited(&|constructors| drop(constructors.remove(which)));
        let unmatched = rewrite(&fewer, &|node| drop_branch(node, name));
        found.extend([fewer, unmatched].into_iter().find(|candidate| !is_dangling(candidate, name)));
        for field in 0..constructor.fields.len() {
            if let Some(fields) = drop_binder(&constructor.fields, field) {
                let declared = edited(&|constructors| constructors[which].fields.clone_from(&fields));
                found.push(rewrite(&declared, &|node| drop_field(node, name, field)));
            }
        }
    }
    for parameter in 0..datatype.parameters.len() {
        // The uses go first, since a recursive field mentions the parameter only by passing it on.
        let unused = rewrite(program, &|node| drop_argument(node, datatype, parameter));
        if let Declaration::Data(datatype) = &unused.declarations[position] {
            let smaller = drop_parameter(datatype, parameter).map(|datatype| Declaration::Data(Rc::new(datatype)));
            found.extend(smaller.map(|declaration| with(&unused, position, declaration)));
        }
    }
    found
}

/// The telescope without one binder, unless a later type mentions it.
fn drop_binder(telescope: &[Binder], dropped: usize) -> Option<Vec<Binder>> {
    let later = drop_variable(telescope.get(dropped + 1..)?, 0)?;
    Some([&telescope[..dropped], &later].concat())
}

/// The telescope outside the variable `index`, unless it mentions that.
fn drop_variable(telescope: &[Binder], index: u32) -> Option<Vec<Binder>> {
    (index..).zip(telescope).map(|(index, binder)| Some(binder.with_type(binder.ty.without_variable(index)?))).collect()
}

fn drop_parameter(datatype: &Datatype, dropped: usize) -> Option<Datatype> {
    let mut smaller = Datatype { parameters: drop_binder(&datatype.parameters, dropped)?, ..datatype.clone() };
    for constructor in smaller.constructors.iter_mut().flatten() {
        constructor.fields = drop_variable(&constructor.fields, (datatype.parameters.len() - dropped - 1) as u32)?;
    }
    Some(smaller)
}

fn drop_argument(node: &mut Expr, datatype: &Datatype, dropped: usize) -> Option<()> {
    let (Expr::Data(name, parameters) | Expr::Con(name, parameters, _)) = node else { return None };
    let belongs = *name == datatype.name || datatype.constructors().iter().any(|constructor| constructor.name == *name);
    (belongs && dropped < parameters.len()).then(|| drop(parameters.remove(dropped)))
}

fn drop_branch(node: &mut Expr, constructor: &Symbol) -> Option<()> {
    let Expr::Case(case) = node else { return None };
    case.branches.retain(|branch| branch.constructor != *constructor);
    Some(())
}

fn drop_field(node: &mut Expr, constructor: &Symbol, dropped: usize) -> Option<()> {
    match node {
        Expr::Con(name, _, fields) if name == constructor && dropped < fields.len() => drop(fields.remove(dropped)),
        Expr::Case(case) => {
            let branch = case.branches.iter_mut().find(|branch| branch.constructor == *constructor)?;
            let fields = drop_binder(&branch.fields, dropped)?;
            branch.body = branch.body.without_variable((branch.fields.len() - dropped) as u32)?;
            branch.fields = fields;
        }
        _ => return None,
    }
    Some(())
}

/// The program with `edit` tried at every node, children first.
fn rewrite(program: &Program, edit: &dyn Fn(&mut Expr) -> Option<()>) -> Program {
    let declarations = program.declarations.rewritten(&mut |term| {
        let mut node = term.shape().clone();
        edit(&mut node).map(|()| node.into())
    });
    Program { declarations }
}
