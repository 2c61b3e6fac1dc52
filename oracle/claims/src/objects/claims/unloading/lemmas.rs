//! The checks of Lemmas 7 to 16 and Proposition 7. Each says whether a state met its hypotheses.

use std::fmt::Display;

use semoracle_machines::objects::equality::alpha_equal;
use semoracle_machines::objects::zam::unload::{Decompilation, Item, Stack};
use semoracle_machines::objects::zam::{Code, Op};
use semoracle_machines::objects::{Abs, Kind, Term};
use semoracle_machines::{List, Name};

use super::states::{Stop, Unloader, are_alike, are_same, term_of, terms};
use crate::Failure;

pub type Checked = Result<bool, Stop>;

const X: Name = Name::letter('x');

fn fails(kind: &str, p: Decompilation<'_>, result: Option<impl Display>) -> Checked {
    let result = result.map_or("nothing".to_owned(), |result| result.to_string());
    Err(Failure::new(kind).with("state", p).with("gives", result).into())
}

/// `a`, and a function with that body.
fn and_function<'a>(u: Unloader<'_, 'a>, a: Term<'a>) -> [Term<'a>; 2] {
    [a, Kind::Lambda(Abs { param: X, body: a }).term(u.lab)]
}

/// States of the same shape as `p`: with `a` for every term, and with a function.
fn lookalikes<'a>(
    u: Unloader<'_, 'a>,
    p: Decompilation<'a>,
    a: Term<'a>,
) -> [Decompilation<'a>; 2] {
    and_function(u, a).map(|new| u.map(p, |_| new))
}

pub fn lemma_7<'a>(u: Unloader<'_, 'a>, p: Decompilation<'a>, a: Term<'a>) -> Checked {
    let Some(next) = u.step(p)? else { return Ok(false) };
    for q in lookalikes(u, p, a) {
        let found = u.step(q)?;
        if !found.is_some_and(|found| are_alike(&next, &found)) {
            return fails("a state of the same shape has no such transition", q, found);
        }
    }
    Ok(true)
}

pub fn lemma_8<'a>(u: Unloader<'_, 'a>, p: Decompilation<'a>, a: Term<'a>) -> Checked {
    if u.unload(p)?.is_none() {
        return Ok(false);
    }
    for q in lookalikes(u, p, a) {
        let found = u.unload(q)?;
        if found.is_none() {
            return fails("a state of the same shape does not unload", q, found);
        }
    }
    Ok(!p.ops.is_empty())
}

pub fn lemma_9_as_printed<'a>(u: Unloader<'_, 'a>, p: Decompilation<'a>, a: Term<'a>) -> Checked {
    lemma_9_without(u, p, a, |op| matches!(op, Op::Grab))
}

pub fn lemma_9<'a>(u: Unloader<'_, 'a>, p: Decompilation<'a>, a: Term<'a>) -> Checked {
    lemma_9_without(u, p, a, |op| matches!(op, Op::Grab | Op::Return))
}

/// All three parts, of which the last two leave out the instructions that are `excluded`.
fn lemma_9_without<'a>(
    u: Unloader<'_, 'a>,
    p: Decompilation<'a>,
    a: Term<'a>,
    excluded: fn(&Op<'_>) -> bool,
) -> Checked {
    let is_exercised = with_more_below(u, p, a)?;
    let bare = Decompilation { returns: List::EMPTY, ..p };
    let allowed = p.ops.iter().take_while(|op| !excluded(op)).count();
    for length in [allowed.min(1), allowed] {
        let (first, rest) = p.ops.split_at(length);
        with_more_code(u, Decompilation { ops: first, ..bare }, rest)?;
        with_more_code(u, Decompilation { ops: first, ..bare }, &[Op::Clone])?;
    }
    Ok(is_exercised)
}

