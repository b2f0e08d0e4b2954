//! Involutive divisions as text.

use crate::basis::Division;
use crate::control::{Error, ErrorKind, Result};
use std::fmt;
use std::str::FromStr;

impl FromStr for Division {
    type Err = Error;

    fn from_str(text: &str) -> Result<Division> {
        match text.trim().to_lowercase().as_str() {
            "janet" => Ok(Division::Janet),
            "thomas" => Ok(Division::Thomas),
            "pommaret" => Ok(Division::Pommaret),
            _ => text.parse().map(Division::Order).map_err(|_| {
                let forms = "janet, thomas, pommaret, or a monomial order such as deglex or weighted(1,2,3)";
                Error::new(ErrorKind::BadArgument, format!("'{text}' is not an involutive division: use {forms}"))
            }),
        }
    }
}

impl fmt::Display for Division {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Division::Janet => f.write_str("janet"),
            Division::Thomas => f.write_str("thomas"),
            Division::Pommaret => f.write_str("pommaret"),
            Division::Order(order) => order.fmt(f),
        }
    }
}
