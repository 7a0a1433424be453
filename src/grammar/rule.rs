use std::panic::Location;
use std::sync::Arc;

use super::condition::{CharTest, Condition};
use super::{HereDocument, Keyword, MAIN, ModeChange, Pushed, Refinement, Terminator};
use crate::pattern::Pattern;
use crate::source::{Diagnostic, Origin};
use crate::token::{TokenKind, kind_name};

/// A pattern with the kind of its tokens, and when it applies.
///
/// ```
/// use nomlex::{Grammar, Rule, pattern::*};
///
/// let lexer = Grammar::new("error")
///     .rule(Rule::new("call", identifier()).followed_by("("))
///     .rule(Rule::new("name", identifier()).keywords([("if", "keyword")]))
///     .rule(Rule::new("punctuation", class("() ")))
///     .build()?;
/// let kinds: Vec<_> = lexer.tokens("if f(iffy").map(|token| token.kind()).collect();
/// assert_eq!(kinds, ["keyword", "punctuation", "call", "punctuation", "name"]);
/// # Ok::<(), nomlex::GrammarError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rule<K = &'static str> {
    pub(crate) kind: K,
    pub(crate) malformed_kind: Option<K>,
    pub(crate) keywords: Vec<Keyword<K>>,
    pub(crate) refinements: Vec<Refinement<K>>,
    pub(crate) conditions: Vec<Condition<K>>,
    pub(crate) here_document: Option<HereDocument<K>>,
    pub(crate) terminator: Option<Terminator<K>>,
    pub(crate) counts_as: Option<K>,
    pub(crate) plain: Plain,
}

