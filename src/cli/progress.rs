//! A progress bar on a terminal, and plain lines in a log.

use std::sync::Mutex;

use indicatif::{ProgressBar, ProgressStyle};

use super::console;
use crate::experiment::Job;
use crate::model::grouped;

/// The bar moves by work rather than by runs, because the longest runs come first.
const STEPS: f64 = 10_000.0;
const LINES_IN_A_LOG: f64 = 10.0;

pub struct Progress {
    bar: ProgressBar,
    total: Tally,
    done: Mutex<Tally>,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    runs: u64,
    work: f64,
}

impl Tally {
    fn with(self, job: &Job) -> Self {
        Self { runs: self.runs + 1, work: self.work + job.work as f64 }
    }
}

impl Progress {
    pub fn new<'a>(jobs: impl Iterator<Item = &'a Job<'a>>) -> Self {
        let style =
            ProgressStyle::with_template("{bar:40} {percent:>3}%  {msg}, {eta} left").expect("the template is valid");
        Self {
            bar: ProgressBar::new(STEPS as u64).with_style(style),
            total: jobs.fold(Tally::default(), Tally::with),
            done: Mutex::default(),
        }
    }

    pub fn finished(&self, job: &Job) {
        let Ok(mut done) = self.done.lock() else { return };
        let share =
            |tally: Tally| if tally.runs == self.total.runs { 1.0 } else { (tally.work / self.total.work).min(0.999) };
        let before = share(*done);
        *done = done.with(job);
        let count = || format!("{}/{} runs", grouped(done.runs), grouped(self.total.runs));
        if !self.bar.is_hidden() {
            self.bar.set_message(count());
            self.bar.set_position((STEPS * share(*done)) as u64);
        } else if (LINES_IN_A_LOG * share(*done)).floor() > (LINES_IN_A_LOG * before).floor() {
            console::say(format_args!("{:>3}%  {}", (100.0 * share(*done)).floor(), count()));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
