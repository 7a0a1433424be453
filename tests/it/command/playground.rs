//! The playground's server and its guards. `tests/browser/` has the page.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use super::Folder;
use crate::support::{read, utf16};

const RULE: &str = "rule = [{ kind = 'a', literal = 'a' }]\n";

struct Server {
    process: Child,
    host: String,
    path: String,
}

impl Server {
    fn start(folder: &Folder, arguments: &[&str]) -> Server {
        let mut command = folder.command(&["playground", "--no-open"]);
        let (mut process, mut address) =
            (command.args(arguments).stdout(Stdio::piped()).spawn().unwrap(), String::new());
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut address).unwrap();
        let (host, path) = address.trim_end().strip_prefix("http://").unwrap().split_once('/').unwrap();
        Server { process, host: host.to_owned(), path: format!("/{path}") }
    }

    /// The status, and all of the response.
    fn send(&self, line: &str, headers: &str, body: &str) -> (u16, String) {
        let (mut stream, mut response) = (TcpStream::connect(&self.host).unwrap(), String::new());
        let head =
            format!("{line} HTTP/1.1\r\n{headers}\r\nConnection: close\r\nContent-Length: {}\r\n\r\n", body.len());
        stream.write_all((head + body).as_bytes()).and_then(|()| stream.read_to_string(&mut response)).unwrap();
        (response[9..12].parse().unwrap(), response)
    }

    fn call(&self, name: &str, request: Value) -> Result<Value, String> {
        let (status, response) =
            self.send(&format!("POST {}{name}", self.path), &format!("Host: {}", self.host), &request.to_string());
        let body = response.split_once("\r\n\r\n").unwrap().1;
        if status == 200 { Ok(serde_json::from_str(body).unwrap()) } else { Err(format!("{status} {body}")) }
    }

    fn problems(&self, grammar: &str) -> String {
        self.call("check", json!({ "grammar": grammar })).unwrap()["problems"].to_string()
    }

    fn save(&self, grammar: &str) -> Result<Value, String> {
        self.call(
            "save",
            json!({ "grammar": grammar, "version": self.call("start", json!({}))?["version"].as_str().unwrap_or("") }),
        )
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().and_then(|()| self.process.wait()).unwrap();
    }
}

#[test]
fn only_its_own_page_with_the_secret_is_answered() {
    let folder = Folder::new();
    let (server, other) = (Server::start(folder.write("a.toml", RULE), &["a.toml"]), Server::start(&folder, &[]));
    let (path, host) = (&server.path, format!("Host: {}", server.host));
    assert!(server.host.starts_with("127.0.0.1:") && path.len() == 34 && *path != other.path);
    let (status, page) = server.send(&format!("GET {path}"), &host, "");
    assert!(status == 200 && page.contains("default-src 'none'") && !page.contains("//"));
    assert_eq!(
        server.send(&format!("POST {path}start"), &format!("{host}\r\nOrigin: http://{}", server.host), "{}").0,
        200
    );

    let save = json!({ "grammar": "", "version": server.call("start", json!({})).unwrap()["version"] }).to_string();
    for (path, headers) in [
        ("/", host.clone()),
        ("//", host.clone()),
        (&other.path, host.clone()),
        (&format!("{}/", &path[..32]), host.clone()),
        (path, "Host: example.test".to_owned()),
        (path, format!("Host: {}", other.host)),
        (path, format!("{host}\r\nOrigin: http://example.test")),
        (path, format!("{host}\r\nOrigin: http://{}", other.host)),
        (path, format!("{host}\r\nOrigin: null")),
    ] {
        for line in [format!("GET {path}"), format!("POST {path}start"), format!("POST {path}save")] {
            assert_eq!(server.send(&line, &headers, &save).0, 403, "{line} with {headers}");
        }
    }
    assert_eq!(
        (server.send(&format!("GET {path}../a.toml"), &host, "").0, read(folder.path("a.toml"))),
        (404, RULE.to_owned())
    );
}

