//! Draws the chart of `docs/results.md`: positions and BDD nodes by ply, for each encoding.
//! It takes a board, and writes SVG to stdout and the figures to stderr.

use c4_count::{Encoding, Grid, Limits, Ply, Positions};
use std::{env, error::Error};

const WIDTH: f64 = 880.0;
const HEIGHT: f64 = 420.0;
/// The size of a panel's plotting area, and its distance from the top.
const PLOT: (f64, f64) = (350.0, 250.0);
const TOP: f64 = 40.0;

/// Colours are from the palette of Okabe and Ito.
const ENCODINGS: [(Encoding, &str, &str); 2] = [
    (Encoding::Standard, "standard", "#d55e00"),
    (Encoding::Compressed, "compressed", "#0072b2"),
];

struct Curve {
    label: String,
    colour: &'static str,
    dashed: bool,
    values: Vec<f64>,
}

/// For each ply, its BDD in each encoding.
fn plies(grid: Grid, all: &Positions) -> Result<Vec<[Ply; 2]>, c4_count::Error> {
    let bdds = |ply| {
        let own = all.of_ply(ply)?;
        let bdds = [own.bdd(ENCODINGS[0].0)?, own.bdd(ENCODINGS[1].0)?];
        eprintln!(
            "{ply},{},{},{}",
            bdds[0].positions, bdds[0].nodes, bdds[1].nodes
        );
        Ok(bdds)
    };
    eprintln!("ply,positions,standard,compressed");
    (0..=grid.cells()).map(bdds).collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    let board = env::args().nth(1).ok_or("name a board, such as 5x5")?;
    let grid: Grid = board.parse()?;
    let mut positions = Vec::new();
    let mut nodes = Vec::new();
    for (dashed, rule) in [(false, "a four ends the game"), (true, "no termination")] {
        let all = if dashed {
            Positions::without_termination(grid, Limits::default())?
        } else {
            Positions::reachable(grid, Limits::default(), |_| ())?
        };
        let plies = plies(grid, &all)?;
        positions.push(Curve {
            label: rule.to_owned(),
            colour: "#333",
            dashed,
            values: plies.iter().map(|ply| ply[0].positions as f64).collect(),
        });
        for (at, (_, name, colour)) in ENCODINGS.into_iter().enumerate() {
            nodes.push(Curve {
                label: format!("{name}, {rule}"),
                colour,
                dashed,
                values: plies.iter().map(|ply| ply[at].nodes as f64).collect(),
            });
        }
    }
    println!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="13">"#
    );
    println!("<title>Positions and BDD nodes by ply on {grid}</title>");
    println!(r#"<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>"#);
    panel(
        65.0,
        &format!("Positions on {grid}"),
        &positions,
        grid.cells(),
    );
    panel(505.0, &format!("BDD nodes on {grid}"), &nodes, grid.cells());
    println!("</svg>");
    Ok(())
}

/// One plot with a logarithmic axis, and its legend beneath.
fn panel(left: f64, title: &str, curves: &[Curve], last_ply: u8) {
    let values = curves.iter().flat_map(|curve| &curve.values);
    let decades = values
        .fold(10f64, |most, &value| most.max(value))
        .log10()
        .ceil();
    let bottom = TOP + PLOT.1;
    let x = |ply: usize| left + PLOT.0 * ply as f64 / f64::from(last_ply);
    let y = |decade: f64| bottom - PLOT.1 * decade / decades;

    text(
        left,
        TOP - 18.0,
        "start",
        &format!(r#"<tspan font-weight="bold">{title}</tspan>"#),
    );
    for decade in 0..=decades as u32 {
        let y = y(decade.into());
        line(&[(left, y), (left + PLOT.0, y)], r##"stroke="#ddd""##);
        let unit = ["", " k", " M", " G", " T", " P", " E"][decade as usize / 3];
        text(
            left - 8.0,
            y + 4.0,
            "end",
            &format!("{}{unit}", 10u32.pow(decade % 3)),
        );
    }
    for ply in (0..=usize::from(last_ply)).step_by(5) {
        line(
            &[(x(ply), bottom), (x(ply), bottom + 4.0)],
            r##"stroke="#888""##,
        );
        text(x(ply), bottom + 18.0, "middle", &ply.to_string());
    }
    text(left + PLOT.0 / 2.0, bottom + 36.0, "middle", "ply");
    for (row, curve) in curves.iter().enumerate() {
        let dashes = if curve.dashed {
            r#" stroke-dasharray="6 4""#
        } else {
            ""
        };
        let style = format!(r#"stroke="{}" stroke-width="2"{dashes}"#, curve.colour);
        let points = curve
            .values
            .iter()
            .enumerate()
            .filter(|(_, value)| **value > 0.0);
        let points: Vec<_> = points
            .map(|(ply, value)| (x(ply), y(value.log10())))
            .collect();
        line(&points, &style);
        let legend = bottom + 58.0 + 18.0 * row as f64;
        line(&[(left, legend), (left + 28.0, legend)], &style);
        text(left + 36.0, legend + 4.0, "start", &curve.label);
    }
}

fn line(points: &[(f64, f64)], style: &str) {
    let points: Vec<_> = points
        .iter()
        .map(|(x, y)| format!("{x:.1},{y:.1}"))
        .collect();
    println!(
        r#"<polyline points="{}" fill="none" {style}/>"#,
        points.join(" ")
    );
}

fn text(x: f64, y: f64, anchor: &str, content: &str) {
    println!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{content}</text>"#);
}
