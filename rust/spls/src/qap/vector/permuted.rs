//! The distances between where the facilities are, so that they line up with the flows:
//! `P[i][j] = D[p[i]][p[j]]`.

use std::cell::Cell;

use super::grid::{Grid, Square, paired_mut, paired_strips, place};
use super::locations::{Locations, count_moved, holder, nowhere};
use super::quantise::Quantised;
use crate::lanes::{Block, HALF, LANES, Lanes, each_lane};

/// Processors that can look distances up in registers do so for rows of up to this many blocks.
const MOST_LOOK_UP_BLOCKS: usize = 4;
/// Past so many moved facilities for each block of a row, writing all afresh is quicker than
/// exchanging them: by look-ups, and by transposing.
const MOST_EXCHANGED: [usize; 2] = [2, 6];

pub(super) struct PermutedDistances {
    /// Paired, and by columns: the first block of every row, then the second, and so on.
    pub(super) blocks: Vec<Block>,
    /// The rows. Those past the last facility, of which there is one at least, are zero.
    pub(super) height: usize,
    size: usize,
    /// What stands for the zeros there: see `Probe`.
    diagonal: i16,
    /// The permutation that the blocks are for.
    locations: Box<Locations>,
    /// In a small problem: the problem's own `outgoing`, but with that diagonal.
    outgoing: Vec<Block>,
}

impl PermutedDistances {
    pub(super) fn new(Quantised { layers, outgoing, .. }: &Quantised, part: usize) -> Self {
        let (size, saturates) =
            (layers.size, part < layers.symmetric && !layers.short_rows.is_empty());
        let (width, height) = (paired_strips(size), size.next_multiple_of(LANES) + 1);
        let diagonal = if saturates { i16::MIN } else { 0 };
        let looked_up = if width <= MOST_LOOK_UP_BLOCKS { size } else { 0 };
        let mut outgoing = outgoing[part].blocks[..looked_up * width].to_vec();
        for (from, row) in outgoing.chunks_mut(width).enumerate() {
            paired_mut(row)[from] = diagonal;
        }
        let blocks = vec![Block::default(); width * height];
        Self { blocks, height, size, diagonal, locations: nowhere(size), outgoing }
    }

    /// One block of every row.
    #[inline(always)]
    pub(super) fn column(&self, block: usize) -> &[Block] {
        &self.blocks[block * self.height..][..self.height]
    }

    /// `incoming` is wide, and has a row of the distances to each location.
    #[inline(always)]
    pub(super) fn follow<L: Lanes>(&mut self, lanes: L, incoming: &Grid, target: &Locations) {
        let width = target.len();
        let looks_up = width <= L::LOOK_UP_BLOCKS.min(MOST_LOOK_UP_BLOCKS);
        let is_written = usize::from(self.locations[0][0]) < self.size;
        let most = width * MOST_EXCHANGED[usize::from(!looks_up)];
        if is_written && count_moved(lanes, &self.locations, target) <= most {
            return self.walk(lanes, target);
        }
        match width {
            1 if looks_up => self.look_up::<L, 1>(lanes, target),
            2 if looks_up => self.look_up::<L, 2>(lanes, target),
            3 if looks_up => self.look_up::<L, 3>(lanes, target),
            4 if looks_up => self.look_up::<L, 4>(lanes, target),
            _ => self.transpose(lanes, incoming, target),
        }
        self.locations.copy_from_slice(target);
    }

    #[inline(always)]
    fn walk<L: Lanes>(&mut self, lanes: L, target: &Locations) {
        for (block, target) in target.iter().enumerate() {
            for lane in each_lane(lanes.differing(&self.locations[block], target)) {
                if self.locations[block][lane] != target[lane] {
                    let other = holder(lanes, &self.locations, target[lane]);
                    self.exchange(block * 2 * LANES + lane, other);
                }
            }
        }
    }

