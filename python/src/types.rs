//! The types of many Python objects, which show whether they can be compared just as they are.

use crate::pauses::Pauses;
use pyo3::prelude::*;
use pyo3::types::frozenset::PyFrozenSetBuilder;
use pyo3::types::{PyFrozenSet, PyTuple, PyType};

/// The types of the values.
#[pyfunction]
pub fn types_in<'py>(values: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyFrozenSet>> {
    let mut types = Types::new(values.py())?;
    for value in values.try_iter()? {
        types.add(&value?)?;
    }
    Ok(types.set.finalize())
}

/// The types of the parts of those values that are plain tuples.
#[pyfunction]
pub fn types_in_tuples<'py>(values: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyFrozenSet>> {
    let mut types = Types::new(values.py())?;
    for value in values.try_iter()? {
        types.pauses.step()?;
        if let Ok(tuple) = value?.cast_exact::<PyTuple>() {
            tuple.iter_borrowed().try_for_each(|part| types.add(&part))?;
        }
    }
    Ok(types.set.finalize())
}

struct Types<'py> {
    set: PyFrozenSetBuilder<'py>,
    /// The first few in the set. Most sequences have no more, and these are much quicker to search.
    first: [Option<Bound<'py, PyType>>; 4],
    pauses: Pauses<'py>,
}

impl<'py> Types<'py> {
    fn new(py: Python<'py>) -> PyResult<Self> {
        Ok(Self { set: PyFrozenSetBuilder::new(py)?, first: Default::default(), pauses: Pauses::new(py) })
    }

    fn add(&mut self, value: &Bound<'py, PyAny>) -> PyResult<()> {
        self.pauses.step()?;
        if self.first.iter().flatten().any(|known| value.is_exact_instance(known)) {
            return Ok(());
        }
        if let Some(free) = self.first.iter_mut().find(|slot| slot.is_none()) {
            *free = Some(value.get_type());
        }
        self.set.add(value.get_type())
    }
}
