//! Proof that the crates work away from this checkout. It uses the last commit, and builds without optimisation.

use crate::tools::{Product, cargo, invariants, output, root, target};
use anyhow::{Context, Result, ensure};
use std::{fs, path::Path, process::Command};

const LIBRARIES: [&str; 6] =
    ["ff-small", "imag-quad", "quat-order", "ec-vélu", "classpoly-factor", "twendo-core"];

fn runs_main_job(prefix: &Path) -> Result<()> {
    ensure!(
        invariants(&Product(prefix.join("bin/twendo-cli")).json("find -p 439 -n 5 --maps")?) == "[247, 311]",
        "the installed binary is wrong"
    );
    Ok(())
}

pub(crate) fn run() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let (folder, version) = (scratch.path(), env!("CARGO_PKG_VERSION"));
    let outside = |arguments: &str| {
        let mut command = cargo(arguments);
        command.current_dir(folder).env("CARGO_TARGET_DIR", folder.join("target"));
        command.env("CARGO_PROFILE_DEV_OPT_LEVEL", "0").env("CARGO_PROFILE_DEV_DEBUG", "false");
        command
    };
    output(
        outside("install --debug --locked twendo-cli --root from-git --git")
            .arg(format!("file://{}", root().display())),
    )?;
    runs_main_job(&folder.join("from-git"))?;
    println!("installed from git");

    output(&mut cargo("package --workspace --exclude xtask --offline --no-verify"))?;
    // The packages find each other in their unpacked folders, as none of them is on a registry.
    let mut patches = String::from("[patch.crates-io]\n");
    for name in LIBRARIES.into_iter().chain(["twendo-cli"]) {
        output(
            Command::new("tar")
                .arg("xf")
                .arg(target().join(format!("package/{name}-{version}.crate")))
                .current_dir(folder),
        )?;
        patches += &if name == "twendo-cli" {
            String::new()
        } else {
            format!("\"{name}\" = {{ path = \"{name}-{version}\" }}\n")
        };
    }
    fs::create_dir(folder.join(".cargo"))?;
    fs::write(folder.join(".cargo/config.toml"), patches)?;
    fs::remove_file(folder.join(format!("twendo-cli-{version}/Cargo.lock")))?;
    output(&mut outside(&format!(
        "install --offline --debug --root from-package --config .cargo/config.toml --path twendo-cli-{version}"
    )))?;
    runs_main_job(&folder.join("from-package"))?;
    println!("installed from the packages");

    // Each project has one library as its only dependency, and that library's README example as its program.
    for name in LIBRARIES {
        let readme = fs::read_to_string(folder.join(format!("{name}-{version}/README.md")))?;
        let example = readme
            .split("```rust\n")
            .nth(1)
            .and_then(|rest| rest.split("```").next())
            .context("a README has no example")?;
        fs::create_dir_all(folder.join("user/src"))?;
        fs::write(
            folder.join("user/src/main.rs"),
            format!("fn main() {{ (|| {{\n{}}})().unwrap() }}\n", example.replace("\n# ", "\n")),
        )?;
        fs::write(
            folder.join("user/Cargo.toml"),
            format!(
                "[package]\nname = \"user\"\nedition = \"2024\"\n\n[dependencies]\n\"{name}\" = \"{version}\"\n"
            ),
        )?;
        output(&mut outside("run --offline --manifest-path user/Cargo.toml"))?;
        println!("{name} stands alone");
    }
    Ok(())
}
