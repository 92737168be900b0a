//! Which rules each claim of Cedilleum is about.

use crate::shared::About;

pub(super) const ABOUT: &[About] = &[
    // Typing within the fragment.
    About {
        rules: &[
            "sort-",
            "var",
            "λ",
            "λ-annotated",
            "Λ",
            "Λ-annotated",
            "app",
            "app-erased",
            "app-type",
            "conversion",
            "let",
            "let-annotated",
            "let-type",
            "β",
            "ς",
            "χ",
            "data",
            "μ'",
            "μ",
        ],
        claims: &[
            "subject-reduction",
            "lemmas",
            "soundness",
            "erasure",
            "confluence",
            "termination",
            "generated-programs-check",
        ],
        except: &["raw-diamond", "raw-confluence", "positivity", "fields-are-abstract"],
    },
    // Typing outside it.
    About {
        rules: &["ρ", "φ", "δ"],
        claims: &[
            "canonical-forms",
            "regularity",
            "no-harm",
            "no-erased-variable",
            "erasure-substitution",
            "diamond",
            "confluence",
            "generated-programs-check",
        ],
        except: &["raw-diamond", "raw-confluence"],
    },
    // Datatypes.
    About { rules: &["data"], claims: &["positivity", "fields-are-abstract"], except: &[] },
    // The reduction of erased terms.
    About {
        rules: &["reduce-"],
        claims: &["canonical-forms", "no-harm", "erasure-reduction", "confluence", "termination"],
        except: &["positivity"],
    },
];
