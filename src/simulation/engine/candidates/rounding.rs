//! [Shipments in whole units](crate::policy::allocation::whole_units), in lanes.

use fearless_simd::prelude::*;

use super::store::{Each, Store, splat};

/// Rounds shipments that add up to `quantity`, out of so many whole units `available`, and returns their new sum.
///
/// Each goes to the nearest unit. While the sum is wrong, the one that was rounded furthest the wrong way moves by a
/// unit, which gives the odd units to the largest remainders without a sort.
#[inline(always)]
pub fn round<S: Simd>(stores: &mut [Store<S>], quantity: Each<S>, available: Each<S>) -> Each<S> {
    let zero = splat(quantity.simd, 0.0);
    let one = splat(quantity.simd, 1.0);
    let mut rounded = zero;
    for store in stores.iter_mut() {
        let nearest = (store.shipment + 0.5).floor();
        store.gap = store.shipment - nearest;
        store.shipment = nearest;
        rounded += nearest;
    }
    let total = quantity.simd_ge(available).select(available, rounded.min(available));
    for _ in 0..stores.len() {
        let direction = (total - rounded).max(-one).min(one);
        let mut is_wrong = !direction.simd_eq(zero);
        if !is_wrong.any_true() {
            break;
        }
        let mut furthest = -one;
        for store in stores.iter() {
            furthest = furthest.max(direction * store.gap);
        }
        for store in stores.iter_mut() {
            let moves = is_wrong & (direction * store.gap).simd_ge(furthest);
            let step = moves.select(direction, zero);
            store.shipment += step;
            store.gap -= step;
            is_wrong &= !moves;
        }
        rounded += direction;
    }
    total
}
