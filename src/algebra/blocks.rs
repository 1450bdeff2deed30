//! Monomial orders in Singular's terms: a list of blocks, checked and turned into criteria.

use super::{Criterion, MonomialOrder};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_ORDER_MATRIX, MAX_VARIABLES, too_large};
use crate::runtime::Context;
use rug::Integer;
use std::fmt;

/// One block of an order. It applies to the next variables that no earlier block has taken.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Block {
    /// `dp(n)`
    DegRevLex(usize),
    /// `Dp(n)`
    DegLex(usize),
    /// `lp(n)`
    Lex(usize),
    /// `rp(n)`: lexicographic from the last variable.
    InverseLex(usize),
    /// `wp(w, …)`
    WeightedRevLex(Vec<i32>),
    /// `Wp(w, …)`
    WeightedLex(Vec<i32>),
    /// `ds(n)`
    NegativeDegRevLex(usize),
    /// `Ds(n)`
    NegativeDegLex(usize),
    /// `ls(n)`
    NegativeLex(usize),
    /// `rs(n)`: the smaller exponent at the last difference wins.
    NegativeInverseLex(usize),
    /// `ws(w, …)`
    NegativeWeightedRevLex(Vec<i32>),
    /// `Ws(w, …)`
    NegativeWeightedLex(Vec<i32>),
    /// `a(w, …)`: compares, but leaves its variables to the blocks after it.
    Weights(Vec<i32>),
    /// `M(m, …)`: a square matrix, row by row.
    Matrix(Vec<i32>),
    /// `C`: gen(1) < gen(2) < ….
    ComponentsAscending,
    /// `c`: gen(1) > gen(2) > ….
    ComponentsDescending,
}

impl Block {
    /// The number of variables that the block takes.
    pub fn variables(&self) -> usize {
        match self {
            Self::DegRevLex(n) | Self::DegLex(n) | Self::Lex(n) | Self::InverseLex(n) => *n,
            Self::NegativeDegRevLex(n) | Self::NegativeDegLex(n) => *n,
            Self::NegativeLex(n) | Self::NegativeInverseLex(n) => *n,
            Self::Matrix(entries) => entries.len().isqrt(),
            _ => self.own_weights().len(),
        }
    }

    /// Its number of variables, if it has no weights to fix that.
    pub fn size_mut(&mut self) -> Option<&mut usize> {
        match self {
            Self::DegRevLex(n) | Self::DegLex(n) | Self::Lex(n) | Self::InverseLex(n) => Some(n),
            Self::NegativeDegRevLex(n) | Self::NegativeDegLex(n) => Some(n),
            Self::NegativeLex(n) | Self::NegativeInverseLex(n) => Some(n),
            _ => None,
        }
    }

    /// Those of a weighted block that takes variables.
    fn own_weights(&self) -> &[i32] {
        match self {
            Self::WeightedRevLex(weights) | Self::WeightedLex(weights) => weights,
            Self::NegativeWeightedRevLex(weights) | Self::NegativeWeightedLex(weights) => weights,
            _ => &[],
        }
    }

    fn is_lexicographic(&self) -> bool {
        match self {
            Self::Lex(_) | Self::DegRevLex(1) | Self::DegLex(1) | Self::InverseLex(1) => true,
            Self::WeightedRevLex(weights) | Self::WeightedLex(weights) => weights == &[1],
            _ => false,
        }
    }

    /// Blocks for the same order. `rp(3)` is `a(0,0,1),a(0,1),lp(3)`; a matrix would be limited in size.
    fn without_inverse_lex(&self) -> Vec<Self> {
        let (size, sign, last) = match *self {
            Self::InverseLex(size) => (size, 1, Self::Lex(size)),
            Self::NegativeInverseLex(size) => (size, -1, Self::NegativeLex(size)),
            _ => return vec![self.clone()],
        };
        let unit = |position: usize| Self::Weights([vec![0; position], vec![sign]].concat());
        (1..size).rev().map(unit).chain([last]).collect()
    }

