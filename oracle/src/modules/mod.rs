//! Sewell et al.'s calculus of module-level update.

mod claims;

use semoracle_generators::{Choices, modules as generate};
use semoracle_machines::modules::{Program, environment, reduction};
use semoracle_machines::rebind::parse::LEXICON;
use semoracle_machines::rebind::{self, Answer, alpha_equal};
use semoracle_machines::{Lab, Lexicon, Parsed, Parser, RuleName, RuleSet, Run};

use crate::rebind::cases::{LEAVES, READABLE_SIZE, rewrites};
use crate::{Ast, Calculus, Case, Claim, Flag, Machine, Mutant};

/// One choice of each machine.
#[derive(Clone)]
pub struct Modules {
    reduction: &'static dyn reduction::Rules,
    environment: &'static dyn environment::Rules,
}

impl Default for Modules {
    fn default() -> Modules {
        Modules { reduction: &reduction::Paper, environment: &environment::Paper }
    }
}

impl Calculus for Modules {
    const NAME: &'static str = "modules";
    const ABOUT: &'static str = "dynamic update of versioned modules (Sewell et al.)";
    const PAPER: (&'static str, &'static str) = crate::rebind::PAPER;
    const MACHINES: &'static [Machine<Self>] = &[
        Machine::new("reduction", "the reduction rules (Figure 16)", |m, lab, program, fuel| {
            m.reduction.run(lab, *program, fuel)
        }),
        Machine::new(
            "environment",
            "closures, and a table of linked members",
            |m, lab, program, fuel| m.environment.run(lab, *program, fuel),
        ),
    ];
    const FLAGS: &'static [Flag] = crate::update::FLAGS;

    type Program = Programs;
    type Answer<'a> = Answer<'a>;

    fn generate<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
        generate::program(lab, choices)
    }

    fn value(answer: &Answer<'_>) -> String {
        answer.ending.to_string()
    }

    fn same_answer<'a>(_: &Program<'a>, left: &Answer<'a>, right: &Answer<'a>) -> bool {
        left.is_like(right, alpha_equal)
    }

    /// Between two reductions, the environment machine visits each node at most thrice.
    fn step_bound<'a>(program: &Program<'a>, run: &Run<Answer<'a>>) -> u64 {
        (run.steps + 1).saturating_mul(3 * program.size() as u64)
    }

    fn ast<'a>(_: &'a Lab, program: &Program<'a>) -> Ast {
        use crate::{
            ast,
            rebind::ast::{term, ty},
        };
        let modules = |modules: &[semoracle_machines::modules::Module<'a>]| {
            Ast::list(modules.iter().map(|module| {
                let fields =
                    module.fields.iter().map(|f| ast!["field", f.name, ty(f.ty), term(f.value)]);
                ast!["module", module.name, module.version, Ast::list(fields)]
            }))
        };
        let offers = Ast::list(program.updates.iter().map(|offer| modules(offer)));
        ast!["program", modules(program.modules), term(program.main.term), offers]
    }

    fn rule_sets() -> Vec<&'static RuleSet> {
        vec![reduction::Rule::set(), environment::Rule::set()]
    }

    fn claims() -> Vec<Claim<Self>> {
        claims::all()
    }

    fn mutants() -> Vec<Mutant<Self>> {
        let reduction =
            Mutant::each(reduction::mutants::ALL, |m: &mut Self, rules| m.reduction = rules);
        reduction
            .into_iter()
            .chain(Mutant::each(environment::mutants::ALL, |m: &mut Self, rules| {
                m.environment = rules
            }))
            .collect()
    }
}

pub struct Programs;

impl Case for Programs {
    type Of<'a> = Program<'a>;
    const LEXICON: Lexicon = LEXICON;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;
    const READABLE_SIZE: usize = READABLE_SIZE;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Program<'a>> {
        Program::parse(p)
    }

    fn size(program: &Program<'_>) -> usize {
        program.size()
    }

    fn rewrites<'a>(lab: &'a Lab, program: &Program<'a>) -> Vec<Program<'a>> {
        let with = |term| Program { main: rebind::Program { term, ..program.main }, ..*program };
        let later =
            program.updates.split_first().map(|(_, updates)| Program { updates, ..*program });
        later.into_iter().chain(rewrites(lab, program.main.term).into_iter().map(with)).collect()
    }
}
