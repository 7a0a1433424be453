use std::io::Read;

use nomlex::ReadError;

use crate::support::{built_in, listing, read_listing, utf16};

/// Gives one byte a read.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

#[track_caller]
fn assert_reads_as(grammar: &str, bytes: &[u8], text: &str) {
    let lexer = built_in(grammar);
    for (tokens, error) in [read_listing(lexer.reader(bytes)), read_listing(lexer.reader(Trickle(bytes)))] {
        assert_eq!((tokens, error.map(|error| error.to_string())), (listing(&lexer, text), None));
    }
}

#[test]
fn utf8_and_utf16_with_or_without_a_mark_give_the_clean_files_tokens() {
    for (grammar, text) in [
        ("json", "{\"é\": \"😀\"}\r\n"),
        ("json", "1"),
        ("json", "\"日本語のテキスト\""),
        ("words", "Привет, мир"),
        ("xml", "<?xml version='1.0' encoding='UTF-16'?><é/>"),
        ("python", "# coding: utf-8\né = 1"),
    ] {
        for saved in [text.to_owned(), format!("\u{feff}{text}")] {
            assert_reads_as(grammar, saved.as_bytes(), text);
            assert_reads_as(grammar, &utf16(&saved, u16::to_le_bytes), text);
            assert_reads_as(grammar, &utf16(&saved, u16::to_be_bytes), text);
        }
    }
}

#[test]
fn a_declared_encoding_is_honoured() {
    for (grammar, label, text) in [
        ("xml", "shift_jis", "<?xml version='1.0' encoding='Shift_JIS'?><名/>"),
        ("css", "koi8-r", "@charset \"KOI8-R\";.мир{}"),
        ("python", "windows-1252", "#!/bin/é\r\n# -*- coding: latin-1 -*-\r\né = 1"),
    ] {
        let (bytes, ..) = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(text);
        assert_reads_as(grammar, &bytes, text);
    }
}

#[test]
fn a_chosen_encoding_overrides_the_declared_one() {
    let lexer = built_in("css");
    let reader = lexer.reader(&b"@charset \"utf-8\";\xe9"[..]).encoding("latin1".parse().unwrap());
    assert_eq!(read_listing(reader).0, listing(&lexer, "@charset \"utf-8\";é"));
}

#[test]
fn bytes_that_are_not_text_are_an_error_at_their_place() {
    for (grammar, bytes, place, message) in [
        ("json", &b"[1,\n \"\xe9\"]"[..], "2:3", "byte 0xE9 is not valid UTF-8"),
        ("json", b"12\xc3", "1:3", "byte 0xC3 is not valid UTF-8"),
        ("json", b"\xff\xfe1\0\0\xd8", "1:2", "the input is not valid UTF-16LE"),
        ("python", b"a\nb\n# coding: latin-1\n\xe9", "4:1", "byte 0xE9 is not valid UTF-8"),
        ("css", b"@charset \"none\";\xe9", "1:17", "the input declares the unknown encoding `none`"),
    ] {
        let lexer = built_in(grammar);
        let Some(ReadError::Encoding(error)) = read_listing(lexer.reader(bytes)).1 else { panic!("{message}") };
        assert_eq!((error.position().unwrap().to_string().as_str(), error.message()), (place, message));
    }
}
