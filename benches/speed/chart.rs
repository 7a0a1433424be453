//! The bar chart in the README.

use std::fmt::Write;

use crate::suite::Table;

const COLOURS: [&str; 2] = ["#1f6feb", "#9cc4ff"];
const LEFT: f64 = 150.0;
const BARS_WIDTH: f64 = 440.0;
const TOP: f64 = 64.0;
const BAR: f64 = 14.0;
const ROW: f64 = 40.0;

/// Bars for the first two figures of each row, with a line at 1 for logos.
pub fn svg(table: &Table) -> String {
    let largest = table.rows.iter().flat_map(|row| &row.figures[..2]).copied().fold(1.0, f64::max);
    let (unit, bottom) = (BARS_WIDTH / largest, TOP + ROW * table.rows.len() as f64);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 650 {height}' width='650' height='{height}' \
         font-family='sans-serif' font-size='13' fill='#1f2328'>\n<rect width='100%' height='100%' fill='#fff'/>\n\
         <text x='12' y='24' font-size='15' font-weight='bold'>{}, one thread</text>\n",
        table.title,
        height = bottom + 20.0,
    );
    for (index, (colour, column)) in COLOURS.iter().zip(&table.columns[1..]).enumerate() {
        let x = LEFT + 110.0 * index as f64;
        let _ = writeln!(svg, "<rect x='{x}' y='38' width='12' height='12' fill='{colour}'/>");
        let _ = writeln!(svg, "<text x='{}' y='49'>{}</text>", x + 18.0, column.trim_matches('`'));
    }
    for (index, row) in table.rows.iter().enumerate() {
        let top = TOP + ROW * index as f64;
        let _ = writeln!(svg, "<text x='{}' y='{}' text-anchor='end'>{}</text>", LEFT - 10.0, top + 19.0, row.name);
        for ((figure, colour), y) in row.figures.iter().zip(COLOURS).zip([top, top + BAR + 1.0]) {
            let width = figure * unit;
            let _ = writeln!(svg, "<rect x='{LEFT}' y='{y}' width='{width:.0}' height='{BAR}' fill='{colour}'/>");
            let _ = writeln!(svg, "<text x='{:.0}' y='{}'>{figure:.1}</text>", LEFT + width + 5.0, y + 12.0);
        }
    }
    let x = (LEFT + unit).round();
    let _ = writeln!(svg, "<path d='M{x} {}V{}' stroke='#1f2328' stroke-dasharray='4 3'/>", TOP - 6.0, bottom - 4.0);
    svg + &format!("<text x='{x}' y='{}' text-anchor='middle'>logos</text>\n</svg>\n", bottom + 10.0)
}
