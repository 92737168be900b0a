//! Which rules each claim of Caledon is about.

use crate::shared::About;

pub(super) const ABOUT: &[About] = &[
    // Typing in CICC.
    About {
        rules: &["axioms", "start", "prod", "prod*", "gen", "gen*", "app", "inst/b", "conversion", "fam"],
        claims: &[
            "subject-reduction",
            "lemmas",
            "soundness",
            "extraction",
            "stratification",
            "hereditary-substitution",
            "translation",
            "confluence",
            "termination",
            "generated-programs-check",
        ],
        except: &["completeness"],
    },
    // Typing in CC.
    About { rules: &["axioms", "start", "prod", "gen", "app", "conversion"], claims: &["completeness"], except: &[] },
    // The rules that only CICC⁻ has.
    About {
        rules: &["inst/f", "abs/f", "strength"],
        claims: &["subject-reduction", "substitution", "symmetry", "extraction", "diamond"],
        except: &["explicit-subject-reduction"],
    },
    // β.
    About {
        rules: &["β", "β-implicit"],
        claims: &[
            "subject-reduction",
            "no-harm",
            "untyped-substitution",
            "typed-substitution",
            "projection-reduction",
            "semantic-equivalence",
            "confluence",
            "termination",
        ],
        except: &[],
    },
    // η.
    About {
        rules: &["η", "η-implicit"],
        claims: &[
            "explicit-subject-reduction",
            "no-harm",
            "eta-expansion",
            "typed-substitution",
            "neutral-application",
            "projection-reduction",
            "semantic-equivalence",
            "confluence",
            "termination",
        ],
        except: &["diamond"],
    },
    // The unification of patterns.
    About {
        rules: &["Lam-", "Forall-", "Uvar-", "Identity", "Raising", "Gvar-"],
        claims: &["unification"],
        except: &[],
    },
    // The unification of other problems.
    About { rules: &["postponement"], claims: &["unifier-is-sound"], except: &[] },
    // Search.
    About {
        rules: &["G-Π", "G1-Atom", "G2-Atom", "D-"],
        claims: &["search", "elaboration"],
        except: &["extraction", "stratification"],
    },
];
