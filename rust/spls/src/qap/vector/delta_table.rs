//! Every swap's delta under one weighted sum, and how they follow a tabu search (Taillard, 1991).
//!
//! With `M[u][v]` what facility `u` would cost where `v` is now, and `D` the distances between where
//! the facilities are now:
//!
//! ```text
//! delta(u, v) = S[u][v] - M[u][u] - M[v][v]
//! S[u][v]     = M[u][v] + M[v][u] + 2 * F[u][v] * D[u][v]        the last term in symmetric parts
//! ```
//!
//! Only the lower triangle of `S` is held. When `r` and `s` trade places, their own rows are worked
//! out afresh, and all else changes by one dot product of two pairs. With `f[u] = F[r][u] - F[s][u]`
//! and `d[u] = D[s][u] - D[r][u]` before the swap:
//!
//! ```text
//! S[u][v] += f[u] * d[v] + d[u] * f[v]                M[u][u] += f[u] * d[u]
//! ```

use super::grid::{paired, paired_strips, place, strips, wide, wide_mut};
use super::layer::Layers;
use super::triangle::{Rows, Tile, Triangle};
use crate::Swap;
use crate::assignment::DenseCosts;
use crate::lanes::{Block, HALF, LANES, Lanes};
use crate::model::GoOn;

const LOW: i32 = 0xffff;

pub(super) struct DeltaTable {
    pub(super) costs: DenseCosts,
    /// A row of strips for each part and facility. A lane is a pair: a distance, and above it a flow.
    pairs: Vec<Block>,
    /// `S`, tile by tile, and where the tiles of each eight rows begin.
    pub(super) tiles: Vec<Tile>,
    pub(super) sums: Vec<Rows>,
    first_tiles: Vec<usize>,
    /// `-M[u][u]`.
    pub(super) minus_own: Vec<Block>,
    /// The last swap's pairs `(f, d)` and `(d, f)` in the first part, which `S` has yet to get. The
    /// search for the best move adds them on its way.
    pub(super) pending: [Vec<Block>; 2],
    /// The solution, and its inverse. Empty until the table is built.
    entries: Vec<u16>,
    holders: Vec<u16>,
    /// Two fresh rows of `S`, and the pairs that they are made with.
    rows: [Vec<Block>; 2],
    factors: Vec<[i32; 2]>,
}

impl DeltaTable {
    pub(super) fn new(costs: DenseCosts) -> Self {
        let (size, Triangle { tiles, first_tiles }) =
            (costs.size, Triangle::new(costs.size, costs.occupied));
        let row = vec![Block::default(); strips(size)];
        Self {
            pairs: vec![Block::default(); costs.parts.len() * size * row.len()],
            first_tiles,
            sums: vec![Default::default(); tiles.len()],
            pending: [row.clone(), row.clone()],
            rows: [row.clone(), row.clone()],
            minus_own: row,
            entries: Vec::new(),
            holders: vec![0; size],
            factors: Vec::new(),
            tiles,
            costs,
        }
    }

    /// Makes the next `follow` build the table afresh, as it must once `costs` has changed.
    pub(super) fn forget(&mut self) {
        self.entries.clear();
    }

    /// Brings the table to a solution, and says whether it got there before `go_on` said no.
    #[inline(always)]
    pub(super) fn follow<L: Lanes>(&mut self, lanes: L, target: &[u16], go_on: GoOn<'_>) -> bool {
        let size = self.costs.size;
        let (mut count, mut ends) = (0u16, [u16::MAX, 0]);
        for ((old, new), position) in self.entries.iter().zip(target).zip(0u16..) {
            count += u16::from(old != new);
            ends[0] = ends[0].min(if old != new { position } else { u16::MAX });
            ends[1] = ends[1].max(if old != new { position } else { 0 });
        }
        self.pending[0].fill(Block::default());
        let (mut next, end) = match count {
            0 if !self.entries.is_empty() => return true,
            2 => (ends.map(usize::from), None),
            _ => ([0, 1], Some(size)),
        };
        match end {
            None => self.swap(lanes, next),
            Some(_) => self.lay_out(&target[..size]),
        }
        loop {
            self.write_rows(lanes, next, end.is_none());
            if end.is_none_or(|end| next[1] + 1 >= end) {
                return true;
            }
            if size > 256 && !go_on(size) {
                self.forget();
                return false;
            }
            next = [next[1] + 1, (next[1] + 2).min(size - 1)];
        }
    }

