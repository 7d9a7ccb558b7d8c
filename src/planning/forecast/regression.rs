//! The effects of covariates, by Poisson regression with a level for each block of each series.
//!
//! The levels are profiled out (Hausman, Hall and Griliches, 1984), so a trend or a slow season is not taken for an
//! effect. Each block has the weight 1 / (its mean + 1), so that fast sellers count alike whatever their unit.

use crate::numeric::linear::{self, dot};

/// A fit is drawn toward the one that it starts from as if by this many observations. It was chosen on the real panels
/// of the manual, where anything from 8 to 20 does about as well.
const RIDGE: f64 = 8.0;
const NEWTON_STEPS: usize = 5;
/// No coefficient moves further in one step, which keeps the exponential from overshooting.
const LONGEST_STEP: f64 = 1.0;
/// After a step this short, the next would be far shorter than the coefficients' own error.
const TOLERANCE: f64 = 0.03;

/// One series' known periods, in blocks.
#[derive(Default)]
pub struct Blocks {
    sales: Vec<f64>,
    /// A row for each period, with a value for each covariate.
    regressors: Vec<f64>,
    /// The number of periods up to the end of each block.
    ends: Vec<usize>,
}

/// The gradient of the log likelihood, and its negative Hessian.
#[derive(Clone)]
pub struct Derivatives {
    gradient: Vec<f64>,
    information: Vec<Vec<f64>>,
}

impl Blocks {
    pub fn push(&mut self, sales: f64, regressors: &[f64]) {
        self.sales.push(sales);
        self.regressors.extend(regressors);
    }

    /// Drops the block if it can say nothing: it has no sales, or its covariates never changed.
    pub fn end_block(&mut self, covariates: usize) {
        let start = self.ends.last().copied().unwrap_or(0);
        let rows = &self.regressors[start * covariates..];
        let varies = rows.chunks(covariates).any(|row| row != &rows[..covariates]);
        if varies && self.sales[start..].iter().any(|&units| units > 0.0) {
            self.ends.push(self.sales.len());
        } else {
            self.sales.truncate(start);
            self.regressors.truncate(start * covariates);
        }
    }
}

impl Derivatives {
    pub fn zero(covariates: usize) -> Self {
        Self { gradient: vec![0.0; covariates], information: vec![vec![0.0; covariates]; covariates] }
    }

    /// Of some `series` at these `coefficients`.
    pub fn of(series: &[Blocks], coefficients: &[f64]) -> Self {
        let size = coefficients.len();
        let mut sums = Self::zero(size);
        for blocks in series {
            let mut start = 0;
            for &end in &blocks.ends {
                sums.add_block(&blocks.sales[start..end], &blocks.regressors[start * size..end * size], coefficients);
                start = end;
            }
        }
        sums
    }

    fn add_block(&mut self, sales: &[f64], regressors: &[f64], coefficients: &[f64]) {
        let rows = regressors.chunks(coefficients.len());
        let uplifts: Vec<f64> = rows.clone().map(|row| libm::exp(dot(row, coefficients))).collect();
        let total_uplift: f64 = uplifts.iter().sum();
        let total_sales: f64 = sales.iter().sum();
        let weight = 1.0 / (total_sales / sales.len() as f64 + 1.0);

        let mut centre = vec![0.0; coefficients.len()];
        for (row, uplift) in rows.clone().zip(&uplifts) {
            for (mean, value) in centre.iter_mut().zip(row) {
                *mean += value * uplift / total_uplift;
            }
        }
        for ((row, uplift), units) in rows.zip(&uplifts).zip(sales) {
            let expected = total_sales * uplift / total_uplift;
            for (i, information) in self.information.iter_mut().enumerate() {
                let distance = weight * (row[i] - centre[i]);
                self.gradient[i] += (units - expected) * distance;
                for (j, entry) in information.iter_mut().enumerate() {
                    *entry += expected * distance * (row[j] - centre[j]);
                }
            }
        }
    }

    pub fn add(&mut self, other: &Self) {
        for i in 0..self.gradient.len() {
            self.gradient[i] += other.gradient[i];
            for j in 0..self.gradient.len() {
                self.information[i][j] += other.information[i][j];
            }
        }
    }
}

/// The coefficients that maximise the likelihood whose `derivatives` are given, drawn toward `prior`.
pub fn fit(prior: &[f64], derivatives: impl Fn(&[f64]) -> Derivatives) -> Vec<f64> {
    let mut coefficients = prior.to_vec();
    for _ in 0..NEWTON_STEPS {
        let Derivatives { mut gradient, information } = derivatives(&coefficients);
        for ((slope, coefficient), prior) in gradient.iter_mut().zip(&coefficients).zip(prior) {
            *slope -= RIDGE * (coefficient - prior);
        }
        let Some(step) = linear::solve(&information, RIDGE, &gradient) else { break };
        let length = step.iter().fold(0.0, |longest, by| by.abs().max(longest));
        for (coefficient, by) in coefficients.iter_mut().zip(step) {
            *coefficient += by * (LONGEST_STEP / length).min(1.0);
        }
        if length < TOLERANCE {
            break;
        }
    }
    coefficients
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two flags that double and triple sales, over blocks whose levels differ greatly.
    #[test]
    fn effects_are_found_whatever_the_levels_of_the_blocks() {
        let mut blocks = Blocks::default();
        for block in 0..10_000 {
            let level = f64::from(100 + 37 * (block % 50));
            // The first flag is commoner where the level is high, which would fool a single level.
            let repeats = 1 + block % 50 / 10;
            blocks.push(level, &[0.0, 0.0]);
            (0..repeats).for_each(|_| blocks.push(2.0 * level, &[1.0, 0.0]));
            blocks.push(6.0 * level, &[1.0, 1.0]);
            blocks.end_block(2);
        }
        let series = [blocks];
        let found = fit(&[0.0, 0.0], |at| Derivatives::of(&series, at));
        assert!((libm::exp(found[0]) - 2.0).abs() < 0.01 && (libm::exp(found[1]) - 3.0).abs() < 0.01, "{found:?}");
    }

    #[test]
    fn a_covariate_that_never_changes_keeps_its_prior() {
        let mut blocks = Blocks::default();
        [5.0, 9.0, 7.0].into_iter().for_each(|units| blocks.push(units, &[1.0]));
        blocks.end_block(1);
        let series = [blocks];
        assert_eq!(fit(&[0.4], |at| Derivatives::of(&series, at)), [0.4]);
    }
}
