//! What the table takes on itself, where random grammars seldom lead.

use proptest::prelude::*;

use super::{both_automata, checks, for_all};
use crate::lexer::table::{Entry, Table};
use crate::{Grammar, Lexer, Limits, Registry};

fn table(lexer: &Lexer) -> &Table {
    lexer.program().table.as_ref().unwrap()
}

/// Whether the table goes through all of `text` without a stop.
fn has_no_stop(lexer: &Lexer, text: &str) -> bool {
    let cells = text.bytes().scan(table(lexer).start(Entry::default()), |cell, byte| {
        *cell = cell.next(byte);
        Some(cell.code())
    });
    cells.max().unwrap() < table(lexer).first_stop()
}

#[test]
fn shortcuts_through_every_change_of_modes_equal_the_reference() {
    let file = r#"
        modes = { round = { inherits = "main" }, square = { inherits = "round" }, quoted = { unmatched = "text" } }
        rule = [
            { kind = "space", regex = ' +', trivia = true },
            { kind = "gap", literal = "_", trivia = true, push_current = true },
            { kind = "slashed", regex = '/a*/', not_after = ["name"] },
            { kind = "name", regex = 'a+' },
            { kind = "open", literal = "(", push = "round" },
            { kind = "open", literal = "[", switch = "round", push = "square" },
            { kind = "close", mode = "round", literal = ")", counts_as = "name", pop = true },
            { kind = "close", mode = "square", literal = "]", pop = 2 },
            { kind = "close", literal = [")", "]"], pop_if_pushed = 3 },
            { kind = "turn", mode = "round", literal = "/", switch = "square" },
            { kind = "again", mode = "square", literal = "!", pop = true, push = "round" },
            { kind = "quote", literal = "'", push = "quoted" },
            { kind = "quote", mode = "quoted", literal = "'", pop = true },
            { kind = "other", literal = ["/", "!"] },
        ]"#;
    for_all(60, (prop_oneof![0..12usize, Just(1000)], r"([((\[)\]a_/! ]{8}'?){10,400}"), |(mode_depth, text)| {
        let lexers =
            both_automata(&Grammar::from_toml(file).unwrap().limits(Limits { mode_depth, ..Limits::default() }));
        assert!(table(&lexers[0]).has_shortcuts());
        checks::scanners_agree(&lexers, &text);
    });
}

#[test]
fn errors_give_up_their_codes_before_any_tag_is_by_row() {
    let rule = |number: usize| {
        let error = if number < 200 { ", error = 'wrong'" } else { "" };
        format!("{{ kind = 'k{number}', literal = '{number};'{error} }},")
    };
    let lexers =
        both_automata(&Grammar::from_toml(&format!("rule = [{}]", (0..400).map(rule).collect::<String>())).unwrap());
    let text = |numbers: std::ops::Range<usize>| numbers.map(|number| format!("{number};")).collect::<String>();
    assert!(
        !table(&lexers[0]).has_tags_by_row()
            && has_no_stop(&lexers[0], &text(200..400))
            && !has_no_stop(&lexers[0], &text(0..200))
    );
    checks::scanners_agree(&lexers, &text(0..400));
}

#[test]
fn a_rule_that_looks_behind_stops_only_the_tokens_that_it_might_take() {
    let lexers = both_automata(&Registry::new().grammar("rust").unwrap());
    assert!(has_no_stop(&lexers[0], "a #[b] c") && !has_no_stop(&lexers[0], "a #!b c"));
    checks::scanners_agree(&lexers, &"#!a\n#[b] #![c] ".repeat(20));
}

#[test]
fn no_built_in_grammar_needs_tags_by_row() {
    let registry = Registry::new();
    for info in registry.list() {
        assert!(!table(&registry.grammar(&info.name).unwrap().build().unwrap()).has_tags_by_row(), "{}", info.name);
    }
}
