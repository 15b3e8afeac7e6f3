//! Draws grammars and inputs from a seed.

use fastrand::Rng;

use crate::choice::{chance, pick};
use crate::spec::{Ahead, CHARACTERS, Callback, End, Fields, Kind, Move, Previous, Rule, Spec};

fn word(rng: &mut Rng, characters: &[char], lengths: std::ops::Range<usize>) -> String {
    (0..rng.usize(lengths))
        .map(|_| pick(rng, characters))
        .collect()
}

#[derive(Clone, Copy, Default)]
struct Syntax {
    lazy: bool,
    assertions: bool,
    bytes: bool,
}

fn pattern(rng: &mut Rng, depth: u32, syntax: Syntax) -> String {
    const CLASSES: &[&str] = &[
        "[ab]",
        "[a-z]",
        "[01]",
        "[^a]",
        "[^ \\n]",
        ".",
        "(?s:.)",
        "[aé🦀]",
        "[^*]",
        "\\s",
        "(?i:s)",
    ];
    const ASSERTIONS: &[&str] = &[
        "^",
        "$",
        "(?m:^)",
        "(?m:$)",
        "(?mR:^)",
        "(?mR:$)",
        "\\b",
        "\\B",
        "(?-u:\\b)",
        "(?-u:\\B)",
        "\\b{start}",
        "\\b{end}",
        "\\b{start-half}",
        "\\b{end-half}",
        "(?-u:\\b{start})",
        "(?-u:\\b{end-half})",
    ];
    let part = |rng: &mut Rng| pattern(rng, depth - 1, syntax);
    let shapes = if depth == 0 { 0..5 } else { 3..14 };
    match rng.u8(shapes) {
        0 if syntax.assertions => pick(rng, ASSERTIONS).to_owned(),
        1 if syntax.bytes && chance(rng, 30) => {
            pick(rng, &["(?-u:\\xFF)", "(?-u:[\\x80-\\xC5])", "(?-u:[^a])"]).to_owned()
        }
        0 | 1 => pick(rng, CLASSES).to_owned(),
        2 => pick(rng, &["a", "b"]).to_owned(),
        3 | 4 => format!("\\u{{{:X}}}", pick(rng, &CHARACTERS) as u32),
        5..9 => format!("{}{}", part(rng), part(rng)),
        9 | 10 => {
            let first = part(rng);
            let second = if chance(rng, 15) {
                String::new()
            } else {
                part(rng)
            };
            format!("(?:{first}|{second})")
        }
        _ => {
            let body = part(rng);
            let repeat = pick(rng, &["*", "*", "+", "+", "?", "{1,3}", "{2,}", "{0,2}"]);
            let is_lazy = syntax.lazy && chance(rng, 60);
            let mark = if is_lazy { "?" } else { "" };
            format!("(?:{body}){repeat}{mark}")
        }
    }
}

fn regex(text: &str) -> Rule {
    Rule {
        kind: Kind::Regex,
        text: text.to_owned(),
        ..Rule::default()
    }
}

fn keyword(rng: &mut Rng, extended: bool) -> Rule {
    let lengths = if chance(rng, 15) { 14..19 } else { 1..5 };
    let rare_kind = if extended {
        Kind::AnyAsciiCase
    } else {
        Kind::AnyCase
    };
    let kind = pick(
        rng,
        &[Kind::Literal, Kind::Literal, Kind::AnyCase, rare_kind],
    );
    let text = word(rng, &['a', 'b', 'k', 's', 'S', '_'], lengths);
    if extended && chance(rng, 30) {
        let before = pick(rng, &["", "", "\\b", "(?m:^)"]);
        let flags = pick(rng, &["", "i"]);
        let after = pick(rng, &["", "\\b", "\\b", "(?-u:\\b)", "(?m:$)"]);
        let pattern = regex(&format!("{before}(?{flags}:{text}){after}"));
        return Rule {
            spelling: Some(text),
            ..pattern
        };
    }
    Rule {
        kind,
        text,
        ..Rule::default()
    }
}

fn nested(rng: &mut Rng) -> Rule {
    let delimiters = [
        ("-*", "*-"),
        ("a", "b"),
        ("--", "-"),
        ("*", "**"),
        ("é", "é"),
    ];
    let (open, close) = pick(rng, &delimiters);
    Rule {
        text: open.to_owned(),
        close: Some(close.to_owned()),
        skip: rng.bool(),
        ..Rule::default()
    }
}

