//! Aligning two runs of words.
//!
//! A shortest edit is seldom the only one. An added paragraph that starts as the next does can be cut at either
//! start, and its common words can be matched one by one with later ones. So each pure addition or removal is slid
//! over the equal words round it: first to join it with its neighbours, then to where a block starts.

use std::collections::HashMap;
use std::ops::Range;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffOp};

/// Two unrelated books would take hours to align, and a coarse answer serves as well.
const PATIENCE: Duration = Duration::from_secs(5);

/// Words before, and those that took their place.
pub(super) type Hunk = [Range<usize>; 2];

/// Where `keys` differ. `starts_block` is asked of a side and a place in it.
pub(super) fn hunks(keys: [Vec<&str>; 2], starts_block: impl Fn(usize, usize) -> bool) -> Vec<Hunk> {
    let mut known: HashMap<&str, usize> = HashMap::new();
    let keys = keys.map(|keys| {
        let number = |key| {
            let next = known.len();
            *known.entry(key).or_insert(next)
        };
        keys.into_iter().map(number).collect::<Vec<usize>>()
    });
    let deadline = Some(Instant::now() + PATIENCE);
    let steps = similar::capture_diff_slices_deadline(Algorithm::Myers, &keys[0], &keys[1], deadline);
    let (mut hunks, mut at): (Vec<Hunk>, [usize; 2]) = (Vec::new(), [0, 0]);
    for step in steps {
        let hunk = [at[0]..at[0] + step.old_range().len(), at[1]..at[1] + step.new_range().len()];
        at = [hunk[0].end, hunk[1].end];
        if !matches!(step, DiffOp::Equal { .. }) {
            join_or_push(&mut hunks, hunk, &keys);
        }
    }
    for place in 0..hunks.len() {
        let floor = place.checked_sub(1).map_or(0, |before| hunks[before][0].end);
        let ceiling = hunks.get(place + 1).map_or(keys[0].len(), |next| next[0].start);
        let hunk = hunks[place].clone();
        let Some(side) = only_side(&hunk) else { continue };
        let back = room_back(&hunk, &keys, hunk[0].start - floor) as isize;
        let ahead = room_ahead(&hunk, &keys, ceiling - hunk[0].end) as isize;
        let mut choices = (-back..=ahead).map(|by| slid(&hunk, by));
        hunks[place] = choices.find(|choice| starts_block(side, choice[side].start)).unwrap_or(hunk);
    }
    hunks
}

/// The side that has words, if the other has none.
fn only_side(hunk: &Hunk) -> Option<usize> {
    hunk.iter().position(Range::is_empty).map(|empty| 1 - empty)
}

fn slid(hunk: &Hunk, by: isize) -> Hunk {
    hunk.each_ref().map(|range| range.start.saturating_add_signed(by)..range.end.saturating_add_signed(by))
}

fn room_back(hunk: &Hunk, keys: &[Vec<usize>; 2], most: usize) -> usize {
    let Some(side) = only_side(hunk) else { return 0 };
    (1..=most).take_while(|by| keys[side][hunk[side].start - by] == keys[side][hunk[side].end - by]).count()
}

fn room_ahead(hunk: &Hunk, keys: &[Vec<usize>; 2], most: usize) -> usize {
    let Some(side) = only_side(hunk) else { return 0 };
    (0..most).take_while(|by| keys[side][hunk[side].start + by] == keys[side][hunk[side].end + by]).count()
}

fn join_or_push(hunks: &mut Vec<Hunk>, mut hunk: Hunk, keys: &[Vec<usize>; 2]) {
    while let Some(last) = hunks.last() {
        let gap = hunk[0].start - last[0].end;
        let (back, ahead) = (room_back(&hunk, keys, gap), room_ahead(last, keys, gap));
        if back + ahead < gap {
            break;
        }
        let (first, second) = (slid(last, (gap - back) as isize), slid(&hunk, -(back as isize)));
        hunk = [0, 1].map(|side| first[side].start..second[side].end);
        hunks.pop();
    }
    if hunk.iter().any(|range| !range.is_empty()) {
        hunks.push(hunk);
    }
}
