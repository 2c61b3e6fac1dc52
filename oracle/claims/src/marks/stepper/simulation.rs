//! A source run beside its annotated counterpart (Figure 3.5).

use semoracle_machines::marks::Program;
use semoracle_machines::marks::cekd::{Config, Rules, Topenv, Value};
use semoracle_machines::marks::stepper::annotate::Annotating;
use semoracle_machines::marks::stepper::{Annotated, Names, placed_keys, show};
use semoracle_machines::{Lab, Limit, List, LockStep, Name, Outcome};

use super::cases::mostly_clean_program;
use super::starts::{Start, Starts, any_start};
use crate::marks::Marks;
use crate::marks::cases::Programs;
use crate::{Claim, Failure, Pass, Side, Verdict};

/// The steps that a source program gets.
const FUEL: usize = 600;

/// The steps from an arbitrary configuration. Later ones are much like those of a program.
const CONFIG_FUEL: usize = 6;

const TARGET: &str = "A_S of the source";
const END: &str = "end of the annotated run";

/// Why a check ends early.
pub enum Stop {
    Pass(Pass),
    Fail(Failure),
}

pub type Checked<T = Pass> = Result<T, Stop>;

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Stop {
        Stop::Fail(failure)
    }
}

impl From<Outcome> for Stop {
    fn from(outcome: Outcome) -> Stop {
        match outcome {
            Outcome::Unknown(_) => Stop::Pass(Pass::Trivial),
            _ => Failure::new("a mark has no static value").into(),
        }
    }
}

pub type Check = for<'a> fn(&Marks, &'a Lab, Program<'a>) -> Checked;

/// A claim about every clean program.
pub fn claim(id: &str, check: Check) -> Claim<Marks> {
    Claim::new::<Programs>(id, mostly_clean_program, move |m, lab, program| {
        verdict(check(m, lab, *program))
    })
}

pub type StartCheck = for<'a> fn(&Marks, &'a Lab, Start<'a>) -> Checked;

/// A claim about arbitrary configurations, and about those that programs reach.
pub fn config_claim(id: &str, check: StartCheck) -> Claim<Marks> {
    Claim::new::<Starts>(id, any_start, move |m, lab, start| verdict(check(m, lab, *start)))
}

pub fn verdict(checked: Checked) -> Verdict {
    match checked {
        Ok(pass) | Err(Stop::Pass(pass)) => Ok(pass),
        Err(Stop::Fail(failure)) => Err(failure),
    }
}

/// Steps times nodes. The whole program is annotated and reconstructed at each step, so a very
/// large one gets fewer steps.
const MOST_WORK: usize = 500_000;

type Outputs<'a> = &'a [(Name, Value<'a>)];

/// The evaluation sequence from a start, as far as its fuel goes.
pub struct Source<'a> {
    pub configs: Vec<Config<'a>>,
    /// For each configuration, what the transition to it output.
    pub outputs: Vec<Outputs<'a>>,
    is_of_program: bool,
}

impl<'a> Source<'a> {
    pub fn run(lab: &'a Lab, cekd: &dyn Rules, start: Start<'a>) -> Source<'a> {
        let is_of_program = matches!(start, Start::Program(_));
        let mut config = start.config(lab);
        let mut source = Source { configs: vec![config], outputs: vec![&[]], is_of_program };
        let fuel = if is_of_program { FUEL } else { CONFIG_FUEL };
        for _ in (0..fuel).take(MOST_WORK / start.code().size().max(1)) {
            let mut output = lab.vec();
            let Ok((_, next)) = cekd.step(lab, config, &mut output) else { break };
            config = next;
            source.configs.push(config);
            source.outputs.push(output.into_bump_slice());
        }
        source
    }

    /// `Eval(P)`.
    pub fn result(&self) -> Option<Config<'a>> {
        self.configs.last().copied().filter(|last| last.kont().is_none())
    }

    /// Nontrivial if a program ends after three reductions or more, or if a configuration takes
    /// two steps.
    pub fn worth(&self) -> Pass {
        if !self.is_of_program {
            return Pass::when(self.configs.len() > 2);
        }
        let reductions = self.configs.iter().filter(|&&config| show::reduces(config)).count();
        Pass::when(self.result().is_some() && reductions >= 3)
    }
}

/// A source run with its annotation.
pub struct Simulation<'m, 'a> {
    m: &'m Marks,
    pub cx: Annotating<'a>,
    pub annotated: Program<'a>,
    pub source: Source<'a>,
    table: LockStep<'a, 3>,
}

/// The annotated run up to the annotation of one source configuration, from that of the one before.
pub struct Segment<'a> {
    /// The annotation of the source configuration.
    pub target: Config<'a>,
    /// If the run misses its target, these go on past it.
    pub outputs: Outputs<'a>,
    pub reached: Checked<()>,
}

