//! Racket's forms, as sugar that keeps their values, order of evaluation and tail positions.

use super::{Grammar, Word, library, open, too_many, words};
use crate::marks::{Atom, Expr, Kind, Primitive};
use crate::sets::MAX_VARIABLES;
use crate::{Lab, Name, Parsed, Parser, TokenKind};

/// The words that start a form, unless the program binds them.
pub const FORMS: [&str; 8] = [
    "quote",
    "let*",
    "cond",
    "and",
    "or",
    "with-continuation-mark",
    "continuation-mark-set->list",
    "continuation-mark-set-first",
];

impl Grammar {
    /// The form that starts with `word`, which was just consumed, with its closing parenthesis.
    pub(super) fn racket_form<'a>(&self, p: &mut Parser<'a, '_>, word: &str) -> Parsed<Expr<'a>> {
        let lab = p.lab;
        let expr = match word {
            "let*" => {
                let bracket = open(p)?;
                return self.sequential_bindings(p, bracket);
            }
            "cond" => return self.cond(p),
            "and" => return Ok(conjunction(lab, self.rest(p)?)),
            "or" => {
                let either = |rest, first| self.either(lab, first, rest);
                let whole = self.rest(p)?.into_iter().rev().reduce(either);
                return Ok(whole.unwrap_or_else(|| boolean(lab, false)));
            }
            "quote" => self.datum(p)?,
            "with-continuation-mark" => {
                Kind::Wcm(self.constant_key(p)?, self.expr(p)?, self.expr(p)?).expr(lab)
            }
            "continuation-mark-set->list" => {
                self.current_marks(p)?;
                call(lab, "all marks", &[self.marks_of_key(p)?])
            }
            _ => {
                if !p.eat("false") {
                    self.current_marks(p)?;
                }
                let marks = self.marks_of_key(p)?;
                let default = if p.at(")") { boolean(lab, false) } else { self.expr(p)? };
                call(lab, "first mark", &[marks, default])
            }
        };
        p.expect(")").map(|()| expr)
    }

    /// What follows a quote.
    pub(super) fn datum<'a>(&self, p: &mut Parser<'a, '_>) -> Parsed<Expr<'a>> {
        let lab = p.lab;
        if let Some(atom) = self.literal(p)? {
            return Ok(atom.expr(lab));
        }
        if p.eat("'") {
            let quoted = p.phrase("datum", |p| self.datum(p))?;
            return Ok(Kind::list(lab, &[Atom::Symbol(Name::new("quote")).expr(lab), quoted]));
        }
        if !p.eat("(") {
            return Ok(Atom::Symbol(self.symbol(p, "a symbol")?).expr(lab));
        }
        let mut items = Vec::new();
        let mut end = Atom::Null.expr(lab);
        while !p.at(")") && p.peek() != TokenKind::End {
            if !items.is_empty() && self.hidden_word(p) == Some(&Word::Dot) {
                p.advance();
                end = p.phrase("datum", |p| self.datum(p))?;
                break;
            }
            items.push(p.phrase("datum", |p| self.datum(p))?);
        }
        p.expect(")")?;
        Ok(items.into_iter().rfold(end, |rest, item| Kind::Cons(item, rest).expr(lab)))
    }

    /// A name that is no variable. A key that is a number is the symbol of its digits.
    pub(super) fn symbol(&self, p: &mut Parser<'_, '_>, what: &'static str) -> Parsed<Name> {
        let Some(word) = self.word(p) else { return Err(self.unexpected(p, what)) };
        let digits = Some(word.trim_matches('|')).filter(|inner| words::is_numeral(inner));
        let name = Name::new(digits.unwrap_or(word));
        super::consume_name(p, what);
        Ok(name)
    }

    /// Racket evaluates a key, and the calculus does not.
    fn constant_key(&self, p: &mut Parser<'_, '_>) -> Parsed<Name> {
        let start = p.position();
        match self.expr(p).map(|key| key.kind) {
            Ok(Kind::Atom(Atom::Symbol(key))) => Ok(key),
            Ok(Kind::Atom(Atom::Number(n))) => Ok(Name::new(&n.to_string())),
            _ => Err(p.error(start, "a computed key is outside the calculus; write one as `'k`")),
        }
    }

