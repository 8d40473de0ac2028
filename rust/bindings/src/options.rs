//! From the dictionary of options that Python has checked to the crate's builders.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use numpy::PyReadonlyArray2;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use spls::{Gpls, Improvement, Mpls, Outcome, Pls, Problem, Run, Solver};

use crate::convert::{self, exception};

pub enum Algorithm {
    Solve(Solver),
    Pls(Pls),
    Mpls(Mpls),
    Gpls(Gpls),
}

impl Algorithm {
    pub fn run<P: Problem + Sync>(
        &self,
        problem: &P,
        run: Run<'_>,
    ) -> spls::Result<Outcome<P::Cost>> {
        match self {
            Self::Solve(search) => search.run(problem, run),
            Self::Pls(search) => search.run(problem, run),
            Self::Mpls(search) => search.run(problem, run),
            Self::Gpls(search) => search.run(problem, run),
        }
    }
}

/// A `Run` without its observer, which unlike a `Run` can be moved out from under the GIL.
pub struct Settings {
    time_limit: Option<f64>,
    max_swaps: Option<u64>,
    seed: Option<u64>,
    initial: Vec<Vec<usize>>,
    started: Instant,
    plain: bool,
}

impl Settings {
    pub fn into_run<'a>(self) -> Run<'a> {
        let run = Run::new().initial(self.initial).started(self.started).plain(self.plain);
        let run = self.time_limit.into_iter().fold(run, Run::time_limit);
        let run = self.max_swaps.into_iter().fold(run, Run::max_swaps);
        self.seed.into_iter().fold(run, Run::seed)
    }
}

pub struct Options<'py>(pub Bound<'py, PyDict>);

impl<'py> Options<'py> {
    fn get<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<Option<T>> {
        let found = self.0.get_item(name)?.filter(|value| !value.is_none());
        found.map(|value| value.extract().map_err(Into::into)).transpose()
    }

    /// Passes the option to a builder's method, if it is given.
    fn set<B, T: FromPyObjectOwned<'py>>(
        &self,
        builder: B,
        name: &str,
        method: impl FnMut(B, T) -> B,
    ) -> PyResult<B> {
        Ok(self.get(name)?.into_iter().fold(builder, method))
    }

    fn layouts(&self, name: &str) -> PyResult<Vec<Vec<usize>>> {
        let table: Option<PyReadonlyArray2<'py, i64>> = self.get(name)?;
        table.map_or(Ok(Vec::new()), |table| convert::layouts(&table, name))
    }

    pub fn settings(&self) -> PyResult<Settings> {
        let set_up = Duration::try_from_secs_f64(self.get("set_up_seconds")?.unwrap_or(0.0));
        let now = Instant::now();
        Ok(Settings {
            started: now.checked_sub(set_up.unwrap_or_default()).unwrap_or(now),
            time_limit: self.get("time_limit")?,
            max_swaps: self.get("max_swaps")?,
            seed: self.get("seed")?,
            initial: self.layouts("initial")?,
            plain: self.get("plain")?.unwrap_or(false),
        })
    }

    /// `needs_gil` keeps the search on the calling thread, where Ctrl-C reaches Python code.
    pub fn algorithm(&self, name: &str, needs_gil: bool) -> PyResult<Algorithm> {
        Ok(match name {
            "solve" => {
                let solver = self.set(Solver::new(), "threads", Solver::threads)?;
                let solver = self.set(solver, "max_front", Solver::max_front)?;
                let solver = self.set::<_, PathBuf>(solver, "checkpoint", Solver::checkpoint)?;
                Algorithm::Solve(if needs_gil { solver.threads(1) } else { solver })
            }
            "pls" => Algorithm::Pls(
                Pls::new().improvement(self.improvement()?).against(self.layouts("against")?),
            ),
            "mpls" => Algorithm::Mpls(self.mpls()?),
            "gpls" => {
                let gpls = self.set(Gpls::from(self.mpls()?), "alpha", Gpls::alpha)?;
                let gpls = self.set(gpls, "initial_restarts", Gpls::initial_restarts)?;
                Algorithm::Gpls(self.set(
                    gpls,
                    "q_range",
                    |gpls, (low, high): (usize, usize)| gpls.q_range(low..=high),
                )?)
            }
            _ => return Err(PyValueError::new_err(format!("algorithm {name} is unknown"))),
        })
    }

    fn mpls(&self) -> PyResult<Mpls> {
        let mpls = Mpls::new().improvement(self.improvement()?);
        let mpls = self.set(mpls, "deactivation", Mpls::deactivation)?;
        let mpls = self.set(mpls, "max_restarts", Mpls::max_restarts)?;
        self.set(mpls, "keep_local", Mpls::keep_local_fronts)
    }

    fn improvement(&self) -> PyResult<Improvement> {
        match self.0.get_item("improvement")? {
            Some(name) => name.str()?.to_cow()?.parse().map_err(exception),
            None => Ok(Improvement::default()),
        }
    }
}