/// The parts of a rule that hold no kind.
#[derive(Clone, Debug)]
pub(crate) struct Plain {
    pub pattern: Pattern,
    pub modes: Vec<String>,
    pub trivia: bool,
    pub is_preferred: bool,
    pub id: u32,
    pub error: Option<String>,
    pub action: Option<ModeChange<String>>,
    /// The group of its regex that is the word of the mode that it leads to.
    pub capture: Option<u32>,
    pub priority: i32,
    pub is_longest: bool,
    /// The part of the pattern whose length counts against other rules, if a function reads on from it.
    pub head: Option<Pattern>,
    /// Conditions see its tokens even if they are trivia.
    pub is_seen: bool,
    pub ignores_keyword_case: bool,
    /// The texts of its conditions on the previous token are in any case.
    pub ignores_case_before: bool,
    pub inherits_keywords: bool,
    /// The rule comes from another grammar, so it is not this one's to test or to lint.
    pub is_borrowed: bool,
    pub origin: Option<Origin>,
    /// The call that made the rule, which is its place if it is from no file.
    pub call: &'static Location<'static>,
    pub action_origin: Option<Origin>,
    /// Where the file names each kind of a condition, and each look-ahead.
    pub kind_origins: Vec<(&'static str, Origin)>,
    pub ahead_origins: Vec<Origin>,
    /// For the linter: the file's `suffix` with the pattern before it, and its settings that do nothing.
    pub suffix: Option<(Pattern, Pattern, Origin)>,
    pub idle: Vec<(Origin, &'static str)>,
}

impl<K: TokenKind> Rule<K> {
    /// A rule of the mode `main` that makes a token of `kind` from each match of `pattern`.
    #[track_caller]
    pub fn new(kind: K, pattern: impl Into<Pattern>) -> Self {
        let plain = Plain {
            pattern: pattern.into(),
            modes: vec![MAIN.to_owned()],
            trivia: false,
            is_preferred: false,
            id: 0,
            error: None,
            action: None,
            capture: None,
            priority: 0,
            is_longest: false,
            head: None,
            is_seen: false,
            ignores_keyword_case: false,
            ignores_case_before: false,
            inherits_keywords: false,
            is_borrowed: false,
            origin: None,
            call: Location::caller(),
            action_origin: None,
            kind_origins: Vec::new(),
            ahead_origins: Vec::new(),
            suffix: None,
            idle: Vec::new(),
        };
        Rule {
            kind,
            malformed_kind: None,
            keywords: Vec::new(),
            refinements: Vec::new(),
            conditions: Vec::new(),
            here_document: None,
            terminator: None,
            counts_as: None,
            plain,
        }
    }

    /// Flags the tokens as trivia, which parsers pass over.
    pub fn trivia(mut self) -> Self {
        self.plain.trivia = true;
        self
    }

    /// Makes the rule win wherever it matches, even against a longer match. Of two such rules, the earlier wins.
    ///
    /// So Lua's `--[[a]] x` is a block comment and a name, though a line comment would be longer.
    pub fn preferred(mut self) -> Self {
        self.plain.is_preferred = true;
        self
    }

    /// Gives the rule a number of your choosing, which each of its tokens has as its [`rule_id`](crate::Token::rule_id).
    pub fn id(mut self, id: u32) -> Self {
        self.plain.id = id;
        self
    }

    /// Makes every token carry this error, for a rule that describes a common mistake.
    pub fn error(mut self, message: impl Into<String>) -> Self {
        self.plain.error = Some(message.into());
        self
    }

    /// Gives another kind to the pattern's malformed tokens, such as unclosed strings.
    pub fn malformed_kind(mut self, kind: K) -> Self {
        self.malformed_kind = Some(kind);
        self
    }

    /// Gives a match that is exactly one of these words the word's kind. So `letter` is never `let`.
    pub fn keywords(mut self, keywords: impl IntoIterator<Item = (impl Into<String>, K)>) -> Self {
        self.keywords.extend(keywords.into_iter().map(|(word, kind)| Keyword {
            word: word.into(),
            kind,
            origin: None,
        }));
        self
    }

    /// Lets the keywords be written in any case.
    pub fn ignore_keyword_case(mut self) -> Self {
        self.plain.ignores_keyword_case = true;
        self
    }

    /// Lets all of the rule be written in any case: its pattern, its keywords, the texts of [`after_text`](Self::after_text),
    /// and the look-aheads that it has so far.
    pub fn ignore_case(mut self) -> Self {
        let aheads = self.conditions.iter_mut().filter_map(|condition| match condition {
            Condition::FollowedBy { pattern, .. } => Some(pattern),
            _ => None,
        });
        let refinements = self.refinements.iter_mut().map(|refinement| &mut refinement.pattern);
        for pattern in aheads.chain(refinements).chain([&mut self.plain.pattern]) {
            *pattern = pattern.clone().ignore_case();
        }
        self.plain.ignores_case_before = true;
        self.ignore_keyword_case()
    }

    /// Adds the keywords of the rules of this kind in the grammar that is [extended](super::Grammar::extends).
    pub fn inherit_keywords(mut self) -> Self {
        self.plain.inherits_keywords = true;
        self
    }

    /// Gives `kind`, and the value of the regular `pattern`, to a match that is no keyword and that
    /// `pattern` matches as a whole. The first refinement that applies wins.
    pub fn refine(mut self, kind: K, pattern: impl Into<Pattern>) -> Self {
        self.refinements.push(Refinement { pattern: pattern.into(), kind, needs_value: false, error: None });
        self
    }

    /// The same, but only if the match also decodes to a value, as `1e999` does not.
    pub fn refine_if_value(mut self, kind: K, pattern: impl Into<Pattern>) -> Self {
        self.refinements.push(Refinement { pattern: pattern.into(), kind, needs_value: true, error: None });
        self
    }

    /// Gives the error `message`, and no value, to a match that the regular `pattern` matches as a whole.
    ///
    /// So a rule says where a literal ends, and this what may not stand in it.
    pub fn invalid(mut self, pattern: impl Into<Pattern>, message: impl Into<String>) -> Self {
        self.refinements.push(Refinement {
            pattern: pattern.into(),
            kind: self.kind,
            needs_value: false,
            error: Some(message.into()),
        });
        self
    }

    /// Puts the rule in these modes instead of `main`.
    pub fn in_modes(mut self, modes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.plain.modes = modes.into_iter().map(Into::into).collect();
        self
    }

    /// Enters `mode` after the token, until a [`pop`](Self::pop).
    pub fn push(mut self, mode: impl Into<String>) -> Self {
        self.plain.action = Some(ModeChange::push(mode.into()));
        self
    }

    /// Replaces the current mode with `mode` after the token.
    pub fn switch(mut self, mode: impl Into<String>) -> Self {
        self.plain.action = Some(ModeChange { switch: Some(mode.into()), ..ModeChange::NONE });
        self
    }

    /// Returns to the mode before the last [`push`](Self::push). With nothing pushed, the token has an error.
    pub fn pop(mut self) -> Self {
        self.plain.action = Some(ModeChange::POP);
        self
    }

    /// Pushes the mode that the token was read in, so that an opening bracket is one rule for all modes.
    pub fn push_current(mut self) -> Self {
        self.plain.action = Some(ModeChange { push: Some(Pushed::Current), ..ModeChange::NONE });
        self
    }

    /// As [`pop`](Self::pop), but with nothing pushed the mode stays and the token has no error.
    pub fn pop_if_pushed(mut self) -> Self {
        self.plain.action = Some(ModeChange { is_lenient: true, ..ModeChange::POP });
        self
    }

    /// Pops `count` modes. With fewer pushed it pops none, and the token has an error.
    pub fn pop_many(mut self, count: u16) -> Self {
        self.plain.action = Some(ModeChange { pops: count, ..ModeChange::NONE });
        self
    }

    /// Also switches to `mode`, after the rule's pops and before its push.
    pub fn and_switch(mut self, mode: impl Into<String>) -> Self {
        self.plain.action.get_or_insert(ModeChange::NONE).switch = Some(mode.into());
        self
    }

    /// Also pushes `mode`, after the rule's pops and its switch.
    pub fn and_push(mut self, mode: impl Into<String>) -> Self {
        self.plain.action.get_or_insert(ModeChange::NONE).push = Some(Pushed::Mode(mode.into()));
        self
    }

    /// Makes the text of this `group` of the rule's regex the word of the mode that the token leads to. 0 is the whole token.
    ///
    /// [`word`](crate::pattern::word) and [`until_word`](crate::pattern::until_word) then stand for it, in that mode and in
    /// those pushed from it that capture none. It goes when its mode is popped.
    ///
    /// ```
    /// use nomlex::{Grammar, Mode, Rule, pattern::*};
    ///
    /// let lexer = Grammar::new("error")
    ///     .rule(Rule::new("open", regex("(#+)<")).capture(1).push("raw"))
    ///     .rule(Rule::new("close", word(r">\1")).in_modes(["raw"]).pop())
    ///     .mode(Mode::new("raw").unmatched("text"))
    ///     .build()?;
    /// assert!(lexer.tokens("##<a>#b>##").map(|token| token.text()).eq(["##<", "a>#b", ">##"]));
    /// # Ok::<(), nomlex::GrammarError>(())
    /// ```
    pub fn capture(mut self, group: u32) -> Self {
        self.plain.capture = Some(group);
        self
    }

    /// Makes the rule win a tie against those of a lower `priority`, which is 0 unless given. It never beats a longer match.
    pub fn priority(mut self, priority: i32) -> Self {
        self.plain.priority = priority;
        self
    }

    /// Makes the rule's regex take the longest text that it can match, where otherwise its first alternative wins:
    /// `<|<=` then takes `<=`. A lazy repeat becomes a greedy one.
    pub fn longest(mut self) -> Self {
        self.plain.is_longest = true;
        self
    }

    /// Where the rule has won with its regular pattern, makes the token longer by `read(matched, rest)` bytes.
    ///
    /// Only the pattern's own match counts against other rules. `read` must be pure, as the lexer also calls it on guesses.
    /// A [`Length`](crate::pattern::Length) that is past the end or inside a character is an error on the token.
    /// Call [`longest`](Self::longest) before this.
    ///
    /// ```
    /// use nomlex::{Grammar, Rule, pattern::regex};
    ///
    /// let counted = Rule::new("counted", regex("[0-9]:")).read_on(|head, _| head[..1].parse::<usize>().ok());
    /// let lexer = Grammar::new("error").rule(counted).build()?;
    /// assert_eq!(lexer.tokens("2:ab3:cde").map(|token| token.text()).collect::<Vec<_>>(), ["2:ab", "3:cde"]);
    /// # Ok::<(), nomlex::GrammarError>(())
    /// ```
    pub fn read_on<L: crate::pattern::Length>(
        mut self,
        read: impl Fn(&str, &str) -> L + Send + Sync + 'static,
    ) -> Self {
        let plain = &mut self.plain;
        let longest = std::mem::take(&mut plain.is_longest).then(|| plain.pattern.longest()).flatten();
        let head = longest.unwrap_or_else(|| plain.pattern.clone());
        (plain.pattern, plain.head) = (crate::pattern::read_on(head.clone(), read), Some(head));
        self
    }

    /// Applies only where `pattern` matches after the token. A shorter match is not tried instead,
    /// as it is with [`Pattern::before`].
    pub fn followed_by(self, pattern: impl Into<Pattern>) -> Self {
        self.when(Condition::FollowedBy { pattern: pattern.into(), wanted: true })
    }

    /// Applies only where `pattern` does not match after the token.
    pub fn not_followed_by(self, pattern: impl Into<Pattern>) -> Self {
        self.when(Condition::FollowedBy { pattern: pattern.into(), wanted: false })
    }

    /// Applies only at the start of a line.
    pub fn at_line_start(self) -> Self {
        self.when(Condition::LineStart)
    }

    /// Applies only if the previous token that is not trivia has one of these kinds.
    pub fn after(self, kinds: impl IntoIterator<Item = K>) -> Self {
        self.when(Condition::AfterKind { kinds: kinds.into_iter().collect(), wanted: true })
    }

    /// Applies only if that token has none of these kinds, or there is no such token.
    pub fn not_after(self, kinds: impl IntoIterator<Item = K>) -> Self {
        self.when(Condition::AfterKind { kinds: kinds.into_iter().collect(), wanted: false })
    }

    /// Makes [`after`](Self::after) and [`not_after`](Self::not_after) take the rule's tokens to be of `kind`.
    ///
    /// So the `)` that ends a condition can be told from other brackets, and still be punctuation.
    pub fn counts_as(mut self, kind: K) -> Self {
        self.counts_as = Some(kind);
        self
    }

    /// As [`counts_as`](Self::counts_as), and conditions see the tokens even if they are trivia.
    ///
    /// So a line break can tell the next rule that it is first on its line.
    pub fn seen_as(mut self, kind: K) -> Self {
        self.plain.is_seen = true;
        self.counts_as(kind)
    }

    /// Applies only if the previous token that is not trivia is a rule's match of one of these texts.
    pub fn after_text(self, texts: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.when(Condition::AfterText { texts: texts.into_iter().map(Into::into).collect(), wanted: true })
    }

    /// Applies only if that token is none of these texts, or there is no such token.
    pub fn not_after_text(self, texts: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.when(Condition::AfterText { texts: texts.into_iter().map(Into::into).collect(), wanted: false })
    }

    /// Applies only where `test` holds for the token's first character and the character before it.
    pub fn starts_where(self, test: impl Fn(char, Option<char>) -> bool + Send + Sync + 'static) -> Self {
        self.when(Condition::StartsWhere(CharTest(Arc::new(test))))
    }

    /// Makes the token announce a here-document, whose closer is the token's value, or else its text.
    pub fn here_document(mut self, body: HereDocument<K>) -> Self {
        self.here_document = Some(body);
        self
    }

    /// Makes the token's value, or else its text, the terminator from here on, as MySQL's `DELIMITER` does.
    pub fn terminator(mut self, terminator: Terminator<K>) -> Self {
        self.terminator = Some(terminator);
        self
    }

    pub(super) fn inherit_keywords_from(&mut self, base: &[Rule<K>]) {
        let kind = self.kind;
        for inherited in base.iter().filter(|inherited| inherited.kind == kind) {
            if self.plain.inherits_keywords && !inherited.keywords.is_empty() {
                self.keywords
                    .extend(inherited.keywords.iter().map(|keyword| Keyword { origin: None, ..keyword.clone() }));
                self.plain.ignores_keyword_case |= inherited.plain.ignores_keyword_case;
                // The first has them all, if it inherited in its turn.
                self.plain.inherits_keywords = false;
            }
        }
    }

    fn when(mut self, condition: Condition<K>) -> Self {
        self.conditions.push(condition);
        self
    }

    /// A report that starts "rule `name`", at the rule's pattern.
    pub(crate) fn report(&self, what: &str) -> Diagnostic {
        Origin::report(self.plain.origin.as_ref(), format!("rule `{}` {what}", kind_name(self.kind)))
    }

    pub(super) fn map_kinds<L>(self, map: &mut impl FnMut(K) -> L) -> Rule<L> {
        Rule {
            kind: map(self.kind),
            malformed_kind: self.malformed_kind.map(&mut *map),
            keywords: self
                .keywords
                .into_iter()
                .map(|Keyword { word, kind, origin }| Keyword { word, kind: map(kind), origin })
                .collect(),
            refinements: self
                .refinements
                .into_iter()
                .map(|Refinement { pattern, kind, needs_value, error }| Refinement {
                    pattern,
                    kind: map(kind),
                    needs_value,
                    error,
                })
                .collect(),
            conditions: self.conditions.into_iter().map(|condition| condition.map_kinds(map)).collect(),
            here_document: self.here_document.map(|body| body.map_kinds(map)),
            terminator: self.terminator.map(|terminator| terminator.map_kinds(map)),
            counts_as: self.counts_as.map(map),
            plain: self.plain,
        }
    }
}
