//! The Poisson and negative binomial distributions.

/// Counts less likely than this share of the mode are left out. No normal draw reaches them.
const NEGLIGIBLE: f64 = 1e-17;

/// At least the numbers in the table of this mean and standard deviation.
pub fn table_size(mean: f64, sd: f64) -> u64 {
    if mean == 0.0 { 1 } else { (20.0 * sd + 45.0 * sd * sd / mean) as u64 }
}

/// The least count that matters, and the probabilities from there on as shares of the mode's.
/// The distribution is Poisson unless the variance exceeds the mean.
pub fn weights(mean: f64, variance: f64) -> (f64, Vec<f64>) {
    // P(k + 1) / P(k), which is Panjer's recursion for both.
    let excess = if variance > mean { 1.0 - mean / variance } else { 0.0 };
    let ratio = |count: f64| (excess * count + (1.0 - excess) * mean) / (count + 1.0);
    let mode = (mean - excess / (1.0 - excess)).max(0.0).floor();
    let mut weights = vec![1.0];
    let mut least = mode;
    while least > 0.0 && weights[weights.len() - 1] > NEGLIGIBLE {
        least -= 1.0;
        weights.push(weights[weights.len() - 1] / ratio(least));
    }
    weights.reverse();
    while weights[weights.len() - 1] > NEGLIGIBLE {
        weights.push(weights[weights.len() - 1] * ratio(least + (weights.len() - 1) as f64));
    }
    (least, weights)
}
