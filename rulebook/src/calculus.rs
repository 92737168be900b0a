//! A rules file as a [`Calculus`], for `check`, `eval` and `gen`.

use std::sync::Arc;

use gainsay_engine::{
    Calculus, Checked, Choices, Class, Diagnostic, Ending, EvalOptions, Evaluation, Grammar, Next, Probe, Switch, deep,
    intern,
};

use crate::cases::{Cases, Layout, Written};
use crate::compile::Compiled;
use crate::compile::subject::{self, Subject};
use crate::decide::{Decision, decide};
use crate::front::chart::{Dialect, parse};
use crate::front::{Read, without_comments};
use crate::generate::{Generator, Openness};
use crate::model::{FORMULA, RelationId, RelationKind, Term};
use crate::show::{Names, Style};
use crate::solve::{Failure, Line, Mode, Solver, Unproved};
use crate::theorems;

/// How many times the fuel of a generated case a user's file gets, and an example, which is tried at every start.
const PATIENCE: u64 = 100;
const PATIENCE_FOR_EXAMPLES: u64 = 10;

/// The most nodes of a term that is evaluated further.
const MAX_NODES: usize = 100_000;

pub(crate) struct FromRules {
    programs: Cases,
    text: &'static str,
    /// What was recognised, and then the warnings.
    remarks: Vec<String>,
}

impl FromRules {
    pub(crate) fn new(compiled: Arc<Compiled>, text: &'static str) -> Self {
        let mut remarks = compiled.remarks.clone();
        if let Some(typing) = compiled.subject.judgment() {
            remarks.push(format!("a program is checked by {}", compiled.book.grammar.describe(typing)));
        }
        if !compiled.book.unused.is_empty() {
            remarks.push(format!("no claim has to use the rules {}", compiled.book.unused.join(", ")));
        }
        Self { programs: Cases { layout: Layout::Program(compiled.subject), compiled }, text, remarks }
    }

    fn compiled(&self) -> &Compiled {
        &self.programs.compiled
    }

    /// The generator and the checker share the rules, so a slip that rejects too much shows only in the examples.
    /// Gives a warning for each that is undecided.
    pub(crate) fn try_examples(&mut self) -> Read<Vec<String>> {
        let mut warnings = Vec::new();
        let book = &self.compiled().book;
        for example in book.examples.iter().filter(|_| !book.is_of_first_reading) {
            let (typing, written) = self.question(&example.text, example.offset)?;
            match self.judge(typing, &written, &Probe::repaired(), PATIENCE_FOR_EXAMPLES) {
                Ok(()) if !example.is_accepted => {
                    return Err(Diagnostic::new(Class::Type, "rejects", written.span, "the rules accept this example"));
                }
                Err(error) if error.class == Class::Limit => {
                    let line = error.position(self.text).0;
                    warnings.push(format!("the example on line {line} is undecided: {}", error.message));
                }
                Err(error) if example.is_accepted => return Err(error.note("this example follows `accepts`")),
                _ => {}
            }
        }
        self.remarks.extend(warnings.iter().cloned());
        Ok(warnings)
    }

    /// Reads a program, or else a formula of any other judgment or reduction, with the relation that it asks about.
    fn question(&self, text: &str, offset: usize) -> Read<(Option<RelationId>, Written)> {
        let Compiled { book, subject, .. } = self.compiled();
        let error = match self.programs.read(text, offset) {
            Ok(written) => return Ok((subject.judgment(), written)),
            Err(error) => error,
        };
        let formula = parse(book, &without_comments(&book.grammar, text), offset, FORMULA, Dialect::Programs);
        let relation = formula.ok().and_then(|formula| formula.relation(&book.grammar)).ok_or(error)?;
        let position = subject::position(book, relation);
        let sort = book.grammar[relation].sorts[position];
        let layout = Layout::Program(Subject { sort, typing: Some((relation, position)), reduction: None });
        Ok((Some(relation), Cases { compiled: Arc::clone(&self.programs.compiled), layout }.read(text, offset)?))
    }

    fn judge(&self, typing: Option<RelationId>, written: &Written, probe: &Probe, patience: u64) -> Read<()> {
        let book = &self.compiled().book;
        let Some(typing) = typing else { return Ok(()) };
        let variant = self.compiled().variant(probe);
        let names = Names { given: &written.names, ..Names::new(book) };
        let solver = |mode| Solver::new(book, &variant, mode).probed(probe, patience);
        if !probe.is_deriving() && theorems::typed(&mut solver(Mode::Checking), typing, &written.case).is_ok() {
            return Ok(());
        }
        let Decision { answer, solver: mut careful } =
            decide(&|| solver(Mode::Careful), &|solver| theorems::typed(solver, typing, &written.case));
        let limit = |topic, message: &str| Diagnostic::new(Class::Limit, topic, written.span, message);
        match answer {
            Ok(answer) if probe.is_deriving() => {
                let unsound = || limit("derivation", "the derivation that was found does not replay");
                let derivation = careful.derivation(typing, &answer).ok_or_else(unsound)?;
                report(&derivation, derivation.len() - 1, names, probe);
                Ok(())
            }
            Ok(_) => Ok(()),
            Err(Unproved::Unknown(reason)) => {
                Err(limit("unknown", &format!("no derivation was found, but the search is not complete: {reason}")))
            }
            Err(Unproved::No) => {
                let judgment = probe.open();
                probe.close_with_math(judgment, false, || statements(names, typing, &written.case));
                Err(rejection(&mut careful, typing, written, names))
            }
        }
    }
}

