//! `sweep`: `find` on a stream of rows, in batches of bounded size.

mod jobs;
mod record;
mod store;

use crate::args::{Sweep, SweepFormat};
use crate::failure::{Failure, Outcome, note};
use crate::files::io_failure;
use crate::progress::with_bar;
use crate::render::counted;
use jobs::{Job, Jobs};
use num_bigint::BigUint;
use std::io::Write;
use std::time::{Duration, Instant};
use twendo_core::{Characteristic, Sweeper};

const MAX_BATCH: usize = 1 << 13;

/// The rows that failed: how many, and the exit code that tells of them.
#[derive(Default)]
struct Faults {
    count: usize,
    code: Option<u8>,
}

impl Faults {
    fn report(&mut self, job: &Job, failure: Failure) {
        note(format_args!("error: {}: {}", job.place(), failure.message));
        self.count += 1;
        self.code = Some(self.code.map_or(failure.code, |code| code.min(failure.code)));
    }
}

pub(crate) fn run(args: &Sweep, out: &mut dyn Write) -> Outcome {
    let (mut jobs, identity) = jobs::open(args)?;
    let mut faults = Faults::default();
    if jobs.peek().is_none() {
        note("this sweep has no rows");
    }
    match &args.output {
        Some(path) => {
            let mut file = store::open(path, args, &identity, &mut jobs, &mut faults)?;
            let mut write = |bytes: &[u8]| {
                file.write_all(bytes).map_err(|error| io_failure("write", path)(error)).map_err(|failure| {
                    Failure { message: failure.message + "; the same command resumes the sweep", ..failure }
                })
            };
            with_bar("sweep", |options| compute(&mut jobs, args.format, &mut faults, &mut write, &options))?;
            if file.metadata().is_ok_and(|metadata| metadata.is_file()) {
                file.sync_all().map_err(io_failure("write", path))?;
            }
        }
        None => {
            out.write_all(record::header(args.format).as_bytes())?;
            compute(
                &mut jobs,
                args.format,
                &mut faults,
                &mut |bytes| Ok(out.write_all(bytes).and_then(|()| out.flush())?),
                &Default::default(),
            )?;
        }
    }
    faults.code.map_or(Ok(()), |code| {
        Err(Failure {
            code,
            message: format!("{} had no answer; all others were done", counted(faults.count, "row", "rows")),
        })
    })
}

fn compute(
    jobs: &mut Jobs,
    format: SweepFormat,
    faults: &mut Faults,
    write: &mut dyn FnMut(&[u8]) -> Outcome,
    options: &twendo_core::Options,
) -> Outcome {
    let (mut sweeper, mut size, mut done) = (Sweeper::default(), 4 * rayon::current_num_threads(), 0);
    loop {
        let (start, batch) = (Instant::now(), jobs.take(size).collect::<Outcome<Vec<Job>>>()?);
        let mut groups: Vec<(Characteristic, Vec<BigUint>)> = Vec::new();
        for (p, degree) in batch.iter().filter_map(|job| job.pair.as_ref().ok()) {
            match groups.last_mut() {
                Some((last, degrees)) if last == p && degrees.len() < size / 32 => {
                    degrees.push(degree.clone())
                }
                _ => groups.push((p.clone(), vec![degree.clone()])),
            }
        }
        let (mut records, mut bytes) =
            (sweeper.run(&groups, |finding| Ok(record::write(&finding?, format))).into_iter(), Vec::new());
        for job in &batch {
            match job
                .pair
                .as_ref()
                .map_err(Failure::clone)
                .and_then(|_| records.next().unwrap_or_else(|| Err(Failure::failed("no answer came back"))))
            {
                Ok(record) => bytes.extend(record),
                Err(failure) => faults.report(job, failure),
            }
        }
        write(&bytes)?;
        let Some(last) = batch.last() else { return Ok(()) };
        done += batch.len();
        if let Some(progress) = &options.progress {
            progress(&format!("{done} rows"), (last.share * 1e6) as u64, 1_000_000);
        }
        // Batches of under a second keep all cores busy, and a kill costs little.
        size = if start.elapsed() < Duration::from_millis(300) {
            (2 * size).min(MAX_BATCH)
        } else {
            (size / 2).max(4 * rayon::current_num_threads())
        };
    }
}
