//! The progress bar. It shows only when standard error is a terminal, and is gone when the work is.

use std::fmt::Display;

use gainsay_engine::{Budget, Run, Shard};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::output;

/// The bar's length for each task.
const TICKS: u64 = 1000;

pub(crate) struct Progress {
    bar: ProgressBar,
    /// How many tasks come before the current one.
    pub(crate) done: usize,
}

impl Progress {
    pub(crate) fn new(tasks: usize) -> Self {
        let style = ProgressStyle::with_template("{elapsed:>4} [{bar:24}] {wide_msg}");
        let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
        let bar = ProgressBar::new(tasks as u64 * TICKS).with_style(style).with_finish(ProgressFinish::AndClear);
        Self { bar, done: 0 }
    }

    /// Shows how much of `budget` the `run` of `shard` has spent. Only now and then, unless its cases are `slow`.
    pub(crate) fn show(&self, run: &Run<'_>, budget: Budget, shard: Shard, slow: bool) {
        let report = run.report();
        if slow || report.attempts() % 64 == 1 {
            let (cases, findings) = (report.cases.max(run.agreement().cases), run.agreement().findings.len());
            let share = match budget {
                Budget::Cases(wanted) => cases as f64 / shard.share_of(wanted) as f64,
                Budget::Time(time) => report.elapsed.div_duration_f64(time),
                _ => 0.0,
            };
            let findings = if findings > 0 { format!(", {findings} findings") } else { String::new() };
            self.describe(format!("{}: {cases} cases{findings}", run.property().name()), share);
        }
    }

    /// Prints a note clear of the bar.
    pub(crate) fn note(&self, text: impl Display) {
        self.bar.suspend(|| output::note(text));
    }

    /// Shows the current task, of which `share`, from 0 to 1, is done.
    pub(crate) fn describe(&self, task: String, share: f64) {
        self.bar.set_message(task);
        self.bar.set_position(self.done as u64 * TICKS + (share.min(1.0) * TICKS as f64) as u64);
    }
}
