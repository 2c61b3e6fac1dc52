//! The few cases that are far wider, deeper or longer than the rest: their kinds and sizes.

use semoracle_machines::rebind::parse::Dialect;

use crate::Choices;

/// How large the rare cases of a claim may be.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// For claims that look only at the end of a run.
    Full,
    /// For claims that inspect every state.
    Short,
}

/// What is large in a case, and how large.
#[derive(Clone, Copy)]
pub enum Tail {
    /// So many bindings in scope, with marks among them if the calculus has marks.
    Bindings(usize),
    /// So many frames around the redex.
    Frames(usize),
    /// So many functions, each of which calls the one before.
    Calls(usize),
    /// A tuple with so many components.
    Components(usize),
    /// A function with so many parameters.
    Parameters(usize),
    /// So many calls of one function, through functions that each call the one before twice.
    Repetitions(usize),
    /// So many items in a list that only an extension has, such as threads or modules.
    Items(usize),
    /// A loop that goes round so many times, until an update ends it.
    Rounds(usize),
}

type Form = fn(usize) -> Tail;

impl Tail {
    /// The first draws of a case, so that shrinking lowers the size before anything else.
    pub fn draw(choices: &mut Choices<'_>, dialect: Dialect, reach: Reach) -> Option<Tail> {
        let is_full = reach == Reach::Full;
        let rarity = match (reach, dialect) {
            (Reach::Short, _) => 300,
            (Reach::Full, Dialect::Modules) => 25,
            (Reach::Full, Dialect::Update) => 55,
            (Reach::Full, _) => 40,
        };
        if !choices.rarely(rarity) {
            return None;
        }
        let deep = if is_full { (16, 200) } else { (8, 40) };
        let wide = if is_full { (8, 64) } else { (6, 20) };
        let lists = match dialect {
            Dialect::MarshIo | Dialect::Modules => 16,
            Dialect::Update => 3,
            Dialect::Rebind | Dialect::Marsh => 0,
        };
        let (form, (low, high)) = choices.weighted::<(Form, _)>(&[
            (6, (Tail::Bindings, deep)),
            (3, (Tail::Frames, deep)),
            (1, (Tail::Calls, deep)),
            (2, (Tail::Components, wide)),
            (2, (Tail::Parameters, wide)),
            (2 * u32::from(is_full), (Tail::Repetitions, (64, 512))),
            (lists, (Tail::Items, wide)),
            (u32::from(is_full && dialect.has_updates()), (Tail::Rounds, (64, 512))),
        ]);
        Some(form(choices.spread(low, high)))
    }
}

/// An index below `count`, often one of the two ends. The simplest is 0.
pub fn some_index(choices: &mut Choices<'_>, count: usize) -> usize {
    let any = choices.below(count);
    choices.weighted(&[(3, 0), (1, count - 1), (4, any)])
}

/// A number next to a power of two, which needs at most `bits` bits. The simplest is 0.
pub fn near_a_limit(choices: &mut Choices<'_>, bits: usize) -> u64 {
    let power = 1_u64 << choices.between(0, bits);
    let number = power - 1 + choices.below(3) as u64;
    number.min((1 << bits) - 1)
}
