//! The claims of *Calculus of Constructions with Recursive Types*.

mod calculus;
mod harm;
mod sanity;
mod subject_reduction;
mod translation;

use gainsay_calculi::coc_mu::Language::{Mu, MuCase, Plain};
use gainsay_calculi::coc_mu::reference::Reducer;
use gainsay_calculi::coc_mu::{Checker, Language, Program, Term};
use gainsay_engine::Evidence::{Harm, Lemma};
use gainsay_engine::{Choices, NotHeld, Outcome, RuleName, Suite, Trial};
use gainsay_generators::coc_mu::{Request, edited_program, program};
use gainsay_kit::Fuel;
use gainsay_kit::theorems::{Reached, UpTo, follow};

use self::subject_reduction::{progress, subject_reduction};
use crate::shared::{self, Group, Table, given};

/// The typing rules that all three share.
const TYPING: Group = &["Ax", "Var", "Weak", "App", "Lam", "Pi"];
/// λC.
const PLAIN: Group = &["Conv", "R-Beta (λC)", "R-AppR", "R-AppL"];
const MU_TYPING: Group = &["Mu", "Fold", "Unfold", "Beta"];
const MU_STEPS: Group = &["R-AppL", "R-AppLam", "R-Unfold", "R-Unfold-Fold", "R-Mu", "R-Beta", "R-Beta-Fold"];
const CASE_TYPING: Group = &["Data", "Let", "Case", "Alt"];
const CASE_STEPS: Group = &["R-Let", "R-Case", "R-Case-Constructor"];

/// λCμc.
const ALL_OF_CASE: &[Group] = &[TYPING, MU_TYPING, MU_STEPS, CASE_TYPING, CASE_STEPS];

/// The theorems of λC, λCμ and λCμc, and of the translation.
pub fn suite() -> Suite {
    let table: Table = vec![
        (subject_reduction("subject-reduction", "Theorem 2.2.2", Mu).about_steps(), &[TYPING, MU_TYPING, MU_STEPS]),
        (progress("progress", "Theorem 2.2.3", Mu).about_steps(), &[TYPING, MU_TYPING, MU_STEPS]),
        (subject_reduction::substitution().graded(Lemma).about_steps(), &[TYPING, MU_TYPING]),
        (subject_reduction("lambda-c-subject-reduction", "Figures 2 and 3", Plain).about_steps(), &[TYPING, PLAIN]),
        (progress("lambda-c-progress", "Figures 2 and 3", Plain).about_steps(), &[TYPING, PLAIN]),
        (subject_reduction("case-subject-reduction", "Figure 8", MuCase).about_steps(), ALL_OF_CASE),
        (progress("case-progress", "Figure 8", MuCase).about_steps(), ALL_OF_CASE),
        (subject_reduction::determinism().graded(Lemma).about_steps(), &[TYPING, PLAIN]),
        (subject_reduction::regularity(), &[TYPING, MU_TYPING, CASE_TYPING]),
        (harm::no_harm(), &[TYPING, PLAIN, MU_TYPING, MU_STEPS, CASE_TYPING, CASE_STEPS]),
        (translation::preserves_types(), &[TYPING, MU_TYPING, CASE_TYPING]),
        (translation::evaluates_alike().graded(Harm).about_steps(), ALL_OF_CASE),
        (sanity::generated_programs(), &[TYPING, MU_TYPING, CASE_TYPING]),
        (sanity::print_then_parse(), &[]),
    ];
    shared::suite(calculus::CocMu, table)
}

const ALL_LANGUAGES: &[Language] = &[Mu, MuCase, Plain];

/// The share of cases, in percent, that may ignore a side condition.
const NEAR_MISSES: u32 = 25;

fn programs(languages: &[Language]) -> impl Fn(&mut Choices) -> Program + use<> {
    cases(languages, false, NEAR_MISSES)
}

/// Programs of any of `languages`. `closed` ones assume nothing.
fn cases(languages: &[Language], closed: bool, near_misses: u32) -> impl Fn(&mut Choices) -> Program + use<> {
    let languages = languages.to_vec();
    move |choices| {
        let language = languages[choices.below(languages.len())];
        program(choices, Request { language, closed, near_misses })
    }
}

fn edited(choices: &mut Choices) -> Program {
    let language = ALL_LANGUAGES[choices.below(ALL_LANGUAGES.len())];
    edited_program(choices, language)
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
    trial: &Trial,
    mut each: impl FnMut(&Term, &str, &Term) -> Outcome,
) -> Result<Option<Term>, NotHeld> {
    let step = |(): &mut (), term: &Term| Ok(reducer.step(term)?);
    let reached = follow(&mut (), (term.clone(), UpTo::Repeat), step, |(), rule, [term, reduct]| {
        trial.count_step();
        each(term, rule.name(), reduct)
    })?;
    Ok(if let Reached::Normal(last) = reached { Some(last) } else { None })
}
