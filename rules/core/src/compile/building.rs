//! Compiles a pattern to code that builds its term.

use super::Constant;
use super::code::{Op, Reg};
use super::rule::{Compiled, RuleCompiler};
use crate::language::{ANYTHING, Class, Classes, Part};
use crate::model::{Item, Operation, Pattern, RelationId};
use crate::term::{Head, head};

impl<'m> RuleCompiler<'_, 'm> {
    pub fn build_as(&mut self, pattern: &'m Pattern, class: Class) -> Compiled<Reg> {
        let reg = self.build(pattern)?;
        self.require(reg, class);
        Ok(reg)
    }

    /// Metavariables that are not known by now are left open.
    pub fn build(&mut self, pattern: &'m Pattern) -> Compiled<Reg> {
        if let Some(&(_, reg)) = self.scope.matched.iter().find(|(known, _)| *known == pattern) {
            return Ok(reg);
        }
        Ok(match pattern {
            Pattern::Variable(variable) => {
                if !self.is_known(*variable) {
                    self.leave_open(*variable, false)?;
                }
                self.term_of(*variable)
            }
            Pattern::Anything => {
                self.emit(0, |to| Op::Unknown { class: ANYTHING, is_sequence: false, to })
            }
            Pattern::Atom(atom) => {
                self.constant(Constant::Atom(*atom), self.language.atom(*atom).classes)
            }
            Pattern::Form(head, parts) if parts.is_empty() => self.constant_form(*head),
            Pattern::Form(head, parts) => {
                let parts = self.build_all(parts)?;
                self.emit(self.sure_classes(*head, &parts), |to| Op::Make {
                    head: *head,
                    parts,
                    to,
                })
            }
            Pattern::Sequence(items) => self.build_sequence(items)?,
            Pattern::Plug(context, filling) => {
                let context = match context.variable() {
                    Some(variable) if self.is_known(variable) => self.scope.states[variable].reg,
                    _ => self.build(context)?,
                };
                let filling = self.build(filling)?;
                self.emit(0, |to| Op::Plug { context, filling, to })
            }
            Pattern::Compute(operation, given) => self.compute(*operation, given)?,
            Pattern::Call(function, given) => self.call_function(*function, given)?,
        })
    }

    fn build_all(&mut self, patterns: &'m [Pattern]) -> Compiled<Box<[Reg]>> {
        patterns.iter().map(|pattern| self.build(pattern)).collect()
    }

    /// The register with the term of a known metavariable.
    pub fn term_of(&mut self, variable: usize) -> Reg {
        let state = self.scope.states[variable];
        if !state.is_path {
            return state.reg;
        }
        let filling = self.constant_form(head::HOLE);
        let classes = self.language.supersets(self.rule.variables[variable].class);
        let reg = self.emit(classes, |to| Op::Plug { context: state.reg, filling, to });
        self.bind(variable, reg);
        reg
    }

    fn constant(&mut self, constant: Constant, classes: Classes) -> Reg {
        let index = self.compiler.constant(constant);
        self.emit(classes, |to| Op::Constant { index, to })
    }

    fn constant_form(&mut self, head: Head) -> Reg {
        self.constant(Constant::Form(head), self.language.tables.constants[head as usize].classes)
    }

    fn sure_classes(&self, head: Head, parts: &[Reg]) -> Classes {
        let fits = |(part, &reg): (&Part, &Reg)| match part {
            Part::One(class) | Part::Many(class) => self.classes[reg] >> class & 1 == 1,
            Part::Row(_) => false,
        };
        let productions = self.language.productions[head as usize].iter();
        let fitting = productions.filter(|production| production.parts.iter().zip(parts).all(fits));
        fitting.fold(0, |sum, production| sum | self.language.supersets(production.owner))
    }

    fn build_sequence(&mut self, items: &'m [Item]) -> Compiled<Reg> {
        let mut pieces = Vec::new();
        for Item { pattern, is_repeated } in items {
            let reg = match pattern.variable() {
                _ if !is_repeated => self.build(pattern)?,
                Some(variable) if self.scope.states[variable].depth == 1 => self.build(pattern)?,
                _ => self.repeat(&pattern.occurrences(), None, |this, _| {
                    this.build(pattern).map(Some)
                })?,
            };
            pieces.push((reg, *is_repeated));
        }
        if let [(whole, true)] = pieces[..] {
            return Ok(whole);
        }
        let classes = pieces.iter().fold(Classes::MAX, |sum, piece| sum & self.classes[piece.0]);
        Ok(self.emit(classes, |to| Op::Join { pieces: pieces.into(), to }))
    }

    fn compute(&mut self, operation: Operation, given: &'m [Pattern]) -> Compiled<Reg> {
        // Of all that is computed with, only the value in an update may be left open.
        let needed = if operation == Operation::Update { &given[..2] } else { given };
        for variable in needed.iter().flat_map(Pattern::occurrences).map(|(variable, _)| variable) {
            if !self.is_known(variable) {
                self.leave_open(variable, true)?;
            }
        }
        let given = self.build_all(given)?;
        let classes = match operation {
            Operation::Update => self.updated_classes(given[0], given[1], given[2]),
            Operation::Lookup => self.part_classes(given[0], head::ENTRY, 1).unwrap_or(0),
            _ => 0,
        };
        Ok(self.emit(classes, |to| Op::Compute { operation, given, to }))
    }

    fn updated_classes(&self, map: Reg, key: Reg, value: Reg) -> Classes {
        self.sure_classes(head::ENTRY, &[key, value, map, map])
    }

    fn call_function(&mut self, function: RelationId, given: &'m [Pattern]) -> Compiled<Reg> {
        let places = &self.compiler.model.relations[function].places;
        let inputs =
            given.iter().zip(places).map(|(input, place)| self.build_as(input, place.class));
        let inputs = inputs.collect::<Compiled<_>>()?;
        let classes = self.language.supersets(places[given.len()].class);
        Ok(self.emit(classes, |to| Op::Call { procedure: function, inputs, to }))
    }
}
