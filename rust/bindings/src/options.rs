//! The searches and their settings, from values that Python has checked.

use std::path::PathBuf;
use std::time::Instant;

use numpy::PyReadonlyArray2;
use pyo3::prelude::*;
use spls::{Gpls, Mpls, Outcome, Pls, Solver};

use crate::convert::{self, Any, Cost, Typed, either, values};
use crate::errors::exception;
use crate::problem::Problem;

type Layouts<'py> = Option<PyReadonlyArray2<'py, i64>>;

fn layouts(table: Layouts<'_>, name: &str) -> PyResult<Vec<Vec<usize>>> {
    table.map_or(Ok(Vec::new()), |table| convert::layouts(&table, name))
}

/// The crate's `Run` without its observer. The time counts from when it is made.
#[pyclass(frozen, module = "spls_rs._engine")]
pub struct Run {
    #[pyo3(get)]
    time_limit: Option<f64>,
    #[pyo3(get)]
    max_swaps: Option<u64>,
    target: Option<Typed<Vec<i64>, Vec<f64>>>,
    #[pyo3(get)]
    stall_limit: Option<f64>,
    seed: Option<u64>,
    initial: Vec<Vec<usize>>,
    started: Instant,
    plain: bool,
    ignore_current: bool,
}

#[pymethods]
impl Run {
    #[new]
    #[pyo3(signature = (
        *, time_limit=None, max_swaps=None, seed=None, initial=None, plain=false,
        ignore_current=false, target=None, stall_limit=None,
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keyword arguments")]
    fn new(
        time_limit: Option<f64>,
        max_swaps: Option<u64>,
        seed: Option<u64>,
        initial: Layouts<'_>,
        plain: bool,
        ignore_current: bool,
        target: Option<Any<'_>>,
        stall_limit: Option<f64>,
    ) -> PyResult<Self> {
        let target = target.map(|costs| {
            values(&costs).map(Typed::Integer).or_else(|_| values(&costs).map(Typed::Decimal))
        });
        let target = target.transpose()?;
        let (started, initial) = (Instant::now(), layouts(initial, "initial")?);
        Ok(Self {
            time_limit,
            max_swaps,
            target,
            stall_limit,
            seed,
            initial,
            started,
            plain,
            ignore_current,
        })
    }

    /// The same run, on the same clock, with one more initial layout.
    fn also_from(&self, layout: Vec<usize>) -> Self {
        let initial = [&self.initial[..], &[layout]].concat();
        Self { initial, target: self.target.clone(), ..*self }
    }
}

impl Run {
    pub fn to_run<'a>(&self) -> spls::Run<'a> {
        let run = spls::Run::new().initial(&self.initial).started(self.started).plain(self.plain);
        let run = run.ignore_current(self.ignore_current);
        let run = self.time_limit.into_iter().fold(run, spls::Run::time_limit);
        let run = self.max_swaps.into_iter().fold(run, spls::Run::max_swaps);
        let run = self.stall_limit.into_iter().fold(run, spls::Run::stall_limit);
        let run = match &self.target {
            Some(target) => either!(target, costs => run.target(costs.iter().copied())),
            None => run,
        };
        self.seed.into_iter().fold(run, spls::Run::seed)
    }
}

enum Search {
    Solve(Solver),
    Pls(Pls),
    Mpls(Mpls),
    Gpls(Gpls),
}

#[pyclass(frozen, module = "spls_rs._engine")]
pub struct Algorithm(Search);

#[pymethods]
impl Algorithm {
    #[staticmethod]
    #[pyo3(signature = (*, threads=None, checkpoint=None, max_front=None, without=None))]
    fn solve(
        threads: Option<usize>,
        checkpoint: Option<PathBuf>,
        max_front: Option<usize>,
        without: Option<String>,
    ) -> Self {
        let solver = threads.into_iter().fold(Solver::new(), Solver::threads);
        let solver = checkpoint.into_iter().fold(solver, Solver::checkpoint);
        let solver = max_front.into_iter().fold(solver, Solver::max_front);
        Self(Search::Solve(without.into_iter().fold(solver, Solver::without)))
    }

    #[staticmethod]
    #[pyo3(signature = (improvement, *, against=None))]
    fn pls(improvement: &str, against: Layouts<'_>) -> PyResult<Self> {
        let pls = Pls::new().improvement(improvement.parse().map_err(exception)?);
        Ok(Self(Search::Pls(pls.against(layouts(against, "against")?))))
    }

    #[staticmethod]
    #[pyo3(signature = (improvement, *, deactivation=true, max_restarts=None, keep_local=0))]
    fn mpls(
        improvement: &str,
        deactivation: bool,
        max_restarts: Option<u64>,
        keep_local: usize,
    ) -> PyResult<Self> {
        Ok(Self(Search::Mpls(mpls(improvement, deactivation, max_restarts, keep_local)?)))
    }

    #[staticmethod]
    #[pyo3(signature = (
        improvement, *, deactivation=true, max_restarts=None, keep_local=0,
        alpha=None, initial_restarts=None, q_range=None,
    ))]
    fn gpls(
        improvement: &str,
        deactivation: bool,
        max_restarts: Option<u64>,
        keep_local: usize,
        alpha: Option<f64>,
        initial_restarts: Option<u64>,
        q_range: Option<(usize, usize)>,
    ) -> PyResult<Self> {
        let gpls = Gpls::from(mpls(improvement, deactivation, max_restarts, keep_local)?);
        let gpls = alpha.into_iter().fold(gpls, Gpls::alpha);
        let gpls = initial_restarts.into_iter().fold(gpls, Gpls::initial_restarts);
        let q_range = q_range.map(|(low, high)| low..=high);
        Ok(Self(Search::Gpls(q_range.into_iter().fold(gpls, Gpls::q_range))))
    }
}

fn mpls(
    improvement: &str,
    deactivation: bool,
    max_restarts: Option<u64>,
    keep_local: usize,
) -> PyResult<Mpls> {
    let mpls = Mpls::new().improvement(improvement.parse().map_err(exception)?);
    let mpls = mpls.deactivation(deactivation).keep_local_fronts(keep_local);
    Ok(max_restarts.into_iter().fold(mpls, Mpls::max_restarts))
}

impl Algorithm {
    pub fn run<C: Cost>(&self, model: &Problem<C>, run: spls::Run) -> spls::Result<Outcome<C>> {
        match &self.0 {
            // Python code stays on the calling thread, where Ctrl-C reaches it.
            Search::Solve(search) if model.calls_python() => {
                search.clone().threads(1).run(model, run)
            }
            Search::Solve(search) => search.run(model, run),
            Search::Pls(search) => search.run(model, run),
            Search::Mpls(search) => search.run(model, run),
            Search::Gpls(search) => search.run(model, run),
        }
    }
}
