//! The command, run in a folder of its own.

mod generate;
mod grammar_loop;
mod playground;
mod tokenize;

use std::path::PathBuf;

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Folder {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn command(&self, arguments: &[&str]) -> std::process::Command {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_nomlex"));
        command.current_dir(self.0.path()).args(arguments).env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    /// Runs `nomlex` with these words as its arguments.
    pub fn run(&self, arguments: &str) -> Outcome {
        self.pipe("", arguments)
    }

    pub fn pipe(&self, input: &str, arguments: &str) -> Outcome {
        let words = nomlex::Registry::new().grammar("shell").unwrap().build().unwrap();
        let words: Vec<_> = words.tokens(arguments).filter_map(|word| word.value()?.into_text()).collect();
        let command = self.command(&words.iter().map(|word| &**word).collect::<Vec<_>>());
        Outcome::from(assert_cmd::Command::from_std(command).write_stdin(input).output().unwrap())
    }
}

impl From<std::process::Output> for Outcome {
    fn from(output: std::process::Output) -> Outcome {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Outcome {
    /// Asserts the exit status, and that each of `parts` is somewhere in the output.
    #[track_caller]
    pub fn is(self, status: i32, parts: &[&str]) -> Outcome {
        let all = format!("{}{}", self.stdout, self.stderr);
        assert!(self.status == status && parts.iter().all(|part| all.contains(part)), "exit {}:\n{all}", self.status);
        self
    }
}

#[test]
fn it_lists_helps_and_completes() {
    let folder = Folder::new();
    folder.run("list").is(0, &["json-strict ", "(.py .pyi .pyw)"]);
    folder.run("tokenize --help").is(0, &["Examples:"]);
    folder.run("completions bash").is(0, &["--no-trivia"]);
    folder.run("tokenise").is(2, &["tokenize"]);
}
