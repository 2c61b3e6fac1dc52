//! How a campaign is getting on: a live line on a terminal, and plain lines in a log.

use std::cell::Cell;
use std::path::Path;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use semoracle_records::campaign::Contents;
use semoracle_records::campaign::records::{Point, SearchId};
use semoracle_records::campaign::runner::Event;
use semoracle_reports::terminal::{counted, grouped};

use crate::cli::output::note;

/// A log gets a line after this long, and then ever more rarely.
const FIRST_LOG: Duration = Duration::from_secs(1);
const RAREST_LOG: Duration = Duration::from_secs(60);

pub struct StatusLine<'d> {
    folder: &'d Path,
    bar: ProgressBar,
    started: Instant,
    cases_before: u64,
    next_log: Cell<Duration>,
}

impl<'d> StatusLine<'d> {
    pub fn new(folder: &'d Path, contents: &Contents, search: SearchId) -> StatusLine<'d> {
        let own = contents.progress.values().filter(|progress| progress.search == search);
        let cases_before = own.map(|progress| progress.counts.cases).fold(0, u64::saturating_add);
        if cases_before > 0 {
            note(format_args!("resuming after {} cases", grouped(cases_before)));
        }
        let style = ProgressStyle::with_template("{spinner} {wide_msg}");
        let bar = ProgressBar::new_spinner()
            .with_style(style.unwrap_or(ProgressStyle::default_spinner()));
        StatusLine {
            folder,
            bar,
            started: Instant::now(),
            cases_before,
            next_log: Cell::new(FIRST_LOG),
        }
    }

    pub fn tell(&self, event: Event<'_>) {
        match event {
            Event::Finding(finding) => self.bar.suspend(|| {
                let (claim, kind) = finding.key();
                let file = self.folder.join(finding.path());
                let expected = if finding.is_expected() { " (expected)" } else { "" };
                note(format_args!(
                    "finding{expected}: {claim}: {kind}; stored in {}",
                    file.display()
                ));
            }),
            Event::Turn(point) if !self.bar.is_hidden() => self.bar.set_message(self.line(point)),
            Event::Turn(point) => {
                let elapsed = self.started.elapsed();
                if elapsed >= self.next_log.get() {
                    self.next_log.set(elapsed + elapsed.min(RAREST_LOG));
                    note(self.line(point));
                }
            }
        }
    }

    fn line(&self, Point { cases, pairs, findings, .. }: Point) -> String {
        let elapsed = self.started.elapsed();
        let rate = cases.saturating_sub(self.cases_before) as f64 / elapsed.as_secs_f64();
        format!(
            "{}  {} cases  {}/s  coverage {} rule pairs  {}",
            humantime::format_duration(Duration::from_secs(elapsed.as_secs())),
            grouped(cases),
            grouped(rate as u64),
            grouped(pairs as u64),
            counted(findings, "finding"),
        )
    }
}

impl Drop for StatusLine<'_> {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
