//! Encodes a value.

use super::{FULL_NAMES, MAX_NESTING, Stored, tag};
use crate::arith::Int;
use crate::basis::Basis;
use crate::coeff::Integers;
use crate::control::{Charge, Context, Result, fail};
use crate::matrix::Matrix;
use crate::poly::names::canonical;
use crate::poly::{Poly, Ring, Sparse};
use crate::resultant::Chain;
use rustc_hash::FxHashMap;

/// What a polynomial takes in the table of those that have been written.
const TABLE_BYTES: usize = 64;

struct Writer<'a> {
    out: Vec<u8>,
    /// The number of each, from 1 in the order in which they were first met.
    rings: FxHashMap<Ring, usize>,
    /// By the number of the ring and the address of the value, which the clone keeps from being used again.
    polys: FxHashMap<(usize, usize), (usize, Poly)>,
    memory: Charge<'a>,
    cx: &'a Context,
}

/// Appends the value to some bytes.
pub(super) fn encoded(value: &Stored, out: Vec<u8>, cx: &Context) -> Result<Vec<u8>> {
    let mut writer =
        Writer { out, rings: FxHashMap::default(), polys: FxHashMap::default(), memory: cx.charge(0.0)?, cx };
    writer.value(value, 0)?;
    Ok(writer.out)
}

