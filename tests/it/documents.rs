//! Documents, points and painting. The property tests hold documents against fresh runs.

use nomlex::paint::{Painter, Palette};
use nomlex::{Document, EditError, Grammar, LineIndex, Point, Rule, Unit, nom_parser};
use proptest::prelude::*;

use crate::support::{built_in, for_all};

#[test]
fn a_bad_range_is_an_error_and_changes_nothing() {
    let mut document = Document::new(&built_in("json"), "\"é\"");
    let reversed = std::ops::Range { start: 3, end: 1 };
    assert_eq!(document.edit(reversed, "a"), Err(EditError::Reversed));
    assert_eq!(document.edit(0..5, "a"), Err(EditError::PastTheEnd(5)));
    assert_eq!(document.edit(2..3, "a"), Err(EditError::InsideCharacter(2)));
    assert_eq!(std::thread::spawn(move || document.text()).join().unwrap(), "\"é\"");
}

#[test]
fn an_edit_reaches_as_far_back_and_on_as_tokens_depend_on_it() {
    let (text, lexer) = (format!("a /* {} b", "x ".repeat(50_000)), built_in("sql"));
    let mut document = Document::new(&lexer, &text);
    let change = document.edit(text.len() - 2..text.len() - 2, "*/").unwrap();
    assert_eq!((change.removed, change.inserted, document.token_at(3).unwrap().error()), (2..3, 2..5, None));
    assert_eq!(document.edit(2..4, "").unwrap().inserted.len(), 100_003);
    assert!(document.tokens().eq(&lexer.tokenize(&document.text())));
}

#[test]
fn a_users_parser_may_look_any_distance() {
    let marked = nom_parser!(|input: &str| match input.strip_prefix('a') {
        Some(rest) if rest.ends_with('!') => nom::IResult::Ok((rest, ())),
        _ => Err(nom::Err::Error(nom::error::Error::new(input, nom::error::ErrorKind::Fail))),
    });
    let lexer =
        Grammar::new("error").rule(Rule::new("marked", marked)).literals([("a", "a"), ("b", "b")]).build().unwrap();
    let mut document = Document::new(&lexer, &format!("a{}", "b".repeat(100_000)));
    assert_eq!(document.edit(100_001..100_001, "!").unwrap().removed.start, 0);
    assert_eq!(document.token_at(0).unwrap().kind(), "marked");
}

#[test]
fn tokens_come_by_bytes_and_by_lines() {
    let document = Document::new(&built_in("python"), &("if a:\n  b\n".repeat(1000) + "if c:\r\n d"));
    let texts = |tokens: &mut dyn Iterator<Item = nomlex::Token>| {
        tokens.map(|token| token.text().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(texts(&mut document.tokens_in(5001..5004)), ["if", " ", "a"]);
    assert_eq!(
        texts(&mut document.tokens_in_lines(1999..2001)),
        ["  ", "", "b", "\n", "", "if", " ", "c", ":", "\r\n"]
    );
    assert_eq!(texts(&mut document.tokens_in_lines(2001..9999)), [" ", "", "d", "", ""]);
    assert_eq!((document.tokens_in(5001..5001).count(), document.token_at(document.len())), (0, None));
}

#[test]
fn points_are_those_of_the_protocol() {
    let pieces = prop::collection::vec(
        prop::sample::select(&["a", "é", "😀", "\n", "\r", "\r\n", "\u{feff}", "bbbbbbbb "][..]),
        0..700,
    );
    let lexer = built_in("patterns");
    for_all(30, pieces, |pieces| {
        let text = pieces.concat();
        let (index, document) = (LineIndex::new(&text), Document::new(&lexer, &text));
        for (unit, width) in
            [(Unit::Utf8, char::len_utf8 as fn(char) -> usize), (Unit::Utf16, char::len_utf16), (Unit::Char, |_| 1)]
        {
            let mut point = Point::default();
            for (at, c) in text.char_indices().chain([(text.len(), '\n')]) {
                assert_eq!([index.point(at, unit), document.point(at + c.len_utf8() - 1, unit)], [point; 2]);
                let start = at - usize::from(c == '\n' && at < text.len() && text[..at].ends_with('\r'));
                let inside =
                    Point { column: point.column + if matches!(c, '\n' | '\r') { 99 } else { width(c) - 1 }, ..point };
                assert_eq!([index.offset(point, unit), document.offset(inside, unit)], [start; 2]);
                point = match c {
                    '\r' if text[at..].starts_with("\r\n") => point,
                    '\r' | '\n' => Point { line: point.line + 1, column: 0 },
                    _ => Point { column: point.column + width(c), ..point },
                };
            }
            assert_eq!(index.offset(Point { line: usize::MAX, column: usize::MAX }, unit), text.len());
        }
    });
}

#[test]
fn painted_text_stays_text() {
    let lexer = built_in("sql");
    assert_eq!(Painter::ansi(Palette::plain()).paint(lexer.tokens("'\x1b[2J\u{9b}'\ra")), "'␛[2J\u{fffd}'\na");
    assert_eq!(Painter::html().paint(lexer.tokens("'<b>&")), r#"<span class="error">'&lt;b&gt;&amp;</span>"#);
}
