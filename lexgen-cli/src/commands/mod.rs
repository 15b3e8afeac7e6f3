//! One file for each command.

pub mod check;
pub mod decide;
pub mod diff;
pub mod expand;
pub mod explain;
pub mod generate;
pub mod graph;
pub mod highlight;
pub mod import;
pub mod minimize;
pub mod run;
pub mod sample;
pub mod tokenize;
