//! Hands the memory map to the linker, and names the table that `flash` holds.

fn main() {
    let folder = env!("CARGO_MANIFEST_DIR");
    println!("cargo::rustc-link-search={folder}");
    println!("cargo::rustc-link-arg-bins=-Tlink.x");
    println!("cargo::rerun-if-changed=memory.x");

    let table = std::env::var("C4_FLASH_TABLE")
        .unwrap_or_else(|_| format!("{folder}/../../tests/tables/v1-5x4-exact-small.c4t"));
    println!("cargo::rustc-env=C4_FLASH_TABLE={table}");
    println!("cargo::rerun-if-env-changed=C4_FLASH_TABLE");
}
