//! For a target that has no module of its own.

pub(super) use super::word::Word as Native;
