//! A language server for any grammar, with semantic tokens and lexical diagnostics:
//! `cargo run --example language_server NAME|PATH`
//!
//! This file has the life cycle of the Language Server Protocol 3.17, and `server.rs` all that concerns tokens.

mod server;
mod wire;

use std::error::Error;
use std::io;
use std::process::ExitCode;

use lsp_server::ErrorCode;
use nomlex::{Lexer, Registry};
use serde_json::{Value, json};
use server::Server;

enum Stage {
    New,
    Running(Server),
    ShutDown,
}

type Answer = Result<Value, (ErrorCode, String)>;

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let lexer = Registry::new().grammar(&std::env::args().nth(1).ok_or("name a grammar or its file")?)?.build()?;
    let (mut input, mut output, mut stage) = (io::stdin().lock(), io::stdout().lock(), Stage::New);
    while let Some(message) = wire::read(&mut input)? {
        let reply = match &message {
            Err(error) => Some(response(&Value::Null, Err((ErrorCode::ParseError, error.to_string())))),
            Ok(message) if message["method"] == "exit" && message.get("id").is_none() => break,
            Ok(message) => stage.take(&lexer, message),
        };
        reply.into_iter().try_for_each(|reply| wire::write(&mut output, reply))?;
    }
    Ok(if matches!(stage, Stage::ShutDown) { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

impl Stage {
    /// The response to a request, or the diagnostics that a notification leads to.
    fn take(&mut self, lexer: &Lexer, message: &Value) -> Option<Value> {
        let (params, id) = (&message["params"], message.get("id"));
        let valid_id = id.filter(|id| id.is_string() || id.is_number());
        match (message["method"].as_str(), valid_id, &mut *self) {
            (Some(method), Some(id), _) => Some(response(id, self.answer(lexer, method, params))),
            (Some(method), None, Stage::Running(server)) if id.is_none() => {
                server.note(method, params).inspect_err(|error| eprintln!("{method}: {error}")).ok()?
            }
            (Some(_), None, _) if id.is_none() => None,
            (None, ..) if message.get("result").or(message.get("error")).is_some() => None,
            _ => {
                let refusal = (ErrorCode::InvalidRequest, "this is no request, response or notification".into());
                Some(response(valid_id.unwrap_or(&Value::Null), Err(refusal)))
            }
        }
    }

    fn answer(&mut self, lexer: &Lexer, method: &str, params: &Value) -> Answer {
        let invalid = |error: Box<dyn Error>| (ErrorCode::InvalidParams, error.to_string());
        match (&*self, method) {
            (Stage::New, "initialize") => {
                let (server, capabilities) = Server::new(lexer.clone(), params).map_err(invalid)?;
                *self = Stage::Running(server);
                Ok(json!({ "capabilities": capabilities }))
            }
            (Stage::New, _) => Err((ErrorCode::ServerNotInitialized, "`initialize` comes first".into())),
            (Stage::ShutDown, _) => Err((ErrorCode::InvalidRequest, "the server has been shut down".into())),
            (_, "initialize") => Err((ErrorCode::InvalidRequest, "`initialize` comes only once".into())),
            (_, "shutdown") => {
                *self = Stage::ShutDown;
                Ok(Value::Null)
            }
            (Stage::Running(server), "textDocument/semanticTokens/full") => server.all_tokens(params).map_err(invalid),
            (Stage::Running(server), "textDocument/semanticTokens/range") => server.tokens_in(params).map_err(invalid),
            _ => Err((ErrorCode::MethodNotFound, method.into())),
        }
    }
}

fn response(id: &Value, answer: Answer) -> Value {
    match answer {
        Ok(result) => json!({ "id": id, "result": result }),
        Err((code, message)) => json!({ "id": id, "error": { "code": code as i32, "message": message } }),
    }
}
