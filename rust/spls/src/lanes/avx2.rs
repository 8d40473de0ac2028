//! AVX2: two registers to a vector.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{Block, HALF, Kernel, LANES, Lanes};

/// Only `detect` makes one.
#[derive(Clone, Copy, Debug)]
pub(in super::super) struct Avx2(());

impl Avx2 {
    pub(crate) fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("popcnt")
            && is_x86_feature_detected!("bmi1");
        present.then_some(Self(()))
    }

    #[inline]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[target_feature(enable = "avx2,popcnt,bmi1")]
        fn with_avx2<K: Kernel>(kernel: K) -> K::Output {
            kernel.run(Avx2(()))
        }
        // SAFETY: `self` exists, so `detect` found these features.
        unsafe { with_avx2(kernel) }
    }
}

/// Runs intrinsics that work on registers alone: once, or on both halves of some vectors.
macro_rules! registers {
    ($($vector:ident),+ => $body:expr) => {
        [
            { $(let $vector = $vector[0];)+ registers!($body) },
            { $(let $vector = $vector[1];)+ registers!($body) },
        ]
    };
    ($body:expr) => {
        // SAFETY: this is used only in methods of `Avx2`, whose value proves that the processor
        // has the instructions. None of them touches memory.
        unsafe { $body }
    };
}

type Vector = [__m256i; 2];

/// For each mask, the lanes that it selects.
static SELECTED: [[u8; 16]; 256] = {
    let mut table = [[0; 16]; 256];
    let mut mask = 0;
    while mask < 256 {
        let (mut rest, mut count) = (mask as u8, 0);
        while rest != 0 {
            table[mask][count] = rest.trailing_zeros() as u8;
            (rest, count) = (rest & (rest - 1), count + 1);
        }
        mask += 1;
    }
    table
};

impl Lanes for Avx2 {
    type Vector = Vector;
    const ROWS: usize = 2;