#[test]
fn a_grammar_from_the_page_reads_only_its_folder_and_what_the_file_named() {
    let folder = Folder::new();
    folder.write("own/a.toml", "extends = '../base.toml'").write("own/inner/b.toml", RULE);
    folder.write("base.toml", RULE).write("private.toml", "password");
    let (server, fileless) = (Server::start(&folder, &["own/a.toml"]), Server::start(&folder, &["json"]));
    for allowed in ["../base.toml", "inner/b.toml", "json"] {
        assert_eq!(server.problems(&format!("extends = '{allowed}'")), "[]");
    }
    assert!(server.problems("extends = 'typo.toml'").contains("cannot read"));

    let absolute = folder.path("private.toml").display().to_string();
    let mut outside = vec!["../private.toml", "inner/../../private.toml", "../missing.toml", &absolute];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(&absolute, folder.path("own/link.toml")).unwrap();
        outside.push("link.toml");
    }
    for path in outside {
        for grammar in [
            format!("extends = '{path}'"),
            format!("rule = [{{ include = '{path}' }}]"),
            format!("{RULE}example = [{{ name = 'e', file = '{path}' }}]"),
        ] {
            let answer = server.call("check", json!({ "grammar": grammar })).unwrap().to_string();
            assert!(answer.contains("may be read") && !answer.contains("password"), "{answer}");
        }
    }
    assert!(fileless.problems("extends = 'base.toml'").contains("may be read"));
    assert!(fileless.save(RULE).unwrap_err().contains("without a file"));
}

#[test]
fn neither_a_large_request_nor_a_costly_grammar_stops_it() {
    let server = Server::start(&Folder::new(), &[]);
    assert!(server.call("check", json!({ "grammar": " ".repeat(16 << 20) })).unwrap_err().starts_with("413"));
    let costly = "limits.regex_size = 9000000000\nrule = [{ kind = 'a', regex = '((a{999}){999}){999}' }]";
    assert!(server.problems(costly).contains("`regex_size` of 250000"));
    assert!(server.call("lex", json!([])).unwrap_err().contains("needs the text `grammar`"));
    assert_eq!(server.problems(RULE), "[]");
}

#[test]
fn saving_keeps_the_encoding_and_refuses_a_changed_file() {
    let folder = Folder::new();
    let server = Server::start(&folder, &["new.toml"]);
    let version = server.save(RULE).unwrap()["version"].clone();
    assert_eq!(read(folder.path("new.toml")), RULE);

    folder.write("new.toml", utf16("\u{feff}# é\r\n", u16::to_le_bytes));
    assert!(server.call("save", json!({ "grammar": "", "version": version })).unwrap_err().contains("changed on disk"));
    server.save("# é\n# b\n").unwrap();
    assert_eq!(std::fs::read(folder.path("new.toml")).unwrap(), utf16("\u{feff}# é\r\n# b\r\n", u16::to_le_bytes));
    assert_eq!(folder.path("").read_dir().unwrap().count(), 1);
}

#[test]
fn any_sample_becomes_an_example_in_either_layout() {
    let server = Server::start(&Folder::new(), &[]);
    for examples in ["", "example = [] # kept", "[[example]]\nname = 'old'\ninput = ''"] {
        for sample in ["a", "\n'", "a''", "'''\"\"\"\\", "\r\x7f\0", ""] {
            let request = json!({ "grammar": format!("{RULE}{examples}"), "sample": sample, "name": "\"new\"" });
            let checked = server.call("check", server.call("add-example", request).unwrap()).unwrap();
            let added = json!({ "name": "\"new\"", "input": sample });
            assert!(checked["examples"].as_array().unwrap().contains(&added), "{checked}");
        }
    }
}

#[test]
fn a_wrong_name_or_a_taken_port_is_an_error() {
    let (folder, taken) = (Folder::new(), std::net::TcpListener::bind("127.0.0.1:0").unwrap());
    folder.run("playground --no-open jsno").is(2, &["`json`"]);
    folder
        .run(&format!("playground --no-open --port {}", taken.local_addr().unwrap().port()))
        .is(2, &["cannot listen"]);
}
