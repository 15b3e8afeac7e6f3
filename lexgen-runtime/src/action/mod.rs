//! What the generated actions call: callbacks, fields and named groups.

pub(crate) mod callback;
pub mod cause;
pub(crate) mod convert;
pub mod cut;
pub(crate) mod errors;
pub mod field;
pub(crate) mod groups;
pub mod inspect;
pub mod simple;
pub mod value;
