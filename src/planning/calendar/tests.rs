use super::*;

fn placed(labels: &[&str], order: DateOrder) -> Option<Placed> {
    let labels: Vec<String> = labels.iter().map(|&label| label.into()).collect();
    place(&labels, order, LabelHints::default()).ok()
}

fn calendar(labels: &[&str]) -> Calendar {
    placed(labels, DateOrder::Dmy).unwrap().calendar
}

#[test]
fn every_way_to_write_three_periods_with_a_gap_gives_the_same_places() {
    for labels in [
        ["40", "41.0", "43"],
        ["999", "1,000", "1,002"],
        ["Week 9", "week 10", "W12"],
        ["d_1912", "d_1913", "d_1915"],
        ["W0", "W1", "W3"],
        ["2023-12-25", "2024-01-01T00:00:00Z", "2024/01/15 08:30"],
        ["25.12.2023", "1/1/24", "15-01-2024"],
        ["Mon, 25 Dec 2023", "January 1st, 2024", "15-Jan-24"],
        ["w/c 25/12/2023", "2024-01-01/2024-01-07", "15/01/2024 - 21/01/2024"],
        ["20231225", "20240101", "20240115"],
        ["231225", "240101", "240115"],
        ["1703500000", "1704100000", "1705300000"],
        ["2023-W52", "2024W01", "Week 3 2024"],
        ["2020-W52", "2020-W53", "2021-W02"],
        ["2020-W52", "2021-W01", "2021-W03"],
        ["2023 W53", "2024 W0", "2024 W2"],
        ["2028 W53", "2028 W54", "2029 W2"],
        ["202352", "202401", "202403"],
        ["202352", "202353", "202402"],
        ["2023-52", "2024-01", "2024-03"],
        ["11152", "11201", "11203"],
        ["202312", "202401", "202403"],
        ["2023-12", "Jan-24", "03/2024"],
        ["2023.12", "2024.01", "2024.03"],
        ["jan", "February", "Apr"],
        ["2024-01-31", "2024-02-29", "2024-04-30"],
        ["2023Q4", "Q1 2024", "2024-Q3"],
        ["2023 P13", "2024 P1", "2024 P3"],
        ["2023 W104", "2024 W105", "2024 W107"],
    ] {
        let Placed { calendar, periods } = placed(&labels, DateOrder::Dmy).unwrap_or_else(|| panic!("{labels:?}"));
        assert_eq!(periods, [0, 1, 3], "{labels:?}");
        assert_eq!(labels.map(|label| calendar.find(label)), [Ok(0), Ok(1), Ok(3)], "{labels:?}");
        for period in 0..200 {
            assert_eq!(calendar.find(&calendar.label(period)), Ok(period), "{labels:?}");
            assert!(calendar.place_in_year(period) <= calendar.periods_in_year().map(|periods| periods - 1));
        }
    }
}

#[test]
fn impossible_and_mixed_labels_are_refused() {
    for labels in [
        &["1", "2024-01-01"][..],
        &["2024-02-30", "2024-03-01"],
        &["1", "1.5"],
        &["spring", "1"],
        &["13/01/2024", "1/1/2024"],
        &["2023-W55", "2024-W01"],
        &["Jan 6", "Jan 13", "Jan 20"],
        &["1", "2", "999999999"],
    ] {
        assert_eq!(placed(labels, DateOrder::Mdy), None, "{labels:?}");
    }
}

#[test]
fn labels_with_no_year_run_on_into_the_next() {
    for labels in [["Nov", "Dec", "Jan", "Feb"], ["W51", "W52", "W1", "W2"]] {
        assert_eq!(placed(&labels, DateOrder::Dmy).unwrap().periods, [0, 1, 2, 3]);
    }
}

#[test]
fn periods_have_their_places_in_the_year_and_the_week() {
    let weeks = calendar(&["2023-12-18", "2023-12-25"]);
    assert_eq!([1, 2, 54].map(|week| weeks.place_in_year(week)), [Some(51), Some(0), Some(51)]);
    assert_eq!((weeks.periods_in_year(), weeks.place_in_week(0)), (Some(52), None));
    assert_eq!((weeks.find("2023-12-31"), weeks.find_exactly("2023-12-31")), (Ok(1), None));
    assert!(weeks.find("2023-12-17").is_err() && weeks.find("7").is_err());
    assert_eq!(calendar(&["2023-11", "2023-12"]).place_in_year(3), Some(1));
    assert_eq!(calendar(&["1", "2"]).periods_in_year(), None);
    // 4 January 2025 was a Saturday.
    assert_eq!(calendar(&["2025-01-04", "2025-01-05"]).place_in_week(0), Some(5));
}

#[test]
fn days_fall_into_weeks_from_monday_and_into_months() {
    let days = calendar(&["2024-01-31", "2024-02-01", "2024-03-04"]);
    let [weeks, months] = [PeriodLength::Week, PeriodLength::Month].map(|period| days.grouped(period).unwrap());
    assert_eq!((weeks.groups.label(0), weeks.groups.periods(), weeks.days_of(0)), ("2024-01-29".into(), 6, -2..5));
    assert_eq!((months.groups.label(1), months.groups.periods(), months.days_of(1)), ("2024-02".into(), 3, 1..30));
}
