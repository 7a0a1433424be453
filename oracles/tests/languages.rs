//! Each grammar against its language's own tool.

use std::fmt::Debug;
use std::process::Command;

use nomlex::{Lexer, Registry, Token, Value};
use nomlex_oracles::{self as real, File, output_of, project};
use ra_ap_rustc_lexer::{FrontmatterAllowed, LiteralKind, TokenKind};

fn built_in(name: &str) -> Lexer {
    Registry::new().grammar(name).unwrap().build().unwrap()
}

/// Runs `fault` on every file, so that one run shows them all.
fn assert_none(files: &[File], mut fault: impl FnMut(&File) -> Option<String>) {
    let faults: Vec<_> =
        files.iter().filter_map(|file| Some(format!("{}: {}", file.path.display(), fault(file)?))).collect();
    println!("{} files, {} bytes", files.len(), files.iter().map(|file| file.text.len()).sum::<usize>());
    assert!(faults.is_empty(), "{} of {} files:\n{}", faults.len(), files.len(), faults.join("\n"));
}

fn difference<T: PartialEq + Debug>(ours: &[T], theirs: &[T]) -> Option<String> {
    let at = (0..ours.len().max(theirs.len())).find(|&at| ours.get(at) != theirs.get(at))?;
    Some(format!("we have {:.200?}, and they {:.200?}", ours.get(at), theirs.get(at)))
}

fn first_error(lexer: &Lexer, file: &File) -> Option<String> {
    let (token, position) = lexer.tokens(&file.text).located().find(|(token, _)| token.error().is_some())?;
    Some(format!("{position}: {}", token.error()?))
}

fn accepts(program: &str, arguments: &[&str], file: &File) -> bool {
    Command::new(program).args(arguments).arg(&file.path).output().unwrap().status.success()
}

#[test]
fn javascript_has_the_spans_and_values_of_acorn() {
    assert_like_script("javascript", "oracles/acorn.mjs", real::javascript());
    assert_like_script("javascript", "oracles/acorn.mjs", real::test262());
}

#[test]
fn typescript_has_the_spans_of_its_own_parser() {
    assert_like_script("typescript", "oracles/typescript.mjs", real::typescript());
}

fn assert_like_script(grammar: &str, script: &str, files: Vec<File>) {
    let (lexer, has_values) = (built_in(grammar), grammar == "javascript");
    let output = output_of(Command::new("node").arg(project().join(script)).args(files.iter().map(|file| &file.path)));
    let (mut lines, mut compared) = (output.lines(), 0);
    assert_none(&files, |file| {
        type Tokens = Vec<(String, usize, usize, serde_json::Value)>;
        let theirs = serde_json::from_str::<Option<Tokens>>(lines.next().unwrap()).unwrap()?;
        let plain =
            |value: serde_json::Value| value.as_f64().map_or(value.to_string(), |number| format!("{number:.12e}"));
        let theirs: Vec<_> =
            theirs.into_iter().map(|(sort, start, end, value)| (sort, start, end, plain(value))).collect();
        let mut end = 0;
        let ours = lexer.tokens(&file.text).filter_map(|token| {
            let start = end;
            end += token.text().encode_utf16().count();
            let (sort, value) = match token.kind() {
                "name" | "keyword" | "private-name" => ("word", None),
                "number" if token.text().ends_with('n') => ("number", None),
                kind @ ("string" | "number" | "regex") => (kind, token.value().filter(|_| has_values)),
                _ => return None,
            };
            Some((sort.to_owned(), start, end, plain(serde_json::json!(value))))
        });
        compared += 1;
        difference(&ours.collect::<Vec<_>>(), &theirs).or_else(|| first_error(&lexer, file))
    });
    assert!(compared > files.len() * 9 / 10);
}

#[test]
fn rust_has_the_spans_of_rustc() {
    let lexer = built_in("rust");
    assert_none(&real::rust(), |file| {
        let text = file.text.trim_start_matches('\u{feff}');
        let text = &text[ra_ap_rustc_lexer::strip_shebang(text).unwrap_or(0)..];
        let mut end = 0;
        let theirs = ra_ap_rustc_lexer::tokenize(text, FrontmatterAllowed::No).filter_map(|token| {
            let start = end;
            end += token.len as usize;
            let kind = match token.kind {
                TokenKind::Ident | TokenKind::RawIdent | TokenKind::UnknownPrefix => "name",
                TokenKind::Lifetime { .. } | TokenKind::RawLifetime => "lifetime",
                TokenKind::LineComment { doc_style } | TokenKind::BlockComment { doc_style, .. } => {
                    doc_style.map_or("comment", |_| "doc-comment")
                }
                TokenKind::Literal { kind: LiteralKind::Int { .. } | LiteralKind::Float { .. }, .. } => "number",
                TokenKind::Literal { kind: LiteralKind::Char { .. } | LiteralKind::Byte { .. }, .. } => "character",
                TokenKind::Literal { .. } => "string",
                _ => return None,
            };
            // The compiler turns CRLF into LF before its lexer runs.
            Some((kind, start, text[start..end].trim_end_matches('\r')))
        });
        let ours =
            lexer.tokens(text).filter(|token| !["whitespace", "operator", "punctuation"].contains(&token.kind()));
        let ours = ours.map(|token| {
            (if token.kind() == "keyword" { "name" } else { token.kind() }, token.range().start, token.text())
        });
        difference(&ours.collect::<Vec<_>>(), &theirs.collect::<Vec<_>>()).or_else(|| first_error(&lexer, file))
    });
}

