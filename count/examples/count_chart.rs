//! Draws the chart of `docs/counting.md`: positions and BDD nodes by ply, for each encoding.
//! It takes a board, and writes SVG to stdout.

use c4_count::{Encoding, Grid, Limits, Order, Variant};
use std::{env, error::Error};

const WIDTH: f64 = 880.0;
const HEIGHT: f64 = 420.0;
/// The size of a panel's plotting area, and its distance from the top.
const PLOT: (f64, f64) = (350.0, 250.0);
const TOP: f64 = 40.0;

struct Series {
    label: &'static str,
    colour: &'static str,
    encoding: Encoding,
    order: Order,
    termination: bool,
}

/// Colours are from the palette of Okabe and Ito.
const SERIES: [Series; 4] = [
    Series {
        label: "standard by rows",
        colour: "#d55e00",
        encoding: Encoding::Standard,
        order: Order::Rows,
        termination: true,
    },
    Series {
        label: "standard by columns",
        colour: "#e69f00",
        encoding: Encoding::Standard,
        order: Order::Columns,
        termination: true,
    },
    Series {
        label: "compressed",
        colour: "#0072b2",
        encoding: Encoding::Compressed,
        order: Order::Columns,
        termination: true,
    },
    Series {
        label: "compressed, no termination",
        colour: "#009e73",
        encoding: Encoding::Compressed,
        order: Order::Columns,
        termination: false,
    },
];

struct Curve {
    label: &'static str,
    colour: &'static str,
    dashed: bool,
    values: Vec<f64>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let grid: Grid = env::args()
        .nth(1)
        .ok_or("name a board, such as 5x5")?
        .parse()?;
    let mut positions = Vec::<Curve>::new();
    let mut nodes = Vec::new();
    for Series {
        label,
        colour,
        encoding,
        order,
        termination,
    } in SERIES
    {
        let variant = Variant {
            encoding,
            order,
            termination,
        };
        let plies = c4_count::by_ply(grid, variant, Limits::default(), |_| ())?;
        let dashed = !termination;
        let curve = |label, colour, values| Curve {
            label,
            colour,
            dashed,
            values,
        };
        nodes.push(curve(
            label,
            colour,
            plies.iter().map(|p| p.nodes as f64).collect(),
        ));
        let peak = plies.iter().map(|ply| ply.nodes).max().unwrap_or(0);
        eprintln!("{label}: at most {peak} nodes a ply");
        // The positions do not depend on the encoding.
        if positions.iter().all(|curve| curve.dashed != dashed) {
            let label = if termination {
                "a four ends the game"
            } else {
                "no termination"
            };
            let values = plies.iter().map(|ply| ply.positions as f64).collect();
            positions.push(curve(label, "#333", values));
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
        text(left + 36.0, legend + 4.0, "start", curve.label);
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
