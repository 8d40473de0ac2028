//! Fronts: Knowles and Corne's `.PO`, Paquete's `best.*`, and moocore or PISA data sets.

use std::path::Path;

use super::text::Text;
use crate::{Cost, MAX_OBJECTIVES, MAX_SPARSE_LOCATIONS, Permutation, Result};

/// Fewer leading numbers than this could form a permutation by chance.
const LEAST_RECOGNISED_SIZE: usize = 5;
/// A word of this many binary digits is no cost.
const LEAST_BIT_STRING: usize = 20;

/// The points of one run in a file.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PointSet<C = i64> {
    /// Each point's objectives.
    pub points: Vec<Vec<C>>,
    /// Each point's 0-based layout, or nothing if the file has none.
    pub layouts: Vec<Vec<usize>>,
}

/// Reads a `.PO` front, a Paquete front, or the runs of a moocore or PISA data set.
pub fn read_fronts<C: Cost>(path: impl AsRef<Path>) -> Result<Vec<PointSet<C>>> {
    let path = path.as_ref();
    let text = Text::read(path)?;
    let split = |line| str::split_whitespace(line).take(MAX_SPARSE_LOCATIONS + MAX_OBJECTIVES + 1);
    let mut lines = text.lines().skip_while(|(_, line)| line.is_empty()).peekable();
    let &(first, line) = lines.peek().ok_or_else(|| text.error(1, "the file has no points"))?;
    let model: Vec<&str> = split(line).collect();
    let named_po = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("po"));
    let size = layout_size(&model).filter(|&size| named_po || size >= LEAST_RECOGNISED_SIZE);
    let ignored = usize::from(model.len() > 1 && model.last().is_some_and(|w| is_bit_string(w)));
    let costs = size.unwrap_or(0)..model.len() - ignored;
    if !(1..=MAX_OBJECTIVES).contains(&costs.len()) || named_po && size.is_none() {
        let reason =
            format!("expected 1 to {MAX_OBJECTIVES} costs, after a permutation in a .PO file");
        return Err(text.error(first, reason));
    }

    let mut runs = vec![PointSet::default()];
    let mut after_gap = false;
    for (number, line) in lines {
        let words: Vec<&str> = split(line).collect();
        if words.is_empty() {
            after_gap = costs.len() == model.len();
            continue;
        }
        if words.len() != model.len() {
            let reason =
                format!("found {} values, but line {first} has {}", words.len(), model.len());
            return Err(text.error(number, reason));
        }
        if std::mem::take(&mut after_gap) {
            runs.push(PointSet::default());
        }
        let last = runs.len() - 1;
        let point = words[costs.clone()].iter().map(|word| text.number(number, word));
        runs[last].points.push(point.collect::<Result<_>>()?);
        if let Some(size) = size {
            let reason = format!("the line does not start with a permutation of 1 to {size}");
            runs[last]
                .layouts
                .push(layout(&words[..size]).ok_or_else(|| text.error(number, reason))?);
        }
    }
    Ok(runs)
}

fn is_bit_string(word: &str) -> bool {
    word.len() >= LEAST_BIT_STRING && word.bytes().all(|digit| digit == b'0' || digit == b'1')
}

/// The longest start of a line that is a 1-based permutation, and leaves some costs.
fn layout_size(words: &[&str]) -> Option<usize> {
    let longest = words.len().checked_sub(1)?;
    let shortest = words.len().saturating_sub(MAX_OBJECTIVES).max(1);
    (shortest..=longest).rev().find(|&size| layout(&words[..size]).is_some())
}

fn layout(words: &[&str]) -> Option<Vec<usize>> {
    let entries = words.iter().map(|word| word.parse::<usize>().ok()?.checked_sub(1));
    entries.collect::<Option<Vec<_>>>().filter(|entries| Permutation::new(entries).is_ok())
}
