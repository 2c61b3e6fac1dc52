//! The traits, from both sides: as a user implements them, and as generic code calls them.

mod all_items;
mod callers;
mod required_items;

use std::fmt::{self, Display, Formatter};
use std::marker::PhantomData;

/// Has no trait that it can do without, so that a new bound on an associated type fails.
struct Opaque<'a>(PhantomData<(*mut &'a mut (), std::marker::PhantomPinned)>);

/// Likewise, with `Display` alone.
struct Shown<'a>(Opaque<'a>);

impl Display for Shown<'_> {
    fn fmt(&self, _: &mut Formatter<'_>) -> fmt::Result {
        Ok(())
    }
}
