//! An experiment's results as files for people: tables, figures and traces.

mod authors;
mod cautions;
mod figure;
mod folders;
mod outputs;
pub mod table;
mod trace;

pub use self::authors::Authors;
pub use self::folders::Folders;
pub use self::outputs::render;
pub use self::table::design_csv;
pub use self::trace::Trace;
