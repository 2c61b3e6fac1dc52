//! The traces of a counterexample as a table: a column for each run, and a row for each moment.

use std::ops::Range;

use semoracle_engine::explanation::Explanation;
use semoracle_kernel::{Trace, TraceStep, clipped};

use crate::excerpt;

const MOST_COLUMNS: usize = 3;
const STATE_BYTES: usize = 500;

/// What is left of a long table: rows at each end, and on each side of the point of interest.
const END_ROWS: usize = 2;
const NEAR_ROWS: usize = 7;

/// What is left of a long cell, at each end.
const END_STEPS: usize = 3;

pub struct Alignment {
    pub headings: Vec<String>,
    pub rows: Vec<Row>,
}

pub enum Row {
    Moment {
        number: usize,
        cells: Vec<Vec<Entry>>,
        is_parting: bool,
    },
    /// So many rows are left out.
    Gap(usize),
}

pub enum Entry {
    /// A state, the rule that led to it, and the part of it that the next step rewrites.
    Step {
        rule: &'static str,
        state: String,
        redex: Option<Range<usize>>,
    },
    Gap(usize),
    End(String),
}

impl Alignment {
    pub fn of(traces: Vec<Trace>, why: &Explanation) -> Option<Alignment> {
        let traces = choose(traces, why);
        // Machines keep pace with one another only at their checkpoints.
        let by_checkpoint = traces.len() > 1 && traces.iter().all(|t| !t.checkpoints.is_empty());
        let columns: Vec<_> = traces.iter().map(|trace| moments(trace, by_checkpoint)).collect();
        let length = columns.iter().map(Vec::len).max()?;
        let ends: Vec<_> = traces.iter().map(|trace| ending(trace, why)).collect();
        let rows = length + usize::from(ends.iter().any(Option::is_some));
        let ends_differ = matches!(&ends[..], [Some(left), Some(right), ..] if left != right);
        let parting = match traces[0].table.is_some() || traces.len() == 1 {
            true => stated_parting(&traces, why),
            false => parting(&traces, by_checkpoint).map(|row| row.min(rows - 1)),
        };
        let parting = parting.filter(|&row| row < rows).or(ends_differ.then_some(length));

        let focus = parting.unwrap_or(rows - 1);
        let mut table = Vec::new();
        for number in 0..rows {
            if number.min(rows - 1 - number) >= END_ROWS && number.abs_diff(focus) > NEAR_ROWS {
                match table.last_mut() {
                    Some(Row::Gap(count)) => *count += 1,
                    _ => table.push(Row::Gap(1)),
                }
                continue;
            }
            let cell = |index: usize| match columns[index].get(number) {
                Some(states) => entries(&traces[index], states.clone()),
                None if number == length => {
                    ends[index].clone().map(Entry::End).into_iter().collect()
                }
                None => Vec::new(),
            };
            let cells: Vec<_> = (0..traces.len()).map(cell).collect();
            let is_parting = parting == Some(number);
            if is_parting || cells.iter().any(|cell| !cell.is_empty()) {
                table.push(Row::Moment { number, cells, is_parting });
            }
        }
        let headings = (0..traces.len()).map(|index| heading(&traces, index, why)).collect();
        Some(Alignment { headings, rows: table })
    }
}

/// The table that the check made, or else the runs of the machines that part, or else of those
/// that the evidence names, or else any.
fn choose(mut traces: Vec<Trace>, why: &Explanation) -> Vec<Trace> {
    traces.retain(|trace| !trace.steps.is_empty() || trace.start.is_some());
    let has_both_sides =
        |table: &&[Trace]| sides(why).all(|side| table.iter().any(|t| t.machine == side));
    let tables = traces.chunk_by(|a, b| a.table == b.table).filter(|some| some[0].table.is_some());
    if let Some(table) = tables.max_by_key(has_both_sides) {
        return table.to_vec();
    }
    let of = |machine: &str| traces.iter().rfind(|trace| trace.machine == machine).cloned();
    let parting: Vec<_> = sides(why).filter_map(of).collect();
    let named: Vec<_> = why.results.iter().filter_map(|result| of(&result.machine)).collect();
    let mut chosen = [parting, named].into_iter().find(|some| some.len() > 1).unwrap_or(traces);
    let states =
        |trace: &Trace| trace.steps.iter().map(|step| step.state.clone()).collect::<Vec<_>>();
    chosen.dedup_by_key(|trace| (trace.machine, trace.start.clone(), states(trace)));
    chosen.truncate(MOST_COLUMNS);
    chosen
}

