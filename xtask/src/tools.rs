//! Running cargo, the product and PARI/GP.

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}

pub(crate) fn target() -> PathBuf {
    root().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// Cargo in the workspace, with arguments that hold no spaces.
pub(crate) fn cargo(arguments: &str) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(root()).args(arguments.split_whitespace());
    command
}

/// Runs a command to success, and returns what it printed.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let result = command
        .output()
        .with_context(|| format!("cannot run {}; is it installed?", command.get_program().display()))?;
    let (stdout, stderr) = (String::from_utf8_lossy(&result.stdout), String::from_utf8_lossy(&result.stderr));
    ensure!(result.status.success(), "{command:?} failed:\n{stdout}{stderr}");
    Ok(stdout.into_owned())
}

/// The Python that has the optional packages: $PYTHON, or else python3.
pub(crate) fn python() -> Command {
    Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()))
}

/// The binary `twendo-cli`.
pub(crate) struct Product(pub(crate) PathBuf);

impl Product {
    /// The build that the tests use, so that nothing is compiled twice.
    pub(crate) fn checked() -> Result<Self> {
        output(cargo("test --workspace --no-run --quiet").stderr(Stdio::inherit()))?;
        Ok(Self(target().join("debug/twendo-cli")))
    }

    pub(crate) fn release() -> Result<Self> {
        output(
            cargo("build --release --workspace --bins --features xtask/kernels").stderr(Stdio::inherit()),
        )?;
        Ok(Self(target().join("release/twendo-cli")))
    }

    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(&self.0);
        command.args(arguments.split_whitespace());
        command
    }

    pub(crate) fn text(&self, arguments: &str) -> Result<String> {
        output(&mut self.command(arguments))
    }

    pub(crate) fn json(&self, arguments: &str) -> Result<Value> {
        Ok(serde_json::from_str(&self.text(&format!("{arguments} --json"))?)?)
    }
}

/// Runs a script in PARI/GP, with the functions of `peers/baselines.gp`.
pub(crate) fn gp(script: &str, threads: usize) -> Result<String> {
    let mut file = tempfile::tempfile()?;
    writeln!(file, "{}\n{script}", include_str!("../peers/baselines.gp"))?;
    file.rewind()?;
    let settings = format!(
        "-q -f -D parisize=512M -D parisizemax=8G -D threadsizemax=2G -D debugmem=0 -D nbthreads={threads}"
    );
    let result = Command::new("gp")
        .args(settings.split(' '))
        .stdin(file)
        .output()
        .context("cannot run gp; install Debian's pari-gp")?;
    let errors = String::from_utf8_lossy(&result.stderr);
    ensure!(
        result.status.success() && !errors.contains("at top-level") && !errors.contains("syntax error"),
        "gp failed:\n{errors}"
    );
    Ok(String::from_utf8_lossy(&result.stdout).trim().to_string())
}

/// JSON numbers, strings and arrays as PARI/GP reads and prints them.
pub(crate) fn to_gp(value: &Value) -> String {
    match value {
        Value::Array(items) => format!("[{}]", items.iter().map(to_gp).collect::<Vec<_>>().join(", ")),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

/// One key of each item of an array.
pub(crate) fn column(items: &Value, key: &str) -> Value {
    items.as_array().into_iter().flatten().map(|item| item[key].clone()).collect()
}

/// The distinct j-invariants in an answer of `find`.
pub(crate) fn invariants(finding: &Value) -> String {
    let mut all = column(&finding["curves"], "j").as_array().cloned().unwrap_or_default();
    all.dedup();
    to_gp(&all.into())
}
