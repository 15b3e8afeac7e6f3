//! Draws a graph as SVG. layout-rs places the states and routes the edges. The writing is done here,
//! so that text is escaped and the page can find each state.

use std::fmt::Write;

use layout::core::base::Orientation::LeftToRight;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::{Point, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use lexgen_compiler::diagnostic::{clip, printable};
use lexgen_compiler::export::Graph;
use lexgen_compiler::plan::order::reverse_post_order;
use unicode_width::UnicodeWidthStr;

use super::markup;

/// The layout's time grows much faster than the graph.
const MOST_STATES: usize = 150;
const MOST_EDGES: usize = 300;
/// The most states that the edges may pass, in all. Past a quarter of this, crossings are left as they fall.
const MOST_LENGTH: usize = 4000;
const FONT: usize = 14;
const LETTER_WIDTH: f64 = 8.5;
const HEIGHT: f64 = 36.0;
pub(super) const STYLE: &str = "<style>.edge{fill:none;stroke:#555}.head{fill:#555}.state ellipse{fill:#fff;stroke:#222}\
    text{font:14px monospace;fill:#111;text-anchor:middle;dominant-baseline:central;white-space:pre}\
    .label{stroke:#fff;stroke-width:4;paint-order:stroke}.title{font-weight:bold;text-anchor:start}</style>";

/// Whether one picture of it can be read.
pub fn is_legible(graph: &Graph) -> bool {
    graph.nodes.len() <= 40 && graph.edges.len() <= 80
}

pub fn draw(graph: &Graph) -> Result<String, String> {
    Ok(Canvas::of(graph)?.finish())
}

/// Several graphs, one under another, each with a title.
pub fn stacked(graphs: &[(&str, Graph)]) -> String {
    let mut all = Canvas::default();
    for (title, graph) in graphs {
        let top = all.high.y + HEIGHT;
        let canvas = Canvas::of(graph);
        let title = canvas
            .as_ref()
            .map_or_else(|cause| format!("{title}: {cause}"), |_| (*title).to_owned());
        let _ = write!(
            all.body,
            "<text class=\"title\" y=\"{top:.0}\">{}</text>",
            markup(&title)
        );
        all.cover(
            Point::new(0.0, top),
            Point::new(width(&title), top + HEIGHT / 2.0),
        );
        if let Ok(Canvas { body, low, high }) = canvas {
            let _ = writeln!(
                all.body,
                "<g transform=\"translate({:.0} {:.0})\">{body}</g>",
                -low.x,
                all.high.y - low.y
            );
            all.cover(
                Point::zero(),
                Point::new(high.x - low.x, all.high.y + high.y - low.y),
            );
        }
    }
    all.finish()
}

fn width(text: &str) -> f64 {
    printable(text).width() as f64 * LETTER_WIDTH
}

/// Each state's place in an order in which only the edges that close cycles lead back.
fn ranks(graph: &Graph) -> Vec<usize> {
    let roots = graph
        .starts
        .iter()
        .copied()
        .chain(0..graph.nodes.len() as u32)
        .rev()
        .collect();
    let targets = |state| {
        graph
            .edges
            .iter()
            .filter(|edge| edge.0 == state)
            .map(|edge| edge.1)
            .rev()
            .collect()
    };
    let order = reverse_post_order(roots, vec![true; graph.nodes.len()], targets);
    let mut ranks = vec![0; graph.nodes.len()];
    for (rank, state) in order.into_iter().enumerate() {
        ranks[state as usize] = rank;
    }
    ranks
}

struct Canvas {
    body: String,
    /// The corners of what has been drawn.
    low: Point,
    high: Point,
}

impl Default for Canvas {
    fn default() -> Self {
        Self {
            body: String::new(),
            low: Point::splat(f64::MAX),
            high: Point::zero(),
        }
    }
}

impl Canvas {
    fn of(graph: &Graph) -> Result<Self, String> {
        let states = graph.nodes.len();
        let edges = graph.edges.len();
        if states > MOST_STATES || edges > MOST_EDGES {
            return Err(format!(
                "{states} states with {edges} edges are too many to draw; the limits are {MOST_STATES} and {MOST_EDGES}"
            ));
        }
        let mut canvas = Self::default();
        let mut layout = VisualGraph::new(LeftToRight);
        let look = StyleAttr {
            font_size: FONT - 4,
            ..StyleAttr::simple()
        };
        let mut add = |size: Point, halo: Point| {
            let mut element =
                Element::create(ShapeKind::new_circle(""), look.clone(), LeftToRight, size);
            element.pos = Position::new(Point::zero(), size, Point::zero(), halo);
            layout.add_node(element)
        };
        // A loop is drawn here, above its state, in room that the layout leaves free.
        let loop_of = |state| {
            graph
                .edges
                .iter()
                .find(|edge| (edge.0, edge.1) == (state, state))
                .map(|edge| clip(&edge.2, 40))
        };
        let mut nodes = Vec::new();
        for (state, node) in (0..).zip(&graph.nodes) {
            let caption = clip(&node.caption(), 40);
            let own_loop = loop_of(state);
            let size = Point::new((1.15 * width(&caption) + 20.0).max(HEIGHT), HEIGHT);
            let halo = own_loop.as_ref().map_or(Point::new(28.0, 20.0), |label| {
                Point::new((width(label) - size.x).max(28.0), 90.0)
            });
            nodes.push((add(size, halo), size, caption, own_loop));
        }
        let entries = Vec::from_iter(
            graph
                .starts
                .iter()
                .map(|&start| (add(Point::splat(2.0), Point::splat(20.0)), start)),
        );
        for (entry, start) in entries {
            layout.add_edge(Arrow::simple(""), entry, nodes[start as usize].0);
        }
        // layout-rs looks for cycles by trying every path, which is exponential. Given only forward edges,
        // in the order of their sources, it never has a path to try.
        layout.dag.set_validate(false);
        let ranks = ranks(graph);
        let mut arrows = Vec::new();
        for (from, to, label) in graph.edges.iter().filter(|edge| edge.0 != edge.1) {
            let from = *from as usize;
            let to = *to as usize;
            let arrow = Arrow {
                look: look.clone(),
                ..Arrow::simple(&clip(&printable(label), 40))
            };
            arrows.push(if ranks[from] < ranks[to] {
                (from, to, arrow)
            } else {
                (to, from, arrow.reverse())
            });
        }
        arrows.sort_by_key(|&(from, ..)| ranks[from]);
        let length: usize = arrows
            .iter()
            .map(|&(from, to, _)| ranks[to] - ranks[from])
            .sum();
        if length > MOST_LENGTH {
            return Err(format!(
                "{states} states with {edges} edges are too tangled to draw"
            ));
        }
        for (from, to, arrow) in arrows {
            layout.add_edge(arrow, nodes[from].0, nodes[to].0);
        }
        if states > 0 {
            layout.do_it(false, length > MOST_LENGTH / 4, false, &mut canvas);
        }
        for (state, (handle, size, caption, own_loop)) in nodes.into_iter().enumerate() {
            let centre = layout.pos(handle).center();
            if let Some(label) = own_loop {
                canvas.draw_loop(centre, &label);
            }
            canvas.draw_state(
                state,
                centre,
                size,
                &caption,
                graph.nodes[state].accepts.is_some(),
            );
        }
        Ok(canvas)
    }

    fn cover(&mut self, low: Point, high: Point) {
        self.low = Point::new(self.low.x.min(low.x), self.low.y.min(low.y));
        self.high = Point::new(self.high.x.max(high.x), self.high.y.max(high.y));
    }

    fn draw_state(
        &mut self,
        number: usize,
        centre: Point,
        size: Point,
        caption: &str,
        accepts: bool,
    ) {
        let Point { x, y } = centre;
        let radii = size.scale(0.5);
        self.cover(centre.sub(radii), centre.add(radii));
        let _ = write!(self.body, "<g class=\"state\" data-state=\"{number}\">");
        for inset in [0.0, 4.0].into_iter().take(1 + usize::from(accepts)) {
            let _ = write!(
                self.body,
                "<ellipse cx=\"{x:.0}\" cy=\"{y:.0}\" rx=\"{:.0}\" ry=\"{:.0}\"/>",
                radii.x - inset,
                radii.y - inset
            );
        }
        let _ = writeln!(
            self.body,
            "<text x=\"{x:.0}\" y=\"{y:.0}\">{}</text></g>",
            markup(caption)
        );
    }

    fn draw_loop(&mut self, centre: Point, label: &str) {
        let at = |x, y| centre.add(Point::new(x, y - HEIGHT / 2.0));
        let path = [
            (at(-8.0, 2.0), at(-24.0, -28.0)),
            (at(24.0, -28.0), at(8.0, 2.0)),
        ];
        let look = StyleAttr::simple();
        self.draw_arrow(&path, false, (false, true), &look, None, "");
        self.draw_text(at(0.0, -31.0), label, &look);
    }

    fn finish(self) -> String {
        let margin = Point::splat(8.0);
        // With nothing drawn, `low` is still past `high`.
        let low = Point::new(self.low.x.min(self.high.x), self.low.y.min(self.high.y));
        let Point { x, y } = low.sub(margin);
        let extent = self.high.sub(low).add(margin.scale(2.0));
        let width = extent.x;
        let height = extent.y;
        let size = format!("width=\"{width:.0}\" height=\"{height:.0}\"");
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} viewBox=\"{x:.0} {y:.0} {width:.0} {height:.0}\">\n{STYLE}\n\
         <rect x=\"{x:.0}\" y=\"{y:.0}\" {size} fill=\"#fff\"/>\n{}</svg>\n",
            self.body
        )
    }
}

