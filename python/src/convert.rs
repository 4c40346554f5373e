//! Python's values as the library wants them, and the library's errors as Python's.

use std::fmt::Display;
use std::io;
use std::path::PathBuf;

use bisat::{Config, LoadError};
use pyo3::exceptions::{PyInterruptedError, PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyMapping};

pub fn value_error(cause: impl Display) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

pub fn solver_error(error: bisat::Error) -> PyErr {
    match error {
        bisat::Error::Capacity(_) => PyMemoryError::new_err(error.to_string()),
        _ => PyRuntimeError::new_err(error.to_string()),
    }
}

pub fn interrupted() -> PyErr {
    PyInterruptedError::new_err(
        "the solver is interrupted until clear_interrupt(), or by its callback",
    )
}

/// Such as `FileNotFoundError`, with the name of the file in its text.
pub fn input_error(error: &bisat::input::Error) -> PyErr {
    io::Error::new(error.cause.kind(), error.to_string()).into()
}

/// PySAT's programs give flags as any value, such as 0 or 1.
pub fn truth(flag: &Bound<PyAny>) -> PyResult<bool> {
    flag.is_truthy()
}

pub fn literals(iterable: Option<&Bound<PyAny>>) -> PyResult<Vec<i32>> {
    let Some(iterable) = iterable else { return Ok(Vec::new()) };
    iterable.try_iter()?.map(|item| literal(&item?)).collect()
}

pub fn literal(item: &Bound<PyAny>) -> PyResult<i32> {
    match item.extract::<i32>() {
        Ok(lit) if lit != 0 && lit != i32::MIN && !item.is_instance_of::<PyBool>() => Ok(lit),
        _ => Err(value_error(format_args!(
            "{} is not a literal: expected a non-zero integer up to 2**31 - 1 in size",
            item.repr()?
        ))),
    }
}

pub fn config(source: Option<PathBuf>, settings: Option<&Bound<PyMapping>>) -> PyResult<Config> {
    let source = source.unwrap_or_else(|| "default".into());
    let source = source.to_str().ok_or_else(|| value_error("the name of the file is not UTF-8"))?;
    let mut config =
        bisat::load_config(&bisat::registry(), source).map_err(|error| match error {
            LoadError::Read(error) => input_error(&error),
            error => value_error(error),
        })?;
    for item in settings.map(|settings| settings.items()).transpose()?.into_iter().flatten() {
        let (key, value): (String, Bound<PyAny>) = item.extract()?;
        let text = value.extract::<bool>().map_or_else(|_| value.to_string(), |on| on.to_string());
        config.set(&key, &text).map_err(value_error)?;
    }
    Ok(config)
}