    fn is_component(&self) -> bool {
        matches!(self, Self::ComponentsAscending | Self::ComponentsDescending)
    }
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |numbers: &[i32]| numbers.iter().map(i32::to_string).collect::<Vec<_>>().join(",");
        match self {
            Self::DegRevLex(n) => write!(f, "dp({n})"),
            Self::DegLex(n) => write!(f, "Dp({n})"),
            Self::Lex(n) => write!(f, "lp({n})"),
            Self::InverseLex(n) => write!(f, "rp({n})"),
            Self::WeightedRevLex(weights) => write!(f, "wp({})", list(weights)),
            Self::WeightedLex(weights) => write!(f, "Wp({})", list(weights)),
            Self::NegativeDegRevLex(n) => write!(f, "ds({n})"),
            Self::NegativeDegLex(n) => write!(f, "Ds({n})"),
            Self::NegativeLex(n) => write!(f, "ls({n})"),
            Self::NegativeInverseLex(n) => write!(f, "rs({n})"),
            Self::NegativeWeightedRevLex(weights) => write!(f, "ws({})", list(weights)),
            Self::NegativeWeightedLex(weights) => write!(f, "Ws({})", list(weights)),
            Self::Weights(weights) => write!(f, "a({})", list(weights)),
            Self::Matrix(entries) => write!(f, "M({})", list(entries)),
            Self::ComponentsAscending => f.write_str("C"),
            Self::ComponentsDescending => f.write_str("c"),
        }
    }
}

fn invalid(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidInput, message)
}

impl MonomialOrder {
    /// The order that `blocks` make on `variables` variables. Without `c` or `C`, `C` comes last.
    pub fn from_blocks(mut blocks: Vec<Block>, variables: usize, context: Context<'_>) -> Result<Self> {
        if variables > MAX_VARIABLES {
            return Err(too_large("the number of variables", MAX_VARIABLES));
        }
        match blocks.iter().filter(|block| block.is_component()).count() {
            0 => blocks.push(Block::ComponentsAscending),
            1 if blocks[0].is_component() || blocks[blocks.len() - 1].is_component() => {}
            _ => {
                let message = "an order may have one `c` or `C`, as its first or its last block";
                return Err(Error::new(ErrorKind::Unsupported, message));
            }
        }
        let covered = blocks.iter().map(Block::variables).fold(0, usize::saturating_add);
        if covered != variables {
            return Err(invalid(format!(
                "the order covers {covered} variables, but the ring has {variables}"
            )));
        }
        let (mut criteria, mut grading, mut first) = (Vec::new(), vec![1; variables], 0);
        for block in &blocks {
            push_criteria(block, first, variables, &mut criteria, context)?;
            let weights = grading[first..].iter_mut().zip(block.own_weights());
            weights.for_each(|(g, &w)| *g = w.max(1).unsigned_abs());
            first += block.variables();
        }
        let mut order = Self::from_criteria(criteria, grading);
        order.blocks = blocks;
        Ok(order)
    }

    /// The order in Singular's terms, such as `(dp(3),C)`.
    pub fn spelling(&self) -> String {
        spell(self.blocks.clone())
    }

    /// The same order as every version of Singular reads it: 4.4 knows `rp` and `rs` only as `ip` and `is`.
    pub fn portable_spelling(&self) -> String {
        spell(self.blocks.iter().flat_map(Block::without_inverse_lex).collect())
    }
}

fn spell(mut blocks: Vec<Block>) -> String {
    // Singular 4.3.1 joins `lp` to a lexicographic block before it, and miscounts the variables.
    blocks.reverse();
    blocks.dedup_by(|earlier, later| match later {
        Block::Lex(size) if earlier.is_lexicographic() => {
            *size += earlier.variables();
            true
        }
        _ => false,
    });
    format!("({})", blocks.iter().rev().map(Block::to_string).collect::<Vec<_>>().join(","))
}

