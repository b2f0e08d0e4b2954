//! Rational functions as nested expressions whose leaves have disjoint variables, after Lemaire and Poteaux.
//!
//! A fraction that splits is G + H, c + G·H, c + 1/(G + H) or c + d/(1 + G·H), for fractions G and H in disjoint
//! variables, and these are split in turn. The finest partition of the variables that arises so is unique. Where the
//! paper computes with derivatives as fractions, `jet` only evaluates them, and `split` checks what they suggest.

mod expression;
mod jet;
mod quotient;
mod split;

use crate::control::{Context, Result, fail};
use crate::poly::{Order, POLY_BYTES, Poly, Ring};
use crate::sort;
use expression::{Expression, Product};
use quotient::Quotient;
use split::{Shape, Split, split};
use std::collections::VecDeque;

/// A rational function in nested form.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoupling {
    /// The text. The variables of each part occur in one subexpression, which has no others.
    pub expression: String,
    /// The finest partition of the variables that occur, by their names, in the order of the ring.
    pub parts: Vec<Vec<String>>,
}

enum Node {
    Leaf(Quotient),
    /// As [`Split`], with the number of the parts.
    Branch(Shape, Poly, usize),
}

fn assemble(shape: Shape, constant: Poly, parts: Vec<Expression>, cx: &Context) -> Result<Expression> {
    let ring = constant.ring().clone();
    let sum = |constant, parts: Vec<Expression>| {
        parts.into_iter().try_fold(Expression::new(constant, Vec::new()), |sum, part| sum.plus(part, cx))
    };
    let product = |constant, parts: Vec<Expression>| {
        parts.into_iter().try_fold(Product::number(constant), |product, part| product.times(part.into_product(cx)?, cx))
    };
    Ok(match shape {
        Shape::Sum => sum(constant, parts)?,
        Shape::Product(c) => Expression::new(c, vec![product(constant, parts)?]),
        Shape::OverSum(c) => Expression::new(c, vec![sum(constant, parts)?.into_product(cx)?.inverse()?]),
        Shape::OverProduct(c, d) => {
            let den = Expression::new(ring.constant(1), vec![product(constant.neg(), parts)?]);
            Expression::new(c, vec![Product::number(d).times(den.into_product(cx)?.inverse()?, cx)?])
        }
    })
}

/// Writes a polynomial or a rational function of characteristic 0 as a nested expression, whose leaves have disjoint
/// variables and are as many as can be. The result is proved.
///
/// All variables and parameters of its ring count as variables, except the named `constants`, which may occur anywhere.
pub fn decouple_fraction(fraction: &Poly, constants: &[impl AsRef<str>], cx: &Context) -> Result<Decoupling> {
    let own = fraction.ring();
    if !own.has_characteristic_zero() {
        fail!(Unsupported, "decoupling needs coefficients of characteristic 0");
    }
    let constants = constants.iter().map(|name| own.symbol_index(name.as_ref())).collect::<Result<Vec<_>>>()?;
    let own = own.over_fractions()?;
    let names = |is_constant: bool| {
        let symbols = own.symbols().iter().enumerate().filter(|(symbol, _)| constants.contains(symbol) == is_constant);
        symbols.map(|(_, name)| name.clone()).collect()
    };
    let ring = Ring::assemble(own.coefficients().clone(), names(false), names(true), Order::Lex)?;
    let whole =
        Quotient { num: fraction.numerator().to_ring(&ring, cx)?, den: fraction.denominator().to_ring(&ring, cx)? };

    // The tree is as deep as there are variables, so its nodes are listed level by level, and joined in reverse.
    let memory = cx.charge(0.0)?;
    let mut pending = VecDeque::from([(whole, false)]);
    let mut nodes = Vec::new();
    let mut partition = Vec::new();
    while let Some((fraction, is_term)) = pending.pop_front() {
        let variables = fraction.support();
        if let Some(Split { shape, constant, parts }) = split(&fraction, &variables, is_term, cx)? {
            let count = parts.len();
            memory.grow(parts.iter().map(|part| 2 * POLY_BYTES + part.num.bytes() + part.den.bytes()).sum())?;
            pending.extend(parts.into_iter().map(|part| (part, shape.has_sum())));
            nodes.push(Node::Branch(shape, constant, count));
        } else {
            partition.extend((!variables.is_empty()).then_some(variables));
            nodes.push(Node::Leaf(fraction));
        }
    }
    let mut finished = VecDeque::new();
    for node in nodes.into_iter().rev() {
        let expression = match node {
            Node::Leaf(fraction) => Expression::of_quotient(&fraction, cx)?,
            Node::Branch(shape, constant, count) => {
                assemble(shape, constant, finished.drain(..count).rev().collect(), cx)?
            }
        };
        finished.push_back(expression);
    }
    sort::ascending(&mut partition);
    let named = |part: Vec<usize>| part.into_iter().map(|var| ring.variables()[var].clone()).collect();
    Ok(Decoupling {
        expression: finished.pop_front().expect("the root is left").into_text(cx)?,
        parts: partition.into_iter().map(named).collect(),
    })
}
