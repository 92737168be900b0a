//! Agda.

#[cfg(feature = "calculi")]
mod cic;
#[cfg(feature = "calculi")]
mod mugda;
mod protocol;
#[cfg(feature = "calculi")]
mod words;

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
            ("mugda", &mugda::Mugda),
            #[cfg(feature = "calculi")]
            ("cic", &cic::EXPORT),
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
