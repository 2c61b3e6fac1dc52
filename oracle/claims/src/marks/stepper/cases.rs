//! Programs whose names get in the stepper's way.

use std::sync::LazyLock;

use semoracle_generators::Choices;
use semoracle_generators::marks::shorter_program;
use semoracle_machines::marks::{Atom, Kind, Primitive, Program};
use semoracle_machines::{Lab, Name};

/// Keys, ports and variables of the generator, each with an awkward name to take its place.
static AWKWARD: LazyLock<[(Name, Name); 6]> = LazyLock::new(|| {
    [('l', "debug"), ('i', "debug"), ('x', "t1"), ('y', "t0"), ('z', "t2"), ('m', "d1")]
        .map(|(old, new)| (Name::letter(old), Name::new(new)))
});

/// Top-level names and primitives that the generator uses.
static GLOBALS: LazyLock<[Name; 4]> = LazyLock::new(|| ["f", "g", "+", "-"].map(Name::new));

/// A program that may use the stepper's key, port or temporaries, or have a parameter that is
/// spelled like a top-level name or a primitive.
pub fn awkward_program<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let mut source = shorter_program(lab, choices);
    for (old, new) in *AWKWARD {
        if choices.chance(20) {
            source = renamed(lab, source, old, new);
        }
    }
    let old = Name::letter(choices.pick(&['x', 'y', 'z']));
    let global = choices.pick(&*GLOBALS);
    if hides(source, old, global) { source } else { renamed(lab, source, old, global) }
}

/// Some are not clean, so that a `Clean` that allows too much breaks the statements that assume it.
pub fn mostly_clean_program<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    if choices.chance(25) { awkward_program(lab, choices) } else { shorter_program(lab, choices) }
}

/// Whether the parameter `x`, if it were spelled `global`, would hide a use of that.
fn hides(program: Program<'_>, x: Name, global: Name) -> bool {
    let is_global = |p: Primitive| Name::new(p.spelling()) == global;
    let mut is_hidden = false;
    program.walk(|expr| match expr.kind {
        Kind::Lambda(params, body) if params.contains(&x) => body.walk(&mut |part| {
            is_hidden |= part.kind == Kind::Top(global)
                || matches!(part.kind, Kind::Atom(Atom::Primitive(p)) if is_global(p));
        }),
        _ => {}
    });
    is_hidden
}

fn renamed<'a>(lab: &'a Lab, program: Program<'a>, old: Name, new: Name) -> Program<'a> {
    let one = |name| if name == old { new } else { name };
    let all = |names: &[Name]| lab.collect(names.iter().copied().map(one));
    let mut rename = |kind| {
        let kind = match kind {
            Kind::Var(x) => Kind::Var(one(x)),
            Kind::Lambda(params, body) => Kind::Lambda(all(params), body),
            Kind::Wcm(key, mark, body) => Kind::Wcm(one(key), mark, body),
            Kind::Ccm(keys) => Kind::Ccm(all(keys)),
            Kind::Output(port, value) => Kind::Output(one(port), value),
            _ => kind,
        };
        kind.expr(lab)
    };
    program.map(lab, |body| body.transform(lab, &mut rename))
}
