//! Which ids the rows of a database get. nushell shows its history in the order of the ids.

use crate::{database::RowId, rising::longest_rising};

/// The ids for a sequence of rows. `None` leaves it to SQLite, which gives the next highest.
pub(super) struct Placing {
    pub ids: Vec<Option<RowId>>,
    /// How many rows are not at their place.
    pub misplaced: u64,
}

/// No row moves, since a running nushell may be about to write one back under its id. A new row takes
/// a free id at its place, or else one below all others.
///
/// `rows` has the id of each old row, and `None` for a new one. `taken` is all the table's ids, rising.
pub(super) fn in_free_ids(rows: &[Option<RowId>], taken: &[RowId]) -> Placing {
    let (mut ids, mut below_all) = (rows.to_vec(), Vec::new());
    let (mut previous, mut misplaced) = (None::<RowId>, 0);
    for (index, &row) in up_to_last_old(rows).iter().enumerate() {
        let is_free = |id: &RowId| taken.binary_search(id).is_err() && Some(id) < taken.last();
        ids[index] = row.or_else(|| previous?.checked_add(1).filter(is_free));
        below_all.extend(ids[index].is_none().then_some(index));
        misplaced += u64::from(ids[index] < previous);
        previous = ids[index].or(previous);
    }
    let free = (RowId::MIN..taken.first().copied().unwrap_or(0)).rev();
    below_all.into_iter().rev().zip(free).for_each(|(index, id)| ids[index] = Some(id));
    Placing { ids, misplaced }
}

/// Rising ids, for which as few old rows move as can be. `fixed` is the ids of the table's other rows,
/// rising. `None` if the ids would run out.
pub(super) fn with_fewest_moves(rows: &[Option<RowId>], fixed: &[RowId]) -> Option<Placing> {
    // Ids are counted as if the fixed ones did not exist.
    let packed = |id: RowId| i128::from(id) - fixed.partition_point(|&other| other < id) as i128;
    let fixed_packed: Vec<_> = fixed.iter().map(|&id| packed(id)).collect();
    let unpacked = |id: i128| id + fixed_packed.partition_point(|&other| other <= id) as i128;
    // Two rows can both stay if the later has as many free ids before it, or more.
    let placed = up_to_last_old(rows);
    let slack =
        |(row, index): (&Option<RowId>, usize)| Some((index, packed((*row)?) - index as i128));
    let slacks: Vec<_> = placed.iter().zip(0..).filter_map(slack).collect();
    let mut staying =
        longest_rising(&slacks, |row, before| row.1 >= before.1).into_iter().peekable();
    let mut offset = staying.peek().map_or(0, |&(_, slack)| slack);
    let mut ids = vec![None; rows.len()];
    for (index, id) in ids.iter_mut().enumerate().take(placed.len()) {
        offset = staying.next_if(|row| row.0 == index).map_or(offset, |(_, slack)| slack);
        *id = Some(unpacked(offset + index as i128).try_into().ok()?);
    }
    Some(Placing { ids, misplaced: 0 })
}

/// The moves that give `rows` their `ids`, in an order in which each finds its place free.
pub(super) fn moves(
    rows: &[Option<RowId>],
    ids: &[Option<RowId>],
    taken: &[RowId],
) -> Option<Vec<(RowId, RowId)>> {
    let all = rows.iter().zip(ids).filter_map(|(&from, &to)| from.zip(to));
    let moving = all.filter(|(from, to)| from != to);
    if rows.iter().flatten().is_sorted() {
        let (down, up): (Vec<_>, Vec<_>) = moving.partition(|(from, to)| to < from);
        return Some(down.into_iter().chain(up.into_iter().rev()).collect());
    }
    // Rows that pass each other wait above all the rest.
    let (mut aside, mut back) = (Vec::new(), Vec::new());
    let mut spare = *ids.iter().flatten().chain(taken).max()?;
    for (from, to) in moving {
        spare = spare.checked_add(1)?;
        aside.push((from, spare));
        back.push((spare, to));
    }
    Some([aside, back].concat())
}

fn up_to_last_old(rows: &[Option<RowId>]) -> &[Option<RowId>] {
    &rows[..rows.iter().rposition(Option::is_some).map_or(0, |last| last + 1)]
}