    fn marks_of_key<'a>(&self, p: &mut Parser<'a, '_>) -> Parsed<Expr<'a>> {
        Ok(Kind::Ccm(p.lab.copy(&[self.constant_key(p)?])).expr(p.lab))
    }

    fn current_marks(&self, p: &mut Parser<'_, '_>) -> Parsed<()> {
        if p.eat("(") && p.eat_word("current-continuation-marks") {
            return p.expect(")");
        }
        Err(self.unexpected(p, "`(current-continuation-marks)`, as a set of marks is no value"))
    }

    /// What follows `let`: the calculus's `(x C)`, or Racket's bindings, perhaps after a name.
    pub(super) fn let_form<'a>(&self, p: &mut Parser<'a, '_>) -> Parsed<Expr<'a>> {
        let lab = p.lab;
        let start = p.position();
        let name = if self.word(p).is_some() { Some(self.binder(p, "a variable")?) } else { None };
        let bracket = open(p)?;
        let mut bindings = Vec::new();
        if self.word(p).is_some() {
            bindings.push(self.binding(p, bracket)?);
        } else {
            while !p.eat(bracket) {
                let inner = open(p)?;
                bindings.push(self.binding(p, inner)?);
            }
        }
        let (params, values): (Vec<_>, Vec<_>) = bindings.into_iter().unzip();
        super::distinct(p, start, &params)?;
        let body = p.binding(name.as_slice(), |p| p.binding(&params, |p| self.body(p)))?;
        let mut function = Kind::Lambda(lab.copy(&params), body).expr(lab);
        if let Some(name) = name {
            function = self.recursive(lab, name, function);
        }
        Ok(Kind::app(lab, &[&[function], &values[..]].concat()))
    }

