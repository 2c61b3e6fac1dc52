//! What a calculus gives the search for a context that tells two terms apart.

use semoracle_choices::Choices;
use semoracle_kernel::{Lab, Parsed, Parser, Run};

use super::{Calculus, Case, Program, comparison};
use crate::equivalence::{Comparison, Question, Refusal};

/// A term of the calculus `C`, which may be open.
pub type OpenTerm<'a, C> = <<C as Contexts>::Terms as Case>::Of<'a>;

/// The contexts of a calculus. A context is a term in which
/// [`Name::HOLE`](semoracle_kernel::Name::HOLE) occurs once, as a variable.
pub trait Contexts: Calculus {
    /// The names that `--contexts` takes. The first is the default.
    const KINDS: &'static [&'static str] = &["any"];

    /// Terms that may be open.
    type Terms: Case;

    /// What `--type` gives; `()` if the calculus has no types.
    type Type<'a>;

    /// What contexts need to know of two terms, such as their labels and free variables.
    type Aim<'a>;

    /// Reads a type.
    fn parse_type<'a>(parser: &mut Parser<'a, '_>) -> Parsed<Self::Type<'a>> {
        Err(parser.error(0, format!("{} has no types", Self::NAME)))
    }

    /// Studies the terms, or says why contexts of this `kind` cannot compare them.
    fn aim<'a>(
        lab: &'a Lab,
        terms: &[OpenTerm<'a, Self>; 2],
        ty: Option<Self::Type<'a>>,
        kind: &str,
    ) -> Result<Self::Aim<'a>, String>;

    /// A random context.
    fn context<'a>(
        lab: &'a Lab,
        choices: &mut Choices<'_>,
        aim: &Self::Aim<'a>,
    ) -> OpenTerm<'a, Self>;

    /// `context` with `term` in its hole, capturing its variables. `None` if that is no program,
    /// or if the context is not of the kind aimed at. Shrinking relies on this.
    fn plug<'a>(
        lab: &'a Lab,
        aim: &Self::Aim<'a>,
        context: &OpenTerm<'a, Self>,
        term: &OpenTerm<'a, Self>,
    ) -> Option<Program<'a, Self>>;

    /// All that a context can see of a run whose outcome is certain.
    fn observe(run: &Run<Self::Answer<'_>>) -> String;

    /// Whether a decision procedure shows that no context tells the terms apart.
    fn are_equivalent<'a>(_lab: &'a Lab, _aim: &Self::Aim<'a>) -> bool {
        false
    }
}

/// Makes `equiv` available for the calculus `C`.
pub struct Equivalence<C> {
    pub(super) kinds: &'static [&'static str],
    pub(super) compare: fn(C, Question) -> Result<Box<dyn Comparison>, Refusal>,
}

impl<C: Contexts> Equivalence<C> {
    /// The value for [`Calculus::EQUIVALENCE`].
    pub const BY_CONTEXTS: Option<Equivalence<C>> =
        Some(Equivalence { kinds: C::KINDS, compare: comparison::checked::<C> });
}
