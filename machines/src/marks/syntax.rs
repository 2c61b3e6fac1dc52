//! Expressions and programs (Figure 3.1). `let`, `list` and `begin` are sugar.

use super::Atom;
use crate::{Lab, Name, deep, sets};

/// An expression, in the arena.
pub type Expr<'a> = &'a Node<'a>;

/// An expression's constructor, with what is cached about it. Built by [`Kind::expr`].
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub kind: Kind<'a>,
    size: u32,
    free: &'a [Name],
}

/// The grammar of expressions.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind<'a> {
    /// `n`, `'x`, `p`, `null`, `true`, `false`
    Atom(Atom),
    /// `x`
    Var(Name),
    /// `f`
    Top(Name),
    /// `(lambda (x ...) C)`
    Lambda(&'a [Name], Expr<'a>),
    /// `(C C ...)`, never empty
    App(&'a [Expr<'a>]),
    Cons(Expr<'a>, Expr<'a>),
    Car(Expr<'a>),
    Cdr(Expr<'a>),
    If(Expr<'a>, Expr<'a>, Expr<'a>),
    /// `(w-c-m k C C)`
    Wcm(Name, Expr<'a>, Expr<'a>),
    /// `(c-c-m k ...)`
    Ccm(&'a [Name]),
    /// `(output j C)`
    Output(Name, Expr<'a>),
}

/// `(define f C)`.
#[derive(Clone, Copy, PartialEq)]
pub struct Definition<'a> {
    pub name: Name,
    pub body: Expr<'a>,
}

/// One or more definitions, with no free lexical variable.
#[derive(Clone, Copy, PartialEq)]
pub struct Program<'a>(pub &'a [Definition<'a>]);

impl<'a> Kind<'a> {
    /// Builds the expression.
    #[inline(always)]
    pub fn expr(self, lab: &'a Lab) -> Expr<'a> {
        let mut size = 1_u32;
        let mut free: &[Name] = &[];
        self.for_each_child(|child| {
            size = size.saturating_add(child.size);
            free = sets::union(lab, free, child.free);
        });
        match self {
            Kind::Var(x) => free = lab.copy(&[x]),
            Kind::Lambda(params, _) => free = sets::without(lab, free, params),
            _ => {}
        }
        lab.alloc(Node { kind: self, size, free })
    }

    /// Visits each immediate subexpression, from left to right.
    #[inline(always)]
    pub fn for_each_child(self, mut visit: impl FnMut(Expr<'a>)) {
        match self {
            Kind::Atom(_) | Kind::Var(_) | Kind::Top(_) | Kind::Ccm(_) => {}
            Kind::Lambda(_, a) | Kind::Car(a) | Kind::Cdr(a) | Kind::Output(_, a) => visit(a),
            Kind::App(parts) => {
                for part in parts {
                    visit(part);
                }
            }
            Kind::Cons(a, b) | Kind::Wcm(_, a, b) => {
                visit(a);
                visit(b);
            }
            Kind::If(a, b, c) => {
                visit(a);
                visit(b);
                visit(c);
            }
        }
    }

    /// The same constructor over new subexpressions, which `part` gives from left to right.
    #[inline(always)]
    pub fn map(self, lab: &'a Lab, mut part: impl FnMut(Expr<'a>) -> Expr<'a>) -> Kind<'a> {
        match self {
            Kind::Atom(_) | Kind::Var(_) | Kind::Top(_) | Kind::Ccm(_) => self,
            Kind::Lambda(params, a) => Kind::Lambda(params, part(a)),
            Kind::App(parts) => Kind::App(lab.collect(parts.iter().map(|a| part(a)))),
            Kind::Cons(a, b) => Kind::Cons(part(a), part(b)),
            Kind::Car(a) => Kind::Car(part(a)),
            Kind::Cdr(a) => Kind::Cdr(part(a)),
            Kind::If(a, b, c) => Kind::If(part(a), part(b), part(c)),
            Kind::Wcm(key, a, b) => Kind::Wcm(key, part(a), part(b)),
            Kind::Output(port, a) => Kind::Output(port, part(a)),
        }
    }

    /// `(C C ...)`.
    #[inline]
    pub fn app(lab: &'a Lab, parts: &[Expr<'a>]) -> Expr<'a> {
        Kind::App(lab.copy(parts)).expr(lab)
    }

    /// `(let (x bound) body)`. With [`Name::UNUSED`] for `x`, it is `(begin bound body)`.
    #[inline]
    pub fn bind(lab: &'a Lab, x: Name, bound: Expr<'a>, body: Expr<'a>) -> Expr<'a> {
        Kind::app(lab, &[Kind::Lambda(lab.copy(&[x]), body).expr(lab), bound])
    }

    /// `(list C ...)`.
    #[inline]
    pub fn list(lab: &'a Lab, items: &[Expr<'a>]) -> Expr<'a> {
        items.iter().rfold(Atom::Null.expr(lab), |rest, item| Kind::Cons(item, rest).expr(lab))
    }
}

impl Atom {
    #[inline]
    pub fn expr(self, lab: &Lab) -> Expr<'_> {
        Kind::Atom(self).expr(lab)
    }
}

impl<'a> Node<'a> {
    /// The number of constructors once sugar is gone, counted as a tree.
    #[inline]
    pub fn size(&self) -> usize {
        self.size as usize
    }

    /// `fv(C)`: exactly the free lexical variables, each once.
    #[inline]
    pub fn free(&self) -> &'a [Name] {
        self.free
    }

    /// Visits this expression and every one inside it, outermost first.
    pub fn walk(&'a self, visit: &mut impl FnMut(Expr<'a>)) {
        visit(self);
        deep(|| self.kind.for_each_child(|child| child.walk(visit)));
    }

    /// Rebuilds the expression from the leaves up, with `rewrite` applied to each new node.
    pub fn transform(
        &self,
        lab: &'a Lab,
        rewrite: &mut impl FnMut(Kind<'a>) -> Expr<'a>,
    ) -> Expr<'a> {
        let kind = deep(|| self.kind.map(lab, |child| child.transform(lab, rewrite)));
        rewrite(kind)
    }
}

/// Names count. No machine renames, because only closed values are ever substituted.
impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.size == other.size && deep(|| self.kind == other.kind)
    }
}

impl<'a> Program<'a> {
    /// The name that a lone expression is defined as.
    pub fn main() -> Name {
        static MAIN: std::sync::LazyLock<Name> = std::sync::LazyLock::new(|| Name::new("main"));
        *MAIN
    }

    /// The program of one definition.
    pub fn of(lab: &'a Lab, body: Expr<'a>) -> Program<'a> {
        Program(lab.copy(&[Definition { name: Program::main(), body }]))
    }

    pub fn size(self) -> usize {
        self.0.iter().map(|definition| definition.body.size()).sum()
    }

    /// The program with `rewrite` applied to the body of each definition.
    pub fn map(self, lab: &'a Lab, mut rewrite: impl FnMut(Expr<'a>) -> Expr<'a>) -> Program<'a> {
        Program(lab.collect(self.0.iter().map(|d| Definition { body: rewrite(d.body), ..*d })))
    }

    /// Visits every expression.
    pub fn walk(self, mut visit: impl FnMut(Expr<'a>)) {
        for definition in self.0 {
            definition.body.walk(&mut visit);
        }
    }
}
