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
        ("css", b"@charset \"none\";\xe9", "1:17", "byte 0xE9 is not valid UTF-8"),
        ("python", b"# coding: none\n\xe9", "2:1", "the input declares the unknown encoding `none`"),
    ] {
        let lexer = built_in(grammar);
        let Some(ReadError::Encoding(error)) = read_listing(lexer.reader(bytes)).1 else { panic!("{message}") };
        assert_eq!((error.position().unwrap().to_string().as_str(), error.message()), (place, message));
    }
}

#[test]
fn a_label_means_what_its_format_says() {
    let declared = |grammar: &str, label: &str| match grammar {
        "python" => format!("# coding: {label}\n#"),
        "xml" => format!("<?xml version='1.0' encoding='{label}'?>"),
        _ => format!("@charset \"{label}\";"),
    };
    for (grammar, label, bytes, text) in [
        ("python", "latin-1", &b"\x80\xe9"[..], "\u{80}é"),
        ("xml", "ISO-8859-1", b"\x93", "\u{93}"),
        ("css", "ISO-8859-1", b"\x80", "€"),
        ("css", "none", "é".as_bytes(), "é"),
        ("python", "eucjp", b"\xc6\xfc", "日"),
        ("python", "euckr", b"\xc7\xd1", "한"),
        ("python", "iso2022_jp", b"\x1b$BF|\x1b(B", "日"),
        ("xml", "MacCyrillic", b"\x80", "А"),
    ] {
        let head = declared(grammar, label);
        assert_reads_as(grammar, &[head.as_bytes(), bytes].concat(), &format!("{head}{text}"));
    }
}

#[test]
fn utf32_is_refused_by_its_name_with_or_without_a_mark() {
    for text in ["[1]", "\u{feff}[1]"] {
        for to_bytes in [u32::to_le_bytes, u32::to_be_bytes] {
            let bytes: Vec<u8> = text.chars().map(u32::from).flat_map(to_bytes).collect();
            assert!(read_listing(built_in("json").reader(Trickle(&bytes))).1.unwrap().to_string().contains("UTF-32"));
        }
    }
}

#[test]
fn replaced_bytes_are_an_error_of_their_own_token_only() {
    let (lexer, bytes) = (built_in("sql-mysql"), b"'\xef\xbf\xbd', 'a\xff\xfe', /* \xc3 */ 1");
    for source in [Box::new(&bytes[..]) as Box<dyn Read>, Box::new(Trickle(bytes))] {
        let (mut reader, mut faulty) = (lexer.reader(source).invalid_bytes(nomlex::InvalidBytes::Replace), Vec::new());
        while let Some(batch) = reader.next_batch().unwrap() {
            faulty.extend(batch.errors().map(|token| (token.kind().to_owned(), token.text().to_owned())));
        }
        let expected = [("string", "'a\u{fffd}\u{fffd}'"), ("comment", "/* \u{fffd} */")];
        assert_eq!(faulty, expected.map(|(kind, text)| (kind.to_owned(), text.to_owned())));
    }
}

#[test]
fn the_choice_of_encoding_does_not_depend_on_the_cuts() {
    use proptest::prelude::*;

    let lexer = crate::support::built_in("xml");
    let read = |bytes: &[u8], size: usize| {
        let (mut stream, mut text) = (lexer.stream(), String::new());
        bytes.chunks(size).for_each(|chunk| stream.push(chunk));
        stream.finish();
        loop {
            match stream.next_batch() {
                Ok(Some(batch)) => text.extend(batch.iter().map(|token| token.text())),
                end => return (text, end.is_ok()),
            }
        }
    };
    for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        let bytes = crate::support::utf16("中文 hello world", to_bytes);
        (1..30).for_each(|size| assert_eq!(read(&bytes, size), ("中文 hello world".to_owned(), true)));
    }
    crate::support::for_all(600, ("[中文上aN <\n\0é😀]{0,12}", 0..4, any::<[u8; 2]>()), |(text, sort, junk)| {
        let bytes = match sort {
            0 => crate::support::utf16(&text, u16::to_le_bytes),
            1 => crate::support::utf16(&text, u16::to_be_bytes),
            2 => text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            _ => [text.as_bytes(), &junk].concat(),
        };
        (1..6).for_each(|size| assert_eq!(read(&bytes, size), read(&bytes, 999)));
    });
}
