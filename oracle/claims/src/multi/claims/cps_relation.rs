//! Figures 3 and 6: a term is related to its translation, and the wrappers keep that relation.
//!
//! At a function type the relations range over all related arguments. We try a few random ones,
//! each with its translation. They depend on the type alone, so a stored case keeps its verdict.

use semoracle_generators::{Choices, multi as generate};
use semoracle_machines::multi::Language::{ByName, ByValue};
use semoracle_machines::multi::cps::{self, Builder, Rules as _};
use semoracle_machines::multi::relation::{Relation, relates};
use semoracle_machines::multi::{Kind, Language, Program, Signature, Term, Type};
use semoracle_machines::{Lab, Name, Outcome};

use super::compiler::in_both_languages;
use super::{FUEL, TRANSLATED_FUEL, causes, open_term, program};
use crate::multi::cases::{OpenTerms, PairIn, PairsOfEither};
use crate::multi::contexts::kleene;
use crate::multi::{Multi, cite, run_pure};
use crate::{Claim, Discovery, Failure, Grade, Pass, Verdict};

/// How many substitutions and lists of arguments each term is tried with.
const TRIALS: u64 = 3;

/// The numerals of one argument start this far after those of the last.
const NUMERALS_APART: u64 = 100;

const IS_RELATED: &str = "Under related substitutions, a term of either language is related to its \
                          translation. We try three substitutions and lists of arguments, and two \
                          continuations.";

/// What a related substitution puts for a call-by-value variable in a translation.
#[derive(Clone, Copy, PartialEq)]
enum ValueVariables {
    /// As Definition 2.5 reads in our copy.
    Computations,
    Values,
}

pub fn claims<const IS_SECOND: bool>() -> Vec<Claim<Multi<IS_SECOND>>> {
    vec![relatedness_as_printed(), relatedness(), bridge_lemma()]
}

fn relatedness_as_printed<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    let either = Multi::<IS_SECOND>::either;
    let id = either("multi/lemma-2.6-as-printed", "multi/lemma-3.1-as-printed");
    let lemma = either("Lemma 2.6", "Lemma 3.1");
    Claim::new::<OpenTerms>(id, any_term, |m, lab, program| {
        translation_is_related(m, lab, ValueVariables::Computations, program)
    })
    .states(cite(&format!("{lemma}, with Definition 2.5 as our copy has it")), IS_RELATED)
    .graded(Grade::Reading, Discovery::Search, causes::VALUE_VARIABLES)
    .fails_with("the computation is not related to the program")
    .repaired_by(either("multi/lemma-2.6", "multi/lemma-3.1"))
}

fn relatedness<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    let either = Multi::<IS_SECOND>::either;
    let id = either("multi/lemma-2.6", "multi/lemma-3.1");
    let lemma = either("Lemma 2.6", "Lemma 3.1, without the third rule of Figure 4");
    Claim::new::<OpenTerms>(id, any_term, |m, lab, program| {
        translation_is_related(m, lab, ValueVariables::Values, program)
    })
    .states(cite(&format!("{lemma}, where call-by-value variables stand for values")), IS_RELATED)
    .kills(either("cps-bottom-is-lazy", "cps-second-forces"))
    .cases(20_000)
}

fn bridge_lemma<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    let either = Multi::<IS_SECOND>::either;
    let id = either("multi/lemma-2.7", "multi/lemma-3.2");
    Claim::new::<PairsOfEither>(id, source_and_translated::<IS_SECOND>, wrapper_is_related)
        .states(
            cite(either("Lemma 2.7", "Lemma 3.2, without the third rule of Figure 4")),
            either(
                "If a term is related to a computation, a boundary around the one is related to \
                 the wrapper around the other. Our computation is the term's translation.",
                "If a term is related to a computation, a boundary around the one is related to \
                 the wrapper around the other. Our computation translates that term or an \
                 equivalent one.",
            ),
        )
        .kills(either("cps-first-delays", "cps-second-forces"))
        .cases(2_000)
}

fn any_term<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    if choices.chance(20) { open_term(lab, choices) } else { program(lab, choices) }
}

/// The first term is the source, and the second is translated.
fn source_and_translated<'a, const IS_SECOND: bool>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
) -> PairIn<'a> {
    let language = choices.pick(&[ByName, ByValue]);
    let terms = if IS_SECOND && choices.chance(20) {
        generate::related(lab, choices, language, Relation::Logical)
    } else {
        [generate::closed_term(lab, choices, language); 2]
    };
    PairIn::new(language, terms, None)
}

fn translation_is_related<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    value_variables: ValueVariables,
    program: &Program<'a>,
) -> Verdict {
    let Ok(signature) = Signature::of(lab, ByName, &[program.term], None) else {
        return Ok(Pass::Discarded);
    };
    let is_program = signature.ty == Type::Nat && signature.variables.is_empty();
    let mut pass = Pass::Trivial;
    for (language, e) in in_both_languages(program.term) {
        let translated = m.computation(lab, language, e);
        for index in 0..if is_program { 1 } else { TRIALS } {
            let mut trial = Trial::new(m, lab, index);
            let mut source = e;
            let mut computation = translated;
            for x in &signature.variables {
                let (for_source, for_cps) = trial.draw(x.language, x.ty, value_variables);
                source = source.substitute(lab, x.name, for_source);
                computation = computation.substitute(lab, x.name, for_cps);
            }
            if trial.relate(language, signature.ty, source, computation)? == Pass::Nontrivial {
                pass = Pass::Nontrivial;
            }
        }
    }
    Ok(pass)
}

