//! Plain loops, which the compiler vectorises for whatever processor it builds for.

use super::{Block, HALF, Kernel, LANES, Lanes};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

impl Portable {
    #[inline(never)]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        kernel.run(self)
    }
}

#[inline(always)]
fn zip(mut a: Block, b: Block, combine: impl Fn(i32, i32) -> i32) -> Block {
    for lane in 0..LANES {
        a.0[lane] = combine(a.0[lane], b.0[lane]);
    }
    a
}

#[inline(always)]
fn zip_halves(a: Block, b: Block, combine: impl Fn(i16, i16) -> i16) -> Block {
    let (mut a, b): ([i16; 2 * LANES], [i16; 2 * LANES]) = (bytemuck::cast(a), bytemuck::cast(b));
    for half in 0..2 * LANES {
        a[half] = combine(a[half], b[half]);
    }
    bytemuck::cast(a)
}

impl Lanes for Portable {
    type Vector = Block;
    const ROWS: usize = 1;

    #[inline(always)]
    fn splat(self, value: i32) -> Block {
        Block([value; LANES])
    }
    #[inline(always)]
    fn load(self, block: &Block) -> Block {
        *block
    }
    #[inline(always)]
    fn to_block(self, vector: Block) -> Block {
        vector
    }
    #[inline(always)]
    fn add(self, a: Block, b: Block) -> Block {
        zip(a, b, i32::wrapping_add)
    }
    #[inline(always)]
    fn sub(self, a: Block, b: Block) -> Block {
        zip(a, b, i32::wrapping_sub)
    }
    #[inline(always)]
    fn min(self, a: Block, b: Block) -> Block {
        zip(a, b, i32::min)
    }
    #[inline(always)]
    fn max(self, a: Block, b: Block) -> Block {
        zip(a, b, i32::max)
    }
    #[inline(always)]
    fn and(self, a: Block, b: Block) -> Block {
        zip(a, b, |a, b| a & b)
    }
    #[inline(always)]
    fn pair_lows(self, a: Block, b: Block) -> Block {
        zip(a, b, |a, b| a & 0xffff | b << 16)
    }
    #[inline(always)]
    fn shift_right(self, a: Block, bits: u32) -> Block {
        zip(a, a, |a, _| a >> bits)
    }
    #[inline(always)]
    fn saturating_sub_pairs(self, a: Block, b: Block) -> Block {
        zip_halves(a, b, i16::saturating_sub)
    }
    #[inline(always)]
    fn sub_pairs(self, a: Block, b: Block) -> Block {
        zip_halves(a, b, i16::wrapping_sub)
    }
    #[inline(always)]
    fn add_dot(self, sum: Block, a: Block, b: Block) -> Block {
        let low = |pair: i32| i32::from(pair as i16);
        self.add(sum, zip(a, b, |a, b| (low(a) * low(b)).wrapping_add((a >> 16) * (b >> 16))))
    }
    #[inline(always)]
    fn less(self, a: Block, b: Block) -> u16 {
        let bit = |lane: usize| -i32::from(a.0[lane] < b.0[lane]) & 1 << lane;
        (0..LANES).fold(0, |mask, lane| mask | bit(lane)) as u16
    }
    #[inline(always)]
    fn less_as_floats(self, a: Block, b: Block) -> u16 {
        let (a, b): ([f32; LANES], [f32; LANES]) = (bytemuck::cast(a), bytemuck::cast(b));
        (0..LANES).fold(0, |mask, lane| mask | -i32::from(a[lane] < b[lane]) & 1 << lane) as u16
    }
    #[inline(always)]
    fn differing(self, a: &[u16; 2 * LANES], b: &[u16; 2 * LANES]) -> u32 {
        (0..2 * LANES).fold(0, |mask, entry| mask | u32::from(a[entry] != b[entry]) << entry)
    }
    #[inline(always)]
    fn compress(self, vector: Block, mask: u16, out: &mut [i32; LANES]) {
        for (out, lane) in out.iter_mut().zip(super::each_lane(mask)) {
            *out = vector.0[lane];
        }
    }
    #[inline(always)]
    fn columns(self, rows: &[Block; LANES], second: bool) -> [Block; HALF] {
        let mut columns = [Block::default(); HALF];
        for (lane, row) in rows.iter().enumerate() {
            for (column, &value) in columns.iter_mut().zip(&row.0[usize::from(second) * HALF..]) {
                column.0[lane] = value;
            }
        }
        columns
    }
}
