//! Planted bugs in the machine with linked frames.

use super::{
    Control, Env, Frame, Heap, Link, Paper, Pending, Pointer, Rule, Rules, Stack, Step, Stepped,
    Thread, Value,
};
use crate::rebind::{Binder, Term};
use crate::{Lab, Name, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "frames-follows-pointers-early",
        about: "a variable is looked up at once, as in λr",
        rules: &FollowsPointersEarly,
    },
    Variant {
        name: "frames-attaches-at-top",
        about: "unmarshal also rebinds to frames inside the mark",
        rules: &AttachesAtTop,
    },
    Variant {
        name: "frames-value-drops-marks",
        about: "a value carries its frames but not its marks",
        rules: &ValueDropsMarks,
    },
    Variant {
        name: "frames-letrec-is-let",
        about: "a recursive function does not point at its own frame",
        rules: &LetrecIsLet,
    },
    Variant {
        name: "frames-mark-past-16-items",
        about: "a mark is sought only among the top 16 items of the stack",
        rules: &ShortMarkSearch,
    },
];

pub struct FollowsPointersEarly;

impl Rules for FollowsPointersEarly {
    fn variable<'a>(&self, heap: &Heap<'a>, t: &mut Thread<'a>, at: Pointer) -> Step<'a> {
        t.control = Control::Return(heap.frame(at).value.unwrap_or(Value::Variable(at)));
        Step::by(Rule::Closure)
    }
}

struct AttachesAtTop;

impl Rules for AttachesAtTop {
    fn unmarshal<'a>(
        &self,
        heap: &mut Heap<'a>,
        t: &mut Thread<'a>,
        mark: Name,
        v: Value<'a>,
    ) -> Stepped<'a> {
        let stack = t.stack;
        // With the mark again on top of the stack, every frame is under it.
        if self.nearest_mark(stack, mark).is_some() {
            t.stack = stack.push(heap.lab, Pending::Link(Link::Mark(mark)));
        }
        let step = Paper.unmarshal(heap, t, mark, v);
        t.stack = stack;
        step
    }
}

struct ValueDropsMarks;

impl Rules for ValueDropsMarks {
    fn carry<'a>(&self, lab: &'a Lab, t: &mut Thread<'a>, link: Link, v: Value<'a>) -> Step<'a> {
        if let Link::Frame(_) = link {
            return Paper.carry(lab, t, link, v);
        }
        t.control = Control::Return(v);
        Step::by(Rule::Carry)
    }
}

struct LetrecIsLet;

impl Rules for LetrecIsLet {
    fn letrec<'a>(
        &self,
        heap: &mut Heap<'a>,
        t: &mut Thread<'a>,
        z: &'a Binder<'a>,
        function: Term<'a>,
        body: Term<'a>,
        env: Env<'a>,
    ) -> Step<'a> {
        let value = Some(Value::Closure(function, env));
        let at = heap.allocate(Frame { binder: z, value, is_recursive: true });
        let env = env.push(heap.lab, (z.var, at));
        t.eval_under(heap.lab, Pending::Link(Link::Frame(at)), body, env);
        Step::by(Rule::Link)
    }
}

struct ShortMarkSearch;

impl Rules for ShortMarkSearch {
    fn nearest_mark<'a>(&self, stack: Stack<'a>, mark: Name) -> Option<(usize, Stack<'a>)> {
        Paper.nearest_mark(stack, mark).filter(|&(above, _)| above < 16)
    }
}