    #[inline(always)]
    fn lay_out(&mut self, entries: &[u16]) {
        let (size, width) = (self.costs.size, self.minus_own.len());
        entries.clone_into(&mut self.entries);
        (0..).zip(entries).for_each(|(position, &at)| self.holders[usize::from(at)] = position);
        for (part, rows) in self.costs.parts.iter().zip(self.pairs.chunks_mut(size * width)) {
            for ((row, flows), &at) in
                rows.chunks_mut(width).zip(part.flows.chunks(size)).zip(entries)
            {
                let distances = &part.distances[usize::from(at) * size..][..size];
                for ((pair, &flow), &to) in wide_mut(row).iter_mut().zip(flows).zip(entries) {
                    *pair = i32::from(flow) << 16 | i32::from(distances[usize::from(to)]) & LOW;
                }
            }
        }
    }

    /// Does all for a swap but the two fresh rows, and what stays pending.
    #[inline(always)]
    fn swap<L: Lanes>(&mut self, lanes: L, [r, s]: [usize; 2]) {
        let (size, width) = (self.costs.size, self.minus_own.len());
        self.holders.swap(self.entries[r].into(), self.entries[s].into());
        self.entries.swap(r, s);
        for (part, rows) in self.pairs.chunks_mut(size * width).enumerate().rev() {
            let (before, after) = rows.split_at_mut(s * width);
            let [down, across] = &mut self.pending;
            for (strip, (of_r, of_s)) in
                before[r * width..][..width].iter_mut().zip(after).enumerate()
            {
                let (a, b) = (lanes.load(of_r), lanes.load(of_s));
                // This is (-d, f), and the pair for a row is (-f, d).
                let difference = lanes.sub_pairs(a, b);
                across[strip] = lanes.to_block(difference);
                down[strip] = turned(lanes.to_block(lanes.sub_pairs(b, a)));
                let low = lanes.and(difference, lanes.splat(LOW));
                let gain = lanes.add_dot(lanes.splat(0), low, lanes.load(&down[strip]));
                self.minus_own[strip] =
                    lanes.to_block(lanes.sub(lanes.load(&self.minus_own[strip]), gain));
                *of_r = lanes.to_block(lanes.sub_pairs(a, low));
                *of_s = lanes.to_block(lanes.sub_pairs(b, lanes.sub_pairs(lanes.splat(0), low)));
            }
            // The distance is the first half of a pair wherever the lower bytes come first.
            let [r_low, s_low] = [r, s].map(|at| 2 * at + usize::from(cfg!(target_endian = "big")));
            for row in bytemuck::cast_slice_mut::<_, i16>(rows).chunks_exact_mut(2 * width * LANES)
            {
                row.swap(r_low, s_low);
            }
            for side in [&mut *down, &mut *across] {
                (wide_mut(side)[r], wide_mut(side)[s]) = (0, 0);
            }
            for (tile, sums) in self.tiles.iter().zip(&mut self.sums).filter(|_| part > 0) {
                let down = &wide(down)[tile.first_row..][..HALF];
                for (sum, &down) in sums.iter_mut().zip(down) {
                    let across = lanes.load(&across[tile.strip]);
                    *sum =
                        lanes.to_block(lanes.add_dot(lanes.load(sum), lanes.splat(down), across));
                }
            }
        }
    }

