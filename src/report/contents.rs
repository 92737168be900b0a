//! What a page shows.

use gainsay_engine::{Counterexample, Failure};

use crate::campaign::scoreboard::Scoreboard;
use crate::campaign::{Campaign, Record};
use crate::results::Finding;

pub(crate) struct Contents<'a> {
    pub(crate) campaign: Option<&'a Campaign>,
    pub(crate) comparison: Option<&'a Record>,
    /// One counterexample for each cause of the campaign's failures.
    pub(crate) findings: Vec<Exhibit>,
    /// The other counterexamples.
    pub(crate) exhibits: Vec<Exhibit>,
    /// For each calculus, the forms that its generator never puts in some slot.
    pub(crate) gaps: Vec<(&'static str, Vec<String>)>,
    pub(crate) scoreboard: Option<&'a Scoreboard>,
}

/// A counterexample, as a page shows it.
pub(crate) struct Exhibit {
    pub(crate) property: String,
    pub(crate) title: String,
    /// What else is known of it, each fact with its name.
    pub(crate) about: Vec<(&'static str, String)>,
    pub(crate) program: String,
    pub(crate) explanation: String,
    pub(crate) call_graph: Option<String>,
}

impl From<&Failure> for Exhibit {
    fn from(Failure { counterexample, cases, first_case, .. }: &Failure) -> Self {
        let claim = counterexample.claim;
        let mut about = vec![
            ("claim", format!("{} ({})", claim.statement, claim.source)),
            ("grade", counterexample.evidence.name().to_owned()),
            (
                "found",
                format!("first at case {}, {cases} in all; shrunk to {} nodes", first_case + 1, counterexample.nodes),
            ),
        ];
        about.extend(claim.about.map(|judgments| ("about", judgments.to_owned())));
        if !counterexample.reads_back {
            about.push(("replay", "the text below does not fail when it is read back".to_owned()));
        }
        if !counterexample.blamed().is_empty() {
            about.push(("needs off", counterexample.blamed().join(", ")));
        }
        Self {
            property: counterexample.property.clone(),
            title: format!("{}: {}", counterexample.property, counterexample.kind),
            about,
            program: counterexample.program.clone(),
            explanation: counterexample.explanation.clone(),
            call_graph: counterexample.call_graph.clone(),
        }
    }
}

impl From<&Finding<'_>> for Exhibit {
    fn from(finding: &Finding<'_>) -> Self {
        let mut about = vec![("grade", finding.grade()), ("repair", finding.repair())];
        for Counterexample { property, claim, .. } in &finding.refuted {
            about.push(("refutes", format!("{property} ({}): {}", claim.source, claim.statement)));
        }
        Self { title: finding.title(), about, ..Self::from(finding.shown) }
    }
}
