//! What an evaluation says besides the costs: that it failed, or that a rule is broken.

use crate::assignment::Rules;
use crate::{Error, Permutation};

/// The solution's violation, or why it could not be evaluated.
pub type Evaluation = Result<Violation, Failure>;

/// How far a solution is from keeping the problem's rules. Only lawful solutions reach a front;
/// from any other, a search first works the violation down.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Violation(f64);

impl Violation {
    /// That of a lawful solution.
    pub const NONE: Self = Self(0.0);

    /// An amount in any unit. Zero or less is lawful, and NaN is as bad as can be.
    pub fn new(amount: f64) -> Self {
        Self(if amount.is_nan() { f64::INFINITY } else { amount.max(0.0) })
    }

    /// Whether the solution keeps every rule.
    #[inline]
    pub fn is_lawful(self) -> bool {
        self.0 == 0.0
    }

    /// The number of rules that a solution breaks.
    pub(crate) fn of(rules: &Rules, solution: &Permutation) -> Self {
        Self(rules.broken(solution.entries()) as f64)
    }

    pub(crate) fn as_word(self) -> u64 {
        self.0.to_bits()
    }
}

/// Why an evaluation gave no costs. It ends the run, and nothing of that evaluation is kept.
///
/// Any error converts into one, so `?` works inside an evaluation.
#[derive(Debug)]
pub struct Failure {
    source: Box<dyn std::error::Error + Send + Sync>,
    is_interrupt: bool,
}

impl Failure {
    /// The run returns [`Error::Evaluation`] with this source, an error or a message. A
    /// checkpoint keeps what was found before.
    pub fn new(source: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self { source: source.into(), is_interrupt: false }
    }

    /// The user has asked to stop. The run returns its front, if it has one yet.
    pub fn interrupt() -> Self {
        Self { is_interrupt: true, ..Self::new("it was interrupted") }
    }

    pub(crate) fn is_interrupt(&self) -> bool {
        self.is_interrupt
    }

    pub(crate) fn into_error(self) -> Error {
        Error::Evaluation { source: self.source }
    }
}

impl<E: std::error::Error + Send + Sync + 'static> From<E> for Failure {
    fn from(source: E) -> Self {
        Self::new(source)
    }
}
