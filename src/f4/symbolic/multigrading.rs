//! The finest grading for which some polynomials are homogeneous, and the parts into which it splits a matrix.
//!
//! Let L be the lattice of the differences between the exponents within each polynomial. The *class* of a monomial is its
//! exponent modulo L. A symmetry such as (x, y) → (−x, −y) gives two classes, and a weighted degree gives many. All that F4
//! makes of the polynomials is homogeneous too, so rows of different classes have no column in common.
//!
//! Components and the homogenising variable have no weight. Invariant: a class is never spread over two parts. So whatever the
//! lattice, the halves of pairs with one lcm stay together, which the exact test relies on.

use super::meter::Meter;
use super::pairs::Selection;
use super::shape::{Multiple, Shape, Shapes};
use crate::error::Result;
use crate::tuning::f4::{COLUMNS_IN_PART, affordable_lattice_work};
use rustc_hash::FxHashMap;

/// Arithmetic on the lattice overflowed, or took more work than it was given.
struct GivenUp;

type Attempt<T> = std::result::Result<T, GivenUp>;

/// L, in echelon form.
struct Lattice {
    /// For each variable, the basis vector that starts there, with a positive entry; empty if there is none.
    basis: Vec<Vec<i64>>,
}

/// The work that is left for a lattice.
struct Allowance(usize);

impl Allowance {
    fn spend(&mut self, work: usize) -> Attempt<()> {
        self.0 = self.0.checked_sub(work).ok_or(GivenUp)?;
        Ok(())
    }

    fn subtract_multiple(&mut self, vector: &mut [i64], factor: i64, other: &[i64]) -> Attempt<()> {
        self.spend(vector.len())?;
        for (entry, other) in vector.iter_mut().zip(other) {
            let difference = other.checked_mul(factor).and_then(|product| entry.checked_sub(product));
            *entry = difference.filter(|&it| it != i64::MIN).ok_or(GivenUp)?;
        }
        Ok(())
    }
}

impl Lattice {
    fn of(shapes: &Shapes, polynomials: &[Shape], allowance: &mut Allowance) -> Attempt<Self> {
        let table = &shapes.monomials;
        let mut lattice = Self { basis: vec![Vec::new(); table.variables()] };
        for polynomial in polynomials {
            let mut exponents = shapes.monomials_of(polynomial).map(|monomial| {
                Vec::from_iter(table.exponents(monomial)[..table.variables()].iter().map(|&it| i64::from(it)))
            });
            let Some(first) = exponents.next() else { continue };
            for mut vector in exponents {
                allowance.subtract_multiple(&mut vector, 1, &first)?;
                lattice.add(vector, allowance)?;
            }
        }
        Ok(lattice)
    }

    /// Euclid's algorithm, at one variable after another.
    fn add(&mut self, mut vector: Vec<i64>, allowance: &mut Allowance) -> Attempt<()> {
        loop {
            self.reduce(&mut vector, allowance)?;
            let Some(first) = vector.iter().position(|&entry| entry != 0) else { return Ok(()) };
            if vector[first] < 0 {
                vector.iter_mut().for_each(|entry| *entry = -*entry);
            }
            std::mem::swap(&mut self.basis[first], &mut vector);
        }
    }

    /// Leaves the same vector for all of a class.
    fn reduce(&self, vector: &mut [i64], allowance: &mut Allowance) -> Attempt<()> {
        allowance.spend(vector.len())?;
        for variable in 0..vector.len() {
            let Some(&pivot) = self.basis[variable].get(variable) else { continue };
            if !(0..pivot).contains(&vector[variable]) {
                let quotient = vector[variable].div_euclid(pivot);
                allowance.subtract_multiple(vector, quotient, &self.basis[variable])?;
            }
        }
        Ok(())
    }

    fn has_one_class(&self) -> bool {
        self.basis.iter().enumerate().all(|(variable, vector)| vector.get(variable) == Some(&1))
    }

    /// At most `most` selections. The classes go to them in turn.
    fn split(
        &self,
        shapes: &Shapes,
        selection: &Selection,
        most: usize,
        allowance: &mut Allowance,
    ) -> Attempt<Vec<Selection>> {
        let mut parts: Vec<Selection> = Vec::new();
        let mut part_of_class: FxHashMap<Vec<i64>, usize> = FxHashMap::default();
        let rows = selection.rows.iter().map(|row| (row, false));
        for (multiple, is_pivot) in rows.chain(selection.pivots.iter().map(|pivot| (pivot, true))) {
            let mut class = some_exponent(shapes, multiple);
            self.reduce(&mut class, allowance)?;
            let next = part_of_class.len() % most;
            let part = *part_of_class.entry(class).or_insert(next);
            parts.resize_with(parts.len().max(part + 1), Selection::default);
            if is_pivot { &mut parts[part].pivots } else { &mut parts[part].rows }.push(*multiple);
        }
        Ok(parts)
    }
}

/// That of the lead, or else of the last term. Zero, which may go to any part, gets that of its multiplier.
fn some_exponent(shapes: &Shapes, Multiple { multiplier, shape }: &Multiple) -> Vec<i64> {
    let table = &shapes.monomials;
    let monomial = shape.lead.or(shapes.tail(shape).last().copied()).unwrap_or_default();
    let factors = table.exponents(monomial).iter().zip(table.exponents(*multiplier));
    factors.take(table.variables()).map(|(&a, &b)| i64::from(a) + i64::from(b)).collect()
}

/// Splits the selections of one run, once its matrices are large enough to gain by that.
pub struct Splitter<'a> {
    generators: &'a [Shape],
    lattice: Option<Lattice>,
    /// The most work that was not enough to find it.
    failed_allowance: usize,
    /// About the columns of the recent selections' matrices.
    recent_columns: usize,
    columns_so_far: usize,
}

