/// A conventional class of token, for colouring.
///
/// A kind gets its class from its name (`line-comment` is a comment, `Float` a number), unless
/// the grammar [states one](crate::Grammar::highlight).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Highlight {
    /// `if`, `SELECT`, `@media`
    Keyword,
    /// `"text"`, a here-document
    String,
    /// `1.5`, `10px`
    Number,
    /// `true`, `null`
    Constant,
    /// `// why`
    Comment,
    /// `+`, `<=`
    Operator,
    /// `(`, `,`
    Punctuation,
    /// An identifier.
    Name,
    /// `$1`, `@rows`, an attribute's name
    Variable,
    /// A type, a function, a tag's name.
    Type,
    /// Whitespace and running text.
    #[default]
    Plain,
}

/// Each class with its name and the words of a kind's name that imply it.
const CLASSES: [(Highlight, &str, &str); 11] = [
    (Highlight::Comment, "comment", "comment doc shebang"),
    (Highlight::Keyword, "keyword", "keyword kw directive"),
    (Highlight::String, "string", "string str fstring quoted quote char regex url cdata heredoc"),
    (Highlight::Number, "number", "number num integer int float decimal hex dimension percentage"),
    (Highlight::Constant, "constant", "constant boolean bool true false null nil none"),
    (Highlight::Operator, "operator", "operator op symbol delim"),
    (Highlight::Variable, "variable", "variable var parameter param attribute property key"),
    (Highlight::Type, "type", "type function tag class"),
    (
        Highlight::Punctuation,
        "punctuation",
        "punctuation punct delimiter paren bracket brace curly square comma colon semicolon open close",
    ),
    (Highlight::Name, "name", "name identifier ident word"),
    (Highlight::Plain, "plain", ""),
];

impl Highlight {
    /// The name of the class in grammar files and in HTML, such as `"keyword"`.
    pub fn name(self) -> &'static str {
        CLASSES.iter().find(|class| class.0 == self).map_or("plain", |class| class.1)
    }

    pub(crate) fn all() -> impl Iterator<Item = Highlight> {
        CLASSES.iter().map(|class| class.0)
    }

    pub(crate) fn of_kind(name: &str) -> Highlight {
        if !name.contains(char::is_alphanumeric) {
            return Highlight::Punctuation;
        }
        let name = name.to_lowercase();
        let words: Vec<&str> = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let class = CLASSES.iter().find(|class| class.2.split(' ').any(|word| words.contains(&word)));
        class.map_or(Highlight::Plain, |class| class.0)
    }
}
