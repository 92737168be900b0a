//! The claims of *Calculus of Constructions with Recursive Types*.

mod about;
mod calculus;
mod harm;
mod sanity;
mod subject_reduction;
mod translation;

use gainsay_calculi::coc_mu::reference::Reducer;
use gainsay_calculi::coc_mu::{Checker, Language, Program, Term};
use gainsay_engine::{Choices, Claim, NotHeld, Outcome, Property, RuleName, Suite, Trial};
use gainsay_generators::coc_mu::{Request, program};
use gainsay_kit::Fuel;
use gainsay_kit::theorems::{Reached, UpTo, follow};

use crate::shared::{Declarations, given};

const DECLARATIONS: Declarations = Declarations {
    harm: &["translation-evaluates-alike"],
    lemmas: &["substitution", "lambda-c-determinism"],
    disagreements: &[],
    about_steps: &["subject-reduction", "confluence", "translation-evaluates-alike"],
    claim_an_end: &[],
    unshared: &["generated-programs-check"],
    about: about::ABOUT,
};

/// The theorems of λC, λCμ and λCμc, and of the translation.
pub fn suite() -> Suite {
    let properties =
        [subject_reduction::properties(), harm::properties(), translation::properties(), sanity::properties()];
    DECLARATIONS.suite(calculus::CocMu, properties.concat())
}

/// Programs of any of `languages`, of which a quarter may ignore a side condition.
#[derive(Clone, Copy)]
struct Cases {
    languages: &'static [Language],
    closed: bool,
    near_misses: u32,
}

const ALL_LANGUAGES: &[Language] = &[Language::Mu, Language::MuCase, Language::Plain];

impl Cases {
    fn of(languages: &'static [Language]) -> Self {
        Self { languages, closed: false, near_misses: 25 }
    }

    fn closed(self) -> Self {
        Self { closed: true, ..self }
    }

    fn generate(self, choices: &mut Choices) -> Program {
        let language = choices.pick(self.languages).copied().unwrap_or(Language::Mu);
        program(choices, Request { language, closed: self.closed, near_misses: self.near_misses })
    }

    fn property(self, claim: Claim, test: fn(&Program, &Trial) -> Outcome) -> Property {
        Property::new(claim, move |choices: &mut Choices| self.generate(choices), test)
    }
}

/// The premise of every theorem: the program is well typed, and has a term. Gives `each` every term with its type, and
/// a checker that has the variables before it in scope.
fn for_each_judgment(
    program: &Program,
    trial: &Trial,
    fuel: &Fuel,
    mut each: impl FnMut(&mut Checker<'_>, &Reducer<'_>, [&Term; 2]) -> Outcome,
) -> Outcome {
    let types = given(Checker::program(program, trial.probe(), fuel))?;
    let checker = Checker::new(program.language, &[], trial.probe(), fuel);
    let reducer = Reducer { language: program.language, probe: trial.probe(), fuel };
    program.script.for_each_judgment(checker, &types, &mut |checker, judgment| each(checker, &reducer, judgment))
}

/// Evaluates `term`, and gives `each` every step. The result is the last term, or `None` if a term comes back.
fn run(
    reducer: &Reducer<'_>,
    term: &Term,
    mut each: impl FnMut(&Term, &str, &Term) -> Outcome,
) -> Result<Option<Term>, NotHeld> {
    let step = |(): &mut (), term: &Term| Ok(reducer.step(term)?);
    let reached = follow(&mut (), (term.clone(), UpTo::Repeat), step, |(), rule, [term, reduct]| {
        each(term, rule.name(), reduct)
    })?;
    Ok(if let Reached::Normal(last) = reached { Some(last) } else { None })
}
