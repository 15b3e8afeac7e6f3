//! Published parsers that use logos, each built as a library twice: with logos, and with lexgen in its place.

mod packages;
mod workspace;

pub use packages::{PACKAGES, Package};
pub use workspace::{ENGINES, Workspace};
