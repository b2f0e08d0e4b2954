//! Arguments from the fuzzer's bytes, chosen by the names in the header so that most calls are valid.

use super::written::Fields;
use super::{CALLS, Handle};
use std::ffi::{CString, c_char};

const RING: i32 = 2;
const POLY: i32 = 3;
const MATRIX: i32 = 4;
const LIST: i32 = 5;
pub const BASIS: i32 = 11;
pub const MODULE: i32 = 12;
const SERIES: i32 = 16;
const LAURENT: i32 = 18;

const EXTREMES: [i64; 8] = [-1, 64, 1000, 1 << 20, 1 << 31, 1 << 62, i64::MAX, i64::MIN];
const EXPONENTS: [&str; 8] = ["7", "16", "63", "128", "300", "65536", "(10^9)", "(2^62)"];
const NUMBERS: [&str; 8] = ["1/2", "101", "6/35", "(2^31)", "(2^62 - 1)", "(2^64)", "(10^40 + 1)", "(7^300)"];
const FIELDS: [&str; 8] = ["Q", "Z", "2", "3", "101", "2^61 - 1", "2^89 - 1", "2^31 - 1"];
/// The generator is named as a symbol, so that it occurs in the polynomials.
const FURTHER_FIELDS: [&str; 4] = ["Q(z: 2*z^2 + 1)", "F_2(z: z^3 + z + 1)", "F_101(z: z^2 + 2)", "Z/12"];
/// No count is larger, so that every array is long enough.
const MAX_COUNT: usize = 8;

/// An index below `count`, where small choices mean recent entries.
fn from_end(count: usize, choice: usize) -> usize {
    count - 1 - choice % count
}

#[derive(Default)]
pub struct Session<'a> {
    pub context: Handle,
    pub input: &'a [u8],
    /// The calls and their arguments, if the input spells them out.
    pub written: Option<Fields<'a>>,
    /// Every result, with its kind.
    pub pool: Vec<(i32, Handle)>,
    pub function: &'static str,
    /// 1 in a call of the sequence, and more in those that make its arguments.
    pub depth: usize,
    ring: Handle,
    /// The symbols of the ring, and how many of them are variables.
    symbols: [&'static str; 3],
    variables: usize,
    /// The strings of the current call, last first. A call that has any takes the session's ring, or the latest result.
    script: Vec<String>,
    strings: Vec<CString>,
    arrays: Vec<Vec<i64>>,
    lists: Vec<Vec<Handle>>,
    trace: bool,
}

/// For an argument of an operation in `operations/`: its type if it is a handle, and its example if it is a string.
fn declared(function: &str, name: &str) -> Option<&'static str> {
    let label = format!("{function}.{name} ");
    include_str!("declared.txt").lines().find_map(|line| line.strip_prefix(&label))
}

impl<'a> Session<'a> {
    pub fn new(context: Handle, input: &'a [u8]) -> Self {
        let mut session = Session { context, input, trace: std::env::var_os("TRACE").is_some(), ..Session::default() };
        let choice = session.byte();
        session.symbols = if choice >> 6 == 3 { ["x", "dx", "y"] } else { ["x", "y", "z"] };
        session.variables = if FIELDS[choice % 8] == "Z" { 3 } else { [3, 2, 1, 3][choice >> 3 & 3] };
        let field = if choice >> 6 == 2 && choice % 8 >= 4 { FURTHER_FIELDS[choice % 4] } else { FIELDS[choice % 8] };
        let named = session.symbols.len() - usize::from(field.contains(':'));
        session.variables = session.variables.min(named);
        let (variables, parameters) = session.symbols[..named].split_at(session.variables);
        let order = ["degrevlex", "lex"][choice >> 5 & 1];
        session.depth = 1;
        session.ring = session.call("ring_new", &[field, &parameters.join(","), &variables.join(","), order]);
        session.depth = 0;
        session
    }

    pub fn byte(&mut self) -> usize {
        self.input.split_off_first().map_or(0, |&byte| byte.into())
    }

    pub fn shown<T: std::fmt::Debug>(&self, value: T) -> T {
        if self.trace {
            eprint!(" {value:?}");
        }
        value
    }

