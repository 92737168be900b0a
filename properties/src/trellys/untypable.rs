//! Showing that an unannotated term has no type. That one derivation fails is not enough, since it may have another.

use gainsay_calculi::trellys::erased::{Erased, Unannotated};
use gainsay_calculi::trellys::syntax::Relevance::Irrelevant;
use gainsay_engine::{Ending, NotHeld, Trial};
use gainsay_kit::{Name, Shape};

use super::premises::Explanation;
use super::progress::run;

/// The outcome when a derivation fails, and nothing shows that the term has no other.
pub(super) const MAY_HAVE_ANOTHER: NotHeld = NotHeld::Unknown("a term may have another derivation");

/// Looks for what no term typed by A.6 has: a free erased variable (Lemma 30) or, if it `is_closed`, a stuck reduct
/// (Theorems 45 and 48). Says so in `explanation`, and gives the kind of harm.
pub(super) fn untypable(
    term: &Erased,
    is_closed: bool,
    explanation: &mut Explanation,
    trial: &Trial,
) -> Option<&'static str> {
    if let Some(name) = erased_variable(term) {
        explanation.say(format!("Nor is there another derivation, since the erased `{name}` is free."));
        explanation.erased("in", term);
        return Some("erased variable");
    }
    let run = run(term, trial).ok().filter(|run| is_closed && run.ending == Ending::Stuck)?;
    explanation.say("Nor is there another derivation, since the term gets stuck.");
    explanation.erased("no rule applies to", &run.focus);
    Some("stuck term")
}

/// A variable that occurs in `term` although its binder is erased.
pub(super) fn erased_variable(term: &Erased) -> Option<Name> {
    fn search(term: &Erased, erased: &mut Vec<Option<Name>>) -> Option<Name> {
        let binder = |(relevance, name): (_, &Name)| (relevance == Irrelevant).then(|| name.clone());
        let depth = erased.len();
        let mut position = 0;
        let mut found = None;
        match &**term {
            Unannotated::Escaped(name) => return Some(name.clone()),
            Unannotated::Var(index) => return erased[index.level(depth as u32)?.0 as usize].clone(),
            _ => {}
        }
        term.descend(|| {
            term.for_each_child(|binders, child| {
                match &**term {
                    Unannotated::Lam(relevance, name, _) => erased.push(binder((*relevance, name))),
                    Unannotated::Case(_, branches) if position > 0 => {
                        let branch = &branches[position - 1];
                        let fields = branch.fields.iter().map(|(relevance, name)| (*relevance, name));
                        erased.extend(fields.chain([(Irrelevant, &branch.equation)]).map(binder));
                    }
                    _ => erased.resize(depth + binders as usize, None),
                }
                found = found.take().or_else(|| search(child, erased));
                erased.truncate(depth);
                position += 1;
            });
        });
        found
    }
    search(term, &mut Vec::new())
}
