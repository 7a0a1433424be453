use std::panic::Location;
use std::sync::Arc;

use super::condition::{CharTest, Condition};
use super::read_on::ReadOn;
use super::{Check, FragmentInClass, HereDocument, Keyword, MAIN, ModeChange, Refinement, Terminator};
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
///
/// # The order of the methods
///
/// It makes no difference, but for these:
///
/// - Of `push`, `switch`, `pop`, `pop_many`, `pop_if_pushed` and `push_current`, the last replaces the others.
/// - `and_switch` and `and_push` add to those. Where a rule would switch twice or push twice, the last replaces the other.
/// - Of `counts_as` and `seen_as`, the last gives the kind.
/// - Keywords, refinements, conditions and `allow` add up. Of two keywords, or of two among `refine`, `refine_if_value` and
///   `invalid`, the first that applies wins.
/// - Any other method replaces what an earlier call of itself has set.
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
    /// Whether the action's switch and its push come from `and_switch` and `and_push`, and so outlast the rest of it.
    pub(super) has_added_switch: bool,
    pub(super) has_added_push: bool,
    /// The group of its regex that is the word of the mode that it leads to.
    pub capture: Option<u32>,
    pub priority: i32,
    pub is_longest: bool,
    /// The part of the pattern whose length counts against other rules, if a function reads on from it.
    pub head: Option<Pattern>,
    pub(super) read_on: Option<ReadOn>,
    /// Conditions see its tokens even if they are trivia.
    pub is_seen: bool,
    pub ignores_keyword_case: bool,
    /// The texts of its conditions on the previous token are in any case, and so are the patterns that are added to it.
    pub ignores_case: bool,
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
    pub fragments_in_classes: Vec<FragmentInClass>,
    pub allowed: Vec<Check>,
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
            has_added_switch: false,
            has_added_push: false,
            capture: None,
            priority: 0,
            is_longest: false,
            head: None,
            read_on: None,
            is_seen: false,
            ignores_keyword_case: false,
            ignores_case: false,
            inherits_keywords: false,
            is_borrowed: false,
            origin: None,
            call: Location::caller(),
            action_origin: None,
            kind_origins: Vec::new(),
            ahead_origins: Vec::new(),
            suffix: None,
            idle: Vec::new(),
            fragments_in_classes: Vec::new(),
            allowed: Vec::new(),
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

    /// Lets all of the rule be written in any case: its pattern, its keywords, its refinements, its look-aheads and
    /// the texts of [`after_text`](Self::after_text). For only some of them, use [`Pattern::ignore_case`] and
    /// [`ignore_keyword_case`](Self::ignore_keyword_case).
    pub fn ignore_case(mut self) -> Self {
        let aheads = self.conditions.iter_mut().filter_map(|condition| match condition {
            Condition::FollowedBy { pattern, .. } => Some(pattern),
            _ => None,
        });
        let refinements = self.refinements.iter_mut().map(|refinement| &mut refinement.pattern);
        let written = match &mut self.plain.read_on {
            Some(read_on) => &mut read_on.written,
            None => &mut self.plain.pattern,
        };
        for pattern in aheads.chain(refinements).chain([written]) {
            *pattern = pattern.clone().ignore_case();
        }
        self.plain.ignores_case = true;
        self.ignore_keyword_case().reading_on()
    }

    /// Adds the keywords of the rules of this kind in the grammar that is [extended](super::Grammar::extends).
    pub fn inherit_keywords(mut self) -> Self {
        self.plain.inherits_keywords = true;
        self
    }

    /// Gives `kind`, and the value of the regular `pattern`, to a match that is no keyword and that
    /// `pattern` matches as a whole. The first refinement that applies wins.
    pub fn refine(mut self, kind: K, pattern: impl Into<Pattern>) -> Self {
        self.refinements.push(Refinement { pattern: self.in_own_case(pattern), kind, needs_value: false, error: None });
        self
    }

    /// As [`refine`](Self::refine), but only if the match also decodes to a value, as `1e999` does not.
    pub fn refine_if_value(mut self, kind: K, pattern: impl Into<Pattern>) -> Self {
        self.refinements.push(Refinement { pattern: self.in_own_case(pattern), kind, needs_value: true, error: None });
        self
    }

    /// Gives the error `message`, and no value, to a match that the regular `pattern` matches as a whole.
    ///
    /// So a rule says where a literal ends, and this what may not stand in it.
    pub fn invalid(mut self, pattern: impl Into<Pattern>, message: impl Into<String>) -> Self {
        self.refinements.push(Refinement {
            pattern: self.in_own_case(pattern),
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
        match &mut self.plain.read_on {
            Some(read_on) => read_on.is_longest = true,
            None => self.plain.is_longest = true,
        }
        self.reading_on()
    }

    /// Where the rule has won with its regular pattern, makes the token longer by `read(matched, rest)` bytes.
    ///
    /// Only the pattern's own match counts against other rules. `read` must be pure, as the lexer also calls it on guesses.
    /// A [`Length`](crate::pattern::Length) that is past the end or inside a character is an error on the token.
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
        let (written, is_longest) = match plain.read_on.take() {
            Some(earlier) => (earlier.written, earlier.is_longest),
            None => (plain.pattern.clone(), std::mem::take(&mut plain.is_longest)),
        };
        plain.read_on = Some(ReadOn::new(written, is_longest, read));
        self.reading_on()
    }

    /// Applies only where `pattern` matches after the token. A shorter match is not tried instead,
    /// as it is with [`Pattern::before`].
    pub fn followed_by(self, pattern: impl Into<Pattern>) -> Self {
        let pattern = self.in_own_case(pattern);
        self.when(Condition::FollowedBy { pattern, wanted: true })
    }

    /// Applies only where `pattern` does not match after the token.
    pub fn not_followed_by(self, pattern: impl Into<Pattern>) -> Self {
        let pattern = self.in_own_case(pattern);
        self.when(Condition::FollowedBy { pattern, wanted: false })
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

    /// Keeps [`lint`](super::Grammar::lint) from reporting what `check` finds in this rule, or in a mode that it is in.
    ///
    /// ```
    /// use nomlex::{Grammar, Rule, lint::Check};
    ///
    /// // Only a parser pushes this mode, which the linter cannot know.
    /// let rule = Rule::new("text", "a").in_modes(["raw"]);
    /// assert_eq!(Grammar::new("error").rule(rule.clone()).lint()?.len(), 1);
    /// assert!(Grammar::new("error").rule(rule.allow(Check::UnenteredMode)).lint()?.is_empty());
    /// # Ok::<(), nomlex::GrammarError>(())
    /// ```
    pub fn allow(mut self, check: Check) -> Self {
        self.plain.allowed.push(check);
        self
    }

    /// The pattern as the rule was given it, without a function that reads on.
    pub(crate) fn written_pattern(&self) -> &Pattern {
        self.plain.read_on.as_ref().map_or(&self.plain.pattern, |read_on| &read_on.written)
    }

    fn in_own_case(&self, pattern: impl Into<Pattern>) -> Pattern {
        let pattern = pattern.into();
        if self.plain.ignores_case { pattern.ignore_case() } else { pattern }
    }

    /// Makes the pattern anew, if a function reads on from it.
    fn reading_on(mut self) -> Self {
        if let Some(read_on) = &self.plain.read_on {
            let head = read_on.head();
            self.plain.pattern = read_on.after(head.clone());
            self.plain.head = Some(head);
        }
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
