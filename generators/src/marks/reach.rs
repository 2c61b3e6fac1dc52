//! How often a case is large, and how large it gets.

/// The tail of a generator's sizes. `sec` uses it too.
#[derive(Clone, Copy)]
pub struct Reach {
    /// One case in this many is large.
    pub rarity: u32,
    /// The longest list of the syntax.
    pub width: usize,
    /// The deepest nesting or recursion.
    pub depth: usize,
    /// The most rounds of a loop.
    pub rounds: usize,
}

impl Reach {
    /// For claims that compare whole runs.
    pub const FULL: Reach = Reach { rarity: 50, width: 64, depth: 200, rounds: 256 };

    /// For claims that inspect every state of a run.
    pub const SHORT: Reach = Reach { rarity: 30, width: 20, depth: 32, rounds: 16 };
}
