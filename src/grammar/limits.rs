use nomlex_compiler::spec::Bounds;

/// Bounds on what a grammar or an input may ask for. Past one comes an error that names it.
///
/// ```
/// let mut limits = nomlex::Limits::default();
/// limits.mode_depth = 64;
/// let registry = nomlex::Registry::new().limits(limits);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Modes pushed and not yet popped. Default: 10,000.
    pub mode_depth: usize,
    /// Bytes that a stream holds for one token, look-ahead included. Default: 256 MiB.
    pub token_size: usize,
    /// Bytes from a token's start that a stream waits for, before it takes the answer of a nom parser that has no
    /// [`lookahead`](crate::pattern::NomParser::lookahead). This one is no error. Default: 16 MiB.
    pub parser_window: usize,
    /// Bytes of one grammar file. Default: 8 MiB.
    pub file_size: usize,
    /// Grammars in one chain of `extends` and `include`. Default: 32. It cannot go above 128.
    pub include_depth: usize,
    /// Nodes that one pattern compiles to, about one a character. Default: 250,000.
    pub regex_size: usize,
    /// Nodes that all patterns and keywords of a grammar compile to. Default: 2,000,000.
    pub grammar_size: usize,
    /// Steps that the automaton, the blocks and [counted](crate::pattern::NomParser::counted) parsers may take for each byte from where they begin to read in
    /// vain, beyond a reserve of half a million times as many. Only rules that read far in vain at place after place come
    /// near it. Default: 512.
    pub backtracking: usize,
    /// States of the compiled automaton. A grammar past this one is no error: it runs on a
    /// slower path, which builds states as the input needs them. Default: 20,000.
    pub automaton_states: usize,
}

impl Default for Limits {
    fn default() -> Self {
        let Bounds { mode_depth, regex_size, grammar_size, backtracking, automaton_states } = Bounds::DEFAULT;
        Limits {
            mode_depth,
            token_size: 256 << 20,
            parser_window: 16 << 20,
            file_size: 8 << 20,
            include_depth: 32,
            regex_size,
            grammar_size,
            backtracking,
            automaton_states,
        }
    }
}

impl Limits {
    /// The limits that the compiler has to know.
    pub(crate) fn bounds(&self) -> Bounds {
        let Limits { mode_depth, regex_size, grammar_size, backtracking, automaton_states, .. } = *self;
        Bounds { mode_depth, regex_size, grammar_size, backtracking, automaton_states }
    }
}
