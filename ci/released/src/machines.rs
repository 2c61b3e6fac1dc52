//! Machines, their runs and rules, and what else a calculus hands to the commands.

use std::fmt::{self, Display, Formatter};

use semoracle::{
    AnyRule, Ast, Calculus, CycleDetector, Flag, Graph, Lab, Limit, Machine, Meter, Outcome,
    Program, RuleName, RuleSet, Run, Steps,
};

type Runner<C> = for<'a> fn(&C, &'a Lab, &Program<'a, C>, u64) -> Run<<C as Calculus>::Answer<'a>>;
type Applies<C> = for<'a> fn(&Program<'a, C>) -> bool;

fn machine<C: Calculus>() {
    let _: fn(&'static str, &'static str, Runner<C>) -> Machine<C> = Machine::new;
    let _: fn(Machine<C>, Applies<C>) -> Machine<C> = Machine::only_if;
    let _: fn(&Machine<C>) -> &'static str = Machine::name;
    let _: for<'a> fn(&Machine<C>, &C, &'a Lab, &Program<'a, C>, u64) -> Run<C::Answer<'a>> =
        Machine::run;
}

const fn machine_is_const<C: Calculus>(run: Runner<C>, applies: Applies<C>) -> Machine<C> {
    Machine::new("", "", run).only_if(applies)
}

fn outcome(outcome: Outcome) {
    match outcome {
        Outcome::Value | Outcome::Error | Outcome::Stuck | Outcome::Diverges => {}
        Outcome::Unknown(_) => {}
    }
    let _: fn(Limit) -> Outcome = Outcome::Unknown;
    let _: fn(Outcome) -> bool = Outcome::ended;
    let _: fn(Outcome) -> &'static str = Outcome::keyword;
    let _: [Limit; 6] =
        [Limit::Fuel, Limit::Size, Limit::Memory, Limit::Depth, Limit::Solver, Limit::Panic];
}

fn run<A, B, Translate: FnOnce(A) -> Result<B, Outcome>>() {
    let _: fn(Result<A, Outcome>, u64) -> Run<A> = Run::new;
    let _: fn(Run<A>, Translate) -> Run<B> = Run::unload::<B>;
}

fn run_literal<A>(outcome: Outcome, steps: u64, answer: Option<A>) -> Run<A> {
    Run { outcome, steps, answer }
}

fn meter<'a, R: RuleName, Rule: Into<AnyRule>, State: Fn(&mut Formatter<'_>) -> fmt::Result>() {
    let _: fn(&'a Lab, u64) -> Meter<'a, R> = Meter::start;
    let _: fn(&Meter<'a, R>) -> u64 = Meter::steps;
    let _: fn(&Meter<'a, R>, State) = Meter::show_start;
    let _: fn(&mut Meter<'a, R>, R, State) -> Result<(), Outcome> = Meter::fire;
    let _: fn(&mut Meter<'a, R>, AnyRule, State) -> Result<(), Outcome> = Meter::fire_any;
    let _: fn(&Meter<'a, R>, R) = Meter::note;
    let _: fn(&Meter<'a, R>, AnyRule) = Meter::note_any;
    let _: fn(&Meter<'a, R>, Rule, State) = Meter::checkpoint;
}

fn metered<'a, R: RuleName, A, M, Body, MeterOf, Premises>()
where
    Body: FnOnce(&mut Meter<'a, R>) -> Result<A, Outcome>,
    MeterOf: Fn(&mut M) -> &mut Meter<'a, R>,
    Premises: FnOnce(&mut M) -> Result<A, Outcome>,
{
    let _: fn(&'a Lab, u64, Body) -> Run<A> = Meter::<'a, R>::run::<A>;
    let _: fn(&mut M, MeterOf, Premises) -> Result<A, Outcome> = Meter::<'a, R>::nested::<M, A>;
}

fn rules() {
    let _: fn(AnyRule) -> &'static str = AnyRule::name;
    let _: fn(&RuleSet) -> &'static str = RuleSet::machine;
    let _: fn(&RuleSet) -> &'static [&'static str] = RuleSet::names;
}

fn cycles<S, IsCurrent: FnOnce(&S) -> bool, Snapshot: FnOnce() -> S>() {
    let _: fn(&mut CycleDetector<S>, u64, IsCurrent, Snapshot) -> bool = CycleDetector::repeats;
}

fn flags_and_steps() {
    let _: Flag = const { Flag::new("", "", "") };
    let _: fn(&'static str, &'static str, &'static str) -> Flag = Flag::new;
    let _: fn(Vec<String>, Outcome) -> Steps = Steps::new;
}

fn graph<Start: Display, Label: Display, End: Display, Labels: IntoIterator<Item = Label>>() {
    let _: usize = const { Graph::MOST_STATES };
    let _: fn(&mut Graph, Start, Label, End) = Graph::step;
    let _: fn(&mut Graph, Labels, End) = Graph::path;
    let _: fn(&mut Graph) = Graph::cut_off;
}

fn ast<Parts: IntoIterator<Item = Ast>, Items: IntoIterator<Item: Into<Ast>>>() {
    let _: fn(&str, Parts) -> Ast = Ast::node;
    let _: fn(Items) -> Ast = Ast::list;
}