/// Part 1: a transition is the same over more of the stack, and with a return stack.
fn with_more_below<'a>(u: Unloader<'_, 'a>, p: Decompilation<'a>, a: Term<'a>) -> Checked {
    let Some(next) = u.step(Decompilation { returns: List::EMPTY, ..p })? else { return Ok(false) };
    let extend = |q: Decompilation<'a>| {
        let items: Vec<_> = q.stack.iter().chain([Item::Term(a), Item::Mark]).collect();
        Decompilation { stack: List::of(u.lab, &items), returns: p.returns, ..q }
    };
    let found = u.step(extend(p))?;
    if !are_same(found, Some(extend(next))) {
        return fails("more on the stacks changes a transition", extend(p), found);
    }
    Ok(true)
}

/// Parts 2 and 3: the code of `p` does the same if `more` follows it.
fn with_more_code<'a>(u: Unloader<'_, 'a>, p: Decompilation<'a>, more: Code<'a>) -> Checked {
    let longer = Decompilation { ops: u.lab.copy(&[p.ops, more].concat()), ..p };
    let expected = u.steps(p, p.ops.len())?.map(|end| Decompilation { ops: more, ..end });
    let found = u.steps(longer, p.ops.len())?;
    if !are_same(found, expected) {
        return fails("the code that follows changes a transition", longer, found);
    }
    Ok(true)
}

/// The variables are those of `a`, and the terms for them are the first of the environment.
pub fn lemma_11<'a>(u: Unloader<'_, 'a>, p: Decompilation<'a>, a: Term<'a>) -> Checked {
    let lab = u.lab;
    let xs = a.variables();
    let Some(ops) = u.machines.compiler.compile(lab, List::of(lab, &xs), a) else {
        return Ok(false);
    };
    if p.env.list.iter().count() < xs.len() {
        return Ok(false);
    }
    // The terms go in all at once, by way of variables that none of them mentions.
    let spares = (1..).map(|number| Name::letter('w').numbered(number));
    let mut expected = a;
    for (&x, spare) in xs.iter().zip(spares.clone()) {
        expected = Abs { param: x, body: expected }.instantiate(lab, Kind::Var(spare).term(lab));
    }
    for (spare, b) in spares.zip(p.env.list.iter()) {
        expected = Abs { param: spare, body: expected }.instantiate(lab, b);
    }
    let start = Decompilation { ops, env: p.env, stack: List::EMPTY, returns: List::EMPTY };
    let end = Decompilation { ops: &[], stack: List::of(lab, &[Item::Term(expected)]), ..start };
    let found = u.steps(start, ops.len())?;
    if !are_same(found, Some(end)) {
        return fails("the code unloads to another term", start, found);
    }
    Ok(a.size() >= 3)
}

pub fn lemma_12<'a>(u: Unloader<'_, 'a>, p: Decompilation<'a>, a: Term<'a>) -> Checked {
    let Some(next) = u.step(p)? else { return Ok(false) };
    let variables: Vec<_> = terms(&p).flat_map(|b| b.variables()).collect();
    for &param in &variables {
        for with in and_function(u, a) {
            let substitute = |q| u.map(q, |body| Abs { param, body }.instantiate(u.lab, with));
            let found = u.step(substitute(p))?;
            if !are_same(found, Some(substitute(next))) {
                return fails("substitution changes a transition", substitute(p), found);
            }
        }
    }
    Ok(!variables.is_empty())
}

pub fn lemma_13<'a>(u: Unloader<'_, 'a>, p: Decompilation<'a>, _: Term<'a>) -> Checked {
    let rules = u.machines.unloader;
    let method = u.derive(|run| rules.unload_abstraction(run, p.ops, p.env))?;
    let function = u.derive(|run| rules.unload_closure(run, p.ops, p.env))?;
    let is_in_env = |x| p.env.list.iter().any(|b| b.mentions(x));
    for a in method.map(|b| Kind::Lambda(b).term(u.lab)).into_iter().chain(function) {
        if !a.variables().into_iter().all(is_in_env) {
            return fails("a closure unloads with a new free variable", p, Some(a));
        }
    }
    let Some(next) = u.step(p)? else { return Ok(false) };
    if !terms(&next).flat_map(|a| a.variables()).all(|x| terms(&p).any(|b| b.mentions(x))) {
        return fails("a transition frees a variable", p, Some(next));
    }
    Ok(true)
}

