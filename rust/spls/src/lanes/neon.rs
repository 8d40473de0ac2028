//! NEON: four registers to a vector. Every 64-bit ARM processor has it.

use std::arch::aarch64::*;

use bytemuck::{cast, cast_ref};

use super::{Block, HALF, Kernel, LANES, Lanes};

#[derive(Clone, Copy, Debug)]
pub(in super::super) struct Neon;

impl Neon {
    #[inline(never)]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        kernel.run(self)
    }
}

/// Runs intrinsics that work on registers alone: once, or on each quarter of some vectors.
macro_rules! registers {
    ($($vector:ident),+ => $body:expr) => {
        [
            { $(let $vector = $vector[0];)+ registers!($body) },
            { $(let $vector = $vector[1];)+ registers!($body) },
            { $(let $vector = $vector[2];)+ registers!($body) },
            { $(let $vector = $vector[3];)+ registers!($body) },
        ]
    };
    ($body:expr) => {
        // SAFETY: this file is compiled only for processors that have the instructions. None of
        // them touches memory.
        unsafe { $body }
    };
}

type Vector = [int32x4_t; 4];

/// For each mask of four lanes, the bytes that it selects.
static SELECTED: [[u8; 16]; 16] = {
    let mut table = [[0; 16]; 16];
    let mut mask = 0;
    while mask < 16 {
        let (mut rest, mut byte) = (mask as u8, 0);
        while rest != 0 {
            table[mask][byte] = 4 * rest.trailing_zeros() as u8 + byte as u8 % 4;
            byte += 1;
            rest &= if byte % 4 == 0 { rest - 1 } else { rest };
        }
        mask += 1;
    }
    table
};

#[inline(always)]
fn halves(quarter: int32x4_t) -> int16x8_t {
    cast(quarter)
}

/// A bit for each of sixteen 16-bit lanes that is all ones. NEON has no instruction for it.
#[inline(always)]
fn bits(low: uint16x8_t, high: uint16x8_t) -> u16 {
    let weights: [uint16x8_t; 2] = cast(std::array::from_fn::<u16, LANES, _>(|lane| 1 << lane));
    registers!(vaddvq_u16(vorrq_u16(vandq_u16(low, weights[0]), vandq_u16(high, weights[1]))))
}

#[inline(always)]
fn mask_of(compared: [uint32x4_t; 4]) -> u16 {
    let [a, b, c, d]: [uint16x8_t; 4] = cast(compared);
    registers!(bits(vuzp1q_u16(a, b), vuzp1q_u16(c, d)))
}

impl Lanes for Neon {
    type Vector = Vector;
    const ROWS: usize = 2;

    #[inline(always)]
    fn splat(self, value: i32) -> Vector {
        [registers!(vdupq_n_s32(value)); 4]
    }
    #[inline(always)]
    fn load(self, block: &Block) -> Vector {
        *cast_ref(block)
    }
    #[inline(always)]
    fn to_block(self, vector: Vector) -> Block {
        cast(vector)
    }
    #[inline(always)]
    fn add(self, a: Vector, b: Vector) -> Vector {
        registers!(a, b => vaddq_s32(a, b))
    }
    #[inline(always)]
    fn sub(self, a: Vector, b: Vector) -> Vector {
        registers!(a, b => vsubq_s32(a, b))
    }
    #[inline(always)]
    fn min(self, a: Vector, b: Vector) -> Vector {
        registers!(a, b => vminq_s32(a, b))
    }
    #[inline(always)]
    fn max(self, a: Vector, b: Vector) -> Vector {
        registers!(a, b => vmaxq_s32(a, b))
    }
    #[inline(always)]
    fn and(self, a: Vector, b: Vector) -> Vector {
        registers!(a, b => vandq_s32(a, b))
    }
    #[inline(always)]
    fn pair_lows(self, a: Vector, b: Vector) -> Vector {
        cast(registers!(a, b => vtrn1q_s16(halves(a), halves(b))))
    }
    #[inline(always)]
    fn shift_right(self, a: Vector, bits: u32) -> Vector {
        registers!(a => vshlq_s32(a, vdupq_n_s32(-(bits as i32))))
    }
    #[inline(always)]
    fn saturating_sub_pairs(self, a: Vector, b: Vector) -> Vector {
        cast(registers!(a, b => vqsubq_s16(halves(a), halves(b))))
    }
    #[inline(always)]
    fn sub_pairs(self, a: Vector, b: Vector) -> Vector {
        cast(registers!(a, b => vsubq_s16(halves(a), halves(b))))
    }

