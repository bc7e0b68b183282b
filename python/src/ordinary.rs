//! A quick look at Python objects, which shows that most sequences need none of the care of `_objects.classify`.

use crate::interpreter;
use crate::pauses::Pauses;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyFloat, PyInt, PyString, PyTuple};

/// What is known of the order of some values.
#[derive(Clone, Copy, PartialEq)]
pub enum Ordered {
    /// Any two are equal or in order.
    Totally,
    Perhaps,
}

/// `_objects.KNOWN_TYPES`.
#[derive(FromPyObject)]
struct KnownTypes {
    total: Py<PyTuple>,
    unusual: Py<PyTuple>,
    inexact_parts: Py<PyTuple>,
    datetime: Py<PyAny>,
    decimal: Py<PyAny>,
}

/// `None` unless the values are all of one type, none of them is missing, and their own `<` is exact.
pub fn inspect<'py>(values: &[Bound<'py, PyAny>], pauses: &mut Pauses) -> PyResult<Option<Ordered>> {
    static KNOWN: PyOnceLock<KnownTypes> = PyOnceLock::new();
    let Some(first) = values.first() else { return Ok(Some(Ordered::Totally)) };
    let (py, kind) = (first.py(), first.get_type());
    let known = KNOWN.get_or_try_init(py, || py.import("lcis._objects")?.getattr("KNOWN_TYPES")?.extract())?;
    let mut all = |test: &mut dyn FnMut(&Bound<'py, PyAny>) -> PyResult<bool>, order| {
        for value in values {
            if !value.is_exact_instance(&kind) || !test(value)? {
                return Ok(None);
            }
            pauses.step()?;
        }
        Ok(Some(order))
    };

    if first.is_exact_instance_of::<PyTuple>() {
        all(&mut |tuple| has_exact_parts(tuple.cast_exact()?, known), Ordered::Perhaps)
    } else if known.total.bind(py).iter_borrowed().any(|total| total.is(&kind)) {
        all(&mut |_| Ok(true), Ordered::Totally)
    } else if kind.is(&known.datetime) {
        // See `_times.mix_zones`.
        let zone = first.getattr(intern!(py, "tzinfo"))?;
        all(&mut |time| Ok(time.getattr(intern!(py, "tzinfo"))?.is(&zone)), Ordered::Totally)
    } else if kind.is(&known.decimal) {
        let is_nan = kind.getattr(intern!(py, "is_nan"))?;
        all(&mut |number| Ok(!interpreter::call(&is_nan, number)?.is_truthy()?), Ordered::Totally)
    } else if kind.is_subclass(known.unusual.bind(py))? || kind.name()? == "NAType" {
        Ok(None)
    } else {
        all(&mut |_| Ok(true), Ordered::Perhaps)
    }
}

fn has_exact_parts(tuple: &Bound<PyTuple>, known: &KnownTypes) -> PyResult<bool> {
    for part in tuple.iter_borrowed() {
        let is_plain = part.is_exact_instance_of::<PyInt>()
            || part.is_exact_instance_of::<PyString>()
            || part.is_exact_instance_of::<PyFloat>();
        if !is_plain && part.get_type().is_subclass(known.inexact_parts.bind(tuple.py()))? {
            return Ok(false);
        }
    }
    Ok(true)
}
