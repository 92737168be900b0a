//! The simply typed λ-calculus with Booleans and de Bruijn indices. Each switch's source is Etna's name for the mutant.

use std::rc::Rc;

use gainsay_engine::{Case, Choices, Diagnostic, Probe, Switch, SwitchName};

use super::Workload;
use crate::sexp::Sexp;

gainsay_engine::switches! {
    enum Premise {
        ShiftMoves = premise("shift-moves", "shift_var_none", "A shift moves free variables."),
        ShiftSparesBound = premise("shift-spares-bound", "shift_var_all", "A shift leaves bound variables."),
        ShiftMovesCutoff = premise("shift-moves-cutoff", "shift_var_leq", "A shift moves the variable at its cutoff."),
        ShiftCountsBinders = premise("shift-counts-binders", "shift_abs_no_incr", "A shift's cutoff grows under λ."),
        OthersStay = premise("others-stay", "subst_var_all", "Substitution leaves other variables."),
        VariableIsReplaced = premise("variable-is-replaced", "subst_var_none", "Substitution replaces its variable."),
        ValueIsShifted = premise("value-is-shifted", "subst_abs_no_shift", "The replacement is shifted under λ."),
        IndexGrows = premise("index-grows", "subst_abs_no_incr", "The index that is replaced grows under λ."),
        BetaShifts = premise("beta-shifts", "substTop_no_shift", "β shifts its argument up, and its result down."),
        BetaShiftsBack = premise("beta-shifts-back", "substTop_no_shift_back", "β shifts its result down."),
    }
}

#[derive(Clone, PartialEq, Hash)]
pub(super) enum Type {
    Bool,
    Arrow(Rc<(Type, Type)>),
}

/// A mutant can make an index negative.
#[derive(Clone, Hash)]
pub(super) enum Term {
    Variable(i32),
    Bool(bool),
    Lambda(Type, Rc<Term>),
    Apply(Rc<(Term, Term)>),
}

impl Term {
    fn apply(self, argument: Self) -> Self {
        Self::Apply(Rc::new((self, argument)))
    }

    fn infer(&self, context: &mut Vec<Type>) -> Option<Type> {
        match self {
            Self::Variable(index) => context.iter().rev().nth(usize::try_from(*index).ok()?).cloned(),
            Self::Bool(_) => Some(Type::Bool),
            Self::Lambda(domain, body) => {
                context.push(domain.clone());
                let range = body.infer(context)?;
                Some(Type::Arrow(Rc::new((context.pop()?, range))))
            }
            Self::Apply(parts) => match parts.0.infer(context)? {
                Type::Arrow(arrow) if arrow.0 == parts.1.infer(context)? => Some(arrow.1.clone()),
                _ => None,
            },
        }
    }

    /// This term with `replace(index, binders)` for each variable, where `binders` are the λs around it.
    fn map(&self, binders: i32, replace: &impl Fn(i32, i32) -> Self) -> Self {
        match self {
            Self::Variable(index) => replace(*index, binders),
            Self::Bool(_) => self.clone(),
            Self::Lambda(domain, body) => Self::Lambda(domain.clone(), Rc::new(body.map(binders + 1, replace))),
            Self::Apply(parts) => parts.0.map(binders, replace).apply(parts.1.map(binders, replace)),
        }
    }

    fn shift(&self, by: i32, probe: &Probe) -> Self {
        self.map(0, &|index, binders| {
            let cutoff = if probe.on(Premise::ShiftCountsBinders) { binders } else { 0 };
            let is_bound = index < cutoff || (index == cutoff && !probe.on(Premise::ShiftMovesCutoff));
            let stays = (is_bound && probe.on(Premise::ShiftSparesBound)) || !probe.on(Premise::ShiftMoves);
            Self::Variable(if stays { index } else { index + by })
        })
    }

    /// This term with `value` for the variable 0.
    fn substitute(&self, value: &Self, probe: &Probe) -> Self {
        self.map(0, &|index, binders| {
            let is_target = index == if probe.on(Premise::IndexGrows) { binders } else { 0 };
            if !probe.on(Premise::VariableIsReplaced) || (!is_target && probe.on(Premise::OthersStay)) {
                return Self::Variable(index);
            }
            let shifts = if probe.on(Premise::ValueIsShifted) { binders } else { 0 };
            (0..shifts).fold(value.clone(), |value, _| value.shift(1, probe))
        })
    }

    fn instantiate(&self, value: &Self, probe: &Probe) -> Self {
        if !probe.on(Premise::BetaShifts) {
            return self.substitute(value, probe);
        }
        let result = self.substitute(&value.shift(1, probe), probe);
        if probe.on(Premise::BetaShiftsBack) { result.shift(-1, probe) } else { result }
    }

    fn read(sexp: &Sexp) -> Option<Self> {
        fn read_type(sexp: &Sexp) -> Option<Type> {
            let [domain, _, range] = sexp.items() else { return (sexp.word() == "bool").then_some(Type::Bool) };
            Some(Type::Arrow(Rc::new((read_type(domain)?, read_type(range)?))))
        }
        match sexp.items() {
            [function, argument] => Some(Self::read(function)?.apply(Self::read(argument)?)),
            [lambda, domain, body] if lambda.word() == "λ" => {
                Some(Self::Lambda(read_type(domain)?, Self::read(body)?.into()))
            }
            _ => sexp.word().parse().map(Self::Variable).or(sexp.word().parse().map(Self::Bool)).ok(),
        }
    }
}

