//! The rows of a sweep, in their fixed order.

use crate::args::Sweep;
use crate::failure::{Failure, Outcome};
use crate::files::{self, io_failure};
use crate::input::{pairs, text::decoded, values};
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use std::io::{self, Read, Seek};
use std::{path::Path, rc::Rc};
use twendo_core::Characteristic;

pub(super) struct Job {
    line: Option<usize>,
    pub(super) pair: Outcome<(Characteristic, BigUint)>,
    /// How much of the sweep lies before it, where that is known.
    pub(super) share: f64,
}

impl Job {
    pub(super) fn place(&self) -> String {
        match (self.line, &self.pair) {
            (Some(line), _) => format!("line {line}"),
            (None, Ok((p, degree))) => format!("p = {p}, n = {degree}"),
            (None, Err(_)) => "a row".into(),
        }
    }
}

type Source = Box<dyn Iterator<Item = Outcome<Job>>>;
pub(super) type Jobs = std::iter::Peekable<Source>;

/// (K mod N, N).
fn shard(text: &str) -> Outcome<[u64; 2]> {
    let wrong = || Failure::bad("--shard: give K/N with N at least 1 and K from 1 to N, or from 0 to N-1");
    let (index, count) = text.split_once('/').ok_or_else(wrong)?;
    let (index, count) = (values::word("--shard", index)?, values::word("--shard", count)?);
    if count > 0 && index <= count { Ok([index % count, count]) } else { Err(wrong()) }
}

/// The rows of this shard, and what tells this sweep from any other.
pub(super) fn open(args: &Sweep) -> Outcome<(Jobs, Value)> {
    let [index, count] = args.shard.as_deref().map_or(Ok([0, 1]), shard)?;
    let is_own = move |position: usize| (position as u64 + 1) % count == index;
    let (jobs, source) = match (&args.input, &args.primes, &args.degrees) {
        (Some(path), ..) => from_file(path, args.output.is_some(), is_own)?,
        (_, Some(primes), Some(degrees)) => from_range(primes, degrees, is_own)?,
        _ => return Err(Failure::bad("give --primes A..B with --degrees LIST, or --input FILE")),
    };
    Ok((
        jobs.peekable(),
        json!({"rows": source, "shard": [index, count], "output": format!("{:?}", args.format).to_lowercase()}),
    ))
}

fn from_range(
    primes: &str,
    degrees: &str,
    is_own: impl Fn(usize) -> bool + Copy + 'static,
) -> Outcome<(Source, Value)> {
    let ([first, last], degrees) =
        (values::range("--primes", primes)?, Rc::new(values::degrees("--degrees", degrees)?));
    if last.bits() > ff_small::Prime::MAX_BITS {
        return Err(Failure::limit("--primes: the limit is 1024 bits"));
    }
    let digest = degrees.iter().fold(Sha256::new(), |hash, degree| hash.chain_update(format!("{degree},")));
    let source = json!({"primes": [first.to_string(), last.to_string()], "degrees_sha256": format!("{:x}", digest.finalize())});
    let (start, span) = (first.clone(), (&last - &first + 1u8).to_f64().unwrap_or(f64::MAX));
    let odd = std::iter::successors(Some(first | BigUint::from(1u8)), |n| Some(n + 2u8))
        .take_while(move |n| *n <= last);
    let primes = odd.filter_map(|n| ff_small::Prime::new(n).ok()?.try_into().ok());
    // Each prime starts one shard further on, so that no shard gets only the even degrees.
    let rows = move |(k, p): (usize, Characteristic)| {
        let (degrees, share) = (degrees.clone(), (p.value() - &start).to_f64().unwrap_or(0.0) / span);
        (0..degrees.len())
            .filter(move |m| is_own(k + m))
            .map(move |m| Ok(Job { line: None, pair: Ok((p.clone(), degrees[m].clone())), share }))
    };
    Ok((Box::new(primes.enumerate().flat_map(rows)), source))
}

fn from_file(
    path: &Path,
    needs_digest: bool,
    is_own: impl Fn(usize) -> bool + 'static,
) -> Outcome<(Source, Value)> {
    let (mut source, mut hash) = (files::open(path)?, Sha256::new());
    let mut spool = || -> io::Result<Box<dyn Read>> {
        // A copy can be read twice even when the source is a pipe, and cannot change in between.
        let mut copy = tempfile::tempfile()?;
        io::copy(&mut source, &mut copy)
            .and_then(|_| copy.rewind())
            .and_then(|()| io::copy(&mut copy, &mut hash))
            .and_then(|_| copy.rewind())?;
        Ok(Box::new(copy))
    };
    let source = if needs_digest { spool().map_err(io_failure("read", path))? } else { source };
    let (rows, name) = (pairs::rows(decoded(source).map_err(io_failure("read", path))?), path.to_path_buf());
    let job = move |row: io::Result<pairs::Row>| {
        row.map(|(line, pair)| Job { line: Some(line), pair, share: 0.0 }).map_err(io_failure("read", &name))
    };
    let own = rows.enumerate().filter(move |(k, row)| row.is_err() || is_own(*k)).map(|pair| pair.1);
    Ok((Box::new(own.map(job)), json!({"input_sha256": format!("{:x}", hash.finalize())})))
}
