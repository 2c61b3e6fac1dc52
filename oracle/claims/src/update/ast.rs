//! Programs as nested arrays, as docs/ast.md lists them.

use semoracle_machines::update::Program;

use crate::rebind::ast::term;
use crate::{Ast, ast};

pub fn program(program: &Program<'_>) -> Ast {
    let offers =
        program.updates.iter().map(|offer| offer.map(|p| ast!["patch", p.name, term(p.term)]));
    ast!["program", term(program.main.term), Ast::list(offers)]
}
