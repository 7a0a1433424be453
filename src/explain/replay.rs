//! Runs the lexer's own scanner over the text, and notes how things stood at one token.

use nomlex_compiler::program::CompiledRule;

use super::answer::{OpenMode, RulePlace, Source};
use crate::lexer::{Job, Lexer, Place, Program, ScanState, Scanner};
use crate::pattern::Window;
use crate::source::{LineIndex, Position};
use crate::token::{Meaning, Raw, Tag, Token, TokenKind};

pub(super) struct Replay<'a, K: TokenKind> {
    pub job: Job<'a>,
    pub meanings: &'a [Meaning<K>],
    /// All that the scanner gave.
    pub scanned: Vec<Raw>,
    /// The token that is asked about, its tag, and the state and the modes before it.
    pub token: Option<Token<'a, K>>,
    tag: Option<Tag>,
    pub state: ScanState,
    pub modes: Vec<OpenMode<'a, K>>,
}

/// The tokens that pushed and last switched a level of the stack.
type Level<'a, K> = [Option<Token<'a, K>>; 2];

impl<'a, K: TokenKind> Replay<'a, K> {
    pub fn new(lexer: &'a Lexer<K>, text: &'a str, offset: usize, lines: &LineIndex) -> Self {
        let job = lexer.job(text);
        let meanings = lexer.meanings();
        let mut scanner = Scanner::default();
        let scanned: Vec<Raw> = std::iter::from_fn(|| scanner.step(&job).ok()?).collect();
        let mut before = Place::default();
        let mut levels: Vec<Level<K>> = vec![[None; 2]];
        let mut index = 0;
        while let Some(&raw) = scanned.get(index).filter(|raw| before.at < offset && raw.end() <= offset) {
            let token = Token::unpack(meanings, text, 0, before.at, raw);
            let depth = before.state.stack.len();
            let mode = before.state.mode;
            before.pass(&job, &[raw]);
            let has_changed = (depth, mode) != (before.state.stack.len(), before.state.mode);
            if let Some(change) = job.program.effect(raw.tag()).change
                && has_changed
            {
                let left = depth.saturating_sub(change.pops.into());
                levels.truncate(left + 1);
                if change.switch.is_some() {
                    levels[left][1] = Some(token);
                }
                if change.push.is_some() {
                    levels.push([Some(token), None]);
                }
            }
            index += 1;
        }

        let placed = |token: Option<Token<'a, K>>| token.map(|token| (token, lines.position(token.range().start)));
        let open = before.state.stack.iter().chain([&before.state.mode]).zip(levels);
        let modes = open.map(|(mode, [pushed, switched])| OpenMode {
            name: job.program.mode_name(*mode),
            pushed_by: placed(pushed),
            switched_by: placed(switched),
        });
        let modes = modes.collect();
        let raw = scanned.get(index).copied();
        let token = raw.map(|raw| Token::unpack(meanings, text, 0, before.at, raw));
        Replay { job, meanings, scanned, token, tag: raw.map(Raw::tag), state: before.state, modes }
    }

    pub fn forget_token(&mut self) {
        self.token = None;
        self.tag = None;
    }

    pub fn program(&self) -> &'a Program {
        self.job.program
    }

    /// What the rules' patterns see at the token.
    pub fn window(&self) -> Window<'_> {
        Window { word: self.state.word(), ..Window::whole(&self.job.text[self.job.floor..]) }
    }

    pub fn source(&self) -> Source {
        let Some(tag) = self.tag else { return Source::End };
        let program = self.program();
        let behind = self.winner().map(|rule| &program.rules[rule as usize]);
        match behind {
            _ if program.tags[tag].rule.is_some() => Source::Rule,
            Some(rule) if rule.body.is_some() => Source::HereDocument,
            Some(_) => Source::Terminator,
            None if tag == program.byte_order_mark => Source::ByteOrderMark,
            None if tag == program.overworked => Source::Limit,
            None if self.token.is_some_and(|token| token.text().is_empty()) => Source::End,
            None => Source::Unmatched,
        }
    }

    /// The index of the rule that matched the token, or that is behind it.
    pub fn winner(&self) -> Option<u32> {
        let program = self.program();
        let tag = self.tag?;
        let is_behind = |rule: &CompiledRule| {
            rule.body.iter().any(|body| [body.closed, body.unclosed].contains(&tag)) || rule.terminator == Some(tag)
        };
        program.tags[tag].rule.or_else(|| program.rules.iter().position(is_behind).map(|index| index as u32))
    }

    pub fn place_of(&self, rule: u32) -> RulePlace<K> {
        let kind = self.meanings[usize::from(self.program().rules[rule as usize].tag)].kind;
        let functions = &self.program().functions[rule as usize];
        let call = functions.call;
        match &functions.origin {
            Some(origin) => RulePlace {
                kind,
                file: origin.file.name.clone(),
                line: Position::START.advance(&origin.file.text, 0, origin.range.start).line,
                range: Some(origin.range.clone()),
            },
            None => RulePlace { kind, file: call.file().to_owned(), line: call.line() as usize, range: None },
        }
    }
}
