//! The QAP, its files and its generators.

use std::path::PathBuf;

use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use spls::qap::Breach;
use spls::{Error, Generator, MAX_LOCATIONS, PointSet, Problem, Structure};

use crate::convert::{self, Any, Cost, Typed, array, either, index_array};
use crate::errors::{argument_error, exception, renamed};
use crate::matrices::Matrix;
use crate::signals::{in_background, polling};
use crate::statement::{Allowed, StatedRule, StatedTerm, Statement};

type Indices = Vec<usize>;

/// A problem with more distances than this can take a noticeable time to build.
const QUICK_TO_BUILD: usize = 128 * 128;

#[pyclass(frozen, module = "spls_rs._engine")]
pub struct Qap(pub Typed<spls::Qap<i64>, spls::Qap<f64>>);

#[pymethods]
impl Qap {
    #[new]
    #[expect(clippy::too_many_arguments, reason = "they are the arguments of Python's QAP")]
    fn new<'py>(
        distances: Matrix<'py>,
        objectives: Vec<Vec<StatedTerm<'py>>>,
        linear: Option<Any<'py>>,
        maximise: Vec<bool>,
        pins: Vec<(usize, usize)>,
        allowed: Option<Allowed<'py>>,
        rules: Vec<StatedRule<'py>>,
        current: Option<Vec<usize>>,
    ) -> PyResult<Self> {
        let stated = Statement { objectives, linear, maximise, pins, allowed, rules, current };
        Ok(Self(match convert::typed(distances.numbers())? {
            Typed::Integer(_) => Typed::Integer(build(&distances, &stated)?),
            Typed::Decimal(_) => Typed::Decimal(build(&distances, &stated)?),
        }))
    }

    /// Objectives, facilities and locations.
    pub fn shape(&self) -> (usize, usize, usize) {
        either!(&self.0, qap => (qap.objectives(), qap.facilities(), qap.locations()))
    }

    fn distance<'py>(&self, py: Python<'py>, x: usize, y: usize) -> PyResult<Any<'py>> {
        either!(&self.0, qap => qap.distance(x, y).map_err(exception)?.into_bound_py_any(py))
    }

    fn distances<'py>(&self, py: Python<'py>) -> PyResult<Any<'py>> {
        self.check_dense("distances")?;
        either!(&self.0, qap => array(py, qap.distances().to_vec(), &[qap.locations(); 2]))
    }

    fn flows<'py>(&self, py: Python<'py>) -> PyResult<Any<'py>> {
        self.check_dense("flows")?;
        let (objectives, facilities, _) = self.shape();
        let shape = [objectives, facilities, facilities];
        either!(&self.0, qap => array(py, qap.flows().collect::<Vec<_>>().concat(), &shape))
    }

    /// The facilities that are off their pins, those that are not allowed, and the broken rules.
    fn violations(
        &self,
        layout: PyReadonlyArray1<'_, i64>,
    ) -> PyResult<(Indices, Indices, Indices)> {
        let layout = convert::layout(layout.as_slice()?, "layout")?;
        let (mut pins, mut allowed, mut rules) = (Vec::new(), Vec::new(), Vec::new());
        for breach in either!(&self.0, qap => qap.violations(&layout)).map_err(renamed("layout"))? {
            match breach {
                Breach::Pin(facility) => pins.push(facility),
                Breach::Allowed(facility) => allowed.push(facility),
                Breach::Rule(rule) => rules.push(rule),
                _ => {}
            }
        }
        Ok((pins, allowed, rules))
    }

    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        layouts: PyReadonlyArray2<'_, i64>,
    ) -> PyResult<Any<'py>> {
        let layouts = convert::layouts(&layouts, "p")?;
        either!(&self.0, qap => {
            let costs: spls::Result<Vec<_>> = polling(py, |go_on| {
                layouts.iter().take_while(|_| go_on()).map(|layout| qap.evaluate(layout)).collect()
            })?;
            array(py, costs.map_err(renamed("p"))?.concat(), &[layouts.len(), qap.objectives()])
        })
    }

    fn delta<'py>(
        &self,
        py: Python<'py>,
        layout: PyReadonlyArray1<'_, i64>,
        i: usize,
        j: usize,
    ) -> PyResult<Any<'py>> {
        let layout = convert::layout(layout.as_slice()?, "p")?;
        either!(&self.0, qap => {
            array(py, qap.delta(&layout, i, j).map_err(renamed("p"))?, &[qap.objectives()])
        })
    }

    fn to_text(&self) -> PyResult<String> {
        either!(&self.0, qap => qap.to_text().map_err(exception))
    }
}

