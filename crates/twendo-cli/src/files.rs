//! Reading and writing the user's files.

use crate::failure::{Failure, Outcome};
use crate::input::text::decoded;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use twendo_core::Certificate;

const MAX_CERTIFICATE: u64 = 16 << 20;

/// A failure to read or write, with the path.
pub(crate) fn io_failure<'a>(action: &'a str, path: &'a Path) -> impl Fn(io::Error) -> Failure + 'a {
    move |error| Failure::from(error).within(format_args!("cannot {action} {}", path.display()))
}

/// The file, or standard input for `-`.
pub(crate) fn open(path: &Path) -> Outcome<Box<dyn Read>> {
    Ok(if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path).map_err(io_failure("read", path))?)
    })
}

pub(crate) fn read_certificate(path: &Path) -> Outcome<Certificate> {
    let mut bytes = Vec::new();
    decoded(open(path)?)
        .and_then(|text| text.take(MAX_CERTIFICATE + 1).read_to_end(&mut bytes))
        .map_err(io_failure("read", path))?;
    if bytes.len() as u64 > MAX_CERTIFICATE {
        return Err(Failure::limit("a certificate may have up to 16 MiB").within(path.display()));
    }
    Certificate::from_json(&String::from_utf8_lossy(&bytes))
        .map_err(|error| Failure::from(error).within(path.display()))
}

/// A file that appears whole or not at all. Making one early shows a bad path before a long search, not after.
pub(crate) struct AtomicFile<'a> {
    path: &'a Path,
    /// `None` for a device or a pipe, which cannot be replaced.
    draft: Option<(tempfile::NamedTempFile, std::path::PathBuf)>,
}

impl<'a> AtomicFile<'a> {
    pub(crate) fn new(path: &'a Path) -> Outcome<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file() && !existing.is_dir()) {
            return Ok(Self { path, draft: None });
        }
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_path_buf());
        let folder =
            target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // Opened by hand, so that it gets the usual permissions and not those of a secret.
        let draft = tempfile::Builder::new()
            .prefix(".twendo")
            .make_in(folder, |name| File::create_new(name))
            .map_err(io_failure("write", path))?;
        Ok(Self { path, draft: Some((draft, target)) })
    }

    pub(crate) fn finish(self, text: &str) -> Outcome {
        let Some((mut draft, target)) = self.draft else {
            return fs::write(self.path, text).map_err(io_failure("write", self.path));
        };
        let written = draft.write_all(text.as_bytes()).and_then(|()| draft.as_file().sync_all());
        written.and_then(|()| Ok(draft.persist(target).map(drop)?)).map_err(io_failure("write", self.path))
    }
}
