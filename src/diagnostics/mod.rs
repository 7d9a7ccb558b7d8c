//! What we tell the user: an error that stops a command, and notes that do not.

mod examples;
mod notes;
mod problem;
mod prose;

pub use self::examples::{Examples, listed};
pub use self::notes::{Note, Notes, Severity};
pub use self::problem::Problem;
pub use self::prose::{counted, printable, quoted, shell_word};
