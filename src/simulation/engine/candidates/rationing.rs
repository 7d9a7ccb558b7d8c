//! [Rationing](crate::policy::echelon::rationing) in lanes. A step that any candidate needs is taken for all of them,
//! and changes nothing in the others.

use fearless_simd::prelude::*;

use super::store::{Each, Store, positive, splat};

/// Sets the shipments so that they add up to `quantity`, when the requests add up to `wanted`.
#[inline(always)]
pub fn share<S: Simd>(stores: &mut [Store<S>], falls: &[Each<S>], quantity: Each<S>, wanted: Each<S>) {
    let zero = splat(quantity.simd, 0.0);
    if let [only] = stores {
        only.shipment = quantity;
        return;
    }
    let is_any = quantity.simd_gt(zero);
    let is_short = quantity.simd_lt(wanted) & is_any;
    let mut gaps = zero;
    let mut slopes = zero;
    let mut served = zero;
    let mut at_next_price = zero;
    for (store, &fall) in stores.iter_mut().zip(falls) {
        store.gap = store.request;
        store.slope = store.deviation * is_short.select(fall, store.surplus_weight);
        at_next_price += positive(store.request - store.slope);
    }

    // Each candidate goes on to the last price at which more is wanted than there is.
    let mut goes_on = is_short;
    let rows = falls.chunks_exact(stores.len());
    for (row, next_row) in rows.clone().zip(rows.skip(1)) {
        goes_on &= at_next_price.simd_gt(quantity);
        if !goes_on.any_true() {
            break;
        }
        at_next_price = zero;
        for ((store, &fall), &next_fall) in stores.iter_mut().zip(row).zip(next_row) {
            store.gap = goes_on.select(store.request - store.deviation * fall, store.gap);
            store.slope = goes_on.select(store.deviation * (next_fall - fall), store.slope);
            at_next_price += positive(store.request - store.deviation * next_fall);
        }
    }

    // Share among all who might get any, drop whoever would get a negative amount, and repeat.
    let one = splat(quantity.simd, 1.0);
    let floor = is_short.select(zero, splat(quantity.simd, f32::MIN));
    for store in stores.iter() {
        let is_served = store.gap.simd_gt(floor);
        gaps += is_served.select(store.gap, zero);
        slopes += is_served.select(store.slope, zero);
        served += is_served.select(one, zero);
    }
    let mut is_moving = is_any & !quantity.simd_eq(wanted);
    let mut rise = zero;
    loop {
        is_moving &= slopes.simd_gt(zero);
        rise = is_moving.select((quantity - gaps) / slopes, rise);
        let last_served = served;
        (gaps, slopes, served) = (zero, zero, zero);
        for store in stores.iter_mut() {
            let units = store.gap + rise * store.slope;
            let is_served = units.simd_gt(zero) & is_any;
            store.shipment = is_served.select(units, zero);
            gaps += is_served.select(store.gap, zero);
            slopes += is_served.select(store.slope, zero);
            served += is_served.select(one, zero);
        }
        is_moving &= served.simd_lt(last_served);
        if !is_moving.any_true() {
            return;
        }
    }
}
