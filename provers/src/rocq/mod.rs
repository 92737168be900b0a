//! Rocq, which was called Coq until release 9.

#[cfg(feature = "calculi")]
mod cic;
mod protocol;
#[cfg(feature = "calculi")]
mod pts;
#[cfg(feature = "calculi")]
mod words;

use crate::format::Format;
use crate::prover::Prover;

pub(crate) static PROVER: Prover = Prover {
    format: Format {
        name: "rocq",
        aliases: &["coq"],
        extension: "v",
        joiner: '_',
        // Comments nest, and a string inside one hides its end.
        comment: Some(|text| format!("(* {} *)", text.replace("(*", "( *").replace("*)", "* )").replace('"', "'"))),
        is_corpus: false,
        exports: &[
            #[cfg(feature = "calculi")]
            ("pts", &pts::PureTypeSystems),
            #[cfg(feature = "calculi")]
            ("cic", &cic::EXPORT),
        ],
    },
    programs: &["coqtop", "rocq"],
    how_to_install: "install Coq, on Debian with `apt install coq`",
    // The prelude is loaded, as it is when a user compiles one of our files.
    arguments: |program| if program == "rocq" { &["repl", "-q", "-quiet"] } else { &["-q", "-quiet"] },
    script: None,
    runs_in_own_folder: true,
    check_command: |program| if program == "rocq" { &["rocq", "compile"] } else { &["coqc"] },
    under_flags: str::to_owned,
    preamble: protocol::ARROW,
    files_per_process: 150,
    request: protocol::request,
    reply: protocol::reply,
    last_words: protocol::last_words,
    good_sample: ["Inductive Unit : Set := tt.\n", "Definition same : Unit := ltac:(exact tt).\n"],
    bad_sample: "Inductive Unit : Set := tt.\nDefinition wrong : Unit := Unit.\n",
};
