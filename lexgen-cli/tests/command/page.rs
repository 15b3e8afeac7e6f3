//! The page of `explain --html`, in a real Chromium.

use std::process::Command;

use lexgen_oracle::spec::Spec;
use lexgen_oracle::{Oracle, random};
use serde_json::{Value, json};

use crate::common::{Folder, grammar, lexgen, list, piped, random_grammars, skip_outside_ci};

fn find_browser() -> Option<&'static str> {
    for name in ["chromium", "chromium-browser", "google-chrome"] {
        let version = Command::new(name).arg("--version").output();
        if version.is_ok_and(|output| output.status.success()) {
            return Some(name);
        }
    }
    skip_outside_ci("Chromium");
    None
}

/// A page that runs each page and its script in a frame. It ends as their values in JSON, percent-encoded between
/// two `@`.
fn framed(pages: &[(String, String)]) -> String {
    let collect = "var results = []; onload = () => document.documentElement.textContent = `@${encodeURIComponent(JSON.stringify(results))}@`;";
    let helpers = "const type = (text) => { element('text').value = text; element('text').dispatchEvent(new Event('input')); };";
    let mut outer = format!("<meta charset=utf-8><script>{collect}</script>");
    for (index, (page, script)) in pages.iter().enumerate() {
        let inner = format!(
            "{page}<script>{helpers} parent.results[{index}] = (() => {{ {script} }})();</script>"
        );
        let escaped = inner.replace('&', "&amp;").replace('"', "&quot;");
        outer += &format!("<iframe srcdoc=\"{escaped}\"></iframe>");
    }
    outer
}

fn percent_decode(text: &str) -> Vec<u8> {
    let mut parts = text.split('%');
    let mut bytes = Vec::from(parts.next().unwrap());
    for part in parts {
        let (digits, rest) = part.split_at(2);
        bytes.push(u8::from_str_radix(digits, 16).unwrap());
        bytes.extend(rest.bytes());
    }
    bytes
}

/// Opens each page, and returns the value of its script there. `None` with no browser.
fn in_chromium(pages: &[(String, String)]) -> Option<Value> {
    let mut command = Command::new(find_browser()?);
    let folder = Folder::new();
    let outer = folder.file("outer.html", framed(pages));
    command.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        &format!("--user-data-dir={}", folder.path("profile")),
    ]);
    // Chromium does not start as root with its sandbox.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&std::fs::metadata(&outer).unwrap()) == 0 {
        command.arg("--no-sandbox");
    }
    command.args(["--dump-dom", &format!("file://{outer}")]);
    let dump = String::from_utf8(command.output().unwrap().stdout).unwrap();
    let results = dump.split('@').nth(1).expect("the page ran");
    Some(serde_json::from_slice(&percent_decode(results)).unwrap())
}

#[test]
fn typed_text_steps_through_the_machine_and_stays_text() {
    let page = |input| lexgen(&["explain", "--html", input]).out;
    let steps = "type('if 1.<b>'); const seen = [element('coloured').textContent, [...element('coloured').children].map((s) => s.title).join(' ')];
        element('step').value = 0; element('forward').click(); element('forward').click();
        return [...seen, element('status').textContent, document.querySelector('.current').textContent, document.querySelectorAll('article svg').length];";
    let verdict = "type('babb'); return element('status').textContent.endsWith('The whole text is accepted.');";
    let choose = "element('rule').selectedIndex = 2; element('rule').dispatchEvent(new Event('change')); return articles.findIndex((a) => !a.hidden);";
    let pages = [
        ("samples/token.rs", steps),
        ("samples/ends-in-abb.dfa", verdict),
        ("../examples/src/c.rs", choose),
    ];
    let Some(results) = in_chromium(&pages.map(|(input, script)| (page(input), script.to_owned())))
    else {
        return;
    };
    let status = "After \"if\": state J, which accepts If. It can go no further, so the longest match is If \"if\".";
    assert_eq!(
        results,
        json!([
            [
                "if 1.<b>",
                "If skip Number error Less Name error",
                status,
                "J If",
                3
            ],
            true,
            2
        ])
    );
}

