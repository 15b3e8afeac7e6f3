//! Lexers for real languages, and a toy language from lexer to interpreter.
#![forbid(unsafe_code)]
#![warn(clippy::pedantic)]
#![allow(missing_docs, clippy::missing_errors_doc)] // A token's attribute says what it is.

pub mod c;
pub mod file;
pub mod go;
pub mod javascript;
pub mod json;
pub mod lua;
#[cfg(doctest)]
mod manual;
pub mod postgresql;
pub mod python;
pub mod rust;
pub mod sql;
pub mod template;
pub mod toy;