    #[inline(always)]
    fn exchange(&mut self, i: usize, j: usize) {
        self.locations.as_flattened_mut().swap(i, j);
        for block in 0..self.locations.len() {
            let (upper, lower) = (block * self.height + i, block * self.height + j);
            (self.blocks[upper], self.blocks[lower]) = (self.blocks[lower], self.blocks[upper]);
        }
        let entries = Cell::from_mut(paired_mut(&mut self.blocks)).as_slice_of_cells();
        let (rows, eights) = (entries.as_chunks::<{ 2 * LANES }>().0, self.size.div_ceil(HALF));
        let [of_i, of_j] = [i / (2 * LANES) * self.height, j / (2 * LANES) * self.height];
        let of_i = &rows[of_i..].as_chunks::<HALF>().0[..eights];
        let of_j = &rows[of_j..].as_chunks::<HALF>().0[..eights];
        let (i, j) = (place(i) % (2 * LANES), place(j) % (2 * LANES));
        for (of_i, of_j) in of_i.iter().zip(of_j) {
            for row in 0..HALF {
                of_i[row][i].set(of_j[row][j].replace(of_i[row][i].get()));
            }
        }
    }

    /// Writes each row by picking the facilities' locations out of a row of `outgoing`.
    #[inline(always)]
    fn look_up<L: Lanes, const WIDTH: usize>(&mut self, lanes: L, target: &Locations) {
        let (mut indices, height) = ([lanes.splat(0); WIDTH], self.height);
        let places: [u16; 2 * LANES] = const {
            let (mut places, mut column) = ([0; 2 * LANES], 0);
            while column < 2 * LANES {
                places[place(column)] = column as u16;
                column += 1;
            }
            places
        };
        for (indices, &locations) in indices.iter_mut().zip(&target[..WIDTH]) {
            *indices =
                lanes.look_up(&[bytemuck::cast(locations)], lanes.load(&bytemuck::cast(places)));
        }
        let (outgoing, mut rest) = (self.outgoing.as_chunks::<WIDTH>().0, &mut self.blocks[..]);
        let locations = &target.as_flattened()[..self.size];
        let mut columns = [(); WIDTH]
            .map(|()| &mut rest.split_off_mut(..height).unwrap_or_default()[..locations.len()]);
        for (row, &location) in locations.iter().enumerate() {
            let distances = outgoing[usize::from(location)];
            for (column, &indices) in columns.iter_mut().zip(&indices) {
                column[row] = lanes.to_block(lanes.look_up(&distances, indices));
            }
        }
    }

    /// Writes sixteen rows of a block at a time, from the rows of its facilities' locations.
    #[inline(always)]
    fn transpose<L: Lanes>(&mut self, lanes: L, incoming: &Grid, target: &Locations) {
        // Until the end, the old permutation's room holds the new one's inverse.
        let holders = &mut self.locations.as_flattened_mut()[..self.size];
        for (facility, &location) in (0..).zip(&target.as_flattened()[..self.size]) {
            holders[usize::from(location)] = facility;
        }
        let mut square = Square::default();
        for (column, locations) in self.blocks.chunks_exact_mut(self.height).zip(target) {
            let mut sources = [&incoming.blocks[..incoming.width]; 2 * LANES];
            for (source, &location) in sources.iter_mut().zip(locations) {
                *source = incoming.row(location.into());
            }
            for (strip, holders) in holders.chunks(LANES).enumerate() {
                for (lane, pair) in square.iter_mut().enumerate() {
                    let (low, high) = (&sources[lane][strip], &sources[lane + LANES][strip]);
                    *pair = lanes.to_block(lanes.pair_lows(lanes.load(low), lanes.load(high)));
                }
                for (half, holders) in holders.chunks(HALF).enumerate() {
                    for (row, &holder) in lanes.columns(&square, half > 0).iter().zip(holders) {
                        column[usize::from(holder)] = lanes.to_block(*row);
                    }
                }
            }
        }
        for i in 0..self.size {
            let row = &mut self.blocks[i / (2 * LANES) * self.height + i..];
            paired_mut(row)[place(i % (2 * LANES))] = self.diagonal;
        }
    }
}
