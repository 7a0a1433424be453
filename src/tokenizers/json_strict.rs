use crate::grammar::{Grammar, Rule};
use crate::pass::{JsonKind, Pass};
use crate::pattern::{Escapes, Marker, class, literal, literals, regex};
use crate::token::Value;

/// JSON that is checked as it is read: a token has an error if and only if the text is not RFC 8259 JSON.
///
/// ```
/// let lexer = nomlex::tokenizers::json_strict().build()?;
/// let errors: Vec<_> = lexer.tokens("[1 2]").filter_map(|token| token.error()).collect();
/// assert_eq!(errors, ["expected `,` or `]`"]);
/// # Ok::<(), nomlex::GrammarError>(())
/// ```
pub fn json_strict() -> JsonStrict {
    JsonStrict(())
}

/// The builder of [`json_strict`], which has no options.
#[derive(Clone, Debug)]
pub struct JsonStrict(());

impl JsonStrict {
    /// The tokenizer as a grammar. A token of a rule that you add counts as a value, unless it is trivia.
    pub fn grammar(&self) -> Grammar<JsonKind> {
        use JsonKind::*;
        let punctuation = [
            (ObjectOpen, "{"),
            (ObjectClose, "}"),
            (ArrayOpen, "["),
            (ArrayClose, "]"),
            (ArrayElementComma, ","),
            (Colon, ":"),
        ];
        let content = regex(r#"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})+"#)
            .value(|text| Escapes::Standard.decode(text, '\\', &Marker::new("\""), &[]).map(Value::Text));
        let in_string = |rule: Rule<JsonKind>| rule.in_modes(["string"]);
        punctuation
            .into_iter()
            .fold(Grammar::new(Error), |grammar, (kind, text)| grammar.rule(Rule::new(kind, text)))
            .rule(Rule::new(Whitespace, class(r" \t\r\n").many1()).trivia())
            .rule(Rule::new(
                Number,
                regex(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?").value(Value::number),
            ))
            .rule(Rule::new(True, literal("true").value(Value::boolean)))
            .rule(Rule::new(False, literal("false").value(Value::boolean)))
            .rule(Rule::new(Null, literal("null").value(|_| Some(Value::Null))))
            // So that `01` and `truer` are one mistake each.
            .rule(Rule::new(Error, class("0-9A-Za-z_.+-").many1()))
            .rule(Rule::new(OpenStringQuote, "\"").switch("string"))
            .rule(in_string(Rule::new(CloseStringQuote, "\"").switch("main")))
            .rule(in_string(Rule::new(String, content)))
            .rule(in_string(
                Rule::new(Error, regex(r#"(?:[^"\\\r\n]|\\[^\r\n]?)+"#))
                    .error("expected only valid escapes, and no control characters, in a string"),
            ))
            .rule(in_string(
                Rule::new(Error, literals(["\r\n", "\n", "\r"]))
                    .error("expected a closing `\"` before the end of the line")
                    .switch("main"),
            ))
            .pass(Pass::json_structure(|kind| kind))
            .eof(Eof)
            .into_base()
    }
}

buildable!(JsonStrict, JsonKind);
