//! Gives a graph to layout-rs, which places its states and draws its edges.

use automata_core::State;
use layout::adt::dag::NodeHandle;
use layout::core::base::Orientation::LeftToRight;
use layout::core::geometry::{Point, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use lexgen_compiler::diagnostic::{clip, printable};
use lexgen_compiler::export::Graph;
use lexgen_compiler::plan::order::reverse_post_order;

use super::canvas::{Canvas, FONT, HEIGHT, Oval, width};

/// The layout's time grows much faster than the graph.
const MOST_STATES: usize = 150;
const MOST_EDGES: usize = 300;
/// The most states that the edges may pass, in all. Past a quarter of this, crossings are left as they fall.
const MOST_LENGTH: usize = 4000;
/// The most characters of a caption or a label.
const MOST_TEXT: usize = 40;

/// An edge, turned round if it closes a cycle. Its arrow still points the true way.
struct ForwardEdge {
    from: usize,
    to: usize,
    arrow: Arrow,
}

/// The drawing of `graph`, or why it has none.
pub(super) fn arrange(graph: &Graph) -> Result<Canvas, String> {
    let states = graph.nodes.len();
    let size = format!("{states} states with {} edges", graph.edges.len());
    if states > MOST_STATES || graph.edges.len() > MOST_EDGES {
        return Err(format!(
            "{size} are too many to draw; the limits are {MOST_STATES} and {MOST_EDGES}"
        ));
    }
    let ranks = ranks(graph);
    let edges = forward_edges(graph, &ranks);
    let length: usize = edges
        .iter()
        .map(|edge| ranks[edge.to] - ranks[edge.from])
        .sum();
    if length > MOST_LENGTH {
        return Err(format!("{size} are too tangled to draw"));
    }

    let mut layout = VisualGraph::new(LeftToRight);
    let ovals = Vec::from_iter((0..states).map(|state| oval(graph, state as State)));
    let mut handles = Vec::new();
    for oval in &ovals {
        handles.push(add_node(&mut layout, oval.size, halo(oval)));
    }
    for &start in &graph.starts {
        let entry = add_node(&mut layout, Point::splat(2.0), Point::splat(20.0));
        layout.add_edge(Arrow::simple(""), entry, handles[start as usize]);
    }
    // layout-rs looks for cycles by trying every path, which is exponential. Given only forward edges,
    // in the order of their sources, it never has a path to try.
    layout.dag.set_validate(false);
    for edge in edges {
        layout.add_edge(edge.arrow, handles[edge.from], handles[edge.to]);
    }

    let mut canvas = Canvas::default();
    if states > 0 {
        let leaves_crossings = length > MOST_LENGTH / 4;
        layout.do_it(false, leaves_crossings, false, &mut canvas);
    }
    for (oval, handle) in ovals.iter().zip(handles) {
        canvas.draw_state(oval, layout.pos(handle).center());
    }
    canvas.place_labels();
    Ok(canvas)
}

/// Each state's place in an order in which only the edges that close cycles lead back.
fn ranks(graph: &Graph) -> Vec<usize> {
    let mut roots = graph.starts.clone();
    roots.extend(0..graph.nodes.len() as State);
    roots.reverse();
    let targets = |state| graph.edges_from(state).map(|edge| edge.to).rev().collect();
    let order = reverse_post_order(roots, vec![true; graph.nodes.len()], targets);
    let mut ranks = vec![0; graph.nodes.len()];
    for (rank, state) in order.into_iter().enumerate() {
        ranks[state as usize] = rank;
    }
    ranks
}

/// The edges other than loops, in the order of their sources' ranks.
fn forward_edges(graph: &Graph, ranks: &[usize]) -> Vec<ForwardEdge> {
    let mut edges = Vec::new();
    for edge in &graph.edges {
        let from = edge.from as usize;
        let to = edge.to as usize;
        let arrow = Arrow {
            look: look(),
            ..Arrow::simple(&clip(&printable(&edge.label), MOST_TEXT))
        };
        if ranks[from] < ranks[to] {
            edges.push(ForwardEdge { from, to, arrow });
        } else if from != to {
            edges.push(ForwardEdge {
                from: to,
                to: from,
                arrow: arrow.reverse(),
            });
        }
    }
    edges.sort_by_key(|edge| ranks[edge.from]);
    edges
}

fn oval(graph: &Graph, state: State) -> Oval {
    let node = &graph.nodes[state as usize];
    let caption = clip(&node.caption(), MOST_TEXT);
    let own_loop = graph.edges_from(state).find(|edge| edge.to == state);
    Oval {
        state,
        size: Point::new((1.15 * width(&caption) + 20.0).max(HEIGHT), HEIGHT),
        caption,
        accepts: node.accepts.is_some(),
        loop_label: own_loop.map(|edge| clip(&edge.label, MOST_TEXT)),
    }
}

/// The room that the layout leaves free around a state. Its loop is drawn there.
fn halo(oval: &Oval) -> Point {
    match &oval.loop_label {
        Some(label) => Point::new((width(label) - oval.size.x).max(28.0), 90.0),
        None => Point::new(28.0, 20.0),
    }
}

fn add_node(layout: &mut VisualGraph, size: Point, halo: Point) -> NodeHandle {
    let mut element = Element::create(ShapeKind::new_circle(""), look(), LeftToRight, size);
    element.pos = Position::new(Point::zero(), size, Point::zero(), halo);
    layout.add_node(element)
}

fn look() -> StyleAttr {
    StyleAttr {
        font_size: FONT - 4,
        ..StyleAttr::simple()
    }
}
