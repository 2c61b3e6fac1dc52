//! Section 4: `exp`, `imp`, and the gold standard for the language with addition.

use semoracle_generators::Choices;
use semoracle_generators::multi::{self as generate, Features};
use semoracle_machines::multi::Language::ByName;
use semoracle_machines::multi::cps::bridge::{self, Forcing};
use semoracle_machines::multi::cps::{Builder, computation_type};
use semoracle_machines::multi::typing::has_type;
use semoracle_machines::multi::{Embedding, Kind, Program, Signature, Term, Type};
use semoracle_machines::{Lab, Name};

use super::{FUEL, TRANSLATED_FUEL, causes};
use crate::multi::cases::{Pair, PairIn, Pairs, PairsOfEither, Programs, Types};
use crate::multi::contexts::{fits, kleene};
use crate::multi::{Multi, cite, run_pure};
use crate::{Claim, Discovery, Failure, Grade, Pass, Verdict};

/// How many weights the repaired construction tries.
const WEIGHTS: usize = 6;

const CONVERSIONS_ARE_TYPED: &str =
    "exp has type τ → ⟦τ⟧ and imp has type ⟦τ⟧ → τ, with ℕ for the answer type.";
const CONVERSIONS_ARE_CORRECT: &str = "exp of a term is related to it in CPS, and imp of its \
                                       translation is logically equivalent to it. We try one list \
                                       of arguments for each term.";
const CONTEXT_IS_FAITHFUL: &str = "The context that the proof builds with CPS and exp gives a \
                                   call-by-name term the result that the mixed context gives it.";

pub fn claims<const IS_SECOND: bool>() -> Vec<Claim<Multi<IS_SECOND>>> {
    vec![
        imp_typing_as_printed(),
        imp_typing(),
        lemma_4_1_as_printed(),
        lemma_4_1(),
        lemma_4_2_as_printed(),
        lemma_4_2(),
        theorem_4_3(),
    ]
}

fn imp_typing_as_printed<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    Claim::new::<Types>("multi/imp-typing-as-printed", generate::some_type, |_, lab, ty| {
        conversions_are_typed(lab, &bridge::Printed, *ty)
    })
    .states(cite("section 4"), CONVERSIONS_ARE_TYPED)
    .graded(Grade::Error, Discovery::Search, causes::TWO_ANSWER_TYPES)
    .fails_with("a conversion does not have its type")
    .repaired_by("multi/imp-typing")
}

fn imp_typing<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    Claim::new::<Types>("multi/imp-typing", generate::some_type, |m: &Multi<IS_SECOND>, lab, ty| {
        conversions_are_typed(lab, m.bridge, *ty)
    })
    .states(cite("section 4, with imp η-expanded"), CONVERSIONS_ARE_TYPED)
    .kills("exp-forgets-to-import")
    .cases(2_000)
}

fn lemma_4_1_as_printed<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    Claim::new::<Programs>(
        "multi/lemma-4.1-as-printed",
        generate::application,
        |m, lab, program| {
            conversions_are_correct(m, lab, &bridge::Printed, Forcing::AsPrinted, program)
        },
    )
    .states(cite("Lemma 4.1"), CONVERSIONS_ARE_CORRECT)
    .graded(Grade::Error, Discovery::Search, causes::EXP_IS_LAZY)
    .fails_with("the computation is not related to the program")
    .repaired_by("multi/lemma-4.1")
}

fn lemma_4_1<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    Claim::new::<Programs>(
        "multi/lemma-4.1",
        generate::application,
        |m: &Multi<IS_SECOND>, lab, program| {
            conversions_are_correct(m, lab, m.bridge, Forcing::Boundary, program)
        },
    )
    .states(
        cite("Lemma 4.1, where exp at ℕ evaluates its argument with a boundary"),
        CONVERSIONS_ARE_CORRECT,
    )
    .kills("exp-forgets-to-import")
    .cases(10_000)
}

fn lemma_4_2_as_printed<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    Claim::new::<PairsOfEither>("multi/lemma-4.2-as-printed", one_in_context, |m, lab, case| {
        context_is_faithful(m, lab, &bridge::Printed, Forcing::AsPrinted, case)
    })
    .states(cite("a step in the proof of Lemma 4.2"), CONTEXT_IS_FAITHFUL)
    .graded(Grade::Error, Discovery::Search, causes::EXP_IS_LAZY)
    .fails_with("the new context gives another result")
    .repaired_by("multi/lemma-4.2")
}

