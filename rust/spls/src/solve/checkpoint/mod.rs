//! Keeps the solver's state in a file.

mod conversion;
mod format;

use std::io::ErrorKind;
use std::path::Path;
use std::time::Instant;

use format::{DAMAGED, Identity};

use super::state::State;
use crate::cost::{scratch, sealed::Number};
use crate::model::{Failure, Model, Violation, sampled_fingerprint};
use crate::{Cost, Error, Result, files};

const SECONDS_BETWEEN_SAVES: f64 = 2.0;
/// Saves come less often where they would take more of the time than this.
const MOST_TIME_SHARE: f64 = 0.05;

pub(super) struct Checkpoint<'a> {
    path: &'a Path,
    identity: Identity,
    saved_at: Instant,
    /// How long the last save took, and for how many members.
    last_save: (f64, usize),
    error: Option<Error>,
}

impl<'a> Checkpoint<'a> {
    pub(super) fn new<M: Model>(path: &'a Path, model: &M) -> Result<Self> {
        let identity = Identity {
            size: model.size() as u64,
            objectives: model.objectives() as u64,
            integer_costs: M::Cost::INTEGER,
            fingerprint: model.fingerprint().map_err(Failure::into_error)?,
        };
        Ok(Self { path, identity, saved_at: Instant::now(), last_save: (0.0, 0), error: None })
    }

    /// Fills a fresh `state`, and returns the seconds spent on it, if there is a file.
    pub(super) fn load<M: Model>(
        &self,
        model: &M,
        state: &mut State<M::Cost>,
        seed: Option<u64>,
    ) -> Result<Option<f64>> {
        let bytes = match files::read(self.path) {
            Err(Error::Io { source, .. }) if source.kind() == ErrorKind::NotFound => {
                return Ok(None);
            }
            read => read?,
        };
        let (body, accounts) = format::decode(&bytes).map_err(|reason| self.refusal(reason))?;
        self.check_identity(body.identity, model)?;
        if let Some(seed) = seed.filter(|&seed| seed != body.seed) {
            return Err(self.refusal(format!("the checkpoint has seed {}, not {seed}", body.seed)));
        }
        let seconds = body.seconds;
        conversion::restore((body, accounts), state).ok_or_else(|| self.refusal(DAMAGED))?;
        // A QAP's fingerprint covers all its numbers. Another problem's may have missed a change.
        if model.assignment().is_none()
            && !evaluate_again(model, state).map_err(Failure::into_error)?
        {
            return Err(self.refusal(
                "the checkpoint holds costs that the problem no longer gives; remove it to start again",
            ));
        }
        // These are never reported, and their violations are not stored.
        for best in state.subproblems.iter_mut().map(|subproblem| &mut subproblem.best) {
            best.violation = match model.assignment() {
                Some(own) => own
                    .rules()
                    .map_or(Violation::NONE, |rules| Violation::of(rules, &best.permutation)),
                None => model
                    .evaluate(&best.permutation, &mut best.costs)
                    .map_err(Failure::into_error)?,
            };
        }
        Ok(Some(seconds))
    }

    fn refusal(&self, reason: impl Into<String>) -> Error {
        Error::file(self.path, reason)
    }

    /// A function's costs can begin as integers and turn out to be decimals. The same problem then
    /// has a second identity, with the other type of cost.
    fn check_identity<M: Model>(&self, stored: Identity, model: &M) -> Result<()> {
        if stored == self.identity {
            return Ok(());
        }
        let integer_costs = !M::Cost::INTEGER;
        let other_word = |cost: M::Cost| match integer_costs {
            true => cost.as_f64() as i64 as u64,
            false => cost.as_f64().to_bits(),
        };
        let fingerprint = sampled_fingerprint(model, other_word).map_err(Failure::into_error)?;
        if stored != (Identity { integer_costs, fingerprint, ..self.identity }) {
            return Err(self.refusal("the checkpoint belongs to another problem"));
        }
        match integer_costs {
            true => Ok(()),
            false => Err(Error::Decimal { path: self.path.into(), line: 1 }),
        }
    }

    /// The first save. A path that can never work is an error now, while nothing can be lost.
    pub(super) fn create<C: Cost>(&mut self, state: &State<C>, seconds: f64) -> Result<()> {
        self.save(state, seconds);
        let may_pass = [ErrorKind::StorageFull, ErrorKind::QuotaExceeded, ErrorKind::FileTooLarge];
        let lasting = |error: &mut Error| !matches!(error, Error::Io { source, .. } if may_pass.contains(&source.kind()));
        self.error.take_if(lasting).map_or(Ok(()), Err)
    }

    /// A failure is only noted: the search goes on, and the old file stays as it was.
    pub(super) fn save<C: Cost>(&mut self, state: &State<C>, seconds: f64) {
        let started = Instant::now();
        let bytes = format::encode(&conversion::to_contents(self.identity, state, seconds))
            .map_err(|reason| self.refusal(reason));
        self.error = bytes.and_then(|bytes| files::write_atomically(self.path, &bytes)).err();
        self.last_save = (started.elapsed().as_secs_f64(), state.archive.len());
        self.saved_at = Instant::now();
    }

    pub(super) fn is_due(&self) -> bool {
        self.saved_at.elapsed().as_secs_f64()
            >= SECONDS_BETWEEN_SAVES.max(self.last_save.0 / MOST_TIME_SHARE)
    }

    /// An estimate, from the last save.
    pub(super) fn seconds_to_save(&self, members: usize) -> f64 {
        const SECONDS_PER_MEMBER: f64 = 0.5e-6;
        self.last_save.0 + members.saturating_sub(self.last_save.1) as f64 * SECONDS_PER_MEMBER
    }

    pub(super) fn into_error(self) -> Option<Error> {
        self.error
    }
}

/// Says whether every solution that could be reported still has its stored costs.
fn evaluate_again<M: Model>(
    model: &M,
    state: &mut State<M::Cost>,
) -> std::result::Result<bool, Failure> {
    let costs = &mut scratch()[..model.objectives()];
    for member in state.archive.iter().chain(state.unmerged.iter()).chain(state.unfinished.iter()) {
        let violation = model.evaluate(&member.permutation(), costs)?;
        if !violation.is_lawful() || costs != member.costs {
            return Ok(false);
        }
    }
    // A change could be anywhere off the front, so a proof by enumeration has to be made again.
    let enumerated = std::mem::take(&mut state.enumerated);
    state.effort.swaps = state.effort.swaps.saturating_sub(enumerated);
    Ok(true)
}
