//! The virtual environment under `bench/target` in which Python packages are timed.

use anyhow::{Context, Result, ensure};
use std::{
    path::{Path, PathBuf},
    process::Command,
};

/// A path from the `bench` folder.
pub fn in_bench(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn succeed(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("{command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}

/// The environment's interpreter, once it has what `requirements.txt` names.
pub fn with_peers() -> Result<PathBuf> {
    let environment = in_bench("target/venv");
    if !environment.join("bin/pip").exists() {
        let mut python = Command::new("python3");
        succeed(python.args(["-m", "venv"]).arg(&environment))?;
    }
    let python = environment.join("bin/python");
    succeed(
        pip_install(&python)
            .arg("-r")
            .arg(in_bench("requirements.txt")),
    )?;
    Ok(python)
}

/// The same, with this checkout's `c4_tablebase` too.
pub fn with_package() -> Result<PathBuf> {
    let python = with_peers()?;
    succeed(pip_install(&python).arg(in_bench("..")))?;
    Ok(python)
}

fn pip_install(python: &Path) -> Command {
    let mut command = Command::new(python);
    command.args([
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
    ]);
    command
}
