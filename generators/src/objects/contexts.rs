//! CIU tests and contexts, aimed at two terms.
//!
//! Only convergence is observed, and a blind context is stuck on both terms. So a context grows
//! one operation at a time, and keeps those that still converge on one of the terms.

use std::collections::HashSet;

use semoracle_machines::objects::small_step::{self, Rules as _};
use semoracle_machines::objects::{
    Abs, Config, Dialect, Kind, Loc, Method, Selector, Store, Term, Test,
};
use semoracle_machines::{Lab, List, Name, Outcome};

use super::probes::{Atoms, Probes};
use super::shape::LABELS;
use crate::Choices;

/// The steps of a trial run.
const FUEL: u64 = 400;

/// How often a part of a context is drawn again when the program stops converging.
const RETRIES: usize = 4;

/// The most labels in one context. Offsets above this get no label of their own.
const MAX_WIDTH: u32 = 16;

/// How many operations follow the hole, each number with its weight.
const LENGTHS: [(u32, usize); 6] = [(1, 0), (2, 1), (3, 2), (4, 4), (4, 7), (2, 12)];

/// What contexts know of the terms that they are for.
#[derive(Clone, Copy)]
pub struct Target<'a> {
    terms: [Term<'a>; 2],
    pub dialect: Dialect,
    labels: &'a [Name],
    variables: &'a [Name],
}

impl<'a> Target<'a> {
    pub fn new(lab: &'a Lab, terms: [Term<'a>; 2], dialect: Dialect) -> Target<'a> {
        let both = Kind::Apply(terms[0], terms[1]).term(lab);
        let labels = lab.copy(&labels_for(both));
        Target { terms, dialect, labels, variables: lab.copy(&both.variables()) }
    }

    /// A store, a substitution and a reduction context.
    pub fn ciu_test(&self, lab: &'a Lab, choices: &mut Choices<'_>) -> Test<'a> {
        self.grow(lab, choices, Self::instantiation)
    }

    /// A static context. Its hole may be under binders, and may run many times.
    pub fn context(&self, lab: &'a Lab, choices: &mut Choices<'_>) -> Term<'a> {
        self.grow(lab, choices, Self::surroundings).0.term
    }

    /// Draws a `start` until one of the terms converges in it, then adds operations that keep
    /// it converging.
    fn grow(
        &self,
        lab: &'a Lab,
        choices: &mut Choices<'_>,
        start: fn(&Self, &mut Probes<'a, '_, '_>) -> Draft<'a>,
    ) -> Test<'a> {
        let guide = choices.pick(&self.terms);
        let converges = |draft: &Draft<'a>| {
            let c = Config { term: draft.term(lab).plug(lab, guide), store: draft.store.clone() };
            lab.quietly(|| small_step::Paper.run(lab, &c, FUEL)).outcome == Outcome::Value
        };
        let mut probes = Probes::new(lab, choices, self.dialect);
        probes.labels = self.some_labels(lab, probes.choices);
        if !Dialect::OFFSETS.admits(guide) && self.dialect.functions {
            probes.functions = probes.choices.swarm(&[40, 15, 80]);
        }
        let mut draft = start(self, &mut probes);
        for _ in 1..RETRIES {
            if converges(&draft) {
                for _ in 0..probes.choices.weighted(&LENGTHS) {
                    let mut longer = (0..RETRIES).map(|_| self.probe(&mut probes, draft.clone()));
                    draft = longer.find(converges).unwrap_or(draft);
                }
                break;
            }
            draft = start(self, &mut probes);
        }
        Test(Config { term: draft.term(lab), store: draft.store })
    }

    /// The labels of one context: all, or a sample if they are many.
    fn some_labels(&self, lab: &'a Lab, choices: &mut Choices<'_>) -> &'a [Name] {
        if self.labels.len() <= MAX_WIDTH as usize {
            return self.labels;
        }
        let mut sample = lab.vec();
        for _ in 0..MAX_WIDTH {
            let label = choices.pick(self.labels);
            if !sample.contains(&label) {
                sample.push(label);
            }
        }
        sample.into_bump_slice()
    }

    /// `σ` and `ρ`. Two variables may get the same location.
    fn instantiation(&self, probes: &mut Probes<'a, '_, '_>) -> Draft<'a> {
        let lab = probes.lab;
        let count = probes.choices.between(1, 3) as u32;
        let locations = (0..count).fold(List::EMPTY, |atoms: Atoms<'a>, loc| {
            atoms.push(lab, Kind::Loc(Loc(loc)).term(lab))
        });
        let mut draft = Draft { atoms: locations, ..Draft::new(lab) };
        for _ in 0..count {
            draft.store.alloc(probes.object(locations, 0));
        }
        for &x in self.variables {
            let value = match self.dialect.functions && probes.choices.chance(probes.functions) {
                true => Kind::Lambda(probes.abstraction(locations, 1)),
                false => Kind::Loc(Loc(probes.choices.below(count as usize) as u32)),
            };
            draft.bindings = draft.bindings.push(lab, (x, value.term(lab)));
        }
        let context = probes.reduction_context(locations, 1);
        self.bind(probes, draft, context)
    }

    /// Binds the free variables, and puts the hole in the open or in a method or a function.
    fn surroundings(&self, probes: &mut Probes<'a, '_, '_>) -> Draft<'a> {
        let lab = probes.lab;
        let mut draft = Draft::new(lab);
        if probes.choices.chance(30) {
            let shared = probes.literal(draft.atoms, 0);
            draft = self.bind(probes, draft, shared);
        }
        let is_delayed = probes.choices.chance(40);
        let (outer, param) = match self.variables.split_last() {
            Some((&last, outer)) if is_delayed && probes.choices.chance(30) => (outer, last),
            _ => (self.variables, self.fresh(0)),
        };
        for &x in outer {
            let is_alias = !draft.atoms.is_empty() && probes.choices.chance(30);
            let value =
                if is_alias { probes.atom(draft.atoms) } else { probes.literal(draft.atoms, 0) };
            draft.bindings = draft.bindings.push(lab, (x, value));
            draft.atoms = probes.with(draft.atoms, x);
        }
        let code = Abs { param, body: Kind::Var(Name::HOLE).term(lab) };
        if !is_delayed {
            return self.bind(probes, draft, code.body);
        }
        let label = probes.choices.pick(probes.labels);
        let is_function = self.dialect.functions && probes.choices.chance(40);
        let others =
            probes.object(draft.atoms, 0).iter().copied().filter(|method| method.label != label);
        let methods: Vec<_> = others.chain([Method { label, code }]).collect();
        let holder =
            if is_function { Kind::Lambda(code) } else { Kind::Object(lab.copy(&methods)) };
        draft = self.bind(probes, draft, holder.term(lab));
        let holder = draft.newest(lab);
        let atoms = draft.atoms;
        for _ in 0..probes.choices.between(1, 3) {
            let call = match is_function {
                true => Kind::Apply(holder, probes.atom(atoms)),
                false => Kind::Select(holder, Selector::Label(label)),
            };
            draft = self.bind(probes, draft, call.term(lab));
        }
        draft
    }

    /// One more operation, mostly on something recent.
    fn probe(&self, probes: &mut Probes<'a, '_, '_>, draft: Draft<'a>) -> Draft<'a> {
        let subject = if probes.choices.chance(60) {
            probes.atom(draft.atoms)
        } else {
            draft.newest(probes.lab)
        };
        let depth = probes.choices.weighted(&[(3, 0), (1, 1)]);
        let operation = probes.operation(subject, draft.atoms, depth);
        self.bind(probes, draft, operation)
    }

    fn bind(&self, probes: &Probes<'a, '_, '_>, draft: Draft<'a>, a: Term<'a>) -> Draft<'a> {
        let x = self.fresh(draft.bindings.iter().count() + 1);
        Draft {
            bindings: draft.bindings.push(probes.lab, (x, a)),
            atoms: probes.with(draft.atoms, x),
            ..draft
        }
    }

    /// The context's own variable number `index`. Single letters make substitution fast.
    fn fresh(&self, index: usize) -> Name {
        let letters = "sabcdefghijkopqrtuvw".chars().map(Name::letter);
        let numbered = (1..).map(|number| Name::letter('v').numbered(number));
        letters
            .chain(numbered)
            .filter(|x| !self.variables.contains(x))
            .nth(index)
            .unwrap_or(Name::UNUSED)
    }
}

