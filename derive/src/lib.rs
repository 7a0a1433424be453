//! The derive of `nomlex::Lex`. It generates calls to nomlex's public API only.

mod attributes;
mod check;
mod convert;
mod expand;
mod helpers;
mod logos;
mod model;

/// Makes a lexer of an enum. A variant's kind is its name in lower case with dashes: `OpenParen` is `open-paren`.
/// If two would have the same, the second gets `-2` after it.
///
/// A variant has any number of rules:
///
/// | Attribute | Matches | Payload |
/// |---|---|---|
/// | `#[token("let")]` | the text. It beats any other match of the same length | from the token |
/// | `#[regex("[0-9]+")]` | the regex | from the token |
/// | `#[pattern(identifier())]` | any block or composition | from the token |
/// | `#[nom(date)]` | what the nom parser takes | the parser's output |
///
/// A payload from the token is made by `nomlex::FromToken`, or else by `FromStr`. After the pattern may come:
///
/// | Option | Meaning |
/// |---|---|
/// | `with = f` | the payload is `f(text)`, or `f(output)` for `nom`. `nomlex::Emit` lists what else `f` may give |
/// | `with_state = f` | the same, with `&mut State` as a second argument. Either may take the token's range last |
/// | `rule = f` | passes the `Rule` through `f`, for modes, conditions, keywords and all else |
/// | `priority = 9` | wins a tie against rules of a lower one |
/// | `longest` | the regex takes its longest match, and not its first alternative |
/// | `read_on = f` | the token is `f(matched, rest)` bytes longer, as `Rule::read_on` says |
/// | `ignore_case` | the pattern matches in any case |
/// | `allow = "hidden-rule"` | `check()` does not report that `nomlex::lint::Check` for this rule |
/// | `starts_with = "regex"`, `lookahead = 1`, `on_failure = "message"`, `path = "crate::f"` | for `nom`, in place of the last three: as on a `NomParser` |
///
/// On the enum, `#[lex(...)]` takes:
///
/// | Option | Meaning |
/// |---|---|
/// | `trivia = pattern` | text that is passed over. A string is a literal, so write `regex("...")` for a regex. The options of a rule may follow it |
/// | `like_logos` | each regex takes its longest match, and priorities are logos's |
/// | `subpattern name = "regex"` | what `(?&name)` stands for in the regexes, and in later subpatterns |
/// | `grammar = f` | passes the `Grammar` through `f`, for modes' settings, passes, classes and all else |
/// | `state = Type` | what conversions share |
/// | `error = Type` | the items' error, which has to be `From<LexError>` |
/// | `allow = "hidden-rule"` | before any `trivia` of its attribute: `check()` does not report that for any rule |
/// | `crate = path` | where nomlex is, if not at `::nomlex` |
#[proc_macro_derive(Lex, attributes(lex, token, regex, pattern, nom))]
pub fn derive_lex(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let input = syn::parse_macro_input!(input as syn::DeriveInput);
    attributes::read(&input).map_or_else(|error| error.to_compile_error(), |lexer| expand::expand(&lexer)).into()
}
