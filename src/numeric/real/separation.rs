//! How small an expression in radicals can be without being zero.
//!
//! The bound of Burnikel, Funke, Mehlhorn, Schirra and Schmitt. Each value is a quotient of two algebraic integers,
//! whose conjugates are at most u and l in magnitude. If its field has the degree D and it is not zero, the norm of its
//! numerator is at least 1, so it is at least 1/(l·u^(D-1)). This takes one pass over the program.

use super::enclose::Plan;
use super::program::{Function, Node};

/// Covers the rounding errors of the logarithms.
const MARGIN: f64 = 1.001;

#[derive(Clone, Copy)]
struct Heights {
    /// The binary logarithms of u and l, neither of them negative.
    numerator: f64,
    denominator: f64,
    /// The roots that it depends on, a bit for each.
    roots: u128,
}

/// For each node, a binary logarithm below which its magnitude is zero; minus infinity if none is known.
pub(super) fn separations(plan: &Plan) -> Vec<f64> {
    let mut heights: Vec<Option<Heights>> = vec![None; plan.program.nodes.len()];
    let mut indices: Vec<f64> = Vec::new();
    for &place in &plan.places {
        heights[place] = of_node(&plan.program.nodes[place], &heights, &mut indices);
    }
    let bound = |own: Heights| {
        let held = indices.iter().enumerate().filter(|(bit, _)| own.roots >> bit & 1 == 1);
        let degree: f64 = held.map(|(_, index)| index).product();
        -MARGIN * (own.denominator + (degree - 1.0) * own.numerator) - 1.0
    };
    heights
        .into_iter()
        .map(|own| own.map(bound).filter(|bound| bound.is_finite()).unwrap_or(f64::NEG_INFINITY))
        .collect()
}

fn of_node(node: &Node, heights: &[Option<Heights>], indices: &mut Vec<f64>) -> Option<Heights> {
    Some(match *node {
        Node::Number(ref a) => Heights { numerator: a.num.log2().max(0.0), denominator: a.den.log2(), roots: 0 },
        Node::Add(a, b) | Node::Multiply(a, b) => {
            let [a, b] = [heights[a]?, heights[b]?];
            let numerator = match node {
                Node::Add(..) => (a.numerator + b.denominator).max(b.numerator + a.denominator) + 1.0,
                _ => a.numerator + b.numerator,
            };
            Heights { numerator, denominator: a.denominator + b.denominator, roots: a.roots | b.roots }
        }
        Node::Apply(function, a) => {
            let a = heights[a]?;
            match function {
                Function::Abs => a,
                Function::Inverse => Heights { numerator: a.denominator, denominator: a.numerator, ..a },
                Function::Power(k) => {
                    Heights { numerator: a.numerator * k as f64, denominator: a.denominator * k as f64, ..a }
                }
                // The root of U/L is that of U·L^(k-1), over L.
                Function::Root(k) => {
                    let roots = a.roots | 1u128.checked_shl(indices.len() as u32)?;
                    let k = k as f64;
                    indices.push(k);
                    Heights { numerator: (a.numerator + (k - 1.0) * a.denominator) / k, roots, ..a }
                }
                _ => return None,
            }
        }
        Node::Pi | Node::Variable(_) => return None,
    })
}
