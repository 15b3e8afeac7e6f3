//! What is compared: a grammar with a feature, and one without it.

use crate::readers::{NAMES, Reader};
use crate::texts::{AllTexts, Texts};

/// A grammar on a text.
pub struct Side<'s> {
    pub readers: [Reader<'s>; NAMES.len()],
    pub texts: &'s Texts,
}

pub struct Row<'s> {
    pub feature: &'static str,
    pub without: Side<'s>,
    pub with: Side<'s>,
}

macro_rules! side {
    ($grammar:ident, $texts:expr) => {
        Side {
            readers: readers!($grammar),
            texts: &$texts,
        }
    };
}

macro_rules! row {
    ($feature:literal, $without:ident, $with:ident, $texts:expr) => {
        Row {
            feature: $feature,
            without: side!($without, $texts),
            with: side!($with, $texts),
        }
    };
}

/// The grammars on which the readers are compared with each other. Their tokens have `&str` fields.
pub fn languages(all: &AllTexts) -> [(&'static str, Side<'_>); 2] {
    [
        ("Python", side!(python, all.python)),
        ("C", side!(fields, all.c)),
    ]
}

#[rustfmt::skip]
pub fn features(all: &AllTexts) -> Vec<Row<'_>> {
    vec![
        row!("`&str` fields", c, fields, all.c),
        row!("a `value`", c, value, all.c),
        row!("a callback", c, callback, all.c),
        row!("a named group", c, group, all.c),
        row!("a skip that counts lines", c, lines, all.c),
        row!("a keyword in any case", c, any_case, all.c),
        row!("a `^#!` skip", c, hashbang, all.c),
        row!("`\\b` after names", c, boundary, all.c),
        row!("`\\b` after Cyrillic names", unicode, unicode_boundary, all.cyrillic),
        row!("a look-ahead after names", c, name_ahead, all.c),
        row!("names of bounded length", c, bounded, all.c),
        row!("names before `(?=\\s*\\()`", c, calls, all.c),
        row!("a look-ahead after `.`", c, ahead, all.c),
        row!("a look-behind before `[`", c, behind, all.c),
        row!("`not_after` on a keyword", c, after, all.c),
        row!("two flags", c, flags, all.c),
        row!("braces push and pop", c, braces, all.c),
        row!("strings by `more`", c, more, all.c),
        row!("three `reject`s", c, reject, all.c),
        row!("`unterminated`", c, unterminated, all.c),
        row!("comments by a lazy repeat", c, lazy, all.c),
        row!("comments by `until`", c, until, all.c),
        row!("by `until_balanced`", c, balanced, all.c),
        row!("by `until_match`", c, until_match, all.c),
        row!("the same, from four bytes", c, until_choice, all.c),
        row!("the same, with false starts", c, until_frequent, all.c),
        row!("a closer with `^`", heredoc, anchored_heredoc, all.heredocs),
        row!("`^` beside `catch_all(run)`", template, anchored_template, all.c),
        row!("a `layout`", python, layout, all.python),
        Row {
            feature: "a `/*` that never closes",
            without: side!(c, all.uncommented[0]),
            with: side!(c, all.uncommented[1]),
        },
    ]
}
