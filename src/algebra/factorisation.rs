//! The irreducible factors over K of a square-free polynomial in one variable.
//!
//! It is factored at a place, and the factors are lifted p-adically. Van Hoeij's knapsack finds those that belong together,
//! and an [`IdealLattice`] takes their product back to K (Belabas 2004).
//!
//! Invariants: every factor over K is a union of the current *groups* of factors at the place. So a group that divides
//! exactly is irreducible, and so is the last one. Only proved bounds merge groups.

use super::{Dense, NumberField};
use crate::arith::field::prime::{PRIME_LIMIT, PrimeField, is_working_prime};
use crate::arith::ideal_lattice::IdealLattice;
use crate::arith::integer_polynomials::{
    derivative, low_product, multiply, reduced, reversed, series_quotient,
};
use crate::arith::irreducible::hensel::lift_factors;
use crate::arith::irreducible::knapsack::Knapsack;
use crate::arith::irreducible::{keep_subset_sums, one_norm};
use crate::arith::univariate::factor::{DistinctDegrees, find_root};
use crate::arith::univariate::{evaluate, make_monic, mul};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_NUMBER_BITS, too_large};
use crate::runtime::Context;
use crate::tuning::solve::places_for_degrees;
use rug::Integer;

/// A false group looks like a factor, and is divided by in vain, once in 2^this times.
const MARGIN: u32 = 20;

/// The knapsack's first precision has so many bits beyond the bound, and so many coefficients.
const FIRST_SPARE_BITS: u32 = 128;
const FIRST_COLUMNS: usize = 32;

struct Search<'s> {
    field: &'s NumberField,
    /// What is left of the polynomial, [ready for division](Dense::ready_for_division).
    rest: Dense,
    found: Vec<Dense>,
    /// Every root is below 2^this, under every embedding.
    root_bits: u32,
    /// The sum of the sizes of the coordinates of f′(a)·z is below this many bits more than the greatest |σ(z)|.
    coordinate_bits: u32,
    /// Those of the polynomial with a rational lead: of that lead, and of all coefficients together.
    lead_bits: u32,
    norm_bits: u32,
    context: Context<'s>,
}

/// The polynomial has a positive degree, and a rational lead. So have its factors.
pub fn irreducible_factors(
    field: &NumberField,
    polynomial: Dense,
    context: Context<'_>,
) -> Result<Vec<Dense>> {
    if polynomial.degree() == 1 {
        return Ok(vec![polynomial]);
    }
    let _memory = context.reserve(16usize.saturating_mul(polynomial.degree().pow(2)))?;
    let Some((place, mut groups)) = best_place(field, &polynomial, context)? else {
        return Ok(vec![polynomial]);
    };
    let mut search = Search::new(field, &polynomial, context)?;
    let (mut bits, mut columns) = (search.column_bits(1).saturating_add(FIRST_SPARE_BITS), FIRST_COLUMNS);
    while groups.len() > 1 {
        groups = search.round(place, groups, bits, columns)?;
        (bits, columns) = (bits.saturating_mul(2), 2 * columns);
    }
    if search.found.is_empty() {
        return Ok(vec![polynomial]);
    }
    search.found.push(search.rest.with_rational_lead(field, context)?);
    Ok(search.found)
}

type Place = (PrimeField, u32);

/// A place with few factors, and those. `None` if their degrees at several places show that it is irreducible.
fn best_place(
    field: &NumberField,
    polynomial: &Dense,
    context: Context<'_>,
) -> Result<Option<(Place, Vec<Vec<u32>>)>> {
    let (f, degree) = (field.minimal_polynomial(), polynomial.degree());
    let (bits, mut places) = (polynomial.most_bits().saturating_mul(field.degree() as u32), 0);
    let mut possible_degrees = vec![true; degree + 1];
    let mut best: Option<(usize, Place, DistinctDegrees)> = None;
    for prime in (PRIME_LIMIT / 2..PRIME_LIMIT).rev().filter(|&p| is_working_prime(p)).map(PrimeField::new) {
        context.check()?;
        let image = |integers: &[Integer]| Vec::from_iter(integers.iter().map(|c| prime.reduce_integer(c)));
        let mut modulus = image(f);
        make_monic(prime, &mut modulus);
        let is_simple =
            |&root: &u32| modulus.len() == f.len() && evaluate(prime, &image(&derivative(f)), root) != 0;
        let Some(root) = find_root(prime, &modulus).filter(is_simple) else { continue };
        let mut at_place =
            Vec::from_iter(polynomial.coefficients.iter().map(|it| evaluate(prime, &image(it), root)));
        make_monic(prime, &mut at_place);
        if at_place.len() <= degree {
            continue;
        }
        let Some(split) = DistinctDegrees::new(prime, &at_place, context)? else { continue };
        let degrees = split.degrees();
        keep_subset_sums(&mut possible_degrees, &degrees);
        if !possible_degrees[1..degree].contains(&true) {
            return Ok(None);
        }
        if best.as_ref().is_none_or(|(count, ..)| degrees.len() < *count) {
            best = Some((degrees.len(), (prime, root), split));
        }
        places += 1;
        if best.as_ref().is_some_and(|&(factors, ..)| places >= places_for_degrees(degree, bits, factors)) {
            break;
        }
    }
    let (_, place, split) =
        best.ok_or_else(|| Error::new(ErrorKind::Internal, "a polynomial is not square-free"))?;
    Ok(Some((place, split.factors(context)?)))
}

