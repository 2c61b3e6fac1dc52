//! The texts of a grammar, numbered in order of size.

/// One form of a term: its sort, the nodes that it adds, and its text, in which `$e` stands for any
/// phrase of the sort `e`. The sort of a grammar's first production is that of a whole case.
///
/// ```
/// # use semoracle_choices as semoracle;
/// use semoracle::Production;
///
/// const LAMBDA: &[Production] = &[
///     ('e', 1, "$x"),
///     ('e', 1, "(λ$x. $e)"),
///     ('e', 1, "($e $e)"),
///     ('x', 0, "x"),
///     ('x', 0, "y"),
/// ];
/// ```
pub type Production = (char, usize, &'static str);

/// No search gets through all terms of this size, unless the grammar is next to trivial.
const LARGEST: usize = 32;

/// A production, as the texts between its holes and the sorts of the holes. Sorts are numbers, and
/// a whole case is of sort 0.
pub struct Form {
    pub sort: usize,
    pub nodes: usize,
    /// One more than there are holes.
    pub texts: Vec<String>,
    pub holes: Vec<usize>,
}

struct CountedForm {
    form: Form,
    /// By hole and by size: the ways to fill that hole and all after it.
    fillings: Vec<Vec<u64>>,
}

/// Gives the text with any number, without going through those before it.
pub struct Enumeration {
    forms: Vec<CountedForm>,
    /// By sort and by size. Counts saturate.
    counts: Vec<Vec<u64>>,
}

impl Form {
    fn of(grammar: &[Production], &(sort, nodes, template): &Production) -> Form {
        let number = |sort| {
            let first = grammar.iter().position(|production| Some(production.0) == sort);
            first.unwrap_or_else(|| panic!("`{template}` has a hole of no sort"))
        };
        let mut parts = template.split('$');
        let mut texts = Vec::from_iter(parts.next().map(str::to_owned));
        let mut holes = Vec::new();
        for mut part in parts.map(str::chars) {
            holes.push(number(part.next()));
            texts.push(part.as_str().to_owned());
        }
        Form { sort: number(Some(sort)), nodes, texts, holes }
    }
}

impl Enumeration {
    /// The enumeration of a grammar that is part of the program, so that a fault in it is a bug.
    pub fn of(grammar: &[Production]) -> Enumeration {
        let forms = grammar.iter().map(|production| Form::of(grammar, production));
        Enumeration::new(forms.collect()).unwrap_or_else(|fault| panic!("{fault}"))
    }

    /// Fails if the forms make endlessly many phrases of one size.
    pub fn new(forms: Vec<Form>) -> Result<Enumeration, String> {
        let sorts = forms.iter().flat_map(|form| form.holes.iter().chain([&form.sort]));
        let sorts = sorts.max().map_or(1, |last| last + 1);
        let uncounted = |form: Form| {
            let mut fillings = vec![vec![0; LARGEST + 1]; form.holes.len() + 1];
            fillings[form.holes.len()][0] = 1;
            CountedForm { form, fillings }
        };
        let mut all = Enumeration {
            forms: forms.into_iter().map(uncounted).collect(),
            counts: vec![vec![0; LARGEST + 1]; sorts],
        };
        for size in 0..=LARGEST {
            // A form with no node of its own depends on other sorts at the same size.
            let settles = (0..=all.forms.len()).any(|_| !all.recount(size));
            if !settles {
                return Err(format!("the grammar has endlessly many phrases of size {size}"));
            }
        }
        Ok(all)
    }

    /// Returns whether a count changed.
    fn recount(&mut self, size: usize) -> bool {
        let mut totals = vec![0u64; self.counts.len()];
        for CountedForm { form, fillings } in &mut self.forms {
            for (index, &hole) in form.holes.iter().enumerate().rev() {
                let ways = |own: usize| {
                    self.counts[hole][own].saturating_mul(fillings[index + 1][size - own])
                };
                fillings[index][size] = (0..=size).map(ways).fold(0, u64::saturating_add);
            }
            let ways = size.checked_sub(form.nodes).map_or(0, |rest| fillings[0][rest]);
            totals[form.sort] = totals[form.sort].saturating_add(ways);
        }
        let mut has_changed = false;
        for (counts, total) in self.counts.iter_mut().zip(totals) {
            has_changed |= counts[size] != total;
            counts[size] = total;
        }
        has_changed
    }

    /// How many texts there are of all sizes.
    pub fn total(&self) -> u64 {
        self.counts[0].iter().copied().fold(0, u64::saturating_add)
    }

    /// The largest size of which every text has a number below `end`.
    pub fn complete_size(&self, end: u64) -> usize {
        let largest = || self.counts[0].iter().rposition(|&count| count > 0).unwrap_or(0);
        self.locate(end).map_or_else(largest, |(size, _)| size.saturating_sub(1))
    }

    /// The text with this `number`, and its size.
    pub fn text(&self, number: u64) -> Option<(String, usize)> {
        let (size, rank) = self.locate(number)?;
        let mut text = String::with_capacity(12 * size);
        self.write(0, size, rank, &mut text)?;
        Some((text, size))
    }

    fn locate(&self, number: u64) -> Option<(usize, u64)> {
        find(number, self.counts[0].iter().copied().enumerate())
    }

    fn write(&self, sort: usize, size: usize, rank: u64, text: &mut String) -> Option<()> {
        let fitting = self.forms.iter().filter(|f| f.form.sort == sort && f.form.nodes <= size);
        let with_counts = fitting.map(|f| (f, f.fillings[0][size - f.form.nodes]));
        let (CountedForm { form, fillings }, mut rank) = find(rank, with_counts)?;
        let mut left = size - form.nodes;
        text.push_str(&form.texts[0]);
        for (index, &hole) in form.holes.iter().enumerate() {
            let counts = &self.counts[hole];
            let rest = &fillings[index + 1];
            let splits = (0..=left).map(|own| (own, counts[own].saturating_mul(rest[left - own])));
            let (own, within) = find(rank, splits)?;
            self.write(hole, own, within % counts[own], text)?;
            text.push_str(&form.texts[index + 1]);
            rank = within / counts[own];
            left -= own;
        }
        Some(())
    }
}

/// The group that item number `rank` falls in, and its number within that.
fn find<T>(mut rank: u64, groups: impl Iterator<Item = (T, u64)>) -> Option<(T, u64)> {
    for (group, count) in groups {
        match rank.checked_sub(count) {
            Some(rest) => rank = rest,
            None => return Some((group, rank)),
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unary_binary_trees_come_once_each_in_motzkin_numbers() {
        let trees =
            Enumeration::of(&[('p', 0, "<$e>"), ('e', 1, "x"), ('e', 1, "λ$e"), ('e', 1, "@$e$e")]);
        let texts: Vec<_> = (0..216).filter_map(|number| trees.text(number)).collect();
        let by_size = texts.chunk_by(|a, b| a.1 == b.1).map(<[_]>::len);
        assert_eq!(by_size.collect::<Vec<_>>(), [1, 1, 2, 4, 9, 21, 51, 127]);
        assert!(texts.iter().all(|(text, size)| text.chars().count() == size + 2));
        assert_eq!(texts.iter().collect::<std::collections::HashSet<_>>().len(), 216);
        assert_eq!((trees.complete_size(215), trees.complete_size(216)), (7, 8));
    }

    #[test]
    fn a_finite_grammar_runs_out() {
        let pairs = Enumeration::of(&[('p', 1, "$b$b"), ('b', 1, "0"), ('b', 1, "1")]);
        assert_eq!((pairs.total(), pairs.text(4), pairs.complete_size(4)), (4, None, 3));
    }
}
