//! A QAP's arguments, from values that Python has checked, to the crate's builder.

use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use spls::QapBuilder;
use spls::qap::{Rule, Term};

use crate::convert::{Any, Cost, borrow, layout, values};
use crate::matrices::Matrix;

/// Python's `Term` or `Relocation`, told apart by their fields.
#[derive(FromPyObject)]
pub enum StatedTerm<'py> {
    Flows { flows: Matrix<'py>, distances: Option<Matrix<'py>> },
    Relocation { cost: Any<'py>, per_distance: Any<'py> },
}

/// Two facilities, a matrix of bools or one distance, and whether that distance is the most.
pub type StatedRule<'py> = (usize, usize, Any<'py>, bool);

#[derive(FromPyObject)]
pub enum Allowed<'py> {
    Marks(PyReadonlyArray2<'py, bool>),
    /// Some facilities, each with its locations.
    Lists(Vec<(usize, PyReadonlyArray1<'py, i64>)>),
}

pub struct Statement<'py> {
    pub objectives: Vec<Vec<StatedTerm<'py>>>,
    pub linear: Option<Any<'py>>,
    pub maximise: Vec<bool>,
    pub pins: Vec<(usize, usize)>,
    pub allowed: Option<Allowed<'py>>,
    pub rules: Vec<StatedRule<'py>>,
    pub current: Option<Vec<usize>>,
}

impl Statement<'_> {
    pub fn builder<C: Cost>(&self, distances: &Matrix<'_>) -> PyResult<QapBuilder<C>> {
        let mut builder = spls::Qap::on(distances.to_distances()?);
        for (k, terms) in self.objectives.iter().enumerate() {
            builder = builder.objective(terms.iter().map(term).collect::<PyResult<Vec<_>>>()?);
            if self.maximise.get(k) == Some(&true) {
                builder = builder.maximise(k);
            }
        }
        if let Some(linear) = &self.linear {
            let stack = borrow::<C>(linear)?;
            let each =
                stack.as_slice()?.chunks((stack.len() / self.objectives.len().max(1)).max(1));
            builder = each
                .enumerate()
                .fold(builder, |builder, (k, costs)| builder.linear(k, costs.to_vec()));
        }
        for &(facility, location) in &self.pins {
            builder = builder.pin(facility, location);
        }
        if let Some(Allowed::Lists(lists)) = &self.allowed {
            for (facility, locations) in lists {
                builder = builder.allow(*facility, layout(locations.as_slice()?, "allowed")?);
            }
        }
        if let Some(Allowed::Marks(allowed)) = &self.allowed {
            for (facility, row) in allowed.as_slice()?.chunks(allowed.shape()[1].max(1)).enumerate()
            {
                builder = builder.allow(facility, (0..row.len()).filter(|&location| row[location]));
            }
        }
        for stated in &self.rules {
            builder = builder.rule(rule(stated)?);
        }
        Ok(self.current.iter().fold(builder, QapBuilder::current))
    }
}

fn term<C: Cost>(stated: &StatedTerm<'_>) -> PyResult<Term<C>> {
    Ok(match stated {
        StatedTerm::Flows { flows, distances: None } => flows.to_term()?,
        StatedTerm::Flows { flows, distances: Some(own) } => {
            flows.to_term()?.on(own.to_distances()?)
        }
        StatedTerm::Relocation { cost, per_distance } => {
            Term::relocation(values(cost)?, values(per_distance)?)
        }
    })
}

fn rule<C: Cost>(&(a, b, ref array, is_most): &StatedRule<'_>) -> PyResult<Rule<C>> {
    if let Ok(pairs) = values::<bool>(array) {
        return Ok(Rule::linked(a, b, pairs));
    }
    let distance = values::<C>(array)?.first().copied().unwrap_or_default();
    Ok(if is_most { Rule::near(a, b, distance) } else { Rule::apart(a, b, distance) })
}