#[test]
fn a_word_has_one_run_and_a_reason_for_its_rejection() {
    let verdicts = |input, words: &[&str]| {
        let script = format!(
            "return {}.map((word) => (type(word), element('status').textContent));",
            json!(words)
        );
        (lexgen(&["explain", "--html", input]).out, script)
    };
    let pages = [
        verdicts("[a-z]+", &["9abc", "ab9c", ""]),
        verdicts("a*", &[""]),
        verdicts("samples/ends-in-abb.dfa", &["abz"]),
        verdicts(r"a\b.", &["ab"]),
    ];
    let Some(results) = in_chromium(&pages) else {
        return;
    };
    let ends = |page: usize, word: usize, end: &str| {
        let status = results[page][word].as_str().unwrap();
        assert!(status.ends_with(end), "{status}");
    };
    ends(
        0,
        0,
        "At the start: state A. No accepted word goes on from here with \"9\". The whole text is rejected.",
    );
    ends(
        0,
        1,
        "which accepts. No accepted word goes on from here with \"9\". The whole text is rejected.",
    );
    ends(
        0,
        2,
        "this state does not accept. The empty word is rejected.",
    );
    ends(1, 0, "which accepts. The empty word is accepted.");
    ends(
        2,
        0,
        "\"z\" is not a symbol of this automaton. The whole text is rejected.",
    );
    ends(3, 0, "An assertion fails here. The whole text is rejected.");
}

#[test]
fn the_buttons_and_the_list_of_tokens_go_where_they_say() {
    let script = "const seen = [element('forward').disabled]; type('x if');
        const start = () => element('status').textContent.split(':')[0];
        seen.push(element('forward').textContent); element('forward').click();
        seen.push(start(), element('back').disabled, element('rows').children[2].textContent);
        element('rows').children[0].click();
        return [...seen, start(), document.querySelector('.chosen').cells[1].textContent];";
    let page = lexgen(&["explain", "--html", "samples/token.rs"]).out;
    let Some(results) = in_chromium(&[(page, script.to_owned())]) else {
        return;
    };
    let expected = json!([
        true,
        "Restart",
        "At the start",
        true,
        "\"if\"Ifif",
        "After \"x\"",
        "Name"
    ]);
    assert_eq!(results[0], expected);
}

#[test]
fn a_large_grammars_page_draws_each_state_that_it_names() {
    let script = r#"
        const faults = [];
        if (machine.rules.find((rule) => rule.name === element('rule').value).skips) faults.push('a skip is first');
        type('if (x1 >= 0x1F && y[2] != "s") { return f(a, b) + 1.5 * -c % d; } else while (!e) z = ~q ? r : t;');
        for (let index = 0; index < steps.length; index++) {
            element('step').value = index;
            showStep();
            const named = element('status').textContent.match(/: state (\w+)/)[1];
            const drawn = element('machine').querySelector('.current')?.textContent.split(' ')[0];
            if (named !== drawn) faults.push(`${named} is drawn as ${drawn}`);
        }
        const tokens = [...element('coloured').children].filter((span) => span.title !== 'skip');
        tokens.slice(1).forEach((span, index) => {
            const before = tokens[index];
            if (span.title !== before.title && span.style.background === before.style.background) faults.push(span.title);
        });
        articles.forEach((article) => (article.hidden = false));
        for (const drawing of document.querySelectorAll('svg')) {
            if (getComputedStyle(drawing).maxWidth !== 'none') faults.push('a drawing may shrink');
        }
        return { faults, hasSteps: steps.length > 100 };"#;
    let pages = ["c", "javascript"].map(|name| {
        let page = lexgen(&["explain", "--html", &format!("../examples/src/{name}.rs")]).out;
        (page, script.to_owned())
    });
    let Some(results) = in_chromium(&pages) else {
        return;
    };
    let sound = json!({ "faults": [], "hasSteps": true });
    assert_eq!(results, json!([sound, sound]));
}

#[test]
fn its_messages_are_those_of_tokenize() {
    let cases = [
        (
            std::fs::read_to_string("../examples/src/javascript.rs").unwrap(),
            vec!["a)", "a \u{1} '", "/* a"],
        ),
        (
            grammar(
                r#"limits(mode_depth = 1), modes(A), reject(end, "too soon", after = Open)"#,
                r#"#[token("(", push = A)] Open, #[token("ab")] Word"#,
            ),
            vec!["((a(b", "("],
        ),
    ];
    let mut pages = Vec::new();
    let mut expected = Vec::new();
    for (source, texts) in cases {
        let folder = Folder::new();
        let path = folder.file("token.rs", source);
        let errors = |text: &&str| {
            let tokens = piped(&["tokenize", &path, "-", "--json"], text).json();
            let errors = list(&tokens["tokens"])
                .iter()
                .map(|token| token["error"].clone());
            Value::from_iter(errors.filter(Value::is_string))
        };
        expected.push(Value::from_iter(texts.iter().map(errors)));
        // Each error's row is clicked, and its message counts only if the sentence then gives it too.
        let script = format!(
            "return {}.map((text) => (type(text), [...element('rows').children].filter((row) => row.querySelector('.error'))
                .map((row) => (row.click(), row.className === 'chosen' && element('status').textContent.includes(row.cells[2].textContent) && row.cells[2].textContent))));",
            json!(texts)
        );
        pages.push((lexgen(&["explain", "--html", &path]).out, script));
    }
    assert!(
        expected
            .iter()
            .flat_map(list)
            .all(|errors| !list(errors).is_empty())
    );
    if let Some(results) = in_chromium(&pages) {
        assert_eq!(results, Value::from(expected));
    }
}