    /// Works out two rows of `S`, in O(n^2), and their columns too if `with_columns`.
    #[inline(always)]
    fn write_rows<L: Lanes>(&mut self, lanes: L, both: [usize; 2], with_columns: bool) {
        let DenseCosts { size, occupied, symmetric, ref linear, .. } = self.costs;
        let width = self.minus_own.len();
        let wanted = if with_columns { width } else { both[1] / LANES + 1 };
        for row in &mut self.rows {
            row.fill(Block::default());
        }
        for (part, rows) in self.pairs.chunks(size * width).enumerate() {
            // Each row stands for its column, which in an antisymmetric part has the other sign.
            let sign = if part < symmetric { 1 } else { -1 };
            let [first, second] = both.map(|row| &wide(&rows[row * width..])[..occupied]);
            let factor = |pair: i32| match sign {
                1 => pair.rotate_left(16),
                _ => (pair << 16).wrapping_neg() | (pair >> 16).wrapping_neg() & LOW,
            };
            self.factors.clear();
            self.factors.extend(first.iter().zip(second).map(|(&a, &b)| [factor(a), factor(b)]));
            let mut strip = 0;
            while strip < wanted {
                let (rows, totals) = ((rows, width, strip), &mut self.rows);
                strip += match wanted - strip {
                    1 => multiply::<L, 1>(lanes, rows, &self.factors, totals),
                    2 | 5 => multiply::<L, 2>(lanes, rows, &self.factors, totals),
                    3 | 6 => multiply::<L, 3>(lanes, rows, &self.factors, totals),
                    _ => multiply::<L, 4>(lanes, rows, &self.factors, totals),
                };
            }
            for (totals, row) in self.rows.iter_mut().zip(both).filter(|_| sign > 0) {
                for (total, pairs) in totals.iter_mut().zip(&rows[row * width..][..wanted]) {
                    let product = lanes.add_dot(
                        lanes.load(total),
                        lanes.load(pairs),
                        lanes.load(&turned(*pairs)),
                    );
                    *total = lanes.to_block(product);
                }
            }
        }
        for (totals, row) in self.rows.iter_mut().zip(both) {
            let totals = &mut wide_mut(totals)[..size];
            // The diagonal of `S` is twice a facility's flows where it is, which is below 2^30.
            let mut own = totals[row] / 2;
            if !linear.is_empty() {
                let (here, costs) = (usize::from(self.entries[row]), &linear[row * size..][..size]);
                own = own.wrapping_add(costs[here]);
                for ((total, &at), theirs) in
                    totals.iter_mut().zip(&self.entries).zip(linear.chunks_exact(size))
                {
                    *total = total.wrapping_add(costs[usize::from(at)]).wrapping_add(theirs[here]);
                }
            }
            wide_mut(&mut self.minus_own)[row] = own.wrapping_neg();
        }
        for (totals, row) in self.rows.iter().zip(both) {
            let strips = strips(occupied).min(row / LANES + 1);
            for (sums, total) in
                self.sums[self.first_tiles[row / HALF]..][..strips].iter_mut().zip(totals)
            {
                sums[row % HALF] = *total;
            }
            let below = wide(totals).as_chunks::<HALF>().0.iter().zip(&self.first_tiles);
            for (totals, first) in below.skip(row / HALF).filter(|_| with_columns && row < occupied)
            {
                for (sum, &total) in self.sums[first + row / LANES].iter_mut().zip(totals) {
                    sum.0[row % LANES] = total;
                }
            }
        }
    }

