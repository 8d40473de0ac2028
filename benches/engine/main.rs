//! `cargo bench --package spls-benches`

mod archives;
mod kernels;
#[cfg(target_arch = "x86_64")]
mod peak;

use std::time::Duration;

use criterion::Criterion;

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .sample_size(20)
        .configure_from_args();
    #[cfg(target_arch = "x86_64")]
    peak::bench(&mut criterion);
    kernels::bench(&mut criterion);
    archives::bench(&mut criterion);
    criterion.final_summary();
}