    /// Returns the result, or NULL.
    pub fn call(&mut self, name: &str, script: &[&str]) -> Handle {
        let &(name, call) = CALLS.iter().find(|call| call.0 == name).expect(name);
        let script = script.iter().rev().map(|text| text.to_string()).collect();
        let outer = (std::mem::replace(&mut self.function, name), std::mem::replace(&mut self.script, script));
        let before = self.pool.len();
        self.depth += 1;
        self.trace.then(|| eprint!("\n{}{name}", "  ".repeat(self.depth)));
        call(self);
        self.depth -= 1;
        (self.function, self.script) = outer;
        self.pool[before..].last().map_or(std::ptr::null_mut(), |entry| entry.1)
    }

    /// A few small terms in the first `symbols` symbols, and now and then a large one, a power or a product.
    fn polynomial(&mut self, symbols: usize) -> String {
        let (shape, mut text) = (self.byte(), String::new());
        for _ in 0..=shape % 4 {
            let (coefficient, powers) = (self.byte(), self.byte());
            text += &match coefficient {
                240.. => format!("+{}", NUMBERS[coefficient % 8]),
                _ => format!("{:+}", (coefficient as i32 + 4) % 8 - 3),
            };
            for (i, name) in self.symbols.into_iter().enumerate().take(symbols) {
                text += &match powers >> (2 * i) & 3 {
                    0 => continue,
                    3 if powers >= 240 => format!("*{name}^{}", EXPONENTS[self.byte() % 8]),
                    exponent => format!("*{name}^{exponent}"),
                };
            }
        }
        match shape {
            232.. => format!("({text})^{}", 2 + (shape >> 2 & 7)),
            200.. => format!("({text})*({})", self.polynomial(symbols)),
            _ => text,
        }
    }

    fn polynomials(&mut self, count: usize, symbols: usize) -> String {
        format!("[{}]", (0..count).map(|_| self.polynomial(symbols)).collect::<Vec<_>>().join(", "))
    }

    /// Mostly a value that suits the name, new or from the pool.
    pub fn handle(&mut self, name: &str) -> Handle {
        if let Some(number) = self.written.as_mut().map(Fields::number) {
            return self.pool.get(self.shown(number) as usize).map_or(std::ptr::null_mut(), |entry| entry.1);
        }
        if name == "ring" && !self.script.is_empty() {
            return self.ring;
        }
        if !self.script.is_empty() {
            return self.pool[self.pool.len() - 1].1;
        }
        let (choice, family) = (self.byte(), self.function.split('_').next().unwrap());
        let declared = declared(self.function, name);
        let (kind, maker) = match name {
            _ if matches!(declared, Some("Poly" | "BigInt")) => (POLY, ""),
            _ if declared == Some("[Poly]") => (LIST, ""),
            _ if declared == Some("Matrix") => (MATRIX, ""),
            "ring" => (RING, ""),
            "basis" => (BASIS, "basis_new"),
            "module" => (MODULE, "module_new"),
            "chain" => (0, "chain_new"),
            "algebra" => (0, "algebra_new"),
            "pde" => (0, ["pde_differential", "pde_difference"][choice % 2]),
            "series" | "a" | "b" if family == "series" => (SERIES, "series_new"),
            "laurent" | "a" | "b" if family == "laurent" => (LAURENT, "laurent_new"),
            "weil" | "a" | "b" if family == "weil" => (0, "weil_new"),
            "constructible" | "a" | "b" if family == "constructible" => (0, "constructible_new"),
            "zero" | "not_all_zero" => (LIST, ""),
            "root" => (0, "poly_real_roots"),
            "matrix" | "rows" => (MATRIX, ""),
            "generators" if ["module", "algebra"].contains(&family) => (MATRIX, ""),
            "a" | "b" if family != "poly" && (family == "matrix" || self.function.contains("matmul")) => (MATRIX, ""),
            "a" | "b" if self.function == "algebra_intersection" => (MATRIX, ""),
            "point" | "center" | "first" | "second" | "moduli" | "list" => (LIST, ""),
            "modulus" => (POLY, ""),
            _ if name.ends_with('s') => (LIST, ""),
            _ => (POLY, ""),
        };
        let suited: Vec<Handle> = self.pool.iter().filter(|e| e.0 == kind || choice >= 250).map(|e| e.1).collect();
        if choice >= 176 && !suited.is_empty() {
            return suited[self.shown(from_end(suited.len(), choice))];
        }
        let numeric = ["point", "points", "center", "moduli", "lower", "upper", "exponent"].contains(&name);
        let symbols = if numeric || declared == Some("BigInt") {
            0
        } else {
            [3, 3, 3, 2, 1, 1, self.variables, 0][choice >> 4 & 7]
        };
        let (reader, text) = match kind {
            RING => return self.ring,
            _ if name == "root" => {
                self.call(maker, &[]);
                self.call("list_get", &[""]);
                return self.call("record_get", &["root"]);
            }
            _ if !maker.is_empty() => return self.call(maker, &[]),
            MATRIX => {
                let (rows, columns) = [(2, 2), (1, 2), (2, 1), (3, 3), (3, 1), (2, 3), (4, 4), (1, 1)][choice % 8];
                let rows: Vec<String> = (0..rows).map(|_| self.polynomials(columns, symbols)).collect();
                ("matrix_parse", format!("[{}]", rows.join(", ")))
            }
            LIST => ("poly_parse_list", self.polynomials([self.variables, 2, 1, 0, 3, 4, 2, 3][choice % 8], symbols)),
            _ => ("poly_parse", self.polynomial(symbols)),
        };
        self.call(reader, &[&text])
    }

