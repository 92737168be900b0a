//! Which rules each claim of λC, λCμ and λCμc is about.

use crate::shared::About;

pub(super) const ABOUT: &[About] = &[
    // The typing rules that all three share.
    About {
        rules: &["Ax", "Var", "Weak", "App", "Lam", "Pi"],
        claims: &["subject-reduction", "confluence", "lemmas", "soundness", "translation", "generated-programs-check"],
        except: &[],
    },
    // λC.
    About {
        rules: &["Conv", "R-Beta (λC)", "R-AppR", "R-AppL"],
        claims: &["lambda-c-subject-reduction", "lambda-c-progress", "lambda-c-determinism", "no-harm"],
        except: &[],
    },
    // Typing in λCμ.
    About {
        rules: &["Mu", "Fold", "Unfold", "Beta"],
        claims: &["subject-reduction", "confluence", "lemmas", "soundness", "translation", "generated-programs-check"],
        except: &["lambda-c-subject-reduction", "lambda-c-progress", "lambda-c-determinism"],
    },
    // Reduction in λCμ.
    About {
        rules: &["R-AppL", "R-AppLam", "R-Unfold", "R-Unfold-Fold", "R-Mu", "R-Beta", "R-Beta-Fold"],
        claims: &["subject-reduction", "translation-evaluates-alike", "no-harm"],
        except: &["lambda-c-subject-reduction", "lambda-c-progress", "lambda-c-determinism", "substitution"],
    },
    // Typing in λCμc.
    About {
        rules: &["Data", "Let", "Case", "Alt"],
        claims: &[
            "case-subject-reduction",
            "case-progress",
            "translation-evaluates-alike",
            "no-harm",
            "translation-preserves-types",
            "regularity",
            "generated-programs-check",
        ],
        except: &[],
    },
    // Reduction in λCμc.
    About {
        rules: &["R-Let", "R-Case", "R-Case-Constructor"],
        claims: &["case-subject-reduction", "case-progress", "translation-evaluates-alike", "no-harm"],
        except: &[],
    },
];
