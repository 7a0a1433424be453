//! The open documents, with their tokens and diagnostics.

use std::collections::HashMap;
use std::error::Error;

use lsp_types::{
    Diagnostic, DiagnosticSeverity, DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    Position, PublishDiagnosticsParams, Range, SemanticTokensParams, SemanticTokensRangeParams, Url,
};
use nomlex::{Document, Lexer, Point, SEMANTIC_TOKEN_TYPES, Unit};
use serde::Deserialize;
use serde_json::{Value, json};

type Outcome<T> = Result<T, Box<dyn Error>>;

pub struct Server {
    lexer: Lexer,
    documents: HashMap<Url, Document>,
    unit: Unit,
    multiline: bool,
}

impl Server {
    /// The server for a client's `initialize`, and what it can do.
    pub fn new(lexer: Lexer, params: &Value) -> Outcome<(Server, Value)> {
        let client = Some(&params["capabilities"]).filter(|client| client.is_object()).ok_or("no `capabilities`")?;
        let units = [("utf-8", Unit::Utf8), ("utf-16", Unit::Utf16), ("utf-32", Unit::Char)];
        let mut wanted = client["general"]["positionEncodings"].as_array().into_iter().flatten();
        let (encoding, unit) =
            wanted.find_map(|name| units.into_iter().find(|unit| name == unit.0)).unwrap_or(units[1]);
        let multiline = client["textDocument"]["semanticTokens"]["multilineTokenSupport"] == true;
        let legend = json!({ "tokenTypes": SEMANTIC_TOKEN_TYPES, "tokenModifiers": [] });
        let tokens = json!({ "legend": legend, "full": true, "range": true });
        let capabilities =
            json!({ "positionEncoding": encoding, "textDocumentSync": 2, "semanticTokensProvider": tokens });
        Ok((Server { lexer, documents: HashMap::new(), unit, multiline }, capabilities))
    }

    /// Takes a notification, and returns the diagnostics of the file that it has changed.
    pub fn note(&mut self, method: &str, params: &Value) -> Outcome<Option<Value>> {
        let (uri, version) = match method {
            "textDocument/didOpen" => {
                let file = DidOpenTextDocumentParams::deserialize(params)?.text_document;
                self.documents.insert(file.uri.clone(), Document::new(&self.lexer, &file.text));
                (file.uri, Some(file.version))
            }
            "textDocument/didChange" => {
                let DidChangeTextDocumentParams { text_document: file, content_changes } =
                    Deserialize::deserialize(params)?;
                let document = self.documents.get_mut(&file.uri).ok_or("the file is not open")?;
                for change in content_changes {
                    let range =
                        change.range.map_or(Ok(0..document.len()), |range| bytes(document, range, self.unit))?;
                    document.edit(range, &change.text)?;
                }
                (file.uri, Some(file.version))
            }
            "textDocument/didClose" => {
                let file = DidCloseTextDocumentParams::deserialize(params)?.text_document;
                self.documents.remove(&file.uri);
                (file.uri, None)
            }
            _ => return Ok(None),
        };
        let diagnostics = self.documents.get(&uri).map(|document| self.diagnostics(document)).unwrap_or_default();
        let params = PublishDiagnosticsParams::new(uri, diagnostics, version);
        Ok(Some(json!({ "method": "textDocument/publishDiagnostics", "params": params })))
    }

    pub fn all_tokens(&self, params: &Value) -> Outcome<Value> {
        self.tokens(&SemanticTokensParams::deserialize(params)?.text_document.uri, None)
    }

    pub fn tokens_in(&self, params: &Value) -> Outcome<Value> {
        let SemanticTokensRangeParams { text_document, range, .. } = Deserialize::deserialize(params)?;
        self.tokens(&text_document.uri, Some(range))
    }

    fn tokens(&self, uri: &Url, range: Option<Range>) -> Outcome<Value> {
        let document = self.documents.get(uri).ok_or("the file is not open")?;
        let range = range.map_or(Ok(0..document.len()), |range| bytes(document, range, self.unit))?;
        let tokens = document.semantic_tokens(range, self.unit, self.multiline).into_iter();
        let data: Vec<u32> =
            tokens.flat_map(|token| [token.delta_line, token.delta_start, token.length, token.token_type, 0]).collect();
        Ok(json!({ "data": data }))
    }

    fn diagnostics(&self, document: &Document) -> Vec<Diagnostic> {
        let position = |offset| {
            let Point { line, column } = document.point(offset, self.unit);
            Position::new(line as u32, column as u32)
        };
        let of_token = |token: nomlex::Token| {
            let message = token.error()?.to_owned();
            let range = Range::new(position(token.range().start), position(token.range().end));
            Some(Diagnostic { range, message, severity: Some(DiagnosticSeverity::ERROR), ..Diagnostic::default() })
        };
        document.tokens().filter_map(of_token).take(100).collect()
    }
}

fn bytes(document: &Document, Range { start, end }: Range, unit: Unit) -> Outcome<std::ops::Range<usize>> {
    let offset = |at: Position| document.offset(Point { line: at.line as usize, column: at.character as usize }, unit);
    if start > end { Err("the range ends before it starts".into()) } else { Ok(offset(start)..offset(end)) }
}
