//! HTTP on 127.0.0.1, for one page that knows the secret.
//!
//! Any site in the browser can send requests here, and by pointing its own name at this machine it could read the
//! answers. So each request must name this host, come from no other origin, and start its path with the secret.

use std::io::Read;
use std::net::{Ipv4Addr, TcpListener};

use oxhttp::model::header::{CONTENT_TYPE, HOST, ORIGIN};
use oxhttp::model::{Body, HeaderValue, Method, Request, Response, StatusCode};
use oxhttp::{ListeningServer, Server};

use super::workbench::Workbench;

/// Bytes of one request: the grammar and the sample together, as JSON.
const LARGEST_REQUEST: u64 = 16 << 20;

const SCRIPT: &str = "text/javascript; charset=utf-8";
const STYLE: &str = "text/css; charset=utf-8";
const TEXT: &str = "text/plain; charset=utf-8";

const FILES: [(&str, &str, &str); 10] = [
    ("", "text/html; charset=utf-8", include_str!("page/index.html")),
    ("colours.css", STYLE, nomlex::paint::STYLE_SHEET),
    ("page.css", STYLE, include_str!("page/page.css")),
    ("page.js", SCRIPT, include_str!("page/page.js")),
    ("calls.js", SCRIPT, include_str!("page/calls.js")),
    ("dom.js", SCRIPT, include_str!("page/dom.js")),
    ("paint.js", SCRIPT, include_str!("page/paint.js")),
    ("editor.js", SCRIPT, include_str!("page/editor.js")),
    ("history.js", SCRIPT, include_str!("page/history.js")),
    ("table.js", SCRIPT, include_str!("page/table.js")),
];

const HEADERS: [(&str, &str); 4] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; \
         base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "same-origin"),
    ("cache-control", "no-store"),
];

struct Site {
    host: String,
    secret: String,
    workbench: Workbench,
}

/// The page's address, and the server behind it.
pub fn start(workbench: Workbench, port: Option<u16>) -> Result<(String, ListeningServer), String> {
    let mut random = [0; 16];
    getrandom::fill(&mut random).map_err(|error| format!("cannot make a secret: {error}"))?;
    let refusal = |error| format!("cannot listen on 127.0.0.1:{}: {error}", port.unwrap_or(0));
    // The server does not tell which port it was given, so a free one is found first.
    let socket = TcpListener::bind((Ipv4Addr::LOCALHOST, port.unwrap_or(0)))
        .and_then(|trial| trial.local_addr())
        .map_err(refusal)?;
    // A browser leaves the default port out of `Host` and `Origin`.
    let host = if socket.port() == 80 { socket.ip().to_string() } else { socket.to_string() };
    let site = Site { host, secret: format!("{:032x}", u128::from_le_bytes(random)), workbench };
    let address = format!("http://{}/{}/", site.host, site.secret);
    Ok((address, Server::new(move |request| site.respond(request)).bind(socket).spawn().map_err(refusal)?))
}

impl Site {
    fn respond(&self, request: &mut Request<Body>) -> Response<Body> {
        let (status, sort, body) = match self.route(request) {
            Ok((sort, body)) => (StatusCode::OK, sort, body),
            Err((status, why)) => (status, TEXT, why),
        };
        let mut response = Response::new(Body::from(body));
        *response.status_mut() = status;
        response.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static(sort));
        for (name, value) in HEADERS {
            response.headers_mut().insert(name, HeaderValue::from_static(value));
        }
        response
    }

    fn route(&self, request: &mut Request<Body>) -> Result<(&'static str, String), (StatusCode, String)> {
        let name = self.admit(request).map_err(|why| (StatusCode::FORBIDDEN, why.to_owned()))?;
        let missing = || (StatusCode::NOT_FOUND, "there is nothing here".to_owned());
        if request.method() != Method::POST {
            let file = FILES.iter().find(|file| file.0 == name && request.method() == Method::GET);
            return file.map(|&(_, sort, content)| (sort, content.to_owned())).ok_or_else(missing);
        }
        let mut body = Vec::new();
        let bad = |why: String| (StatusCode::BAD_REQUEST, why);
        request.body_mut().take(LARGEST_REQUEST + 1).read_to_end(&mut body).map_err(|error| bad(error.to_string()))?;
        if body.len() as u64 > LARGEST_REQUEST {
            let why = format!(
                "the grammar and the sample together are past the playground's limit of {} MiB",
                LARGEST_REQUEST >> 20
            );
            return Err((StatusCode::PAYLOAD_TOO_LARGE, why));
        }
        let call = serde_json::from_slice(&body).map_err(|error| bad(format!("the request is not JSON: {error}")))?;
        let answer = self.workbench.answer(&name, &call).ok_or_else(missing)?;
        answer
            .map(|answer| ("application/json", answer.to_string()))
            .map_err(|why| (StatusCode::UNPROCESSABLE_ENTITY, why))
    }

    /// What the path names after the secret.
    fn admit(&self, request: &Request<Body>) -> Result<String, &'static str> {
        let headers = request.headers();
        let origin = format!("http://{}", self.host);
        let hosts = headers.get_all(HOST).iter().map(HeaderValue::as_bytes);
        if !hosts.eq([self.host.as_bytes()]) || request.uri().authority().is_some_and(|named| *named != self.host) {
            return Err("this server answers only to the host in its address");
        }
        if headers.get_all(ORIGIN).iter().any(|named| *named != origin) {
            return Err("this server answers only to its own page");
        }
        let (secret, name) = request.uri().path().get(1..).and_then(|path| path.split_once('/')).unwrap_or_default();
        // Every byte is compared, so the time does not tell how many were right.
        let differences = secret.bytes().zip(self.secret.bytes()).fold(0, |bits, (given, own)| bits | (given ^ own));
        let is_right = std::hint::black_box(differences) == 0 && secret.len() == self.secret.len();
        is_right.then(|| name.to_owned()).ok_or("open the whole address that `nomlex playground` printed")
    }
}
