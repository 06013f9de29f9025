//! Locks a mutex without regard to poison.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A panic in another thread ends the build anyway, so its poison means nothing here.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
