//! Terms and types, written as S-expressions so that Redex can read a counterexample.

use std::fmt::{self, Display};

use semoracle::{Case, Lexicon, Name, Parsed, Parser, Production, TokenKind, deep};

pub type Type<'a> = &'a TypeKind<'a>;
pub type Term<'a> = &'a Kind<'a>;

#[derive(Clone, Copy, PartialEq)]
pub enum TypeKind<'a> {
    Int,
    IntList,
    Arrow(Type<'a>, Type<'a>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Constant {
    Int(u64),
    Nil,
    Cons,
    Hd,
    Tl,
    Plus,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind<'a> {
    Const(Constant),
    Var(Name),
    Lambda(Name, Type<'a>, Term<'a>),
    App(Term<'a>, Term<'a>),
}

pub const OPERATORS: [(&str, Constant); 5] = [
    ("nil", Constant::Nil),
    ("cons", Constant::Cons),
    ("hd", Constant::Hd),
    ("tl", Constant::Tl),
    ("+", Constant::Plus),
];

impl Kind<'_> {
    /// Whether `x` occurs at all: free, bound or as a binder.
    pub fn mentions(&self, x: Name) -> bool {
        deep(|| match *self {
            Kind::Const(_) => false,
            Kind::Var(y) => y == x,
            Kind::Lambda(y, _, body) => y == x || body.mentions(x),
            Kind::App(m, n) => m.mentions(x) || n.mentions(x),
        })
    }
}

impl Display for TypeKind<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            TypeKind::Int => f.write_str("int"),
            TypeKind::IntList => f.write_str("(list int)"),
            TypeKind::Arrow(takes, gives) => deep(|| write!(f, "({takes} → {gives})")),
        }
    }
}

impl Display for Kind<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        deep(|| match self {
            Kind::Const(Constant::Int(n)) => n.fmt(f),
            Kind::Const(c) => {
                let operator = OPERATORS.iter().find(|(_, operator)| operator == c);
                let (name, _) = operator.expect("every constant but a number is an operator");
                name.fmt(f)
            }
            Kind::Var(x) => x.fmt(f),
            Kind::Lambda(x, ty, body) => write!(f, "(λ ({x} {ty}) {body})"),
            Kind::App(m, n) => write!(f, "({m} {n})"),
        })
    }
}

/// Any term, even an open or ill-typed one: a wrong typing rule may accept it.
pub struct Terms;

impl Case for Terms {
    type Of<'a> = Term<'a>;
    const LEXICON: Lexicon =
        Lexicon::new(&["(", ")", "λ", "→", "int", "list", "nil", "cons", "hd", "tl", "+"])
            .aliases(&[("\\", "λ"), ("->", "→")]);
    const LEAVES: &'static [(&'static str, &'static str)] =
        &[("term", "0"), ("term", "nil"), ("term", "hd"), ("term", "+"), ("type", "int")];
    const GRAMMAR: &'static [Production] = &[
        ('m', 1, "$c"),
        ('m', 1, "$x"),
        ('m', 1, "($m $m)"),
        ('m', 1, "(λ ($x $t) $m)"),
        ('c', 0, "0"),
        ('c', 0, "nil"),
        ('c', 0, "cons"),
        ('c', 0, "hd"),
        ('c', 0, "tl"),
        ('c', 0, "+"),
        ('x', 0, "a"),
        ('x', 0, "b"),
        ('t', 0, "int"),
        ('t', 0, "(list int)"),
    ];
    /// Past this, the shrinker starts again from other failures.
    const READABLE_SIZE: usize = 3;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let kind = p.phrase("term", |p| {
            if let Some(&(_, constant)) = OPERATORS.iter().find(|(name, _)| p.eat(name)) {
                return Ok(Kind::Const(constant));
            }
            match p.peek() {
                TokenKind::Number => Ok(Kind::Const(Constant::Int(p.number("a number")?))),
                _ if p.eat("(") => {
                    let kind = compound(p)?;
                    p.expect(")")?;
                    Ok(kind)
                }
                _ => p.name("a variable").map(Kind::Var),
            }
        })?;
        Ok(p.lab.alloc(kind))
    }

    fn size(term: &Term<'_>) -> usize {
        deep(|| match term {
            Kind::Const(_) | Kind::Var(_) => 1,
            Kind::Lambda(_, _, body) => 1 + Self::size(body),
            Kind::App(m, n) => 1 + Self::size(m) + Self::size(n),
        })
    }
}

fn compound<'a>(p: &mut Parser<'a, '_>) -> Parsed<Kind<'a>> {
    if !p.eat("λ") {
        return Ok(Kind::App(Terms::parse(p)?, Terms::parse(p)?));
    }
    p.expect("(")?;
    let x = p.name("a variable")?;
    let ty = parse_type(p)?;
    p.expect(")")?;
    Ok(Kind::Lambda(x, ty, Terms::parse(p)?))
}

fn parse_type<'a>(p: &mut Parser<'a, '_>) -> Parsed<Type<'a>> {
    let kind = p.phrase("type", |p| {
        if p.eat("int") {
            return Ok(TypeKind::Int);
        }
        p.expect("(")?;
        let kind = if p.eat("list") {
            p.expect("int")?;
            TypeKind::IntList
        } else {
            let takes = parse_type(p)?;
            p.expect("→")?;
            TypeKind::Arrow(takes, parse_type(p)?)
        };
        p.expect(")")?;
        Ok(kind)
    })?;
    Ok(p.lab.alloc(kind))
}
