//! The picture: a panel for each series, with the subsequence marked in it, and for one file the dropped values.
//!
//! Its size follows the pixels and not the data. A series keeps its least and greatest value in each column of pixels,
//! which looks the same as drawing them all, and marks that would cover one another are drawn once.

mod axis;

use std::collections::HashSet;
use std::fmt::{self, Write};

use self::axis::Axis;
use super::answer::Answer;
use crate::columns::Role;
use crate::escape::{abridge, count_of};
use crate::keys::Keys;
use crate::series::Series;

const WIDTH: f64 = 900.0;
const LEFT: f64 = 92.0;
const RIGHT: f64 = WIDTH - 32.0;
const TITLE_HEIGHT: f64 = 44.0;
/// A panel has its name above its plot, and its rows' numbers below.
const NAME_HEIGHT: f64 = 26.0;
const PLOT_HEIGHT: f64 = 170.0;
const PANEL_HEIGHT: f64 = NAME_HEIGHT + PLOT_HEIGHT + 30.0;

/// With more panels each is drawn more coarsely, to keep the file's size.
const PANELS_IN_FULL_DETAIL: usize = 12;
/// More could not be looked at.
const MOST_PANELS: usize = 200;

const SERIES_COLOUR: &str = "#7f9cb8";
const MARK_COLOUR: &str = "#d1410c";
const DROPPED_COLOUR: &str = "#23395b";
/// Scattered dots are drawn once in each square of this many pixels a side.
const DOT_SPACING: f64 = 5.0;

#[derive(Clone, Copy)]
struct Point {
    x: f64,
    y: f64,
}

impl fmt::Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:.1} {:.1}", self.x, self.y)
    }
}

struct Panel<'a> {
    answer: &'a Answer<'a>,
    keys: &'a Keys<'a>,
    file: usize,
    /// The rows' x if they have one, and else their indices.
    across: Axis,
    /// All panels share it, so that the subsequence has the same heights in each.
    values: &'a Axis,
    /// The least distance worth drawing, in pixels.
    grain: f64,
}

pub fn draw(answer: &Answer, keys: &Keys) -> String {
    let mut svg = String::new();
    write_picture(&mut svg, answer, keys).expect("a string grows");
    svg
}

