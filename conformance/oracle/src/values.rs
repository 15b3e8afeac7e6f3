//! Gives random grammars `kinds`, and fields that `value` fills.

use fastrand::Rng;

use crate::choice::{chance, pick};
use crate::spec::{Fields, Spec};

pub(crate) fn add(rng: &mut Rng, spec: &mut Spec) {
    for rule in &mut spec.rules {
        if matches!(rule.fields, Fields::Slice | Fields::Parsed)
            && chance(rng, if rule.mode_move.is_some() { 80 } else { 40 })
        {
            rule.fields = pick(rng, &[Fields::Length, Fields::Decoded]);
        }
    }
}

pub(crate) fn option(fields: Fields) -> Option<String> {
    let function = match fields {
        Fields::Length => "|text| (text.len() != 2).then_some(text.len() as u8)",
        Fields::Decoded => "|text| lexgen::decode::integer(&conformance::bytes(text)[1..])",
        _ => return None,
    };
    Some(format!("value = {function}"))
}

/// The field for [`Fields::Decoded`]. Inputs have no `+`, `x` or `o`.
pub(crate) fn decoded(token: &[u8]) -> Option<u8> {
    let text = str::from_utf8(&token[1..]).ok()?;
    let (radix, digits) = match text.strip_prefix("0b").or(text.strip_prefix("0B")) {
        Some(digits) => (2, digits),
        None => (10, text),
    };
    u8::from_str_radix(&digits.replace('_', ""), radix).ok()
}
