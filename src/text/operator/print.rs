//! Linear forms as text: the highest derivative first, in a form that the reader takes back.

use crate::basis::ModuleMonomial;
use crate::control::{AUTO, Context, Result};
use crate::operator::{LinearForm, Space, SystemKind};
use crate::text::print::display_as_text;
use std::fmt;

/// A variable is repeated up to this often, and beyond that counted with `$`.
const MAX_REPEATS: u64 = 8;

fn derivative(space: &Space, (function, orders): &ModuleMonomial) -> String {
    let (name, variables) = (&space.functions[*function], space.ring.variables().iter().zip(orders));
    if space.kind == SystemKind::Difference {
        let index = |(var, &shift): (&String, &u64)| if shift == 0 { var.clone() } else { format!("{var}+{shift}") };
        return format!("{name}({})", variables.map(index).collect::<Vec<_>>().join(","));
    }
    let repeated = |(var, &order): (&String, &u64)| match order {
        0..=MAX_REPEATS => format!(",{var}").repeat(order as usize),
        _ => format!(",{var}${order}"),
    };
    let variables: String = variables.map(repeated).collect();
    if variables.is_empty() { name.clone() } else { format!("diff({name}{variables})") }
}

impl LinearForm {
    /// The text that `Display` gives, under the limits of a context.
    pub fn to_text(&self, cx: &Context) -> Result<String> {
        let ring = &self.space.free.ring;
        let mut text = String::new();
        for (place, coeff) in self.ranked(cx)? {
            // As the coefficient of a variable, it gets its sign and brackets.
            let term = coeff.mul_by(&ring.symbol(0), AUTO, cx)?.to_text(cx)?;
            let factor = &term[..term.len() - ring.variables()[0].len()];
            let (negative, factor) = factor.strip_prefix('-').map_or((false, factor), |rest| (true, rest));
            text += [[" + ", " - "], ["", "-"]][usize::from(text.is_empty())][usize::from(negative)];
            match place.0 == self.space.one() {
                true => text += factor.strip_suffix('*').unwrap_or("1"),
                false => text.extend([factor, &derivative(&self.space, &place)]),
            }
        }
        Ok(if text.is_empty() { "0".into() } else { text })
    }
}

display_as_text!(LinearForm);
