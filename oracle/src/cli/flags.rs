//! The flags that calculi declare, which add clauses to the end of a program.

use clap::{Arg, ArgAction, ArgMatches, Command};
use semoracle_engine::calculus::AnyCalculus;
use semoracle_engine::catalog::Catalog;
use semoracle_kernel::SyntaxError;
use semoracle_records::input::{BadInput, Source};

use crate::Flag;

/// The commands that read programs.
const COMMANDS: [&str; 2] = ["run", "equiv"];

/// The flags that were given, each with one value.
pub struct Flags(Vec<(&'static str, String)>);

/// A program with the clauses of its flags.
pub struct Extended {
    pub text: String,
    /// The program, and then each clause.
    parts: Vec<Source>,
}

/// One flag of each name.
fn distinct(catalog: &Catalog) -> Vec<&Flag> {
    let mut flags: Vec<_> = catalog.calculi.iter().flat_map(|calculus| &calculus.flags).collect();
    flags.sort_by_key(|flag| flag.name);
    flags.dedup_by_key(|flag| flag.name);
    flags
}

pub fn declare(catalog: &Catalog, cli: Command) -> Command {
    let arg = |flag: &Flag| {
        let arg = Arg::new(flag.name)
            .long(flag.name)
            .help(flag.about)
            .help_heading("Options of some calculi");
        match flag.clause.contains('•') {
            true => arg.value_name("TEXT").action(ArgAction::Append),
            false => arg.num_args(0).default_missing_value("").action(ArgAction::Set),
        }
    };
    let add = |command: Command| command.args(distinct(catalog).into_iter().map(arg));
    cli.mut_subcommands(
        |command| if COMMANDS.contains(&command.get_name()) { add(command) } else { command },
    )
}

impl Flags {
    pub fn given(catalog: &Catalog, matches: &ArgMatches) -> Flags {
        let Some((_, matches)) = matches.subcommand().filter(|(name, _)| COMMANDS.contains(name))
        else {
            return Flags(Vec::new());
        };
        let values = |name| {
            matches
                .get_many::<String>(name)
                .into_iter()
                .flatten()
                .map(move |value| (name, value.clone()))
        };
        Flags(distinct(catalog).into_iter().flat_map(|flag| values(flag.name)).collect())
    }

    pub fn extend(&self, calculus: &AnyCalculus, program: Source) -> Result<Extended, BadInput> {
        let mut parts = vec![program];
        for (name, value) in &self.0 {
            let flag = calculus.flags.iter().find(|flag| flag.name == *name);
            let flag = flag
                .ok_or_else(|| BadInput::new(format!("{} has no flag --{name}", calculus.name)))?;
            parts.push(Source::from_bytes(
                &format!("<--{name}>"),
                flag.clause.replace('•', value).as_bytes(),
            )?);
        }
        let texts: Vec<_> = parts.iter().map(|part| part.text.as_str()).collect();
        Ok(Extended { text: texts.join("\n"), parts })
    }
}

impl Extended {
    /// Shows `error` in the program or in the flag that it is from.
    pub fn error(&self, error: &SyntaxError) -> BadInput {
        let mut start = error.span.start;
        let mut rest = &self.parts[..];
        while let [part, later @ ..] = rest
            && start > part.text.len()
            && !later.is_empty()
        {
            start -= part.text.len() + 1;
            rest = later;
        }
        rest[0].error(start..rest[0].text.len().min(start + error.span.len()), &error.message)
    }
}
