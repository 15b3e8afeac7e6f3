//! The grammars that the build script writes.

mod against_logos;
mod edits;
mod grammars;
mod many_modes;
