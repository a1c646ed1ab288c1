//! A terminal's screen as an SVG. It has its own background, so it looks the same on light and dark pages.

use std::fmt::Write;

use anyhow::{Context, Result, bail};
use vt100::{Cell, Color, Screen};

// In pixels.
const FONT_SIZE: u16 = 15;
const CELL_WIDTH: u16 = 9;
const CELL_HEIGHT: u16 = 22;
const BASELINE: u16 = 16;
const MARGIN: u16 = 16;

const FONTS: &str = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace";
const BACKGROUND: &str = "#1b1f27";
const BORDER: &str = "#4a5261";
const FOREGROUND: &str = "#e6e9ef";
/// Black, red, green, yellow, blue, magenta, cyan and white, each light enough for the background.
const PALETTE: [&str; 8] =
    ["#9aa3b2", "#ff8585", "#8fdc8f", "#f2cf6b", "#82b4ff", "#dba3f5", "#6fd9e3", FOREGROUND];

pub fn draw(screen: &Screen, title: &str) -> Result<String> {
    let text = screen.contents().lines().map(str::trim_end).collect::<Vec<_>>().join("\n");
    let rows = u16::try_from(text.lines().count())?;
    let columns = text.lines().map(|line| line.chars().count()).max().context("an empty screen")?;
    let columns = u16::try_from(columns)?;
    let (width, height) = (x_of(columns) + MARGIN, y_of(rows) + MARGIN);

    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img">
<title>{title}</title>
<desc>{}</desc>
<rect x="0.5" y="0.5" width="{}" height="{}" rx="8" fill="{BACKGROUND}" stroke="{BORDER}"/>
<g font-family="{FONTS}" font-size="{FONT_SIZE}" fill="{FOREGROUND}">
"#,
        escaped(&text),
        width - 1,
        height - 1,
    );
    for row in 0..rows {
        let cells: Vec<_> =
            (0..columns).filter_map(|column| Some((column, screen.cell(row, column)?))).collect();
        // Each word has its own place and width, so the columns line up in any font.
        let words =
            cells.chunk_by(|(_, a), (_, b)| is_blank(a) == is_blank(b) && look(a) == look(b));
        for word in words.filter(|word| !is_blank(word[0].1)) {
            let (column, first) = word[0];
            let text: String = word.iter().map(|(_, cell)| cell.contents()).collect();
            writeln!(
                svg,
                r#"<text x="{}" y="{}" textLength="{}"{}>{}</text>"#,
                x_of(column),
                y_of(row) + BASELINE,
                word.len() * usize::from(CELL_WIDTH),
                attributes(first)?,
                escaped(&text),
            )?;
        }
    }
    let (row, column) = screen.cursor_position();
    let (x, y) = (x_of(column) + 1, y_of(row) + 2);
    writeln!(svg, r#"<rect x="{x}" y="{y}" width="2" height="{}"/>"#, CELL_HEIGHT - 4)?;
    Ok(svg + "</g>\n</svg>\n")
}

fn x_of(column: u16) -> u16 {
    MARGIN + column * CELL_WIDTH
}

fn y_of(row: u16) -> u16 {
    MARGIN + row * CELL_HEIGHT
}

fn is_blank(cell: &Cell) -> bool {
    cell.contents().trim().is_empty()
}

fn look(cell: &Cell) -> (Color, [bool; 4]) {
    (cell.fgcolor(), [cell.bold(), cell.dim(), cell.italic(), cell.underline()])
}

fn attributes(cell: &Cell) -> Result<String> {
    let mut attributes = match cell.fgcolor() {
        Color::Default => String::new(),
        Color::Idx(index @ ..16) => format!(r#" fill="{}""#, PALETTE[usize::from(index % 8)]),
        other => bail!("the palette lacks {other:?}"),
    };
    for (is_on, attribute) in [
        (cell.bold(), r#" font-weight="bold""#),
        (cell.dim(), r#" opacity="0.65""#),
        (cell.italic(), r#" font-style="italic""#),
        (cell.underline(), r#" text-decoration="underline""#),
    ] {
        if is_on {
            attributes += attribute;
        }
    }
    Ok(attributes)
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

#[test]
fn a_word_keeps_its_column_colour_and_text() -> Result<()> {
    let mut emulator = vt100::Parser::default();
    emulator.process(b"ls \x1b[1;36m<a&\x1b[0mb");
    let svg = draw(emulator.screen(), "a title")?;
    let words: Vec<_> = svg.lines().filter(|line| line.starts_with("<text")).collect();
    assert_eq!(
        words,
        [
            r#"<text x="16" y="32" textLength="18">ls</text>"#,
            r##"<text x="43" y="32" textLength="27" fill="#6fd9e3" font-weight="bold">&lt;a&amp;</text>"##,
            r#"<text x="70" y="32" textLength="9">b</text>"#,
        ]
    );
    Ok(())
}
