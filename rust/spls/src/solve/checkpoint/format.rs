//! The checkpoint's bytes: `MAGIC`, a version, a body in postcard's encoding, and a CRC-32 of all
//! that. Integers outside the body are 32 bits, little-endian.
//!
//! Released files must keep opening. To change what a body holds, add a version and keep this one.

use serde::{Deserialize, Serialize};

use crate::cost::sealed::Number;
use crate::search::{Effort, Recorder};
use crate::solve::backlog::Backlog;
use crate::solve::niche::Niche;
use crate::solve::state::State;
use crate::{Archive, Cost, MAX_FILE_BYTES, Member, Permutation, Problem};

const MAGIC: &[u8] = b"spls checkpoint\n";
const VERSION: u32 = 1;
const DAMAGED: &str = "the checkpoint is damaged; remove it to start again";

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Identity {
    size: u64,
    objectives: u64,
    whole_costs: bool,
    fingerprint: u64,
}

impl Identity {
    pub(super) fn of<P: Problem>(problem: &P) -> Self {
        Self {
            size: problem.size() as u64,
            objectives: problem.objectives() as u64,
            whole_costs: P::Cost::WHOLE,
            fingerprint: problem.fingerprint(),
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Body {
    identity: Identity,
    seed: u64,
    seconds: f64,
    rounds: u64,
    effort: Effort,
    archive: Solutions,
    backlog: Solutions,
    thinned: bool,
    /// The niches' solutions, and then their weights and failures.
    niches: (Solutions, Vec<(Vec<f64>, u32)>),
    enumerated: u64,
    recorder: Recorder,
    initial: u64,
    unfinished: Solutions,
    unfinished_effort: Effort,
}

/// Row after row. A cost is stored as its 64 bits.
#[derive(Default, Serialize, Deserialize)]
struct Solutions {
    costs: Vec<u64>,
    entries: Vec<u16>,
    visited: Vec<bool>,
}

/// Costs, permutation and visited flag.
type Solution<C> = (Vec<C>, Permutation, bool);

impl Solutions {
    fn of<'a, C: Cost>(members: impl Iterator<Item = Member<'a, C>>) -> Self {
        let mut solutions = Self::default();
        for member in members {
            solutions.costs.extend(member.costs.iter().map(|cost| cost.as_word()));
            solutions.entries.extend(member.entries);
            solutions.visited.push(member.visited);
        }
        solutions
    }

    /// `None` unless they have the problem's shape.
    fn unpack<P: Problem>(&self, problem: &P) -> Option<Vec<Solution<P::Cost>>> {
        let (size, objectives, count) = (problem.size(), problem.objectives(), self.visited.len());
        if (self.costs.len(), self.entries.len()) != (count * objectives, count * size) {
            return None;
        }
        let solution = |(row, &visited): (usize, &bool)| {
            let costs = self.costs[row * objectives..][..objectives].iter();
            let entries = self.entries[row * size..][..size].iter().map(|&entry| entry.into());
            let permutation = Permutation::new(&entries.collect::<Vec<_>>()).ok()?;
            Some((costs.map(|&word| P::Cost::from_word(word)).collect(), permutation, visited))
        };
        self.visited.iter().enumerate().map(solution).collect()
    }

    fn to_backlog<P: Problem>(&self, problem: &P) -> Option<Backlog<P::Cost>> {
        let mut backlog = Backlog::default();
        backlog.extend(self.unpack(problem)?.iter().map(|(costs, permutation, visited)| Member {
            costs,
            entries: permutation.entries(),
            visited: *visited,
        }));
        Some(backlog)
    }

    /// Restores the members in their order, which the next round's draws depend on.
    fn restore<P: Problem>(&self, problem: &P, archive: &mut Archive<P::Cost>) -> Option<()> {
        for (costs, permutation, visited) in self.unpack(problem)? {
            archive.add(&costs, &permutation, visited).ok()?;
        }
        (archive.len() == self.visited.len()).then_some(())
    }
}

pub(super) fn encode<C: Cost>(
    identity: Identity,
    state: &State<C>,
    seconds: f64,
) -> Result<Vec<u8>, String> {
    let niches = state.niches.iter();
    let solutions = niches.clone().map(|niche| Member {
        costs: &niche.costs,
        entries: niche.permutation.entries(),
        visited: false,
    });
    let body = Body {
        identity,
        seed: state.seed,
        seconds,
        rounds: state.rounds,
        effort: state.effort,
        archive: Solutions::of(state.archive.iter()),
        backlog: Solutions::of(state.backlog.iter()),
        thinned: state.thinned,
        niches: (
            Solutions::of(solutions),
            niches.map(|n| (n.weights.clone(), n.failures)).collect(),
        ),
        enumerated: state.enumerated,
        recorder: state.recorder.clone(),
        initial: state.initial,
        unfinished: Solutions::of(state.unfinished.iter()),
        unfinished_effort: state.unfinished_effort,
    };
    let header = [MAGIC, &VERSION.to_le_bytes()].concat();
    let mut bytes = postcard::to_extend(&body, header).map_err(|error| error.to_string())?;
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err("the checkpoint would pass the limit of 1 GiB; lower max_front".into());
    }
    Ok(bytes)
}

/// Fills a fresh `state`, and returns the seconds spent on it.
pub(super) fn decode<P: Problem>(
    bytes: &[u8],
    identity: Identity,
    problem: &P,
    state: &mut State<P::Cost>,
) -> Result<f64, String> {
    let rest = bytes.strip_prefix(MAGIC).ok_or("the file is not a checkpoint, or is damaged")?;
    let (version, rest) = rest.split_first_chunk().ok_or(DAMAGED)?;
    let version = u32::from_le_bytes(*version);
    if version > VERSION {
        return Err(format!(
            "the checkpoint has format version {version}, which needs a newer release of spls"
        ));
    }
    let (body, checksum) = rest.split_last_chunk().ok_or(DAMAGED)?;
    if crc32fast::hash(&bytes[..bytes.len() - checksum.len()]) != u32::from_le_bytes(*checksum) {
        return Err(DAMAGED.into());
    }
    let body: Body = postcard::from_bytes(body).map_err(|_| DAMAGED)?;
    if body.identity != identity {
        return Err("the checkpoint belongs to another problem".into());
    }
    restore(body, problem, state).ok_or_else(|| DAMAGED.into())
}

fn restore<P: Problem>(body: Body, problem: &P, state: &mut State<P::Cost>) -> Option<f64> {
    body.archive.restore(problem, &mut state.archive)?;
    state.backlog = body.backlog.to_backlog(problem)?;
    state.unfinished = body.unfinished.to_backlog(problem)?;
    let (solutions, details) = body.niches;
    for ((costs, permutation, _), (weights, failures)) in
        solutions.unpack(problem)?.into_iter().zip(details)
    {
        let usable = weights.len() == costs.len() && weights.iter().all(|weight| *weight >= 0.0);
        state.niches.push(usable.then_some(Niche { weights, permutation, costs, failures })?);
    }
    (state.seed, state.rounds, state.enumerated) = (body.seed, body.rounds, body.enumerated);
    (state.effort, state.unfinished_effort) = (body.effort, body.unfinished_effort);
    (state.thinned, state.initial, state.recorder) = (body.thinned, body.initial, body.recorder);
    let plausible = (0.0..1e12).contains(&body.seconds) && state.rounds < 1 << 47;
    (plausible && state.recorder.fits(problem.objectives())).then_some(body.seconds)
}