impl<'a> Splitter<'a> {
    pub fn new(generators: &'a [Shape], columns_so_far: usize) -> Self {
        Self { generators, lattice: None, failed_allowance: 0, recent_columns: 0, columns_so_far }
    }

    /// False once it is known that there is only one class.
    pub fn may_split(&self) -> bool {
        !self.lattice.as_ref().is_some_and(Lattice::has_one_class)
    }

    /// `columns_so_far` counts those of all matrices before this selection.
    pub fn split(
        &mut self,
        shapes: &Shapes,
        selection: Selection,
        columns_so_far: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<Selection>> {
        let last_columns = columns_so_far - std::mem::replace(&mut self.columns_so_far, columns_so_far);
        self.recent_columns = last_columns.max(self.recent_columns / 2);
        let most = self.recent_columns / COLUMNS_IN_PART;
        if most < 2 {
            return Ok(vec![selection]);
        }
        let given = affordable_lattice_work(self.recent_columns);
        let allowance = &mut Allowance(given);
        let variables = shapes.monomials.variables();
        let vectors = variables + selection.rows.len();
        let _memory = meter.context.reserve(size_of::<i64>() * given.min(variables * vectors))?;
        if self.lattice.is_none() && given > 2 * self.failed_allowance {
            self.lattice = Lattice::of(shapes, self.generators, allowance).ok();
            self.failed_allowance = given;
        }
        let lattice = self.lattice.as_ref().filter(|lattice| !lattice.has_one_class());
        let parts = lattice.and_then(|lattice| lattice.split(shapes, &selection, most, allowance).ok());
        meter.spend(given - allowance.0)?;
        Ok(parts.unwrap_or_else(|| vec![selection]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::f4::symbolic::index::Slot;
    use crate::runtime::Context;
    use crate::text::{read_polynomial, read_ring};

    /// The rows of each part, by their indices, or `None` if the lattice is given up.
    fn parts(generators: &[&str], rows: &[&str], most: usize, work: usize) -> Option<Vec<Vec<usize>>> {
        let ring = read_ring(None, None, "x,y,z", None).unwrap();
        let mut shapes = Shapes::new(3);
        let mut read = |texts: &[&str]| -> Vec<Shape> {
            let shape = |(index, text): (usize, &&str)| {
                let polynomial = read_polynomial(&ring, text, Context::unlimited()).unwrap();
                shapes.add_polynomial(&polynomial, Slot::new(index)).unwrap()
            };
            texts.iter().enumerate().map(shape).collect()
        };
        let (generators, rows) = (read(generators), Selection::of_rows(read(rows)));
        let allowance = &mut Allowance(work);
        let parts = Lattice::of(&shapes, &generators, allowance).ok()?.split(&shapes, &rows, most, allowance);
        let indices = |part: &Selection| part.rows.iter().map(|row| row.shape.slot.index()).collect();
        Some(parts.ok()?.iter().map(indices).collect())
    }

    #[test]
    fn monomials_share_a_part_just_if_no_symmetry_tells_them_apart() {
        let rows = ["1", "x", "y", "x*y", "x^2", "z", "y^3*z^2"];
        let of = |generators: &[&str]| parts(generators, &rows, 9, 9999).unwrap();
        assert_eq!(of(&["x+y+z+1"]), [[0, 1, 2, 3, 4, 5, 6]]);
        assert_eq!(of(&["x^2+x*y+z", "z+1"]), [vec![0, 3, 4, 5], vec![1, 2, 6]]);
        // The weights are 1, 2 and 3.
        assert_eq!(of(&["y-x^2", "z-x*y"]), [vec![0], vec![1], vec![2, 4], vec![3, 5], vec![6]]);
        // The gcd of 6 and 10 leaves the parity of x.
        assert_eq!(of(&["x^6-1", "x^10-1", "y+z+1"]), [vec![0, 2, 4, 5, 6], vec![1, 3]]);
        assert_eq!(parts(&["y-x^2", "z-x*y"], &rows, 2, 9999).unwrap(), [vec![0, 2, 4, 6], vec![1, 3, 5]]);
    }

    #[test]
    fn the_halves_with_one_lcm_stay_together_even_if_they_are_not_homogeneous() {
        let mut shapes = Shapes::new(3);
        let [x, y, z] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]].map(|it| shapes.monomials.intern(&it).unwrap());
        let support = shapes.add_support(vec![Default::default()]);
        let half = |multiplier, lead| Multiple {
            multiplier,
            shape: Shape { support, len: 1, ..Shape::of_monomial(lead) },
        };
        let selection =
            Selection { pivots: vec![half(z, y), half(x, y)], rows: vec![half(y, x), half(y, z)] };
        let allowance = &mut Allowance(9999);
        let parts =
            Lattice::of(&shapes, &[], allowance).and_then(|it| it.split(&shapes, &selection, 9, allowance));
        let multipliers =
            |part: Selection| Vec::from_iter(part.pivots.iter().chain(&part.rows).map(|it| it.multiplier));
        assert_eq!(Vec::from_iter(parts.ok().unwrap().into_iter().map(multipliers)), [[x, y], [z, y]]);
    }

    #[test]
    fn a_lattice_that_costs_too_much_or_overflows_is_given_up() {
        assert_eq!(parts(&["x+y+z+1"], &["x"], 9, 5), None);
        let chain = ["x-y^2000000000", "y-z^2000000000"];
        assert_eq!(parts(&chain, &["x^2000000000"], 9, 9999), None);
    }
}
