//! What most statements assume, `Γ ⊢ a : A` or `H ⊢ m : M`, and how they say that a conclusion fails.

use gainsay_calculi::trellys::check::{Checked, Checker, Judgment, System, TypeError};
use gainsay_calculi::trellys::erased::Erased;
use gainsay_calculi::trellys::erasure::subject;
use gainsay_calculi::trellys::printer::Printer;
use gainsay_calculi::trellys::program::Program;
use gainsay_calculi::trellys::syntax::{Expr, Term};
use gainsay_engine::{NotHeld, Outcome, Trial};
use gainsay_kit::Name;

use super::samples::pick;
use crate::shared::each;

/// A program that is accepted in one of the two systems.
pub(super) struct Accepted<'a> {
    pub(super) program: &'a Program,
    /// A checker whose context has the program's declarations.
    pub(super) checker: Checker<'a>,
    pub(super) judgments: Vec<Judgment>,
    system: System,
    trial: &'a Trial,
}

impl<'a> Accepted<'a> {
    /// The premise `Γ ⊢ a : A`, for each term that the program names.
    pub(super) fn annotated(program: &'a Program, trial: &'a Trial) -> Result<Self, NotHeld> {
        Self::new(System::Annotated, program, trial)
    }

    /// The premise `H ⊢ m : M`, where the program is accepted by A.5 and is a derivation in A.6 too.
    pub(super) fn unannotated(program: &'a Program, trial: &'a Trial) -> Result<Self, NotHeld> {
        Self::annotated(program, trial)?;
        Self::new(System::Unannotated, program, trial)
    }

    fn new(system: System, program: &'a Program, trial: &'a Trial) -> Result<Self, NotHeld> {
        let mut checker = Checker::new(system, trial.probe());
        let judgments = checker.program(program).map_err(|error| unmet(&error))?;
        Ok(Self { program, checker, judgments, system, trial })
    }

    /// Tests each term that the program names.
    pub(super) fn each_judgment(&mut self, mut test: impl FnMut(&mut Self, &Judgment) -> Outcome) -> Outcome {
        let judgments = self.judgments.clone();
        each(&judgments, "no typed term", |judgment| test(self, judgment))
    }

    /// Tests a sample of the subterms that are `wanted`, each with its type and in its context.
    pub(super) fn each_subterm(
        &mut self,
        wanted: impl Fn(&Term) -> bool,
        mut test: impl FnMut(&mut Self, &Term, &Term) -> Outcome,
    ) -> Outcome {
        self.each_wanted(&wanted, &mut test)
    }

    /// The types of the closures are hidden, so that this is compiled once.
    fn each_wanted(
        &mut self,
        wanted: &dyn Fn(&Term) -> bool,
        test: &mut dyn FnMut(&mut Self, &Term, &Term) -> Outcome,
    ) -> Outcome {
        let mut count = 0;
        for judgment in &self.judgments {
            self.checker.context.for_each_premise(&judgment.term, &mut |_, term| count += usize::from(wanted(term)));
        }
        let picked = pick(count, self.trial);
        let mut positions = 0..;
        let mut found = Vec::new();
        for judgment in &self.judgments {
            self.checker.context.for_each_premise(&judgment.term, &mut |context, term| {
                if wanted(term) && positions.next().is_some_and(|position| picked.contains(&position)) {
                    found.push((context.variables().to_vec(), term.clone()));
                }
            });
        }
        each(found, "no subterm of the kind", |(variables, term)| {
            self.enter(&variables);
            let ty = self.type_of(&term)?;
            test(self, &term, &ty)
        })
    }

    /// The premise that `term` has a type, which is the result.
    pub(super) fn type_of(&mut self, term: &Term) -> Result<Term, NotHeld> {
        self.checker.infer(term).map_err(|error| unmet(&error))
    }

    /// Makes `variables` the bound variables of the context.
    pub(super) fn enter(&mut self, variables: &[(Name, Term)]) {
        self.checker.context.truncate(0);
        variables.iter().for_each(|(name, ty)| self.checker.context.push(name, ty));
    }

    /// The conclusion `Γ ⊢ term : ty`. `explain` says what was assumed.
    pub(super) fn conclude(
        &mut self,
        kind: &'static str,
        term: &Term,
        ty: &Term,
        explain: impl FnOnce(&mut Explanation),
    ) -> Outcome {
        let result = self.checker.check_against(term, ty);
        self.require(kind, result, explain)
    }