fn lazy(rng: &mut Rng, syntax: Syntax) -> Rule {
    let syntax = Syntax {
        lazy: true,
        ..syntax
    };
    let head = pattern(rng, 2, syntax);
    let tail = pattern(rng, 1, syntax);
    // A repeat that is sure to stay lazy, since regex-syntax simplifies some away.
    let middle = pick(rng, &["(?s:.)*?", "[ab]+?", "a??", "(?:a*?)*", "(?:|b)+?"]);
    Rule {
        kind: Kind::Lazy,
        text: format!("{head}{middle}{tail}"),
        ..Rule::default()
    }
}

fn rule(rng: &mut Rng, bytes: bool, extended: bool, has_words: bool) -> Rule {
    const FEW_SPELLINGS: &[&str] = &["ab|ba|ask", "(?i)(?:as|kb)", "s[ab]k?", "b(?:0|1)", "aé"];
    let syntax = Syntax {
        lazy: false,
        assertions: extended && chance(rng, 40),
        bytes,
    };
    let shapes = if has_words { 0..12 } else { 5..12 };
    let mut rule = match rng.u8(shapes) {
        0..4 => keyword(rng, extended),
        4 => regex(pick(rng, FEW_SPELLINGS)),
        5 => Rule {
            text: word(rng, &CHARACTERS, 1..4),
            ..Rule::default()
        },
        6 if extended => return nested(rng),
        7 if extended => lazy(rng, syntax),
        _ => regex(&pattern(rng, 3, syntax)),
    };
    if extended && matches!(rule.kind, Kind::Regex | Kind::Lazy) && chance(rng, 35) {
        let body = if rng.bool() {
            pattern(rng, 2, syntax)
        } else {
            pick(rng, &["[ab]*0", "a*b", "[^*]*\\*", " ", "[a-z]"]).to_owned()
        };
        // The oracle has no way to ask the `regex` crate for a lazy match that is not followed by something.
        let negated = rule.kind == Kind::Regex && rng.bool();
        rule.ahead = Some(Ahead { body, negated });
    }
    rule.skip = matches!(rule.kind, Kind::Regex | Kind::Lazy) && chance(rng, 12);
    rule.callback = (extended && !rule.skip && chance(rng, 8)).then_some(Callback::Bump);
    rule
}

pub(crate) fn grammar(rng: &mut Rng, classic: bool) -> Spec {
    let bytes = chance(rng, 25);
    let extended = !classic && chance(rng, 55);
    let has_words = chance(rng, 55);
    let mut rules: Vec<Rule> = Vec::new();
    if has_words {
        let words = [
            "[a-zA-Z_][a-zA-Z0-9_]*",
            "[a-zA-Z_]+",
            "[a-z_]+",
            "[^ \\n*-]+",
            "[a-zA-Z_é\u{17F}]+",
            "[a-zA-Z_]+\\b",
            "\\w+",
        ];
        let usable = if bytes || !extended { 5 } else { 7 };
        let mut text = pick(rng, &words[..usable]);
        // In bytes, many grammars let a name have anything outside ASCII, which includes a keyword's rare spellings.
        if bytes && !classic && text == words[0] {
            text = "(?-u:[a-zA-Z_\\x80-\\xFF])+";
        }
        rules.push(regex(text));
    }
    if chance(rng, 60) {
        let text = pick(rng, &[" +", "[ \\r\\n]+", " ", "[ \\n]", "[ é]+", " \\n*"]);
        rules.push(Rule {
            skip: true,
            ..regex(text)
        });
    }
    let has_general_rule = !rules.is_empty();
    rules.extend((0..rng.usize(2..7)).map(|_| rule(rng, bytes, extended, has_words)));

    let mut priorities = Vec::from_iter(1..=rules.len());
    let keeps_first_lowest = has_general_rule && rng.clone().u8(..4) > 0;
    rng.shuffle(&mut priorities[usize::from(keeps_first_lowest)..]);
    let modes = if extended && chance(rng, 30) {
        rng.usize(2..4)
    } else {
        0
    };
    let by_formula = classic && chance(rng, 70);
    for (rule, priority) in rules.iter_mut().zip(priorities) {
        rule.priority = (!by_formula).then_some(priority);
        rule.modes = if modes == 0 {
            1
        } else {
            rng.u8(1..1 << modes) | u8::from(rng.bool())
        };
        if modes > 0 && chance(rng, 40) {
            let mode = rng.usize(..modes);
            rule.mode_move = Some(pick(
                rng,
                &[
                    Move::Push(mode),
                    Move::Push(mode),
                    Move::Pop,
                    Move::Switch(mode),
                ],
            ));
        }
    }
    Spec {
        bytes,
        modes,
        rules,
        has_defaults: !classic && !by_formula && rng.get_seed().is_multiple_of(4),
        ..Spec::default()
    }
}

