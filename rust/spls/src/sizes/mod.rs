//! Layouts of facilities that differ in size: along a line, or on a floor.

mod block;
mod flows;
mod row;
#[cfg(test)]
mod tests;

pub use block::{BlockLayout, BlockLayoutBuilder};
pub use row::{RowLayout, RowLayoutBuilder};

use crate::{Cost, Error, Result};

/// Where a facility lies, from the floor's bottom left corner.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rectangle {
    /// Its least x.
    pub left: f64,
    /// Its least y.
    pub bottom: f64,
    /// Its extent in x.
    pub width: f64,
    /// Its extent in y.
    pub height: f64,
}

fn check_positive<C: Cost>(name: &'static str, sizes: &[C]) -> Result<()> {
    let Some(position) = sizes.iter().position(|size| !(size.finite() && *size > C::default()))
    else {
        return Ok(());
    };
    let reason = format!("must be finite and above 0, not {}", sizes[position]);
    Err(Error::argument(name, reason).at(position))
}
