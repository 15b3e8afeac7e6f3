//! The example lexers and programs. The tests are one program, so that the long ones run side by side.

mod go;
mod javascript;
mod lua;
mod postgresql;
mod programs;
mod python;
mod rust;

#[path = "../support/peer.rs"]
mod peer;
#[path = "../support/registry.rs"]
mod registry;
#[path = "../support/rustc.rs"]
mod rustc;
