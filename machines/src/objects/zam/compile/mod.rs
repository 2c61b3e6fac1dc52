//! The compiler, `xs ⊢ a ⇒ ops` (section 3.1), with the integer offsets of section 5.1.

pub mod mutants;

use super::{Code, Op};
use crate::objects::{Abs, Kind, Method, Object, Selector, Term};
use crate::{ArenaVec, Lab, List, Meter, Name, deep, rules};

rules! {
    /// The rules of the compiler.
    pub enum Rule in "compiler" {
        Var = "Trans Var",
        Object = "Trans Object",
        Select = "Trans Select",
        Update = "Trans Update",
        Clone = "Trans Clone",
        Let = "Trans Let",
        Apply = "Trans Apply",
        Function = "Trans Function",
        OffsetSelect = "Trans Offset Select",
        OffsetUpdate = "Trans Offset Update",
    }
}

/// `xs`: the variables in scope, nearest binder first.
pub type Scope<'a> = List<'a, Name>;

/// Where the rules append their code, which keeps `ops @ ops'` linear.
pub struct Output<'a> {
    lab: &'a Lab,
    meter: Meter<'a, Rule>,
    /// The unfinished blocks, outermost first.
    ops: ArenaVec<'a, Op<'a>>,
}

impl<'a> Output<'a> {
    /// Appends the last instruction of `rule`.
    #[inline]
    fn conclude(&mut self, rule: Rule, op: Op<'a>) -> Option<()> {
        self.meter.note(rule);
        self.ops.push(op);
        Some(())
    }

    /// Takes what `emit` appends as code of its own.
    #[inline]
    fn block(&mut self, emit: impl FnOnce(&mut Self) -> Option<()>) -> Option<Code<'a>> {
        let start = self.ops.len();
        emit(self)?;
        let code = self.lab.copy(&self.ops[start..]);
        self.ops.truncate(start);
        Some(code)
    }
}

/// The compiler as printed.
pub struct Paper;

impl Rules for Paper {}

