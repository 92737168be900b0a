//! Figure 6. An erased variable that is used at run time is left as [`Expr::Escaped`].

use gainsay_kit::{Index, Level, Name};

use super::syntax::{Case, Expr, Flavour, Match, Mode, Term};

/// `|t|`. An erased μ keeps the places of its three variables, and uses only the last.
pub fn erase(term: &Term) -> Term {
    let lambda = |name: &Name, body| Term::new(Expr::Lambda(Mode::Kept, name.clone(), None, erase(body)));
    let without = |name: &Name, body| erase(body).substitute_one(&Expr::Escaped(name.clone()).into());
    term.descend(|| match &**term {
        Expr::Variable(_) | Expr::Hole | Expr::Escaped(_) => term.clone(),
        Expr::Lambda(Mode::Kept, name, _, body) => lambda(name, body),
        Expr::Lambda(Mode::Erased, name, _, body) => without(name, body),
        Expr::Apply(Flavour::Explicit, function, argument) => {
            Expr::Apply(Flavour::Explicit, erase(function), erase(argument)).into()
        }
        Expr::Let(name, Some(classifier), _, body) if classifier.is_kind() => without(name, body),
        Expr::Let(name, _, bound, body) => Expr::Apply(Flavour::Explicit, lambda(name, body), erase(bound)).into(),
        Expr::Beta(None) => Expr::identity(),
        Expr::Apply(Flavour::Erased | Flavour::Type, kept, _)
        | Expr::Rho(_, kept)
        | Expr::Phi(_, _, kept)
        | Expr::Chi(_, kept)
        | Expr::Twin(_, kept)
        | Expr::Delta(kept)
        | Expr::Beta(Some(kept))
        | Expr::Sym(kept)
        | Expr::Theta(kept) => erase(kept),
        Expr::Match(matching) => {
            let cases = matching.cases.iter().map(|case| erase_case(case, matching.own_binders())).collect();
            Match { recursion: matching.recursion.clone(), scrutinee: erase(&matching.scrutinee), motive: None, cases }
                .into_term()
        }
        Expr::Star | Expr::Product(..) | Expr::Equal(..) => erase_type(term),
    })
}

fn erase_case(Case { constructor, binders, body }: &Case, of_mu: u32) -> Case {
    let is_kept = |(flavour, _): &&(Flavour, Name)| *flavour == Flavour::Explicit;
    let (all, kept) = (binders.len() as u32, binders.iter().filter(is_kept).count() as u32);
    let body = erase(body).map_free(0, &mut |depth, index| match Index(index).level(all) {
        Some(Level(level)) => match &binders[level as usize..] {
            [(Flavour::Explicit, _), inner @ ..] => Term::variable(depth + inner.iter().filter(is_kept).count() as u32),
            erased => Expr::Escaped(erased[0].1.clone()).into(),
        },
        None if of_mu > 0 && index == all + 1 => Expr::identity(),
        None if of_mu > 0 && index == all + 2 => Expr::Escaped(Name::Hint("abstract type")).into(),
        None => Term::variable(depth + kept + index - all),
    });
    Case { constructor: erase(constructor), binders: binders.iter().filter(is_kept).cloned().collect(), body }
}

/// `|C|`: a type or a kind, with the terms in it erased.
pub fn erase_type(classifier: &Term) -> Term {
    classifier.descend(|| match &**classifier {
        Expr::Equal(..) => classifier.map(|_, side| erase(side)),
        Expr::Apply(Flavour::Explicit, family, index) => {
            Expr::Apply(Flavour::Explicit, erase_type(family), erase(index)).into()
        }
        Expr::Variable(_) | Expr::Star => classifier.clone(),
        _ => classifier.map(|_, part| erase_type(part)),
    })
}
