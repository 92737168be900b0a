//! Leaves out what elaboration is meant to fill in.

use gainsay_calculi::caledon::{Declaration, Expr, Mode, Program, Role, Term, TermExt};
use gainsay_engine::Choices;
use gainsay_kit::generate::swarm;

/// Out of 8: how often each kind of thing is left out.
struct Omitter<'a> {
    choices: &'a mut Choices,
    arguments: u32,
    abstractions: u32,
    annotations: u32,
    subterms: u32,
    quantifiers: u32,
}

pub(super) fn omitted(choices: &mut Choices, program: &Program) -> Program {
    let mut omitter = Omitter {
        arguments: swarm(choices, &[8, 6, 3]),
        abstractions: swarm(choices, &[0, 4, 8]),
        annotations: swarm(choices, &[0, 2, 5]),
        subterms: swarm(choices, &[0, 0, 1]),
        quantifiers: swarm(choices, &[0, 4, 8]),
        choices,
    };
    let declarations = program.declarations.iter().map(|it| omitter.declaration(it)).collect();
    Program { declarations, problem: Vec::new() }
}

impl Omitter<'_> {
    fn declaration(&mut self, declaration: &Declaration) -> Declaration {
        let mut omitted = declaration.clone();
        if let Role::Definition(value) = &mut omitted.role {
            *value = self.term(value);
        } else if self.choices.chance(1, 2) {
            omitted.ty = self.term(&omitted.ty);
        }
        let mut free = Vec::new();
        while let Expr::Pi(Mode::Implicit(label), _, _, rest) = &*omitted.ty.clone()
            && label.starts_with(char::is_uppercase)
            && !free.contains(label)
            && rest.mentions(0)
            && self.choices.chance(self.quantifiers, 8)
        {
            omitted.ty = rest.substitute_one(&Expr::Constant(label.clone()).into());
            free.push(label.clone());
        }
        omitted
    }

    fn term(&mut self, term: &Term) -> Term {
        term.descend(|| match &**term {
            Expr::Apply(..) => self.application(term),
            Expr::Lambda(mode, name, domain, body) => {
                let body = self.term(body);
                // Were this binder left out, the next one of the same name would take its place.
                let is_clear = *mode != Mode::Explicit && !matches!(&*body, Expr::Lambda(next, ..) if next == mode);
                match body.strengthen(1).filter(|_| is_clear && self.choices.chance(self.abstractions, 8)) {
                    Some(body) => body,
                    None => Expr::Lambda(mode.clone(), name.clone(), self.annotation(domain), body).into(),
                }
            }
            Expr::Pi(mode, name, domain, codomain) if codomain.mentions(0) => {
                Expr::Pi(mode.clone(), name.clone(), self.annotation(domain), self.term(codomain)).into()
            }
            _ => term.map(|_, child| self.term(child)),
        })
    }

    /// An argument stays if a later one that stays has the same name, which would otherwise take its place. So does the
    /// last argument of an abstraction, which would otherwise be checked against the type of its result.
    fn application(&mut self, term: &Term) -> Term {
        let ((head, arguments), mut kept) = (term.spine(), Vec::<(&Mode, Term)>::new());
        for (mode, argument) in arguments.into_iter().rev() {
            let mut named = kept.iter().rev().take_while(|(later, _)| **later != Mode::Explicit);
            let is_needed = named.any(|(later, _)| *later == mode) || (kept.is_empty() && head.height() > 1);
            if *mode == Mode::Explicit || is_needed || !self.choices.chance(self.arguments, 8) {
                let is_hole = self.choices.chance(self.subterms, 8);
                kept.push((mode, if is_hole { Expr::Hole.into() } else { self.term(argument) }));
            }
        }
        // Nothing is expected of a head, so nothing would show that it had an implicit abstraction.
        let abstractions = if head.height() > 1 { std::mem::take(&mut self.abstractions) } else { self.abstractions };
        let head = self.term(head);
        self.abstractions = abstractions;
        kept.into_iter().rfold(head, |function, (mode, argument)| function.applied(mode.clone(), argument))
    }

    fn annotation(&mut self, ty: &Term) -> Term {
        if self.choices.chance(self.annotations, 8) { Expr::Hole.into() } else { self.term(ty) }
    }
}
