//! Random grammars and texts, over so few characters that the rules meet and clash.

use nom::Parser;
use nom::character::complete::{char, one_of};
use nom::combinator::{cut, recognize};
use nom::multi::many0_count;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::pattern::{self, Pattern};
use crate::{Grammar, Rule};

const SMALL: &[&str] = &[
    "a", "a", "b", "b", "ab", "c", "A", "é", "É", "😀", "0", "1", ".", "e", "x", "_", " ", " ", "\t", "\n", "\r",
    "\r\n", "\"", "\\", "(", ")", "/*", "*/", "-", "\u{feff}",
];

#[rustfmt::skip]
const SOURCE: &[&str] = &[
    "a", "ab", "e", "E", "f", "r", "N", "x", "u", "U&", "é", "日本", "😀", "0", "1", "0x", "1e", "_", ".", "..", " ", " ",
    "  ", "\t", "\n", "\n", "\r", "\r\n", "\n  ", "\x0c", "\0", "\u{a0}", "\u{feff}", "'", "'", "\"", "\"", "`", "'''",
    "\"\"\"", "\\", "\\u", "\\n", "\\\n", "d83d", "(", ")", "[", "]", "{", "}", "<", ">", "</", "/>", "=", ",", ":",
    ";", "+", "-", "--", "*", "/", "//", "/*", "*/", "#", "@", "%", "&", "&#", "|", "!", "?", "$", "$$", "$a$", "$(",
    "${", "$((", "<<", "<<-", "<<a\n", "\na\n", "case ", " in ", "esac", "f'", "f\"", "rf'''", "url(", "<!--", "-->",
    "<?", "?>", "<![CDATA[", "]]>", "<!DOCTYPE ", "<a ", "true", "null", "select", "if", "if (", "((", "[[ ", " ]]",
    "=~ ", "a[", "]=", "<(", "@(", "t\"", "r#\"", "\"#", "#if 0\n", "#endif", "#include ", "copy t from stdin;\n",
    "\\.\n", "\\;", "delimiter ", "/*!", ":r ", "R\"(", ")\"", "<b>", "</b>", "function", "let ", "return", "=>", "x ? ",
];

const ATOMS: &[&str] = &[
    "a", "b", "ab", "c", "é", "😀", "[ab]", "[^a]", r"[^\n]", "(?s:.)", r"\w", r"\s", r"\d", "(?i:a)", "(?i:é)", "\"",
    r"\(", r"\n", r"\b", r"\B", "(?m:^)", "(?mR:$)", r"\z",
];

const BLOCKS: &[&str] = &[
    r#"literal = ["a", "ab", "("]"#,
    r#"literal = ["é", "ba"]"#,
    "quoted = { open = 'é', close = 'a', doubled = true }",
    r#"literal = ["\r\n", "\n", "\r"]"#,
    r#"literal = ")""#,
    r#"quoted = { open = '"', escape = '\' }"#,
    r#"quoted = { open = '"', escape = '\', multiline = false }"#,
    r#"quoted = { open = '"', doubled = true }"#,
    r#"quoted = { open = '"', escape = '\', closed_only = true }"#,
    r#"quoted = { open = '(', close = ')', doubled = true, escape = 'é', multiline = false }"#,
    r#"quoted = { open = 'ab', close = 'ba', escape = '\' }"#,
    r#"quoted = { open = 'aa', escape = '\', multiline = false }"#,
    r#"quoted = { prefix = '[ab]?', open = '"', doubled = true }"#,
    r#"delimited = { open = "/*", close = "*/" }"#,
    r#"delimited = { open = "/*", close = "*/", nested = true }"#,
    r#"delimited = { open = "(", close = ")", nested = true }"#,
    r#"delimited = { open = "ab", close = "b", nested = true }"#,
    r#"delimited = { open = "ab", close = "ba", nested = true }"#,
    r#"line_comment = "-""#,
    r#"until = ["a", " "]"#,
    r#"until = ["abc", "b ", "é"]"#,
    r#"paired = { open = '(a*)"', close = '"\1' }"#,
    r"word = '\1'",
    r"word = { prefix = ' *', text = '\1)' }",
    r"until_word = 'a\1'",
    "delimited = { open = '(', close = ')', nested = true }, starts_with = '.a'",
    "identifier = true",
    "identifier = { ascii = true, also_rest = '-' }",
    "number = true",
    "number = { sign = true, bare_point = true, radix_prefixes = true, separator = '_' }",
    "number = { hex_floats = true, bare_point = true }, suffix = '[ab_]+'",
    r#"quoted = { open = '"', escape = '\', escapes = 'own', multiline = false }"#,
    r#"quoted = { open = '"', escape = '\', escapes = 'lenient', doubled = true }, suffix = 'x'"#,
    r#"paired = { open = '(a*)\(', close = ')\1' }, suffix = 'b'"#,
    "whitespace = true",
    "regex = '[ab0]+', before = '[b0]'",
    r#"quoted = { open = '"' }, before = 'a|\z'"#,
    "parser = 'shell-word'",
    "parser = 'shell-word', starts_with = '[a\"]'",
];

