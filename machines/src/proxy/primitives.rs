//! Constants, operators, and the function δ that all machines share.

use std::hash::{Hash, Hasher};

use crate::{Lab, Limit, Outcome, clipped};

/// How much of a string is hashed, and how much of an operand a cause shows.
const HASHED_BYTES: usize = 256;
pub(super) const SHOWN_BYTES: usize = 80;

/// A number is finite, and never `-0`.
#[derive(Clone, Copy)]
pub enum Constant<'a> {
    Number(f64),
    String(&'a str),
    Boolean(bool),
    Unit,
}

/// As much of a raw value as δ and the heap can see.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Raw<'a> {
    Constant(Constant<'a>),
    Address(u32),
    Function,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Unary {
    Negate,
    Not,
    IsNum,
    IsBool,
    IsString,
    IsFunction,
    IsRecord,
    ToString,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Less,
    Equal,
    Unequal,
}

impl<'a> Constant<'a> {
    pub const FALSE: Constant<'a> = Constant::Boolean(false);

    /// A number past the range of 64-bit floats is a limit of ours.
    pub fn number(n: f64) -> Result<Constant<'a>, Outcome> {
        if n.is_finite() {
            // Adding 0 turns -0 into 0.
            Ok(Constant::Number(n + 0.0))
        } else {
            Err(Outcome::Unknown(Limit::Number))
        }
    }

    pub fn string(lab: &'a Lab, text: &str) -> Constant<'a> {
        Constant::String(lab.text(text))
    }
}

impl PartialEq for Constant<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (*self, *other) {
            (Constant::Number(m), Constant::Number(n)) => m == n,
            (Constant::String(s), Constant::String(t)) => std::ptr::eq(s, t) || s == t,
            (Constant::Boolean(a), Constant::Boolean(b)) => a == b,
            (Constant::Unit, Constant::Unit) => true,
            _ => false,
        }
    }
}

impl Eq for Constant<'_> {}

impl Hash for Constant<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match *self {
            Constant::Number(n) => (n + 0.0).to_bits().hash(state),
            Constant::String(text) => {
                (text.len(), &text.as_bytes()[..text.len().min(HASHED_BYTES)]).hash(state);
            }
            Constant::Boolean(b) => b.hash(state),
            Constant::Unit => {}
        }
    }
}

impl Unary {
    pub const ALL: [Unary; 8] = [
        Self::Negate,
        Self::Not,
        Self::IsNum,
        Self::IsBool,
        Self::IsString,
        Self::IsFunction,
        Self::IsRecord,
        Self::ToString,
    ];

    pub fn spelling(self) -> &'static str {
        match self {
            Unary::Negate => "-",
            Unary::Not => "!",
            Unary::IsNum => "isNum",
            Unary::IsBool => "isBool",
            Unary::IsString => "isString",
            Unary::IsFunction => "isFunction",
            Unary::IsRecord => "isRecord",
            Unary::ToString => "toString",
        }
    }

    pub fn apply<'a>(self, lab: &'a Lab, r: Raw<'a>) -> Result<Constant<'a>, Outcome> {
        use Constant::{Boolean, Number, String};
        Ok(match (self, r) {
            (Unary::Negate, Raw::Constant(Number(n))) => Constant::number(-n)?,
            (Unary::Negate, _) => {
                lab.explain(|f| write!(f, "-: expected a number, given {r}"));
                return Err(Outcome::Stuck);
            }
            (Unary::Not, _) => Boolean(r == Raw::Constant(Constant::FALSE)),
            (Unary::IsNum, _) => Boolean(matches!(r, Raw::Constant(Number(_)))),
            (Unary::IsBool, _) => Boolean(matches!(r, Raw::Constant(Boolean(_)))),
            (Unary::IsString, _) => Boolean(matches!(r, Raw::Constant(String(_)))),
            (Unary::IsFunction, _) => Boolean(r == Raw::Function),
            (Unary::IsRecord, _) => Boolean(matches!(r, Raw::Address(_))),
            (Unary::ToString, Raw::Constant(c @ String(_))) => c,
            (Unary::ToString, Raw::Constant(c)) => Constant::string(lab, &c.to_string()),
            (Unary::ToString, Raw::Address(_)) => String("<record>"),
            (Unary::ToString, Raw::Function) => String("<function>"),
        })
    }
}

impl Binary {
    pub const ALL: [Binary; 7] = [
        Self::Add,
        Self::Subtract,
        Self::Multiply,
        Self::Divide,
        Self::Less,
        Self::Equal,
        Self::Unequal,
    ];

    pub fn spelling(self) -> &'static str {
        match self {
            Binary::Add => "+",
            Binary::Subtract => "-",
            Binary::Multiply => "*",
            Binary::Divide => "/",
            Binary::Less => "<",
            Binary::Equal => "=",
            Binary::Unequal => "!=",
        }
    }

    pub fn apply<'a>(
        self,
        lab: &'a Lab,
        left: Raw<'a>,
        right: Raw<'a>,
    ) -> Result<Constant<'a>, Outcome> {
        self.delta(lab, left, right).inspect_err(|&outcome| {
            lab.explain(|f| {
                let problem = self.problem(outcome, left, right);
                let [left, right] = [left, right].map(|r| clipped(r, SHOWN_BYTES));
                write!(f, "{}: {problem}, given {left} and {right}", self.spelling())
            });
        })
    }

    /// Why δ ended with `outcome` on these operands.
    fn problem(self, outcome: Outcome, left: Raw<'_>, right: Raw<'_>) -> &'static str {
        let is_number = |r| matches!(r, Raw::Constant(Constant::Number(_)));
        match (outcome, self) {
            (Outcome::Unknown(Limit::Number), _) => "the result does not fit in a 64-bit float",
            (Outcome::Unknown(_), _) => "the string is longer than the limit",
            (_, Binary::Divide) if is_number(left) && is_number(right) => "division by zero",
            (_, Binary::Add | Binary::Less) => "expected two numbers or two strings",
            _ => "expected two numbers",
        }
    }

    #[inline]
    fn delta<'a>(
        self,
        lab: &'a Lab,
        left: Raw<'a>,
        right: Raw<'a>,
    ) -> Result<Constant<'a>, Outcome> {
        use Constant::{Boolean, Number, String};
        let is_equal = || left == right && left != Raw::Function;
        match (self, left, right) {
            (Binary::Equal, ..) => Ok(Boolean(is_equal())),
            (Binary::Unequal, ..) => Ok(Boolean(!is_equal())),
            (_, Raw::Constant(a), Raw::Constant(b)) => match (self, a, b) {
                (Binary::Add, Number(m), Number(n)) => Constant::number(m + n),
                (Binary::Subtract, Number(m), Number(n)) => Constant::number(m - n),
                (Binary::Multiply, Number(m), Number(n)) => Constant::number(m * n),
                (Binary::Divide, Number(m), Number(n)) if n != 0.0 => Constant::number(m / n),
                (Binary::Less, Number(m), Number(n)) => Ok(Boolean(m < n)),
                (Binary::Add, String(s), String(t)) => {
                    lab.fits(s.len() + t.len())?;
                    Ok(Constant::string(lab, &[s, t].concat()))
                }
                (Binary::Less, String(s), String(t)) => Ok(Boolean(s < t)),
                _ => Err(Outcome::Stuck),
            },
            _ => Err(Outcome::Stuck),
        }
    }
}
