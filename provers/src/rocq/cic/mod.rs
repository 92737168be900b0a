//! Prints a program of `cic` as a file for Rocq. The file needs no library.

mod fixpoints;
mod printer;

use gainsay_calculi::cic::matching::syntax::Term;
use gainsay_engine::Diagnostic;
use gainsay_generators::cic::harm::Wrong;
use gainsay_generators::cic::matching::Dialect;
use gainsay_kit::{Precedence, Printing};
use pretty::Arena;

use self::printer::Printer;
use super::protocol::{ARROW, REDUCTIONS};
use super::words::EQUALITY;
use crate::export::Exported;
use crate::exporting::cic::{Cic, Subject, WITNESS, Witness};

pub(super) static EXPORT: Cic = Cic { dialects: &[Dialect::Fixpoints], print, refute };

const FALSE: &str = "forall P : Prop, P";

fn print(subject: &Subject) -> Result<Exported, Diagnostic> {
    let arena = Arena::new();
    let mut printer = Printer::new(&arena, subject);
    let mut exported = Exported::default();
    for declaration in &subject.program.declarations {
        exported.program += &printer.declaration(declaration)?;
    }
    if let Some(witness) = &subject.witness {
        exported.program += &printer.definition(WITNESS, &witness.ty, &witness.term);
    }
    for (name, value) in &subject.normal_forms {
        let (name, value) = (printer.names.global(name), printer.term(value, Precedence::Atom));
        let claim =
            printer.layout.fill(printer.text(format_args!("Definition {name}_normal_form : same {name}")), [value]);
        exported.claim(EQUALITY, &printer.sentence(claim.append(format!(" := reflexivity {name}"))));
    }
    if let Some(function) = &subject.function {
        if exported.equations.is_empty() {
            exported.equations += EQUALITY;
        }
        exported.equations += &own_normal_forms(&printer.names.global(function));
    }
    let universes = (1..=printer.highest).map(|level| match level {
        1 => "Universe u_1.\n".to_owned(),
        _ => format!("Universe u_{level}. Constraint u_{} < u_{level}.\n", level - 1),
    });
    // Induction principles take time, so only a good program gets them.
    let schemes = if exported.equations.is_empty() { "Unset Elimination Schemes.\n" } else { "" };
    exported.program.insert_str(0, &format!("{schemes}{ARROW}{}", universes.collect::<String>()));
    Ok(exported)
}

/// The claims that `function` is what each of Rocq's evaluators makes of it. A reduct need not pass the guard again.
fn own_normal_forms(function: &str) -> String {
    let claim = |evaluator| {
        let reduct =
            format!("let body := eval red in {function} in let value := eval {evaluator} in body in exact value");
        format!("Definition {function}_by_{evaluator} : same {function} ltac:({reduct}) := reflexivity _.\n")
    };
    let claims = REDUCTIONS.map(claim).concat();
    format!("(* The normal forms that Rocq finds. *)\nUnset Guard Checking.\n{claims}")
}

fn refute(subject: &Subject, witness: &Witness) -> Option<String> {
    let arena = Arena::new();
    let mut printer = Printer::new(&arena, subject);
    match &witness.wrong {
        Wrong::Empty(ty) => Some(by_no_case(&mut printer, ty)),
        Wrong::Circular { value, unfolded } => by_descent(&mut printer, &witness.ty, value, unfolded),
        Wrong::Diverges(_) | Wrong::Stuck(_) | Wrong::DependsOnProof(_) => None,
    }
}

/// Rocq finds for itself that no branch is needed. The match is on a variable, since the witness may loop.
fn by_no_case(printer: &mut Printer<'_>, ty: &Term) -> String {
    let ty = printer.term(ty, Precedence::Loose);
    let head = printer.text("Definition is_empty (x : ").append(ty);
    let refutation = printer.sentence(head.append(format!(") : {FALSE} := match x with end")));
    format!("{refutation}Definition proof_of_false : {FALSE} := is_empty {WITNESS}.\n")
}

/// A fixpoint follows the field that is the witness again, and each step proves that there is another. If the circle
/// is only a part of the witness, Rocq refuses this proof, and it is left out.
fn by_descent(printer: &mut Printer<'_>, ty: &Term, value: &Term, unfolded: &Term) -> Option<String> {
    let (constructor, fields) = printer.subject.signature.constructed(unfolded)?;
    let data = printer.subject.signature.owner(constructor)?;
    let place = data.parameters + fields.iter().position(|field| *field == value)?;
    let arguments = (0..data.parameters + fields.len()).map(|it| if it == place { " the_part" } else { " _" });
    let pattern = format!("{}{}", printer.names.global(constructor), arguments.collect::<String>());
    let has_others = data.constructors.len() > 1;
    let otherwise = |body: &str| if has_others { format!(" | _ => {body}") } else { String::new() };
    let (no_part, no_case) = (otherwise(FALSE), otherwise("fun a_proof => a_proof"));
    let ty = printer.term(ty, Precedence::Atom);
    let ty = printer.layout.render(ty);
    Some(format!(
        "Inductive is_circle : {ty} -> Prop := the_circle : is_circle {WITNESS}.
Definition has_circle (a_value : {ty}) : Prop := match a_value with {pattern} => is_circle the_part{no_part} end.
Definition goes_on a_value (a_proof : is_circle a_value) : has_circle a_value := match a_proof with the_circle => the_circle end.
Fixpoint go_round (a_value : {ty}) : has_circle a_value -> {FALSE} :=
  match a_value with {pattern} => fun a_proof => go_round the_part (goes_on the_part a_proof){no_case} end.
Definition proof_of_false : {FALSE} := go_round {WITNESS} the_circle.
"
    ))
}
