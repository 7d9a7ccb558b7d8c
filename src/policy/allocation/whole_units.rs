//! Shipments rounded to whole units.

/// Rounds each shipment to the nearest unit, unless that would use more than is `available`, or leave some of it
/// behind when all was meant to go. The largest remainders then get the odd units.
pub fn round(shipments: &mut [f64], available: f64, ranking: &mut Vec<(f64, usize)>) {
    let nearest = |units: f64| (units + 0.5).floor();
    let whole = (available + 1e-6).floor();
    let rounded: f64 = shipments.iter().map(|&units| nearest(units)).sum();
    let all_goes = shipments.iter().sum::<f64>() >= available - 1e-6;
    if rounded == whole || (rounded < whole && !all_goes) {
        for units in shipments.iter_mut() {
            *units = nearest(*units);
        }
        return;
    }
    ranking.clear();
    ranking.extend(shipments.iter().enumerate().map(|(retailer, units)| (units.floor() - units, retailer)));
    for units in shipments.iter_mut() {
        *units = units.floor();
    }
    let odd_units = ((whole - shipments.iter().sum::<f64>()) as usize).min(ranking.len());
    if odd_units < ranking.len() {
        ranking.select_nth_unstable_by(odd_units, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    }
    for &(_, retailer) in ranking[..odd_units].iter() {
        shipments[retailer] += 1.0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_neither_overdraws_the_warehouse_nor_strands_a_unit() {
        for (mut shipments, available, expected) in [
            ([0.6, 1.4, 2.2], 9.0, [1.0, 1.0, 2.0]),
            ([0.6, 0.7, 0.6], 2.0, [1.0, 1.0, 0.0]),
            ([0.3, 0.4, 1.3], 2.0, [0.0, 1.0, 1.0]),
            ([-1.6, 0.3, 1.3], 0.0, [-1.0, 0.0, 1.0]),
        ] {
            round(&mut shipments, available, &mut Vec::new());
            assert_eq!(shipments, expected);
        }
    }
}