/// The rules of the compiler.
pub trait Rules: Sync {
    /// The code of `a`, or `None` if it has a location or a free variable outside `xs`.
    fn compile<'a>(&self, lab: &'a Lab, xs: Scope<'a>, a: Term<'a>) -> Option<Code<'a>> {
        let meter = lab.quietly(|| Meter::start(lab, 0));
        let mut out = Output { lab, meter, ops: lab.vec() };
        self.emit(&mut out, xs, a)?;
        Some(out.ops.into_bump_slice())
    }

    /// Appends the code of `a`.
    fn emit<'a>(&self, out: &mut Output<'a>, xs: Scope<'a>, a: Term<'a>) -> Option<()> {
        deep(|| match a.kind {
            Kind::Var(x) => self.trans_var(out, xs, x),
            Kind::Loc(_) => None,
            Kind::Object(o) => self.trans_object(out, xs, o),
            Kind::Select(a, label @ Selector::Label(_)) => self.trans_select(out, xs, a, label),
            Kind::Update(a, label @ Selector::Label(_), b) => {
                self.trans_update(out, xs, a, label, b)
            }
            Kind::Clone(a) => self.trans_clone(out, xs, a),
            Kind::Let(a, b) => self.trans_let(out, xs, a, b),
            Kind::Apply(..) => self.trans_apply(out, xs, a),
            Kind::Lambda(b) => self.trans_function(out, xs, b),
            Kind::Select(a, Selector::Offset(j)) => self.trans_offset_select(out, xs, a, j),
            Kind::Update(a, Selector::Offset(j), b) => self.trans_offset_update(out, xs, a, j, b),
        })
    }

    /// `x :: xs ⊢ b ⇒ ops`, for the `(x) b` of a method or a `let`.
    fn under_binder<'a>(
        &self,
        out: &mut Output<'a>,
        xs: Scope<'a>,
        b: Abs<'a>,
    ) -> Option<Code<'a>> {
        out.block(|out| self.emit(out, xs.push(out.lab, b.param), b.body))
    }

    /// (Trans Var): the nearest binder wins, as if the others had been renamed to meet `x ∉ xs`.
    fn trans_var<'a>(&self, out: &mut Output<'a>, xs: Scope<'a>, x: Name) -> Option<()> {
        let (j, _) = (1..).zip(xs.iter()).find(|&(_, y)| y == x)?;
        out.conclude(Rule::Var, Op::Access(j))
    }

    /// (Trans Object): each method is compiled with its self in scope.
    fn trans_object<'a>(&self, out: &mut Output<'a>, xs: Scope<'a>, o: Object<'a>) -> Option<()> {
        let lab = out.lab;
        let methods = o.iter().map(|m| {
            self.under_binder(out, xs, m.code).map(|code| Method { label: m.label, code }).ok_or(())
        });
        let methods = lab.try_collect(methods).ok()?;
        out.conclude(Rule::Object, Op::Object(methods))
    }

    /// (Trans Select): the object, then `select`.
    fn trans_select<'a>(
        &self,
        out: &mut Output<'a>,
        xs: Scope<'a>,
        a: Term<'a>,
        label: Selector,
    ) -> Option<()> {
        self.emit(out, xs, a)?;
        out.conclude(Rule::Select, Op::Select(label))
    }

    /// (Trans Update): the object, then `update` with the new method.
    fn trans_update<'a>(
        &self,
        out: &mut Output<'a>,
        xs: Scope<'a>,
        a: Term<'a>,
        label: Selector,
        b: Abs<'a>,
    ) -> Option<()> {
        self.emit(out, xs, a)?;
        let body = self.under_binder(out, xs, b)?;
        out.conclude(Rule::Update, Op::Update(label, body))
    }

    /// (Trans Clone): the object, then `clone`.
    fn trans_clone<'a>(&self, out: &mut Output<'a>, xs: Scope<'a>, a: Term<'a>) -> Option<()> {
        self.emit(out, xs, a)?;
        out.conclude(Rule::Clone, Op::Clone)
    }

    /// (Trans Let): the bound term, then `let` with the body.
    fn trans_let<'a>(
        &self,
        out: &mut Output<'a>,
        xs: Scope<'a>,
        a: Term<'a>,
        b: Abs<'a>,
    ) -> Option<()> {
        self.emit(out, xs, a)?;
        let body = self.under_binder(out, xs, b)?;
        out.conclude(Rule::Let, Op::Let(body))
    }

    /// (Trans Apply): a mark, all curried arguments from the last one, the function, `apply`.
    fn trans_apply<'a>(&self, out: &mut Output<'a>, xs: Scope<'a>, mut a: Term<'a>) -> Option<()> {
        out.ops.push(Op::Pushmark);
        while let Kind::Apply(function, argument) = a.kind {
            self.emit(out, xs, argument)?;
            a = function;
        }
        self.emit(out, xs, a)?;
        out.conclude(Rule::Apply, Op::Apply)
    }

    /// (Trans Function): one `cur` for all directly nested λs. Its code is
    /// `grabⁿ @ ops @ [return]`, with a `grab` for each parameter after the first.
    fn trans_function<'a>(
        &self,
        out: &mut Output<'a>,
        mut xs: Scope<'a>,
        mut b: Abs<'a>,
    ) -> Option<()> {
        let body = out.block(|out| {
            while let Kind::Lambda(inner) = b.body.kind {
                out.ops.push(Op::Grab);
                xs = xs.push(out.lab, b.param);
                b = inner;
            }
            self.emit(out, xs.push(out.lab, b.param), b.body)?;
            out.ops.push(Op::Return);
            Some(())
        })?;
        out.conclude(Rule::Function, Op::Cur(body))
    }

    /// (Trans Offset Select): the object, then `select j`.
    fn trans_offset_select<'a>(
        &self,
        out: &mut Output<'a>,
        xs: Scope<'a>,
        a: Term<'a>,
        j: u32,
    ) -> Option<()> {
        self.emit(out, xs, a)?;
        out.conclude(Rule::OffsetSelect, Op::Select(Selector::Offset(j)))
    }

    /// (Trans Offset Update): the object, then `update` of method number `j`.
    fn trans_offset_update<'a>(
        &self,
        out: &mut Output<'a>,
        xs: Scope<'a>,
        a: Term<'a>,
        j: u32,
        b: Abs<'a>,
    ) -> Option<()> {
        self.emit(out, xs, a)?;
        let body = self.under_binder(out, xs, b)?;
        out.conclude(Rule::OffsetUpdate, Op::Update(Selector::Offset(j), body))
    }
}
