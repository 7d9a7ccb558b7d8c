//! The reasons for a flag in full sentences, with periods called what they are.

use super::html::{estimate, quantity};
use crate::diagnostics::counted;
use crate::planning::calendar::Calendar;
use crate::planning::today::Reason;

#[derive(Clone, Copy)]
pub struct Wording {
    /// Such as "week".
    pub period: &'static str,
}

impl Wording {
    pub fn of(calendar: &Calendar) -> Self {
        let period = match calendar.periods_in_year() {
            Some(365) => "day",
            Some(52) => "week",
            Some(12) => "month",
            Some(4) => "quarter",
            _ => "period",
        };
        Self { period }
    }

    pub fn periods(self, count: usize) -> String {
        counted(count, self.period)
    }

    /// "the next week", "the next 3 weeks".
    pub fn next(self, count: u32) -> String {
        format!("the next {}", if count == 1 { self.period.into() } else { self.periods(count as usize) })
    }

    pub fn explain(self, reason: Reason) -> String {
        let period = self.period;
        match reason {
            Reason::Discontinued => "The products file says so, and none is ordered.".into(),
            Reason::Delisted => "No sales and no stock for half a year, so it is no longer supplied.".into(),
            Reason::SeemsDelisted { periods_without_sales } => {
                format!("No stock, and no sales for {}. It is still supplied.", self.periods(periods_without_sales))
            }
            Reason::NoForecast => "No demand is known, so it is not supplied.".into(),
            Reason::NoStockRow => "The stock file does not list it, so it is taken to have none.".into(),
            Reason::LateOrder { overdue, delayed } => {
                let parts = [(overdue, "overdue"), (delayed, "due after the lead time")];
                let late = parts.iter().filter(|(units, _)| *units > 0.0);
                let late: Vec<String> = late.map(|(units, why)| format!("{} {why}", quantity(*units))).collect();
                format!("Of the units on order: {}.", late.join(", and "))
            }
            Reason::OldSales { periods_unknown } => {
                format!("No demand is known for the last {}.", self.periods(periods_unknown))
            }
            Reason::FarFromRecent { forecast, recent } => {
                format!("It is {} a {period}, against {} lately.", estimate(forecast), estimate(recent))
            }
            Reason::RunsOut { shortage, demand, periods } => format!(
                "Short by {} of the {} forecast for {}, before more can arrive.",
                estimate(shortage),
                estimate(demand),
                self.next(periods)
            ),
            Reason::LongCover { periods } if periods.is_infinite() => "No demand is forecast for it.".into(),
            Reason::LongCover { periods } => format!("With this, the stock lasts {} {period}s.", estimate(periods)),
            Reason::WaitsForMinimum { wanted, minimum } => {
                format!("It needs {}, and the supplier takes no less than {}.", estimate(wanted), quantity(minimum))
            }
        }
    }

    /// Each reason's label, and its sentence.
    pub fn reasons(self, reasons: &[Reason]) -> String {
        reasons.iter().map(|&reason| format!("<p>{} {}</p>", flag(reason), self.explain(reason))).collect()
    }
}

pub fn flag(reason: Reason) -> String {
    format!("<mark>{}</mark>", reason.label())
}
