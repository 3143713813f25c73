//! `blue check` and `-I`, on projects that each test writes into a directory of its own.

mod dune;
mod files;

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

struct Project(TempDir);

/// Writes a project. Each line of `files` is a path, a colon and the text.
fn project(files: &str) -> Project {
    let project = Project(tempfile::tempdir().unwrap());
    for (path, text) in files.lines().filter_map(|line| line.trim().split_once(':')) {
        project.write(path, text.trim_start());
    }
    project
}

impl Project {
    fn write(&self, path: &str, text: &str) {
        let path = self.0.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// The exit code, and both streams.
    fn run_on_threads(&self, arguments: &str, threads: usize) -> (i32, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_blue"));
        command.args(arguments.split(' ')).current_dir(&self.0).env("RAYON_NUM_THREADS", threads.to_string());
        let output = command.output().unwrap();
        (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    }

    fn run(&self, arguments: &str) -> (i32, String) {
        self.run_on_threads(arguments, 3)
    }

    fn json(&self, arguments: &str) -> (i32, Vec<Value>) {
        let (code, text) = self.run(&format!("check --format json {arguments}"));
        (code, text.lines().map(|line| serde_json::from_str(line).expect(line)).collect())
    }

    /// Asserts the exit code of `blue check`, and the file and the code of each diagnostic.
    #[track_caller]
    fn gives(&self, arguments: &str, exit: i32, expected: &[&str]) -> &Project {
        let (code, files) = self.json(arguments);
        let mut found = Vec::new();
        for file in &files {
            let codes = file["diagnostics"].as_array().unwrap().iter().map(|it| it["code"].as_str().unwrap());
            found.extend(
                codes.map(|code| format!("{} {code}", file["file"].as_str().unwrap().trim_start_matches("./"))),
            );
        }
        let text = self.run(&format!("check {arguments}")).1;
        assert_eq!((code, found.iter().map(String::as_str).collect::<Vec<_>>()), (exit, expected.to_vec()), "{text}");
        self
    }

    #[track_caller]
    fn passes(&self, arguments: &str) -> &Project {
        self.gives(arguments, 0, &[])
    }

    #[track_caller]
    fn says(&self, arguments: &str, words: &str) -> &Project {
        let text = self.run(arguments).1;
        assert!(text.contains(words), "{text}");
        self
    }
}
