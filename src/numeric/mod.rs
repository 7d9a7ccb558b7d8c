//! Numerical tools that know nothing of inventory.

pub mod lanes;
pub mod normal;
pub mod quadrature;
pub mod quasi_random;
pub mod roots;
pub mod statistics;
