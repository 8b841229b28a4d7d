//! From bytes, as people save them, to text.

use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Reads at most one byte more than `limit`, so that an endless input is refused too.
pub fn read_bounded(input: impl Read, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Decodes UTF-8, UTF-16, UTF-32 with a mark or Windows-1252, and ends every line with `\n`.
pub fn decode(bytes: &[u8]) -> String {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes),
        // `decode` lets a byte-order mark overrule the guess.
        _ => guess(bytes).decode(bytes).0.into_owned(),
    };
    // Some tools add a second mark, and DOS ones end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    text.replace("\r\n", "\n").replace('\r', "\n")
}

pub fn is_legacy(bytes: &[u8]) -> bool {
    Encoding::for_bom(bytes).is_none()
        && !bytes.starts_with(&[0, 0])
        && guess(bytes) == WINDOWS_1252
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    // Programs are mostly ASCII, so in UTF-16 every other byte is mostly zero.
    let zeros = |first| bytes.iter().skip(first).step_by(2).filter(|&&b| b == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > even && odd > bytes.len() / 8 => UTF_16LE,
        (even, odd) if even > odd && even > bytes.len() / 8 => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let character = |bytes: &[u8]| char::from_u32(unit(bytes.try_into().ok()?));
    bytes.chunks(4).map(|bytes| character(bytes).unwrap_or('\u{fffd}')).collect()
}
