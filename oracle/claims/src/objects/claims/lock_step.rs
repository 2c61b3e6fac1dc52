//! Lemmas 17, 19, 20 and 21: the machine is unloaded after every transition.
//!
//! Each check discards a case whose first state does not unload.

use semoracle_machines::objects::Config;
use semoracle_machines::objects::equality::equivalent;
use semoracle_machines::objects::small_step::context::with_hole;
use semoracle_machines::objects::zam::{Rule, State};
use semoracle_machines::{Lab, LockStep, Meter, Outcome, RuleName};

use super::{FUEL, fuel, untranslated};
use crate::objects::Objects;
use crate::{Failure, Pass, Side, Verdict};

/// The columns of the table in which a redex is marked.
const SMALL_STEP_COLUMN: usize = 0;
const ZAM_COLUMN: usize = 2;

/// The abstract machine, with what its state last unloaded to.
struct Watched<'m, 'a> {
    machines: &'m Objects,
    lab: &'a Lab,
    state: State<'a>,
    meter: Meter<'a, Rule>,
    table: LockStep<'a, 3>,
    source: Config<'a>,
    /// The last row's cell for reduction, whose bound names may differ from those of `source`.
    shown: Option<Config<'a>>,
    reductions: u64,
}

impl<'m, 'a> Watched<'m, 'a> {
    fn start(machines: &'m Objects, lab: &'a Lab, state: &State<'a>) -> Result<Self, Pass> {
        let source = machines.unloader.unload(lab, state).map_err(|outcome| match outcome {
            Outcome::Unknown(_) => Pass::Trivial,
            _ => Pass::Discarded,
        })?;
        let meter = Meter::start(lab, fuel::watched(FUEL, source.size()));
        let table = LockStep::new(lab, ["small-step", "zam, unloaded", "zam"]);
        table.start([&source, &source, state]);
        let shown = lab.is_tracing().then(|| source.clone());
        Ok(Watched {
            machines,
            lab,
            state: state.clone(),
            meter,
            table,
            source,
            shown,
            reductions: 0,
        })
    }

    fn step(&mut self) -> Result<Rule, Outcome> {
        self.table.redex(ZAM_COLUMN, &self.state.around_control());
        let rule = self.machines.zam.step(self.lab, &mut self.state, &mut self.meter)?;
        self.reductions += u64::from(rule.is_beta());
        if self.lab.is_tracing() {
            self.show(rule);
        }
        Ok(rule)
    }

    fn show(&mut self, rule: Rule) {
        let (by, source) = match self.reducts().next().filter(|_| rule.is_beta()) {
            Some((by, reduct)) => {
                self.show_redex();
                (by, reduct)
            }
            None => ("", self.source.clone()),
        };
        let unloaded = self.unload().map_or("does not unload".to_owned(), |d| d.to_string());
        self.table.row([(by, &source), ("", &unloaded), (rule.name(), &self.state)]);
        self.shown = Some(source);
    }

    /// Marks what the next reduction rewrites.
    fn show_redex(&self) {
        if let Some(Config { term, store }) = &self.shown {
            let (context, _) = self.machines.small_step.decompose(self.lab, term);
            let around = Config { term: with_hole(self.lab, context), store: store.clone() };
            self.table.redex(SMALL_STEP_COLUMN, &around);
        }
    }

    fn unload(&self) -> Result<Config<'a>, Outcome> {
        self.machines.unloader.unload(self.lab, &self.state)
    }

    /// The reducts of the source, each with its rule.
    fn reducts(&self) -> impl Iterator<Item = (&'static str, Config<'a>)> + use<'a> {
        let successors = self.machines.small_step.successors(self.lab, &self.source);
        successors.into_iter().map(|(rule, d)| (rule.name(), d))
    }

    fn is_same(&self, c: &Config<'a>, d: &Config<'a>) -> bool {
        equivalent(|loc| self.source.store.has(loc), c, d)
    }

    fn ended(&self, outcome: Outcome) -> Verdict {
        Ok(Pass::when(outcome.ended() && self.reductions >= 3))
    }

    fn failure(&self, kind: &str) -> Failure {
        Failure::new(kind).with("source", &self.source).with("zam", &self.state)
    }

    fn parting(&self, kind: &str, source: Side, rule: Rule, unloaded: &Config<'a>) -> Failure {
        let zam = Side::new("zam, unloaded", Some(rule.name()), unloaded);
        self.failure(kind).parting(self.meter.steps(), source, zam)
    }

    fn does_not_unload(&self, outcome: Outcome) -> Verdict {
        untranslated(outcome, || self.failure("a transition leads to a state that does not unload"))
    }
}

