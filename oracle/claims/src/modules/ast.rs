//! Programs as nested arrays, as docs/ast.md lists them.

use semoracle_machines::modules::{Module, Program};

use crate::rebind::ast::{term, ty};
use crate::{Ast, ast};

pub fn program(program: &Program<'_>) -> Ast {
    let modules = |modules: &[Module<'_>]| {
        Ast::list(modules.iter().map(|module| {
            let fields =
                module.fields.iter().map(|f| ast!["field", f.name, ty(f.ty), term(f.value)]);
            ast!["module", module.name, module.version, Ast::list(fields)]
        }))
    };
    let offers = Ast::list(program.updates.iter().map(|offer| modules(offer)));
    ast!["program", modules(program.modules), term(program.main.term), offers]
}
