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
    /// What the user typed: the program, and then the value of each flag.
    parts: Vec<Part>,
}

struct Part {
    source: Source,
    /// Where it is in the whole text.
    start: usize,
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
        let mut text = program.text.clone();
        let mut parts = vec![Part { source: program, start: 0 }];
        for (name, value) in &self.0 {
            let Some(flag) = calculus.flags.iter().find(|flag| flag.name == *name) else {
                return Err(BadInput::new(format!("{} has no flag --{name}", calculus.name)));
            };
            // A flag without a value stands for its whole clause.
            let typed = if flag.clause.contains('•') { value } else { flag.clause };
            let source = Source::from_bytes(&format!("<--{name}>"), typed.as_bytes())?;
            text.push('\n');
            let start = text.len() + flag.clause.find('•').unwrap_or(0);
            // The line end closes a comment in the value.
            text.push_str(&flag.clause.replace('•', &format!("{}\n", source.text)));
            parts.push(Part { source, start });
        }
        Ok(Extended { text, parts })
    }
}

impl Extended {
    /// Shows `error` in what the user typed. One in the words around a flag's value means that the
    /// part before them ended too soon.
    pub fn error(&self, error: &SyntaxError) -> BadInput {
        let part = self.parts.iter().rfind(|part| part.start <= error.span.start);
        let Part { source, start } = part.unwrap_or(&self.parts[0]);
        let offset = error.span.start - start;
        let end = source.text.trim_end().len();
        if offset < end {
            return source.error(offset..end.min(offset + error.span.len()), &error.message);
        }
        match error.message.split_once(", found ") {
            Some((wanted, _)) => {
                source.error(end..end, &format!("{wanted}, found the end of the input"))
            }
            None if error.span.is_empty() => source.error(end..end, &error.message),
            None => source.error(end..end, "expected more, found the end of the input"),
        }
    }
}
