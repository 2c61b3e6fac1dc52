//! Section 4: `exp`, `imp`, and the gold standard for the language with addition.

use semoracle_generators::Choices;
use semoracle_generators::multi::{self as generate, Features};
use semoracle_machines::multi::Language::ByName;
use semoracle_machines::multi::cps::bridge::{self, Forcing};
use semoracle_machines::multi::cps::{Builder, computation_type};
use semoracle_machines::multi::typing::{Signature, has_type};
use semoracle_machines::multi::{Embedding, Kind, Program, Term, Type};
use semoracle_machines::{Lab, Name};

use super::FUEL;
use crate::multi::cases::{Pair, Pairs, Programs, Types};
use crate::multi::contexts::{fits, kleene};
use crate::multi::{Multi, cite, run_pure};
use crate::{Claim, Failure, Pass, Verdict};

/// How many weights the repaired construction tries.
const WEIGHTS: usize = 6;

pub fn claims<const IS_SECOND: bool>() -> Vec<Claim<Multi<IS_SECOND>>> {
    let typed = "exp has type τ → ⟦τ⟧ and imp has type ⟦τ⟧ → τ, with ℕ for the answer type.";
    let related = "exp of a term is related to it in CPS, and imp of its translation is logically equivalent to it.";
    let pure = "A mixed context that tells two call-by-name terms apart gives a call-by-name context that does.";
    vec![
        Claim::new::<Types>("multi/imp-typing-as-printed", generate::some_type, |_, lab, ty| {
            typing(lab, &bridge::Printed, *ty)
        })
        .states(cite("section 4"), typed),
        Claim::new::<Types>(
            "multi/imp-typing",
            generate::some_type,
            |m: &Multi<IS_SECOND>, lab, ty| typing(lab, m.bridge, *ty),
        )
        .states(cite("section 4, with imp η-expanded"), typed)
        .kills("exp-forgets-to-import")
        .cases(2_000),
        Claim::new::<Programs>(
            "multi/lemma-4.1-as-printed",
            generate::application,
            |m, lab, program| lemma_4_1(m, lab, &bridge::Printed, Forcing::AsPrinted, program),
        )
        .states(cite("Lemma 4.1"), related),
        Claim::new::<Programs>(
            "multi/lemma-4.1",
            generate::application,
            |m: &Multi<IS_SECOND>, lab, program| {
                lemma_4_1(m, lab, m.bridge, Forcing::Boundary, program)
            },
        )
        .states(cite("Lemma 4.1, where exp at ℕ evaluates its argument"), related)
        .kills("exp-forgets-to-import")
        .cases(10_000),
        Claim::new::<Pairs<false>>("multi/theorem-4.3", in_mixed_context, gold_standard)
            .states(cite("Lemma 4.2 and Theorem 4.3, with addition"), pure)
            .kills("reduction-boundary-forces")
            .cases(10_000),
    ]
}

fn typing<'a>(lab: &'a Lab, bridge: &dyn bridge::Rules, ty: Type<'a>) -> Verdict {
    let (b, computation) =
        (Builder::new(lab, Kind::Bottom.term(lab)), computation_type(lab, ByName, ty, Type::Nat));
    let imp = ("imp", bridge.imp(&b, Forcing::AsPrinted, ty), computation.to(lab, ty));
    let exp = ("exp", bridge.exp(&b, Forcing::AsPrinted, ty), ty.to(lab, computation));
    match [imp, exp].into_iter().find(|&(_, term, ty)| !has_type(lab, ByName, term, ty)) {
        Some((name, term, ty)) => Err(Failure::new("a conversion does not have its type")
            .with(name, term)
            .with("type", ty)),
        None => Ok(Pass::when(ty != Type::Nat)),
    }
}

