//! Datatypes: their declarations, their instances, and what a match on one binds.

use std::rc::Rc;

use gainsay_engine::Class;
use gainsay_kit::{Applicative, Fueled, Name, try_all};

use super::{Judged, Kernel, reject};
use crate::cic::Missing::Undefined;
use crate::cic::matching::signature::{Datatype, Meaning};
use crate::cic::matching::syntax::{Block, Data, Expr, Global, Recursive, Sort, Term, head_global};
use crate::cic::{Answer, Partial, Premise, Rule};

/// A datatype with all its arguments.
#[derive(Clone)]
pub struct Instance {
    pub data: Rc<Datatype>,
    pub parameters: Vec<Term>,
    pub indices: Vec<Term>,
}

impl Instance {
    /// The constructor `name`, applied to the parameters.
    pub fn constructor(&self, name: &Global) -> Term {
        name.term().applied(self.parameters.iter().cloned())
    }
}

impl Kernel<'_> {
    /// What `ty` reduces to, if that is a datatype.
    pub fn instance(&self, ty: &Term) -> Partial<Instance> {
        let ty = self.whnf(ty)?;
        let data = head_global(&ty).and_then(|name| self.signature.datatype(name)).ok_or(Undefined)?;
        let mut parameters: Vec<_> = ty.spine().1.into_iter().cloned().collect();
        if parameters.len() != data.parameters + data.indices {
            return Err(Undefined);
        }
        Ok(Instance { data: Rc::clone(data), indices: parameters.split_off(data.parameters), parameters })
    }

    /// The type of `global` applied to `arguments`.
    pub fn type_applied(&self, global: &Global, arguments: &[Term]) -> Partial<Term> {
        let ty = self.signature.get(global).ok_or(Undefined)?.ty.clone();
        arguments.iter().try_fold(ty, |ty, argument| self.codomain(&ty, argument))
    }

    /// The number of arguments that `constructor` takes, with the parameters.
    pub fn arity(&self, constructor: &Global) -> Option<usize> {
        let (mut ty, mut count) = (&self.signature.get(constructor)?.ty, 0);
        while let Expr::Pi(_, _, rest) | Expr::Let(_, _, _, rest) = ty.shape() {
            count += usize::from(matches!(ty.shape(), Expr::Pi(..)));
            ty = rest;
        }
        Some(count)
    }

    /// Binds the domains of the products that `ty` reduces to, at most `most`, and gives what is left, reduced.
    pub fn bind_domains(&mut self, ty: &Term, most: usize) -> Fueled<Term> {
        let mut ty = self.whnf(ty)?;
        for _ in 0..most {
            let Expr::Pi(name, domain, codomain) = ty.shape() else { break };
            self.bind(name, domain, None);
            self.spend(1)?;
            ty = self.whnf(codomain)?;
        }
        Ok(ty)
    }

    /// Binds the indices of `instance`, and then a value with those.
    pub fn bind_motive(&mut self, instance: &Instance, names: &[Name]) -> Partial<()> {
        let (depth, count) = (self.depth(), instance.data.indices as u32);
        self.bind_domains(&self.type_applied(&instance.data.name, &instance.parameters)?, count as usize)?;
        let arguments =
            instance.parameters.iter().map(|it| it.shift(count)).chain((0..count).rev().map(Term::variable));
        self.bind(&Name::Hint("x"), &instance.data.name.term().applied(arguments), None);
        self.rename_from(depth, names);
        Ok(())
    }

    /// Binds the fields and lets of `constructor`. Gives its indices, and then the constructor applied to the fields.
    pub fn bind_fields(&mut self, instance: &Instance, constructor: &Global, names: &[Name]) -> Partial<Vec<Term>> {
        let depth = self.depth();
        let mut ty = self.type_applied(constructor, &instance.parameters)?;
        let mut value = instance.constructor(constructor);
        loop {
            ty = match ty.shape() {
                Expr::Pi(name, domain, rest) => {
                    self.bind(name, domain, None);
                    value = value.shift(1).applied([Term::variable(0)]);
                    rest.clone()
                }
                Expr::Let(name, ty, definition, rest) => {
                    self.bind(name, ty, Some(definition));
                    value = value.shift(1);
                    rest.clone()
                }
                _ => break,
            };
        }
        self.rename_from(depth, names);
        Ok([self.instance(&ty)?.indices, vec![value]].concat())
    }

    /// Gives `names` to the variables from the level `depth` on.
    pub fn rename_from(&mut self, depth: u32, names: &[Name]) {
        for (local, name) in self.context[depth as usize..].iter_mut().zip(names) {
            local.name = name.clone();
        }
    }

    /// The datatype of a fixpoint's structural argument, or of a cofixpoint's result.
    pub(super) fn subject_of(&mut self, function: &Recursive) -> Partial<Rc<Datatype>> {
        self.scoped(|kernel| {
            let rest = kernel.bind_domains(&function.ty, function.argument.unwrap_or(usize::MAX))?;
            let subject = if function.argument.is_none() { &rest } else { rest.as_pi().ok_or(Undefined)?.0 };
            Ok(kernel.instance(subject)?.data)
        })
    }

    /// A proof may be taken apart to build a proof. To build anything else it must have no constructor, or be in
    /// `Prop` and have one whose fields are all proofs.
    pub fn may_eliminate(&mut self, data: &Datatype, target: Sort) -> Fueled<bool> {
        match (data.sort, &data.constructors[..]) {
            (Sort::Type(_), _) | (_, []) => Ok(true),
            (Sort::Strict, _) => Ok(target == Sort::Strict),
            (Sort::Prop, _) if target.is_proposition() => Ok(true),
            (Sort::Prop, [only]) => self.scoped(|kernel| {
                let depth = kernel.depth();
                if let Some(ty) = kernel.type_applied(only, &[]).defined()? {
                    kernel.bind_domains(&ty, usize::MAX)?;
                }
                let fields = (kernel.depth() - depth).saturating_sub(data.parameters as u32);
                try_all(0..fields, |field| kernel.sort_of_value(&Term::variable(field)).is(|sort| sort == Sort::Prop))
            }),
            (Sort::Prop, _) => Ok(false),
        }
    }

    pub(super) fn check_elimination(&mut self, data: &Datatype, target: Sort, at: &Term) -> Judged<()> {
        let is_allowed = self.may_eliminate(data, target)?;
        if self.probe.premise(Premise::ProofsStayProofs, is_allowed) {
            return Ok(());
        }
        let message = format!("a proof of `{}` is taken apart to build a value", data.name);
        reject(Class::Universe, "elimination", at, message)
    }

    pub(super) fn check_arity(&mut self, data: &Data) -> Judged<()> {
        self.probe.fire(Rule::Data);
        self.sort_of_type(&data.ty)?;
        let is_arity = matches!(self.bind_domains(&data.ty, usize::MAX)?.shape(), Expr::Sort(_));
        self.leave_to(0);
        if is_arity {
            Ok(())
        } else {
            reject(Class::Type, "datatype", &data.ty, "the type of a datatype must end in a sort")
        }
    }

    pub fn assume_datatype(&mut self, data: &Data, block: &Block) -> Fueled<()> {
        let depth = self.depth();
        let sort =
            if let Expr::Sort(sort) = self.bind_domains(&data.ty, usize::MAX)?.shape() { *sort } else { Sort::SET };
        let datatype = Datatype {
            name: data.name.clone(),
            parameters: data.parameters,
            indices: ((self.depth() - depth) as usize).saturating_sub(data.parameters),
            sort,
            is_coinductive: data.is_coinductive,
            constructors: data.constructors.iter().map(|(name, _)| name.clone()).collect(),
            block: block.data.iter().map(|data| data.name.clone()).collect(),
        };
        self.leave_to(depth);
        self.has_strict |= sort == Sort::Strict;
        self.signature.insert(&data.name, &data.ty, Meaning::Data(Rc::new(datatype)));
        Ok(())
    }

    pub(super) fn assume_constructors(&mut self, data: &Data) {
        let Some(datatype) = self.signature.datatype(&data.name).cloned() else { return };
        for (name, ty) in &data.constructors {
            self.signature.insert(name, ty, Meaning::Constructor(Rc::clone(&datatype)));
        }
    }

    /// The type of a constructor is products and lets, written out, and then its datatype with the same parameters.
    pub(super) fn check_constructors(&mut self, data: &Data) -> Judged<()> {
        let sort = self.signature.datatype(&data.name).map_or(Sort::SET, |data| data.sort);
        for (constructor, whole) in &data.constructors {
            self.sort_of_type(whole)?;
            let mut ty = whole;
            loop {
                ty = match ty.shape() {
                    Expr::Pi(name, domain, rest) => {
                        let is_exempt = sort.is_proposition() || (self.depth() as usize) < data.parameters;
                        let fits = is_exempt || self.sort_of(domain).is(|field| field.level() <= sort.level())?;
                        if !self.probe.premise(Premise::FieldsFitUniverse, fits) {
                            let message = "this field is too large for its datatype";
                            return reject(Class::Universe, "field", domain, message);
                        }
                        self.bind(name, domain, None);
                        rest
                    }
                    Expr::Let(name, ty, value, rest) => {
                        self.bind(name, ty, Some(value));
                        rest
                    }
                    _ => break,
                };
            }
            let parameters = (0..data.parameters as u32).map(|level| self.variable_at(level));
            if !self.instance(ty).is(|it| it.data.name == data.name && it.parameters.into_iter().eq(parameters))? {
                let message = format!("`{constructor}` must build a `{}` with the declared parameters", data.name);
                return reject(Class::Type, "constructor", ty, message);
            }
            self.leave_to(0);
        }
        Ok(())
    }
}
