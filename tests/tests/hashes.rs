//! The same settings give the same bytes on every machine and in every release. Users compare
//! tables by their hashes, and a checkpoint resumes only if nothing here has changed.
//!
//! The hashes are those of the files that release 0.1.0 wrote.

use c4_builder::{Layout, Trim, trim_in_memory};
use c4_reader::Values;
use c4_tests::tables::table;
use sha2::{Digest, Sha256};

fn sha256(bytes: &[u8]) -> String {
    let hash = Sha256::digest(bytes);
    hash.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
fn built_tables_keep_their_bytes() {
    #[rustfmt::skip]
    let tables = [
        ("4x4", Values::Outcomes, Layout::Full, "fa41ad9ded8f4d6c3bc09ab30f83c4c8bf871b115123e6bed5fab49a46e21efc"),
        ("5x4", Values::Outcomes, Layout::Full, "6449c3481c9969ac2cba180cd8eca66d3215a1aaf503b8591c8095491d7ab0db"),
        ("5x4", Values::Scores, Layout::Small, "d02097e82256e7cd5fecce33ba686709229962ec379ac5553558c3acc393c1b5"),
        ("4x6", Values::Scores, Layout::Full, "20550c6e37ee92871be6f99b87059440c5e0970b9371642ef0e50b84f78896c4"),
        ("9x2", Values::Scores, Layout::Full, "2f15d4d682770f20429077cf700cb87973d28a8c150b1a2465a028d01f195894"),
        ("8x3", Values::Outcomes, Layout::Full, "8f0605642179938b9ff7e0fb1be1397dd4a6335d7fa422a31548b1165b83e53d"),
    ];
    for (board, values, layout, hash) in tables {
        let bytes = table(board.parse().unwrap(), values, layout);
        assert_eq!(sha256(&bytes), hash, "{board} {values:?} {layout:?}");
    }
}

/// Of the boards that have an order of their own, 6x6 is the quickest to build.
#[test]
fn a_table_in_a_tuned_order_keeps_its_bytes() {
    let bytes = table("6x6".parse().unwrap(), Values::Outcomes, Layout::Full);
    let hash = "60ca9ea55150b0b47377c224fdbb7497a3fe77b9d5e28fbbd1a780037d709ca3";
    assert_eq!(sha256(&bytes), hash);
    assert!(include_str!("../../docs/results.md").contains(hash));
}

#[test]
fn a_trimmed_table_keeps_its_bytes() {
    let exact = table("5x5".parse().unwrap(), Values::Scores, Layout::Full);
    assert_eq!(
        sha256(&exact),
        "00b29658e584ca5fb7bc5310a104b8d941471cc11b77ba37d81018b1edcf1d72"
    );
    let mut trim = Trim::default();
    trim.values = Some(Values::Outcomes);
    assert_eq!(
        sha256(&trim_in_memory(&exact, &trim).unwrap()),
        "e2c07c0eed93237100f8baf2a4cb72f5806918190028c6ef1b248a3e6804c4b4"
    );
}

#[test]
fn the_opening_table_is_the_documented_one() {
    let hash = sha256(include_bytes!("../../engine/opening-7x6.c4t"));
    assert_eq!(
        hash,
        "9d13c4605e65679bd4362948d5c3504e0d61d1bd07096968a0840e6a93f35b92"
    );
    assert!(include_str!("../../docs/building.md").contains(&hash));
}
