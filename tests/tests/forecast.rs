//! The forecast stays near the builds that `docs/results.md` records. Nothing is built here.

use c4_builder::{Layout, Options, estimate};
use c4_reader::{SECTOR, format::sector};
use std::{num::NonZeroUsize, path::Path};

/// The numbers of each row of the page's table of costs, by its board.
fn recorded() -> Vec<(&'static str, Vec<f64>)> {
    let page = include_str!("../../docs/results.md");
    let section = page.split("\n## ").find(|s| s.starts_with("Costs"));
    let number = |cell: &str| cell.split(' ').next()?.replace(',', "").parse().ok();
    let row = |line: &'static str| {
        let mut cells = line.strip_prefix('|')?.split('|').map(str::trim);
        let board = cells.next()?;
        let numbers = Vec::from_iter(cells.map_while(number));
        (!numbers.is_empty()).then_some((board, numbers))
    };
    section.unwrap().lines().filter_map(row).collect()
}

#[test]
fn work_memory_disk_and_size_are_within_a_half_of_the_record() {
    let rows = recorded();
    assert!(rows.len() >= 4);
    for (board, numbers) in rows {
        let [_, core_minutes, memory, disk, _, table] = numbers[..] else {
            panic!("the row of {board} has other columns");
        };
        let small = board.strip_suffix(", small");
        let mut options = Options::new(small.unwrap_or(board).parse().unwrap());
        if small.is_some() {
            options.layout = Layout::Small;
        }
        // One thread, so that the number of cores here does not matter.
        options.threads = NonZeroUsize::MIN;
        options.memory = Some(18_000_000_000);
        options.force = true;
        let forecast = estimate(&options, Path::new("unbuilt.c4t")).unwrap();
        for (what, ratio) in [
            ("work", forecast.time.as_secs_f64() / 60.0 / core_minutes),
            ("memory", forecast.memory as f64 / 1e9 / memory),
            ("disk", forecast.disk as f64 / 1e9 / disk),
            ("size", forecast.table as f64 / table),
        ] {
            assert!((1.0 / 1.5..1.5).contains(&ratio), "{board} {what}: {ratio}");
        }
    }
}

#[test]
fn the_size_counts_the_checksums_of_the_sectors() {
    for board in ["4x4", "5x4", "6x5", "7x6", "7x7", "8x6"] {
        let mut options = Options::new(board.parse().unwrap());
        options.force = true;
        let bytes = estimate(&options, Path::new("unbuilt.c4t")).unwrap().table;
        // Only a length that has four bytes of checksum for each sector is that of a table.
        let sectors = bytes / (SECTOR as u64 + 4);
        assert_eq!(sector::file_len(sectors * SECTOR as u64), bytes, "{board}");
    }
}
