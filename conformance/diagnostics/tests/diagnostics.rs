//! Each diagnostic, as rustc shows it. `TRYBUILD=overwrite` rewrites the snapshots.

#[test]
fn mistakes_are_reported_at_their_place() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
