//! Agda.

#[cfg(feature = "calculi")]
mod cic;
#[cfg(feature = "calculi")]
mod mugda;
mod protocol;

use crate::format::Format;
use crate::prover::Prover;

pub(crate) static PROVER: Prover = Prover {
    format: Format {
        name: "agda",
        aliases: &[],
        extension: "agda",
        joiner: '-',
        comment: Some(|text| format!("-- {text}").trim_end().to_owned()),
        is_corpus: false,
        exports: &[
            #[cfg(feature = "calculi")]
            &mugda::Mugda,
            #[cfg(feature = "calculi")]
            &cic::EXPORT,
        ],
    },
    programs: &["agda"],
    how_to_install: "install Agda, on Debian with `apt install agda-bin`",
    arguments: |_| &["--no-libraries", "--interaction-json"],
    script: None,
    runs_in_own_folder: true,
    check_command: |_| &["agda", "--no-libraries"],
    under_flags: protocol::not_safe,
    preamble: "",
    files_per_process: 50,
    request: protocol::request,
    reply: protocol::reply,
    last_words: protocol::last_words,
    good_sample: ["module _ where\ndata Unit : Set where tt : Unit\n", "same : Unit\nsame = tt\n"],
    bad_sample: "module _ where\ndata Unit : Set where tt : Unit\nwrong : Unit\nwrong = Unit\n",
};

/// The words that cannot be names.
#[cfg(feature = "calculi")]
const RESERVED: &str = "abstract codata coinductive constructor data do eta-equality field forall hiding import in \
                        inductive infix infixl infixr instance interleaved let macro module mutual no-eta-equality \
                        opaque open overlap pattern postulate primitive private public quote quoteTerm record renaming \
                        rewrite syntax tactic unfolding unquote unquoteDecl unquoteDef using variable where with refl";

/// The type of the equations between terms and their normal forms. Agda's own is in a library that asks to be safe, and
/// so cannot be imported once a check is off.
#[cfg(feature = "calculi")]
const EQUALITY: &str = "
-- The normal forms that Gainsay finds.
data _≡_ {ℓ} {A : Set ℓ} (x : A) : A → Set ℓ where refl : x ≡ x
";
