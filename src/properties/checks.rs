use std::ops::Range;

use proptest::sample::Index;

use crate::explain::{Loss, Source};
use crate::lexer::{Engine, KernelChoice};
use crate::source::floor_boundary;
use crate::{Document, Encoding, Lexer, Position, Token};

/// All that a user can see of a token.
pub fn seen(token: Token) -> (Range<usize>, String) {
    (token.range(), token.to_string())
}

pub fn assert_same<'a>(path: &str, mut tokens: impl Iterator<Item = Token<'a>>, reference: &[Token]) {
    for expected in reference {
        let token = tokens.next();
        let has_same_rule = token.is_some_and(|token| token.info().rule == expected.info().rule);
        assert!(token == Some(*expected) && has_same_rule, "{path} gives {token:?}, the reference {expected:?}");
    }
    assert_eq!(tokens.next(), None, "{path} has more tokens");
}

pub fn scanners_agree([lexer, on_demand]: &[Lexer; 2], text: &str) {
    let reference = lexer.with_engine(Engine::Reference);
    let reference: Vec<Token> = reference.tokenize(text).iter().collect();
    assert_eq!(reference.iter().map(Token::text).collect::<String>(), text);
    // Decoding must not panic either.
    for token in reference.iter() {
        _ = token.value();
    }

    let scanners = [KernelChoice::Best, KernelChoice::Portable, KernelChoice::Naive]
        .map(|kernel| [Engine::Skip(kernel), Engine::Lanes(kernel)]);
    for &engine in scanners.as_flattened().iter().chain(&[Engine::Exact, Engine::Auto]) {
        assert_same(&format!("{engine:?}"), lexer.with_engine(engine).tokenize(text).iter(), &reference);
    }
    assert_same("the lazy iterator", lexer.tokens(text), &reference);
    let shown: Vec<Token> =
        reference.iter().copied().filter(|token| !token.is_trivia() || token.error().is_some()).collect();
    assert_same("without trivia", lexer.tokens(text).without_trivia(), &shown);
    assert_eq!(lexer.tokens(text).without_trivia().count(), shown.len());
    let mut peeked = lexer.tokens(text).without_trivia();
    let after_peeks = std::iter::from_fn(|| {
        let offset = peeked.offset();
        let seen = [peeked.peek(), peeked.peek()];
        assert_eq!(peeked.offset(), offset);
        let token = peeked.next();
        assert_eq!(seen, [token; 2]);
        token
    });
    assert_same("peeking without trivia", after_peeks, &shown);
    assert_same("the automaton on demand", on_demand.tokenize(text).iter(), &reference);
    for parts in [2, 7] {
        assert_same(&format!("{parts} parts"), lexer.tokenize_in_parts(text, parts).iter(), &reference);
    }
}

pub fn stream_agrees(lexer: &Lexer, text: &str, cuts: &[usize]) {
    let text = text.trim_start_matches('\u{feff}');
    let placed = |(token, position): (Token, Position)| (seen(token), position);
    let mut stream = lexer.stream().encoding(Encoding::UTF_8);
    let mut streamed = Vec::new();
    let mut rest = text.as_bytes();
    for &cut in cuts.iter().cycle() {
        let chunk = rest.split_off(..cut.min(rest.len())).unwrap();
        if chunk.is_empty() {
            stream.finish()
        } else {
            stream.push(chunk)
        }
        while let Some(batch) = stream.next_batch().unwrap() {
            streamed.extend(batch.iter().located().map(placed));
        }
        if chunk.is_empty() {
            break;
        }
    }
    let whole: Vec<_> = lexer.tokens(text).located().map(placed).collect();
    let differs_at = streamed.iter().zip(&whole).position(|(a, b)| a != b).unwrap_or(streamed.len().min(whole.len()));
    assert_eq!(streamed.get(differs_at), whole.get(differs_at));
}

/// Saves after every `step` tokens, and goes on from the saved state each time.
pub fn resuming_agrees(lexer: &Lexer, text: &str, step: usize) {
    let mut tokens = lexer.tokens(text);
    let mut resumed = Vec::new();
    loop {
        let peeked = tokens.peek();
        let some: Vec<Token> = tokens.by_ref().take(step).collect();
        assert_eq!(peeked.as_ref(), some.first());
        if some.is_empty() {
            break;
        }
        resumed.extend(some);
        let state = tokens.save();
        tokens = lexer.resume(text, tokens.offset(), &state).unwrap();
        assert_eq!(tokens.save(), state);
    }
    assert_same("resuming", resumed.into_iter(), &lexer.tokenize(text).iter().collect::<Vec<_>>());
}

