//! Calls that are spelt out, so that the fuzzer changes their texts directly. This reaches every reader of the C ABI.
//!
//! ```text
//! ring_new|Q||t|degrevlex|ode_series|1|y' = 1 + y^2, y(0) = 0|4
//! ```
//!
//! A function's name comes before a field for each argument but its outputs. A handle is the number of an earlier
//! result, where 0 is the ring Q[x, y, z]. An array has commas between its numbers.

use super::arguments::Session;
use super::{CALLS, Handle};

pub struct Fields<'a>(std::str::Split<'a, char>);

impl<'a> Fields<'a> {
    /// Nothing unless the input is printable. So under `-only_ascii=1` every input is written.
    pub fn new(input: &'a [u8]) -> Option<Self> {
        let is_printable = |text: &&str| text.chars().all(|c| !c.is_control() || c.is_whitespace());
        str::from_utf8(input).ok().filter(is_printable).map(|text| Fields(text.trim_end_matches('\n').split('|')))
    }

    /// The next field, which is empty after the last.
    pub fn text(&mut self) -> &'a str {
        self.0.next().unwrap_or_default()
    }

    /// Those of the next field, with 0 for what is no number.
    pub fn numbers(&mut self) -> impl Iterator<Item = i64> + use<'a> {
        self.text().split(',').map(|digits| digits.trim().parse().unwrap_or(0))
    }

    pub fn number(&mut self) -> i64 {
        self.numbers().next().unwrap_or(0)
    }
}

/// Makes the calls up to the first that is unknown or gives no handle.
pub fn run(context: Handle, fields: Fields) -> Session {
    let mut session = Session::new(context, &[]);
    session.written = Some(fields);
    while let Some(name) = session.written.as_mut().map(Fields::text) {
        if !CALLS.iter().any(|call| call.0 == name) || session.call(name, &[]).is_null() {
            break;
        }
    }
    session
}
