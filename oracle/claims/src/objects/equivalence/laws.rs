//! The laws of sections 4.3, 4.6 and 5.1, and the equations that are no laws.

use semoracle_generators::Choices;
use semoracle_generators::objects::Probes;
use semoracle_machines::objects::{Abs, Dialect, Kind, Method, Selector, Term};
use semoracle_machines::{Lab, Name};

use super::experiment::{Experiment, Parts, Tests};
use super::schema::Schema;
use crate::Claim;
use crate::objects::Objects;
use crate::objects::claims::cite;

const CASES: u64 = 2_000;

const DIALECTS: [(&str, &str, Dialect); 3] = [
    ("", "", Dialect::CORE),
    ("-functions", ", with functions (4.6)", Dialect::FUNCTIONS),
    ("-offsets", ", with offsets (5.1)", Dialect::OFFSETS),
];

#[derive(Clone, Copy)]
struct Law {
    name: &'static str,
    schema: Schema,
    /// A mutant of the small-step semantics that breaks it.
    kills: &'static str,
    /// Where the paper says that it fails.
    fails_in: Option<Dialect>,
}

const fn law(
    name: &'static str,
    sides: [&'static str; 2],
    conditions: &'static [(char, char)],
    kills: &'static str,
) -> Law {
    Law { name, schema: Schema::new(sides, conditions), kills, fails_in: None }
}

/// `pair(a, b)`, with `z` for self and `f` and `g` for `fst` and `snd`.
macro_rules! pair {
    ($a:literal, $b:literal $(, $suffix:literal)?) => {
        concat!("[f = ς(z) ", $a, ", g = ς(z) ", $b, ", swap = ς(s) let x = s.f in let y = s.g in (s.f ⇐ ς(t) y).g ⇐ ς(t) x]" $(, $suffix)?)
    };
}

const IN_PAIR: &[(char, char)] = &[('z', 'A'), ('z', 'B')];

#[rustfmt::skip]
const LAWS: [Law; 23] = [
    law("proposition-8.1", ["let x = y in B", "S(B)"], &[], "let-clones"),
    law("proposition-8.2", ["let x = A in R(x)", "R(A)"], &[('x', 'R')], "let-clones"),
    law("equation-17", ["let x = A in let x = B in C", "let x = (let x = A in B) in C"], &[], "let-ignores-shadowing"),
    law("proposition-9", ["let x = A.l ⇐ ς(x) B in R(x.l)", "let x = A.l ⇐ ς(x) B in R(B)"], &[], "select-takes-first"),
    law("proposition-10.1", ["let x = O(B) in R(x.l)", "let x = O(B) in R(B)"], &[], "select-takes-first"),
    law("proposition-10.2", ["O(B).l", "let x = O(B) in B"], &[], "select-takes-first"),
    law("proposition-10.3", ["O(A).l ⇐ ς(x) B", "O(B)"], &[], "update-hits-first"),
    law("proposition-10.4", ["clone(O)", "O"], &[], "clone-dangles"),
    law("proposition-10.5", ["let x = O in R(clone(x))", "let x = O in R(O)"], &[('x', 'O')], "clone-dangles"),
    law("proposition-10.6", ["let x = O in B", "B"], &[('x', 'B')], "object-reuses-newest"),
    law("proposition-10.7", ["let x = A in let y = O in B", "let y = O in let x = A in B"], &[('x', 'O'), ('y', 'A')], "object-reuses-newest"),
    law("proposition-11.1", ["let x = A.l ⇐ ς(x) B in R(x)", "let x = A in R(x.l ⇐ ς(x) B)"], &[], "let-clones"),
    law("proposition-11.2", ["(A.l ⇐ ς(x) B).l ⇐ ς(y) C", "A.l ⇐ ς(y) C"], &[], "update-shifts"),
    law("proposition-11.3", ["(y.l ⇐ ς(x) B); (z.m ⇐ ς(x) C); A", "(z.m ⇐ ς(x) C); (y.l ⇐ ς(x) B); A"], &[], "update-shifts"),
    law("proposition-11.4", ["clone(y.l ⇐ ς(x) B)", "let z = clone(y) in (y.l ⇐ ς(x) B); z.l ⇐ ς(x) B"], &[('z', 'B')], "clone-dangles"),
    law("pair-fst", [pair!("A", "B", ".f"), "A"], IN_PAIR, "object-reuses-newest"),
    law("pair-snd", [pair!("A", "B", ".g"), "B"], IN_PAIR, "select-takes-first"),
    law("pair-swap", [pair!("x", "y", ".swap"), pair!("y", "x")], &[], "update-hits-first"),
    law("pair-swap-terms", [pair!("A", "B", ".swap"), concat!("let x = A in let y = B in ", pair!("y", "x"))], &[('z', 'A'), ('z', 'B'), ('x', 'B')], "update-hits-first"),
    law("equation-19", ["let v = y in ([arg = ς(z) z.arg, val = ς(z) let x = z.arg in B].arg ⇐ ς(z) v).val", "S(B)"], &[('z', 'B')], "select-takes-first"),
    law("equation-21", ["let x = [] in [l = ς(s) x]", "[l = ς(s) []]"], &[], "object-reuses-newest"),
    Law { fails_in: Some(Dialect::FUNCTIONS), ..law("unused-clone", ["let y = clone(z) in []", "[]"], &[], "clone-needs-a-method") },
    Law { fails_in: Some(Dialect::OFFSETS), ..law("method-order", ["O", "P"], &[], "select-takes-first") },
];

/// Laws without a condition that they need.
#[rustfmt::skip]
const WEAKENED: [(&str, (char, char)); 10] = [
    ("proposition-8.2", ('x', 'R')), ("proposition-10.5", ('x', 'O')), ("proposition-10.6", ('x', 'B')),
    ("proposition-10.7", ('x', 'O')), ("proposition-10.7", ('y', 'A')), ("proposition-11.4", ('z', 'B')),
    ("pair-fst", ('z', 'A')), ("pair-snd", ('z', 'B')), ("pair-swap-terms", ('x', 'B')), ("equation-19", ('z', 'B')),
];

const SAME_LABEL: [&str; 2] =
    ["(y.l ⇐ ς(x) B); (z.l ⇐ ς(x) C); A", "(z.l ⇐ ς(x) C); (y.l ⇐ ς(x) B); A"];

pub fn claims() -> Vec<Claim<Objects>> {
    let mut claims = Vec::new();
    for (law, (suffix, extension, dialect)) in
        LAWS.iter().flat_map(|law| DIALECTS.map(|dialect| (law, dialect)))
    {
        let claim = claim(
            format!("{}{suffix}", law.name),
            format!("{}{extension}", source(law.name)),
            law.schema,
            dialect,
        );
        claims.push(match law.fails_in == Some(dialect) {
            true => claim.expect_refuted(),
            false => claim.kills(&format!("small-step-{}", law.kills)),
        });
    }
    let non_law = |name: String, law, schema| {
        claim(name, source(law), schema, Dialect::CORE).expect_refuted()
    };
    for (name, dropped) in WEAKENED {
        let schema =
            LAWS.iter().filter(|law| law.name == name).map(|law| law.schema.without(dropped));
        let id = format!("{name}-with-{}-in-{}", dropped.0, dropped.1.to_ascii_lowercase());
        claims.extend(schema.map(|schema| non_law(id.clone(), name, schema)));
    }
    let swap = Schema::new([pair!("A", "B", ".swap"), pair!("B", "A")], IN_PAIR);
    claims.push(non_law(
        "proposition-11.3-with-one-label".into(),
        "proposition-11.3",
        Schema::new(SAME_LABEL, &[]),
    ));
    claims.push(non_law("pair-swap-unevaluated".into(), "pair-swap", swap));
    claims.extend(congruence());
    claims
}

fn source(law: &str) -> String {
    match law.split_once('-') {
        Some(("proposition", number)) => format!("Proposition {number}"),
        Some(("equation", number)) => format!("equation {number}"),
        Some(("pair", _)) => "section 4.3, Example 1".to_owned(),
        Some(("unused", _)) => "section 4.6".to_owned(),
        _ => "section 5.1".to_owned(),
    }
}

fn claim(name: String, source: String, schema: Schema, dialect: Dialect) -> Claim<Objects> {
    Claim::new::<Experiment>(
        format!("objects/{name}"),
        move |lab, choices| {
            let parts = schema.parts(lab, choices, dialect);
            let sides = schema.instance(lab, &parts).expect("the parts are drawn to fit");
            Experiment::aimed(lab, choices, parts, sides, dialect, Tests::Either)
        },
        move |m: &Objects, lab, case| {
            m.equate(lab, case, dialect, schema.instance(lab, &case.parts))
        },
    )
    .states(cite(&source), format!("{schema}."))
    .cases(CASES)
}

/// Lemma 29 and Proposition 12, with the laws as the known equivalences. `L` says which law, by its
/// offset, and `K` is the context that both sides go into.
fn congruence() -> [Claim<Objects>; 2] {
    let claim = |name: &str, is_reduction: bool| {
        Claim::new::<Experiment>(
            format!("objects/{name}"),
            move |lab, choices| in_context(lab, choices, is_reduction),
            move |m: &Objects, lab, case| {
                let is_allowed =
                    !is_reduction || case.part('K').is_some_and(|k| k.is_reduction_context());
                m.equate(
                    lab,
                    case,
                    Dialect::FULL,
                    placed(lab, &case.parts).filter(|_| is_allowed && case.test.is_ciu()),
                )
            },
        )
        .kills("small-step-select-takes-first")
        .cases(5 * CASES)
    };
    [
        claim("lemma-29", true).states(
            cite("Lemma 29"),
            "Equivalent terms stay equivalent in a static reduction context.",
        ),
        claim("proposition-12", false).states(
            cite("Proposition 12"),
            "Equivalent terms stay equivalent under every constructor.",
        ),
    ]
}

/// The laws that hold in every dialect come first.
const UNIVERSAL: usize = LAWS.len() - 2;

fn placed<'a>(lab: &'a Lab, parts: &Parts<'a>) -> Option<[Term<'a>; 2]> {
    let part = |name| parts.iter().find(|(known, _)| *known == name).map(|&(_, term)| term);
    let (Kind::Select(_, Selector::Offset(number)), context) = (part('L')?.kind, part('K')?) else {
        return None;
    };
    let law = LAWS[..UNIVERSAL].get(number as usize - 1)?;
    Some(law.schema.instance(lab, parts)?.map(|side| context.plug(lab, side)))
}

