//! The conditions of a path, and reading them from the heap.

use std::fmt::{self, Display};

use super::Input;
use crate::proxy::small_step::Terms;
use crate::proxy::{Binary, Constant, Kind, Raw, Term};
use crate::{Lab, Limit, Outcome, deep};

/// A condition with more nodes, or a variable with a higher number, is past the limit.
const LARGEST: usize = 2_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Tree<'a> {
    /// From 0.
    Variable(usize),
    Number(f64),
    False,
    Arithmetic(Binary, &'a [Tree<'a>; 2]),
}

/// `a < b` or `a = b`, or the negation of that.
#[derive(Clone, Copy, PartialEq)]
pub struct Condition<'a> {
    pub is_true: bool,
    pub is_equality: bool,
    pub sides: [Tree<'a>; 2],
}

/// Where a run stopped, because it could not tell whether a condition holds.
pub struct Test<'a> {
    pub condition: Condition<'a>,
    /// Whether it asks if an input is `false`, only because an operator needs a number.
    pub needs_number: bool,
}

impl<'a> Tree<'a> {
    /// The tree whose root is `e`. Each node uses up one of `room`.
    fn read(
        lab: &'a Lab,
        heap: &Terms<'a>,
        e: Term<'a>,
        room: &mut usize,
    ) -> Result<Tree<'a>, Outcome> {
        const TOO_LARGE: Outcome = Outcome::Unknown(Limit::Size);
        *room = room.checked_sub(1).ok_or(TOO_LARGE)?;
        if let Kind::Constant(Constant::Number(n)) = e.kind {
            return Ok(Tree::Number(n));
        }
        if e.kind == Kind::Constant(Constant::FALSE) {
            return Ok(Tree::False);
        }
        let record = e.raw().ok_or(Outcome::Stuck)?;
        let field = |name| {
            let value = heap.get(record, Raw::Constant(Constant::String(name)))?;
            value.ok_or(Outcome::Stuck)
        };
        if let Ok(variable) = field("variable")
            && let Kind::Constant(Constant::Number(number)) = variable.kind
        {
            let number = number as usize;
            if number > LARGEST {
                return Err(TOO_LARGE);
            }
            return Ok(Tree::Variable(number.saturating_sub(1)));
        }
        let spelling = field("op")?.kind;
        let is_spelled = |op: &Binary| spelling == Kind::Constant(Constant::String(op.spelling()));
        let op = Binary::ALL.into_iter().find(is_spelled).ok_or(Outcome::Stuck)?;
        let mut side = |name| deep(|| Tree::read(lab, heap, field(name)?, room));
        let sides = [side("left")?, side("right")?];
        Ok(Tree::Arithmetic(op, lab.alloc(sides)))
    }

    /// A variable that the model lacks is 0. Arithmetic on `false` gives no number.
    fn value(self, model: &[Input]) -> Input {
        match self {
            Tree::Variable(index) => model.get(index).copied().unwrap_or(Some(0.0)),
            Tree::Number(n) => Some(n),
            Tree::False => None,
            Tree::Arithmetic(op, [a, b]) => {
                let a = deep(|| a.value(model))?;
                let b = deep(|| b.value(model))?;
                Some(match op {
                    Binary::Add => a + b,
                    Binary::Subtract => a - b,
                    Binary::Multiply => a * b,
                    _ => a / b,
                })
            }
        }
    }

    /// One more than the highest variable.
    pub fn variables(self) -> usize {
        match self {
            Tree::Variable(index) => index + 1,
            Tree::Number(_) | Tree::False => 0,
            Tree::Arithmetic(_, [a, b]) => deep(|| a.variables().max(b.variables())),
        }
    }
}

impl<'a> Test<'a> {
    /// The test that a run stopped at, if it did.
    pub fn pending(lab: &'a Lab, heap: &Terms<'a>) -> Result<Option<Test<'a>>, Outcome> {
        let Some(record) = heap.find("(condition)").filter(|e| matches!(e.kind, Kind::Address(_)))
        else {
            return Ok(None);
        };
        let mut room = LARGEST;
        let Tree::Arithmetic(op, &sides) = Tree::read(lab, heap, record, &mut room)? else {
            return Err(Outcome::Stuck);
        };
        let condition = Condition { is_true: true, is_equality: op == Binary::Equal, sides };
        let flag = Raw::Constant(Constant::String("needsNumber"));
        let flag = heap.get(record.raw().ok_or(Outcome::Stuck)?, flag)?;
        let needs_number = flag.is_some_and(|e| e.kind != Kind::Constant(Constant::FALSE));
        Ok(Some(Test { condition, needs_number }))
    }
}

impl Condition<'_> {
    pub fn holds_in(&self, model: &[Input]) -> bool {
        let [a, b] = self.sides.map(|side| side.value(model));
        let comparison = if self.is_equality { Some(a == b) } else { a.zip(b).map(|(a, b)| a < b) };
        comparison == Some(self.is_true)
    }

    pub fn variables(conditions: &[Condition<'_>]) -> usize {
        conditions
            .iter()
            .flat_map(|condition| condition.sides)
            .map(Tree::variables)
            .max()
            .unwrap_or(0)
    }
}

impl Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Tree::Variable(index) => write!(f, "x{}", index + 1),
            Tree::Number(n) => n.fmt(f),
            Tree::False => f.write_str("false"),
            Tree::Arithmetic(op, [a, b]) => deep(|| write!(f, "({a} {} {b})", op.spelling())),
        }
    }
}

impl Display for Condition<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = match (self.is_equality, self.is_true) {
            (false, true) => "<",
            (false, false) => "≥",
            (true, true) => "=",
            (true, false) => "!=",
        };
        write!(f, "{} {sign} {}", self.sides[0], self.sides[1])
    }
}
