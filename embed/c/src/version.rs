//! The release, as the header has it and as the library has it.

/// The first part of the release that this header is from.
pub const C4_VERSION_MAJOR: u32 = 0;
/// The second part.
pub const C4_VERSION_MINOR: u32 = 1;
/// The third part.
pub const C4_VERSION_PATCH: u32 = 1;
/// All three in one number, which grows from release to release.
pub const C4_VERSION: u32 = C4_VERSION_MAJOR * 1000000 + C4_VERSION_MINOR * 1000 + C4_VERSION_PATCH;

/// The `C4_VERSION` of the library. It has all that a header declares if it is no less than that
/// header's.
#[unsafe(no_mangle)]
pub extern "C" fn c4_version() -> u32 {
    C4_VERSION
}

#[test]
fn the_version_is_the_crates() {
    let version = format!("{C4_VERSION_MAJOR}.{C4_VERSION_MINOR}.{C4_VERSION_PATCH}");
    assert_eq!(version, env!("CARGO_PKG_VERSION"));
}
