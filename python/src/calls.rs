//! The solver's calls. Unless it says otherwise, each takes tuples of arrays that have passed `are_readable`.

use crate::arrays::{Arrays, are_readable, array_of};
use crate::memory;
use crate::options::{Settings, count};
use crate::piles::stand_ins;
use crate::run::{Gil, Reporting, run};
use lcis::{Dynamic, Error, SignificantPair, View};
use numpy::{PyArray1, PyArray2, PyArrayMethods, PyReadwriteArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};
use std::ops::ControlFlow;

/// The length of a longest common subsequence.
#[pyfunction]
pub fn length(settings: &Settings, sequences: &Bound<PyTuple>) -> PyResult<usize> {
    let arrays = Arrays::new(sequences)?;
    let views = arrays.views();
    run(sequences.py(), settings, Gil::for_sequences(views), |solver| solver.length_n(views))
}

/// Its indices in each sequence.
#[pyfunction]
pub fn solve<'py>(settings: &Settings, sequences: &Bound<'py, PyTuple>) -> PyResult<Bound<'py, PyTuple>> {
    let py = sequences.py();
    let arrays = Arrays::new(sequences)?;
    let views = arrays.views();
    let found = run(py, settings, Gil::for_sequences(views), |solver| solver.solve_n(views))?;

    let mut results = memory::with_capacity(views.len())?;
    for sequence in 0..views.len() {
        // NumPy's indices are signed.
        results.push(array_of(py, found.indices(sequence), |index| index as isize)?);
    }
    PyTuple::new(py, results)
}

/// `length`, for any sequences. It is `None` unless they are `plain`.
#[pyfunction]
pub fn length_if_plain(
    settings: &Settings,
    sequences: &Bound<PyTuple>,
    describe: &Bound<PyAny>,
) -> PyResult<Option<usize>> {
    plain(settings, sequences, describe)?.map(|arrays| length(settings, &arrays)).transpose()
}

/// The same for `solve`.
#[pyfunction]
pub fn solve_if_plain<'py>(
    settings: &Settings,
    sequences: &Bound<'py, PyTuple>,
    describe: &Bound<'py, PyAny>,
) -> PyResult<Option<Bound<'py, PyTuple>>> {
    plain(settings, sequences, describe)?.map(|arrays| solve(settings, &arrays)).transpose()
}

/// Arrays for the commonest input, which needs no Python code: readable arrays, or a lone list of ordinary values.
/// On 20 values, the few Python functions that this passes by would take as long as the rest of the call.
fn plain<'py>(
    settings: &Settings,
    sequences: &Bound<'py, PyTuple>,
    describe: &Bound<'py, PyAny>,
) -> PyResult<Option<Bound<'py, PyTuple>>> {
    if settings.key.is_some() || settings.wants_bar {
        return Ok(None);
    }
    if sequences.len() == 1
        && let list = sequences.get_item(0)?
        && list.is_exact_instance_of::<PyList>()
    {
        return stand_ins(settings, &list, describe)?.map(|array| PyTuple::new(list.py(), [array])).transpose();
    }
    Ok((!settings.skips_missing && are_readable(sequences)).then(|| sequences.clone()))
}

/// Fills `lengths`. With no columns, the rows are compared with themselves.
#[pyfunction]
pub fn matrix(
    settings: &Settings,
    rows: &Bound<PyTuple>,
    columns: Option<&Bound<PyTuple>>,
    mut lengths: PyReadwriteArray2<u32>,
) -> PyResult<()> {
    let py = rows.py();
    let rows = Arrays::new(rows)?;
    let columns = columns.map(Arrays::new).transpose()?;
    let (rows, columns) = (rows.views(), columns.as_ref().unwrap_or(&rows).views());
    let lengths = lengths.as_slice_mut()?;
    run(py, settings, Gil::Release, |solver| solver.matrix(rows, columns, lengths))
}

/// The significant pairs, as rows of an index in `a`, an index in `b` and a length.
#[pyfunction]
pub fn significant_pairs<'py>(
    settings: &Settings,
    pair: &Bound<'py, PyTuple>,
) -> PyResult<Bound<'py, PyArray2<isize>>> {
    const COLUMNS: usize = 3;
    let most_cells = settings.memory_limit.unwrap_or(usize::MAX) / size_of::<isize>();
    let cells = on_pair(settings, pair, |solver, a, b| {
        let mut cells = Vec::new();
        let mut shortage = None;
        let outcome = solver.significant_pairs(a, b, |SignificantPair { a_index, b_index, length }| {
            if cells.len() + COLUMNS > most_cells {
                shortage = Some(Error::MemoryLimit);
            } else if cells.try_reserve(COLUMNS).is_err() {
                shortage = Some(Error::OutOfMemory);
            } else {
                cells.extend([a_index, b_index, length].map(|cell| cell as isize));
            }
            if shortage.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        outcome.map(|_| cells).map_err(|error| shortage.unwrap_or(error))
    })?;
    let shape = [cells.len() / COLUMNS, COLUMNS];
    PyArray1::from_vec(pair.py(), cells).reshape(shape)
}

/// The number of significant pairs.
#[pyfunction]
pub fn count_significant_pairs(settings: &Settings, pair: &Bound<PyTuple>) -> PyResult<u64> {
    on_pair(settings, pair, |solver, a, b| solver.count_significant_pairs(a, b))
}

/// The answer for every two prefixes.
#[pyfunction]
pub fn prefix_table(settings: &Settings, pair: &Bound<PyTuple>) -> PyResult<PrefixTable> {
    on_pair(settings, pair, |solver, a, b| solver.prefix_table(a, b)).map(PrefixTable)
}

/// What `prefix_table` returns.
#[pyclass(frozen, module = "lcis._native")]
pub struct PrefixTable(lcis::PrefixTable);

#[pymethods]
impl PrefixTable {
    fn length(&self, a_len: &Bound<PyAny>, b_len: &Bound<PyAny>) -> PyResult<usize> {
        Ok(self.0.length(count("a_len", a_len)?, count("b_len", b_len)?))
    }
}

fn on_pair<T: Send>(
    settings: &Settings,
    pair: &Bound<PyTuple>,
    work: impl FnOnce(&mut Reporting, &View<Dynamic>, &View<Dynamic>) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let arrays = Arrays::new(pair)?;
    let views @ [a, b] = arrays.views() else { return Err(PyValueError::new_err("a pair is two sequences")) };
    run(pair.py(), settings, Gil::for_sequences(views), |solver| work(solver, a, b))
}
