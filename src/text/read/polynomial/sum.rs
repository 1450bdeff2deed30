//! A polynomial while it is being read: terms with rational coefficients, in any order, repeats included.
//!
//! Each generator is one more variable, so reading a term needs no arithmetic in K. A term's exponents are
//! its *key* and then the generators' powers. The key is the ring's monomial (variables, then component); with parameters
//! it goes on with their exponents, and the number of a [divisor](super::divisors). Invariant: every exponent is at most [`MAX_EXPONENT`].

use super::budget::{Allocation, Budget};
use crate::algebra::{Polynomial, PolynomialBuilder, Ring, rational_bits};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_EXPONENT, check_number_bits, exponent_overflow};
use rug::{Integer, Rational};
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::mem::take;
use std::rc::Rc;

/// The bytes in a small rational, with the allocator's overhead.
const RATIONAL_BYTES: usize = 96;

pub struct Sum<'c> {
    /// The length of the ring's monomials, and that of a term's exponents.
    width: usize,
    stride: usize,
    exponents: Vec<u32>,
    coefficients: Vec<Rational>,
    allocation: Allocation<'c>,
}

pub fn limbs(number: &Rational) -> usize {
    number.numer().as_limbs().len() + number.denom().as_limbs().len()
}

/// The cost of multiplying numbers with these many limbs, in products of small terms.
pub fn product_cost(a: usize, b: usize) -> usize {
    1 + a.max(b).saturating_mul(a.min(b).min(512)) / 64
}

pub fn term_bytes(stride: usize, limbs: usize) -> usize {
    (RATIONAL_BYTES + 4 * stride).saturating_add(limbs.saturating_mul(8))
}

/// Multiplies numbers, within the limits.
pub fn scale(target: &mut Rational, factor: &Rational, budget: &Budget) -> Result<()> {
    check_number_bits(rational_bits(target) + rational_bits(factor))?;
    budget.spend(product_cost(limbs(target), limbs(factor)))?;
    *target *= factor;
    Ok(())
}

/// The number of exponents in a term.
pub fn stride(ring: &Ring) -> usize {
    key_width(ring) + ring.field().generators().len().max(1)
}

pub fn key_width(ring: &Ring) -> usize {
    ring.width() + ring.parameters().len() + usize::from(ring.has_parameters())
}

/// Where a term has the number of its divisor.
pub fn divisor_slot(ring: &Ring) -> Option<usize> {
    ring.has_parameters().then(|| key_width(ring) - 1)
}

/// Descending by monomial, then by divisor, and then descending by the parameters.
fn compare_keys(ring: &Ring, a: &[u32], b: &[u32]) -> Ordering {
    let by_monomial = ring.order().compare(&b[..ring.width()], &a[..ring.width()]);
    let Some(slot) = divisor_slot(ring) else { return by_monomial };
    by_monomial.then(a[slot].cmp(&b[slot])).then_with(|| b[ring.width()..slot].cmp(&a[ring.width()..slot]))
}

/// The coordinate that belongs to these powers of the generators, which are reduced.
pub fn coordinate_index(ring: &Ring, powers: &[u32]) -> usize {
    let digits = powers.iter().zip(ring.field().degrees()).rev();
    digits.fold(0, |index, (&power, degree)| index * degree + power as usize)
}

/// Adds `exponent` to a slot of a term, in a ring whose monomials have `width` slots.
pub fn raise(term: &mut [u32], width: usize, slot: usize, exponent: u32) -> Result<()> {
    if slot == width - 1 && term[slot] > 0 && exponent > 0 {
        return Err(Error::new(ErrorKind::InvalidInput, "a vector cannot be multiplied by a vector"));
    }
    term[slot] += exponent;
    if term[slot] > MAX_EXPONENT { Err(exponent_overflow()) } else { Ok(()) }
}

impl<'c> Sum<'c> {
    pub fn zero(ring: &Ring, budget: &Rc<Budget<'c>>) -> Self {
        let allocation = Allocation::new(budget);
        Self {
            width: ring.width(),
            stride: stride(ring),
            exponents: Vec::new(),
            coefficients: Vec::new(),
            allocation,
        }
    }

