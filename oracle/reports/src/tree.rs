//! A derivation cut to what a reader, a browser or TeX can take.
//!
//! A tree that is too high goes on in further parts, as it would in a paper. So no renderer recurses
//! deeper than the height that it asks for.

use std::collections::VecDeque;

use semoracle_engine::derivation::{Derivation, Inference};
use semoracle_kernel::clipped;

const LINE_BYTES: usize = 1_000;

#[derive(Clone, Copy)]
pub struct Room {
    /// The levels of one part, at least two.
    pub height: usize,
    /// The lines of all parts. As many again are kept for lines that do not hold.
    pub lines: usize,
}

/// The first part has the roots, and each other has the one line that it derives.
pub struct Part {
    pub title: String,
    pub roots: Vec<Node>,
}

pub struct Node {
    pub text: String,
    pub rule: Option<String>,
    pub holds: bool,
    pub premises: Vec<Node>,
    /// The number of the part that has its premises, from 1.
    pub continued_in: Option<usize>,
}

impl Node {
    /// What its rule has to do with it.
    pub fn label(&self) -> Option<String> {
        let rule = self.rule.as_ref()?;
        Some(if self.holds { rule.clone() } else { format!("{rule} stops here") })
    }
}

/// The lines in preorder, with depths that rise by one at most.
struct Outline {
    lines: Vec<Inference>,
    /// The lines whose premises are left for a later part.
    postponed: VecDeque<usize>,
    parts: usize,
    height: usize,
}

pub fn parts(derivation: &Derivation, room: Room) -> Vec<Part> {
    let lines = abridged(&derivation.lines, room.lines);
    let mut outline = Outline { lines, postponed: VecDeque::new(), parts: 1, height: room.height };
    let title = one_line(&derivation.title);
    let mut parts = vec![Part { title: title.clone(), roots: outline.nodes(0, 0, 1) }];
    while let Some(index) = outline.postponed.pop_front() {
        let title = format!("{title}, part {}", parts.len() + 1);
        parts.push(Part { title, roots: vec![outline.node(index, 1)] });
    }
    parts
}

impl Outline {
    /// The lines of this `depth` from `start` on, up to one that is less deep.
    fn nodes(&mut self, start: usize, depth: usize, level: usize) -> Vec<Node> {
        let below = self.lines.iter().enumerate().skip(start);
        let below = below.take_while(|(_, line)| line.depth >= depth);
        let own: Vec<_> =
            below.filter(|(_, line)| line.depth == depth).map(|(index, _)| index).collect();
        own.into_iter().map(|index| self.node(index, level)).collect()
    }

    fn node(&mut self, index: usize, level: usize) -> Node {
        let Inference { depth, text, rule, holds } = self.lines[index].clone();
        let mut node = Node { text, rule, holds, premises: Vec::new(), continued_in: None };
        if level < self.height {
            node.premises = self.nodes(index + 1, depth + 1, level + 1);
        } else if self.lines.get(index + 1).is_some_and(|next| next.depth > depth) {
            self.postponed.push_back(index);
            self.parts += 1;
            node.continued_in = Some(self.parts);
        }
        node
    }
}

/// The first `most` lines, and then those that do not hold. A remark stands for each gap.
fn abridged(lines: &[Inference], most: usize) -> Vec<Inference> {
    let mut kept: Vec<Inference> = Vec::new();
    // Stored depths may skip levels, so a line's depth is the number of its ancestors.
    let mut ancestors: Vec<usize> = Vec::new();
    let mut index = 0;
    while let Some(line) = lines.get(index) {
        while ancestors.last().is_some_and(|&depth| depth >= line.depth) {
            ancestors.pop();
        }
        let depth = ancestors.len();
        if kept.len() < most || !line.holds && kept.len() < 2 * most {
            let rule = line.rule.as_deref().map(one_line);
            kept.push(Inference { depth, text: one_line(&line.text), rule, holds: line.holds });
            ancestors.push(line.depth);
            index += 1;
            continue;
        }
        let is_left_out = |next: &&Inference| {
            kept.len() >= 2 * most
                || next.depth > line.depth
                || next.holds && next.depth == line.depth
        };
        let left_out = lines[index..].iter().take_while(is_left_out).count();
        let text = format!("… {left_out} more {}", if left_out == 1 { "line" } else { "lines" });
        kept.push(Inference { depth, text, rule: None, holds: true });
        index += left_out;
    }
    kept
}

fn one_line(text: &str) -> String {
    clipped(text, LINE_BYTES).replace(char::is_control, " ")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn derivation(lines: impl IntoIterator<Item = (usize, bool)>) -> Derivation {
        let line = |(number, (depth, holds)): (usize, _)| Inference {
            depth,
            text: number.to_string(),
            rule: None,
            holds,
        };
        Derivation {
            title: "t".to_owned(),
            lines: lines.into_iter().enumerate().map(line).collect(),
        }
    }

    fn shape(nodes: &[Node]) -> String {
        let node = |node: &Node| match (node.continued_in, &node.premises[..]) {
            (Some(part), _) => format!("{}→{part}", node.text),
            (None, []) => node.text.clone(),
            (None, premises) => format!("{}({})", node.text, shape(premises)),
        };
        nodes.iter().map(node).collect::<Vec<_>>().join(" ")
    }

    fn shapes(derivation: &Derivation, height: usize, lines: usize) -> Vec<String> {
        parts(derivation, Room { height, lines }).iter().map(|part| shape(&part.roots)).collect()
    }

    #[test]
    fn a_high_tree_goes_on_in_further_parts() {
        let tree = derivation([0, 1, 2, 3, 1, 2, 0].map(|depth| (depth, true)));
        assert_eq!(shapes(&tree, 9, 99), ["0(1(2(3)) 4(5)) 6"]);
        assert_eq!(shapes(&tree, 2, 99), ["0(1→2 4→3) 6", "1(2→4)", "4(5)", "2(3)"]);
    }

    #[test]
    fn depths_that_skip_levels_lose_no_line() {
        let tree = derivation([7, usize::MAX, 9, 0].map(|depth| (depth, true)));
        assert_eq!(shapes(&tree, 9, 99), ["0(1 2) 3"]);
    }

    #[test]
    fn a_long_tree_keeps_the_line_that_fails() {
        let holding = (1..1000).map(|depth| (depth, true));
        let tree = derivation([(0, false)].into_iter().chain(holding).chain([(1, false)]));
        assert_eq!(shapes(&tree, 9, 3), ["0(1(2(… 997 more lines)) 1000)"]);
    }

    #[test]
    fn a_million_failing_levels_are_cut_too() {
        let tree = derivation((0..1_000_000).map(|depth| (depth, false)));
        assert_eq!(shapes(&tree, 9, 2), ["0(1(2(3(… 999996 more lines))))"]);
    }
}
