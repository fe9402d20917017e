//! Reads the crate's own sources, and what each module imports.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A module's path below the crate.
pub type Module = Vec<String>;

/// The code of each module, without its comments and tests.
pub fn read() -> BTreeMap<Module, String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut sources = BTreeMap::new();
    for path in crate::platform::files::all_under(&root) {
        let name = path.strip_prefix(&root).unwrap().with_extension("");
        let module: Module =
            name.iter().map(|part| part.to_string_lossy().into_owned()).filter(|part| part != "mod").collect();
        let is_for_tests = module.iter().any(|part| ["tests", "testing", "structure", "mock"].contains(&part.as_str()));
        if is_for_tests || path.extension().is_none_or(|extension| extension != "rs") {
            continue;
        }
        let text = std::fs::read_to_string(&path).unwrap();
        let code = text.lines().take_while(|line| *line != "mod tests {");
        sources.insert(module, code.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n"));
    }
    sources
}

/// What each module imports. A parent counts as importing its children.
pub fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let sources = read();
    let mut imports = BTreeMap::new();
    for (module, code) in &sources {
        let mut targets: BTreeSet<Module> =
            paths(code).iter().filter_map(|path| resolve(module, path, &sources)).collect();
        targets.extend(
            sources.keys().filter(|child| child.len() == module.len() + 1 && child.starts_with(module)).cloned(),
        );
        targets.remove(module);
        imports.insert(module.clone(), targets);
    }
    imports
}

/// The module that `path` names or reaches into, as seen from `from`.
fn resolve(from: &Module, path: &[String], sources: &BTreeMap<Module, String>) -> Option<Module> {
    let mut target = match path {
        [root, rest @ ..] if root == "crate" => rest.to_vec(),
        [_, _, ..] => {
            let ups = path.iter().take_while(|part| *part == "super").count();
            [&from[..from.len().checked_sub(ups)?], &path[ups..]].concat()
        }
        _ => return None,
    };
    let mut item = String::new();
    while !sources.contains_key(&target) {
        item = target.pop()?;
    }
    // A parent may only hand the item on.
    let mut below = sources.iter().filter(|(module, _)| module.starts_with(&target));
    Some(below.find(|(_, code)| defines(code, &item)).map_or(target.clone(), |(module, _)| module.clone()))
}

fn defines(code: &str, item: &str) -> bool {
    const DEFINITIONS: [&str; 7] = ["struct", "enum", "trait", "fn", "const", "type", "macro_rules"];
    code.lines().filter(|line| !line.starts_with(' ')).any(|line| {
        let words: Vec<&str> = line
            .split(|letter: char| !letter.is_alphanumeric() && letter != '_')
            .filter(|word| !word.is_empty())
            .collect();
        words.windows(2).any(|pair| DEFINITIONS.contains(&pair[0]) && pair[1] == item)
    })
}

/// Every path in `code` that begins with `crate` or `super`, with braces multiplied out.
fn paths(code: &str) -> Vec<Vec<String>> {
    let mut spaced = String::new();
    for letter in code.chars() {
        if letter.is_alphanumeric() || letter == '_' {
            spaced.push(letter);
        } else {
            spaced.extend([' ', letter, ' ']);
        }
    }
    let spaced = spaced.replace(":  :", "::");
    let mut tokens = spaced.split_whitespace().peekable();
    let mut paths = Vec::new();
    while let Some(&token) = tokens.peek() {
        if token == "in" && tokens.clone().nth(1) == Some("crate") {
            // A visibility is no import.
            tokens.nth(1);
        } else if token == "crate" || token == "super" {
            read_path(&mut tokens, Vec::new(), &mut paths);
        } else {
            tokens.next();
        }
    }
    paths
}

type Tokens<'a> = std::iter::Peekable<std::str::SplitWhitespace<'a>>;

fn read_path(tokens: &mut Tokens<'_>, mut path: Vec<String>, paths: &mut Vec<Vec<String>>) {
    while let Some(token) = tokens.next() {
        if token == "{" {
            while tokens.next_if_eq(&"}").is_none() {
                read_path(tokens, path.clone(), paths);
                if tokens.next_if_eq(&"as").is_some() {
                    tokens.next();
                }
                tokens.next_if_eq(&",");
            }
            return;
        }
        path.push(token.to_owned());
        if tokens.next_if_eq(&"::").is_none() {
            break;
        }
    }
    paths.push(path);
}

#[test]
fn paths_are_read_from_imports_and_from_code() {
    let found = paths("use crate::app::{a::{self, B as C}, d,};\npub(super) fn f() { super::e::g(1); other::h() }");
    let found: Vec<String> = found.iter().map(|path| path.join("::")).collect();
    assert_eq!(found, ["crate::app::a::self", "crate::app::a::B", "crate::app::d", "super", "super::e::g"]);
}