    /// The pairs' halves are parted first. In a matrix product that serves many rows, and each
    /// then takes only the widening multiplications.
    #[inline(always)]
    fn add_dot(self, mut sum: Vector, a: Vector, b: Vector) -> Vector {
        let (a, b): ([int16x8_t; 4], [int16x8_t; 4]) = (cast(a), cast(b));
        for at in [0, 2] {
            let lows = registers!((vuzp1q_s16(a[at], a[at + 1]), vuzp1q_s16(b[at], b[at + 1])));
            let highs = registers!((vuzp2q_s16(a[at], a[at + 1]), vuzp2q_s16(b[at], b[at + 1])));
            for (a, b) in [lows, highs] {
                sum[at] = registers!(vmlal_s16(sum[at], vget_low_s16(a), vget_low_s16(b)));
                sum[at + 1] = registers!(vmlal_high_s16(sum[at + 1], a, b));
            }
        }
        sum
    }
    #[inline(always)]
    fn less(self, a: Vector, b: Vector) -> u16 {
        mask_of(registers!(a, b => vcltq_s32(a, b)))
    }
    #[inline(always)]
    fn less_as_floats(self, a: Vector, b: Vector) -> u16 {
        mask_of(registers!(a, b => vcltq_f32(cast(a), cast(b))))
    }
    #[inline(always)]
    fn differing(self, a: &[u16; 2 * LANES], b: &[u16; 2 * LANES]) -> u32 {
        let (a, b): ([uint16x8_t; 4], [uint16x8_t; 4]) = (cast(*a), cast(*b));
        let [a, b, c, d] = registers!(a, b => vceqq_u16(a, b));
        !(u32::from(bits(a, b)) | u32::from(bits(c, d)) << LANES)
    }
    #[inline(always)]
    fn compress(self, vector: Vector, mask: u16, out: &mut [i32; LANES]) {
        let mut count = 0;
        for (index, quarter) in vector.into_iter().enumerate() {
            let own = usize::from(mask >> (4 * index) & 15);
            let kept: [i32; 4] = cast(registers!(vqtbl1q_u8(cast(quarter), cast(SELECTED[own]))));
            out[count..][..4].copy_from_slice(&kept);
            count += own.count_ones() as usize;
        }
    }
    #[inline(always)]
    fn sum(self, [a, b, c, d]: Vector) -> i32 {
        registers!(vaddvq_s32(vaddq_s32(vaddq_s32(a, b), vaddq_s32(c, d))))
    }
    #[inline(always)]
    fn least(self, [a, b, c, d]: Vector) -> i32 {
        registers!(vminvq_s32(vminq_s32(vminq_s32(a, b), vminq_s32(c, d))))
    }

    #[inline(always)]
    fn row_sums(self, rows: &[Block; LANES]) -> Vector {
        let fours: &[[Vector; 4]; 4] = cast_ref(rows);
        let mut sums = self.splat(0);
        for (sum, rows) in sums.iter_mut().zip(fours) {
            let [a, b, c, d] = registers!(rows => {
                vaddq_s32(vaddq_s32(rows[0], rows[1]), vaddq_s32(rows[2], rows[3]))
            });
            *sum = registers!(vpaddq_s32(vpaddq_s32(a, b), vpaddq_s32(c, d)));
        }
        sums
    }

    /// Eight transpositions of 4 by 4 lanes.
    #[inline(always)]
    fn columns(self, rows: &[Block; LANES], second: bool) -> [Vector; HALF] {
        let fours: &[[Vector; 4]; 4] = cast_ref(rows);
        let mut columns = [self.splat(0); HALF];
        for (offset, columns) in columns.chunks_exact_mut(4).enumerate() {
            let from = 2 * usize::from(second) + offset;
            for (quarter, [a, b, c, d]) in fours.iter().enumerate() {
                let (a, b, c, d) = (a[from], b[from], c[from], d[from]);
                let (ac_low, ac_high) = registers!((vzip1q_s32(a, c), vzip2q_s32(a, c)));
                let (bd_low, bd_high) = registers!((vzip1q_s32(b, d), vzip2q_s32(b, d)));
                columns[0][quarter] = registers!(vzip1q_s32(ac_low, bd_low));
                columns[1][quarter] = registers!(vzip2q_s32(ac_low, bd_low));
                columns[2][quarter] = registers!(vzip1q_s32(ac_high, bd_high));
                columns[3][quarter] = registers!(vzip2q_s32(ac_high, bd_high));
            }
        }
        columns
    }
}
