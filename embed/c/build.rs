//! Gives the shared library the name by which a program finds it, where the platform has those.

use std::env;

fn main() {
    println!("cargo::rerun-if-env-changed=C4_SONAME");
    let target = |key: &str| env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    if target("VENDOR") == "apple" {
        // Otherwise a program would look for the library in the folder where it was built.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libc4.dylib");
    } else if target("FAMILY") == "unix" {
        // Cargo writes no file but `libc4.so`, so under another name a program would not find it.
        // Whoever installs the library as `libc4.so.0` says so.
        let name = env::var("C4_SONAME").unwrap_or_else(|_| "libc4.so".to_owned());
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{name}");
    }
}