fn in_context<'a>(lab: &'a Lab, choices: &mut Choices<'_>, is_reduction: bool) -> Experiment<'a> {
    let index = choices.below(UNIVERSAL);
    let mut parts = LAWS[index].schema.parts(lab, choices, Dialect::FULL);
    let mut probes = Probes::new(lab, choices, Dialect::FULL);
    let atoms = probes.variables(&[]);
    let mut context = probes.reduction_context(atoms, 2);
    for _ in 0..if is_reduction { 0 } else { probes.choices.between(1, 2) } {
        let (code, label) = (
            Abs { param: Name::letter(probes.choices.pick(&['x', 'y', 'z'])), body: context },
            Name::letter('l'),
        );
        let kind = match probes.choices.below(4) {
            0 => Kind::Let(probes.term(atoms, 1), code),
            1 => Kind::Object(lab.copy(&[Method { label, code }])),
            2 => Kind::Update(probes.term(atoms, 1), Selector::Label(label), code),
            _ => Kind::Lambda(code),
        };
        context = kind.term(lab);
    }
    let number = Kind::Select(Kind::Object(&[]).term(lab), Selector::Offset(index as u32 + 1));
    parts.extend([('L', number.term(lab)), ('K', context)]);
    let sides = placed(lab, &parts).expect("the parts are drawn to fit");
    Experiment::aimed(lab, choices, parts, sides, Dialect::FULL, Tests::Ciu)
}
