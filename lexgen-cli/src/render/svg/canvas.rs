//! Writes shapes as SVG, and keeps track of the room that they take.

use std::fmt::Write;

use automata_core::State;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use lexgen_compiler::diagnostic::printable;
use unicode_width::UnicodeWidthStr;

use super::STYLE;
use crate::render::markup;

pub(super) const FONT: usize = 14;
/// That of a state.
pub(super) const HEIGHT: f64 = 36.0;
const LETTER_WIDTH: f64 = 8.5;

pub(super) fn width(text: &str) -> f64 {
    printable(text).width() as f64 * LETTER_WIDTH
}

/// A state as it is drawn.
pub(super) struct Oval {
    pub(super) state: State,
    pub(super) size: Point,
    pub(super) caption: String,
    pub(super) accepts: bool,
    pub(super) loop_label: Option<String>,
}

pub(super) struct Canvas {
    body: String,
    /// The corners of what has been drawn.
    low: Point,
    high: Point,
    /// The labels that wait for their places, each with the centre that it should have.
    labels: Vec<(Point, String)>,
    /// The centre and the radii of each state, and of each label that has its place.
    taken: Vec<(Point, Point)>,
}

impl Default for Canvas {
    fn default() -> Self {
        Self {
            body: String::new(),
            low: Point::splat(f64::MAX),
            high: Point::zero(),
            labels: Vec::new(),
            taken: Vec::new(),
        }
    }
}

impl Canvas {
    /// Writes a title below what has been drawn.
    pub(super) fn append_title(&mut self, title: &str) {
        let top = self.high.y + HEIGHT;
        let text = markup(title);
        let _ = write!(
            self.body,
            "<text class=\"title\" y=\"{top:.0}\">{text}</text>"
        );
        self.cover(
            Point::new(0.0, top),
            Point::new(width(title), top + HEIGHT / 2.0),
        );
    }

    /// Copies `other` below what has been drawn.
    pub(super) fn append(&mut self, other: &Self) {
        let shift = Point::new(-other.low.x, self.high.y - other.low.y);
        let Point { x, y } = shift;
        let body = &other.body;
        let _ = writeln!(
            self.body,
            "<g transform=\"translate({x:.0} {y:.0})\">{body}</g>"
        );
        self.cover(Point::zero(), other.high.add(shift));
    }

    fn cover(&mut self, low: Point, high: Point) {
        self.low = Point::new(self.low.x.min(low.x), self.low.y.min(low.y));
        self.high = Point::new(self.high.x.max(high.x), self.high.y.max(high.y));
    }

    pub(super) fn draw_state(&mut self, oval: &Oval, centre: Point) {
        if let Some(label) = &oval.loop_label {
            self.draw_loop(centre, label);
        }
        let radii = oval.size.scale(0.5);
        self.taken.push((centre, radii));
        self.cover(centre.sub(radii), centre.add(radii));
        let _ = write!(
            self.body,
            "<g class=\"state\" data-state=\"{}\">",
            oval.state
        );
        self.draw_ellipse(centre, radii);
        if oval.accepts {
            self.draw_ellipse(centre, radii.sub(Point::splat(4.0)));
        }
        let Point { x, y } = centre;
        let caption = markup(&oval.caption);
        let _ = writeln!(
            self.body,
            "<text x=\"{x:.0}\" y=\"{y:.0}\">{caption}</text></g>"
        );
    }

    /// Writes each label at the nearest free place above or below its own. All states must have been drawn.
    pub(super) fn place_labels(&mut self) {
        for (wanted, text) in std::mem::take(&mut self.labels) {
            let radii = Point::new(width(&text), FONT as f64).scale(0.5);
            let is_free = |centre: &Point| {
                self.taken.iter().all(|(other, size)| {
                    (centre.x - other.x).abs() >= radii.x + size.x
                        || (centre.y - other.y).abs() >= radii.y + size.y
                })
            };
            let shifts = (0..).flat_map(|step| [-3 * step, 3 * step]);
            let mut places = shifts.map(|shift| wanted.add(Point::new(0.0, shift.into())));
            let centre = places.find(is_free).unwrap_or(wanted);
            self.taken.push((centre, radii));
            self.cover(centre.sub(radii), centre.add(radii));
            let Point { x, y } = centre;
            let text = markup(&text);
            let _ = writeln!(
                self.body,
                "<text class=\"label\" x=\"{x:.0}\" y=\"{y:.0}\">{text}</text>"
            );
        }
    }

    fn draw_ellipse(&mut self, centre: Point, radii: Point) {
        let _ = write!(
            self.body,
            "<ellipse cx=\"{:.0}\" cy=\"{:.0}\" rx=\"{:.0}\" ry=\"{:.0}\"/>",
            centre.x, centre.y, radii.x, radii.y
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

    pub(super) fn finish(self) -> String {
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
            self.labels.push((centre, text.to_owned()));
        }
    }

    /// The first pair is a point and its control point. Each other is a control point and its point.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        (head_is_first, _): (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let spell = |point: Point| format!("{:.1} {:.1}", point.x, point.y);
        let first = path[0];
        let last = path[path.len() - 1];
        let mut curve = format!("M{} C{}", spell(first.0), spell(first.1));
        for (index, &(control, point)) in path[1..].iter().enumerate() {
            let command = if index > 0 { "S" } else { "" };
            let _ = write!(curve, " {command}{} {}", spell(control), spell(point));
        }
        for &(one, other) in path {
            self.cover(one, one);
            self.cover(other, other);
        }
        let (tip, control) = if head_is_first {
            first
        } else {
            (last.1, last.0)
        };
        let back = control
            .sub(tip)
            .scale(9.0 / control.distance_to(tip).max(0.01));
        let across = Point::new(-back.y, back.x).scale(0.4);
        let left = spell(tip.add(back).add(across));
        let right = spell(tip.add(back).sub(across));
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
