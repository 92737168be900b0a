//! The programs of each calculus as a type, so that `quickcheck` and `arbitrary` can draw them for your own tests.
//!
//! ```
//! use gainsay_properties::programs::{Datatypes, Mugda, Pts, WellTyped};
//! use quickcheck::{Gen, QuickCheck};
//!
//! let mut runner = QuickCheck::new().rng(Gen::from_size_and_seed(30, 1));
//! runner.quickcheck((|program: WellTyped<Pts>| program.text().starts_with("system")) as fn(_) -> _);
//! runner.quickcheck((|program: WellTyped<Datatypes<Mugda>>| program.text().contains("data")) as fn(_) -> _);
//! ```

use std::marker::PhantomData;

use gainsay_calculi::{caledon, cedilleum, cic, coc_mu, mugda, pts, trellys};
pub use gainsay_engine::WellTyped;
use gainsay_engine::{Calculus, Case, Choices, Probe, Programs, Suite};
use gainsay_kit::lambda::Entry;
use gainsay_kit::{Fuel, Rewriting};

use crate::cic::Source;

macro_rules! calculi {
    ($($name:ident = $module:ident,)*) => {$(
        #[doc = concat!("The programs of [`", stringify!($module), "`](crate::", stringify!($module), ").")]
        pub struct $name;

        impl Programs for $name {
            fn suite() -> Suite {
                crate::$module::suite()
            }
        }
    )*};
}

calculi! {
    Trellys = trellys,
    Mugda = mugda,
    CocMu = coc_mu,
    Cedilleum = cedilleum,
    Caledon = caledon,
    Cic = cic,
}

/// The programs of [`pts`](crate::pts) that define a term, and all of whose terms the reference evaluator normalises.
pub struct Pts;

impl Programs for Pts {
    fn suite() -> Suite {
        crate::pts::suite()
    }

    fn includes(text: &str) -> bool {
        pts::Program::parse(text).ok().and_then(|program| normalised(&program)).is_some_and(|terms| !terms.is_empty())
    }
}

impl Pts {
    /// Each term of `program`, and its normal form by the reference evaluator. There is at least one.
    pub fn normal_forms(program: &WellTyped<Self>) -> Vec<(pts::Term, pts::Term)> {
        normalised(&program.syntax()).expect("no other programs are drawn")
    }
}

/// Each term of `program` with its normal form, unless one runs out of fuel.
fn normalised(program: &pts::Program) -> Option<Vec<(pts::Term, pts::Term)>> {
    let probe = Probe::repaired();
    let normal_form = |term| pts::reference::Reducer::new(&probe, &Fuel::for_case(program)).normal_form(term).ok();
    program.script.definitions().map(|(_, it)| Some((it.term.clone(), normal_form(&it.term)?))).collect()
}

/// The programs of `P` that declare a datatype, and end with the last of those. What comes before it stays, since it
/// may depend on that. Pure type systems have no datatypes.
pub struct Datatypes<P>(PhantomData<P>);

/// A calculus that declares datatypes.
pub trait Declaring: Programs {
    /// The program `text` up to its last datatype, if it has one.
    fn up_to_last_datatype(text: &str) -> Option<String>;
}

impl<P: Declaring> Programs for Datatypes<P> {
    fn suite() -> Suite {
        P::suite()
    }

    fn generate(calculus: &dyn Calculus, choices: &mut Choices) -> String {
        P::up_to_last_datatype(&P::generate(calculus, choices)).unwrap_or_default()
    }

    fn includes(text: &str) -> bool {
        P::up_to_last_datatype(text).is_some()
    }
}

/// The program `text` up to the last of its `declarations` that `is_data`.
fn cut<C: Case, D>(text: &str, declarations: fn(&mut C) -> &mut Vec<D>, is_data: fn(&D) -> bool) -> Option<String> {
    let mut program = C::parse(text).ok()?;
    truncate(declarations(&mut program), is_data).map(|()| program.print())
}

fn truncate<D>(declarations: &mut Vec<D>, is_data: fn(&D) -> bool) -> Option<()> {
    declarations.iter().rposition(is_data).map(|last| declarations.truncate(last + 1))
}

impl Declaring for Trellys {
    fn up_to_last_datatype(text: &str) -> Option<String> {
        use trellys::program::{Declaration, Program};
        cut(text, |it: &mut Program| &mut it.declarations, |it| matches!(it, Declaration::Data(_)))
    }
}

impl Declaring for Mugda {
    fn up_to_last_datatype(text: &str) -> Option<String> {
        use mugda::syntax::{Declaration, Program};
        cut(text, |it: &mut Program| &mut it.declarations, |it| matches!(it, Declaration::Data(_)))
    }
}

impl Declaring for CocMu {
    fn up_to_last_datatype(text: &str) -> Option<String> {
        use coc_mu::{Program, Role};
        cut(
            text,
            |it: &mut Program| &mut it.script.0,
            |it| matches!(it, Entry::Variable(it) if it.role != Role::Assumption),
        )
    }
}

impl Declaring for Cedilleum {
    fn up_to_last_datatype(text: &str) -> Option<String> {
        use cedilleum::{Form, Program};
        cut(text, |it: &mut Program| &mut it.0, |it| matches!(it.form, Form::Datatype(..) | Form::Constructor(_)))
    }
}

/// A datatype of Caledon is a family with its axioms.
impl Declaring for Caledon {
    fn up_to_last_datatype(text: &str) -> Option<String> {
        use caledon::{Program, Role};
        cut(text, |it: &mut Program| &mut it.declarations, |it| matches!(it.role, Role::Axiom(..)))
    }
}

impl Declaring for Cic {
    fn up_to_last_datatype(text: &str) -> Option<String> {
        let mut source = Source::parse(text).ok()?;
        match &mut source {
            Source::Matching(program) => truncate(
                &mut program.declarations,
                |it| matches!(it, cic::matching::syntax::Declaration::Block(block) if !block.data.is_empty()),
            )?,
            Source::Recursors(program) => {
                truncate(&mut program.declarations, |it| matches!(it, cic::recursors::syntax::Declaration::Block(_)))?
            }
        }
        Some(source.print())
    }
}
