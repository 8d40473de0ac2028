//! Finds the few neighbours that the rivals do not cover, without looking most of them up.
//!
//! Neighbours that the centre covers fall out in the scan. The rest are packed together, and
//! looked up one at a time; but each rival found that way becomes a *blocker*, which all later
//! neighbours are tested against sixteen at a time.

use bytemuck::cast_slice_mut;

use super::lanes::{Block, HALF, LANES, Lanes};
use super::layer::Layer;
use super::scan::{Scan, Tile};
use crate::cost::scratch;
use crate::pareto::Rivals;
use crate::{Cost, Swap};

/// The packed neighbours are sifted whenever they fill this many blocks.
const BATCH: usize = 32;
/// A batch, and what one more tile can add.
type Column = [Block; BATCH + HALF + 1];

/// One neighbourhood's question.
pub(super) struct Query<'a, C: Cost> {
    pub(super) centre: &'a [C],
    pub(super) rivals: &'a Rivals<'a, C>,
    pub(super) undominated: bool,
    pub(super) survivors: &'a mut Vec<Swap>,
}

pub(super) struct Sieve {
    /// By layer.
    deltas: Vec<Column>,
    /// The row in the high 16 bits, and the column in the low.
    positions: Box<Column>,
    tile: Vec<[Block; HALF]>,
    /// One bound for each layer, blocker after blocker. Deltas at or above all of them are out.
    blockers: Vec<i32>,
}

impl Sieve {
    pub(super) fn new(layers: usize) -> Self {
        Self {
            deltas: vec![[Block::default(); _]; layers],
            positions: Box::new([Block::default(); _]),
            tile: vec![[Block::default(); HALF]; layers],
            blockers: Vec::new(),
        }
    }

    #[inline(always)]
    pub(super) fn run<L: Lanes, C: Cost>(
        &mut self,
        lanes: L,
        scan: Scan<'_>,
        tiles: &[Tile],
        mut query: Query<'_, C>,
    ) {
        self.blockers.clear();
        let mut count = 0;
        for (index, tile) in tiles.iter().enumerate() {
            count = self.pack(lanes, scan, tile, count);
            if count >= BATCH * LANES || index + 1 == tiles.len() {
                self.sift(lanes, scan.layers, std::mem::take(&mut count), &mut query);
            }
        }
    }

    /// Appends the tile's neighbours that may beat the centre somewhere, and returns the count.
    #[inline(always)]
    fn pack<L: Lanes>(&mut self, lanes: L, scan: Scan<'_>, tile: &Tile, count: usize) -> usize {
        let mut masks = [0; HALF];
        for (k, (stored, layer)) in self.tile.iter_mut().zip(scan.layers).enumerate() {
            let deltas = scan.deltas(lanes, k, tile);
            for row in 0..HALF {
                masks[row] |= lanes.less(deltas[row], lanes.splat(layer.margin));
                stored[row] = lanes.to_block(deltas[row]);
            }
        }
        let mut starts = [count; HALF + 1];
        for row in 0..HALF {
            masks[row] &= tile.valid[row];
            starts[row + 1] = starts[row] + masks[row].count_ones() as usize;
        }
        let corner = lanes.splat((tile.first_row << 16 | (tile.strip * LANES)) as i32);
        let mut positions =
            lanes.add(corner, lanes.load(&Block(std::array::from_fn(|l| l as i32))));
        for row in 0..HALF {
            lanes.compress(positions, masks[row], window(&mut self.positions, starts[row]));
            positions = lanes.add(positions, lanes.splat(1 << 16));
        }
        for (column, stored) in self.deltas.iter_mut().zip(&self.tile) {
            for row in 0..HALF {
                lanes.compress(lanes.load(&stored[row]), masks[row], window(column, starts[row]));
            }
        }
        starts[HALF]
    }

    #[inline(always)]
    fn sift<L: Lanes, C: Cost>(
        &mut self,
        lanes: L,
        layers: &[Layer],
        count: usize,
        query: &mut Query<'_, C>,
    ) {
        for block in 0..count.div_ceil(LANES) {
            let mut alive = ((1u32 << (count - block * LANES).min(LANES)) - 1) as u16;
            let mut tested = 0;
            while alive != 0 {
                if let Some(bounds) = self.blockers.get(tested..tested + layers.len()) {
                    let mut passes = 0;
                    for (column, &bound) in self.deltas.iter().zip(bounds) {
                        passes |= lanes.less(lanes.load(&column[block]), lanes.splat(bound));
                    }
                    alive &= passes;
                    tested += layers.len();
                } else {
                    self.look_up(layers, block, alive.trailing_zeros() as usize, query);
                    alive &= alive - 1;
                }
            }
        }
    }

    #[inline(always)]
    fn look_up<C: Cost>(
        &mut self,
        layers: &[Layer],
        block: usize,
        lane: usize,
        query: &mut Query<'_, C>,
    ) {
        let deltas = self.deltas.iter().map(|column| column[block].0[lane]).zip(layers);
        let at_best = &mut scratch()[..layers.len()];
        for ((cost, &centre), (delta, layer)) in
            at_best.iter_mut().zip(query.centre).zip(deltas.clone())
        {
            *cost = layer.cost_at_best(centre, delta);
        }
        if let Some(rival) = query.rivals.dominator(at_best) {
            let gaps = rival.iter().zip(query.centre).map(|(rival, &centre)| rival.above(centre));
            self.blockers.extend(gaps.zip(layers).map(|(gap, layer)| layer.delta_surely_past(gap)));
            return;
        }
        let positions = self.positions[block].0[lane] as usize;
        query.survivors.push(Swap::new(positions >> 16, positions & 0xffff));
        if query.undominated {
            self.blockers.extend(deltas.map(|(delta, layer)| delta + 2 * layer.margin + 1));
        }
    }
}

#[inline(always)]
fn window(column: &mut Column, start: usize) -> &mut [i32; LANES] {
    &mut cast_slice_mut::<_, i32>(column)[start..start + LANES].as_chunks_mut().0[0]
}