/// Gives some rules a callback, fields or another rule's variant. A `classic` grammar gets only what logos has.
pub(crate) fn add_actions(rng: &mut Rng, spec: &mut Spec, classic: bool) {
    // Some grammars stay plain, since those take the fastest paths.
    if chance(rng, 20) {
        return;
    }
    let mut callbacks = vec![
        Callback::Bump,
        Callback::Refuse,
        Callback::Skip,
        Callback::Search,
    ];
    if !classic {
        callbacks.extend([Callback::GiveBack, Callback::Replace]);
        callbacks.extend((0..spec.modes).map(Callback::SetMode));
    }
    let mut fieldless = Vec::new();
    for (number, rule) in spec.rules.iter_mut().enumerate() {
        if rule.skip {
            continue;
        }
        let is_pattern = matches!(rule.kind, Kind::Regex | Kind::Lazy);
        match rng.u8(..20) {
            _ if rule.callback.is_some() => {}
            0..5 => rule.callback = Some(pick(rng, &callbacks)),
            5..8 => rule.fields = Fields::Slice,
            8 if !classic => rule.fields = Fields::Parsed,
            9..15 if is_pattern && !classic => add_groups(rng, rule, spec.bytes),
            _ => {}
        }
        if rule.fields != Fields::None {
            continue;
        }
        if !fieldless.is_empty() && chance(rng, 25) {
            rule.shares = Some(pick(rng, &fieldless));
        } else {
            fieldless.push(number);
        }
    }
}

/// Gives some grammars callbacks that count in their extras.
pub(crate) fn add_extras(rng: &mut Rng, spec: &mut Spec) {
    if chance(rng, 70) {
        return;
    }
    for rule in &mut spec.rules {
        let is_plain = rule.fields == Fields::None && rule.callback.is_none() && !rule.rejects;
        if is_plain && rule.close.is_none() && chance(rng, 50) {
            let refuses = !rule.skip && rng.bool();
            rule.callback = Some(if refuses {
                Callback::RefuseThird
            } else {
                Callback::Count
            });
        }
    }
}

fn add_groups(rng: &mut Rng, rule: &mut Rule, bytes: bool) {
    let own = &rule.text;
    let other = pattern(
        rng,
        1,
        Syntax {
            bytes,
            ..Syntax::default()
        },
    );
    rule.text = match rng.u8(..7) {
        0 => format!("-(?<x>{own})\\*"),
        1 => format!("(?<x>{own})(?<y>{other})"),
        2 => format!("(?<y>(?:{other})*)(?<x>{own})"),
        3 => format!("(?<x>{own})(?:-(?<y>{other}))?"),
        4 => format!("(?<x>{own})|\\*(?<y>{other})"),
        5 => format!("(?<x>(?<y>[01]*)(?:{own}))"),
        _ => format!("(?:(?<x>{own})|(?<y>{other})){{1,2}}"),
    };
    rule.fields = Fields::Groups;
}

/// Gives some grammars rules that depend on what is around their match, and tokens for the end and for stray text.
pub(crate) fn add_context(rng: &mut Rng, spec: &mut Spec) {
    if chance(rng, 50) {
        return;
    }
    let mut variants = Vec::from_iter(
        (0..spec.rules.len())
            .filter(|&rule| !spec.rules[rule].skip)
            .map(|rule| spec.variant(rule)),
    );
    spec.catches_runs = chance(rng, 30);
    variants.push(spec.catch_all());
    let has_previous = chance(rng, 60);
    if has_previous && variants.len() > 2 && chance(rng, 50) {
        let trivia = pick(rng, &variants);
        variants.retain(|&variant| variant != trivia);
        spec.trivia.push(trivia);
    }
    let previous = |rng: &mut Rng| {
        (has_previous && chance(rng, 40)).then(|| Previous {
            variants: (0..rng.usize(1..3)).map(|_| pick(rng, &variants)).collect(),
            negated: rng.bool(),
        })
    };
    if chance(rng, 40) {
        spec.end = Some(End {
            modes: rng.u8(1..1 << spec.modes.max(1)),
            previous: previous(rng),
            flag: None,
        });
    }
    for rule in &mut spec.rules {
        rule.previous = previous(rng);
        if let Some(Move::Push(pushed)) = rule.mode_move
            && rng.bool()
        {
            rule.mode_move = Some(Move::SwitchAndPush(rng.usize(..spec.modes), pushed));
        }
        if rule.kind == Kind::Regex && chance(rng, 30) {
            add_look_ahead(rng, rule);
        }
        if rule.close.is_none() && chance(rng, 15) {
            add_closer(rng, rule);
        }
    }
}

