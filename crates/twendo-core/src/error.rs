/// Why a value was refused, or could not be computed.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is unfit; the text says why.
    #[error("{0}")]
    BadInput(String),
    /// The input is valid but past a limit; the text names it.
    #[error("{0}")]
    TooLarge(String),
    /// A search would take long. [`crate::Options::unlimited`] lifts this limit.
    #[error("{0}")]
    LongSearch(String),
    /// The text is not a certificate that this release can read.
    #[error("{0}")]
    Unreadable(String),
    /// The certificate does not prove what it states.
    #[error("the certificate does not verify: {0}")]
    Invalid(String),
    /// A check that the mathematics guarantees has failed, so the answer is withheld.
    #[error("an internal check failed: {0}")]
    Inconsistent(&'static str),
    /// From `ff-small`.
    #[error(transparent)]
    Field(#[from] ff_small::Error),
    /// From `imag-quad`.
    #[error(transparent)]
    Form(#[from] imag_quad::Error),
    /// From `quat-order`.
    #[error(transparent)]
    Quaternion(#[from] quat_order::Error),
    /// From `ec-vélu`.
    #[error(transparent)]
    Curve(#[from] ec_velu::Error),
    /// From `classpoly-factor`.
    #[error(transparent)]
    Polynomial(#[from] classpoly_factor::Error),
}

/// The three ways to fail.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ErrorKind {
    /// The input is wrong.
    BadInput,
    /// The input is valid, but past a limit.
    PastLimit,
    /// A certificate or a check has failed.
    Failed,
}

impl Error {
    /// Whether the input was wrong, too large, or failed a check.
    pub fn kind(&self) -> ErrorKind {
        use {
            classpoly_factor::Error as Polynomial, ec_velu::Error as Curve, imag_quad::Error as Form,
            quat_order::Error as Order,
        };
        match self {
            Self::Form(Form::Integer(inner))
            | Self::Quaternion(Order::Integer(inner))
            | Self::Curve(Curve::Field(inner))
            | Self::Polynomial(Polynomial::Field(inner)) => Self::Field(inner.clone()).kind(),
            Self::Quaternion(Order::Form(inner)) | Self::Polynomial(Polynomial::Form(inner)) => {
                Self::Form(inner.clone()).kind()
            }
            Self::TooLarge(_)
            | Self::LongSearch(_)
            | Self::Field(ff_small::Error::TooLarge { .. } | ff_small::Error::Unfactored { .. })
            | Self::Form(Form::TooLarge { .. })
            | Self::Quaternion(Order::TooLarge { .. })
            | Self::Curve(Curve::TooLarge { .. })
            | Self::Polynomial(Polynomial::TooLarge { .. }) => ErrorKind::PastLimit,
            Self::Invalid(_) | Self::Inconsistent(_) | Self::Polynomial(Polynomial::Uncertified) => {
                ErrorKind::Failed
            }
            _ => ErrorKind::BadInput,
        }
    }
}
