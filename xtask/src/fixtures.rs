//! Everything in the repository that the product generates. It never touches `fixtures/reference` or `fixtures/formats`.

use crate::tools::{Product, cargo, output, root};
use anyhow::{Result, ensure};
use std::fs;

const PRINTED: [(&str, &str); 3] = [
    ("docs/graph-439.svg", "graph -p 439 -l 2,5,11 --format svg"),
    ("fixtures/generated/sweep.csv", "sweep --primes 5..60 --degrees 1..12 --format csv"),
    ("fixtures/generated/sweep.jsonl", "sweep --primes 5..60 --degrees 1..12"),
];
const CERTIFIED: [(&str, &str); 2] = [
    ("fixtures/generated/ring-fp.json", "endring -p 439 --curve 169,307"),
    ("fixtures/generated/ring-fp2.json", "endring -p 38177 --j 14421+18164*i"),
];

fn settle(path: &str, bytes: &[u8], check: bool) -> Result<()> {
    if fs::read(root().join(path)).ok().as_deref() != Some(bytes) {
        ensure!(!check, "{path} is stale; run `cargo xtask regen-fixtures`");
        fs::write(root().join(path), bytes)?;
        println!("rewrote {path}");
    }
    Ok(())
}

pub(crate) fn run(check: bool) -> Result<()> {
    // The table goes first, because the product is built with it.
    settle(
        "crates/classpoly-factor/tables/modular.bin",
        &classpoly_factor::modular::embedded_table()?,
        check,
    )?;
    let (product, folder) = (Product::checked()?, tempfile::tempdir()?);
    for (path, arguments) in PRINTED {
        settle(path, product.text(arguments)?.as_bytes(), check)?;
    }
    for (path, arguments) in CERTIFIED {
        output(product.command(arguments).arg("--certificate").arg(folder.path().join("ring.json")))?;
        settle(path, &fs::read(folder.path().join("ring.json"))?, check)?;
    }
    output(
        cargo("test --workspace --test snapshots").env("INSTA_UPDATE", if check { "no" } else { "always" }),
    )?;
    println!("the generated files are up to date");
    Ok(())
}