/// Takes some tokens before each move, which pushes, pops, peeks, resumes or starts to hide trivia.
pub fn steering_agrees(lexer: &Lexer, text: &str, moves: &[(usize, u8)]) {
    let mut ahead = lexer.tokens(text);
    let mut stepped = lexer.stepped(text);
    for &(count, sort) in moves {
        for _ in 0..count {
            assert_eq!(ahead.next(), stepped.next());
        }
        match sort {
            0 => assert_eq!(ahead.push_mode("other"), stepped.push_mode("other")),
            1 => assert_eq!(ahead.pop_mode(), stepped.pop_mode()),
            2 => _ = ahead.peek(),
            3 => (ahead, stepped) = (ahead.without_trivia(), stepped.without_trivia()),
            _ => {
                let state = ahead.save();
                assert_eq!(lexer.resume(text, ahead.offset(), &state).unwrap().save(), state);
            }
        }
        assert_eq!((ahead.offset(), ahead.mode()), (stepped.offset(), stepped.mode()));
    }
    assert_same("steering", ahead, &stepped.collect::<Vec<_>>());
}

/// Makes each edit at a share of the text's length, and holds the document and its change against fresh runs.
pub fn document_agrees(lexer: &Lexer, text: &str, edits: &[(Index, usize, String)]) {
    let mut document = Document::new(lexer, text);
    let mut text = text.to_owned();
    for (place, length, inserted) in edits {
        let start = floor_boundary(&text, place.index(text.len() + 1));
        let range = start..floor_boundary(&text, start + length);
        let old_text = text.clone();
        let change = document.edit(range.clone(), inserted).unwrap();
        text.replace_range(range, inserted);
        let old: Vec<Token> = lexer.tokens(&old_text).collect();
        let new: Vec<Token> = lexer.tokens(&text).collect();
        assert_same("the document", document.tokens(), &new);
        assert_eq!((document.text(), document.token_count()), (text.clone(), new.len()));
        assert_eq!(document.token_at(start), new.iter().copied().find(|token| token.range().contains(&start)));

        assert_eq!(old[..change.removed.start], new[..change.inserted.start]);
        let shown = |tokens: &[Token]| tokens.iter().map(Token::to_string).collect::<Vec<String>>();
        assert_eq!(shown(&old[change.removed.end..]), shown(&new[change.inserted.end..]));
        assert_eq!(new[change.inserted].iter().map(Token::text).collect::<String>(), text[change.range]);
    }
}

/// The explanation of the token at each of `places` has that token, and a winner that no rival should have beaten.
pub fn explanations_agree(lexer: &Lexer, text: &str, places: &[Index]) {
    let given = lexer.tokenize(text);
    let scanned = lexer.with_engine(Engine::Reference);
    let scanned = scanned.scanned(text);
    for offset in places.iter().filter(|_| !text.is_empty()).map(|place| place.index(text.len())) {
        let holds = |token: &Token| token.range().contains(&offset);
        let why = lexer.explain(text, offset).unwrap();
        let expected = scanned.iter().find(holds).unwrap();
        assert_eq!((Some(why.token), why.scanned), (given.iter().find(holds), Some(expected)));
        assert!(!why.passes.is_empty() || why.token == expected, "{why}");
        let origin = expected.info().rule.and_then(|rule| lexer.program().functions[rule as usize].origin.as_ref());
        let winner = why.rule.as_ref().filter(|_| why.source == Source::Rule).and_then(|rule| rule.range.as_ref());
        assert_eq!(winner, origin.map(|origin| &origin.range), "{why}");
        let can_be_overruled = lexer.program().rules.iter().any(|rule| rule.terminator.is_some());
        let is_overruled = why.rivals.iter().any(|rival| rival.loss == Loss::Overruled);
        assert!(!is_overruled || can_be_overruled || why.source == Source::HereDocument, "{why}");
        if let Some(start) = Some(why.token.range().start).filter(|&start| start > 0) {
            assert_eq!(lexer.explain_at(text, why.position).unwrap().token.range().start, start);
        }
    }
}
