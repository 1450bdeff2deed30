//! The answers that the command gives, and how each is printed.

use nfgb::{
    Certificate, Components, Format, Invariants, List, Options, Parametrisation, Points, Verification,
};
use std::fs::File;
use std::io::{self, BufWriter, Write};

pub enum Answer {
    List(List),
    Certificate(Certificate),
    Truth(bool),
    Points(Points),
    Components(Components),
    Parametrisation(Parametrisation),
    /// The monomials are missing if they are infinitely many, or too many.
    Info {
        invariants: Invariants,
        monomials: Option<List>,
        guarantee: Verification,
    },
}

impl Answer {
    pub fn guarantee(&self) -> Verification {
        match self {
            Self::List(list) => list.guarantee(),
            Self::Certificate(certificate) => certificate.basis().guarantee(),
            Self::Truth(_) => Verification::Proof,
            Self::Points(points) => points.guarantee(),
            Self::Components(components) => components.guarantee(),
            Self::Parametrisation(parametrisation) => parametrisation.guarantee(),
            Self::Info { guarantee, .. } => *guarantee,
        }
    }

    /// The number of polynomials in an answer that is made of them.
    pub fn elements(&self) -> Option<usize> {
        match self {
            Self::List(list) => Some(list.len()),
            Self::Certificate(certificate) => Some(certificate.basis().len()),
            _ => None,
        }
    }

    pub fn write_to(&self, mut out: File, format: Format, options: &Options) -> io::Result<()> {
        match self {
            Self::List(list) => list.write_to(out, format, options),
            Self::Certificate(certificate) => certificate.write_to(out, format, options),
            Self::Points(points) => points.write_to(out, format, options),
            Self::Components(components) => components.write_to(out, format, options),
            Self::Parametrisation(parametrisation) => parametrisation.write_to(out, format, options),
            Self::Truth(truth) => writeln!(out, "{truth}"),
            Self::Info { invariants, monomials, guarantee } => {
                let write = if format == Format::Json { write_info_json } else { write_info };
                let mut out = BufWriter::new(out);
                write(&mut out, invariants, monomials.as_ref(), *guarantee)?;
                out.flush()
            }
        }
    }
}

fn write_info(
    out: &mut dyn Write,
    invariants: &Invariants,
    monomials: Option<&List>,
    guarantee: Verification,
) -> io::Result<()> {
    write!(out, "{invariants}")?;
    if let Some(monomials) = monomials {
        write!(out, "monomial basis:")?;
        for (index, monomial) in monomials.iter().enumerate() {
            write!(out, "{} {monomial}", if index == 0 { "" } else { "," })?;
        }
        writeln!(out)?;
    } else if invariants.dimension() == 0 {
        writeln!(out, "monomial basis: too many to list")?;
    }
    writeln!(out, "guarantee: {guarantee}")
}

fn write_info_json(
    out: &mut dyn Write,
    invariants: &Invariants,
    monomials: Option<&List>,
    guarantee: Verification,
) -> io::Result<()> {
    write!(out, r#"{{"dimension":{},"degree":"{}","#, invariants.dimension(), invariants.degree())?;
    write!(out, r#""hilbert_series":"{}","monomial_basis":"#, invariants.hilbert_series())?;
    if let Some(monomials) = monomials {
        write!(out, "[")?;
        for (index, monomial) in monomials.iter().enumerate() {
            let escaped = monomial.to_string().replace('\\', r"\\").replace('"', r#"\""#);
            write!(out, r#"{}"{escaped}""#, if index == 0 { "" } else { "," })?;
        }
        write!(out, "]")?;
    } else {
        write!(out, "null")?;
    }
    writeln!(out, r#","guarantee":"{guarantee}"}}"#)
}
