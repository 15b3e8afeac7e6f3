//! Guesses which name was meant.

/// Help for a name that is not among `known`: the nearest of them, or else all.
pub fn suggest<S: AsRef<str>>(name: &str, known: &[S]) -> String {
    let known: Vec<&str> = known.iter().map(AsRef::as_ref).collect();
    let distance = |other: &str| edit_distance(&name.to_lowercase(), &other.to_lowercase());
    match known.iter().min_by_key(|other| distance(other)) {
        Some(nearest) if distance(nearest) <= (name.len() / 3).max(1) => {
            format!("did you mean `{nearest}`?")
        }
        _ => format!("expected one of `{}`", known.join("`, `")),
    }
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
pub fn edit_distance(a: &str, b: &str) -> usize {
    let a = a.as_bytes();
    let b = b.as_bytes();
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let swapped = i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j];
            let replace = if swapped {
                rows[i - 1][j - 1] + 1
            } else {
                rows[i][j] + usize::from(a[i] != b[j])
            };
            row.push(replace.min(rows[i][j + 1] + 1).min(row[j] + 1));
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
