//! The translation of a calculus for a prover.

use gainsay_engine::{Calculus, Choices, Diagnostic, Probe};

/// A file for a prover, in parts.
#[derive(Clone, Debug, Default)]
pub struct Exported {
    /// The program, up to the end of any declaration that we reject. The prover should accept this just if we do.
    pub program: String,
    /// What follows a declaration that we reject. It is not compared: an error in it would pass for agreement.
    pub rest: String,
    /// If we accept the program: equations between its terms and our normal forms, each proved by reflexivity.
    pub equations: String,
    /// How many equations there are.
    pub normal_forms: u64,
    /// For a checker that prints its own normal forms: ours, as syntax trees, each with the name of its definition.
    pub claims: Vec<(String, serde_json::Value)>,
}

impl Exported {
    /// The whole file.
    pub fn file(&self) -> String {
        format!("{}{}{}", self.program, self.rest, self.equations)
    }
}

/// What a prover makes of an [`Exported`] file, where that is not what we make of it.
#[derive(Clone, Copy, Debug)]
pub enum Dissent<'a> {
    /// It accepts the program.
    Accepts,
    /// It rejects the program, with these errors.
    Rejects(&'a [String]),
    /// It does not end in time.
    Hangs,
}

/// How a program goes wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Harm {
    /// The way, in a few words such as `a term diverges`.
    pub kind: &'static str,
    /// The evidence, in sentences.
    pub explanation: String,
}

/// Which programs to generate.
#[derive(Clone, Copy, Debug)]
pub struct Wanted<'a> {
    /// Whether they may ignore a side condition.
    pub near_miss: bool,
    /// The [features](Export::features) to leave out.
    pub without: &'a [String],
    /// Whether the user has picked one member of a family of calculi, so that no other may be preferred.
    pub is_narrowed: bool,
}

/// The translation of one calculus for one prover.
pub trait Export: Sync {
    /// A program of `calculus` that suits the prover, or `None` if these choices make one that is not worth asking about.
    fn generate(&self, calculus: &dyn Calculus, choices: &mut Choices, wanted: Wanted<'_>) -> Option<String> {
        Some(calculus.generate(choices, wanted.near_miss))
    }

    /// The features that [`generate`](Self::generate) can leave out.
    fn features(&self) -> Vec<&'static str> {
        Vec::new()
    }

    /// Those of the features that a program uses. They tell the causes of shrunk findings apart.
    fn features_of(&self, _text: &str) -> Vec<&'static str> {
        Vec::new()
    }

    /// Translates a program, which need not be well typed. If the prover has no counterpart of something in it, the
    /// diagnostic is of [`Class::Limit`](gainsay_engine::Class::Limit), and its rule names that.
    fn export(&self, text: &str, probe: &Probe) -> Result<Exported, Diagnostic>;

    /// The same as [`export`](Self::export), as it is put to a running prover.
    fn question(&self, text: &str, probe: &Probe) -> Result<Exported, Diagnostic> {
        self.export(text, probe)
    }

    /// How the part of a program that the prover is sent goes wrong. It is a finding if the prover accepts that, whatever
    /// our verdict is, and nothing excuses it.
    fn harm(&self, _text: &str, _probe: &Probe) -> Option<Harm> {
        None
    }

    /// The name of a difference between the two systems that accounts for all of the prover's `dissent`: if we decide
    /// that point as the prover may, we come to its verdict.
    fn excuse(&self, _text: &str, _probe: &Probe, _dissent: Dissent<'_>) -> Option<&'static str> {
        None
    }

    /// For a harmful program: a closed proof of the empty type, to follow its export, where one can be built.
    fn proof_of_false(&self, _text: &str) -> Option<String> {
        None
    }
}
