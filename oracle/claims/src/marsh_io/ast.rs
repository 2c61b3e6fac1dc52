//! Programs as nested arrays, as docs/ast.md lists them.

use semoracle_machines::marsh_io::Program;

use crate::rebind::ast::{term, ty};
use crate::{Ast, ast};

pub fn program(program: &Program<'_>) -> Ast {
    let library = program.library.iter().map(|f| {
        let returns = Ast::list(f.returns.iter().map(|v| term(v)));
        ast!["function", f.name, ty(f.takes), ty(f.gives), returns]
    });
    let threads = program.threads.iter().map(|&(name, e)| ast!["thread", name, term(e)]);
    ast!["program", Ast::list(library), Ast::list(threads)]
}
