//! Writes random grammars as enums, so that the tests put them through the real derives.

mod grammars;
mod many_modes;

fn main() {
    grammars::write_for_oracle("grammars.rs", 150);
    grammars::write_for_logos("classic.rs", 120);
    grammars::write_for_edits("edited.rs", 120);
    many_modes::write("many_modes.rs");
}
