//! The step of a tabu search: the allowed swap with the least delta.

use super::delta_table::DeltaTable;
use super::grid::wide;
use crate::Swap;
use crate::lanes::{Block, HALF, LANES, Lanes};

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
    table: &mut DeltaTable,
    minima: &mut Vec<Block>,
    limit: i32,
    allowed: impl Fn(Swap, f64) -> bool,
) -> Option<(Swap, f64)> {
    minima.resize(table.tiles.len(), Block::default());
    let mut by_lane = lanes.to_block(find_minima(lanes, table, minima));
    let (minus_own, mut best, mut best_delta) = (wide(&table.minus_own), None, limit);
    loop {
        let least = lanes.least(lanes.load(&by_lane));
        if least >= best_delta {
            return best.map(|swap| (swap, f64::from(best_delta)));
        }
        let lane = lanes.less(lanes.load(&by_lane), lanes.splat(least + 1)).trailing_zeros()
            as usize
            % LANES;
        let place = minima.iter().position(|minimum| minimum.0[lane] == least)?;
        let (tile, sums) = (&table.tiles[place], &table.sums[place]);
        let column = tile.strip * LANES + lane;
        let mut deltas = [i32::MAX; HALF];
        for (offset, minus_row) in minus_own[tile.first_row..][..HALF].iter().enumerate() {
            let delta =
                sums[offset].0[lane].wrapping_add(*minus_row).wrapping_add(minus_own[column]);
            deltas[offset] = if tile.valid[offset] >> lane & 1 == 1 { delta } else { i32::MAX };
        }
        // The cheapest first, since asking may be slow.
        while let Some((offset, &delta)) = deltas.iter().enumerate().min_by_key(|entry| entry.1)
            && delta < best_delta
        {
            let swap = Swap::of(tile.first_row + offset, column);
            if allowed(swap, delta.into()) {
                (best, best_delta) = (Some(swap), delta);
            }
            deltas[offset] = i32::MAX;
        }
        if best_delta > least {
            minima[place].0[lane] = i32::MAX;
            by_lane.0[lane] =
                minima.iter().fold(i32::MAX, |least, minimum| least.min(minimum.0[lane]));
        }
    }
}

/// Also adds what is pending to the table. Returns the least of the minima in each lane.
#[inline(always)]
fn find_minima<L: Lanes>(lanes: L, table: &mut DeltaTable, minima: &mut [Block]) -> L::Vector {
    let DeltaTable { tiles, sums, minus_own, pending: [down, across], .. } = table;
    let (down, minus_rows) =
        (wide(down).as_chunks::<HALF>().0, wide(minus_own).as_chunks::<HALF>().0);
    let mut by_lane = lanes.splat(i32::MAX);
    for ((tile, sums), minimum) in tiles.iter().zip(sums).zip(minima) {
        let (down, minus_rows) = (&down[tile.first_row / HALF], &minus_rows[tile.first_row / HALF]);
        let (across, minus_lanes) =
            (lanes.load(&across[tile.strip]), lanes.load(&minus_own[tile.strip]));
        let mut deltas = [lanes.splat(0); HALF];
        for row in 0..HALF {
            let sum = lanes.add_dot(lanes.load(&sums[row]), lanes.splat(down[row]), across);
            sums[row] = lanes.to_block(sum);
            deltas[row] = lanes.add(sum, lanes.splat(minus_rows[row]));
        }
        let mut least = lanes.splat(i32::MAX);
        if tile.valid == [u16::MAX; HALF] {
            // A delta plus one facility's cost still fits, so the other's can wait for the least.
            for delta in deltas {
                least = lanes.min(least, delta);
            }
            least = lanes.add(least, minus_lanes);
        } else {
            for (delta, valid) in deltas.into_iter().zip(tile.valid) {
                let floor = lanes.load(&FLOORS[valid.trailing_ones() as usize]);
                least = lanes.min(least, lanes.max(lanes.add(delta, minus_lanes), floor));
            }
        }
        (*minimum, by_lane) = (lanes.to_block(least), lanes.min(by_lane, least));
    }
    by_lane
}