    fn binding<'a>(&self, p: &mut Parser<'a, '_>, bracket: &str) -> Parsed<(Name, Expr<'a>)> {
        let binding = (self.binder(p, "a variable")?, self.expr(p)?);
        p.expect(bracket).map(|()| binding)
    }

    /// `function`, in which `name` is the function itself, by self-application.
    fn recursive<'a>(&self, lab: &'a Lab, name: Name, function: Expr<'a>) -> Expr<'a> {
        let Kind::Lambda(params, body) = function.kind else { return function };
        if params.contains(&name) {
            return function;
        }
        let maker = self.fresh("self");
        let itself = Kind::app(lab, &[Kind::Var(maker).expr(lab); 2]);
        let function = Kind::Lambda(params, Kind::bind(lab, name, itself, body)).expr(lab);
        Kind::bind(lab, maker, Kind::Lambda(lab.copy(&[maker]), function).expr(lab), itself)
    }

    /// The bindings of a `let*` that are left, and its body.
    fn sequential_bindings<'a>(&self, p: &mut Parser<'a, '_>, bracket: &str) -> Parsed<Expr<'a>> {
        if p.eat(bracket) {
            return self.body(p);
        }
        let start = p.position();
        let inner = open(p)?;
        let (x, bound) = self.binding(p, inner)?;
        let rest = |p: &mut Parser<'a, '_>| self.sequential_bindings(p, bracket);
        let body = p.binding(&[x], |p| p.phrase("bindings", rest))?;
        super::limited(p, start, Kind::bind(p.lab, x, bound, body))
    }

    /// The clauses of a `cond` that are left.
    fn cond<'a>(&self, p: &mut Parser<'a, '_>) -> Parsed<Expr<'a>> {
        let lab = p.lab;
        if p.at(")") {
            return Err(p.unexpected("an `else` clause, as void is outside the calculus"));
        }
        let start = p.position();
        p.expect("(")?;
        if self.eat_unbound(p, "else") {
            let last = self.body(p)?;
            return p.expect(")").map(|()| last);
        }
        let test = self.expr(p)?;
        let is_passed = self.eat_unbound(p, "=>");
        let then = if !is_passed && p.eat(")") { None } else { Some(self.body(p)?) };
        if test.kind == Kind::Atom(Atom::Boolean(true)) && !is_passed && p.eat(")") {
            return Ok(then.unwrap_or(test));
        }
        let rest = p.phrase("clauses", |p| self.cond(p))?;
        let whole = match then {
            None => self.either(lab, test, rest),
            Some(receiver) if is_passed => {
                self.keeping(lab, test, |value| Kind::app(lab, &[receiver, value]), rest)
            }
            Some(then) => branch(lab, test, then, rest),
        };
        super::limited(p, start, whole)
    }

    fn either<'a>(&self, lab: &'a Lab, first: Expr<'a>, second: Expr<'a>) -> Expr<'a> {
        self.keeping(lab, first, |value| value, second)
    }

    /// A branch whose first arm gets the value of the test.
    fn keeping<'a>(
        &self,
        lab: &'a Lab,
        test: Expr<'a>,
        yes: impl FnOnce(Expr<'a>) -> Expr<'a>,
        no: Expr<'a>,
    ) -> Expr<'a> {
        let t = self.fresh("t");
        let value = Kind::Var(t).expr(lab);
        Kind::bind(lab, t, test, branch(lab, value, yes(value), no))
    }

    /// A call of arithmetic or of a comparison, with any number of operands.
    pub(super) fn variadic<'a>(&self, p: &mut Parser<'a, '_>, word: &str) -> Parsed<Expr<'a>> {
        let lab = p.lab;
        let start = p.position();
        let operator = self.expr(p)?;
        let operands = self.rest(p)?;
        let apply = |left, right| Kind::app(lab, &[operator, left, right]);
        let unit = Atom::Number(i64::from(word == "*")).expr(lab);
        Ok(match (word, &operands[..]) {
            (_, &[left, right]) => apply(left, right),
            ("+" | "*", []) => unit,
            (_, []) => Kind::app(lab, &[operator]),
            ("+" | "*" | "-", &[only]) => apply(unit, only),
            ("+" | "*" | "-", [first, rest @ ..]) => rest.iter().copied().fold(*first, apply),
            _ if operands.len() > MAX_VARIABLES => return Err(too_many(p, start)),
            _ => {
                let params = lab.collect((0..operands.len()).map(|n| self.fresh(&format!("t{n}"))));
                let variables: Vec<_> = params.iter().map(|&t| Kind::Var(t).expr(lab)).collect();
                // Racket wants numbers even after a comparison that fails.
                let equal = Atom::Primitive(Primitive::Equal).expr(lab);
                let checks = variables.iter().map(|&t| Kind::app(lab, &[equal, t, t]));
                let links = variables.windows(2).map(|pair| apply(pair[0], pair[1]));
                let chain = Kind::Lambda(params, conjunction(lab, checks.chain(links).collect()));
                Kind::app(lab, &[&[chain.expr(lab)], &operands[..]].concat())
            }
        })
    }
}

/// Racket's `if`, to which everything but `false` is true.
pub fn branch<'a>(lab: &'a Lab, test: Expr<'a>, yes: Expr<'a>, no: Expr<'a>) -> Expr<'a> {
    use Primitive::{Add, IsEq, Multiply, Subtract};
    let is_boolean = match test.kind {
        Kind::App([operator, ..]) if let Kind::Atom(Atom::Primitive(p)) = operator.kind => {
            !matches!(p, Add | Subtract | Multiply)
        }
        kind => matches!(kind, Kind::Atom(Atom::Boolean(_))),
    };
    if is_boolean {
        return Kind::If(test, yes, no).expr(lab);
    }
    let is_false = Kind::app(lab, &[Atom::Primitive(IsEq).expr(lab), test, boolean(lab, false)]);
    Kind::If(is_false, no, yes).expr(lab)
}

fn conjunction<'a>(lab: &'a Lab, parts: Vec<Expr<'a>>) -> Expr<'a> {
    let both = |rest, first| branch(lab, first, rest, boolean(lab, false));
    parts.into_iter().rev().reduce(both).unwrap_or_else(|| boolean(lab, true))
}

fn boolean(lab: &Lab, value: bool) -> Expr<'_> {
    Atom::Boolean(value).expr(lab)
}

fn call<'a>(lab: &'a Lab, name: &str, arguments: &[Expr<'a>]) -> Expr<'a> {
    let function: Expr<'a> = library::get(name).expect("the library has it");
    Kind::app(lab, &[&[function], arguments].concat())
}
