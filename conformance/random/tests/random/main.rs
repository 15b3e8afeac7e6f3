//! The grammars that the build script writes.
// `CONFORMANCE_FILES` can leave a module with no grammars.
#![allow(unused_macros, unused_imports)]

mod against_logos;
mod edits;
mod grammars;
mod many_modes;