    pub fn from_polynomial(ring: &Ring, polynomial: &Polynomial, budget: &Rc<Budget<'c>>) -> Result<Self> {
        let mut sum = Self::zero(ring, budget);
        if ring.has_parameters() {
            let mut terms = polynomial.monomials().zip(polynomial.fractions());
            return terms.try_for_each(|(monomial, it)| sum.push_fraction(ring, monomial, it)).map(|()| sum);
        }
        let converted = ring.field().on_generators(std::slice::from_ref(polynomial), budget.context)?;
        let polynomial = converted.as_ref().map_or(polynomial, |copies| &copies[0]);
        for (term, monomial) in polynomial.monomials().enumerate() {
            let coordinates = (0..ring.field().degree()).map(|power| polynomial.coordinate(term, power));
            sum.push_element(ring, monomial, coordinates.map(Rational::from))?;
        }
        Ok(sum)
    }

    pub fn copy(&self, ring: &Ring) -> Result<Self> {
        let mut copy = Self::zero(ring, self.budget());
        for (term, coefficient) in self.terms() {
            copy.push(coefficient.clone())?.copy_from_slice(term);
        }
        Ok(copy)
    }

    pub fn budget(&self) -> &Rc<Budget<'c>> {
        &self.allocation.budget
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub fn terms(&self) -> impl Iterator<Item = (&[u32], &Rational)> {
        self.exponents.chunks_exact(self.stride).zip(&self.coefficients)
    }

    /// Adds a term whose exponents are all zero, and gives them to be filled in.
    pub fn push(&mut self, coefficient: Rational) -> Result<&mut [u32]> {
        self.allocation.grow(term_bytes(self.stride, limbs(&coefficient)))?;
        self.budget().spend(1 + (self.stride + limbs(&coefficient)) / 64)?;
        self.coefficients.push(coefficient);
        let start = self.exponents.len();
        self.exponents.resize(start + self.stride, 0);
        Ok(&mut self.exponents[start..])
    }

    /// Adds an element of K times a key, or a monomial of the ring.
    pub fn push_element(
        &mut self,
        ring: &Ring,
        monomial: &[u32],
        coordinates: impl IntoIterator<Item = Rational>,
    ) -> Result<()> {
        for (mut index, coordinate) in (0..).zip(coordinates).filter(|(_, c)| !c.is_zero()) {
            let term = self.push(coordinate)?;
            term[..monomial.len()].copy_from_slice(monomial);
            for (power, &degree) in term[key_width(ring)..].iter_mut().zip(ring.field().degrees()) {
                (*power, index) = (index % degree as u32, index / degree as u32);
            }
        }
        Ok(())
    }

    pub fn add(&mut self, mut other: Self) {
        // Moving the shorter one keeps nested sums from taking quadratic time.
        if other.len() > self.len() {
            std::mem::swap(self, &mut other);
        }
        self.exponents.append(&mut other.exponents);
        self.coefficients.append(&mut other.coefficients);
        self.allocation.absorb(other.allocation);
    }

    /// Multiplies by a number and by powers, given as slots and exponents.
    pub fn multiply_by_term(&mut self, number: &Rational, powers: &[(usize, u32)]) -> Result<()> {
        if *number != 1 {
            self.allocation.grow(self.len() * 8 * limbs(number).saturating_sub(2))?;
            self.coefficients.iter_mut().try_for_each(|c| scale(c, number, &self.allocation.budget))?;
        }
        if !powers.is_empty() {
            for term in self.exponents.chunks_exact_mut(self.stride) {
                self.allocation.budget.spend(1 + powers.len() / 32)?;
                powers.iter().try_for_each(|&(slot, exponent)| raise(term, self.width, slot, exponent))?;
            }
        }
        Ok(())
    }

    pub fn is_vector(&self) -> bool {
        self.terms().any(|(term, _)| term[self.width - 1] > 0)
    }

    /// Reads the terms that have no component as multiples of gen(1), as Singular does.
    pub fn make_vector(&mut self) {
        let slot = self.width - 1;
        self.exponents.chunks_exact_mut(self.stride).for_each(|term| term[slot] = term[slot].max(1));
    }

