//! The data of the machine with linked frames.

use std::fmt::{self, Display};

use crate::rebind::{Binder, Direction, Kind, Side, Term, Var};
use crate::{ArenaVec, Lab, List, Name, Outcome, deep, separated};

/// The address of a frame.
pub type Pointer = u32;

/// A variable's name and type, and its value. A function of the library has none.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub binder: &'a Binder<'a>,
    pub value: Option<Value<'a>>,
    pub is_recursive: bool,
}

/// Where each variable of a term points, nearest binder first.
pub type Env<'a> = List<'a, (Var, Pointer)>;

/// One link of the chain that marshalling and rebinding search.
#[derive(Clone, Copy, PartialEq)]
pub enum Link {
    Frame(Pointer),
    Mark(Name),
}

#[derive(Clone, Copy)]
pub enum Value<'a> {
    /// A constant or a `λ`.
    Closure(Term<'a>, Env<'a>),
    /// A variable closure: the pointer is followed only when the value is taken apart.
    Variable(Pointer),
    Pair(&'a [Value<'a>; 2]),
    /// A value that has outlived a link, and carries it.
    Within(Link, &'a Value<'a>),
    /// The frames that were cut off, outermost first, and the value.
    Marshalled(&'a [Pointer], &'a Value<'a>),
}

#[derive(Clone, Copy)]
pub enum Control<'a> {
    Eval(Term<'a>, Env<'a>),
    Return(Value<'a>),
}

/// An item of the stack. The links in it are the chain.
#[derive(Clone, Copy)]
pub enum Pending<'a> {
    Link(Link),
    Second(Term<'a>, Env<'a>),
    Pair(Value<'a>),
    Project(Side),
    Argument(Term<'a>, Env<'a>),
    Call(Value<'a>),
    Body(&'a Binder<'a>, Term<'a>, Env<'a>),
    Marshal(Name),
    Unmarshal(Name),
    /// The second half of this `e!e′` or `e?e′`.
    Message(Direction, Term<'a>, Env<'a>),
    Transfer(Direction, Value<'a>),
    /// The new value of an updated frame, and the stack that was above it.
    Redefine(Pointer, &'a [Pending<'a>]),
}

pub type Stack<'a> = List<'a, Pending<'a>>;

#[derive(Clone, Copy)]
pub struct Thread<'a> {
    pub control: Control<'a>,
    pub stack: Stack<'a>,
}

impl<'a> Thread<'a> {
    /// Goes on with `e`, whose value `pending` waits for.
    #[inline]
    pub fn eval_under(&mut self, lab: &'a Lab, pending: Pending<'a>, e: Term<'a>, env: Env<'a>) {
        self.stack = self.stack.push(lab, pending);
        self.control = Control::Eval(e, env);
    }
}

/// Every frame so far. Those of the library come first.
pub struct Heap<'a> {
    pub lab: &'a Lab,
    pub frames: ArenaVec<'a, Frame<'a>>,
    library: usize,
    pub rebindings: u32,
}