fn bits_of(count: usize) -> u32 {
    count.ilog2() + 1
}

impl<'s> Search<'s> {
    fn new(field: &'s NumberField, polynomial: &Dense, context: Context<'s>) -> Result<Self> {
        let (f, d) = (field.minimal_polynomial(), field.degree());
        let generator_bits = root_bits(f.iter().map(Integer::significant_bits));
        let size = |element: &Vec<Integer>| {
            let terms = (0..).zip(element).filter(|(_, it)| !it.is_zero());
            let bits = terms.map(|(power, it)| {
                it.significant_bits().saturating_add(generator_bits.saturating_mul(power))
            });
            bits.max().map_or(0, |bits| bits.saturating_add(bits_of(d) - 1 + u32::from(d > 1)))
        };
        let mut sizes = Vec::from_iter(polynomial.coefficients.iter().map(size));
        let lead_bits = polynomial.lead()[0].significant_bits();
        sizes[polynomial.degree()] = lead_bits;
        // Lagrange's formula gives the coordinates, and f/(t − α) has no coefficient above ‖f‖₁. `rest` has ℓ^(d−1) more.
        let scale = (d as u32 - 1).saturating_mul(f[d].significant_bits());
        Ok(Self {
            field,
            rest: polynomial.ready_for_division(field, context)?,
            found: Vec::new(),
            root_bits: root_bits(sizes.iter().copied()),
            coordinate_bits: (one_norm(f).significant_bits() + 2 * bits_of(d)).saturating_add(scale),
            lead_bits,
            norm_bits: sizes.iter().max().unwrap_or(&0).saturating_add(bits_of(sizes.len())),
            context,
        })
    }

    /// Bounds the coordinates of any factor that has the lead of `rest`, by Mignotte's inequality.
    fn factor_bits(&self) -> u32 {
        self.norm_bits.saturating_add(self.coordinate_bits).saturating_add(self.rest.degree() as u32)
    }

    /// Bounds those of coefficient `column`, from the top, of `rest`·g′/g for a factor g. That is a sum of at most
    /// degree many factors, whose coefficients are symmetric functions of the roots.
    fn column_bits(&self, column: usize) -> u32 {
        let degree_bits = bits_of(self.rest.degree());
        let by_roots = (column as u32).saturating_mul(self.root_bits.saturating_add(degree_bits));
        let most = self.norm_bits.saturating_add(self.rest.degree() as u32);
        self.lead_bits.saturating_add(by_roots).min(most).saturating_add(degree_bits + self.coordinate_bits)
    }

    /// Works at one precision, with `bits` for each coordinate. Gives the groups that are left, each as its product.
    fn round(
        &mut self,
        place: Place,
        groups: Vec<Vec<u32>>,
        bits: u32,
        columns: usize,
    ) -> Result<Vec<Vec<u32>>> {
        let (context, d) = (self.context, self.field.degree());
        let bits = Some(u64::from(bits) * d as u64).filter(|&bits| bits <= MAX_NUMBER_BITS);
        let bits = bits.ok_or_else(|| {
            too_large("a number in the factorisation", format_args!("{MAX_NUMBER_BITS} bits"))
        })? as u32;
        let numbers = 24 * self.rest.degree() + d * (d + groups.len()) + columns * groups.len();
        let _memory = context.reserve(numbers.saturating_mul(40 + bits as usize / 8))?;
        let lattice = &IdealLattice::new(self.field.minimal_polynomial(), place, bits, context)?;
        let image = context.map(&self.rest.coefficients, |element| Ok(lattice.value(element)))?;
        let (_, lifted) = lift_factors(&image, place.0, &groups, bits, context)?;
        let singles =
            self.divide_out(lattice, &lifted, (0..groups.len()).map(|index| vec![index]).collect())?.concat();
        let (groups, lifted): (Vec<_>, Vec<_>) =
            singles.iter().map(|&it| (&groups[it], lifted[it].clone())).unzip();
        let left = self.recombine(lattice, &lifted, columns)?;
        let product =
            |group: Vec<usize>| group.iter().fold(vec![1], |product, &it| mul(place.0, &product, groups[it]));
        Ok(left.into_iter().map(product).collect())
    }

