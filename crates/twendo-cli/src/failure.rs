//! Errors as the user meets them: a message and an exit code.

use std::io::{self, Write};
use std::{fmt::Display, process::ExitCode};
use twendo_core::{Error, ErrorKind};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Failure {
    pub(crate) code: u8,
    pub(crate) message: String,
}

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub(crate) fn failed(message: impl Into<String>) -> Self {
        Self { code: 1, message: message.into() }
    }

    pub(crate) fn bad(message: impl Into<String>) -> Self {
        Self { code: 2, message: message.into() }
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self { code: 3, message: message.into() }
    }

    /// Names the flag, line or file that the fault is in.
    pub(crate) fn within(self, place: impl Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }

    pub(crate) fn report(&self) -> ExitCode {
        if self.code != 0 {
            note(format_args!("error: {}", self.message));
        }
        self.code.into()
    }
}

/// Writes a line to stderr. Unlike `eprintln!`, it does not panic when that is closed.
pub(crate) fn note(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        // A reader that has seen enough is no fault.
        Self { code: u8::from(error.kind() != io::ErrorKind::BrokenPipe), message: error.to_string() }
    }
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        io::Error::from(error).into()
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error.kind() {
            ErrorKind::PastLimit if matches!(error, Error::LongSearch(_)) => {
                Self::limit(format!("{error}; --no-limit lifts it"))
            }
            ErrorKind::PastLimit => Self::limit(error.to_string()),
            ErrorKind::BadInput => Self::bad(error.to_string()),
            ErrorKind::Failed => Self::failed(error.to_string()),
        }
    }
}

macro_rules! through_core {
    ($($error:ty),*) => {$(
        impl From<$error> for Failure {
            fn from(error: $error) -> Self {
                Error::from(error).into()
            }
        }
    )*};
}

through_core!(imag_quad::Error, quat_order::Error, classpoly_factor::Error);
