//! Copying a value, with new frames for those that it carries.
//!
//! A copy inside a mark is marshalled where its original outside would be rebound, so copies of a
//! frame cannot be shared.

use super::state::{Env, Frame, Heap, Link, Pointer, Value, pointer};
use crate::{List, Outcome, deep};

/// Where some frames have moved to.
pub type Moves<'a> = List<'a, (Pointer, Pointer)>;

/// One copy under way.
pub struct Copier<'h, 'a> {
    heap: &'h mut Heap<'a>,
    nodes: usize,
    /// How many times a pointer was met that leads outside the value.
    pub outward_pointers: usize,
    first_new: Pointer,
}

impl<'h, 'a> Copier<'h, 'a> {
    pub fn new(heap: &'h mut Heap<'a>) -> Self {
        Copier { first_new: heap.next_pointer(), heap, nodes: 0, outward_pointers: 0 }
    }

    pub fn copy(&mut self, v: Value<'a>, moves: Moves<'a>) -> Result<Value<'a>, Outcome> {
        let lab = self.heap.lab;
        self.nodes += 1;
        lab.fits(self.nodes)?;
        deep(|| {
            Ok(match v {
                Value::Closure(code, env) => {
                    let mut copied = Env::EMPTY;
                    for &z in code.free() {
                        if let Some(at) = pointer(env, z) {
                            copied = copied.push(lab, (z, self.moved(at, moves)));
                        }
                    }
                    Value::Closure(code, copied)
                }
                Value::Variable(at) => Value::Variable(self.moved(at, moves)),
                Value::Pair(&[a, b]) => {
                    Value::Pair(lab.alloc([self.copy(a, moves)?, self.copy(b, moves)?]))
                }
                Value::Within(Link::Frame(old), &inner) => {
                    let frame = self.heap.frame(old);
                    let new = self.heap.allocate(Frame { value: None, ..frame });
                    let moves = moves.push(lab, (old, new));
                    self.heap.frames[new as usize].value =
                        frame.value.map(|v| self.copy(v, moves)).transpose()?;
                    Value::Within(Link::Frame(new), lab.alloc(self.copy(inner, moves)?))
                }
                Value::Within(mark, &inner) => {
                    Value::Within(mark, lab.alloc(self.copy(inner, moves)?))
                }
                Value::Marshalled(..) => v,
            })
        })
    }

    fn moved(&mut self, at: Pointer, moves: Moves<'a>) -> Pointer {
        let to = moves.iter().find(|&(from, _)| from == at).map_or(at, |(_, to)| to);
        self.outward_pointers += usize::from(to < self.first_new);
        to
    }
}
