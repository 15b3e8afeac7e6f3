//! An answer as sections, each with a table and the same facts as JSON.

use lexgen_compiler::export::{Edge, Graph, GraphNode};
use serde_json::{Value, json};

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
    for section in sections {
        object[section.key] = section.json.clone();
    }
    object
}

pub fn graph_json(graph: &Graph) -> Value {
    let name = |state: &u32| &graph.nodes[*state as usize].name;
    let state = |node: &GraphNode| {
        let rule = node.accepts.as_ref().filter(|rule| !rule.is_empty());
        json!({ "name": node.name, "accepting": node.accepts.is_some(), "rule": rule })
    };
    let edge =
        |edge: &Edge| json!({ "from": name(&edge.from), "on": edge.label, "to": name(&edge.to) });
    json!({
        "states": Value::from_iter(graph.nodes.iter().map(state)),
        "starts": Vec::from_iter(graph.starts.iter().map(name)),
        "edges": Value::from_iter(graph.edges.iter().map(edge)),
    })
}
