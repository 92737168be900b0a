//! Cedilleum.

use gainsay_properties::cedilleum::suite;

use crate::harness;

#[test]
fn the_generator_is_strong() {
    // Subject reduction keeps to the fragment; canonical forms is of the whole language.
    harness::holds_strongly(&suite(), "subject-reduction", 2000);
    harness::use_every_rule(&[harness::holds_strongly(&suite(), "canonical-forms", 2000)]);
}

#[test]
fn a_recursive_call_on_the_datatype_itself_loops() {
    insta::assert_snapshot!(harness::refuted(&suite(), "recursion-is-on-abstract-type", "termination"));
}
