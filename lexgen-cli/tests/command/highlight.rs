//! `lexgen highlight`, held to the engine of VS Code.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use lexgen_oracle::random;
use lexgen_oracle::spec::Spec;
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::common::{Folder, Ran, grammar, lexgen, list, piped, skip_outside_ci, source_of};
use crate::judge::{self, Judge, Sample, Verdict};

const TOY: &str = "../examples/src/toy/token.rs";

fn judge() -> Option<Judge> {
    let judge = Judge::start();
    if judge.is_none() {
        skip_outside_ci(&format!("node, with {:?} in NODE_PATH", judge::PACKAGES));
    }
    judge
}

fn highlight(path: &str) -> Ran {
    lexgen(&["highlight", path, "--language", "any"])
}

fn sample(grammar: &str, name: &str, text: String) -> Sample {
    let printed = piped(&["tokenize", grammar, "-", "--json"], &text).json();
    let token = |token: &Value| {
        let [start, end] = ["start", "end"].map(|key| token[key].as_u64().unwrap() as usize);
        (start, end, token["kind"].as_str().map(str::to_owned))
    };
    let tokens = list(&printed["tokens"]).iter().map(token).collect();
    let name = name.to_owned();
    Sample { name, text, tokens }
}

/// The grammar must be called exact, and be so on `text`.
#[track_caller]
fn assert_exact(options: &str, variants: &str, text: &str) {
    let folder = Folder::new();
    let path = folder.file("token.rs", grammar(options, variants));
    let ran = highlight(&path);
    assert_eq!((ran.status, &*ran.err), (0, ""));
    if let Some(mut judge) = judge() {
        let verdict = judge.compare(
            &ran.json(),
            &[sample(&path, "the text", format!("{text}\n"))],
        );
        assert!(
            verdict.characters > 0 && verdict.share() == 1.0,
            "{verdict:?}\n{}",
            ran.out
        );
    }
}

/// Each `name` in the grammar.
fn scopes(value: &Value) -> Vec<&str> {
    match value {
        Value::Array(items) => items.iter().flat_map(scopes).collect(),
        Value::Object(fields) => {
            let own = fields.get("name").and_then(Value::as_str);
            own.into_iter()
                .chain(fields.values().flat_map(scopes))
                .collect()
        }
        _ => Vec::new(),
    }
}

#[test]
fn categories_are_inferred_and_can_be_given() {
    let variants = r##"#[token("elif")] ElseIf, #[token("struct")] Struct, #[token("nil")] Nil, #[token("+=")] Add,
        #[token("(")] Open, #[token(";")] End, #[regex("[0-9]+")] N, #[regex("'[^'\n]*'")] S, #[regex("[a-z]+")] W,
        #[regex("#[^\r\n]*")] Remark, #[token("int")] #[lexer(highlight = "storage.type")] Int,"##;
    let options = r#"skip " +", skip "--[^\r\n]*", skip("%[a-z]+", highlight = "meta.directive"), trivia(Remark)"#;
    let ran = piped(
        &["highlight", "-", "--language", "toy"],
        grammar(options, variants),
    );
    let textmate = ran.json();
    let mut found = scopes(&textmate["patterns"]);
    found.sort_unstable();
    let expected = [
        "comment.line.remark.toy",
        "comment.line.toy",
        "constant.language.nil.toy",
        "constant.numeric.n.toy",
        "keyword.control.else-if.toy",
        "keyword.operator.add.toy",
        "keyword.other.struct.toy",
        "meta.directive.toy",
        "punctuation.section.open.toy",
        "punctuation.terminator.end.toy",
        "storage.type.int.toy",
        "string.quoted.s.toy",
        "variable.other.w.toy",
    ];
    assert_eq!((ran.status, found), (0, expected.to_vec()));
    assert_eq!(textmate["scopeName"], "source.toy");
}