pub fn lemma_14<'a>(u: Unloader<'_, 'a>, p: Decompilation<'a>, _: Term<'a>) -> Checked {
    let Some(next) = u.step(p)? else { return Ok(false) };
    match (u.unload(p)?, u.unload(next)?) {
        (None, None) => Ok(false),
        (Some(a), Some(b)) if alpha_equal(a, b) => Ok(true),
        (_, after) => fails("a transition changes what a state unloads to", p, after),
    }
}

fn has_hole(item: Item<'_>) -> bool {
    term_of(item).is_some_and(|a| a.mentions(Name::HOLE))
}

fn has_hole_in_env(p: Decompilation<'_>) -> bool {
    p.env.list.iter().any(|a| a.mentions(Name::HOLE))
}

fn has_only_values(stack: Stack<'_>) -> bool {
    stack.iter().filter_map(term_of).all(|a| a.is_value())
}

/// Whether the environment has no hole, and the stack has a reduction context over values.
fn has_context(p: Decompilation<'_>) -> bool {
    let mut suffixes = std::iter::successors(p.stack.pop(), |(_, below)| below.pop());
    let is_context = |item| term_of(item).is_some_and(|a| a.is_reduction_context());
    !has_hole_in_env(p) && suffixes.any(|(top, below)| is_context(top) && has_only_values(below))
}

pub fn lemma_16_as_printed<'a>(u: Unloader<'_, 'a>, p: Decompilation<'a>, _: Term<'a>) -> Checked {
    is_preserved(u, p, has_context)
}

pub fn lemma_16<'a>(u: Unloader<'_, 'a>, p: Decompilation<'a>, _: Term<'a>) -> Checked {
    is_preserved(u, p, |p| {
        has_context(p) && p.stack.iter().filter(|&item| has_hole(item)).count() == 1
    })
}

fn is_preserved<'a>(
    u: Unloader<'_, 'a>,
    p: Decompilation<'a>,
    form: fn(Decompilation<'_>) -> bool,
) -> Checked {
    let Some(next) = u.step(p)?.filter(|_| form(p)) else { return Ok(false) };
    if !form(next) {
        return fails("a transition leaves no reduction context", p, Some(next));
    }
    Ok(true)
}

/// If there is an `R`, it is what the state unloads to with the hole on top.
pub fn proposition_7_as_printed<'a>(
    u: Unloader<'_, 'a>,
    p: Decompilation<'a>,
    a: Term<'a>,
) -> Checked {
    let Some((Item::Term(top), below)) = p.stack.pop() else { return Ok(false) };
    if has_hole_in_env(p) || !has_only_values(below) || u.unload(p)?.is_none() {
        return Ok(false);
    }
    let with = |top| Decompilation { stack: below.push(u.lab, Item::Term(top)), ..p };
    let holed = with(Kind::Var(Name::HOLE).term(u.lab));
    let found = u.unload(holed)?;
    let Some(context) = found.filter(|context| context.is_reduction_context()) else {
        return fails("the top of the stack is in no reduction context", holed, found);
    };
    for b in [top, a] {
        let found = u.unload(with(b))?;
        if !found.is_some_and(|found| alpha_equal(found, context.plug(u.lab, b))) {
            return fails("the context depends on the top of the stack", with(b), found);
        }
    }
    Ok(context.size() > 1)
}

pub fn proposition_7<'a>(u: Unloader<'_, 'a>, p: Decompilation<'a>, a: Term<'a>) -> Checked {
    if p.stack.iter().skip(1).any(has_hole) {
        return Ok(false);
    }
    proposition_7_as_printed(u, p, a)
}
