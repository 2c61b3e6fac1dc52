//! Giving each machine its own form of one input.

use semoracle_generators::{Choices, objects as generate};
use semoracle_machines::objects::Config;
use semoracle_machines::objects::closure::{self, Closure, Initial, Stack};
use semoracle_machines::objects::zam::{self, Env, Frame, Op, State};
use semoracle_machines::objects::{Kind, Term};
use semoracle_machines::{Lab, List, Name, Outcome, deep};

use super::Objects;
use super::input::Input;

type Translated<T> = Result<T, Outcome>;

impl Objects {
    pub(super) fn config_of<'a>(&self, lab: &'a Lab, input: &Input<'a>) -> Translated<Config<'a>> {
        lab.quietly(|| match input {
            Input::Source(c) => Ok(c.clone()),
            Input::Closures(c) => self.closure_unloader.initial(lab, c),
            Input::Machine(state) => self.unloader.unload(lab, state),
        })
    }

    pub(super) fn closures_of<'a>(
        &self,
        lab: &'a Lab,
        input: &Input<'a>,
    ) -> Translated<Initial<'a>> {
        match input {
            Input::Closures(c) => Ok(c.clone()),
            _ => Ok(closure::load::initial(lab, &self.config_of(lab, input)?)),
        }
    }

    pub(super) fn state_of<'a>(&self, lab: &'a Lab, input: &Input<'a>) -> Translated<State<'a>> {
        match input {
            Input::Machine(state) => Ok(state.clone()),
            _ => self.compile_config(lab, &self.closures_of(lab, input)?),
        }
    }

    /// Compiles every term of `c` in the scope of its stack, which becomes its environment.
    pub(super) fn compile_config<'a>(
        &self,
        lab: &'a Lab,
        c: &Initial<'a>,
    ) -> Translated<State<'a>> {
        let Frame { ops, env } = self.frame(lab, c.stack, None, c.term)?;
        let method = |m: Closure<'a>| self.frame(lab, m.stack, Some(m.abs.param), m.abs.body);
        Ok(State { env, store: c.store.try_map(method)?, ..State::of(lab, ops) })
    }

    fn frame<'a>(
        &self,
        lab: &'a Lab,
        stack: Stack<'a>,
        param: Option<Name>,
        body: Term<'a>,
    ) -> Translated<Frame<'a>> {
        let mut names = lab.vec();
        let mut values = lab.vec();
        names.extend(param);
        for (name, value) in stack.iter() {
            names.push(name);
            values.push(deep(|| self.machine_value(lab, value))?);
        }
        let ops = self.compiler.compile(lab, List::of(lab, &names), body).ok_or(Outcome::Stuck)?;
        Ok(Frame { ops, env: Env::of(lab, &values) })
    }

    fn machine_value<'a>(
        &self,
        lab: &'a Lab,
        value: closure::Value<'a>,
    ) -> Translated<zam::Value<'a>> {
        match value {
            closure::Value::Loc(loc) => Ok(zam::Value::Loc(loc)),
            closure::Value::Function(Closure { stack, abs }) => {
                match self.frame(lab, stack, None, Kind::Lambda(abs).term(lab))? {
                    Frame { ops: &[Op::Cur(ops)], env } => Ok(zam::Value::Fun(Frame { ops, env })),
                    _ => Err(Outcome::Stuck),
                }
            }
        }
    }
}

/// The state that a random configuration compiles to.
pub(super) fn compiled_state<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> State<'a> {
    let closures = generate::tail::short_closure_config(lab, choices);
    let compiled = Objects::default().compile_config(lab, &closures);
    compiled.expect("a generated configuration is static and well scoped")
}
