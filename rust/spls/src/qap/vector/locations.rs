//! A permutation laid out for the kernels, and the exchanges that lead from one to another.

use super::grid::paired_strips;
use crate::lanes::{LANES, Lanes};

/// Each facility's location, 32 facilities at a time. The padding is at the zero row.
pub(super) type Locations = [[u16; 2 * LANES]];

pub(super) fn nowhere(size: usize) -> Box<Locations> {
    vec![[size as u16; 2 * LANES]; paired_strips(size)].into()
}

/// How many facilities are at different locations in the two.
#[inline(always)]
pub(super) fn count_moved<L: Lanes>(lanes: L, from: &Locations, to: &Locations) -> usize {
    let mut moved = 0;
    for (old, new) in from.iter().zip(to) {
        moved += lanes.differing(old, new).count_ones() as usize;
    }
    moved
}

/// The facility at a location. Searching for it is cheaper than keeping the inverse up to date.
#[inline(always)]
pub(super) fn holder<L: Lanes>(lanes: L, locations: &Locations, location: u16) -> usize {
    let mut found = 0;
    for (block, locations) in locations.iter().enumerate() {
        let here = !lanes.differing(locations, &[location; _]);
        let facility = block * 2 * LANES + here.trailing_zeros() as usize;
        found = std::hint::select_unpredictable(here == 0, found, facility);
    }
    found
}
