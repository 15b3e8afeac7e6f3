//! The manual's commands run, on its own files, and print what it says.

use std::fs;
use std::path::Path;

use crate::common::{Folder, command};

/// A fenced block.
struct Block<'a> {
    language: &'a str,
    text: &'a str,
}

fn blocks(page: &str) -> Vec<Block<'_>> {
    let mut blocks = Vec::new();
    for inside in page.split("\n```").skip(1).step_by(2) {
        let (language, text) = inside.split_once('\n').unwrap();
        blocks.push(Block { language, text });
    }
    blocks
}

/// A folder with the samples, and with the files that the page shows.
fn folder_for(blocks: &[Block<'_>]) -> Folder {
    let folder = Folder::new();
    fs::create_dir_all(folder.path("lexgen-cli/samples")).unwrap();
    for sample in fs::read_dir("samples").unwrap() {
        let sample = sample.unwrap().path();
        fs::copy(&sample, Path::new(&folder.path("lexgen-cli")).join(&sample)).unwrap();
    }
    // An automaton opens with its name. The tutorial's files are its last text and its last program.
    fs::create_dir(folder.path("src")).unwrap();
    for block in blocks {
        let named = block
            .text
            .strip_prefix("// ")
            .and_then(|rest| rest.split_once(':'));
        match (block.language, named) {
            ("text", Some((name, _))) => folder.file(name, block.text),
            ("text", None) => folder.file("settings.conf", block.text),
            ("rust", _) => folder.file("src/main.rs", block.text),
            _ => continue,
        };
    }
    folder
}

/// What a command prints, and whether it found all well.
fn run(line: &str, folder: &Folder) -> (String, bool) {
    let words = shlex::split(line).unwrap();
    let arguments = Vec::from_iter(words[1..].iter().map(String::as_str));
    let output = command(&arguments)
        .current_dir(folder.path(""))
        .output()
        .unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{line}");
    (
        String::from_utf8(output.stdout).unwrap(),
        output.status.success(),
    )
}

/// Whether `shown` is `printed`, where a line `...` stands for any lines. Indentation does not count.
fn is_excerpt(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        ([], _) => printed.is_empty(),
        (["...", rest @ ..], _) => {
            (0..=printed.len()).any(|skip| is_excerpt(rest, &printed[skip..]))
        }
        ([line, rest @ ..], [other, others @ ..]) => line == other && is_excerpt(rest, others),
        _ => false,
    }
}

fn lines(text: &str) -> Vec<&str> {
    text.lines().map(str::trim).collect()
}

#[test]
fn the_manuals_commands_print_what_it_says() {
    let pages = fs::read_dir("../docs")
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut commands = 0;
    for page in pages.chain(["../README.md".into()]) {
        if page.extension().unwrap() != "md" {
            continue;
        }
        let page = fs::read_to_string(page).unwrap();
        let blocks = blocks(&page);
        let folder = folder_for(&blocks);
        for Block { language, text } in blocks {
            if language == "sh" {
                for line in text.lines().filter(|line| line.starts_with("lexgen ")) {
                    assert!(run(line, &folder).1, "{line}");
                    commands += 1;
                }
            } else if language == "console" {
                for exchange in format!("\n{text}").split("\n$ ").skip(1) {
                    let shown = lines(exchange);
                    let (printed, _) = run(shown[0], &folder);
                    assert!(
                        is_excerpt(&shown[1..], &lines(&printed)),
                        "{exchange}\nis not\n{printed}"
                    );
                    commands += 1;
                }
            }
        }
    }
    assert!(commands >= 12, "only {commands} commands were found");
}
