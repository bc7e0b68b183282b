//! The calls on points. `columns` is the values, x, weights and groups: each an array that passes `are_readable` on its
//! own, or else `None`.

use crate::arrays::{Arrays, array_of};
use crate::options::{Settings, choice};
use crate::run::{Gil, Reporting, run};
use lcis::{Error, Membership, Points, Ties};
use numpy::PyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

const TIES: &[(&str, Ties)] = &[("latest", Ties::Latest), ("earliest", Ties::Earliest)];

type Columns<'py> = [Option<Bound<'py, PyAny>>; 4];
type Array<'py, T> = Bound<'py, PyArray1<T>>;

/// The rows of a best chain of each group.
#[pyfunction]
pub fn chain<'py>(settings: &Settings, columns: Columns<'py>, ties: &Bound<'py, PyAny>) -> PyResult<Array<'py, isize>> {
    let rule = choice("ties", ties, TIES)?;
    let found = on_points(ties.py(), settings, &columns, |solver, points| solver.chain(points, rule))?;
    array_of(ties.py(), found.indices(0), |index| index as isize)
}

/// Each row's score, whether it is in some best chain, and whether it is in all.
#[pyfunction]
pub fn scores<'py>(
    py: Python<'py>,
    settings: &Settings,
    columns: Columns<'py>,
) -> PyResult<(Array<'py, f64>, Array<'py, bool>, Array<'py, bool>)> {
    let scored = on_points(py, settings, &columns, |solver, points| solver.scores(points))?;
    Ok((
        array_of(py, scored.scores(), |score| score)?,
        array_of(py, scored.membership(), |membership| membership != Membership::None)?,
        array_of(py, scored.membership(), |membership| membership == Membership::All)?,
    ))
}

fn on_points<T: Send>(
    py: Python,
    settings: &Settings,
    columns: &Columns,
    work: impl FnOnce(&mut Reporting, &Points) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let given = PyTuple::new(py, columns.iter().flatten().collect::<Vec<_>>())?;
    let arrays = Arrays::new(&given)?;
    let mut views = arrays.views().iter();
    let [values, x, weights, groups] = columns.each_ref().map(|column| column.as_ref().and_then(|_| views.next()));
    let values = values.ok_or_else(|| PyValueError::new_err("points need values"))?;
    run(py, settings, Gil::for_sequences(&[*values]), |solver| {
        let mut points = Points::new(values);
        points = x.map_or(points, |x| points.x(x));
        points = weights.map_or(points, |weights| points.weights(weights));
        points = groups.map_or(points, |groups| points.groups(groups));
        work(solver, &points)
    })
}
