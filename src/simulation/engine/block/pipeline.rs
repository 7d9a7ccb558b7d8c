//! Shipments on their way to the retailers.

use std::ops::Range;

use crate::numeric::lanes::{self, LANES, Lanes};

/// A ring with one row of arrivals for each period. It holds whole blocks, so no block wraps round.
pub struct Pipeline {
    rows: Vec<Lanes>,
    width: usize,
    /// For each retailer, how far ahead of today's row its shipment lands, counted in single numbers.
    reaches: Vec<usize>,
    furthest_reach: usize,
    block_periods: usize,
    /// The row of the current block's first period.
    block_start: usize,
}

impl Pipeline {
    pub fn new(lead_times: &[usize], block_periods: usize) -> Self {
        let width = lanes::vectors_for(lead_times.len());
        let periods = lead_times.iter().max().unwrap_or(&0).next_multiple_of(block_periods) + block_periods;
        Self {
            rows: vec![Lanes::default(); periods * width],
            width,
            reaches: lead_times
                .iter()
                .enumerate()
                .map(|(retailer, lead_time)| lead_time * width * LANES + retailer)
                .collect(),
            furthest_reach: (lead_times.iter().max().unwrap_or(&0) + 1) * width * LANES,
            block_periods,
            block_start: 0,
        }
    }

    /// Sends `shipments` off in this `period` of the block.
    #[inline(always)]
    pub fn send(&mut self, period: usize, shipments: &[Lanes]) {
        let today = (self.block_start + period) * self.width * LANES;
        let slots = self.rows.as_flattened_mut();
        let sent = self.reaches.iter().zip(shipments.as_flattened());
        // In most periods no shipment wraps round the ring.
        if let Some(ahead) = slots.get_mut(today..today + self.furthest_reach) {
            sent.for_each(|(&reach, &shipment)| ahead[reach] = shipment);
            return;
        }
        for (reach, &shipment) in sent {
            let slot = today + reach;
            slots[if slot < slots.len() { slot } else { slot - slots.len() }] = shipment;
        }
    }

    /// The rows that arrive in these `periods` of the block. The reader must leave them zero.
    #[inline(always)]
    pub fn arrivals(&mut self, periods: &Range<usize>) -> &mut [Lanes] {
        &mut self.rows[(self.block_start + periods.start) * self.width..(self.block_start + periods.end) * self.width]
    }

    pub fn next_block(&mut self) {
        self.block_start = (self.block_start + self.block_periods) % (self.rows.len() / self.width);
    }

    #[cfg(test)]
    pub fn units(&self) -> f64 {
        self.rows.as_flattened().iter().sum()
    }
}
