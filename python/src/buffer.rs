//! Bytes for NumPy or pandas to read. They reach Python as a `bytearray`.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pyo3::prelude::*;
use pyo3::types::PyByteArray;

/// Clones share their bytes. When memory runs out, a write fails, which Python raises as `MemoryError`.
#[derive(Clone, Default)]
pub struct Buffer(Arc<Mutex<Vec<u8>>>);

impl Buffer {
    pub fn push_grid(&mut self, grid: &[i64]) -> Result<(), pt_solve::Error> {
        self.push(grid.iter().map(|cell| cell.to_ne_bytes()))
    }

    /// Adds numbers of 64 bits.
    pub fn push(&mut self, numbers: impl Iterator<Item = [u8; 8]>) -> Result<(), pt_solve::Error> {
        let mut bytes = self.bytes();
        for number in numbers {
            extend(&mut bytes, &number)?;
        }
        Ok(())
    }

    fn bytes(&self) -> MutexGuard<'_, Vec<u8>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl From<String> for Buffer {
    fn from(text: String) -> Self {
        Self(Arc::new(Mutex::new(text.into_bytes())))
    }
}

fn extend(bytes: &mut Vec<u8>, more: &[u8]) -> io::Result<()> {
    bytes.try_reserve(more.len())?;
    bytes.extend_from_slice(more);
    Ok(())
}

impl Write for Buffer {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        extend(&mut self.bytes(), more)?;
        Ok(more.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl<'py> IntoPyObject<'py> for Buffer {
    type Target = PyByteArray;
    type Output = Bound<'py, PyByteArray>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let bytes = self.bytes();
        PyByteArray::new_with(py, bytes.len(), |array| {
            array.copy_from_slice(&bytes);
            Ok(())
        })
    }
}
