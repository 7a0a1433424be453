//! `tokenizer = "..."` and its `[options]`.

use super::node::{Field, Item, Node, Table, View, listed};
use crate::grammar::Grammar;
use crate::pattern::parse_regex;
use crate::source::nearest;
use crate::tokenizers::{self, Code, CodeKind, Expr, PatternKind, Split, Whitespace, Words};

type Make = fn(Table) -> Grammar;

const TOKENIZERS: [(&str, &[&str], Make); 6] = [
    ("words", &["whitespace", "trim"], words),
    ("split", &["delimiters", "case_sensitive", "merge"], split),
    ("code", &["delimiters", "quotes", "line_comments", "block_comments", "multiline_strings"], code),
    ("expr", &["symbols", "quotes", "separators", "convert", "escape"], expr),
    ("patterns", &["patterns"], patterns),
    ("json-strict", &[], |_| tokenizers::json_strict().grammar().named()),
];

/// The tokenizer named in `view`. Of two `options` with one key, the earlier counts.
pub(super) fn read_tokenizer(view: View, options: &[Field]) -> Option<Grammar> {
    let name = view.text()?;
    let known = TOKENIZERS.iter().find(|known| known.0 == name);
    let &(_, keys, make) = known
        .or_else(|| view.mistakes.unknown(Some(view.origin()), "tokenizer", name, TOKENIZERS.map(|known| known.0)))?;
    let valid = if keys.is_empty() {
        format!("`{name}` has no options")
    } else {
        format!("an option of `{name}` is {}", listed(keys))
    };
    let (known, unknown): (Vec<Field>, Vec<Field>) =
        options.iter().cloned().partition(|option| keys.contains(&option.key.as_str()));
    for Field { key, key_origin, .. } in unknown {
        let guess =
            nearest(&key, keys.iter().copied()).map_or(String::new(), |near| format!("did you mean `{near}`? "));
        view.mistakes.add::<()>(|| {
            key_origin.diagnostic(format!("unknown option `{key}`")).with_help(format!("{guess}{valid}"))
        });
    }
    let options = Node { origin: view.origin().clone(), value: Item::Table(known) };
    let mut grammar = make(View { hint: Some(&valid), ..options.view("options", view.mistakes) }.table(keys)?);
    for rule in &mut grammar.rules {
        rule.plain.origin = Some(view.origin().clone());
    }
    Some(grammar)
}

fn texts(view: View<'_>) -> Option<Vec<&str>> {
    let text = |item: View<'_>| {
        item.text().is_some_and(|text| {
            !text.is_empty() || item.mistake(format!("`{}` cannot hold empty text", item.key)).unwrap_or(false)
        })
    };
    Some(view.list().into_iter().filter(|&item| text(item)).filter_map(View::text).collect())
}

fn characters(view: View) -> Option<Vec<char>> {
    Some(view.list().into_iter().filter_map(View::character).collect())
}

fn words(options: Table) -> Grammar {
    let choices = [
        ("ignore", Whitespace::Ignore),
        ("tokenize", Whitespace::Tokenize),
        ("append", Whitespace::Append),
        ("prepend", Whitespace::Prepend),
    ];
    let words = options.set(tokenizers::words(), "whitespace", |view| view.choice(&choices), Words::whitespace);
    options.set(words, "trim", View::boolean, Words::trim).grammar().named()
}

fn split(options: Table) -> Grammar {
    let split = options.set(tokenizers::split(), "delimiters", texts, Split::delimiters);
    let split = options.set(split, "case_sensitive", View::boolean, Split::case_sensitive);
    options.set(split, "merge", View::boolean, Split::merge).grammar().named()
}

fn code(options: Table) -> Grammar {
    let code = options.set(tokenizers::code(), "delimiters", characters, Code::delimiters);
    let code = options.set(code, "quotes", characters, Code::quotes);
    let code = options.set(code, "line_comments", texts, Code::line_comments);
    let code = options.set(
        code,
        "block_comments",
        |view| Some(view.list().into_iter().filter_map(View::pair)),
        Code::block_comments,
    );
    options.set(code, "multiline_strings", View::boolean, Code::multiline_strings).grammar().map_kinds(CodeKind::name)
}

fn expr(options: Table) -> Grammar {
    let expr = options.set(tokenizers::expr(), "symbols", texts, Expr::symbols);
    let expr = options.set(expr, "quotes", texts, Expr::quotes);
    let expr = options.set(expr, "separators", texts, Expr::separators);
    let expr = options.set(
        expr,
        "escape",
        |view| if view.text()?.is_empty() { Some(None) } else { view.character().map(Some) },
        Expr::escape,
    );
    options.set(expr, "convert", View::boolean, Expr::convert).grammar().named()
}

fn patterns(options: Table) -> Grammar {
    let patterns = options.list("patterns").into_iter().filter_map(|view| {
        let table = view.table(&["kind", "regex"])?;
        let kind = table.required("kind")?.kind()?;
        let regex = table.required("regex")?;
        match parse_regex(regex.text()?, false) {
            Err(mistake) => view.mistakes.at(regex.origin(), format!("invalid regex: {}", mistake.message)),
            Ok(hir) if hir.properties().minimum_len() == Some(0) => {
                view.mistakes.at(regex.origin(), format!("pattern `{kind}` can match empty text"))
            }
            Ok(_) => Some((kind, regex.text()?)),
        }
    });
    tokenizers::patterns().patterns(patterns).grammar().map_kinds(PatternKind::name)
}
