//! Makes a polynomial of reconstructed coordinates.

use crate::algebra::Polynomial;
use crate::arith::reconstruction::lowest_terms::Fractions;
use crate::f4::Skeleton;
use rug::Integer;

/// One polynomial of the skeleton, from the coordinates of its tail. Terms that came to zero are left out.
pub fn assemble(skeleton: &Skeleton, element: usize, degree: usize, tail: Vec<Fractions>) -> Polynomial {
    let terms = skeleton.supports[element].len();
    let lead = skeleton.monic.then(|| Fractions::one(degree));
    let mut all = Fractions::concatenate(lead.into_iter().chain(tail), terms * degree);
    debug_assert_eq!(all.numerators.len(), terms * degree);

    let is_present: Vec<bool> =
        all.numerators.chunks(degree).map(|term| !term.iter().all(Integer::is_zero)).collect();
    let mut exponents = Vec::with_capacity(terms * skeleton.width);
    for (monomial, _) in
        skeleton.monomials_of(element).zip(&is_present).filter(|&(_, &is_present)| is_present)
    {
        exponents.extend(monomial);
    }
    if is_present.contains(&false) {
        retain_terms(&mut all.numerators, &is_present, degree);
        retain_terms(&mut all.indices, &is_present, degree);
    }
    Polynomial::from_parts((skeleton.width, degree), exponents, all.numerators, all.indices, all.denominators)
}

fn retain_terms<T>(coordinates: &mut Vec<T>, is_present: &[bool], degree: usize) {
    let mut flags = is_present.iter().flat_map(|&flag| std::iter::repeat_n(flag, degree));
    coordinates.retain(|_| flags.next() == Some(true));
}