    pub fn handles(&mut self, _: &str) -> *const Handle {
        let list = (0..MAX_COUNT).map(|_| self.byte()).collect::<Vec<_>>();
        self.lists.push(list.iter().map(|&i| self.pool[from_end(self.pool.len(), i)].1).collect());
        self.lists[self.lists.len() - 1].as_ptr()
    }

    /// A phrase that suits the name, perhaps with words or bytes put in or cut out.
    fn text(&mut self, name: &str) -> String {
        if let Some(fields) = &mut self.written {
            return fields.text().into();
        }
        let phrases = |label: &str| -> Vec<&str> {
            include_str!("phrases.txt").lines().filter_map(|line| line.strip_prefix(label)?.strip_prefix(' ')).collect()
        };
        let special = phrases(&format!("{}.{name}", self.function.split('_').next().unwrap()));
        let mut suited = if special.is_empty() { phrases(name) } else { special };
        suited.extend(declared(self.function, name));
        let choice = self.byte();
        let mut bytes = suited.get(choice % suited.len().max(1)).unwrap_or(&"").replace("\\n", "\n").into_bytes();
        for _ in 0..choice.saturating_sub(188) / 16 {
            let words: Vec<&str> = include_str!("words.dict").lines().collect();
            let (place, length, word) = (self.byte() % (bytes.len() + 1), self.byte() % 4, self.byte());
            let new = words.get(word).map_or(vec![word as u8 % 95 + 32], |word| word.trim_matches('"').into());
            bytes.splice(place..bytes.len().min(place + length), new);
        }
        String::from_utf8_lossy(&bytes).into()
    }

    pub fn string(&mut self, name: &str) -> *const c_char {
        let text = self.script.pop().unwrap_or_else(|| self.text(name));
        self.strings.push(CString::new(self.shown(text)).unwrap());
        self.strings[self.strings.len() - 1].as_ptr()
    }

    pub fn number(&mut self, name: &str) -> i64 {
        let has_sizes = matches!(self.function, "poly_from_terms" | "matrix_from_limbs");
        let counts = name.ends_with("count") || name.ends_with("capacity") || has_sizes;
        if let Some(number) = self.written.as_mut().map(Fields::number) {
            return self.shown(if counts { number.min(MAX_COUNT as i64) } else { number });
        }
        let value = match self.byte() {
            byte if byte >= 240 && !counts => EXTREMES[byte % 8],
            byte if byte >= 208 && !counts => byte as i64 - 200,
            byte => (byte % if byte < 128 { 3 } else { MAX_COUNT + 1 }) as i64,
        };
        self.shown(value)
    }

    pub fn buffer(&mut self, _: &str) -> *mut i64 {
        self.arrays.push(vec![0; 1 << 8]);
        self.arrays.last_mut().unwrap().as_mut_ptr()
    }

    pub fn array(&mut self, name: &str) -> *const i64 {
        let start: Vec<i64> = match &mut self.written {
            Some(fields) => fields.numbers().take(MAX_COUNT).collect(),
            None => (0..MAX_COUNT).map(|_| self.number(name)).collect(),
        };
        self.buffer(name);
        let array = self.arrays.last_mut().unwrap();
        array[..start.len()].copy_from_slice(&start);
        array.as_ptr()
    }
}
