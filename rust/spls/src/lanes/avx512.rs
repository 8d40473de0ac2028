//! AVX-512: one register to a vector. With VNNI, a dot product and its sum are one instruction.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{Block, HALF, Kernel, LANES, Lanes};

/// Only `detect` makes one.
#[derive(Clone, Copy, Debug)]
pub(in super::super) struct Avx512<const VNNI: bool>(());

impl<const VNNI: bool> Avx512<VNNI> {
    pub(crate) fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl")
            && super::avx2::Avx2::detect().is_some()
            && (!VNNI || is_x86_feature_detected!("avx512vnni"));
        present.then_some(Self(()))
    }

    #[inline]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,popcnt,bmi1")]
        fn without_vnni<K: Kernel>(kernel: K) -> K::Output {
            kernel.run(Avx512::<false>(()))
        }
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,popcnt,bmi1,avx512vnni")]
        fn with_vnni<K: Kernel>(kernel: K) -> K::Output {
            kernel.run(Avx512::<true>(()))
        }
        // SAFETY: `self` exists, so `detect` found these features.
        unsafe {
            if const { VNNI && K::HAS_DOTS } { with_vnni(kernel) } else { without_vnni(kernel) }
        }
    }
}

/// The compiler splits this instruction's intrinsic in two, which halves the speed of an update.
#[target_feature(enable = "avx512f,avx512vnni")]
#[inline]
fn fused_dot(mut sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
    // SAFETY: the instruction is among the enabled features, and touches only these registers.
    unsafe {
        std::arch::asm!(
            "vpdpwssd {}, {}, {}",
            inout(zmm_reg) sum,
            in(zmm_reg) a,
            in(zmm_reg) b,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    sum
}

/// Runs intrinsics that work on registers alone.
macro_rules! registers {
    ($body:expr) => {
        // SAFETY: this is used only in methods of `Avx512`, whose value proves that the
        // processor has the instructions. None of them touches memory.
        unsafe { $body }
    };
}

impl<const VNNI: bool> Lanes for Avx512<VNNI> {
    type Vector = __m512i;
    const ROWS: usize = 8;
    const LOOK_UP_BLOCKS: usize = 4;

    #[inline(always)]
    fn splat(self, value: i32) -> __m512i {
        registers!(_mm512_set1_epi32(value))
    }
    #[inline(always)]
    fn load(self, block: &Block) -> __m512i {
        cast(*block)
    }
    #[inline(always)]
    fn to_block(self, vector: __m512i) -> Block {
        cast(vector)
    }
    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        registers!(_mm512_add_epi32(a, b))
    }
    #[inline(always)]
    fn sub(self, a: __m512i, b: __m512i) -> __m512i {
        registers!(_mm512_sub_epi32(a, b))
    }
    #[inline(always)]
    fn min(self, a: __m512i, b: __m512i) -> __m512i {
        registers!(_mm512_min_epi32(a, b))
    }
    #[inline(always)]
    fn max(self, a: __m512i, b: __m512i) -> __m512i {
        registers!(_mm512_max_epi32(a, b))
    }
    #[inline(always)]
    fn and(self, a: __m512i, b: __m512i) -> __m512i {
        registers!(_mm512_and_si512(a, b))
    }
    #[inline(always)]
    fn pair_lows(self, a: __m512i, b: __m512i) -> __m512i {
        registers!(_mm512_mask_blend_epi16(0xaaaa_aaaa, a, _mm512_slli_epi32::<16>(b)))
    }
    #[inline(always)]
    fn shift_right(self, a: __m512i, bits: u32) -> __m512i {
        registers!(_mm512_srav_epi32(a, self.splat(bits as i32)))
    }
    #[inline(always)]
    fn saturating_sub_pairs(self, a: __m512i, b: __m512i) -> __m512i {
        registers!(_mm512_subs_epi16(a, b))
    }
    #[inline(always)]
    fn sub_pairs(self, a: __m512i, b: __m512i) -> __m512i {
        registers!(_mm512_sub_epi16(a, b))
    }
    #[inline(always)]
    fn add_dot(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        registers!(match VNNI {
            true => fused_dot(sum, a, b),
            false => _mm512_add_epi32(sum, _mm512_madd_epi16(a, b)),
        })
    }
    #[inline(always)]
    fn less(self, a: __m512i, b: __m512i) -> u16 {
        registers!(_mm512_cmplt_epi32_mask(a, b))
    }
    #[inline(always)]
    fn less_as_floats(self, a: __m512i, b: __m512i) -> u16 {
        registers!(_mm512_cmp_ps_mask::<_CMP_LT_OQ>(cast(a), cast(b)))
    }
    #[inline(always)]
    fn differing(self, a: &[u16; 2 * LANES], b: &[u16; 2 * LANES]) -> u32 {
        registers!(_mm512_cmpneq_epi16_mask(cast(*a), cast(*b)))
    }
    #[inline(always)]
    fn compress(self, vector: __m512i, mask: u16, out: &mut [i32; LANES]) {
        *out = cast(registers!(_mm512_mask_compress_epi32(vector, mask, vector)));
    }
    #[inline(always)]
    fn sum(self, vector: __m512i) -> i32 {
        registers!(_mm512_reduce_add_epi32(vector))
    }
    #[inline(always)]
    fn least(self, vector: __m512i) -> i32 {
        registers!(_mm512_reduce_min_epi32(vector))
    }

    #[inline(always)]
    fn gather(self, values: &[i32], indices: __m512i) -> __m512i {
        assert!(!values.is_empty());
        let last = self.splat((values.len() - 1).min(i32::MAX as usize) as i32);
        // SAFETY: `self` proves that the processor has the instructions, and each index is
        // brought into `0..values.len()` before it is read.
        unsafe { _mm512_i32gather_epi32::<4>(_mm512_min_epu32(indices, last), values.as_ptr()) }
    }

    #[inline(always)]
    fn look_up(self, table: &[Block], indices: __m512i) -> __m512i {
        let first = self.look_up_in_two(&table[..table.len().min(2)], indices);
        if table.len() <= 2 {
            return first;
        }
        let further = registers!(_mm512_test_epi16_mask(indices, _mm512_set1_epi16(64)));
        registers!(_mm512_mask_mov_epi16(first, further, self.look_up_in_two(&table[2..], indices)))
    }

    /// Halves the number of vectors four times over: twice within quarters, twice across them.
    #[inline(always)]
    fn row_sums(self, rows: &[Block; LANES]) -> __m512i {
        let mut sums: [__m512i; LANES] = cast(*rows);
        for count in [8, 4, 2, 1] {
            for index in 0..count {
                let (a, b) = (sums[2 * index], sums[2 * index + 1]);
                let (some, others) = registers!(match count {
                    8 => (_mm512_unpacklo_epi32(a, b), _mm512_unpackhi_epi32(a, b)),
                    4 => (_mm512_unpacklo_epi64(a, b), _mm512_unpackhi_epi64(a, b)),
                    _ => (_mm512_shuffle_i32x4::<0x88>(a, b), _mm512_shuffle_i32x4::<0xdd>(a, b)),
                });
                sums[index] = self.add(some, others);
            }
        }
        sums[0]
    }

    /// Two 8 by 8 transpositions at once, one in each half of the registers.
    #[inline(always)]
    fn columns(self, rows: &[Block; LANES], second: bool) -> [__m512i; HALF] {
        let half =
            |row: usize| bytemuck::cast_ref::<_, [__m256i; 2]>(&rows[row])[usize::from(second)];
        let mut joined = [self.splat(0); HALF];
        for (row, joined) in joined.iter_mut().enumerate() {
            let (upper, lower) = (half(row), half(row + HALF));
            *joined = registers!(_mm512_inserti64x4::<1>(_mm512_castsi256_si512(upper), lower));
        }
        let [a, b, c, d, e, f, g, h] = joined;
        let (top, bottom) =
            (self.transpose_fours([a, b, c, d]), self.transpose_fours([e, f, g, h]));
        let (even, odd): (__m512i, __m512i) =
            (cast([0i64, 1, 8, 9, 4, 5, 12, 13]), cast([2i64, 3, 10, 11, 6, 7, 14, 15]));
        for column in 0..4 {
            let (top, bottom) = (top[column], bottom[column]);
            joined[column] = registers!(_mm512_permutex2var_epi64(top, even, bottom));
            joined[column + 4] = registers!(_mm512_permutex2var_epi64(top, odd, bottom));
        }
        joined
    }
}

impl<const VNNI: bool> Avx512<VNNI> {
    #[inline(always)]
    fn look_up_in_two(self, table: &[Block], indices: __m512i) -> __m512i {
        let first = self.load(&table[0]);
        registers!(match table.get(1) {
            Some(second) => _mm512_permutex2var_epi16(first, indices, self.load(second)),
            None => _mm512_permutexvar_epi16(indices, first),
        })
    }

    /// Transposes each 4 by 4 square of lanes.
    #[inline(always)]
    fn transpose_fours(self, [a, b, c, d]: [__m512i; 4]) -> [__m512i; 4] {
        registers!({
            let (ab_low, ab_high) = (_mm512_unpacklo_epi32(a, b), _mm512_unpackhi_epi32(a, b));
            let (cd_low, cd_high) = (_mm512_unpacklo_epi32(c, d), _mm512_unpackhi_epi32(c, d));
            [
                _mm512_unpacklo_epi64(ab_low, cd_low),
                _mm512_unpackhi_epi64(ab_low, cd_low),
                _mm512_unpacklo_epi64(ab_high, cd_high),
                _mm512_unpackhi_epi64(ab_high, cd_high),
            ]
        })
    }
}
