//! An objective that is a Python function.
//!
//! The work sends each stack of grids to the thread that waits for its job, and that calls the function. So the function runs
//! in its caller's context, Ctrl-C reaches it, and no call comes after the work has ended.

use std::time::{Duration, Instant};

use crossbeam::channel::{self, Receiver, Sender};
use pt_solve::commands::{self, ObjectiveFunction, cpu};
use pt_solve::{Error, PuzzleOptions};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyByteArray;

use crate::error::Result;

/// To wake a thread takes longer than a cheap call. So each side looks for its message this long before it sleeps.
const BUSY_WAIT: Duration = Duration::from_micros(200);

/// As `pt_solve._function.Function`.
#[derive(FromPyObject)]
pub struct Function {
    /// `minimize` or `maximize`.
    sense: String,
    name: String,
    /// From the bytes of a stack and its shape to the bytes of its values.
    call: Py<PyAny>,
}

/// The waiting thread's end. Once it is dropped, the work's calls are interrupted.
pub struct Server {
    call: Py<PyAny>,
    pub requests: Receiver<Request>,
}

pub struct Request {
    cells: Vec<u8>,
    shape: (usize, usize),
    /// For the values, and the processor time that they took.
    reply: Sender<(Vec<f64>, Option<Duration>)>,
}

/// Makes a function the objective of some options, if there is one.
pub fn add_to(options: &mut PuzzleOptions, function: Option<Function>) -> Result<Option<Server>> {
    let Some(Function { sense, name, call }) = function else {
        return Ok(None);
    };
    let (sender, requests) = channel::unbounded();
    let values = move |grids: &[i64], shape| {
        let cells = grids.iter().flat_map(|cell| cell.to_ne_bytes()).collect();
        let (reply, values) = channel::bounded(1);
        let sent = sender
            .send(Request {
                cells,
                shape,
                reply,
            })
            .ok();
        let received = sent.and_then(|()| busy_wait(&values).or_else(|| values.recv().ok()));
        let (values, time) = received.ok_or_else(Error::interruption)?;
        cpu::credit(time);
        Ok(values)
    };
    let function = ObjectiveFunction::of_stack(sense.parse()?, &name, values);
    *options = commands::with_function(std::mem::take(options), function);
    Ok(Some(Server { call, requests }))
}

impl Server {
    /// Fails with what the function raises.
    pub fn answer(&self, py: Python, request: Request) -> PyResult<()> {
        let began = cpu::spent();
        let (rows, columns) = request.shape;
        let stack = (PyByteArray::new(py, &request.cells), (-1, rows, columns));
        let bytes: PyBackedBytes = self.call.bind(py).call1(stack)?.extract()?;
        let values = bytes.as_chunks().0.iter().copied().map(f64::from_ne_bytes);
        // The work may have ended.
        let _ = request
            .reply
            .send((values.collect(), cpu::spent_since(began)));
        Ok(())
    }
}

/// A message that comes within [`BUSY_WAIT`].
pub fn busy_wait<T>(receiver: &Receiver<T>) -> Option<T> {
    let began = Instant::now();
    while receiver.is_empty() && began.elapsed() < BUSY_WAIT {
        std::thread::yield_now();
    }
    receiver.try_recv().ok()
}
