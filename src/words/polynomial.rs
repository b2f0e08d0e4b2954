//! The public polynomial in words. It keeps the names of its letters, and gives the kernels numbers in their place.

use super::combination::{Combination, Letter};
use super::product::{MAX_WEIGHT, WordProduct, letter_of, total_weight, weight_of};
use super::{asymptotics, lyndon, zeta};
use crate::arith::Int;
use crate::control::{Context, Result, excerpt, fail};
use crate::poly::names::{canonical, natural_order};
use crate::poly::{Coefficients, Order, Poly, Ring};
use crate::sort;
use num_bigint::BigInt;
use rustc_hash::FxHashSet;

/// A polynomial over Q in letters that do not commute, as [`read_words`](crate::read_words) reads it.
///
/// ```
/// use eliminant::{Context, WordPolynomial, WordProduct, read_words};
///
/// let cx = Context::new();
/// let product = WordPolynomial::product(&read_words("y2, y3", &cx)?, WordProduct::Stuffle, &cx)?;
/// assert_eq!(product.to_string(), "y2*y3 + y3*y2 + y5");
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WordPolynomial {
    /// The letters that occur, in their natural order. A [`Letter`] is a place here.
    names: Vec<String>,
    /// In lowest terms.
    value: Combination,
}

/// A polynomial in words, as a commutative polynomial in Lyndon words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LyndonExpansion {
    /// Over Q, in L1, L2, ... Its product stands for the shuffle or the stuffle.
    pub polynomial: Poly,
    /// What those variables stand for, as in a dictionary.
    pub variables: Vec<LyndonVariable>,
}

/// A variable of a [`LyndonExpansion`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LyndonVariable {
    /// The variable, as a polynomial.
    pub variable: Poly,
    /// Its Lyndon word.
    pub word: WordPolynomial,
}

/// The names of the letters of one algebra.
enum Alphabet<'a> {
    /// In their natural order.
    Listed(Vec<&'a str>),
    /// The stem before the weight.
    Weighted(&'a str),
}

fn stem_of(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit())
}

