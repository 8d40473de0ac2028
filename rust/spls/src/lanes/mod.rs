//! Sixteen 32-bit lanes, in whichever instructions the processor has. This module holds all of
//! the crate's `unsafe` code.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod portable;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use bytemuck::{Pod, Zeroable};

pub(crate) const LANES: usize = 16;
pub(crate) const HALF: usize = LANES / 2;

/// One vector's worth of memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Block(pub(super) [i32; LANES]);

/// The operations that kernels are written in. Arithmetic wraps. A "pair" is a lane read as
/// two signed 16-bit numbers. Holding a value of the type proves that the processor has them.
pub(crate) trait Lanes: Copy {
    type Vector: Copy;
    /// How many rows of two running sums fit the registers: 1, 2, 4 or 8.
    const ROWS: usize;
    /// The most blocks of a table for which `look_up` is a few instructions.
    const LOOK_UP_BLOCKS: usize = 0;

    fn splat(self, value: i32) -> Self::Vector;
    fn load(self, block: &Block) -> Self::Vector;
    fn to_block(self, vector: Self::Vector) -> Block;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn max(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Pairs of the low halves of `a` and `b`.
    fn pair_lows(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Divides by two so many times, fewer than 32, rounding down.
    fn shift_right(self, a: Self::Vector, bits: u32) -> Self::Vector;
    fn sub_pairs(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The same, but a difference that does not fit becomes the nearest that does.
    fn saturating_sub_pairs(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `sum` plus, in each lane, the dot product of the two pairs.
    fn add_dot(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// A bit for each lane in which `a < b`.
    fn less(self, a: Self::Vector, b: Self::Vector) -> u16;
    /// The same with each lane's bits read as an `f32`.
    fn less_as_floats(self, a: Self::Vector, b: Self::Vector) -> u16;
    /// A bit for each entry that differs.
    fn differing(self, a: &[u16; 2 * LANES], b: &[u16; 2 * LANES]) -> u32;
    /// Writes the lanes that `mask` selects to the start of `out`, and anything to the rest.
    fn compress(self, vector: Self::Vector, mask: u16, out: &mut [i32; LANES]);
    /// The first or second eight columns of sixteen rows.
    fn columns(self, rows: &[Block; LANES], second: bool) -> [Self::Vector; HALF];

    /// The value at each lane's index, or the last one where the index is out of range.
    #[inline(always)]
    fn gather(self, values: &[i32], indices: Self::Vector) -> Self::Vector {
        let (mut block, last) = (self.to_block(indices), values.len() - 1);
        for lane in &mut block.0 {
            *lane = values[last.min(*lane as u32 as usize)];
        }
        self.load(&block)
    }

    /// The same in 16 bits, for indices that are in range, in a table of up to four blocks.
    #[inline(always)]
    fn look_up(self, table: &[Block], indices: Self::Vector) -> Self::Vector {
        let mut halves: [u16; 2 * LANES] = bytemuck::cast(self.to_block(indices));
        for half in &mut halves {
            *half = bytemuck::cast_slice(table)[usize::from(*half)];
        }
        self.load(&bytemuck::cast(halves))
    }

    /// For each row, a bit for each lane that is below zero.
    #[inline(always)]
    fn negative(self, rows: &[Self::Vector; HALF]) -> [u16; HALF] {
        let mut masks = [0; HALF];
        for (mask, &row) in masks.iter_mut().zip(rows) {
            *mask = self.less(row, self.splat(0));
        }
        masks
    }

    #[inline(always)]
    fn row_sums(self, rows: &[Block; LANES]) -> Self::Vector {
        let mut sums = self.splat(0);
        for second in [false, true] {
            for column in self.columns(rows, second) {
                sums = self.add(sums, column);
            }
        }
        sums
    }

    #[inline(always)]
    fn sum(self, vector: Self::Vector) -> i32 {
        self.to_block(vector).0.into_iter().fold(0, i32::wrapping_add)
    }

    #[inline(always)]
    fn least(self, vector: Self::Vector) -> i32 {
        self.to_block(vector).0.into_iter().fold(i32::MAX, i32::min)
    }
}

/// Work that is compiled once for each instruction set.
///
/// `run`, and all that it calls with the lanes, must be `#[inline(always)]` and not a closure.
/// Otherwise it is compiled for the baseline processor, and is many times slower.
pub(crate) trait Kernel {
    /// Whether it calls [`Lanes::add_dot`]. If not, it needs no copy of its own for VNNI.
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    const HAS_DOTS: bool = true;
    type Output;
    fn run<L: Lanes>(self, lanes: L) -> Self::Output;
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum InstructionSet {
    Portable,
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    Neon,
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512<false>),
    #[cfg(target_arch = "x86_64")]
    Avx512Vnni(avx512::Avx512<true>),
}

impl InstructionSet {
    /// Those that this processor has, the fastest last.
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        let found = [
            Some(Self::Portable),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Some(Self::Neon),
            #[cfg(target_arch = "x86_64")]
            avx2::Avx2::detect().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            avx512::Avx512::detect().map(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            avx512::Avx512::detect().map(Self::Avx512Vnni),
        ];
        found.into_iter().flatten()
    }

    pub(crate) fn chosen() -> Self {
        static CHOSEN: OnceLock<InstructionSet> = OnceLock::new();
        *CHOSEN.get_or_init(|| {
            let wanted = std::env::var("SPLS_INSTRUCTION_SET").unwrap_or_default();
            let named = Self::available().find(|set| set.name() == wanted);
            named.or_else(|| Self::available().last()).unwrap_or(Self::Portable)
        })
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon => "neon",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512Vnni(_) => "avx512vnni",
        }
    }

    #[inline]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self {
            Self::Portable => portable::Portable.run(kernel),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon => neon::Neon.run(kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(lanes) => lanes.run(kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(lanes) => lanes.run(kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512Vnni(lanes) => lanes.run(kernel),
        }
    }
}

/// The instructions that the vector path uses: `portable`, `neon`, `avx2`, `avx512` or
/// `avx512vnni`.
///
/// It is the fastest that the processor has, unless the environment variable
/// `SPLS_INSTRUCTION_SET` names another that it has. Results do not depend on it.
pub fn instruction_set() -> &'static str {
    InstructionSet::chosen().name()
}

/// The set bits of a mask, lowest first.
#[inline(always)]
pub(crate) fn each_lane(mask: impl Into<u64>) -> impl Iterator<Item = usize> {
    let mut mask = mask.into();
    std::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lane
    })
}
