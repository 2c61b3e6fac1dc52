//! Well-typed programs and contexts of K, with parts in L.

use semoracle_machines::multi_effects::{
    Effect, Kind, Language, Operator, Program, Setting, Term, Type,
};
use semoracle_machines::{Lab, List, Name};

use crate::Choices;

const INT_TO_INT: Type<'static> = Type::Function(&(Type::Int, Type::Int));
const INT_TO_ACTION: Type<'static> = Type::Function(&(Type::Int, Type::Io(&Type::Int)));

/// A context around a random term of L.
pub fn program<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let setting =
        Setting { effect: choices.pick(&Effect::SPELLINGS).1, is_repaired: choices.chance(50) };
    let ty = choices.pick(&[Type::Int, INT_TO_INT]).to(lab, Type::Int);
    let term = Terms { lab, choices, setting }.term(Scope::of(Language::L), ty, 2);
    Program { setting, term: context(lab, choices, setting, ty).plug(lab, term) }
}

/// A program of K with a cell of its own, which uses a term of L of type `ty`.
pub fn context<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    setting: Setting,
    ty: Type<'a>,
) -> Term<'a> {
    let mut terms = Terms { lab, choices, setting };
    let (mut inner, mut ty) = (lab.alloc(Kind::Var(Name::HOLE)), ty);
    if setting.repairs(Effect::State) || terms.choices.chance(15) {
        let takes = if setting.repairs(Effect::State) { INT_TO_ACTION } else { INT_TO_INT };
        let (k, scope) = Scope::of(Language::L).with(lab, takes);
        let (mut body, mut gives) = terms.saturate(scope, inner, ty, 2);
        if setting.repairs(Effect::State) && terms.choices.chance(40) {
            (body, gives) = (
                terms.then(body, |terms| terms.term(scope, Type::Io(&Type::Int), 1)),
                Type::Io(&Type::Int),
            );
        }
        (inner, ty) = (lab.alloc(Kind::Lambda(k, takes, body)), takes.to(lab, gives));
    }
    let (cell, scope) = Scope::of(Language::K).with(lab, Type::Ref);
    let call = |terms: &mut Terms<'a, '_, '_>| match terms.saturate(
        scope,
        terms.prefix(Operator::Boundary, inner),
        ty,
        3,
    ) {
        (call, Type::Io(_)) => terms.prefix(Operator::Perform, call),
        (call, _) => call,
    };
    let mut body = match terms.choices.chance(50) {
        false => call(&mut terms),
        true => {
            let first = terms.statement(scope, 2);
            terms.then(first, call)
        }
    };
    if terms.choices.chance(30) {
        body = terms.then(body, |terms| terms.prefix(Operator::Read, lab.alloc(Kind::Var(cell))));
    }
    lab.alloc(Kind::Let(cell, terms.prefix(Operator::Ref, lab.alloc(Kind::Int(0))), body))
}

#[derive(Clone, Copy)]
struct Scope<'a> {
    language: Language,
    variables: List<'a, (Name, Type<'a>)>,
}

impl<'a> Scope<'a> {
    fn of(language: Language) -> Scope<'a> {
        Scope { language, variables: List::EMPTY }
    }

    fn with(self, lab: &'a Lab, ty: Type<'a>) -> (Name, Scope<'a>) {
        let x = Name::letter(char::from(b'a' + (self.variables.iter().count() % 26) as u8));
        (x, Scope { variables: self.variables.push(lab, (x, ty)), ..self })
    }
}

fn result_of(ty: Type<'_>) -> Type<'_> {
    if let Type::Function(&(_, gives)) = ty { result_of(gives) } else { ty }
}

struct Terms<'a, 'c, 'r> {
    lab: &'a Lab,
    choices: &'c mut Choices<'r>,
    setting: Setting,
}