impl Qap {
    fn check_dense(&self, name: &str) -> PyResult<()> {
        let reason = || format!("has no dense form past {MAX_LOCATIONS} locations");
        let fits = self.shape().2 <= MAX_LOCATIONS;
        fits.then_some(()).ok_or_else(|| argument_error(name, &reason(), None))
    }
}

fn build<C: Cost>(distances: &Matrix<'_>, stated: &Statement<'_>) -> PyResult<spls::Qap<C>> {
    let builder = stated.builder(distances)?;
    building(distances.numbers().py(), distances.side()?.saturating_pow(2), move || builder.build())
}

fn building<C: Cost>(
    py: Python<'_>,
    distances: usize,
    build: impl FnOnce() -> spls::Result<spls::Qap<C>> + Send + 'static,
) -> PyResult<spls::Qap<C>> {
    let built = if distances > QUICK_TO_BUILD { in_background(py, build)? } else { build() };
    built.map_err(exception)
}

/// Reads as integers, unless the file turns out to hold decimals.
fn read<I, D>(
    as_integers: impl FnOnce() -> spls::Result<I>,
    as_decimals: impl FnOnce() -> spls::Result<D>,
) -> PyResult<Typed<I, D>> {
    let found = match as_integers() {
        Err(Error::Decimal { .. }) => as_decimals().map(Typed::Decimal),
        other => other.map(Typed::Integer),
    };
    found.map_err(exception)
}

#[pyfunction]
pub fn read_instance(py: Python<'_>, path: PathBuf) -> PyResult<Qap> {
    in_background(py, move || read(|| spls::Qap::read(&path), || spls::Qap::read(&path)))?.map(Qap)
}

#[pyfunction]
pub fn read_fronts(py: Python<'_>, path: PathBuf) -> PyResult<Vec<(Any<'_>, Option<Any<'_>>)>> {
    fn arrays<C: Cost>(py: Python<'_>, run: PointSet<C>) -> PyResult<(Any<'_>, Option<Any<'_>>)> {
        let count = run.points.len();
        let layouts = run
            .layouts
            .first()
            .map(|one| index_array(py, run.layouts.concat(), &[count, one.len()]));
        let width = run.points.first().map_or(0, Vec::len);
        Ok((array(py, run.points.concat(), &[count, width])?, layouts.transpose()?))
    }
    let runs = in_background(py, move || {
        read(|| spls::read_fronts::<i64>(&path), || spls::read_fronts::<f64>(&path))
    })??;
    either!(runs, runs => runs.into_iter().map(|run| arrays(py, run)).collect())
}

#[pyfunction]
pub fn generate_uniform(
    py: Python<'_>,
    size: usize,
    objectives: usize,
    correlation: f64,
    seed: u64,
) -> PyResult<Qap> {
    let generator = Generator::new(size).objectives(objectives).correlation(correlation);
    Ok(Qap(Typed::Integer(building(py, size * size, move || generator.uniform(seed))?)))
}

#[pyfunction]
#[expect(clippy::too_many_arguments, reason = "they are Python's keyword arguments")]
pub fn generate_structured(
    py: Python<'_>,
    size: usize,
    objectives: usize,
    correlation: f64,
    seed: u64,
    overlap: f64,
    flow_exponents: (f64, f64),
    cluster_size: usize,
    site_radius: f64,
    cluster_radius: f64,
) -> PyResult<Qap> {
    let generator = Generator::new(size).objectives(objectives).correlation(correlation);
    let mut shape = Structure::default();
    (shape.overlap, shape.flow_exponents, shape.cluster_size) =
        (overlap, flow_exponents, cluster_size);
    (shape.site_radius, shape.cluster_radius) = (site_radius, cluster_radius);
    Ok(Qap(Typed::Integer(building(py, size * size, move || generator.structured(&shape, seed))?)))
}
