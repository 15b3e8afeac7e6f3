//! Draws the README's chart: the iterator's speed as a multiple of each peer's.

use std::collections::BTreeMap;
use std::path::Path;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::Outcome;
use lexgen_measure::geometric_mean;

const LOGOS: RGBColor = RGBColor(0x00, 0x5A, 0xB5);
const PRODUCTION: RGBColor = RGBColor(0xE6, 0x8A, 0x00);
const FONT: (&str, u32) = ("sans-serif", 17);

/// A peer, and our speed over its speed.
pub type Ratio = (String, f64);

/// The mean ratio for each peer in a table that the benchmark of production lexers has printed.
pub fn read_production(path: &Path) -> Outcome<Vec<Ratio>> {
    let table =
        std::fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?;
    let mut by_peer = BTreeMap::<&str, Vec<f64>>::new();
    for line in table.lines() {
        let cells = Vec::from_iter(line.split('|').map(str::trim));
        if let [_, _, peer, .., ratio, _] = cells[..]
            && let Ok(ratio) = ratio.parse()
        {
            by_peer.entry(peer).or_default().push(ratio);
        }
    }
    if by_peer.is_empty() {
        return Err(format!("{} has no table of production lexers", path.display()).into());
    }
    let means = by_peer
        .iter()
        .map(|(peer, ratios)| (peer.to_string(), geometric_mean(ratios)));
    Ok(means.collect())
}

pub fn draw(path: &Path, to_logos: &[Ratio], to_production: &[Ratio]) -> Outcome {
    let mut bars = Vec::new();
    for (language, ratio) in to_logos {
        bars.push((format!("logos, on {language}"), *ratio, LOGOS));
    }
    for (peer, ratio) in to_production {
        bars.push((format!("{peer}, by hand"), *ratio, PRODUCTION));
    }
    bars.reverse();
    let widest = bars.iter().map(|bar| bar.1).fold(1.0, f64::max);
    let canvas = SVGBackend::new(path, (760, 70 + 24 * bars.len() as u32)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let height = bars.len() as f64 - 0.5;
    let mut chart = ChartBuilder::on(&canvas)
        .margin(12)
        .x_label_area_size(46)
        .y_label_area_size(190)
        .build_cartesian_2d(0.0..1.1 * widest, -0.5..height)?;
    let peer = |y: &f64| {
        bars.get(y.round() as usize)
            .map_or(String::new(), |bar| bar.0.clone())
    };
    chart
        .configure_mesh()
        .disable_mesh()
        .y_labels(bars.len())
        .y_label_formatter(&peer)
        .x_desc("lexgen's iterator is this many times as fast")
        .label_style(FONT)
        .draw()?;
    for (row, &(_, ratio, colour)) in bars.iter().enumerate() {
        let y = row as f64;
        chart.draw_series([Rectangle::new(
            [(0.0, y - 0.35), (ratio, y + 0.35)],
            colour.filled(),
        )])?;
        let style = TextStyle::from(FONT).pos(Pos::new(HPos::Left, VPos::Center));
        chart.draw_series([Text::new(format!("{ratio:.1}"), (ratio + 0.03, y), style)])?;
    }
    chart.draw_series([PathElement::new([(1.0, -0.5), (1.0, height)], BLACK)])?;
    Ok(canvas.present()?)
}
