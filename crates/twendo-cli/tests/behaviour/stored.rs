//! Files from `fixtures/formats`, which were written once for each format version and must always open.

use crate::common::{run, workspace};
use std::fs;

#[test]
fn certificates_of_version_1_verify_however_they_were_saved() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["chain", "walk", "cycle"] {
        let text =
            fs::read_to_string(workspace().join(format!("fixtures/formats/certificate-1-{name}.json")))
                .unwrap();
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        for bytes in [
            text.into_bytes(),
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            windows.into_bytes(),
        ] {
            fs::write(folder.path().join("ring.json"), bytes).unwrap();
            assert!(run(folder.path(), "verify ring.json --json").1.starts_with("{\"valid\":true"), "{name}");
        }
    }
}

#[test]
fn a_half_done_sweep_of_version_1_resumes() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["sweep-1.csv", "sweep-1.csv.sweep"] {
        fs::copy(workspace().join("fixtures/formats").join(name), folder.path().join(name)).unwrap();
    }
    let (code, _, stderr) =
        run(folder.path(), "sweep --primes 5..60 --degrees 1..12 --format csv --output sweep-1.csv");
    assert!(code == 0 && stderr.contains("resuming"), "{stderr}");
    assert_eq!(
        fs::read(folder.path().join("sweep-1.csv")).unwrap(),
        fs::read(workspace().join("fixtures/generated/sweep.csv")).unwrap()
    );
}
