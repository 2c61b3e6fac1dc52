//! Why a goal has no derivation: the rules that came closest, and where each stopped.

use semoracle_engine::derivation::{Derivation, Inference};

use super::{Explainer, MOST_LINES, line};
use crate::claims::Style;
use crate::compile::code::{Mode, ProcedureId, Stage};
use crate::language::ANYTHING;
use crate::model::{Pattern, Premise, PremiseKind, Reach, RelationKind, Rule};
use crate::term::Term;

const CLOSEST_RULES: usize = 3;
const DEEPEST: usize = 40;
const MOST_ANSWERS: usize = 3;

/// A walk is followed this far, to show where it ends.
const MOST_STEPS: usize = 100_000;

/// How far one rule came.
struct Attempt<'a> {
    rule: &'a Rule,
    stage: &'a Stage,
    stages_done: usize,
    stages_left: usize,
    registers: Vec<Term<'a>>,
}

/// The lines so far, and the goals that they are within.
#[derive(Default)]
struct Report<'a> {
    lines: Vec<Inference>,
    goals: Vec<(ProcedureId, Term<'a>)>,
}

impl<'a> Explainer<'a> {
    /// Of a goal or a machine that has no answer. Each way to meet it has a root of its own.
    pub fn why_goal_fails(
        &mut self,
        procedure: ProcedureId,
        inputs: &[Term<'a>],
        title: &str,
    ) -> Vec<Derivation> {
        let mut report = Report::default();
        let is_machine = self.solver.code.procedures[procedure].kind == RelationKind::Machine;
        for attempt in self
            .attempts(procedure, inputs)
            .iter()
            .filter(|it| it.stage.has_matched)
            .take(if is_machine { 1 } else { usize::MAX })
        {
            self.add_attempt(attempt, 0, &mut report);
        }
        vec![Derivation { title: title.to_owned(), lines: report.lines }]
    }

    /// The innermost reason why a machine is stuck, in one line.
    pub fn cause(&mut self, machine: ProcedureId, program: Term<'a>) -> String {
        let lines = self.why_goal_fails(machine, &[program], "").remove(0).lines;
        let first_branch =
            lines.chunk_by(|outer, inner| inner.depth > outer.depth).next().unwrap_or(&[]);
        match first_branch.iter().rfind(|it| !it.holds && !it.text.starts_with(NO_RULE)) {
            Some(Inference { rule: Some(rule), text, .. }) => format!("`{rule}` stops at {text}"),
            Some(Inference { text, .. }) => format!("there is no derivation of {text}"),
            None => "no rule applies".to_owned(),
        }
    }

    /// The rules whose conclusions match, if only in part, in their order.
    fn attempts(&mut self, id: ProcedureId, inputs: &[Term<'a>]) -> Vec<Attempt<'a>> {
        let procedure = &self.solver.code.procedures[id];
        let rules = self.model.relations[procedure.relation].rules.iter().zip(&procedure.probes);
        let attempt =
            |(index, (rule, probe)): (usize, (&'a Rule, &'a crate::compile::code::Probe))| {
                let (stage, registers) = self.solver.probe(id, index, inputs).1?;
                Some(Attempt {
                    rule,
                    stage: &probe.stages[stage],
                    stages_done: stage,
                    stages_left: probe.stages.len() - stage,
                    registers,
                })
            };
        rules.enumerate().filter_map(attempt).collect()
    }

    fn add_attempt(&mut self, attempt: &Attempt<'a>, depth: usize, report: &mut Report<'a>) {
        let name = Some(attempt.rule.name.as_str());
        let Some(premise) = attempt.stage.premise.map(|index| &attempt.rule.premises[index]) else {
            let text = format!(
                "what its conclusion computes is undefined, or differs{}",
                self.computed_with(attempt)
            );
            return report.lines.push(line(depth, text, name, false));
        };
        report.lines.push(line(depth, self.instance(premise, attempt), name, false));
        let compared: Vec<_> =
            attempt.stage.compared.iter().map(|&reg| attempt.registers[reg]).collect();
        let print = |this: &Self, term| {
            this.concrete.print(&this.solver.terms, term, ANYTHING, Style::Plain)
        };
        match self.shown(&compared) {
            [computed] => report.lines.push(line(
                depth + 1,
                format!("it computes {}", print(self, computed)),
                None,
                true,
            )),
            [found, wanted] => {
                report.lines.push(line(
                    depth + 1,
                    format!("{} is not {}", print(self, found), print(self, wanted)),
                    None,
                    false,
                ));
            }
            _ => {}
        }
        let Some((procedure, inputs)) = &attempt.stage.call else { return };
        let inputs: Vec<_> = inputs.iter().map(|&reg| attempt.registers[reg]).collect();
        match premise.kind {
            PremiseKind::Steps(_, reach, _) => {
                self.add_end_of_walk(*procedure, inputs, reach, depth + 1, report)
            }
            _ => self.add_call(*procedure, &inputs, depth + 1, report),
        }
    }

    /// What a call gives in place of what was wanted, or why it gives nothing.
    fn add_call(
        &mut self,
        procedure: ProcedureId,
        inputs: &[Term<'a>],
        depth: usize,
        report: &mut Report<'a>,
    ) {
        let goal = self.solver.terms.sequence(inputs);
        let is_circular = report
            .goals
            .iter()
            .any(|&(known, terms)| known == procedure && self.solver.terms.equal(terms, goal));
        if depth > DEEPEST || report.lines.len() > MOST_LINES || is_circular {
            return;
        }
        self.solver.refuel();
        let answers = self.solver.solve(procedure, inputs);
        for (outputs, bound) in answers.iter().take(MOST_ANSWERS) {
            let trail = self.solver.trail();
            self.solver.replay(bound);
            let proof = outputs[outputs.len() - 1];
            let text = format!("only {}", self.conclusion(proof));
            report.lines.push(line(depth, text, Some(&self.rule_of(proof).1.name), true));
            self.solver.undo(trail);
        }
        if !answers.is_empty() {
            return;
        }
        let mut attempts = self.attempts(procedure, inputs);
        if !attempts.iter().any(|attempt| attempt.stage.has_matched) {
            let most = attempts.iter().map(|attempt| attempt.stages_done).max();
            let closest: Vec<_> = attempts
                .iter()
                .filter(|it| Some(it.stages_done) == most)
                .map(|it| format!("`{}`", it.rule.name))
                .collect();
            let hint = match closest.len() {
                1..=CLOSEST_RULES => format!("; the closest is {}", closest.join(", or ")),
                _ => String::new(),
            };
            report.lines.push(line(depth, format!("{NO_RULE}{hint}"), None, false));
        }
        attempts.retain(|attempt| attempt.stage.has_matched);
        attempts.sort_by_key(|attempt| {
            (std::cmp::Reverse(attempt.stage.premise.unwrap_or(usize::MAX)), attempt.stages_left)
        });
        report.goals.push((procedure, goal));
        for attempt in attempts.iter().take(CLOSEST_RULES) {
            self.add_attempt(attempt, depth, report);
        }
        report.goals.pop();
    }

    /// Follows the first path of a walk, and says why it goes no further.
    fn add_end_of_walk(
        &mut self,
        id: ProcedureId,
        mut inputs: Vec<Term<'a>>,
        reach: Reach,
        depth: usize,
        report: &mut Report<'a>,
    ) {
        let procedure = &self.solver.code.procedures[id];
        let Some(stepping) = &self.model.relations[procedure.relation].stepping else { return };
        let rank = |place: usize| {
            (0..place)
                .filter(|&it| procedure.mode.is_output(it) == procedure.mode.is_output(place))
                .count()
        };
        for steps in 0..MOST_STEPS {
            self.solver.refuel();
            let (answers, doubt) = self.solver.doubting(|solver| solver.solve(id, &inputs));
            let Some((outputs, _)) = answers.iter().next() else {
                if doubt.is_none() {
                    let after = if reach == Reach::LastStates || steps > 0 {
                        format!(", after {steps} steps")
                    } else {
                        String::new()
                    };
                    let text = format!(
                        "{}{}",
                        self.goal(procedure.relation, procedure.mode, &inputs),
                        after.replace(" 1 steps", " 1 step")
                    );
                    report.lines.push(line(depth, text, None, false));
                    self.add_call(id, &inputs, depth + 1, report);
                }
                return;
            };
            for (&before, &after) in stepping.before.iter().zip(&stepping.after) {
                inputs[rank(before)] = outputs[rank(after)];
            }
        }
    }

    fn goal(&mut self, relation: usize, mode: Mode, inputs: &[Term<'a>]) -> String {
        let mut inputs = self.shown(inputs).iter().copied();
        let places = 0..self.model.relations[relation].places.len();
        let places: Vec<_> =
            places.map(|place| if mode.is_output(place) { None } else { inputs.next() }).collect();
        self.concrete.print_judgment(&self.solver.terms, relation, &places)
    }

    /// The known metavariables of an attempt that are `wanted`, with their terms.
    fn known(
        &mut self,
        attempt: &Attempt<'a>,
        wanted: impl Fn(usize) -> bool,
    ) -> Vec<(usize, Term<'a>)> {
        let known = attempt.stage.known.iter().filter(|(variable, _)| wanted(*variable));
        let (variables, terms): (Vec<_>, Vec<_>) =
            known.map(|&(variable, reg)| (variable, attempt.registers[reg])).unzip();
        variables.into_iter().zip(self.shown(&terms).iter().copied()).collect()
    }

    fn with_terms(&self, rule: &Rule, known: &[(usize, Term<'a>)]) -> String {
        let pair = |&(variable, term): &(usize, Term<'a>)| {
            let it = &rule.variables[variable];
            format!(
                "{} = {}",
                it.name,
                self.concrete.print(&self.solver.terms, term, it.class, Style::Plain)
            )
        };
        let pairs: Vec<_> = known.iter().map(pair).collect();
        if pairs.is_empty() { String::new() } else { format!(", with {}", pairs.join("   ")) }
    }

    fn computed_with(&mut self, attempt: &Attempt<'a>) -> String {
        let mut used = Vec::new();
        for place in &attempt.rule.conclusion {
            place.visit(0, &mut |pattern, _| {
                if pattern.is_computed() {
                    used.extend(pattern.occurrences().into_iter().map(|(variable, _)| variable));
                }
            });
        }
        let known = self.known(attempt, |variable| used.contains(&variable));
        self.with_terms(attempt.rule, &known)
    }

    /// A premise as it is written, with a term for each metavariable that has one.
    fn instance(&mut self, premise: &Premise, attempt: &Attempt<'a>) -> String {
        let variables = &attempt.rule.variables;
        let known = self.known(attempt, |variable| {
            premise.mentions.iter().any(|mention| mention.1 == variable)
        });
        let (sequences, terms): (Vec<_>, Vec<_>) =
            known.into_iter().partition(|&(it, _)| variables[it].depth > 0);
        let wholes: Vec<&Pattern> = match &premise.kind {
            PremiseKind::Holds(_, places) | PremiseKind::Steps(_, _, places) => {
                places.iter().collect()
            }
            PremiseKind::Equal(left, right)
            | PremiseKind::Test(crate::model::Test::Differ, left, right) => vec![left, right],
            _ => Vec::new(),
        };
        let mut text = premise.text.clone();
        for (bytes, variable) in premise.mentions.iter().rev() {
            let Some(&(_, term)) = terms.iter().find(|known| known.0 == *variable) else {
                continue;
            };
            let count = premise.mentions.iter().filter(|mention| mention.1 == *variable).count();
            let is_whole =
                wholes.iter().filter(|whole| whole.variable() == Some(*variable)).count() == count;
            let style = if is_whole { Style::Plain } else { Style::Operand };
            text.replace_range(
                bytes.clone(),
                &self.concrete.print(&self.solver.terms, term, variables[*variable].class, style),
            );
        }
        text + &self.with_terms(attempt.rule, &sequences)
    }
}

const NO_RULE: &str = "no rule has such a conclusion";