impl<'a> Alphabet<'a> {
    fn of(mut names: Vec<&'a str>, product: WordProduct) -> Alphabet<'a> {
        sort::by(&mut names, |a, b| natural_order(a, b));
        names.dedup();
        match product {
            WordProduct::Shuffle => Alphabet::Listed(names),
            WordProduct::Stuffle => Alphabet::Weighted(names.first().map_or("y", |name| stem_of(name))),
        }
    }

    fn common(polynomials: &'a [WordPolynomial], product: WordProduct) -> Alphabet<'a> {
        Alphabet::of(polynomials.iter().flat_map(|one| &one.names).map(String::as_str).collect(), product)
    }

    fn letter(&self, name: &str) -> Result<Letter> {
        let stem = match self {
            Alphabet::Listed(names) => {
                return Ok(names.partition_point(|&other| natural_order(other, name).is_lt()) as Letter);
            }
            Alphabet::Weighted(stem) => *stem,
        };
        let digits = &name[stem_of(name).len()..];
        if digits.is_empty() || digits.starts_with('0') {
            fail!(BadArgument, "the letter {} must end in a positive weight, as y1, y2, .. do", excerpt(name));
        }
        if stem_of(name) != stem {
            fail!(
                BadArgument,
                "letters with weights need one stem, but {} does not have {}",
                excerpt(name),
                excerpt(stem)
            );
        }
        match digits.parse().ok().filter(|&weight| u64::from(weight) < MAX_WEIGHT) {
            Some(weight) => Ok(letter_of(weight)),
            None => fail!(Limit, "the weight of {} is too large: it must be below 2^31", excerpt(name)),
        }
    }

    fn encode(&self, polynomial: &WordPolynomial, cx: &Context) -> Result<Combination> {
        let letters = polynomial.names.iter().map(|name| self.letter(name)).collect::<Result<Vec<_>>>()?;
        let value = polynomial.value.mapped(&|word| word.iter().map(|&place| letters[place as usize]).collect(), cx)?;
        self.check_weight(&value)?;
        Ok(value)
    }

    fn check_weight(&self, value: &Combination) -> Result<()> {
        if matches!(self, Alphabet::Weighted(_)) && value.terms.keys().any(|word| total_weight(&word.0) >= MAX_WEIGHT) {
            fail!(Limit, "the weight of a word is too large: it must be below 2^31");
        }
        Ok(())
    }

    fn decode(&self, value: &Combination, cx: &Context) -> Result<WordPolynomial> {
        let name = |letter: Letter| match self {
            Alphabet::Listed(names) => names[letter as usize].to_string(),
            Alphabet::Weighted(stem) => format!("{stem}{}", weight_of(letter)),
        };
        WordPolynomial::named(value, &name, cx)
    }

    fn decode_words(&self, words: &[impl AsRef<[Letter]>], cx: &Context) -> Result<Vec<WordPolynomial>> {
        /// A polynomial of one term, with a few names.
        const WORD_BYTES: f64 = 640.0;
        let _memory = cx.charge(words.len() as f64 * WORD_BYTES)?;
        words.iter().map(|word| cx.check().and_then(|()| self.decode(&Combination::word(word.as_ref()), cx))).collect()
    }
}

impl WordPolynomial {
    /// The polynomial whose letters have these distinct names.
    pub(crate) fn named(value: &Combination, name: &dyn Fn(Letter) -> String, cx: &Context) -> Result<WordPolynomial> {
        let letters: FxHashSet<Letter> = value.terms.keys().flat_map(|word| word.0.iter().copied()).collect();
        let letters = sort::distinct(letters.into_iter().collect());
        let mut names: Vec<String> = letters.iter().map(|&letter| name(letter)).collect();
        let order = sort::places_by(names.len(), &mut |i, j| natural_order(&names[i], &names[j]));
        let places = sort::ranks(&order.iter().map(|&i| i as u32).collect::<Vec<_>>());
        let place = |letter: &Letter| places[letters.partition_point(|other| other < letter)];
        let value = value.mapped(&|word| word.iter().map(place).collect(), cx)?.reduced(cx)?;
        Ok(WordPolynomial { names: order.iter().map(|&i| std::mem::take(&mut names[i])).collect(), value })
    }

    /// In the order in which they print: long words first, and then as in a dictionary.
    /// Each has its letters, and its coefficient in lowest terms.
    pub(crate) fn ordered_terms(&self) -> impl Iterator<Item = (Vec<&str>, [Int; 2])> {
        let mut terms: Vec<_> = self.value.terms.iter().rev().collect();
        terms.chunk_by_mut(|a, b| a.0.0.len() == b.0.0.len()).for_each(<[_]>::reverse);
        terms.into_iter().map(|(word, numerator)| {
            let letters = word.0.iter().map(|&place| self.names[place as usize].as_str()).collect();
            let common = numerator.gcd(&self.value.denominator);
            (letters, [numerator, &self.value.denominator].map(|part| part.div_exact(&common)))
        })
    }

    /// The letters of each word, with the numerator and the positive denominator of its coefficient.
    pub fn terms(&self) -> Vec<(Vec<&str>, BigInt, BigInt)> {
        self.ordered_terms()
            .map(|(word, [numerator, denominator])| (word, (&numerator).into(), (&denominator).into()))
            .collect()
    }

    /// The product of any number of polynomials.
    pub fn product(factors: &[WordPolynomial], product: WordProduct, cx: &Context) -> Result<WordPolynomial> {
        let alphabet = Alphabet::common(factors, product);
        let mut result = Combination::word(&[]);
        for factor in factors {
            let _memory = cx.charge(result.bytes() as f64)?;
            result = product.of(&result, &alphabet.encode(factor, cx)?, cx)?;
            alphabet.check_weight(&result)?;
        }
        alphabet.decode(&result, cx)
    }

    /// The Lyndon words in these letters up to a length, or for the stuffle up to a weight, as in a dictionary.
    pub fn lyndon_words(
        letters: &[impl AsRef<str>],
        limit: u64,
        product: WordProduct,
        cx: &Context,
    ) -> Result<Vec<WordPolynomial>> {
        let names = letters.iter().map(|name| canonical(name.as_ref())).collect::<Result<Vec<_>>>()?;
        let alphabet = Alphabet::of(names.iter().map(String::as_str).collect(), product);
        let letters = sort::distinct(names.iter().map(|name| alphabet.letter(name)).collect::<Result<_>>()?);
        let weight = |letter| if product == WordProduct::Stuffle { weight_of(letter).into() } else { 1 };
        let weighted: Vec<(Letter, u64)> = letters.into_iter().map(|letter| (letter, weight(letter))).collect();
        alphabet.decode_words(&lyndon::words_up_to(&weighted, limit, cx)?, cx)
    }

    /// For a single word, the descending Lyndon words whose concatenation it is.
    pub fn lyndon_factors(&self, product: WordProduct, cx: &Context) -> Result<Vec<WordPolynomial>> {
        let alphabet = Alphabet::common(std::slice::from_ref(self), product);
        let value = alphabet.encode(self, cx)?;
        let Some(word) = value.terms.keys().next().filter(|word| value == Combination::word(&word.0)) else {
            fail!(BadArgument, "only a single word has Lyndon factors, and not a sum or a multiple")
        };
        alphabet.decode_words(&lyndon::factors(&word.0), cx)
    }

    /// The one way to write it as a polynomial in Lyndon words, for this product.
    pub fn in_lyndon_basis(&self, product: WordProduct, cx: &Context) -> Result<LyndonExpansion> {
        let alphabet = Alphabet::common(std::slice::from_ref(self), product);
        let terms = lyndon::rewrite(alphabet.encode(self, cx)?, product, cx)?;
        let words = lyndon::occurring(terms.iter());
        let names: Vec<String> = (1..=words.len()).map(|number| format!("L{number}")).collect();
        let ring = Ring::new(Coefficients::Rationals, &names, Order::DegRevLex)?;
        let polynomial = lyndon::polynomial(&ring, &terms, &|word| words.partition_point(|&other| other < word), cx)?;
        let variables = ring.generators_within(cx)?.into_iter().zip(alphabet.decode_words(&words, cx)?);
        Ok(LyndonExpansion {
            polynomial,
            variables: variables.map(|(variable, word)| LyndonVariable { variable, word }).collect(),
        })
    }

    fn weighted(&self, cx: &Context) -> Result<Combination> {
        Alphabet::common(std::slice::from_ref(self), WordProduct::Stuffle).encode(self, cx)
    }

    /// The constant term of [`harmonic_asymptotics`](Self::harmonic_asymptotics): the multiple zeta value if the sum
    /// converges, and otherwise its regularisation with ζ(1) = γ.
    pub fn regularized_zeta(&self, reduce: bool, cx: &Context) -> Result<Poly> {
        Ok(zeta::constants(vec![self.weighted(cx)?], None, reduce, cx)?.1.swap_remove(0))
    }

    /// The coefficients of 1, 1/N, 1/N², .. in the expansion of a multiple harmonic sum as N grows.
    ///
    /// The word `y2*y1` stands for the sum of 1/(m²n) over N >= m > n > 0. The coefficients are polynomials over Q in
    /// `logN`, Euler's constant `euler`, and the values `zeta[2,1]` and so on of convergent Lyndon words. With
    /// `reduce`, the double shuffle relations leave as few of those as is known to be possible, up to the weight 12.
    pub fn harmonic_asymptotics(&self, terms: usize, reduce: bool, cx: &Context) -> Result<Vec<Poly>> {
        asymptotics::harmonic(&self.weighted(cx)?, terms, reduce, cx)
    }

    /// The coefficients of 1, t, t², .. in the expansion of a polylogarithm at z = 1 - t, as t falls to 0.
    ///
    /// The word `y2*y1` stands for the sum of z^m/(m²n) over m > n > 0. The coefficients are polynomials in `logt` and
    /// zeta values, as for [`harmonic_asymptotics`](Self::harmonic_asymptotics).
    pub fn polylog_asymptotics(&self, terms: usize, reduce: bool, cx: &Context) -> Result<Vec<Poly>> {
        asymptotics::polylogarithm(&self.weighted(cx)?, terms, reduce, cx)
    }
}
