use super::options::strings;
use crate::grammar::{Grammar, Matching, Rule};
use crate::pattern::{Escapes, literals, number, quoted, regex, until};
use crate::token::Value;

/// Expressions: words, symbols and quoted strings, with numbers, booleans and null converted.
pub fn expr() -> Expr {
    Expr {
        symbols: strings("( ) , * / % + - = != ! < > <= >= ^".split(' ')),
        quotes: strings(["\"", "'", "`"]),
        separators: strings([" ", "\n", "\r", "\t"]),
        convert: true,
        escape: Some('\\'),
    }
}

/// [`expr`] for loose JSON, in which `:` and `,` only separate.
pub fn expr_json() -> Expr {
    expr().symbols(["{", "}", "[", "]"]).quotes(["\""]).separators([" ", "\n", "\r", "\t", ":", ","])
}

/// [`expr`] for loose XML.
pub fn expr_xml() -> Expr {
    expr().symbols(["<?", "?>", "<!", "<", "</", ">", "/>", "="]).quotes(["\""])
}

/// [`expr`] with the symbols `;`, `<>` and `||` too.
pub fn expr_sql() -> Expr {
    expr().symbols([expr().symbols, strings([";", "<>", "||"])].concat())
}

/// The builder of [`expr`].
#[derive(Clone, Debug)]
pub struct Expr {
    symbols: Vec<String>,
    quotes: Vec<String>,
    separators: Vec<String>,
    convert: bool,
    escape: Option<char>,
}

/// The kinds of [`expr`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ExprKind {
    /// `"a b"`, or `"a b` with an error. Its value is the content, and [`Token::quote`](crate::Token::quote) tells its quote.
    Quoted,
    /// A run of separators. Trivia.
    Separator,
    /// The longest symbol that starts here.
    Symbol,
    /// Text up to the next separator or symbol: `it's`, `5px`.
    Word,
    /// A word that is a finite number: `1.5e3`, `.5`, `0x1f`.
    Number,
    /// The word `true` or `false`, in any case.
    Boolean,
    /// The word `null`, in any case.
    Null,
    /// Only rules and modes of your own can lead to this.
    Error,
}

impl Expr {
    /// The default is `( ) , * / % + - = != ! < > <= >= ^`.
    pub fn symbols(self, symbols: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Expr { symbols: strings(symbols), ..self }
    }

    /// The default is `"`, `'` and the backtick.
    pub fn quotes(self, quotes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Expr { quotes: strings(quotes), ..self }
    }

    /// The default is space, LF, CR and tab.
    pub fn separators(self, separators: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Expr { separators: strings(separators), ..self }
    }

    /// Whether whole words become numbers, booleans and null. On by default.
    pub fn convert(self, convert: bool) -> Self {
        Expr { convert, ..self }
    }

    /// The character that hides a quote or itself in a string. The default is the backslash.
    pub fn escape(self, escape: Option<char>) -> Self {
        Expr { escape, ..self }
    }

    /// The tokenizer as a grammar.
    pub fn grammar(&self) -> Grammar<ExprKind> {
        let mut quotes = self.quotes.clone();
        quotes.sort_by_key(|quote| std::cmp::Reverse(quote.len()));
        let string = |quote| {
            self.escape
                .into_iter()
                .fold(quoted(quote), |string, escape| string.escape(escape))
                .escapes(Escapes::Minimal)
        };
        let mut rules: Vec<_> = quotes.into_iter().map(|quote| Rule::new(ExprKind::Quoted, string(quote))).collect();
        rules.extend(
            (!self.separators.is_empty())
                .then(|| Rule::new(ExprKind::Separator, literals(&self.separators).many1()).trivia()),
        );
        if !self.symbols.is_empty() {
            rules.push(Rule::new(ExprKind::Symbol, literals(&self.symbols)));
        }
        let word = Rule::new(ExprKind::Word, until(self.separators.iter().chain(&self.symbols)));
        rules.push(if self.convert { converted(word) } else { word });
        rules.into_iter().fold(Grammar::new(ExprKind::Error).matching(Matching::First), Grammar::rule).into_base()
    }
}

fn converted(word: Rule<ExprKind>) -> Rule<ExprKind> {
    let radix = regex("0[xX][0-9a-fA-F]+|0[oO][0-7]+|0[bB][01]+").value(Value::number);
    word.refine(ExprKind::Boolean, regex("(?i-u)true|false").value(Value::boolean))
        .refine(ExprKind::Null, regex("(?i-u)null").value(|_| Some(Value::Null)))
        // These are surely finite, so the automaton can tell without decoding them.
        .refine(ExprKind::Number, regex(r"[+-]?[0-9]{1,20}(\.[0-9]*)?").value(Value::number))
        .refine_if_value(ExprKind::Number, number().sign(true).bare_point(true))
        .refine_if_value(ExprKind::Number, radix)
}

buildable!(Expr, ExprKind);
