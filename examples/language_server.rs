//! A language server for any grammar, with semantic tokens and lexical diagnostics:
//! `cargo run --example language_server NAME|PATH`

use std::collections::HashMap;
use std::error::Error;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::{
    Diagnostic, DiagnosticSeverity, DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    Position, PublishDiagnosticsParams, Range, TextDocumentIdentifier, Url,
};
use nomlex::{Document, Lexer, Point, Registry, SEMANTIC_TOKEN_TYPES, Unit};
use serde_json::{Value, from_value, json};

type Outcome<T> = Result<T, Box<dyn Error>>;

struct Server {
    lexer: Lexer,
    documents: HashMap<Url, Document>,
    unit: Unit,
    multiline: bool,
}

impl Server {
    fn bytes(&self, document: &Document, Range { start, end }: Range) -> std::ops::Range<usize> {
        let offset =
            |at: Position| document.offset(Point { line: at.line as usize, column: at.character as usize }, self.unit);
        offset(start)..offset(end)
    }

    /// Returns the file that has changed, if one has.
    fn note(&mut self, Notification { method, params }: Notification) -> Outcome<Option<Url>> {
        Ok(Some(match method.as_str() {
            "textDocument/didOpen" => {
                let file = from_value::<DidOpenTextDocumentParams>(params)?.text_document;
                self.documents.insert(file.uri.clone(), Document::new(&self.lexer, &file.text));
                file.uri
            }
            "textDocument/didChange" => {
                let DidChangeTextDocumentParams { text_document: file, content_changes } = from_value(params)?;
                for change in content_changes {
                    let document = self.documents.get(&file.uri).ok_or("the file is not open")?;
                    let range = change.range.map_or(0..document.len(), |range| self.bytes(document, range));
                    self.documents.get_mut(&file.uri).map(|document| document.edit(range, &change.text)).transpose()?;
                }
                file.uri
            }
            "textDocument/didClose" => {
                let file = from_value::<DidCloseTextDocumentParams>(params)?.text_document;
                self.documents.remove(&file.uri);
                file.uri
            }
            _ => return Ok(None),
        }))
    }

    fn diagnostics(&self, uri: Url) -> Notification {
        let of_document = |document: &Document| {
            let position = |offset| {
                let Point { line, column } = document.point(offset, self.unit);
                Position::new(line as u32, column as u32)
            };
            let of_token = |token: nomlex::Token| {
                let (message, range) =
                    (token.error()?.to_owned(), Range::new(position(token.range().start), position(token.range().end)));
                Some(Diagnostic { range, message, severity: Some(DiagnosticSeverity::ERROR), ..Diagnostic::default() })
            };
            document.tokens().filter_map(of_token).take(100).collect()
        };
        let diagnostics = self.documents.get(&uri).map(of_document).unwrap_or_default();
        Notification::new(
            "textDocument/publishDiagnostics".into(),
            PublishDiagnosticsParams::new(uri, diagnostics, None),
        )
    }

    fn semantic_tokens(&self, mut params: Value) -> Outcome<Value> {
        let file: TextDocumentIdentifier = from_value(params["textDocument"].take())?;
        let document = self.documents.get(&file.uri).ok_or("the file is not open")?;
        let range = from_value::<Option<Range>>(params["range"].take())?
            .map_or(0..document.len(), |range| self.bytes(document, range));
        let tokens = document.semantic_tokens(range, self.unit, self.multiline).into_iter();
        let data: Vec<u32> =
            tokens.flat_map(|token| [token.delta_line, token.delta_start, token.length, token.token_type, 0]).collect();
        Ok(json!({ "data": data }))
    }

    fn answer(&self, Request { id, method, params }: Request) -> Response {
        if !matches!(method.as_str(), "textDocument/semanticTokens/full" | "textDocument/semanticTokens/range") {
            return Response::new_err(id, ErrorCode::MethodNotFound as i32, method);
        }
        match self.semantic_tokens(params) {
            Ok(tokens) => Response::new_ok(id, tokens),
            Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
        }
    }
}

fn main() -> Outcome<()> {
    let lexer = Registry::new().grammar(&std::env::args().nth(1).ok_or("name a grammar or its file")?)?.build()?;
    let (connection, threads) = Connection::stdio();
    let (id, client) = connection.initialize_start()?;
    let units = [("utf-8", Unit::Utf8), ("utf-16", Unit::Utf16), ("utf-32", Unit::Char)];
    let mut wanted = client["capabilities"]["general"]["positionEncodings"].as_array().into_iter().flatten();
    let (encoding, unit) = wanted.find_map(|name| units.into_iter().find(|unit| name == unit.0)).unwrap_or(units[1]);
    let multiline = client["capabilities"]["textDocument"]["semanticTokens"]["multilineTokenSupport"] == true;
    let tokens =
        json!({ "legend": { "tokenTypes": SEMANTIC_TOKEN_TYPES, "tokenModifiers": [] }, "full": true, "range": true });
    let capabilities = json!({ "positionEncoding": encoding, "textDocumentSync": 2, "semanticTokensProvider": tokens });
    connection.initialize_finish(id, json!({ "capabilities": capabilities }))?;

    let mut server = Server { lexer, documents: HashMap::new(), unit, multiline };
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => connection.sender.send(server.answer(request).into())?,
            Message::Notification(notification) => match server.note(notification) {
                Ok(changed) => {
                    changed.into_iter().try_for_each(|uri| connection.sender.send(server.diagnostics(uri).into()))?
                }
                Err(error) => eprintln!("{error}"),
            },
            Message::Response(_) => {}
        }
    }
    drop(connection);
    Ok(threads.join()?)
}
