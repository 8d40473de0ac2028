//! Resuming, and refusing to.

use std::fs;
use std::ops::ControlFlow;
use std::path::Path;

use proptest::prelude::*;

use super::cases::*;
use super::files::{Damage, damages};
use crate::{Generator, Observer, Outcome, Progress, Qap, Result, Run, Solver, StopReason};

fn solve(qap: &Qap, path: &Path, swaps: u64) -> Result<Outcome> {
    Solver::new().threads(1).checkpoint(path).run(qap, Run::new().max_swaps(swaps).seed(5))
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn a_run_in_stages_ends_as_one_run_does(
        case in cases(9..22usize, 1..=4), stages in proptest::collection::vec(1..400_000u64, 2..4),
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

/// Interrupts at its first chance.
struct Impatient;

impl Observer for Impatient {
    fn progress(&mut self, _: &Progress) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
    fn interrupted(&mut self) -> bool {
        true
    }
}

/// With six objectives much of the time goes to merging, so some stops fall inside a merge.
#[test]
fn stops_at_any_moment_change_nothing() {
    let (qap, folder) =
        (Generator::new(14).objectives(6).uniform(1).unwrap(), tempfile::tempdir().unwrap());
    let (solver, run) = (Solver::new().max_front(100), || Run::new().max_swaps(700_000).seed(1));
    let saving = solver.clone().checkpoint(folder.path().join("state"));
    let impatient = &mut Impatient;
    let mut spent = saving.run(&qap, run().observer(impatient)).unwrap().seconds;
    for step in 1..12 {
        spent = saving.run(&qap, run().time_limit(spent + 0.02 * f64::from(step))).unwrap().seconds;
    }
    assert_eq!(saving.run(&qap, run()).unwrap().front, solver.run(&qap, run()).unwrap().front);
}

#[test]
fn time_counts_across_resumptions() {
    let (qap, folder) = (Generator::new(30).uniform(1).unwrap(), tempfile::tempdir().unwrap());
    let solver = Solver::new().checkpoint(folder.path().join("state"));
    let first = solver.run(&qap, Run::new().time_limit(0.2)).unwrap();
    let again = solver.run(&qap, Run::new().time_limit(0.1)).unwrap();
    assert_eq!((again.stop_reason, again.seed), (StopReason::TimeLimit, first.seed));
    assert_eq!((again.front, again.swaps), (first.front, first.swaps));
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
