//! From the crate's errors to Python's exceptions.

use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use spls::Error;

pyo3::import_exception!(spls_rs._common.errors, ArgumentError);
pyo3::import_exception!(spls_rs._common.errors, DecimalCostsError);
pyo3::import_exception!(spls_rs._common.errors, NothingLawfulError);

pub fn exception(error: Error) -> PyErr {
    match error {
        Error::Argument { name, reason, position, .. } => argument_error(name, &reason, position),
        Error::TooFewLocations { ref facilities, ref locations, .. } => {
            let (who, places) = (facilities.clone(), locations.clone());
            NothingLawfulError::new_err((error.to_string(), None::<usize>, true, who, places))
        }
        Error::NoShape { facility, .. } => {
            NothingLawfulError::new_err((error.to_string(), None::<usize>, true, [facility]))
        }
        Error::Infeasible { ref closest, proven, .. } => {
            NothingLawfulError::new_err((error.to_string(), closest.clone(), proven))
        }
        Error::Evaluation { source, .. } => match source.downcast::<PyErr>() {
            Ok(raised) => *raised,
            Err(other) => PyValueError::new_err(other.to_string()),
        },
        Error::Io { ref path, ref source, .. } => match source.raw_os_error() {
            // With a number, Python picks the subclass, such as `FileNotFoundError`.
            Some(number) if cfg!(unix) => {
                let message = source.to_string().replace(&format!(" (os error {number})"), "");
                PyOSError::new_err((number, message, path.clone().into_os_string()))
            }
            _ => std::io::Error::new(source.kind(), error.to_string()).into(),
        },
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// Maps an error about a layout or a list to one that names the Python argument.
pub fn renamed(name: &'static str) -> impl Fn(Error) -> PyErr {
    move |error| match error {
        Error::Argument { name: "the layout" | "the list", reason, position, .. } => {
            argument_error(name, &reason, position)
        }
        other => exception(other),
    }
}

pub fn argument_error(name: &str, reason: &str, position: Option<usize>) -> PyErr {
    ArgumentError::new_err((name.to_owned(), reason.to_owned(), position))
}
