//! What we tell the user: an error that stops a command, and notes that do not.

mod notes;
mod problem;
mod prose;

pub use self::notes::Notes;
pub use self::problem::Problem;
pub use self::prose::{counted, listed, printable, quoted, shell_word};
