//! Rocq, which was called Coq until release 9.

/// A file declares the arrow itself, so that it needs nothing of the prelude.
macro_rules! arrow {
    () => {
        "Notation \"A -> B\" := (forall _ : A, B) (at level 99, right associativity, B at level 200).\n"
    };
}

#[cfg(feature = "calculi")]
mod cic;
mod protocol;
#[cfg(feature = "calculi")]
mod pts;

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
            &pts::PureTypeSystems,
            #[cfg(feature = "calculi")]
            &cic::EXPORT,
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
    preamble: protocol::PREAMBLE,
    files_per_process: 150,
    request: protocol::request,
    reply: protocol::reply,
    last_words: protocol::last_words,
    good_sample: ["Inductive Unit : Set := tt.\n", "Definition same : Unit := ltac:(exact tt).\n"],
    bad_sample: "Inductive Unit : Set := tt.\nDefinition wrong : Unit := Unit.\n",
};

/// The words that cannot be names.
#[cfg(feature = "calculi")]
const RESERVED: &str = "Axiom CoFixpoint Definition Eval Fixpoint Hypothesis IF Inline Parameter Prop SProp Set Theorem \
                        Type Variable as at by cofix else end exists exists2 fix for forall fun if in is lazymatch let \
                        ltac match mod multimatch of return then using where with same reflexivity";

/// The constructors of the prelude whose names have no underscore. In a pattern, such a name is no variable.
#[cfg(feature = "calculi")]
const PRELUDE: &str = "BoolSpecF BoolSpecT CompEq CompEqT CompGt CompGtT CompLt CompLtT Eq Error Gt I Lt None O Ok \
                       ReflectF ReflectT S Some conj cons exist exist2 existT existT2 false inhabits inl inleft inr \
                       inright left nil pair pairT right true tt";

#[cfg(feature = "calculi")]
const ARROW: &str = arrow!();

/// The type of the equations between terms and their normal forms.
#[cfg(feature = "calculi")]
const EQUALITY: &str = "
(* The normal forms that Gainsay finds. *)
Polymorphic Inductive same {T : Type} (x : T) : T -> Prop := reflexivity : same x x.
";
