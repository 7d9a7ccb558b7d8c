//! Dot products, and small systems of linear equations.

#[inline]
pub fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(a, b)| a * b).sum()
}

/// The x for which (`matrix` + `ridge` · I) x = `right`, if that sum is positive definite. The matrix is symmetric.
///
/// It is found by Gauss–Jordan elimination, whose pivots are then all positive.
pub fn solve(matrix: &[Vec<f64>], ridge: f64, right: &[f64]) -> Option<Vec<f64>> {
    let size = right.len();
    let mut rows = matrix.to_vec();
    for (axis, row) in rows.iter_mut().enumerate() {
        row[axis] += ridge;
        row.push(right[axis]);
    }
    for axis in 0..size {
        let pivot = rows[axis].clone();
        if pivot[axis] <= 0.0 {
            return None;
        }
        for other in (0..size).filter(|&other| other != axis) {
            let factor = rows[other][axis] / pivot[axis];
            for (entry, pivot) in rows[other].iter_mut().zip(&pivot) {
                *entry -= factor * pivot;
            }
        }
    }
    Some((0..size).map(|axis| rows[axis][size] / rows[axis][axis]).collect())
}
