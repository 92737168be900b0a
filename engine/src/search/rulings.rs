//! What a run does with the rulings of an oracle. It counts each. It shrinks a dispute as far as it takes to tell its
//! cause, files it under that, and saves it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::property::Property;
use crate::property::disputes::{Effort, Shrinking, Smallest};
use crate::property::oracle::{Dispute, Ruling, Stop, Symptoms, Verdict};
use crate::results::agreement::Agreement;
use crate::results::counterexample::Counterexample;
use crate::results::finding::Finding;
use crate::search::order::Position;
use crate::search::run::Run;
use crate::search::settings::Settings;
use crate::search::stream::Tried;

impl<'a> Run<'a> {
    /// The same as [`resume`](Self::resume), for a property with an [oracle](crate::oracle). It saves the findings that
    /// the earlier run could not, as when the disk was full.
    pub fn resume_comparison(
        property: &'a Property,
        settings: &Settings,
        position: Position,
        earlier: Agreement,
    ) -> Self {
        let mut run = Self::new(property, settings);
        (run.position, run.agreement) = (position, earlier);
        run.report.elapsed = Duration::try_from_secs_f64(run.agreement.seconds).unwrap_or_default();
        for finding in run.agreement.findings.iter_mut().filter(|finding| finding.folder.is_err()) {
            let Finding { program, kind, account, .. } = &finding;
            let counterexample = Counterexample::disputed(property, &settings.rules, program, kind, account);
            finding.save(property, &counterexample, &settings.filing.folder, settings.halt(None));
        }
        run
    }

    /// What the rulings of the property's oracle have come to.
    pub fn agreement(&self) -> &Agreement {
        &self.agreement
    }

    /// Why the property's oracle gave no ruling, if that has ended the run.
    pub fn stop(&self) -> Option<&Stop> {
        self.stop.as_ref()
    }

    /// Counts the `ruling` on a try. A dispute is shrunk with no pause, which would end the checker's processes.
    pub(super) fn take_ruling(&mut self, tried: &Tried, ruling: &Result<Ruling, Stop>) {
        self.agreement.seconds = self.report.elapsed.as_secs_f64();
        let Ok(ruling) = ruling.as_ref().inspect_err(|&stop| self.stop = Some(stop.clone())) else { return };
        self.position.pass(tried);
        self.report.record(&tried.attempt);
        self.agreement.record(ruling);
        let Verdict::Disputed(dispute) = &ruling.verdict else { return };
        if let Some(counterexample) = self.file(dispute, tried.place.case) {
            self.report.refute(counterexample, None, tried.place.case);
            self.has_news = true;
        }
        self.tick();
        self.agreement.seconds = self.report.elapsed.as_secs_f64();
    }

    /// Files the dispute that was `found` on the case numbered `case`. Gives its counterexample, if its cause is new.
    fn file(&mut self, found: &Arc<dyn Dispute>, case: u64) -> Option<Counterexample> {
        let Settings { filing, keep_going, interrupt, .. } = &self.settings;
        let shrinking = Shrinking {
            grammar: Arc::clone(&self.property.subject.grammar),
            found: Arc::clone(found),
            interrupt: Arc::clone(interrupt),
            deadline: Instant::now().checked_add(filing.shrink_time).into_iter().chain(self.deadline).min(),
        };
        // Most disputes of a long run repeat a cause, and little or no shrinking shows that.
        let earlier = self.agreement.findings.iter().filter(|_| *keep_going).map(|finding| &finding.cause);
        let seen: Vec<_> = filing.known.iter().chain(earlier).cloned().collect();
        let mut first_try = None;
        if !seen.is_empty() {
            let mut cause = found.symptoms();
            if !seen.contains(&cause) && !cause.features.is_empty() {
                cause = first_try.insert(shrinking.run(Effort::Until(seen))).dispute.symptoms();
            }
            if self.counts_as_seen(&cause) {
                return None;
            }
        }
        let smallest = shrinking.run(Effort::Full);
        // The two tries share the time, so the second may not get as far as the first.
        let is_better =
            |first: &Smallest| smallest.was_cut && first.dispute.program().len() < smallest.dispute.program().len();
        let smallest = first_try.filter(is_better).unwrap_or(smallest);
        let cause = smallest.dispute.symptoms();
        (!self.counts_as_seen(&cause)).then(|| self.add(&smallest, cause, case))
    }

    fn counts_as_seen(&mut self, cause: &Symptoms) -> bool {
        let count = if self.settings.filing.known.iter().any(|known| known.covers(cause)) {
            Some(&mut self.agreement.known)
        } else {
            let earlier = self.agreement.findings.iter_mut().find(|finding| finding.cause.covers(cause));
            earlier.filter(|_| self.settings.keep_going).map(|finding| &mut finding.cases)
        };
        count.map(|count| *count += 1).is_some()
    }

    fn add(&mut self, Smallest { dispute, was_cut }: &Smallest, cause: Symptoms, first_case: u64) -> Counterexample {
        let Settings { rules, filing, keep_going, .. } = &self.settings;
        let account = dispute.account(*was_cut);
        let counterexample =
            Counterexample::disputed(self.property, rules, dispute.program(), dispute.kind(), &account);
        let mut finding = Finding {
            cause,
            kind: dispute.kind().to_owned(),
            account,
            cases: 1,
            first_case,
            seconds: self.agreement.seconds,
            nodes: counterexample.nodes,
            program: counterexample.program.clone(),
            text: counterexample.to_string(),
            folder: Err(String::new()),
            prover_file: None,
        };
        finding.save(self.property, &counterexample, &filing.folder, self.settings.halt(self.deadline));
        self.agreement.add(finding, *keep_going);
        counterexample
    }
}
