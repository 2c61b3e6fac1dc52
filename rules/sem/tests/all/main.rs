//! The rule language, tested against `docs/rule-files.md` on small calculi.

mod arithmetic;
mod binders;
mod contexts;
mod errors;
mod extending;
mod fresh;
mod functions;
mod grouping;
mod limits;
mod machines;
mod maps;
mod mutants;
mod open;
mod properties;
mod rules;
mod sequences;
mod sorts;
mod steps;
mod support;
mod theorems;
mod words;
