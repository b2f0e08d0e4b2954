//! The one error type of the library.

use std::fmt;

/// What kind of failure an [`Error`] reports. Each kind has its own status in the C ABI.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument is malformed, out of range, or from another ring.
    BadArgument,
    /// Text could not be read.
    Parse,
    /// The result does not exist, as for a division by zero.
    Undefined,
    /// The result exists, but the operation or the forced algorithm does not cover this input.
    Unsupported,
    /// The deadline, the memory budget or a size limit was reached.
    Limit,
    /// The context was cancelled.
    Cancelled,
    /// A fault in the library.
    Internal,
}

/// A failure, with a message that names its cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<(ErrorKind, String)>);

/// The result of every fallible operation.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// An error of the given kind.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Error(Box::new((kind, message.into())))
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.0
    }

    /// The cause, as a phrase without a final stop.
    pub fn message(&self) -> &str {
        &self.0.1
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl std::error::Error for Error {}

/// Returns from the enclosing function with an error of the named kind and a formatted message.
macro_rules! fail {
    ($kind:ident, $($message:tt)+) => {
        return Err($crate::control::Error::new($crate::control::ErrorKind::$kind, format!($($message)+)))
    };
}
pub(crate) use fail;

/// The start of a text, for a message.
pub(crate) fn excerpt(text: &str) -> String {
    text.char_indices().nth(60).map_or_else(|| text.into(), |(end, _)| format!("{}..", &text[..end]))
}
