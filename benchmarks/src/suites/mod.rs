//! One module for each table.

pub mod bulk;
pub mod compile;
pub mod cursor;
pub mod edits;
pub mod files;
pub mod groups;
pub mod headline;
pub mod hostile;
pub mod inclusion;
pub mod iterator;
pub mod limits;
pub mod minimize;
pub mod parser;
pub mod parses;
pub mod published;
