//! Printing configurations so that they read back.

use std::fmt::{self, Display, Formatter};

use semoracle_machines::sec::cesk::{Closure, Config, Env};
use semoracle_machines::sec::fg::Link;

use super::Start;

impl Display for Start<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (cells, k, control) = match *self {
            Start::Program(program) => return program.fmt(f),
            Start::Config(cells, Config::Term(m, e, k)) => (cells, k, format!("{} {m}", env(e))),
            Start::Config(cells, Config::Value(v, e, k)) => {
                (cells, k, format!("{} {}", env(e), closure(v)))
            }
            Start::Config(_, Config::Final(_) | Config::Fail) => return f.write_str("(halted)"),
        };
        let cells: Vec<_> = cells.iter().copied().map(closure).collect();
        let mut links: Vec<_> = k.0.iter().map(link).collect();
        links.reverse();
        write!(f, "[{}] [{}] {control}", cells.join(", "), links.join(", "))
    }
}

fn link(link: Link<'_>) -> String {
    match link {
        Link::Push(m, e) => format!("push {} {m}", env(e)),
        Link::Call(v) => format!("call {}", closure(v)),
        Link::Frame(r) => format!("frame {r}"),
        Link::Grant(r) => format!("grant {r}"),
    }
}

fn closure(v: Closure<'_>) -> String {
    format!("{} {}", env(v.env), v.function)
}

fn env(e: Env<'_>) -> String {
    let bindings: Vec<_> =
        e.0.iter().map(|(x, location)| format!("{x} {}", location + 1)).collect();
    format!("[{}]", bindings.join(", "))
}
