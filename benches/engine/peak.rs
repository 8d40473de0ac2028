//! The most 16-bit products that the processor can add up in a second, from registers alone.

use std::arch::x86_64::*;
use std::hint::black_box;

use criterion::{Criterion, Throughput};

const STEPS: u64 = 1000;
const CHAINS: usize = 12;

macro_rules! peak {
    ($name:ident, $features:literal, $splat:ident, $multiply:ident, $add:ident) => {
        #[target_feature(enable = $features)]
        fn $name() {
            let (mut sums, factor) = black_box(([$splat(1); CHAINS], $splat(3)));
            for _ in 0..STEPS {
                for sum in &mut sums {
                    *sum = $add(*sum, $multiply(*sum, factor));
                }
            }
            black_box(sums);
        }
    };
}

peak!(avx2, "avx2", _mm256_set1_epi32, _mm256_madd_epi16, _mm256_add_epi32);
peak!(avx512, "avx512f,avx512bw", _mm512_set1_epi32, _mm512_madd_epi16, _mm512_add_epi32);

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("peak");
    let products = |each: u64| Throughput::Elements(STEPS * CHAINS as u64 * each);
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the feature was just detected.
        group.throughput(products(16)).bench_function("avx2", |b| b.iter(|| unsafe { avx2() }));
    }
    if is_x86_feature_detected!("avx512bw") {
        // SAFETY: the feature was just detected, and implies the other.
        group.throughput(products(32)).bench_function("avx512", |b| b.iter(|| unsafe { avx512() }));
    }
}
