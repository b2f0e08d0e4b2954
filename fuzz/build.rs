//! Writes a call of every function of the header that takes a context, with arguments chosen by type and name. Fails
//! if one of them takes a text and has no seed, since random bytes would hardly get past the start of its reader.

use std::fmt::Write;

/// The Rust type of a C one, and the method of `Session` that supplies it.
fn supplier(c_type: &str) -> Option<(&'static str, &'static str)> {
    Some(match c_type {
        "const elim_handle *" => ("Handle", "handle"),
        "elim_handle *const *" => ("*const Handle", "handles"),
        "elim_handle **" => ("*mut Handle", "output"),
        "const char *" => ("*const c_char", "string"),
        "const int64_t *" => ("*const i64", "array"),
        "int64_t *" | "int32_t *" | "char *" => ("*mut i64", "buffer"),
        "int64_t" => ("i64", "number"),
        _ => return None,
    })
}

/// These take files, bytes or a function. The target `stored` has the reader of bytes, and `text` that of streams.
const LEFT_OUT: [&str; 6] = ["save", "load", "expand_file", "to_bytes", "from_bytes", "reconstruct"];
const SEEDS: [&str; 2] = [include_str!("seeds/declared.txt"), include_str!("seeds/calls.txt")];

fn main() {
    println!("cargo::rerun-if-changed=../include/eliminant.h");
    let header = std::fs::read_to_string("../include/eliminant.h").unwrap();
    let code = header.lines().filter(|line| !line.starts_with(['/', '#'])).collect::<Vec<_>>().join(" ");
    let mut table = String::from("&[\n");
    for prototype in code.split(';').filter_map(|item| item.split_once("int32_t elim_")) {
        let (name, parameters) = prototype.1.trim_end_matches(')').split_once('(').unwrap();
        let Some(rest) = parameters
            .strip_prefix("const elim_context *context,")
            .filter(|_| !name.starts_with("context") && !LEFT_OUT.contains(&name))
        else {
            continue;
        };
        let has_seed = SEEDS.iter().any(|seeds| seeds.split(['|', '\n']).any(|field| field == name));
        assert!(
            has_seed || !rest.contains("const char *"),
            "elim_{name} takes a text: call it in fuzz/seeds/calls.txt"
        );
        let (mut types, mut choices, mut arguments) = (String::new(), String::new(), String::new());
        for (i, parameter) in rest.split(',').map(str::trim).enumerate() {
            let (c_type, label) = parameter.split_at(parameter.rfind([' ', '*']).unwrap() + 1);
            let (rust, method) = supplier(c_type.trim()).unwrap_or_else(|| panic!("no supplier for {parameter}"));
            write!(types, ", _: {rust}").unwrap();
            if method == "output" {
                arguments += ", _output";
            } else {
                write!(choices, "let a{i} = s.{method}({label:?}); ").unwrap();
                write!(arguments, ", a{i}").unwrap();
            }
        }
        let declaration = format!("unsafe extern \"C\" {{ fn elim_{name}(_: Handle{types}) -> i32; }}");
        let call = format!("s.invoke(&|context, _output| unsafe {{ elim_{name}(context{arguments}) }})");
        writeln!(table, "({name:?}, |s| {{ {declaration} {choices} {call} }}),").unwrap();
    }
    std::fs::write(format!("{}/calls.rs", std::env::var("OUT_DIR").unwrap()), table + "]").unwrap();
}
