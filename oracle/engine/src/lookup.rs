//! Finding things by the names that people type.

/// A name that matches nothing, as a message that suggests the nearest one.
#[derive(Debug)]
pub struct UnknownName(pub String);

pub(crate) fn find<'n, T>(
    what: &str,
    name: &str,
    mut entries: impl Iterator<Item = (&'n str, T)> + Clone,
) -> Result<T, UnknownName> {
    let known = entries.clone().map(|(known, _)| known);
    let found = entries.find(|(known, _)| *known == name);
    found.map(|(_, entry)| entry).ok_or_else(|| unknown(what, name, known))
}

/// The entries, given as `(calculus, id, entry)`, that any pattern selects; all if there is none.
///
/// An id selects itself and a calculus its own; any other pattern is a prefix of ids.
pub(crate) fn select<T>(
    what: &str,
    patterns: &[String],
    entries: Vec<(&str, &str, T)>,
) -> Result<Vec<T>, UnknownName> {
    let mut selected = vec![patterns.is_empty(); entries.len()];
    for pattern in patterns {
        let is_exact = |(calculus, id, _): &(&str, &str, T)| id == pattern || calculus == pattern;
        let any_exact = entries.iter().any(is_exact);
        let matches =
            |entry| if any_exact { is_exact(entry) } else { has_prefix(entry.1, pattern) };
        if !entries.iter().any(matches) {
            let known = entries.iter().flat_map(|(calculus, id, _)| [*calculus, *id]);
            return Err(unknown(what, pattern, known));
        }
        for (entry, selected) in entries.iter().zip(&mut selected) {
            *selected |= matches(entry);
        }
    }
    let entries = entries.into_iter().zip(selected);
    Ok(entries.filter_map(|((_, _, entry), selected)| selected.then_some(entry)).collect())
}

fn has_prefix(id: &str, prefix: &str) -> bool {
    const BOUNDARIES: [char; 3] = ['/', '-', '.'];
    let rest = id.strip_prefix(prefix);
    rest.is_some_and(|rest| prefix.ends_with(BOUNDARIES) || rest.starts_with(BOUNDARIES))
}

fn unknown<'n>(what: &str, name: &str, known: impl Iterator<Item = &'n str>) -> UnknownName {
    let name = semoracle_kernel::clipped(name, 100);
    let typed = name.to_lowercase();
    // People leave out the calculus, so the part after it competes too.
    let distance = |known: &&str| {
        let short = known.split_once('/').map_or(*known, |(_, short)| short);
        strsim::damerau_levenshtein(&typed, known).min(strsim::damerau_levenshtein(&typed, short))
    };
    let hint = known.min_by_key(distance).map(|nearest| format!("; did you mean `{nearest}`?"));
    UnknownName(format!("unknown {what} `{name}`{}", hint.unwrap_or_default()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn selected(pattern: &str) -> Result<Vec<&'static str>, String> {
        let ids = [
            ("a", "a/lemma-1"),
            ("a", "a/lemma-1.2"),
            ("a", "a/lemma-10"),
            ("a-b", "a-b/lemma-2.1"),
        ];
        let entries = ids.iter().map(|&(calculus, id)| (calculus, id, id)).collect();
        select("claim", &[pattern.to_owned()], entries).map_err(|error| error.0)
    }

    #[test]
    fn an_id_or_a_calculus_selects_only_its_own() {
        assert_eq!(selected("a/lemma-1").unwrap(), ["a/lemma-1"]);
        assert_eq!(selected("a").unwrap().len(), 3);
    }

    #[test]
    fn a_prefix_must_end_at_a_boundary() {
        assert_eq!(selected("a-b/lemma-2").unwrap(), ["a-b/lemma-2.1"]);
        assert_eq!(selected("a/lemma-1.").unwrap(), ["a/lemma-1.2"]);
        assert_eq!(selected("a/lemma").unwrap().len(), 3);
        assert!(selected("a/lem").is_err());
    }

    #[test]
    fn the_nearest_name_is_suggested() {
        assert_eq!(
            selected("lema-10").unwrap_err(),
            "unknown claim `lema-10`; did you mean `a/lemma-10`?"
        );
    }
}