/// The program is `e a1 ... an`. Each argument is related to its translation, by Lemma 3.1.
fn lemma_4_1<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    bridge: &dyn bridge::Rules,
    forcing: Forcing,
    program: &Program<'a>,
) -> Verdict {
    let (mut e, mut arguments) = (program.term, Vec::new());
    while let Kind::Apply(function, argument) = e.kind {
        arguments.push(argument);
        e = function;
    }
    let (b, h) = (Builder::new(lab, program.term), Name::letter('h'));
    let call =
        arguments.iter().rfold(Kind::Var(h).term(lab), |call, argument| call.apply(lab, argument));
    let signature = Signature::of(lab, ByName, &[call], Some(Type::Nat)).ok();
    let ty = signature.and_then(|signature| Some(signature.variables.first()?.2));
    let Some(ty) = ty.filter(|&ty| has_type(lab, ByName, e, ty)) else {
        return Ok(Pass::Discarded);
    };
    let cps = |e| m.cps.translate(&b, Embedding::Second, ByName, e);
    let pass = m.computes(
        lab,
        program,
        cps(call).substitute(lab, h, b.call(bridge.exp(&b, forcing, ty), [e])),
    )?;
    let imported = call.substitute(lab, h, b.call(bridge.imp(&b, forcing, ty), [cps(e)]));
    let (expected, found) =
        (m.reduce(lab, program.term, FUEL), run_pure(lab, imported, 1_000 * FUEL));
    if expected.outcome.ended() && found.outcome.ended() && kleene(&expected) != kleene(&found) {
        return Err(Failure::new("imp changes the result")
            .with("program", kleene(&expected))
            .with("with imp", kleene(&found)));
    }
    Ok(pass)
}

fn in_mixed_context<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Pair<'a> {
    let terms = generate::pure_pair(lab, choices);
    let signature = Signature::of(lab, ByName, &terms, None).ok();
    Pair {
        terms,
        context: signature
            .map(|signature| generate::context(lab, choices, &signature, Features::ALL)),
    }
}

/// The construction of Lemma 4.2, with an `exp` that evaluates by adding.
///
/// No term inspects a number, so the new context fails just when the old one does. Its result is a
/// polynomial in the weight, and at weight 0 it is the old result. So some weight keeps two results apart.
fn gold_standard<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    &Pair { terms, context }: &Pair<'a>,
) -> Verdict {
    let signature = Signature::of(lab, ByName, &terms, None)
        .ok()
        .filter(|_| !terms.iter().any(|e| e.has_boundary()));
    let Some((signature, context)) =
        signature.zip(context).filter(|(signature, context)| fits(lab, signature, context))
    else {
        return Ok(Pass::Discarded);
    };
    let Some([left, right]) = m.tells_apart(lab, context, terms) else { return Ok(Pass::Trivial) };
    for weight in 1..=WEIGHTS {
        let Some(pure) = pure_context(m, lab, &signature, context, weight) else {
            return Ok(Pass::Discarded);
        };
        if pure.has_boundary() || !fits(lab, &signature, pure) {
            return Err(
                Failure::new("the new context is no call-by-name program").with("context", pure)
            );
        }
        let [a, b] = terms.map(|e| run_pure(lab, pure.plug(lab, e), 1_000 * FUEL));
        if !(a.outcome.ended() && b.outcome.ended()) || kleene(&a) != kleene(&b) {
            return Ok(Pass::when(a.outcome.ended() && b.outcome.ended()));
        }
    }
    Err(Failure::new("only the mixed context tells the terms apart")
        .with("first term", left)
        .with("second term", right))
}

/// `(λt. ⟦C[t x1 ...]⟧ (λI. I)) (exp (λx1 ... . •))`.
fn pure_context<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    signature: &Signature<'a>,
    context: Term<'a>,
    weight: usize,
) -> Option<Term<'a>> {
    let (lifted, ty) = signature.lift(lab, Kind::Var(Name::HOLE).term(lab))?;
    let b = Builder::new(lab, context.apply(lab, lifted));
    let program = b.lambda('t', |t| {
        let call = signature
            .variables
            .iter()
            .fold(t, |call, &(x, ..)| call.apply(lab, Kind::Var(x).term(lab)));
        b.call(
            m.cps.translate(&b, Embedding::Second, ByName, context.plug(lab, call)),
            [b.identity()],
        )
    });
    Some(b.call(program, [b.call(m.bridge.exp(&b, Forcing::Sum(weight), ty), [lifted])]))
}
