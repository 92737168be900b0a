//! Every switch refutes a property, and every property can fail. Saved programs show that without a search.
//!
//! `cargo bench -p gainsay-properties --bench witnesses` hunts for them afresh.

mod file;

use gainsay_engine::{Budget, Counterexample, Rules, Suite};
use gainsay_properties::suites;

use self::file::Witness;

/// A property may draw samples, such as which redex to take, so a program gets several tries.
const TRIES: u64 = 200;

fn refutation(suite: &Suite, witness: &Witness, rules: Rules, tries: u64) -> Option<Counterexample> {
    let mut run = witness.run(suite, rules);
    run.advance_on(&witness.program, Budget::Attempts(tries)).unwrap().counterexample.clone()
}

#[test]
fn every_switch_and_every_property_has_a_witness() {
    for suite in suites() {
        let witnesses = file::read(&suite);
        for switch in suite.calculus().switches() {
            assert!(witnesses.iter().any(|it| it.switch == switch.name), "nothing is refuted by {}", switch.name);
        }
        for property in suite.properties() {
            let is_found = |it: &Witness| it.property == property.claim().name && !it.is_by_hand;
            assert!(witnesses.iter().any(is_found), "nothing refutes {}", property.name());
        }
    }
}

#[test]
fn each_witness_refutes_its_property_once_its_switch_is_flipped() {
    let mut faults = Vec::new();
    for suite in suites() {
        for witness in file::read(&suite) {
            let found = refutation(&suite, &witness, witness.rules(&suite), TRIES);
            let fault = found.map_or(Some("it refutes nothing"), |found| witness.fault(&found));
            faults.extend(fault.map(|fault| format!("{}: {fault}", witness.heading)));
        }
    }
    assert_eq!(faults, [""; 0]);
}

#[test]
fn no_witness_refutes_the_repaired_rules() {
    for suite in suites() {
        for witness in file::read(&suite) {
            let found = refutation(&suite, &witness, Rules::default(), 3);
            assert!(found.is_none(), "{}", witness.heading);
        }
    }
}
