use crate::grammar::{Grammar, GrammarError};
use crate::token::{Token, TokenKind, kind_name};

impl<K: TokenKind> Grammar<K> {
    /// Tests each [`starts_with`](crate::pattern::NomParser::starts_with) on `text`: the tokens must be the same
    /// with every parser run at every token. The error points at the first that is not, and names the rule.
    ///
    /// ```
    /// use nomlex::{Grammar, Rule, nom::character::complete::i64, nom_parser, pattern::class};
    ///
    /// let grammar = Grammar::new("error").rule(Rule::new("integer", nom_parser!(i64).starts_with(class("0-9"))));
    /// assert!(grammar.check_prefixes("12").is_ok());
    /// assert!(grammar.check_prefixes("-12").unwrap_err().to_string().contains("rule `integer` matches here"));
    /// ```
    pub fn check_prefixes(&self, text: &str) -> Result<(), GrammarError> {
        let mut bare = self.clone();
        bare.rules.iter_mut().for_each(|rule| rule.plain.pattern = rule.plain.pattern.without_prefixes());
        let (lexer, bare) = (self.build()?, bare.build()?);
        let (given, right) = (lexer.scanned(text), bare.scanned(text));
        let is_same = |(a, b): &(Token<K>, Token<K>)| a == b && a.info().rule == b.info().rule;
        let Some(first) = given.iter().zip(&right).position(|pair| !is_same(&pair)) else { return Ok(()) };
        // Unmatched text differs only in where it ends, which is where the rule matches.
        let Some((token, rule)) = right.iter().skip(first).find_map(|token| Some((token, token.info().rule?))) else {
            return Ok(());
        };
        let message = format!(
            "rule `{}` matches here, but its `starts_with` does not",
            kind_name(self.rules[rule as usize].kind)
        );
        Err(right.diagnostic(message, token.range()).with_help("the prefix must match wherever the parser does").into())
    }
}
