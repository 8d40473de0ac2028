//! Rows and block layouts.

use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use spls::model::Model;
use spls::{BlockLayout, Rectangle, RowLayout};

use crate::convert::{self, Any, Cost, Typed, array, borrow, either, values};
use crate::errors::{exception, renamed};
use crate::signals::{in_background, polling};

type Layouts<'py> = PyReadonlyArray2<'py, i64>;

/// A row with more facilities than this can take a noticeable time to build.
const QUICK_TO_BUILD: usize = 256;

#[pyclass(frozen, module = "spls_rs._engine")]
pub struct Row(pub Typed<RowLayout<i64>, RowLayout<f64>>);

#[pymethods]
impl Row {
    #[new]
    fn new(lengths: &Any<'_>, flows: Vec<Any<'_>>, maximise: Vec<bool>) -> PyResult<Self> {
        Ok(Self(match convert::typed(lengths)? {
            Typed::Integer(_) => Typed::Integer(row(lengths, &flows, &maximise)?),
            Typed::Decimal(_) => Typed::Decimal(row(lengths, &flows, &maximise)?),
        }))
    }

    fn evaluate<'py>(&self, layouts: Layouts<'py>) -> PyResult<Any<'py>> {
        either!(&self.0, row => each(&layouts, &[row.objectives()], &|layout| row.evaluate(layout)))
    }
}

fn row<C: Cost>(lengths: &Any<'_>, flows: &[Any<'_>], senses: &[bool]) -> PyResult<RowLayout<C>> {
    let mut builder = RowLayout::builder(values(lengths)?);
    for (objective, (matrix, &is_maximised)) in flows.iter().zip(senses).enumerate() {
        builder = builder.flows(values(matrix)?);
        builder = if is_maximised { builder.maximise(objective) } else { builder };
    }
    let built = match borrow::<C>(lengths)?.as_slice()?.len() > QUICK_TO_BUILD {
        true => in_background(lengths.py(), move || builder.build())?,
        false => builder.build(),
    };
    built.map_err(exception)
}

#[pyclass(frozen, module = "spls_rs._engine")]
pub struct Blocks(pub BlockLayout);

#[pymethods]
impl Blocks {
    #[new]
    fn new(
        areas: Vec<f64>,
        flows: Vec<Any<'_>>,
        maximise: Vec<bool>,
        floor: (f64, f64),
        max_aspects: Vec<f64>,
        min_sides: Vec<f64>,
    ) -> PyResult<Self> {
        let mut builder = BlockLayout::builder(areas, floor.0, floor.1);
        for (objective, (matrix, is_maximised)) in flows.iter().zip(maximise).enumerate() {
            builder = builder.flows(values(matrix)?);
            builder = if is_maximised { builder.maximise(objective) } else { builder };
        }
        builder.max_aspects(max_aspects).min_sides(min_sides).build().map(Self).map_err(exception)
    }

    fn evaluate<'py>(&self, layouts: Layouts<'py>) -> PyResult<Any<'py>> {
        each(&layouts, &[self.0.objectives()], &|layout| self.0.evaluate(layout))
    }

    fn rectangles<'py>(&self, layouts: Layouts<'py>) -> PyResult<Any<'py>> {
        let numbers = |Rectangle { left, bottom, width, height }| [left, bottom, width, height];
        each(&layouts, &[self.0.facilities(), 4], &|layout| {
            Ok(self.0.rectangles(layout)?.into_iter().flat_map(numbers).collect())
        })
    }

    fn is_lawful(&self, layout: PyReadonlyArray1<'_, i64>) -> PyResult<bool> {
        self.0.is_lawful(&convert::layout(layout.as_slice()?, "layout")?).map_err(renamed("layout"))
    }
}

/// An array of this shape for each layout, stacked.
fn each<'py, C: Cost>(
    table: &Layouts<'py>,
    shape: &[usize],
    of: &(dyn Fn(&[usize]) -> spls::Result<Vec<C>> + Sync),
) -> PyResult<Any<'py>> {
    let layouts = convert::layouts(table, "p")?;
    let found: spls::Result<Vec<_>> = polling(table.py(), |go_on| {
        layouts.iter().take_while(|_| go_on()).map(|layout| of(layout)).collect()
    })?;
    array(table.py(), found.map_err(renamed("p"))?.concat(), &[&[layouts.len()], shape].concat())
}
