//! Programs of λC, λCμ and λCμc.

mod declarations;
mod eliminations;
mod features;
mod scope;
mod terms;

use gainsay_calculi::coc_mu::{Expr, Language, Program, Role, Term};
use gainsay_calculi::pts;
use gainsay_engine::Choices;
use gainsay_kit::generate::{Generate, NearMisses};
use gainsay_kit::lambda::{Definition, Entry, Script};
use gainsay_kit::{Fuel, Name, Variable};

use self::features::{Features, NearMiss};
use self::scope::Generator;

/// What to generate.
#[derive(Clone, Copy)]
pub struct Request {
    pub language: Language,
    /// Whether the program must have no assumptions.
    pub closed: bool,
    /// The share of programs, in percent, that may ignore a side condition.
    pub near_misses: u32,
}

pub fn program(choices: &mut Choices, request: Request) -> Program {
    let closed = request.closed || !choices.chance(1, 3);
    if request.language == Language::Plain {
        return plain(choices, closed, request.near_misses);
    }
    let size = choices.size();
    let (drawn, has_data) = (Features::draw(choices), request.language == Language::MuCase);
    let features = if has_data { drawn } else { Features { cases: 0, lets: 0, ..drawn } };
    let near_misses = NearMisses::draw(choices, request.near_misses, &NearMiss::WEIGHTS);
    let fuel = Fuel::new(50_000 + 2000 * u64::from(size));
    let mut generator = Generator { choices, context: Vec::new(), features, near_misses, patience: 20, fuel };
    generator.repeat("assumption", if closed { 0 } else { 6 }, |this, _| this.assumption().is_some());
    while has_data && generator.context.len() < 12 && generator.span("datatype", Generator::datatype) {}
    let term = generator.main(size as i32).unwrap_or_else(|| Expr::Star.into());
    let main = Entry::Definition(Definition { name: Name::Hint("main"), ty: None, term, evaluate: true });
    let variables = generator.context.into_iter().map(Entry::Variable);
    Program { language: request.language, script: Script(variables.chain([main]).collect()) }
}

/// A [`program`] after an edit that knows no rule.
pub fn edited_program(choices: &mut Choices, language: Language) -> Program {
    let mut program = program(choices, Request { language, closed: false, near_misses: 0 });
    let original = Script(program.script.0.clone());
    program.script.edit(choices);
    if program.has_its_form() { program } else { Program { language, script: original } }
}

/// Section 1 defines λC as a pure type system, so its programs are that system's.
fn plain(choices: &mut Choices, closed: bool, near_misses: u32) -> Program {
    fn convert(term: &pts::Term) -> Term {
        Term::new(term.descend(|| match &**term {
            pts::Expr::Variable(index) => Expr::Variable(*index),
            pts::Expr::Sort(pts::Sort(0)) => Expr::Star,
            pts::Expr::Sort(_) => Expr::Square,
            pts::Expr::Apply(function, argument) => Expr::Apply(convert(function), convert(argument)),
            pts::Expr::Lambda(name, domain, body) => Expr::Lambda(name.clone(), convert(domain), convert(body)),
            pts::Expr::Pi(name, domain, codomain) => Expr::Pi(name.clone(), convert(domain), convert(codomain)),
        }))
    }
    let program = crate::pts::program_of(choices, &pts::System::built_in()[..1], near_misses, !closed);
    let entries = program.script.0.into_iter().map(|entry| match entry {
        Entry::Variable(Variable { name, ty, .. }) => {
            Entry::Variable(Variable { name, role: Role::Assumption, ty: convert(&ty) })
        }
        Entry::Definition(Definition { name, ty, term, evaluate }) => {
            Entry::Definition(Definition { name, ty: ty.as_ref().map(convert), term: convert(&term), evaluate })
        }
    });
    Program { language: Language::Plain, script: Script(entries.collect()) }
}