fn rejection(careful: &mut Solver<'_>, typing: RelationId, written: &Written, names: Names<'_>) -> Diagnostic {
    let Some(Failure { clause, relation, premise, span, .. }) = careful.failure.take() else {
        let formula = names.formula(typing, &written.case);
        let message = format!("no rule derives {formula}, or a context in it is not well formed");
        return Diagnostic::new(Class::Type, "typing", written.span, message);
    };
    let (own, rule) = (&careful.grammar[relation], intern(clause.title()));
    if let (RelationKind::Lookup { .. }, Term::Atom(atom)) = (own.kind, &premise[0])
        && let Some(index) = written.names.iter().position(|(_, own)| own == atom)
        && !premise.last().is_some_and(|context| context.mentions(*atom))
    {
        let message = format!("`{}` is not in the context", written.names[index].0);
        return Diagnostic::new(Class::Scope, rule, written.places[index], message);
    }
    let message = format!("this premise does not hold: {}", names.formula(relation, &premise));
    let error = Diagnostic::new(Class::Type, rule, span.or(written.span), message);
    let open = premise.at_inputs(own, Term::clone);
    let is_asked = open != premise && own.inputs_of(&open).all(|term| !term.has_hole() && !term.has_unknown());
    match is_asked.then(|| careful.prove(relation, &open).ok()).flatten() {
        Some(found) => error.note(format!("what does hold is {}", names.formula(relation, &found))),
        None => error,
    }
}

/// A formula as text, and as mathematics.
fn statements(names: Names<'_>, relation: RelationId, arguments: &[Term]) -> (String, String) {
    (names.formula(relation, arguments), Names { style: Style::Latex, ..names }.formula(relation, arguments))
}

/// Tells `probe` of a line of a derivation, and of the premises that the user wrote for it.
fn report(derivation: &[Line<'_>], place: usize, names: Names<'_>, probe: &Probe) {
    let line = &derivation[place];
    let judgment = probe.open();
    if !judgment.is_recorded() {
        return;
    }
    if let Some(clause) = line.clause {
        clause.id.inspect(|&rule| probe.fire(rule));
        for (_, &premise) in clause.steps.iter().zip(&line.premises).filter(|(step, _)| step.premise.is_some()) {
            deep(|| report(derivation, premise, names, probe));
        }
    }
    probe.close_with_math(judgment, true, || match statements(names, line.relation, &line.arguments) {
        (text, math) if line.is_negated => (format!("not {text}"), format!("\\neg({math})")),
        statements => statements,
    });
}

impl Calculus for FromRules {
    fn name(&self) -> &'static str {
        intern(&self.compiled().book.name)
    }

    fn extension(&self) -> &'static str {
        self.name()
    }

    fn citation(&self) -> &'static str {
        intern(&self.compiled().book.citation)
    }

    fn switches(&self) -> &'static [Switch] {
        self.compiled().switches
    }

    fn rules(&self) -> &'static [&'static str] {
        self.compiled().rule_names
    }

    fn definition(&self) -> Option<&'static str> {
        Some(self.text)
    }

    fn remarks(&self) -> &[String] {
        &self.remarks
    }

    fn check(&self, text: &str, probe: &Probe) -> Checked {
        Checked::new(self.question(text, 0).and_then(|(typing, written)| self.judge(typing, &written, probe, PATIENCE)))
    }

    /// Each step is the leftmost outermost one.
    fn evaluate(&self, text: &str, probe: &Probe, options: &EvalOptions) -> Result<Vec<Evaluation>, Diagnostic> {
        let written = self.programs.read(text, 0)?;
        let Compiled { book, subject, .. } = self.compiled();
        self.judge(subject.judgment(), &written, probe, PATIENCE)?;
        let Some(reduction) = subject.reduction else { return Ok(Vec::new()) };
        let variant = self.compiled().variant(probe);
        let mut solver = Solver::new(book, &variant, Mode::Checking).probed(probe, PATIENCE);
        let term = written.case[subject.position()].clone();
        let values = subject::values(book, subject.sort).filter(|_| written.names.is_empty());
        let mut next = |term: &Term| match solver.step(reduction, term) {
            _ if term.nodes() > MAX_NODES => Next::End(Ending::OutOfFuel),
            Ok(reduct) => Next::Step(solver.last_rule.map(intern), reduct),
            Err(Unproved::Unknown(_)) => Next::End(Ending::OutOfFuel),
            Err(Unproved::No) if values.is_some_and(|values| !variant.may_be_member(values, term)) => {
                Next::End(Ending::Stuck)
            }
            Err(Unproved::No) => Next::End(Ending::Value),
        };
        let names = Names { given: &written.names, ..Names::new(book) };
        Ok(vec![Evaluation::by_steps("main", term, options, &mut next, &|term| names.term(term))])
    }

    fn generate(&self, choices: &mut Choices, near_miss: bool) -> String {
        self.generate_under(choices, near_miss, &Probe::repaired())
    }

    fn generate_under(&self, choices: &mut Choices, near_miss: bool, probe: &Probe) -> String {
        let (Compiled { book, subject, .. }, variant) = (self.compiled(), self.compiled().variant(probe));
        self.programs.print(&Generator::new(book, &variant, choices).case_of(*subject, Openness::Either, near_miss))
    }
}
