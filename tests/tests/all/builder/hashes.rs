//! The same settings give the same bytes on every machine, and in every release that writes this
//! format. Users compare tables by their hashes, and a checkpoint resumes only if the blocks are the same.

use super::{exact, trimmed};
use c4_builder::Layout;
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
        ("4x4", Values::Outcomes, Layout::Full, "96841b01e4bef88218b6cae2a43522f71db95c2c2d0d62401e4890414c6f2a08"),
        ("5x4", Values::Outcomes, Layout::Full, "95850bfd0549fb25f8279accb89e239f19b4102d7bdc83cdff0e0c13d40eb092"),
        ("5x4", Values::Scores, Layout::Small, "a94729f28f47a6792bc882e35478ba4d61607b661491096965cf948b9c2134d7"),
        ("5x5", Values::Scores, Layout::Full, "3812f2479e3f6210f6186d63b38bfc941ace074db4f4dcec8f630f4045fcd766"),
        ("4x6", Values::Scores, Layout::Full, "5d8b9b631e71eb1ce62c9c79e3f632d6955accbed81b3e0fccac21ad51b99234"),
        ("9x2", Values::Scores, Layout::Full, "5ceb798d79e979d2e8bae8853519672c2de32b25a7937bcf76fa9abfeb036b33"),
        ("8x3", Values::Outcomes, Layout::Full, "cbb118b2303b08aae0c2bc086816577ac875a7e6d582a6484957278ebab59a04"),
        ("6x5", Values::Scores, Layout::Full, "f4d1d0198f7e2955c82dff105760de782632c07f0cc9177f679de61a5a7b53b5"),
        // This has the tuned order of 6x6.
        ("6x6-connect3", Values::Outcomes, Layout::Full, "6f14560ebce8b635123fd5561fbdcb814c71e2294bca4f8c92cd7f70453e0413"),
    ];
    for (board, values, layout, hash) in tables {
        let bytes = table(board.parse().unwrap(), values, layout);
        assert_eq!(sha256(&bytes), hash, "{board} {values:?} {layout:?}");
    }
}

#[test]
fn a_trimmed_table_keeps_its_bytes() {
    let signs = trimmed(&exact("5x5"), |trim| trim.values = Some(Values::Outcomes));
    let hash = "65bb4a7c5612ab238365c0bba780ac5c1146fea3a212d28014422e9365d062bf";
    assert_eq!(sha256(&signs.unwrap()), hash);
}

#[test]
fn the_opening_table_is_the_documented_one() {
    let hash = sha256(include_bytes!("../../../../engine/opening-7x6.c4t"));
    assert_eq!(
        hash,
        "4568789f2d042af5f271b8032c785834db3d664f77f99073463bfb7837508ea6"
    );
    assert!(include_str!("../../../../docs/results.md").contains(&hash));
}