/// Each key and each scalar, as text.
fn leaves(value: &toml::Value, keys: &mut Vec<String>, scalars: &mut Vec<String>) {
    match value {
        toml::Value::Table(table) => {
            keys.extend(table.keys().cloned());
            table.values().for_each(|value| leaves(value, keys, scalars));
        }
        toml::Value::Array(items) => items.iter().for_each(|value| leaves(value, keys, scalars)),
        scalar => scalars.push(format!("{scalar:?}")),
    }
}

fn scalar_of(token: Token) -> Option<toml::Value> {
    Some(match (token.kind(), token.value()) {
        ("string", Some(Value::Text(text))) => text.as_ref().into(),
        ("number", Some(Value::Integer(integer))) => i64::try_from(integer).ok()?.into(),
        ("number", Some(Value::Float(float))) => float.into(),
        ("number", None) => token.text().parse::<f64>().ok()?.into(),
        ("boolean", Some(Value::Boolean(boolean))) => boolean.into(),
        ("date-time", _) => toml::Value::Datetime(token.text().parse().ok()?),
        _ => return None,
    })
}

#[test]
fn toml_has_the_values_of_the_toml_crate() {
    let (lexer, mut files) = (built_in("toml"), real::toml());
    let with_crlf = |file: &File| File {
        path: file.path.with_extension("crlf"),
        text: file.text.replace("\r\n", "\n").replace('\n', "\r\n"),
    };
    files.extend(files.iter().map(with_crlf).collect::<Vec<_>>());
    assert_none(&files, |file| {
        let (mut keys, mut scalars) = (Vec::new(), Vec::new());
        leaves(&toml::Value::Table(file.text.parse().ok()?), &mut keys, &mut scalars);
        let list = lexer.tokenize(&file.text);
        let own_keys = list.iter().filter(|token| token.kind() == "key");
        let mut own_keys: Vec<_> = own_keys.filter_map(|token| Some(token.value()?.as_str()?.to_owned())).collect();
        let mut own_scalars: Vec<_> = list.iter().filter_map(scalar_of).map(|value| format!("{value:?}")).collect();
        [&mut keys, &mut own_keys, &mut scalars, &mut own_scalars].into_iter().for_each(|texts| texts.sort());
        // A table may be named more than once.
        [&mut keys, &mut own_keys].into_iter().for_each(Vec::dedup);
        difference(&own_scalars, &scalars)
            .or_else(|| difference(&own_keys, &keys))
            .or_else(|| first_error(&lexer, file))
    });
}

/// gcc prints no tokens, but it can take out the comments and leave all else. That shows where they and the literals are.
#[test]
fn c_has_the_comments_of_gcc_and_no_error_where_it_has_none() {
    assert_like_gcc("c", ["c", "-std=gnu2x"], real::c());
}

#[test]
fn cpp_has_the_same() {
    assert_like_gcc("cpp", ["c++", "-std=gnu++2b"], real::cpp());
}

fn assert_like_gcc(grammar: &str, [language, standard]: [&str; 2], files: Vec<File>) {
    let (lexer, mut compared) = (built_in(grammar), 0);
    let bare = |text: &str| text.chars().filter(|&c| !c.is_whitespace() && c != '\\').collect::<String>();
    assert_none(&files, |file| {
        let error = first_error(&lexer, file).filter(|_| accepts("gcc", &["-E", "-x", language], file));
        // In this mode gcc joins no lines and still obeys some directives, so both get a text that has neither.
        let text = file.text.replace("\\\n", "").replace('#', "@");
        let path = std::env::temp_dir().join(format!("nomlex-oracle-{grammar}-{}.h", std::process::id()));
        std::fs::write(&path, &text).unwrap();
        let output = Command::new("gcc")
            .args(["-fpreprocessed", "-E", "-P", "-x", language, standard])
            .arg(&path)
            .output()
            .unwrap();
        std::fs::remove_file(path).unwrap();
        if error.is_some() || !output.status.success() || !output.stderr.is_empty() {
            return error;
        }
        compared += 1;
        let ours: String = lexer.tokens(&text).filter(|token| !token.is_trivia()).map(|token| token.text()).collect();
        (bare(&ours) != bare(&String::from_utf8_lossy(&output.stdout))).then(|| "other comments".to_owned())
    });
    assert!(compared >= 50);
}

#[test]
fn shell_has_no_error_in_a_script_that_bash_accepts() {
    let lexer = built_in("shell");
    assert_none(&real::shell(), |file| {
        first_error(&lexer, file).filter(|_| accepts("bash", &["-O", "extglob", "-n"], file))
    });
}

#[test]
fn python_has_the_spans_of_ruff() {
    use ruff_python_ast::token::TokenKind::*;

    let lexer = built_in("python");
    assert_none(&real::python(), |file| {
        let parsed = ruff_python_parser::parse_module(&file.text).ok()?;
        // Layout is left out, as its markers have no agreed place.
        let theirs = parsed.tokens().iter().map(|token| token.as_tuple());
        let theirs =
            theirs.filter(|(kind, _)| !matches!(kind, Newline | NonLogicalNewline | Indent | Dedent | EndOfFile));
        let theirs = theirs.map(|(_, range)| (range.start().to_usize(), &file.text[range]));
        let layout = ["newline", "indent", "dedent", "whitespace", "line-continuation", "byte-order-mark"];
        let ours = lexer.tokens(&file.text).filter(|token| !layout.contains(&token.kind()));
        let ours: Vec<_> = ours.map(|token| (token.range().start, token.text())).collect();
        difference(&ours, &theirs.collect::<Vec<_>>()).or_else(|| first_error(&lexer, file))
    });
}
