//! Prints a ring and generators as a script that Singular and nfgb both read back.
//! Only the latter reads a field with several generators, or with a generator and parameters.

use super::polynomial::{tower_minpolys, write_terms};
use super::reserved::is_reserved;
use super::stream::write_list;
use crate::algebra::{Polynomial, Ring, univariate};
use crate::runtime::Context;
use crate::text::read::names::{GREEK, indexed_spelling};
use rustc_hash::FxHashSet;
use std::io::{self, Write};

/// Above this exponent Singular may need to be told to make room.
const SINGULAR_DEFAULT_EXPONENT: u32 = 32767;

/// Writes a script whose last ideal (or module, if `rank` is not 0) has these generators. Names that
/// Singular cannot read are respelled: `x[1]` as `x(1)`, `α` as `alpha`.
pub fn write_script(
    ring: &Ring,
    generators: &[Polynomial],
    rank: usize,
    out: &mut (dyn Write + Send),
    context: Context,
) -> io::Result<()> {
    write_declarations(ring, &[("G", generators, rank)], out, context).map(drop)
}

/// Writes a script that declares the input I, its basis G and the matrix T with G = I·T.
pub fn write_cofactors_script(
    ring: &Ring,
    [input, basis, cofactors]: [&[Polynomial]; 3],
    rank: usize,
    out: &mut (dyn Write + Send),
    context: Context,
) -> io::Result<()> {
    let lists = [("I", input, rank), ("C", cofactors, 1), ("G", basis, rank)];
    let (names, mut taken) = write_declarations(ring, &lists, out, context)?;
    // The module alone would lose the rows of the last generators, if they are not used.
    let (matrix, rows, columns) = (claim("T".into(), &mut taken), input.len().max(1), basis.len().max(1));
    writeln!(out, "matrix {matrix} = matrix({}, {rows}, {columns});", names[1])?;
    writeln!(out, "// matrix({}) * {matrix} == matrix({})", names[0], names[2])
}

/// Declares the ring, and each list with its rank. Returns the names that the lists got, and all that are taken.
pub(super) fn write_declarations(
    ring: &Ring,
    lists: &[(&str, &[Polynomial], usize)],
    out: &mut (dyn Write + Send),
    context: Context,
) -> io::Result<(Vec<String>, FxHashSet<String>)> {
    let mut names = FxHashSet::default();
    let declared = [ring.variables(), ring.parameters(), ring.field().declared_generators()];
    let declared: Vec<&str> = declared.into_iter().flatten().map(String::as_str).collect();
    names.extend(declared.iter().filter(|name| is_legal(name)).map(|name| name.to_string()));
    let mut variables: Vec<String> = declared
        .iter()
        .map(|&name| if is_legal(name) { name.into() } else { claim(respell(name), &mut names) })
        .collect();
    let mut roots = variables.split_off(ring.variables().len() + ring.parameters().len());
    let parameters = variables.split_off(ring.variables().len());
    for (radical, number) in ring.field().generators()[roots.len()..].iter().zip(1..) {
        let name = claim(format!("r{number}"), &mut names);
        writeln!(out, "// {name} is {radical}")?;
        roots.push(name);
    }
    // A value's name must not hide a variable, nor the base of an indexed one.
    let all = variables.iter().chain(&roots).chain(&parameters);
    names.extend(all.filter_map(|name| name.split('(').next()).map(String::from));

    let mut order = ring.order().portable_spelling();
    let monomials = lists.iter().flat_map(|list| list.1).flat_map(Polynomial::monomials);
    let greatest = monomials.flat_map(|monomial| &monomial[..variables.len()]).max();
    if let Some(exponent) = greatest.filter(|&&exponent| exponent > SINGULAR_DEFAULT_EXPONENT) {
        order
            .insert_str(order.len() - 1, &format!(",L({})", exponent.saturating_mul(2).min(i32::MAX as u32)));
    }
    let in_field = [&roots[..], &parameters].concat();
    let field = if in_field.is_empty() { "0".into() } else { format!("(0,{})", in_field.join(",")) };
    writeln!(out, "ring {} = {field}, ({}), {order};", claim("R".into(), &mut names), variables.join(","))?;
    if ring.field().is_tower() {
        writeln!(out, "minpoly = {};", tower_minpolys(ring, &roots).join(", "))?;
    } else if let [name] = roots.as_slice() {
        writeln!(out, "minpoly = {};", univariate(name, ring.field().minimal_polynomial()))?;
    }
    let spelling = [&roots[..], &parameters, &variables];
    let print = |polynomial: &_, terms, text: &mut _| write_terms(ring, spelling, polynomial, terms, text);
    let mut list_names = Vec::new();
    for &(name, generators, rank) in lists {
        let name = claim(name.into(), &mut names);
        writeln!(out, "{} {name} =", if rank == 0 { "ideal" } else { "module" })?;
        write_list(generators, [",\n", ";\n"], &print, out, context)?;
        if generators.is_empty() {
            writeln!(out, "0;")?;
        }
        list_names.push(name);
    }
    Ok((list_names, names))
}

fn is_legal(name: &str) -> bool {
    let (base, indices) = name.split_at(name.find('(').unwrap_or(name.len()));
    base.starts_with(|c: char| c.is_ascii_alphabetic() || c == '@')
        && base.chars().all(|c| c.is_ascii_alphanumeric() || "_@'".contains(c))
        && !is_reserved(base)
        && (indices.is_empty() || !base.ends_with('_') && !indices.contains([',', '[', '{']))
}

fn respell(name: &str) -> String {
    let greek = |c: char| ('α'..='ω').zip(GREEK).find(|&(letter, _)| letter == c).map(|(_, name)| name);
    let name = indexed_spelling(name).unwrap_or_else(|| name.into());
    let name: String = name.chars().map(|c| greek(c).map_or_else(|| c.to_string(), String::from)).collect();
    if is_legal(&name) {
        return name;
    }
    let prefixed = format!("v{}", name.replace(|c: char| !c.is_ascii_alphanumeric(), "_"));
    // `dim` gives `vdim`, which is reserved too.
    if is_reserved(&prefixed) { format!("v{prefixed}") } else { prefixed }
}

/// The name itself if it is free, and otherwise a numbered variant.
fn claim(name: String, taken: &mut FxHashSet<String>) -> String {
    let (base, indices) = name.split_at(name.find('(').unwrap_or(name.len()));
    let (mut free, mut number) = (name.clone(), taken.len());
    while !taken.insert(free.clone()) {
        free = format!("{base}_v{number}{indices}");
        number += 1;
    }
    free
}
