//! Which rules each claim of Mugda is about.

use crate::shared::About;

pub(super) const ABOUT: &[About] = &[
    // Checking functions on data, which every generator of programs builds.
    About {
        rules: &["CHK-LAM", "CHK-INF", "INF-APP", "INF-VAR", "INF-FUN", "INF-CON", "INF-DATA", "CHKP-VAR", "CHKP-CON"],
        claims: &["subject-reduction", "soundness", "erasure", "confluence", "termination", "lemmas", "sanity"],
        except: &["size-change-criterion", "extended-criterion", "order-semiring", "print-then-parse"],
    },
    // The rest of checking. Four claims are tested on programs of a special shape.
    About {
        rules: &["CHK-", "INF-", "TYPE-", "CHKP-", "INST-"],
        claims: &["subject-reduction", "soundness", "erasure", "confluence", "termination", "lemmas", "sanity"],
        except: &[
            "size-change-criterion",
            "extended-criterion",
            "order-semiring",
            "print-then-parse",
            "consistency",
            "canonical-forms",
            "detours",
            "loose-sizes",
        ],
    },
    // Equality.
    About { rules: &["EQ-"], claims: &["equalities-agree"], except: &[] },
    // Subtyping.
    About { rules: &["LEQ-", "SLEQ-"], claims: &["preorder", "subtypings-agree"], except: &[] },
    // Evaluation.
    About {
        rules: &["BETA", "LET", "UNFOLD", "MATCH", "SUCC-INFTY"],
        claims: &[
            "subject-reduction",
            "no-harm",
            "erasure",
            "confluence",
            "termination",
            "coverage",
            "evaluators-agree",
            "open-terms-agree",
        ],
        except: &[
            "size-change-criterion",
            "extended-criterion",
            "order-semiring",
            "canonical-forms",
            "preorder",
            "detours",
            "loose-sizes",
            "order-is-reflexive",
        ],
    },
    // Unrolling.
    About { rules: &["FORCE"], claims: &["productivity", "loose-sizes", "no-harm"], except: &[] },
];
