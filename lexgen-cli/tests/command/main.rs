//! The command, run as a user runs it. The tests are one program, so that the long ones run side by side.

mod common;
mod diff;
mod expand;
mod files;
mod formats;
mod generate;
mod grammars;
mod highlight;
mod import;
mod inclusion;
#[path = "../textmate/judge.rs"]
mod judge;
mod manual;
mod page;
mod textbook;
