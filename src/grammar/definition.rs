use rustc_hash::FxHashSet;

use super::{Check, Claims, FragmentInClass, Limits, MAIN, Matching, Mode, Rule};
use crate::pass::Pass;
use crate::pattern::literal;
use crate::source::{Declaration, Diagnostic, EncodingLabels, Origin};
use crate::token::{Highlight, TokenKind};

/// Rules and settings, from which [`build`](Self::build) makes a [`Lexer`](crate::Lexer).
///
/// `K` is the type of the tokens' kinds: your own enum, or names.
#[derive(Clone, Debug)]
pub struct Grammar<K = &'static str> {
    pub(crate) rules: Vec<Rule<K>>,
    pub(crate) modes: Vec<Mode<K>>,
    pub(crate) passes: Vec<Pass<K>>,
    pub(crate) error: K,
    pub(crate) unmatched: Option<K>,
    pub(crate) eof: Option<K>,
    pub(crate) trivia: Vec<K>,
    /// The kinds whose rules are not inherited.
    pub(super) dropped: Vec<K>,
    pub(crate) highlights: Vec<(K, Highlight)>,
    pub(crate) plain: Plain,
}

/// The parts of a grammar that hold no kind.
#[derive(Clone, Debug, Default)]
pub(crate) struct Plain {
    /// How many rules at the end came from the grammar that this one extends.
    pub inherited: usize,
    pub description: String,
    pub extensions: Vec<String>,
    pub claims: Claims,
    pub matching: Option<Matching>,
    pub limits: Option<Limits>,
    pub reads_mark: bool,
    pub declaration: Option<Declaration>,
    pub encoding_labels: Option<EncodingLabels>,
    /// Fragments of the grammar's file that no regex uses, for the linter.
    pub unused_fragments: Vec<(String, Origin)>,
    /// The fragments that stand in a class of a regex which belongs to no rule.
    pub fragments_in_classes: Vec<FragmentInClass>,
    pub allowed: Vec<Check>,
    /// Mistakes in settings, which wait for `build`.
    pub mistakes: Vec<Diagnostic>,
    pub origin: Option<Origin>,
}

impl<K: TokenKind> Grammar<K> {
    /// A grammar with no rules yet. A run of characters that no rule matches will be one token of the kind `error`.
    pub fn new(error: K) -> Self {
        Grammar {
            rules: Vec::new(),
            modes: Vec::new(),
            passes: Vec::new(),
            error,
            unmatched: None,
            eof: None,
            trivia: Vec::new(),
            dropped: Vec::new(),
            highlights: Vec::new(),
            plain: Plain::default(),
        }
    }

    /// Adds a rule after those added so far, but before those of a grammar that this one extends.
    ///
    /// A grammar from the registry or from a ready-made tokenizer counts as extended, so your rules come first.
    pub fn rule(mut self, mut rule: Rule<K>) -> Self {
        // A token of the error kind always has an error. This is settled here, as `map_kinds` may join kinds later.
        if rule.kind == self.error {
            rule.plain.error.get_or_insert_with(|| "unexpected text".to_owned());
        }
        let own = self.rules.len() - self.plain.inherited;
        rule.inherit_keywords_from(&self.rules[own..]);
        self.rules.insert(own, rule);
        self
    }

    /// Adds a rule for each of these texts, with its kind.
    ///
    /// ```
    /// let lexer = nomlex::Grammar::new("error").literals([("<", "less"), ("<=", "at-most")]).build()?;
    /// assert!(lexer.tokens("<=<").map(|token| token.kind()).eq(["at-most", "less"]));
    /// # Ok::<(), nomlex::GrammarError>(())
    /// ```
    #[track_caller]
    pub fn literals(mut self, table: impl IntoIterator<Item = (impl Into<String>, K)>) -> Self {
        let mut table: Vec<(String, K)> = table.into_iter().map(|(text, kind)| (text.into(), kind)).collect();
        // So that the longest also wins where the first match does.
        table.sort_by_key(|(text, _)| std::cmp::Reverse(text.len()));
        for (text, kind) in table {
            self = self.rule(Rule::new(kind, literal(text)));
        }
        self
    }

