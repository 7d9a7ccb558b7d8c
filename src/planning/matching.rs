//! How the stores and products of a chain are sorted, and named in messages.

use crate::diagnostics::quoted;

/// Sorts numbers by size, before other names.
pub fn natural_key(name: &str) -> (u128, &str) {
    (name.parse().unwrap_or(u128::MAX), name)
}

/// For messages: the store, or the product at the store.
pub fn name(product: Option<&str>, store: &str) -> String {
    match product {
        Some(product) => format!("{} at {}", quoted(product), quoted(store)),
        None => quoted(store),
    }
}
