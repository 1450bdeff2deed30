//! The monomials of a run's result, which are the same at every lucky place.

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Skeleton {
    /// The length of a monomial's slice.
    pub width: usize,
    /// Whether every leading coefficient is known to be 1, and so is left out of images.
    pub monic: bool,
    /// The distinct monomials, end to end.
    pub monomials: Vec<u32>,
    /// For each polynomial, the indices of its monomials, from the lead down.
    pub supports: Vec<Vec<u32>>,
}

impl Skeleton {
    /// That of polynomials in one variable with so many coefficients each.
    pub fn univariate(lengths: Vec<usize>) -> Self {
        let monomials =
            (0..lengths.iter().copied().max().unwrap_or(0) as u32).flat_map(|power| [power, 0]).collect();
        let supports = lengths.into_iter().map(|len| (0..len as u32).rev().collect()).collect();
        Self { width: 2, monic: false, monomials, supports }
    }

    pub fn monomials_of(&self, element: usize) -> impl Iterator<Item = &[u32]> {
        self.supports[element]
            .iter()
            .map(|&index| &self.monomials[index as usize * self.width..][..self.width])
    }

    /// Zero has none.
    pub fn leads(&self) -> impl Iterator<Item = Option<&[u32]>> {
        (0..self.supports.len()).map(|element| self.monomials_of(element).next())
    }

    pub fn terms(&self) -> usize {
        self.supports.iter().map(Vec::len).sum()
    }

    pub fn has_same_leads(&self, other: &Self) -> bool {
        self.leads().eq(other.leads())
    }

    /// Whether `other` has the same leading monomials, and no term that this lacks.
    pub fn covers(&self, other: &Self) -> bool {
        let has_all_terms = |element| {
            // Both descend, so each search goes on where the last one ended.
            let mut own = self.monomials_of(element);
            other.monomials_of(element).all(|monomial| own.any(|candidate| candidate == monomial))
        };
        self.has_same_leads(other) && (0..other.supports.len()).all(has_all_terms)
    }
}
