//! Derivations as inference trees: premises above a line, and the rule at its side.

use maud::{Markup, html};
use semoracle_engine::derivation::Derivation;

use crate::tree::{self, Node, Room};

/// A browser flattens elements that nest several hundred deep.
const ROOM: Room = Room { height: 12, lines: 600 };

pub fn derivations(all: &[Derivation]) -> Markup {
    html! {
        @for part in all.iter().flat_map(|derivation| tree::parts(derivation, ROOM)) {
            figure.derivation {
                figcaption { (part.title) }
                .trees tabindex="0" { @for root in &part.roots { (inference(root)) } }
            }
        }
    }
}

fn inference(node: &Node) -> Markup {
    let has_premises = !node.premises.is_empty() || node.continued_in.is_some();
    let has_line = has_premises || node.holds && node.rule.is_some();
    let label = html! { @if let Some(label) = node.label() { span.rule { (label) } } };
    html! {
        .inference.fails[!node.holds] {
            @if has_line {
                .premises {
                    @if let Some(part) = node.continued_in { span.faint { "see part " (part) } }
                    @for premise in &node.premises { (inference(premise)) }
                }
            }
            @if node.holds {
                .conclusion { (node.text) } (label)
            } @else {
                // This rule is that of the line below, so it does not go beside the premises.
                .conclusion { "✗ " (node.text) (label) }
            }
        }
    }
}
