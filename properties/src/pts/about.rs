//! Which rules each claim of a pure type system is about.

use crate::shared::About;

pub(super) const ABOUT: &[About] = &[
    // Typing, but for conversion.
    About {
        rules: &["axioms", "start", "weakening", "product", "application", "abstraction"],
        claims: &["subject-reduction", "lemmas", "confluence", "termination", "soundness", "sanity"],
        except: &["raw-diamond", "raw-confluence", "print-then-parse"],
    },
    // Reduction.
    About {
        rules: &["β"],
        claims: &["subject-reduction", "confluence", "termination", "soundness", "evaluators-agree"],
        except: &["substitution"],
    },
    // Conversion comes last, since a user's system may have no use for it.
    About {
        rules: &["conversion"],
        claims: &["subject-reduction", "lemmas", "confluence", "termination", "soundness", "sanity"],
        except: &["raw-diamond", "raw-confluence", "print-then-parse"],
    },
];
