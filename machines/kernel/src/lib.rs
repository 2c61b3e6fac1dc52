//! What is written once for all calculi: names, arenas, fuel, tracing, lexing and parsing.

mod coverage;
mod cycle;
mod intern;
mod lab;
mod lexer;
mod list;
mod lock_step;
mod meter;
mod name;
mod outcome;
mod parser;
mod print;
mod rules;
pub mod sets;
mod trace;
mod trim;
mod typography;
pub mod unify;

pub use coverage::RulePair;
pub use cycle::CycleDetector;
pub use intern::intern;
pub use lab::{ArenaVec, Lab, Limits, constant, deep};
pub use lexer::{Lexicon, Token, TokenKind, read_alike};
pub use list::List;
pub use lock_step::LockStep;
pub use meter::Meter;
pub use name::{FreeNames, Name};
pub use outcome::{Limit, Outcome, Run};
pub use parser::{MAX_NESTING, Parsed, Parser, Phrase, Role, SyntaxError};
pub use print::{PRINTED_BYTES, clipped, separated};
pub use rules::{AnyRule, RuleName, RuleSet, Variant};
pub use trace::{Trace, TraceStep};
pub use trim::trimmed;
