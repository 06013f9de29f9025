//! The forecast stays near the builds that `docs/results.md` records, and near real small ones.

use c4_builder::{Layout, Options, estimate};
use c4_reader::Values;
use c4_tests::tables::{options, table};
use std::{num::NonZeroUsize, path::Path};

/// The numbers of each row of the page's table of costs, by its board.
fn recorded() -> Vec<(&'static str, Vec<f64>)> {
    let page = include_str!("../../../../docs/results.md");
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
fn the_size_is_within_a_factor_of_two_of_real_small_tables() {
    for board in ["5x4", "5x5", "6x5", "9x2"] {
        for values in [Values::Outcomes, Values::Scores] {
            let mut options = options(board);
            (options.values, options.force) = (values, true);
            let forecast = estimate(&options, Path::new("unbuilt.c4t")).unwrap();
            let real = table(options.board, values, Layout::Full);
            let ratio = forecast.table as f64 / real.len() as f64;
            assert!((0.5..2.0).contains(&ratio), "{board} {values:?}: {ratio}");
        }
    }
}
