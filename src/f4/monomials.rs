//! Monomials as 32-bit ids in an open-addressed table with an additive hash.
//!
//! A stored monomial has the ring's slice (exponents, then the component), then the exponent of a
//! homogenising variable, then zeros up to a multiple of four. Invariants: equal monomials have equal ids;
//! no exponent passes [`MAX_EXPONENT`].

use crate::algebra::MAX_EXPONENT;
use crate::error::{Error, ErrorKind, Result};

pub type Monomial = u32;

/// The id of the monomial 1.
pub const ONE: Monomial = 0;

const EMPTY: u32 = u32::MAX;

pub struct Monomials {
    variables: usize,
    /// The stored length of a monomial, in groups of four.
    quads: usize,
    exponents: Vec<[u32; 4]>,
    hashes: Vec<u32>,
    masks: Vec<u64>,
    /// The hash of a monomial is the sum of its exponents times these.
    salts: Vec<u32>,
    /// Hash and id, at most half full.
    buckets: Vec<(u32, Monomial)>,
    /// The monomial being looked up.
    probe: Vec<[u32; 4]>,
}

impl Monomials {
    pub fn new(variables: usize) -> Self {
        let quads = (variables + 2).div_ceil(4);
        let mut state = 0x9E37_79B9_7F4A_7C15u64;
        let salts = (0..4 * quads).map(|_| {
            state = (state ^ state >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9);
            (state >> 32) as u32 | 1
        });
        let mut buckets = vec![(0, EMPTY); 1024];
        buckets[0] = (0, ONE);
        let zeros = vec![[0; 4]; quads];
        let salts = salts.collect();
        Self {
            variables,
            quads,
            exponents: zeros.clone(),
            hashes: vec![0],
            masks: vec![0],
            salts,
            buckets,
            probe: zeros,
        }
    }

    pub fn len(&self) -> usize {
        self.hashes.len()
    }

    /// The bytes held, and as many again for the next doubling.
    pub fn bytes(&self) -> usize {
        2 * (self.len() * (16 * self.quads + 32) + 8 * self.buckets.len())
    }

    /// The number of variables, which is also the position of the component.
    pub fn variables(&self) -> usize {
        self.variables
    }

    #[inline]
    fn quads(&self, monomial: Monomial) -> &[[u32; 4]] {
        &self.exponents[monomial as usize * self.quads..][..self.quads]
    }

    #[inline]
    pub fn exponents(&self, monomial: Monomial) -> &[u32] {
        self.quads(monomial).as_flattened()
    }

    #[inline]
    pub fn component(&self, monomial: Monomial) -> u32 {
        self.exponents(monomial)[self.variables]
    }

    /// A summary of the exponents: a divisor's mask has no bit that its multiple's lacks.
    #[inline]
    pub fn mask(&self, monomial: Monomial) -> u64 {
        self.masks[monomial as usize]
    }

    pub fn mask_of(&self, exponents: &[u32]) -> u64 {
        let bits = (64 / (self.variables + 2)).max(1) as u32;
        let field = |(i, &e): (usize, &u32)| ((1u64 << e.min(bits)) - 1).rotate_left(i as u32 * bits);
        exponents.iter().enumerate().map(field).fold(0, |mask, field| mask | field)
    }

    #[inline]
    pub fn divides(&self, divisor: Monomial, multiple: Monomial) -> bool {
        self.mask(divisor) & !self.mask(multiple) == 0
            && self
                .exponents(divisor)
                .iter()
                .zip(self.exponents(multiple))
                .fold(true, |all, (a, b)| all & (a <= b))
            && self.component(divisor) == self.component(multiple)
    }

    /// The id of the monomial that starts with `exponents` and goes on with zeros.
    pub fn intern(&mut self, exponents: &[u32]) -> Result<Monomial> {
        let (head, rest) = self.probe.as_flattened_mut().split_at_mut(exponents.len());
        head.copy_from_slice(exponents);
        rest.fill(0);
        self.find_probe(self.hash_of_probe())
    }

