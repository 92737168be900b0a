//! What the provers share for `cic`. They are sent programs that come with evidence of harm, and plainly good ones
//! with their normal forms. So only a user's file needs an excuse for a difference between their checks and ours.

use std::rc::Rc;

use gainsay_calculi::cic::Premise;
use gainsay_calculi::cic::matching::check::{FILE_FUEL, Kernel};
use gainsay_calculi::cic::matching::features::{self, Feature};
use gainsay_calculi::cic::matching::reference::Machine;
use gainsay_calculi::cic::matching::signature::Signature;
use gainsay_calculi::cic::matching::syntax::{
    Clause, Declaration, Definition, Expr, Global, Pattern, Program, Sort, Term, slots,
};
use gainsay_calculi::cic::matching::{parse, show};
use gainsay_engine::{Calculus, Choices, Class, Diagnostic, Probe, Span};
use gainsay_generators::cic::harm::{self, Reach, Theorem};
use gainsay_generators::cic::matching::harm::find;
use gainsay_generators::cic::matching::{self, Dialect, Order};

use super::{foreign_name, refusal};
use crate::export::{Dissent, Export, Exported, Harm, Wanted};

/// The steps for a normal form, and its most nodes. One that needs more is not claimed.
pub(crate) const NORMAL_FORM_STEPS: u64 = 2000;
pub(crate) const MOST_NODES: usize = 500;

/// The name of the closed term that goes wrong. No exported name of the program's own is like it.
pub(crate) const WITNESS: &str = "goes_wrong";

/// The conditions that our kernel has in their plainest form, and a prover in a cleverer one that we do not imitate.
const PLAIN_CONDITIONS: [Premise; 7] = [
    Premise::FixpointIsGuarded,
    Premise::CofixpointIsGuarded,
    Premise::CallsDescend,
    Premise::StrictlyPositive,
    Premise::ProofsStayProofs,
    Premise::ClausesCover,
    Premise::AbsurdIsEmpty,
];

pub(crate) type Witness = harm::Witness<Expr>;

/// `cic`, for one prover.
pub(crate) struct Cic {
    /// Those that it reads.
    pub(crate) dialects: &'static [Dialect],
    pub(crate) print: fn(&Subject) -> Result<Exported, Diagnostic>,
    /// A proof of anything from the witness, if its kind of harm gives one.
    pub(crate) refute: fn(&Subject, &Witness) -> Option<String>,
}

/// A program, and what we claim of it.
pub(crate) struct Subject {
    pub(crate) program: Program,
    pub(crate) signature: Signature,
    pub(crate) is_accepted: bool,
    /// If we accept the program and it does no harm: some of its definitions, with their normal forms.
    pub(crate) normal_forms: Vec<(Global, Term)>,
    /// Likewise: its last function, unless that is a strict proof.
    pub(crate) function: Option<Global>,
    /// Our own checks may be off or wrong, so this is looked for even if we accept the program.
    pub(crate) witness: Option<Witness>,
}

impl Subject {
    fn read(text: &str, probe: &Probe) -> Result<Self, Diagnostic> {
        if gainsay_calculi::cic::recursors::is_of_dialect(text) {
            return Err(refusal("dialect", Span::default(), "this format has no recursors"));
        }
        let program = parse(text)?;
        let mut kernel = Kernel::new(probe, FILE_FUEL);
        let is_accepted = kernel.program(&program).is_ok();
        if !is_accepted {
            kernel = Kernel::trusting(&program, probe, FILE_FUEL)?;
        }
        let witness = find(&program, Reach::Combined);
        let is_good = is_accepted && witness.is_none();
        let mut claim = |it: &Definition| {
            let value = Machine::new(&kernel.signature, NORMAL_FORM_STEPS).normal_form(&it.body).ok()?;
            (value.nodes() <= MOST_NODES && kernel.sort_of(&it.ty) == Ok(Sort::SET)).then(|| (it.name.clone(), value))
        };
        let normal_forms = program.definitions().filter(|it| is_good && it.evaluate).filter_map(&mut claim).collect();
        let function = program.definitions().filter(|it| is_good && !it.evaluate).last();
        let function = function
            .filter(|it| kernel.sort_of(&it.ty).is_ok_and(|sort| sort != Sort::Strict))
            .map(|it| it.name.clone());
        Ok(Self { signature: kernel.signature, program, is_accepted, normal_forms, function, witness })
    }
}

