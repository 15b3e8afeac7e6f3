//! Errors and warnings, collected so that a user sees all of them at once.

mod suggest;
mod text;

use proc_macro2::Span;
pub use suggest::{edit_distance, suggest};
pub use text::{clip, mark, printable, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Error,
    Warning,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub level: Level,
    pub span: Span,
    /// What is wrong. Any further lines show where.
    pub message: String,
    /// How to put it right.
    pub help: String,
    pub remedy: Option<Remedy>,
}

/// An option that makes a diagnostic go away, for a program that writes grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remedy {
    MoreNfaStates,
    MoreDfaStates,
    AllowGreedy,
    AllowShadowed,
}

/// An error has been added to the diagnostics.
pub(crate) struct Reported;

#[derive(Debug, Default)]
pub struct Diagnostics(pub Vec<Diagnostic>);

impl Diagnostics {
    pub fn error(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.0.push(Diagnostic {
            level: Level::Error,
            span,
            message: message.into(),
            help: help.into(),
            remedy: None,
        });
    }

    pub fn warning(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.0.push(Diagnostic {
            level: Level::Warning,
            span,
            message: message.into(),
            help: help.into(),
            remedy: None,
        });
    }

    /// Gives the latest diagnostic its remedy.
    pub(crate) fn offer(&mut self, remedy: Remedy) {
        if let Some(latest) = self.0.last_mut() {
            latest.remedy = Some(remedy);
        }
    }

    pub fn syntax(&mut self, errors: syn::Error, help: &str) {
        for error in errors {
            self.error(error.span(), error.to_string(), help);
        }
    }

    pub fn has_errors(&self) -> bool {
        self.0
            .iter()
            .any(|diagnostic| diagnostic.level == Level::Error)
    }
}
