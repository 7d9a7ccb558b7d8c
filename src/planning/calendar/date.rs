//! Days of the Gregorian calendar, counted from 1 January of the year 0, which was a Saturday.

use std::fmt;

/// The count of 9999-12-31.
const LAST_DAY: i64 = 3_652_424;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Date {
    pub year: i64,
    pub month: i64,
    pub day: i64,
}

impl Date {
    pub fn new(year: i64, month: i64, day: i64) -> Option<Self> {
        let date = Self { year, month, day };
        let is_in_month = (1..=12).contains(&month) && (1..=date.days_in_month()).contains(&day);
        ((0..10_000).contains(&year) && is_in_month).then_some(date)
    }

    /// A count beyond the years 0 to 9999 gives the nearest day within them.
    pub fn at(count: i64) -> Self {
        let count = count.clamp(0, LAST_DAY);
        // 400 years have 146,097 days, so this is at most one year out.
        let near = 400 * count / 146_097;
        let year = if count < new_year(near) {
            near - 1
        } else if count >= new_year(near + 1) {
            near + 1
        } else {
            near
        };
        let mut date = Self { year, month: 1, day: count - new_year(year) + 1 };
        while date.day > date.days_in_month() {
            date = Self { year, month: date.month + 1, day: date.day - date.days_in_month() };
        }
        date
    }

    /// The Monday of an ISO week. Week 1 holds 4 January.
    pub fn of_iso_week(year: i64, week: i64) -> Option<Self> {
        let fourth = Self::new(year, 1, 4)?.count();
        Some(Self::at(fourth - weekday(fourth) + 7 * (week - 1))).filter(|monday| monday.iso_week() == (year, week))
    }

    /// Days since 1 January of the year 0.
    pub fn count(self) -> i64 {
        new_year(self.year) + self.day_of_year() - 1
    }

    /// Months since January of the year 0.
    pub fn month_count(self) -> i64 {
        12 * self.year + self.month - 1
    }

    pub fn day_of_year(self) -> i64 {
        (1..self.month).map(|month| Self { month, ..self }.days_in_month()).sum::<i64>() + self.day
    }

    pub fn days_in_month(self) -> i64 {
        match self.month {
            2 if is_leap_year(self.year) => 29,
            2 => 28,
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        }
    }

    /// The year and the week. A week belongs to the year of its Thursday.
    pub fn iso_week(self) -> (i64, i64) {
        let thursday = Self::at(self.count() - weekday(self.count()) + 3);
        (thursday.year, (thursday.day_of_year() + 6) / 7)
    }
}

impl fmt::Display for Date {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

pub fn is_plausible_year(year: i64) -> bool {
    (1900..2200).contains(&year)
}

/// From 0 for Monday.
pub fn weekday(count: i64) -> i64 {
    (count - 2).rem_euclid(7)
}

fn is_leap_year(year: i64) -> bool {
    year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)
}

/// The count of 1 January.
fn new_year(year: i64) -> i64 {
    365 * year + (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The counts are Python's `date.toordinal()` plus 365, and the weeks its `isocalendar()`.
    #[test]
    fn known_dates() {
        for (text, count, week, day_of_week) in [
            ("1900-03-01", 694_020, (1900, 9), 3),
            ("1970-01-01", 719_528, (1970, 1), 3),
            ("2000-02-29", 730_544, (2000, 9), 1),
            ("2021-01-03", 738_158, (2020, 53), 6),
            ("2024-12-30", 739_615, (2025, 1), 0),
            ("2100-03-01", 767_069, (2100, 9), 0),
        ] {
            let date = Date::at(count);
            assert_eq!((date.to_string().as_str(), date.iso_week(), weekday(count)), (text, week, day_of_week));
            assert_eq!(Date::of_iso_week(week.0, week.1), Some(Date::at(count - day_of_week)));
        }
        assert_eq!(Date::at(i64::MAX).to_string(), "9999-12-31");
        assert_eq!([Date::new(1900, 2, 29), Date::new(2023, 13, 1), Date::of_iso_week(2023, 53)], [None; 3]);
    }

    #[test]
    fn each_day_of_four_centuries_follows_the_last() {
        let mut date = Date { year: 1900, month: 1, day: 1 };
        for count in date.count()..date.count() + 146_097 {
            assert_eq!((Date::at(count), date.count()), (date, count));
            let Date { year, month, day } = date;
            date = Date::new(year, month, day + 1)
                .or(Date::new(year, month + 1, 1))
                .or(Date::new(year + 1, 1, 1))
                .unwrap();
        }
        assert_eq!(date.to_string(), "2300-01-01");
    }
}
