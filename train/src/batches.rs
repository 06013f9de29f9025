//! Turns samples into the network's inputs, with the very code that makes them in play.
//!
//! A batch has samples of one board. `batches.py` reads it:
//!
//! ```text
//! u8                               the width, and the depth: the cells of a column that the network sees
//! u8   [size][width][depth][48]    the features
//! f32  [size][2]                   the chances of a win and of a loss
//! u8   [size][width]               how much each column should be liked
//! u8   [size][width]               1 for a safe move
//! ```

use crate::sample::{Sample, safe_columns};
use anyhow::{Result, ensure};
use c4_reader::internal::{DEPTH, FEATURES, Features};
use fastrand::Rng;
use std::{collections::BTreeMap, io::Write};

/// Writes `count` batches. Each sample is as likely as any other, and is mirrored half of the time.
pub fn write(
    samples: &[Sample],
    (count, size): (usize, usize),
    random: &mut Rng,
    out: &mut impl Write,
) -> Result<()> {
    ensure!(!samples.is_empty(), "the files have no samples");
    let mut boards = BTreeMap::<[u8; 2], Vec<&Sample>>::new();
    for sample in samples {
        boards.entry(sample.size).or_default().push(sample);
    }
    for _ in 0..count {
        let board @ [width, height] = samples[random.usize(..samples.len())].size;
        let (own, depth) = (&boards[&board], DEPTH.min(height.into()));
        let [mut inputs, mut chances, mut moves, mut safe] = [const { Vec::<u8>::new() }; 4];
        for _ in 0..size {
            let sample = *own[random.usize(..own.len())];
            let sample = if random.bool() {
                sample.mirrored()?
            } else {
                sample
            };
            let position = sample.position()?;
            let (features, safe_columns) = (Features::new(&position), safe_columns(&position));
            for column in 0..width {
                let end = inputs.len() + depth * FEATURES;
                inputs.extend(features.of_column(&position, column).as_flattened());
                inputs.resize(end, 0);
                safe.push(safe_columns.contains(&column).into());
            }
            chances.extend({ sample.chances }.map(f32::to_ne_bytes).as_flattened());
            moves.extend(&sample.moves[..width.into()]);
        }
        for part in [vec![width, depth as u8], inputs, chances, moves, safe] {
            out.write_all(&part)?;
        }
    }
    Ok(out.flush()?)
}
