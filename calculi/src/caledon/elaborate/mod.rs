//! Section 4.2: from CICC⁻ to CICC. Elaboration takes `type : type`; the kernel checks the result again, with universes.

mod circular;
mod generalise;
mod terms;

use gainsay_engine::{Class, Diagnostic, NoConsole, Probe, Span};
use gainsay_kit::{Fuel, Fueled, Judged, OutOfFuel, out_of_fuel};

use super::order::groups;
use super::printer::show;
use super::program::{Declaration, Item, Program, Role};
use super::search::{Answer, Leftovers, Search, Session};
use super::signature::Signature;
use super::syntax::{Context, Expr, Sort, Term, TermExt, mark};
use super::unify::{Unifier, Written};

/// The most goals that are tried for the implicit arguments of one term.
const MAX_STEPS: u64 = 100_000;

/// `program` with all that it leaves out filled in. A derivation has nothing left out, and is passed over.
pub fn elaborate(program: &Program, probe: &Probe, fuel: &Fuel) -> Judged<Program> {
    if program.has(mark::DERIVATION) {
        return Ok(program.clone());
    }
    let mut signature = Signature::empty(program);
    let mut result = program.clone();
    for group in groups(program, probe, fuel)? {
        let members = || group.members.iter().map(|&at| &program.declarations[at]);
        let mut elaborator = Elaborator::new(&signature, probe, fuel);
        let types = match group.is_circular {
            true => elaborator.circular_types(&members().collect::<Vec<_>>())?,
            false => members().map(|member| elaborator.declared_type(member)).collect::<Judged<_>>()?,
        };
        for (member, ty) in members().zip(&types) {
            let role = if member.value().is_some() { Role::Constant } else { member.role.clone() };
            signature.declare(&Declaration::new(member.name.clone(), ty.clone(), role));
        }
        for (&at, ty) in group.members.iter().zip(types) {
            let declaration = &mut result.declarations[at];
            if let Role::Definition(value) = &mut declaration.role {
                *value =
                    Elaborator::new(&signature, probe, fuel).closed(declaration.place.0, |it| it.check(value, &ty))?;
            }
            declaration.ty = ty;
        }
        group.members.iter().for_each(|&at| signature.declare(&result.declarations[at]));
    }
    result.problem = problem(&program.problem, &signature, probe, fuel)?;
    Ok(result)
}

/// Each term of a problem is elaborated alone, with all the quantifiers before it taken as universal.
fn problem(items: &[Item], signature: &Signature, probe: &Probe, fuel: &Fuel) -> Judged<Vec<Item>> {
    let mut context = Context::new();
    let mut elaborated = Vec::new();
    for item in items {
        let alone = |term: &Term, ty: Option<&Term>| {
            let mut elaborator = Elaborator::new(signature, probe, fuel);
            fuel.burn(context.len() as u64).map_err(|_| elaborator.out_of_fuel())?;
            elaborator.unifier.context = context.clone();
            elaborator.closed(term.span(), |it| match ty {
                Some(ty) => it.check(term, ty),
                None => it.infer(term).map(|(term, _)| term),
            })
        };
        let item = match item {
            Item::Forall(name, ty) => Item::Forall(name.clone(), alone(ty, Some(&Term::sort(Sort::TYPE)))?),
            Item::Exists(name, ty, value) => {
                let ty = alone(ty, Some(&Term::sort(Sort::TYPE)))?;
                // The value may have its type only once the earlier values are put in, so it is not checked here.
                Item::Exists(name.clone(), ty, value.clone())
            }
            Item::Equation(left, right) => Item::Equation(alone(left, None)?, alone(right, None)?),
        };
        if let Item::Forall(name, ty) | Item::Exists(name, ty, _) = &item {
            context.push((name.clone(), ty.clone()));
        }
        elaborated.push(item);
    }
    Ok(elaborated)
}

struct Elaborator<'a> {
    unifier: Unifier<'a>,
    /// The levels of the implicit abstractions that were left out. A free name may mean one of them.
    inserted: Vec<usize>,
}

impl<'a> Elaborator<'a> {
    fn new(signature: &'a Signature, probe: &'a Probe, fuel: &'a Fuel) -> Self {
        Self { unifier: Unifier::new(signature, probe, fuel), inserted: Vec::new() }
    }

    /// What `elaborate` gives, with no unknown left in it.
    fn closed(mut self, place: Span, elaborate: impl FnOnce(&mut Self) -> Judged<Term>) -> Judged<Term> {
        self.unifier.place = place;
        let term = elaborate(&mut self)?;
        self.settle(Leftovers::All)?;
        self.resolved(&term)
    }

    /// inst/f: searches for the arguments that unification has left open.
    fn settle(&mut self, leftovers: Leftovers) -> Judged<()> {
        let before = self.unifier.state.clone();
        let mut console = NoConsole;
        let mut session = Session { steps: MAX_STEPS, console: &mut console, trace: None };
        let answer = Search::new(&mut self.unifier, &mut session, leftovers, None).next_answer();
        if answer == Answer::Found(()) {
            return Ok(());
        }
        self.unifier.state = before;
        let mut error = self.unsettled().map_err(|_| self.out_of_fuel())?;
        if answer == Answer::OutOfFuel {
            (error.class, error.rule) = (Class::Limit, "fuel");
            error.message += " within the limit on search";
        }
        Err(error)
    }

    /// The error for the first equation that is postponed, or else the last unknown that is not a type.
    fn unsettled(&self) -> Fueled<Diagnostic> {
        let unifier = &self.unifier;
        let mut written = Written::default();
        let error =
            |rule, span: Span, message: &str| Diagnostic::new(Class::Type, rule, span.or(unifier.place), message);
        if let Some(equation) = unifier.state.postponed.iter().find(|it| !matches!(*it.right, Expr::Sort(_))) {
            let [left, right] = [&equation.left, &equation.right].map(|side| unifier.resolve(side, &mut written));
            let note = format!("{} ≐ {}", show(&equation.context, &left?), show(&equation.context, &right?));
            let message = "no solution is found for an equation that is not a pattern";
            return Ok(error("unification", equation.span, message).note(note));
        }
        for unknown in unifier.unsolved()?.into_iter().rev() {
            let telescope = unifier.telescope(unknown, None).map_err(|_| OutOfFuel)?;
            if !matches!(*telescope.target, Expr::Sort(_)) {
                let goal = show(&telescope.context, &unifier.resolve(&telescope.target, &mut written)?);
                let span = unifier.state.entry(unknown).span;
                return Ok(error("inst/f", span, "no value is found for what is left out here")
                    .note(format!("its type is {goal}")));
            }
        }
        Ok(error("unification", unifier.place, "no type is found for what is left out here"))
    }

    fn resolved(&self, term: &Term) -> Judged<Term> {
        self.paid(self.unifier.resolve(term, &mut Written::default()))
    }

    fn show(&self, term: &Term) -> String {
        show(&self.unifier.context, &self.resolved(term).unwrap_or_else(|_| term.clone()))
    }

    fn paid<T>(&self, work: Fueled<T>) -> Judged<T> {
        work.map_err(|_| self.out_of_fuel())
    }

    fn out_of_fuel(&self) -> Diagnostic {
        out_of_fuel(&Term::at(self.unifier.place, Expr::Hole))
    }

    fn error(&self, rule: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Class::Type, rule, self.unifier.place, message)
    }
}