    /// Sorts by descending monomial and then ascending power of the generator, joins repeats, reduces
    /// modulo the minimal polynomial and drops zeros.
    pub fn collect(mut self, ring: &Ring) -> Result<Self> {
        if ring.field().is_tower() || ring.has_parameters() {
            return self.collect_in_tower(ring);
        }
        let (width, degree) = (ring.width(), ring.field().degree());
        let (exponents, budget) = (take(&mut self.exponents), Rc::clone(self.budget()));
        let monomial = |index: usize| &exponents[index * (width + 1)..][..width];
        let power = |index: usize| exponents[index * (width + 1) + width];
        let mut indices: Vec<usize> = (0..self.len()).collect();
        budget.spend(indices.len())?;
        let order = |i, j| ring.order().compare(monomial(j), monomial(i)).then(power(i).cmp(&power(j)));
        if !indices.is_sorted_by(|&i, &j| order(i, j).is_le()) {
            budget.context.sort(&mut indices, &|&i, &j| order(i, j))?;
        }
        // The numbers move to the result, so they are not counted twice.
        self.allocation = Allocation::new(&budget);
        let mut result = Self::zero(ring, &budget);
        let mut element: Vec<(u32, Rational)> = Vec::new();
        for group in indices.chunk_by(|&i, &j| monomial(i) == monomial(j)) {
            for &index in group {
                let coefficient = take(&mut self.coefficients[index]);
                match element.last_mut() {
                    Some((last, total)) if *last == power(index) => {
                        budget.spend(product_cost(limbs(total), limbs(&coefficient)))?;
                        *total += coefficient;
                    }
                    _ => element.push((power(index), coefficient)),
                }
            }
            let monomial = monomial(group[0]);
            element.retain(|(_, c)| !c.is_zero());
            if element.last().is_some_and(|&(top, _)| top as usize >= degree) {
                result.push_element(ring, monomial, reduce_sparse(ring, take(&mut element), &budget)?)?;
            }
            for (power, coefficient) in element.drain(..) {
                let term = result.push(coefficient)?;
                term[..width].copy_from_slice(monomial);
                term[width] = power;
            }
        }
        Ok(result)
    }

    /// The same with several generators, or with parameters. Each product of their powers is reduced once.
    fn collect_in_tower(self, ring: &Ring) -> Result<Self> {
        let (field, width, budget) = (ring.field(), key_width(ring), self.budget());
        let mut terms: Vec<_> = self.terms().filter(|(_, c)| !c.is_zero()).collect();
        budget.spend(terms.len())?;
        budget.context.sort(&mut terms, &|a, b| compare_keys(ring, a.0, b.0))?;
        let (mut result, mut allocation) = (Self::zero(ring, budget), Allocation::new(budget));
        let mut reduced: FxHashMap<&[u32], Vec<(usize, Rational)>> = FxHashMap::default();
        let mut element = vec![Rational::new(); field.degree()];
        for group in terms.chunk_by(|a, b| a.0[..width] == b.0[..width]) {
            let mut add = |index: usize, value: Rational| {
                budget.spend(product_cost(limbs(&element[index]), limbs(&value)))?;
                element[index] += value;
                check_number_bits(rational_bits(&element[index]))
            };
            for &(term, coefficient) in group {
                let powers = &term[width..];
                if powers.iter().zip(field.degrees()).all(|(&power, &degree)| (power as usize) < degree) {
                    add(coordinate_index(ring, powers), coefficient.clone())?;
                    continue;
                }
                if !reduced.contains_key(powers) {
                    let product = field.in_generators().monomial(powers, budget.context)?;
                    let size: usize = product.iter().map(|c| product_cost(limbs(c), limbs(c))).sum();
                    let products: u32 = powers.iter().map(|power| u32::BITS - power.leading_zeros()).sum();
                    budget.spend(size.saturating_mul(products as usize))?;
                    let product =
                        Vec::from_iter(product.into_iter().enumerate().filter(|(_, c)| !c.is_zero()));
                    allocation.grow(product.iter().map(|(_, c)| term_bytes(0, limbs(c))).sum())?;
                    reduced.insert(powers, product);
                }
                for (index, c) in &reduced[powers] {
                    budget.spend(product_cost(limbs(c), limbs(coefficient)))?;
                    add(*index, Rational::from(c * coefficient))?;
                }
            }
            budget.spend(field.degree())?;
            result.push_element(ring, &group[0].0[..width], element.iter_mut().map(take))?;
        }
        Ok(result)
    }

