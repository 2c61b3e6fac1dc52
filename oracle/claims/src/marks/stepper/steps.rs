//! A program's steps as whole programs, read off the run of its annotation (section 3.6).

use std::collections::HashSet;

use semoracle_machines::marks::cekd::{Config, Kont, Value, unload};
use semoracle_machines::marks::stepper::annotate::Annotating;
use semoracle_machines::marks::stepper::reconstruct::Reading;
use semoracle_machines::marks::stepper::show::{Nesting, reduces};
use semoracle_machines::marks::stepper::{Aliases, Annotated, Names, placed_keys};
use semoracle_machines::marks::{Definition, Program};
use semoracle_machines::{Lab, Limit, Name, Outcome, clipped};

use crate::Steps;
use crate::marks::Marks;

/// Bytes of text in all steps together.
const MAX_OUTPUT: usize = 4 << 20;

/// Nodes in all reconstructed configurations together, as a multiple of the limit for one.
const MAX_CONFIGS: usize = 8;

/// The steps of `program` as whole programs, from running its annotation for at most `fuel` steps.
pub fn steps<'a>(m: &Marks, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Steps {
    let (programs, outcome) = entries(m, lab, *program, fuel);
    Steps::new(programs, outcome)
}

pub fn entries<'a>(
    m: &Marks,
    lab: &'a Lab,
    program: Program<'a>,
    fuel: u64,
) -> (Vec<String>, Outcome) {
    let names = Names::fresh(lab, program);
    let mut viewer = Viewer {
        m,
        lab,
        debug: names.debug,
        aliases: Aliases::of(program),
        nesting: Nesting::default(),
        finished: Vec::new(),
        has_reduced: false,
        nodes: 0,
        transcript: Transcript::starting_with(format!("{program:#}")),
    };
    let Err(outcome) = viewer.run(program, names, fuel);
    (viewer.transcript.entries, outcome)
}

/// What listens on the `debug` port.
struct Viewer<'m, 'a> {
    m: &'m Marks,
    lab: &'a Lab,
    debug: Name,
    aliases: Aliases,
    nesting: Nesting,
    /// Kept from earlier outputs, because a later one lacks the values that were redefined.
    finished: Vec<Definition<'a>>,
    /// Whether a reduction leads to the next configuration.
    has_reduced: bool,
    nodes: usize,
    transcript: Transcript,
}

impl<'a> Viewer<'_, 'a> {
    fn run(
        &mut self,
        program: Program<'a>,
        names: Names<'a>,
        fuel: u64,
    ) -> Result<std::convert::Infallible, Outcome> {
        let m = self.m;
        let lab = self.lab;
        let cx = Annotating::new(lab, m.annotate, program, names, placed_keys(lab, program))?;
        let start = Config::load(lab, cx.rules.program(&cx, program));
        let mut run = Annotated::start(lab, m.cekd, start, fuel);
        // Each configuration is rebuilt whole, and is garbage once it is printed.
        let mut scratch = Lab::new(lab.limits());
        loop {
            run.step()?;
            if let Some((port, output)) = run.outputs.pop()
                && port == self.debug
            {
                scratch.reset();
                self.receive(&scratch, output)?;
            }
        }
    }

    fn receive(&mut self, scratch: &Lab, output: Value<'a>) -> Result<(), Outcome> {
        let reconstruct = self.m.reconstruct;
        let reading = Reading::new(scratch, self.debug);
        let config = reconstruct.config(&reading, output)?;
        self.nodes += reading.nodes();
        scratch.fits(self.nodes / MAX_CONFIGS)?;
        if self.has_reduced {
            let program = self.nesting.program(scratch, &self.finished, config)?;
            scratch.fits(program.size())?;
            self.transcript.add(self.aliases.apply(scratch, program))?;
        }
        self.has_reduced = reduces(config);
        self.nesting.observe(config);
        // The value of a definition must outlive `scratch`, so it is rebuilt in the lasting lab.
        if let Config::Value(_, Kont { link: None, .. }, _) = config
            && let Config::Value(v, _, d) =
                reconstruct.config(&Reading::new(self.lab, self.debug), output)?
        {
            self.finished.push(Definition { name: d.current, body: unload::value(self.lab, v) });
        }
        Ok(())
    }
}

struct Transcript {
    entries: Vec<String>,
    seen: HashSet<String>,
    bytes: usize,
}

impl Transcript {
    fn starting_with(first: String) -> Transcript {
        Transcript {
            bytes: first.len(),
            seen: HashSet::from([first.clone()]),
            entries: vec![first],
        }
    }

    /// A program that reduces to one seen before never ends.
    fn add(&mut self, program: Program<'_>) -> Result<(), Outcome> {
        let room = MAX_OUTPUT.saturating_sub(self.bytes);
        let text = clipped(format_args!("{program:#}"), room);
        if text.len() > room {
            return Err(Outcome::Unknown(Limit::Size));
        }
        self.bytes += text.len();
        let is_new = self.seen.insert(text.clone());
        if self.entries.last() != Some(&text) {
            self.entries.push(text);
        }
        if is_new { Ok(()) } else { Err(Outcome::Diverges) }
    }
}
