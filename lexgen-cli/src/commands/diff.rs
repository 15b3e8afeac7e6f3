//! `lexgen diff`.

use automata_core::format::TreeFile;
use automata_core::tree;
use lexgen_compiler::diagnostic::{printable, quoted};
use lexgen_compiler::grammar::Grammar;
use lexgen_compiler::machine::run::{Piece, Run};
use serde_json::{Value, json};

use crate::analysis::lexing::Lexing;
use crate::analysis::{compare, languages};
use crate::arguments::{Diff, Reading};
use crate::error::Outcome;
use crate::input::user_code::UserCode;
use crate::input::{self, Input, rules};
use crate::model::tokens::{self, Token};
use crate::model::too_large;
use crate::output::Output;

struct Difference {
    input: Vec<u8>,
    shown: String,
    /// Those that are on.
    flags: Vec<String>,
    old: Behaviour,
    new: Behaviour,
}

/// What one side makes of an input.
struct Behaviour {
    text: String,
    json: Value,
}

impl Behaviour {
    fn of_automaton(is_accepted: bool) -> Self {
        Self {
            text: if is_accepted { "accepts" } else { "rejects" }.to_owned(),
            json: json!({ "accepted": is_accepted }),
        }
    }

    fn of_lexer(lexer: &Lexing, input: &[u8]) -> Self {
        let tokens = tokens::all(&lexer.grammar, &lexer.machine, input);
        Self {
            text: tokens::describe(&tokens),
            json: json!({ "tokens": Value::from_iter(tokens.iter().map(Token::to_json)) }),
        }
    }
}

pub fn run(arguments: &Diff, reading: &Reading, out: &mut Output) -> Outcome<bool> {
    if arguments.old == "-" && arguments.new == "-" {
        return Err("only one of the two can be standard input".into());
    }
    let (mut old, old_code) = input::read_as_written(&arguments.old, reading, out)?;
    let (mut new, new_code) = input::read_as_written(&arguments.new, reading, out)?;
    let inclusion = arguments.inclusion;
    if inclusion || !matches!((&old, &new), (Input::Grammar(_), Input::Grammar(_))) {
        old = old.with_flags_set(reading, out)?;
        new = new.with_flags_set(reading, out)?;
    }
    let mut different_values = Vec::new();
    let (difference, claim) = match (&old, &new) {
        (Input::Grammar(old), Input::Grammar(new)) if !inclusion => {
            different_values = old_code.different_values(&new_code);
            (
                of_grammars([old, new], [&old_code, &new_code], reading)?,
                "give the same tokens for every input",
            )
        }
        (Input::Trees(old), Input::Trees(new)) => (
            of_trees(old, new, inclusion, reading)?,
            "accept the same terms",
        ),
        (Input::Trees(_), _) | (_, Input::Trees(_)) => {
            return Err("a tree automaton accepts terms, and the other input words".into());
        }
        _ => (
            of_words(&old, &new, inclusion, reading)?,
            "accept the same words",
        ),
    };
    if old_code.has_callbacks() || new_code.has_callbacks() {
        out.note("callbacks were not run");
    }
    if difference.is_none() && out.is_partial() {
        return Err(compare::no_proof("a scanner was only partly translated"));
    }

    let key = if inclusion { "included" } else { "same" };
    let Some(Difference {
        input,
        shown,
        flags,
        old,
        new,
    }) = difference
    else {
        let text = || {
            if inclusion {
                "included: the new one accepts all that the old one does\n".to_owned()
            } else if different_values.is_empty() {
                format!("same: they {claim}\n")
            } else {
                let variants = different_values.join("`, `");
                format!(
                    "same matches: for every input the matches are the same, but the values of `{variants}` may differ\n"
                )
            }
        };
        let mut json = json!({ key: true });
        if !different_values.is_empty() {
            json["only_matches"] = true.into();
            json["different_values"] = different_values.clone().into();
        }
        out.either(|| json, text)?;
        return Ok(true);
    };
    let mut json = tokens::input_json(&input);
    json[key] = false.into();
    let mut setting = String::new();
    if !flags.is_empty() {
        setting = format!(" with --flags {}", flags.join(","));
        json["flags"] = flags.into();
    }
    json["old"] = old.json;
    json["new"] = new.json;
    let text = || {
        format!(
            "different on {shown}{setting}\n  old: {}\n  new: {}\n",
            old.text, new.text
        )
    };
    out.either(|| json, text)?;
    Ok(false)
}