impl<'a> Terms<'a, '_, '_> {
    fn term(&mut self, scope: Scope<'a>, ty: Type<'a>, depth: usize) -> Term<'a> {
        let lab = self.lab;
        if let Type::Function(&(takes, gives)) = ty {
            let (x, scope) = scope.with(lab, takes);
            return lab.alloc(Kind::Lambda(x, takes, self.term(scope, gives, depth)));
        }
        if depth > 0 && self.choices.chance(60) {
            let first = self.statement(scope, depth - 1);
            return if ty == Type::Unit {
                first
            } else {
                self.then(first, |terms| terms.term(scope, ty, depth - 1))
            };
        }
        let is_needed = matches!(ty, Type::Ref | Type::Io(_));
        if (is_needed || self.choices.chance(50))
            && let Some(call) = self.call(
                scope,
                |of_x| result_of(of_x) == ty && (depth > 0 || is_needed || of_x == ty),
                depth,
            )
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
    fn statement(&mut self, scope: Scope<'a>, depth: usize) -> Term<'a> {
        let (lab, weight) = (self.lab, |effect| u32::from(self.has(scope, effect)));
        let nested = u32::from(depth > 0);
        let forms = [
            (4, 0),
            (3 * weight(Effect::State), 1),
            (2 * weight(Effect::Exceptions), 2),
            (3 * weight(Effect::Exceptions), 3),
            (5 * nested * weight(Effect::Threads), 4),
        ];
        let unit = lab.alloc(Kind::Unit);
        match self.choices.weighted(&forms) {
            1 => {
                let (cell, step) =
                    (self.cell(scope), lab.alloc(Kind::Int(self.choices.between(1, 2) as i64)));
                lab.alloc(Kind::Assign(
                    cell,
                    lab.alloc(Kind::Add(self.prefix(Operator::Read, cell), step)),
                ))
            }
            2 => lab.alloc(Kind::Throw),
            4 => {
                let body = self.statement(scope, 0);
                self.prefix(Operator::Spawn, body)
            }
            form => {
                let call = self
                    .call(scope, |ty| matches!(ty, Type::Function(_)), depth + 1)
                    .map_or(unit, |call| self.then(call, |_| unit));
                if form == 3 { lab.alloc(Kind::Try(call, unit)) } else { call }
            }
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
        let (x, ty) = (!fitting.is_empty()).then(|| self.choices.pick(&fitting))?;
        // Its arguments do not see it, so that this ends.
        let others: Vec<_> = scope
            .variables
            .iter()
            .map(|(y, ty)| {
                (
                    y,
                    if y == x && matches!(ty, Type::Function(_)) {
                        Type::Io(&Type::Ref)
                    } else {
                        ty
                    },
                )
            })
            .collect();
        let scope = Scope { variables: List::of(self.lab, &others), ..scope };
        Some(self.saturate(scope, self.lab.alloc(Kind::Var(x)), ty, depth.saturating_sub(1)).0)
    }

    fn saturate(
        &mut self,
        scope: Scope<'a>,
        mut e: Term<'a>,
        mut ty: Type<'a>,
        depth: usize,
    ) -> (Term<'a>, Type<'a>) {
        while let Type::Function(&(takes, gives)) = ty {
            let depth = if matches!(takes, Type::Function(_)) { depth } else { 0 };
            (e, ty) = (self.lab.alloc(Kind::Apply(e, self.term(scope, takes, depth))), gives);
        }
        (e, ty)
    }

    fn cell(&self, scope: Scope<'a>) -> Term<'a> {
        let known = scope.variables.iter().find(|(_, ty)| *ty == Type::Ref);
        known.map_or_else(
            || self.prefix(Operator::Ref, self.lab.alloc(Kind::Int(0))),
            |(x, _)| self.lab.alloc(Kind::Var(x)),
        )
    }

    fn has(&self, scope: Scope<'a>, effect: Effect) -> bool {
        self.setting.gives(scope.language, effect)
    }

    fn prefix(&self, operator: Operator, e: Term<'a>) -> Term<'a> {
        self.lab.alloc(Kind::Prefix(operator, e))
    }

    fn then(&mut self, first: Term<'a>, rest: impl FnOnce(&mut Self) -> Term<'a>) -> Term<'a> {
        self.lab.alloc(Kind::Let(Name::UNUSED, first, rest(self)))
    }
}
