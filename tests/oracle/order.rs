//! Monomial orders, each written straight from its definition in Singular's manual.

use std::fmt;

/// One part of an order. All but `Weights` use up the variables that they cover.
pub enum Block {
    Lex(usize),
    DegLex(usize),
    DegRevLex(usize),
    WeightedLex(Vec<i64>),
    WeightedRevLex(Vec<i64>),
    Matrix(Vec<Vec<i64>>),
    Weights(Vec<i64>),
}

pub struct Order(pub Vec<Block>);

impl Order {
    /// Integers whose lexicographic order is the order of the monomials.
    pub fn key(&self, monomial: &[i64]) -> Vec<i64> {
        let mut key = Vec::new();
        let mut rest = monomial;
        for block in &self.0 {
            let (own, later) = rest.split_at(block.variables());
            let weigh = |weights: &Vec<i64>| weights.iter().zip(rest).map(|(w, e)| w * e).sum::<i64>();
            match block {
                Block::Lex(_) => {}
                Block::DegLex(_) | Block::DegRevLex(_) => key.push(own.iter().sum()),
                Block::WeightedLex(w) | Block::WeightedRevLex(w) | Block::Weights(w) => key.push(weigh(w)),
                Block::Matrix(rows) => key.extend(rows.iter().map(weigh)),
            }
            match block {
                Block::DegRevLex(_) | Block::WeightedRevLex(_) => key.extend(own.iter().rev().map(|e| -e)),
                _ => key.extend(own),
            }
            rest = later;
        }
        key
    }
}

impl Block {
    fn variables(&self) -> usize {
        match self {
            Block::Lex(n) | Block::DegLex(n) | Block::DegRevLex(n) => *n,
            Block::WeightedLex(weights) | Block::WeightedRevLex(weights) => weights.len(),
            Block::Matrix(rows) => rows.len(),
            Block::Weights(_) => 0,
        }
    }
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |entries: &[i64]| entries.iter().map(i64::to_string).collect::<Vec<_>>().join(",");
        match self {
            Block::Lex(n) => write!(f, "lp({n})"),
            Block::DegLex(n) => write!(f, "Dp({n})"),
            Block::DegRevLex(n) => write!(f, "dp({n})"),
            Block::WeightedLex(weights) => write!(f, "Wp({})", list(weights)),
            Block::WeightedRevLex(weights) => write!(f, "wp({})", list(weights)),
            Block::Matrix(rows) => write!(f, "M({})", list(&rows.concat())),
            Block::Weights(weights) => write!(f, "a({})", list(weights)),
        }
    }
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({})", self.0.iter().map(Block::to_string).collect::<Vec<_>>().join(","))
    }
}
