//! Draws a graph as SVG. layout-rs places the states and routes the edges. The writing is done here,
//! so that text is escaped and the page can find each state.

mod arrange;
mod canvas;

use arrange::arrange;
use canvas::Canvas;
use lexgen_compiler::export::Graph;

pub(super) const STYLE: &str = "<style>.edge{fill:none;stroke:#555}.head{fill:#555}.state ellipse{fill:#fff;stroke:#222}\
    text{font:14px monospace;fill:#111;text-anchor:middle;dominant-baseline:central;white-space:pre}\
    .label{stroke:#fff;stroke-width:4;paint-order:stroke}.title{font-weight:bold;text-anchor:start}</style>";

/// Whether one picture of it can be read.
pub fn is_legible(graph: &Graph) -> bool {
    graph.nodes.len() <= 40 && graph.edges.len() <= 80
}

pub fn draw(graph: &Graph) -> Result<String, String> {
    Ok(arrange(graph)?.finish())
}

/// Several graphs, one under another, each with a title.
pub fn stacked(graphs: &[(&str, Graph)]) -> String {
    let mut all = Canvas::default();
    for (title, graph) in graphs {
        match arrange(graph) {
            Ok(drawing) => {
                all.append_title(title);
                all.append(&drawing);
            }
            Err(cause) => all.append_title(&format!("{title}: {cause}")),
        }
    }
    all.finish()
}
