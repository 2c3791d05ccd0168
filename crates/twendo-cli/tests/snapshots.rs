//! Output that `cargo xtask regen-fixtures` keeps: the snapshots, and the examples in the docs.

mod common;

use common::{run, workspace};
use std::fs;

#[test]
fn the_json_and_latex_of_each_command_keep_their_shape() {
    let cases = [
        ("find", "find -p 439 -n 5 --maps --method modular --explain --json"),
        ("find_empty", "find -p 439 -n 3 --json"),
        ("find_compact", "find -p 439 -n 2003*11 --maps --json"),
        ("degrees", "degrees -p 439 --j 247 --max 30 --json"),
        ("endring", "endring -p 439 --curve 169,307 --explain --json"),
        ("random", "random -p 103 --seed 1 --json"),
        ("verify", "verify fixtures/generated/ring-fp2.json --json"),
        ("eval", "eval fixtures/generated/ring-fp.json --element 0,0,0,1 --point 121,155 --json"),
        ("otwist", "otwist -p 29 --curve 9,19 --disc -8 -n 29 --json"),
        ("graph", "graph -p 23 -l 2,3 --json"),
        ("graph_dot", "graph -p 37 -l 2 --field fp2 --format dot"),
        ("modpoly", "modpoly -l 2 --json"),
        ("classpoly", "classpoly -D -23 -p 59 --json"),
        ("classgroup", "classgroup -D -84 --json"),
        ("find_latex", "find -p 439 -n 22 --maps --format latex"),
        ("endring_latex", "endring -p 439 --j 311 --format latex"),
    ];
    for (name, arguments) in cases {
        let (code, stdout, stderr) = run(&workspace(), arguments);
        assert_eq!((code, stderr.as_str()), (0, ""), "{arguments}");
        insta::with_settings!({description => arguments, omit_expression => true}, { insta::assert_snapshot!(name, stdout) });
    }
}

/// The page with each `console` block run afresh, all in one empty folder.
fn replayed(page: &str) -> String {
    let (folder, mut fresh, mut in_block) = (tempfile::tempdir().unwrap(), String::new(), false);
    for line in page.lines() {
        let prompts = ["$ twendo-cli ", "$ cargo run --release -p twendo-cli -- "];
        let arguments = prompts.iter().find_map(|prompt| line.strip_prefix(prompt)).filter(|_| in_block);
        assert!(arguments.is_some() || !line.starts_with("$ "), "this line is never run: {line}");
        in_block = if line.starts_with("```") { line == "```console" } else { in_block };
        if !in_block || arguments.is_some() || line == "```console" {
            fresh += &format!("{line}\n");
        }
        if let Some(arguments) = arguments {
            let (arguments, file) =
                arguments.split_once(" > ").map_or((arguments, None), |(start, file)| (start, Some(file)));
            let (_, stdout, stderr) = run(folder.path(), arguments);
            fresh += &if file.is_some() { stderr } else { stdout + &stderr };
        }
    }
    fresh
}

#[test]
fn every_command_in_the_docs_prints_what_they_show() {
    let pages = fs::read_dir(workspace().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    for path in pages
        .filter(|path| path.extension().is_some_and(|kind| kind == "md"))
        .chain([workspace().join("README.md")])
    {
        let page = fs::read_to_string(&path).unwrap();
        let fresh = replayed(&page);
        if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
            fs::write(&path, &fresh).unwrap();
        }
        assert!(
            fs::read_to_string(&path).unwrap() == fresh,
            "{} is stale; run `cargo xtask regen-fixtures`",
            path.display()
        );
    }
}

#[test]
fn every_command_has_an_example_that_runs() {
    let folder = tempfile::tempdir().unwrap();
    fs::copy(workspace().join("fixtures/generated/ring-fp.json"), folder.path().join("ring.json")).unwrap();
    let help = run(folder.path(), "--help").1;
    let lines =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names: Vec<&str> = lines
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .collect();
    assert_eq!(names.len(), 14);
    for name in names {
        let help = run(folder.path(), &format!("{name} --help")).1;
        let examples: Vec<&str> =
            help.lines().filter_map(|line| line.strip_prefix("  twendo-cli ")).collect();
        assert!(!examples.is_empty(), "{name}");
        for example in examples {
            let (code, stdout, stderr) = run(folder.path(), example);
            assert!(code == 0 && !stdout.is_empty(), "{example}: {stderr}");
        }
    }
}
