//! Lean 4: its own kernel, and the export format that other kernels read.

#[cfg(feature = "calculi")]
mod cic;
mod protocol;

use crate::format::Format;
use crate::prover::{Prover, Script};

pub(crate) static PROVER: Prover = Prover {
    format: Format {
        name: "lean",
        aliases: &[],
        extension: "lean",
        joiner: '_',
        comment: Some(|text| format!("-- {}", text.replace(char::is_control, " "))),
        is_corpus: false,
        exports: &[
            #[cfg(feature = "calculi")]
            ("cic", &cic::Kernels::Official),
        ],
    },
    programs: &["lean"],
    how_to_install: "install Lean 4, with elan or as conda-forge's `lean4`",
    arguments: |_| &[],
    script: Some(Script { arguments: &["--run"], name: "Driver.lean", text: include_str!("Driver.lean") }),
    runs_in_own_folder: false,
    check_command: |_| &["lean"],
    under_flags: str::to_owned,
    preamble: "",
    files_per_process: 100_000,
    request: protocol::request,
    reply: protocol::reply,
    last_words: |_, output| vec![output.to_owned()],
    good_sample: protocol::GOOD_SAMPLE,
    bad_sample: protocol::BAD_SAMPLE,
};

/// The NDJSON of lean4export.
pub(crate) static EXPORT_FORMAT: Format = Format {
    name: "lean-export",
    aliases: &[],
    extension: "ndjson",
    joiner: '-',
    comment: None,
    is_corpus: true,
    exports: &[
        #[cfg(feature = "calculi")]
        ("cic", &cic::Kernels::Independent),
    ],
};
