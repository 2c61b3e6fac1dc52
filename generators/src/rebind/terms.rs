//! Expressions of a wanted type, for all five calculi.

use semoracle_machines::rebind::parse::Dialect;
use semoracle_machines::rebind::typing::Scope;
use semoracle_machines::rebind::{Binder, Direction, Kind, Member, Shape, Side, Term, Type};
use semoracle_machines::{Lab, Name};

use super::tail::near_a_limit;
use super::{Reach, Tail};
use crate::Choices;

#[derive(Clone, Copy)]
enum Form {
    Leaf,
    Introduce,
    Let,
    Use,
    Apply,
    Project,
    Letrec,
    Mark,
    Unmarshal,
    Update,
    Transfer,
}

pub struct Terms<'a, 'c, 'r> {
    pub lab: &'a Lab,
    pub choices: &'c mut Choices<'r>,
    pub(crate) dialect: Dialect,
    /// The identifiers, each with the type that it mostly has in this case. So a binder tends to
    /// hide one of its own type, and rebinding tends to succeed.
    pub usual: &'a [(Name, Type<'a>)],
    pub marks: &'a [Name],
    pub members: &'a [(Member, Type<'a>)],
    pub channels: &'a [Term<'a>],
    /// The percentage of subterms that get a type other than the wanted one.
    pub noise: u32,
    /// The percentage of binders that ignore `usual`.
    pub(super) straying: u32,
    /// What is large in this case, if anything is.
    pub(crate) tail: Option<Tail>,
    /// The binders that the large part reads.
    pub(crate) read: Vec<Binder<'a>>,
    /// The number of the latest binder of the large part.
    pub(super) last_number: u32,
    weights: [(u32, Form); 11],
}

impl<'a, 'c, 'r> Terms<'a, 'c, 'r> {
    pub fn new(lab: &'a Lab, choices: &'c mut Choices<'r>, dialect: Dialect) -> Self {
        let mut weight = |is_allowed: bool, settings: &[u32]| {
            if is_allowed { choices.swarm(settings) } else { 0 }
        };
        let has_marks = dialect.has_marks();
        let has_io = dialect == Dialect::MarshIo;
        let weights = [
            (1, Form::Leaf),
            (weight(true, &[10, 20]), Form::Introduce),
            (weight(true, &[8, 3, 16]), Form::Let),
            (weight(true, &[12, 6, 24]), Form::Use),
            (weight(true, &[6, 2, 14]), Form::Apply),
            (weight(true, &[3, 1, 8]), Form::Project),
            (weight(dialect != Dialect::Modules, &[3, 0, 2, 14]), Form::Letrec),
            (weight(has_marks, &[4, 1, 10]), Form::Mark),
            (weight(has_marks, &[4, 1, 10]), Form::Unmarshal),
            (weight(dialect.has_updates(), &[6, 3, 14]), Form::Update),
            (weight(has_io, &[1, 0, 3]), Form::Transfer),
        ];
        let straying = choices.swarm(if has_marks { &[3, 0, 0, 12] } else { &[20, 0, 60] });
        let marks = lab.copy(&[Name::new("M"), Name::new("N")][..2 * usize::from(has_marks)]);
        let mut terms = Terms {
            lab,
            choices,
            dialect,
            usual: &[],
            marks,
            members: &[],
            channels: &[],
            noise: 0,
            straying,
            tail: None,
            read: Vec::new(),
            last_number: 0,
            weights,
        };
        terms.usual = terms.usual_types();
        terms
    }

    /// The terms of a program, which is rarely large. `untyped` percent of the others have noise.
    pub fn of_program(
        lab: &'a Lab,
        choices: &'c mut Choices<'r>,
        dialect: Dialect,
        reach: Reach,
        untyped: u32,
    ) -> Self {
        let tail = Tail::draw(choices, dialect, reach);
        let is_noisy = tail.is_none() && untyped > 0 && choices.chance(untyped);
        Terms { tail, ..Terms::new(lab, choices, dialect) }.with_noise(is_noisy)
    }

    /// Whether a function may call itself. In a long run it may not, so that the run gets the fuel
    /// of a program that is sure to end.
    pub(crate) fn may_recurse(&self) -> bool {
        !matches!(self.tail, Some(Tail::Repetitions(_)))
    }

    /// Makes later terms ill typed here and there, so that they reach the error rules.
    pub fn with_noise(mut self, is_noisy: bool) -> Self {
        self.noise = if is_noisy { self.choices.swarm(&[8, 3, 25]) } else { 0 };
        self
    }

