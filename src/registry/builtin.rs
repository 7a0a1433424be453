macro_rules! embed {
    ($($name:literal)*) => {
        /// The name and the text of each file in `grammars/`.
        pub(super) const GRAMMARS: &[(&str, &str)] = &[$(($name, include_str!(concat!("../../grammars/", $name, ".toml")))),*];
    };
}

embed! {
    "code" "css" "expr" "expr-json" "expr-sql" "expr-xml" "json" "json-strict" "patterns" "python" "shell" "split"
    "sql" "sql-mysql" "sql-postgres" "sql-server" "sql-sqlite" "words" "xml"
}
