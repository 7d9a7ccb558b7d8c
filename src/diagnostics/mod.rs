//! What we tell the user: an error that stops a command, and notes that do not.

mod notes;
mod problem;
mod prose;

#[cfg(feature = "bindings")]
pub use self::notes::Note;
pub use self::notes::{Notes, Severity};
pub use self::problem::Problem;
pub use self::prose::{counted, listed, printable, quoted, shell_word};
