//! The keyword options, checked.

use crate::interpreter;
use lcis::{Algorithm, Order, Solver};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict};

const ORDERS: &[(&str, Order)] = &[
    ("increasing", Order::Increasing),
    ("non-decreasing", Order::NonDecreasing),
    ("decreasing", Order::Decreasing),
    ("non-increasing", Order::NonIncreasing),
];
const ALGORITHMS: &[(&str, Algorithm)] =
    &[("auto", Algorithm::Auto), ("duraj", Algorithm::Duraj), ("quadratic", Algorithm::Quadratic)];
const SKIPS_MISSING: &[(&str, bool)] = &[("raise", false), ("skip", true)];

/// The options of one call, with defaults for those not given.
#[pyclass(frozen, module = "lcis._native")]
pub struct Settings {
    pub order: Order,
    algorithm: Algorithm,
    threads: usize,
    min_length: usize,
    pub memory_limit: Option<usize>,
    #[pyo3(get)]
    pub key: Option<Py<PyAny>>,
    #[pyo3(get)]
    pub skips_missing: bool,
    pub progress: Option<Py<PyAny>>,
    /// Whether `progress` was `True`.
    #[pyo3(get)]
    pub wants_bar: bool,
}

#[pymethods]
impl Settings {
    #[new]
    fn new(options: &Bound<PyDict>) -> PyResult<Self> {
        let mut settings = Self {
            order: Order::Increasing,
            algorithm: Algorithm::Auto,
            threads: 1,
            min_length: 0,
            memory_limit: None,
            key: None,
            skips_missing: false,
            progress: None,
            wants_bar: false,
        };
        for (name, value) in options {
            settings.set(name.extract()?, &value)?;
        }
        Ok(settings)
    }

    #[getter]
    fn order(&self) -> &'static str {
        ORDERS.iter().find(|(_, order)| *order == self.order).expect("every order has a name").0
    }

    /// A copy for reading values that are keys already, or have none.
    fn without_key(&self, py: Python) -> Self {
        let progress = self.progress.as_ref().map(|progress| progress.clone_ref(py));
        Self { key: None, progress, ..*self }
    }

    /// A copy that reports to `progress`.
    fn with_progress(&self, py: Python, progress: Py<PyAny>) -> Self {
        let key = self.key.as_ref().map(|key| key.clone_ref(py));
        Self { key, progress: Some(progress), wants_bar: false, ..*self }
    }
}

impl Settings {
    fn set(&mut self, name: &str, value: &Bound<PyAny>) -> PyResult<()> {
        match name {
            "order" => self.order = choice(name, value, ORDERS)?,
            "algorithm" => self.algorithm = choice(name, value, ALGORITHMS)?,
            "threads" => self.threads = count(name, value)?,
            "min_length" => self.min_length = count(name, value)?,
            "memory_limit" if value.is_none() => self.memory_limit = None,
            // 0 is no limit, as in C.
            "memory_limit" => self.memory_limit = Some(count(name, value)?).filter(|&bytes| bytes > 0),
            "key" => self.key = function(name, value)?,
            "missing" => self.skips_missing = choice(name, value, SKIPS_MISSING)?,
            "progress" if value.is_instance_of::<PyBool>() => self.wants_bar = value.is_truthy()?,
            "progress" => self.progress = function(name, value)?,
            _ => return Err(PyTypeError::new_err(format!("unexpected keyword argument '{name}'"))),
        }
        Ok(())
    }

    pub fn solver(&self) -> Solver {
        let mut solver = Solver::new();
        solver.set_order(self.order).set_algorithm(self.algorithm).set_threads(self.threads);
        solver.set_min_length(self.min_length).set_memory_limit(self.memory_limit);
        solver
    }
}

pub fn choice<T: Copy>(name: &str, value: &Bound<PyAny>, choices: &[(&str, T)]) -> PyResult<T> {
    let given = value.extract::<&str>().ok();
    if let Some(&(_, chosen)) = choices.iter().find(|(word, _)| given == Some(word)) {
        return Ok(chosen);
    }
    let words: Vec<_> = choices.iter().map(|(word, _)| format!("'{word}'")).collect();
    Err(PyValueError::new_err(format!("{name} must be one of {}, not {}", words.join(", "), interpreter::repr(value)?)))
}

/// A whole number that is not negative. One too large for the machine acts as the largest that fits.
pub fn count(name: &str, value: &Bound<PyAny>) -> PyResult<usize> {
    let whole = match interpreter::index(value) {
        Err(error) if error.is_instance_of::<PyTypeError>(value.py()) => {
            return Err(PyTypeError::new_err(format!("{name} must be an integer, not {}", interpreter::repr(value)?)));
        }
        outcome => outcome?,
    };
    match whole.extract() {
        Ok(count) => Ok(count),
        Err(_) if whole.lt(0)? => Err(PyValueError::new_err(format!("{name} must not be negative, but is {whole}"))),
        Err(_) => Ok(usize::MAX),
    }
}

fn function(name: &str, value: &Bound<PyAny>) -> PyResult<Option<Py<PyAny>>> {
    if value.is_none() {
        Ok(None)
    } else if value.is_callable() {
        Ok(Some(value.clone().unbind()))
    } else {
        Err(PyTypeError::new_err(format!("{name} must be a function, not {}", interpreter::repr(value)?)))
    }
}
