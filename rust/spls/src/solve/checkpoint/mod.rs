//! Keeps the solver's state in a file.

mod format;

use std::io::ErrorKind;
use std::path::Path;
use std::time::Instant;

use format::Identity;

use super::state::State;
use crate::{Cost, Error, Problem, Result, files};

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
    pub(super) fn new(path: &'a Path, problem: &impl Problem) -> Self {
        let identity = Identity::of(problem);
        Self { path, identity, saved_at: Instant::now(), last_save: (0.0, 0), error: None }
    }

    /// Fills a fresh `state`, and returns the seconds spent on it, if there is a file.
    pub(super) fn load<P: Problem>(
        &self,
        problem: &P,
        state: &mut State<P::Cost>,
        seed: Option<u64>,
    ) -> Result<Option<f64>> {
        let bytes = match files::read(self.path) {
            Err(Error::Io { source, .. }) if source.kind() == ErrorKind::NotFound => {
                return Ok(None);
            }
            read => read?,
        };
        let refuse = |reason: String| Error::file(self.path, reason);
        let seconds = format::decode(&bytes, self.identity, problem, state).map_err(refuse)?;
        match seed.filter(|&seed| seed != state.seed) {
            Some(seed) => {
                Err(refuse(format!("the checkpoint has seed {}, not {seed}", state.seed)))
            }
            None => Ok(Some(seconds)),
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
        let bytes = format::encode(self.identity, state, seconds)
            .map_err(|why| Error::file(self.path, why));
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