impl<'a> Heap<'a> {
    pub fn new(lab: &'a Lab, library: &'a [Binder<'a>]) -> Heap<'a> {
        let mut frames = lab.vec();
        frames.extend(library.iter().map(|binder| Frame {
            binder,
            value: None,
            is_recursive: false,
        }));
        Heap { lab, frames, library: library.len(), rebindings: 0 }
    }

    /// A thread that is about to run `term`, with the library in scope.
    pub fn start(&self, term: Term<'a>) -> Thread<'a> {
        let bind = |env: Env<'a>, at| env.push(self.lab, (self.frame(at).binder.var, at));
        Thread {
            control: Control::Eval(term, (0..self.library as Pointer).fold(Env::EMPTY, bind)),
            stack: Stack::EMPTY,
        }
    }

    #[inline]
    pub fn frame(&self, at: Pointer) -> Frame<'a> {
        self.frames[at as usize]
    }

    /// The address that the next frame will have.
    #[inline]
    pub fn next_pointer(&self) -> Pointer {
        self.frames.len() as Pointer
    }

    #[inline]
    pub fn allocate(&mut self, frame: Frame<'a>) -> Pointer {
        self.frames.push(frame);
        self.frames.len() as Pointer - 1
    }

    /// The frames on the chain that have a name, innermost first, down to those of the library.
    pub fn chain(&self, stack: Stack<'a>) -> impl Iterator<Item = Pointer> + Clone {
        let linked = stack.iter().filter_map(|pending| {
            if let Pending::Link(Link::Frame(at)) = pending { Some(at) } else { None }
        });
        linked
            .filter(|&at| self.frame(at).binder.var.name != Name::UNUSED)
            .chain((0..self.library as Pointer).rev())
    }

    /// The innermost frame on the chain that has this identifier.
    pub fn nearest_frame(&self, stack: Stack<'a>, name: Name) -> Option<Pointer> {
        self.chain(stack).find(|&at| self.frame(at).binder.var.name == name)
    }

    /// The variable that stands for a frame: its tag is its address.
    fn var(&self, at: Pointer) -> Var {
        let var = self.frame(at).binder.var;
        if (at as usize) < self.library || var.name == Name::UNUSED {
            var
        } else {
            Var { tag: at + 1, ..var }
        }
    }

    /// `v` as a value of the reduction semantics.
    pub fn read_back(&self, v: Value<'a>) -> Result<Term<'a>, Outcome> {
        let lab = self.lab;
        let binder = |at| Binder { var: self.var(at), ..*self.frame(at).binder };
        lab.has_room()?;
        let kind = deep(|| {
            Ok(match v {
                Value::Closure(code, env) => {
                    let renaming = |&z| {
                        pointer(env, z).map(|at| (z, self.var(at).term(lab))).ok_or(Outcome::Stuck)
                    };
                    code.substitute(lab, lab.try_collect(code.free().iter().map(renaming))?).kind
                }
                Value::Variable(at) => Kind::Var(self.var(at)),
                Value::Pair(&[a, b]) => Kind::Pair(self.read_back(a)?, self.read_back(b)?),
                Value::Within(Link::Mark(mark), &inner) => Kind::Mark(mark, self.read_back(inner)?),
                Value::Within(Link::Frame(at), &inner) => {
                    let Frame { value, is_recursive, .. } = self.frame(at);
                    let bind = if is_recursive { Kind::Letrec } else { Kind::Let };
                    bind(
                        lab.alloc(binder(at)),
                        self.read_back(value.ok_or(Outcome::Stuck)?)?,
                        self.read_back(inner)?,
                    )
                }
                Value::Marshalled(cut, &inner) => Kind::Marshalled(
                    lab.collect(cut.iter().map(|&at| binder(at))),
                    self.read_back(inner)?,
                ),
            })
        })?;
        Ok(kind.term(lab))
    }

    /// `v` inside every link of `stack`.
    pub fn with_links(&self, stack: impl Iterator<Item = Pending<'a>>, v: Value<'a>) -> Value<'a> {
        stack.fold(v, |v, pending| {
            if let Pending::Link(link) = pending {
                Value::Within(link, self.lab.alloc(v))
            } else {
                v
            }
        })
    }

    /// The control, and then the chain.
    pub fn show(&self, thread: &Thread<'a>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let control = match thread.control {
            Control::Eval(e, env) => Value::Closure(e, env),
            Control::Return(v) => v,
        };
        self.show_with(thread, self.shown(Some(control)), f)
    }

    /// The same, with a hole for the control.
    pub fn show_around_control(
        &self,
        thread: &Thread<'a>,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        self.show_with(thread, Name::HOLE, f)
    }

    fn show_with(
        &self,
        thread: &Thread<'a>,
        control: impl Display,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        let mode = match thread.control {
            Control::Eval(..) => "eval",
            Control::Return(_) => "return",
        };
        let links = thread.stack.iter().filter_map(|pending| {
            if let Pending::Link(link) = pending { Some(link) } else { None }
        });
        let links = links.map(|link| {
            fmt::from_fn(move |f| match link {
                Link::Frame(at) => {
                    write!(f, "{} = {}", self.var(at), self.shown(self.frame(at).value))
                }
                Link::Mark(mark) => write!(f, "mark {mark}"),
            })
        });
        write!(f, "{mode} {control}  [{}]", separated(links, " → "))
    }

    /// Prints nothing if there is no value, or if it cannot be read back.
    fn shown(&self, value: Option<Value<'a>>) -> impl Display {
        fmt::from_fn(move |f| match value.map(|v| self.read_back(v)) {
            Some(Ok(term)) => term.fmt(f),
            _ => Ok(()),
        })
    }
}

#[inline]
pub fn pointer(env: Env<'_>, z: Var) -> Option<Pointer> {
    env.iter().find(|&(known, _)| known == z).map(|(_, at)| at)
}
