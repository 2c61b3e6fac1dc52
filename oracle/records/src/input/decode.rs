//! From bytes to text, however the file was saved.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

const ADVICE: &str = "save the file as UTF-8";

/// The text of `bytes`. If they cannot be decoded: the text before the fault, and its cause.
pub fn decode(bytes: &[u8]) -> (String, Option<String>) {
    let (text, problem) = decode_verbatim(bytes);
    (normalise(&text), problem)
}

pub fn decode_verbatim(bytes: &[u8]) -> (String, Option<String>) {
    if is_utf_32(bytes) {
        return (String::new(), Some(format!("the encoding UTF-32 is not supported; {ADVICE}")));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((unmarked_encoding(bytes), 0));
    let bytes = &bytes[mark..];
    let mut text = String::with_capacity(3 * bytes.len() + 4);
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    let mut problem = match result {
        DecoderResult::Malformed(length, after) if encoding == UTF_8 => {
            let byte = bytes[read - usize::from(length) - usize::from(after)];
            Some(format!(
                "byte 0x{byte:02X} is not valid UTF-8, so the encoding is probably a legacy one \
                 such as Windows-1252 or Latin-1; {ADVICE}"
            ))
        }
        DecoderResult::Malformed(..) => Some(format!(
            "the encoding is {}, but this is not valid in it; {ADVICE}",
            encoding.name()
        )),
        _ => None,
    };
    if let Some(nul) = text.find('\0') {
        text.truncate(nul);
        problem =
            Some(format!("a NUL byte: this is a binary file or an unknown encoding; {ADVICE}"));
    }
    (text, problem)
}

/// Any character that starts a text leaves the upper half of its four bytes zero.
fn is_utf_32(bytes: &[u8]) -> bool {
    let halves = matches!(bytes, [a, b, 0, 0, ..] | [0, 0, a, b, ..] if a | b != 0);
    halves && bytes.len().is_multiple_of(4)
}

/// UTF-16 without a byte-order mark shows by the zero half of its ASCII characters.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let zeros = |offset| bytes.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let is_mostly = |count: usize| bytes.len().is_multiple_of(2) && 4 * count > bytes.len();
    match (is_mostly(zeros(0)), is_mostly(zeros(1))) {
        (true, false) => UTF_16BE,
        (false, true) => UTF_16LE,
        _ => UTF_8,
    }
}

fn normalise(text: &str) -> String {
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    text.replace(['\u{A0}', '\u{2007}', '\u{202F}'], " ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_supported_form_reads_as_the_clean_text() {
        let saved = "λ(x)\u{A0}x\r\n";
        let utf_16 = |mark: &str, order: fn(u16) -> [u8; 2]| {
            format!("{mark}{saved}").encode_utf16().flat_map(order).collect::<Vec<_>>()
        };
        for bytes in [
            saved.into(),
            format!("\u{FEFF}{saved}").into(),
            utf_16("\u{FEFF}", u16::to_le_bytes),
            utf_16("\u{FEFF}", u16::to_be_bytes),
            utf_16("", u16::to_le_bytes),
            utf_16("", u16::to_be_bytes),
        ] {
            assert_eq!(decode(&bytes), ("λ(x) x\n".to_owned(), None), "{bytes:?}");
        }
    }

    #[test]
    fn other_encodings_are_named() {
        let (before, problem) = decode(b"[]\n// caf\xE9\n");
        assert_eq!(before, "[]\n// caf");
        assert!(problem.unwrap().contains("0xE9 is not valid UTF-8"));
        assert!(decode(b"\xFF\xFE\0\0[\0\0\0").1.unwrap().contains("UTF-32"));
        assert!(decode(b"\0\0\0[\0\0\0]").1.unwrap().contains("UTF-32"));
        assert!(decode(b"\xFF\xFE[\0]").1.unwrap().contains("UTF-16LE"));
    }
}
