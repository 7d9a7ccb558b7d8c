//! One of the paper's cells, held against our value for it.

use crate::compare::verdict::{Verdict, is_within_noise, z_in_words};
use crate::experiment::Column;
use crate::table;

/// Two roundings to 0.01 of the same number differ by at most this.
pub const CLOSED_FORM_TOLERANCE: f64 = 0.011;

/// Our value, and how far the paper's may be from it.
#[derive(Clone, Copy)]
pub enum OurValue {
    Parameter(f64),
    ClosedForm(f64),
    /// With the variance of the difference between the two.
    Simulated(f64, f64),
}

impl OurValue {
    fn value(self) -> f64 {
        let (Self::Parameter(value) | Self::ClosedForm(value) | Self::Simulated(value, _)) = self;
        value
    }

    fn z(self, published: f64) -> Option<f64> {
        if let Self::Simulated(value, variance) = self { Some((value - published) / variance.sqrt()) } else { None }
    }

    fn agrees_with(self, published: f64) -> bool {
        match self {
            Self::Parameter(value) => value == published,
            Self::ClosedForm(value) => (value - published).abs() <= CLOSED_FORM_TOLERANCE,
            Self::Simulated(value, variance) => is_within_noise((value - published).abs(), variance.sqrt()),
        }
    }
}

/// A cell of the paper.
pub struct PrintedCell {
    pub exhibit: String,
    pub subject: String,
    pub column: Column,
    pub value: f64,
    pub decimals: usize,
    pub corrected: Option<f64>,
}

/// One row of `comparison.csv`.
pub struct ComparedCell {
    pub exhibit: String,
    pub subject: String,
    pub column: Column,
    pub published: String,
    pub ours: String,
    /// Against the printed value, even where that is an erratum.
    pub z: Option<f64>,
    pub verdict: Verdict,
    pub note: String,
}

impl PrintedCell {
    /// `ours` is our value, or why there is none.
    pub fn against(self, ours: Result<OurValue, String>) -> ComparedCell {
        let show = |value| table::fixed(value, self.decimals);
        let verdict = match (&ours, self.corrected) {
            (Ok(ours), Some(corrected)) if ours.agrees_with(corrected) => Verdict::Erratum,
            (Ok(ours), None) => Verdict::of(ours.agrees_with(self.value)),
            _ => Verdict::Differs,
        };
        let note = match (&ours, self.corrected) {
            (Err(why), _) => why.clone(),
            (Ok(_), None) => String::new(),
            (Ok(ours), Some(corrected)) => match ours.z(corrected) {
                Some(z) => format!("corrected to {}; against that z is {}", show(corrected), table::fixed(z, 2)),
                None => format!("corrected to {}", show(corrected)),
            },
        };
        let ours = ours.ok();
        ComparedCell {
            published: show(self.value),
            ours: ours.map(|ours| show(ours.value())).unwrap_or_default(),
            z: ours.and_then(|ours| ours.z(self.value)),
            verdict,
            note,
            exhibit: self.exhibit,
            subject: self.subject,
            column: self.column,
        }
    }
}

impl ComparedCell {
    pub fn describe(&self) -> String {
        let exhibit = if self.exhibit.starts_with(char::is_numeric) {
            format!("table {}", self.exhibit)
        } else {
            self.exhibit.clone()
        };
        let subject = if self.subject.starts_with(char::is_numeric) {
            format!("system {}", self.subject)
        } else {
            self.subject.clone()
        };
        let mut details = vec![format!("published {}", self.published)];
        if !self.ours.is_empty() {
            details.push(format!("ours {}", self.ours));
        }
        details.extend(self.z.map(z_in_words));
        if !self.note.is_empty() {
            details.push(self.note.clone());
        }
        format!("{exhibit}, {subject}, {}: {}", self.column.name(), details.join(", "))
    }
}
