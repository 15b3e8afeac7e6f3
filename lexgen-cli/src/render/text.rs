//! A report for a terminal.

use lexgen_compiler::diagnostic::printable;
use unicode_width::UnicodeWidthStr;

use crate::analysis::report::Section;

/// A longer cell pushes the rest of its own row along, and not every row.
const MOST_WIDTH: usize = 60;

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
    let mut widths = vec![0; rows[0].len()];
    for row in &rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.width().clamp(*width, MOST_WIDTH);
        }
    }
    rows.insert(1, widths.iter().map(|&width| "─".repeat(width)).collect());

    let mut text = String::new();
    for row in &rows {
        let mut line = String::new();
        for (cell, width) in row.iter().zip(&widths) {
            let padding = " ".repeat(width.saturating_sub(cell.width()));
            line += &format!("  {cell}{padding}");
        }
        text += line.trim_end();
        text.push('\n');
    }
    text
}