    /// Merges the `lifted` factors as far as the first columns allow, and divides out what it can. Gives the groups left.
    fn recombine(
        &mut self,
        lattice: &IdealLattice,
        lifted: &[Vec<Integer>],
        columns: usize,
    ) -> Result<Vec<Vec<usize>>> {
        let (context, modulus) = (self.context, &lattice.modulus);
        let spare = |column| lattice.spare_bits(self.column_bits(column));
        let len =
            (0..columns.min(self.rest.degree())).take_while(|&column| spare(column) >= 2 * MARGIN).count();
        if lifted.len() == 1 || len < 2 {
            return Ok((0..lifted.len()).map(|index| vec![index]).collect());
        }
        let top = &context
            .map(self.rest.coefficients.iter().rev().take(len), |element| Ok(lattice.value(element)))?;
        let rows = context.map(lifted, |g| {
            let power_sums = series_quotient(&reversed(&derivative(g)), &reversed(g), len, modulus, context)?;
            low_product(top, &power_sums, len, modulus, context)
        })?;
        let mut knapsack = Knapsack::new(lifted.len());
        for column in 1..len {
            let shadows = context.map(&rows, |row| Ok(lattice.shadows(&row[column])))?;
            for coordinate in 0..self.field.degree() {
                let values = Vec::from_iter(shadows.iter().map(|shadows| &shadows[coordinate]));
                if knapsack.rank() > 1 {
                    knapsack.impose(&values, modulus, spare(column), context)?;
                }
            }
        }
        self.divide_out(lattice, lifted, knapsack.groups())
    }

    /// Takes the groups that are factors out of `rest`, but for the last, and gives the others.
    fn divide_out(
        &mut self,
        lattice: &IdealLattice,
        lifted: &[Vec<Integer>],
        mut groups: Vec<Vec<usize>>,
    ) -> Result<Vec<Vec<usize>>> {
        groups.sort_by_key(|group| group.iter().map(|&index| lifted[index].len() - 1).sum::<usize>());
        let (count, lead) = (groups.len(), lattice.value(self.rest.lead()));
        let mut left = Vec::new();
        for (index, group) in groups.into_iter().enumerate() {
            let is_last = index + 1 == count && left.is_empty();
            let candidate = if is_last {
                None
            } else {
                self.candidate(lattice, &lead, group.iter().map(|&it| &lifted[it][..]))?
            };
            let quotient = candidate
                .as_ref()
                .map(|it| self.rest.quotient(self.field, it, self.factor_bits(), self.context));
            match candidate.zip(quotient.transpose()?.flatten()) {
                Some((factor, quotient)) => {
                    self.found.push(factor);
                    self.rest = quotient;
                }
                None => left.push(group),
            }
        }
        Ok(left)
    }

    /// The product of some p-adic factors, if with this `lead` it has short coordinates.
    fn candidate<'g>(
        &self,
        lattice: &IdealLattice,
        lead: &Integer,
        factors: impl Iterator<Item = &'g [Integer]> + Clone,
    ) -> Result<Option<Dense>> {
        let (context, modulus) = (self.context, &lattice.modulus);
        let trace: Integer = factors.clone().map(|g| &g[g.len() - 2]).sum();
        let norm = factors.clone().fold(lead.clone(), |product, g| product * &g[0] % modulus);
        if [trace * lead, norm].iter().any(|value| lattice.element(value, MARGIN).is_none()) {
            return Ok(None);
        }
        let mut product = vec![lead.clone()];
        for factor in factors {
            product = reduced(multiply(&product, factor, context)?, modulus, context)?;
        }
        let coefficients = context.map(&product, |value| Ok(lattice.element(value, MARGIN)))?;
        let Some(coefficients) = coefficients.into_iter().collect() else { return Ok(None) };
        Dense { coefficients }.with_rational_lead(self.field, context).map(Some)
    }
}

/// By Fujiwara's bound, every root is below 2^this. `bits` has a bound for each coefficient, and the length of the lead.
fn root_bits(bits: impl DoubleEndedIterator<Item = u32>) -> u32 {
    let mut bits = bits.rev();
    let lead = bits.next().unwrap_or(0);
    bits.zip(1..)
        .map(|(bits, k): (u32, u32)| bits.saturating_add(1).saturating_sub(lead).div_ceil(k))
        .max()
        .unwrap_or(0)
        + 1
}