fn write_picture(svg: &mut String, answer: &Answer, keys: &Keys) -> fmt::Result {
    let panels = answer.names.len().min(MOST_PANELS);
    let height = TITLE_HEIGHT + panels as f64 * PANEL_HEIGHT;
    let size = format!(r#"width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}""#);
    let text_style = r##"font-family="sans-serif" font-size="12" fill="#333""##;
    writeln!(svg, r#"<svg xmlns="http://www.w3.org/2000/svg" {size} {text_style}>"#)?;
    writeln!(svg, r##"<rect width="100%" height="100%" fill="#fff"/>"##)?;
    let what = if answer.names.len() == 1 { "The subsequence" } else { "The common subsequence" };
    let mut title = format!("{what}: {}", count_of(answer.length(), "value"));
    if panels < answer.names.len() {
        write!(title, " (the first {panels} of {} files)", answer.names.len())?;
    }
    writeln!(svg, r#"<circle cx="{}" cy="23" r="4" fill="{MARK_COLOUR}"/>"#, LEFT + 4.0)?;
    writeln!(svg, r#"<text x="{}" y="28" font-size="16">{title}</text>"#, LEFT + 16.0)?;
    if answer.names.len() == 1 {
        let dropped = answer.series(0).len() - answer.length();
        writeln!(svg, r#"<circle cx="{}" cy="23" r="4" fill="{DROPPED_COLOUR}"/>"#, WIDTH / 2.0 + 4.0)?;
        writeln!(
            svg,
            r#"<text x="{}" y="28" font-size="16">Dropped: {}</text>"#,
            WIDTH / 2.0 + 16.0,
            count_of(dropped, "value")
        )?;
    }

    let values = value_axis(answer, keys);
    let grain = panels.div_ceil(PANELS_IN_FULL_DETAIL) as f64;
    for file in 0..panels {
        let across = match answer.files[file].column(Role::X) {
            Some(x) => Axis::of_values(x.numbers.iter().map(|x| x.approximate()), x.measure),
            None => Axis::of_rows(answer.series(file).row_count()),
        };
        writeln!(svg, r#"<g transform="translate(0 {})">"#, TITLE_HEIGHT + NAME_HEIGHT + file as f64 * PANEL_HEIGHT)?;
        let panel = Panel { answer, keys, file, across, values: &values, grain };
        panel.write_frame(svg)?;
        panel.write_data(svg)?;
        writeln!(svg, "</g>")?;
    }
    writeln!(svg, "</svg>")
}

/// The height of a value: itself if it is a number, and its rank if it is a word.
fn level(answer: &Answer, keys: &Keys, file: usize, index: usize) -> f64 {
    if answer.is_text() { keys.approximate(file, index) } else { answer.series(file).numbers.get(index).approximate() }
}

fn value_axis(answer: &Answer, keys: &Keys) -> Axis {
    let levels_of = |file: usize| (0..answer.series(file).len()).map(move |index| level(answer, keys, file, index));
    let levels = || (0..answer.files.len()).flat_map(levels_of);
    let mut axis = Axis::of_values(levels(), answer.series(0).measure);
    if answer.is_text() {
        let word_of_rank = |rank: f64| {
            let words = answer.files.iter().flat_map(|file| file.values().written.iter());
            words.zip(levels()).find(|&(_, level)| level == rank).map(|(word, _)| abridge(word, 10))
        };
        axis.relabel(word_of_rank);
    }
    axis
}

impl Panel<'_> {
    fn series(&self) -> &Series {
        self.answer.series(self.file)
    }

    fn column(&self, role: Role) -> Option<&Series> {
        self.answer.files[self.file].column(role)
    }

    fn x(&self, place: f64) -> f64 {
        LEFT + self.across.fraction(place) * (RIGHT - LEFT)
    }

    fn y(&self, level: f64) -> f64 {
        (1.0 - self.values.fraction(level)) * PLOT_HEIGHT
    }

    fn point(&self, index: usize) -> Point {
        let place = match self.column(Role::X) {
            Some(x) => x.numbers.get(index).approximate(),
            None => self.series().gaps.row_of(index) as f64,
        };
        Point { x: self.x(place), y: self.y(level(self.answer, self.keys, self.file, index)) }
    }

    fn write_frame(&self, svg: &mut String) -> fmt::Result {
        let name = escape(&abridge(&self.answer.names[self.file], 90));
        let count = count_of(self.series().len(), "value");
        write!(svg, r#"<text x="{LEFT}" y="-9"><tspan font-weight="bold">{name}</tspan>"#)?;
        writeln!(svg, r##"<tspan dx="8" fill="#666">{count}</tspan></text>"##)?;
        for tick in &self.values.ticks {
            let y = self.y(tick.value);
            writeln!(svg, r##"<path d="M{LEFT} {y:.1}H{RIGHT}" stroke="#e6e6e6"/>"##)?;
            writeln!(
                svg,
                r#"<text x="{}" y="{:.1}" text-anchor="end">{}</text>"#,
                LEFT - 8.0,
                y + 4.0,
                escape(&tick.label)
            )?;
        }
        for tick in &self.across.ticks {
            let x = self.x(tick.value);
            writeln!(svg, r##"<path d="M{x:.1} {PLOT_HEIGHT}v4" stroke="#888"/>"##)?;
            writeln!(svg, r#"<text x="{x:.1}" y="{}" text-anchor="middle">{}</text>"#, PLOT_HEIGHT + 18.0, tick.label)?;
        }
        writeln!(svg, r##"<path d="M{LEFT} {PLOT_HEIGHT}H{RIGHT}" stroke="#888"/>"##)?;
        writeln!(
            svg,
            r##"<text x="{}" y="{}" text-anchor="end" fill="#666">{}</text>"##,
            LEFT - 16.0,
            PLOT_HEIGHT + 18.0,
            if self.column(Role::X).is_some() { "x" } else { "index" }
        )
    }

    fn write_data(&self, svg: &mut String) -> fmt::Result {
        // A line would join rows that are not neighbours, or not of one group.
        let has_groups = self.column(Role::Group).is_some();
        let outline = if has_groups || self.column(Role::X).is_some() { Vec::new() } else { self.outline() };
        let marks =
            if has_groups { self.scatter(self.answer.indices[self.file].iter().copied()) } else { self.marks() };
        let style = r#"fill="none" stroke-linejoin="round" stroke-linecap="round""#;
        writeln!(
            svg,
            r#"<path class="series" d="{}" {style} stroke="{SERIES_COLOUR}" stroke-width="{}"/>"#,
            line(&outline),
            self.grain.max(1.2)
        )?;
        if !has_groups {
            writeln!(svg, r#"<path d="{}" {style} stroke="{MARK_COLOUR}" stroke-opacity=".5"/>"#, line(&marks))?;
        }
        let mut write_dots = |class: &str, colour: &str, points: &[Point]| {
            // A stroke of almost no length with round ends is a dot, in fewer bytes than a circle.
            let dots: String = points.iter().map(|point| format!("M{point}h.01")).collect();
            let diameter = if points.len() <= 100 { 6.0 } else { 3.5 };
            writeln!(svg, r#"<path class="{class}" d="{dots}" {style} stroke="{colour}" stroke-width="{diameter}"/>"#)
        };
        if self.answer.names.len() == 1 {
            write_dots("dropped", DROPPED_COLOUR, &self.dropped())?;
        }
        write_dots("marks", MARK_COLOUR, &marks)
    }

    fn dropped(&self) -> Vec<Point> {
        let mut is_kept = vec![false; self.series().len()];
        self.answer.indices[self.file].iter().for_each(|&index| is_kept[index] = true);
        self.scatter((0..is_kept.len()).filter(|&index| !is_kept[index]))
    }

    /// The points, without those that others would mostly cover.
    fn scatter(&self, indices: impl Iterator<Item = usize>) -> Vec<Point> {
        let square = |point: &Point| [point.x, point.y].map(|place| (place / DOT_SPACING) as u16);
        let mut taken = HashSet::new();
        indices.map(|index| self.point(index)).filter(|point| taken.insert(square(point))).collect()
    }

    /// The highest and the lowest point in each column of pixels, in the order that they come.
    fn outline(&self) -> Vec<Point> {
        let column = |point: &Point| (point.x / self.grain) as usize;
        let mut points = (0..self.series().len()).map(|index| self.point(index)).peekable();
        let mut outline = Vec::new();
        while let Some(first) = points.next() {
            let (mut top, mut bottom) = (first, first);
            while let Some(point) = points.next_if(|point| column(point) == column(&first)) {
                top = if point.y < top.y { point } else { top };
                bottom = if point.y > bottom.y { point } else { bottom };
            }
            let (earlier, later) = if top.x <= bottom.x { (top, bottom) } else { (bottom, top) };
            outline.push(earlier);
            outline.extend((later.y != earlier.y).then_some(later));
        }
        outline
    }

    /// The subsequence moves one way on each axis, so no more marks are left than the panel is wide and high.
    fn marks(&self) -> Vec<Point> {
        let mut marks: Vec<Point> = self.answer.indices[self.file].iter().map(|&index| self.point(index)).collect();
        marks.dedup_by(|next, kept| (next.x - kept.x).abs() + (next.y - kept.y).abs() < 1.5 * self.grain);
        marks
    }
}

fn line(points: &[Point]) -> String {
    points.iter().enumerate().map(|(index, point)| format!("{}{point}", if index == 0 { 'M' } else { 'L' })).collect()
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
