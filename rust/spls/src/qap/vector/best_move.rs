//! The step of a tabu search: the allowed swap with the least `delta(i, j)` in a single layer.

use super::lanes::{Block, HALF, LANES, Lanes};
use super::scan::{Scan, Tile};
use crate::Swap;

/// For each count of valid lanes, a mask that raises the others to the maximum, so they never win.
static FLOORS: [Block; LANES + 1] = {
    let mut floors = [Block([i32::MAX; LANES]); LANES + 1];
    let mut count = 1;
    while count <= LANES {
        floors[count] = floors[count - 1];
        floors[count].0[count - 1] = i32::MIN;
        count += 1;
    }
    floors
};

/// The scan ignores what is allowed, and keeps each tile's least delta in each lane. Those
/// lanes are then opened, cheapest first, until none can beat the best allowed swap so far.
/// Deltas from `limit` on do not count.
#[inline(always)]
pub(super) fn best_move<L: Lanes>(
    lanes: L,
    scan: Scan<'_>,
    tiles: &[Tile],
    minima: &mut Vec<Block>,
    limit: i32,
    allowed: impl Fn(Swap, f64) -> bool,
) -> Option<(Swap, f64)> {
    minima.resize(tiles.len(), Block::default());
    // Two copies, since a branch inside the loops would cost the usual case its registers.
    match scan.has_further_sites() {
        true => search::<L, true>(lanes, scan, tiles, minima, limit, allowed),
        false => search::<L, false>(lanes, scan, tiles, minima, limit, allowed),
    }
}

#[inline(always)]
fn search<L: Lanes, const FURTHER_SITES: bool>(
    lanes: L,
    scan: Scan<'_>,
    tiles: &[Tile],
    minima: &mut [Block],
    limit: i32,
    allowed: impl Fn(Swap, f64) -> bool,
) -> Option<(Swap, f64)> {
    find_minima::<L, FURTHER_SITES>(lanes, scan, tiles, minima);
    let (mut best, mut best_delta) = (None, limit);
    loop {
        let mut least = lanes.splat(i32::MAX);
        for minimum in minima.iter() {
            least = lanes.min(least, lanes.load(minimum));
        }
        let least = lanes.least(least);
        if least >= best_delta {
            return best.map(|swap| (swap, f64::from(best_delta)));
        }
        for (tile, minimum) in tiles.iter().zip(minima.iter_mut()) {
            let found = lanes.less(lanes.load(minimum), lanes.splat(least + 1));
            if found == 0 {
                continue;
            }
            let lane = found.trailing_zeros() as usize;
            minimum.0[lane] = i32::MAX;
            let column = tile.strip * LANES + lane;
            for (row, valid) in (tile.first_row..).zip(tile.valid) {
                if valid >> lane & 1 == 1 {
                    let mut delta = scan.table.delta(scan.layers, scan.grid, 0, row, column);
                    if FURTHER_SITES {
                        let further = scan.further_sites(lanes, tile, row - tile.first_row, 0);
                        delta = delta.wrapping_add(lanes.to_block(further).0[lane]);
                    }
                    if delta < best_delta && allowed(Swap::of(row, column), delta.into()) {
                        (best, best_delta) = (Some(Swap::of(row, column)), delta);
                    }
                }
            }
            break;
        }
    }
}

#[inline(always)]
fn find_minima<L: Lanes, const FURTHER_SITES: bool>(
    lanes: L,
    scan: Scan<'_>,
    tiles: &[Tile],
    minima: &mut [Block],
) {
    for (tile, minimum) in tiles.iter().zip(minima) {
        let mut deltas = scan.sources(lanes, tile, 1).deltas(lanes, 0, 0);
        if FURTHER_SITES {
            for (row, delta) in deltas.iter_mut().enumerate() {
                *delta = lanes.add(*delta, scan.further_sites(lanes, tile, row, 0));
            }
        }
        if tile.valid != [u16::MAX; HALF] {
            for (delta, valid) in deltas.iter_mut().zip(tile.valid) {
                *delta = lanes.max(*delta, lanes.load(&FLOORS[valid.count_ones() as usize]));
            }
        }
        let mut least = deltas[0];
        for delta in deltas {
            least = lanes.min(least, delta);
        }
        *minimum = lanes.to_block(least);
    }
}
