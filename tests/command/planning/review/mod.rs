//! The `review` column, and `review.html`.

mod flags;
mod page;
