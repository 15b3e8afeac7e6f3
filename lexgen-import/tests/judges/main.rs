//! Imported grammars, held to ANTLR and flex themselves.

mod against_antlr;
mod against_flex;
mod antlr;
mod flex;
mod idioms;
mod imported;
mod modules;
mod problems;

/// Outside CI, a test whose judge is missing says so and passes.
fn or_skip<T>(judge: Result<T, String>) -> Option<T> {
    if let Err(cause) = &judge {
        assert!(std::env::var_os("CI").is_none(), "{cause}");
        let _ = std::io::Write::write_all(
            &mut std::io::stderr(),
            format!("skipped: {cause}\n").as_bytes(),
        );
    }
    judge.ok()
}

/// Texts of up to 12 of the pieces, which `|` separates.
fn random_texts(seed: u64, pieces: &str, count: usize) -> Vec<String> {
    let pieces = Vec::from_iter(pieces.split('|'));
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut text =
        || String::from_iter((0..rng.usize(1..=12)).map(|_| pieces[rng.usize(..pieces.len())]));
    Vec::from_iter((0..count).map(|_| text()))
}