    /// Chooses how rules compete. By default the longest match wins.
    pub fn matching(mut self, matching: Matching) -> Self {
        self.plain.matching = Some(matching);
        self
    }

    /// Gives `kind` to text that no rule matches, which then is no error.
    pub fn unmatched(self, kind: K) -> Self {
        Grammar { unmatched: Some(kind), ..self }
    }

    /// Makes every token of `kind` trivia, whether it comes from a rule of this grammar, from one
    /// that it extends, or from unmatched text.
    pub fn trivia(mut self, kind: K) -> Self {
        self.trivia.push(kind);
        self
    }

    /// Ends the tokens with an empty one of `kind`.
    pub fn eof(self, kind: K) -> Self {
        Grammar { eof: Some(kind), ..self }
    }

    /// Leaves a byte-order mark at the start of a text to the rules, as any other character. Otherwise it is trivia.
    pub fn byte_order_mark_as_text(mut self) -> Self {
        self.plain.reads_mark = true;
        self
    }

    /// Changes the settings of one mode.
    pub fn mode(mut self, mut mode: Mode<K>) -> Self {
        if let Some(at) = self.modes.iter().position(|known| known.name == mode.name) {
            mode.fill_from(self.modes.remove(at));
        }
        self.modes.push(mode);
        self
    }

    /// Runs the tokens through `pass`, after the passes added so far.
    pub fn pass(mut self, pass: Pass<K>) -> Self {
        self.passes.push(pass);
        self
    }

    /// States the class by which `kind` is coloured, where its name does not tell.
    pub fn highlight(mut self, kind: K, highlight: Highlight) -> Self {
        self.highlights.insert(0, (kind, highlight));
        self
    }

    /// Lets an input declare its own encoding. The first group of `regex` finds the encoding's
    /// label in the first 1,024 bytes, as `^@charset "([^"]*)";` does for CSS.
    pub fn encoding_declaration(mut self, regex: &str) -> Self {
        match Declaration::new(regex) {
            Ok(declaration) => self.plain.declaration = Some(declaration),
            Err(mistake) => self.plain.mistakes.push(Diagnostic::unplaced(mistake)),
        }
        self
    }

    /// Says what the labels in that declaration mean.
    pub fn encoding_labels(mut self, labels: EncodingLabels) -> Self {
        self.plain.encoding_labels = Some(labels);
        self
    }

    /// Says in one line what the grammar is for, for [`Registry::list`](crate::Registry::list).
    pub fn description(mut self, description: impl Into<String>) -> Self {
        self.plain.description = description.into();
        self
    }

    /// The file extensions, without dots, by which a [`Registry`](crate::Registry) finds the grammar.
    pub fn extensions(mut self, extensions: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.plain.extensions = extensions.into_iter().map(Into::into).collect();
        self
    }

    /// Replaces the default limits.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.plain.limits = Some(limits);
        self
    }

    /// Keeps [`lint`](Self::lint) from reporting what `check` finds anywhere in the grammar. [`Rule::allow`] is for one rule.
    pub fn allow(mut self, check: Check) -> Self {
        self.plain.allowed.push(check);
        self
    }

    pub(crate) fn declaration(&self) -> Option<Declaration> {
        self.plain.declaration.clone().map(|own| own.with_labels(self.plain.encoding_labels.unwrap_or_default()))
    }

    /// The name of every mode that has rules or settings, `main` first.
    pub(crate) fn mode_names(&self) -> Vec<&str> {
        let mut seen = FxHashSet::default();
        let named =
            self.rules.iter().flat_map(|rule| &rule.plain.modes).chain(self.modes.iter().map(|mode| &mode.name));
        std::iter::once(MAIN).chain(named.map(String::as_str)).filter(|name| seen.insert(*name)).collect()
    }

    /// The settings of the mode `name`, filled in from the grammar's.
    pub(crate) fn settings_of(&self, name: &str) -> Mode<K> {
        let mut mode = self.modes.iter().find(|mode| mode.name == name).cloned().unwrap_or_else(|| Mode::new(name));
        mode.fill_from(Mode { matching: self.plain.matching, unmatched: self.unmatched, ..Mode::new(name) });
        mode
    }
}