impl Case for Term {
    const EXTENSION: &'static str = "stlc";

    fn print(&self) -> String {
        fn write_type(ty: &Type) -> String {
            let Type::Arrow(arrow) = ty else { return "bool".to_owned() };
            format!("({} → {})", write_type(&arrow.0), write_type(&arrow.1))
        }
        match self {
            Self::Variable(index) => index.to_string(),
            Self::Bool(value) => value.to_string(),
            Self::Lambda(domain, body) => format!("(λ {} {})", write_type(domain), body.print()),
            Self::Apply(parts) => format!("({} {})", parts.0.print(), parts.1.print()),
        }
    }

    fn parse(text: &str) -> Result<Self, Diagnostic> {
        Sexp::parse(text, Self::read)
    }

    /// Without types, as Etna counts.
    fn nodes(&self) -> usize {
        match self {
            Self::Variable(_) | Self::Bool(_) => 1,
            Self::Lambda(_, body) => 1 + body.nodes(),
            Self::Apply(parts) => 1 + parts.0.nodes() + parts.1.nodes(),
        }
    }
}

impl Workload for Term {
    type Type = Type;

    const NAME: &'static str = "etna-stlc";
    const SWITCHES: &'static [Switch] = Premise::ALL;

    fn generate(choices: &mut Choices) -> Self {
        let size = 4 + choices.below(choices.size() as usize / 2);
        term(choices, &mut Vec::new(), size).0
    }

    fn type_of(&self, _: &Probe) -> Option<Type> {
        self.infer(&mut Vec::new())
    }

    fn has_type(&self, ty: &Type, probe: &Probe) -> bool {
        self.type_of(probe).as_ref() == Some(ty)
    }

    fn step(&self, probe: &Probe) -> Option<Self> {
        let or_same = |term: &Self| term.step(probe).unwrap_or_else(|| term.clone());
        match self {
            Self::Variable(_) | Self::Bool(_) => None,
            Self::Lambda(domain, body) => Some(Self::Lambda(domain.clone(), Rc::new(body.step(probe)?))),
            Self::Apply(parts) => match &**parts {
                (Self::Lambda(_, body), argument) => Some(or_same(body).instantiate(&or_same(argument), probe)),
                (function, argument) => match function.step(probe) {
                    Some(function) => Some(function.apply(or_same(argument))),
                    None => Some(function.clone().apply(argument.step(probe)?)),
                },
            },
        }
    }
}

fn ty(choices: &mut Choices, depth: u32) -> Type {
    let is_arrow = choices.chance(depth.min(1), 2);
    if is_arrow { Type::Arrow(Rc::new((ty(choices, depth - 1), ty(choices, depth - 1)))) } else { Type::Bool }
}

/// A term and its type. The type follows from the term, so no choice is ever undone.
fn term(choices: &mut Choices, context: &mut Vec<Type>, size: usize) -> (Term, Type) {
    let under = |choices: &mut Choices, context: &mut Vec<Type>, domain: &Type, size| {
        context.push(domain.clone());
        let (body, range) = term(choices, context, size);
        context.pop();
        (Term::Lambda(domain.clone(), Rc::new(body)), range)
    };
    let (leaf, inner) = (if size < 3 { 1 } else { 0 }, size.min(3) as u32);
    choices.span("term", |choices| {
        match choices.weighted(&[leaf, leaf * 6 * context.len().min(1) as u32, inner, inner, inner / 2]) {
            Some(1) => {
                let index = choices.below(context.len());
                (Term::Variable(index as i32), context[context.len() - 1 - index].clone())
            }
            Some(2) => {
                let domain = choices.span("type", |choices| ty(choices, 2));
                let (lambda, range) = under(choices, context, &domain, size - 1);
                (lambda, Type::Arrow(Rc::new((domain, range))))
            }
            Some(3) => {
                let (argument, domain) = term(choices, context, size / 3);
                let (lambda, range) = under(choices, context, &domain, size / 2);
                (lambda.apply(argument), range)
            }
            Some(4) => match term(choices, context, size / 2) {
                (function, Type::Arrow(arrow)) => {
                    (function.apply(inhabitant(choices, context, &arrow.0)), arrow.1.clone())
                }
                other => other,
            },
            _ => (Term::Bool(choices.chance(1, 2)), Type::Bool),
        }
    })
}

fn inhabitant(choices: &mut Choices, context: &mut Vec<Type>, goal: &Type) -> Term {
    let variables: Vec<_> =
        (0..).zip(context.iter().rev()).filter(|(_, ty)| *ty == goal).map(|(index, _)| index).collect();
    match (choices.pick(&variables), goal) {
        (Some(&index), _) => Term::Variable(index),
        (None, Type::Bool) => Term::Bool(choices.chance(1, 2)),
        (None, Type::Arrow(arrow)) => {
            context.push(arrow.0.clone());
            let body = inhabitant(choices, context, &arrow.1);
            context.pop();
            Term::Lambda(arrow.0.clone(), Rc::new(body))
        }
    }
}
