//! Prints the components of an ideal and the pieces of its parametrisation, in the layouts of `docs/solving.md`.

use super::json::{write_json_head, write_json_list};
use super::polynomial::{own_spelling, write_terms};
use super::script::write_declarations;
use super::stream::{rough_text_size, write_lines, write_list};
use crate::algebra::{Polynomial, Ring};
use crate::runtime::Context;
use std::io::{self, Write};
use std::slice::from_ref;
use std::sync::Arc;

type Out<'o> = &'o mut (dyn Write + Send);

/// Some conjugate points, with named lists of polynomials that describe them.
pub struct Group {
    pub degree: usize,
    pub multiplicity: usize,
    pub lists: Vec<(&'static str, Arc<Vec<Polynomial>>)>,
}

impl Group {
    pub fn text_size(&self) -> usize {
        self.lists.iter().map(|(_, list)| rough_text_size(list)).sum()
    }

    fn counts(&self) -> String {
        format!("degree {}, multiplicity {}", self.degree, self.multiplicity)
    }
}

pub fn write_components(ring: &Ring, groups: &[Group], out: Out<'_>, context: Context) -> io::Result<()> {
    for (index, group) in groups.iter().enumerate() {
        writeln!(out, "{}// {}", if index == 0 { "" } else { "\n" }, group.counts())?;
        for (position, (name, list)) in group.lists.iter().enumerate() {
            if position > 0 {
                writeln!(out, "// {name}")?;
            }
            write_lines(ring, list, out, context)?;
        }
    }
    Ok(())
}

/// One factor a line, with its power.
pub fn write_factors(ring: &Ring, groups: &[Group], out: Out<'_>, context: Context) -> io::Result<()> {
    let print =
        |polynomial: &_, terms, text: &mut _| write_terms(ring, own_spelling(ring), polynomial, terms, text);
    for group in groups {
        let (open, close) = if group.multiplicity > 1 {
            ("(", format!(")^{}\n", group.multiplicity))
        } else {
            ("", "\n".into())
        };
        out.write_all(open.as_bytes())?;
        write_list(&group.lists[0].1, ["", &close], &print, out, context)?;
    }
    Ok(())
}

/// The polynomials of each piece are in the ring's last variable, which is printed under a name that the ring lacks.
pub fn write_parametrisation(
    ring: &Ring,
    form: &[i64],
    groups: &[Group],
    out: Out<'_>,
    context: Context,
) -> io::Result<()> {
    let [generators, _, variables] = own_spelling(ring);
    let unused = |name: &str| {
        let mut names = std::iter::successors(Some(name.to_owned()), |name| Some(format!("{name}_")));
        names.find(|name| !generators.contains(name) && !variables.contains(name)).unwrap_or_default()
    };
    let (t, f) = (unused("t"), unused("f"));
    let term = |(coefficient, name): (&i64, &String)| match coefficient {
        0 => String::new(),
        1 | -1 => format!("{}{name}", if *coefficient < 0 { '-' } else { '+' }),
        _ => format!("{coefficient:+}*{name}"),
    };
    writeln!(
        out,
        "{t} = {}",
        form.iter().zip(variables).map(term).collect::<String>().trim_start_matches('+')
    )?;
    let renamed = &[&variables[..variables.len() - 1], &[t]].concat();
    let print = |polynomial: &_, terms, text: &mut _| {
        write_terms(ring, [generators, &[], renamed], polynomial, terms, text)
    };
    for group in groups {
        writeln!(out, "\n// {}", group.counts())?;
        let sides = [f.clone()].into_iter().chain(variables.iter().map(|name| format!("{name}*{f}'")));
        for (side, polynomial) in sides.zip(group.lists[0].1.iter()) {
            write!(out, "{side} = ")?;
            write_list(from_ref(polynomial), ["", "\n"], &print, out, context)?;
        }
    }
    Ok(())
}

/// Declares the primes as P1, P2, …, and their primary components as Q1, Q2, ….
pub fn write_groups_script(ring: &Ring, groups: &[Group], out: Out<'_>, context: Context) -> io::Result<()> {
    let mut named = Vec::new();
    for (number, group) in (1..).zip(groups) {
        named.extend(
            ["P", "Q"]
                .iter()
                .zip(&group.lists)
                .map(|(letter, (_, list))| (format!("{letter}{number}"), list)),
        );
    }
    let lists = Vec::from_iter(named.iter().map(|(name, list)| (name.as_str(), &list[..], 0)));
    let (names, _) = write_declarations(ring, &lists, out, context)?;
    let primes = names.iter().step_by(groups.first().map_or(1, |group| group.lists.len()));
    primes.zip(groups).try_for_each(|(name, group)| writeln!(out, "// {name}: {}", group.counts()))
}

pub fn write_groups_json(
    ring: &Ring,
    members: &str,
    (name, groups): (&str, &[Group]),
    out: Out<'_>,
    context: Context,
) -> io::Result<()> {
    write_json_head(ring, members, out)?;
    write!(out, ",\n\"{name}\":[")?;
    for (index, Group { degree, multiplicity, lists }) in groups.iter().enumerate() {
        write!(
            out,
            "{}\n{{\"degree\":{degree},\"multiplicity\":{multiplicity}",
            if index == 0 { "" } else { "," }
        )?;
        lists.iter().try_for_each(|(name, list)| write_json_list(ring, name, list, out, context))?;
        out.write_all(b"}")?;
    }
    out.write_all(b"\n]}\n")
}
