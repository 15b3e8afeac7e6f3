//! An explanation as one self-contained page.

use std::fmt::Write;

use serde_json::Value;

use super::{markup, svg};
use crate::analysis::explain::Part;
use crate::analysis::report::Section;

const STEPPER: &str = r#"<section id="stepper">
<label for="text">Type some text, then step through it</label>
<textarea id="text" rows="2" spellcheck="false"></textarea>
<pre id="coloured"></pre>
<div id="legend"></div>
<div id="controls">
<button id="back" autocomplete="off">Back</button><button id="forward" autocomplete="off">Step</button>
<input id="step" type="range" min="0" value="0" aria-label="Step" autocomplete="off">
</div>
<p id="status" aria-live="polite"></p>
<div id="machine"></div>
<div id="tokens" hidden><table><caption id="count"></caption><thead><tr><th>text</th><th>token</th><th>rule</th></tr></thead><tbody id="rows"></tbody></table></div>
</section>"#;

pub fn page(title: &str, parts: &[Part], machine: Option<Value>) -> String {
    let title = markup(title);
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>{title} · lexgen</title>\n<style>\n{}</style>\n<h1>{title}</h1>\n",
        include_str!("page/style.css")
    );
    if machine.is_some() {
        page += STEPPER;
        // The script draws too.
        page += svg::STYLE;
    }
    if parts.len() > 1 {
        let options = parts
            .iter()
            .flat_map(|part| &part.rule)
            .map(|rule| format!("<option>{}</option>", markup(rule)));
        let _ = writeln!(
            page,
            "<p><label>The whole machine is large, so here is one rule at a time: <select id=\"rule\" autocomplete=\"off\">{}</select></label>\n\
             A rule by itself is a machine of its own, whose states are in lower case.</p>",
            String::from_iter(options)
        );
    }
    for (number, part) in parts.iter().enumerate() {
        let sections = String::from_iter(part.sections.iter().map(section));
        let _ = writeln!(
            page,
            "<article{}>\n{sections}</article>",
            if number > 0 { " hidden" } else { "" }
        );
    }
    if let Some(machine) = machine {
        // Only inside a string can JSON have a `<`, so nothing that a user wrote can end the script.
        let data = machine.to_string().replace('<', "\\u003c");
        let script = concat!(
            include_str!("page/run.js"),
            include_str!("page/colours.js"),
            include_str!("page/path.js"),
            include_str!("page/sentences.js"),
            include_str!("page/view.js"),
        );
        let _ = writeln!(
            page,
            "<script>\n\"use strict\";\nconst machine = {data};\n{script}</script>"
        );
    }
    page + "</html>\n"
}

fn section(section: &Section) -> String {
    let mut html = format!(
        "<section class=\"{}\">\n<h2>{}</h2>\n<p>{}</p>\n",
        section.key,
        markup(&section.title),
        markup(&section.prose)
    );
    if let Some(graph) = &section.graph {
        let drawing =
            svg::draw(graph).unwrap_or_else(|cause| format!("<p>Not drawn: {cause}.</p>"));
        let _ = writeln!(html, "<figure>{drawing}</figure>");
    }
    if !section.is_empty() {
        html += "<div class=\"table\"><table>\n";
        for (number, row) in section.grid.iter().enumerate() {
            let tag = if number == 0 { "th" } else { "td" };
            let _ = writeln!(
                html,
                "<tr>{}</tr>",
                String::from_iter(
                    row.iter()
                        .map(|cell| format!("<{tag}>{}</{tag}>", markup(cell)))
                )
            );
        }
        html += "</table></div>\n";
    }
    html + "</section>\n"
}
