//! What a step of the command fails with.

/// An error's text is a message for the user.
pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;
