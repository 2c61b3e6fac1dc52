//! Configurations whose threads send code to one another, and code for a sandbox.

mod large;

use semoracle_machines::marsh_io::{Function, Program};
use semoracle_machines::rebind::parse::Dialect;
use semoracle_machines::rebind::typing::Scope;
use semoracle_machines::rebind::{Direction, Kind, Shape, Term, Type, Var};
use semoracle_machines::{Lab, Name};

use crate::Choices;
use crate::rebind::{Reach, Tail, Terms, UNTYPED};

/// A configuration, mostly well typed.
pub fn program<'a>(lab: &'a Lab, choices: &mut Choices<'_>, reach: Reach) -> Program<'a> {
    generate(Terms::of_program(lab, choices, Dialect::MarshIo, reach, UNTYPED))
}

pub fn typed<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    generate(Terms::of_program(lab, choices, Dialect::MarshIo, Reach::Short, 0))
}

fn generate<'a>(mut terms: Terms<'a, '_, '_>) -> Program<'a> {
    if let Some(Tail::Items(count)) = terms.tail {
        return terms.large_configuration(count);
    }
    let lab = terms.lab;
    let carried = terms.marshalled_type();
    let channel = |&letter: &char| {
        Kind::Channel(Name::letter(letter), Shape::Chan(carried).ty(lab)).term(lab)
    };
    let letters: &[char] = if terms.choices.chance(25) { &['c', 'd'] } else { &['c'] };
    terms.channels = lab.collect(letters.iter().map(channel));
    let mut library = lab.vec();
    library.push(Function::print(lab));
    if terms.choices.chance(25) {
        let returns =
            lab.copy(&["\"y\"", "\"n\""].map(|text| Kind::String(Name::new(text)).term(lab)));
        library.push(Function {
            name: Name::new("ask"),
            takes: terms.usual[1].1,
            gives: Type::STRING,
            returns,
        });
    }
    let program = Program {
        channels: terms.channels,
        library: library.into_bump_slice(),
        threads: &[],
        is_typed: terms.noise == 0,
    };
    let scope = program.scope(lab);
    let count = if terms.choices.chance(25) { 3 } else { 2 };
    let large = if terms.tail.is_some() { terms.choices.pick(&[1, 2]) } else { 0 };
    let thread = |number| {
        (
            Name::letter('t').numbered(number),
            terms.site(scope, |terms, scope| {
                let mut ordinary =
                    |terms: &mut Terms<'a, '_, '_>, scope| terms.thread(scope, number % 2 == 1);
                match terms.tail {
                    Some(tail) if number == large => terms.large(scope, tail, &mut ordinary),
                    _ => ordinary(terms, scope),
                }
            }),
        )
    };
    Program { threads: lab.collect((1..count + 1).map(thread)), ..program }
}

impl<'a> Terms<'a, '_, '_> {
    fn thread(&mut self, scope: Scope<'a>, is_sender: bool) -> Term<'a> {
        let lab = self.lab;
        let size = self.choices.between(1, 5);
        // Now and then a thread takes the other role, so that some are left blocked.
        if is_sender != self.choices.chance(10) {
            let output = self.send(scope, size + 1);
            return if self.choices.chance(40) {
                self.then(output, |this| this.term(scope, Type::UNIT, size))
            } else {
                output
            };
        }
        let (channel, carried) = self.channel();
        let ty = self.some_type();
        let function = self.perhaps_bind(scope, |this, scope| {
            let m = this.binder(carried);
            Kind::Lambda(m, this.unpack(scope.push(lab, *m), carried, ty, size)).term(lab)
        });
        Kind::Transfer(Direction::Input, channel, function).term(lab)
    }
}

/// Code of type `unit` that prints something, given these variables and marks.
pub fn untrusted<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    scope: Scope<'a>,
    marks: &[Name],
) -> Term<'a> {
    let mut terms = Terms::new(lab, choices, Dialect::MarshIo);
    terms.marks = lab.copy(marks);
    let size = terms.choices.between(1, 10);
    Kind::Apply(Var::of(Function::print(lab).name).term(lab), terms.term(scope, Type::STRING, size))
        .term(lab)
}
