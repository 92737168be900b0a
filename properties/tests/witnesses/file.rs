//! The saved witnesses: a file for each calculus, in which a line `== SWITCH refutes PROPERTY: KIND` starts each program.
//!
//! A hunt may end in any of several kinds, written with `or`. The line ends in `(written by hand)` if no hunt is
//! expected to find the program.

use std::path::PathBuf;

use gainsay_engine::{Counterexample, Rules, Run, Settings, Suite};

const BY_HAND: &str = " (written by hand)";

/// The switches under which Mugda overlooks a call or a cycle. The saved call graph must show it all the same.
const OVERSIGHTS: [&str; 6] = [
    "calls-in-let",
    "calls-in-arguments",
    "bare-name-is-call",
    "mutual-calls-recorded",
    "descent-on-diagonal",
    "call-set-completed",
];

pub struct Witness {
    pub heading: String,
    pub switch: String,
    pub property: String,
    kinds: String,
    pub is_by_hand: bool,
    pub program: String,
}

pub fn path(suite: &Suite) -> PathBuf {
    format!("{}/tests/witnesses/{}.txt", env!("CARGO_MANIFEST_DIR"), suite.calculus().name()).into()
}

pub fn read(suite: &Suite) -> Vec<Witness> {
    let text = format!("\n{}", std::fs::read_to_string(path(suite)).unwrap());
    let witness = |entry: &str| {
        let (heading, program) = entry.split_once('\n')?;
        let (switch, rest) = heading.trim_end_matches(BY_HAND).split_once(" refutes ")?;
        let (property, kinds) = rest.split_once(": ")?;
        let [heading, switch, property, kinds, program] =
            [heading, switch, property, kinds, program].map(str::to_owned);
        Some(Witness { is_by_hand: heading.ends_with(BY_HAND), heading, switch, property, kinds, program })
    };
    text.split("\n== ").skip(1).map(|entry| witness(entry).expect(entry)).collect()
}

impl Witness {
    pub fn rules(&self, suite: &Suite) -> Rules {
        Rules::default().flip(&format!("{}/{}", suite.calculus().name(), self.switch))
    }

    /// A run of its property under `rules`, on one thread and from a fixed seed.
    pub fn run<'a>(&self, suite: &'a Suite, rules: Rules) -> Run<'a> {
        let mut settings = Settings::new(1);
        (settings.rules, settings.jobs) = (rules, 1);
        Run::new(suite.property(&self.property).unwrap(), &settings)
    }

    /// Why `found` is not the short, plain counterexample that is expected here, if it is not.
    pub fn fault(&self, found: &Counterexample) -> Option<&'static str> {
        let is_short =
            if found.property.starts_with("cic/") { found.nodes <= 100 } else { found.program.lines().count() <= 15 };
        let needs_a_cycle = found.property == "mugda/termination" && OVERSIGHTS.contains(&&*self.switch);
        if !self.kinds.split(" or ").any(|kind| kind == found.kind) {
            Some("it fails in another way")
        } else if !is_short && !self.is_by_hand {
            Some("it is long")
        } else if found.program.lines().any(|line| line.chars().count() > 100) && self.keeps_its_width(found) {
            Some("it has a long line")
        } else if found.explanation.contains("read back") {
            Some("its text does not fail")
        } else if needs_a_cycle && !found.call_graph.as_ref().is_some_and(|graph| graph.contains("color=red")) {
            Some("its call graph has no cycle marked")
        } else {
            None
        }
    }

    /// The other printers do not break a line between a binder and its type.
    fn keeps_its_width(&self, found: &Counterexample) -> bool {
        !self.is_by_hand && ["mugda/", "trellys/"].iter().any(|calculus| found.property.starts_with(calculus))
    }
}