    /// Of a collected sum: its first key, that key's coefficient in K, and the other terms.
    pub fn split_leading(mut self, ring: &Ring) -> (Vec<u32>, Vec<Rational>, Self) {
        let width = key_width(ring);
        let monomial = self.exponents.get(..width).map_or_else(|| vec![0; width], <[u32]>::to_vec);
        let count = self.terms().take_while(|(term, _)| term[..width] == monomial).count();
        let mut element = vec![Rational::new(); ring.field().degree()];
        for (term, coefficient) in
            self.exponents.chunks_exact(self.stride).zip(self.coefficients.drain(..count))
        {
            element[coordinate_index(ring, &term[width..])] = coefficient;
        }
        self.exponents.drain(..count * self.stride);
        (monomial, element, self)
    }

    /// The coordinates in K, unless a variable, a component or a parameter remains.
    pub fn into_element(self, ring: &Ring) -> Result<Option<Vec<Rational>>> {
        let (monomial, element, rest) = self.collect(ring)?.split_leading(ring);
        Ok((rest.len() == 0 && monomial.iter().all(|&exponent| exponent == 0)).then_some(element))
    }

    pub fn into_rational(self, ring: &Ring) -> Result<Option<Rational>> {
        let is_rational = |element: &Vec<Rational>| element[1..].iter().all(Rational::is_zero);
        Ok(self.into_element(ring)?.filter(is_rational).map(|mut element| element.swap_remove(0)))
    }

    pub fn into_integer(self, ring: &Ring) -> Result<Option<Integer>> {
        Ok(self.into_rational(ring)?.filter(Rational::is_integer).map(|it| it.into_numer_denom().0))
    }

    /// The finished polynomial, whose memory is counted in `keeper`.
    pub fn finish(mut self, ring: &Ring, keeper: &mut Allocation) -> Result<Polynomial> {
        if self.is_vector() {
            self.make_vector();
        }
        if let Some(parameters) = ring.parameter_ring() {
            return self.collect(ring)?.finish_fractions(ring, parameters, keeper);
        }
        let Self { exponents, coefficients, allocation, stride, width } = self.collect(ring)?;
        drop(allocation);
        let terms = || exponents.chunks_exact(stride);
        let is_new = |index: usize| {
            index == 0 || exponents[index * stride..][..width] != exponents[(index - 1) * stride..][..width]
        };
        let count = (0..coefficients.len()).filter(|&index| is_new(index)).count();
        let numbers: usize = coefficients.iter().map(|c| 16 + 8 * limbs(c)).sum();
        keeper.grow(stored_bytes(ring, count) + numbers)?;
        let mut builder = PolynomialBuilder::new(ring, count);
        for (index, (term, coefficient)) in terms().zip(coefficients).enumerate() {
            keeper.budget.spend(1)?;
            if is_new(index) {
                builder.push_monomial(&term[..width]);
            }
            builder.set_coordinate(coordinate_index(ring, &term[width..]), coefficient);
        }
        let polynomial = ring.field().on_powers(builder.finish(), keeper.budget.context)?;
        if ring.field().is_tower() {
            keeper.grow(polynomial.bytes().saturating_sub(stored_bytes(ring, count) + numbers))?;
        }
        Ok(polynomial)
    }
}

/// The bytes in a polynomial with this many terms, apart from the limbs of its numbers.
pub fn stored_bytes(ring: &Ring, terms: usize) -> usize {
    let coordinate = size_of::<Integer>() + size_of::<u32>();
    size_of::<Polynomial>() + terms * (4 * ring.width() + coordinate * ring.field().degree())
}

/// Reduces Σ c·a^power, given by ascending powers, by Horner's rule. A wide gap is crossed by squaring.
fn reduce_sparse(ring: &Ring, terms: Vec<(u32, Rational)>, budget: &Budget) -> Result<Vec<Rational>> {
    let (field, context) = (ring.field(), budget.context);
    let degree = field.degree();
    let mut element: Vec<Rational> = Vec::new();
    let mut terms = terms.into_iter().rev().peekable();
    while let Some((power, coefficient)) = terms.next() {
        element.resize(element.len().max(1), Rational::new());
        element[0] += coefficient;
        let gap = power - terms.peek().map_or(0, |&(next, _)| next);
        if gap as usize > 8 * degree {
            let shift = field.in_generators().pow(&[Rational::new(), Rational::from(1)], gap, context)?;
            element = field.mul(&element, &shift, context)?;
        } else {
            element.splice(..0, (0..gap).map(|_| Rational::new()));
            if element.len() > degree {
                element = field.reduce(element, context)?;
            }
        }
        budget.spend(element.iter().map(|c| 1 + limbs(c) / 8).sum())?;
    }
    Ok(element)
}
