//! Decodes a value. A checksum stops accidents only, so nothing here relies on the bytes being well formed.

use super::{FULL_NAMES, MAX_NESTING, Stored, tag};
use crate::arith::Int;
use crate::basis::Basis;
use crate::coeff::Integers;
use crate::control::{Charge, Context, ErrorKind, Result, fail};
use crate::matrix::Matrix;
use crate::poly::sparse::{Builder, MAX_EXPONENT};
use crate::poly::{Coefficients, POLY_BYTES, Poly, Ring, Sparse};
use crate::resultant::Chain;

/// What a ring takes, and each of its names.
const RING_BYTES: usize = 1024;
const NAME_BYTES: usize = 256;

struct Reader<'a> {
    bytes: &'a [u8],
    rings: Vec<Ring>,
    polys: Vec<Poly>,
    memory: Charge<'a>,
    cx: &'a Context,
}

pub(super) fn decoded(bytes: &[u8], cx: &Context) -> Result<Stored> {
    let mut reader = Reader { bytes, rings: Vec::new(), polys: Vec::new(), memory: cx.charge(0.0)?, cx };
    match reader.value(0) {
        Ok(value) if reader.bytes.is_empty() => Ok(value),
        Ok(_) => fail!(Parse, "the stored file is malformed: bytes follow its value"),
        Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Cancelled | ErrorKind::Internal) => {
            Err(error)
        }
        Err(error) => fail!(Parse, "the stored file is malformed: {}", error.message()),
    }
}