impl<'m, 'a> Simulation<'m, 'a> {
    /// Of a clean program, with its own keys.
    pub fn of(m: &'m Marks, lab: &'a Lab, program: Program<'a>) -> Checked<Self> {
        Simulation::starting(m, lab, Start::Program(program))?.if_clean()
    }

    /// With the keys that occur, whether or not `start` is clean.
    pub fn starting(m: &'m Marks, lab: &'a Lab, start: Start<'a>) -> Checked<Self> {
        Simulation::with_keys(m, lab, start, placed_keys(lab, start.code()))
    }

    pub fn with_keys(m: &'m Marks, lab: &'a Lab, start: Start<'a>, keys: &[Name]) -> Checked<Self> {
        let code = start.code();
        let cx = Annotating::new(lab, m.annotate, code, Names::standard(lab, code), keys)?;
        let annotated = cx.rules.program(&cx, code);
        let table = LockStep::new(lab, ["source", TARGET, END]);
        Ok(Simulation { m, cx, annotated, source: Source::run(lab, m.cekd, start), table })
    }

    /// Discards a run whose first configuration is not clean.
    pub fn if_clean(self) -> Checked<Self> {
        let is_clean = self.m.clean.config(self.cx.names, self.source.configs[0]);
        if is_clean { Ok(self) } else { Err(Stop::Pass(Pass::Discarded)) }
    }

    /// `L(Annotate(P))`.
    pub fn load(&self) -> Config<'a> {
        Config::load(self.cx.lab, self.annotated)
    }

    /// `A_S`.
    pub fn annotate(&self, config: Config<'a>) -> Checked<Config<'a>> {
        self.cx.lab.has_room()?;
        Ok(self.m.configs.config(&self.cx, config)?)
    }

    /// Enough for one segment, which visits no node of the annotated program more than thrice.
    pub fn segment_fuel(&self) -> u64 {
        3 * self.annotated.size() as u64 + 3
    }

    /// Runs from `start`, for a step or more, to the annotation of source configuration `n`.
    pub fn segment(&self, start: Config<'a>, n: usize) -> Checked<Segment<'a>> {
        let target = self.annotate(self.source.configs[n])?;
        let lab = self.cx.lab;
        let mut run =
            lab.quietly(|| Annotated::start(lab, self.m.cekd, start, self.segment_fuel()));
        let reached = loop {
            match run.step() {
                Ok(()) if run.config == target => break Ok(()),
                Ok(()) => {}
                Err(Outcome::Unknown(
                    Limit::Memory | Limit::Size | Limit::Number | Limit::Time,
                )) => {
                    break Err(Stop::Pass(Pass::Trivial));
                }
                Err(outcome) => break Err(self.missed(n, target, run.config, outcome).into()),
            }
        };
        self.show(n, target, run.config);
        Ok(Segment { target, outputs: run.outputs.into_bump_slice(), reached })
    }

    /// Adds source configuration `n` to the traces.
    pub fn show(&self, n: usize, target: Config<'a>, end: Config<'a>) {
        self.table.row([("", &self.source.configs[n]), ("", &target), ("", &end)]);
    }

    /// Gives `check` each segment of the run of the annotated program, from its loading on.
    pub fn follow(&self, mut check: impl FnMut(usize, Segment<'a>) -> Checked<()>) -> Checked {
        let mut start = self.load();
        for n in 0..self.source.configs.len() {
            let segment = self.segment(start, n)?;
            start = segment.target;
            check(n, segment)?;
        }
        Ok(self.source.worth())
    }

    fn missed(&self, n: usize, target: Config<'a>, last: Config<'a>, outcome: Outcome) -> Failure {
        Failure::new("the annotated run misses the annotation of a configuration")
            .with("source", self.source.configs[n])
            .with("annotated run", outcome)
            .parting(n as u64 + 1, Side::new(TARGET, None, target), Side::new(END, None, last))
    }
}

/// `d` as the finite map that the dissertation has: a value that is redefined is gone.
pub fn as_map<'a>(lab: &'a Lab, d: &Topenv<'a>) -> &'a Topenv<'a> {
    let latest = |(f, _)| d.defined.iter().find(|&(name, _)| name == f);
    let mut entries = lab.vec();
    entries.extend(d.defined.iter().filter_map(latest));
    lab.alloc(Topenv { defined: List::of(lab, &entries), ..*d })
}

/// Requires that reconstruction gave `expected`.
pub fn require_same<T: PartialEq + std::fmt::Display>(
    n: usize,
    expected: T,
    reconstructed: Result<T, Outcome>,
) -> Checked<()> {
    let failure = match reconstructed {
        Ok(found) if found == expected => return Ok(()),
        Ok(found) => Failure::new("reconstruction differs from the source").parting(
            n as u64 + 1,
            Side::new("source", None, expected),
            Side::new("reconstructed", None, found),
        ),
        Err(limit @ Outcome::Unknown(_)) => return Err(limit.into()),
        Err(_) => Failure::new("reconstruction is undefined").with("source", expected),
    };
    Err(failure.into())
}
