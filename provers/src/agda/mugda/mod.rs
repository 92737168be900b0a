//! Mugda, against Agda.

mod differences;
mod judge;
mod loops;
mod patterns;
mod positivity;
mod printer;
mod readings;
mod subpatterns;

use gainsay_calculi::mugda::check::{Checker, Waived};
use gainsay_calculi::mugda::parse;
use gainsay_calculi::mugda::reference::Reducer;
use gainsay_calculi::mugda::syntax::{Expr, Program};
use gainsay_engine::{Diagnostic, Probe};
use pretty::Arena;

use self::judge::Judge;
use self::printer::Printer;
use super::words::EQUALITY;
use crate::export::{Dissent, Export, Exported, Harm};
use crate::exporting::mugda::{CHECKER_FUEL, first_rejected, normal_form};

pub(super) struct Mugda;

impl Export for Mugda {
    fn export(&self, text: &str, probe: &Probe) -> Result<Exported, Diagnostic> {
        let program = parse(text)?.program;
        let mut checker = Checker::new(probe, CHECKER_FUEL);
        let rejected = first_rejected(&mut checker, &program);
        let arena = Arena::new();
        let mut printer = Printer::new(&arena, &program);
        let absurd = |function: &_| checker.absurd_argument(function);
        let declarations = program.declarations.iter().map(|declaration| printer.declaration(declaration, &absurd));
        let declarations = declarations.collect::<Result<Vec<_>, _>>()?;
        let (reducer, mut exported) = (Reducer::new(&program, probe), Exported::default());
        // Agda has no equality type of sizes.
        for definition in program.lets().filter(|it| rejected.is_none() && *it.head.ty.shape() != Expr::Size) {
            if let Some(value) = normal_form(&definition.body, &reducer) {
                exported.claim(EQUALITY, &printer.equation(&definition.head.name, &value));
            }
        }
        let option = if printer.uses_sizes { " --sized-types" } else { "" };
        let import = if printer.uses_sizes { "open import Agda.Builtin.Size using (Size; ↑_; ∞)\n\n" } else { "" };
        let heading = format!("{{-# OPTIONS --warning=noUnreachableClauses{option} #-}}\nmodule _ where\n\n{import}");
        // A program that goes wrong must be rejected, at whichever declaration.
        let last = rejected.filter(|_| loops::in_lets(&program).is_none());
        let (judged, rest) = declarations.split_at(last.map_or(declarations.len(), |place| place + 1));
        exported.program = heading + &judged.join("\n");
        exported.rest = rest.iter().flat_map(|declaration| ["\n", declaration]).collect();
        Ok(exported)
    }

    fn harm(&self, text: &str, probe: &Probe) -> Option<Harm> {
        let program = parse(text).ok()?.program;
        let judged = up_to_rejected(&program, probe);
        let call = loops::in_lets(&program).or_else(|| loops::in_blocks(&judged))?;
        let mut explanation =
            format!("It goes wrong: the evaluation of `{call}` comes to a call that needs its own value.");
        if let Some(bug) = self.excuse(text, probe, Dissent::Accepts).filter(|cause| cause.starts_with("agda-bug")) {
            explanation += &format!("\nThe cause is known, as `{bug}`.");
        }
        Some(Harm { kind: "a term diverges", explanation })
    }

    fn excuse(&self, text: &str, probe: &Probe, dissent: Dissent<'_>) -> Option<&'static str> {
        let program = parse(text).ok()?.program;
        let (judged, judge) = (up_to_rejected(&program, probe), Judge { probe, waived: &Waived::default() });
        match dissent {
            Dissent::Accepts => differences::agda_accepts(text, &judged, judge),
            Dissent::Rejects(errors) => differences::agda_rejects(&judged, judge, errors),
            Dissent::Hangs => differences::agda_hangs(&judged, judge)
                .or_else(|| judge.objection(&judged).and(loops::in_lets(&program)).map(|_| "runs-the-loop")),
        }
    }
}

/// `program`, up to the end of any declaration that we reject.
fn up_to_rejected(program: &Program, probe: &Probe) -> Program {
    let mut program = program.clone();
    if let Some(place) = first_rejected(&mut Checker::new(probe, CHECKER_FUEL), &program) {
        program.declarations.truncate(place + 1);
    }
    program
}
