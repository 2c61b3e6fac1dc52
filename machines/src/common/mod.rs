//! What is written once for all calculi: names, arenas, fuel, tracing, lexing and parsing.

mod cycle;
mod lab;
mod lexer;
mod list;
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
#[doc(hidden)]
pub mod unify;

pub use cycle::CycleDetector;
pub use lab::{ArenaVec, Lab, Limits, deep};
pub use lexer::{Lexicon, Token, TokenKind};
pub use list::List;
pub use meter::Meter;
pub use name::{FreeNames, Name};
pub use outcome::{Limit, Outcome, Run};
pub use parser::{MAX_NESTING, Parsed, Parser, Phrase, Role, SyntaxError};
pub use print::{clipped, separated};
pub use rules::{AnyRule, RuleName, RuleSet, Variant};
pub use trace::{Trace, TraceStep};
