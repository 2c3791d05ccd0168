//! The arithmetic kernels beside PARI/GP, FLINT and crypto-bigint, on one thread.

use super::table::{duration, print_row, rounded};
use crate::tools::{gp, output, python, target};
use anyhow::{Context, Result};
use std::process::Command;

/// Each program prints lines of a name and the seconds, for the same primes and sizes.
pub(super) fn run() -> Result<()> {
    let own = output(&mut Command::new(target().join("release/kernels")))?;
    let flint = output(python().args(["-c", include_str!("../../peers/kernels.py")])).unwrap_or_default();
    let crypto_bigint = output(Command::new(target().join("release/kernels")).arg("crypto-bigint"))?;
    let peers = [
        ("PARI", gp(include_str!("../../peers/kernels.gp"), 1)?),
        ("FLINT", flint),
        ("crypto-bigint", crypto_bigint),
    ];
    for line in own.lines() {
        let (name, seconds) = line.rsplit_once(' ').context("a line has no time")?;
        let seconds: f64 = seconds.parse()?;
        let ratio = |(peer, lines): &(&str, String)| {
            let time: f64 =
                lines.lines().find_map(|line| line.strip_prefix(name))?.replace(' ', "").parse().ok()?;
            Some(format!("{peer} {}×", rounded(time / seconds)))
        };
        print_row([
            name,
            &duration(seconds),
            "",
            "",
            &peers.iter().filter_map(ratio).collect::<Vec<_>>().join(", "),
            "",
        ]);
    }
    Ok(())
}
