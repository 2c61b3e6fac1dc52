//! The built-in calculi on the engine. One test crate, so that it is linked once.

mod cases;
mod declarations;
#[cfg(feature = "marks")]
mod marks;
#[cfg(feature = "multi")]
mod multi;
#[cfg(feature = "objects")]
mod objects;
#[cfg(feature = "proxy")]
mod proxy;
#[cfg(feature = "rebind")]
mod rebind;
mod redexes;
#[cfg(feature = "objects")]
mod search;

use semoracle_engine::catalog::Catalog;

fn catalog() -> Catalog {
    Catalog { command: "semoracle".to_owned(), calculi: semoracle_claims::calculi() }
}
