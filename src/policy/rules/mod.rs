//! Our policies, each a [`DecisionRule`](super::DecisionRule).

mod cover;
mod decentralized;
mod echelon;
mod hybrid;
mod optimal;
mod packed;
mod projected;
mod relaxed;

pub use cover::Cover;
pub use decentralized::Decentralized;
pub use echelon::Echelon;
pub use hybrid::Hybrid;
pub use optimal::Optimal;
pub use packed::Packed;
pub use projected::Projected;
pub use relaxed::Relaxed;