    /// Writes a swap's delta in each of the layers that the table is a sum of. Its own distances
    /// save following the solution with another copy of them.
    #[inline(always)]
    pub(super) fn deltas_in<L: Lanes>(
        &self,
        lanes: L,
        layers: &Layers,
        swap: Swap,
        deltas: &mut [i32],
    ) {
        let ((i, j), size, width) = (swap.positions(), self.costs.size, self.minus_own.len());
        let blocks = paired_strips(size);
        for (k, delta) in deltas[..layers.count()].iter_mut().enumerate() {
            let (mut sum, mut rest) = (lanes.splat(0), 0i32);
            for (part, (rows, flows)) in
                self.pairs.chunks(size * width).zip(&layers.flows).enumerate()
            {
                let [from_i, from_j] = [&rows[i * width..][..width], &rows[j * width..][..width]];
                let [of_i, of_j] = [&flows.row(i)[k * blocks..], &flows.row(j)[k * blocks..]];
                for block in 0..blocks {
                    // Past the last strip there are no flows, so any distances will do.
                    let [low, high] = [2 * block, (2 * block + 1).min(width - 1)];
                    let low = lanes.sub_pairs(lanes.load(&from_j[low]), lanes.load(&from_i[low]));
                    let high =
                        lanes.sub_pairs(lanes.load(&from_j[high]), lanes.load(&from_i[high]));
                    let flows = lanes.sub_pairs(lanes.load(&of_i[block]), lanes.load(&of_j[block]));
                    sum = lanes.add_dot(sum, flows, lanes.pair_lows(low, high));
                }
                if part < layers.symmetric {
                    let (flow, distance) = (paired(of_i)[place(j)], wide(from_i)[j] as i16);
                    rest = rest.wrapping_add(2 * i32::from(flow) * i32::from(distance));
                }
            }
            if let Some(start) = &layers.start {
                let [at_i, at_j] =
                    [i, j].map(|at| wide(&start.row(self.entries[at].into())[k * width..]));
                rest = rest.wrapping_add(at_j[i] - at_i[i]).wrapping_add(at_i[j] - at_j[j]);
            }
            *delta = lanes.sum(sum).wrapping_add(rest);
        }
    }

    /// Adds to what a facility costs at a location. The linear costs must not be empty.
    #[inline]
    pub(super) fn add(&mut self, facility: usize, location: usize, amount: i32) {
        let cost = &mut self.costs.linear[facility * self.costs.size + location];
        *cost = cost.wrapping_add(amount);
        let holder = usize::from(self.holders[location]);
        let (row, column) = (facility.max(holder), facility.min(holder));
        if row == column {
            let minus_own = &mut wide_mut(&mut self.minus_own)[row];
            *minus_own = minus_own.wrapping_sub(amount);
        } else {
            let sum = &mut self.sums[self.first_tiles[row / HALF] + column / LANES][row % HALF];
            sum.0[column % LANES] = sum.0[column % LANES].wrapping_add(amount);
        }
    }
}

/// With the two halves of each pair exchanged.
#[inline(always)]
fn turned(mut block: Block) -> Block {
    for lane in &mut block.0 {
        *lane = lane.rotate_left(16);
    }
    block
}

/// Adds, to so many strips of two totals, each row times its two factors. Returns that number.
#[inline(always)]
fn multiply<L: Lanes, const STRIPS: usize>(
    lanes: L,
    (rows, width, first): (&[Block], usize, usize),
    factors: &[[i32; 2]],
    totals: &mut [Vec<Block>; 2],
) -> usize {
    let mut sums = [[lanes.splat(0); STRIPS]; 2];
    for (row, factors) in rows.chunks_exact(width).zip(factors) {
        let row = &row[first..][..STRIPS];
        for strip in 0..STRIPS {
            for side in 0..2 {
                sums[side][strip] = lanes.add_dot(
                    sums[side][strip],
                    lanes.splat(factors[side]),
                    lanes.load(&row[strip]),
                );
            }
        }
    }
    for side in 0..2 {
        for strip in 0..STRIPS {
            let total = &mut totals[side][first + strip];
            *total = lanes.to_block(lanes.add(lanes.load(total), sums[side][strip]));
        }
    }
    STRIPS
}
