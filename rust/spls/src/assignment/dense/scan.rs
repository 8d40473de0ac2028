//! The deltas of one member's swaps, each as the dot product that `arrangement.rs` derives.

use std::ops::Range;

use bytemuck::cast_slice;

use super::arrangement::{Arrangement, ENTRIES};
use crate::lanes::Lanes;

/// Chooses the swaps that a scan tries, and takes their deltas.
pub(super) trait Visitor {
    fn next_member(&mut self) -> Option<usize>;
    fn stops_at(&mut self, member: usize, delta: i32) -> bool;
}

struct FirstBelow {
    others: Range<usize>,
    threshold: i32,
    found: Option<(usize, i32)>,
}

impl Visitor for FirstBelow {
    #[inline(always)]
    fn next_member(&mut self) -> Option<usize> {
        self.others.next()
    }

    #[inline(always)]
    fn stops_at(&mut self, member: usize, delta: i32) -> bool {
        if delta < self.threshold {
            self.found = Some((member, delta));
        }
        delta < self.threshold
    }
}

impl Arrangement<'_> {
    /// Shows a visitor the deltas of member `a`'s swaps, until it has seen enough.
    #[inline(always)]
    pub(super) fn scan<L: Lanes>(&self, lanes: L, a: usize, visitor: &mut impl Visitor) {
        // A known length keeps the rows of `a` in registers.
        match (self.stride(), self.symmetric) {
            (1, 1) => self.scan_rows(lanes, (1, 1), a, visitor),
            (2, 1) => self.scan_rows(lanes, (2, 1), a, visitor),
            (3, 1) => self.scan_rows(lanes, (3, 1), a, visitor),
            (4, 1) => self.scan_rows(lanes, (4, 1), a, visitor),
            (5, 1) => self.scan_rows(lanes, (5, 1), a, visitor),
            shape => self.scan_rows(lanes, shape, a, visitor),
        }
    }

    #[inline(always)]
    fn scan_rows<L: Lanes>(
        &self,
        lanes: L,
        (stride, symmetric): (usize, usize),
        a: usize,
        visitor: &mut impl Visitor,
    ) {
        let (size, length) = (self.len(), self.width * ENTRIES);
        let (flows, distances) = (&self.flows[..], &self.distances[..self.flows.len()]);
        let (flows_a, from_a) =
            (&flows[a * stride..][..stride], &distances[a * stride..][..stride]);
        let (own_flows, own_distances): (&[i16], &[i16]) =
            (cast_slice(flows_a), cast_slice(from_a));
        let (slots, linear) = (&self.slots[..], &self.linear[..]);
        let slot = usize::from(slots[a]);
        while let Some(b) = visitor.next_member() {
            let row = b * stride..(b + 1) * stride;
            let (flows_b, from_b, mut sum) = (&flows[row.clone()], &distances[row], lanes.splat(0));
            for block in 0..stride {
                let flows =
                    lanes.sub_pairs(lanes.load(&flows_a[block]), lanes.load(&flows_b[block]));
                let stretch =
                    lanes.sub_pairs(lanes.load(&from_b[block]), lanes.load(&from_a[block]));
                sum = lanes.add_dot(sum, flows, stretch);
            }
            let mut delta = lanes.sum(sum);
            for at in (0..symmetric).map(|part| part * length + b) {
                delta =
                    delta.wrapping_add(2 * i32::from(own_flows[at]) * i32::from(own_distances[at]));
            }
            if !linear.is_empty() {
                let change = |member: usize| {
                    linear[member * size + usize::from(slots[b])]
                        .wrapping_sub(linear[member * size + slot])
                };
                delta = delta.wrapping_add(change(a)).wrapping_sub(change(b));
            }
            if visitor.stops_at(b, delta) {
                return;
            }
        }
    }

    /// The first of these members whose swap with `a` has a delta below the threshold, and that delta.
    #[inline(always)]
    pub(super) fn first_below<L: Lanes>(
        &self,
        lanes: L,
        (a, others): (usize, Range<usize>),
        threshold: i32,
    ) -> Option<(usize, i32)> {
        let mut visitor = FirstBelow { others, threshold, found: None };
        self.scan(lanes, a, &mut visitor);
        visitor.found
    }
}
