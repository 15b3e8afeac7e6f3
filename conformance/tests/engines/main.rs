//! Chosen cases for each engine. These also run in a release build, and some of them on other processors.

// WebAssembly has no threads and cannot catch a panic. Under emulation, only the vector code is worth the time.
#[cfg(not(target_family = "wasm"))]
mod bulk;
#[cfg(not(lexgen_only_vectors))]
mod byte_order_mark;
#[cfg(not(lexgen_only_vectors))]
mod c_string;
#[cfg(not(lexgen_only_vectors))]
mod closers;
#[cfg(not(lexgen_only_vectors))]
mod context;
#[cfg(not(target_family = "wasm"))]
mod cursor;
#[cfg(not(lexgen_only_vectors))]
mod decode;
#[cfg(not(lexgen_only_vectors))]
mod errors;
#[cfg(not(lexgen_only_vectors))]
mod flags;
// Only a build for testing counts the scanner's calls.
#[cfg(not(lexgen_as_shipped))]
mod lanes;
#[cfg(not(lexgen_only_vectors))]
mod parser;
#[cfg(not(lexgen_only_vectors))]
mod runtime;
mod scanner;
#[cfg(not(lexgen_only_vectors))]
mod steering;
#[cfg(not(lexgen_only_vectors))]
mod stream_callbacks;
mod streams;
