//! The binary as a user meets it.

#[path = "../common/mod.rs"]
mod common;
mod input;
mod refusals;
mod stored;
mod sweeps;

use common::{run, workspace};
use serde_json::Value;

fn text(arguments: &str) -> String {
    let (code, stdout, stderr) = run(&workspace(), arguments);
    assert_eq!(code, 0, "{arguments}: {stderr}");
    stdout
}

fn json(arguments: &str) -> Value {
    serde_json::from_str(&text(&format!("{arguments} --json"))).unwrap()
}

#[test]
fn the_thread_count_never_changes_the_output() {
    let commands = [
        "find -p 2^61-1 -n 7229*83 --maps",
        "endring -p 674404620013 --j 213470739117",
        "endring -p 3252160291 --j 1702848065+2473944879*i",
        "random -p 1009 --seed 3",
        "graph -p 10007 -l 2,3 --field fp2 --json",
        "classgroup -D -(2^61-1)",
        "sweep --primes 5..300 --degrees 1..20",
    ];
    for arguments in commands {
        assert_eq!(
            text(&format!("{arguments} --threads 1")),
            text(&format!("{arguments} --threads 3")),
            "{arguments}"
        );
    }
    assert_ne!(text("random -p 1009 --seed 3"), text("random -p 1009 --seed 4"));
}

#[test]
fn a_closed_pipe_draws_no_complaint() {
    for arguments in ["sweep --primes 5..10^9 --degrees 1..9", "graph -p 100003 -l 2 --field fp2 --json"] {
        let mut child = common::command(&workspace(), arguments)
            .stdout(std::process::Stdio::piped())
            .stderr(std::process::Stdio::piped())
            .spawn()
            .unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
    }
}

#[test]
fn otwist_says_why_there_is_no_orientation() {
    let reason = |disc: &str| json(&format!("otwist -p 29 --curve 9,19 --disc {disc}"))["reason"].to_string();
    assert!(reason("-4").contains("splits") && reason("-3").contains("the curve has no"));
}

#[test]
fn otwist_gives_coordinates_that_eval_takes() {
    let file = "fixtures/generated/ring-fp.json";
    let orientation = &json(&format!("otwist {file} --disc -20"))["orientations"][0];
    let list = |value: &Value| {
        value.as_array().unwrap().iter().map(|c| c.as_str().unwrap()).collect::<Vec<_>>().join(",")
    };
    let apply = |element: &Value, point: &str| {
        text(&format!("eval {file} --element {} --point '{point}'", list(element)))
            .lines()
            .next()
            .unwrap()
            .to_string()
    };
    let (omega, beta, conjugate) = (
        &orientation["omega_coordinates"],
        &orientation["basis_coordinates"][0],
        serde_json::json!(["0", "-1", "0", "0"]),
    );
    assert_eq!(list(omega), "0,1,0,0");
    // 2³ + 169·2 + 307 = 214 is a square modulo 439, or −214 is.
    let y = (1..439)
        .find_map(|y| {
            [(214, ""), (225, "*i")]
                .into_iter()
                .find(|pair| y * y % 439 == pair.0)
                .map(|pair| format!("{y}{}", pair.1))
        })
        .unwrap();
    let image = apply(beta, &apply(omega, &format!("2,{y}")));
    assert!(image != "infinity" && image == apply(&conjugate, &apply(beta, &format!("2,{y}"))));
}