fn sides(why: &Explanation) -> impl Iterator<Item = &str> {
    why.parting.iter().flat_map(|at| [&*at.left.machine, &*at.right.machine])
}

/// Runs of one machine are told apart by what the evidence calls their programs, or by number.
fn heading(traces: &[Trace], index: usize, why: &Explanation) -> String {
    let Trace { machine, start, .. } = &traces[index];
    if traces.iter().filter(|other| other.machine == *machine).count() == 1 {
        return (*machine).to_owned();
    }
    match why.results.iter().find(|result| Some(&result.result) == start.as_ref()) {
        Some(result) => format!("{machine}: {}", result.machine),
        None => format!("{machine}, run {}", index + 1),
    }
}

/// For each row, the states of a trace that go in it. State 0 is the start.
fn moments(trace: &Trace, by_checkpoint: bool) -> Vec<Range<usize>> {
    let mut ends: Vec<_> = match by_checkpoint {
        true => trace.checkpoints.iter().map(|checkpoint| end_of(trace, checkpoint)).collect(),
        false => (2..=trace.steps.len()).collect(),
    };
    ends.insert(0, 1);
    if ends.last() < Some(&(trace.steps.len() + 1)) {
        ends.push(trace.steps.len() + 1);
    }
    std::iter::once(&0).chain(&ends).zip(&ends).map(|(&start, &end)| start..end).collect()
}

/// A machine may report a checkpoint just before the step that it belongs to, or just after.
fn end_of(trace: &Trace, checkpoint: &TraceStep) -> usize {
    let is_own = |step: &TraceStep| step.rule == checkpoint.rule && step.depth == 0;
    let (before, after) = trace.steps.split_at(checkpoint.after.min(trace.steps.len()));
    let is_early = !before.last().is_some_and(is_own) && after.first().is_some_and(is_own);
    checkpoint.after + 1 + usize::from(is_early)
}

/// The step that the evidence gives, if it counts the steps of one of these traces.
fn stated_parting(traces: &[Trace], why: &Explanation) -> Option<usize> {
    let is_shown = sides(why).any(|side| traces.iter().any(|trace| trace.machine == side));
    why.parting.as_ref().filter(|_| is_shown).map(|at| at.step as usize)
}

/// The first row in which the first two runs differ, if their states can be compared.
fn parting(traces: &[Trace], by_checkpoint: bool) -> Option<usize> {
    let [left, right, ..] = traces else { return None };
    let (lefts, rights) = match by_checkpoint {
        true => (&left.checkpoints, &right.checkpoints),
        false if left.machine == right.machine => (&left.steps, &right.steps),
        false => return None,
    };
    if left.machine == right.machine && left.start != right.start {
        // Two programs differ from the start. What matters is where their rules first do.
        let same =
            left.steps.iter().zip(&right.steps).take_while(|(a, b)| a.rule == b.rule).count();
        return (!by_checkpoint).then_some(same + 1);
    }
    Some(1 + lefts.iter().zip(rights).take_while(|(a, b)| a.state == b.state).count())
}

fn ending(trace: &Trace, why: &Explanation) -> Option<String> {
    let result = why.results.iter().find(|result| result.machine == trace.machine);
    result.filter(|_| trace.table.is_none()).map(|result| clipped(&result.result, STATE_BYTES))
}

fn entries(trace: &Trace, states: Range<usize>) -> Vec<Entry> {
    let state = |index: usize| match index.checked_sub(1) {
        None => trace.start.as_deref().map(|start| ("", start)),
        Some(index) => trace.steps.get(index).map(|step| (step.rule, step.state.as_str())),
    };
    let step = |index: usize| {
        let (rule, whole) = state(index)?;
        // State 0 is the start, so step `index` is the one that leaves state `index`.
        let redex = trace.steps.get(index).and_then(|next| next.redex.clone());
        let (state, redex) = excerpt::around(whole, redex, STATE_BYTES);
        Some(Entry::Step { rule, state, redex })
    };
    if states.len() <= 2 * END_STEPS + 1 {
        return states.filter_map(step).collect();
    }
    let (first, last) =
        (states.start..states.start + END_STEPS, states.end - END_STEPS..states.end);
    let gap = Entry::Gap(states.len() - 2 * END_STEPS);
    first.filter_map(step).chain([gap]).chain(last.filter_map(step)).collect()
}