    /// A conclusion that the checker has been asked about.
    pub(super) fn require<T>(
        &self,
        kind: &'static str,
        result: Checked<T>,
        explain: impl FnOnce(&mut Explanation),
    ) -> Result<T, NotHeld> {
        result.map_err(|error| {
            if error.is_limit() {
                unmet(&error)
            } else if self.checker.context.is_ambiguous() {
                AMBIGUOUS
            } else {
                self.explanation().after(explain).error(&error).refutes(kind)
            }
        })
    }

    /// A conclusion that is a plain fact.
    pub(super) fn expect(&self, holds: bool, kind: &'static str, explain: impl FnOnce(&mut Explanation)) -> Outcome {
        if holds { Ok(()) } else { Err(self.explanation().after(explain).refutes(kind)) }
    }

    /// An explanation whose terms are in the current context, and are shown as this system sees them.
    pub(super) fn explanation(&self) -> Explanation<'a> {
        let scope: Vec<_> = self.checker.context.variables().iter().map(|(name, _)| name.clone()).collect();
        Explanation { erases: self.system == System::Unannotated, ..Explanation::new(self.program, &scope) }
    }
}

/// Where a constructor is declared twice the checker finds one derivation among several, so a rejection shows nothing.
const AMBIGUOUS: NotHeld = NotHeld::Unknown("a constructor is declared twice");

/// A typing premise that is not known to hold.
pub(super) fn unmet(error: &TypeError) -> NotHeld {
    if error.is_limit() { NotHeld::Unreached("the checker's fuel") } else { NotHeld::Discarded(error.rule()) }
}

/// Whether `term` has no free variable, so that it is typed in a context of datatypes alone.
pub(super) fn is_closed(term: &Term) -> bool {
    term.loose() == 0 && !term.contains(|node| matches!(node.shape(), Expr::Assumed(_)))
}

/// The premise that `term` [is closed](is_closed).
pub(super) fn closed(term: &Term) -> Result<&Term, NotHeld> {
    if is_closed(term) { Ok(term) } else { Err(NotHeld::Discarded("no closed term")) }
}

/// A conclusion that is a plain fact about terms of `program` whose free variables are `scope`.
pub(super) fn expect(
    holds: bool,
    kind: &'static str,
    (program, scope): (&Program, &[Name]),
    explain: impl FnOnce(&mut Explanation),
) -> Outcome {
    if holds { Ok(()) } else { Err(Explanation::new(program, scope).after(explain).refutes(kind)) }
}

/// The text of a refutation, a line at a time.
pub(super) struct Explanation<'a> {
    printer: Printer<'a>,
    scope: Vec<Name>,
    erases: bool,
    lines: Vec<String>,
}

impl<'a> Explanation<'a> {
    /// An empty explanation, for terms whose free variables are `scope`.
    pub(super) fn new(program: &'a Program, scope: &[Name]) -> Self {
        Self { printer: Printer::new(program), scope: scope.to_vec(), erases: false, lines: Vec::new() }
    }

    fn after(mut self, explain: impl FnOnce(&mut Self)) -> Self {
        explain(&mut self);
        self
    }

    pub(super) fn say(&mut self, sentence: impl Into<String>) -> &mut Self {
        self.lines.push(sentence.into());
        self
    }

    pub(super) fn term(&mut self, label: &str, term: &Term) -> &mut Self {
        if self.erases {
            self.erased(label, &subject(term))
        } else {
            self.indented(self.printer.labelled(label, &self.scope, term))
        }
    }

    pub(super) fn erased(&mut self, label: &str, term: &Erased) -> &mut Self {
        self.indented(self.printer.labelled_erased(label, &self.scope, term))
    }

    /// The terms that follow are under one more variable.
    pub(super) fn bind(&mut self, name: &Name) -> &mut Self {
        self.scope.push(name.clone());
        self
    }

    pub(super) fn unbind(&mut self) -> &mut Self {
        self.scope.pop();
        self
    }

    pub(super) fn error(&mut self, error: &TypeError) -> &mut Self {
        self.say(error.explain(&self.printer))
    }

    pub(super) fn refutes(&self, kind: &'static str) -> NotHeld {
        NotHeld::refuted(kind, self.lines.join("\n"))
    }

    fn indented(&mut self, text: String) -> &mut Self {
        self.say(format!("  {}", text.replace('\n', "\n  ")))
    }
}
