//! The Lua example agrees with Lua itself, as far as `support/check_tokens.lua` can tell.

use std::path::Path;
use std::process::Command;

use lexgen::Grammar;
use lexgen_examples::lua::Token;

use crate::{peer, registry};

fn literal(text: &str) -> String {
    let escaped = String::from_iter(text.bytes().map(|byte| format!("\\{byte:03}")));
    format!("'{escaped}'")
}

/// Takes names and sources. Returns the number of tokens in those that Lua compiles.
fn check(files: &[(String, String)]) -> usize {
    let mut list = "return {\n".to_owned();
    for (name, source) in files {
        list += &format!(
            "{{ name = {}, source = {}, tokens = {{",
            literal(name),
            literal(source)
        );
        for (class, span) in peer::classed(source, |token: Token| token.name()) {
            list += &format!("{{ '{class}', {}, {} }},", span.start, span.end);
        }
        list += "} },\n";
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, list + "}").unwrap();
    let output = peer::output(
        Command::new("lua5.4")
            .arg(peer::support("check_tokens.lua"))
            .arg(file.path()),
    );
    output.trim().parse().unwrap()
}

#[test]
fn on_the_hard_cases() {
    let source = r#"#!/usr/bin/lua
        a = [==[ ]] ]=] ]==] .. [[
        ]] --[[ b ]] .. 'c\'' --[=[ ]]
        ]=] .. "d\z
        e\
        " --[= f
        --[
        g = t[ [[h]] ] // 0x.8p1 ~= 3. - -.5e3 ::i:: goto i --[==
        return ... --"#;
    if peer::is_installed("lua5.4", &[]) {
        assert_eq!(
            check(&[("the hard cases".to_owned(), source.to_owned())]),
            29
        );
    }
}

#[test]
fn on_penlight_and_luarocks() {
    let folders = ["/usr/share/lua/5.1/pl", "/usr/share/lua/5.1/luarocks"];
    if !peer::is_installed("lua5.4", &folders) {
        return;
    }
    let mut files = Vec::new();
    for folder in folders {
        for path in registry::files(Path::new(folder), &["lua"]).unwrap() {
            files.push((
                path.display().to_string(),
                std::fs::read_to_string(path).unwrap(),
            ));
        }
    }
    let count = check(&files);
    eprintln!("checked {count} tokens in {} files", files.len());
    assert!(count > 100_000);
}

#[test]
fn a_hashbang_ends_at_any_line_break() {
    for source in ["#!lua\na", "#!lua\r\na", "#!lua\ra"] {
        assert!(Token::lexer(source).eq([Ok(Token::Name)]), "{source:?}");
    }
}