    #[inline(always)]
    fn splat(self, value: i32) -> Vector {
        [registers!(_mm256_set1_epi32(value)); 2]
    }
    #[inline(always)]
    fn load(self, block: &Block) -> Vector {
        *bytemuck::cast_ref(block)
    }
    #[inline(always)]
    fn to_block(self, vector: Vector) -> Block {
        cast(vector)
    }
    #[inline(always)]
    fn add(self, a: Vector, b: Vector) -> Vector {
        registers!(a, b => _mm256_add_epi32(a, b))
    }
    #[inline(always)]
    fn sub(self, a: Vector, b: Vector) -> Vector {
        registers!(a, b => _mm256_sub_epi32(a, b))
    }
    #[inline(always)]
    fn min(self, a: Vector, b: Vector) -> Vector {
        registers!(a, b => _mm256_min_epi32(a, b))
    }
    #[inline(always)]
    fn max(self, a: Vector, b: Vector) -> Vector {
        registers!(a, b => _mm256_max_epi32(a, b))
    }
    #[inline(always)]
    fn and(self, a: Vector, b: Vector) -> Vector {
        registers!(a, b => _mm256_and_si256(a, b))
    }
    #[inline(always)]
    fn pair_lows(self, a: Vector, b: Vector) -> Vector {
        registers!(a, b => _mm256_blend_epi16::<0xaa>(a, _mm256_slli_epi32::<16>(b)))
    }
    #[inline(always)]
    fn shift_right(self, a: Vector, bits: u32) -> Vector {
        registers!(a => _mm256_srav_epi32(a, _mm256_set1_epi32(bits as i32)))
    }
    #[inline(always)]
    fn saturating_sub_pairs(self, a: Vector, b: Vector) -> Vector {
        registers!(a, b => _mm256_subs_epi16(a, b))
    }
    #[inline(always)]
    fn sub_pairs(self, a: Vector, b: Vector) -> Vector {
        registers!(a, b => _mm256_sub_epi16(a, b))
    }
    #[inline(always)]
    fn add_dot(self, sum: Vector, a: Vector, b: Vector) -> Vector {
        registers!(sum, a, b => _mm256_add_epi32(sum, _mm256_madd_epi16(a, b)))
    }
    #[inline(always)]
    fn less(self, a: Vector, b: Vector) -> u16 {
        let [low, high] =
            registers!(a, b => _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpgt_epi32(b, a))));
        (low | high << HALF) as u16
    }
    #[inline(always)]
    fn less_as_floats(self, a: Vector, b: Vector) -> u16 {
        let [low, high] =
            registers!(a, b => _mm256_movemask_ps(_mm256_cmp_ps::<_CMP_LT_OQ>(cast(a), cast(b))));
        (low | high << HALF) as u16
    }
    #[inline(always)]
    fn differing(self, a: &[u16; 2 * LANES], b: &[u16; 2 * LANES]) -> u32 {
        let (a, b): (Vector, Vector) = (cast(*a), cast(*b));
        let [low, high] = registers!(a, b => _mm256_cmpeq_epi16(a, b));
        let bytes = registers!(_mm256_permute4x64_epi64::<0xd8>(_mm256_packs_epi16(low, high)));
        !registers!(_mm256_movemask_epi8(bytes)) as u32
    }
    #[inline(always)]
    fn compress(self, vector: Vector, mask: u16, out: &mut [i32; LANES]) {
        let masks = mask.to_le_bytes();
        let order: [__m128i; 2] = cast(masks.map(|mask| SELECTED[usize::from(mask)]));
        let [low, high]: [[i32; HALF]; 2] = cast(
            registers!(vector, order => _mm256_permutevar8x32_epi32(vector, _mm256_cvtepu8_epi32(order))),
        );
        out[..HALF].copy_from_slice(&low);
        out[masks[0].count_ones() as usize..][..HALF].copy_from_slice(&high);
    }

    #[inline(always)]
    fn row_sums(self, rows: &[Block; LANES]) -> Vector {
        let mut sums = [self.splat(0); HALF];
        for (row, sum) in sums.iter_mut().enumerate() {
            let ([a, b], [c, d]) = (self.load(&rows[row]), self.load(&rows[row + HALF]));
            *sum = self.add([a, c], [b, d]);
        }
        for count in [4, 2, 1] {
            for index in 0..count {
                let (a, b) = (sums[2 * index], sums[2 * index + 1]);
                sums[index] = registers!(a, b => {
                    let (some, others) = match count {
                        4 => (_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b)),
                        2 => (_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)),
                        _ => (_mm256_blend_epi32::<0xf0>(a, b), _mm256_permute2x128_si256::<0x21>(a, b)),
                    };
                    _mm256_add_epi32(some, others)
                });
            }
        }
        sums[0]
    }

    /// Narrowing keeps the signs, so one move to a mask serves two rows.
    #[inline(always)]
    fn negative(self, rows: &[Vector; HALF]) -> [u16; HALF] {
        let mut masks = [0; HALF / 2];
        for (mask, &[[a, b], [c, d]]) in masks.iter_mut().zip(rows.as_chunks().0) {
            *mask = registers!({
                let bytes = _mm256_packs_epi16(_mm256_packs_epi32(a, b), _mm256_packs_epi32(c, d));
                let order = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
                _mm256_movemask_epi8(_mm256_permutevar8x32_epi32(bytes, order))
            });
        }
        cast(masks)
    }

    #[inline(always)]
    fn columns(self, rows: &[Block; LANES], second: bool) -> [Vector; HALF] {
        let first = 2 * usize::from(second);
        let mut columns = [self.splat(0); HALF];
        for (offset, columns) in columns.chunks_exact_mut(4).enumerate() {
            let four =
                |row: usize| bytemuck::cast_ref::<_, [__m128i; 4]>(&rows[row])[first + offset];
            let mut joined = [self.splat(0); 4];
            for (row, joined) in joined.iter_mut().enumerate() {
                let (upper, lower) = ([four(row), four(row + 8)], [four(row + 4), four(row + 12)]);
                *joined = registers!(upper, lower => _mm256_set_m128i(lower, upper));
            }
            let [a, b, c, d] = joined;
            let ab_low = registers!(a, b => _mm256_unpacklo_epi32(a, b));
            let ab_high = registers!(a, b => _mm256_unpackhi_epi32(a, b));
            let cd_low = registers!(c, d => _mm256_unpacklo_epi32(c, d));
            let cd_high = registers!(c, d => _mm256_unpackhi_epi32(c, d));
            columns[0] = registers!(ab_low, cd_low => _mm256_unpacklo_epi64(ab_low, cd_low));
            columns[1] = registers!(ab_low, cd_low => _mm256_unpackhi_epi64(ab_low, cd_low));
            columns[2] = registers!(ab_high, cd_high => _mm256_unpacklo_epi64(ab_high, cd_high));
            columns[3] = registers!(ab_high, cd_high => _mm256_unpackhi_epi64(ab_high, cd_high));
        }
        columns
    }
}
