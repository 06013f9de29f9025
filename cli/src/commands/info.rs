//! `info`: what a table's header says, for people or as JSON.

use crate::{
    table_file::{contents, naming, note_old_format, values},
    units,
    words::{rules, values_word},
};
use anyhow::Result;
use c4_builder::{Info, PlyInfo};
use c4_engine::MappedFile;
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
    let info = c4_builder::info(&MappedFile::open(&args.table)?).map_err(naming(&args.table))?;
    let out = &mut io::stdout().lock();
    if args.json {
        writeln!(out, "{}", to_json(&info))?;
    } else {
        write_text(out, &info)?;
    }
    note_old_format(&info, &args.table);
    Ok(())
}

fn nodes(info: &Info) -> u64 {
    let nodes = info.plies.iter().map(|ply| ply.nodes);
    nodes.fold(0, u64::saturating_add)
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
    if let Some(rules) = rules(info.board.into()) {
        writeln!(out, "Rules:   {rules}")?;
    }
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
