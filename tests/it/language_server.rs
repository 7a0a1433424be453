//! The language server example, over its standard input and output.

use std::io::BufReader;
use std::process::Stdio;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

/// Opens a file with emoji and CRLF, closes a string in it, and returns the diagnostics' ranges and the tokens.
fn session(capabilities: Value, end_of_first_line: u32) -> (Value, Vec<Value>, Value) {
    let mut server = crate::examples::command("language_server", "sql")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, mut output) = (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
    let mut exchange = |message: Message, is_answered: bool| {
        message.write(&mut input).unwrap();
        if is_answered { json!(Message::read(&mut output).unwrap()) } else { json!(null) }
    };
    let request = |method: &str, params| Request::new(1.into(), method.into(), params).into();
    let note = |method: &str, params| Notification::new(method.into(), params).into();
    let file = json!({ "uri": "file:///a.sql", "languageId": "sql", "version": 1, "text": "'😀' a\r\n'b\r\nc" });
    let insert = |line: u32, character: u32, text| {
        let at = json!({ "line": line, "character": character });
        json!({ "range": { "start": at, "end": at }, "text": text })
    };

    let started = exchange(request("initialize", json!({ "capabilities": capabilities })), true);
    exchange(note("initialized", json!({})), false);
    let opened = exchange(note("textDocument/didOpen", json!({ "textDocument": file })), true);
    let changes = [insert(2, 99, "😀'"), insert(0, end_of_first_line - 1, "1+")];
    let changed =
        exchange(note("textDocument/didChange", json!({ "textDocument": file, "contentChanges": changes })), true);
    let tokens = exchange(request("textDocument/semanticTokens/full", json!({ "textDocument": file })), true);
    assert_eq!(exchange(request("textDocument/hover", json!({})), true)["error"]["code"], -32601);
    exchange(request("shutdown", Value::Null), true);
    exchange(note("exit", Value::Null), false);
    assert!(server.wait().unwrap().success());
    let ranges = [opened, changed].map(|published| published["params"]["diagnostics"][0]["range"].clone());
    (started["result"]["capabilities"]["positionEncoding"].clone(), ranges.into(), tokens["result"]["data"].clone())
}

#[test]
fn it_counts_in_utf16_and_splits_lines_by_default() {
    let (encoding, ranges, tokens) = session(json!({}), 6);
    assert_eq!(encoding, "utf-16");
    assert_eq!(
        ranges,
        [json!({ "start": { "line": 1, "character": 0 }, "end": { "line": 2, "character": 1 } }), Value::Null]
    );
    assert_eq!(
        tokens,
        json!([0, 0, 4, 1, 0, 0, 5, 1, 2, 0, 0, 1, 1, 5, 0, 0, 1, 1, 6, 0, 1, 0, 2, 1, 0, 1, 0, 4, 1, 0])
    );
}

#[test]
fn it_counts_as_the_client_asks() {
    let capabilities = json!({
        "general": { "positionEncodings": ["ebcdic", "utf-8", "utf-16"] },
        "textDocument": { "semanticTokens": { "multilineTokenSupport": true } },
    });
    let (encoding, _, tokens) = session(capabilities, 8);
    assert_eq!(encoding, "utf-8");
    assert_eq!(tokens, json!([0, 0, 6, 1, 0, 0, 7, 1, 2, 0, 0, 1, 1, 5, 0, 0, 1, 1, 6, 0, 1, 0, 10, 1, 0]));
}

/// Sends all of `messages`, and returns the exit status and the replies.
fn replies(messages: &[&str]) -> (Option<i32>, Vec<Value>) {
    let framed: String = messages.iter().map(|text| format!("Content-Length: {}\r\n\r\n{text}", text.len())).collect();
    let mut server = assert_cmd::Command::from_std(crate::examples::command("language_server", "sql"));
    let output = server.write_stdin(framed).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    let bodies = text.split("Content-Length").skip(1).map(|reply| reply.split_once("\r\n\r\n").unwrap().1);
    (output.status.code(), bodies.map(|body| serde_json::from_str(body).unwrap()).collect())
}

const INITIALIZE: &str = r#"{"id":1,"method":"initialize","params":{"capabilities":{}}}"#;
const EXIT: &str = r#"{"method":"exit"}"#;

#[test]
fn exit_without_shutdown_is_a_failure() {
    assert_eq!([replies(&[EXIT]).0, replies(&[INITIALIZE, EXIT]).0, replies(&[INITIALIZE]).0], [Some(1); 3]);
}

#[test]
fn each_bad_message_gets_its_code_and_the_server_goes_on() {
    let tokens = |params: &str| format!(r#"{{"id":2,"method":"textDocument/semanticTokens/full","params":{params}}}"#);
    let (status, replies) = replies(&[
        &tokens("{}"),
        r#"{"id":1,"method":"initialize","params":[]}"#,
        INITIALIZE,
        INITIALIZE,
        "{",
        "[]",
        &tokens("[1]"),
        &tokens("7"),
        r#"{"method":"textDocument/didOpen","params":"a"}"#,
        r#"{"id":"last","method":"shutdown"}"#,
        &tokens("{}"),
        EXIT,
    ]);
    let codes: Vec<_> = replies.iter().map(|reply| reply["error"]["code"].as_i64().unwrap_or(0)).collect();
    assert_eq!((status, codes), (Some(0), vec![-32002, -32602, 0, -32600, -32700, -32600, -32602, -32602, 0, -32600]));
}

#[test]
fn a_lone_surrogate_takes_one_unit() {
    let file = r#"{"uri":"file:///a","languageId":"sql","version":1,"text":"'\ud800\\ud800\ud83d\ude00' #"}"#;
    let open = format!(r#"{{"method":"textDocument/didOpen","params":{{"textDocument":{file}}}}}"#);
    assert_eq!(replies(&[INITIALIZE, &open]).1[1]["params"]["diagnostics"][0]["range"]["start"]["character"], 12);
}
