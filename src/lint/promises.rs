//! Tests what the user has promised about nom parsers, on a text of theirs.

use crate::grammar::{Condition, Grammar, GrammarError};
use crate::pattern::{Pattern, Window};
use crate::source::floor_boundary;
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
        for rule in &mut bare.rules {
            rule.plain.pattern = rule.plain.pattern.without_prefixes();
        }
        let lexer = self.build()?;
        let bare = bare.build()?;
        let given = lexer.scanned(text);
        let right = bare.scanned(text);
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

    /// Tests each [`lookahead`](crate::pattern::NomParser::lookahead) on `text`: at the start of every token, a stream
    /// that is cut short must wait, or get the answer that the whole text gives. The error points at the first that does not.
    ///
    /// Every cut within 64 bytes of the token's start, or of the end of the parser's match, is tried, and ever fewer beyond.
    ///
    /// ```
    /// use nomlex::nom::{bytes::complete::tag, combinator::opt};
    /// use nomlex::{Grammar, Rule, nom_parser};
    ///
    /// let arrow = |bytes| Grammar::new("error").rule(Rule::new("a", nom_parser!((tag("-"), opt(tag("-->")))).lookahead(bytes)));
    /// assert!(arrow(3).check_lookaheads("--->").is_ok());
    /// assert!(arrow(1).check_lookaheads("--->").unwrap_err().to_string().contains("rule `a` looks further"));
    /// ```
    pub fn check_lookaheads(&self, text: &str) -> Result<(), GrammarError> {
        let lexer = self.build()?;
        let tokens = lexer.scanned(text);
        for rule in &self.rules {
            let aheads = rule.conditions.iter().filter_map(|condition| match condition {
                Condition::FollowedBy { pattern, .. } => Some(pattern),
                _ => None,
            });
            for pattern in aheads.chain([&rule.plain.pattern]).filter(|pattern| pattern.calls_user()) {
                let mut starts = tokens.iter().map(|token| token.range().start);
                if let Some((start, cut)) =
                    starts.find_map(|start| Some((start, misleading_cut(pattern, text, start)?)))
                {
                    let message = format!("rule `{}` looks further than its `lookahead` here", kind_name(rule.kind));
                    let help = "a stream that has come this far gives another token than the whole text does; raise the `lookahead`, or leave it out";
                    return Err(tokens.diagnostic(message, start..cut).with_help(help).into());
                }
            }
        }
        Ok(())
    }
}

/// A length of `text` at which `pattern` counts as answered at `start`, and wrongly so.
fn misleading_cut(pattern: &Pattern, text: &str, start: usize) -> Option<usize> {
    const NEAR: usize = 64;
    let right = pattern.scan(text, start).found.map(|found| (found.end, found.error));
    let end = right.map_or(start, |(end, _)| end);
    let further = std::iter::successors(Some(NEAR), |distance| Some(distance + distance / 4));
    let cuts = (start + 1..start + NEAR).chain(end.saturating_sub(NEAR).max(start + NEAR)..end + NEAR);
    let cuts = cuts.chain(further.map(|distance| start + distance).take_while(|&cut| cut < text.len()));
    cuts.filter(|&cut| cut < text.len()).map(|cut| floor_boundary(text, cut)).find(|&cut| {
        let scan = pattern.scan_window(Window { patience: Some(usize::MAX), ..Window::whole(&text[..cut]) }, start);
        scan.horizon <= cut && scan.found.map(|found| (found.end, found.error)) != right
    })
}