fn push_criteria(
    block: &Block,
    first: usize,
    variables: usize,
    criteria: &mut Vec<Criterion>,
    context: Context<'_>,
) -> Result<()> {
    let range = first..first + block.variables();
    let weighted = |weights: &[i32]| Criterion::Weights { first, weights: weights.to_vec() };
    let opposed = |weights: &[i32]| match weights.iter().map(|it| it.checked_neg()).collect() {
        Some(weights) => Ok(Criterion::Weights { first, weights }),
        None => Err(too_large("a weight of `ws` or `Ws`", "2^31 - 1 in size")),
    };
    let ones = &vec![1; range.len()];
    match block {
        Block::ComponentsAscending => criteria.push(Criterion::Lex(variables..variables + 1)),
        Block::ComponentsDescending => criteria.push(Criterion::RevLex(variables..variables + 1)),
        Block::Weights(weights) if first + weights.len() > variables => {
            return Err(invalid("the order's `a` block has more weights than there are variables left"));
        }
        Block::Weights(weights) => criteria.push(weighted(weights)),
        _ if range.is_empty() => return Err(invalid("a block of the order has no variables")),
        Block::DegRevLex(_) => criteria.extend([Criterion::Degree(range.clone()), Criterion::RevLex(range)]),
        Block::DegLex(_) => criteria.extend([Criterion::Degree(range.clone()), Criterion::Lex(range)]),
        Block::Lex(_) => criteria.push(Criterion::Lex(range)),
        Block::InverseLex(_) => criteria.extend(range.rev().map(|i| Criterion::Lex(i..i + 1))),
        Block::WeightedRevLex(weights) | Block::WeightedLex(weights) => {
            let is_lex = matches!(block, Block::WeightedLex(_));
            let last = if is_lex { Criterion::Lex } else { Criterion::RevLex };
            criteria.push(weighted(weights));
            criteria.extend(degree_breaks_ties(weights, is_lex).then(|| Criterion::Degree(range.clone())));
            criteria.push(last(range));
        }
        Block::NegativeWeightedRevLex(weights) | Block::NegativeWeightedLex(weights) if weights == &[0] => {
            return Err(invalid("in Singular, `ws(0)` and `Ws(0)` cannot tell monomials apart"));
        }
        Block::NegativeDegRevLex(_) => criteria.extend([opposed(ones)?, Criterion::RevLex(range)]),
        Block::NegativeDegLex(_) => criteria.extend([opposed(ones)?, Criterion::Lex(range)]),
        Block::NegativeLex(_) => criteria.extend(range.map(|i| Criterion::RevLex(i..i + 1))),
        Block::NegativeInverseLex(_) => criteria.push(Criterion::RevLex(range)),
        Block::NegativeWeightedRevLex(weights) => {
            criteria.extend([opposed(weights)?, Criterion::RevLex(range)])
        }
        Block::NegativeWeightedLex(weights) => criteria.extend([opposed(weights)?, Criterion::Lex(range)]),
        Block::Matrix(entries) => {
            let size = range.len();
            if size * size != entries.len() {
                return Err(invalid(format!(
                    "the order matrix is not square: it has {} entries",
                    entries.len()
                )));
            }
            if size > MAX_ORDER_MATRIX {
                return Err(too_large("the order matrix", format_args!("{MAX_ORDER_MATRIX} rows")));
            }
            if is_singular(entries, size, context)? {
                return Err(invalid("the order matrix is singular, so it cannot tell all monomials apart"));
            }
            criteria.extend(entries.chunks(size).map(weighted));
        }
    }
    Ok(())
}

/// If a weight of `wp` or `Wp` is not positive, Singular compares the degree next. That is left out where it plainly changes
/// nothing, since stored plans know an order by its criteria.
fn degree_breaks_ties(weights: &[i32], is_lex: bool) -> bool {
    match *weights {
        _ if weights.iter().all(|&weight| weight > 0) => false,
        [weight] => weight == 0 && !is_lex,
        [first, second] if (first, second) != (0, 0) => {
            // Monomials of one weight differ by a multiple of (x, y).
            let (x, y) = (i64::from(second), -i64::from(first));
            let otherwise = if is_lex {
                if x == 0 { y } else { x }
            } else if y == 0 {
                -x
            } else {
                -y
            };
            (x + y).signum() == -otherwise.signum()
        }
        _ => true,
    }
}

/// Whether the determinant is zero: it is if it vanishes modulo primes whose product passes Hadamard's bound.
fn is_singular(entries: &[i32], size: usize, context: Context<'_>) -> Result<bool> {
    let norm = |row: &[i32]| row.iter().map(|&entry| f64::from(entry).powi(2)).sum::<f64>().sqrt();
    let bound: f64 = entries.chunks(size).map(|row| norm(row).max(1.0).log2()).sum();
    let mut prime = Integer::from(1 << 30);
    for _ in 0..bound as usize / 30 + 2 {
        context.check()?;
        prime.next_prime_mut();
        if !is_singular_modulo(entries, size, prime.to_i64_wrapping()) {
            return Ok(false);
        }
    }
    Ok(true)
}

fn is_singular_modulo(entries: &[i32], size: usize, prime: i64) -> bool {
    let residues = |row: &[i32]| row.iter().map(|&entry| i64::from(entry) % prime).collect();
    let mut rows: Vec<Vec<i64>> = entries.chunks(size).map(residues).collect();
    for column in 0..size {
        let Some(index) = rows.iter().position(|row| row[column] != 0) else { return true };
        let pivot = rows.swap_remove(index);
        for row in rows.iter_mut().filter(|row| row[column] != 0) {
            let factor = row[column];
            for (entry, above) in row.iter_mut().zip(&pivot).skip(column) {
                *entry = (*entry * pivot[column] - above * factor) % prime;
            }
        }
    }
    false
}
