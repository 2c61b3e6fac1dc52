//! Compiles each relation, in each mode that is used, to a procedure.

mod building;
pub mod code;
pub mod flow;
mod matching;
mod merge;
mod premises;
mod rule;
mod tabling;

use std::collections::HashMap;

use code::{Block, Code, Mode, Probe, Procedure, ProcedureId};
use rule::RuleCompiler;

use crate::model::{Atom, Fault, Model, Relation, RelationId, RelationKind};
use crate::term::{Head, Node};

/// A judgment of many places has many modes, of which a file may use this many in all.
const MOST_PROCEDURES: usize = 5_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Answers,
    /// Each answer comes with its derivation, and each rule can be probed.
    Proofs,
}

#[derive(Default)]
pub struct Faults {
    pub errors: Vec<Fault>,
    pub warnings: Vec<Fault>,
}

/// Where the lab counts a rule, by the numbers of its relation and of itself.
pub type Slots<'s> = &'s dyn Fn(RelationId, usize) -> usize;

#[derive(Clone, Copy, PartialEq)]
enum Constant {
    Atom(Atom),
    Form(Head),
}

/// What the rules of a model share while they are compiled.
struct Compiler<'m> {
    model: &'m Model,
    purpose: Purpose,
    wanted: Vec<(RelationId, Mode)>,
    ids: HashMap<(RelationId, Mode), ProcedureId>,
    constants: Vec<Constant>,
    faults: Faults,
}

/// A proof has the number of its rule among all rules. This gives the first number of each relation.
pub fn first_rules(model: &Model) -> impl Iterator<Item = usize> {
    model
        .relations
        .iter()
        .scan(0, |next, relation| Some(std::mem::replace(next, *next + relation.rules.len())))
}

pub fn declared_mode(relation: &Relation) -> Mode {
    Mode { outputs: relation.outputs().fold(0, |bits, place| bits | 1 << place), open: 0 }
}

pub fn compile(model: &Model, purpose: Purpose, slots: Slots<'_>) -> (Code, Faults) {
    let mut compiler = Compiler {
        model,
        purpose,
        wanted: Vec::new(),
        ids: HashMap::new(),
        constants: Vec::new(),
        faults: Faults::default(),
    };
    for (id, relation) in model.relations.iter().enumerate() {
        compiler.procedure(id, declared_mode(relation));
    }
    let is_tabled = tabling::needs_table(model);
    let first_rules: Vec<_> = first_rules(model).collect();
    let mut procedures = Vec::new();
    while let Some(&(id, mode)) = compiler.wanted.get(procedures.len()) {
        let procedure = compiler.relation(id, mode, first_rules[id], slots);
        procedures.push(Procedure { is_tabled: is_tabled[id], ..procedure });
    }
    let language = &model.language;
    let node = |constant: &Constant| -> Node<'static> {
        match *constant {
            Constant::Atom(atom) => language.atom(atom),
            Constant::Form(head) => language.tables.constants[head as usize],
        }
    };
    let constants = compiler.constants.iter().map(node).collect();
    (Code { procedures, constants, has_tables: is_tabled.contains(&true) }, compiler.faults)
}

impl Compiler<'_> {
    fn procedure(&mut self, relation: RelationId, mut mode: Mode) -> ProcedureId {
        if self.wanted.len() >= MOST_PROCEDURES && mode.open != 0 {
            mode.open = u64::MAX;
        }
        *self.ids.entry((relation, mode)).or_insert_with(|| {
            self.wanted.push((relation, mode));
            self.wanted.len() - 1
        })
    }

    fn constant(&mut self, constant: Constant) -> usize {
        self.constants.iter().position(|known| *known == constant).unwrap_or_else(|| {
            self.constants.push(constant);
            self.constants.len() - 1
        })
    }

    fn has_proof(&self, relation: RelationId) -> bool {
        self.purpose == Purpose::Proofs
            && self.model.relations[relation].kind != RelationKind::Function
    }

    fn relation(
        &mut self,
        id: RelationId,
        mode: Mode,
        first_rule: usize,
        slots: Slots<'_>,
    ) -> Procedure {
        let relation = &self.model.relations[id];
        let has_proof = self.has_proof(id);
        let mut registers = relation.places.len();
        let mut blocks: Vec<Block> = Vec::new();
        let mut probes = Vec::new();
        for (index, rule) in relation.rules.iter().enumerate() {
            let proof = has_proof.then_some(first_rule + index);
            let compiled = RuleCompiler::new(self, id, rule, mode).finish(proof, slots(id, index));
            match compiled {
                Ok((probe, used)) => {
                    registers = registers.max(used);
                    let ops = probe.block.ops.iter().filter(|op| !matches!(op, code::Op::Reach(_)));
                    blocks
                        .push(Block { ops: ops.cloned().collect(), end: probe.block.end.clone() });
                    probes.extend(Some::<Probe>(probe).filter(|_| self.purpose == Purpose::Proofs));
                }
                Err(fault) if self.faults.errors.contains(&fault) => {}
                Err(fault) => self.faults.errors.push(fault),
            }
        }
        Procedure {
            relation: id,
            kind: relation.kind,
            mode,
            registers,
            outputs: mode.outputs.count_ones() as usize + usize::from(has_proof),
            has_proof,
            is_tabled: false,
            body: merge::merge(&blocks, relation.kind == RelationKind::Function),
            probes,
        }
    }
}