    /// The id of `monomial` with one position changed.
    pub fn with_exponent(&mut self, monomial: Monomial, position: usize, exponent: u32) -> Result<Monomial> {
        self.combine(monomial, monomial, |a, _| a);
        self.probe.as_flattened_mut()[position] = exponent;
        self.find_probe(self.hash_of_probe())
    }

    #[inline]
    pub fn product(&mut self, a: Monomial, b: Monomial) -> Result<Monomial> {
        if a == ONE {
            return Ok(b);
        }
        self.combine(a, b, |a, b| a + b);
        self.find_probe(self.hashes[a as usize].wrapping_add(self.hashes[b as usize]))
    }

    pub fn quotient(&mut self, multiple: Monomial, divisor: Monomial) -> Result<Monomial> {
        self.combine(multiple, divisor, |a, b| a - b);
        self.find_probe(self.hashes[multiple as usize].wrapping_sub(self.hashes[divisor as usize]))
    }

    pub fn lcm(&mut self, a: Monomial, b: Monomial) -> Result<Monomial> {
        self.combine(a, b, u32::max);
        self.find_probe(self.hash_of_probe())
    }

    #[inline]
    fn combine(&mut self, a: Monomial, b: Monomial, operation: impl Fn(u32, u32) -> u32) {
        let quads = |monomial: Monomial| &self.exponents[monomial as usize * self.quads..][..self.quads];
        for ((result, a), b) in self.probe.iter_mut().zip(quads(a)).zip(quads(b)) {
            *result = std::array::from_fn(|i| operation(a[i], b[i]));
        }
    }

    fn hash_of_probe(&self) -> u32 {
        let terms = self.probe.as_flattened().iter().zip(&self.salts);
        terms.fold(0, |hash: u32, (e, salt)| hash.wrapping_add(e.wrapping_mul(*salt)))
    }

    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.buckets.len() as u64) >> 32) as usize
    }

    #[inline]
    fn find_probe(&mut self, hash: u32) -> Result<Monomial> {
        let mut bucket = self.home(hash);
        loop {
            let (stored_hash, id) = self.buckets[bucket];
            if id == EMPTY {
                return self.insert_probe(bucket, hash);
            }
            if stored_hash == hash && self.quads(id).iter().zip(&self.probe).all(|(a, b)| a == b) {
                return Ok(id);
            }
            bucket = (bucket + 1) & (self.buckets.len() - 1);
        }
    }

    #[inline(never)]
    fn insert_probe(&mut self, bucket: usize, hash: u32) -> Result<Monomial> {
        if self.probe.as_flattened().iter().fold(0, |all, e| all | e) > MAX_EXPONENT {
            let message = format!("an exponent passed the limit of {MAX_EXPONENT} during the computation");
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
        if self.len() >= 1 << 31 {
            return Err(Error::new(ErrorKind::TooLarge, "the computation needs more than 2^31 monomials"));
        }
        let id = self.len() as Monomial;
        self.buckets[bucket] = (hash, id);
        self.masks.push(self.mask_of(self.probe.as_flattened()));
        self.hashes.push(hash);
        self.exponents.extend_from_slice(&self.probe);
        if 2 * self.len() > self.buckets.len() {
            self.double_buckets();
        }
        Ok(id)
    }

    fn double_buckets(&mut self) {
        let doubled = vec![(0, EMPTY); 2 * self.buckets.len()];
        for entry in
            std::mem::replace(&mut self.buckets, doubled).into_iter().filter(|entry| entry.1 != EMPTY)
        {
            let mut bucket = self.home(entry.0);
            while self.buckets[bucket].1 != EMPTY {
                bucket = (bucket + 1) & (self.buckets.len() - 1);
            }
            self.buckets[bucket] = entry;
        }
    }
}