fn wrapper_is_related<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    case: &PairIn<'a>,
) -> Verdict {
    let terms = case.pair.terms;
    let Ok(signature) = Signature::of(lab, case.language, &terms, None) else {
        return Ok(Pass::Discarded);
    };
    let is_related = case.is_one_term()
        || IS_SECOND && relates(lab, Relation::Logical, &signature, terms) == Some(true);
    if !is_related || !signature.variables.is_empty() {
        return Ok(Pass::Discarded);
    }
    let embedding = Multi::<IS_SECOND>::EMBEDDING;
    let outer = case.language.other();
    let b = Builder::new(lab, terms[1]);
    let inner = cps::Paper.translate(&b, embedding, case.language, terms[1]);
    let computation = m.cps.wrap(&b, embedding, outer, signature.ty, inner);
    let source = Kind::Boundary(outer, signature.ty, terms[0]).term(lab);
    let mut pass = Pass::Trivial;
    for index in 0..TRIALS {
        let mut trial = Trial::new(m, lab, index);
        if trial.relate(outer, signature.ty, source, computation)? == Pass::Nontrivial {
            pass = Pass::Nontrivial;
        }
    }
    Ok(pass)
}

/// One choice of related terms for variables and arguments.
struct Trial<'a, 'm, const IS_SECOND: bool> {
    m: &'m Multi<IS_SECOND>,
    lab: &'a Lab,
    choices: Choices<'static>,
    drawn: u64,
}

impl<'a, 'm, const IS_SECOND: bool> Trial<'a, 'm, IS_SECOND> {
    fn new(m: &'m Multi<IS_SECOND>, lab: &'a Lab, index: u64) -> Self {
        Trial { m, lab, choices: Choices::random(0, index), drawn: 0 }
    }

    /// A closed term, and what stands for it in CPS.
    fn draw(
        &mut self,
        language: Language,
        ty: Type<'a>,
        value_variables: ValueVariables,
    ) -> (Term<'a>, Term<'a>) {
        self.drawn += 1;
        let numeral = self.drawn * NUMERALS_APART;
        let e = generate::substitute(self.lab, &mut self.choices, language, ty, numeral);
        let b = Builder::new(self.lab, e);
        let computation = cps::Paper.translate(&b, Multi::<IS_SECOND>::EMBEDDING, language, e);
        // The translation of a value is `λk. k v`.
        if language == ByValue
            && value_variables == ValueVariables::Values
            && let Kind::Lambda(_, _, body) = computation.kind
            && let Kind::Apply(_, v) = body.kind
        {
            return (e, v);
        }
        (e, computation)
    }

    /// Compares the two before each argument and after the last. Only Figure 6 does not ask whether
    /// a call-by-name function is reached.
    fn relate(
        &mut self,
        language: Language,
        mut ty: Type<'a>,
        mut source: Term<'a>,
        mut computation: Term<'a>,
    ) -> Verdict {
        let lab = self.lab;
        while let Type::Arrow(&(takes, gives)) = ty {
            if !IS_SECOND || language == ByValue {
                self.m.computes(lab, language, ty, source, computation)?;
            }
            let (argument, in_cps) = self.draw(language, takes, ValueVariables::Values);
            // Both are closed, so no name can clash.
            let b = Builder::new(lab, argument);
            source = source.apply(lab, argument);
            computation = b.lambda('k', |k| b.bind(computation, 'f', |f| b.call(f, [in_cps, k])));
            ty = gives;
        }
        self.m.computes(lab, language, ty, source, computation)
    }
}

impl<const IS_SECOND: bool> Multi<IS_SECOND> {
    /// Whether `computation` fails if the closed term `source` does, and otherwise calls its
    /// continuation. One continuation drops its argument. At `ℕ`, another returns it.
    pub(super) fn computes<'a>(
        &self,
        lab: &'a Lab,
        language: Language,
        ty: Type<'a>,
        source: Term<'a>,
        computation: Term<'a>,
    ) -> Verdict {
        let program = match language {
            ByName => source,
            ByValue => Kind::Boundary(ByName, ty, source).term(lab),
        };
        let run = self.reduce(lab, program, FUEL);
        if !run.outcome.ended() {
            return Ok(Pass::Trivial);
        }
        let n = Name::letter('n');
        let returning = (ty == Type::Nat).then_some(Kind::Var(n));
        let mut pass = Pass::when(run.steps >= 3);
        for body in returning.into_iter().chain([Kind::Number(0)]) {
            let k = Kind::Lambda(n, None, body.term(lab)).term(lab);
            let expected = run.clone().unload(|value| Ok(body.term(lab).substitute(lab, n, value)));
            let found = run_pure(lab, computation.apply(lab, k), TRANSLATED_FUEL);
            if let Outcome::Unknown(_) = found.outcome {
                pass = Pass::Trivial;
            } else if kleene(&found) != kleene(&expected) {
                return Err(Failure::new("the computation is not related to the program")
                    .with("source", source)
                    .with("program", kleene(&run))
                    .with(&format!("with k = {k}"), kleene(&found)));
            }
        }
        Ok(pass)
    }
}
