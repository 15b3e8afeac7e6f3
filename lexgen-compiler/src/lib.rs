//! The compiler behind lexgen's derives and command line.
//!
//! [`derive()`] is its public interface. The passes are open to lexgen's other crates, which depend on
//! this exact version, but they are hidden here and may change in any release.
#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod bit_set;
#[doc(hidden)]
pub mod diagnostic;
mod emit;
#[doc(hidden)]
pub mod export;
#[doc(hidden)]
pub mod grammar;
#[doc(hidden)]
pub mod machine;
#[doc(hidden)]
pub mod parse;
#[doc(hidden)]
pub mod plan;
mod sort;

use diagnostic::Diagnostics;
use proc_macro2::TokenStream;

/// Which derive is being expanded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Flavor {
    /// `derive(Lexer)`, with `#[lexer(…)]`.
    Lexer,
    /// `derive(Logos)`, with `#[logos(…)]` and logos's defaults.
    Logos,
}

/// The code that the derive generates for an enum. Mistakes become `compile_error!` calls in it.
///
/// It also writes the graphs that an `export_dir` option asks for. As in logos, [`Flavor::Logos`] does
/// that only with the `debug` feature.
///
/// ```
/// use lexgen_compiler::{Flavor, derive};
///
/// let item = r#"enum Token { #[regex("[0-9]+")] Number }"#.parse()?;
/// assert!(derive(item, Flavor::Lexer).to_string().contains("match state"));
/// # Ok::<(), proc_macro2::LexError>(())
/// ```
pub fn derive(item: TokenStream, flavor: Flavor) -> TokenStream {
    let mut compilation = match syn::parse2(item) {
        Ok(item) => compile(&item, flavor),
        Err(error) => return emit::error(error.span(), &error.to_string()),
    };
    if let Some(built) = compilation
        .built
        .as_ref()
        .filter(|_| flavor == Flavor::Lexer || cfg!(feature = "debug"))
    {
        export::write_graphs(
            &compilation.declaration,
            built,
            &mut compilation.diagnostics,
        );
    }
    compilation.to_rust()
}

/// What the passes made of one enum.
#[doc(hidden)]
pub struct Compilation {
    pub declaration: parse::Declaration,
    /// `None` if there is an error.
    pub built: Option<Built>,
    pub diagnostics: Diagnostics,
}

#[doc(hidden)]
pub struct Built {
    pub grammar: grammar::Grammar,
    pub machine: machine::Machine,
    pub plan: plan::Plan,
}

/// Runs the passes. Each goes on with whatever was sound before it, so all errors come at once.
#[doc(hidden)]
pub fn compile(item: &syn::DeriveInput, flavor: Flavor) -> Compilation {
    let mut diagnostics = Diagnostics::default();
    let declaration = parse::declaration(item, flavor, &mut diagnostics);
    compile_declaration(declaration, diagnostics)
}

/// [`compile`], as if the enum had `optimize = false`.
#[doc(hidden)]
pub fn compile_unoptimized(item: &syn::DeriveInput, flavor: Flavor) -> Compilation {
    let mut diagnostics = Diagnostics::default();
    let mut declaration = parse::declaration(item, flavor, &mut diagnostics);
    declaration.options.optimize = Some(false);
    compile_declaration(declaration, diagnostics)
}

fn compile_declaration(
    declaration: parse::Declaration,
    mut diagnostics: Diagnostics,
) -> Compilation {
    let grammar = grammar::resolve(&declaration, &mut diagnostics);
    let machine = machine::build(&grammar, &mut diagnostics);
    if let Some(machine) = &machine {
        plan::actions::check_count(&declaration, &grammar, machine, &mut diagnostics);
    }
    let built = machine
        .filter(|_| !diagnostics.has_errors())
        .map(|machine| Built {
            plan: plan::plan(&declaration, &grammar, &machine),
            grammar,
            machine,
        });
    Compilation {
        declaration,
        built,
        diagnostics,
    }
}

impl Compilation {
    /// The last pass.
    pub fn to_rust(&self) -> TokenStream {
        emit::emit(self, None)
    }

    /// The same code, with a constant for each state in place of its number. The names are identifiers
    /// in upper case, one for each state of the machine.
    pub fn to_rust_with_names(&self, state_names: &[String]) -> TokenStream {
        emit::emit(self, Some(state_names))
    }
}
