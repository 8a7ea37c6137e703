//! Makes any bytes safe to print in a row or a message.

/// Appends `bytes` with backslashes, control characters and broken UTF-8 escaped.
pub fn push_escaped(bytes: &[u8], out: &mut Vec<u8>) {
    if bytes.iter().all(|&byte| is_plain(byte)) {
        return out.extend_from_slice(bytes);
    }
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            let mut utf8 = [0; 4];
            let utf8 = character.encode_utf8(&mut utf8).as_bytes();
            match character {
                '\\' => out.extend_from_slice(br"\\"),
                '\t' => out.extend_from_slice(br"\t"),
                '\n' => out.extend_from_slice(br"\n"),
                '\r' => out.extend_from_slice(br"\r"),
                // Some readers end a line at Unicode's line and paragraph separators.
                '\u{2028}' | '\u{2029}' => push_hexadecimal(utf8, br"\x", out),
                _ if character.is_control() => push_hexadecimal(utf8, br"\x", out),
                _ => out.extend_from_slice(utf8),
            }
        }
        push_hexadecimal(chunk.invalid(), br"\x", out);
    }
}

/// Appends a field of a tab-separated row. A leading quote is escaped too, since table readers
/// would take all up to the next quote, rows included, for one field.
pub fn push_field(bytes: &[u8], out: &mut Vec<u8>) {
    let (quote, rest) = bytes.split_at(usize::from(bytes.starts_with(b"\"")));
    push_hexadecimal(quote, br"\x", out);
    push_escaped(rest, out);
}

/// Appends a JSON string. JSON cannot hold broken UTF-8, so such a byte becomes the text `\xNN`.
pub fn push_json(bytes: &[u8], out: &mut Vec<u8>) {
    out.push(b'"');
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '"' => out.extend_from_slice(br#"\""#),
                '\\' | '\t' | '\n' | '\r' => push_escaped(&[character as u8], out),
                '\u{2028}' => out.extend_from_slice(br"\u2028"),
                '\u{2029}' => out.extend_from_slice(br"\u2029"),
                _ if character.is_control() => push_hexadecimal(&[character as u8], br"\u00", out),
                _ => out.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }
        push_hexadecimal(chunk.invalid(), br"\\x", out);
    }
    out.push(b'"');
}

/// The escaped bytes, for a message or a drawing.
pub fn escaped(bytes: &[u8]) -> String {
    let mut text = Vec::new();
    push_escaped(bytes, &mut text);
    String::from_utf8_lossy(&text).into_owned()
}

/// The beginning of the bytes, escaped and in quotes, for a message.
pub fn quoted(bytes: &[u8]) -> String {
    const LIMIT: usize = 40;
    let ellipsis = if bytes.len() > LIMIT { "..." } else { "" };
    format!("'{}{ellipsis}'", escaped(&bytes[..bytes.len().min(LIMIT)]))
}

fn is_plain(byte: u8) -> bool {
    matches!(byte, b' '..=b'~') && byte != b'\\'
}

fn push_hexadecimal(bytes: &[u8], prefix: &[u8], out: &mut Vec<u8>) {
    for byte in bytes {
        out.extend_from_slice(prefix);
        out.extend([byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[usize::from(digit)]));
    }
}