const ESCAPES: &str = r"
escapes.own = { texts = { a = 'A', ab = '' }, codes = [{ base = 2, digits = [1, 3], at_most = 5 }], skip = 'e\s*' }
escapes.lenient = { extends = 'own', codes = [{ open = 'x', base = 16, digits = 2, byte = true }], unknown = 'kept' }";

const RULE_SETTINGS: &[&[&str]] = &[
    &["trivia = true", "error = 'wrong'", "malformed_kind = 'k0'"],
    &[
        "preferred = true",
        "counts_as = 'k0'",
        "seen_as = 'k1'",
        "priority = 1",
        "longest = true",
        "invalid = { regex = '.*b', error = 'bad' }",
        "invalid = { regex = '[^b]*(?:b|éa?)[ab]{0,32}(?:a|.b)', error = 'bad' }",
    ],
    &["mode = 'other'", "mode = ['main', 'other']"],
    &[
        "push = 'other'",
        "push = 'main'",
        "pop = true",
        "switch = 'other'",
        "switch = 'main'",
        "push_current = true",
        "pop_if_pushed = true",
        "pop = 2",
        "switch = 'other', push = 'main'",
        "pop_if_pushed = 2, switch = 'other'",
        "capture = 0, push = 'other'",
        "capture = 0",
    ],
    &["keywords = { k0 = ['a', 'ab'], k3 = ['é', 'bb'] }"],
    &["ignore_case = true"],
    &[
        "followed_by = 'a'",
        "not_followed_by = 'b'",
        "not_followed_by = '[ab]+c'",
        r"followed_by = '\z'",
        "followed_by = '[ é]', not_after = ['k0']",
        "terminator = { kind = 'k2', ends = ['k0', 'k1', 'error'], default = 'a' }",
        "line_start = true",
        "after = ['k0']",
        "not_after = ['k1', 'error']",
        "after_text = ['a', ')']",
        "after_text = ['ab', 'É'], not_after = 'k2'",
        "not_after_text = ['b']",
        "here_document = { kind = 'k3', after = 'k1', indentation = ' ', continuation = 'b' }",
    ],
];

const GRAMMAR_SETTINGS: &[&[&str]] = &[
    &["matching = 'first'"],
    &["unmatched = 'k2'"],
    &["eof = 'end'"],
    &["limits = { mode_depth = 2 }"],
    &[
        "pass = [{ merge = 'k0' }]",
        "pass = [{ trim = 'k1' }, { append = 'k1' }]",
        "pass = [{ prepend = 'k0' }, { merge = 'k1' }]",
        "pass = [{ indentation = { newline = 'k1', brackets = [['(', ')']] } }, { merge = 'k0' }]",
        "pass = [{ json_structure = true }, { trim = 'error' }]",
    ],
];

pub fn small_text(pieces: usize) -> impl Strategy<Value = String> {
    prop::collection::vec(select(SMALL), 0..pieces).prop_map(|pieces| pieces.concat())
}

/// Pieces of the built-in languages, and now and then any character at all.
pub fn source_text(pieces: usize) -> impl Strategy<Value = String> {
    let piece = prop_oneof![30 => select(SOURCE).prop_map(str::to_owned), 1 => any::<char>().prop_map(String::from)];
    prop::collection::vec(piece, 0..pieces).prop_map(|pieces| pieces.concat())
}

/// Several blocks of the lanes long, with stretches of long tokens and of short ones.
pub fn long(part: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    let stretch = (part, 1..300usize).prop_map(|(part, count)| part.repeat(count));
    prop::collection::vec(stretch, 1..40).prop_map(|stretches| stretches.concat())
}

/// The lengths of a stream's chunks.
pub fn cuts() -> impl Strategy<Value = Vec<usize>> {
    prop::collection::vec(prop_oneof![3 => 1..4usize, 1 => 1..90usize], 1..6)
}

/// Where to edit, how many bytes to take out, and what to put in.
pub fn edits(inserted: impl Strategy<Value = String>) -> impl Strategy<Value = Vec<(Index, usize, String)>> {
    prop::collection::vec(
        (any::<Index>(), prop_oneof![2 => Just(0), 2 => 1..4usize, 1 => 0..200usize], inserted),
        1..10,
    )
}

