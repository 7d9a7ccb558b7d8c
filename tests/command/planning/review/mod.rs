//! The `review` column, and `review.html`.

mod browser;
mod flags;
mod page;
