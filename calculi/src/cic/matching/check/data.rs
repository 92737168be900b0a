//! Datatypes: their declarations, their instances, and what a match on one binds.

use std::rc::Rc;

use gainsay_engine::Class;
use gainsay_kit::Name;

use super::{Judged, Kernel, reject};
use crate::cic::matching::signature::{Datatype, Meaning};
use crate::cic::matching::syntax::{Block, Data, Expr, Global, Recursive, Sort, Term, head_global};
use crate::cic::{Premise, Rule};

/// A datatype with all its arguments.
#[derive(Clone)]
pub struct Instance {
    pub data: Rc<Datatype>,
    pub parameters: Vec<Term>,
    pub indices: Vec<Term>,
}

impl Kernel<'_> {
    /// What `ty` reduces to, if that is a datatype.
    pub fn instance(&self, ty: &Term) -> Option<Instance> {
        let ty = self.whnf(ty);
        let data = Rc::clone(self.signature.datatype(head_global(&ty)?)?);
        let mut parameters: Vec<_> = ty.spine().1.into_iter().cloned().collect();
        let indices =
            (parameters.len() == data.parameters + data.indices).then(|| parameters.split_off(data.parameters))?;
        Some(Instance { data, parameters, indices })
    }

    /// The type of `global` applied to `arguments`.
    pub fn type_applied(&self, global: &Global, arguments: &[Term]) -> Option<Term> {
        let ty = self.signature.get(global)?.ty.clone();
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
    pub fn bind_domains(&mut self, ty: &Term, most: usize) -> Term {
        let mut ty = self.whnf(ty);
        for _ in 0..most {
            let Expr::Pi(name, domain, codomain) = ty.shape() else { break };
            self.bind(name, domain, None);
            if !self.spend(1) {
                break;
            }
            ty = self.whnf(codomain);
        }
        ty
    }

    /// Binds the indices of `instance`, and then a value with those.
    pub fn bind_motive(&mut self, instance: &Instance, names: &[Name]) -> Option<()> {
        let (depth, count) = (self.depth(), instance.data.indices as u32);
        self.bind_domains(&self.type_applied(&instance.data.name, &instance.parameters)?, count as usize);
        let arguments =
            instance.parameters.iter().map(|it| it.shift(count)).chain((0..count).rev().map(Term::variable));
        self.bind(&Name::Hint("x"), &instance.data.name.term().applied(arguments), None);
        self.rename_from(depth, names);
        Some(())
    }

    /// Binds the fields and lets of `constructor`. Gives its indices, and then the constructor applied to the fields.
    pub fn bind_fields(&mut self, instance: &Instance, constructor: &Global, names: &[Name]) -> Option<Vec<Term>> {
        let depth = self.depth();
        let mut ty = self.type_applied(constructor, &instance.parameters)?;
        let mut value = constructor.term().applied(instance.parameters.iter().cloned());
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
        Some([self.instance(&ty)?.indices, vec![value]].concat())
    }

    /// Gives `names` to the variables from the level `depth` on.
    pub fn rename_from(&mut self, depth: u32, names: &[Name]) {
        for (local, name) in self.context[depth as usize..].iter_mut().zip(names) {
            local.name = name.clone();
        }
    }

    /// The datatype of a fixpoint's structural argument, or of a cofixpoint's result.
    pub(super) fn subject_of(&mut self, function: &Recursive) -> Option<Rc<Datatype>> {
        let depth = self.depth();
        let rest = self.bind_domains(&function.ty, function.argument.unwrap_or(usize::MAX));
        let subject = match rest.shape() {
            _ if function.argument.is_none() => self.instance(&rest),
            Expr::Pi(_, domain, _) => self.instance(domain),
            _ => None,
        };
        self.leave_to(depth);
        subject.map(|instance| instance.data)
    }

    /// A proof may be taken apart to build a proof. To build anything else it must have no constructor, or be in
    /// `Prop` and have one whose fields are all proofs.
    pub fn may_eliminate(&mut self, data: &Datatype, target: Sort) -> bool {
        match (data.sort, &data.constructors[..]) {
            (Sort::Type(_), _) | (_, []) => true,
            (Sort::Strict, _) => target == Sort::Strict,
            (Sort::Prop, _) if target.is_proposition() => true,
            (Sort::Prop, [only]) => {
                let (depth, ty) = (self.depth(), self.type_applied(only, &[]));
                ty.map(|ty| self.bind_domains(&ty, usize::MAX));
                let fields = (self.depth() - depth).saturating_sub(data.parameters as u32);
                let are_proofs =
                    (0..fields).all(|field| self.sort_of_value(&Term::variable(field)) == Some(Sort::Prop));
                self.leave_to(depth);
                are_proofs
            }
            (Sort::Prop, _) => false,
        }
    }

    pub(super) fn check_elimination(&mut self, data: &Datatype, target: Sort, at: &Term) -> Judged<()> {
        let is_allowed = self.may_eliminate(data, target);
        if self.probe.premise(Premise::ProofsStayProofs, is_allowed) {
            return Ok(());
        }
        reject(
            Class::Universe,
            "elimination",
            at,
            format!("a proof of `{}` is taken apart to build a value", data.name),
        )
    }

    pub(super) fn check_arity(&mut self, data: &Data) -> Judged<()> {
        self.probe.fire(Rule::Data);
        self.sort_of_type(&data.ty)?;
        let is_arity = matches!(self.bind_domains(&data.ty, usize::MAX).shape(), Expr::Sort(_));
        self.leave_to(0);
        if is_arity {
            Ok(())
        } else {
            reject(Class::Type, "datatype", &data.ty, "the type of a datatype must end in a sort")
        }
    }

    pub fn assume_datatype(&mut self, data: &Data, block: &Block) {
        let depth = self.depth();
        let sort =
            if let Expr::Sort(sort) = self.bind_domains(&data.ty, usize::MAX).shape() { *sort } else { Sort::SET };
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
                        let fits = is_exempt || self.sort_of(domain).is_some_and(|field| field.level() <= sort.level());
                        if !self.probe.premise(Premise::FieldsFitUniverse, fits) {
                            return reject(
                                Class::Universe,
                                "field",
                                domain,
                                "this field is too large for its datatype",
                            );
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
            if !self
                .instance(ty)
                .is_some_and(|it| it.data.name == data.name && it.parameters.into_iter().eq(parameters))
            {
                let message = format!("`{constructor}` must build a `{}` with the declared parameters", data.name);
                return reject(Class::Type, "constructor", ty, message);
            }
            self.leave_to(0);
        }
        Ok(())
    }
}
