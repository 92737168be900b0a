//! The part of a program that a kernel is sent, and all that follows from a verdict on it.

use std::rc::Rc;

use gainsay_calculi::cic::matching::check::FILE_FUEL;
use gainsay_calculi::cic::recursors::check::{Corner, Kernel, Turned};
use gainsay_calculi::cic::recursors::local::convertibility;
use gainsay_calculi::cic::recursors::reference::Machine;
use gainsay_calculi::cic::recursors::signature::{Constant, Role};
use gainsay_calculi::cic::recursors::syntax::{Declaration, Definition, Expr, Global, Kind, Program, Term};
use gainsay_engine::{Class, Probe};
use gainsay_generators::cic::harm::Witness;
use gainsay_generators::cic::recursors::harm;
use gainsay_kit::{Fueled, try_any};

use crate::exporting::cic::{MOST_NODES, NORMAL_FORM_STEPS, WITNESS};

pub(super) struct Subject<'a> {
    /// Up to the first declaration that we reject, since a later error would pass for agreement. What follows a lie is
    /// kept, since it may depend on that. So is what makes harm of the rejected declaration, with no error of its own.
    pub(super) items: Vec<Item>,
    probe: &'a Probe,
    /// It has taken all the items, on trust if need be.
    kernel: Kernel<'a>,
}

/// A declaration, and the constants that come of it.
pub(super) struct Item {
    pub(super) declaration: Declaration,
    pub(super) constants: Vec<Rc<Constant>>,
    verdict: Verdict,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Accepted,
    /// Only a claim is false.
    Lie,
    Rejected,
}

impl Item {
    /// Adds `declaration` to `kernel`, on trust if that rejects it.
    fn new(kernel: &mut Kernel<'_>, declaration: Declaration) -> Fueled<Self> {
        let known = kernel.signature.constants().len();
        let verdict = match kernel.declare(&declaration) {
            Ok(()) => Verdict::Accepted,
            Err(objection) if objection.rule == "claim" => Verdict::Lie,
            Err(_) => Verdict::Rejected,
        };
        if verdict != Verdict::Accepted {
            kernel.trust(&declaration)?;
        }
        Ok(Self { declaration, constants: kernel.signature.constants()[known..].to_vec(), verdict })
    }

    pub(super) fn height(&self) -> u32 {
        if let Some(Role::Definition { height, .. }) = self.constants.first().map(|it| &it.role) { *height } else { 0 }
    }
}

impl<'a> Subject<'a> {
    pub(super) fn new(program: &Program, probe: &'a Probe) -> Fueled<Self> {
        let mut kernel = Kernel::new(probe, FILE_FUEL);
        let mut rest = program.declarations.iter().map(|declaration| Item::new(&mut kernel, declaration.clone()));
        let mut items = Vec::<Item>::new();
        while items.last().is_none_or(|last| last.verdict != Verdict::Rejected)
            && let Some(item) = rest.next()
        {
            items.push(item?);
        }
        let judged = items.len();
        items.extend(rest.map_while(Result::ok).take_while(|item| item.verdict == Verdict::Accepted));
        let mut subject = Self { items, probe, kernel };
        if subject.items.len() > judged && subject.harm().is_none() {
            subject.items.truncate(judged);
        }
        Ok(subject)
    }

    pub(super) fn is_accepted(&self) -> bool {
        self.items.iter().all(|item| item.verdict == Verdict::Accepted)
    }

    fn program(&self) -> Program {
        Program { declarations: self.items.iter().map(|item| item.declaration.clone()).collect() }
    }

    /// If we accept it: for each `eval`, a proof that it is convertible with its value.
    pub(super) fn equations(&self) -> Vec<Item> {
        let asked = |it: &&Definition| it.kind == Kind::Evaluated && it.levels.is_empty() && self.is_accepted();
        self.program().definitions().filter(asked).filter_map(|it| self.equation(it)).collect()
    }

    /// That an `eval` has the value which the reference evaluator finds. An equation that needs a corner might be
    /// refused with good reason, so it is left out.
    fn equation(&self, asked: &Definition) -> Option<Item> {
        let value = Machine::new(&self.kernel.signature, NORMAL_FORM_STEPS).value(&asked.body).ok();
        let (ty, body) = convertibility(&asked.ty, &asked.body, &value.filter(|it| it.nodes() <= MOST_NODES)?);
        let item = self.sequel(format!("{}.has_value", asked.name), ty, body, Turned::strict()).ok()?;
        (item.verdict == Verdict::Accepted).then_some(item)
    }

    /// A definition of the closed term that goes wrong, if there is one.
    pub(super) fn witness(&self) -> Option<Item> {
        self.harm().and_then(|it| self.sequel(WITNESS.to_owned(), it.ty, it.term, Turned::NONE).ok())
    }

    fn sequel(&self, name: String, ty: Term, body: Term, turned: Turned) -> Fueled<Item> {
        let mut kernel = Kernel::new(self.probe, FILE_FUEL).turning(turned);
        kernel.signature = self.kernel.signature.clone();
        let (name, levels) = (Global(name.into()), Default::default());
        Item::new(&mut kernel, Declaration::Definition(Definition { kind: Kind::Regular, name, levels, ty, body }))
    }

    /// What goes wrong for a kernel that accepts it. A lie counts only if nothing but belief in it explains that.
    pub(super) fn harm(&self) -> Option<Witness<Expr>> {
        let (program, has) = (self.program(), |verdict| self.items.iter().any(|item| item.verdict == verdict));
        let honest = program.without_claims();
        let is_believed = has(Verdict::Lie) && !has(Verdict::Rejected) && !self.accepts(&honest, Turned::lenient());
        harm::find(if is_believed { &program } else { &honest })
    }

    /// Why a sound kernel may accept it, though we do not.
    pub(super) fn licence_to_accept(&self) -> Option<&'static str> {
        let program = self.program();
        let honest = program.without_claims();
        if honest != program && self.accepts(&honest, Turned::NONE) {
            return Some("lie-is-ignored");
        }
        let accepts = |turned| self.accepts(&honest, turned) || (honest != program && self.accepts(&program, turned));
        Corner::deciding(accepts).map(Corner::name)
    }

    /// Why a sound kernel may reject it, though we do not. If it has named the declaration at some `place`, then the
    /// corner must be the reason to reject that one.
    pub(super) fn licence_to_reject(&self, place: Option<usize>) -> Option<&'static str> {
        let rejects = |turned| {
            let mut kernel = Kernel::new(self.probe, FILE_FUEL).turning(turned);
            let is_rejected = try_any(self.items.iter().enumerate(), |(own, Item { declaration, .. })| {
                let Err(objection) = kernel.declare(declaration) else { return Ok(false) };
                let is_meant = objection.class != Class::Limit && place.is_none_or(|place| place == own);
                if is_meant { Ok(true) } else { kernel.trust(declaration).map(|()| false) }
            });
            is_rejected == Ok(true)
        };
        Corner::deciding(rejects).map(Corner::name)
    }

    fn accepts(&self, program: &Program, turned: Turned) -> bool {
        Kernel::new(self.probe, FILE_FUEL).turning(turned).program(program).is_ok()
    }
}
