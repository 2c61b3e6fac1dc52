//! A reduction graph in Graphviz's language.

use std::fmt::Write;

use semoracle_engine::graph::Graph;
use semoracle_kernel::clipped;

const LABEL_BYTES: usize = 400;
const LINE_CHARACTERS: usize = 60;

pub fn render(graph: &Graph) -> String {
    let mut text = String::from("digraph reductions {\n  node [shape=box, style=rounded];\n");
    for (index, state) in graph.states.iter().enumerate() {
        let is_end = !graph.is_cut && graph.steps.iter().all(|step| step.0 != index);
        let border = if is_end { ", peripheries=2" } else { "" };
        let shape = if state.is_empty() { ", shape=point" } else { "" };
        _ = writeln!(text, "  s{index} [label={}{border}{shape}];", quoted(state));
    }
    for (from, label, to) in &graph.steps {
        _ = writeln!(text, "  s{from} -> s{to} [label={}];", quoted(&format!(" {label} ")));
    }
    if graph.is_cut {
        _ = writeln!(text, "  label=\"cut off at {} states\";", graph.states.len());
    }
    text + "}\n"
}

fn quoted(label: &str) -> String {
    let mut text = String::from('"');
    let mut column = 0;
    for c in clipped(label, LABEL_BYTES).chars() {
        column += 1;
        match c {
            _ if c == '\n' || c == ' ' && column > LINE_CHARACTERS => {
                text.push_str("\\n");
                column = 0;
            }
            '"' | '\\' => text.extend(['\\', c]),
            // Graphviz reads entities even in a quoted label.
            '&' => text.push_str("&amp;"),
            _ => text.push(c),
        }
    }
    text + "\""
}
