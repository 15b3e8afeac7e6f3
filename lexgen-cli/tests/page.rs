//! The page of `explain --html`, in a real Chromium.

mod common;

use std::process::Command;

use common::{Folder, lexgen, piped, random_grammars};
use conformance::oracle::Oracle;
use serde_json::{Value, json};

/// Opens each page in a frame, and returns the value of its script there. `None` with no browser.
fn in_chromium(pages: &[(String, String)]) -> Option<Value> {
    let runs = |name: &&str| {
        Command::new(name)
            .arg("--version")
            .output()
            .is_ok_and(|output| output.status.success())
    };
    let Some(browser) = ["chromium", "chromium-browser", "google-chrome"]
        .into_iter()
        .find(runs)
    else {
        assert!(std::env::var_os("CI").is_none(), "CI needs Chromium");
        eprintln!("skipped: this needs Chromium");
        return None;
    };
    let helpers = "const type = (text) => { element('text').value = text; element('text').dispatchEvent(new Event('input')); };";
    let frame = |(index, (page, script)): (usize, &(String, String))| {
        let page = format!(
            "{page}<script>{helpers} parent.results[{index}] = (() => {{ {script} }})();</script>"
        );
        format!(
            "<iframe srcdoc=\"{}\"></iframe>",
            page.replace('&', "&amp;").replace('"', "&quot;")
        )
    };
    let collect = "var results = []; onload = () => document.documentElement.textContent = `@${encodeURIComponent(JSON.stringify(results))}@`;";
    let folder = Folder::new();
    let outer = folder.file(
        "outer.html",
        format!(
            "<meta charset=utf-8><script>{collect}</script>{}",
            String::from_iter(pages.iter().enumerate().map(frame))
        ),
    );

    let mut command = Command::new(browser);
    command.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
    ]);
    command.args([
        "--disable-component-update",
        "--disable-sync",
        &format!("--user-data-dir={}", folder.path("profile")),
    ]);
    // Chromium does not start as root with its sandbox.
    #[cfg(unix)]
    command.args(
        (std::os::unix::fs::MetadataExt::uid(&std::fs::metadata(&outer).unwrap()) == 0)
            .then_some("--no-sandbox"),
    );
    let dump = String::from_utf8(
        command
            .args(["--dump-dom", &format!("file://{outer}")])
            .output()
            .unwrap()
            .stdout,
    )
    .unwrap();
    let mut parts = dump.split('@').nth(1).expect("the page ran").split('%');
    let first = parts.next().unwrap().bytes();
    let decoded = first.chain(parts.flat_map(|part| {
        [u8::from_str_radix(&part[..2], 16).unwrap()]
            .into_iter()
            .chain(part[2..].bytes())
    }));
    Some(serde_json::from_slice(&Vec::from_iter(decoded)).unwrap())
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
fn the_pages_lexer_equals_the_oracle() {
    let mut pages = Vec::new();
    let mut expected = Vec::new();
    // Among bytes, the page shows a Unicode word boundary only beside ASCII.
    for (seed, spec, source) in random_grammars()
        .filter(|(_, spec, source)| !(spec.bytes && source.to_lowercase().contains(r"\\b")))
        .take(25)
    {
        let mut rng = fastrand::Rng::with_seed(seed);
        let oracle = Oracle::new(&spec);
        let inputs = (0..30).filter_map(|round| {
            String::from_utf8(conformance::random::input(&mut rng, &spec, round % 8)).ok()
        });
        let inputs: Vec<String> = inputs.map(|input| input.replace('\u{FEFF}', "")).collect();
        let tokens = |input: &String| {
            let length = |span| {
                if spec.bytes {
                    std::ops::Range::len(&span)
                } else {
                    input[span].chars().count()
                }
            };
            Value::from_iter(
                oracle
                    .lex(input.as_bytes())
                    .into_iter()
                    .map(|(rule, span)| json!([rule.map(|rule| format!("R{rule}")), length(span)])),
            )
        };
        expected.push(Value::from_iter(inputs.iter().map(tokens)));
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
