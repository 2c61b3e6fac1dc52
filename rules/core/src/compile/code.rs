//! What rules compile to: operations on registers, in a tree that shares what rules have in common.

use crate::language::{Class, ContextId};
use crate::model::{Operation, Reach, RelationId, RelationKind, Test};
use crate::name::Name;
use crate::term::{Head, Node};

/// A register of the running procedure.
pub type Reg = usize;
pub type ProcedureId = usize;

pub struct Code {
    pub procedures: Vec<Procedure>,
    pub constants: Vec<Node<'static>>,
    pub has_tables: bool,
}

/// A relation in one mode. The first procedures are the relations in their declared modes.
pub struct Procedure {
    pub relation: RelationId,
    pub kind: RelationKind,
    pub mode: Mode,
    /// The inputs are in the first registers.
    pub registers: usize,
    /// How many terms an answer has. A proof is the last, if there is one.
    pub outputs: usize,
    pub has_proof: bool,
    pub is_tabled: bool,
    pub body: Block,
    /// Each rule on its own, in code that gives proofs.
    pub probes: Vec<Probe>,
}

/// Both have a bit for each place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mode {
    pub outputs: u64,
    /// The inputs that are given as unknowns, for unification to find.
    pub open: u64,
}

impl Mode {
    pub fn is_output(self, place: usize) -> bool {
        self.outputs >> place & 1 == 1
    }
}

#[derive(Clone, PartialEq)]
pub struct Block {
    pub ops: Vec<Op>,
    pub end: End,
}

#[derive(Clone, PartialEq)]
pub enum End {
    /// Gives an answer. The slot is where the lab counts the rule, or 0.
    Yield { outputs: Box<[Reg]>, slot: usize },
    /// Tries each in turn.
    Branch(Vec<Block>),
    /// Tries the arm for the head of a term. Each arm starts by unpacking that head.
    Switch { subject: Reg, arm_by_head: Box<[u16]>, arms: Vec<Block> },
}

/// Several results go to `to` and the registers after it.
#[derive(Clone, PartialEq)]
pub enum Op {
    Unpack {
        from: Reg,
        head: Head,
        to: Reg,
    },
    Is {
        subject: Reg,
        class: Class,
    },
    Same {
        left: Reg,
        right: Reg,
    },
    Constant {
        index: usize,
        to: Reg,
    },
    Make {
        head: Head,
        parts: Box<[Reg]>,
        to: Reg,
    },
    Unknown {
        class: Class,
        is_sequence: bool,
        to: Reg,
    },
    /// Gives each binder the names in a register, or else new ones.
    Rename {
        from: Reg,
        names: Box<[Option<Reg>]>,
        to: Reg,
    },
    /// Tries each path of a context, with what is at its end.
    Split {
        from: Reg,
        context: ContextId,
        to: Reg,
    },
    Plug {
        context: Reg,
        filling: Reg,
        to: Reg,
    },
    Compute {
        operation: Operation,
        given: Box<[Reg]>,
        to: Reg,
    },
    Test {
        test: Test,
        left: Reg,
        right: Reg,
    },
    EachKey {
        map: Reg,
        to: Reg,
    },
    /// A rule that cannot see a store also avoids what the rules around it know.
    Fresh {
        first: Name,
        known: Box<[Reg]>,
        sees_store: bool,
        to: Reg,
    },
    Call {
        procedure: ProcedureId,
        inputs: Box<[Reg]>,
        to: Reg,
    },
    Walk(Box<Walk>),
    /// Tries each way to cut a sequence. An item gives its term, and a repeat its start and end.
    Cut {
        from: Reg,
        repeats: Box<[bool]>,
        to: Reg,
    },
    Slice {
        from: Reg,
        bounds: Reg,
        to: Reg,
    },
    /// Makes a sequence of terms, and of the items of sequences where the flag is set.
    Join {
        pieces: Box<[(Reg, bool)]>,
        to: Reg,
    },
    Each(Box<Each>),
    Not(Box<Block>),
    Prove {
        rule: usize,
        places: Box<[Reg]>,
        premises: Box<[Reg]>,
        to: Reg,
    },
    /// Notes that a probe has come to this stage.
    Reach(usize),
}

/// Repeats a step. It gives a state, then the labels that led to it, then any proof.
#[derive(Clone, PartialEq)]
pub struct Walk {
    pub procedure: ProcedureId,
    pub reach: Reach,
    pub inputs: Box<[Reg]>,
    /// For each part of a state: which input it is, and which output.
    pub state: Box<[(usize, usize)]>,
    /// The outputs that are collected.
    pub labels: Box<[usize]>,
    pub to: Reg,
}

/// Runs a block on the items of sequences of one length, and gives a sequence for each of its outputs.
#[derive(Clone, PartialEq)]
pub struct Each {
    pub sequences: Box<[Reg]>,
    pub items: Reg,
    pub body: Block,
    pub outputs: usize,
    pub to: Reg,
}

pub struct Probe {
    pub block: Block,
    pub stages: Vec<Stage>,
}

/// A point that a rule comes to.
pub struct Stage {
    /// If not, only some forms of its conclusion have.
    pub has_matched: bool,
    /// The premise that is next, or `None` for what the conclusion computes.
    pub premise: Option<usize>,
    pub known: Vec<(usize, Reg)>,
    /// The call that is next, with its inputs.
    pub call: Option<(ProcedureId, Box<[Reg]>)>,
    /// What has been computed, and is compared next.
    pub compared: Vec<Reg>,
}

impl Op {
    /// Whether it can go on in several ways.
    pub fn may_branch(&self) -> bool {
        matches!(
            self,
            Op::Split { .. }
                | Op::EachKey { .. }
                | Op::Call { .. }
                | Op::Walk(_)
                | Op::Cut { .. }
                | Op::Each(_)
        )
    }
}
