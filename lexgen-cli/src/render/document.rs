//! A report as sections, each with a table, and its text and JSON forms.

use lexgen_compiler::diagnostic::printable;
use lexgen_compiler::export::Graph;
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

/// A longer cell pushes the rest of its own row along, and not every row.
const MOST_WIDTH: usize = 60;

pub struct Section {
    /// Its field in JSON.
    pub key: &'static str,
    pub title: String,
    pub prose: String,
    /// The headings, and then the rows.
    pub grid: Vec<Vec<String>>,
    pub graph: Option<Graph>,
    pub json: Value,
}

impl Section {
    pub fn new<const N: usize>(
        key: &'static str,
        title: &str,
        headings: [&str; N],
        json: Value,
    ) -> Self {
        Self {
            key,
            title: title.to_owned(),
            prose: String::new(),
            grid: vec![headings.map(str::to_owned).to_vec()],
            graph: None,
            json,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.grid.len() == 1
    }

    pub fn row(&mut self, cells: impl Into<Vec<String>>) {
        self.grid.push(cells.into());
    }

    /// Appends to the JSON, which is a list.
    pub fn push_json(&mut self, item: Value) {
        self.json
            .as_array_mut()
            .expect("the section's JSON is a list")
            .push(item);
    }

    /// Adds a row in both forms.
    pub fn record(&mut self, cells: impl Into<Vec<String>>, item: Value) {
        self.row(cells);
        self.push_json(item);
    }
}

/// `object` with a field for each section.
pub fn to_json(mut object: Value, sections: &[Section]) -> Value {
    sections
        .iter()
        .for_each(|section| object[section.key] = section.json.clone());
    object
}

pub fn graph_json(graph: &Graph) -> Value {
    let name = |state: &u32| &graph.nodes[*state as usize].name;
    let state = |node: &lexgen_compiler::export::Node| json!({ "name": node.name, "accepting": node.accepts.is_some(), "rule": node.accepts.as_ref().filter(|rule| !rule.is_empty()) });
    json!({
        "states": Value::from_iter(graph.nodes.iter().map(state)),
        "starts": Vec::from_iter(graph.starts.iter().map(name)),
        "edges": Value::from_iter(graph.edges.iter().map(|(from, to, on)| json!({ "from": name(from), "on": on, "to": name(to) }))),
    })
}

pub fn to_text(sections: &[Section]) -> String {
    let mut text = String::new();
    for section in sections {
        text += &format!("\n{}\n", section.title);
        if !section.prose.is_empty() {
            text += &format!("{}\n", printable(&section.prose));
        }
        if !section.is_empty() {
            text += &format!("\n{}", table(&section.grid));
        }
    }
    text
}

fn table(grid: &[Vec<String>]) -> String {
    let mut rows: Vec<Vec<String>> = grid
        .iter()
        .map(|row| row.iter().map(|cell| printable(cell)).collect())
        .collect();
    let width = |column| {
        rows.iter()
            .filter_map(|row| Some(row.get::<usize>(column)?.width()))
            .max()
            .unwrap_or(0)
            .min(MOST_WIDTH)
    };
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
    rows.insert(1, widths.iter().map(|&width| "─".repeat(width)).collect());
    let pad = |(cell, width): (&String, &usize)| {
        format!("  {cell}{}", " ".repeat(width.saturating_sub(cell.width())))
    };
    rows.iter()
        .map(|row| {
            String::from_iter(row.iter().zip(&widths).map(pad))
                .trim_end()
                .to_owned()
                + "\n"
        })
        .collect()
}