fn add_look_ahead(rng: &mut Rng, rule: &mut Rule) {
    let body = pick(
        rng,
        &[
            "a",
            "[ab]",
            "b|0",
            "a[ab]",
            "[^ ]{3}",
            "\\*-?a",
            "a\\b",
            "$",
            "(?s:.){10}",
        ],
    );
    rule.inner.push(Ahead {
        body: body.to_owned(),
        negated: rng.bool(),
    });
    let own = &rule.text;
    let piece = pick(rng, &["[ab]", "a", "[^ ]", "(?s:.)"]);
    rule.text = match rng.u8(..5) {
        0 => format!("(?<ahead0>)(?:{own})"),
        1 => format!("(?:{own})(?<ahead0>){piece}"),
        2 => format!("(?:{own})(?:{piece}(?<ahead0>))*"),
        3 => format!("(?:(?<ahead0>){piece})*(?:{own})"),
        _ => format!("(?:{piece}(?<ahead0>)|b)?(?:{own})"),
    };
}

fn add_closer(rng: &mut Rng, rule: &mut Rule) {
    let is_pattern = matches!(rule.kind, Kind::Regex | Kind::Lazy);
    if !is_pattern || chance(rng, 30) {
        rule.until = Some(pick(rng, &["*", "*-", "aab", "é", "\n", "s", "Ak"]).to_owned());
        return;
    }
    if !rule.text.contains("(?<x>") {
        rule.text = format!(
            "(?:{})(?<x>{})",
            rule.text,
            pick(rng, &["a*", "[ab]*", "[01]?", "[ab]{1,2}"])
        );
    }
    let closers = ["{x}", "*{x}", "{x} ", "b{x}b", "{x}{x}", "{y}-{x}"];
    let count = closers.len() - usize::from(!rule.text.contains("(?<y>"));
    rule.until = Some(pick(rng, &closers[..count]).to_owned());
}

/// `literal` with some letters in upper case, or as the characters outside ASCII that fold to them.
fn respell(rng: &mut Rng, literal: &str) -> String {
    let respell_one = |character: char| match (character.to_ascii_lowercase(), rng.u8(..6)) {
        ('s', 0) => '\u{17F}',
        ('k', 0) => '\u{212A}',
        (_, 1 | 2) => character.to_ascii_uppercase(),
        _ => character,
    };
    literal.chars().map(respell_one).collect()
}

/// An input of about `pieces` pieces: characters, long runs, and the grammar's literals in any case.
pub fn input(rng: &mut Rng, spec: &Spec, pieces: usize) -> Vec<u8> {
    let mut literals = Vec::new();
    for rule in &spec.rules {
        literals.extend(&rule.spelling);
        if !matches!(rule.kind, Kind::Regex | Kind::Lazy) {
            literals.push(&rule.text);
            literals.extend(&rule.close);
        }
    }
    let favourites = [
        pick(rng, &CHARACTERS),
        pick(rng, &CHARACTERS),
        'a',
        'b',
        ' ',
    ];
    let mut input = Vec::from(if chance(rng, 5) { "\u{FEFF}" } else { "" });
    for _ in 0..pieces {
        if spec.layout.is_some() && rng.bool() {
            input.extend(crate::layout::piece(rng).bytes());
        }
        let piece = match rng.u8(..20) {
            0 => word(rng, &favourites, 1..3).repeat(rng.usize(8..45)),
            1 if spec.bytes => {
                input.push(pick(rng, &[0xFF, 0xC5, 0xE2, 0x84, 0xBF, 0]));
                continue;
            }
            2..7 if !literals.is_empty() => {
                let literal = pick(rng, &literals);
                let spelling = if rng.bool() {
                    respell(rng, literal)
                } else {
                    literal.clone()
                };
                spelling + pick(rng, &["", " "])
            }
            7..13 => word(rng, &favourites, 1..4),
            _ => word(rng, &CHARACTERS, 1..3),
        };
        input.extend(piece.bytes());
    }
    input
}
