//! One module for each table.

pub mod iterator;