#[test]
fn the_longest_match_wins() {
    let variants = r#"#[token("if")] If, #[regex("[a-z]+")] Name, #[regex("[0-9]+")] Int, #[regex(r"[0-9]+\.[0-9]+")] Real,
        #[token(".")] Dot, #[token("..")] Range, #[token(">")] More, #[token(">>")] Shift, #[token(">>=")] Assign,"#;
    assert_exact(
        r#"skip r"\s+""#,
        variants,
        "iffy if i 1..2 1.5.. 1.x >>= >>>= > >>",
    );
}

#[test]
fn tokens_span_lines() {
    let variants = r##"#[regex("[a-z]+")] Name, #[regex(r#""([^"\\]|\\.)*""#)] Text, #[nested("(*", "*)")] Remark,
        #[regex(r"\[(?<level>=*)\[", until = "]{level}]")] Long,"##;
    let text = "a \"b\n\\\" c\nd\" e (* f\n(* g *) h\n*) i [==[ j\n]] ]=] k]==] l /* m\n*/ n";
    assert_exact(r#"skip r"\s+", skip("/\\*", until = "*/")"#, variants, text);
}

#[test]
fn a_closer_may_begin_with_a_line_break() {
    let variants = r#"#[regex("[a-z]+")] Name, #[regex("<<(?<tag>[A-Z]+)", until_match = r"\n[ \t]*\k<tag>(?mR:$)")] Here,"#;
    assert_exact(
        r#"skip r"\s+""#,
        variants,
        "a <<END b END\n ENDS\nc\n  END\nd",
    );
}

#[test]
fn modes_push_and_pop_and_more_gathers() {
    let options =
        r#"modes(Code, Text, Raw), skip r"\s+", more("'", push = Raw), more("[^']+", mode = Raw)"#;
    let variants = r#"#[regex("[a-z]+")] Name, #[token("`", push = Text)] Open, #[token("}", pop)] Close,
        #[token("`", mode = Text, pop)] End, #[token("${", mode = Text, push = Code)] Hole,
        #[regex("[^`$]+", mode = Text)] Part, #[token("'", mode = Raw, pop)] Quoted,"#;
    assert_exact(options, variants, "a `b ${c `d\ne` f} g` h 'i\nj' k");
}

#[test]
fn a_flex_scanner_gets_colours() {
    let path = "samples/calculator.l";
    let textmate = highlight(path).json();
    assert!(scopes(&textmate).contains(&"keyword.other.let.any"));
    if let Some(mut judge) = judge() {
        let text = "let letter = 12\n".to_owned();
        let verdict = judge.compare(&textmate, &[sample(path, "the text", text)]);
        assert!(
            verdict.characters > 0 && verdict.share() == 1.0,
            "{verdict:?}"
        );
    }
}

#[test]
fn what_textmate_cannot_say_is_named() {
    let variants = r#"#[regex("[a-z]+")] Name, #[regex("/[a-z]+/", not_after = Name)] Regex,
        #[token("!", when = Loud)] Bang, #[token("?", ask)] Ask, #[token("/")] Slash,"#;
    let ran = piped(
        &["highlight", "-", "--language", "any"],
        grammar("flags(Loud)", variants),
    );
    let named = Vec::from_iter(
        ran.err
            .lines()
            .filter(|line| line.starts_with("approximated: ")),
    );
    assert_eq!((ran.status, named.len()), (1, 3), "{}", ran.err);
    for (line, words) in named.iter().zip([
        ["Bang", "flag"],
        ["Regex", "previous token"],
        ["Ask", "callback"],
    ]) {
        assert!(words.iter().all(|word| line.contains(word)), "{line}");
    }
    assert!(scopes(&ran.json()).contains(&"string.regexp.regex.any"));
}

/// A search that read to the line's end from each place would take hours.
#[test]
fn a_long_line_is_searched_once() {
    let variants = r#"#[regex("a+b")] Run, #[token("a")] A, #[regex(r"(x|xx)*y")] Twice, #[regex("<[^>\n]*>")] Tag, #[token("<")] Less,"#;
    let text = ["a", "x", "<"].map(|one| one.repeat(100_000)).join("\n");
    assert_exact(r#"skip "\n""#, variants, &text);
}

fn files_in(folder: &Path, ending: &str, found: &mut Vec<PathBuf>) {
    let mut paths = Vec::from_iter(
        fs::read_dir(folder)
            .into_iter()
            .flatten()
            .map(|entry| entry.unwrap().path()),
    );
    paths.sort();
    for path in paths {
        if path.is_dir() {
            files_in(&path, ending, found);
        } else if path.extension().is_some_and(|own| own == ending) {
            found.push(path);
        }
    }
}

/// On some files from all over the `folders`. `None` if there are none.
fn on_real_files(grammar: &str, folders: &[&str], ending: &str) -> Option<Verdict> {
    const FILES: usize = 12;
    let mut paths = Vec::new();
    folders
        .iter()
        .for_each(|folder| files_in(Path::new(folder), ending, &mut paths));
    paths.retain(|path| (200..60_000).contains(&fs::metadata(path).map_or(0, |data| data.len())));
    if paths.is_empty() {
        skip_outside_ci(&format!(".{ending} files in {folders:?}"));
        return None;
    }
    let chosen = paths.iter().step_by(paths.len().div_ceil(FILES));
    let read = |path: &PathBuf| {
        Some(sample(
            grammar,
            path.to_str()?,
            fs::read_to_string(path).ok()?,
        ))
    };
    Some(judge()?.compare(
        &highlight(grammar).json(),
        &Vec::from_iter(chosen.filter_map(read)),
    ))
}

#[test]
fn the_examples_agree_on_real_files() {
    let languages: [(&str, &[&str], &str, f64); 8] = [
        ("c", &["/usr/include/linux"], "h", 0.999),
        (
            "go",
            &["/usr/lib/go/src/go", "/usr/lib/go/src/text"],
            "go",
            0.999,
        ),
        ("javascript", &["/usr/share/nodejs"], "js", 0.99),
        ("json", &["/usr/share/nodejs"], "json", 0.999),
        ("lua", &["/usr/share/lua/5.1"], "lua", 0.999),
        ("python", &["/usr/lib/python3.11"], "py", 0.999),
        ("rust", &["../lexgen-compiler/src", "tests"], "rs", 0.999),
        ("toy/token", &["../examples/samples"], "toy", 1.0),
    ];
    languages
        .into_par_iter()
        .for_each(|(name, folders, ending, least)| {
            if let Some(verdict) =
                on_real_files(&format!("../examples/src/{name}.rs"), folders, ending)
            {
                assert!(
                    verdict.characters > 0 && verdict.share() >= least,
                    "{name}: {verdict:?}"
                );
            }
        });
}

/// A text as an editor has it: whole lines, with no other line break than a line feed.
fn random_lines(rng: &mut fastrand::Rng, spec: &Spec) -> String {
    let bytes = random::input(rng, spec, 12);
    let mut text = String::from_utf8_lossy(&bytes).replace(['\r', '\u{FEFF}', '\u{FFFD}'], "");
    text.push('\n');
    text
}

#[test]
fn what_is_called_exact_is_so_on_random_grammars() {
    let seeds = std::env::var("HIGHLIGHT_GRAMMARS").map_or(250, |count| count.parse().unwrap());
    let Some(judge) = judge() else { return };
    let judge = std::sync::Mutex::new(judge);
    let is_exact = |&seed: &u64| {
        let mut spec = match seed % 2 {
            0 => Spec::random(seed, false),
            _ => Spec::random_with_actions(seed, false),
        };
        for rule in &mut spec.rules {
            rule.callback = None;
            rule.previous = None;
            rule.flag = None;
        }
        let folder = Folder::new();
        // TextMate has no limit on pushes.
        let source = source_of(&spec).replace("mode_depth = 3", "mode_depth = 9999");
        let path = folder.file("token.rs", &source);
        let ran = highlight(&path);
        if ran.status != 0 {
            assert!(
                ran.status == 1 || ran.err.contains("has errors"),
                "seed {seed}: {}",
                ran.err
            );
            return false;
        }
        let mut rng = fastrand::Rng::with_seed(seed);
        let texts = (0..8).map(|_| random_lines(&mut rng, &spec));
        let mut samples =
            Vec::from_iter(texts.map(|text| sample(&path, &format!("{text:?}"), text)));
        // A token that is never closed keeps its colour, though the lexer gives its catch-all for it.
        let catch_all = format!("R{}", spec.catch_all());
        for sample in &mut samples {
            let length = sample.text.len();
            for (_, _, kind) in sample.tokens.iter_mut().filter(|token| token.1 == length) {
                kind.take_if(|kind| *kind == catch_all);
            }
        }
        let verdict = judge.lock().unwrap().compare(&ran.json(), &samples);
        assert!(
            verdict.share() == 1.0,
            "seed {seed}: {}\n{}\n{}",
            verdict.difference,
            source,
            ran.out
        );
        true
    };
    let exact = (0..seeds).into_par_iter().filter(is_exact).count() as u64;
    assert!(exact >= seeds / 12, "only {exact} are exact");
}

#[test]
fn check_fails_when_the_grammar_has_changed() {
    let folder = Folder::new();
    let output = folder.path("any.json");
    let run = |variants: &str, more: &[&str]| {
        let arguments = [
            &["highlight", "-", "--language", "any", "-o", &output],
            more,
        ]
        .concat();
        piped(&arguments, grammar("", variants)).status
    };
    let [old, new] = [r#"#[token("a")] A"#, r#"#[token("b")] A"#];
    assert_eq!(
        [
            run(old, &["--check"]),
            run(old, &[]),
            run(old, &["--check"])
        ],
        [1, 0, 0]
    );
    let written = fs::read_to_string(&output).unwrap();
    assert_eq!(run(new, &["--check"]), 1);
    assert_eq!(fs::read_to_string(&output).unwrap(), written);
    lexgen(&["highlight", TOY, "--language", "any", "--check"]).assert_trouble("--check needs");
    lexgen(&["highlight", TOY, "--language", "../any"]).assert_trouble("ASCII letters");
}

fn extension(folder: &str, more: &[&str]) -> Ran {
    lexgen(
        &[
            &[
                "highlight",
                TOY,
                "--language",
                "toy",
                "--vscode",
                folder,
                "--suffix",
                ".toy",
            ],
            more,
        ]
        .concat(),
    )
}

#[test]
fn the_toy_languages_extension_is_up_to_date() {
    let ran = extension("../examples/vscode", &["--check"]);
    assert_eq!(ran.status, 0, "{}", ran.err);
    let configuration =
        fs::read_to_string("../examples/vscode/language-configuration.json").unwrap();
    let configuration: Value = configuration.parse().unwrap();
    assert_eq!(
        configuration["comments"],
        json!({ "lineComment": "//", "blockComment": ["/*", "*/"] })
    );
    assert_eq!(
        configuration["surroundingPairs"],
        json!([["{", "}"], ["(", ")"], ["\"", "\""]])
    );
}

#[test]
fn an_extension_overwrites_only_its_own_files() {
    let folder = Folder::new();
    let own = folder.file("language-configuration.json", "{}");
    extension(&folder.path(""), &[]).assert_trouble("was not written by this command");
    assert_eq!(fs::read_to_string(&own).unwrap(), "{}");
    assert!(!Path::new(&folder.path("package.json")).exists());
    fs::remove_file(own).unwrap();
    assert_eq!(
        [0, 1].map(|_| extension(&folder.path(""), &[]).status),
        [0, 0]
    );
}

#[test]
fn vsce_packages_an_extension() {
    let Some(vsce) = judge::resolve("@vscode/vsce/vsce") else {
        return skip_outside_ci("@vscode/vsce in NODE_PATH");
    };
    let folder = Folder::new();
    assert_eq!(extension(&folder.path(""), &[]).status, 0);
    let mut package = Command::new("node");
    package
        .args([&vsce, "package"])
        .current_dir(folder.path(""));
    let output = package.output().unwrap();
    assert!(
        Path::new(&folder.path("toy-0.1.0.vsix")).exists(),
        "{output:?}"
    );
}