impl RenderBackend for Canvas {
    fn draw_text(&mut self, centre: Point, text: &str, _: &StyleAttr) {
        if !text.is_empty() {
            let radii = Point::new(width(text), FONT as f64).scale(0.5);
            self.cover(centre.sub(radii), centre.add(radii));
            let _ = writeln!(
                self.body,
                "<text class=\"label\" x=\"{:.0}\" y=\"{:.0}\">{}</text>",
                centre.x,
                centre.y,
                markup(text)
            );
        }
    }

    /// The first pair is a point and its control point. Each other is a control point and its point.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        heads: (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let spell = |point: Point| format!("{:.1} {:.1}", point.x, point.y);
        let first = path[0];
        let last = path[path.len() - 1];
        let mut curve = format!("M{} C{}", spell(first.0), spell(first.1));
        for (index, &(control, point)) in path[1..].iter().enumerate() {
            let _ = write!(
                curve,
                " {}{} {}",
                if index > 0 { "S" } else { "" },
                spell(control),
                spell(point)
            );
        }
        for point in path.iter().flat_map(|pair| [pair.0, pair.1]) {
            self.cover(point, point);
        }
        let (tip, control) = if heads.0 { first } else { (last.1, last.0) };
        let back = control
            .sub(tip)
            .scale(9.0 / control.distance_to(tip).max(0.01));
        let [left, right] = [0.4, -0.4]
            .map(|side| spell(tip.add(back).add(Point::new(-back.y, back.x).scale(side))));
        // Edges go first, so that none is drawn over a label.
        self.body.insert_str(
            0,
            &format!(
                "<path class=\"edge\" d=\"{curve}\"/><path class=\"head\" d=\"M{} L{left} {right}Z\"/>\n",
                spell(tip)
            ),
        );
    }

    // States are drawn by `draw_state`, and the layout is given no other shapes.
    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_rect(
        &mut self,
        _: Point,
        _: Point,
        _: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
    }

    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
