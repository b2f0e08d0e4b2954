//! Sequences of C calls, on each other's results. None may crash, hang, or report an internal error.
//!
//! Strings come from the input too, so this also reaches the readers of equations, operators, circuits and
//! constructions. `TRACE=1` prints the calls of an input.

#![no_main]

use eliminant as _;
use std::ffi::{CString, c_char, c_void};

type Handle = *mut c_void;
type Call = (&'static str, fn(&mut Session) -> i32);

unsafe extern "C" {
    fn elim_context_new(context: *mut Handle) -> i32;
    fn elim_context_free(context: Handle);
    fn elim_context_set_threads(context: Handle, threads: i64) -> i32;
    fn elim_context_set_seed(context: Handle, seed: i64) -> i32;
    fn elim_context_set_timeout(context: Handle, seconds: f64) -> i32;
    fn elim_context_set_memory_budget(context: Handle, bytes: i64) -> i32;
    fn elim_context_set_algorithm(context: Handle, name: *const c_char) -> i32;
    fn elim_release(handle: Handle);
    safe fn elim_version() -> i32;
}

const CALLS: &[Call] = include!(concat!(env!("OUT_DIR"), "/calls.rs"));
const INTERNAL_ERROR: i32 = 7;
const EXTREMES: [i64; 8] = [-1, 64, 1000, 1 << 20, 1 << 31, 1 << 62, i64::MAX, i64::MIN];
/// No count is larger, so that every array is long enough.
const MAX_COUNT: i64 = 8;
const WORDS: &str = include_str!("words.txt");

struct Session<'a> {
    context: Handle,
    input: &'a [u8],
    /// Arguments that come before any from the input.
    script: Vec<String>,
    /// Each with the name of the parameter that it came from.
    pool: Vec<(&'static str, Handle)>,
    function: &'static str,
    result: (&'static str, Handle),
    strings: Vec<CString>,
    arrays: Vec<Vec<i64>>,
    lists: Vec<Vec<Handle>>,
    trace: bool,
}

impl Session<'_> {
    fn byte(&mut self) -> usize {
        self.input.split_off_first().map_or(0, |&byte| byte.into())
    }

    fn shown<T: std::fmt::Debug>(&self, value: T) -> T {
        if self.trace {
            eprint!(" {value:?}");
        }
        value
    }

    /// Mostly a recent handle whose origin suits the name.
    fn handle(&mut self, name: &str) -> Handle {
        let wanted = match name {
            "generators" | "equations" | "hypotheses" | "inequations" | "values" | "point" | "points" => "polys",
            "a" | "b" => {
                self.function.split('_').next().filter(|kind| ["matrix", "series"].contains(kind)).unwrap_or("poly")
            }
            name => name,
        };
        let suited: Vec<usize> = (0..self.pool.len()).rev().filter(|&i| self.pool[i].0 == wanted).collect();
        let choice = if self.script.pop().is_some() { 0 } else { self.byte() };
        let place = match suited.len() {
            count if count > 0 && choice < 128 => suited[choice % count],
            _ => choice % (self.pool.len() + 1),
        };
        self.pool.get(self.shown(place)).map_or(std::ptr::null_mut(), |entry| entry.1)
    }

    fn handles(&mut self, _: &str) -> *const Handle {
        let list = (0..MAX_COUNT).map(|_| self.handle("poly")).collect();
        self.lists.push(list);
        self.lists[self.lists.len() - 1].as_ptr()
    }

    fn output(&mut self, name: &'static str) -> *mut Handle {
        self.result.0 = name;
        &raw mut self.result.1
    }

    /// A known phrase, or words and raw bytes.
    fn text(&mut self) -> String {
        let words: Vec<&str> = WORDS.lines().collect();
        let (mut bytes, count) = (Vec::new(), self.byte());
        for _ in 0..if count < 128 { 1 } else { count % 32 } {
            match self.byte() {
                0xff => bytes.push(self.byte().max(1) as u8),
                word => bytes.extend(words[word % words.len()].replace("\\n", "\n").bytes()),
            }
        }
        String::from_utf8_lossy(&bytes).into()
    }

    fn string(&mut self, _: &str) -> *const c_char {
        let text = self.script.pop().unwrap_or_else(|| self.text());
        self.strings.push(CString::new(self.shown(text)).unwrap());
        self.strings[self.strings.len() - 1].as_ptr()
    }

    fn number(&mut self, name: &str) -> i64 {
        let counts = name.ends_with("count")
            || name.ends_with("capacity")
            || self.function == "poly_from_terms"
            || (self.function, name) == ("chevalley_weil", "indices");
        let value = match self.byte() {
            byte if byte >= 240 && !counts => EXTREMES[byte % 8],
            byte => byte as i64 % if byte < 128 { 3 } else { MAX_COUNT + 1 },
        };
        self.shown(value)
    }

    fn flag(&mut self, name: &str) -> i32 {
        self.number(name) as i32
    }

    fn buffer(&mut self, _: &str) -> *mut i64 {
        self.arrays.push(vec![0; 1 << 12]);
        self.arrays.last_mut().unwrap().as_mut_ptr()
    }

    fn array(&mut self, name: &str) -> *const i64 {
        let start: Vec<i64> = (0..MAX_COUNT).map(|_| self.number(name)).collect();
        self.buffer(name);
        let array = self.arrays.last_mut().unwrap();
        array[..start.len()].copy_from_slice(&start);
        array.as_ptr()
    }

    fn call(&mut self, &(name, call): &Call) {
        self.function = self.shown(name);
        let status = call(self);
        assert_ne!(status, INTERNAL_ERROR, "{name}");
        if self.trace {
            eprintln!(" -> status {status}, handle {}", self.pool.len());
        }
        let (origin, handle) = std::mem::replace(&mut self.result, ("", std::ptr::null_mut()));
        self.pool.extend((!handle.is_null()).then_some((origin, handle)));
    }

    fn scripted(&mut self, name: &str, script: &[&str]) {
        self.script = script.iter().rev().map(|text| text.to_string()).collect();
        self.call(CALLS.iter().find(|call| call.0 == name).unwrap());
    }

    /// A polynomial in x, y and z, with a few small terms.
    fn polynomial(&mut self) -> String {
        let term = |s: &mut Self| {
            let (coefficient, e) = (s.byte(), s.byte());
            format!("{:+}*x^{}*y^{}*z^{}", coefficient as i32 % 8 - 3, e & 3, e >> 2 & 3, e >> 4 & 3)
        };
        (0..=self.byte() % 4).map(|_| term(self)).collect()
    }

    fn start(&mut self) {
        let choice = self.byte();
        let field = ["Q", "Z", "2", "3", "101", "9223372036854775837", "Q", "Q"][choice % 8];
        let (parameters, variables) = [("", "x,y,z"), ("z", "x,y"), ("", "x,y,z"), ("y,z", "x")][choice >> 3 & 3];
        self.scripted("ring_new", &[field, parameters, variables, ["degrevlex", "lex"][choice >> 5 & 1]]);
        let [a, b, c, d] = [(); 4].map(|()| self.polynomial());
        for list in ["[]".into(), "0, 0, 0".into(), a.clone(), format!("{a}, {b}"), format!("{a}, {b}, {c}")] {
            self.scripted("poly_parse_list", &["", &list]);
        }
        self.scripted("matrix_parse", &["", &format!("[[{a}, {b}], [{c}, {d}]]")]);
        [&a, &b, &d].into_iter().for_each(|poly| self.scripted("poly_parse", &["", poly]));
        self.scripted("basis_new", &["", ""]);
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (mut context, trace) = (std::ptr::null_mut(), std::env::var_os("TRACE").is_some());
    assert!(elim_version() > 0);
    // SAFETY: the context is made first and freed last, and every handle of the pool is released once.
    unsafe {
        elim_context_new(&mut context);
        elim_context_set_threads(context, 1);
        elim_context_set_seed(context, 1);
        elim_context_set_timeout(context, 0.05);
        elim_context_set_memory_budget(context, 32 << 20);
        let (script, pool, strings, arrays, lists) = Default::default();
        let result = ("", std::ptr::null_mut());
        let mut session = Session { context, input, script, pool, function: "", result, strings, arrays, lists, trace };
        session.start();
        for _ in 0..8 {
            if session.input.is_empty() {
                break;
            }
            let choice = session.byte() | session.byte() << 8;
            let algorithm = if choice >> 13 == 7 { session.string("algorithm") } else { c"auto".as_ptr() };
            elim_context_set_algorithm(context, algorithm);
            session.call(&CALLS[choice % CALLS.len()]);
        }
        session.pool.iter().for_each(|entry| elim_release(entry.1));
        elim_context_free(context);
    }
});
