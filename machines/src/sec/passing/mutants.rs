//! Planted bugs in security-passing style.

use super::{Known, Rule, Rules, Translation};
use crate::marks::{self, Expr};
use crate::sec::{Kind, Permissions, Term};
use crate::{Variant, deep};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "security-passing-is-lexical",
        about: "a function keeps the context of its definition",
        rules: &IsLexical,
    },
    Variant {
        name: "security-passing-grant-cannot-restore",
        about: "a grant leaves out what a frame has disabled",
        rules: &GrantCannotRestore,
    },
];

struct IsLexical;

impl Rules for IsLexical {
    fn term<'a>(&self, t: &mut Translation<'a>, known: Known, term: Term<'a>) -> Expr<'a> {
        deep(|| match term.kind {
            Kind::Var(x) => marks::Kind::Var(x).expr(t.out.lab),
            Kind::Lambda(f) => {
                let body = self.term(t, known, f.body);
                t.out.function(term, f, t.params, body)
            }
            Kind::Apply(m, n) => self.call(t, known, m, n),
            Kind::Frame(r, m) => self.frame(t, known, r, m),
            Kind::Grant(r, m) => self.grant(t, known, r, m),
            Kind::Test(r, m, n) => self.test(t, known, r, m, n),
            Kind::Fail => t.out.fail(),
        })
    }
}

struct GrantCannotRestore;

impl Rules for GrantCannotRestore {
    fn grant<'a>(
        &self,
        t: &mut Translation<'a>,
        known: Known,
        r: Permissions,
        m: Term<'a>,
    ) -> Expr<'a> {
        t.out.meter.note(Rule::Grant);
        self.term(t, Known { enabled: known.enabled | (r - known.disabled), ..known }, m)
    }
}
