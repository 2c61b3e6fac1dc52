//! The corpus file format. docs/corpus.md is its reference.

use std::collections::BTreeMap;
use std::ops::Range;

use semoracle_engine::claim::Standing;
use semoracle_kernel::SyntaxError;
use serde::{Deserialize, Deserializer};
use toml::Spanned;

use crate::input::{BadInput, Source};

/// The version that this release writes. It reads this one and every earlier one.
pub const FORMAT: u32 = 1;

pub const OUTCOMES: [&str; 5] = ["value", "error", "stuck", "diverges", "unknown"];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CorpusFile {
    #[serde(rename = "format")]
    _format: u32,
    /// The rule file that has its calculus, relative to this file.
    pub rules: Option<Spanned<String>>,
    #[serde(default, rename = "example")]
    pub examples: Vec<Example>,
    #[serde(default, rename = "case")]
    pub cases: Vec<ClaimCase>,
}

/// A program, and what the machines must make of it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Example {
    pub name: String,
    #[serde(rename = "source")]
    _source: Option<String>,
    pub calculus: Spanned<String>,
    pub program: Spanned<String>,
    /// Run only this machine, where the machines are meant to differ.
    pub machine: Option<Spanned<String>>,
    pub outcome: Spanned<String>,
    pub value: Option<String>,
    pub answer: Option<String>,
    pub steps: Option<u64>,
    /// By machine: the rules that fire, and the states that they lead to.
    #[serde(default)]
    pub rules: BTreeMap<String, Vec<String>>,
    #[serde(default)]
    pub states: BTreeMap<String, Vec<String>>,
    #[serde(default)]
    pub listings: BTreeMap<String, String>,
}

/// An input to a claim, and what the claim must say of it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ClaimCase {
    pub name: String,
    #[serde(rename = "source")]
    _source: Option<String>,
    pub claim: Spanned<String>,
    pub mutant: Option<Spanned<String>>,
    pub input: Spanned<String>,
    #[serde(deserialize_with = "holds_or_refuted")]
    pub expected: Standing,
}

fn holds_or_refuted<'de, D: Deserializer<'de>>(input: D) -> Result<Standing, D::Error> {
    match String::deserialize(input)?.as_str() {
        "holds" => Ok(Standing::Holds),
        "refuted" => Ok(Standing::Refuted),
        other => Err(serde::de::Error::unknown_variant(other, &["holds", "refuted"])),
    }
}

impl CorpusFile {
    pub fn parse(source: &Source) -> Result<CorpusFile, BadInput> {
        #[derive(Deserialize)]
        struct Header {
            format: Spanned<u32>,
        }

        let located =
            |error: toml::de::Error| source.error(error.span().unwrap_or(0..0), error.message());
        // The version goes first, so that a newer file is refused as such and not for its keys.
        let Header { format } = toml::from_str(&source.text).map_err(located)?;
        if !(1..=FORMAT).contains(format.get_ref()) {
            let message = format!(
                "this file has corpus format {format}, and this release reads up to format {FORMAT}"
            );
            return Err(source.error(format.span(), &message));
        }
        toml::from_str(&source.text).map_err(located)
    }

    /// The calculus of each entry, as far as its names tell.
    pub fn calculi(&self) -> impl Iterator<Item = &str> {
        let of_claims = self.cases.iter().filter_map(|case| case.claim.get_ref().split('/').next());
        self.examples.iter().map(|example| example.calculus.get_ref().as_str()).chain(of_claims)
    }
}

/// Places an error from inside the string `value` in the file.
pub fn error_in(source: &Source, value: &Spanned<String>, error: &SyntaxError) -> BadInput {
    let Range { start, end } = value.span();
    // With escapes in the string, offsets no longer line up, and the whole string is blamed.
    let span =
        source.text[start..end].find(value.get_ref().as_str()).map_or(start..end, |quotes| {
            start + quotes + error.span.start..start + quotes + error.span.end
        });
    source.error(span, &error.message)
}
