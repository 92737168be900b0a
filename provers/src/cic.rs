//! What the provers share for `cic`. They are sent programs that come with evidence of harm, and plainly good ones
//! with their normal forms. So only a user's file needs an excuse for a difference between their checks and ours.

use std::rc::Rc;

use gainsay_calculi::cic::Premise;
use gainsay_calculi::cic::matching::check::{FILE_FUEL, Kernel};
use gainsay_calculi::cic::matching::features::{self, Feature};
use gainsay_calculi::cic::matching::parse;
use gainsay_calculi::cic::matching::reference::Machine;
use gainsay_calculi::cic::matching::signature::Signature;
use gainsay_calculi::cic::matching::syntax::{Declaration, Definition, Global, Program, Sort, Term};
use gainsay_engine::{Calculus, Choices, Class, Diagnostic, Probe, Span};
use gainsay_generators::cic::matching::harm::{self, Witness, Wrong};
use gainsay_generators::cic::matching::{self, Dialect, Order};
use gainsay_kit::{Index, Name, NameSupply};
use rustc_hash::FxHashMap;

use crate::export::{Dissent, Export, Exported, Harm, Wanted};
use crate::names::foreign_name;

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
            return Err(Diagnostic::new(Class::Limit, "dialect", Span::default(), "this format has no recursors"));
        }
        let program = parse(text)?;
        let mut kernel = Kernel::new(probe, FILE_FUEL);
        let is_accepted = kernel.program(&program).is_ok();
        if !is_accepted {
            kernel = Kernel::trusting(&program, probe, FILE_FUEL);
        }
        let witness = harm::find(&program);
        let is_good = is_accepted && witness.is_none();
        let mut claim = |it: &Definition| {
            let value = Machine::new(&kernel.signature, NORMAL_FORM_STEPS).normal_form(&it.body).ok()?;
            (value.nodes() <= MOST_NODES && kernel.sort_of(&it.ty) == Some(Sort::SET)).then(|| (it.name.clone(), value))
        };
        let normal_forms = program.definitions().filter(|it| is_good && it.evaluate).filter_map(&mut claim).collect();
        let function = program.definitions().filter(|it| is_good && !it.evaluate).last();
        let function = function.filter(|it| kernel.sort_of(&it.ty) != Some(Sort::Strict)).map(|it| it.name.clone());
        Ok(Self { signature: kernel.signature, program, is_accepted, normal_forms, function, witness })
    }
}

impl Export for Cic {
    fn calculus(&self) -> &'static str {
        "cic"
    }

    fn generate(&self, _: &dyn Calculus, choices: &mut Choices, wanted: Wanted<'_>) -> Option<String> {
        let unwanted = Feature::ALL.iter().filter(|(_, name)| wanted.without.iter().any(|it| it == name));
        let dialects = self.dialects.iter().filter(|dialect| !wanted.without.iter().any(|it| it == dialect.name()));
        let dialect = match dialects.collect::<Vec<_>>()[..] {
            [only] => *only,
            ref several => **choices.pick(several)?,
        };
        let without: Vec<_> = unwanted.map(|(feature, _)| *feature).collect();
        let program = matching::program(choices, Order { dialect, near_miss: wanted.near_miss, without: &without });
        let used = features::of(&program);
        // A prover's own tests have the plainest programs, so few of those are worth a question.
        if used.iter().any(|feature| without.contains(feature)) || (used.is_empty() && choices.chance(7, 8)) {
            return None;
        }
        let is_rejected =
            || Kernel::new(&Probe::repaired(), FILE_FUEL).program(&program).is_err_and(|it| it.class != Class::Limit);
        (!wanted.near_miss || (is_rejected() && harm::find(&program).is_some())).then(|| program.print())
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
        let witness = harm::find(&parse(text).ok()?)?;
        Some(Harm { kind: witness.kind(), explanation: witness.explain(&format!("But `{}`", witness.show())) })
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
                accepts(false)
                    .then_some("no-harm-found")
                    .or_else(|| (may_be_liberal && accepts(true)).then_some("liberal-types"))
            }
            // A prover may run a function before it checks that it ends. The harm of a loop may be of another kind.
            Dissent::Hangs => {
                let is_loop = matches!(harm::find(&program)?.wrong, Wrong::Diverges(_) | Wrong::Circular(_));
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

/// The names of a program's globals and variables, as a prover reads them.
pub(crate) struct Names {
    supply: NameSupply,
    globals: FxHashMap<Global, Rc<str>>,
}

impl Names {
    /// No name is one of the words `reserved`, or has an underscore.
    pub(crate) fn new(program: &Program, reserved: &str) -> Self {
        let mut names = Self { supply: NameSupply::default(), globals: FxHashMap::default() };
        names.reserve(reserved);
        for global in program.declarations.iter().flat_map(Declaration::globals) {
            let name = names.bind(&Name::Written(Rc::clone(&global.0)));
            names.unbind(1);
            names.supply.reserve(&name);
            names.globals.insert(global, name);
        }
        names
    }

    /// No name that is given from now on is one of these `words`.
    pub(crate) fn reserve(&mut self, words: &str) {
        words.split_whitespace().for_each(|word| self.supply.reserve(word));
    }

    pub(crate) fn global(&self, global: &Global) -> Rc<str> {
        self.globals
            .get(global)
            .cloned()
            .unwrap_or_else(|| format!("undeclared'{}", foreign_name(&global.0, '\'')).into())
    }

    pub(crate) fn variable(&self, index: Index) -> Rc<str> {
        self.supply.lookup(index)
    }

    /// A name that starts like a sort's could become one when it is numbered.
    pub(crate) fn bind(&mut self, name: &Name) -> Rc<str> {
        let hint = foreign_name(name.as_str(), '\'');
        let is_like_sort = ["Set", "Prop", "SSet"].iter().any(|sort| hint.starts_with(sort));
        self.supply.bind(&if is_like_sort { format!("x{hint}") } else { hint })
    }

    pub(crate) fn unbind(&mut self, count: usize) {
        self.supply.unbind(count);
    }
}

/// The refusal of a form that the prover has no counterpart of.
pub(crate) fn declined(cause: &'static str, at: &Term, what: &str) -> Diagnostic {
    Diagnostic::new(Class::Limit, cause, at.span(), format!("this format has no {what}"))
}
