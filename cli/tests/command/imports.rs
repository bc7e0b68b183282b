//! The source's imports run one way.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A module, as its path from the crate's root.
type Module = Vec<String>;

fn read_modules(folder: &Path, parent: &Module, sources: &mut BTreeMap<Module, String>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let mut module = parent.clone();
        module.extend(path.file_stem().unwrap().to_str().filter(|&name| name != "mod").map(String::from));
        if path.is_dir() {
            read_modules(&path, &module, sources);
        } else {
            sources.insert(module, fs::read_to_string(path).unwrap());
        }
    }
}

/// Every path in the code that starts with `crate`, `super` or `self`, with `a::{b, c}` taken as two.
fn paths(source: &str) -> Vec<Vec<&str>> {
    let code = source.lines().map(|line| line.split("//").next().unwrap());
    let is_in_path = |character: char| character.is_alphanumeric() || "_:".contains(character);
    let (mut paths, mut prefixes) = (Vec::new(), vec![Vec::new()]);
    for token in code.flat_map(|line| line.split_inclusive(move |character| !is_in_path(character))) {
        let mut path: Vec<&str> = prefixes.last().unwrap().clone();
        path.extend(token.trim_end_matches(|last| !is_in_path(last)).split("::").filter(|name| !name.is_empty()));
        if token.ends_with("::{") {
            prefixes.push(path);
            continue;
        }
        if token.starts_with(is_in_path) && path.len() > 1 && ["crate", "super", "self"].contains(&path[0]) {
            paths.push(path);
        }
        if token.ends_with('}') && prefixes.len() > 1 {
            prefixes.pop();
        }
    }
    paths
}

/// The modules that each one names, and those that it declares.
fn imports(sources: &BTreeMap<Module, String>) -> BTreeMap<&Module, BTreeSet<&Module>> {
    let resolve = |from: &Module, path: Vec<&str>| {
        let mut full = from.clone();
        for name in path {
            match name {
                "crate" => full.clear(),
                "super" => drop(full.pop()),
                "self" => {}
                _ => full.push(name.into()),
            }
        }
        sources.keys().filter(|module| full.starts_with(module)).max_by_key(|module| module.len())
    };
    let of = |(module, source): (&Module, &String)| -> BTreeSet<&Module> {
        let named = paths(source).into_iter().filter_map(|path| resolve(module, path));
        named.chain(sources.keys().filter(|child| child.starts_with(module))).filter(|&other| other != module).collect()
    };
    sources.iter().map(|entry| (entry.0, of(entry))).collect()
}

/// What is left once the modules that import no others have been taken away, again and again.
fn in_circles(sources: &BTreeMap<Module, String>) -> Vec<&Module> {
    let mut left = imports(sources);
    while let Some((&free, _)) =
        left.iter().find(|(_, imported)| imported.iter().all(|other| !left.contains_key(other)))
    {
        left.remove(free);
    }
    left.into_keys().collect()
}

fn sources() -> BTreeMap<Module, String> {
    let mut sources = BTreeMap::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &Module::new(), &mut sources);
    sources
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut sources = sources();
    assert_eq!(in_circles(&sources), Vec::<&Module>::new());
    sources.get_mut(&vec!["bytes".into(), "input".into()]).unwrap().push_str("use super::{foreign, lines::Lines};");
    assert!(!in_circles(&sources).is_empty());
}

#[test]
fn modules_import_only_those_above_them_in_the_table() {
    let sources = sources();
    let library = &sources[&vec!["lib".into()]];
    let table: Vec<&str> = library.lines().filter_map(|line| line.strip_prefix("//! | `")?.split('`').next()).collect();
    let declared =
        library.lines().filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod ")?.strip_suffix(';'));
    assert_eq!(BTreeSet::from_iter(declared), BTreeSet::from_iter(table.iter().copied()));

    let place = |module: &Module| table.iter().position(|name| *name == module[0]);
    for (module, imported) in imports(&sources) {
        for other in imported {
            assert!(place(other) <= place(module), "{module:?} imports {other:?}");
        }
    }
}