impl Writer<'_> {
    /// Passes a checkpoint, and declares room for so many more bytes in a vector that doubles.
    fn expect(&mut self, bytes: usize) -> Result<()> {
        self.cx.check()?;
        self.memory.set(2 * (self.out.len() + bytes) + TABLE_BYTES * self.polys.len())
    }

    fn word(&mut self, mut word: u64) {
        while word >= 0x80 {
            self.out.push(word as u8 | 0x80);
            word >>= 7;
        }
        self.out.push(word as u8);
    }

    fn count(&mut self, count: usize) {
        self.word(count as u64);
    }

    fn integer(&mut self, value: &Int) {
        let length = value.bits().div_ceil(8);
        self.count(2 * length + usize::from(value.is_negative()));
        self.out.extend(value.magnitude().iter().flat_map(|limb| limb.to_le_bytes()).take(length));
    }

    fn text(&mut self, text: &str) -> Result<()> {
        self.expect(text.len())?;
        self.count(text.len());
        self.out.extend_from_slice(text.as_bytes());
        Ok(())
    }

    /// Returns the number of the ring.
    fn ring(&mut self, ring: &Ring) -> Result<usize> {
        // Hashing a ring takes as long as its names, and most values have just one.
        let is_only = self.rings.len() == 1 && self.rings.keys().all(|known| known == ring);
        if let Some(number) = is_only.then_some(1).or_else(|| self.rings.get(ring).copied()) {
            self.count(number);
            return Ok(number);
        }
        // Differential polynomials may hold functions such as exp(x), whose names would not be read back.
        if let Some(name) = ring.symbols().iter().find(|name| canonical(name).is_err()) {
            fail!(Unsupported, "a value that holds {name} cannot be stored: keep its text instead");
        }
        self.count(0);
        self.text(&ring.coefficients().to_string())?;
        self.text(&ring.order().to_string())?;
        for names in [ring.variables(), ring.parameters()] {
            self.count(names.len());
            names.iter().try_for_each(|name| self.text(name))?;
        }
        self.rings.insert(ring.clone(), self.rings.len() + 1);
        Ok(self.rings.len())
    }

    fn terms(&mut self, poly: &Sparse<Integers>) {
        self.count(poly.len());
        let mut factors = Vec::new();
        let exponents = &mut [0; FULL_NAMES][..poly.vars().min(FULL_NAMES)];
        for (term, coeff) in poly.coeffs.iter().enumerate() {
            if poly.vars() <= FULL_NAMES {
                poly.layout.unpack(poly.monomial(term), exponents);
                exponents.iter().for_each(|&exponent| self.word(exponent));
            } else {
                poly.layout.list_factors(poly.monomial(term), &mut factors);
                self.count(factors.len());
                for &(name, exponent) in &factors {
                    self.count(name);
                    self.word(exponent);
                }
            }
            self.integer(coeff);
        }
    }

    /// A polynomial of the ring with this number.
    fn poly(&mut self, poly: &Poly, ring: usize) -> Result<()> {
        let key = (ring, poly.address());
        if let Some(&(number, _)) = self.polys.get(&key) {
            self.count(number);
            return self.expect(0);
        }
        self.expect(4 * poly.bytes())?;
        self.count(0);
        let [num, den] = poly.flattened();
        self.terms(&num);
        if den.is_one() {
            self.count(0)
        } else {
            self.terms(&den)
        }
        self.polys.insert(key, (self.polys.len() + 1, poly.clone()));
        Ok(())
    }

    fn polys(&mut self, polys: &[Poly], ring: usize) -> Result<()> {
        self.count(polys.len());
        polys.iter().try_for_each(|poly| self.poly(poly, ring))
    }

    fn matrix(&mut self, matrix: &Matrix) -> Result<()> {
        let ring = self.ring(matrix.ring())?;
        self.count(matrix.rows());
        self.count(matrix.columns());
        if let Some(entries) = matrix.stored_sparsely() {
            self.out.push(tag::NONZERO_ENTRIES);
            self.count(entries.len());
            return entries.iter().try_for_each(|(row, column, entry)| {
                self.count(*row);
                self.count(*column);
                self.poly(entry, ring)
            });
        }
        if matrix.is_stored_as_numbers() {
            self.out.push(tag::ALL_INTEGERS);
            let cx = self.cx;
            return matrix
                .visit_integers(&mut |entry| self.expect(entry.heap_bytes()).map(|()| self.integer(entry)), cx);
        }
        self.out.push(tag::ALL_ENTRIES);
        matrix.entries().iter().try_for_each(|entry| self.poly(entry, ring))
    }

    fn basis(&mut self, basis: &Basis) -> Result<()> {
        let given = self.ring(basis.given_ring())?;
        let ring = self.ring(basis.ring())?;
        self.polys(basis.groebner(), ring)?;
        let generators = basis.unproved_generators();
        self.out.push(match generators {
            Some(_) => tag::PROBABLE_WITH_GENERATORS,
            None if basis.is_proved() => tag::PROVED,
            None => tag::PROBABLE,
        });
        generators.map_or(Ok(()), |generators| self.polys(generators, given))
    }

    fn chain(&mut self, chain: &Chain) -> Result<()> {
        let ([a, b], var) = chain.definition();
        let ring = self.ring(a.ring())?;
        self.poly(a, ring)?;
        self.poly(b, ring)?;
        self.count(var);
        let known = chain.known_parts();
        self.count(known.len());
        known.iter().try_for_each(|(place, poly)| {
            self.count(*place);
            self.poly(poly, ring)
        })
    }

    fn value(&mut self, value: &Stored, depth: usize) -> Result<()> {
        if depth > MAX_NESTING {
            fail!(Limit, "lists and records are nested more than {MAX_NESTING} deep");
        }
        self.expect(0)?;
        self.out.push(match value {
            Stored::Ring(_) => tag::RING,
            Stored::Poly(_) => tag::POLY,
            Stored::Matrix(_) => tag::MATRIX,
            Stored::Basis(_) => tag::BASIS,
            Stored::Chain(_) => tag::CHAIN,
            Stored::Integer(_) => tag::INTEGER,
            Stored::Text(_) => tag::TEXT,
            Stored::Truth(_) => tag::TRUTH,
            Stored::List(_) => tag::LIST,
            Stored::Record(_) => tag::RECORD,
        });
        match value {
            Stored::Ring(ring) => self.ring(ring).map(drop),
            Stored::Poly(poly) => self.ring(poly.ring()).and_then(|ring| self.poly(poly, ring)),
            Stored::Matrix(matrix) => self.matrix(matrix),
            Stored::Basis(basis) => self.basis(basis),
            Stored::Chain(chain) => self.chain(chain),
            Stored::Integer(integer) => {
                self.expect(integer.bits() as usize / 4).map(|()| self.integer(&integer.into()))
            }
            Stored::Text(text) => self.text(text),
            Stored::Truth(truth) => {
                self.out.push(u8::from(*truth));
                Ok(())
            }
            Stored::List(items) => {
                self.count(items.len());
                items.iter().try_for_each(|item| self.value(item, depth + 1))
            }
            Stored::Record(parts) => {
                self.count(parts.len());
                parts.iter().try_for_each(|(name, part)| self.text(name).and_then(|()| self.value(part, depth + 1)))
            }
        }
    }
}
