//! The threads on which a search runs its trials.

/// Evaluates candidates, perhaps in parallel. The results do not depend on how.
pub trait Workers: Sync {
    /// `job` of each number below `count`, in order.
    fn map(&self, count: usize, job: &(dyn Fn(usize) -> f64 + Sync)) -> Vec<f64>;
}

pub struct OneThread;

impl Workers for OneThread {
    fn map(&self, count: usize, job: &(dyn Fn(usize) -> f64 + Sync)) -> Vec<f64> {
        (0..count).map(job).collect()
    }
}
