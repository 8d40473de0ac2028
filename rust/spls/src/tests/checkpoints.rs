//! Resuming, and refusing to.

use std::fs;
use std::ops::ControlFlow;
use std::path::Path;
use std::time::{Duration, Instant};

use proptest::prelude::*;

use super::cases::*;
use super::files::{Damage, damages};
use crate::{Generator, Outcome, Progress, Qap, Result, Run, Solver, StopReason};

fn solve(qap: &Qap, path: &Path, swaps: u64) -> Result<Outcome> {
    Solver::new().threads(1).checkpoint(path).run(qap, Run::new().max_swaps(swaps).seed(5))
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn a_run_in_stages_ends_as_one_run_does(
        case in full_cases(9..22usize, 1..=4), stages in proptest::collection::vec(1..400_000u64, 2..4),
    ) {
        let (qap, folder) = (case.integers(), tempfile::tempdir().unwrap());
        let (path, total) = (folder.path().join("state"), stages.iter().sum());
        let mut budget = 0;
        for stage in stages {
            let mut stop = |_: &Progress| ControlFlow::Break(());
            let run = Run::new().max_swaps(budget + stage).seed(5).observer(&mut stop);
            Solver::new().checkpoint(&path).run(&qap, run).unwrap();
            budget += stage;
            solve(&qap, &path, budget).unwrap();
        }
        let staged = solve(&qap, &path, total).unwrap();
        let whole = Solver::new().run(&qap, Run::new().max_swaps(total).seed(5)).unwrap();
        prop_assert_eq!((staged.front, staged.swaps, staged.restarts), (whole.front, whole.swaps, whole.restarts));
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    /// With the checksum put right again, so that the damage reaches the decoder.
    #[test]
    fn no_damage_causes_a_panic(damages in damages(), resealed: bool) {
        let (qap, folder) = (Generator::new(11).uniform(1).unwrap(), tempfile::tempdir().unwrap());
        let path = folder.path().join("state");
        solve(&qap, &path, 60_000).unwrap();
        let intact = fs::read(&path).unwrap();
        let mut bytes = Damage::apply_all(&damages, intact.clone());
        if resealed && let Some(end) = bytes.len().checked_sub(4) {
            let checksum = crc32fast::hash(&bytes[..end]).to_le_bytes();
            bytes[end..].copy_from_slice(&checksum);
        }
        fs::write(&path, &bytes).unwrap();
        match solve(&qap, &path, 90_000) {
            Ok(outcome) => {
                prop_assert!(resealed || bytes == intact);
                prop_assert!(!outcome.front.is_empty());
            }
            Err(error) => {
                prop_assert!(error.to_string().contains("checkpoint"), "{}", error);
                prop_assert_eq!(fs::read(&path).unwrap(), bytes);
            }
        }
    }
}

#[test]
fn a_thinned_run_resumes_exactly() {
    let (qap, folder) =
        (Generator::new(25).objectives(5).uniform(1).unwrap(), tempfile::tempdir().unwrap());
    let solver = Solver::new().max_front(100);
    let run = |swaps| Run::new().max_swaps(swaps).seed(1);
    let saving = solver.clone().checkpoint(folder.path().join("state"));
    assert!(saving.run(&qap, run(2_000_000)).unwrap().thinned);
    let (staged, whole) = (saving.run(&qap, run(4_000_000)), solver.run(&qap, run(4_000_000)));
    assert_eq!(staged.unwrap().front, whole.unwrap().front);
}

/// A run that is interrupted when it has looked at the clock so many times.
fn stopped_after<'a>(readings: u64, mut run: Run<'a>) -> Run<'a> {
    run.readings = Some(readings);
    run
}

/// The first stops fall inside the sampling that fixes the objectives' units. With six objectives
/// much of the work is merging, so some later ones fall inside a merge.
#[test]
fn stops_at_any_moment_change_nothing() {
    let (qap, folder) =
        (Generator::new(14).objectives(6).uniform(1).unwrap(), tempfile::tempdir().unwrap());
    let solver = Solver::new().threads(1).max_front(100);
    let run = || Run::new().max_swaps(300_000).seed(1);
    let whole = solver.run(&qap, run()).unwrap();
    for first in [0, 2, 9] {
        let saving = solver.clone().checkpoint(folder.path().join(first.to_string()));
        let mut readings = first;
        let last = loop {
            let outcome = saving.run(&qap, stopped_after(readings, run())).unwrap();
            if outcome.stop_reason != StopReason::Interrupted {
                break outcome;
            }
            readings = 3 * readings + 1;
        };
        assert!(readings > 1000, "the run must be stopped many times");
        assert!(last.front == whole.front && last.swaps == whole.swaps, "{first}");
        assert_eq!(last.history.reference, whole.history.reference);
    }
}

#[test]
fn time_counts_across_resumptions() {
    let (qap, folder) = (Generator::new(30).uniform(1).unwrap(), tempfile::tempdir().unwrap());
    let solver = Solver::new().checkpoint(folder.path().join("state"));
    let earlier = Instant::now().checked_sub(Duration::from_secs(60)).unwrap();
    let first = solver.run(&qap, Run::new().max_swaps(100_000).started(earlier)).unwrap();
    let again = solver.run(&qap, Run::new().time_limit(50.0)).unwrap();
    assert_eq!((again.stop_reason, again.seed), (StopReason::TimeLimit, first.seed));
    assert_eq!((again.front, again.swaps), (first.front, first.swaps));
}

#[test]
fn two_writers_never_mix_their_files() {
    let folder = tempfile::tempdir().unwrap();
    let path = &folder.path().join("state");
    std::thread::scope(|scope| {
        for byte in [1, 2] {
            scope.spawn(move || {
                for _ in 0..20 {
                    crate::files::write_atomically(path, &vec![byte; 100_000]).unwrap();
                    let read = fs::read(path).unwrap();
                    assert!(read == vec![read[0]; 100_000]);
                }
            });
        }
    });
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn what_is_not_this_runs_checkpoint_is_refused_and_left_alone() {
    let (qap, folder) = (Generator::new(12).uniform(1).unwrap(), tempfile::tempdir().unwrap());
    let path = folder.path().join("state");
    solve(&qap, &path, 10_000).unwrap();
    let mut bytes = fs::read(&path).unwrap();
    let refusal = |outcome: Result<Outcome>| outcome.unwrap_err().to_string();

    let other = Generator::new(12).uniform(2).unwrap();
    assert!(refusal(solve(&other, &path, 10_000)).contains("another problem"));
    let reseeded = Solver::new().checkpoint(&path).run(&qap, Run::new().seed(6));
    assert!(refusal(reseeded).contains("seed 5, not 6"));
    assert_eq!(fs::read(&path).unwrap(), bytes);

    bytes[16] = 99;
    fs::write(&path, &bytes).unwrap();
    assert!(refusal(solve(&qap, &path, 10_000)).contains("newer release"));
    assert!(refusal(solve(&qap, &folder.path().join("missing/state"), 10)).contains("missing"));
}
