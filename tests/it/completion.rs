use nomlex::complete::{Completer, Cursor, CursorError, Insert, Request, file_paths, keywords, word_list};

use crate::support::{built_in, from_toml};

#[test]
fn selecting_counts_from_one_and_wraps() {
    let completion = Completer::new(word_list(["a", "b", "c", "d", "e"])).complete("", Cursor::FromEnd(0)).unwrap();
    let rotated = |number| completion.select(number).candidates().concat();
    assert_eq!([3, 32, 0, -4, i64::MAX].map(rotated), ["cdeab", "bcdea", "abcde", "abcde", "bcdea"]);
}

#[test]
fn each_mode_puts_the_candidate_in_its_place() {
    let completion = Completer::new(word_list(["stop.jpg"])).complete("cat stale x", Cursor::FromEnd(5)).unwrap();
    assert_eq!(completion.expand(Insert::ReplaceWord), ("cat stop.jpg x".to_owned(), 12));
    assert_eq!(completion.expand(Insert::Infix), ("cat ststop.jpgale x".to_owned(), 14));
    assert_eq!(completion.expand(Insert::Suffix), ("cat stale xstop.jpg".to_owned(), 19));
}

#[test]
fn a_selected_candidate_is_the_one_expanded() {
    let completer = Completer::new(word_list(["stop.jpg", "stock.jpg", "store.jpg"]));
    let completion = completer.complete("sto", Cursor::FromEnd(0)).unwrap();
    assert_eq!(completion.select(2).expand(Insert::ReplaceWord).0, "stock.jpg");
    assert_eq!(completion.select(4).expand(Insert::ReplaceWord).0, "stop.jpg");
    assert_eq!(completion.select(3).expand(Insert::Suffix).0, "stostore.jpg");
    let none = completer.complete("x y", Cursor::Offset(1)).unwrap();
    assert_eq!(none.select(2).expand(Insert::Suffix), ("x y".to_owned(), 1));
}

#[test]
fn the_word_is_the_token_at_the_cursor_and_empty_after_whitespace() {
    let echo = || Completer::new(|request: &Request| vec![request.word.to_owned()]);
    assert_eq!(echo().complete("a 'b c' d", Cursor::Offset(4)).unwrap().candidates(), ["'b c'"]);
    assert_eq!(echo().complete("a b", Cursor::Offset(2)).unwrap().candidates(), [""]);
    assert_eq!(echo().lexer(&built_in("sql")).complete("a+bc", Cursor::FromEnd(0)).unwrap().candidates(), ["bc"]);
}

#[test]
fn a_cursor_outside_the_line_is_an_error() {
    let error = |cursor| Completer::new(word_list(["a"])).complete("é", cursor).unwrap_err();
    assert_eq!([Cursor::Offset(3), Cursor::FromEnd(2)].map(error), [CursorError::BeyondLine; 2]);
    assert_eq!(error(Cursor::Offset(1)), CursorError::InsideCharacter);
}

#[test]
fn keywords_are_those_of_the_mode_and_none_in_strings_or_comments() {
    let offered = |lexer, line| {
        let completer = Completer::new(keywords(lexer)).lexer(lexer);
        completer.complete(line, Cursor::FromEnd(0)).unwrap().candidates().to_vec()
    };
    let sql = built_in("sql");
    assert_eq!((offered(&sql, "sel"), offered(&sql, "a WHER")), (vec!["select".into()], vec!["WHERE".into()]));
    assert!(["'a sel", "-- sel", "/* ", "'"].iter().all(|line| offered(&sql, line).is_empty()));
    let modal = from_toml(
        "rule = [{ kind = 'a', identifier = true, keywords.k = ['outer'] }, { kind = 'b', literal = '{', push = 'in' },
                 { kind = 'a', identifier = true, keywords.k = ['other'], mode = 'in' }]",
    );
    assert_eq!((offered(&modal, "o"), offered(&modal, "{o")), (vec!["outer".into()], vec!["other".into()]));
}

#[test]
fn file_paths_come_in_order_with_folders_marked() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("sub")).unwrap();
    ["stop.jpg", ".secret", "sub/inner"].iter().for_each(|name| std::fs::write(folder.path().join(name), "").unwrap());
    let completer = Completer::new(file_paths(folder.path()));
    let offered = |line| completer.complete(line, Cursor::FromEnd(0)).unwrap().candidates().join(" ");
    assert_eq!(offered("cat "), format!("stop.jpg sub{}", std::path::MAIN_SEPARATOR));
    assert_eq!([offered("cat sub/i"), offered("cat ."), offered("cat none/")], ["sub/inner", ".secret", ""]);
}
