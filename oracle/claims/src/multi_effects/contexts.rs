//! Contexts for `equiv`: programs of K around a closed term of L.
//!
//! They see the set of possible results.

use semoracle_generators::{Choices, multi_effects as generate};
use semoracle_machines::multi_effects::machine::Endings;
use semoracle_machines::multi_effects::parse::{self, LEXICON};
use semoracle_machines::multi_effects::typing::Checker;
use semoracle_machines::multi_effects::{Effect, Language, Program, Setting, Term, Type};
use semoracle_machines::{Lab, Lexicon, Parsed, Parser, Run, clipped, deep};

use super::MultiEffects;
use super::cases::LEAVES;
use super::rewrites::rewrites;
use crate::{Case, Contexts};

/// A context has a part for each part of the type of its hole, so that is bounded.
const LARGEST_TYPE: usize = 1_000;

pub struct Terms;

impl Case for Terms {
    type Of<'a> = Term<'a>;
    const LEXICON: Lexicon = LEXICON;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;
    const READABLE_SIZE: usize = 30;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        parse::term_or_context(p)
    }

    fn size(e: &Term<'_>) -> usize {
        e.size()
    }

    fn rewrites<'a>(lab: &'a Lab, e: &Term<'a>) -> Vec<Term<'a>> {
        rewrites(lab, e)
    }
}

/// The language and boundary of a context, and the type of its hole.
pub struct Aim<'a> {
    pub setting: Setting,
    pub ty: Type<'a>,
}

/// The type in L of both terms, which must be `wanted` if that is given.
pub fn common_type<'a>(
    lab: &'a Lab,
    setting: Setting,
    terms: &[Term<'a>; 2],
    wanted: Option<Type<'a>>,
) -> Result<Type<'a>, String> {
    let infer = |e| {
        let typed = Checker::new(lab, setting, Language::L).infer(e);
        typed.map_err(|error| format!("at `{}`, {}", clipped(error.culprit, 60), error.problem))
    };
    let first = infer(terms[0])?;
    let second = infer(terms[1])?;
    for other in wanted.into_iter().chain([second]) {
        if other != first {
            let [first, other] = [first, other].map(|ty| clipped(ty, 300));
            return Err(format!("the types differ: `{first}` and `{other}`"));
        }
    }
    Ok(first)
}

fn type_size(ty: Type<'_>) -> usize {
    deep(|| match ty {
        Type::Function(&(takes, gives)) => 1 + type_size(takes) + type_size(gives),
        Type::Io(&result) => 1 + type_size(result),
        Type::Int | Type::Unit | Type::Ref => 1,
    })
}

impl Contexts for MultiEffects {
    const KINDS: &'static [&'static str] = &[
        "threads",
        "threads-repaired",
        "exceptions",
        "exceptions-repaired",
        "state",
        "state-repaired",
    ];

    type Terms = Terms;
    type Type<'a> = Type<'a>;
    type Aim<'a> = Aim<'a>;

    fn parse_type<'a>(p: &mut Parser<'a, '_>) -> Parsed<Type<'a>> {
        parse::ty(p)
    }

    fn aim<'a>(
        lab: &'a Lab,
        terms: &[Term<'a>; 2],
        ty: Option<Type<'a>>,
        kind: &str,
    ) -> Result<Aim<'a>, String> {
        let naive = |effect| Setting { effect, is_repaired: false };
        let repaired = |effect| Setting { effect, is_repaired: true };
        let setting = match kind {
            "threads" => naive(Effect::Threads),
            "threads-repaired" => repaired(Effect::Threads),
            "exceptions" => naive(Effect::Exceptions),
            "exceptions-repaired" => repaired(Effect::Exceptions),
            "state" => naive(Effect::State),
            "state-repaired" => repaired(Effect::State),
            _ => return Err(format!("there are no contexts called `{kind}`")),
        };
        let ty = common_type(lab, setting, terms, ty)?;
        if type_size(ty) > LARGEST_TYPE {
            return Err(format!("a type has over {LARGEST_TYPE} nodes, which is the limit"));
        }
        Ok(Aim { setting, ty })
    }

    fn context<'a>(lab: &'a Lab, choices: &mut Choices<'_>, aim: &Aim<'a>) -> Term<'a> {
        generate::context(lab, choices, aim.setting, aim.ty)
    }

    /// The hole is in L, so a context must be ill typed around a term that only K has.
    fn plug<'a>(
        lab: &'a Lab,
        aim: &Aim<'a>,
        context: &Term<'a>,
        e: &Term<'a>,
    ) -> Option<Program<'a>> {
        let is_typed = |term| Checker::new(lab, aim.setting, Language::K).infer(term).is_ok();
        let term = context.plug(lab, e);
        if !is_typed(term) || is_typed(context.plug(lab, e.only_in_k(lab))) {
            return None;
        }
        Some(Program { setting: aim.setting, term })
    }

    fn observe(run: &Run<Endings>) -> String {
        run.answer.as_ref().map_or_else(|| run.outcome.to_string(), Endings::to_string)
    }
}
