//! Sets of signs, which are also the relations of a polynomial to zero.

use std::cmp::Ordering;
use std::ops::{BitAnd, BitOr, Not};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Signs(u8);

impl Signs {
    pub(crate) const NONE: Signs = Signs(0);
    pub(crate) const NEGATIVE: Signs = Signs(1);
    pub(crate) const ZERO: Signs = Signs(2);
    pub(crate) const NONPOSITIVE: Signs = Signs(3);
    pub(crate) const POSITIVE: Signs = Signs(4);
    pub(crate) const NONZERO: Signs = Signs(5);
    pub(crate) const NONNEGATIVE: Signs = Signs(6);
    pub(crate) const ANY: Signs = Signs(7);
    pub(crate) const RELATIONS: [Signs; 6] =
        [Signs::ZERO, Signs::NONNEGATIVE, Signs::NONPOSITIVE, Signs::POSITIVE, Signs::NEGATIVE, Signs::NONZERO];

    pub(crate) fn of(sign: Ordering) -> Signs {
        Signs(1 << (sign as i8 + 1))
    }

    pub(crate) fn has(self, sign: Ordering) -> bool {
        self.meets(Signs::of(sign))
    }

    pub(crate) fn meets(self, other: Signs) -> bool {
        self & other != Signs::NONE
    }

    pub(crate) fn is_within(self, other: Signs) -> bool {
        self & other == self
    }

    /// The signs of the negative.
    pub(crate) fn mirrored(self) -> Signs {
        Signs((self.0 & 2) | (self.0 >> 2) | ((self.0 & 1) << 2))
    }

    pub(crate) fn mirrored_if(self, is_negated: bool) -> Signs {
        if is_negated { self.mirrored() } else { self }
    }

    /// Whether it tells positive from negative.
    pub(crate) fn is_order(self) -> bool {
        self != self.mirrored()
    }

    pub(crate) fn of_product(self, other: Signs) -> Signs {
        let part = |sign: Signs, product: Signs| if self.meets(sign) { product } else { Signs::NONE };
        part(Signs::ZERO, Signs::ZERO) | part(Signs::POSITIVE, other) | part(Signs::NEGATIVE, other.mirrored())
    }

    pub(crate) fn of_square(self) -> Signs {
        if self.meets(Signs::NONZERO) { (self & Signs::ZERO) | Signs::POSITIVE } else { self }
    }

    pub(crate) fn of_sum(self, other: Signs) -> Signs {
        match (self | other) & Signs::NONZERO {
            _ if self == Signs::ZERO => other,
            _ if other == Signs::ZERO => self,
            Signs::NONZERO => Signs::ANY,
            strict => strict | (self & other & Signs::ZERO),
        }
    }

    /// The relation to zero, for one of [`RELATIONS`](Self::RELATIONS).
    pub(crate) fn symbol(self) -> &'static str {
        ["", "<", "=", "<=", ">", "<>", ">=", ""][usize::from(self.0)]
    }
}

impl BitAnd for Signs {
    type Output = Signs;

    fn bitand(self, other: Signs) -> Signs {
        Signs(self.0 & other.0)
    }
}

impl BitOr for Signs {
    type Output = Signs;

    fn bitor(self, other: Signs) -> Signs {
        Signs(self.0 | other.0)
    }
}

impl Not for Signs {
    type Output = Signs;

    fn not(self) -> Signs {
        Signs(self.0 ^ 7)
    }
}
