//! Text files in the encodings that editors and spreadsheets write.

use encoding_rs_io::DecodeReaderBytesBuilder;
use std::io::{self, BufRead, BufReader, Cursor, Read};

/// The text as UTF-8, without a byte order mark. UTF-16 is known by its mark or by its zero bytes.
pub(crate) fn decoded(mut source: impl Read) -> io::Result<impl BufRead> {
    let mut start = Vec::new();
    source.by_ref().take(2).read_to_end(&mut start)?;
    let encoding = match start[..] {
        [0, 1..=255] => Some(encoding_rs::UTF_16BE),
        [1..=255, 0] => Some(encoding_rs::UTF_16LE),
        _ => None,
    };
    Ok(BufReader::new(
        DecodeReaderBytesBuilder::new()
            .encoding(encoding)
            .strip_bom(true)
            .build(Cursor::new(start).chain(source)),
    ))
}

/// The lines, which end in LF, CRLF or CR. A line past `limit` bytes is cut to one byte more.
pub(crate) fn lines(source: impl BufRead, limit: usize) -> impl Iterator<Item = io::Result<String>> {
    let (mut bytes, mut after_return) = (source.bytes(), false);
    std::iter::from_fn(move || {
        let mut line = Vec::new();
        loop {
            let byte = match bytes.next() {
                Some(Ok(byte)) => byte,
                Some(Err(error)) => return Some(Err(error)),
                None if line.is_empty() => return None,
                None => break,
            };
            match (byte, std::mem::replace(&mut after_return, byte == b'\r')) {
                (b'\n', true) => {}
                (b'\n' | b'\r', _) => break,
                _ if line.len() <= limit => line.push(byte),
                _ => {}
            }
        }
        // What is not UTF-8 is taken for the Western code page, as older spreadsheets write it.
        Some(Ok(String::from_utf8(line)
            .unwrap_or_else(|error| encoding_rs::WINDOWS_1252.decode(error.as_bytes()).0.into_owned())))
    })
}
