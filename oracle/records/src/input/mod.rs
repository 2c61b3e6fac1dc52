//! Reading what users give us, and telling them what is wrong with it.

mod decode;
mod diagnostic;

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use annotate_snippets::Level;
use semoracle_engine::UnknownName;

/// The most that one file or argument may hold.
pub const MAX_INPUT_BYTES: usize = 4 << 20;

/// Bad usage or bad input, as the message to show. The exit status is 2.
#[derive(Debug)]
pub struct BadInput(pub String);

impl BadInput {
    pub fn new(message: impl AsRef<str>) -> BadInput {
        BadInput(diagnostic::plain(message.as_ref()))
    }
}

impl From<UnknownName> for BadInput {
    fn from(error: UnknownName) -> BadInput {
        BadInput::new(error.0)
    }
}

/// Decoded text, with `\n` line ends and plain spaces, and where it came from.
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Source, BadInput> {
        if bytes.len() > MAX_INPUT_BYTES {
            let limit = MAX_INPUT_BYTES >> 20;
            return Err(BadInput::new(format!(
                "{name} is larger than {limit} MiB, which is the limit"
            )));
        }
        Source::decoded(name, decode::decode(bytes))
    }

    /// Text of any length, with its spaces and line ends as they are.
    pub fn verbatim(name: &str, bytes: &[u8]) -> Result<Source, BadInput> {
        Source::decoded(name, decode::decode_verbatim(bytes))
    }

    fn decoded(name: &str, (text, problem): (String, Option<String>)) -> Result<Source, BadInput> {
        let source = Source { name: name.to_owned(), text };
        match problem {
            None => Ok(source),
            Some(problem) => Err(source.error(source.text.len()..source.text.len(), &problem)),
        }
    }

    /// The file at `path`, or standard input for `-`.
    pub fn read(path: &Path) -> Result<Source, BadInput> {
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { "<stdin>".to_owned() } else { path.display().to_string() };
        let mut bytes = Vec::new();
        let mut read =
            |from: &mut dyn Read| from.take(MAX_INPUT_BYTES as u64 + 1).read_to_end(&mut bytes);
        let result = match is_stdin {
            true => read(&mut io::stdin()),
            false => File::open(path).and_then(|mut file| read(&mut file)),
        };
        result.map_err(|error| BadInput::new(format!("cannot read {name}: {error}")))?;
        Source::from_bytes(&name, &bytes)
    }

    /// An error that shows the file, line and column of `span`, and an excerpt.
    pub fn error(&self, span: Range<usize>, message: &str) -> BadInput {
        self.error_with_help(span, message, None)
    }

    /// The same, with a likely fix.
    pub fn error_with_help(
        &self,
        span: Range<usize>,
        message: &str,
        help: Option<&str>,
    ) -> BadInput {
        BadInput(diagnostic::located(self, Level::ERROR, span, message, help))
    }

    /// A warning that is laid out like an error.
    pub fn warning(&self, span: Range<usize>, message: &str, help: Option<&str>) -> String {
        diagnostic::located(self, Level::WARNING, span, message, help)
    }
}