impl Export for Cic {
    fn generate(&self, _: &dyn Calculus, choices: &mut Choices, wanted: Wanted<'_>) -> Option<String> {
        let dialects = self.dialects.iter().filter(|dialect| !wanted.leaves_out(dialect.name()));
        let dialect = match dialects.collect::<Vec<_>>()[..] {
            [only] => *only,
            ref several => **choices.pick(several)?,
        };
        let without = wanted.unwanted(&Feature::ALL);
        let program = matching::program(choices, Order { dialect, near_miss: wanted.near_miss, without: &without });
        let used = features::of(&program);
        // A prover's own tests have the plainest programs, so few of those are worth a question.
        if used.iter().any(|feature| without.contains(feature)) || (used.is_empty() && choices.chance(7, 8)) {
            return None;
        }
        let is_rejected =
            || Kernel::new(&Probe::repaired(), FILE_FUEL).program(&program).is_err_and(|it| it.class != Class::Limit);
        (!wanted.near_miss || (is_rejected() && find(&program, Reach::Given).is_some())).then(|| program.print())
    }

    fn features(&self) -> Vec<&'static str> {
        let dialects = self.dialects.iter().filter(|_| self.dialects.len() > 1).map(|dialect| dialect.name());
        Feature::ALL.iter().map(|(_, name)| *name).chain(dialects).collect()
    }

    fn features_of(&self, text: &str) -> Vec<&'static str> {
        parse(text).iter().flat_map(features::of).map(Feature::name).collect()
    }

    fn export(&self, text: &str, probe: &Probe) -> Result<Exported, Diagnostic> {
        (self.print)(&Subject::read(text, probe)?)
    }

    fn harm(&self, text: &str, _: &Probe) -> Option<Harm> {
        let witness = find(&parse(text).ok()?, Reach::Combined)?;
        Some(Harm { kind: witness.kind(), explanation: format!("But {}", witness.explain(|term| show(term, []))) })
    }

    fn excuse(&self, text: &str, probe: &Probe, dissent: Dissent<'_>) -> Option<&'static str> {
        let program = parse(text).ok()?;
        let objection = Kernel::new(probe, FILE_FUEL).program(&program).err()?;
        match dissent {
            Dissent::Accepts => {
                let conditions = PLAIN_CONDITIONS.into_iter().filter(|condition| probe.on(*condition));
                let unguarded = conditions.fold(probe.fresh(), |probe, condition| probe.flip(condition));
                let accepts = |is_liberal| {
                    let mut kernel = Kernel::new(&unguarded, FILE_FUEL);
                    kernel.is_liberal = is_liberal;
                    kernel.program(&program).is_ok()
                };
                let may_be_liberal = self.dialects.contains(&Dialect::Fixpoints);
                if accepts(false) {
                    Some("no-harm-found")
                } else {
                    (may_be_liberal && accepts(true)).then_some("liberal-types")
                }
            }
            // A prover may run a function before it checks that it ends. The harm of a loop may be of another kind.
            Dissent::Hangs => {
                let is_loop = find(&program, Reach::Combined)?.wrong.refutes() == Theorem::Normalisation;
                (is_loop || matches!(objection.class, Class::Termination | Class::Positivity))
                    .then_some("runs-the-loop")
            }
            Dissent::Rejects(_) => None,
        }
    }

    fn proof_of_false(&self, text: &str) -> Option<String> {
        let subject = Subject::read(text, &Probe::repaired()).ok()?;
        (self.refute)(&subject, subject.witness.as_ref()?)
    }
}

pub(crate) type Names = super::Names<Global>;

impl Names {
    /// No name is one of the words `reserved`, or has an underscore.
    pub(crate) fn of_cic(program: &Program, reserved: &str) -> Self {
        // A name that starts like a sort's could become one when it is numbered.
        let spell = |name: &str| {
            let name = foreign_name(name, '\'');
            if ["Set", "Prop", "SSet"].iter().any(|sort| name.starts_with(sort)) { format!("x{name}") } else { name }
        };
        let globals = program.declarations.iter().flat_map(Declaration::globals);
        Self::new(spell, reserved, globals.map(|global| (global.clone(), global.0)))
    }

    pub(crate) fn global(&self, global: &Global) -> Rc<str> {
        self.declared(global).unwrap_or_else(|| format!("undeclared'{}", foreign_name(&global.0, '\'')).into())
    }

    /// Enters the binders of a clause: one for each of its patterns that is no constructor.
    pub(crate) fn bind_slots(&mut self, clause: &Clause) -> Vec<Rc<str>> {
        let bind = |slot: &Pattern| self.bind(if let Pattern::Variable(name) = slot { name.as_str() } else { "slot" });
        slots(&clause.patterns).into_iter().map(bind).collect()
    }
}

/// The refusal of a form that the prover has no counterpart of.
pub(crate) fn declined(cause: &'static str, at: &Term, what: &str) -> Diagnostic {
    refusal(cause, at.span(), format!("this format has no {what}"))
}
