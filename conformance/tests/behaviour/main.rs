//! What the attributes mean, what a lexer may cost, and the shape of the code. None of it depends on the engine.

// `logos_surface` calls each of two libraries `logos`, so the real one needs a second name.
extern crate logos as real_logos;

mod causes;
mod cliffs;
mod fields;
mod forbidden_lints;
mod gathering;
mod hygiene;
mod incremental;
mod layout;
mod logos_surface;
mod minimal;
mod options;
mod patterns;
mod reported_faults;
mod resources;
mod structure;
