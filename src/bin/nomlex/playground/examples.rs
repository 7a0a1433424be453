//! Adds an example to the text of a grammar file, and leaves the rest as it is.

use toml::de::DeTable;

pub fn with_example(grammar: &str, name: &str, input: &str, has_errors: bool) -> String {
    let fields = |input: String| {
        let errors = has_errors.then(|| "errors = true".to_owned());
        [format!("name = {}", escaped(name))]
            .into_iter()
            .chain(errors)
            .chain([format!("input = {input}")])
            .collect::<Vec<String>>()
    };
    let list = DeTable::parse(grammar).ok().and_then(|file| Some(file.get_ref().get("example")?.span()));
    // `[[example]]` cannot add to a list that is written inline.
    match list.filter(|list| grammar[..list.start].trim_end_matches([' ', '\t']).ends_with('=')) {
        Some(list) => {
            let (before, after) = grammar.split_at(list.start + 1);
            format!("{before}\n  {{ {} }},{after}", fields(escaped(input)).join(", "))
        }
        None => {
            let gap = if grammar.ends_with('\n') { "\n" } else { "\n\n" };
            format!("{grammar}{gap}[[example]]\n{}\n", fields(as_written(input)).join("\n"))
        }
    }
}

/// A literal string, if `text` can be one.
fn as_written(text: &str) -> String {
    let is_hidden = |c: char| c.is_control() && c != '\n' && c != '\t';
    if text.contains("'''") || text.contains(is_hidden) { escaped(text) } else { format!("'''\n{text}'''") }
}

/// TOML has all of JSON's escapes, and also wants one for DEL.
fn escaped(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\x7f', "\\u007f")
}