    /// An expression of type `ty` with about `size` nodes.
    pub fn term(&mut self, scope: Scope<'a>, ty: Type<'a>, size: usize) -> Term<'a> {
        let ty =
            if self.noise > 0 && self.choices.chance(self.noise) { self.some_type() } else { ty };
        let mut weights = self.weights;
        if ty.size() == 1 {
            weights[Form::Introduce as usize].0 = 0;
        }
        let form = if size <= 1 { Form::Leaf } else { self.choices.weighted(&weights) };
        let lab = self.lab;
        let size = size.saturating_sub(1);
        let kind = match form {
            Form::Leaf => return self.leaf(scope, ty),
            Form::Introduce => return self.introduce(scope, ty, size),
            Form::Use => return self.use_variable(scope, ty, size),
            Form::Let => return self.bind_something(scope, ty, size),
            Form::Apply => {
                let takes = self.some_type();
                let (left, right) = self.split(size);
                let function =
                    self.term(scope, Shape::Function(takes, ty).ty(lab), left.max(right));
                Kind::Apply(function, self.term(scope, takes, left.min(right)))
            }
            Form::Project => {
                let side = self.side();
                let other = self.some_type();
                let pair = side.of(Shape::Product(ty, other), Shape::Product(other, ty));
                Kind::Project(side, self.term(scope, pair.ty(lab), size))
            }
            Form::Letrec => self.letrec(scope, ty, size),
            Form::Mark => Kind::Mark(self.mark(), self.term(scope, ty, size)),
            Form::Unmarshal => {
                Kind::Unmarshal(self.mark(), self.term(scope, Shape::Marsh(ty).ty(lab), size))
            }
            Form::Update if ty == Type::UNIT && self.choices.chance(50) => Kind::Update,
            Form::Update => {
                return self.then(Kind::Update.term(lab), |this| this.term(scope, ty, size));
            }
            Form::Transfer if self.channels.is_empty() => {
                return self.bind_something(scope, ty, size);
            }
            Form::Transfer if self.choices.chance(50) => return self.receive(scope, ty, size),
            Form::Transfer => {
                let (left, right) = self.split(size);
                let output = self.send(scope, left);
                return self.then(output, |this| this.term(scope, ty, right));
            }
        };
        kind.term(lab)
    }

    fn leaf(&mut self, scope: Scope<'a>, ty: Type<'a>) -> Term<'a> {
        if self.choices.chance(85)
            && let Some((variable, _)) = self.source(scope, |found| found == ty)
        {
            return variable;
        }
        self.introduce(scope, ty, 0)
    }

    /// The constructor of `ty`.
    pub fn introduce(&mut self, scope: Scope<'a>, ty: Type<'a>, size: usize) -> Term<'a> {
        match ty.shape() {
            Shape::Int => Kind::Int(self.number()),
            Shape::Unit => Kind::Unit,
            Shape::String if self.tail.is_some() => {
                Kind::String(Name::new(&format!("\"s{}\"", self.choices.below(100))))
            }
            Shape::String => {
                Kind::String(Name::new(self.choices.pick(&["\"a\"", "\"b\"", "\"c\"", "\"d\""])))
            }
            Shape::Product(a, b) => {
                let (left, right) = self.split(size);
                Kind::Pair(self.term(scope, a, left), self.term(scope, b, right))
            }
            Shape::Function(takes, gives) => {
                let x = self.binder(takes);
                Kind::Lambda(x, self.term(scope.push(self.lab, *x), gives, size))
            }
            Shape::Marsh(content) => Kind::Marshal(self.mark(), self.term(scope, content, size)),
            Shape::Chan(_) => self.choices.pick(self.channels).kind,
        }
        .term(self.lab)
    }

    /// A digit, or in a large case one of many numbers, and rarely one near a limit.
    fn number(&mut self) -> i64 {
        if !self.choices.rarely(if self.tail.is_some() { 8 } else { 60 }) {
            return self.choices.below(if self.tail.is_some() { 1_000 } else { 10 }) as i64;
        }
        let magnitude = near_a_limit(self.choices, 63) as i64;
        if self.choices.chance(30) { -magnitude } else { magnitude }
    }

    /// Takes a variable apart, and goes on with the part.
    pub fn use_variable(&mut self, scope: Scope<'a>, ty: Type<'a>, size: usize) -> Term<'a> {
        let Some((variable, found)) = self.source(scope, |found| found.size() > 1) else {
            return self.bind_something(scope, ty, size);
        };
        let argument = self.choices.below(size / 3 + 1);
        match self.eliminate(scope, variable, found, argument) {
            (part, found) if found == ty && (size < 4 || self.choices.chance(25)) => part,
            (part, found) => self.bind(scope, found, part, |this, scope| {
                this.term(scope, ty, size.saturating_sub(part.size()))
            }),
        }
    }

    /// `e` under the destructor of its type, and the type of that.
    pub fn eliminate(
        &mut self,
        scope: Scope<'a>,
        e: Term<'a>,
        ty: Type<'a>,
        size: usize,
    ) -> (Term<'a>, Type<'a>) {
        let (kind, part) = match ty.shape() {
            Shape::Product(a, b) => {
                let side = self.side();
                (Kind::Project(side, e), side.of(a, b))
            }
            Shape::Function(takes, gives) => (Kind::Apply(e, self.term(scope, takes, size)), gives),
            Shape::Marsh(content) => (Kind::Unmarshal(self.mark(), e), content),
            _ => return (e, ty),
        };
        (kind.term(self.lab), part)
    }

    fn bind_something(&mut self, scope: Scope<'a>, ty: Type<'a>, size: usize) -> Term<'a> {
        let bound_type = self.some_type();
        let (left, right) = self.split(size);
        let bound = self.term(scope, bound_type, left.min(right));
        self.bind(scope, bound_type, bound, |this, scope| this.term(scope, ty, left.max(right)))
    }

    /// `let z = bound in body`, for some `z`.
    pub fn bind(
        &mut self,
        scope: Scope<'a>,
        ty: Type<'a>,
        bound: Term<'a>,
        body: impl FnOnce(&mut Self, Scope<'a>) -> Term<'a>,
    ) -> Term<'a> {
        let z = self.binder(ty);
        let body = body(self, scope.push(self.lab, *z));
        self.let_in(z, bound, body)
    }

    /// `let z = bound in body`. The `let` of section 3 has no type.
    pub(crate) fn let_in(&self, z: &'a Binder<'a>, bound: Term<'a>, body: Term<'a>) -> Term<'a> {
        let z = if self.dialect == Dialect::Rebind {
            Binder::new(self.lab, z.var.name, None)
        } else {
            z
        };
        Kind::Let(z, bound, body).term(self.lab)
    }

    /// `let _:unit = first in rest`.
    pub fn then(&mut self, first: Term<'a>, rest: impl FnOnce(&mut Self) -> Term<'a>) -> Term<'a> {
        Kind::Let(Binder::new(self.lab, Name::UNUSED, Some(Type::UNIT)), first, rest(self))
            .term(self.lab)
    }

    fn letrec(&mut self, scope: Scope<'a>, ty: Type<'a>, size: usize) -> Kind<'a> {
        let own = if matches!(ty.shape(), Shape::Function(..)) && self.choices.chance(50) {
            ty
        } else {
            self.function_type()
        };
        let z = self.binder(own);
        let (left, right) = self.split(size);
        // With no conditional, a recursive call that runs never returns, so most bodies have none.
        let itself =
            Binder { ty: z.ty.filter(|_| self.may_recurse() && self.choices.chance(50)), ..*z };
        let function = self.introduce(scope.push(self.lab, itself), own, left);
        Kind::Letrec(z, function, self.term(scope.push(self.lab, *z), ty, right))
    }

    /// `c!e`
    pub fn send(&mut self, scope: Scope<'a>, size: usize) -> Term<'a> {
        let (channel, carried) = self.channel();
        Kind::Transfer(Direction::Output, channel, self.term(scope, carried, size)).term(self.lab)
    }

    /// `c?e`
    fn receive(&mut self, scope: Scope<'a>, ty: Type<'a>, size: usize) -> Term<'a> {
        let (channel, carried) = self.channel();
        let function = self.term(scope, Shape::Function(carried, ty).ty(self.lab), size);
        Kind::Transfer(Direction::Input, channel, function).term(self.lab)
    }

    /// A channel, at times under a binding, and the type that it carries.
    pub fn channel(&mut self) -> (Term<'a>, Type<'a>) {
        let channel = self.choices.pick(self.channels);
        let Kind::Channel(_, ty) = channel.kind else { unreachable!("only channels are listed") };
        let Shape::Chan(carried) = ty.shape() else {
            unreachable!("a channel has a channel's type")
        };
        if !self.choices.chance(8) {
            return (channel, carried);
        }
        let k = Binder::new(self.lab, Name::letter('k'), Some(ty));
        (Kind::Let(k, channel, k.var.term(self.lab)).term(self.lab), carried)
    }

    /// A variable that is not hidden, or a member of a module, whose type `fits`.
    pub fn source(
        &mut self,
        scope: Scope<'a>,
        fits: impl Fn(Type<'a>) -> bool,
    ) -> Option<(Term<'a>, Type<'a>)> {
        let mut seen = self.lab.vec();
        let mut found = self.lab.vec();
        for z in scope.iter() {
            if !seen.contains(&z.var) {
                // Nothing of another type hides a numbered binder, and a scope may have hundreds.
                if !z.var.name.is_numbered() {
                    seen.push(z.var);
                }
                found.extend(z.ty.filter(|&ty| fits(ty)).map(|ty| (Kind::Var(z.var), ty)));
            }
        }
        found.extend(
            self.members
                .iter()
                .filter(|&&(_, ty)| fits(ty))
                .map(|&(member, ty)| (Kind::Member(member), ty)),
        );
        if found.is_empty() {
            return None;
        }
        let (kind, ty) = self.choices.pick(&found);
        Some((kind.term(self.lab), ty))
    }

    pub fn mark(&mut self) -> Name {
        self.choices.pick(self.marks)
    }

    fn side(&mut self) -> Side {
        self.choices.pick(&[Side::First, Side::Second])
    }

    pub fn split(&mut self, size: usize) -> (usize, usize) {
        let left = self.choices.below(size + 1);
        (left, size - left)
    }
}
