//! Standard output and standard error: JSON and progress.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use indicatif::{ProgressBar, ProgressStyle};
use semoracle_reports::terminal::{NOTABLE, styled};
use serde::Serialize;

/// The version of every JSON document.
const JSON_FORMAT: u32 = 1;

/// Standard output. Text written to it is dropped under `--json`, and loses its colour on a pipe
/// or under `NO_COLOR`.
pub struct Output<'w> {
    text: BufWriter<&'w mut dyn Write>,
    is_json: bool,
    is_diverted: bool,
}

impl<'w> Output<'w> {
    pub fn new(text: &'w mut dyn Write, is_json: bool) -> Output<'w> {
        Output { text: BufWriter::new(text), is_json, is_diverted: false }
    }

    pub fn is_json(&self) -> bool {
        self.is_json
    }

    /// From now on, text goes to standard error, because a report takes standard output.
    pub fn divert(&mut self) {
        self.is_diverted = true;
    }

    /// Prints `document` with its format version, if JSON was asked for.
    pub fn json(&mut self, document: &impl Serialize) -> io::Result<()> {
        #[derive(Serialize)]
        struct Versioned<D> {
            format: u32,
            #[serde(flatten)]
            document: D,
        }

        if self.is_json {
            let mut out = BufWriter::new(io::stdout().lock());
            serde_json::to_writer_pretty(&mut out, &Versioned { format: JSON_FORMAT, document })?;
            writeln!(out)?;
            out.flush()?;
        }
        Ok(())
    }

    /// Prints one line of a protocol at once, with or without `--json`.
    pub fn json_line(&mut self, message: &impl Serialize) -> io::Result<()> {
        serde_json::to_writer(io::stdout().lock(), message)?;
        writeln!(io::stdout())?;
        io::stdout().flush()
    }

    /// Prints the seed at once, so that even a run that is killed can be repeated.
    pub fn seed(&mut self, seed: u64) -> io::Result<()> {
        if self.is_json {
            note(format_args!("seed {seed}"));
        }
        writeln!(self, "seed {seed}")?;
        self.flush()
    }
}

impl Write for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_diverted {
            _ = anstream::stderr().write_all(bytes);
        }
        if self.is_json || self.is_diverted { Ok(bytes.len()) } else { self.text.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.text.flush()
    }
}

/// A line on standard error. If that is closed, there is nobody to tell.
pub fn note(message: impl Display) {
    _ = writeln!(anstream::stderr(), "{message}");
}

pub fn warn(message: impl Display) {
    note(format_args!("{}: {message}", styled(NOTABLE, "warning")));
}

/// A bar on standard error, drawn only on a terminal.
pub fn progress(label: &str, length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} [{bar:30}] {percent}%");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
    ProgressBar::new(length).with_style(style).with_message(label.to_owned())
}
