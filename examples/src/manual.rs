//! Compiles and runs the Rust in the README and the manual.

macro_rules! pages {
    ($($name:ident $path:literal)*) => {$(
        #[doc = include_str!(concat!("../../", $path))]
        mod $name {}
    )*};
}

pages! {
    readme "README.md"
    attributes "docs/attributes.md"
    automata "docs/automata.md"
    bulk "docs/bulk.md"
    colours "docs/colours.md"
    editors "docs/editors.md"
    errors "docs/errors.md"
    indentation "docs/indentation.md"
    matching "docs/matching.md"
    modes "docs/modes.md"
    moving_from_logos "docs/moving-from-logos.md"
    parsers "docs/parsers.md"
    recipes "docs/recipes.md"
    streams "docs/streams.md"
    tutorial "docs/tutorial.md"
    values "docs/values.md"
}
