//! `info`: what a table's header says, for people or as JSON.

use crate::{
    table_file::{blame, map},
    units,
    words::values_word,
};
use anyhow::Result;
use c4_builder::{Info, PlyInfo};
use serde_json::json;
use std::{
    io::{self, Write},
    path::PathBuf,
};

#[derive(clap::Args)]
pub struct Args {
    /// The table to describe
    table: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<()> {
    let info = c4_builder::info(&map(&args.table)?).map_err(blame(&args.table))?;
    let out = &mut io::stdout().lock();
    if args.json {
        writeln!(out, "{}", to_json(&info))?;
    } else {
        write_text(out, &info)?;
    }
    Ok(())
}

/// The kind of values over all plies.
fn values(info: &Info) -> &'static str {
    match info.plies.split_first() {
        None => "none",
        Some((first, rest)) if rest.iter().all(|ply| ply.values == first.values) => {
            values_word(first.values)
        }
        Some(_) => "mixed",
    }
}

fn nodes(info: &Info) -> u64 {
    let nodes = info.plies.iter().map(|ply| ply.nodes);
    nodes.fold(0, u64::saturating_add)
}

/// What a table stores, in a few words.
pub fn contents(info: &Info) -> String {
    let (values, count) = (values(info), info.plies.len());
    match info.plies.last().map(|last| last.ply) {
        None => "no plies".to_owned(),
        Some(last) if usize::from(last) + 1 == count => {
            format!("{values} values of plies 0-{last}")
        }
        Some(last) => format!("{values} values of {count} of the plies 0-{last}"),
    }
}

fn to_json(info: &Info) -> serde_json::Value {
    let ply = |ply: &PlyInfo| {
        json!({
            "ply": ply.ply,
            "values": values_word(ply.values),
            "coding": ply.coding(),
            "nodes": ply.nodes,
            "bytes": ply.bytes,
        })
    };
    json!({
        "board": info.board.to_string(),
        "version": info.version,
        "values": values(info),
        "nodes": nodes(info),
        "bytes": info.bytes,
        "plies": info.plies.iter().map(ply).collect::<Vec<_>>(),
    })
}

fn write_text(out: &mut impl Write, info: &Info) -> io::Result<()> {
    writeln!(out, "Board:   {}", info.board)?;
    writeln!(out, "Format:  version {}", info.version)?;
    writeln!(out, "Holds:   {}", contents(info))?;
    writeln!(out, "Nodes:   {}", nodes(info))?;
    writeln!(out, "Bytes:   {} ({})", info.bytes, units::size(info.bytes))?;
    writeln!(out, "\nply  values  coding         nodes         bytes")?;
    for ply in &info.plies {
        writeln!(
            out,
            "{:3}  {:6}  {:7} {:12}  {:12}",
            ply.ply,
            values_word(ply.values),
            ply.coding(),
            ply.nodes,
            ply.bytes
        )?;
    }
    Ok(())
}
