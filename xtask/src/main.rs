//! Development tasks: `cargo xtask --help`.

mod bench;
mod consumers;
mod crosscheck;
mod fixtures;
mod standalone;
mod tools;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Rewrite the embedded tables, fixtures/generated, the README's picture, the snapshots and the outputs in the docs
    RegenFixtures {
        /// Write nothing, and fail if anything is stale
        #[arg(long)]
        check: bool,
    },
    /// Time the product beside PARI/GP on the same inputs, compare the answers, and print a table
    Bench {
        /// The groups to run [default: all]
        #[arg(value_enum)]
        groups: Vec<bench::Group>,
    },
    /// Compare the product with PARI/GP on seeded random inputs
    Crosscheck {
        #[arg(long, default_value_t = 0)]
        seed: u64,
        #[arg(long, default_value_t = 100)]
        rounds: u64,
    },
    /// Give the exports to the system that they are meant for
    Consume {
        #[arg(value_enum, required = true)]
        systems: Vec<consumers::System>,
    },
    /// Install from git and from the packaged crates, and use each library alone, all outside the checkout
    Standalone,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::RegenFixtures { check } => fixtures::run(check),
        Task::Bench { groups } => bench::run(&groups),
        Task::Crosscheck { seed, rounds } => crosscheck::run(seed, rounds),
        Task::Consume { systems } => consumers::run(&systems),
        Task::Standalone => standalone::run(),
    }
}