pub fn lemma_17<'a>(m: &Objects, lab: &'a Lab, start: &State<'a>) -> Verdict {
    let mut zam = match Watched::start(m, lab, start) {
        Ok(zam) => zam,
        Err(pass) => return Ok(pass),
    };
    loop {
        let rule = match zam.step() {
            Ok(rule) => rule,
            Err(outcome) => return zam.ended(outcome),
        };
        let d = match zam.unload() {
            Ok(d) => d,
            Err(outcome) => return zam.does_not_unload(outcome),
        };
        let unchanged = || Side::new("source", None, &zam.source);
        if !rule.is_beta() && !zam.is_same(&zam.source, &d) {
            return Err(zam.parting("a τ step changes the unloading", unchanged(), rule, &d));
        }
        if rule.is_beta() && !zam.reducts().any(|(_, reduct)| zam.is_same(&reduct, &d)) {
            let reduct =
                zam.reducts().next().map(|(by, reduct)| Side::new("small-step", Some(by), reduct));
            return Err(zam.parting(
                "a β step is no reduction",
                reduct.unwrap_or_else(unchanged),
                rule,
                &d,
            ));
        }
        zam.source = d;
    }
}

pub fn lemma_19<'a>(m: &Objects, lab: &'a Lab, start: &State<'a>) -> Verdict {
    let mut zam = match Watched::start(m, lab, start) {
        Ok(zam) => zam,
        Err(pass) => return Ok(pass),
    };
    loop {
        let is_terminal = zam.state.is_terminal();
        let step = zam.step();
        let has_no_tau_step = step.map_or_else(Outcome::ended, Rule::is_beta);
        if has_no_tau_step && zam.source.term.is_value() && !is_terminal {
            return Err(zam.failure("the source is a value, but the state is not terminal"));
        }
        if let Err(outcome) = step {
            return Ok(Pass::when(outcome == Outcome::Value));
        }
        // That the next state unloads is Lemma 17's to say.
        let Ok(d) = zam.unload() else { return Ok(Pass::Trivial) };
        zam.source = d;
    }
}

pub fn lemma_20<'a>(m: &Objects, lab: &'a Lab, start: &State<'a>) -> Verdict {
    let mut zam = match Watched::start(m, lab, start) {
        Ok(zam) => zam,
        Err(pass) => return Ok(pass),
    };
    let outcome = loop {
        if let Err(outcome) = zam.step() {
            break outcome;
        }
        // That the next state unloads is Lemma 17's to say.
        let Ok(d) = zam.unload() else { return Ok(Pass::Trivial) };
        zam.source = d;
    };
    match zam.reducts().next().filter(|_| outcome.ended()) {
        None => zam.ended(outcome),
        Some((rule, d)) => Err(zam.failure("the machine stops, but the source reduces").parting(
            zam.meter.steps() + 1,
            Side::new("small-step", Some(rule), d),
            Side::new("zam, unloaded", None, &zam.source),
        )),
    }
}

pub fn lemma_21<'a>(m: &Objects, lab: &'a Lab, start: &State<'a>) -> Verdict {
    let mut zam = match Watched::start(m, lab, start) {
        Ok(zam) => zam,
        Err(pass) => return Ok(pass),
    };
    loop {
        let reducts: Vec<_> = zam.reducts().collect();
        if reducts.is_empty() {
            return zam.ended(Outcome::Value);
        }
        let (rule, unloaded) = loop {
            match zam.step().map(|rule| (rule, zam.unload())) {
                Ok((rule, Ok(unloaded))) if rule.is_beta() => break (rule, unloaded),
                Ok((rule, Err(outcome))) if rule.is_beta() => return zam.does_not_unload(outcome),
                Ok(_) => {}
                Err(outcome) => {
                    return untranslated(outcome, || {
                        zam.failure("the source reduces, but the machine stops")
                    });
                }
            }
        };
        if let Some((by, d)) = reducts.iter().find(|(_, d)| !zam.is_same(d, &unloaded)) {
            let kind = "the next β step does not match the reduction";
            return Err(zam.parting(kind, Side::new("small-step", Some(by), d), rule, &unloaded));
        }
        zam.source = unloaded;
    }
}
