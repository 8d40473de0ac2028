//! The crate's one error type.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

/// Why a call was refused, or failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is malformed or out of range.
    #[error("{name} {reason}")]
    #[non_exhaustive]
    Argument {
        /// The argument.
        name: &'static str,
        /// What is wrong with it.
        reason: String,
        /// The entry at fault, counted from 0, if the argument is a list and one entry is.
        position: Option<usize>,
    },
    /// A cost, or the difference of two, might not fit the cost type.
    #[error("the costs of objective {} could overflow 64 bits: scale the numbers down", objective + 1)]
    #[non_exhaustive]
    Overflow {
        /// The objective, counted from 0.
        objective: usize,
    },
    /// The allowed locations cannot be met: these facilities have only these between them.
    #[error("facilities {facilities:?} have only locations {locations:?} between them")]
    #[non_exhaustive]
    TooFewLocations {
        /// One more than there are locations. Pinned facilities may be among them.
        facilities: Vec<usize>,
        /// All that any of them may take.
        locations: Vec<usize>,
    },
    /// No rectangle of a facility's area keeps its limits and fits the floor.
    #[error(
        "facility {facility} needs sides of at least {needed}, but its area and the floor allow only {possible}"
    )]
    #[non_exhaustive]
    NoShape {
        /// The facility, counted from 0.
        facility: usize,
        /// The least side that its limits allow.
        needed: f64,
        /// The most that its shorter side can be.
        possible: f64,
    },
    /// The search found no lawful solution.
    #[error("no lawful solution {}; the closest is {closest:?}", if *proven { "exists" } else { "was found" })]
    #[non_exhaustive]
    Infeasible {
        /// The layout with the least violation that the search saw.
        closest: Vec<usize>,
        /// Whether it was shown that there is none, so that more time would not help.
        proven: bool,
    },
    /// A file is malformed.
    #[error("{}, line {line}: {reason}", path.display())]
    #[non_exhaustive]
    Format {
        /// The file.
        path: PathBuf,
        /// The line, counted from 1.
        line: usize,
        /// What is wrong there.
        reason: String,
    },
    /// A file that was read as integers holds a decimal number. It can be read as `f64`.
    #[error("{}, line {line}: found a decimal number where integers were asked for", path.display())]
    #[non_exhaustive]
    Decimal {
        /// The file.
        path: PathBuf,
        /// The line, counted from 1.
        line: usize,
    },
    /// A file cannot be used as a whole: it is too large, damaged, or meant for something else.
    #[error("{}: {reason}", path.display())]
    #[non_exhaustive]
    File {
        /// The file, which is left as it was.
        path: PathBuf,
        /// Why not.
        reason: String,
    },
    /// The operating system could not read or write a file.
    #[error("{}: {source}", path.display())]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// The operating system's error.
        source: std::io::Error,
    },
    /// An evaluation failed. A checkpoint, if there is one, holds what was found before.
    #[error("an evaluation failed: {source}")]
    #[non_exhaustive]
    Evaluation {
        /// What the problem gave as the cause.
        source: Box<dyn std::error::Error + Send + Sync>,
    },
}

/// A result whose error is [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// The error for a bad argument, which reads "`name` `reason`".
    pub fn argument(name: &'static str, reason: impl Into<String>) -> Self {
        Self::Argument { name, reason: reason.into(), position: None }
    }

    /// The same error, about one entry of its argument.
    pub(crate) fn at(mut self, entry: usize) -> Self {
        if let Self::Argument { position, .. } = &mut self {
            *position = Some(entry);
        }
        self
    }

    pub(crate) fn file(path: &Path, reason: impl Into<String>) -> Self {
        Self::File { path: path.into(), reason: reason.into() }
    }

    pub(crate) fn io(path: &Path, source: std::io::Error) -> Self {
        Self::Io { path: path.into(), source }
    }
}

pub(crate) fn check_range<T: PartialOrd + Display>(
    name: &'static str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<()> {
    if range.contains(&value) {
        return Ok(());
    }
    let (low, high) = range.into_inner();
    Err(Error::argument(name, format!("must be from {low} to {high}, not {value}")))
}

pub(crate) fn check_length(name: &'static str, found: usize, wanted: usize) -> Result<()> {
    if found == wanted {
        return Ok(());
    }
    Err(Error::argument(name, format!("must have {wanted} entries, but has {found}")))
}
