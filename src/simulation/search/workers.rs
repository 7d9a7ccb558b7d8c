//! The threads on which a search runs its trials.

use std::sync::OnceLock;

/// Evaluates candidates, perhaps in parallel. The results do not depend on how.
pub trait Workers: Sync {
    /// Does the `job` of each number below `count`.
    fn for_each(&self, count: usize, job: &(dyn Fn(usize) + Sync));
}

impl dyn Workers + '_ {
    /// `job` of each number below `count`, in order.
    pub fn map<T: Send + Sync>(&self, count: usize, job: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
        let results: Vec<OnceLock<T>> = (0..count).map(|_| OnceLock::new()).collect();
        self.for_each(count, &|index| {
            results[index].get_or_init(|| job(index));
        });
        results.into_iter().filter_map(OnceLock::into_inner).collect()
    }
}

pub struct OneThread;

impl Workers for OneThread {
    fn for_each(&self, count: usize, job: &(dyn Fn(usize) + Sync)) {
        (0..count).for_each(job);
    }
}