fn lemma_4_2<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    Claim::new::<PairsOfEither>(
        "multi/lemma-4.2",
        one_in_context,
        |m: &Multi<IS_SECOND>, lab, case| {
            context_is_faithful(m, lab, m.bridge, Forcing::Boundary, case)
        },
    )
    .states(
        cite("a step in the proof of Lemma 4.2, where exp at ℕ evaluates with a boundary"),
        CONTEXT_IS_FAITHFUL,
    )
    .kills("exp-forgets-to-import")
    .cases(4_000)
}

fn theorem_4_3<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    Claim::new::<Pairs<false>>("multi/theorem-4.3", in_mixed_context, gold_standard)
        .states(
            cite("Theorem 4.3, with addition and without the third rule of Figure 4"),
            "A mixed context that tells two call-by-name terms apart gives a call-by-name context \
             that does. We build it as Lemma 4.2 does, with an exp of our own.",
        )
        .kills("reduction-boundary-forces")
        .cases(10_000)
}

fn conversions_are_typed<'a>(lab: &'a Lab, bridge: &dyn bridge::Rules, ty: Type<'a>) -> Verdict {
    let b = Builder::new(lab, Kind::Bottom.term(lab));
    let computation = computation_type(lab, ByName, ty, Type::Nat);
    let check = |name, conversion, expected| {
        if has_type(lab, ByName, conversion, expected) {
            return Ok(());
        }
        Err(Failure::new("a conversion does not have its type")
            .with(name, conversion)
            .with("type", expected))
    };
    check("imp", bridge.imp(&b, Forcing::AsPrinted, ty), computation.to(lab, ty))?;
    check("exp", bridge.exp(&b, Forcing::AsPrinted, ty), ty.to(lab, computation))?;
    Ok(Pass::when(ty != Type::Nat))
}

/// The program is `e a1 ... an`. Each argument is related to its translation, by Lemma 3.1.
fn conversions_are_correct<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    bridge: &dyn bridge::Rules,
    forcing: Forcing,
    program: &Program<'a>,
) -> Verdict {
    let h = Name::letter('h');
    let (e, call) = split_head(lab, program.term, h);
    let Ok(signature) = Signature::of(lab, ByName, &[call], Some(Type::Nat)) else {
        return Ok(Pass::Discarded);
    };
    // The arguments are closed, so the only free variable is `h`.
    let Some(ty) = signature.variables.first().map(|h| h.ty) else { return Ok(Pass::Discarded) };
    if !has_type(lab, ByName, e, ty) {
        return Ok(Pass::Discarded);
    }
    let b = Builder::new(lab, program.term);
    let cps = |e| m.cps.translate(&b, Embedding::Second, ByName, e);

    let exported = b.call(bridge.exp(&b, forcing, ty), [e]);
    let computation = cps(call).substitute(lab, h, exported);
    let pass = m.computes(lab, ByName, Type::Nat, program.term, computation)?;

    let imported = b.call(bridge.imp(&b, forcing, ty), [cps(e)]);
    let expected = m.reduce(lab, program.term, FUEL);
    let found = run_pure(lab, call.substitute(lab, h, imported), TRANSLATED_FUEL);
    if expected.outcome.ended() && found.outcome.ended() && kleene(&expected) != kleene(&found) {
        return Err(Failure::new("imp changes the result")
            .with("program", kleene(&expected))
            .with("with imp", kleene(&found)));
    }
    Ok(pass)
}

/// Splits `e a1 ... an` into `e` and `h a1 ... an`.
fn split_head<'a>(lab: &'a Lab, term: Term<'a>, h: Name) -> (Term<'a>, Term<'a>) {
    let mut head = term;
    let mut arguments = Vec::new();
    while let Kind::Apply(function, argument) = head.kind {
        arguments.push(argument);
        head = function;
    }
    let call =
        arguments.iter().rfold(Kind::Var(h).term(lab), |call, argument| call.apply(lab, argument));
    (head, call)
}

fn in_mixed_context<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Pair<'a> {
    let terms = generate::pure_pair(lab, choices);
    let signature = Signature::of(lab, ByName, &terms, None).ok();
    let context =
        signature.map(|signature| generate::context(lab, choices, &signature, Features::ALL));
    Pair { terms, context }
}

