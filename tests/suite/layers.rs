//! The source's folders import one way only, as docs/architecture.md says.

use std::fs;
use std::path::Path;

use crate::support::project;

/// Fails if the code under `folder`, outside its tests, has any of the `words`.
fn check(folder: &Path, words: &[String]) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.ends_with("tests") {
            continue;
        } else if path.is_dir() {
            check(&path, words);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let found = words.iter().find(|&word| code.contains(word));
            assert_eq!(found, None, "in {}", path.display());
        }
    }
}

#[test]
fn each_layer_imports_only_those_above_it() {
    let layers = [
        "memory",
        "source",
        "machine",
        "languages",
        "snapshot",
        "debugger",
        "view",
        "export",
        "screen",
        "terminal",
        "cli",
    ];
    for (at, layer) in layers.iter().enumerate() {
        let later = layers[at + 1..].iter().map(|later| format!("use crate::{later}::"));
        check(&project("src").join(layer), &Vec::from_iter(later));
    }
}

#[test]
fn only_a_snapshot_has_a_machine_described() {
    for layer in ["debugger", "view", "export", "screen", "terminal", "web", "cli"] {
        let words = [".describe()", "machine().next_step()", "machine().moves()"];
        check(&project("src").join(layer), &words.map(str::to_owned));
    }
}

#[test]
fn a_language_has_three_rooms_and_no_circle() {
    for language in ["while_lang", "scheme", "lambda"] {
        let folder = project("src/languages").join(language);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 4, "three folders and mod.rs");
        let uses = |room: &str| [format!("{language}::{room}"), format!("use super::{room}::")];
        check(&folder.join("syntax"), &[uses("machine"), uses("describe")].concat());
        check(&folder.join("machine"), &uses("describe"));
    }
}
