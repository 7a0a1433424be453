macro_rules! embed {
    ($($name:literal)*) => {
        /// The name and the text of each file in `grammars/`.
        pub(super) const GRAMMARS: &[(&str, &str)] = &[$(($name, include_str!(concat!("../../grammars/", $name, ".toml")))),*];
    };
}

embed! {
    "c" "code" "cpp" "css" "expr" "expr-json" "expr-sql" "expr-xml" "javascript" "json" "json-strict" "json5" "patterns"
    "python" "rust" "shell" "split" "sql" "sql-mysql" "sql-postgres" "sql-server" "sql-sqlite" "toml" "tsx" "typescript"
    "words" "xml"
}

/// Grammar files could name a neighbour by one of these before it was built in, and they still mean that file.
pub(super) const BEHIND_FILES: [&str; 8] = ["c", "cpp", "javascript", "json5", "rust", "toml", "tsx", "typescript"];
