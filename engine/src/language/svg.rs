//! A call graph as SVG. `layout-rs` reads the DOT and places the shapes; they are drawn here, so that every label is
//! escaped and the picture is as large as what is in it.

use std::fmt::Write;

use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::gv::{DotParser, GraphBuilder};
use maud::{Markup, html};

/// The longest DOT text to lay out. A larger graph would take long, and be of no use as a picture.
const MAX_BYTES: usize = 20_000;

/// The width of a monospaced character, and the height of a line, for a font of size 1.
const CHARACTER: Point = Point { x: 0.62, y: 1.15 };

const MARGIN: f64 = 8.0;
const RED: &str = "#bf1d2b";

/// The picture, or `None` if `dot` is too large or is not a graph. `number` tells it from a page's other pictures.
///
/// # Panics
/// If the graph is not as the library expects.
pub(crate) fn draw(dot: &str, number: usize) -> Option<String> {
    let mut builder = GraphBuilder::new();
    builder.visit_graph(&(dot.len() <= MAX_BYTES).then(|| DotParser::new(dot).process().ok())??);
    let mut graph = Some(builder.get()).filter(|graph| graph.num_nodes() > 0)?;
    let mut canvas = Canvas { number, shapes: Vec::new(), corners: Vec::new() };
    graph.do_it(false, false, false, &mut canvas);
    Some(canvas.finish().into_string())
}

struct Canvas {
    number: usize,
    shapes: Vec<Markup>,
    /// Points that the picture has to include.
    corners: Vec<Point>,
}

impl Canvas {
    fn add(&mut self, centre: Point, size: Point, shape: Markup) {
        self.corners.extend([centre.sub(size.scale(0.5)), centre.add(size.scale(0.5))]);
        self.shapes.push(shape);
    }

    fn finish(self) -> Markup {
        let extent = |axis: fn(&Point) -> f64| {
            let least = self.corners.iter().map(axis).fold(f64::INFINITY, f64::min) - MARGIN;
            (least.round(), (self.corners.iter().map(axis).fold(least, f64::max) + MARGIN - least).round())
        };
        let ((left, width), (top, height)) = (extent(|point| point.x), extent(|point| point.y));
        html! {
            svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="Call graph" width=(width) height=(height)
                viewBox=(format!("{left} {top} {width} {height}")) font-family="monospace" text-anchor="middle" {
                marker id=(format!("head-{}", self.number)) markerUnits="userSpaceOnUse" markerWidth="11"
                    markerHeight="9" refX="11" refY="4.5" orient="auto-start-reverse" {
                    path d="M0 0 11 4.5 0 9z" fill="#333" {}
                }
                @for shape in &self.shapes { (shape) }
            }
        }
    }
}

fn tenths(length: f64) -> String {
    format!("{length:.1}")
}

impl RenderBackend for Canvas {
    fn draw_rect(&mut self, corner: Point, size: Point, look: &StyleAttr, _: Option<String>, _: Option<ClipHandle>) {
        self.draw_circle(corner.add(size.scale(0.5)), size, look, None);
    }

    fn draw_line(&mut self, start: Point, stop: Point, look: &StyleAttr, _: Option<String>) {
        self.draw_arrow(&[(start, start), (stop, stop)], false, (false, false), look, None, "");
    }

    fn draw_circle(&mut self, centre: Point, size: Point, _: &StyleAttr, _: Option<String>) {
        let [x, y, across, down] = [centre.x, centre.y, size.x / 2.0, size.y / 2.0].map(tenths);
        self.add(centre, size, html! { ellipse cx=(x) cy=(y) rx=(across) ry=(down) fill="#f5f7f9" stroke="#333" {} });
    }

    fn draw_text(&mut self, centre: Point, text: &str, look: &StyleAttr) {
        let character = CHARACTER.scale(look.font_size as f64);
        let middle = (text.lines().count() as f64 - 1.0) / 2.0;
        for (row, line) in text.lines().enumerate() {
            let centre = Point::new(centre.x, centre.y + (row as f64 - middle) * character.y);
            let shape = html! {
                text x=(tenths(centre.x)) y=(tenths(centre.y)) font-size=(look.font_size) dominant-baseline="central"
                    fill=(if line.starts_with('!') { RED } else { "#111" }) { (line) }
            };
            self.add(centre, Point::new(line.chars().count() as f64 * character.x, character.y), shape);
        }
    }

    /// Each part of `path` is a control point and a point on the curve, but in the first they are the other way round.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        is_dashed: bool,
        heads: (bool, bool),
        look: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let mut curve = String::new();
        for (index, (one, other)) in path.iter().enumerate() {
            let (before, between) = [("M", "C"), ("", "")].get(index).copied().unwrap_or(("S", ""));
            let _ = write!(curve, "{before}{:.1} {:.1} {between}{:.1} {:.1} ", one.x, one.y, other.x, other.y);
            self.corners.extend([*one, *other]);
        }
        let offends = look.line_width > 1;
        let head = |is_there: bool| is_there.then(|| format!("url(#head-{})", self.number));
        self.shapes.push(html! {
            path d=(curve) fill="none" stroke=(if offends { RED } else { "#333" }) stroke-width=(look.line_width)
                stroke-dasharray=[is_dashed.then_some("6 4")] marker-start=[head(heads.0)] marker-end=[head(heads.1)] {}
        });
    }

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
