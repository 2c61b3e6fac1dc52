//! The long tail: the ordinary generators, with now and then a wide, deep or long-running program.
//!
//! Such a program sends a *parcel*, the only object with a method `k`, through a large *carrier*,
//! and then selects `k`. A carrier is a term with the same value as the closed term that it is
//! given. Its other places hold decoys, so a machine that takes the wrong one gets stuck. That
//! shows even where only convergence is observed, as in `diff`.

mod builder;
mod deep;
mod long;
mod wide;

use semoracle_machines::Lab;
use semoracle_machines::objects::closure::{Initial, load};
use semoracle_machines::objects::small_step::context::plug;
use semoracle_machines::objects::small_step::{self, Rules as _};
use semoracle_machines::objects::{Config, Term};

use super::configs;
use crate::Choices;
use builder::{Builder, K, M, S};

/// One case in this many is from the tail.
const RARITY: u32 = 40;

/// The same for the short tail, whose cases are inspected at every step.
const SHORT_RARITY: u32 = 250;

/// How large a carrier may be: the least and the most of each measure.
#[derive(Clone, Copy)]
struct Reach {
    width: (usize, usize),
    depth: (usize, usize),
    steps: (usize, usize),
}

const FULL: Reach = Reach { width: (4, 64), depth: (13, 200), steps: (500, 3_000) };

/// For claims that inspect every state of a run.
const SHORT: Reach = Reach { width: (4, 20), depth: (8, 32), steps: (20, 40) };

/// For a carrier inside or around the large one.
const SLIGHT: Reach = Reach { width: (1, 4), depth: (1, 4), steps: (10, 20) };

#[derive(Clone, Copy)]
enum Carrier {
    Methods,
    Arguments,
    Bindings,
    Frames,
    Cells,
    Powers,
    Counter,
    FarOffset,
}

/// A closed static term.
pub fn program<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Term<'a> {
    match choices.rarely(RARITY) {
        false => configs::program(lab, choices),
        true => large_program(lab, choices, FULL),
    }
}

/// A well-formed configuration.
pub fn config<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Config<'a> {
    match choices.rarely(RARITY) {
        false => configs::config(lab, choices),
        true => large_config(lab, choices, FULL),
    }
}

/// Like [`config`], with a shorter tail.
pub fn short_config<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Config<'a> {
    match choices.rarely(SHORT_RARITY) {
        false => configs::config(lab, choices),
        true => large_config(lab, choices, SHORT),
    }
}

/// A well-formed initial configuration of the closure semantics.
pub fn closure_config<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Initial<'a> {
    match choices.rarely(RARITY) {
        false => configs::closure_config(lab, choices),
        true => load::initial(lab, &large_config(lab, choices, FULL)),
    }
}

/// Like [`closure_config`], with a shorter tail.
pub fn short_closure_config<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Initial<'a> {
    match choices.rarely(SHORT_RARITY) {
        false => configs::closure_config(lab, choices),
        true => load::initial(lab, &large_config(lab, choices, SHORT)),
    }
}

/// A large program, which now and then is already under way and so has a store.
#[cold]
fn large_config<'a>(lab: &'a Lab, choices: &mut Choices<'_>, reach: Reach) -> Config<'a> {
    let mut c = Config::of(lab, large_program(lab, choices, reach));
    if !choices.chance(25) {
        return c;
    }
    for _ in 0..choices.spread(1, reach.depth.1) {
        let (context, redex) = small_step::Paper.decompose(lab, c.term);
        let Some((_, reduct)) = small_step::Paper.contract(lab, &mut c.store, redex.kind) else {
            break;
        };
        c.term = plug(lab, context, reduct);
    }
    c
}

#[cold]
fn large_program<'a>(lab: &'a Lab, choices: &mut Choices<'_>, reach: Reach) -> Term<'a> {
    let carrier = choices.weighted(&[
        (6, Carrier::Methods),
        (4, Carrier::Arguments),
        (4, Carrier::Bindings),
        (4, Carrier::Frames),
        (2, Carrier::Cells),
        (2, Carrier::Powers),
        (1, Carrier::Counter),
        (3, Carrier::FarOffset),
    ]);
    let size = carrier.size(choices, reach);
    let mut b = Builder::new(lab, choices);
    let contents = b.ordinary().term;
    let parcel = b.object(&[(K, contents), (M, b.var(S))]);
    let inner = b.perhaps_carried(parcel);
    let carried = b.carry(carrier, size, inner);
    let outer = b.perhaps_carried(carried);
    b.select(outer, K)
}

impl Carrier {
    fn size(self, choices: &mut Choices<'_>, reach: Reach) -> usize {
        let (least, most) = match self {
            Carrier::Methods | Carrier::Arguments => reach.width,
            Carrier::Bindings | Carrier::Frames | Carrier::Cells => reach.depth,
            Carrier::Powers | Carrier::Counter => reach.steps,
            Carrier::FarOffset => return choices.between(2, u32::BITS as usize),
        };
        choices.spread(least, most)
    }
}

impl<'a> Builder<'a, '_, '_> {
    fn carry(&mut self, carrier: Carrier, size: usize, parcel: Term<'a>) -> Term<'a> {
        match carrier {
            Carrier::Methods => self.methods(size, parcel),
            Carrier::Arguments => self.arguments(size, parcel),
            Carrier::Bindings => self.bindings(size, parcel),
            Carrier::Frames => self.frames(size, parcel),
            Carrier::Cells => self.cells(size, parcel),
            Carrier::Powers => self.powers(size, parcel),
            Carrier::Counter => self.counter(size, parcel),
            Carrier::FarOffset => self.far_offset(size, parcel),
        }
    }

    fn perhaps_carried(&mut self, parcel: Term<'a>) -> Term<'a> {
        if !self.choices.chance(40) {
            return parcel;
        }
        let carrier = self.choices.pick(&[
            Carrier::Methods,
            Carrier::Arguments,
            Carrier::Bindings,
            Carrier::Frames,
            Carrier::Cells,
        ]);
        let size = carrier.size(self.choices, SLIGHT);
        self.carry(carrier, size, parcel)
    }
}
