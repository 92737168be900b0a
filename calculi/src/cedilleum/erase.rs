//! Figure 6. An erased variable that is used at run time is left as [`Kind::Escaped`].

use super::syntax::{Case, Flavour, Kind, Match, Mode, Term};
use crate::shared::{Name, Shifting};

/// `|t|`. An erased μ keeps the places of its three variables, and uses only the last.
pub fn erase(term: &Term) -> Term {
    let lambda = |name: &Name, body| Term::new(Kind::Lambda(Mode::Kept, name.clone(), None, erase(body)));
    let without = |name: &Name, body| erase(body).instantiate(&[Kind::Escaped(name.clone()).into()], Shifting::Correct);
    term.descend(|| match &**term {
        Kind::Variable(_) | Kind::Hole | Kind::Escaped(_) => term.clone(),
        Kind::Lambda(Mode::Kept, name, _, body) => lambda(name, body),
        Kind::Lambda(Mode::Erased, name, _, body) => without(name, body),
        Kind::Apply(Flavour::Explicit, function, argument) => {
            Kind::Apply(Flavour::Explicit, erase(function), erase(argument)).into()
        }
        Kind::Let(name, Some(classifier), _, body) if classifier.is_kind() => without(name, body),
        Kind::Let(name, _, bound, body) => Kind::Apply(Flavour::Explicit, lambda(name, body), erase(bound)).into(),
        Kind::Beta(None) => Kind::identity(),
        Kind::Apply(Flavour::Erased | Flavour::Type, kept, _)
        | Kind::Rho(_, kept)
        | Kind::Phi(_, _, kept)
        | Kind::Chi(_, kept)
        | Kind::Twin(_, kept)
        | Kind::Delta(kept)
        | Kind::Beta(Some(kept))
        | Kind::Sym(kept)
        | Kind::Theta(kept) => erase(kept),
        Kind::Match(matching) => {
            let cases = matching.cases.iter().map(|case| erase_case(case, matching.own_binders())).collect();
            Kind::Match(Box::new(Match {
                recursion: matching.recursion.clone(),
                scrutinee: erase(&matching.scrutinee),
                motive: None,
                cases,
            }))
            .into()
        }
        Kind::Star | Kind::Product(..) | Kind::Equal(..) => erase_type(term),
    })
}

fn erase_case(Case { constructor, binders, body }: &Case, of_mu: u32) -> Case {
    let is_kept = |(flavour, _): &&(Flavour, Name)| *flavour == Flavour::Explicit;
    let (all, kept) = (binders.len() as u32, binders.iter().filter(is_kept).count() as u32);
    let body = erase(body).map_free(0, &mut |depth, index| match index.checked_sub(all) {
        None => match &binders[(all - 1 - index) as usize..] {
            [(Flavour::Explicit, _), inner @ ..] => Term::variable(depth + inner.iter().filter(is_kept).count() as u32),
            erased => Kind::Escaped(erased[0].1.clone()).into(),
        },
        Some(1) if of_mu > 0 => Kind::identity(),
        Some(2) if of_mu > 0 => Kind::Escaped(Name::Hint("abstract type")).into(),
        Some(outside) => Term::variable(depth + kept + outside),
    });
    Case { constructor: erase(constructor), binders: binders.iter().filter(is_kept).cloned().collect(), body }
}

/// `|C|`: a type or a kind, with the terms in it erased.
pub fn erase_type(classifier: &Term) -> Term {
    classifier.descend(|| match &**classifier {
        Kind::Equal(..) => classifier.map(|_, side| erase(side)),
        Kind::Apply(Flavour::Explicit, family, index) => {
            Kind::Apply(Flavour::Explicit, erase_type(family), erase(index)).into()
        }
        Kind::Variable(_) | Kind::Star => classifier.clone(),
        _ => classifier.map(|_, part| erase_type(part)),
    })
}
