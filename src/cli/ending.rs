//! What a command tells `main`, which turns it into the exit status.

/// How a command ended, if it had no problem.
pub enum Ending {
    Done,
    Differs,
}
