//! Between the solver's state and the stored format.

use super::format::{Accounts, Body, Counters, Identity, Solutions};
use crate::model::Violation;
use crate::search::{Effort, Recorder, Solution};
use crate::solve::merge_queue::MergeQueue;
use crate::solve::shares::Account;
use crate::solve::state::State;
use crate::solve::subproblem::Subproblem;
use crate::{Archive, Cost, Member, Permutation, Sample};

pub(super) fn to_contents<C: Cost>(
    identity: Identity,
    state: &State<C>,
    seconds: f64,
) -> (Body, Accounts) {
    let subproblems = state.subproblems.iter();
    let solutions = subproblems.clone().map(|subproblem| Member {
        costs: &subproblem.best.costs,
        entries: subproblem.best.permutation.entries(),
        visited: false,
    });
    let sample = |s: &Sample| (s.seconds, s.swaps, s.front_size as u64, s.hypervolume);
    let account = |a: &Account| (a.method.clone(), [a.gains, a.swaps, a.balance, a.granted]);
    let body = Body {
        identity,
        seed: state.seed,
        seconds,
        rounds: state.rounds,
        effort: counters(state.effort),
        archive: pack(state.archive.iter()),
        unmerged: pack(state.unmerged.iter()),
        thinned: state.thinned,
        subproblem_solutions: pack(solutions),
        subproblems: subproblems.map(|each| (each.weights.clone(), each.failures)).collect(),
        enumerated: state.enumerated,
        samples: state.recorder.samples.iter().map(sample).collect(),
        frame: state.recorder.frame.clone(),
        sample_due_at_swaps: state.recorder.due_at_swaps,
        initial: state.initial,
        unfinished: pack(state.unfinished.iter()),
        unfinished_effort: counters(state.unfinished_effort),
    };
    (body, state.ledger.0.iter().map(account).collect())
}

/// Fills a fresh `state`. `None` if the body is not one that a run could have saved.
pub(super) fn restore<C: Cost>(
    (body, accounts): (Body, Accounts),
    state: &mut State<C>,
) -> Option<()> {
    for (method, numbers @ [gains, swaps, balance, granted]) in accounts {
        numbers.iter().all(|number| (0.0..1e30).contains(number)).then_some(())?;
        state.ledger.0.push(Account { method, gains, swaps, balance, granted });
    }
    let (identity, objectives) = (body.identity, state.archive.objectives());
    // The members keep their order, which the next round's draws depend on.
    for (solution, visited) in unpack(&body.archive, identity)? {
        solution.offer_to(&mut state.archive, visited);
    }
    state.unmerged = queue(unpack(&body.unmerged, identity)?, identity);
    state.unfinished = queue(unpack(&body.unfinished, identity)?, identity);
    let solutions = unpack(&body.subproblem_solutions, identity)?.into_iter();
    for ((best, _), (weights, failures)) in solutions.zip(body.subproblems) {
        let usable = weights.len() == objectives && weights.iter().all(|weight| *weight >= 0.0);
        state.subproblems.push(usable.then_some(Subproblem { weights, best, failures })?);
    }
    let sample = |(seconds, swaps, size, hypervolume)| Sample {
        seconds,
        swaps,
        front_size: size as usize,
        hypervolume,
    };
    let samples = body.samples.into_iter().map(sample).collect();
    state.recorder =
        Recorder { samples, frame: body.frame, due_at_swaps: body.sample_due_at_swaps };
    (state.seed, state.rounds, state.enumerated) = (body.seed, body.rounds, body.enumerated);
    (state.effort, state.unfinished_effort) = (effort(body.effort), effort(body.unfinished_effort));
    (state.thinned, state.initial) = (body.thinned, body.initial);
    let plausible = state.archive.len() == body.archive.visited.len()
        && [0, objectives].contains(&state.recorder.frame.len())
        && (0.0..1e12).contains(&body.seconds)
        && state.rounds < 1 << 47;
    plausible.then_some(())
}

fn counters(effort: Effort) -> Counters {
    [effort.swaps, effort.explorations, effort.restarts, effort.local_searches, effort.local_sizes]
}

fn effort([swaps, explorations, restarts, local_searches, local_sizes]: Counters) -> Effort {
    Effort { swaps, explorations, restarts, local_searches, local_sizes }
}

fn pack<'a, C: Cost>(members: impl Iterator<Item = Member<'a, C>>) -> Solutions {
    let mut solutions = Solutions::default();
    for member in members {
        solutions.costs.extend(member.costs.iter().map(|cost| cost.as_word()));
        solutions.entries.extend(member.entries);
        solutions.visited.push(member.visited);
    }
    solutions
}

/// Each solution with its visited flag. `None` unless they have the problem's shape.
fn unpack<C: Cost>(stored: &Solutions, identity: Identity) -> Option<Vec<(Solution<C>, bool)>> {
    let (size, objectives) = (identity.size as usize, identity.objectives as usize);
    let count = stored.visited.len();
    if (stored.costs.len(), stored.entries.len()) != (count * objectives, count * size) {
        return None;
    }
    // A run whose costs turned out to be decimals goes on from the integers that it saved.
    let cost = |&word: &u64| match identity.integer_costs && !C::INTEGER {
        true => C::from_word((word as i64 as f64).to_bits()),
        false => C::from_word(word),
    };
    let solution = |(row, &visited): (usize, &bool)| {
        let costs = stored.costs[row * objectives..][..objectives].iter().map(cost).collect();
        let entries = stored.entries[row * size..][..size].iter().map(|&entry| entry.into());
        let permutation = Permutation::new(&entries.collect::<Vec<_>>()).ok()?;
        Some((Solution { permutation, costs, violation: Violation::NONE }, visited))
    };
    stored.visited.iter().enumerate().map(solution).collect()
}

/// Each solution is a part of its own, since they may dominate one another.
fn queue<C: Cost>(solutions: Vec<(Solution<C>, bool)>, identity: Identity) -> MergeQueue<C> {
    let mut queue = MergeQueue::default();
    for (solution, visited) in solutions {
        let mut part = Archive::empty(identity.size as usize, identity.objectives as usize, true);
        solution.offer_to(&mut part, visited);
        queue.push(part);
    }
    queue
}
