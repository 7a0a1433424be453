//! Positions, the iterator, the list, and the helpers that serve every lexer.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use nomlex::{Cancel, Cursor, Highlight, Lexer, trim};

use crate::support::{built_in, listing};

#[test]
fn columns_count_characters_and_each_line_break_ends_a_line() {
    let lexer = built_in("sql");
    let list = lexer.tokenize("é😀 a\r\nb\rc\nd");
    let names = || list.iter().filter(|token| token.kind() == "identifier");
    let positions: Vec<_> = names().map(|token| list.position(&token).to_string()).collect();
    assert_eq!(positions, ["1:1", "1:4", "2:1", "3:1", "4:1"]);
    assert!(list.iter().located().all(|(token, position)| position == list.position(&token)));
    let span = list.span(&names().nth(2).unwrap());
    assert_eq!((*span.fragment(), span.location_offset(), span.location_line()), ("b", 10, 2));
}

#[test]
fn every_token_of_one_long_line_has_its_position_and_span() {
    let (lexer, text) = (built_in("json"), "\"é\",".repeat(200_000));
    let list = lexer.tokenize(&text);
    for (index, token) in list.iter().enumerate().step_by(2) {
        assert_eq!((list.position(&token).column, list.span(&token).location_offset()), (2 * index + 1, index / 2 * 5));
    }
}

#[test]
fn a_byte_order_mark_is_trivia_and_takes_no_column() {
    assert_eq!(
        listing(&built_in("json"), "\u{feff}1"),
        [r#"1:1 0..3 byte-order-mark "\u{feff}" (trivia)"#, r#"1:1 3..4 number "1" = 1"#]
    );
}

#[test]
fn peeking_sees_what_next_will_give() {
    let lexer = built_in("sql");
    for text in ["a /* b */ c".to_owned(), "a /* b */ c ".repeat(3000)] {
        let mut tokens = lexer.tokens(&text).without_trivia();
        while let Some(token) = tokens.peek() {
            assert!(!token.is_trivia() && tokens.next() == Some(token));
        }
        assert_eq!((tokens.next(), tokens.remainder()), (None, ""));
    }
}

#[test]
fn folding_gives_what_next_gives() {
    let (lexer, text) = (built_in("sql"), "a /* b */ 1, ".repeat(3000));
    let mut folded = Vec::new();
    lexer.tokens(&text).without_trivia().skip(5).for_each(|token| folded.push(token));
    assert!(lexer.tokenize(&text).iter().filter(|token| !token.is_trivia()).skip(5).eq(folded));
}

#[test]
fn a_list_from_several_threads_reads_like_any_other() {
    let (lexer, text) = (built_in("sql"), "select 'a\nb' /* c */ from t;\n".repeat(40_000));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let (shared, whole) = (pool.install(|| lexer.tokenize_parallel(&text)), lexer.tokenize(&text));
    assert!(shared.iter().eq(&whole));
    for index in (0..=whole.len()).rev().step_by(997) {
        assert_eq!((shared.get(index), shared.iter().nth(index)), (whole.get(index), whole.get(index)));
    }
}

#[test]
fn a_base_offset_moves_ranges_and_never_wraps() {
    let lexer = built_in("json");
    assert_eq!(lexer.tokens("[1]").base_offset(100).nth(1).unwrap().range(), 101..102);
    let list = lexer.tokenize("[@]").base_offset(100);
    assert_eq!(list.diagnostics().next().unwrap().range(), Some(101..102));
    assert_eq!(lexer.tokens("12").base_offset(usize::MAX).next().unwrap().range().len(), 2);
}

#[test]
fn the_cursor_moves_both_ways() {
    let lexer = built_in("json");
    let list = lexer.tokenize(",,[[1]] [");
    let tokens: Vec<_> = list.iter().collect();
    let mut cursor = Cursor::new(&tokens);
    assert_eq!((cursor.back(), cursor.take_one("colon"), cursor.take_many("comma").len()), (None, None, 2));
    assert_eq!((cursor.peek(2).unwrap().text(), cursor.peek_back(1).unwrap().range()), ("1", 0..1));
    assert_eq!(list.text_of(cursor.take_block("open-bracket", "close-bracket").unwrap()), "[1]");
    assert_eq!(cursor.skip_kind("whitespace").take_block("open-bracket", "close-bracket"), None);
    assert!(cursor.next().is_some() && cursor.is_done());
    assert_eq!(cursor.back().unwrap().range(), 8..9);
}

#[test]
fn tokens_are_trimmed_and_grouped() {
    let lexer = built_in("sql");
    let list = lexer.tokenize(" a + b --c");
    let tokens: Vec<_> = list.iter().collect();
    let sum = list.group(trim(&tokens, |token| token.is_trivia()), "sum").unwrap();
    assert_eq!((sum.kind(), sum.text(), sum.range()), ("sum", "a + b", 1..6));
    assert_eq!(list.group(trim(&tokens, |_| true), "sum"), None);
}

#[test]
fn cancelling_differs_from_the_end_of_the_input() {
    let (lexer, flag) = (built_in("json-strict"), Arc::new(AtomicBool::new(false)));
    let mut finished = Cancel::from(flag.clone()).guard(lexer.tokens("[1]"));
    assert_eq!((finished.by_ref().count(), finished.was_cancelled()), (4, false));

    let mut flagged = Cancel::from(flag.clone()).guard(lexer.tokens("[1]"));
    flagged.next();
    flag.store(true, Ordering::Relaxed);
    assert_eq!((flagged.by_ref().count(), flagged.was_cancelled()), (0, true));

    let mut late = Cancel::new().deadline(Instant::now()).guard(lexer.tokens("[1]"));
    assert_eq!((late.by_ref().count(), late.was_cancelled()), (0, true));
}

#[test]
fn a_kind_gets_its_class_from_its_name_or_states_it() {
    let lexer = built_in("sql");
    let classes: Vec<_> = lexer.tokens("in'a'\"b\"--").map(|token| token.highlight()).collect();
    assert_eq!(classes, [Highlight::Keyword, Highlight::String, Highlight::Name, Highlight::Comment]);
}

#[test]
fn a_report_on_a_long_line_is_cut_and_keeps_its_column() {
    let (lexer, text) = (built_in("json"), format!("{}\u{1b}{0}", "1,".repeat(5000)));
    let report = lexer.tokenize(&text).diagnostics().next().unwrap().with_path("a.json").to_string();
    assert!(report.contains("--> a.json:1:10001\n") && report.contains(",␛1,") && report.len() < 500, "{report}");
}

const _: fn() = || {
    fn is_shareable<T: Clone + Send + Sync>() {}
    is_shareable::<Lexer>();
};
