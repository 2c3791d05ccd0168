//! Settings that every computation takes. None of them changes a mathematical result, but for the seed of `random`.

use std::{fmt, sync::Arc};

type Progress = dyn Fn(&str, u64, u64) + Send + Sync;

/// How to run a computation. The number of threads is that of the current rayon pool.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// Give each curve that [`crate::find`] returns its endomorphism.
    pub maps: bool,
    /// Start a search however long it is expected to take.
    pub unlimited: bool,
    /// Hears the name of the stage, the work done, and the work expected.
    pub progress: Option<Arc<Progress>>,
}

impl Options {
    pub(crate) fn report(&self, stage: &str, done: u64, expected: u64) {
        if let Some(progress) = &self.progress {
            progress(stage, done, expected);
        }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Options")
            .field("maps", &self.maps)
            .field("unlimited", &self.unlimited)
            .finish_non_exhaustive()
    }
}
