//! An explanation in words.

use std::fmt::{self, Display, Formatter};

use super::answer::{Closest, Explanation, Loss, OpenMode, PassEffect, Rival, RulePlace, Source};
use crate::source::{Position, printable, quote};
use crate::token::{Token, TokenKind, kind_name};

/// Characters of a text, and items of a list, that are shown.
const LONGEST_TEXT: usize = 60;
const LONGEST_LIST: usize = 8;

impl<K: TokenKind> Display for Explanation<'_, K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (own, others): (Vec<_>, Vec<_>) =
            self.rivals.iter().partition(|rival| !matches!(rival.loss, Loss::OtherMode(_)));
        let sections = [
            ("token", vec![format!("{} at {}", brief(&self.token), self.position)]),
            ("error", self.token.error().map(str::to_owned).into_iter().collect()),
            ("rule", vec![self.decision()]),
            ("closest", self.approach().into_iter().collect()),
            ("rivals", own.into_iter().map(|rival| self.rival(rival)).collect()),
            ("elsewhere", shortened(others.into_iter().map(|rival| self.rival(rival)).collect())),
            ("modes", shortened(self.modes.iter().rev().map(mode).collect())),
            ("passes", self.passes.iter().map(pass).collect()),
        ];
        for (title, lines) in sections {
            for (index, line) in lines.iter().enumerate() {
                writeln!(f, "{:<10} {}", if index == 0 { title } else { "" }, printable(line).replace('\n', " "))?;
            }
        }
        Ok(())
    }
}

impl<K: TokenKind> Explanation<'_, K> {
    fn decision(&self) -> String {
        let rule = self.rule.as_ref().map_or(String::new(), RulePlace::to_string);
        match self.source {
            Source::Rule => format!("{rule} won with {}", amount(self.scanned.map_or("", |token| token.text()))),
            Source::HereDocument => format!("none: this is the body of a here-document, which {rule} announced"),
            Source::Terminator => format!("none: this is the terminator, which {rule} set"),
            Source::Unmatched => "none matches here".to_owned(),
            Source::ByteOrderMark => "none: this is a byte-order mark".to_owned(),
            Source::Limit => "none: the rules are past the limit `backtracking`".to_owned(),
            Source::End => "none: this marks the end of the input".to_owned(),
            Source::Marker => "none: this is a marker, which has no text".to_owned(),
        }
    }

    fn approach(&self) -> Option<String> {
        let Some(Closest { rule, position, found, .. }) = &self.closest else {
            let is_lost = self.source == Source::Unmatched && self.token.error().is_some();
            return is_lost.then(|| "no rule of this mode starts with this character".to_owned());
        };
        let found = found.map_or("the end of the input".to_owned(), |c| quote(&c.to_string()));
        Some(format!("{rule} stopped at {position}, before {found}"))
    }

    fn rival(&self, Rival { rule, text, loss }: &Rival<K>) -> String {
        let winner = self.rule.as_ref().map_or(String::new(), |rule| format!("`{}`", kind_name(rule.kind)));
        let why = match loss {
            Loss::Shorter => format!("but that is shorter: {winner} is longer"),
            Loss::Later => format!("but it comes later: {winner} is first"),
            Loss::NotPreferred => format!("but {winner} is preferred"),
            Loss::Keyword => format!(
                "but that is a keyword of it, of the kind `{}`",
                kind_name(self.scanned.unwrap_or(self.token).kind())
            ),
            Loss::Condition(condition) => format!("but its condition `{condition}` fails"),
            Loss::OtherMode(modes) => {
                let modes = shortened(modes.iter().map(|mode| format!("`{mode}`")).collect());
                return format!("{rule} would match {} in mode {}", amount(text), modes.join(", "));
            }
            Loss::Overruled => "but a here-document or a terminator goes before the rules".to_owned(),
        };
        format!("{rule} matched {}, {why}", amount(text))
    }
}

/// `` `name` (calc.toml:12) ``
impl<K: TokenKind> Display for RulePlace<K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` ({}:{})", kind_name(self.kind), self.file, self.line)
    }
}

fn mode<K: TokenKind>(OpenMode { name, pushed_by, switched_by }: &OpenMode<K>) -> String {
    let by = |how: &str, cause: &Option<(Token<K>, Position)>| {
        cause.map_or(String::new(), |(token, position)| format!(", {how} by {} at {position}", brief(&token)))
    };
    format!("`{name}`{}{}", by("pushed", pushed_by), by("switched to", switched_by))
}

fn pass<K: TokenKind>(PassEffect { name, before, after }: &PassEffect<K>) -> String {
    let listed = |tokens: &[Token<K>]| {
        let marked = |token: &Token<K>| brief(token) + if token.error().is_some() { " (error)" } else { "" };
        if tokens.is_empty() { "nothing".to_owned() } else { shortened(tokens.iter().map(marked).collect()).join(", ") }
    };
    format!("`{name}` turned {} into {}", listed(before), listed(after))
}

fn brief<K: TokenKind>(token: &Token<K>) -> String {
    format!("{} {}{}", kind_name(token.kind()), excerpt(token.text()), if token.is_trivia() { " (trivia)" } else { "" })
}

fn excerpt(text: &str) -> String {
    text.char_indices().nth(LONGEST_TEXT).map_or_else(|| quote(text), |(end, _)| quote(&text[..end]) + "...")
}

fn amount(text: &str) -> String {
    match text.chars().count() {
        ..=LONGEST_TEXT => excerpt(text),
        count => format!("{} ({count} characters)", excerpt(text)),
    }
}

fn shortened(mut items: Vec<String>) -> Vec<String> {
    if items.len() > LONGEST_LIST + 1 {
        let more = items.split_off(LONGEST_LIST).len();
        items.push(format!("and {more} more"));
    }
    items
}
