//! Draws the README's chart: a group of bars for each language.

use std::path::Path;

use plotters::prelude::*;

use crate::Outcome;

/// The name and colour of each of [`Speeds::all`].
const SERIES: [(&str, RGBColor); 4] = [
    ("lexgen: iterator", RGBColor(0x00, 0x5A, 0xB5)),
    ("lexgen: Cursor", RGBColor(0x6F, 0xB3, 0xE8)),
    ("logos", RGBColor(0xE6, 0x8A, 0x00)),
    (
        "by hand, in a loop with no fields",
        RGBColor(0x99, 0x99, 0x99),
    ),
];
/// The width of a bar, where a language has 1.
const BAR: f64 = 0.2;

/// In MB/s.
pub struct Speeds {
    pub iterator: f64,
    pub cursor: f64,
    pub logos: Option<f64>,
    pub by_hand: Option<f64>,
}

impl Speeds {
    pub fn all(&self) -> [Option<f64>; 4] {
        [
            Some(self.iterator),
            Some(self.cursor),
            self.logos,
            self.by_hand,
        ]
    }
}

pub fn draw(path: &Path, rows: &[(&str, Speeds)]) -> Outcome {
    let speeds = rows.iter().flat_map(|(_, speeds)| speeds.all()).flatten();
    let top = 1.1 * speeds.fold(1.0, f64::max);
    let canvas = SVGBackend::new(path, (840, 320)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&canvas)
        .margin(12)
        .x_label_area_size(28)
        .y_label_area_size(64)
        .build_cartesian_2d(-0.5..rows.len() as f64 - 0.5, 0.0..top)?;
    let language = |x: &f64| {
        rows.get(x.round() as usize)
            .map_or("", |row| row.0)
            .to_owned()
    };
    chart
        .configure_mesh()
        .disable_x_mesh()
        .max_light_lines(0)
        .x_labels(rows.len())
        .x_label_formatter(&language)
        .y_labels(6)
        .y_label_formatter(&|speed| format!("{speed:.0}"))
        .y_desc("MB/s")
        .label_style(("sans-serif", 17))
        .draw()?;
    for (series, (name, colour)) in SERIES.into_iter().enumerate() {
        let mut bars = Vec::new();
        for (row, (_, speeds)) in rows.iter().enumerate() {
            if let Some(speed) = speeds.all()[series] {
                let left = row as f64 + BAR * (series as f64 - 2.0);
                bars.push(Rectangle::new(
                    [(left, 0.0), (left + BAR, speed)],
                    colour.filled(),
                ));
            }
        }
        let swatch = move |(x, y)| Rectangle::new([(x, y - 6), (x + 14, y + 6)], colour.filled());
        chart.draw_series(bars)?.label(name).legend(swatch);
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperRight)
        .label_font(("sans-serif", 17))
        .background_style(WHITE)
        .draw()?;
    Ok(canvas.present()?)
}
