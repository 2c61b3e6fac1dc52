//! What a file that extends another makes of it.

use semoracle_rules::model::Fault;

use super::{Document, RelationText, SortText};
use crate::text::{Text, suggestion};

impl<'t> Document<'t> {
    /// Examples and mutants belong to their own file, and are not inherited.
    pub fn extended_by(mut self, change: Document<'t>, faults: &mut Vec<Fault>) -> Document<'t> {
        for name in &change.deletions {
            faults.extend(self.delete(*name).err());
        }
        let inherited = self.sorts.len();
        for sort in change.sorts {
            match self.sorts[..inherited].iter_mut().find(|old| old.is_changed_by(&sort)) {
                Some(old) => old.change(sort),
                None => self.sorts.push(sort),
            }
        }
        let inherited = self.relations.len();
        for relation in change.relations {
            let form = |it: &RelationText<'_>| {
                it.form.iter().map(|piece| piece.spelling()).collect::<Vec<_>>()
            };
            match self.relations[..inherited].iter_mut().find(|old| form(old) == form(&relation)) {
                Some(old) => old.change(relation),
                None => self.relations.push(relation),
            }
        }
        replace_by_name(&mut self.machines, change.machines, |it| it.name.as_str());
        replace_by_name(&mut self.observers, change.observers, |it| it.name.as_str());
        replace_by_name(&mut self.theorems, change.theorems, |it| it.name.as_str());
        self.aliases.extend(change.aliases);
        let Document { title, program, examples, mutants, .. } = change;
        Document { title, program: program.or(self.program), examples, mutants, ..self }
    }

    fn delete(&mut self, place: Text<'t>) -> Result<(), Fault> {
        let name = place.on_one_line();
        let rules =
            self.relations.iter().flat_map(|it| &it.rules).filter_map(|rule| rule.name.as_deref());
        let machines = self.machines.iter().chain(&self.observers).map(|it| it.name.as_str());
        let known: Vec<_> =
            rules.chain(machines).chain(self.theorems.iter().map(|it| it.name.as_str())).collect();
        if !known.contains(&name.as_str()) {
            let fault =
                place.fault(format!("there is no rule, machine or theorem `{name}` to delete"));
            return Err(Fault { help: suggestion(&name, known), ..fault });
        }
        for relation in &mut self.relations {
            relation.rules.retain(|rule| rule.name.as_ref() != Some(&name));
        }
        self.machines.retain(|it| it.name.as_str() != name);
        self.observers.retain(|it| it.name.as_str() != name);
        self.theorems.retain(|it| it.name.as_str() != name);
        Ok(())
    }
}

fn replace_by_name<T>(all: &mut Vec<T>, new: Vec<T>, name: impl Fn(&T) -> &str) {
    let inherited = all.len();
    for item in new {
        match all[..inherited].iter_mut().find(|old| name(old) == name(&item)) {
            Some(old) => *old = item,
            None => all.push(item),
        }
    }
}

impl<'t> SortText<'t> {
    pub fn is_changed_by(&self, new: &SortText<'t>) -> bool {
        std::mem::discriminant(&self.kind) == std::mem::discriminant(&new.kind)
            && self.roots.iter().any(|root| root.as_str() == new.roots[0].as_str())
    }

    /// Each `…` is the next of the old levels, and the last is followed by all that are left.
    pub fn change(&mut self, new: SortText<'t>) {
        let is_known =
            |root: &Text<'t>| self.roots.iter().any(|known| known.as_str() == root.as_str());
        let roots: Vec<_> = new.roots.into_iter().filter(|root| !is_known(root)).collect();
        self.roots.extend(roots);
        self.kind = new.kind;
        let mut old = std::mem::take(&mut self.levels).into_iter();
        for (index, level) in new.levels.into_iter().enumerate() {
            let inherited = new.inherited.contains(&index).then(|| old.next()).flatten();
            self.levels.push([inherited.unwrap_or_default(), level].concat());
            if new.inherited.last() == Some(&index) {
                self.levels.extend(old.by_ref());
            }
        }
    }
}

impl<'t> RelationText<'t> {
    fn change(&mut self, new: RelationText<'t>) {
        if !new.marks.is_empty() {
            self.marks = new.marks;
        }
        for rule in new.rules {
            match self.rules.iter_mut().find(|old| old.name.is_some() && old.name == rule.name) {
                Some(old) => *old = rule,
                None => self.rules.push(rule),
            }
        }
    }
}