impl<'a> Reader<'a> {
    fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.bytes.split_off(..count).map_or_else(|| fail!(Parse, "a value runs beyond the end"), Ok)
    }

    fn byte(&mut self) -> Result<u8> {
        Ok(self.take(1)?[0])
    }

    fn word(&mut self) -> Result<u64> {
        let mut word = 0u128;
        for shift in (0..u64::BITS).step_by(7) {
            let byte = self.byte()?;
            word |= u128::from(byte & 0x7f) << shift;
            if let (0..0x80, Ok(word)) = (byte, u64::try_from(word)) {
                return Ok(word);
            }
        }
        fail!(Parse, "a number does not fit in 64 bits")
    }

    fn index(&mut self) -> Result<usize> {
        Ok(usize::try_from(self.word()?).unwrap_or(usize::MAX))
    }

    /// So many items, each of which has at least one byte.
    fn several<T>(&mut self, count: usize, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if count > self.bytes.len() {
            fail!(Parse, "a list is longer than the file");
        }
        self.memory.grow(count * size_of::<T>())?;
        let mut items = Vec::with_capacity(count);
        let mut pace = self.cx.pace();
        for _ in 0..count {
            pace.step(64)?;
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn list<T>(&mut self, item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let count = self.index()?;
        self.several(count, item)
    }

    fn integer(&mut self) -> Result<Int> {
        let header = self.index()?;
        let bytes = self.take(header / 2)?;
        let limb = |bytes: &[u8]| bytes.iter().rev().fold(0, |limb, &byte| limb << 8 | u64::from(byte));
        if bytes.len() < 8 {
            return Ok(Int::from_limbs(header % 2 == 1, &[limb(bytes)]));
        }
        self.memory.grow(32 + bytes.len())?;
        Ok(Int::from_limbs(header % 2 == 1, &bytes.chunks(8).map(limb).collect::<Vec<_>>()))
    }

    fn text(&mut self) -> Result<&'a str> {
        let length = self.index()?;
        let bytes = self.take(length)?;
        self.memory.grow(length + 32)?;
        str::from_utf8(bytes).or_else(|_| fail!(Parse, "a text is not UTF-8"))
    }

    fn ring(&mut self) -> Result<Ring> {
        if let Some(place) = self.index()?.checked_sub(1) {
            return self
                .rings
                .get(place)
                .cloned()
                .map_or_else(|| fail!(Parse, "a ring is used before it is given"), Ok);
        }
        let coefficients = Coefficients::parse(self.text()?, self.cx)?;
        let order = self.text()?.parse()?;
        let variables = self.list(Self::text)?;
        let parameters = self.list(Self::text)?;
        self.memory.grow(RING_BYTES + NAME_BYTES * (variables.len() + parameters.len()))?;
        let ring = Ring::with_parameters(coefficients, &parameters, &variables, order)?;
        self.rings.push(ring.clone());
        Ok(ring)
    }

    /// Replaces the factors by those of the next term.
    fn monomial(&mut self, names: usize, factors: &mut Vec<(usize, u64)>) -> Result<()> {
        factors.clear();
        let is_full = names <= FULL_NAMES;
        for place in 0..if is_full { names } else { self.index()? } {
            let name = if is_full { place } else { self.index()? };
            let exponent = self.word()?;
            if name >= names || exponent > MAX_EXPONENT || factors.last().is_some_and(|last| last.0 >= name) {
                fail!(Parse, "a term has a wrong variable or exponent");
            }
            factors.extend((exponent > 0).then_some((name, exponent)));
        }
        Ok(())
    }

    fn terms(&mut self, names: usize) -> Result<Sparse<Integers>> {
        let mut builder = Builder::new(&Integers, names);
        let mut factors = Vec::new();
        let mut memory = self.cx.charge(0.0)?;
        let mut declared = 0;
        let mut pace = self.cx.pace();
        for count in 1..=self.index()? {
            self.monomial(names, &mut factors)?;
            // One long term widens all those before it, and sorting them may take a copy.
            let layout =
                builder.layout().holding(factors.len(), factors.iter().map(|factor| factor.1).max().unwrap_or(0));
            let needed = count * (32 + 24 * layout.words());
            if needed > declared {
                declared = needed + needed / 4;
                memory.set(declared)?;
            }
            pace.step(16 + layout.words())?;
            builder.push_factors(&factors, self.integer()?);
        }
        let poly = builder.finish();
        self.memory.grow(8 * (poly.monomials.capacity() + poly.coeffs.capacity())).map(|()| poly)
    }

    fn poly(&mut self, ring: &Ring) -> Result<Poly> {
        if let Some(place) = self.index()?.checked_sub(1) {
            let Some(poly) = self.polys.get(place) else { fail!(Parse, "a polynomial is used before it is given") };
            return ring.check_same(poly.ring()).map(|()| poly.clone());
        }
        self.cx.check()?;
        self.memory.grow(POLY_BYTES)?;
        let num = self.terms(ring.names().len())?;
        let den = Some(self.terms(ring.names().len())?).filter(|den| !den.is_zero());
        let poly = ring.of_flattened(num, den, self.cx)?;
        if !ring.coefficients().generators().is_empty() {
            self.memory.grow(poly.bytes())?;
        }
        self.polys.push(poly.clone());
        Ok(poly)
    }

    fn matrix(&mut self) -> Result<Matrix> {
        let ring = &self.ring()?;
        let rows = self.index()?;
        let columns = self.index()?;
        let area = rows.saturating_mul(columns);
        match self.byte()? {
            tag::ALL_ENTRIES => Matrix::new(ring, rows, columns, self.several(area, |reader| reader.poly(ring))?),
            tag::ALL_INTEGERS => {
                Matrix::from_integers(ring, rows, columns, self.several(area, Self::integer)?, self.cx)
            }
            tag::NONZERO_ENTRIES => {
                let entries = self.list(|reader| Ok((reader.index()?, reader.index()?, reader.poly(ring)?)))?;
                Matrix::sparse(ring, rows, columns, entries, self.cx)
            }
            other => fail!(Parse, "a matrix has the unknown form {other}"),
        }
    }

    fn basis(&mut self) -> Result<Basis> {
        let given = &self.ring()?;
        let ring = &self.ring()?;
        let elements = self.list(|reader| reader.poly(ring))?;
        self.memory
            .grow(elements.iter().map(|element| POLY_BYTES + element.bytes() / element.term_count().max(1)).sum())?;
        let basis = Basis::restored(given, ring, elements, self.cx)?;
        match self.byte()? {
            tag::PROVED => Ok(basis),
            tag::PROBABLE => Ok(basis.resting_on(|_| {
                fail!(
                    Unsupported,
                    "this basis was stored as probable, without what it came from: certify it before storing"
                )
            })),
            tag::PROBABLE_WITH_GENERATORS => Ok(basis.generated_by(self.list(|reader| reader.poly(given))?.into())),
            other => fail!(Parse, "a basis has the unknown state {other}"),
        }
    }

    fn chain(&mut self) -> Result<Chain> {
        let ring = &self.ring()?;
        let a = self.poly(ring)?;
        let b = self.poly(ring)?;
        let chain = a.subresultants(&b, self.index()?, self.cx)?;
        self.memory.grow(POLY_BYTES + 32 * chain.len())?;
        chain.restore(self.list(|reader| Ok((reader.index()?, reader.poly(ring)?)))?).map(|()| chain)
    }

    fn value(&mut self, depth: usize) -> Result<Stored> {
        if depth > MAX_NESTING {
            fail!(Parse, "lists and records are nested more than {MAX_NESTING} deep");
        }
        Ok(match self.byte()? {
            tag::RING => Stored::Ring(self.ring()?),
            tag::POLY => Stored::Poly(self.ring().and_then(|ring| self.poly(&ring))?),
            tag::MATRIX => Stored::Matrix(self.memory.grow(2 * POLY_BYTES).and_then(|()| self.matrix())?),
            tag::BASIS => Stored::Basis(self.memory.grow(POLY_BYTES).and_then(|()| self.basis())?),
            tag::CHAIN => Stored::Chain(self.chain()?),
            tag::INTEGER => Stored::Integer((&self.integer()?).into()),
            tag::TEXT => Stored::Text(self.text()?.into()),
            tag::TRUTH => Stored::Truth(self.byte()? != 0),
            tag::LIST => Stored::List(self.list(|reader| reader.value(depth + 1))?),
            tag::RECORD => Stored::Record(self.list(|reader| Ok((reader.text()?.into(), reader.value(depth + 1)?)))?),
            other => fail!(Parse, "a value has the unknown kind {other}"),
        })
    }
}
