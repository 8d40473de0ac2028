//! A text file as numbered lines and numbers, with errors that say where.

use std::path::Path;

use crate::{Cost, Error, Result, files};

pub(super) struct Text<'a> {
    path: &'a Path,
    content: String,
}

impl<'a> Text<'a> {
    pub(super) fn read(path: &'a Path) -> Result<Self> {
        let mut content = decode(files::read(path)?);
        if content.contains('\r') {
            content = content.replace("\r\n", "\n").replace('\r', "\n");
        }
        Ok(Self { path, content })
    }

    /// Every line, with its number, less any `#` comment and the space around it.
    pub(super) fn lines(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        let end_marks = |c: char| c.is_whitespace() || c == '\u{feff}' || c == '\u{1a}';
        let bare = self.content.lines().map(move |line| {
            line.split_once('#').map_or(line, |(before, _)| before).trim_matches(end_marks)
        });
        (1..).zip(bare)
    }

    pub(super) fn number<C: Cost>(&self, line: usize, word: &str) -> Result<C> {
        let whole = word.split_once('.').filter(|(_, zeros)| zeros.bytes().all(|b| b == b'0'));
        let found = C::from_text(word).or_else(|| C::from_text(whole?.0));
        found.ok_or_else(|| {
            let digits = word.strip_prefix(['-', '+']).unwrap_or(word);
            if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
                self.error(line, format!("{} would overflow 64 bits", quoted(word)))
            } else if word.parse().is_ok_and(f64::is_finite) {
                Error::Decimal { path: self.path.into(), line }
            } else {
                self.error(line, format!("expected a number, but found {}", quoted(word)))
            }
        })
    }

    pub(super) fn error(&self, line: usize, reason: impl Into<String>) -> Error {
        Error::Format { path: self.path.into(), line, reason: reason.into() }
    }
}

/// The start of a word, safe to print.
pub(super) fn quoted(word: &str) -> String {
    const SHOWN: usize = 24;
    let start: String = word.chars().take(SHOWN).flat_map(char::escape_debug).collect();
    format!("'{start}{}'", if word.chars().nth(SHOWN).is_some() { "..." } else { "" })
}

/// These formats are ASCII, so only UTF-16 needs telling from the rest.
fn decode(bytes: Vec<u8>) -> String {
    let unit: fn([u8; 2]) -> u16 = match bytes[..] {
        [0xff, 0xfe, ..] | [(1..), 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, (1..), ..] => u16::from_be_bytes,
        _ => {
            let latin = |error: std::string::FromUtf8Error| {
                error.into_bytes().into_iter().map(char::from).collect()
            };
            return String::from_utf8(bytes).unwrap_or_else(latin);
        }
    };
    let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
    char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
