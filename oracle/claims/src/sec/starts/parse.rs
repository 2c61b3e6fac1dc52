//! Reading configurations, in the notation of docs/calculi/sec.md.

use semoracle_machines::sec::Kind;
use semoracle_machines::sec::cesk::{Closure, Config, Continuation, Env, Location};
use semoracle_machines::sec::fg::{Kont, Link};
use semoracle_machines::sec::parse::{permissions, target_term};
use semoracle_machines::{Name, Parsed, Parser};

use super::Start;

/// Remembers the highest location so far, which the store must have.
#[derive(Default)]
struct Reader {
    highest: Location,
}

pub fn config<'a>(p: &mut Parser<'a, '_>) -> Parsed<Start<'a>> {
    let lab = p.lab;
    let start = p.position();
    let mut reader = Reader::default();
    p.expect("[")?;
    let cells = p.list(",", "]", |p| reader.closure(p))?;
    p.expect("[")?;
    let links = p.list(",", "]", |p| reader.link(p))?;
    let k = links.into_iter().fold(Kont::EMPTY, |k, link| k.extend(lab, link));
    let env = reader.env(p)?;
    let config = if p.at("[") {
        Config::Value(reader.closure(p)?, env, k)
    } else {
        Config::Term(target_term(p)?, env, k)
    };
    if reader.highest as usize > cells.len() {
        return Err(p.error(start, format!("the store has no location {}", reader.highest)));
    }
    Ok(Start::Config(lab.copy(&cells), config))
}

impl Reader {
    fn link<'a>(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Link<'a>> {
        Ok(match () {
            _ if p.eat_word("frame") => Link::Frame(permissions(p)?),
            _ if p.eat("grant") => Link::Grant(permissions(p)?),
            _ if p.eat_word("call") => Link::Call(self.closure(p)?),
            _ if p.eat_word("push") => {
                let env = self.env(p)?;
                Link::Push(target_term(p)?, env)
            }
            _ => return Err(p.unexpected("`frame`, `grant`, `call` or `push`")),
        })
    }

    fn closure<'a>(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Closure<'a>> {
        let env = self.env(p)?;
        let start = p.position();
        match &target_term(p)?.kind {
            Kind::Lambda(function) => Ok(Closure { function, env }),
            _ => Err(p.error(start, "a closure needs a λ")),
        }
    }

    fn env<'a>(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Env<'a>> {
        let mut bindings: Vec<(Name, Location)> = Vec::new();
        p.expect("[")?;
        p.list(",", "]", |p| {
            let start = p.position();
            let x = p.name("a variable")?;
            let location: Location = p.number("a location")?;
            if location == 0 || bindings.iter().any(|&(y, _)| x == y) {
                return Err(p.error(start, "expected a new variable, and a location from 1 on"));
            }
            self.highest = self.highest.max(location);
            bindings.push((x, location - 1));
            Ok(())
        })?;
        Ok(Env(p.lab.copy(&bindings)))
    }
}
