//! A progress bar on a terminal, and plain lines in a log.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::console;
use crate::model::grouped;

const STEPS: f64 = 10_000.0;
const LINES_IN_A_LOG: f64 = 10.0;
const REDRAW_INTERVAL: Duration = Duration::from_millis(50);
const MIN_LOG_INTERVAL: Duration = Duration::from_secs(10);
const MAX_LOG_INTERVAL: Duration = Duration::from_secs(600);

/// How far a job has come. It moves by work rather than by count, because things differ in size.
pub struct Progress {
    bar: ProgressBar,
    started: Instant,
    state: Mutex<ProgressState>,
}

impl Progress {
    /// For `count` things that take `work` in all, in any unit. `things` is their name in the plural.
    pub fn new(work: f64, count: usize, things: &'static str) -> Self {
        let style = ProgressStyle::with_template("{bar:40} {msg}").expect("the template is valid");
        Self {
            bar: ProgressBar::new(STEPS as u64).with_style(style),
            started: Instant::now(),
            state: Mutex::new(ProgressState { work, count, things, ..ProgressState::default() }),
        }
    }

    /// Follows one `job`, which tells of each further share of itself that is done.
    pub fn of_one<T, E>(things: &'static str, job: impl FnOnce(&(dyn Fn(f64) + Sync)) -> Result<T, E>) -> Result<T, E> {
        let progress = Self::new(1.0, 1, things);
        job(&|share| progress.advance(share)).inspect(|_| progress.finish_one())
    }

    /// Adds work that has been done, whether or not it finishes anything.
    pub fn advance(&self, work: f64) {
        self.update(|state| state.work_done += work);
    }

    /// Counts one thing as finished. Its work is told to [`advance`](Self::advance).
    pub fn finish_one(&self) {
        self.update(|state| state.finished += 1);
    }

    fn update(&self, change: impl FnOnce(&mut ProgressState)) {
        let Ok(mut state) = self.state.lock() else { return };
        change(&mut state);
        let elapsed = self.started.elapsed();
        if self.bar.is_hidden() {
            if state.is_due_in_a_log(elapsed) {
                console::say(state.show(elapsed));
            }
        } else if elapsed >= state.shown_at + REDRAW_INTERVAL {
            self.bar.set_position((STEPS * state.share()) as u64);
            self.bar.set_message(state.show(elapsed));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

#[derive(Default)]
struct ProgressState {
    work: f64,
    work_done: f64,
    count: usize,
    finished: usize,
    things: &'static str,
    shown_share: f64,
    shown_at: Duration,
}

impl ProgressState {
    /// Work is an estimate, so only the count can say that all is done.
    fn share(&self) -> f64 {
        if self.finished >= self.count {
            1.0
        } else if self.work > 0.0 {
            (self.work_done / self.work).min(0.999)
        } else {
            self.finished as f64 / self.count as f64
        }
    }

    /// At each tenth, and after a silence that grows with the job, so that a slow one is heard from early.
    fn is_due_in_a_log(&self, elapsed: Duration) -> bool {
        let tenths = |share: f64| (LINES_IN_A_LOG * share).floor();
        let silence = self.shown_at.clamp(MIN_LOG_INTERVAL, MAX_LOG_INTERVAL);
        tenths(self.share()) > tenths(self.shown_share) || elapsed >= self.shown_at + silence
    }

    fn show(&mut self, elapsed: Duration) -> String {
        let share = self.share();
        self.shown_share = share;
        self.shown_at = elapsed;
        let finished = grouped(self.finished as u64);
        let count = grouped(self.count as u64);
        let line = format!("{:>3}%  {finished}/{count} {}", (100.0 * share).floor(), self.things);
        if share == 0.0 || share == 1.0 {
            return line;
        }
        format!("{line}, {} left", rough_time(elapsed.as_secs_f64() * (1.0 - share) / share))
    }
}

fn rough_time(seconds: f64) -> String {
    match seconds.ceil() as u64 {
        seconds @ ..60 => format!("{seconds}s"),
        seconds @ ..3600 => format!("{}m {:02}s", seconds / 60, seconds % 60),
        seconds => format!("{}h {:02}m", grouped(seconds / 3600), seconds / 60 % 60),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The log of one thing that does a unit of work each second.
    fn log_of(seconds: u64) -> Vec<String> {
        let mut state = ProgressState { work: seconds as f64, count: 1, things: "runs", ..ProgressState::default() };
        let step = |second: u64| {
            state.work_done = second as f64;
            state.finished = usize::from(second == seconds);
            let elapsed = Duration::from_secs(second);
            state.is_due_in_a_log(elapsed).then(|| state.show(elapsed))
        };
        (1..=seconds).filter_map(step).collect()
    }

    #[test]
    fn the_time_left_falls_during_one_run() {
        assert_eq!(
            log_of(4),
            [" 25%  0/1 runs, 3s left", " 50%  0/1 runs, 2s left", " 75%  0/1 runs, 1s left", "100%  1/1 runs"]
        );
    }

    #[test]
    fn a_slow_job_is_heard_from_early_and_does_not_flood_its_log() {
        let log = log_of(86_400);
        assert_eq!(log[0], "  0%  0/1 runs, 23h 59m left");
        assert!((144..170).contains(&log.len()), "{}", log.len());
    }
}
