//! What is written once for all calculi: names, arenas, fuel, tracing, lexing and parsing.

mod cycle;
mod lab;
mod lexer;
mod list;
mod lock_step;
mod meter;
mod name;
mod outcome;
mod pairs;
mod parser;
mod print;
mod rules;
#[doc(hidden)]
pub mod sets;
mod trace;
mod typography;
#[doc(hidden)]
pub mod unify;

pub use cycle::CycleDetector;
pub use lab::{ArenaVec, Lab, Limits, deep};
pub use lexer::{Lexicon, Token, TokenKind};
pub use list::List;
#[doc(hidden)]
pub use lock_step::LockStep;
pub use meter::Meter;
pub use name::{FreeNames, Name};
pub use outcome::{Limit, Outcome, Run};
#[doc(hidden)]
pub use parser::{MAX_NESTING, Phrase};
pub use parser::{Parsed, Parser, Role, SyntaxError};
pub use print::{clipped, separated};
pub use rules::{AnyRule, RuleName, RuleSet, Variant};
#[doc(hidden)]
pub use trace::{Trace, TraceStep};
