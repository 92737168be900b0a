//! A program as a Lean file that stands alone. It gives raw declarations to the kernel, since the elaborator would
//! refuse or repair some of them.

use gainsay_calculi::cic::recursors::level::Level;
use gainsay_calculi::cic::recursors::syntax::{Block, Declaration, Definition, Expr, Kind, Program, Term};

use super::subject::{Item, Subject};
use crate::export::Exported;

const CHECK: &str = "import Lean
open Lean

/-- Gives the declarations to the kernel, in an empty environment. -/
def check (declarations : List Declaration) : IO Unit := do
  let mut kernel := (← mkEmptyEnvironment).toKernelEnv
  for declaration in declarations do
    match kernel.addDeclCore 0 512 declaration none with
    | .ok next => kernel := next
    | .error error => throw (.userError (← (error.toMessageData {}).toString))

set_option maxRecDepth 10000
";

pub(super) fn print(subject: &Subject<'_>) -> Exported {
    let program = format!("{CHECK}\n{}\n#eval check program\n", list("program", &subject.items));
    let (name, sequel, normal_forms) = match subject.witness() {
        Some(witness) => ("harm", vec![witness], 0),
        None => {
            let equations = subject.equations();
            let count = equations.len() as u64;
            ("equations", equations, count)
        }
    };
    let equations = match sequel[..] {
        [] => String::new(),
        _ => format!("\n{}\n#eval check (program ++ {name})\n", list(name, &sequel)),
    };
    Exported { program, equations, normal_forms, ..Exported::default() }
}

/// The declarations, each under a comment that has it in our own syntax.
fn list(name: &str, items: &[Item]) -> String {
    let entry = |item: &Item| {
        let readable = Program { declarations: vec![item.declaration.clone()] }.print();
        let comment: String = readable.lines().skip(1).map(|line| format!("  -- {line}\n")).collect();
        let raw = match &item.declaration {
            Declaration::Definition(it) => definition(it, item.height()),
            Declaration::Block(it) => block(it),
        };
        format!("\n{comment}  {raw}")
    };
    format!("def {name} : List Declaration := [{}]\n", items.iter().map(entry).collect::<Vec<_>>().join(","))
}

fn definition(Definition { kind, name, levels, ty, body }: &Definition, height: u32) -> String {
    let hinted = |hints: &str| ("defnDecl", format!(", hints := {hints}, safety := .safe"));
    let (form, rest) = match kind {
        Kind::Regular | Kind::Evaluated => hinted(&format!(".regular {height}")),
        Kind::Abbreviation => hinted(".abbrev"),
        Kind::Irreducible => hinted(".opaque"),
        Kind::Theorem => ("thmDecl", String::new()),
        Kind::Opaque => ("opaqueDecl", ", isUnsafe := false".to_owned()),
    };
    let (name, levels) = (quoted(&name.0), bracketed(levels.iter().map(|it| quoted(it))));
    format!(
        ".{form} {{\n    name := {name}, levelParams := {levels}{rest},\n    type := {},\n    value := {} }}",
        term(ty),
        term(body)
    )
}

fn block(block: &Block) -> String {
    let data = block.data.iter().map(|data| {
        let constructors =
            data.constructors.iter().map(|(name, ty)| format!("\n      ⟨{}, {}⟩", quoted(&name.0), term(ty)));
        format!("\n    ⟨{}, {}, {}⟩", quoted(&data.name.0), term(&data.ty), bracketed(constructors))
    });
    let levels = bracketed(block.levels.iter().map(|it| quoted(it)));
    format!(".inductDecl {levels} {} {} false", block.parameters, bracketed(data))
}

fn bracketed(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", ").replace(", \n", ",\n"))
}

/// Between `«` and `»`, any characters are a part of a name.
fn quoted(name: &str) -> String {
    let is_plain = |part: &str| part.starts_with(|it: char| it.is_ascii_alphabetic()) && part.is_ascii();
    let part = |part: &str| if is_plain(part) { part.to_owned() } else { format!("«{part}»") };
    format!("`{}", name.split('.').map(part).collect::<Vec<_>>().join("."))
}

fn level(it: &Level) -> String {
    match it {
        Level::Zero => ".zero".to_owned(),
        Level::Next(below) => format!("(.succ {})", level(below)),
        Level::Max(left, right) => format!("(.max {} {})", level(left), level(right)),
        Level::IMax(left, right) => format!("(.imax {} {})", level(left), level(right)),
        Level::Parameter(name) => format!("(.param {})", quoted(name)),
    }
}

fn term(it: &Term) -> String {
    it.descend(|| match it.shape() {
        Expr::Variable(index) => format!("(.bvar {})", index.0),
        Expr::Local(local) => format!("(.const {} [])", quoted(local.name().as_str())),
        Expr::Sort(own) => format!("(.sort {})", level(own)),
        Expr::Constant(name, levels) => format!("(.const {} {})", quoted(&name.0), bracketed(levels.iter().map(level))),
        Expr::Apply(function, argument) => format!("(.app {} {})", term(function), term(argument)),
        Expr::Pi(_, domain, body) => format!("(.forallE `x {} {} .default)", term(domain), term(body)),
        Expr::Lambda(_, domain, body) => format!("(.lam `x {} {} .default)", term(domain), term(body)),
        Expr::Let(_, ty, value, body) => format!("(.letE `x {} {} {} false)", term(ty), term(value), term(body)),
        Expr::Project(data, field, value) => format!("(.proj {} {field} {})", quoted(&data.0), term(value)),
    })
}
