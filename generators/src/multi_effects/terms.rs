//! Random well-typed terms of either language, which use the effects that it has.

use semoracle_machines::multi_effects::{Effect, Kind, Language, Operator, Setting, Term, Type};
use semoracle_machines::{Lab, List, Name};

use crate::Choices;

/// A type that no term is ever asked to have. A variable that is given it is not used.
const UNWANTED: Type<'static> = Type::Io(&Type::Ref);

#[derive(Clone, Copy)]
pub struct Scope<'a> {
    language: Language,
    pub variables: List<'a, (Name, Type<'a>)>,
}

impl<'a> Scope<'a> {
    pub fn of(language: Language) -> Scope<'a> {
        Scope { language, variables: List::EMPTY }
    }

    /// A new variable of type `ty`, with the next name, and the scope that has it.
    pub fn with(self, lab: &'a Lab, ty: Type<'a>) -> (Name, Scope<'a>) {
        let x = match self.variables.iter().count() {
            count @ ..26 => Name::letter(char::from(b'a' + count as u8)),
            count => Name::letter('v').numbered(count as u32),
        };
        (x, Scope { variables: self.variables.push(lab, (x, ty)), ..self })
    }

    /// The scope in which `function` cannot be called. It keeps its place, so that no new variable
    /// takes its name.
    fn hiding(self, lab: &'a Lab, function: Name) -> Scope<'a> {
        let hide = |(x, ty)| if x == function && is_function(ty) { (x, UNWANTED) } else { (x, ty) };
        let variables: Vec<_> = self.variables.iter().map(hide).collect();
        Scope { variables: List::of(lab, &variables), ..self }
    }
}

fn is_function(ty: Type<'_>) -> bool {
    matches!(ty, Type::Function(_))
}

/// What is left of `ty` after all its arguments.
fn result_of(ty: Type<'_>) -> Type<'_> {
    if let Type::Function(&(_, gives)) = ty { result_of(gives) } else { ty }
}

#[derive(Clone, Copy)]
enum Statement {
    Call,
    Increment,
    Throw,
    TryCall,
    Spawn,
}

pub struct Terms<'a, 'c, 'r> {
    pub lab: &'a Lab,
    pub choices: &'c mut Choices<'r>,
    pub setting: Setting,
}

impl<'a, 'c, 'r> Terms<'a, 'c, 'r> {
    pub fn new(lab: &'a Lab, choices: &'c mut Choices<'r>, setting: Setting) -> Self {
        Terms { lab, choices, setting }
    }

