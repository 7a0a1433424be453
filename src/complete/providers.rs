use std::collections::BTreeSet;
use std::path::{MAIN_SEPARATOR, PathBuf, is_separator};

use super::Request;
use crate::lexer::Lexer;
use crate::token::{Highlight, Token, TokenKind};

/// Offers those of `words` that start with the text before the cursor, in their order.
pub fn word_list<W: IntoIterator<Item: Into<String>>>(
    words: W,
) -> impl Fn(&Request) -> Vec<String> + Send + Sync + use<W> {
    let words: Vec<String> = words.into_iter().map(Into::into).collect();
    move |request| words.iter().filter(|word| word.starts_with(request.prefix())).cloned().collect()
}

/// Offers paths, relative to `folder` unless they are absolute, in order of name. A folder ends in
/// a separator, and hidden files are offered only after a dot.
pub fn file_paths(folder: impl Into<PathBuf>) -> impl Fn(&Request) -> Vec<String> + Send + Sync {
    let folder = folder.into();
    move |request| {
        let (parent, start) = request.prefix().split_at(request.prefix().rfind(is_separator).map_or(0, |at| at + 1));
        let entries = PathBuf::from(".").join(&folder).join(parent).read_dir().into_iter().flatten().flatten();
        let paths = entries.filter_map(|entry| {
            let name = entry
                .file_name()
                .into_string()
                .ok()
                .filter(|name| name.starts_with(start) && (!name.starts_with('.') || !start.is_empty()))?;
            Some(format!("{parent}{name}{}", String::from_iter(entry.path().is_dir().then_some(MAIN_SEPARATOR))))
        });
        paths.collect::<BTreeSet<String>>().into_iter().collect()
    }
}

/// Offers the keywords of the mode at the cursor, in alphabetical order, and none inside a string or a comment.
///
/// A keyword that may be in any case follows the case that was typed.
pub fn keywords<K: TokenKind>(lexer: &Lexer<K>) -> impl Fn(&Request) -> Vec<String> + Send + Sync + use<K> {
    let lexer = lexer.clone();
    move |request| {
        // A letter at the cursor shows what a word typed there would be part of.
        let probe = format!("{}a{}", &request.line[..request.cursor], &request.line[request.cursor..]);
        let mut tokens = lexer.tokens(&probe);
        let mut with_modes = std::iter::from_fn(|| Some((tokens.mode(), tokens.next()?)));
        let is_code = |token: &Token<K>| {
            !token.is_trivia()
                && token.quote().is_none()
                && !matches!(token.highlight(), Highlight::String | Highlight::Comment)
        };
        let Some((mode, _)) =
            with_modes.find(|(_, token)| token.range().end > request.cursor).filter(|(_, token)| is_code(token))
        else {
            return Vec::new();
        };

        let prefix = request.prefix();
        let spelled = lexer.keywords_of(mode).filter_map(|(word, any_case)| match any_case {
            true if !word.to_lowercase().starts_with(&prefix.to_lowercase()) => None,
            true if prefix.contains(char::is_uppercase) => Some(word.to_uppercase()),
            true if !prefix.is_empty() => Some(word.to_lowercase()),
            _ => word.starts_with(prefix).then(|| word.to_owned()),
        });
        spelled.collect::<BTreeSet<String>>().into_iter().collect()
    }
}
