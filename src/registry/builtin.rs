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

/// These have always been built in. Any other name may have meant a user's file before it was, and it still means that file.
const BEFORE_FILES: [&str; 19] = [
    "code",
    "css",
    "expr",
    "expr-json",
    "expr-sql",
    "expr-xml",
    "json",
    "json-strict",
    "patterns",
    "python",
    "shell",
    "split",
    "sql",
    "sql-mysql",
    "sql-postgres",
    "sql-server",
    "sql-sqlite",
    "words",
    "xml",
];

/// Whether a user's grammar file of this name comes before the built-in grammar.
pub(super) fn yields_to_file(name: &str) -> bool {
    !BEFORE_FILES.contains(&name)
}