#[test]
fn a_row_has_the_rule_that_matched_and_a_closer_is_explained() {
    let variants = r#"#[token("+")] #[token("-")] Sign, #[token("<", until = ">")] Tag,"#;
    let script = "type('-<a>'); return [element('rows').children[0].cells[2].textContent, element('status').textContent];";
    let page = piped(&["explain", "--html", "-"], grammar("", variants)).out;
    let Some(results) = in_chromium(&[(page, script.to_owned())]) else {
        return;
    };
    assert_eq!(results[0][0], "-");
    let ending = r#"the longest match is "<", which opens Tag. The token runs on to its closer, so "<a>" is Tag."#;
    assert!(
        results[0][1].as_str().unwrap().ends_with(ending),
        "{results}"
    );
}

#[test]
fn in_a_long_text_the_current_token_and_the_buttons_are_in_view() {
    let script = "frameElement.width = 900; type('if x 12\\n'.repeat(3000));
        const box = (part) => part.getBoundingClientRect();
        const isInside = (part, id) => box(part).top >= box(element(id)).top && box(part).bottom <= box(element(id)).bottom;
        const seen = [9000, 17998, 0].map((index) => (goToPiece(pieces[index]), isInside(document.querySelector('.chosen'), 'tokens') && isInside(pieces[index].span, 'coloured')));
        return [seen, box(element('forward')).bottom - box(element('text')).top < 400, element('rows').children.length];";
    let page = lexgen(&["explain", "--html", "samples/token.rs"]).out;
    if let Some(results) = in_chromium(&[(page, script.to_owned())]) {
        assert_eq!(results[0], json!([[true, true, true], true, 200]));
    }
}

#[test]
fn no_state_hides_a_label() {
    let script = "const boxes = (drawing, name) => [...drawing.querySelectorAll(name)].map((part) => part.getBBox());
        const meet = (a, b) => a.x + 3 < b.x + b.width && b.x + 3 < a.x + a.width && a.y + 3 < b.y + b.height && b.y + 3 < a.y + a.height;
        const hidden = (drawing) => boxes(drawing, '.label').map((label) => boxes(drawing, 'ellipse').some((state) => meet(label, state)));
        const all = [...document.querySelectorAll('svg')].flatMap(hidden);
        return [all.length > 20, all.includes(true)];";
    let inputs = [
        "samples/token.rs",
        "(a|b)*abb(c|[d-k]x|yz*)+",
        "../examples/src/json.rs",
    ];
    let pages = inputs.map(|input| (lexgen(&["explain", "--html", input]).out, script.to_owned()));
    if let Some(results) = in_chromium(&pages) {
        assert_eq!(
            results,
            json!([[true, false], [true, false], [true, false]])
        );
    }
}

/// The name and the length of each token. The page counts in the units that the grammar reads.
fn as_on_the_page(spec: &Spec, oracle: &Oracle, input: &str) -> Value {
    let mut tokens = Vec::new();
    for (variant, span) in oracle.lex(input.as_bytes()) {
        let name = variant.map(|variant| format!("R{variant}"));
        let length = if spec.bytes {
            span.len()
        } else {
            input[span].chars().count()
        };
        tokens.push(json!([name, length]));
    }
    Value::Array(tokens)
}

#[test]
fn the_pages_lexer_equals_the_oracle() {
    let mut pages = Vec::new();
    let mut expected = Vec::new();
    // Among bytes, the page shows a Unicode word boundary only beside ASCII.
    let grammars = random_grammars()
        .filter(|(_, spec, source)| !(spec.bytes && source.to_lowercase().contains(r"\\b")));
    for (seed, spec, source) in grammars.take(25) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut inputs = Vec::new();
        for round in 0..30 {
            if let Ok(input) = String::from_utf8(random::input(&mut rng, &spec, round % 8)) {
                inputs.push(input.replace('\u{FEFF}', ""));
            }
        }
        let oracle = Oracle::new(&spec);
        let tokens = inputs
            .iter()
            .map(|input| as_on_the_page(&spec, &oracle, input));
        expected.push(Value::from_iter(tokens));
        let script = format!(
            "return {}.map((text) => lex(unitsOf(text)).filter((p) => !p.rule?.skips).map((p) => [p.rule?.name, p.end - p.start]));",
            json!(inputs)
        );
        pages.push((piped(&["explain", "--html", "-"], &source).out, script));
    }
    let Some(results) = in_chromium(&pages) else {
        return;
    };
    for (index, expected) in expected.iter().enumerate() {
        assert_eq!(&results[index], expected, "grammar {index}");
    }
}
