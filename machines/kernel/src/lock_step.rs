//! The record of a check that steps several things itself, and compares them as it goes.

use std::fmt::Display;

use crate::Lab;

/// A table of `N` traces that gain a row together. It does nothing unless the lab traces.
///
/// Rows count from 1, as the step of a parting does.
#[derive(Clone, Copy)]
pub struct LockStep<'a, const N: usize> {
    lab: &'a Lab,
    first_trace: Option<usize>,
}

impl<'a, const N: usize> LockStep<'a, N> {
    /// An empty table with these headings.
    #[inline]
    pub fn new(lab: &'a Lab, headings: [&'static str; N]) -> Self {
        let first_trace = (lab.is_tracing() && lab.keeps_steps).then(|| {
            let first = lab.traces.borrow().len();
            for heading in headings {
                lab.start_trace(heading, Some(first));
            }
            first
        });
        LockStep { lab, first_trace }
    }

    /// Shows the states before the first row.
    #[inline]
    pub fn start(&self, states: [&dyn Display; N]) {
        let Some(first) = self.first_trace else { return };
        for (index, state) in (first..).zip(states) {
            self.lab.record(index, state, &|trace, state| trace.start = Some(state));
        }
    }

    /// Shows which part of a column's last state the next row rewrites, as
    /// [`Meter::show_redex`](crate::Meter::show_redex) does.
    #[inline]
    pub fn redex(&self, column: usize, context: &dyn Display) {
        if let Some(first) = self.first_trace {
            self.lab.record_redex(first + column, context);
        }
    }

    /// Shows a state in each column, after the rule that led to it, which may be empty.
    #[inline]
    pub fn row(&self, cells: [(&'static str, &dyn Display); N]) {
        let Some(first) = self.first_trace else { return };
        for (index, (rule, state)) in (first..).zip(cells) {
            self.lab.record(index, state, &|trace, state| trace.add_step(rule, state, 0));
        }
    }
}
