//! Work on a thread of its own, so that Python's thread is free for Ctrl-C, warnings and progress.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crossbeam::channel::{self, Receiver, RecvTimeoutError};
use crossbeam::queue::{ArrayQueue, SegQueue};
use pt_solve::commands::FrontEnd;
use pt_solve::{Message, Observer, Progress};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::error::{Result, spelled};
use crate::function::{Request, Server, busy_wait};

/// As much as the command's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// A result that is yet to become a Python object.
type Answer = Box<dyn FnOnce(Python) -> PyResult<Py<PyAny>> + Send + Sync>;

/// Running work. It is cancelled when it is dropped.
#[pyclass(module = "pt_solve._native")]
pub struct Job {
    reports: Arc<Reports>,
    ending: Receiver<Answer>,
    answer: Option<Answer>,
    result: Option<PyResult<Py<PyAny>>>,
    /// `None` unless the work may call a function.
    server: Option<Server>,
}

/// What ends a wait.
enum Event<'a> {
    Call(&'a Server, Request),
    /// Work that has panicked has no answer.
    End(Option<Answer>),
    Timeout,
}

/// Keeps what the work reports until Python asks for it.
pub struct Reports {
    is_cancelled: AtomicBool,
    notes: SegQueue<String>,
    /// The share done and a line of text. A report is only put into words when the last has been taken.
    progress: ArrayQueue<(Option<f64>, String)>,
}

impl Job {
    pub fn start<T>(work: impl FnOnce(&Reports) -> Result<T> + Send + 'static) -> Result<Self>
    where
        T: for<'py> IntoPyObject<'py> + Send + Sync + 'static,
    {
        let reports = Arc::new(Reports {
            is_cancelled: AtomicBool::new(false),
            notes: SegQueue::new(),
            progress: ArrayQueue::new(1),
        });
        let (sender, ending) = channel::bounded::<Answer>(1);
        let own = reports.clone();
        let run = move || {
            let result = work(&own);
            // The job may have been dropped.
            let _ = sender.send(Box::new(|py| result?.into_py_any(py)));
        };
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        thread.spawn(run).map_err(PyErr::from)?;
        Ok(Self {
            reports,
            ending,
            answer: None,
            result: None,
            server: None,
        })
    }

    /// For work that may call a function.
    pub fn serving(mut self, server: Option<Server>) -> Self {
        self.server = server;
        self
    }

    fn next_event(&self, deadline: Instant) -> Event<'_> {
        if Instant::now() >= deadline {
            return Event::Timeout;
        }
        // The requests end when the work has dropped its function.
        if let Some(server) = &self.server
            && let Some(request) =
                busy_wait(&server.requests).or_else(|| server.requests.recv_deadline(deadline).ok())
        {
            return Event::Call(server, request);
        }
        match self.ending.recv_deadline(deadline) {
            Err(RecvTimeoutError::Timeout) => Event::Timeout,
            ending => Event::End(ending.ok()),
        }
    }
}

#[pymethods]
impl Job {
    /// Waits about this long at most, without the GIL, and returns whether the work has ended. Meanwhile it calls the
    /// objective's function for the work, and raises what that does.
    fn wait(&mut self, py: Python, seconds: f64) -> PyResult<bool> {
        let deadline = Instant::now() + Duration::from_secs_f64(seconds);
        while self.answer.is_none() && self.result.is_none() {
            match py.detach(|| self.next_event(deadline)) {
                Event::Call(server, request) => server.answer(py, request)?,
                Event::End(answer) => {
                    self.answer = answer;
                    break;
                }
                Event::Timeout => return Ok(false),
            }
        }
        Ok(true)
    }

    /// What the work gave or raised, once it has ended.
    fn result(&mut self, py: Python) -> PyResult<Py<PyAny>> {
        if let Some(answer) = self.answer.take() {
            self.result = Some(answer(py));
        }
        match &self.result {
            Some(Ok(result)) => Ok(result.clone_ref(py)),
            Some(Err(error)) => Err(error.clone_ref(py)),
            None => Err(PyRuntimeError::new_err(
                "a bug in pt-solve: the work gave no result",
            )),
        }
    }

    /// The work then ends soon, with what it has.
    fn cancel(&mut self) {
        self.reports.is_cancelled.store(true, Relaxed);
        self.server = None;
    }

    /// Those since the last call.
    fn notes(&self) -> Vec<String> {
        std::iter::from_fn(|| self.reports.notes.pop()).collect()
    }

    /// A report since the last call: the share that is done, if known, and a line of text.
    fn progress(&self) -> Option<(Option<f64>, String)> {
        self.reports.progress.pop()
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.cancel();
    }
}

impl Reports {
    pub fn warn(&self, text: String) {
        self.notes.push(text);
    }

    pub fn warn_of(&self, heading: &str, doubt: Option<&Message>) {
        if let Some(doubt) = doubt {
            self.warn(format!("{heading}: {}", spelled(doubt)));
        }
    }
}

impl FrontEnd for Reports {}

impl Observer for Reports {
    fn progress(&self, progress: &Progress) {
        if self.progress.is_empty() {
            self.progress
                .force_push((progress.share(), progress.to_string()));
        }
    }

    fn note(&self, note: &Message) {
        self.warn(spelled(note));
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }
}