/// Flags of one name are set alike in both. Every setting is tried, unless `--flags` gives one.
fn of_grammars(
    [old, new]: [&Grammar; 2],
    code: [&UserCode; 2],
    reading: &Reading,
) -> Outcome<Option<Difference>> {
    if old.has_same_rules(new)
        && code[0].has_same_callbacks(code[1])
        && code[0].callbacks == code[1].callbacks
    {
        return Ok(None);
    }
    rules::refuse_unfollowed(old, "`diff`")?;
    rules::refuse_unfollowed(new, "`diff`")?;
    let mut declared = old.flags.clone();
    declared.extend(
        new.flags
            .iter()
            .filter(|flag| !old.flags.contains(flag))
            .cloned(),
    );
    let mut settings = vec![rules::wanted_flags(&declared, reading)?];
    for flag in declared.iter().filter(|_| reading.flags.is_none()) {
        let with_flag = settings
            .iter()
            .map(|setting| [&setting[..], &[flag.as_str()]].concat());
        settings.extend(Vec::from_iter(with_flag));
    }
    settings.sort_by_key(Vec::len);

    let mut doubt = None;
    for setting in settings {
        let old = Lexing::new(&rules::under_flags(old, &setting), reading)?;
        let new = Lexing::new(&rules::under_flags(new, &setting), reading)?;
        match of_lexers([&old, &new], code, reading.search_limit()) {
            Ok(None) => {}
            // Another setting may still show a difference.
            Err(error) => doubt = doubt.or(Some(error)),
            Ok(Some(input)) => {
                return Ok(Some(Difference {
                    shown: quoted(&input),
                    flags: setting.into_iter().map(str::to_owned).collect(),
                    old: Behaviour::of_lexer(&old, &input),
                    new: Behaviour::of_lexer(&new, &input),
                    input,
                }));
            }
        }
    }
    doubt.map_or(Ok(None), Err)
}

/// A shortest input on which the tokens differ. Where callbacks decide that, the answer is an error.
fn of_lexers(lexers: [&Lexing; 2], code: [&UserCode; 2], limit: usize) -> Outcome<Option<Vec<u8>>> {
    let [old_code, new_code] = code;
    let has_same_callbacks = old_code.has_same_callbacks(new_code);
    if let Some(input) = compare::difference(lexers, limit)? {
        let runs_callback = |side: usize| runs_callback(lexers[side], code[side], &input);
        if !has_same_callbacks && (runs_callback(0) || runs_callback(1)) {
            let input = quoted(&input);
            return Err(format!("the matches differ on {input}, but that is no proof: it runs callbacks, which differ too").into());
        }
        return Ok(Some(input));
    }
    if !has_same_callbacks {
        return Err(compare::no_proof(
            "their callbacks differ, or the extras or the items that those name do",
        ));
    }
    if old_code.has_callbacks() {
        let callbacks = code.map(|code| &code.callbacks);
        compare::prove_with_callbacks(lexers, callbacks, &old_code.contexts_with(new_code), limit)?;
    }
    Ok(None)
}

fn runs_callback(lexer: &Lexing, code: &UserCode, input: &[u8]) -> bool {
    Run::new(&lexer.grammar, &lexer.machine, input).any(|(piece, _)| match piece {
        Piece::Match(rule) => code
            .callbacks
            .contains_key(&lexer.grammar.rules[rule].origin),
        _ => false,
    })
}

fn of_trees(
    old: &TreeFile,
    new: &TreeFile,
    inclusion: bool,
    reading: &Reading,
) -> Outcome<Option<Difference>> {
    let [old, new] = old.align(new);
    let search = if inclusion {
        tree::inclusion_witness
    } else {
        tree::difference_witness
    };
    let witness = search(old.automaton(), new.automaton(), reading.search_limit())
        .map_err(too_large("the search, or the term that it found,"))?;
    Ok(witness.map(|term| {
        let text = term.to_text(old.symbols());
        Difference {
            shown: printable(&text),
            flags: Vec::new(),
            input: text.into(),
            old: Behaviour::of_automaton(old.automaton().accepts(&term)),
            new: Behaviour::of_automaton(new.automaton().accepts(&term)),
        }
    }))
}

fn of_words(
    old: &Input,
    new: &Input,
    inclusion: bool,
    reading: &Reading,
) -> Outcome<Option<Difference>> {
    let witness = languages::witness(old, new, inclusion, reading)?;
    Ok(witness.map(|witness| {
        let [old, new] = witness.is_accepted.map(Behaviour::of_automaton);
        Difference {
            shown: quoted(&witness.text),
            flags: Vec::new(),
            input: witness.text,
            old,
            new,
        }
    }))
}
