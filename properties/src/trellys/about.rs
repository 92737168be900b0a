//! Which rules each claim of Trellys is about.

use crate::shared::About;

pub(super) const ABOUT: &[About] = &[
    // Annotated typing.
    About {
        rules: &["T_", "TL_", "ENV_WF_"],
        claims: &["subject-reduction", "soundness", "erasure", "confluence", "lemmas", "generated-programs-check"],
        except: &[
            "diamond-raw",
            "triangle-raw",
            "confluence-raw",
            "evaluation-is-parallel-raw",
            "normal-forms",
            "head-preservation",
            "joinable-heads",
            "joinable-injectivity",
            "parallel-substitution",
            "joinable-substitution",
            "joinable-equivalence",
            "parallel-context",
            "joinable-context",
            "reduct-free-variables",
            "evaluation-substitution",
        ],
    },
    // Unannotated typing has a rule of its own.
    About { rules: &["ET_"], claims: &["subject-reduction-parallel", "erasure-typing"], except: &[] },
    // Evaluation.
    About {
        rules: &["SC_"],
        claims: &[
            "subject-reduction",
            "soundness",
            "erasure-safety",
            "irrelevance",
            "erasure-simulation",
            "evaluation-is-parallel",
            "evaluation-is-parallel-raw",
            "evaluators-agree",
            "evaluation-substitution",
        ],
        except: &["subject-reduction-parallel"],
    },
    // Parallel reduction.
    About {
        rules: &["SP_"],
        claims: &[
            "subject-reduction-parallel",
            "confluence",
            "parallel-decision",
            "head-preservation",
            "joinable-heads",
            "joinable-injectivity",
            "parallel-substitution",
            "joinable-substitution",
            "joinable-equivalence",
            "parallel-context",
            "joinable-context",
            "reduct-free-variables",
        ],
        except: &["evaluation-is-parallel", "evaluation-is-parallel-raw"],
    },
];