    pub fn term(&mut self, scope: Scope<'a>, ty: Type<'a>, depth: usize) -> Term<'a> {
        let lab = self.lab;
        if let Type::Function(&(takes, gives)) = ty {
            let (x, scope) = scope.with(lab, takes);
            return lab.alloc(Kind::Lambda(x, takes, self.term(scope, gives, depth)));
        }
        if depth > 0 && self.choices.chance(60) {
            let first = self.statement(scope, depth - 1);
            if ty == Type::Unit {
                return first;
            }
            let rest = self.term(scope, ty, depth - 1);
            return self.sequence(first, rest);
        }
        // A language may have no way to make a cell or an action but to get it from a variable.
        let needs_variable = matches!(ty, Type::Ref | Type::Io(_));
        let may_apply = depth > 0 || needs_variable;
        let fits = |of_x| result_of(of_x) == ty && (may_apply || of_x == ty);
        if (needs_variable || self.choices.chance(50))
            && let Some(call) = self.call(scope, fits, depth)
        {
            return call;
        }
        match ty {
            Type::Int if self.has(scope, Effect::State) && self.choices.chance(50) => {
                self.prefix(Operator::Read, self.cell(scope))
            }
            Type::Int => lab.alloc(Kind::Int(self.choices.below(4) as i64)),
            Type::Ref => self.cell(scope),
            Type::Io(&result) => {
                let body = self.term(scope, result, depth.saturating_sub(1));
                self.prefix(Operator::Action, body)
            }
            _ => lab.alloc(Kind::Unit),
        }
    }

    /// A term of type `unit` that does something.
    pub fn statement(&mut self, scope: Scope<'a>, depth: usize) -> Term<'a> {
        let lab = self.lab;
        let has = |effect| u32::from(self.has(scope, effect));
        let forms = [
            (4, Statement::Call),
            (3 * has(Effect::State), Statement::Increment),
            (2 * has(Effect::Exceptions), Statement::Throw),
            (3 * has(Effect::Exceptions), Statement::TryCall),
            (5 * has(Effect::Threads) * u32::from(depth > 0), Statement::Spawn),
        ];
        match self.choices.weighted(&forms) {
            Statement::Call => self.call_for_effect(scope, depth),
            Statement::Increment => {
                let cell = self.cell(scope);
                let step = lab.alloc(Kind::Int(self.choices.between(1, 2) as i64));
                let sum = lab.alloc(Kind::Add(self.prefix(Operator::Read, cell), step));
                lab.alloc(Kind::Assign(cell, sum))
            }
            Statement::Throw => lab.alloc(Kind::Throw),
            Statement::TryCall => {
                lab.alloc(Kind::Try(self.call_for_effect(scope, depth), &Kind::Unit))
            }
            Statement::Spawn => {
                let body = self.statement(scope, 0);
                self.prefix(Operator::Spawn, body)
            }
        }
    }

    /// A call whose result is dropped, or `()` if no function is in scope.
    fn call_for_effect(&mut self, scope: Scope<'a>, depth: usize) -> Term<'a> {
        match self.call(scope, is_function, depth + 1) {
            Some(call) => self.sequence(call, &Kind::Unit),
            None => &Kind::Unit,
        }
    }

    /// A variable that `fits`, applied to all its arguments.
    fn call(
        &mut self,
        scope: Scope<'a>,
        fits: impl Fn(Type<'a>) -> bool,
        depth: usize,
    ) -> Option<Term<'a>> {
        let fitting: Vec<_> = scope.variables.iter().filter(|&(_, ty)| fits(ty)).collect();
        if fitting.is_empty() {
            return None;
        }
        let (x, ty) = self.choices.pick(&fitting);
        // Its arguments do not see it, so that this ends.
        let scope = scope.hiding(self.lab, x);
        let (call, _) =
            self.saturate(scope, self.lab.alloc(Kind::Var(x)), ty, depth.saturating_sub(1));
        Some(call)
    }

    /// `e` applied to all its arguments, and the type of that.
    pub fn saturate(
        &mut self,
        scope: Scope<'a>,
        mut e: Term<'a>,
        mut ty: Type<'a>,
        depth: usize,
    ) -> (Term<'a>, Type<'a>) {
        while let Type::Function(&(takes, gives)) = ty {
            let argument = self.term(scope, takes, if is_function(takes) { depth } else { 0 });
            e = self.lab.alloc(Kind::Apply(e, argument));
            ty = gives;
        }
        (e, ty)
    }

    /// The innermost cell in scope, or else a new one.
    fn cell(&self, scope: Scope<'a>) -> Term<'a> {
        match scope.variables.iter().find(|(_, ty)| *ty == Type::Ref) {
            Some((x, _)) => self.lab.alloc(Kind::Var(x)),
            None => self.new_cell(),
        }
    }

    /// `ref 0`.
    pub fn new_cell(&self) -> Term<'a> {
        self.prefix(Operator::Ref, &Kind::Int(0))
    }

    pub fn has(&self, scope: Scope<'a>, effect: Effect) -> bool {
        self.setting.gives(scope.language, effect)
    }

    pub fn prefix(&self, operator: Operator, e: Term<'a>) -> Term<'a> {
        self.lab.alloc(Kind::Prefix(operator, e))
    }

    /// `first; rest`.
    pub fn sequence(&self, first: Term<'a>, rest: Term<'a>) -> Term<'a> {
        self.lab.alloc(Kind::Let(Name::UNUSED, first, rest))
    }
}
