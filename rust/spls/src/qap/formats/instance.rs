//! Instances in the Knowles-Corne format, with or without its header, and in QAPLIB's.

use std::fmt::Write;
use std::path::Path;

use super::text::{Text, quoted};
use crate::{Cost, Error, MAX_LOCATIONS, MAX_OBJECTIVES, Problem, Qap, Result, files};

impl<C: Cost> Qap<C> {
    /// Reads a Knowles-Corne, Paquete, Garrett or QAPLIB file, recognised by its content.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let text = Text::read(path)?;
        let mut lines = text.lines().filter(|(_, line)| !line.is_empty());
        let (first, header) = lines.next().ok_or_else(|| text.error(1, "the file is empty"))?;
        let mut matrices = match header.starts_with(char::is_alphabetic) {
            true => read_described(&text, (first, header), lines)?,
            false => read_bare(&text, (first, header), lines)?,
        };
        Self::new(matrices.remove(0), matrices)
            .map_err(|cause| Error::file(path, cause.to_string()))
    }

    /// Writes the problem in the Knowles-Corne format, atomically.
    ///
    /// The format cannot hold pins, rules, spare locations, further terms, linear costs or
    /// maximised objectives. Today's layout is left out.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        files::write_atomically(path.as_ref(), self.to_text()?.as_bytes())
    }

    /// What [`write`](Self::write) would write.
    pub fn to_text(&self) -> Result<String> {
        let (size, objectives) = (self.facilities(), self.objectives());
        let extras = [
            ("more than 2048 locations", self.matrices.is_large()),
            ("pins", self.occupied() < size),
            ("rules", self.rules.is_some()),
            ("further terms", self.has_further_terms()),
            ("spare locations", self.locations() > size),
            ("linear or relocation costs", (0..objectives).any(|k| self.linear(k).is_some())),
            ("maximised objectives", (0..objectives).any(|k| self.maximises(k))),
        ];
        if let Some((extra, _)) = extras.iter().find(|(_, present)| *present) {
            let reason = format!("has {extra}, which an instance file cannot hold");
            return Err(Error::argument("the problem", reason));
        }
        let mut text = format!("facilities = {size} objectives = {objectives}");
        for matrix in [self.distances()].into_iter().chain(self.flows()) {
            text.push('\n');
            for (index, entry) in (1..).zip(matrix) {
                let end = if index % size == 0 { '\n' } else { ' ' };
                write!(text, "{entry:?}{end}").ok();
            }
        }
        Ok(text)
    }
}

type Line<'t> = (usize, &'t str);

/// After a header such as `facilities = 10 objectives = 2`.
fn read_described<'t, C: Cost>(
    text: &Text<'_>,
    (first, header): Line<'t>,
    lines: impl Iterator<Item = Line<'t>> + Clone,
) -> Result<Vec<Vec<C>>> {
    let field = |name: &str, most: usize| {
        let words = header.split(|c: char| c.is_whitespace() || "=:,;".contains(c));
        let mut rest =
            words.filter(|w| !w.is_empty()).skip_while(|w| !w.eq_ignore_ascii_case(name));
        let value = rest.nth(1).ok_or_else(|| {
            let found = quoted(header);
            text.error(
                first,
                format!("expected a size, or a header with '{name} =', but found {found}"),
            )
        })?;
        count(text, (first, value), name, most)
    };
    let size = field("facilities", MAX_LOCATIONS)?;
    let matrices = 1 + field("objectives", MAX_OBJECTIVES)?;
    read_matrices(text, first, &mut words(lines), size, matrices)
}

/// After the size alone. Two matrices are QAPLIB's, whose flows come first.
fn read_bare<'t, C: Cost>(
    text: &Text<'_>,
    (first, header): Line<'t>,
    lines: impl Iterator<Item = Line<'t>> + Clone,
) -> Result<Vec<Vec<C>>> {
    let mut body = words([(first, header)].into_iter().chain(lines.clone()));
    let size = count(text, body.next().unwrap_or((first, header)), "facilities", MAX_LOCATIONS)?;
    let area = size * size;
    let found = body.clone().take((2 + MAX_OBJECTIVES) * area).count();
    let widths = [header].into_iter().chain(lines.map(|(_, line)| line));
    let widths: Vec<usize> = widths.take(3).map(|l| l.split_whitespace().take(3).count()).collect();
    let has_best_cost = match widths[..] {
        [2, ..] => size > 1 && found % area != 0 || found == 2 * area + 1,
        [1, 1, (2..)] => found == 2 * area + 1,
        _ => false,
    };
    if has_best_cost && let Some((line, word)) = body.next() {
        text.number::<f64>(line, word)?;
    }
    let nearest = ((found + area / 2) / area).clamp(2, 1 + MAX_OBJECTIVES);
    let mut matrices =
        read_matrices(text, first, &mut body, size, if has_best_cost { 2 } else { nearest })?;
    if matrices.len() == 2 {
        matrices.reverse();
    }
    Ok(matrices)
}

fn words<'t>(
    lines: impl Iterator<Item = Line<'t>> + Clone,
) -> impl Iterator<Item = Line<'t>> + Clone {
    lines.flat_map(|(number, line)| line.split_whitespace().map(move |word| (number, word)))
}

fn count(text: &Text<'_>, (line, word): Line<'_>, name: &str, most: usize) -> Result<usize> {
    word.parse().ok().filter(|count| (1..=most).contains(count)).ok_or_else(|| {
        text.error(
            line,
            format!("the number of {name} must be from 1 to {most}, not {}", quoted(word)),
        )
    })
}

/// Grows with what the file holds, whatever its header claims.
fn read_matrices<'t, C: Cost>(
    text: &Text<'_>,
    mut last_line: usize,
    words: &mut dyn Iterator<Item = Line<'t>>,
    size: usize,
    count: usize,
) -> Result<Vec<Vec<C>>> {
    let wanted = format!("{count} matrices of {size} by {size}");
    let mut matrices = vec![Vec::new(); count];
    for (index, matrix) in (1..).zip(&mut matrices) {
        for (line, word) in words.take(size * size) {
            matrix.push(text.number(line, word)?);
            last_line = line;
        }
        if matrix.len() < size * size {
            let row = matrix.len() / size + 1;
            let reason =
                format!("the file ends in row {row} of matrix {index}, but needs {wanted}");
            return Err(text.error(last_line, reason));
        }
    }
    match words.next() {
        Some((line, word)) => {
            Err(text.error(line, format!("found {} after the end of {wanted}", quoted(word))))
        }
        None => Ok(matrices),
    }
}
