//! Code that all four machines or all comparisons share, against versions that are written apart.

use std::collections::BTreeMap;

use semoracle_generators::Choices;
use semoracle_generators::objects::config;
use semoracle_machines::objects::equality::equivalent;
use semoracle_machines::objects::rename::{self, Renaming, Rules as _};
use semoracle_machines::objects::{Config, Loc, Method, Selector, Store};
use semoracle_machines::{Lab, Limits, Name};

fn label(number: u32) -> Name {
    Name::letter('l').numbered(number)
}

#[test]
fn a_selector_finds_its_method_and_no_other() {
    for width in 0..70 {
        let object: Vec<_> = (1..=width).map(|j| Method { label: label(j), code: () }).collect();
        for j in (0..80).chain([1 << 8, (1 << 16) + 1, u32::MAX]) {
            let expected = (1..=width).contains(&j).then(|| j as usize - 1);
            assert_eq!(Selector::Offset(j).position(&object), expected);
            assert_eq!(Selector::Label(label(j.min(99))).position(&object), expected);
        }
    }
}

#[test]
fn a_store_is_a_map_from_locations_to_objects() {
    let lab = Lab::new(Limits::RUN);
    for mut store in [Store::new(&lab), Store::new(&lab).scattered()] {
        let mut choices = Choices::random(1, 0);
        let mut model = BTreeMap::<u32, Vec<u32>>::new();
        for round in 0..300 {
            let codes = vec![round; choices.between(1, 70)];
            let methods = codes.iter().map(|&code| Method { label: label(0), code });
            let Loc(fresh) = store.alloc(lab.collect(methods));
            assert!(model.insert(fresh, codes).is_none(), "the location is not fresh");

            let chosen = choices.below(model.len());
            let (&loc, codes) = model.iter_mut().nth(chosen).unwrap();
            let index = choices.below(codes.len());
            codes[index] = 1_000 + round;
            store.set_method(Loc(loc), store.get(Loc(loc)).unwrap(), index, codes[index]);
        }
        let found = store.iter().map(|(loc, o)| (loc.0, o.iter().map(|m| m.code).collect()));
        assert_eq!(found.collect::<BTreeMap<_, _>>(), model);
    }
}

/// `c` with each location of its store, which has three, renamed as `order` says.
fn permuted<'a>(lab: &'a Lab, c: &Config<'a>, order: [u32; 3]) -> Config<'a> {
    let away = (0..3).map(|index| (index, index + 3));
    let back = (3..).zip(order);
    away.chain(back).fold(c.clone(), |c, (old, new)| {
        rename::Paper.config(lab, &c, Renaming { old: Loc(old), new: Loc(new) }).unwrap()
    })
}

#[test]
fn the_comparison_agrees_with_trying_every_renaming() {
    const ORDERS: [[u32; 3]; 6] =
        [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    let mut lab = Lab::new(Limits::SEARCH);
    let mut answers = [0; 2];
    for index in 0..3_000 {
        lab.reset();
        let mut choices = Choices::random(1, index);
        let c = config(&lab, &mut choices);
        if c.store.extent() != 3 {
            continue;
        }
        // The term and the store are permuted apart, so the result may or may not be equivalent.
        let term = permuted(&lab, &c, choices.pick(&ORDERS)).term;
        let d = Config { term, store: permuted(&lab, &c, choices.pick(&ORDERS)).store };
        let kept = choices.between(0, 2) as u32;
        let keeps_w = |order: &[u32; 3]| (0..kept).all(|loc| order[loc as usize] == loc);
        let mut orders = ORDERS.into_iter().filter(keeps_w);
        let expected = orders.any(|order| permuted(&lab, &c, order).to_string() == d.to_string());
        let found = equivalent(|loc| loc.0 < kept, &c, &d);
        assert_eq!(found, expected, "{c} and {d}, with {kept} kept");
        answers[usize::from(found)] += 1;
    }
    assert!(answers.iter().all(|&count| count > 20), "{answers:?}");
}