fn one_in_context<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> PairIn<'a> {
    let [e, _] = generate::pure_pair(lab, choices);
    let signature = Signature::of(lab, ByName, &[e], None).ok();
    let context =
        signature.map(|signature| generate::context(lab, choices, &signature, Features::ALL));
    PairIn::new(ByName, [e, e], context)
}

fn context_is_faithful<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    bridge: &dyn bridge::Rules,
    forcing: Forcing,
    case: &PairIn<'a>,
) -> Verdict {
    let Pair { terms: [e, _], context: Some(context) } = case.pair else {
        return Ok(Pass::Discarded);
    };
    if case.language != ByName || !case.is_one_term() || e.has_boundary() {
        return Ok(Pass::Discarded);
    }
    let Ok(signature) = Signature::of(lab, ByName, &[e], None) else { return Ok(Pass::Discarded) };
    if !fits(lab, &signature, context) {
        return Ok(Pass::Discarded);
    }
    let Some(built) = context_in_cps(m, lab, bridge, forcing, &signature, context) else {
        return Ok(Pass::Discarded);
    };
    let expected = m.reduce(lab, context.plug(lab, e), FUEL);
    let found = run_pure(lab, built.plug(lab, e), TRANSLATED_FUEL);
    if !expected.outcome.ended() || !found.outcome.ended() {
        return Ok(Pass::Trivial);
    }
    if kleene(&expected) != kleene(&found) {
        return Err(Failure::new("the new context gives another result")
            .with("mixed context", kleene(&expected))
            .with("new context", kleene(&found)));
    }
    Ok(Pass::Nontrivial)
}

/// The construction of Lemma 4.2, with an `exp` that evaluates by adding.
///
/// No term inspects a number, so the new context fails just when the old one does. Its result is a
/// polynomial in the weight, and at weight 0 it is the old result. So some weight keeps two results
/// apart.
fn gold_standard<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    &Pair { terms, context }: &Pair<'a>,
) -> Verdict {
    let Some(context) = context else { return Ok(Pass::Discarded) };
    let Ok(signature) = Signature::of(lab, ByName, &terms, None) else {
        return Ok(Pass::Discarded);
    };
    if terms.iter().any(|e| e.has_boundary()) || !fits(lab, &signature, context) {
        return Ok(Pass::Discarded);
    }
    let Some([left, right]) = m.tells_apart(lab, context, terms) else { return Ok(Pass::Trivial) };
    for weight in 1..=WEIGHTS {
        let forcing = Forcing::Sum(weight);
        let Some(pure) = context_in_cps(m, lab, m.bridge, forcing, &signature, context) else {
            return Ok(Pass::Discarded);
        };
        if pure.has_boundary() || !fits(lab, &signature, pure) {
            return Err(
                Failure::new("the new context is no call-by-name program").with("context", pure)
            );
        }
        let [first, second] = terms.map(|e| run_pure(lab, pure.plug(lab, e), TRANSLATED_FUEL));
        if !first.outcome.ended() || !second.outcome.ended() {
            return Ok(Pass::Trivial);
        }
        if kleene(&first) != kleene(&second) {
            return Ok(Pass::Nontrivial);
        }
    }
    Err(Failure::new("only the mixed context tells the terms apart")
        .with("first term", left)
        .with("second term", right))
}

/// `(λt. ⟦C[t x1 ...]⟧ (λI. I)) (exp (λx1 ... . •))`.
fn context_in_cps<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    bridge: &dyn bridge::Rules,
    forcing: Forcing,
    signature: &Signature<'a>,
    context: Term<'a>,
) -> Option<Term<'a>> {
    let (lifted, ty) = signature.lift(lab, Kind::Var(Name::HOLE).term(lab))?;
    let b = Builder::new(lab, context.apply(lab, lifted));
    let program = b.lambda('t', |t| {
        let variables = signature.variables.iter().map(|x| Kind::Var(x.name).term(lab));
        let call = variables.fold(t, |call, x| call.apply(lab, x));
        let computation = m.cps.translate(&b, Embedding::Second, ByName, context.plug(lab, call));
        b.call(computation, [b.identity()])
    });
    let exported = b.call(bridge.exp(&b, forcing, ty), [lifted]);
    Some(b.call(program, [exported]))
}
