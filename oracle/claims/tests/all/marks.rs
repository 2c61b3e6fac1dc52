//! A corpus case of an extension shows only that two answers agree, so these pin what they are.

use semoracle_machines::marks::cflow::extended::{direct, parse};
use semoracle_machines::marks::parse::LEXICON;
use semoracle_machines::{Lab, Limits, Parser};

fn answer(text: &str) -> String {
    let lab = Lab::new(Limits::SEARCH);
    let source = Parser::parse(&lab, &LEXICON, text, parse::source).unwrap();
    direct::run(&lab, source, 500).0.answer.unwrap().to_string()
}

#[test]
fn a_parameter_has_dynamic_extent() {
    assert_eq!(answer("(parameterize ([a 13]) (+ 3 4))"), "7");
    let text = "(let (f (parameterize ([a 1]) (lambda () (parameter a))))
            (list (parameterize ([a 2]) (f)) (f)))";
    assert_eq!(answer(text), "(2 false)");
}

#[test]
fn a_tail_call_stays_in_the_flow_of_its_caller() {
    let text = "(around (and (call m) (cflow (call p))) (+ 10 (proceed)))
            (let (m (procedure m (lambda () 1))) (list ((procedure p (lambda () (m)))) (m)))";
    assert_eq!(answer(text), "(11 1)");
}