/// The labels of `term`, and as many more as its offsets need. There is at least one.
fn labels_for(term: Term<'_>) -> Vec<Name> {
    let mut labels: Vec<Name> = Vec::new();
    let mut width = 1;
    let mut seen = HashSet::new();
    let mut note = |label| {
        // A few labels are found sooner without the table.
        let first = &labels[..labels.len().min(MAX_WIDTH as usize)];
        if !first.contains(&label) && (first.len() < MAX_WIDTH as usize || seen.insert(label)) {
            labels.push(label);
        }
    };
    term.walk(&mut |a| match a.kind {
        Kind::Object(o) => {
            for method in o {
                note(method.label);
            }
        }
        Kind::Select(_, at) | Kind::Update(_, at, _) => match at {
            Selector::Label(label) => note(label),
            Selector::Offset(j) => width = width.max(j.min(MAX_WIDTH) as usize),
        },
        _ => {}
    });
    while labels.len() < width {
        let usual = LABELS.into_iter().find(|label| !labels.contains(label));
        labels.push(usual.unwrap_or_else(|| LABELS[0].fresh(|label| labels.contains(&label))));
    }
    labels
}

/// A chain of `let`s, the last first.
#[derive(Clone)]
struct Draft<'a> {
    store: Store<'a>,
    bindings: List<'a, (Name, Term<'a>)>,
    atoms: Atoms<'a>,
}

impl<'a> Draft<'a> {
    fn new(lab: &'a Lab) -> Draft<'a> {
        Draft { store: Store::new(lab), bindings: List::EMPTY, atoms: List::EMPTY }
    }

    fn newest(&self, lab: &'a Lab) -> Term<'a> {
        self.atoms.iter().next().unwrap_or_else(|| Kind::Object(&[]).term(lab))
    }

    fn term(&self, lab: &'a Lab) -> Term<'a> {
        let mut bindings = self.bindings.iter();
        let last = bindings.next().map_or_else(|| self.newest(lab), |(_, a)| a);
        bindings.fold(last, |body, (x, a)| {
            // Whatever fills the hole may mention `x`.
            let is_used = body.free().may_contain(x) || body.free().may_contain(Name::HOLE);
            let param = if is_used { x } else { Name::UNUSED };
            Kind::Let(a, Abs { param, body }).term(lab)
        })
    }
}