fn regex() -> impl Strategy<Value = String> {
    select(ATOMS).prop_map(str::to_owned).prop_recursive(3, 10, 3, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 2..4).prop_map(|parts| parts.concat()),
            prop::collection::vec(inner.clone(), 2..4).prop_map(|arms| format!("(?:{})", arms.join("|"))),
            (inner, select(&["*", "+", "?", "*?", "+?", "??", "{2}", "{1,3}"][..]))
                .prop_map(|(item, count)| format!("(?:{item}){count}")),
        ]
    })
}

/// At most one of each group.
fn some_of(groups: &'static [&'static [&'static str]]) -> impl Strategy<Value = Vec<&'static str>> {
    let choices: Vec<_> = groups.iter().map(|&group| prop::option::weighted(0.25, select(group))).collect();
    choices.prop_map(|chosen| chosen.into_iter().flatten().collect())
}

fn is_usable(pattern: &Pattern) -> bool {
    pattern.form().is_ok_and(|form| form.can_match() && !form.can_be_empty())
}

/// The text of a grammar file that builds.
pub fn grammar() -> impl Strategy<Value = String> {
    let regex = regex().prop_map(|source| if is_usable(&pattern::regex(&source)) { source } else { source + "a" });
    let pattern =
        prop_oneof![regex.prop_map(|source| format!("regex = '{source}'")), select(BLOCKS).prop_map(Into::into)];
    let rule = (0..4, pattern, some_of(RULE_SETTINGS)).prop_map(|(kind, pattern, settings)| {
        format!("{{ kind = 'k{kind}', {} }},\n", [vec![pattern.as_str()], settings].concat().join(", "))
    });
    let other = select(
        &[
            "{}",
            "{ must_close = 'open' }",
            "{ unmatched = 'k0' }",
            "{ matching = 'first' }",
            "{ inherits = 'main' }",
            "{ inherits = 'main' }",
        ][..],
    );
    (some_of(GRAMMAR_SETTINGS), other, prop::collection::vec(rule, 1..8)).prop_map(|(settings, other, rules)| {
        format!("{}{ESCAPES}\nmodes.other = {other}\nrule = [\n{}]", settings.join("\n"), rules.concat())
    })
}

fn composed_pattern(with_parsers: bool) -> impl Strategy<Value = Pattern> {
    let by_nom =
        pattern::parser(|input| recognize((char('('), many0_count(one_of("ab")), cut(char(')')))).parse(input));
    let mut blocks: Vec<Pattern> = vec![
        "a".into(),
        Pattern::from(pattern::literals(["b", "ab"])),
        pattern::class("a-c"),
        pattern::whitespace(),
        Pattern::from(pattern::number()),
        Pattern::from(pattern::quoted('"').escape('\\')),
        Pattern::from(pattern::delimited("/*", "*/").nested()),
        pattern::until(["ab"]),
        pattern::paired(r"(a*)\(", r")\1"),
        pattern::regex(r"[ab \n]*\b"),
        pattern::regex("[ab(]+c"),
        Pattern::from(pattern::delimited("a(", ")").nested().ignore_case()),
    ];
    blocks.extend(
        [by_nom.clone(), by_nom.starts_with("(").lookahead(1)].into_iter().filter(|_| with_parsers).map(Pattern::from),
    );
    select(blocks).prop_recursive(3, 8, 2, |inner| {
        prop_oneof![
            (inner.clone(), inner.clone()).prop_map(|(first, next)| first.then(next)),
            (inner.clone(), inner.clone()).prop_map(|(first, other)| Pattern::or(first, other)),
            (inner.clone(), 0..3u32).prop_map(|(item, min)| item.repeat(min..)),
            (inner, 0..2u32).prop_map(|(item, min)| item.repeat(min..=2)),
        ]
    })
}

/// What only Rust can say: compositions, nom parsers and refinements.
pub fn composed_grammar() -> impl Strategy<Value = Grammar> {
    grammar_of(composed_pattern(true))
}

/// The same with no parser of the user's.
pub fn grammar_of_blocks() -> impl Strategy<Value = Grammar> {
    grammar_of(composed_pattern(false))
}

fn grammar_of(patterns: impl Strategy<Value = Pattern>) -> impl Strategy<Value = Grammar> {
    let rule = (patterns, prop::option::of(regex())).prop_map(|(pattern, refinement)| {
        let rule = Rule::new("token", if is_usable(&pattern) { pattern } else { pattern.then("a") });
        refinement.iter().fold(rule, |rule, refinement| rule.refine("refined", pattern::regex(refinement)))
    });
    prop::collection::vec(rule, 1..4).prop_map(|rules| rules.into_iter().fold(Grammar::new("error"), Grammar::rule))
}
