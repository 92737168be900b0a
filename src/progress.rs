//! The progress bar. It shows only when standard error is a terminal, and is gone when the work is.

use gainsay_engine::{Budget, Property, Report};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// The bar's length for each task.
const TICKS: u64 = 1000;

pub(crate) struct Progress {
    bar: ProgressBar,
    done: u64,
}

impl Progress {
    pub(crate) fn new(tasks: usize) -> Self {
        let style = ProgressStyle::with_template("{elapsed:>4} [{bar:24}] {wide_msg}");
        let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
        let bar = ProgressBar::new(tasks as u64 * TICKS).with_style(style).with_finish(ProgressFinish::AndClear);
        Self { bar, done: 0 }
    }

    /// Shows how much of `budget` the run of `property` has spent.
    pub(crate) fn show(&self, property: &Property, report: &Report, budget: Budget) {
        if report.attempts() % 64 == 1 {
            let share = match budget {
                Budget::Cases(cases) => report.cases as f64 / cases as f64,
                Budget::Time(time) => report.elapsed.div_duration_f64(time),
                _ => 0.0,
            };
            self.describe(format!("{}: {} cases", property.name(), report.cases), share);
        }
    }

    /// Shows the current task, of which `share`, from 0 to 1, is done.
    pub(crate) fn describe(&self, task: String, share: f64) {
        self.bar.set_message(task);
        self.bar.set_position(self.done * TICKS + (share.min(1.0) * TICKS as f64) as u64);
    }

    pub(crate) fn next_task(&mut self) {
        self.done += 1;
    }
}
